"""Basin hopping for the positions of a long line, and the smooth objective that it descends."""
