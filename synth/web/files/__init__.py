"""Files that pass through the browser: opening a user's uploads, and writing what they download."""
