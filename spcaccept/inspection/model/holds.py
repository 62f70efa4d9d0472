"""A hold: something in a lot's files that bears on conformity, and that could not be judged."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from spcaccept.errors import some
from spcaccept.messages import Message, Option


class HoldKind(NamedTuple):
    remedy: Message  # What ends it, other than an engineer's clearing it.
    by_judging: bool = False  # It is found in the stored readings, so it is looked for whenever they are judged.
    ends_with_spec: bool = False  # It is found in a file, and ends once its characteristic is judged.
    ends_with_options: bool = False  # It ends when the same file is read again, with options that explain it.
    declarable: bool = False  # Declaring that the name is no characteristic prevents it in later lots.


_CORRECT = "Or void the import, and import a corrected file."
HOLD_KINDS = {
    "failed-check": HoldKind(Message("To have it reject the lot, give it the callout pass."), by_judging=True),
    "file-fails": HoldKind(Message("Ask the supplier what failed. {correct}", correct=_CORRECT)),
    "unreadable": HoldKind(
        Message(
            "If it does not bear on conformity, import the file again with {ignore}. {correct}",
            ignore=Option("ignore", "HEADER"),
            correct=_CORRECT,
        ),
        ends_with_options=True,
    ),
    "unknown-word": HoldKind(
        Message("Find out what the word means. {correct}", correct=_CORRECT), ends_with_options=True
    ),
    "unclear-words": HoldKind(
        Message("Import the file again, and say which word passes with {good}.", good=Option("good", "NAME=WORD")),
        ends_with_options=True,
        declarable=True,
    ),
    "unclear-numbers": HoldKind(
        Message(
            "If they are results, import the file again, and say which passes with {good}. "
            "If they are readings, give them limits.",
            good=Option("good", "NAME=1"),
        ),
        by_judging=True,
        declarable=True,
    ),
    "defects-counted": HoldKind(Message("Give it a specification, such as <=0."), by_judging=True),
    "unclear-percent": HoldKind(Message("Write its limit in percent, and judge the lot again."), by_judging=True),
    "hidden-sheet": HoldKind(
        Message(
            "If that sheet counts, import it too, with {sheet}. {correct}",
            sheet=Option("sheet", "NAME"),
            correct=_CORRECT,
        )
    ),
    "outside-file-limits": HoldKind(Message("Give it a specification."), ends_with_spec=True),
    "unreadable-limits": HoldKind(Message("Give it a specification."), ends_with_spec=True),
    "near-name": HoldKind(
        Message("If it is misspelt, void the import and import a corrected file. Otherwise give it a specification."),
        by_judging=True,
        declarable=True,
    ),
    "hidden-rows": HoldKind(
        Message("Find out whether the hidden readings count. If they do not, void them."), by_judging=True
    ),
    "repeats-scatter": HoldKind(
        Message(
            "Find out whether equal serials are one piece. Then void the import, and import it again with {same} or "
            "{different}.",
            same=Option("repeats", value="same-piece"),
            different=Option("repeats", value="different-pieces"),
        ),
        by_judging=True,
    ),
    "unclear-extremes": HoldKind(
        Message(
            "Void the import. Import it again with {measured} if they were measured, or {limit} if they are limits.",
            measured=Option("column", "HEADER", of="highest"),
            limit=Option("column", "HEADER", of="upper"),
        ),
        by_judging=True,
    ),
}


def remedy_for(code: str) -> Message:
    """How to resolve a hold of this kind."""
    clear = "An engineer can also clear the hold on the stored lot, with a reason."
    return HOLD_KINDS[code].remedy + f" {clear}" if code in HOLD_KINDS else Message.of(clear)


class Ending(NamedTuple):
    at: str
    by: str
    reason: str | None
    by_person: bool  # An engineer cleared it. Otherwise its cause went away.


class HoldRow(NamedTuple):
    """A hold as the stages pass it on, whether it is on record yet or not."""

    lot_id: int
    code: str
    name: str  # Of its characteristic or column, or the empty text.
    message: str
    file: str
    place: str  # Where in the file.
    import_id: int | None = None  # Only one that was found in a file has it, once that file is in the entry.
    id: int | None = None  # This and the rest are known once it is on record.
    sha256: str = ""
    ending: Ending | None = None

    @property
    def subject(self) -> tuple[int, str, str, str, str, str]:
        """Two holds that agree in this are the same one."""
        return self[:6]


def place_of(lines: Iterable[float], word: str) -> str:
    """Such as "line 3, 7". A reading that was typed as an amendment has no line."""
    known = sorted({int(line) for line in lines if line == line})
    if len(known) > 4 and known[-1] - known[0] == len(known) - 1:
        return f"{word} {known[0]} to {known[-1]}"
    return f"{word} {some(known, 8)}" if known else ""


def open_holds(holds: Sequence[HoldRow]) -> list[HoldRow]:
    return [hold for hold in holds if hold.ending is None]
