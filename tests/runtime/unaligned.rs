//! Parts that keep their own byte order and are too wide for a word, away from byte boundaries.

use rig_rep::int::{u3, u5};
use rig_rep::{PackedVec, prelude::*};

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
struct Inner([u16; 9]);

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(endian = little)]
struct Middle(u32, Inner, [u8; 3]);

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
struct Outer {
    middle: Middle,
    last: u3,
}

fn outer(seed: u8) -> Outer {
    let inner = Inner(core::array::from_fn(|index| u16::from_be_bytes([seed, index as u8 + 0x81])));
    Outer { middle: Middle(0xf1e2_d3c4, inner, [0xa1, seed, 0xc3]), last: u3::new(seed & 7) }
}

/// The 203 bits of `outer(seed)`, highest first.
fn bits(seed: u8) -> String {
    let inner = (0..9).flat_map(|index| [seed, index + 0x81]);
    let bytes = [0xc4, 0xd3, 0xe2, 0xf1].into_iter().chain(inner).chain([0xa1, seed, 0xc3]);
    binary(bytes) + &format!("{:03b}", seed & 7)
}

fn binary(bytes: impl IntoIterator<Item = u8>) -> String {
    bytes.into_iter().map(|byte| format!("{byte:08b}")).collect()
}

#[test]
fn in_a_stream() {
    let values: PackedVec<Outer> = (0..8).map(outer).collect();
    assert_eq!(binary(values.as_bytes().iter().copied()), (0..8).map(bits).collect::<String>());
    assert!(values.iter().eq((0..8).map(outer)));
}

#[test]
fn as_a_code() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(via = compact)]
    struct Coded(u5, Outer);

    // The code is the type's own integer, above the five bits of the first field.
    let value = Coded(u5::new(0b10110), outer(0x5d));
    let bytes = value.to_bytes();
    assert_eq!(binary(bytes.into_iter().rev()), bits(0x5d) + "10110");
    assert_eq!(Coded::unpack(&bytes), Ok(value));
}
