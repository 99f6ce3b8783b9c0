"""Writes a user's crate that depends on this checkout, or on a peer."""

import json
import shutil
from pathlib import Path
from typing import NamedTuple

BENCHES = Path(__file__).resolve().parent.parent

# The versions are those of Cargo.lock, which each generated crate starts from.
DEPENDENCIES = {
    "rig-rep": f"rig-rep = {{ path = {json.dumps(str(BENCHES.parent))} }}",
    "bitbybit": 'bitbybit = "*"\narbitrary-int = "*"',
    "bitfield-struct": 'bitfield-struct = "*"',
    "bilge": 'bilge = "*"',
    "deku": 'deku = "*"',
    "serde": 'serde = { version = "*", features = ["derive"] }',
    "hand-written": 'arbitrary-int = "*"',
}

PRELUDES = {
    "rig-rep": "use rig_rep::int::*;\nuse rig_rep::prelude::*;",
    "bitbybit": "use arbitrary_int::*;\nuse bitbybit::bitfield;",
    "bitfield-struct": "use bitfield_struct::bitfield;",
    "bilge": "use bilge::prelude::*;",
    "deku": "use deku::prelude::*;",
    "serde": "use serde::{Deserialize, Serialize};",
    "hand-written": "use arbitrary_int::*;",
}


class Crate(NamedTuple):
    name: str
    contestant: str
    source: str
    root: str = "lib.rs"

    def write(self, parent):
        """Returns the crate's folder. Each write makes Cargo compile it again."""
        folder = parent / self.name
        (folder / "src").mkdir(parents=True, exist_ok=True)
        package = f'[workspace]\n[package]\nname = "{self.name}"\nedition = "2024"\n'
        (folder / "Cargo.toml").write_text(f"{package}[dependencies]\n{DEPENDENCIES[self.contestant]}\n")
        if not (folder / "Cargo.lock").exists():
            shutil.copy(BENCHES / "Cargo.lock", folder)
        head = f"#![allow(unused, non_camel_case_types)]\n{PRELUDES[self.contestant]}\n"
        (folder / "src" / self.root).write_text(head + self.source)
        return folder
