"""Whether free text, or a row of labels and answers, says that something failed."""

import re
from collections.abc import Iterator

from spcaccept.formats.cells.numbers import is_number
from spcaccept.formats.cells.pass_fail import FAIL, PASS, TICKS, is_empty, is_plain_failure, is_plain_result, status_of
from spcaccept.formats.cells.vocabulary import (
    counts_failures,
    describes,
    is_summary,
    is_verdict_label,
    names_a_person,
    plain,
)

_TROUBLE = re.compile(
    r"(?i)\b(?:crack(?:s|ed)?|broken|damaged?|dent(?:s|ed)?|scratch(?:es|ed)?|burrs?|leak(?:s|y|ing|ed)|rust[y]?|corroded"
    r"|chipped|bent|porous|(?:over|under)sized?|scrap|rework|quarantined?|on hold|mrb|ncr|(?:not|n't) conform"
    r"|riss[e]?|gerissen|gebrochen|beschädigt|kratzer|grat|undicht|rost|gesperrt|nacharbeit"
    r"|au(?:ß|ss)er(?:halb)? (?:der )?tol\w*"
    r"|fissur\w+|cassée?s?|rayures?|bavures?|refusée?s?|hors tol\w*)\b|不合格|不良|超差|裂纹|破损|划伤|毛刺|生锈|报废"
)
# These deny a failure, or make the sentence a rule and not a finding.
_NO_FINDING = re.compile(
    r"(?i)\b(?:no|none|not any|zero|0|nil|free|without|if|when|any|must|shall|should|will|keine?[nr]?|ohne|frei|wenn"
    r"|aucune?|sans|si|doit|doivent)\b|\b[\w/-]*go ?/ ?no\b|pass ?(?:/|or) ?fail|=|无|没有|禁止"
)
_TICKED, _BLANK_BOX = r"[☒☑■✅]|\[ ?[xX✓✔] ?\]|\([xX]\)", r"[☐□]|\[ *\]|\( +\)"
_MARK = rf"[xX☒■{TICKS}]|[1-9][0-9]*"
_NOTHING = re.compile(r"(?i)0+|no|none|nil|nein|keine?|non|aucune?|无|[☐□]|\[ *\]")
# Answers to Result or Status that fail nothing.
_HARMLESS = re.compile(
    r"(?i)yes|y|ja|oui|x|是|use|use as is|ship|stock|complete[d]?|final|closed|done|release|\w{0,2}合格"
)


def mentions_failure(text: str) -> bool:
    """As "NG, burr" and "piece 3 cracked" do, and "no rejects" and the legend "OK = good, NG = bad" do not."""
    if has_boxes(text):
        return any(status_of(choice) == FAIL for choice in _ticked(text))
    if status_of(text):
        return status_of(text) == FAIL and (is_plain_result(text) or _TROUBLE.search(text) is not None)
    # Each clause speaks for itself: "no burrs, but cracked".
    return any(map(_clause_fails, re.split(r"[;,，；]|\. | but ", text[:1000])))


def _clause_fails(text: str) -> bool:
    words = re.findall(r"[^\s:/()!-]+", text)
    phrases = [*words, *(" ".join(words[i : i + size]) for size in (2, 3) for i in range(len(words) - size + 1))]
    failing = [one for one in phrases if is_plain_failure(one) and one.lower() != "bad"]
    # The "no" of "no go" denies nothing.
    rest = re.sub(r"(?i)(?<!/)(?<!/ )\bno[ -](?:go|good)\b", "", text)
    return bool(failing or _TROUBLE.search(text)) and not _NO_FINDING.search(rest)


def has_boxes(text: str) -> bool:
    return re.search(f"{_TICKED}|{_BLANK_BOX}", text) is not None and bool(plain(re.sub(_TICKED, "", text)))


def is_ticked_off(cells: list[str]) -> bool:
    """Whether a row is a form with boxes to tick. One with several results is a check, whatever stands beside them."""
    results = [cell for cell in cells if status_of(cell) and not re.search(_BLANK_BOX, cell)]
    return any(map(has_boxes, cells)) and len(results) < 2


def _ticked(text: str) -> Iterator[str]:
    """The words of each ticked box. Boxes stand after their words if the text ends in one."""
    parts = re.split(f"({_TICKED}|{_BLANK_BOX})", text.strip())
    for at in range(1, len(parts), 2):
        if re.fullmatch(_TICKED, parts[at]):
            yield re.split("[:：]", parts[at + 1 if parts[-1] else at - 1])[-1]


def _offers_a_choice(row: list[str], pieces: list[str]) -> bool:
    """As Accept and Reject on a form do. Words that repeat, or follow no label or one such as Total, are results."""
    results = list(filter(status_of, pieces))
    if PASS not in map(status_of, results) or len(set(results)) < len(results):
        return False
    is_marked = any(re.fullmatch(_MARK, piece) for piece in pieces) and any(map(plain, results))
    return is_marked or not (row[0] == "" or is_summary(row[0]))


def failure_in(row: list[str], *, is_title: bool) -> str:
    """The words by which a title, a note or a sign-off fails the lot, or the empty text."""
    pieces = [piece.strip() for cell in row for piece in re.split("(?<=[:：])", cell) if piece.strip()]
    offers_a_choice = _offers_a_choice(row, pieces)
    for before, piece, after in zip(["", *pieces], pieces, [*pieces[1:], ""], strict=False):
        is_answer = bool(after) and not after.endswith((":", "：")) and not is_empty(after) and not has_boxes(after)
        if has_boxes(piece):
            fails = mentions_failure(piece)
        elif describes(before):
            # NG may be a person's initials.
            fails = is_plain_failure(piece) and not offers_a_choice and not names_a_person(before)
        elif is_verdict_label(piece) and (piece.endswith((":", "：")) or len(pieces) == 2):
            # Whatever else a verdict says, it is no pass. Words to choose from are judged by their marks.
            is_choice = is_answer and (
                (status_of(after) == FAIL and offers_a_choice) or (_NO_FINDING.search(after) and "/" in after)
            )
            fails = is_answer and not (
                status_of(after) == PASS or _HARMLESS.fullmatch(after) or is_choice or _begins_well(after)
            )
        elif counts_failures(piece) or is_plain_failure(piece):
            if piece.endswith((":", "：")):
                fails = is_answer and not _NOTHING.fullmatch(after) and not (offers_a_choice and status_of(after))
            elif offers_a_choice or is_number(after) or status_of(piece) != FAIL:
                fails = re.fullmatch(_MARK, after) is not None
            else:
                fails = not _NOTHING.fullmatch(after)
        else:
            # A title is free text, such as "Reject report" or a part's name, so there only a remark counts.
            is_remark = not is_title or plain(before).startswith(
                ("remark", "comment", "note", "bemerk", "remarq", "备注")
            )
            fails = is_remark and not piece.endswith((":", "：")) and mentions_failure(piece)
        if fails:
            return (
                " ".join(filter(None, (piece, after if is_answer else "")))
                if not before.endswith((":", "："))
                else f"{before} {piece}"
            )
    return ""


def _begins_well(answer: str) -> bool:
    """As "Passed, see page 2" does."""
    return status_of(re.split(r"[\s,;(]", answer)[0]) == PASS and not mentions_failure(answer)
