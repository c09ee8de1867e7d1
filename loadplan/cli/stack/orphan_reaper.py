"""A process that leads the stack's process group, and kills the group when the parent is gone.

The parent holds the other end of standard input, which the system closes however the parent
dies. So even after kill -9 no broker, worker or pool child is left.
"""

import os
import shutil
import signal
import sys


def reap_when_parent_exits(scratch: str) -> None:
    # A stopped member makes the system send SIGHUP to the group when the parent dies.
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    sys.stdin.buffer.read()
    shutil.rmtree(scratch, ignore_errors=True)
    os.killpg(os.getpid(), signal.SIGKILL)


if __name__ == "__main__":
    reap_when_parent_exits(sys.argv[1])
