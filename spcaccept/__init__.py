"""Decide whether a lot of parts is good: `check` judges readings, and `Database` keeps the record."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from spcaccept.errors import CalloutError, InputError, Notice, SpcError, StoreError

if TYPE_CHECKING:
    from spcaccept.chains.allocation import allocate, analyze
    from spcaccept.chains.assembly import AssemblyResult, Figure
    from spcaccept.chains.chain import Chain, Dimension, Link, Requirement
    from spcaccept.chains.comparison import MethodResult, compare
    from spcaccept.chains.lot_simulation import simulate_lots
    from spcaccept.chains.optimization import optimize
    from spcaccept.chains.options import ChainOptions
    from spcaccept.chains.results import (
        ChainResult,
        Contribution,
        DimensionResult,
        Histogram,
        LotsResult,
        RequirementResult,
    )
    from spcaccept.chains.simulation import simulate
    from spcaccept.drift.options import ChartOptions
    from spcaccept.formats.options import ReadOptions
    from spcaccept.formats.plant.chain_file import read_chain
    from spcaccept.inspection.assemblies.blends import Blend
    from spcaccept.inspection.assemblies.lot_sets import Assembly, Matching
    from spcaccept.inspection.assemblies.stored_lots import UsedLot
    from spcaccept.inspection.audit.dossiers import Dossier
    from spcaccept.inspection.audit.log import LogEntry
    from spcaccept.inspection.audit.recheck import DoubtfulLot, Recheck
    from spcaccept.inspection.audit.scorecards import Capability, Scorecard
    from spcaccept.inspection.audit.verification import Difference, Verification
    from spcaccept.inspection.check import check
    from spcaccept.inspection.control.overview import Overview
    from spcaccept.inspection.database import Database
    from spcaccept.inspection.decisions.revisions import Specified
    from spcaccept.inspection.intake.pipeline import Imported, Receipt
    from spcaccept.inspection.model.drift_results import (
        Ahead,
        BaselineResult,
        Chart,
        Correction,
        Dates,
        Drift,
        Forecast,
        Reset,
        SeriesResult,
        Signal,
    )
    from spcaccept.inspection.model.lot_results import (
        Alarm,
        Bounds,
        CharacteristicResult,
        ClauseResult,
        Disposition,
        Hold,
        LotResult,
        PastVerdict,
        Signature,
        SourceFile,
    )
    from spcaccept.inspection.model.report import Report
    from spcaccept.messages import Message
    from spcaccept.reports.certificate import certificate
    from spcaccept.roles import Role
    from spcaccept.spec.callout import Callout, Limits, MaximalTerm, Term
    from spcaccept.spec.parse import parse_callout
    from spcaccept.spec.specification import Revision, Specification
    from spcaccept.stats.plans import Plan, SpecificationRow, plan_by_aql, plan_by_ratio, plan_for_lot
    from spcaccept.stats.verdict import Verdict

__all__ = [
    "Ahead",
    "Alarm",
    "Assembly",
    "AssemblyResult",
    "BaselineResult",
    "Blend",
    "Bounds",
    "Callout",
    "CalloutError",
    "Capability",
    "Chain",
    "ChainOptions",
    "ChainResult",
    "CharacteristicResult",
    "Chart",
    "ChartOptions",
    "ClauseResult",
    "Contribution",
    "Correction",
    "Database",
    "Dates",
    "Difference",
    "Dimension",
    "DimensionResult",
    "Disposition",
    "Dossier",
    "DoubtfulLot",
    "Drift",
    "Figure",
    "Forecast",
    "Histogram",
    "Hold",
    "Imported",
    "InputError",
    "Limits",
    "Link",
    "LogEntry",
    "LotResult",
    "LotsResult",
    "Matching",
    "MaximalTerm",
    "Message",
    "MethodResult",
    "Notice",
    "Overview",
    "PastVerdict",
    "Plan",
    "ReadOptions",
    "Receipt",
    "Recheck",
    "Report",
    "Requirement",
    "RequirementResult",
    "Reset",
    "Revision",
    "Role",
    "Scorecard",
    "SeriesResult",
    "Signal",
    "Signature",
    "SourceFile",
    "SpcError",
    "Specification",
    "SpecificationRow",
    "Specified",
    "StoreError",
    "Term",
    "UsedLot",
    "Verdict",
    "Verification",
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
    "chains.assembly": ("AssemblyResult", "Figure"),
    "chains.chain": ("Chain", "Dimension", "Link", "Requirement"),
    "chains.comparison": ("MethodResult", "compare"),
    "chains.lot_simulation": ("simulate_lots",),
    "chains.optimization": ("optimize",),
    "chains.options": ("ChainOptions",),
    "chains.results": (
        "ChainResult",
        "Contribution",
        "DimensionResult",
        "Histogram",
        "LotsResult",
        "RequirementResult",
    ),
    "chains.simulation": ("simulate",),
    "drift.options": ("ChartOptions",),
    "formats.options": ("ReadOptions",),
    "formats.plant.chain_file": ("read_chain",),
    "inspection.assemblies.blends": ("Blend",),
    "inspection.assemblies.lot_sets": ("Assembly", "Matching"),
    "inspection.assemblies.stored_lots": ("UsedLot",),
    "inspection.audit.dossiers": ("Dossier",),
    "inspection.audit.log": ("LogEntry",),
    "inspection.audit.recheck": ("DoubtfulLot", "Recheck"),
    "inspection.audit.scorecards": ("Capability", "Scorecard"),
    "inspection.audit.verification": ("Difference", "Verification"),
    "inspection.check": ("check",),
    "inspection.control.overview": ("Overview",),
    "inspection.database": ("Database",),
    "inspection.decisions.revisions": ("Specified",),
    "inspection.intake.pipeline": ("Imported", "Receipt"),
    "inspection.model.drift_results": (
        "Ahead",
        "BaselineResult",
        "Chart",
        "Correction",
        "Dates",
        "Drift",
        "Forecast",
        "Reset",
        "SeriesResult",
        "Signal",
    ),
    "inspection.model.report": ("Report",),
    "inspection.model.lot_results": (
        "Hold",
        "Alarm",
        "Bounds",
        "CharacteristicResult",
        "ClauseResult",
        "Disposition",
        "LotResult",
        "PastVerdict",
        "Signature",
        "SourceFile",
    ),
    "messages": ("Message",),
    "reports.certificate": ("certificate",),
    "roles": ("Role",),
    "spec.callout": ("Callout", "Limits", "MaximalTerm", "Term"),
    "spec.parse": ("parse_callout",),
    "spec.specification": ("Revision", "Specification"),
    "stats.plans": ("Plan", "SpecificationRow", "plan_by_aql", "plan_by_ratio", "plan_for_lot"),
    "stats.verdict": ("Verdict",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
