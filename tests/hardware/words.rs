//! Nested types that are stored as their integers, and those that state an order of their own.

use crate::{has_word, packs};
use rig_rep::{View, int::*, prelude::*};

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u16, const_fn)]
struct Plain {
    on: bool,
    rest: u15,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u16, word, const_fn)]
struct Flags {
    on: bool,
    rest: u15,
}

const PLAIN: Plain = Plain { on: true, rest: u15::new(0) };
const ON: Flags = Flags { on: true, rest: u15::new(0) };

#[test]
fn a_word_is_stored_as_its_integer_would_be() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Big(Flags, #[rep(word)] Plain, #[rep(order = inherit)] Plain);
    #[derive(Rep, Debug, PartialEq)]
    struct Little(Flags, #[rep(word)] Plain, Plain);

    packs(Big(ON, PLAIN, PLAIN), &[0, 1, 0, 1, 0x80, 0]);
    packs(Little(ON, PLAIN, PLAIN), &[1, 0, 1, 0, 1, 0]);
    packs(ON, &[1, 0]);
}

#[test]
fn order_inherit_follows_the_parent_from_the_type_or_from_any_field_around_it() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u16, order = inherit)]
    struct Inheriting(bool, u15);
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u8)]
    struct Newtype(Byte);
    #[derive(Rep, Debug, PartialEq)]
    struct Byte(u8);
    #[derive(Rep, Debug, PartialEq)]
    struct Decided(#[rep(order = inherit)] Plain, Newtype);
    #[derive(Rep, Debug, PartialEq)]
    struct Undecided([Plain; 1]);
    #[derive(Rep, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Big<T>(Inheriting, Decided, #[rep(order = inherit)] T);

    let inheriting = Inheriting(true, u15::new(0));
    assert_eq!(inheriting.to_bits(), 1);
    let big = Big(inheriting, Decided(PLAIN, Newtype(Byte(7))), Undecided([PLAIN]));
    packs(big, &[0x80, 0, 0x80, 0, 7, 0x80, 0]);
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u11, endian = big, word, const_fn)]
struct Id {
    priority: u3,
    node: u8,
}

const ID: Id = Id { priority: u3::new(0b101), node: 0x3c };

#[test]
fn a_word_may_have_any_width_offset_and_format() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u32, const_fn)]
    struct Up {
        low: u3,
        id: Id,
        flags: Flags,
        high: u2,
    }
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u32, endian = big)]
    struct Down {
        high: u2,
        id: Id,
        flags: Flags,
        low: u3,
    }

    has_word(ID, u11::new(0x53c));
    const WORD: u32 = Up { low: u3::new(7), id: ID, flags: ON, high: u2::new(2) }.to_bits();
    assert_eq!(WORD, 7 | 0x53c << 3 | 1 << 14 | 2 << 30);
    has_word(Up { low: u3::new(7), id: ID, flags: ON, high: u2::new(2) }, WORD);
    let down = Down { high: u2::new(2), id: ID, flags: ON, low: u3::new(7) };
    let mut packed = down.pack();
    has_word(down, 2 << 30 | 0x53c << 19 | 1 << 3 | 7);
    assert_eq!((packed.id(), packed.flags()), (ID, ON));
    packed.set_id(Id { priority: u3::new(1), node: 2 });
    assert_eq!(packed.to_bits(), 2 << 30 | 0x102 << 19 | 1 << 3 | 7);
    assert_eq!(Packed::<Down>::mask("id.node"), 0xff << 19);
    assert_eq!(Packed::<Down>::mask("flags.on"), 1 << 3);
}

#[test]
fn word_on_a_field_reaches_through_arrays_options_and_parameters() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Many<T: Bits> {
        #[rep(word)]
        pair: [Plain; 2],
        #[rep(word)]
        maybe: Option<Plain>,
        #[rep(word)]
        any: T,
    }

    let many = Many { pair: [PLAIN; 2], maybe: Some(PLAIN), any: PLAIN };
    assert_eq!(View::<Many<Plain>>::new(&[0, 0, 0, 0, 0, 0, 0, 0, 1]).unwrap().any(), PLAIN);
    packs(many, &[0, 1, 0, 1, 1, 0, 1, 0, 1]);
}

#[test]
fn a_word_hashes_as_the_same_bits_placed_by_hand() {
    #[derive(Rep)]
    #[rep(target = u16)]
    struct Placed {
        #[rep(at = 0)]
        on: bool,
        #[rep(at = 1)]
        rest: u15,
    }
    #[derive(Rep)]
    #[rep(endian = big)]
    struct Record<T>(u8, T);

    assert_eq!(Record::<Flags>::FINGERPRINT, Record::<Placed>::FINGERPRINT);
    assert_ne!(Record::<Flags>::FINGERPRINT, Record::<Plain>::FINGERPRINT);
}

#[test]
fn an_error_inside_a_word_names_the_bits_of_the_parent() {
    #[derive(Rep, Debug)]
    #[rep(target = u6, word)]
    struct Inner {
        level: Ranged<u2, 0, 2>,
        rest: u4,
    }
    #[derive(Rep, Debug)]
    #[rep(target = u16, endian = big)]
    struct Outer {
        head: u3,
        inner: Inner,
        tail: u7,
    }

    let error = Outer::from_bits(3 << 7).unwrap_err();
    assert_eq!((error.path().to_string().as_str(), error.bits()), ("Outer.inner.level", Some(7..9)));
}

#[test]
fn a_type_that_states_its_parents_format_may_lie_anywhere() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u12, endian = big)]
    struct Inner(u4, u8);
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u16, endian = big)]
    struct Outer(bool, Inner, u3);

    has_word(Outer(true, Inner(u4::new(0xa), 0x5c), u3::new(1)), 1 << 15 | 0xa5c << 3 | 1);
}

#[test]
fn a_type_that_states_only_an_order_may_lie_anywhere() {
    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    #[rep(target = u3, order = lsb_first)]
    struct Access {
        read: bool,
        write: bool,
        run: bool,
    }
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u16, endian = big)]
    struct Mode(u7, Access, Access, Access);

    let access = |read, write, run| Access { read, write, run };
    let mode =
        Mode(u7::new(0), access(true, true, false), access(true, false, false), access(false, false, true));
    has_word(mode, 0b011_001_100);
}

#[cfg(feature = "wire")]
#[test]
fn a_wire_stores_words_too() {
    use rig_rep::wire::Wire;

    #[derive(Wire, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Frame<'a> {
        flags: Flags,
        #[rep(word)]
        plain: Plain,
        kind: u5,
        id: Id,
        #[rep(skip)]
        seen: u32,
        #[rep(word)]
        pair: [Plain; 2],
        #[rep(count = 1)]
        more: Vec<Flags>,
        #[rep(rest)]
        data: &'a [u8],
    }

    let frame = Frame {
        flags: ON,
        plain: PLAIN,
        kind: u5::new(1),
        id: ID,
        seen: 0,
        pair: [PLAIN; 2],
        more: vec![ON],
        data: b"x",
    };
    let bytes = [0, 1, 0, 1, 0x0d, 0x3c, 0, 1, 0, 1, 0, 1, b'x'];
    assert_eq!(frame.to_wire().unwrap(), bytes);
    assert_eq!(Frame::from_wire(&bytes), Ok(frame));
}
