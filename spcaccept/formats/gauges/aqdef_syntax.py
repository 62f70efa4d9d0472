"""The syntax of Q-DAS AQDEF: K-lines and value lines, sorted into parts, characteristics and readings."""

import re
from dataclasses import dataclass, field

from spcaccept.errors import InputError
from spcaccept.formats import size_limits
from spcaccept.formats.source import Source

BETWEEN_CHARACTERISTICS, BETWEEN_FIELDS = "\x0f", "\x14"
VALUE, ATTRIBUTE, TIME, BATCH, CAVITY, OPERATOR, GAUGE, SERIAL, SAMPLE_SIZE, DEFECTS, SUBGROUP = (
    1, 2, 4, 6, 7, 8, 12, 14, 20, 21, 80,
)  # fmt: skip
TEXT, SUBGROUP_SIZE = 9, 8500
# The attributes of a piece that was not measured, and of a place that is only filled. Their values mean nothing.
DUMMIES = NOT_MEASURED, PADDING = "255", "256"
# The keys of a value line's fields, in order.
FIELDS = (VALUE, ATTRIBUTE, TIME, 5, BATCH, CAVITY, OPERATOR, 10, 11, GAUGE)
_CARRIED = (TIME, BATCH, CAVITY, OPERATOR, GAUGE)
COUNTED_TYPES = ("1", "5", "6")
# The tree of groups: a node's characteristics, a node's nodes, and the characteristic that a node stands for.
_MEMBER, _BRANCH, _HEAD = 5102, 5103, 5112
# What a characteristic's readings are of, and are judged by.
_MEANING = (2001, 2002, 2004, 2101, 2110, 2111, 2112, 2113, 2120, 2121, 2142)
_K_LINE = re.compile(r"K([0-9]{4,5})(?:/([0-9]{1,9}))?(?:/([0-9]{1,9}))?(?:/[0-9]+)*(?:[ \t](.*))?", re.IGNORECASE)

Keys = dict[int, str]


@dataclass
class Reading:
    """`of_row` has the time and batch of its value line, for a reading that has none of its own."""

    line: int
    keys: Keys
    of_row: Keys = field(default_factory=dict)

    @property
    def attribute(self) -> str:
        return self.keys.get(ATTRIBUTE, "").lstrip("0") or "0"

    @property
    def counts(self) -> bool:
        return self.attribute == "0"


@dataclass
class Characteristic:
    part: int
    keys: Keys = field(default_factory=dict)
    readings: list[Reading] = field(default_factory=list)


def describes(source: Source) -> bool:
    return re.search(r"(?im)(?:^|\r)K(?:0100|[12][0-9]{3})(?:/[0-9]+)?[ \t]\S", source.head) is not None


def holds_values(source: Source) -> bool:
    """Values alone, as in a .dfx. Those of a single characteristic may be bare numbers, so the name counts too."""
    marked = re.search(r"(?im)^[^\n\r]*[0-9][\x0f\x14]|^K00[0-9]{2}(?:/[0-9]+)*[ \t]", source.head) is not None
    return "\0" not in source.head and (marked or source.name.lower().endswith((".dfx", ".dfb")))


def _describe(keys: Keys, key: int, content: str, *, fixed: bool) -> None:
    if fixed and keys.get(key, content) != content:
        raise InputError(
            f"K{key} changes from {keys[key]!r} to {content!r}, as where two files have been joined.",
            code="file-damaged",
        )
    keys[key] = content


def _is_count(fields: list[str]) -> bool:
    """Some writers call a characteristic counted, and lay it out as measured: a value and then its attribute."""
    size, defects, unused = [*fields, "", ""][:3]
    return bool(defects) and (unused == "0" or re.fullmatch("[1-9][0-9]*000(?:[.,]0*)?", size) is not None)


class AqdefFile:
    """Feed it the description and then the values. Index 0 holds the defaults of parts and characteristics."""

    def __init__(self) -> None:
        self.parts: dict[int, Keys] = {0: {}}
        self.characteristics: dict[int, Characteristic] = {0: Characteristic(0)}
        self._part = 1
        self._tree: dict[int, dict[int, list[int]]] = {key: {} for key in (_MEMBER, _BRANCH, _HEAD)}

    def keys_of(self, number: int) -> Keys:
        return self.characteristics[0].keys | self.characteristics[number].keys

    def members_of(self, head: int) -> list[int]:
        """The characteristics in a group, by the tree of groups or else by the older K2030 and K2031."""
        members, branches, heads = (self._tree[key] for key in (_MEMBER, _BRANCH, _HEAD))
        found = []
        for node in (node for node, numbers in heads.items() if head in numbers):
            found += members.get(node, []) + [n for branch in branches.get(node, []) for n in heads.get(branch, [])]
        if not found and (group := self.keys_of(head).get(2030, "").lstrip("0")):
            part = self.characteristics[head].part
            found = [n for n, each in self.characteristics.items() if (each.part, each.keys.get(2031)) == (part, group)]
        return [number for number in dict.fromkeys(found) if number not in (0, head) and number in self.characteristics]

    def feed(self, name: str, text: str) -> None:
        # splitlines() would also break at the separators.
        for line, content in enumerate(text.split("\n"), 1):
            try:
                if match := _K_LINE.fullmatch(content.strip(" \t")):
                    self._k_line(line, int(match[1]), match[2], match[3], match[4] or "")
                elif re.match(r"\s*K[0-9]", content):
                    raise InputError(
                        f"{content[:30]!r} is not a K-line: it needs a key, /index, a space and content.",
                        code="file-damaged",
                    )
                elif content.strip():
                    self._value_line(line, content)
            except InputError as error:
                raise InputError(f"{name}, line {line}: {error} Export the file again.", code="file-damaged") from None

    def _k_line(self, line: int, key: int, index: str | None, which: str | None, content: str) -> None:
        if 1000 <= key < 2000:
            part = int(index or 1)
            self._part = part or self._part
            _describe(self.parts.setdefault(part, {}), key, content.strip(), fixed=key == 1001)
            return
        if key in self._tree:
            self._tree[key].setdefault(int(index or 1), []).extend(map(int, re.findall("[0-9]{1,9}", content)))
        if key == SUBGROUP_SIZE and int(index or 1) in self.characteristics:
            self.characteristics[int(index or 1)].keys[key] = content.strip()
        if not (key < 100 or 2000 <= key < 3000):
            return
        entries = enumerate(content.split(BETWEEN_CHARACTERISTICS), 1) if index is None else [(int(index), content)]
        for number, entry in entries:
            if not entry.strip() and index is None and number >= len(self.characteristics):
                continue
            if key >= 2000:
                if number > 20 * size_limits.COLUMNS:
                    raise InputError(f"there cannot be a characteristic {number}.", code="file-damaged")
                each = self.characteristics.setdefault(number, Characteristic(self._part))
                _describe(each.keys, key, entry.strip(), fixed=key in _MEANING and bool(each.readings))
            else:
                self._reading_key(line, key, number, None if which is None else int(which), entry.strip())

    def _reading_key(self, line: int, key: int, number: int, which: int | None, content: str) -> None:
        if key == VALUE and number == 0:
            raise InputError(
                "K0001/0 gives one value to every characteristic, which cannot be meant.", code="file-damaged"
            )
        for each in [self._described(number)] if number else self.characteristics.values():
            readings = each.readings
            starts = key == VALUE or (key == SAMPLE_SIZE and number > 0)
            # A number of defects must never replace an earlier one.
            if key == DEFECTS and content and (number or each.keys.get(2004) in COUNTED_TYPES):
                starts = not readings or DEFECTS in readings[-1].keys
            if starts and which in (None, len(readings) + 1):
                readings.append(Reading(line, {}))
            chosen = readings[-1:] if which is None else readings[which - 1 : which] if which else readings
            if number and not chosen and key in (VALUE, ATTRIBUTE, DEFECTS) and (content or key != DEFECTS):
                raise InputError(
                    f"K{key:04}/{number} belongs to a reading that the file does not have.", code="file-damaged"
                )
            for reading in chosen:
                reading.keys[key] = content

    def _value_line(self, line: int, content: str) -> None:
        row = []
        for number, block in enumerate(content.split(BETWEEN_CHARACTERISTICS), 1):
            if not block.strip(f" {BETWEEN_FIELDS}"):
                continue
            readings = self._described(number).readings
            fields = [text.strip() for text in block.split(BETWEEN_FIELDS)]
            counted = self.keys_of(number).get(2004) in COUNTED_TYPES and _is_count(fields)
            keys = (SAMPLE_SIZE, DEFECTS, 0, *FIELDS[1:]) if counted else FIELDS
            given = {key: text for key, text in zip(keys, fields, strict=False) if text}
            last = readings[-1].keys if readings else {}
            readings.append(Reading(line, {key: last[key] for key in _CARRIED if key in last} | given))
            row.append(readings[-1])
        shared = {
            key: next((each.keys[key] for each in row if each.keys.get(key, "#") != "#"), "") for key in (TIME, BATCH)
        }
        for reading in row:
            reading.of_row = shared

    def _described(self, number: int) -> Characteristic:
        if number not in self.characteristics:
            raise InputError(
                f"there is a reading of characteristic {number}, which the file does not describe.", code="file-damaged"
            )
        return self.characteristics[number]
