//! The parts of nested `Rep`s.

use super::{columns, shows};
use core::net::{Ipv4Addr, Ipv6Addr};
use rig_rep::register::Lenient;
use rig_rep::{Unknown, int::*, prelude::*, wire::*};

/// The paths and values alone.
fn values<T: Rep>(value: T) -> Vec<String> {
    let bytes = value.to_wire().unwrap();
    columns(explain::<T>(&bytes)).iter().map(|line| line.rsplit(" | ").next().unwrap().into()).collect()
}

#[derive(Rep, Clone, Copy)]
#[rep(target = u8)]
enum Protocol {
    #[rep(tag = 6)]
    Tcp,
    #[rep(tag = 17)]
    Udp,
    Other(Unknown<Self, u8>),
}

#[test]
fn scalars_are_shown_as_rust_writes_them() {
    #[derive(Wire)]
    #[rep(endian = big)]
    struct All {
        single: f32,
        letter: char,
        protocols: [Protocol; 2],
        src: Ipv4Addr,
        kind: u32,
        name: [u8; 3],
        flags: [bool; 2],
        small: i6,
    }
    shows::<All>(
        b"\x3f\xc0\0\0\0\0\x20\x2e\x11\x63\xc0\0\x02\x01IHDRab\0\xbe",
        &[
            "0 | 3f c0 00 00 | All.single = 1.5",
            "4 | 00 00 20 2e | All.letter = '\\u{202e}'",
            "8 | 11 | All.protocols[0] = Udp",
            "9 | 63 | All.protocols[1].Other = 99",
            "10 | c0 00 02 01 | All.src = 192.0.2.1",
            "14 | 49 48 44 52 | All.kind = 1229472850 (b\"IHDR\")",
            "18 | 61 62 00 | All.name = b\"ab\\x00\"",
            "21 | 1....... | All.flags[0] = true",
            "21 | .0...... | All.flags[1] = false",
            "21 | ..111110 | All.small = -2",
        ],
    );
    assert_eq!(values(Ipv4Addr::new(192, 0, 2, 1)), ["Ipv4Addr = 192.0.2.1"]);
    assert_eq!(values(Ipv6Addr::LOCALHOST)[0], "Ipv6Addr = ::1");
    assert_eq!(values(u128::MAX)[0], format!("u128 = {}", u128::MAX));
    assert_eq!(values(-0.25f64), ["f64 = -0.25"]);
}

#[test]
fn a_nested_type_keeps_its_own_byte_order() {
    #[derive(Rep)]
    #[rep(endian = little)]
    struct Little {
        low: u12,
        high: u4,
    }
    #[derive(Rep)]
    #[rep(endian = big)]
    struct Both {
        big: u16,
        little: Little,
    }
    #[derive(Wire)]
    struct Outer {
        both: Both,
    }
    shows::<Outer>(
        &[1, 2, 0x21, 0x43],
        &[
            "0 | 01 02 | Outer.both.big = 258",
            "2 | 00100001 ....0011 | Outer.both.little.low = 801",
            "3 | 0100.... | Outer.both.little.high = 4",
        ],
    );
}

#[derive(Rep, Clone, Copy)]
#[rep(target = u16)]
enum Op {
    #[rep(pattern(0b1010, imm[7:4], rd, imm[3:0]))]
    Load { rd: u4, imm: i8 },
    #[rep(pattern(0b0001, 0b0000, to[7:0]))]
    Jump { to: Ranged<u8, 1, 9> },
}

#[test]
fn a_field_in_pieces_is_put_together() {
    let mut lines = columns(explain::<Op>(&[0x3e, 0xaf]));
    lines.sort();
    assert_eq!(
        lines,
        [
            "0 | ....1110 ....1111 | Op.Load.imm = -2",
            "0 | 0011.... | Op.Load.rd = 3",
            "1 | 1010.... | Op = Load"
        ]
    );
}

#[test]
fn bits_that_are_no_value_are_shown_as_far_as_they_go() {
    let error = |bytes| format!("error: {}", Op::from_wire(bytes).err().unwrap());
    shows::<Op>(&[10, 0x10], &["1 | 10 | Op = Jump", "0 | 0a | Op.Jump.to = 10", &error(&[10, 0x10])]);
    shows::<Op>(&[0, 0xff], &["0 | 00 ff | Op = (no variant)", &error(&[0, 0xff])]);
}

#[test]
fn a_word_is_shown_by_its_parts() {
    #[derive(Rep, Clone, Copy)]
    #[rep(target = u16)]
    struct Control {
        #[rep(at = 0..3)]
        mode: u3,
        #[rep(at = 15)]
        is_on: bool,
    }
    #[derive(Wire)]
    #[rep(endian = big)]
    struct Message {
        #[rep(word)]
        control: Control,
    }
    let mut lines = columns(explain::<Message>(&[0x80, 5]));
    lines.sort();
    assert_eq!(
        lines,
        [
            "0 | .0000000 00000... | Message.control.(padding)",
            "0 | 1....... | Message.control.is_on = true",
            "1 | .....101 | Message.control.mode = 5",
        ]
    );
}

#[test]
fn a_lenient_word_has_its_meaning_where_it_has_one() {
    shows::<Lenient<Op>>(&[9, 0x10], &["1 | 10 | Op = Jump", "0 | 09 | Op.Jump.to = 9"]);
    shows::<Lenient<Op>>(&[0, 0xff], &["0 | 00 ff | Op = 65280"]);
}

macro_rules! in_each_layout {
    ($($module:ident: $($attribute:meta)?;)*) => {$(
        mod $module {
            use super::*;

            #[derive(Rep, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
            $(#[rep($attribute)])?
            enum Colour { Red, Green, Blue }

            #[derive(Rep, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
            $(#[rep($attribute)])?
            enum Cell {
                Empty,
                Letter(char, bool),
                Paint { shade: Ranged<i8, -3, 7>, colours: [Colour; 3], edge: Option<Colour> },
            }

            /// Every value must be among the lines, and no line may give another.
            #[track_caller]
            fn has(value: Cell, expected: &[&str]) {
                let mut found = values(value);
                found.retain(|line| !line.ends_with("(padding)"));
                for line in expected {
                    assert!(found.contains(&line.to_string()), "{line} is not in {found:#?}");
                }
                found.retain(|line| !expected.contains(&line.as_str()));
                assert_eq!(found, [""; 0]);
            }

            #[test]
            fn values_come_out_as_they_went_in() {
                use Colour::*;
                has(Cell::Empty, &["Cell = Empty"]);
                has(
                    Cell::Letter('\u{ff21}', true),
                    &["Cell = Letter", "Cell.Letter.0 = 'Ａ'", "Cell.Letter.1 = true"],
                );
                let shade = Ranged::new(-2).unwrap();
                has(
                    Cell::Paint { shade, colours: [Blue, Red, Green], edge: Some(Blue) },
                    &[
                        "Cell = Paint",
                        "Cell.Paint.shade = -2",
                        "Cell.Paint.colours[0] = Blue",
                        "Cell.Paint.colours[1] = Red",
                        "Cell.Paint.colours[2] = Green",
                        "Cell.Paint.edge = Some",
                        "Cell.Paint.edge.Some = Blue",
                    ],
                );
            }
        }
    )*};
}
in_each_layout! {
    plain: ;
    tight: via = tight;
    compact: via = compact;
    dense: via = dense;
    ordered: ordered;
}

#[test]
fn a_type_of_over_128_bits_is_shown_by_its_parts() {
    #[derive(Rep)]
    #[rep(endian = big)]
    enum Wide {
        None,
        Some([u64; 3], i8),
    }
    let expected =
        ["Wide = Some", "Wide.Some.0[0] = 1", "Wide.Some.0[1] = 2", "Wide.Some.0[2] = 3", "Wide.Some.1 = -4"];
    assert_eq!(values(Wide::Some([1, 2, 3], -4)), expected);
    assert_eq!(values(Wide::None)[..2], ["Wide = None", "Wide.(padding)"]);
}
