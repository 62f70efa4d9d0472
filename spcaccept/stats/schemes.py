"""The sampling schemes. The `plan` command's options and the page's form are both built from these.

The command's help imports this module, so the mathematics is imported only when a plan is asked for.
"""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from spcaccept.messages import Message, Option

if TYPE_CHECKING:
    from spcaccept.stats.plans import Plan


class Field(NamedTuple):
    """How a form asks for a parameter."""

    label: str
    help: str | None = None
    example: float | str | None = None  # A number to start from, or text to show while the field is empty.
    row: int = 0  # Fields with the same row stand side by side.


@dataclass(frozen=True)
class Parameter:
    """Something that a scheme needs to know. Schemes that share a name share the parameter."""

    name: str  # That of its `Option`.
    help: str | Message  # Except for a scheme's first parameter, it follows the name of that one and a colon.
    field: Field | None = None  # None leaves it off the form.
    default: float | None = None  # What the scheme takes where it is not given.
    required: bool = False
    type: Callable[[str], Any] = float
    placeholder: str | None = None  # What stands for its value in the help, if not its type.

    @property
    def keyword(self) -> str:
        """Its name as an argument of `Scheme.plan`."""
        return self.name.replace("-", "_")


@dataclass(frozen=True)
class Scheme:
    """A way to choose a sample's size, and the rule that judges it."""

    title: str
    parameters: tuple[Parameter, ...]  # The first is required, and picks this scheme.
    plan: Callable[..., "Plan"]  # Takes the parameters that were given, by keyword.
    prompt: str = "Fill in the empty fields."  # What a form says until it has the required parameters.
    # From a run of verdicts, oldest first, to the level of inspection and why, as `switching.level_after` does.
    switching: Callable[[Iterable[str]], tuple[str, str]] | None = None

    @property
    def required(self) -> list[Parameter]:
        return [one for one in self.parameters if one.required]

    def takes(self, given: Collection[str]) -> bool:
        """Whether these keywords hold all that it requires, and nothing that it does not know."""
        return {one.keyword for one in self.required} <= set(given) <= {one.keyword for one in self.parameters}


def _for_lot(spec: str, **given: float) -> "Plan":
    from spcaccept.stats.plans import plan_for_lot

    return plan_for_lot(spec, **given)


def _by_aql(**given: float) -> "Plan":
    from spcaccept.stats.plans import plan_by_aql

    return plan_by_aql(**given)


def _by_ratio(**given: float) -> "Plan":
    from spcaccept.stats.plans import plan_by_ratio

    return plan_by_ratio(**given)


def _level_after(verdicts: Iterable[str]) -> tuple[str, str]:
    from spcaccept.stats.switching import level_after

    return level_after(verdicts)


_RISKS = (
    Parameter("alpha", "the supplier's risk.", Field("Alpha", "The supplier's risk.", row=1), default=0.05),
    Parameter("beta", "the customer's risk.", Field("Beta", "Your risk.", row=1), default=0.1),
)

_GUARDED = Scheme(
    "To prove a callout",
    parameters=(
        Parameter(
            "spec",
            "Plan to prove this callout by the guarded rule.",
            Field("Callout to prove", example="10 ±0.021 <ST> I<=0.0071"),
            type=str,
            placeholder="CALLOUT",
            required=True,
        ),
        Parameter("offset", "the expected lot's offset from the target.", default=0),
        Parameter(
            "mean",
            Message("its mean, in place of {offset}.", offset=Option("offset")),
            Field("Mean", "Of the lot that you expect. Empty is the target.", row=1),
        ),
        Parameter("sigma", "its sigma.", Field("Sigma", "Its spread.", row=1), required=True),
        Parameter(
            "power", "how often it should pass.", Field("Power", "How often it should pass.", row=1), default=0.9
        ),
        Parameter("confidence", "of each one-sided bound.", default=0.95),
    ),
    plan=_for_lot,
    prompt="Give a callout, and the sigma that you expect.",
    switching=_level_after,
)

_K_METHOD = Scheme(
    "By AQL and LQ",
    parameters=(
        Parameter(
            "aql",
            "Plan by the k-method: a share outside the limit that should pass, such as 0.01.",
            Field("AQL", "A share outside the limit that should pass.", example=0.01),
            required=True,
        ),
        Parameter(
            "lq",
            "a share that should fail, such as 0.06.",
            Field("LQ", "A share that should fail.", example=0.06),
            required=True,
        ),
        *_RISKS,
    ),
    plan=_by_aql,
)

_INERTIAL = Scheme(
    "By an inertia ratio",
    parameters=(
        Parameter(
            "ratio",
            "Plan by inertia: so many times the limit should fail, such as 1.5.",
            Field("Ratio", "So many times the inertia limit should fail.", example=1.5),
            required=True,
        ),
        Parameter(
            "inertia",
            "the limit, to have the clause worked out.",
            Field("Inertia", "The limit, to have the clause worked out."),
        ),
        *_RISKS,
    ),
    plan=_by_ratio,
)

SCHEMES: dict[str, Scheme] = {"guarded": _GUARDED, "k-method": _K_METHOD, "inertial": _INERTIAL}
