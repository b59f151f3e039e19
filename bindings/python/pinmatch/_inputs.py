"""Files and claims as bytes for the library's readers, and what those readers have to say."""

from __future__ import annotations

import json
import logging
import os
import sys
import warnings
from collections.abc import Iterable, Mapping
from typing import IO, Any

import numpy as np

from . import _native

File = str | os.PathLike[str] | IO[str] | IO[bytes]


def load(file: File) -> tuple[bytes, str]:
    """Its content, and its name for messages."""
    if isinstance(file, (str, os.PathLike)):
        os.stat(file)  # for the OSError that Python's users expect
        name = os.fspath(file)
        return _native.read_file(os.fsencode(os.path.join(".", name))), encode(name).decode()
    if not hasattr(file, "read"):
        raise TypeError(f"expected a path or an open file, not {type(file).__name__}")
    content = file.read()
    return encode(content) if isinstance(content, str) else bytes(content), encode(
        getattr(file, "name", "input")
    ).decode()


def encode(text: object) -> bytes:
    return str(text).encode(errors="backslashreplace")


def warn(message: str) -> None:
    """The warning points at the first caller outside the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)


def pass_on(remarks: Iterable[tuple[str, bool]]) -> None:
    for message, is_guess in remarks:
        if is_guess:
            logging.getLogger("pinmatch").info("%s", message)
        else:
            warn(message)


def texts_of(names: Iterable[object]) -> list[str]:
    return [encode(name).decode() for name in names]


def keys_of(**keywords: object) -> list[tuple[str, str]]:
    """Those that are given, as the program's flags have them."""
    texts = {key: str(value).lower() if isinstance(value, bool) else value for key, value in keywords.items()}
    return [(key, encode(text).decode()) for key, text in texts.items() if text is not None]


def headings(columns: Mapping[str, str | int] | None) -> dict[str, str]:
    return {role: str(heading) for role, heading in (columns or {}).items()}


def _plain(value: object) -> Any:
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    raise TypeError(f"a claim cannot hold {value!r}")


def claim_json(claim: object) -> bytes | None:
    """Of a result or a certificate that is stored as text, in a file or as a dictionary."""
    if isinstance(claim, Mapping):
        return encode(json.dumps({"certificate": claim} if "kind" in claim else dict(claim), default=_plain))
    if isinstance(claim, str):
        return encode(claim)
    if isinstance(claim, bytes):
        return claim
    if isinstance(claim, os.PathLike) or hasattr(claim, "read"):
        return load(claim)[0]  # type: ignore[arg-type]
    return None
