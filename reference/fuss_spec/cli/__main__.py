"""`python -m fuss_spec.cli` is `fuss`."""

from fuss_spec.cli.main import main

if __name__ == "__main__":
    main()
