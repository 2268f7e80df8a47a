"""What one element radiates, and how dipoles couple to each other."""
