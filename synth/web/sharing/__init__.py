"""What a user hands to others: a set-up as a link, and a lecture as a link or a file."""
