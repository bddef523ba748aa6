"""`python -m mastgui`."""

import sys

from mastgui.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
