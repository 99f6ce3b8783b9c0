//! Expressions that syn reads only with its feature `full`. The workspace's tests turn that on, and
//! this crate alone does not.

use rig_rep::prelude::*;

const WIDE: bool = true;

#[derive(Rep)]
#[rep(const_fn, target = u16)]
enum Kind {
    #[rep(tag = u16::from_be_bytes([1, 2]))]
    Bytes,
    #[rep(tag = if WIDE { 7 } else { 8 })]
    Chosen,
    #[rep(tag = match WIDE { true => { let half = 10; half * 2 } false => 0 })]
    Matched,
}
const _: () =
    assert!(Kind::Bytes.to_bits() == 0x0102 && Kind::Chosen.to_bits() == 7 && Kind::Matched.to_bits() == 20);

#[derive(Rep)]
struct Buffer<const N: usize = { if WIDE { 3 } else { 1 } }>([u8; N])
where
    [u8; [1, 2][1]]: Sized;

#[derive(Rep)]
#[rep(target = [u8; if WIDE { 13 } else { 1 }], size = [104][0])]
struct Lengths {
    chosen: [u8; if WIDE { 2 } else { 1 }],
    #[rep(pad_after = if WIDE { 7 } else { 0 })]
    nested: Option<[u8; u8::from_be_bytes([4]) as usize]>,
    opaque: Buffer<{ if WIDE { 3 } else { 1 } }>,
    #[rep(inline)]
    inlined: Buffer<{ [1, 3][1] }>,
}
const _: () = assert!(Lengths::BITS == 16 + 33 + 7 + 24 + 24);

#[derive(Rep)]
#[rep(target = u8 * [u8; if WIDE { 2 } else { 1 }])]
struct Swapped([u8; if WIDE { 2 } else { 1 }], u8);
const _: () = assert!(Swapped::BITS == 24);

macro_rules! doubled {
    ($half:expr) => {
        #[derive(Rep)]
        struct Doubled([u8; $half * 2]);
    };
}
doubled!([1, 2][0] + 1);
const _: () = assert!(Doubled::BITS == 32);
