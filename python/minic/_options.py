"""Which options there are."""

# These say what the problem is, and so are taken when it is read.
READING = frozenset(
    """amount_column amounts at_least branches cap cost_column costs decimal distance_column element_column elements
    exactly exclude_column format graph header ignore include_column most needs per_group problem program radius repeat
    separator set_column sheet sites split target transpose unicost weight_column weights""".split()  # noqa: SIM905
)
