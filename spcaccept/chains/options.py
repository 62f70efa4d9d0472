"""The ten methods, and their settings."""

import math
from dataclasses import dataclass

from spcaccept.errors import InputError
from spcaccept.messages import Message, Option

# Whether each guarantees the requirement's Cpk.
METHODS = {
    "worst-case": True,
    "quadratic": False,
    "inflated": False,
    "probabilistic": False,
    "six-plus-two": False,
    "semi-quadratic": True,
    "inertial": False,
    "corrected-inertial": True,
    "weighted-inertial": True,
    "maximal-statistical": False,
}
# The methods that each setting is for.
SETTINGS = {
    "inflation": ("inflated",),
    "q": ("probabilistic",),
    "excursion": ("semi-quadratic", "weighted-inertial"),
    "hypothesis": ("inertial",),
    "cpi": ("inertial", "corrected-inertial", "weighted-inertial"),
}
HYPOTHESES = ("random", "worst", "k-sigma", "m-of-n")
OFFSETS = ("add", "combine")


def method_label(method: str) -> str:
    return method if METHODS[method] else f"{method} (guarantees no Cpk)"


@dataclass(frozen=True, kw_only=True)
class ChainOptions:
    """`method` serves the requirements that name none. The rest are as in docs/chains.md."""

    method: str | None = None
    inflation: float = 1.5
    q: float = math.sqrt(3)
    excursion: float = 0.6
    hypothesis: str = "random"
    k: float | None = None
    m: int | None = None
    cpi: float | None = None
    offsets: str = "add"

    def __post_init__(self) -> None:
        for name, known in (("method", (None, *METHODS)), ("hypothesis", HYPOTHESES), ("offsets", OFFSETS)):
            if getattr(self, name) not in known:
                message = Message(
                    "{given} is unknown; use {known}.",
                    given=Option(name, value=str(getattr(self, name))),
                    known=", ".join(filter(None, known)),
                )
                raise InputError(message, code="unknown-choice")
        for name, least in (("inflation", 1), ("q", 1), ("k", 0), ("m", 0), ("cpi", 1)):
            if (value := getattr(self, name)) is not None and not least <= value < 1e6:
                message = Message(
                    "{given} is out of range; give at least {least}.",
                    given=Option(name, value=f"{value:g}"),
                    least=least,
                )
                raise InputError(message, code="out-of-range")
        if not 0.001 <= self.excursion <= 0.999:
            message = Message(
                "{given} is out of range; give a share such as 0.6.",
                given=Option("excursion", value=f"{self.excursion:g}"),
            )
            raise InputError(message, code="out-of-range")
        takes = {"k-sigma": {"k"}, "m-of-n": {"k", "m"}}.get(self.hypothesis, set())
        for name in ("k", "m"):
            if (getattr(self, name) is None) == (name in takes):
                problem = "needs" if name in takes else "takes no"
                message = Message(
                    "{hypothesis} {problem} {setting}.",
                    hypothesis=Option("hypothesis", value=self.hypothesis),
                    problem=problem,
                    setting=Option(name),
                )
                raise InputError(message, code="options-conflict")
