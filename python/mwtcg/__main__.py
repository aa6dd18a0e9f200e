"""Runs the program, for where the folder of scripts is not on the PATH."""

import os
import signal
import subprocess
import sys

from ._program import environment, locate

if __name__ == "__main__":
    command = [str(locate()), *sys.argv[1:]]
    if os.name == "posix":
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and the program would inherit that
        os.execve(command[0], command, environment())
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is the program's to answer
    sys.exit(subprocess.call(command, env=environment()))
