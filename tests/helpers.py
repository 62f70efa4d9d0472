import numpy as np
import pandas as pd
import sqlalchemy as sa

from spcaccept import read_chain
from spcaccept.store.location import Location

CALLOUT = "10 ±0.021 <ST> I<=0.0071"


def exactly(n, mean, s, seed=0):
    """Readings with just this mean and standard deviation."""
    z = np.random.default_rng(seed).standard_normal(n)
    return mean + s * (z - z.mean()) / z.std(ddof=1)


def lot(n=30, mean=10.0, s=0.002, seed=0, **columns):
    """One characteristic of one lot in the long layout, read to 0.00001."""
    names = {"part": "P", "characteristic": "bore", "lot": "L1"}
    return pd.DataFrame({**names, **columns, "value": exactly(n, mean, s, seed).round(5)})


def lots_at(offsets, first=1, n=30, s=0.002, days=7, **columns):
    """A lot at each offset from 10, named L1, L2, … and so many days apart. `n` and `s` may differ by lot."""
    tables = []
    for number, (offset, size, sigma) in enumerate(np.broadcast(offsets, n, s), first):
        values = exactly(size, 10 + offset, sigma, abs(number)) if size > 1 else np.array([10 + offset])
        day = {"measured_at": str(np.datetime64("2026-01-01") + days * (number - 1))} if days else {}
        names = {"part": "P", "characteristic": "bore", "lot": f"L{number}"}
        tables.append(pd.DataFrame({**names, **day, **columns, "value": values.round(6)}))
    return pd.concat(tables, ignore_index=True)


def wobble(lots, size=0.001):
    """Lot-to-lot variation that has no pattern to find and never goes far."""
    return size * np.resize([0.9, -0.4, -1.2, 0.6, 1.3, -0.8, 0.1, -1.0, 1.1, -0.6], lots)


def only(report):
    (found,) = report.lots
    (characteristic,) = found.characteristics
    return characteristic


def codes(report):
    return [notice.code for notice in report.warnings]


def connect(url):
    """Straight to the database, past the product."""
    return sa.create_engine(Location.of(url).url, poolclass=sa.NullPool).begin()


def dump(url):
    """Every row of every table."""
    with connect(url) as connection:
        tables = sa.MetaData()
        tables.reflect(connection)
        return {
            name: [dict(row) for row in connection.execute(sa.select(table).order_by(*table.primary_key)).mappings()]
            for name, table in tables.tables.items()
        }


def cells(delivery, *columns):
    """The measured rows of a file."""
    return [tuple(row) for row in delivery.readings.dropna(subset="value")[list(columns)].to_numpy().tolist()]


def limits(delivery):
    return dict(zip(delivery.limits["characteristic"], delivery.limits["callout"], strict=True))


def said(found, code):
    """The messages of a delivery's or a report's warnings with this code."""
    notices = found.notices if hasattr(found, "notices") else found.warnings
    return " ".join(notice.message for notice in notices if notice.code == code)


def chain_of(alphas, half=0.03, each=None, **requirement):
    """Links x0, x1, … of nominal 0 in a requirement y of ± half. `each` adds keys to all, or a list to each."""
    each = each if isinstance(each, list) else [each or {}] * len(alphas)
    dimensions = {f"x{i}": ({} if "callout" in keys else {"nominal": 0}) | keys for i, keys in enumerate(each)}
    terms = dict(zip(dimensions, alphas, strict=True))
    return read_chain(
        {"dimensions": dimensions, "requirements": {"y": {"terms": terms, "limits": [-half, half]} | requirement}}
    )
