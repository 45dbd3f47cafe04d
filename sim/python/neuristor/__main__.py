"""The `neuristor` command: this process becomes the program."""

import os
import signal
import sys

from neuristor.program import PROGRAM


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and that would be inherited.
    os.execv(PROGRAM, ["neuristor", *sys.argv[1:]])


if __name__ == "__main__":
    main()
