//! Arrays of types that derive `Wire`.

use super::*;
use rig_rep::{int::*, prelude::*};

#[derive(Wire, Clone, Debug, PartialEq)]
struct Point(u8, u16);

#[derive(Wire, Debug, PartialEq)]
#[rep(params(len: u8))]
struct Name<'a>(#[rep(bytes = len)] &'a str);

#[derive(Rep, Debug, PartialEq)]
struct Nibble(u4);

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = big)]
struct Arrays<'a, const N: usize> {
    points: [Point; N],
    nibbles: [Nibble; 2],
    #[rep(args(2))]
    names: [Name<'a>; 2],
    #[rep(rest)]
    more: Option<[Leb128<u8>; 2]>,
}

#[test]
fn elements_follow_one_another_and_those_of_a_rep_still_pack() {
    let value = Arrays {
        points: [Point(1, 2), Point(3, 4)],
        nibbles: [Nibble(u4::new(5)), Nibble(u4::new(6))],
        names: [Name("ab"), Name("cd")],
        more: Some([Leb128::new(7), Leb128::new(128)]),
    };
    agree(value, b"\x01\0\x02\x03\0\x04\x56abcd\x07\x80\x01");
    unreadable::<Arrays<2>>(
        &[1, 0, 2, 3, 0],
        "Arrays.points[1].1 at byte 4: the input ends at least 1 byte too soon",
    );

    #[derive(Wire)]
    struct Quad(#[allow(dead_code)] [Point; 4]);
    assert_eq!((Quad::EXTENT.min(), Quad::EXTENT.max()), (12, Some(12)));
}
