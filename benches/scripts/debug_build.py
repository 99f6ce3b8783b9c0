"""Counts the instructions that the fixture's jobs execute in a debug build."""

import functools
import re
import subprocess
import tempfile
from pathlib import Path

from crates import BENCHES

FIXTURE = BENCHES / "fixture"


@functools.cache
def build():
    target = FIXTURE / "target"
    command = ["cargo", "build", "--quiet", "--bin", "debug", "--target-dir", str(target)]
    subprocess.run(command, cwd=FIXTURE, check=True)
    return target / "debug" / "debug"


def count(job):
    """The instructions of one call, and what it returned."""
    with tempfile.TemporaryDirectory() as folder:
        counts = Path(folder) / "counts"
        command = ["valgrind", "--quiet", "--tool=callgrind", f"--callgrind-out-file={counts}"]
        result = subprocess.check_output([*command, "--toggle-collect=debug::measured*", str(build()), job])
        total = int(re.search(r"^totals: (\d+)", counts.read_text(), re.MULTILINE)[1])
    if not total:
        raise SystemExit(f"error: callgrind counted nothing for `{job}`")
    return total, result


def compare(ours, peer):
    our_count, result = count(ours)
    peer_count, expected = count(peer)
    if result != expected:
        raise SystemExit(f"error: `{ours}` gives {result}, but `{peer}` gives {expected}")
    return our_count, peer_count
