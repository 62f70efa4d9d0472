"""Decide whether a lot of parts is good: `check` judges readings, and `Database` keeps the record."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from spcaccept.errors import CalloutError, InputError, Notice, SpcError, StoreError

if TYPE_CHECKING:
    from spcaccept.chains.allocation import allocate, analyze
    from spcaccept.chains.chain import Chain
    from spcaccept.chains.comparison import compare
    from spcaccept.chains.lot_simulation import simulate_lots
    from spcaccept.chains.optimization import optimize
    from spcaccept.chains.options import ChainOptions
    from spcaccept.chains.results import ChainResult
    from spcaccept.chains.simulation import simulate
    from spcaccept.drift.options import ChartOptions
    from spcaccept.formats.options import ReadOptions
    from spcaccept.formats.plant.chain_file import read_chain
    from spcaccept.inspection.check import check
    from spcaccept.inspection.database import Database
    from spcaccept.inspection.model.drift_results import Drift, Forecast, SeriesResult
    from spcaccept.inspection.model.lot_results import (
        Alarm,
        Bounds,
        CharacteristicResult,
        ClauseResult,
        LotResult,
        Report,
    )
    from spcaccept.reports.certificate import certificate
    from spcaccept.spec.callout import Callout
    from spcaccept.spec.parse import parse_callout
    from spcaccept.spec.specification import Revision, Specification
    from spcaccept.stats.plans import Plan, plan_by_aql, plan_by_ratio, plan_for_lot
    from spcaccept.stats.verdict import Verdict

__all__ = [
    "Alarm",
    "Bounds",
    "Callout",
    "CalloutError",
    "Chain",
    "ChainOptions",
    "ChainResult",
    "CharacteristicResult",
    "ChartOptions",
    "ClauseResult",
    "Database",
    "Drift",
    "Forecast",
    "InputError",
    "LotResult",
    "Notice",
    "Plan",
    "ReadOptions",
    "Report",
    "Revision",
    "SeriesResult",
    "SpcError",
    "Specification",
    "StoreError",
    "Verdict",
    "allocate",
    "analyze",
    "certificate",
    "check",
    "compare",
    "optimize",
    "parse_callout",
    "plan_by_aql",
    "plan_by_ratio",
    "plan_for_lot",
    "read_chain",
    "simulate",
    "simulate_lots",
]

# Loaded on first use, so that `spcaccept --help` does not wait for pandas.
_HOMES = {
    "chains.allocation": ("allocate", "analyze"),
    "chains.chain": ("Chain",),
    "chains.comparison": ("compare",),
    "chains.lot_simulation": ("simulate_lots",),
    "chains.optimization": ("optimize",),
    "chains.options": ("ChainOptions",),
    "chains.results": ("ChainResult",),
    "chains.simulation": ("simulate",),
    "formats.plant.chain_file": ("read_chain",),
    "drift.options": ("ChartOptions",),
    "formats.options": ("ReadOptions",),
    "inspection.check": ("check",),
    "inspection.database": ("Database",),
    "inspection.model.drift_results": ("Drift", "Forecast", "SeriesResult"),
    "inspection.model.lot_results": ("Alarm", "Bounds", "CharacteristicResult", "ClauseResult", "LotResult", "Report"),
    "spec.callout": ("Callout",),
    "spec.parse": ("parse_callout",),
    "spec.specification": ("Revision", "Specification"),
    "reports.certificate": ("certificate",),
    "stats.plans": ("Plan", "plan_by_aql", "plan_by_ratio", "plan_for_lot"),
    "stats.verdict": ("Verdict",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
