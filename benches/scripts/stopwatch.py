"""Measures the CPU time and the memory that Cargo takes over generated crates."""

import os
import shutil
import signal
import statistics
import subprocess
import threading
from typing import NamedTuple

from crates import Crate


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def run(command, folder, env, timeout):
    """The cost of a command and all that it starts, or `None` if it ran out of time."""
    # In a process group of its own, so that rustc stops with Cargo.
    process = subprocess.Popen(command, cwd=folder, env=env, start_new_session=True)
    expired = threading.Event()

    def stop():
        expired.set()
        os.killpg(process.pid, signal.SIGKILL)

    timer = threading.Timer(timeout or threading.TIMEOUT_MAX, stop)
    timer.start()
    try:
        _, status, usage = os.wait4(process.pid, 0)
    except BaseException:
        stop()
        raise
    finally:
        timer.cancel()
    process.returncode = os.waitstatus_to_exitcode(status)
    if expired.is_set():
        return None
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    # Linux counts kibibytes, and macOS bytes.
    peak = usage.ru_maxrss * (1 if os.uname().sysname == "Darwin" else 1024)
    return Cost(usage.ru_utime + usage.ru_stime, peak / 1e6)


class Stopwatch:
    def __init__(self, folder, rounds, timeout):
        self.folder, self.rounds, self.timeout = folder, rounds, timeout

    def cargo(self, crate, command, timeout, from_nothing=False):
        folder, target = crate.write(self.folder), self.folder / "target" / crate.contestant
        subprocess.run(["cargo", "fetch", "--quiet"], cwd=folder, check=True)
        if from_nothing:
            shutil.rmtree(target, ignore_errors=True)
        # A compiler cache would hide the work.
        env = dict(os.environ, CARGO_INCREMENTAL="0", CARGO_TARGET_DIR=str(target), RUSTC_WRAPPER="")
        return run(["cargo", command, "--quiet"], folder, env, timeout)

    def medians(self, crates, command="check", from_nothing=False):
        """Interleaves the crates. One that runs out of time is not tried again, and gives `None`."""
        if not from_nothing:
            for contestant in {crate.contestant for crate in crates}:
                self.cargo(Crate(f"empty-{contestant}", contestant, ""), command, None)
        runs = [[] for _ in crates]
        for _ in range(self.rounds):
            for crate, costs in zip(crates, runs):
                if None not in costs:
                    costs.append(self.cargo(crate, command, self.timeout, from_nothing))
        return [None if None in costs else Cost(*map(statistics.median, zip(*costs))) for costs in runs]
