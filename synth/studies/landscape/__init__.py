"""A search at work on two genes, where its cost can be drawn as a map."""
