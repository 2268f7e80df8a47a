"""Reading a table whose encoding, header, columns and units all have to be worked out."""
