//! `padding = keep`: a change to a field changes no other bit.

use rig_rep::checked::TryUpdate;
use rig_rep::{View, ViewMut, int::*, prelude::*};

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u4, padding = keep)]
struct Lane(#[rep(at = 1)] u2);

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u32, padding = keep)]
struct Port {
    #[rep(at = 1)]
    on: bool,
    #[rep(at = 4)]
    lane: Lane,
    #[rep(at = 12)]
    lanes: [Lane; 2],
    #[rep(at = 24)]
    level: u4,
}

const ZEROS: Port =
    Port { on: false, lane: Lane(u2::new(0)), lanes: [Lane(u2::new(0)); 2], level: u4::new(0) };
const FIELDS: u32 = 0x0f06_6062;

#[test]
fn setters_and_updates_keep_it() {
    let ones = Packed::<Port>::from_bits(!0).unwrap();
    assert_eq!(Packed::<Port>::from_bytes(&[0xff; 4]), Ok(ones));
    assert_eq!(ones.to_bits(), !0);
    assert_eq!(ones.with_on(false).to_bits(), !2);
    assert_eq!(ones.with_lane(ZEROS.lane).to_bits(), !0x60);
    assert_eq!(ones.with_lanes(ZEROS.lanes).to_bits(), !0x6_6000);
    let mut updated = ones;
    let mut tried = ones;
    updated.update(|port| *port = ZEROS);
    tried.try_update(|port| *port = ZEROS).unwrap();
    assert_eq!((updated.to_bits(), tried.to_bits()), (!FIELDS, !FIELDS));
}

#[test]
fn the_plain_value_packs_zeros() {
    assert_eq!(Port::from_bits(!0).unwrap().to_bits(), FIELDS);
    const { assert!(!Port::CANONICAL) };
}

#[test]
fn views_keep_it() {
    let mut bytes = [0xff; 4];
    let mut view = ViewMut::<Port>::new(&mut bytes).unwrap();
    view.set_level(u4::new(0));
    assert_eq!(view.as_bytes(), [0xff, 0xff, 0xff, 0xf0]);
    view.update(|port| *port = ZEROS);
    assert_eq!(bytes, (!FIELDS).to_le_bytes());
    assert_eq!(View::<Port>::new(&bytes).unwrap().as_bytes(), bytes);
}

#[test]
fn an_enum_keeps_it_until_the_variant_changes() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = u16, padding = keep, tag_at = 15)]
    enum Entry {
        Absent {
            slot: u4,
        },
        Present {
            #[rep(at = 4)]
            frame: u8,
        },
    }

    let mut entry = Packed::<Entry>::from_bits(0xffff).unwrap();
    assert!(entry.set_frame(0x11));
    assert_eq!(entry.to_bits(), 0xf11f);
    entry.update(|entry| *entry = Entry::Present { frame: 0x22 });
    assert_eq!(entry.to_bits(), 0xf22f);
    entry.update(|entry| *entry = Entry::Absent { slot: u4::new(3) });
    assert_eq!(entry.to_bits(), 0x0003);
}

#[test]
fn a_record_of_many_bytes_keeps_it() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = [u8; 20], endian = big, padding = keep)]
    struct Block {
        #[rep(pad_before = 4)]
        kind: u4,
        #[rep(pad_after = 136)]
        length: u16,
    }

    let mut block = Packed::<Block>::from_bytes(&[0xaa; 20]).unwrap();
    block.update(|block| block.length = 0x0102);
    block.set_kind(u4::new(1));
    assert_eq!(block.as_bytes(), [&[0xa1, 1, 2][..], &[0xaa; 17]].concat());
}

#[test]
fn the_ignored_bits_of_a_pattern_are_kept() {
    #[derive(Rep)]
    #[rep(target = u8, padding = keep, pattern(_(0b11), level[3:2], _[1:0], level[1:0]))]
    struct Split {
        level: u4,
    }

    let split = Packed::<Split>::from_bits(0b01_00_10_00).unwrap();
    assert_eq!(split.with_level(u4::new(0b1001)).to_bits(), 0b01_10_10_01);
}

#[test]
fn a_field_in_slices_keeps_the_padding_inside_it() {
    #[derive(Rep)]
    #[rep(target = u8, padding = keep, pattern(lane[3:2], on, limit[2:1], lane[1:0], limit[0:0]))]
    struct Split {
        lane: Lane,
        on: bool,
        limit: Option<u2>,
    }

    // A lane's padding is its first and last bit, and `None` leaves two bits unused.
    let mut split = Packed::<Split>::from_bits(0b1001_1010).unwrap();
    assert_eq!(split.with_lane(Lane(u2::new(3))).to_bits(), 0b1101_1110);
    split.update(|split| split.on = true);
    assert_eq!(split.to_bits(), 0b1011_1010);
}
