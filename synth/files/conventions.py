"""Units that other tools' files leave unsaid, recognised by the tool's own header."""

from synth.files.table import Table

_IMPLIED_UNITS = {
    # CST's array import.
    ("magnitude", "phase", "phi", "theta", "gamma"): {"magnitude": "linear", "phase": "deg"},
    # phased-array-modeling's export.
    ("weight_real", "weight_imag", "weight_mag"): {"x": "m", "y": "m", "z": "m"},
}


def with_implied_units(table: Table) -> Table:
    names = [column.heading.text.lower() for column in table.columns]
    units = next((units for marks, units in _IMPLIED_UNITS.items() if set(marks) <= set(names)), {})
    columns = [
        column._replace(heading=column.heading._replace(unit=units[name])) if name in units else column
        for name, column in zip(names, table.columns, strict=True)
    ]
    return table._replace(columns=columns)
