"""The `isoglue` command, which is the Rust program's own code."""

import signal
import sys

from ._native import command_line


def main() -> int:
    # The program has its own handler, and would also call Python's.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return command_line(["isoglue", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
