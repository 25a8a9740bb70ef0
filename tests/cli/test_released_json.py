"""Version 1 of each `--json` output may gain keys, but loses and changes none.

The samples in `released/` are what commit 90478e5 printed for the lines of `commands.txt` there,
and those in its folders what the commit of that name printed. Never write them anew.
"""

import json
from pathlib import Path

import pytest

RELEASED = Path(__file__).with_name("released")
COMMANDS = dict(
    line.split(maxsplit=1) for line in (RELEASED / "commands.txt").read_text().splitlines()
)


def assert_holds(today, released, where="output"):
    assert type(today) is type(released), where
    if isinstance(released, dict):
        assert today.keys() >= released.keys(), where
        # A claim is prose, and may be reworded.
        for key in released.keys() - {"claim"}:
            assert_holds(today[key], released[key], f"{where}.{key}")
    elif isinstance(released, list):
        assert len(today) == len(released), where
        for at, entry in enumerate(released):
            assert_holds(today[at], entry, f"{where}[{at}]")
    elif isinstance(released, float):
        assert today == pytest.approx(released), where
    else:
        assert today == released, where


@pytest.mark.parametrize("name", COMMANDS)
def test_todays_output_holds_all_of_the_released_ones(output, name):
    today = json.loads(output(COMMANDS[name], "--json"))
    for folder in RELEASED, RELEASED / "74c3b5c", RELEASED / "1e01b6f":
        released = json.loads((folder / name).read_text())
        if name == "reproduce.json":
            # The first two called Figure 1 reproduced, though nobody had seen its picture.
            released["experiments"]["selection-effects"]["verdict"] = None
        assert_holds(today, released)


@pytest.mark.parametrize(
    "today", [{}, {"a": []}, {"a": [{}]}, {"a": [{"b": 2}]}, {"a": [{"b": True}]}]
)
def test_a_loss_or_a_change_is_noticed(today):
    with pytest.raises(AssertionError):
        assert_holds(today, {"a": [{"b": 1}]})
