"""Import what a gauge drops into a folder. The user's files are only ever read."""

import json
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from spcaccept.errors import InputError, SpcError, StoreError
from spcaccept.formats.containers.workbook import is_workbook
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.readers import NothingToReadError, read_sources, with_partners
from spcaccept.formats.source import Source
from spcaccept.inspection.decisions.closure import close_lots
from spcaccept.inspection.intake.part_names import require_names
from spcaccept.inspection.intake.pipeline import Imported, import_deliveries
from spcaccept.inspection.model.import_options import ImportOptions
from spcaccept.inspection.model.report import Report
from spcaccept.store import intake_queries, queries
from spcaccept.store.engine import Store, Transaction

_NOT_DATA = (".tmp", ".part", ".partial", ".crdownload", ".filepart", ".swp", ".lock", ".bak", "~")
_OURS = (".db", ".db-wal", ".db-shm", ".db-journal")
# The longest wait for a file that looks unfinished but has stopped changing.
_PATIENCE = 30.0


@dataclass(frozen=True)
class News:
    """`kind` is imported, closed, refused (a bad file), waiting (the database or folder is away) or resumed."""

    kind: str
    message: str
    imported: Imported | None = None
    closed: Report | None = None


@dataclass
class _File:
    signature: tuple[int, int]
    since: float
    rewritten: bool
    done: bool = False
    problem: str | None = None
    retry_at: float | None = None


@dataclass
class Watcher:
    """Call `poll` again and again. A file is whole after `wait` still seconds, and a lot after `settle`."""

    store: Store
    folder: Path
    options: ReadOptions = field(default_factory=ReadOptions)
    wait: float = 2.0
    settle: float = 600.0
    append: bool = False
    adopt_specs: bool = False
    by: str | None = None
    _files: dict[Path, _File] = field(default_factory=dict, init=False)
    _describing: dict[Path, Source] = field(default_factory=dict, init=False)
    _away: bool = field(default=False, init=False)

    @property
    def idle(self) -> bool:
        """Every file has been taken or refused."""
        return all(file.done for file in self._files.values())

    def poll(self, now: float | None = None) -> Iterator[News]:
        now = time.time() if now is None else now
        try:
            for path in self._ready(now):
                yield from self._take(path, now)
            closed = self._close_quiet(now)
        except (SpcError, OSError) as error:
            if not self._away:
                yield News("waiting", str(error))
            self._away = True
            return
        if self._away:
            self._away = False
            yield News("resumed", "Back at work.")
        if closed is not None:
            yield News("closed", f"Closed after {self.settle:g} quiet seconds.", closed=closed)

    def _ready(self, now: float) -> list[Path]:
        """The files that have stopped changing and are still to be taken, oldest first."""
        found = {}
        for path in self.folder.iterdir():
            name = path.name.lower()
            try:
                if path.is_file() and not name.startswith((".", "~")) and not name.endswith(_NOT_DATA + _OURS):
                    status = path.stat()
                    found[path] = (status.st_mtime_ns, status.st_size)
            except FileNotFoundError:
                continue
        known = self._files
        self._files = {
            p: known[p] if p in known and known[p].signature == s else _File(s, now, p in known)
            for p, s in found.items()
        }
        self._describing = {p: source for p, source in self._describing.items() if self._files.get(p) is known.get(p)}
        return sorted(
            (
                path
                for path, file in self._files.items()
                if now - file.since >= self.wait and (not file.done or (file.retry_at or now + 1) <= now)
            ),
            key=lambda path: (found[path], path),
        )

    def _take(self, path: Path, now: float) -> Iterator[News]:
        file = self._files[path]
        try:
            source = Source.read(path)
            if self._unfinished(path, source, now):
                return
            # Bytes that come again while we watch are news, and with `append` they may be another piece.
            if file.rewritten or self.append or not self._has(source):
                imported = self._import(path, source, file)
                yield News("imported", source.name, imported=imported)
        except StoreError:
            raise
        except NothingToReadError:
            self._note_description(path, source)
        # Whatever one file does to us, the next must still be taken.
        except Exception as error:
            problem = str(error) if isinstance(error, InputError) else f"{path}: {type(error).__name__}: {error}"
            if problem != file.problem:
                yield News("refused", problem)
            # It may be locked, or need a specification or a file that has yet to come.
            file.done, file.problem, file.retry_at = True, problem, now + max(2 * _PATIENCE, now - file.since)
            return
        file.done, file.retry_at = True, None

    def _note_description(self, path: Path, source: Source) -> None:
        """Files that were refused may have needed it."""
        self._describing[path] = source
        for file in self._files.values():
            file.done &= file.problem is None

    def _unfinished(self, path: Path, source: Source, now: float) -> bool:
        """A writer that pauses may stop in the middle of a number, or between the two files of a pair."""
        partners = with_partners([path])[1:]
        if any(now - self._files[partner].since < self.wait for partner in partners if partner in self._files):
            return True
        ending = source.content[-8:].rstrip(b"\0")
        ended = is_workbook(source) or ending.endswith((b"\n", b"\r", b">", b"END"))
        lonely = path.name.lower().endswith("_chr.txt") and not partners
        return (lonely or not ended) and now - self._files[path].since < min(self.settle, _PATIENCE)

    def _import(self, path: Path, source: Source, file: _File) -> Imported:
        partners = [Source.read(partner) for partner in with_partners([path])[1:]]
        deliveries = read_sources([source], self.options, context=partners or list(self._describing.values()))
        require_names(deliveries)
        said = ImportOptions(
            open=True,
            append=self.append,
            adopt_specs=self.adopt_specs,
            watched=str(self.folder.resolve()),
            written=datetime.fromtimestamp(file.signature[0] / 1e9),
        )
        with self.store.writing() as tx:
            return import_deliveries(tx, deliveries, said, self.by, lambda _: None)

    def _has(self, source: Source) -> bool:
        """Saves reading a whole folder again after a restart."""
        with self.store.reading() as tx:
            return intake_queries.gave_readings(tx, source.sha256, source.file_name)

    def _close_quiet(self, now: float) -> Report | None:
        # Reading a database that is not there yet builds an empty one in memory, too dear for every poll.
        if self.store.is_absent and self.store.location.path and self.store.location.path.parent.is_dir():
            return None
        with self.store.reading() as tx:
            if not self._quiet(tx, now):
                return None
        with self.store.writing() as tx:
            lots = queries.lots_among(tx, "id", self._quiet(tx, now))
            return close_lots(tx, lots, by=self.by, reason=f"Quiet for {self.settle:g} seconds")

    def _quiet(self, tx: Transaction, now: float) -> list[int]:
        """The open lots that this folder fed last, unless that file is being written again."""
        busy = {path.name for path, file in self._files.items() if not file.done}
        return [
            row.lot_id
            for row in intake_queries.last_fed(tx)
            if json.loads(row.payload).get("watched") == str(self.folder.resolve())
            and row.file_name not in busy
            # The record's times are cut to whole seconds, and this poll's own imports come after `now`.
            and (not self.settle or datetime.fromisoformat(row.at).timestamp() + 1 + self.settle <= now)
        ]
