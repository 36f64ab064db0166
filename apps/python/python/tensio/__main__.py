"""The `tensio` command, which is also `python -m tensio`."""

import signal
import sys

from . import _native


def main() -> int:
    """Acts on this process's arguments, and returns the exit status."""
    # The command line handles Ctrl-C itself. Python's handler would add a traceback to that.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(["tensio", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
