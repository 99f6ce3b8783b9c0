"""Builds the fixture's jobs for a Cortex-M0, and measures their flash and their stack."""

import functools
import os
import random
import struct
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from crates import BENCHES

FIXTURE = BENCHES / "fixture"
TARGET = "thumbv6m-none-eabi"
# As in harness.s: whether the input was valid, the depth of the stack, the output and the input.
RECORD = struct.Struct("<II72s80s")


class Image(NamedTuple):
    flash: int
    # The deepest for any invalid input.
    stack: int
    results: list


def packets(rng):
    """IPv4 packets of 80 bytes, which between them have IP options and every kind of TCP option."""
    for ip_options, options in [
        ("", "020405b4 0402 080a0000000100000002 01 030307"),
        ("94040000", "0101 050a0000000300000004 2204abcd 01 000000"),
    ]:
        ip_options, options = bytes.fromhex(ip_options), bytes.fromhex(options)
        ip = bytes([0x45 + len(ip_options) // 4, 0x29, 0, 80, 0x1C, 0x46, 0x40, 0, 64, 6]) + rng.randbytes(10)
        tcp = rng.randbytes(12) + bytes([0x50 + 4 * len(options)]) + rng.randbytes(7)
        yield (ip + ip_options + tcp + options + rng.randbytes(40))[:80]


def inputs():
    """Valid inputs for each job, and copies with one bit flipped so that each check fails."""
    rng = random.Random(0)
    header = bytes([0x45, 0x29, 0, 84, 0x1C, 0x46, 0x40, 7]) + rng.randbytes(12)
    commands = [(tag | rng.getrandbits(bits) << 3) for tag, bits in enumerate([0, 24, 25, 16])]
    commands = [word.to_bytes(4, "little") + rng.randbytes(16) for word in commands]
    for seed in [header, *commands, *packets(rng)]:
        yield seed
        for bit in range(8 * len(seed)):
            yield (int.from_bytes(seed, "little") ^ 1 << bit).to_bytes(len(seed), "little")


def build(job, profile):
    # Debian's toolchain has the source of `core`, and rustup's has the linker.
    libraries = subprocess.check_output(["rustc", "--print", "target-libdir"], text=True).strip()
    path = f"{os.environ['PATH']}:{Path(libraries).parent / 'bin'}"
    env = dict(os.environ, JOB=job, PATH=path, RUSTC="/usr/bin/rustc", RUSTC_BOOTSTRAP="1", RUSTFLAGS="")
    target = FIXTURE / "target" / "firmware"
    command = ["/usr/bin/cargo", "build", "--quiet", "--bin", "firmware", "--profile", profile]
    command += ["-Zbuild-std=core", "--target", TARGET, "--target-dir", str(target)]
    subprocess.run(command, cwd=FIXTURE, env=env, check=True)
    return target / TARGET / profile / "firmware"


def flash(image):
    """The sections that a firmware's linker script keeps. It discards the tables for unwinding."""
    rows = map(str.split, subprocess.check_output(["size", "-A", str(image)], text=True).splitlines())
    return sum(int(row[1]) for row in rows if row and row[0].startswith((".text", ".rodata", ".data")))


def run(image):
    # A file, since a read from a pipe may stop within a record.
    with tempfile.TemporaryFile() as records:
        records.writelines(RECORD.pack(0, 0, b"", data) for data in inputs())
        records.seek(0)
        # A panic is an endless loop.
        output = subprocess.check_output(["qemu-arm", str(image)], stdin=records, timeout=120)
    return list(RECORD.iter_unpack(output))


@functools.cache
def measure(job, profile="s"):
    image = build(job, profile)
    records = run(image)
    if {valid for valid, *_ in records} != {0, 1}:
        raise SystemExit(f"error: `{job}` must accept some inputs and refuse others")
    stack = max(depth for valid, depth, *_ in records if not valid)
    return Image(flash(image), stack, [(valid, output) for valid, _, output, _ in records])


def compare(job):
    """Our image and the peer's, which must give the same results."""
    ours, peer = measure(f"ours-{job}"), measure(f"peer-{job}")
    for data, own, other in zip(inputs(), ours.results, peer.results, strict=True):
        if own != other:
            raise SystemExit(f"error: the two sides of `{job}` disagree on {data.hex()}")
    return ours, peer
