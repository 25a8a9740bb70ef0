"""The flags, the keywords and the options are one list, which is documented and typed."""

import inspect
import re
from dataclasses import fields

import pytest
from click.testing import CliRunner
from mypy import api as mypy

from fuss_spec.cli.check import command
from fuss_spec.cli.files.hints import Hints
from fuss_spec.oracle import api, check
from fuss_spec.oracle.options import Options

KEYWORDS = check.__kwdefaults__
OPTIONS = {option.name: option.default for option in fields(Options)}


def test_the_keywords_are_the_options_with_the_same_defaults():
    assert OPTIONS | {"progress": None, "so_far": None} == KEYWORDS


def test_each_keyword_reaches_the_option_of_its_name(monkeypatch):
    monkeypatch.setattr(api, "run_one_check", lambda target, options, *watchers: options)
    given = {name: f"the {name}" for name in OPTIONS} | {"all": False, "populations": None}
    assert check(print, **given) == Options(**given)


def test_each_flag_is_a_keyword():
    about_the_command_line = {"target", "cmd", "as_json"}
    about_files = {"files", *(hint.name for hint in fields(Hints))}
    flags = {flag.name for flag in command.params} - about_the_command_line - about_files
    assert flags | {"populations"} == set(OPTIONS)


def test_the_docstring_explains_each_keyword():
    explained = re.findall(r"^    (\w+): \S", inspect.getdoc(check), re.MULTILINE)
    assert sorted(explained) == sorted(["candidate", *KEYWORDS])


def test_the_help_has_each_flag_once_under_a_heading():
    text = CliRunner().invoke(command, ["--help"]).stdout
    flags = [flag.opts[0] for flag in command.params if flag.name != "target"]
    listed = re.findall(r"^  (--[\w-]+)", text[text.index("Common options:") :], re.MULTILINE)
    assert sorted(listed) == sorted([*flags, "--help"])
    assert listed[0] == "--cmd"


@pytest.mark.slow
def test_a_type_checker_catches_a_misspelt_keyword_and_key():
    program = (
        "from fuss_spec.oracle import assert_conforms, check\n"
        "assert_conforms('a.py:f', strict=True, rounds=8)\n"
        "assert_conforms('a.py:f', stritc=True)\n"
        "check('a.py:f').data['verdcit']\n"
    )
    output, _, _ = mypy.run(["-c", program])
    assert re.findall(r"<string>:(\d): error", output) == ["3", "4"], output
