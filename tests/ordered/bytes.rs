//! The bytes that `ordered` chooses.
//! Each is worked out from the rules in `docs/format.md`, and may never change.

use rig_rep::{Const, ErrorKind, OneNan, int::*, prelude::*};
use std::fmt::Debug;
use std::net::Ipv4Addr;
use std::num::{NonZeroI8, NonZeroU8};

#[track_caller]
fn packs<T: Rep + PartialEq + Debug>(value: T, bytes: &[u8]) {
    let mut found = vec![0xaa; T::BYTES];
    value.pack_into(&mut found).unwrap();
    assert_eq!(found, bytes, "{value:?}");
    assert_eq!(T::unpack(bytes), Ok(value));
}

#[derive(Rep, Debug, PartialEq)]
#[rep(ordered)]
struct Key<T>(T);

#[derive(Rep, Debug, PartialEq)]
#[rep(ordered)]
struct Maybe<T>(Option<T>);

#[test]
fn a_number_counts_from_its_least_value() {
    packs(Key(0x0102_u16), &[1, 2]);
    packs(Key(i16::MIN), &[0, 0]);
    packs(Key(-1_i16), &[0x7f, 0xff]);
    packs(Key(1_i16), &[0x80, 1]);
    packs(Key(i3::new(-3)), &[0b001 << 5]);
    packs(Key(true), &[0x80]);
    packs(Key('a'), &[0, 0x03, 0x08]); // 0x61 in 21 bits
    packs(Key(NonZeroU8::MIN), &[0]);
    packs(Key(NonZeroI8::new(-1).unwrap()), &[0x7f]);
    packs(Key(NonZeroI8::new(1).unwrap()), &[0x80]);
    packs(Key(Ranged::<i8, -2, 5>::new(0).unwrap()), &[2 << 5]);
    packs(Key(Multiple::<i8, 16>::new(-112).unwrap()), &[1 << 4]);
    packs(Key(Const::<i8, -5>::new()), &[]);
    packs(Key(Ipv4Addr::new(10, 1, 2, 3)), &[10, 1, 2, 3]);
}

#[test]
fn a_float_has_its_sign_flipped_and_a_negative_one_every_bit() {
    packs(Key(1.0_f32), &[0xbf, 0x80, 0, 0]);
    packs(Key(-1.0_f32), &[0x40, 0x7f, 0xff, 0xff]);
    packs(Key(0.0_f64), &[0x80, 0, 0, 0, 0, 0, 0, 0]);
    // With one NaN it counts from minus infinity, which would be 0x007f_ffff.
    packs(Key(OneNan::new(f32::NEG_INFINITY)), &[0; 4]);
    packs(Key(OneNan::new(f32::NAN)), &[0xff, 0x40, 0, 1]);
}

#[test]
fn variants_take_consecutive_codes() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(ordered, size = 10)]
    enum Token {
        End,
        Byte(u8),
        Pair { high: u1, low: i8 },
        Flag(bool),
    }

    let code = |code: u16| (code << 6).to_be_bytes();
    packs(Token::End, &code(0));
    packs(Token::Byte(7), &code(1 + 7));
    packs(Token::Pair { high: u1::new(1), low: -127 }, &code(257 + 256 + 1));
    packs(Token::Flag(true), &code(257 + 512 + 1));
    assert_eq!(Token::unpack(&code(771)).unwrap_err().kind(), ErrorKind::Tag);
    assert_eq!(Token::unpack(&[0, 1]).unwrap_err().kind(), ErrorKind::Padding);
}

#[test]
fn discriminants_order_the_variants_and_are_not_stored() {
    const LATE: isize = 1000;

    #[derive(Rep, Debug, PartialEq)]
    #[rep(ordered, target = u2)]
    enum Level {
        High = LATE,
        Highest,
        Low = -7,
        Middle = 3,
    }

    let words = [Level::Low, Level::Middle, Level::High, Level::Highest].map(|level| level.to_bits().value());
    assert_eq!(words, [0, 1, 2, 3]);
}

#[test]
fn spare_codes_are_shared_where_order_allows() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(ordered)]
    struct Late(Option<(u8, NonZeroU8)>, Option<Option<u7>>);

    assert_eq!([Maybe::<NonZeroU8>::BITS, Maybe::<NonZeroI8>::BITS, Maybe::<u8>::BITS], [8, 8, 9]);
    assert_eq!([Maybe::<char>::BITS, Maybe::<OneNan<f64>>::BITS, Maybe::<Maybe<u7>>::BITS], [21, 64, 8]);
    packs(Late(Some((0xff, NonZeroU8::MAX)), Some(None)), &[0xff, 0xff, 1]);
    packs(Late(Some((1, NonZeroU8::MIN)), Some(Some(u7::new(0)))), &[1, 1, 2]);
}

#[test]
fn the_first_element_is_highest_at_any_width() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(ordered)]
    struct Name([i4; 2], [u8; 18]);

    packs(Name([i4::new(-8), i4::new(7)], *b"eighteen letters.."), b"\x0feighteen letters..");
    // Its 2^128 + 1 codes are counted in units of two, so `Some` starts at 2.
    let mut bytes = [0; 17];
    bytes[15] = 3;
    bytes[16] = 0x80;
    packs(Maybe(Some(5_u128)), &bytes);
}

#[test]
fn a_container_is_padded_below_the_value() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(ordered, target = u16, const_fn)]
    struct Score(i4, bool);

    const WORD: u16 = Score(i4::new(1), true).to_bits();
    assert_eq!(WORD, 0b10011 << 11);
    packs(Score(i4::new(1), true), &[0x98, 0]);
}

#[test]
fn every_word_is_a_value_of_signed_numbers_and_floats() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(ordered, target = u64, total)]
    struct Sample(i32, f32);

    assert_eq!(Sample::from(0x7fff_ffff_8000_0000), Sample(-1, 0.0));
}

#[test]
fn it_lies_anywhere_in_a_parent_that_is_not_ordered() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u16)]
    struct Row(u3, Key<i13>);

    assert_eq!(Row(u3::new(5), Key(i13::new(1))).to_bits(), 0x1001 << 3 | 5);
}
