//! Fields of fixed size, options, alignment and checksums.

use super::*;
use rig_rep::wire::{AnyWidth, Leb128};
use rig_rep::{As, Const, ErrorKind, int::*, prelude::*};

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u3)]
enum Mode {
    Idle,
    Run,
    Stop = 7,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u12, order = inherit)]
struct Level {
    mode: Mode,
    gain: u9,
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Packed {
    on: bool,
    #[rep(pad_after = 1)]
    flags: [bool; 2],
    level: Level,
    spare: Option<u7>,
    #[rep(endian = little)]
    word: u16,
}

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = big)]
struct Big<T>(T);

#[test]
fn neighbours_pack_as_in_a_container() {
    let level = Level { mode: Mode::Run, gain: u9::new(0x103) };
    let value = Packed { on: true, flags: [false, true], level, spare: Some(u7::new(5)), word: 0x0102 };
    // From the lowest bit: 1, 0 1, 0, then 001 and 1_0000_0011.
    agree(value.clone(), &[0b1001_0101, 0b1000_0001, 0b0000_1011, 2, 1]);
    // From the highest: 1, 0 1, 0, 001, 1_0000_0011.
    agree(Big(value), &[0b1010_0011, 0b0000_0011, 0b1000_0101, 2, 1]);
}

#[test]
fn a_fault_in_a_rep_has_the_whole_path_and_its_own_byte() {
    let message = "Packed.level.mode at byte 0: bits 0..3 of the `Level` hold 0x2, which matches no variant";
    assert_eq!(unreadable::<Packed>(&[0x20, 0, 0, 0, 0], message).kind(), ErrorKind::Tag);
    unreadable::<Packed>(
        &[8, 0, 0, 0, 0],
        "Packed.(padding after flags) at byte 0: it holds 0x1, but padding must be zero",
    );

    #[derive(Rep, Debug)]
    struct Tail(u16, u5, Mode);
    #[derive(Wire, Debug)]
    struct Outer(u8, Tail);
    assert_eq!(Outer::from_wire(&[0, 0, 0, 0x40]).unwrap_err().offset(), 3);
    assert_eq!(Big::<Outer>::from_wire(&[0, 0, 0, 2]).unwrap_err().offset(), 3);
}

#[test]
fn every_rep_is_a_wire_with_its_own_bytes() {
    let level = Level { mode: Mode::Stop, gain: u9::new(1) };
    agree(level, &level.to_bytes());
    agree(0x0102u16, &[2, 1]);
    assert!(Level::from_wire(&[0, 0x10]).is_err());
    assert_eq!(Level::from_wire(&[0]).unwrap_err().needed(), Some(1));
    assert_eq!(Level::WIRE_LAYOUT.to_string(), Level::LAYOUT.to_string());
}

#[test]
fn an_order_against_the_bytes_is_that_of_a_container() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(endian = big, order = lsb_first)]
    struct Backwards<'a>(u4, Implied<u12>, #[rep(bytes = _1)] &'a [u8]);
    agree(Backwards(u4::new(0xa), Implied::new(), b"xyz"), b"\x00\x3axyz");
}

#[test]
fn options_follow_their_flags() {
    #[derive(Wire, Debug, PartialEq)]
    struct Flagged<'a> {
        has_a: Implied<bool>,
        lacks_b: Implied<bool>,
        len: Implied<u6>,
        #[rep(when = has_a, bytes = len)]
        a: Option<&'a [u8]>,
        #[rep(when = !lacks_b)]
        b: Option<bool>,
        #[rep(rest, bytes = prefix(u8))]
        c: Option<&'a str>,
    }
    let flagged =
        |a, b, c| Flagged { has_a: Implied::new(), lacks_b: Implied::new(), len: Implied::new(), a, b, c };
    agree(flagged(None, None, None), &[2]);
    agree(flagged(Some(&[]), Some(true), Some("")), &[1, 1, 0]);
    agree(flagged(Some(&[9, 8]), None, Some("a")), &[0b1011, 9, 8, 1, b'a']);
    unreadable::<Flagged>(&[0b110], "Flagged.a at byte 0: it is absent, but is given 1 byte");
    unreadable::<Flagged>(&[2, 0, 0], "Flagged.c at byte 2: it leaves 1 byte unread");

    #[derive(Wire, Debug, PartialEq)]
    struct Trailing<'a>(u8, #[rep(rest)] Option<&'a [u8]>);
    agree(Trailing(1, None), &[1]);
    unwritable(
        Trailing(1, Some(&[])),
        "Trailing.1 at byte 1: it is `Some` but takes no bytes, so it would read back as `None`",
    );

    // The length, which is zero, is kept at the two bytes that it was read from.
    #[derive(Wire, Debug, PartialEq)]
    struct Counted<'a>(Implied<AnyWidth<Leb128<u32>>>, #[rep(rest, bytes = _0)] Option<&'a [u8]>);
    let Counted(wide, _) = Counted::from_wire(&[0x80, 0]).unwrap();
    unwritable(
        Counted(wide, Some(&[])),
        "Counted.1 at byte 2: it is `Some` but takes no bytes, so it would read back as `None`",
    );
}

#[test]
fn an_xdr_string_is_padded_to_four_bytes() {
    // RFC 4506, section 7.
    #[derive(Wire, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Name<'a>(#[rep(bytes = prefix(u32), align = 4)] &'a str, #[rep(align = 2)] u8);
    agree(Name("sillyprog", 1), b"\0\0\0\x09sillyprog\0\0\0\x01\0");
    agree(Name("lisp", 1), b"\0\0\0\x04lisp\x01\0");
    unreadable::<Name>(b"\0\0\0\x01a\0\x01\0\x01\0", "Name.0 at byte 6: the padding after it must be zero");
}

/// RFC 1071.
fn internet(before: &[u8], after: &[u8]) -> u16 {
    let words = before.chunks(2).chain(after.chunks(2));
    let sum: u32 = words.map(|pair| u32::from(pair[0]) << 8 | u32::from(*pair.get(1).unwrap_or(&0))).sum();
    let folded = (sum & 0xffff) + (sum >> 16);
    !((folded & 0xffff) + (folded >> 16)) as u16
}

#[test]
fn an_ipv4_header_has_its_lengths_and_its_checksum_worked_out() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Ipv4<'a> {
        version: Const<u4, 4>,
        ihl: Implied<Ranged<u4, 5, 15>>,
        tos: u8,
        total_len: Implied<u16>,
        fixed: [u8; 6],
        #[rep(checksum(internet, ..=options))]
        sum: Implied<u16>,
        addresses: [core::net::Ipv4Addr; 2],
        #[rep(bytes = 4 * ihl - 20)]
        options: &'a [u8],
        #[rep(bytes = total_len - 4 * ihl)]
        payload: &'a [u8],
    }
    let packet = |options, payload| Ipv4 {
        version: Const::new(),
        ihl: Implied::new(),
        tos: 0,
        total_len: Implied::new(),
        fixed: [0, 0, 0x40, 0, 0x40, 0x11],
        sum: Implied::new(),
        addresses: [[192, 168, 0, 1].into(), [192, 168, 0, 199].into()],
        options,
        payload,
    };
    // The header that Wikipedia's article on this checksum works through.
    let header = b"\x45\x00\x00\x73\x00\x00\x40\x00\x40\x11\xb8\x61\xc0\xa8\x00\x01\xc0\xa8\x00\xc7";
    let bytes = [&header[..], &[0; 95]].concat();
    agree(packet(&[], &[0; 95]), &bytes);
    assert_eq!(packet(&[1; 8], &[0; 2]).to_wire().unwrap()[..4], [0x47, 0, 0, 30]);
    unwritable(packet(&[1; 3], &[]), "Ipv4.options at byte 0: `ihl` cannot describe 3 bytes");
    unwritable(packet(&[1; 44], &[]), "Ipv4.options at byte 0: `ihl` cannot describe 44 bytes");
}

#[test]
fn a_varint_that_grows_moves_what_waits_behind_it() {
    fn sum(bytes: &[u8]) -> u8 {
        bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
    }
    #[derive(Wire, Debug, PartialEq)]
    #[rep(params(seed: u8))]
    struct Moved<'a> {
        #[rep(checksum(|bytes| sum(bytes) ^ seed, inner..))]
        outer: Implied<u8>,
        first: Implied<Leb128<u32>>,
        second: Implied<u8>,
        #[rep(checksum(sum, b))]
        inner: Implied<u8>,
        #[rep(bytes = first)]
        a: &'a [u8],
        #[rep(count = second)]
        b: &'a [u8],
    }
    let [outer, second, inner] = [Implied::new(); 3];
    let value = Moved { outer, first: Implied::new(), second, inner, a: &[1; 200], b: &[2, 3] };
    let bytes = [&[210 ^ 0xff, 0xc8, 1, 2, 5][..], &[1; 200], &[2, 3]].concat();
    assert_eq!(value.to_wire_with(0xff), Ok(bytes.clone()));
    assert_eq!(Moved::from_wire_with(&bytes, 0xff), Ok(value));
    assert_eq!(Moved::from_wire_with(&bytes, 0).unwrap_err().path().to_string(), "Moved.outer");
}

#[test]
fn what_would_be_refused_is_not_written() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(validate = Self::is_even)]
    struct Even(u8);
    impl Even {
        fn is_even(&self) -> bool {
            self.0 % 2 == 0
        }
    }
    #[derive(Wire, Debug, PartialEq)]
    #[rep(validate = Self::rises)]
    struct Pair(#[rep(with = As<u8>)] core::num::NonZeroU8, Even);
    impl Pair {
        fn rises(&self) -> bool {
            self.0.get() < self.1.0
        }
    }
    let one = core::num::NonZeroU8::MIN;
    agree(Pair(one, Even(2)), &[1, 2]);
    unwritable(Pair(one, Even(3)), "Pair.1 at byte 1: its `validate` or its `Codec` refuses the value");
    unwritable(Pair(one, Even(0)), "Pair at byte 0: its `validate` or its `Codec` refuses the value");
    unreadable::<Pair>(&[0, 2], "Pair.0 at byte 0: its `validate` or its `Codec` refuses the value");
    unreadable::<Pair>(&[2, 2], "Pair at byte 0: its `validate` or its `Codec` refuses the value");
}

#[test]
fn ignored_padding_makes_every_type_around_it_lossy() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(padding = ignore)]
    struct Loose(#[rep(pad_before = 4)] u4);
    assert_eq!(Loose::from_wire(&[0x1f]).unwrap().to_wire().unwrap(), [0x10]);
    assert_eq!(List::<Loose>::from_wire(&[0x1f]).unwrap().to_wire().unwrap(), [0x10]);
    assert!(!Big::<Vec<Loose>>::EXTENT.is_canonical() && Packed::EXTENT.is_canonical());
}

#[test]
fn a_field_with_a_condition_can_still_be_left_out_at_the_end() {
    #[derive(Wire, Debug, PartialEq)]
    struct Ack(u8, #[rep(when = _0 >= 5, rest)] Option<u8>);
    agree(Ack(5, None), &[5]);
    agree(Ack(5, Some(1)), &[5, 1]);
    agree(Ack(4, None), &[4]);
    unwritable(Ack(4, Some(1)), "Ack.1 at byte 1: it is `Some`, but its condition does not hold");

    #[derive(Wire, Debug, PartialEq)]
    struct Ratio(u8, #[rep(when = 8 / _0 >= 2, rest)] Option<u8>);
    agree(Ratio(4, None), &[4]);
    assert!(Ratio::from_wire(&[0]).is_err());
    unwritable(
        Ratio(0, None),
        "Ratio.1 at byte 1: an expression in its attributes overflows or divides by zero",
    );

    #[derive(Wire, Debug, PartialEq)]
    struct Data<'a>(u8, #[rep(when = _0 >= 5, rest)] Option<&'a [u8]>);
    agree(Data(5, Some(&[])), &[5]);
    unwritable(Data(5, None), "Data.1 at byte 1: it is `None`, but its condition holds");

    #[derive(Wire, Debug, PartialEq)]
    struct Announced(Implied<u8>, #[rep(rest, bytes = _0)] Option<u16>);
    assert_eq!(Announced::from_wire(&[2]).unwrap_err().needed(), Some(1));
}

#[test]
fn a_closure_that_validates_can_use_the_parameters() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(params(limit: u8), validate = |value| value.0 < limit, endian = big)]
    struct Bounded(u8, #[rep(opaque)] bool);
    assert_eq!(Bounded::from_wire_with(&[4, 1], 5), Ok(Bounded(4, true)));
    assert!(Bounded::from_wire_with(&[5, 1], 5).is_err() && Bounded(5, true).to_wire_with(5).is_err());
    assert_eq!(WireReader::new(&[4, 0][..]).read_with(5).unwrap(), Some(Bounded(4, false)));
}

#[test]
fn a_word_is_validated_on_writing() {
    #[derive(rig_rep::Rep, Debug, PartialEq)]
    #[rep(target = u8, validate = Self::is_even)]
    struct Even(u8);
    impl Even {
        fn is_even(&self) -> bool {
            self.0 % 2 == 0
        }
    }
    // The word of a refused value reads back as the catch-all.
    #[derive(rig_rep::Rep, Debug, PartialEq)]
    #[rep(target = u16)]
    enum Op {
        #[rep(pattern(0b0000_0001, _0[7:0]))]
        Load(Even),
        Other(rig_rep::Unknown<Self, u16>),
    }
    #[derive(Wire, Debug, PartialEq)]
    struct Stored(#[rep(word)] Op);
    agree(Stored(Op::Load(Even(2))), &[2, 1]);
    unwritable(
        Stored(Op::Load(Even(3))),
        "Stored at byte 0: its `validate` or its `Codec` refuses the value",
    );
}
