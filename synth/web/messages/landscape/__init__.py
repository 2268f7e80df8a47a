"""What the Landscape page is sent: the map, and each algorithm's steps as marks and sentences."""
