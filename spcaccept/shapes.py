"""How a table that passes from one module to another declares its index and its columns.

Such a table stays a plain DataFrame, since ten million readings must not be wrapped or copied. Its type is
`Annotated[pd.DataFrame, Shape(...)]`, and the tests hold every function that names such a type to that shape.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Column:
    """A kind of column."""

    dtypes: str  # The `dtype.kind` letters that it may have. Text is O, whether it is categorical or not.
    may_be_nan: bool


TEXT = Column("O", may_be_nan=False)  # Unknown is the empty text.
WORD = Column("Of", may_be_nan=True)  # Text in which unknown may also be NaN.
NUMBER = Column("fi", may_be_nan=True)  # Unknown is NaN. An id that may be absent is a number too.
COUNT = Column("i", may_be_nan=False)
FLAG = Column("b", may_be_nan=False)


@dataclass(frozen=True, eq=False)
class Shape:
    """A table has at least these columns. It may carry others along, on which nothing may rely."""

    columns: Mapping[str, Column]
    index: str | None = None  # The name of a unique index. Without one, the index means nothing.
    optional: Mapping[str, Column] = field(default_factory=dict)
