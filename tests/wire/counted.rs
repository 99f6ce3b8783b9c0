//! A field type that shows how much work a reader does.

use std::cell::Cell;

thread_local! {
    pub static DECODED: Cell<usize> = const { Cell::new(0) };
}

/// A byte that counts how often one is decoded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Counted(pub u8);

impl rig_rep::Codec for Counted {
    type Repr = u8;

    fn encode(value: &Self) -> u8 {
        value.0
    }

    fn decode(byte: u8) -> Option<Self> {
        DECODED.set(DECODED.get() + 1);
        Some(Self(byte))
    }
}
