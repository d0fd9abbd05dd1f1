"""Calls into librowsmith. The other modules hold no ctypes plumbing.

An argument may be a str (a C string), None (a null pointer), an int or bool,
a Handle, a Struct (passed by address), or any ctypes object. C cannot tell
them apart, so what a user gives goes through `encode` or `whole` first.
"""

import contextlib
import ctypes
import operator
import os
import signal
import threading
import warnings
import weakref
from pathlib import Path
from typing import Any, Callable, Iterable, Iterator, List, Optional, Union

from . import errors

PathLike = Union[str, "os.PathLike[str]"]
Several = Union[PathLike, float, Iterable[Union[PathLike, float]], None]

# The wheel holds the library; in a checkout the variable names a built one.
_LIBRARY = ctypes.CDLL(os.environ.get("ROWSMITH_LIBRARY")
                       or str(Path(__file__).with_name("librowsmith.so")))
_EXCEPTIONS = {1: errors.InputError, 2: errors.FileError,
               3: errors.UnsupportedError, 4: errors.FaultError,
               5: errors.NoSolutionError}


def encode(text: PathLike) -> bytes:
    data = os.fsencode(text)
    if b"\0" in data:
        raise errors.InputError(f"{text!r} holds a null character")
    return data


def whole(number: int) -> int:
    """ctypes would cut a larger integer short in silence."""
    number = operator.index(number)
    if not -2**31 <= number < 2**31:
        raise errors.InputError(f"{number} is out of range")
    return number


class Struct(ctypes.Structure):
    """A struct of the public headers; `c_name` is its name there.

    It starts zeroed, and a keyword that is None leaves its field so.
    """

    c_name = ""

    def __init__(self, **fields: Any) -> None:
        super().__init__()
        types = {field[0]: field[1] for field in self._fields_}
        for name, value in fields.items():
            if value is None:
                continue
            if types[name] is ctypes.c_char_p:
                value = encode(value)
            elif isinstance(value, Struct) and types[name] is not type(value):
                value = ctypes.pointer(value)
            elif types[name] is ctypes.c_int:
                value = whole(value)
            setattr(self, name, value)


class _Error(Struct):
    c_name = "rs_error"
    _fields_ = [("status", ctypes.c_int), ("message", ctypes.c_char * 1024)]


class Handle:
    """An object of the library, released when Python drops it."""

    def __init__(self, pointer: ctypes.c_void_p, release: str) -> None:
        self._as_parameter_ = pointer
        weakref.finalize(self, call, None, release, pointer).atexit = False


def _converted(argument: Any) -> Any:
    if isinstance(argument, str):
        return encode(argument)
    return ctypes.byref(argument) if isinstance(argument, Struct) else argument


def call(result_type: Any, name: str, *arguments: Any) -> Any:
    function = _LIBRARY[name]  # a new object, so threads share no restype
    function.restype = result_type
    return function(*map(_converted, arguments))


def run(name: str, *arguments: Any) -> None:
    """For a function that takes an rs_error last. It raises on failure."""
    error = _Error()
    status = call(ctypes.c_int, name, *arguments, error)
    if status:
        exception = _EXCEPTIONS.get(status, errors.Error)(
            decode(error.message))
        exception.status = status
        raise exception


def create(name: str, release: str, *arguments: Any) -> Handle:
    """As run, for a function that gives a new object in its first place."""
    pointer = ctypes.c_void_p()
    run(name, ctypes.byref(pointer), *arguments)
    return Handle(pointer, release)


def decode(data: Optional[bytes]) -> str:
    return (data or b"").decode(errors="replace")


def take(pointer: ctypes.c_void_p) -> str:
    """Releases a string of the library's, and gives its text."""
    data = ctypes.cast(pointer, ctypes.c_char_p).value
    call(None, "rs_free", pointer)
    return decode(data)


def text(name: str, *arguments: Any) -> str:
    """For a function that returns a string to be released; NULL gives ""."""
    return take(ctypes.c_void_p(call(ctypes.c_void_p, name, *arguments)))


def written(name: str, *arguments: Any) -> str:
    """For a function that gives a text and notes, which become warnings."""
    result, notes = ctypes.c_void_p(), ctypes.c_void_p()
    run(name, ctypes.byref(result), ctypes.byref(notes), *arguments)
    taken = take(result)
    for note in take(notes).splitlines():
        warnings.warn(note, stacklevel=3)
    return taken


def borrowed(name: str, *arguments: Any) -> str:
    """For a function that returns a string which the library keeps."""
    return decode(call(ctypes.c_char_p, name, *arguments))


def integer(name: str, *arguments: Any) -> int:
    return int(call(ctypes.c_int, name, *arguments))


def named(kind: str, name: Optional[str]) -> int:
    """The rs_scheme or rs_form of this name; None gives AUTO."""
    number = integer(f"rs_{kind}_named", encode(name)) if name else 0
    if name and not number:
        raise errors.InputError(f"there is no {kind} {name!r}")
    return number


def strings(texts: Iterable[PathLike]) -> "ctypes.Array[ctypes.c_char_p]":
    """A C array of strings, followed by NULL."""
    items = [encode(item) for item in texts]
    return (ctypes.c_char_p * (len(items) + 1))(*items)


def listed(items: Several) -> List[str]:
    """One item or several as a list; a dictionary gives "key=value"."""
    if isinstance(items, dict):
        return [f"{key}={value}" for key, value in items.items()]
    if items is None:
        return []
    if isinstance(items, str) or not isinstance(items, Iterable):
        return [str(items)]
    return [str(item) for item in items]


def joined(items: Several) -> Optional[str]:
    """The same with commas, as a flag takes them; None if there are none."""
    return ",".join(listed(items)) or None


class Stop:
    """Tells the callbacks of a long call when to stop it."""

    def __init__(self) -> None:
        self.cause: Optional[BaseException] = None

    def is_wanted(self, *unused: object) -> bool:
        return self.cause is not None

    def after(self, report: Callable[[], object]) -> bool:
        """Runs the user's callback; an exception cannot pass through C."""
        try:
            if self.cause is None:
                report()
        except BaseException as exception:
            self.cause = exception
        return self.is_wanted()


@contextlib.contextmanager
def interruptible() -> Iterator[Stop]:
    """Holds Ctrl-C back until the library has stopped, and then raises it."""
    stop = Stop()
    handler = signal.getsignal(signal.SIGINT)
    with contextlib.ExitStack() as stack:
        if callable(handler) and (threading.current_thread()
                                  is threading.main_thread()):
            stack.callback(signal.signal, signal.SIGINT, handler)
            original = handler
            signal.signal(signal.SIGINT, lambda number, frame: stop.after(
                lambda: original(number, frame)))
        try:
            yield stop
        except errors.Error:
            if stop.cause is None:
                raise
    if stop.cause is not None:
        raise stop.cause
