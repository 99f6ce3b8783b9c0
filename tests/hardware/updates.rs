//! `update` changes only the bits of what its closure changed.

use rig_rep::checked::TryUpdate;
use rig_rep::{AsLossy, PackedSliceMut, Unknown, ViewMut, int::*, prelude::*};

/// What `change` makes of the bytes, which must be the same in a view and in a slice.
#[track_caller]
fn updated<T: Rep, const N: usize>(bytes: [u8; N], change: impl Fn(&mut T)) -> [u8; N] {
    let [mut viewed, mut tried, mut sliced] = [bytes; 3];
    ViewMut::<T>::new(&mut viewed).unwrap().update(&change);
    ViewMut::<T>::new(&mut tried).unwrap().try_update(&change).unwrap();
    PackedSliceMut::<T>::from_bytes(&mut sliced, 1).unwrap().update(0, &change);
    assert_eq!([tried, sliced], [viewed; 2]);
    viewed
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u4)]
enum Speed {
    #[rep(tag = 1, also(6))]
    Slow,
    #[rep(tag = 2, also(7, 8))]
    Fast,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u8, padding = ignore)]
struct Level(#[rep(at = 2)] u4);

#[test]
fn ignored_padding_stays() {
    assert_eq!(updated([0xff], |level: &mut Level| level.0 = u4::new(0)), [0xc3]);

    #[derive(Rep)]
    #[rep(target = [u8; 20], endian = big, padding = ignore)]
    struct Block(#[rep(pad_before = 4, pad_after = 152)] u4);
    let bytes = updated([0xaa; 20], |block: &mut Block| block.0 = u4::new(1));
    assert_eq!(bytes[..], [&[0xa1][..], &[0xaa; 19]].concat());
}

#[test]
fn another_tag_stays_until_the_variant_changes() {
    #[derive(Rep)]
    #[rep(target = u16, padding = keep)]
    struct Fans([Speed; 2], #[rep(pad_after = 4)] u4);

    assert_eq!(updated([0x76, 0xf0], |fans: &mut Fans| fans.1 = u4::new(3)), [0x76, 0xf3]);
    assert_eq!(updated([0x76, 0xf0], |fans: &mut Fans| fans.0[0] = Speed::Fast), [0x72, 0xf0]);
    let mut packed = Packed::<Fans>::from_bits(0xf076).unwrap();
    packed.update(|fans| fans.0[1] = Speed::Slow);
    assert_eq!(packed.to_bits(), 0xf016);
}

#[test]
fn a_variant_with_fields_keeps_its_tag_and_its_padding() {
    #[derive(Rep)]
    #[rep(tag_bits = 8, padding = ignore)]
    enum Request {
        #[rep(tag = 1, also(9))]
        Read(Level),
        #[rep(tag = 2, also(10))]
        Write(u16),
    }

    let bytes = [9, 0xff, 0xee];
    assert_eq!(updated(bytes, |request| *request = Request::Read(Level(u4::new(0)))), [9, 0xc3, 0xee]);
    assert_eq!(updated(bytes, |request| *request = Request::Write(5)), [2, 5, 0]);
}

#[test]
fn types_that_the_derive_does_not_open_keep_them_too() {
    type Row = (Option<Level>, [Level; 2], Packed<Level>);
    let bytes = [1, 0xff, 0xff, 0xff, 0xff];
    assert_eq!(updated(bytes, |row: &mut Row| row.1[1].0 = u4::new(0)), [1, 0xff, 0xff, 0xc3, 0xff]);
    assert_eq!(updated(bytes, |row: &mut Row| row.0 = None), [0, 0, 0xff, 0xff, 0xff]);
}

#[test]
fn a_lossy_codec_is_written_only_where_its_value_changes() {
    #[derive(Clone, Copy)]
    struct Switch(bool);
    impl From<u8> for Switch {
        fn from(byte: u8) -> Self {
            Self(byte != 0)
        }
    }
    impl From<Switch> for u8 {
        fn from(switch: Switch) -> Self {
            switch.0.into()
        }
    }
    #[derive(Rep)]
    struct Lamps(#[rep(with = AsLossy<u8>)] Switch, #[rep(with = AsLossy<u8>)] Switch);

    assert_eq!(updated([200, 200], |lamps: &mut Lamps| lamps.1 = Switch(false)), [200, 0]);
}

#[test]
fn a_codec_that_is_lossy_without_saying_so_still_gets_its_new_value() {
    struct Switch(bool);
    impl Codec for Switch {
        type Repr = u8;

        fn encode(value: &Self) -> u8 {
            value.0.into()
        }

        fn decode(byte: u8) -> Option<Self> {
            Some(Self(byte != 0))
        }
    }
    #[derive(Rep)]
    struct Switches([Switch; 2]);
    #[derive(Rep)]
    #[rep(target = u24, padding = keep)]
    struct Heaters(#[rep(pad_after = 8)] Switches);

    assert_eq!(updated([0xff; 3], |heaters: &mut Heaters| heaters.0.0[0] = Switch(false)), [0, 0xff, 0xff]);
}

#[test]
fn patterns_and_byte_orders_keep_them() {
    #[derive(Rep)]
    #[rep(target = u16)]
    enum Op {
        #[rep(pattern(0b1, speed[3:2], _[6:0], count, speed[1:0]))]
        Spin {
            speed: Speed,
            count: u4,
        },
        Other(Unknown<Self, u16>),
    }
    #[derive(Rep)]
    #[rep(endian = big)]
    struct Mixed(#[rep(word)] Op, #[rep(endian = little)] [Level; 2]);

    // The tag 7 lies in bits 14..=13 and 1..=0.
    let bytes = [0xbf, 0xc3, 0xff, 0xff];
    let spin = |speed| Op::Spin { speed, count: u4::new(1) };
    assert_eq!(updated(bytes, |mixed: &mut Mixed| mixed.0 = spin(Speed::Fast)), [0xbf, 0xc7, 0xff, 0xff]);
    assert_eq!(updated(bytes, |mixed: &mut Mixed| mixed.0 = spin(Speed::Slow)), [0x9f, 0xc5, 0xff, 0xff]);
    assert_eq!(updated(bytes, |mixed: &mut Mixed| mixed.1[0].0 = u4::new(0)), [0xbf, 0xc3, 0xc3, 0xff]);
    let other = |mixed: &mut Mixed| mixed.0 = Op::Other(Unknown::new(1).unwrap());
    assert_eq!(updated(bytes, other), [0, 1, 0xff, 0xff]);
}

#[test]
fn an_element_that_starts_inside_a_byte_keeps_them() {
    #[derive(Rep)]
    #[rep(target = u12, padding = keep)]
    struct Sample(#[rep(at = 4)] u4);

    let mut bytes = [0xff; 3];
    PackedSliceMut::<Sample>::from_bytes(&mut bytes, 2).unwrap().update(1, |sample| sample.0 = u4::new(0));
    assert_eq!(bytes, [0xff, 0xff, 0xf0]);
}

#[test]
fn a_setter_that_packs_again_keeps_them() {
    #[derive(Rep)]
    #[rep(target = u8, padding = ignore)]
    struct Stored {
        #[rep(at = 2)]
        level: u4,
    }
    #[derive(Rep)]
    #[rep(target = Stored)]
    struct Narrow {
        level: u2,
    }

    let mut bytes = [0xc3];
    ViewMut::<Narrow>::new(&mut bytes).unwrap().set_level(u2::new(1));
    assert_eq!(bytes, [0xc7]);
}
