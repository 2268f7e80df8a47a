"""Readers for the far-field files of named programs. Each knows its format by a signature, and guesses nothing."""

from synth.files.formats.far_fields import cst, feko, hfss, nec, planet
from synth.files.formats.far_fields.blocks import Reader


def far_field_reader(text: str) -> Reader | None:
    """Return the reader of the format whose signature the text has, or None."""
    for module in (cst, feko, hfss, planet, nec):
        if module.has_signature(text):
            reader: Reader = module.read
            return reader
    return None
