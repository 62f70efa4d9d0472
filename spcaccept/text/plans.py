"""A sampling plan as text."""

from spcaccept.spec.specification import Specification
from spcaccept.stats.digits import percent, plain
from spcaccept.stats.plans import Plan

HEADINGS = {
    "offset": "Offset",
    "mean": "Mean",
    "sigma": "Sigma",
    "fraction_defective": "Share outside the limit",
    "inertia_ratio": "Inertia over its limit",
    "p_accept": "Accepted",
}


def plan_lines(plan: Plan) -> list[str]:
    row = plan.specification
    return [
        f"Measure {plan.n} pieces" + ("." if plan.k is None else f", with k = {plan.k:.4f}."),
        plan.message,
        f"To apply it, specify: LIMITS <ST> {row.clauses}, rule {row.rule}, sample_size {row.sample_size}.",
    ]


def curve_table(plan: Plan) -> tuple[list[str], list[list[str]]]:
    def text(key: str, value: float) -> str:
        if key == "p_accept":
            return f"{value:.1%}"
        return (
            percent(float(plain(value, 3))) if key == "fraction_defective" else plain(value, 8 if key == "mean" else 3)
        )

    return [HEADINGS[key] for key in plan.oc[0]], [[text(*item) for item in point.items()] for point in plan.oc]


def sample_advice(spec: Specification, size: int) -> str:
    advice = f"It takes about {size} pieces to accept, 9 times in 10, a centred lot with 80% of the sigma allowed."
    if spec.sample_size and spec.sample_size < size:
        advice += f" With {spec.sample_size}, such a lot will often need more."
    return advice
