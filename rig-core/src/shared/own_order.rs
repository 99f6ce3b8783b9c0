//! A part that keeps a byte order of its own must be whole bytes on a byte boundary.
//!
//! A `Rep` asks this of its nested types and a `Wire` of its runs. [`Flags::needs_own_bytes`] says which
//! types keep one.
//!
//! [`Flags::needs_own_bytes`]: super::flags::Flags::needs_own_bytes

use super::arith::Message;

/// The offsets within a byte at which such a part of this width can start, as a bit for each.
pub const fn offsets(bits: usize) -> u8 {
    if bits % 8 == 0 { 1 } else { 0 }
}

/// Whether such a part can start at the bit `offset`.
pub const fn fits(bits: usize, offset: usize) -> bool {
    offsets(bits) >> (offset % 8) & 1 == 1
}

/// The error for one that cannot.
pub const fn unaligned(name: &str, bits: usize, offset: usize) -> Message {
    let fact = Message::new("takes {} bits from bit {} of a byte", &[bits as u128, offset as u128 % 8]);
    misfit(name, fact.as_str())
}

/// The error for one of which `fact` is true.
pub const fn misfit(name: &str, fact: &str) -> Message {
    let help = "\n\
        help: store it as a number with `word`, make it whole bytes on a byte boundary, or remove `endian` \
        and `order` from it";
    Message::quoted(name).and(" has a byte order of its own, but ").and(fact).and(help)
}
