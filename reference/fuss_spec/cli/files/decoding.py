"""Bytes to text."""

import codecs
import re

from fuss_spec.model.errors import FussError

# UTF-32 comes first, because its mark begins with that of UTF-16.
MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
}
BINARY_FORMATS = {
    b"PK\x03\x04": "a zip archive, such as .xlsx, .ods or .npz",
    b"\xd0\xcf\x11\xe0": "an Office file, such as .xls",
    b"\x1f\x8b": "compressed with gzip",
    b"\x89HDF": "an HDF5 file",
    b"PAR1\x15": "a Parquet file",
    b"%PDF": "a PDF file",
    **{bytes([0x80, protocol]): "a pickle, which is never loaded" for protocol in range(2, 6)},
}
ADVICE = "save the values as CSV, plain text, JSON or .npy"

_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]")


def decode(data: bytes) -> str:
    """Return the text, with every line ending as \\n and without invisible marks."""
    for magic, kind in BINARY_FORMATS.items():
        if data.startswith(magic):
            raise FussError(f"this is {kind}; {ADVICE}")
    # Windows tools may end a file with Ctrl-Z.
    text = _as_text(data).removesuffix("\x1a")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    control = _CONTROL.search(text)
    if control:
        line = line_at(text, control.start())
        raise FussError(f"line {line}: {control[0]!r} is a control code or binary data; {ADVICE}")
    return _INVISIBLE.sub("", text)


def line_at(text: str, offset: int) -> int:
    """Return the line, counted from 1, that holds this character."""
    return text.count("\n", 0, offset) + 1


def _as_text(data: bytes) -> str:
    """Return the text in UTF-16 or UTF-32 if it shows so, or else in UTF-8 or a code page."""
    encoding = _wide_encoding(data)
    if encoding:
        try:
            return data.decode(encoding)
        except UnicodeError:
            raise FussError(f"this is binary data, or damaged {encoding}; {ADVICE}") from None
    try:
        return data.decode()
    except UnicodeError:
        # Code pages agree on digits and delimiters, so the wrong one can garble only words.
        return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")


def _wide_encoding(data: bytes) -> str | None:
    """Return the name of the encoding if it is UTF-16 or UTF-32, and else None."""
    for marks, encoding in MARKS.items():
        if data.startswith(marks):
            return encoding
    # Without a mark, UTF-16 shows by the zero byte beside each ASCII character.
    start = data[:4096]
    high_bytes_under = {"utf-16-le": start[1::2], "utf-16-be": start[::2]}
    for encoding, high_bytes in high_bytes_under.items():
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return None
