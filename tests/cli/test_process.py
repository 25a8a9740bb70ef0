"""The command as a process: statuses, streams, locales and imports."""

import json
import os
import subprocess
import sys

import pytest

FUSS = [sys.executable, "-m", "fuss_spec.cli"]
POSIX_ONLY = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and devices")


def with_subcommand(body):
    """The command line of a `fuss` whose subcommand does this."""
    script = (
        "import click, rich, signal, sys, fuss_spec.cli.probs, fuss_spec.cli.main\n"
        # A shell starts its background jobs with Ctrl-C ignored.
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"fuss_spec.cli.probs.command = click.command('probs')(lambda: {body})\n"
        "fuss_spec.cli.main.main()"
    )
    return [sys.executable, "-c", script, "probs"]


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["probs", 1, "x"], "fuss: fitness at position 1 is not a finite number: 'x'\n"),
        (["sample", 1, "--cuont", 2], "Did you mean '--count'?"),
        (["probs", "--file", "a\x1b[2J\nb"], r"cannot read a\x1b[2J\nb: "),
        (["nothing"], "No such command"),
    ],
)
def test_bad_input_is_one_line_and_status_2(fuss, arguments, message):
    result = fuss(*arguments)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert message.replace("'", "") in result.stderr.replace("'", "")


def test_standard_input(fuss):
    result = fuss("probs", "--file", "-", "--json", input="-3\n0\n5\n".encode("utf-16"), text=False)
    assert json.loads(result.stdout)["probabilities"] == ["7/24", "1/3", "3/8"]


@POSIX_ONLY
def test_endless_standard_input(fuss):
    with open("/dev/zero", "rb") as endless:
        result = fuss("probs", "--file", "-", stdin=endless)
    assert result.returncode == 2
    assert result.stderr == "fuss: standard input: the input is past the limit of 128 MiB\n"


@POSIX_ONLY
@pytest.mark.parametrize(
    "command",
    [
        [*FUSS, "--help"],
        [*FUSS, "probs", "1", "2"],
        [*FUSS, "sample", "1", "2", "--count", "9000", "--json"],
        with_subcommand("click.echo('verdict')"),
        with_subcommand("rich.print('verdict')"),
        with_subcommand("(print('verdict'), sys.exit(1))"),
    ],
    ids=["help", "short", "long", "click", "rich", "failing verdict"],
)
def test_a_closed_pipe_ends_quietly(closed_pipe, command):
    result = subprocess.run(command, stdout=closed_pipe, stderr=subprocess.PIPE)
    assert (result.returncode, result.stderr) == (141, b"")


@POSIX_ONLY
def test_a_refusal_keeps_its_status_if_nobody_reads_it(closed_pipe):
    assert subprocess.run([*FUSS, "probs", "x"], stderr=closed_pipe).returncode == 2


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk():
    with open("/dev/full", "wb") as full:
        result = subprocess.run([*FUSS, "probs", "1"], stdout=full, stderr=subprocess.PIPE)
    assert (result.returncode, result.stderr.count(b"\n")) == (2, 1)


@pytest.mark.parametrize(
    ("body", "status"),
    [("sys.exit(1)", 1), ("1 / 0", 2), ("signal.raise_signal(2)", 130)],
)
def test_only_a_verdict_gives_status_1(body, status):
    assert subprocess.run(with_subcommand(body), capture_output=True).returncode == status


def test_an_ascii_locale(fuss):
    env = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    good = fuss("probs", "−3", 1, env=env, text=False)
    assert b"from -3 to 1" in good.stdout
    assert good.stdout.isascii()
    bad = fuss("probs", "--file", "-", input="1\né\n".encode(), env=env, text=False)
    assert bad.stderr.endswith(b"'\\xe9'\n")


@pytest.mark.parametrize("line", ["--help", "probs --file -", "sample 1 2 --pair correlated"])
def test_no_heavy_library_is_loaded(fuss, line):
    result = fuss(*line.split(), input="1 2", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    loaded = {entry.rpartition("|")[2].strip() for entry in result.stderr.splitlines()}
    assert result.returncode == 0
    assert "click" in loaded
    assert not loaded & {"numpy", "scipy", "sympy", "matplotlib"}
