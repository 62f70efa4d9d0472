"""The XML parts of a workbook, read as a stream. Prefixes are dropped, and no entity is ever expanded."""

import posixpath
import zipfile
from xml.parsers import expat

Attributes = dict[str, str]


class LocalNames(dict[str, str]):
    """Each name without its prefix."""

    def __missing__(self, name: str) -> str:
        self[name] = name.rpartition(":")[2]
        return self[name]


def new_parser() -> expat.XMLParserType:
    def refuse(*_: object) -> None:
        raise ValueError("A workbook has no DOCTYPE.")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    # Entities can be declared only there.
    parser.StartDoctypeDeclHandler = refuse
    return parser


def elements(content: bytes) -> list[tuple[str, str, Attributes]]:
    """Of a small part: the name of each element's parent, its own name, and its attributes."""
    found, path, local, parser = [], [""], LocalNames(), new_parser()

    def start(name: str, attributes: Attributes) -> None:
        found.append((path[-1], local[name], {local[key]: value for key, value in attributes.items()}))
        path.append(local[name])

    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: path.pop()
    if content:
        parser.Parse(content, True)
    return found


def is_on(flag: str | None) -> bool:
    return flag in ("1", "true")


class Package:
    """The parts of an xlsx or an xlsb, which find each other by relations and ignore the case of their names."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self._names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        self.main = self._first("", "officeDocument") or self._names.get("xl/workbook.bin", "xl/workbook.xml")
        self.styles = self._first(self.main, "styles") or self._names.get(f"xl/styles{self.main[-4:]}", "")
        self.parts = {key: part for key, _, part in self._relations(self.main)}

    def read(self, part: str) -> bytes:
        return self.archive.read(part) if part else b""

    def _first(self, owner: str, wanted: str) -> str:
        return next((part for _, kind, part in self._relations(owner) if kind == wanted), "")

    def _relations(self, owner: str) -> list[tuple[str, str, str]]:
        folder, name = posixpath.split(owner.replace("\\", "/"))
        found = []
        for _, _, about in elements(
            self.read(self._names.get(posixpath.join(folder, "_rels", f"{name}.rels").lower(), ""))
        ):
            target = about.get("Target", "")
            paths = (posixpath.normpath(posixpath.join("/", base, target)).lstrip("/").lower() for base in (folder, ""))
            if part := next(filter(None, map(self._names.get, paths)), ""):
                found.append((about.get("Id", ""), about.get("Type", "").rpartition("/")[2], part))
        return found
