"""What a browser is sent, as typed records."""
