"""The library's statuses as exceptions."""


class Error(Exception):
    """A call into the library failed; `status` is its rs_status."""

    status = 0


class InputError(Error, ValueError):
    """The input is malformed or cannot be found, or it passes a limit."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class UnsupportedError(Error):
    """The request does not fit this table."""


class FaultError(Error):
    """The table has a fault."""


class NoSolutionError(Error):
    """A search or a refinement found no solution."""
