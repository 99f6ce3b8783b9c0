//! Standard and extended CAN identifiers, which share their bits.

mod types;

use rig_rep::int::{u11, u29};
use rig_rep::prelude::*;
use types::CanId;

fn main() {
    println!("{}\n", CanId::LAYOUT);

    let ids = [
        CanId::Standard { id: u11::new(0x7df), remote: true, error: false },
        CanId::Extended { id: u29::new(0x18db_33f1), remote: false, error: false },
    ];
    for id in ids {
        // Both variants have `remote` in one place, so reading it needs no look at the tag.
        println!("{:#010x} is {id:x?}, remote: {}", id.to_bits(), id.pack().remote());
    }

    if let Err(error) = CanId::from_bits(0x0000_0800) {
        println!("a standard identifier of 12 bits is refused: {error}");
    }
}
