//! What `defmt` sends for our types.
//! Texts that are known at compile time go as indices, and the rest as it is.

use defmt::export::{fetch_bytes, fmt};
use rig_rep::register::{Lenient, Writeback};
use rig_rep::{Const, Niched, Unknown, View, ViewMut, int::*, prelude::*, wire::Wire};

#[derive(Rep, defmt::Format, Clone, Copy, Debug)]
#[rep(target = u8)]
enum Mode {
    Off = 0x10,
    On,
}

#[derive(Rep, defmt::Format, Debug)]
#[rep(target = u8)]
enum Kind {
    Plain,
    Other(Unknown<Self, u8>),
}

#[derive(Rep, defmt::Format, Debug)]
#[rep(target = u64)]
struct Control {
    magic: Const<u16, 0xc0de>,
    count: u12,
    level: Ranged<u20, 1, 0xf_0000>,
    mode: Lenient<Mode>,
    kind: Kind,
}

#[track_caller]
pub fn sends(value: &impl defmt::Format, parts: &[&[u8]]) {
    fmt(value);
    let sent = fetch_bytes();
    let mut rest = &sent[..];
    for part in parts {
        let at = rest.windows(part.len()).position(|window| window == *part);
        rest = &rest[at.unwrap_or_else(|| panic!("{sent:x?} lacks {part:x?}")) + part.len()..];
    }
}

#[test]
fn a_packed_form_sends_its_fields() {
    let packed = Packed::<Control>::from_bits(0xf7ee_dcba_9876_c0de).unwrap();
    let fields: &[&[u8]] = &[&[0xde, 0xc0], &[0x76, 0x08], &[0xa9, 0xcb, 0x0d, 0], &[0xee], &[0xf7]];
    sends(&packed, fields);
    sends(&Niched::<Control>::from(packed), fields);
    sends(&Writeback::new(packed), fields);
    sends(&View::<Control>::new(packed.as_bytes()).unwrap(), fields);
    sends(&ViewMut::<Control>::new(&mut packed.into_bytes()).unwrap(), fields);
}

#[test]
fn a_float_with_one_nan_is_sent_as_a_float() {
    sends(&rig_rep::OneNan::new(1.5_f32), &[&1.5_f32.to_le_bytes()]);
}

#[test]
fn a_collection_sends_its_own_values() {
    let mut vec = PackedVec::from([0xabc, 0x123, 0x456, 0xdef].map(u12::new));
    sends(&vec, &[&[0xbc, 0x0a], &[0x23, 0x01], &[0x56, 0x04], &[0xef, 0x0d]]);
    sends(&vec.slice_mut(1..3), &[&[0x23, 0x01], &[0x56, 0x04]]);
    fmt(&vec.slice(1..3));
    assert!(!fetch_bytes().windows(2).any(|pair| pair == [0xbc, 0x0a] || pair == [0xef, 0x0d]));
}

#[test]
fn an_error_sends_its_message() {
    let error = Mode::from_bits(3).unwrap_err();
    sends(&error, &[b"Mode", b"matches no variant"]);
    sends(&error.kind(), &[b"Tag"]);
    let cut_short = u16::from_wire(&[1]).unwrap_err();
    sends(&cut_short, &[cut_short.to_string().as_bytes()]);
}
