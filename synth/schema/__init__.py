"""How input is declared and checked: parameters, validation, and the errors that a user reads."""
