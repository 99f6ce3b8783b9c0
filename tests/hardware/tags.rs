//! Several tags for a variant, tags that are text, reading a tag, and enums without one.

use crate::{has_word, packs};
use rig_rep::{Const, ErrorKind, Unknown, int::*, prelude::*, tag::Tagged};

#[derive(Rep, Debug, PartialEq)]
#[rep(target = u4, const_fn)]
enum Divider {
    One,
    #[rep(tag = 5, also(2, 7))]
    Two,
    #[rep(also(9..=11))]
    Four,
}

#[test]
fn further_tags_decode_as_the_variant() {
    for word in 0..16 {
        let expected = match word {
            0 => Some((Divider::One, 0)),
            2 | 5 | 7 => Some((Divider::Two, 5)),
            6 | 9..=11 => Some((Divider::Four, 6)),
            _ => None,
        };
        let packed = Packed::<Divider>::from_bits(u4::new(word)).ok();
        assert_eq!(packed.map(|packed| (packed.unpack(), packed.to_bits().value())), expected);
    }
    const { assert!(!Divider::CANONICAL && matches!(Divider::from_bits(u4::new(10)), Ok(Divider::Four))) };
}

#[derive(Rep, Debug, PartialEq)]
#[rep(target = u16, endian = big)]
enum Message {
    #[rep(tag = 1, also(2))]
    Ping,
    #[rep(tag = 0x80..=0x8f)]
    Vendor(Ranged<u8, 0x80, 0x8f>, u8),
    Next {
        level: u8,
    },
    Other(Unknown<Self, u8>),
}

#[test]
fn a_range_of_tags_keeps_the_raw_one() {
    has_word(Message::Vendor(Ranged::new(0x83).unwrap(), 7), 0x8307);
    has_word(Message::Next { level: 1 }, 0x9001);
    let is_unknown = |tag| Unknown::<Message, u8>::new(tag).is_some();
    assert!((0..=255).all(|tag| is_unknown(tag) != matches!(tag, 1 | 2 | 0x80..=0x90)));
    for tag in 0..=255 {
        let message = Message::unpack(&[tag, 0]).unwrap();
        assert_eq!(message.tag(), if tag == 2 { 1 } else { tag });
        assert_eq!(message.pack().is_vendor(), tag >> 4 == 8);
    }
}

#[test]
fn ranges_count_towards_totality() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u3, total)]
    enum Size {
        #[rep(also(1, 2))]
        Small,
        #[rep(tag = 3..=7)]
        Large(Ranged<u3, 3, 7>),
    }

    // Between them, the elements have millions of cases.
    #[derive(Rep)]
    struct Sizes([Size; 20]);
    #[derive(Rep)]
    #[rep(target = u64, total)]
    struct Many(u4, Sizes);

    assert_eq!(Many::from(!0).1.0[19].tag(), 7);
    assert_eq!(Size::from(u3::new(2)), Size::Small);
    assert_eq!(Size::from(u3::new(6)).tag(), 6);
}

#[test]
fn a_tag_has_the_sign_and_the_width_that_it_needs() {
    #[derive(Rep)]
    #[repr(i16)]
    enum Code {
        Failed(u8) = -2,
        Pending,
        Done = 300,
    }
    #[derive(Rep)]
    enum Counted<T> {
        First,
        Second(T),
    }

    assert_eq!([Code::Failed(0), Code::Pending, Code::Done].map(|code| code.tag()), [-2i16, -1, 300]);
    assert_eq!((Counted::<u8>::First.tag(), Counted::Second(9u8).tag()), (0u8, 1));
}

#[test]
fn a_string_of_bytes_is_a_tag_in_stream_order() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(endian = little)]
    enum Riff {
        #[rep(tag = b"RIFF", also(b"RF64"))]
        File(u16),
        #[rep(tag = b"fmt ")]
        Format(u16),
    }
    #[derive(Rep, Debug, PartialEq)]
    #[rep(endian = big)]
    enum Iff {
        #[rep(tag = b"FORM")]
        File(u16),
        Other(Unknown<Self, u32>, u16),
    }

    packs(Riff::File(1), b"RIFF\x01\x00");
    packs(Riff::Format(2), b"fmt \x02\x00");
    assert_eq!(Riff::unpack(b"RF64\x01\x00"), Ok(Riff::File(1)));
    packs(Iff::File(1), b"FORM\x00\x01");
    assert_eq!(Iff::unpack(b"BODY\0\0").unwrap().tag(), u32::from_be_bytes(*b"BODY"));
}

#[derive(Rep, Debug, PartialEq)]
#[rep(target = u8)]
enum Moves {
    #[rep(pattern(0b01, to, from))]
    Load { to: u3, from: u3 },
    #[rep(pattern(0x00))]
    Nop,
}

#[derive(Rep, Debug, PartialEq)]
#[rep(target = u8, pattern(0b10, operation, with))]
struct Arithmetic {
    operation: u3,
    with: u3,
}

#[test]
fn an_untagged_enum_is_one_of_its_variants() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u8, untagged)]
    enum Any {
        Moves(Moves),
        Arithmetic(Arithmetic),
        Return(Const<u8, 0xc9>),
    }
    #[derive(Rep, Debug, PartialEq)]
    #[rep(untagged)]
    enum Bare {
        Moves(Moves),
        Named { inner: Arithmetic },
    }

    has_word(Any::Moves(Moves::Load { to: u3::new(7), from: u3::new(0) }), 0x78);
    has_word(Any::Arithmetic(Arithmetic { operation: u3::new(5), with: u3::new(7) }), 0xaf);
    has_word(Any::Return(Const::new()), 0xc9);
    assert!((0..=255).all(|word| Any::from_bits(word).is_ok() == matches!(word, 0 | 0x40..=0xbf | 0xc9)));
    assert_eq!(Any::from_bits(1).unwrap_err().kind(), ErrorKind::Tag);
    packs(Bare::Moves(Moves::Nop), &[0]);
    packs(Bare::Named { inner: Arithmetic { operation: u3::new(0), with: u3::new(1) } }, &[0x81]);
}

#[test]
fn an_untagged_enum_may_have_a_catch_all() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u8, untagged, total)]
    enum Any {
        Moves(Moves),
        Arithmetic(Arithmetic),
        Illegal(Unknown<Self, u8>),
    }

    for word in 0..=255 {
        assert_eq!(matches!(Any::from(word), Any::Illegal(_)), !matches!(word, 0 | 0x40..=0xbf));
        assert_eq!(u8::from(Any::from(word)), word);
    }
}

#[test]
fn a_signed_repr_does_not_make_a_tag_negative() {
    const TOP: i32 = 3;
    const BELOW: i8 = -2;

    #[derive(Rep)]
    #[rep(target = u2)]
    #[repr(i32)]
    enum Literal {
        Top = 3,
    }

    #[derive(Rep)]
    #[rep(target = u2)]
    #[repr(i32)]
    enum Named {
        Top = TOP,
    }

    #[derive(Rep)]
    #[rep(target = u2)]
    #[repr(i8)]
    enum Negative {
        Below = BELOW,
        Next,
    }

    assert_eq!((Literal::Top.tag(), Named::Top.tag()), (3_u8, 3_i32));
    assert_eq!([Negative::Below.tag(), Negative::Next.tag()], [-2_i8, -1]);
}
