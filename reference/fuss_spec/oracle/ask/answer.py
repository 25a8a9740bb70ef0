"""What came of one request: a result, or the way in which none came."""

from typing import Any, Literal, NamedTuple, TypeAlias

from fuss_spec.model.errors import FussError

# The candidate itself reports the first four. "malformed" is a result of the wrong shape or type.
# The last three are those of `LOST`.
Status: TypeAlias = Literal[
    "result", "refused", "error", "unsupported", "malformed", "died", "garbled", "no-reply"
]
# The candidate's process ended, printed something that is no reply, or timed out. After any of
# these, the candidate is *lost*: it has to be started again.
LOST = frozenset({"died", "garbled", "no-reply"})
MAX_REASON_LENGTH = 500


class UnsupportedError(FussError):
    """A program has said that it lacks the mix of form and definition that was to be checked."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason

    def __str__(self) -> str:
        return f"nothing was checked: {self.reason}"


class Answer(NamedTuple):
    """What came of one request."""

    status: Status
    # The result, or else the reason why there is none.
    content: Any
    # Whether the candidate changed the list of fitness values that it was given.
    changed_input: bool = False

    @property
    def is_lost(self) -> bool:
        """Whether the candidate has to be started again."""
        return self.status in LOST

    @property
    def reason(self) -> str:
        """Why there is no result, in words that are safe to print."""
        if self.is_lost:
            # These words are the oracle's own, and may quote several lines of standard error.
            return str(self.content)
        return printable(self.content, MAX_REASON_LENGTH)


def printable(text: object, limit: int = 300) -> str:
    """Return a candidate's words on one line of limited length, with control characters escaped."""
    line = " ".join(str(text).split())
    if len(line) > limit:
        line = line[: limit - 3] + "..."
    return "".join(map(escape_if_unprintable, line))


def escape_if_unprintable(character: str) -> str:
    """Return a character as it is, or as Python writes it in a string literal."""
    if character.isprintable():
        return character
    return character.encode("unicode_escape").decode()
