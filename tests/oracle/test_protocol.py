"""Other processes: the shipped adapters, `fuss serve`, and programs that misbehave."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from fuss_spec import FussError
from fuss_spec.oracle import check
from tests.oracle.test_awkward import all_end

EXAMPLES = Path(__file__).parents[2] / "docs/examples"
HANDSHAKE = """
import json, os, subprocess, sys, time
def reply(request, **outcome): print(json.dumps({"id": request["id"]} | outcome), flush=True)
def ask(): return json.loads(input())
reply(ask(), result={"protocol": 1, "capabilities": ["draws", "single"]})
"""


def python(source):
    return [sys.executable, "-c", source]


def assert_only_extremes_fail(command):
    """The adapters are plain float64, heed the advice on rounding, and do refuse bad input."""
    report = check(command, strict=True, rounds=2).data
    faults = {fault["id"] for f in report["findings"] for fault in f["faults"] or [{"id": None}]}
    assert (faults, report["cautions"]) == ({"overflow", "subnormals"}, [])


@pytest.mark.skipif(not shutil.which("c++"), reason="needs a C++ compiler")
def test_the_cpp_adapter(tmp_path):
    adapter = tmp_path / "adapter"
    subprocess.run(
        ["c++", "-std=c++17", "-O1", "-o", adapter, EXAMPLES / "adapter.cpp"], check=True
    )
    assert_only_extremes_fail([adapter])


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("javac"), reason="needs a JDK")
def test_the_java_adapter(tmp_path):
    subprocess.run(["javac", "-d", tmp_path, EXAMPLES / "Adapter.java"], check=True)
    assert_only_extremes_fail(["java", "-cp", tmp_path, "Adapter"])


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node.js")
def test_the_javascript_adapter():
    assert_only_extremes_fail(["node", EXAMPLES / "adapter.js"])


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node.js")
def test_a_released_adapter_still_passes_and_auto_knows_it():
    released = ["node", Path(__file__).parent / "released/adapter.js"]
    assert check(released, selection="auto", rounds=1).data["selection"] == {"name": "fuss"}


def test_the_server_outlives_bad_requests(fuss):
    ask = '{"id":1,"op":"probabilities","definition":"single","eps":0,"fitness":%s}'
    lines = {
        "rubbish": "error",
        "[]": "error",
        "[" * 100_000: "error",
        '{"id":1,"op":"dance"}': "error",
        '{"id":1,"op":"draws"}': "error",
        '{"id":1,"op":"table","levels":1000000000000}': "refused",
        ask % "5": "error",
        ask % '[1],"selection":{"name":"tournament","size":2}': "error",
        ask % '[1],"selection":{"name":"tournament","entrants":"x"}': "refused",
        ask % '[1],"selection":{"name":[]}': "refused",
        ask % f"[{'9' * 5_000}]": "error",
        ask % '["1e999999999"]': "refused",
        ask % "[1e999]": "refused",
        ask % "[[1],null]": "refused",
        ask % '[0,"1e-5000",1]': "result",
    }
    replies = [
        json.loads(line) for line in fuss("serve", input="\n".join(lines)).stdout.splitlines()
    ]
    assert [list(reply)[1] for reply in replies] == list(lines.values())
    assert replies[-1]["exact"][0] == "1/2" + "0" * 5_000


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("", "exited with status 0"),
        ("import sys; sys.exit('no licence')", "status 1; its stderr ended: no licence"),
        ("print('Welcome!')", "not JSON .*: 'Welcome!'"),
        ("input(); print('{}', end=''); input()", "does it flush"),
        (HANDSHAKE.replace('"protocol": 1', '"protocol": 2'), "speaks protocol 2"),
        (HANDSHAKE.replace('"single"', '"deletion"'), "nothing was checked"),
        (HANDSHAKE.replace("result=", "result=1, other="), "lists no capabilities"),
    ],
    ids=range(7),
)
def test_a_failed_handshake_is_no_verdict(always_hangs, source, words):
    with pytest.raises(FussError, match=words):
        check(python(source), timeout=3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("time.sleep(600)", "no reply within 2 s"),
        ("sys.exit(7)", "exited with status 7"),
        ("os.close(1); time.sleep(600)", "closed its output"),
        ("while True: sys.stderr.write('x' * 9999)", "its stderr ended: xxx"),
        ("while True: sys.stdout.write('x' * 999999)", "longer than 64 MiB"),
        ("ask(); os.write(1, b'\\xff\\x1b\\n')", "not JSON"),
        ("ask(); reply({'id': 99}, result=[])", "does not echo the id"),
        ("reply(ask(), result=[], error='x')", "exactly one of"),
        ("while True: reply(ask(), refused='no')", "refused valid input"),
        ("while True: reply(ask(), result=[], error=None)", "a sequence of 0 in place of"),
    ],
    ids=range(10),
)
def test_misbehaviour_after_the_handshake_is_a_failure(always_hangs, monkeypatch, source, words):
    if "closed" in words:  # It never ends, so there is nothing to wait for.
        monkeypatch.setattr("fuss_spec.oracle.ask.process.GRACE_SECONDS", 0)
    timeout = 2 if "no reply" in words or "stderr" in words else 20
    (finding,) = check(python(HANDSHAKE + source), timeout=timeout, rounds=2).data["findings"]
    assert words in finding["seen"]
    assert "flush" not in finding["seen"]  # It has answered before.


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="looks for the processes in /proc")
def test_nothing_is_left_running(always_hangs, tmp_path):
    source = HANDSHAKE + (
        "child = subprocess.Popen(['sleep', '600'])\n"
        f"open({str(tmp_path / 'pids')!r}, 'w').write(f'{{os.getpid()}} {{child.pid}}')\n"
        "time.sleep(600)"
    )
    assert not check(python(source), timeout=2)
    assert all_end((tmp_path / "pids").read_text().split())


def test_a_program_that_dies_on_one_input_is_restarted_to_shrink_it():
    source = HANDSHAKE + (
        "while len((request := ask())['fitness']) < 6:\n"
        "    f, n = request['fitness'], request['count']\n"
        "    reply(request, result=[0] * n)"
    )
    findings = check(python(source), rounds=2).data["findings"]
    assert [len(f["fitness"]) for f in findings if f["kind"] == "died"] == [6]


def test_stray_output_on_a_long_call_is_not_taken_for_slowness():
    source = HANDSHAKE + (
        "import random\nwhile it := ask():\n"
        "    if it['count'] > 300: print('a long call')\n"
        "    reply(it, result=random.choices(range(len(it['fitness'])), k=it['count']))"
    )
    (finding,) = check(python(source), selection="uniform", rounds=2).data["findings"]
    assert (finding["kind"], "a long call" in finding["seen"]) == ("malformed", True)


def test_a_program_that_dies_is_shown_with_its_last_lines():
    source = HANDSHAKE + (
        "ask()\n"
        "print(*range(100), sep='\\n', file=sys.stderr)\n"
        "print('panicked at main.rs:7:\\nindex out of bounds\\x1b', file=sys.stderr)\n"
        "print(*['   0: a frame of the stack, with a name'] * 12, sep='\\n', file=sys.stderr)\n"
        "sys.exit(101)"
    )
    lines = [line.strip() for line in str(check(python(source))).splitlines()]
    at = lines.index("| panicked at main.rs:7:")
    assert lines[at + 1] == r"| index out of bounds\x1b"
    assert "| 50" not in lines


def test_a_refusal_in_another_encoding_is_a_refusal():
    source = HANDSHAKE + (
        "while it := ask(): "
        """os.write(1, b'{"id": %d, "refused": "refus\\xe9"}\\n' % it['id'])"""
    )
    (finding,) = check(python(source)).data["findings"]
    assert finding["seen"].startswith("it refused valid input with refus")
