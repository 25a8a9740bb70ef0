"""A user's module, with settings in each place where people keep them."""

from abc import ABC, abstractmethod
from dataclasses import MISSING, dataclass, field, fields
from enum import Enum
from functools import cache

RATE = 0.01
OPTIONS = {"size": 1}
UNSET = object()
calls = 0


class Mode(Enum):
    SLOW = 1
    FAST = 2


class Search(ABC):
    mode = Mode.SLOW

    @abstractmethod
    def run(self): ...


@dataclass
class Notes:
    title: object = UNSET
    lines: list = field(default_factory=list)


@cache
def size(options=None, *, fallback=OPTIONS):
    return (options or fallback)["size"]


def counted():
    global calls
    calls += 1


objective = min
count_twice = lambda: (counted(), counted(), calls)[-1]  # noqa: E731


def sentinels_are_themselves():
    return Notes().title is UNSET and Notes().lines == [] and fields(Notes)[1].default is MISSING
