"""The error that points into a chain's file."""

from spcaccept.errors import InputError


class ChainError(InputError):
    """One dimension or requirement cannot be used. The message starts with its key, such as `dimensions.bore`."""

    code = "bad-chain"
