//! A `List` cannot own what serde reads.

use rig_rep::wire::List;
use serde::{Deserialize, Deserializer};

fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<List<'de, u16>, D::Error> {
    Deserialize::deserialize(deserializer) //~ has nowhere to keep the elements // use a `Vec` // list_as_bytes
}

fn main() {}
