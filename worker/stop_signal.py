"""Keeps a pool process at its task when SIGTERM goes to the whole group, as systemd sends it.

The parent gets that signal too, and waits for the task. The parent itself uses SIGTERM to end a
pool process at once, so the signal cannot just be ignored: its sender decides.
"""

import os
import signal
import sys
import threading


def heed_only_the_parent() -> None:
    """Call it in a new pool process, before any thread starts: they inherit the signal mask."""
    if sys.platform == "linux":  # macOS does not tell the sender.
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGTERM})
        threading.Thread(target=_relay, args=[threading.get_ident()], daemon=True).start()


def _relay(main_thread: int) -> None:
    while True:
        if signal.sigwaitinfo({signal.SIGTERM}).si_pid == os.getppid():
            signal.pthread_kill(main_thread, signal.SIGQUIT)  # Celery handles the two alike.
