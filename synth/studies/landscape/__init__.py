"""The Landscape's set-up and engine: searches on two genes, where the cost can be drawn as a map."""
