"""Whatever the caller has, as deliveries. A format is told by its content."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from os import PathLike
from pathlib import Path, PurePath

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import ArrayLike

from spcaccept.errors import InputError, Notice, some
from spcaccept.formats.cells.grid import Grid
from spcaccept.formats.containers.workbook import is_workbook
from spcaccept.formats.delivery import Delivery, Draft, deliver
from spcaccept.formats.gauges import aqdef_syntax, calypso
from spcaccept.formats.gauges.aqdef import read_aqdef
from spcaccept.formats.gauges.qif import has_results, read_qif
from spcaccept.formats.gauges.qif_document import Document
from spcaccept.formats.gauges.safe_xml import is_xml
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.source import Source
from spcaccept.formats.tables.headers import find_header
from spcaccept.formats.tables.reader import read_table
from spcaccept.formats.tables.sheets import read_each

File = str | PathLike[str]
Data = File | Sequence[File] | Sequence[Source] | pd.DataFrame | ArrayLike
Progress = Callable[[str], None]
# Files that come in pairs, by how their names end.
_PARTNERS = {
    ".dfd": (".dfx", ".dfb"),
    ".dfx": (".dfd",),
    ".dfb": (".dfd",),
    "_chr.txt": ("_hdr.txt",),
    "_hdr.txt": ("_chr.txt",),
}


class NothingToReadError(InputError):
    """The files only describe readings that are elsewhere."""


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
            raise InputError("Give one lot as a flat array, or several as a DataFrame with columns lot and value.")
        data = pd.DataFrame({"value": data})
    source = Source("data", data.to_csv(index=False, lineterminator="\n").encode())
    draft = read_table(Grid.from_frame(data, source.name), replace(options, header_row=0), "DataFrame")
    return [deliver((source,), draft, options, source.name)]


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
    for path in paths:
        for ending, others in _PARTNERS.items():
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
    files = _Files([*sources, *context], options)
    deliveries: list[Delivery] = []
    for number, source in enumerate(sources, 1):
        progress(f"Reading {source.name} ({number} of {len(sources)})")
        deliveries += files.read(source)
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


class _Files:
    """Files given together, any of which may describe another."""

    def __init__(self, sources: Sequence[Source], options: ReadOptions) -> None:
        self._options = options
        self._texts = [source for source in sources if not is_workbook(source)]

    @cached_property
    def _documents(self) -> dict[str, Document]:
        return {source.name: Document(source) for source in self._texts if is_xml(source)}

    @cached_property
    def _headers(self) -> list[calypso.Table]:
        return [calypso.read_rows(s, self._options.encoding) for s in self._texts if calypso.kind_of(s) == "header"]

    def read(self, source: Source) -> Iterator[Delivery]:
        """Nothing, for a file that only describes another."""
        options, stem = self._options, PurePath(source.file_name).stem
        draft: Draft | None = None
        needed: list[Source] = []
        if is_workbook(source):
            yield from self._tables(source, stem, "workbook")
        elif is_xml(source):
            if has_results(document := self._documents[source.name]):
                draft, needed = read_qif(document, list(self._documents.values()))
        elif kind := calypso.kind_of(source):
            if kind == "characteristics":
                draft, needed = calypso.read_calypso(source, self._headers, options)
        elif aqdef_syntax.describes(source):
            draft = read_aqdef(source, None, options.encoding)
        elif aqdef_syntax.holds_values(source):
            needed = [self._description_of(source)]
            draft = read_aqdef(source, needed[0], options.encoding)
        else:
            yield from self._tables(source, stem, "text")
        if draft is not None:
            yield deliver((source, *needed), draft, options, stem)

    def _tables(self, source: Source, stem: str, kind: str) -> Iterator[Delivery]:
        drafts, notices = read_each(source, self._options, lambda grid: read_table(grid, self._options, kind))

        def delivered(sheet: str, options: ReadOptions) -> Delivery:
            # Sheets that name no lot may well be different lots.
            name = stem if len(drafts) == 1 else f"{stem} {sheet}"
            return deliver((source,), replace(drafts[sheet], notices=notices + drafts[sheet].notices), options, name)

        found = {sheet: delivered(sheet, self._options) for sheet in drafts}
        # And sheets that share a lot, but name no characteristic, may well be different characteristics.
        nameless = [sheet for sheet, draft in drafts.items() if "characteristic" not in draft.grid.cells]
        lots = [lot for sheet in nameless for lot in found[sheet].readings["lot"].unique()]
        if len(set(lots)) < len(lots):
            if self._options.characteristic:
                raise InputError(
                    f"{source.name}: the sheets {some(nameless)} have the same lot, and may be different "
                    "characteristics. Take them one at a time with --sheet, or leave out --characteristic."
                )
            found |= {sheet: delivered(sheet, replace(self._options, characteristic=sheet)) for sheet in nameless}
        yield from found.values()

    def _description_of(self, values: Source) -> Source:
        described = [source for source in self._texts if aqdef_syntax.describes(source)]
        named = [s for s in described if PurePath(s.name).with_suffix("") == PurePath(values.name).with_suffix("")]
        bare = named or [source for source in described if read_aqdef(source, None, self._options.encoding) is None]
        if len(bare) != 1:
            raise InputError(f"{values.name}: these AQDEF values need their description. Give the one .dfd with them.")
        return bare[0]
