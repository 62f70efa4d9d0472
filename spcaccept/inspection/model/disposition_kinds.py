"""What a person can decide about a lot. The command line loads this for its help, so it loads nothing."""

from typing import Literal, get_args

Kind = Literal["accept", "on-estimate", "concession", "sort", "rework", "return", "scrap"]
KINDS: tuple[Kind, ...] = get_args(Kind)
RELEASES = KINDS[:3]
