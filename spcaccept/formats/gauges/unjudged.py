"""What a gauge file has that gave no reading, gathered for its draft."""

from collections import defaultdict
from collections.abc import Iterable

from spcaccept.formats.delivery import Unjudged, UnjudgedCode
from spcaccept.formats.options import ReadOptions


def gathered(found: Iterable[Unjudged], options: ReadOptions) -> list[Unjudged]:
    """One for each different thing, with all its lines. What the user ignores is only listed, unless it fails."""
    lines: dict[tuple[UnjudgedCode, str, str], list[int]] = defaultdict(list)
    for one in found:
        ignored = one.code != "file-fails" and one.name in options.ignore
        lines["unused" if ignored else one.code, one.name, one.message] += one.lines
    return [Unjudged(*what, tuple(dict.fromkeys(where))) for what, where in lines.items()]
