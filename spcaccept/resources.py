"""Folders that lie beside the package in a checkout and inside it in a wheel."""

from pathlib import Path
from typing import Literal


def folder(name: Literal["dashboards", "migrations", "sample_data"]) -> Path:
    package = Path(__file__).resolve().parent
    return package / name if (package / name).is_dir() else package.parent / name
