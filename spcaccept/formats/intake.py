"""Whatever the caller has, as deliveries."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from spcaccept.errors import InputError
from spcaccept.formats.delimited import read_delimited
from spcaccept.formats.grid import Grid
from spcaccept.formats.long import read_long
from spcaccept.formats.options import ReadOptions
from spcaccept.formats.readings import Delivery
from spcaccept.formats.source import Source

File = str | PathLike[str]
Data = File | Sequence[File] | pd.DataFrame | ArrayLike


def read_data(data: Data, options: ReadOptions) -> list[Delivery]:
    """Read a file, a list of files, a DataFrame in the long layout, or the readings of one lot."""
    if isinstance(data, str | PathLike):
        return [read_source(Source.read(Path(data)), options)]
    if isinstance(data, list | tuple) and data and all(isinstance(item, str | PathLike) for item in data):
        return [read_source(Source.read(Path(item)), options) for item in data]
    if not isinstance(data, pd.DataFrame):
        if np.asarray(data, dtype=object).ndim != 1:
            raise InputError("Give one lot as a flat array, or several as a DataFrame with columns lot and value.")
        data = pd.DataFrame({"value": data})
    source = Source("data", data.to_csv(index=False, lineterminator="\n").encode())
    return [read_long(source, Grid.from_frame(data, source.name), options)]


def read_source(source: Source, options: ReadOptions) -> Delivery:
    return read_long(source, read_delimited(source, options.encoding), options)
