"""`python -m cutwise` is the `cutwise` command."""

import sys

from cutwise._cli.main import main

if __name__ == "__main__":
    sys.exit(main())
