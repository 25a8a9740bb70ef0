"""The Markdown pages tell the truth: examples run, links resolve, and shown source is current.

| block | what happens |
|---|---|
| `python` | It is executed, in one namespace for the page. A `test_` function in it is called. |
| `pycon` | It is a doctest, in that same namespace. |
| `console` | Each `$ fuss ...` line is run, and its output and errors are compared. |
| after `<!-- source: NAME -->` | It must equal that function, class or file, and is not run. |
| any other | Nothing. |

All run from the repository root, and `...` in an output matches anything. A command may be part of
a pipe, and go on after a backslash. `$ echo $?` shows the status of the one before.
"""

import doctest
import inspect
import os
import pkgutil
import re
import runpy
import shlex
import subprocess
import sys
import textwrap
import types
from collections import Counter
from itertools import pairwise
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

ROOT = Path(__file__).parents[1]
PAGES = sorted([ROOT / "README.md", *ROOT.glob("docs/**/*.md"), *ROOT.glob("spec/**/*.md")])
SOURCE_MARK = re.compile(r"<!--\s*source:\s*(\S+)\s*-->")
COMMAND_AND_OUTPUT = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
RUNS_FUSS = re.compile(r"(^(\w+=\S*\s+)*|\|[\s\\]*)fuss(\s|$)")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def parse(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def code_blocks(page):
    """Each fenced block, with the name of the source that it shows, if it is marked as one."""
    tokens = parse(page)
    for before, token in zip([None, *tokens], [*tokens, None], strict=True):
        mark = before and before.type == "html_block" and SOURCE_MARK.search(before.content)
        if token and token.type == "fence":
            yield token, mark[1] if mark else None
        else:
            assert not mark, f"no code block follows {mark[0]}"


def examples(page, *languages):
    return [block for block, source in code_blocks(page) if not source and block.info in languages]


def check_python(page, monkeypatch):
    module = types.ModuleType("documentation_page")
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.chdir(ROOT)
    for block in examples(page, "python", "pycon"):
        line = block.map[0] + 1
        if block.info == "python":
            exec(compile("\n" * line + block.content, page, "exec"), vars(module))
            for name in re.findall(r"^def (test_\w+)", block.content, re.MULTILINE):
                getattr(module, name)()
            continue
        test = doctest.DocTestParser().get_doctest(block.content, {}, page.name, str(page), line)
        test.globs = vars(module)
        report = []
        runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
        result = runner.run(test, out=report.append, clear_globs=False)
        assert result.attempted, f"no >>> in the block at line {line}"
        assert not result.failed, "".join(report)


def environment_with_fuss(folder):
    """`fuss` and `python` are those under test, also for a program that a command starts."""
    for name, arguments in [("fuss", "-m fuss_spec.cli"), ("python", "")]:
        script = folder / name
        script.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} {arguments} "$@"\n')
        script.chmod(0o755)
    path = f"{folder}{os.pathsep}{os.environ['PATH']}"
    return os.environ | {"PATH": path, "COLUMNS": "100", "PYTHONIOENCODING": "utf-8"}


def tidy(output):
    return "".join(f"{line.rstrip()}\n" for line in output.rstrip().splitlines())


def check_commands(page, folder):
    environment, status = environment_with_fuss(folder), 0
    for block in examples(page, "console"):
        assert block.content.startswith("$ "), f"no $ starts the block at line {block.map[0] + 1}"
        for command, shown in COMMAND_AND_OUTPUT.findall(block.content):
            assert RUNS_FUSS.search(command) or command == "echo $?", f"use ```sh for: {command}"
            done = subprocess.run(
                ["sh", "-c", f"exec 2>&1; (exit {status}); {command}"],
                cwd=ROOT,
                env=environment,
                input="",
                capture_output=True,
                encoding="utf-8",
                timeout=300,
            )
            status, printed, shown = done.returncode, tidy(done.stdout), tidy(shown)
            report = f"$ {command}\nThe page shows:\n{shown}It prints:\n{printed}"
            assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), report
            assert status in (0, 1) or shown != "...\n", f"a wildcard hides an error: {report}"


def check_sources(page):
    for block, name in code_blocks(page):
        if name is None:
            continue
        if (ROOT / name).is_file():
            source = (ROOT / name).read_text(encoding="utf-8")
        else:
            source = textwrap.dedent(inspect.getsource(pkgutil.resolve_name(name)))
        assert block.content == source, f"{name} has changed"


def anchors(page):
    """The anchors that GitHub gives to the headings, and those written in HTML."""
    tokens, seen = parse(page), Counter()
    for opening, inline in pairwise(tokens):
        if opening.type == "heading_open":
            parts = (part for part in inline.children if part.type in ("text", "code_inline"))
            title = "".join(part.content for part in parts)
            slug = re.sub(r"[^\w\- \u0300-\u036f]", "", title.lower()).replace(" ", "-")
            yield f"{slug}-{seen[slug]}" if seen[slug] else slug
            seen[slug] += 1
    yield from re.findall(r'<a (?:id|name)="([^"]+)"', page.read_text(encoding="utf-8"))


def leads_somewhere(page, link):
    url = urlsplit(link)
    if url.scheme or url.netloc:
        return True
    target = page.parent / unquote(url.path) if url.path else page
    if url.fragment and target.suffix == ".md" and target.exists():
        return unquote(url.fragment) in anchors(target)
    return target.exists()


def check_links(page):
    parts = [part for token in parse(page) for part in token.children or []]
    links = {part.attrs[key] for part in parts for key in ("href", "src") if key in part.attrs}
    broken = sorted(link for link in links if not leads_somewhere(page, link))
    assert not broken, f"these lead nowhere: {broken}"


@each_page
def test_python_examples_run(page, monkeypatch):
    check_python(page, monkeypatch)


@each_page
def test_commands_print_what_is_shown(page, tmp_path):
    check_commands(page, tmp_path)


@each_page
def test_shown_source_is_current(page):
    check_sources(page)


@each_page
def test_links_resolve(page):
    check_links(page)


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        ("```python\nx = 2\n```\n```pycon\n>>> x + 1\n@\n```", "3", "4"),
        ("```pycon\n>>> x = 2\n```\n```python\nassert x == @\n```", "2", "3"),
        ("```python\ndef test_it():\n    assert 2 == @\n```", "2", "3"),
        ("```console\n$ fuss --help\n@ ...\n```", "Usage:", "Use:"),
        ("```console\n$ fuss @\n...\n```", "--help", "--hepl"),
        ("```console\n$ echo 1 | \\\n fuss --hepl\n...hepl...\n$ echo $?\n@\n```", "2", "0"),
        ("```@\n$ true\n```", "sh", "console"),
        ("<!-- source: @ -->\n```python\n" + inspect.getsource(tidy) + "```", "{tidy}", "{parse}"),
        ("<!-- source: @ -->\n```\nraise\n```", "{page.parent}/shown.py", "pyproject.toml"),
        ("# The `p` value\n[link](#@)", "the-p-value", "the-value"),
        ("| a |\n|---|\n| [link](@) |", "shown.py", "missing.py"),
    ],
)
def test_the_checks_tell_right_from_wrong(text, right, wrong, tmp_path, monkeypatch):
    page = tmp_path / "page.md"
    (tmp_path / "shown.py").write_text("raise\n")

    def check(word):
        word = word.format(page=page, tidy=f"{__name__}.tidy", parse=f"{__name__}.parse")
        page.write_text(text.replace("@", word) + "\n")
        check_python(page, monkeypatch)
        check_commands(page, tmp_path)
        check_sources(page)
        check_links(page)

    check(right)
    with pytest.raises(AssertionError):
        check(wrong)


def test_the_picture_of_fuss_is_what_the_model_gives_today():
    figures = ROOT / "docs/figures"
    draw = runpy.run_path(figures / "draw_fuss.py")["draw"]
    assert draw() == (figures / "fuss.svg").read_text(encoding="utf-8")
