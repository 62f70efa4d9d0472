"""An audit pack: certificates, source files, tables and the log, with a manifest."""

import hashlib
import json
import re
import unicodedata
import zipfile
from collections.abc import Mapping
from importlib.metadata import version
from typing import IO, Any

from spcaccept.formats.readers import Progress
from spcaccept.inspection.audit.dossiers import Dossier
from spcaccept.inspection.audit.verification import Verification
from spcaccept.inspection.database import Database
from spcaccept.reports import exports
from spcaccept.reports.certificate import certificate
from spcaccept.reports.sheets import to_csv


def safe_name(name: str) -> str:
    """Letters, digits and a few signs, so that it is one plain file name on any system."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    plain = re.sub(r"\.{2,}", ".", re.sub(r"[^\w.-]+", "_", letters, flags=re.ASCII))[-80:].strip("._-") or "file"
    return f"_{plain}" if re.match(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)", plain) else plain


def write_pack(
    file: IO[bytes], database: Database, dossier: Dossier, asked: Mapping[str, Any], progress: Progress = lambda _: None
) -> Verification:
    """`asked` is how the lots were chosen. The whole record is verified, and the manifest says what was found."""
    verification, listed = database.verify(expect=dossier.head, progress=progress), []
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:

        def add(name: str, content: bytes, **about: object) -> None:
            archive.writestr(name, content)
            listed.append({"name": name, "size": len(content), "sha256": hashlib.sha256(content).hexdigest(), **about})

        lots, sources = dossier.report.lots, dict[str, str]()
        for number, lot in enumerate(lots, 1):
            progress(f"Certificates: {number:,} of {len(lots):,}")
            name = f"certificates/{number:04}-{safe_name(lot.part or '')}-{safe_name(lot.lot)}.pdf"
            about = {key: getattr(lot, key) for key in ("part", "lot", "supplier", "verdict", "disposition")}
            about["open_holds"] = len(lot.open_holds)
            add(name, certificate(dossier, number - 1), **about, sources=[one.sha256 for one in lot.sources or ()])
            sources |= {one.sha256: one.name for one in lot.sources or ()}
        for sha256, name in sources.items():
            add(f"sources/{sha256[:12]}-{safe_name(name)}", database.source(sha256), original_name=name)
        for name, table in (exports.tables_of(dossier) | {"log": exports.log_table(database.log_of(dossier))}).items():
            add(f"{name}.csv", to_csv(table, marked=True))
        manifest = {"made_at": dossier.made_at, "spcaccept": version("spcaccept"), **asked, "lots": len(lots)}
        manifest |= {
            "event": dossier.event,
            "head": dossier.head,
            "verification": verification.to_dict(),
            "files": listed,
        }
        archive.writestr("manifest.json", json.dumps(manifest, indent=1, ensure_ascii=False))
    return verification
