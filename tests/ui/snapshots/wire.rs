//! The derive's own messages for formats of varying size.

use rig_rep::{Unknown, prelude::*, wire::*};

#[derive(Rep)]
struct Fixed<'a> {
    slice: &'a [u8],
    vec: Vec<u8>,
    #[rep(count = 3)]
    counted: u8,
}

#[derive(Wire)]
struct Undetermined {
    len: Implied<u8>,
}

#[derive(Wire)]
struct Twice<'a> {
    len: Implied<u8>,
    #[rep(bytes = len)]
    a: &'a [u8],
    #[rep(count = len)]
    b: &'a [u8],
}

#[derive(Wire)]
struct Unsolved<'a> {
    rows: Implied<u8>,
    columns: Implied<u8>,
    size: Implied<u8>,
    flags: Implied<u8>,
    #[rep(bytes = rows + columns)]
    both: &'a [u8],
    #[rep(bytes = 6 << size)]
    shifted: &'a [u8],
    #[rep(when = flags > 3)]
    flagged: Option<u8>,
}

#[derive(Wire)]
struct Order<'a> {
    #[rep(bytes = len)]
    early: &'a [u8],
    len: Implied<u8>,
    #[rep(rest)]
    maybe: Option<u8>,
    #[rep(count = maybe)]
    absent: &'a [u8],
    #[rep(args(len))]
    passed: u8,
}

#[derive(Wire)]
struct Shapes<'a> {
    endless: Vec<u8>,
    unflagged: Option<&'a str>,
    #[rep(when = true)]
    required: u8,
    #[rep(count = 1, until = 0u8)]
    doubly: &'a [u8],
    #[rep(rest, bytes = 2)]
    restless: &'a [u8],
    #[rep(when = true)]
    index: Option<Implied<u8>>,
    #[rep(until = endless)]
    backwards: &'a [u8],
    #[rep(bytes = 4, count = prefix(u8))]
    unclear: &'a [u8],
    #[rep(checksum(sum, ..))]
    plain: u8,
}

#[derive(Wire)]
struct Circle {
    #[rep(checksum(sum, b))]
    a: Implied<u8>,
    #[rep(checksum(sum, a))]
    b: Implied<u8>,
}

#[derive(Wire)]
#[rep(target = u32, fingerprint = 1, tag_bits = 8)]
struct Syntax<'a, 'b> {
    length: u8,
    #[rep(bytes = lenght)]
    misspelt: &'a [u8],
    #[rep(until = 0)]
    untyped: &'b [u8],
    #[rep(seek_before = 4, bits_read = 3, cond = "x", at = 3)]
    foreign: u8,
    #[rep(when = prefix(u8))]
    prefixed: Option<u8>,
    #[rep(bytes = prefix(u8), count = prefix(u8))]
    prefixes: &'a [u8],
    #[rep(checksum(sum, length..foreign))]
    range: Implied<u8>,
    #[rep(bytes = u16)]
    typed: &'a [u8],
    machine: usize,
    #[rep(count = 2)]
    children: Vec<Self>,
}

#[derive(Wire)]
struct Unstored<'a> {
    #[rep(skip)]
    n: u8,
    #[rep(count = { n })]
    braced: &'a [u8],
    #[rep(args(n))]
    passed: u8,
    m: u8,
    #[rep(bytes = m ^ !3)]
    widthless: &'a [u8],
}

#[derive(Wire)]
#[rep(params(n: u8))]
struct Ambiguous<'a> {
    n: u8,
    #[rep(count = n)]
    shadowed: &'a [u8],
    #[rep(until = 1 << 7)]
    untyped: &'a [u8],
}

#[derive(Wire)]
enum Tags {
    #[rep(tag = b"RIFF")]
    Bytes,
    #[rep(tag = "RIFF")]
    Text,
}

#[derive(Wire)]
#[rep(endian = big)]
enum Widths {
    #[rep(tag = b"RIFF")]
    Four,
    #[rep(tag = b"MZ")]
    Two,
}

#[derive(Wire)]
#[rep(untagged)]
enum Untagged {
    #[rep(tag = 1)]
    Tagged(u8),
    Other(Unknown<Self, u8>),
}

#[derive(Wire)]
enum Repeated {
    #[rep(tag = 1)]
    A(u8),
    #[rep(tag = 1)]
    B,
}

/// A type in error gives no more errors where it is used.
#[derive(Wire)]
struct User<'a> {
    kind: u8,
    #[rep(count = 2)]
    shapes: Vec<Shapes<'a>>,
    #[rep(tag = kind)]
    tags: Tags,
    repeated: Repeated,
}

fn main() {
    let _ = User::from_wire(&[]).map(|user| user.shapes[0].to_wire());
}
