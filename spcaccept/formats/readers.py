"""Stage 1 of an import: whatever the caller has, as deliveries. Each file format is an entry of `READERS`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import ArrayLike

from spcaccept.errors import InputError, Notice
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.containers.workbook import is_workbook
from spcaccept.formats.deliver import deliver
from spcaccept.formats.delivery import Delivery, Draft
from spcaccept.formats.gauges import aqdef, calypso, qif
from spcaccept.formats.gauges.safe_xml import is_xml
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.source import Source, Sources
from spcaccept.formats.tables.files import read_tables
from spcaccept.formats.tables.headers import find_header
from spcaccept.formats.tables.reader import read_table
from spcaccept.formats.tables.sheets import read_each

File = str | PathLike[str]
Data = File | Sequence[File] | Sequence[Source] | pd.DataFrame | ArrayLike
Progress = Callable[[str], None]


@dataclass(frozen=True)
class Reader:
    """One file format."""

    name: str
    recognises: Callable[[Source], bool]  # By the file's content, and quickly.
    # Takes the file, all the files that came with it, and the options. A file that only describes others gives nothing.
    read: Callable[[Source, Sources, ReadOptions], list[Draft]]
    # For files that come in pairs: by how a name ends, how its partner's may end.
    partners: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


# The first that recognises a file reads it. Delimited text takes whatever is left, so it stays last.
READERS = [
    Reader("workbook", is_workbook, read_tables),
    Reader("QIF", is_xml, qif.read_file),
    Reader("Calypso", calypso.recognises, calypso.read_file, calypso.PARTNERS),
    Reader("AQDEF", aqdef.recognises, aqdef.read_file, aqdef.PARTNERS),
    Reader("text", lambda _: True, read_tables),
]


class NothingToReadError(InputError):
    """The files only describe readings that are elsewhere."""

    code = "description-only"


def read_data(data: Data, options: ReadOptions, progress: Progress = lambda _: None) -> list[Delivery]:
    """Read a file, a list of files, a DataFrame, or the readings of one lot."""
    if isinstance(data, str | PathLike):
        data = [data]
    if isinstance(data, list | tuple) and data and all(isinstance(item, str | PathLike) for item in data):
        return read_sources([Source.read(path) for path in with_partners(list(map(Path, data)))], options, progress)
    if isinstance(data, list | tuple) and data and all(isinstance(item, Source) for item in data):
        return read_sources(list(data), options, progress)
    if not isinstance(data, pd.DataFrame):
        if np.asarray(data, dtype=object).ndim != 1:
            raise InputError(
                "Give one lot as a flat array, or several as a DataFrame with columns lot and value.", code="bad-array"
            )
        data = pd.DataFrame({"value": data})
    source = Source("data", data.to_csv(index=False, lineterminator="\n").encode())
    draft = read_table(Grid.from_frame(data, source.name), replace(options, header_row=0), "DataFrame")
    return [deliver(source, draft, options)]


def headers_in(source: Source, options: ReadOptions) -> list[str]:
    """Those of a table, for a user to map; none if no table is found."""
    try:
        found = read_each(source, options, lambda grid: find_header(grid, {}, options.header_row).names)[0]
    except InputError:
        return []
    return list(dict.fromkeys(name for names in found.values() for name in names if name))


def with_partners(paths: list[Path]) -> list[Path]:
    """`paths`, and the other half of each pair where it lies beside them."""
    found, known = list(paths), set(paths)
    partners = {ending: others for reader in READERS for ending, others in reader.partners.items()}
    for path in paths:
        for ending, others in partners.items():
            if path.name.lower().endswith(ending):
                names = (path.name[: -len(ending)] + spelt for other in others for spelt in (other, other.upper()))
                beside = [partner for name in names if (partner := path.with_name(name)).is_file()]
                if beside and known.isdisjoint(beside):
                    found.append(beside[0])
                    known.add(beside[0])
    return found


def read_sources(
    sources: Sequence[Source], options: ReadOptions, progress: Progress = lambda _: None, context: Sequence[Source] = ()
) -> list[Delivery]:
    """Files in `context` are read only as far as they describe `sources`."""
    files = Sources([*sources, *context])
    deliveries: list[Delivery] = []
    for number, source in enumerate(sources, 1):
        progress(f"Reading {source.name} ({number} of {len(sources)})")
        reader = next(reader for reader in READERS if reader.recognises(source))
        deliveries += [deliver(source, draft, options) for draft in reader.read(source, files, options)]
    # Arrow would keep the room of the files' cells for a while, on top of all that comes next.
    pa.default_memory_pool().release_unused()
    used = {source.name for delivery in deliveries for source in delivery.sources}
    idle = [source.name for source in sources if source.name not in used]
    if not deliveries:
        raise NothingToReadError(
            f"{idle[0]}: the file has no readings; it only describes them. Give the file with the values too."
        )
    notices = [Notice("file-unused", f"{name}: it has no readings, and no other file needs it.") for name in idle]
    return [replace(deliveries[0], notices=(*deliveries[0].notices, *notices)), *deliveries[1:]]
