"""Arrays, their patterns and their exact figures of merit."""
