"""The dashboard: its shell, its forms and the routes that its scripts call."""
