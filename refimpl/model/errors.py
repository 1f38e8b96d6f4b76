"""The errors that callers may catch."""


class InputError(ValueError):
    """A file or an argument cannot be used. The message gives the cause and the place."""


class CertificationError(RuntimeError):
    """The checker refused a result of our own search. This is a bug in refimpl."""


class InputNote(UserWarning):
    """The input was usable, but something in it was left out or renamed."""
