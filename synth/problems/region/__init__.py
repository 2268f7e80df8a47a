"""The sidelobe region: the directions in which a goal counts sidelobes."""
