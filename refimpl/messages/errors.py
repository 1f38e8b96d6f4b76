"""The errors that callers may catch."""


class InputError(ValueError):
    """A file or an argument cannot be used. The message gives the cause and the place."""


class TooLarge(InputError):
    """The input or the result passes a limit. The message gives the limit, and how to raise it."""


class CertificationError(RuntimeError):
    """The checker refused a result of our own search, or the two checkers disagree. This is a bug in refimpl."""


class InputNote(UserWarning):
    """The input was usable, but something in it was left out or changed, or it was too large for a method."""


class InputWarning(InputNote):
    """A file is untidy or in doubt, but was read. With `strict` it would have been refused."""
