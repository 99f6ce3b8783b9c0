//! The bytes in which a derive describes a layout to the runtime.
//!
//! As expressions, the nodes would be checked by the compiler in every build. As literals they cost
//! nothing until a program asks for the layout.
//!
//! Each list of nodes, arms, digits, pieces or ranges is one byte string: the count of its items, the length
//! of its texts, the items, and the texts. An item is its fields in the order of their declaration, after the
//! [`kind`] of a node. A name or a path is a length, and takes that many bytes of the texts. A list inside an
//! item is the index of its string, or 0 if it is empty.
//!
//! The first string is no list. It has a byte that says whether a `validate` applies to the nodes, and then
//! the derivation, if there is one.

/// A number below this is one byte. Another is `LONG + n` and then its `n` bytes, the highest first.
pub const LONG: u8 = 0xe0;
/// Stands before the index of a number that only the compiler knows.
pub const ENTRY: u8 = 0xff;

/// The first byte of a node.
pub mod kind {
    pub const LEAF: u8 = 0;
    pub const FLAG: u8 = 1;
    pub const FIXED: u8 = 2;
    pub const PADDING: u8 = 3;
    pub const LIVE: u8 = 4;
    pub const CHOICE: u8 = 5;
    pub const ARRAY: u8 = 6;
    pub const FRAME: u8 = 7;
    pub const SCATTER: u8 = 8;
    pub const NUMBER: u8 = 9;
    pub const POWERS: u8 = 10;
    pub const TAGS: u8 = 11;
}

/// How a leaf is stored.
pub mod coding {
    pub const PLAIN: u8 = 0;
    pub const CODE: u8 = 1;
    pub const RANK: u8 = 2;
    pub const KEY: u8 = 3;
}

/// What fixed bits are for.
pub mod role {
    pub const TAG: u8 = 0;
    pub const CONSTANT: u8 = 1;
    pub const PADDING: u8 = 2;
    pub const IGNORED: u8 = 3;
}

/// The byte order that a frame states.
pub mod endian {
    pub const INHERITED: u8 = 0;
    pub const LITTLE: u8 = 1;
    pub const BIG: u8 = 2;
}
