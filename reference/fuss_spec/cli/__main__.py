"""`python -m fuss_spec.cli` is `fuss`."""

import os
import sys

if __name__ == "__main__":
    # With -m, a user's select.py or random.py here would stand in for the standard library's.
    if not sys.flags.safe_path and sys.path[0] == os.getcwd():
        del sys.path[0]
    from fuss_spec.cli.main import main

    main()
