//! What the derive itself refuses in a bit stream, and outside one.

use rig_rep::{Const, int::*, wire::*};

#[derive(Wire)]
struct NoStream {
    #[rep(bits = 3)]
    level: u8,
}

#[derive(Wire)]
#[rep(bit_stream)]
struct OfBytes {
    #[rep(bytes = prefix(u8))]
    region: Vec<u8>,
    #[rep(align = 4)]
    aligned: u8,
    #[rep(endian = big)]
    swapped: u16,
    #[rep(checksum(|bytes| bytes[0], ..=aligned))]
    sum: Implied<u8>,
    #[rep(rest)]
    tail: Vec<u3>,
}

// The mistakes of the inner type are reported once.
#[derive(Wire)]
#[rep(bit_stream)]
struct Around(OfBytes);

#[derive(Wire)]
#[rep(bit_stream, endian = big, order = lsb_first)]
struct Backwards(u3);

#[derive(Wire)]
#[rep(bit_stream, params(order: rig_rep::Endian), endian = order)]
struct Chosen {
    #[rep(endian = order)]
    field: u16,
    #[rep(bytes = 4, fill = 0u8)]
    name: String,
    #[rep(count = 2, recursive)]
    children: Vec<Self>,
}

#[derive(Wire)]
#[rep(bit_stream = true)]
struct WithValue(u3);

#[derive(Wire)]
#[rep(bit_stream)]
struct Widths {
    #[rep(bits = 2, args(1))]
    both: u8,
    #[rep(until = end)]
    items: Vec<u8>,
    #[rep(bits = 2)]
    end: Const<u8, 0>,
}

#[derive(Wire)]
#[rep(bit_stream)]
struct WrongNames {
    #[rep(bits = width)]
    early: u8,
    width: u3,
}

#[derive(Wire)]
#[rep(bit_stream)]
struct Undetermined {
    width: Implied<u3>,
    #[rep(bits = width)]
    number: u8,
}

#[derive(Wire)]
#[rep(bit_stream)]
struct Loose {
    #[rep(opaque)]
    flag: bool,
    #[rep(count = 2)]
    options: Vec<Option<u3>>,
}

fn main() {}
