"""Where an array's elements stand: each kind of array, and the symmetries of a layout."""
