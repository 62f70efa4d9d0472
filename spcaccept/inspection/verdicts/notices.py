"""Warnings about lots and findings: what a reader of the verdicts alone might miss."""

import pandas as pd

from spcaccept.errors import Notice, counted, some
from spcaccept.inspection.model.catalogue import Catalogue
from spcaccept.inspection.model.frames import Findings, Lots
from spcaccept.stats.verdict import Verdict


def cautions(findings: Findings, lots: Lots, catalogue: Catalogue, *, claimed_whole: "pd.Series[bool]") -> list[Notice]:
    """Warn of new findings. `claimed_whole` marks those of which the receiver said that every piece was measured."""
    rows = findings.join(lots[["part", "lot"]], on="lot_id")
    notices = []

    def warn(code: str, chosen: "pd.Series[bool]", columns: list[str], message: str) -> None:
        if chosen.any():
            names = (
                " ".join(filter(None, row)) or "the readings"
                for row in rows.loc[chosen, columns].drop_duplicates().to_numpy()
            )
            notices.append(Notice(code, message.replace("{}", some(names))))

    warn(
        "no-spec",
        rows["verdict"] == Verdict.NO_SPEC,
        ["part", "characteristic"],
        "Not judged, for lack of a specification: {}. Give one, or check the spelling of the names.",
    )
    warn(
        "lot-size-too-small",
        rows["lot_size"] < rows["n"],
        ["lot"],
        "Lot {} has more readings than its lot size. Check the size, and that no piece is in twice.",
    )
    warn(
        "not-whole-lot",
        ~rows["whole"] & claimed_whole,
        ["lot", "characteristic"],
        "Judged as a sample, since the lot has more pieces than readings: lot {}.",
    )
    warn(
        "non-normal",
        (rows["verdict"] == Verdict.ACCEPT)
        & (rows["clauses"] != "[]")
        & ~rows["whole"]
        & rows["flags"].str.contains("non-normal"),
        ["lot", "characteristic"],
        "Accepted on readings that do not look normal, so the risk may be higher than stated: lot {}.",
    )
    used = [catalogue.specs[key] for key in rows["specification_id"].dropna().unique()]
    if shared := [spec for spec in used if spec.rule == "estimate" and spec.callout.terms]:
        message = (
            f"{counted(len(shared), 'specification')} judged on the estimate alone: the risk is shared, "
            "and a lot just outside its domain is accepted about half the time."
        )
        notices.append(Notice("shared-risk", message))
    if any(spec.callout.terms_on("Cp", "Cpk") for spec in used):
        message = "Cpk and Cp in a callout are judged on the lot's overall sigma, as Ppk and Pp."
        notices.append(Notice("overall-sigma", message))
    return notices
