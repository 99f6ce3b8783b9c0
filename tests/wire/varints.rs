//! Varints, against the examples in their specifications.

use super::*;
use rig_rep::int::*;

#[test]
fn leb128_is_that_of_dwarf() {
    // DWARF 5, tables 7.7 and 7.8.
    for (value, bytes) in
        [(2, &[2][..]), (127, &[127]), (128, &[0x80, 1]), (129, &[0x81, 1]), (12857, &[57 + 0x80, 100])]
    {
        agree(Leb128::<u32>::new(value), bytes);
    }
    let signed: [(_, &[u8]); 6] = [
        (2, &[2]),
        (-2, &[0x7e]),
        (127, &[0xff, 0]),
        (-127, &[0x81, 0x7f]),
        (128, &[0x80, 1]),
        (-129, &[0xff, 0x7e]),
    ];
    for (value, bytes) in signed {
        agree(Leb128::<i64>::new(value), bytes);
    }
}

#[test]
fn leb128_reaches_the_ends_of_its_type_and_no_further() {
    agree(Leb128::new(u64::MAX), &[[0xff; 9].as_slice(), &[1]].concat());
    agree(Leb128::new(i32::MIN), &[0x80, 0x80, 0x80, 0x80, 0x78]);
    agree(Leb128::new(u128::MAX), &[[0xff; 18].as_slice(), &[3]].concat());
    agree(Leb128::new(i33::new(-1 << 32)), &[0x80, 0x80, 0x80, 0x80, 0x70]);
    // The examples of the WebAssembly specification, section 5.2.2.
    assert_eq!(AnyWidth::<Leb128<u8>>::from_wire(&[0x83, 0]).map(AnyWidth::get), Ok(3));
    assert_eq!(AnyWidth::<Leb128<i16>>::from_wire(&[0xfe, 0xff, 0x7f]).map(AnyWidth::get), Ok(-2));
    let message = "Leb128 at byte 0: the number is too large for its type";
    unreadable::<AnyWidth<Leb128<u8>>>(&[0x83, 0x10], message);
    unreadable::<AnyWidth<Leb128<i8>>>(&[0x83, 0x3e], message);
    unreadable::<AnyWidth<Leb128<i8>>>(&[0xff, 0x7b], message);
    unreadable::<Leb128<u28>>(&[0xff; 4], message);
}

#[test]
fn vlq_is_that_of_midi_files() {
    let table: [(_, &[u8]); 5] = [
        (0, &[0]),
        (0x80, &[0x81, 0]),
        (0x3fff, &[0xff, 0x7f]),
        (0x20_0000, &[0x81, 0x80, 0x80, 0]),
        (0xfff_ffff, &[0xff, 0xff, 0xff, 0x7f]),
    ];
    for (value, bytes) in table {
        agree(Vlq::new(u28::new(value)), bytes);
    }
    assert!(Vlq::<u8>::from_wire(&[0x82, 0]).is_err());
}

#[test]
fn quic_integers_are_those_of_rfc_9000() {
    // Appendix A.1.
    let table: [(_, &[u8]); 4] = [
        (151_288_809_941_952_652, b"\xc2\x19\x7c\x5e\xff\x14\xe8\x8c"),
        (494_878_333, b"\x9d\x7f\x3e\x7d"),
        (15_293, b"\x7b\xbd"),
        (37, b"\x25"),
    ];
    for (value, bytes) in table {
        agree(QuicInt::new(value).unwrap(), bytes);
    }
    agree(AnyWidth::with_width(QuicInt::from(37), 2).unwrap(), b"\x40\x25");
    assert_eq!((QuicInt::new(1 << 62), AnyWidth::with_width(QuicInt::from(37), 3)), (None, None));
    assert_eq!(QuicInt::from_wire(b"\xc2").unwrap_err().needed(), Some(7));
}

#[test]
fn zigzag_is_that_of_protocol_buffers() {
    // The table under "Signed Integers" in the guide to the encoding.
    let table =
        [(0, 0u32), (-1, 1), (1, 2), (-2, 3), (0x7fff_ffff, 0xffff_fffe), (-0x8000_0000, 0xffff_ffff)];
    for (value, stored) in table {
        agree(ZigZag::<i32>::new(value), &Leb128::new(stored).to_wire().unwrap());
    }
    // The same page stores -500 as 999.
    agree(ZigZag::new(-500i64), &[0xe7, 0x07]);
    agree(ZigZag::new(-64i16), &[0x7f]);
    agree(ZigZag::new(64i16), &[0x80, 1]);
}

#[test]
fn zigzag_reaches_the_ends_of_its_type_and_no_further() {
    agree(ZigZag::new(i64::MIN), &[[0xff; 9].as_slice(), &[1]].concat());
    agree(ZigZag::new(i128::MIN), &[[0xff; 18].as_slice(), &[3]].concat());
    agree(ZigZag::new(i128::MAX), &[&[0xfe], [0xff; 17].as_slice(), &[3]].concat());
    agree(ZigZag::new(i33::new(-1 << 32)), &[0xff, 0xff, 0xff, 0xff, 0x1f]);
    agree(ZigZag::new(i3::new(-4)), &[7]);
    let message = "ZigZag at byte 0: the number is too large for its type";
    unreadable::<ZigZag<i3>>(&[8], message);
    unreadable::<ZigZag<i32>>(&[0x80, 0x80, 0x80, 0x80, 0x10], message);
    unreadable::<ZigZag<i8>>(&[0x80, 0x80], message);
    unreadable::<ZigZag<NonZero<i8>>>(&[0], "ZigZag at byte 0: the number is outside the limits of its type");

    assert!(ZigZag::<i32>::from_wire(&[0x81, 0]).is_err());
    agree(AnyWidth::with_width(ZigZag::new(-1), 3).unwrap(), &[0x81, 0x80, 0]);
}

#[test]
fn proto_int_is_the_int32_and_the_int64_of_protocol_buffers() {
    // The guide to the encoding has 150 and -2.
    let minus_two = b"\xfe\xff\xff\xff\xff\xff\xff\xff\xff\x01";
    agree(ProtoInt::new(150i32), &[0x96, 1]);
    agree(ProtoInt::new(-2i32), minus_two);
    agree(ProtoInt::new(-2i64), minus_two);
    agree(ProtoInt::new(i5::new(-2)), minus_two);
    agree(ProtoInt::new(i64::MIN), &[[0x80; 9].as_slice(), &[1]].concat());

    // A signed LEB128 takes the seventh bit for a sign.
    agree(ProtoInt::new(100i32), &[100]);
    agree(Leb128::new(-28i32), &[100]);
}

#[test]
fn proto_int_refuses_what_its_type_cannot_hold() {
    let message = "ProtoInt at byte 0: the number is too large for its type";
    unreadable::<ProtoInt<i32>>(&[0x80, 0x80, 0x80, 0x80, 0x08], message);
    unreadable::<ProtoInt<i32>>(&[0xff, 0xff, 0xff, 0xff, 0x0f], message);
    unreadable::<ProtoInt<i32>>(&ProtoInt::new(i64::from(i32::MIN) - 1).to_wire().unwrap(), message);
    unreadable::<ProtoInt<i64>>(&[[0x80; 9].as_slice(), &[2]].concat(), message);
    assert_eq!(ProtoInt::<i32>::from_wire(&[0xff; 9]).unwrap_err().needed(), Some(1));

    assert!(ProtoInt::<i32>::from_wire(&[0x81, 0]).is_err());
    agree(AnyWidth::with_width(ProtoInt::new(1i8), 10).unwrap(), b"\x81\x80\x80\x80\x80\x80\x80\x80\x80\0");
    assert_eq!(AnyWidth::with_width(ProtoInt::new(-1), 5), None);
}

#[test]
fn a_signed_varint_can_be_a_length() {
    // Avro counts the bytes of a string with a zigzag `long`, and its specification has this one.
    #[derive(Wire, Debug, PartialEq)]
    struct Text<'a>(#[rep(bytes = prefix(ZigZag<i64>))] &'a str);
    agree(Text("foo"), b"\x06foo");
    agree(Text(&"x".repeat(64)), &[&[0x80, 1], &[b'x'; 64][..]].concat());
    assert!(Text::from_wire(b"\x05foo").is_err());

    #[derive(Wire, Debug, PartialEq)]
    struct Nullable<'a>(Implied<ProtoInt<i32>>, #[rep(bytes = _0 + 1)] &'a [u8]);
    agree(Nullable(Implied::new(), &[7, 8]), &[1, 7, 8]);
    agree(Nullable(Implied::new(), &[]), &[[0xff; 9].as_slice(), &[1]].concat());
}

#[test]
fn padded_forms_need_any_width() {
    unreadable::<Leb128<u32>>(
        &[0x80, 0],
        "Leb128 at byte 0: the number is padded, which only `AnyWidth` accepts",
    );
    assert!(Leb128::<i32>::from_wire(&[0xff, 0x7f]).is_err() && Vlq::<u32>::from_wire(&[0x80, 1]).is_err());
    assert!(QuicInt::from_wire(b"\x40\x25").is_err());
    agree(AnyWidth::with_width(Vlq::new(1u32), 3).unwrap(), &[0x80, 0x80, 1]);
    assert_eq!(
        AnyWidth::with_width(Leb128::new(128u32), 1).or(AnyWidth::with_width(Leb128::new(1), 6)),
        None
    );
}

#[test]
fn an_implied_length_keeps_its_padding() {
    #[derive(Wire, Debug, PartialEq)]
    struct Section<'a>(Implied<AnyWidth<Leb128<u32>>>, #[rep(bytes = _0)] &'a [u8]);
    let padded = Section::from_wire(&[0x81, 0x80, 0, 7]).unwrap();
    assert_eq!(padded.to_wire().unwrap(), [0x81, 0x80, 0, 7]);
    assert_eq!(Section(padded.0, &[]).to_wire().unwrap(), [0x80, 0x80, 0]);
    assert_eq!(Section(padded.0, &[0; 1 << 21]).to_wire().unwrap()[..4], [0x80, 0x80, 0x80, 1]);
    agree(Section(Implied::new(), &[7]), &[1, 7]);
    agree(Section(Implied::with_width(2).unwrap(), &[7]), &[0x81, 0, 7]);
    assert!(Implied::<AnyWidth<QuicInt>>::with_width(3).is_none());

    #[derive(Wire)]
    struct Forgetful<'a>(#[rep(bytes = prefix(AnyWidth<Leb128<u32>>))] &'a [u8]);
    assert!(Section::EXTENT.is_canonical() && !Forgetful::EXTENT.is_canonical());
}

#[test]
fn a_varint_keeps_to_the_limits_of_its_integer() {
    type Id = Leb128<NonZero<u28>>;
    agree(Id::new(NonZero::new(u28::new(128)).unwrap()), &[0x80, 1]);
    unreadable::<Id>(&[0], "Leb128 at byte 0: the number is outside the limits of its type");
}
