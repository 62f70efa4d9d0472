"""Who may write what. `Database` checks each write against this table, and the pages ask it what to offer."""

from enum import IntEnum
from typing import Literal

from spcaccept.errors import InputError


class Role(IntEnum):
    """Each may do all that those before it may."""

    VIEWER = 1
    INSPECTOR = 2
    ENGINEER = 3

    @classmethod
    def of(cls, role: "Role | str") -> "Role":
        """From itself, or from its name in any case."""
        if isinstance(role, Role):
            return role
        if str(role).upper() not in cls.__members__:
            raise InputError(f"The role {role!r} is unknown; use viewer, inspector or engineer.", code="unknown-choice")
        return cls[role.upper()]


Action = Literal[
    "import",
    "save-mapping",
    "close",
    "correct",
    "dispose",
    "acknowledge",
    "record-intervention",
    "concede",
    "clear",
    "specify",
    "set-baseline",
    "back-up",
]

# The least role that may do each thing.
PERMISSIONS: dict[Action, Role] = {
    "import": Role.INSPECTOR,
    "save-mapping": Role.INSPECTOR,
    "close": Role.INSPECTOR,
    "correct": Role.INSPECTOR,  # Amend or void readings.
    "dispose": Role.INSPECTOR,  # Any disposition but a concession.
    "acknowledge": Role.INSPECTOR,
    "record-intervention": Role.INSPECTOR,  # A tool change or an adjustment.
    "concede": Role.ENGINEER,
    "clear": Role.ENGINEER,  # A hold.
    "specify": Role.ENGINEER,  # By hand, from a table, from a chain, or by adopting a file's limits.
    "set-baseline": Role.ENGINEER,
    "back-up": Role.ENGINEER,
}


def permits(role: Role, action: Action) -> bool:
    return role >= PERMISSIONS[action]


def require(role: Role, action: Action) -> None:
    if not permits(role, action):
        raise InputError(f"Only an {PERMISSIONS[action].name.lower()} may do that.", code="not-allowed")
