"""Measures a program for this machine that decodes one instruction."""

import os
import subprocess

import riscv
from crates import Crate

MAIN = """
fn main() {
    let decoded = Instr::from_bits(std::hint::black_box(0));
    std::hint::black_box(decoded.%s());
}
"""


def measure(instructions, method, folder):
    """The bytes of the stripped release binary, where `method` is called on the `Result`."""
    crate = Crate(method, "rig-rep", riscv.flat(instructions) + MAIN % method, "main.rs")
    env = dict(os.environ, CARGO_TARGET_DIR=str(folder / "target"), CARGO_PROFILE_RELEASE_STRIP="true")
    subprocess.run(["cargo", "build", "--quiet", "--release"], cwd=crate.write(folder), env=env, check=True)
    return (folder / "target" / "release" / method).stat().st_size
