//! The code that avoids branches, and the code for long enums, against bits worked out by hand.

use rig_rep::int::{Multiple, i5, u3, u4};
use rig_rep::prelude::*;

/// Declares an enum once for each setting of `branches`.
macro_rules! both {
    ($(#[$attribute:meta])* enum $name:ident $variants:tt $($rest:item)*) => {
        both!(@ avoid $(#[$attribute])* enum $name $variants $($rest)*);
        both!(@ keep $(#[$attribute])* enum $name $variants $($rest)*);
    };
    (@ $setting:ident $(#[$attribute:meta])* enum $name:ident $variants:tt $($rest:item)*) => {
        mod $setting {
            use super::*;

            #[derive(Rep, Clone, Copy, Debug, PartialEq)]
            #[rep(branches = $setting)]
            $(#[$attribute])*
            enum $name $variants
            $($rest)*
        }
    };
}

/// Every 16-bit word decodes as `expected` says, and encodes back.
fn holds_for_every_word<T: Bits<Word = u16> + Pack + Copy + PartialEq + std::fmt::Debug>(
    expected: fn(u16) -> Option<T>,
) {
    let mut previous = None;
    for word in 0..=u16::MAX {
        assert_eq!(T::from_bits(word).ok(), expected(word), "{word:#06x}");
        let Some(value) = expected(word) else { continue };
        assert_eq!(value.to_bits(), word);
        let fresh = value.pack();
        let mut packed = previous.replace(fresh).unwrap_or(fresh);
        packed.update(|old| *old = value);
        assert_eq!((packed, packed.unpack()), (fresh, value));
    }
}

fn signed(bits: u16) -> i5 {
    i5::new((bits as i8) << 3 >> 3)
}

mod small {
    use super::*;

    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    struct Pair {
        on: bool,
        level: i5,
    }

    both! {
        #[rep(target = u16)]
        enum Small { Pair(#[rep(inline)] Pair), Wide(u8, u4), Narrow { low: u3 } }

        #[test]
        fn every_word() {
            holds_for_every_word(|word| match (word & 3, word >> 2) {
                (0, rest @ ..64) => Some(Small::Pair(Pair { on: rest & 1 == 1, level: signed(rest >> 1) })),
                (1, rest @ ..4096) => Some(Small::Wide(rest as u8, u4::new((rest >> 8) as u8))),
                (2, rest @ ..8) => Some(Small::Narrow { low: u3::new(rest as u8) }),
                _ => None,
            });
        }
    }
}

mod range {
    use super::*;

    both! {
        #[rep(target = u16, ordered)]
        enum Reading { Under, Level { high: i5, on: bool, low: u4 }, Over, Broken }

        #[test]
        fn every_word() {
            holds_for_every_word(|word| match (word >> 5, word & 31) {
                (0, 0) => Some(Reading::Under),
                (code @ 1..=1024, 0) => {
                    let fields = code - 1;
                    Some(Reading::Level {
                        high: signed(fields >> 5 ^ 16),
                        on: fields & 16 != 0,
                        low: u4::new(fields as u8 & 15),
                    })
                }
                (1025, 0) => Some(Reading::Over),
                (1026, 0) => Some(Reading::Broken),
                _ => None,
            });
        }
    }
}

mod forms {
    use super::*;

    both! {
            #[rep(target = u16)]
            enum Op {
                #[rep(pattern(0b000, a, b, 0b000000))] A0 { a: u4, b: u3 },
                #[rep(pattern(0b00000000, imm, 0b001))] I0 { imm: i5 },
                #[rep(pattern(0b001, a, b, 0b000000))] A1 { a: u4, b: u3 },
                #[rep(pattern(0b010, x, y, 0b000000))] A2 { x: u4, y: u3 },
                #[rep(pattern(0b10000000, imm, 0b001))] I1 { imm: i5 },
                #[rep(pattern(imm[4:3], 0b00000000, imm[2:0], 0b010))] Split { imm: i5 },
                #[rep(pattern(0b0000000000, to[3:1], 0b011))] Jump { to: Multiple<u4, 2> },
                #[rep(pattern(0xffff))] Halt,
                #[rep(pattern(0b011, a, b, 0b000000))] A3 { a: u4, b: u3 },
            }

            #[test]
            fn every_word() {
                holds_for_every_word(|word| {
                    let a = u4::new((word >> 9 & 15) as u8);
    let b = u3::new((word >> 6 & 7) as u8);
    let imm = signed(word >> 3);
                    Some(match (word & 0xe03f, word & 0xff07) {
                        (0x0000, _) => Op::A0 { a, b },
                        (0x2000, _) => Op::A1 { a, b },
                        (0x4000, _) => Op::A2 { x: a, y: b },
                        (0x6000, _) => Op::A3 { a, b },
                        (_, 0x0001) => Op::I0 { imm },
                        (_, 0x8001) => Op::I1 { imm },
                        _ if word & 0x3fc7 == 2 => Op::Split { imm: signed(word >> 14 << 3 | word >> 3 & 7) },
                        _ if word & 0xffc7 == 3 => {
                            Op::Jump { to: Multiple::new(u4::new((word >> 3 << 1) as u8))? }
                        }
                        _ if word == 0xffff => Op::Halt,
                        _ => return None,
                    })
                });
            }

            #[test]
            fn accessors_go_by_name_within_a_form() {
                let mut packed = Op::A2 { x: u4::new(9), y: u3::new(2) }.pack();
                assert_eq!((packed.x(), packed.a(), packed.imm()), (Some(u4::new(9)), None, None));
                assert!(!packed.set_b(u3::new(7)) && packed.set_y(u3::new(5)));
                assert_eq!(packed.unpack(), Op::A2 { x: u4::new(9), y: u3::new(5) });
            }
        }
}

macro_rules! long {
    ($($one:ident $two:ident $none:ident)*) => {
        #[derive(Rep, Clone, Copy, Debug, PartialEq)]
        #[rep(target = u16)]
        enum Long { $($one { low: u3 }, $two { low: u3, high: u4 }, $none,)* }

        /// The variant with this tag, from the bits above its nine.
        fn long(tag: u16, rest: u16) -> Option<Long> {
            let low = u3::new(rest as u8 & 7);
            let high = u4::new((rest >> 3) as u8);
            let all = [$((Long::$one { low }, 8), (Long::$two { low, high }, 128), (Long::$none, 1),)*];
            all.get(usize::from(tag)).filter(|(_, values)| rest < *values).map(|(value, _)| *value)
        }
    };
}
long!(
    A0 B0 C0 A1 B1 C1 A2 B2 C2 A3 B3 C3 A4 B4 C4 A5 B5 C5 A6 B6 C6 A7 B7 C7
    A8 B8 C8 A9 B9 C9 A10 B10 C10 A11 B11 C11 A12 B12 C12 A13 B13 C13 A14 B14 C14 A15 B15 C15
    A16 B16 C16 A17 B17 C17 A18 B18 C18 A19 B19 C19 A20 B20 C20 A21 B21 C21 A22 B22 C22 A23 B23 C23
    A24 B24 C24 A25 B25 C25 A26 B26 C26 A27 B27 C27 A28 B28 C28 A29 B29 C29 A30 B30 C30 A31 B31 C31
    A32 B32 C32 A33 B33 C33 A34 B34 C34 A35 B35 C35 A36 B36 C36 A37 B37 C37 A38 B38 C38 A39 B39 C39
    A40 B40 C40 A41 B41 C41 A42 B42 C42 A43 B43 C43 A44 B44 C44 A45 B45 C45 A46 B46 C46 A47 B47 C47
    A48 B48 C48 A49 B49 C49 A50 B50 C50 A51 B51 C51 A52 B52 C52 A53 B53 C53 A54 B54 C54 A55 B55 C55
    A56 B56 C56 A57 B57 C57 A58 B58 C58 A59 B59 C59 A60 B60 C60 A61 B61 C61 A62 B62 C62 A63 B63 C63
    A64 B64 C64 A65 B65 C65 A66 B66 C66 A67 B67 C67 A68 B68 C68 A69 B69 C69 A70 B70 C70 A71 B71 C71
    A72 B72 C72 A73 B73 C73 A74 B74 C74 A75 B75 C75 A76 B76 C76 A77 B77 C77 A78 B78 C78 A79 B79 C79
    A80 B80 C80 A81 B81 C81 A82 B82 C82 A83 B83 C83 A84 B84 C84 A85 B85 C85 A86 B86 C86 A87 B87 C87
    A88 B88 C88 A89 B89 C89
);

#[test]
fn a_long_enum_shares_code_among_its_variants() {
    holds_for_every_word(|word| long(word & 511, word >> 9));
    let mut packed = Long::B89 { low: u3::new(1), high: u4::new(2) }.pack();
    assert!(packed.set_low(u3::new(6)) && packed.is_b89());
    assert_eq!((packed.low(), packed.high()), (Some(u3::new(6)), Some(u4::new(2))));
    assert_eq!(Long::C7.pack().low(), None);
}

#[test]
fn a_long_enum_can_be_inlined() {
    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    #[rep(target = u16)]
    struct Outer(#[rep(inline)] Long);

    holds_for_every_word(|word| long(word & 511, word >> 9).map(Outer));
}

mod nested_operands {
    use super::*;

    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    #[rep(target = u2)]
    enum Register {
        A,
        B,
        C,
        D,
    }

    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    #[rep(target = u2)]
    enum Scale {
        One = 1,
        Two = 2,
    }

    // Any bits are a `Register`, so its forms may be built ahead. Those with a `Scale` may not.
    both! {
            #[rep(target = u16, tag_bits = 4, padding = ignore)]
            enum Op {
                Inc(Register), Dec(Register), Neg(Register),
                Add(Register, Register), Sub(Register, Register),
                Up(Scale), Down(Scale), Left(Scale), Right(Scale),
            }

            #[test]
            fn every_word() {
                let registers = [Register::A, Register::B, Register::C, Register::D];
                let register = |bits: u16| registers[usize::from(bits & 3)];
                for word in 0..=u16::MAX {
                    let tag = usize::from(word & 15);
    let first = register(word >> 4);
    let second = register(word >> 6);
                    let scale = [None, Some(Scale::One), Some(Scale::Two), None][usize::from(word >> 4 & 3)];
                    let expected = match tag {
                        0..=2 => Some([Op::Inc, Op::Dec, Op::Neg][tag](first)),
                        3..=4 => Some([Op::Add, Op::Sub][tag - 3](first, second)),
                        5..=8 => scale.map([Op::Up, Op::Down, Op::Left, Op::Right][tag - 5]),
                        _ => None,
                    };
                    assert_eq!(Op::from_bits(word).ok(), expected, "{word:#06x}");
                }
            }
        }
}
