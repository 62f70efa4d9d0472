"""What a gauge file has that gave no reading, gathered for its draft."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from spcaccept.formats.delivery import Unjudged
from spcaccept.formats.options import ReadOptions


def gathered(found: Iterable[Unjudged], options: ReadOptions) -> list[Unjudged]:
    """One for each different thing, with all its lines. What the user ignores is only listed, unless it fails."""
    lines: dict[Unjudged, list[int]] = defaultdict(list)
    for one in found:
        ignored = one.code != "file-fails" and one.name in options.ignore
        lines[replace(one, code="unused" if ignored else one.code, lines=())] += one.lines
    return [replace(one, lines=tuple(dict.fromkeys(where))) for one, where in lines.items()]
