"""The classical amplitude tapers, for lines and for apertures."""
