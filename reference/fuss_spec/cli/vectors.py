"""`fuss vectors`."""

import json
from pathlib import Path

import click

from fuss_spec.oracle.answers.vectors import vector_files


@click.command("vectors")
@click.argument("folder", default="spec/vectors", type=click.Path(file_okay=False, path_type=Path))
def command(folder: Path) -> None:
    """Write the JSON test vectors into FOLDER, by default spec/vectors."""
    files = {folder / name: text for name, text in vector_files().items()}
    for path in files:
        if path.exists() and not holds_vectors(path):
            raise click.ClickException(f"{path} holds something else; choose another folder")
    folder.mkdir(parents=True, exist_ok=True)
    for path, text in files.items():
        path.write_bytes(text.encode())
        print(path)


def holds_vectors(path: Path) -> bool:
    """Return whether a file holds vectors. A population.json may well be a user's own file."""
    try:
        content = json.loads(path.read_bytes())
    except (ValueError, RecursionError):
        return False
    return isinstance(content, dict) and content.keys() == {"version", "flags", "cases"}
