//! Tags and lengths that are expressions.

use crate::packs;
use rig_rep::prelude::*;

#[test]
fn literals_without_a_type_are_as_wide_as_they_need() {
    const SHIFT: u32 = 40;
    macro_rules! bit {
        ($number:literal) => {
            1 << $number
        };
    }
    #[derive(Rep)]
    #[rep(target = u64)]
    enum Flag {
        #[rep(tag = 1 << 31)]
        Top,
        Next,
        #[rep(tag = (1 << 31) - 1)]
        Below,
        #[rep(tag = 1 << SHIFT)]
        Shifted,
        #[rep(tag = bit!(63))]
        Hidden,
        #[rep(tag = -(1 << 3))]
        Negative,
    }
    assert_eq!(
        [Flag::Top, Flag::Next, Flag::Below, Flag::Shifted, Flag::Hidden, Flag::Negative]
            .map(|flag| flag.to_bits()),
        [
            0x8000_0000,
            0x8000_0001,
            0x7fff_ffff,
            0x100_0000_0000,
            0x8000_0000_0000_0000,
            0xffff_ffff_ffff_fff8
        ]
    );
}

#[test]
fn a_tag_with_a_type_keeps_it() {
    enum Opcode {
        Halt = 9,
    }
    const MASK: u8 = 0x0f;
    #[derive(Rep)]
    #[rep(target = u16)]
    enum Typed {
        #[rep(tag = !MASK)]
        Byte,
        #[rep(tag = 1 + MASK)]
        Sum,
        #[rep(tag = Opcode::Halt)]
        Variant,
        #[rep(tag = 'é')]
        Letter,
    }
    assert_eq!(
        [Typed::Byte, Typed::Sum, Typed::Variant, Typed::Letter].map(|variant| variant.to_bits()),
        [0xf0, 16, 9, 0xe9]
    );
}

const fn cc(code: &[u8; 4]) -> u32 {
    u32::from_be_bytes(*code)
}

#[test]
fn tags_that_read_alike_are_told_apart_by_value() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u32, endian = big)]
    enum Chunk {
        #[rep(tag = cc(b"ID3 "))]
        After,
        #[rep(tag = cc(b" ID3"))]
        Before,
        #[rep(tag = line!())]
        Here,
        #[rep(tag = line!())]
        There,
    }
    packs(Chunk::After, b"ID3 ");
    packs(Chunk::Before, b" ID3");
    assert_eq!(Chunk::There.to_bits(), Chunk::Here.to_bits() + 2);
}

#[test]
fn lengths_keep_the_spaces_in_their_literals() {
    #[derive(Rep, Debug, PartialEq)]
    struct Words(
        [u8; "a b`".len()],
        [u8; "ab`".len()],
        [u8; "a
"
        .len()],
    );
    #[derive(Rep, Debug, PartialEq)]
    struct Outer(#[rep(inline)] Words);
    packs(Outer(Words([1, 2, 3, 4], [5, 6, 7], [8, 9])), &[1, 2, 3, 4, 5, 6, 7, 8, 9]);
}
