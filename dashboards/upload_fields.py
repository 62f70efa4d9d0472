"""The labels of the fields on the form for files, which refusals and holds name."""

from dashboards import access
from dashboards.wording import Fields

COLUMNS = (
    "value",
    "lot",
    "part",
    "characteristic",
    "supplier",
    "serial",
    "measured_at",
    "unit",
    "lower",
    "upper",
    "lowest",
    "highest",
)
_COLUMN_NAMES = {
    "measured_at": "date",
    "lower": "lower limit",
    "upper": "upper limit",
    "lowest": "measured Min",
    "highest": "measured Max",
}


def column_label(name: str) -> str:
    return f"Column of the {_COLUMN_NAMES.get(name, name)}"


def labels() -> Fields:
    """The fields of the form that a refusal or a note may name."""
    names = "part characteristic lot supplier layout decimal date-order header-row lot-size unit sheet encoding ignore"
    names += " open whole-lot append amend reason repeats"
    if access.may("specify"):
        names += " adopt-specs"
    fields = {name: name.replace("-", " ").capitalize() for name in names.split()}
    return fields | {"good": "What passes"} | {f"column {name}": column_label(name) for name in COLUMNS}
