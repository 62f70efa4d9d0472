"""The inspection level that a run of lots calls for."""

from collections.abc import Iterable

from spcaccept.stats.verdict import Verdict


def level_after(verdicts: Iterable[str]) -> tuple[str, str]:
    """normal, tightened, stop or reduced (that is, eligible for it), and why. The verdicts are oldest first.

    An undecided lot is no rejection, and it ends a run of accepted ones.
    """
    level, since, run = "normal", list[bool](), 0
    for verdict in verdicts:
        since.append(verdict == Verdict.REJECT)
        run = run + 1 if verdict == Verdict.ACCEPT else 0
        if level == "normal" and sum(since[-5:]) >= 2:
            level, since = "tightened", []
        elif level == "tightened" and since[-1] and sum(since) >= 5:
            level, since = "stop", []
        elif level != "normal" and run >= 5:
            level, since, run = "normal" if level == "tightened" else "tightened", [], 0
    if level == "stop":
        return level, "5 lots were rejected while tightened. Stop until the supplier has acted."
    if level == "tightened":
        return level, f"{sum(since)} rejected since it was tightened; {5 - run} more accepted in a row make it normal."
    if run >= 10:
        return "reduced", f"Eligible for reduced inspection, with {run} lots accepted in a row."
    return (
        level,
        f"{sum(since[-5:])} of the last {len(since[-5:])} rejected; {10 - run} more accepted in a row allow reduced.",
    )
