"""Finding the beam of weights that come with no goal, whichever way the array and its elements face."""
