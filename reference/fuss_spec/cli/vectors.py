"""`fuss vectors`."""

from pathlib import Path

import click

from fuss_spec.oracle.vectors import vector_files


@click.command("vectors")
@click.argument("folder", default="spec/vectors", type=click.Path(file_okay=False, path_type=Path))
def command(folder: Path) -> None:
    """Write the JSON test vectors into FOLDER, by default spec/vectors."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in vector_files().items():
        (folder / name).write_bytes(text.encode())
        print(folder / name)
