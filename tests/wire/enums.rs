//! Tags of their own, tags in earlier fields, and none.

use super::*;
use rig_rep::{Const, ErrorKind, Unknown, int::*, prelude::*};

/// Some of the 6502's instructions, with the opcodes of its manual.
#[derive(Wire, Clone, Debug, PartialEq)]
#[repr(u8)]
enum Op {
    Brk,
    LdaImmediate(u8) = 0xa9,
    Tax,
    #[rep(tag = 0x4c)]
    Jmp {
        to: u16,
    } = 1,
}

#[test]
fn variants_take_only_the_bytes_that_they_need() {
    let program = vec![Op::LdaImmediate(1), Op::Tax, Op::Jmp { to: 0xc000 }, Op::Brk];
    agree(program, &[0xa9, 1, 0xaa, 0x4c, 0, 0xc0, 0]);
    assert_eq!((Op::EXTENT.min(), Op::EXTENT.max()), (1, Some(3)));
    unreadable::<Vec<Op>>(&[0, 2], "Vec[1] at byte 1: it holds 0x2, which matches no variant");
    unreadable::<Op>(&[0x4c, 0], "Op.Jmp.to at byte 1: the input ends at least 1 byte too soon");
}

#[test]
fn a_short_tag_shares_its_byte() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(endian = big, tag_bits = 4)]
    enum Midi {
        #[rep(tag = 9)]
        NoteOn {
            channel: u4,
            key: u8,
            velocity: u8,
        },
        #[rep(tag = 0xc)]
        Program {
            channel: u4,
            program: u8,
        },
        Other(Unknown<Self, u4>, u4),
    }
    agree(Midi::NoteOn { channel: u4::new(2), key: 60, velocity: 64 }, &[0x92, 60, 64]);
    agree(Midi::Program { channel: u4::new(15), program: 1 }, &[0xcf, 1]);
    agree(Midi::Other(Unknown::new(u4::new(15)).unwrap(), u4::new(8)), &[0xf8]);
}

#[test]
fn a_short_tag_can_lie_in_an_earlier_field() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(tag_bits = 4)]
    enum Body {
        #[rep(tag = 4)]
        PubAck(u16),
        #[rep(tag = 12)]
        PingReq,
    }
    #[derive(Wire, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Mqtt {
        kind: Implied<u4>,
        flags: u4,
        #[rep(tag = kind, bytes = prefix(Leb128<u28>))]
        body: Body,
    }
    let packet = |body| Mqtt { kind: Implied::new(), flags: u4::new(0), body };
    agree(packet(Body::PubAck(10)), &[0x40, 2, 0, 10]);
    agree(packet(Body::PingReq), &[0xc0, 0]);
    unreadable::<Mqtt>(&[0x10, 0], "Mqtt.body at byte 0: no variant has the tag 0x1");
    unreadable::<Mqtt>(&[0xc0, 1, 0], "Mqtt.body at byte 2: it leaves 1 byte unread");
}

#[test]
fn a_plain_field_or_a_signed_one_can_be_the_tag() {
    #[derive(Rep, Debug, PartialEq)]
    enum Kind {
        Brk,
        Tax = 0xaa,
    }
    #[derive(Wire, Debug, PartialEq)]
    struct Plain(Kind, #[rep(tag = _0)] Op);
    agree(Plain(Kind::Tax, Op::Tax), &[0xaa]);
    unwritable(Plain(Kind::Brk, Op::Tax), "Plain.1 at byte 1: it has the tag 0xaa, but is declared with 0x0");

    #[derive(Wire, Debug, PartialEq)]
    enum Sign {
        Minus = -1,
        Zero,
    }
    #[derive(Wire, Debug, PartialEq)]
    struct Wide(#[rep(tag = prefix(i16))] Sign);
    agree(Wide(Sign::Minus), &[0xff, 0xff]);
    agree(Wide(Sign::Zero), &[0, 0]);
    assert!(Wide::from_wire(&[0xff, 0]).is_err());

    #[derive(Wire, Debug, PartialEq)]
    enum Signed {
        #[rep(tag = -1)]
        Minus(u8),
    }
    #[derive(Wire, Debug, PartialEq)]
    struct Announced(Implied<i8>, #[rep(rest, tag = _0)] Option<Signed>);
    assert_eq!(Announced::from_wire(&[0xff]).unwrap_err().needed(), Some(1));
}

#[test]
fn a_string_of_bytes_keeps_its_order_wherever_it_is_stored() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(endian = little)]
    enum Riff {
        #[rep(tag = b"fmt ")]
        Format(u16),
    }
    #[derive(Wire, Debug, PartialEq)]
    struct Little(Implied<[u8; 4]>, #[rep(tag = _0)] Riff);
    #[derive(Wire, Debug, PartialEq)]
    #[rep(endian = big)]
    struct Big(Implied<[u8; 4]>, Implied<u32>, #[rep(tag = _0)] Riff, #[rep(tag = _1)] Riff);
    agree(Riff::Format(1), b"fmt \x01\0");
    agree(Little(Implied::new(), Riff::Format(1)), b"fmt \x01\0");
    agree(Big(Implied::new(), Implied::new(), Riff::Format(1), Riff::Format(2)), b"fmt fmt \x01\0\x02\0");
}

#[derive(Rep, Debug, PartialEq)]
struct Header {
    magic: Const<u32, 0xa1b2_c3d4>,
    version: [u16; 2],
    rest: [u32; 4],
}

#[derive(Wire, Debug, PartialEq)]
#[rep(untagged)]
enum Capture {
    Little(#[rep(endian = little)] Header),
    Big(#[rep(endian = big)] Header),
    Nanoseconds(#[rep(endian = big)] Const<u32, 0xa1b2_3c4d>, u8),
}

#[test]
fn a_magic_number_picks_the_byte_order() {
    let header = || Header { magic: Const::new(), version: [2, 4], rest: [0; 4] };
    agree(Capture::Little(header()), &[&b"\xd4\xc3\xb2\xa1\x02\0\x04\0"[..], &[0; 16]].concat());
    agree(Capture::Big(header()), &[&b"\xa1\xb2\xc3\xd4\0\x02\0\x04"[..], &[0; 16]].concat());
    agree(Capture::Nanoseconds(Const::new(), 1), b"\xa1\xb2\x3c\x4d\x01");
    let error = unreadable::<Capture>(&[0; 24], "Capture at byte 0: no variant begins with these bytes");
    assert_eq!((error.kind(), error.needed()), (ErrorKind::Tag, None));
    assert_eq!(Capture::from_wire(b"\xa1\xb2").unwrap_err().needed(), Some(3));
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Label<'a>(#[rep(bytes = prefix(Ranged<u8, 1, 63>))] &'a str);

#[derive(Wire, Debug, PartialEq)]
#[rep(untagged)]
enum End {
    Root(Const<u8, 0>),
    Pointer(Const<u2, 3>, u14),
}

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = big)]
struct Name<'a> {
    #[rep(until = end)]
    labels: List<'a, Label<'a>>,
    end: End,
}

#[test]
fn a_sequence_runs_up_to_the_next_field() {
    // RFC 1035, section 4.1.4.
    let labels = List::new(&[Label("F"), Label("ISI"), Label("ARPA")]);
    agree(Name { labels, end: End::Root(Const::new()) }, b"\x01F\x03ISI\x04ARPA\0");
    let pointer = End::Pointer(Const::new(), u14::new(20));
    agree(Name { labels: List::new(&[Label("FOO")]), end: pointer }, b"\x03FOO\xc0\x14");
    assert_eq!(Name::from_wire(b"\x01F\xc0").unwrap_err().needed(), Some(1));
    let message = "Name.labels[1] at byte 2: it holds 0x40, but must be from 1 to 63";
    unreadable::<Name>(b"\x01F\x40\0", message);
}

#[test]
fn an_enum_without_variants_never_reads() {
    #[derive(Wire, Debug)]
    enum Never {}
    #[derive(Wire, Debug)]
    #[rep(untagged)]
    enum Nothing {}
    assert!(Never::from_wire(&[0]).is_err() && Nothing::from_wire(&[]).is_err());
}

#[test]
fn a_variant_that_its_first_bytes_rule_out_asks_for_no_more() {
    #[derive(Wire, Debug)]
    #[rep(untagged, endian = big)]
    #[allow(dead_code)]
    enum Length {
        Short(Ranged<u8, 0, 125>),
        Medium(Const<u8, 126>, Ranged<u16, 126, 65535>),
        Long(Const<u8, 127>, u64),
    }
    let message = "Length.Medium.1 at byte 1: it holds 0x5, but must be from 126 to 65535";
    assert_eq!(unreadable::<Length>(&[126, 0, 5], message).needed(), None);
    assert_eq!(Length::from_wire(&[128]).unwrap_err().needed(), None);
    assert_eq!(Length::from_wire(&[126, 0]).unwrap_err().needed(), Some(1));
}

#[test]
fn a_variant_without_values_keeps_its_tag_from_the_catch_all() {
    #[derive(Wire, Clone, Debug, PartialEq)]
    enum TcpOption<'a> {
        End(core::convert::Infallible),
        Nop,
        Other(Unknown<Self, u8>, #[rep(bytes = prefix(u8) - 2)] &'a [u8]),
    }
    #[derive(Wire, Debug, PartialEq)]
    struct Options<'a> {
        #[rep(until = end)]
        list: List<'a, TcpOption<'a>>,
        #[rep(rest)]
        end: Option<Const<u8, 0>>,
    }
    let options = [TcpOption::Nop, TcpOption::Other(Unknown::new(4).unwrap(), &[])];
    agree(Options { list: List::new(&options), end: Some(Const::new()) }, &[1, 4, 2, 0]);
    agree(Options { list: List::new(&options), end: None }, &[1, 4, 2]);
    assert!(Unknown::<TcpOption, u8>::new(0).is_none() && TcpOption::from_wire(&[0, 2]).is_err());
}

#[test]
fn variants_need_be_disjoint_only_in_the_byte_order_that_they_are_read_in() {
    #[derive(Wire, Clone, Debug, PartialEq)]
    #[rep(untagged)]
    enum Low {
        Nibble(Const<u4, 1>, u4),
        Byte(Const<u8, 0x10>),
    }
    agree(List::new(&[Low::Nibble(Const::new(), u4::new(2)), Low::Byte(Const::new())]), &[0x21, 0x10]);
    let read_in = |endian| {
        WireReader::new(&[0x10][..]).read_by(|input| {
            input.set_endian(endian);
            input.read::<Low>()
        })
    };
    assert_eq!(read_in(rig_rep::Endian::Little).unwrap(), Some(Low::Byte(Const::new())));
    assert!(read_in(rig_rep::Endian::Big).unwrap_err().to_string().contains("in this byte order"));
}
