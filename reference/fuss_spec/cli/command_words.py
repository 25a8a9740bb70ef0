"""From the text after `--cmd` to the words of a command."""

import re
import shlex
import sys

import click

# Text in quotes, or else a backslash with the character after it, which is the group "escaped".
QUOTED_OR_ESCAPED = re.compile(r"""'[^']*'|"(?:\\.|[^"\\])*"|\\(?P<escaped>.)""")
# After a backslash, these can only be part of a Windows path, since no shell needs them escaped.
PATH_CHARACTER = re.compile(r"[\w.]")


def split_command(line: str) -> list[str]:
    """Return the words of a command as a POSIX shell splits them, but with Windows paths intact."""
    is_windows = sys.platform == "win32"
    if not is_windows:
        line = QUOTED_OR_ESCAPED.sub(protect_path_separator, line)
    lexer = shlex.shlex(line, posix=True)
    lexer.whitespace_split = True
    lexer.commenters = ""
    if is_windows:
        lexer.escape = ""
    try:
        return list(lexer)
    except ValueError as error:
        raise click.BadParameter(str(error).lower(), param_hint="--cmd") from None


def protect_path_separator(match: re.Match[str]) -> str:
    """Return the matched text, with its backslash doubled if that separates the parts of a path."""
    escaped = match["escaped"]
    if escaped and PATH_CHARACTER.match(escaped):
        return "\\" + match[0]
    return match[0]
