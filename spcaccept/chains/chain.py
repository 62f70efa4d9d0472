"""A chain: dimensions, and requirements on sums of them. Numbers stay decimal, so that a margin of 0 is 0."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from typing import Literal, NamedTuple, get_args

from spcaccept.chains.edges import unmodelled_term
from spcaccept.chains.errors import ChainError
from spcaccept.errors import Notice, some
from spcaccept.messages import Message, Option
from spcaccept.spec.callout import EXACT, Callout

Model = Literal["normal", "uniform", "centred", "six-plus-two", "semi-quadratic"]
MODELS = get_args(Model)


@dataclass(frozen=True)
class Dimension:
    """`beta` is its share of a tolerance. `sigma` is the known spread within a lot.

    Dimensions with one `same_lot` label are identical parts from one lot, and those with one `same_part` label
    are specifications of one piece.
    """

    name: str
    nominal: Decimal | None = None
    callout: Callout | None = None
    beta: float = 1.0
    fixed: bool = False
    model: Model | None = None
    sigma: float | None = None
    cp: float | None = None
    q: float | None = None
    part: str | None = None
    characteristic: str | None = None
    same_lot: str | None = None
    same_part: str | None = None

    @property
    def target(self) -> Decimal:
        target = self.nominal if self.callout is None else _about_its_middle(self.callout).exact_target
        if target is None:
            raise ChainError(
                f"dimensions.{self.name} has no target. Give it a callout with two limits; for a flatness, 0..0.01.",
                code="no-target",
            )
        return target

    @property
    def aim(self) -> Decimal:
        """The target of a new callout."""
        return self.target if self.callout is None or self.callout.stated_target is None else self.callout.stated_target

    @property
    def toleranced(self) -> Callout:
        """The callout to calculate with. Refuses a dimension that has none, or one that chains cannot model."""
        if self.callout is None or not self.callout.judges:
            stored = f" No specification of {self.part} {self.characteristic} is stored." if self.part else ""
            allocated = "" if self.fixed else Message(", or have one allocated with {method}", method=Option("method"))
            remedy = Message("Give it a callout{allocated}.", allocated=allocated)
            raise ChainError(f"dimensions.{self.name} has no tolerance.{stored} " + remedy, code="no-tolerance")
        if term := unmodelled_term(self.callout):
            raise ChainError(
                f"dimensions.{self.name}: a chain cannot model the clause {term}. Give it a callout without that.",
                code="clause-not-modelled",
            )
        return _about_its_middle(self.callout)

    @property
    def stored_as(self) -> tuple[str, str] | None:
        return (self.part, self.characteristic) if self.part and self.characteristic else None


@dataclass(frozen=True)
class Requirement:
    """Σ coefficient × dimension must hold its limits with this `cpk`, or keep under this `inertia`."""

    name: str
    terms: Mapping[str, Decimal]
    lower: Decimal | None = None
    upper: Decimal | None = None
    cpk: float = 1.0
    method: str | None = None
    inertia: float | None = None


class Link(NamedTuple):
    dimension: Dimension
    alpha: float


@dataclass(frozen=True)
class Chain:
    """Make one with `read_chain`."""

    dimensions: Mapping[str, Dimension]
    requirements: Mapping[str, Requirement]
    unit: str | None = None

    def with_callouts(self, callouts: Mapping[str, Callout]) -> "Chain":
        changed = {name: replace(self.dimensions[name], callout=callout) for name, callout in callouts.items()}
        return replace(self, dimensions={**self.dimensions, **changed})

    def links(self, requirement: Requirement) -> list[Link]:
        return [Link(self.dimensions[name], float(alpha)) for name, alpha in requirement.terms.items()]

    def groups(self, requirement: Requirement) -> list[list[Link]]:
        """The links, with those that depend on each other together."""
        found: dict[tuple[str | None, ...], list[Link]] = {}
        for link in self.links(requirement):
            one = link.dimension
            key = (one.same_lot, one.same_part) if one.same_lot or one.same_part else (one.name,)
            found.setdefault(key, []).append(link)
        return list(found.values())

    def used(self) -> list[Dimension]:
        named = {name for requirement in self.requirements.values() for name in requirement.terms}
        return [dimension for dimension in self.dimensions.values() if dimension.name in named]

    def twins(self, name: str) -> list[str]:
        """The dimensions that must share this one's callout, itself included, in the file's order."""
        found, count = {name}, 0
        while len(found) > count:
            count = len(found)
            keys = {key for each in found for key in _identities(self.dimensions[each])}
            found |= {other.name for other in self.dimensions.values() if keys & _identities(other)}
        return [each for each in self.dimensions if each in found]

    def centre(self, requirement: Requirement) -> Decimal:
        """The result when every dimension is on target."""
        with localcontext(EXACT):
            return sum((alpha * self.dimensions[name].target for name, alpha in requirement.terms.items()), Decimal(0))

    def room(self, requirement: Requirement) -> dict[int, float]:
        """From the centre to each limit that there is, by side: 1 for the upper and −1 for the lower."""
        centre, limits = self.centre(requirement), {-1: requirement.lower, 1: requirement.upper}
        return {
            side: side * float(EXACT.subtract(limit, centre)) for side, limit in limits.items() if limit is not None
        }

    def half_width(self, requirement: Requirement) -> float:
        """T, the distance from the centre to the nearer limit."""
        half = min(self.room(requirement).values(), default=math.inf)
        if half <= 0:
            raise ChainError(
                f"requirements.{requirement.name}: with every dimension on target the result is "
                f"{self.centre(requirement).normalize():f}, which is not inside its limits. "
                "Correct a nominal, a coefficient's sign or the limits.",
                code="centre-outside-limits",
            )
        return half

    def notices(self) -> Iterable[Notice]:
        for requirement in self.requirements.values():
            room = self.room(requirement)
            if requirement.inertia is not None:
                if 3 * requirement.inertia > min(room.values(), default=math.inf):
                    message = f"requirements.{requirement.name}: three times its inertia reaches past its limits."
                    yield Notice("inertia-past-limits", f"{message} The inertia decides, so much may be scrap.")
            elif len(room) == 2 and not math.isclose(room[1], room[-1], rel_tol=1e-6):
                yield Notice(
                    "off-centre",
                    f"requirements.{requirement.name}: on target the result is "
                    f"{self.centre(requirement).normalize():f}, off the middle of its limits, so the nearer one "
                    f"decides ({min(room.values()):g} away).",
                )
            for group in _undeclared(self.links(requirement)):
                message = (
                    f"requirements.{requirement.name}: {some(group)} belong to one part, but count as independent."
                )
                yield Notice("one-part", f"{message} If they are on one piece, give them the same same_part.")
        if idle := [name for name in self.dimensions if name not in {one.name for one in self.used()}]:
            yield Notice("unused-dimension", f"No requirement uses {some(idle)}.")


def _about_its_middle(callout: Callout) -> Callout:
    """Without clauses, nothing holds the pieces to a target."""
    return callout if callout.terms or callout.limits.middle is None else Callout(callout.limits)


def _identities(dimension: Dimension) -> set[object]:
    return {key for key in (dimension.same_lot, dimension.stored_as) if key}


def _undeclared(links: list[Link]) -> list[list[str]]:
    by_part: dict[str, list[Dimension]] = {}
    for one, _ in links:
        if one.part and not one.same_part:
            by_part.setdefault(one.part, []).append(one)
    return [[one.name for one in group] for group in by_part.values() if len({o.characteristic for o in group}) > 1]
