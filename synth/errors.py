"""The one exception that bad input raises."""


class InputError(ValueError):
    """A spec, file or link that cannot be used. The message names the cause and is fit to show."""
