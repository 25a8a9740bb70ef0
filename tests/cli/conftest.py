import pytest

from fuss_spec.cli.files import read_fitness
from fuss_spec.cli.files.hints import Hints
from fuss_spec.cli.main import run


@pytest.fixture
def read(tmp_path):
    """Save text or bytes as a file, and read its fitness values."""

    def save_and_read(content, name="values.txt", **hints):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_fitness(str(path), Hints(**hints))

    return save_and_read


@pytest.fixture
def output(capsys, monkeypatch):
    """Run a command line in this process, and return what it prints."""
    monkeypatch.setenv("COLUMNS", "80")

    def run_and_capture(line, *more):
        assert run([*line.split(), *map(str, more)]) == 0
        return capsys.readouterr().out

    return run_and_capture
