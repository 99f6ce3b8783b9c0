//! `fill`: a value in a slot of a given size.

use crate::{agree, unreadable, unwritable};
use rig_rep::wire::convert::Utf16;
use rig_rep::wire::*;

#[derive(Wire, Debug, PartialEq)]
struct Name<'a>(#[rep(bytes = 8, fill = 0u8)] &'a str);

#[test]
fn trailing_fill_is_stripped() {
    agree(Name("abc"), b"abc\0\0\0\0\0");
    agree(Name(""), &[0; 8]);
    agree(Name("eight ch"), b"eight ch");
    agree(Name("a\0b"), b"a\0b\0\0\0\0\0");

    unwritable(Name("nine char"), "Name at byte 0: it has 9 bytes, but is declared with 8");
    unwritable(Name("abc\0"), "Name at byte 3: it ends in its `fill`, so it would read back shorter");
    assert_eq!(Name::from_wire(b"abc").unwrap_err().needed(), Some(5));
    assert_eq!((Name::EXTENT.min(), Name::EXTENT.max()), (8, Some(8)));
}

#[derive(Wire, Debug, PartialEq)]
struct CName(#[rep(bytes = 4, until = 0u8, fill = b' ')] String);

#[derive(Wire, Debug, PartialEq)]
#[rep(padding = ignore)]
struct DirtyName(#[rep(bytes = 4, until = 0u8, fill = 0u8)] String);

#[test]
fn a_full_slot_has_no_terminator() {
    agree(CName("a ".into()), b"a \0 ");
    agree(CName("abc".into()), b"abc\0");
    agree(CName("abcd".into()), b"abcd");

    unwritable(CName("abcde".into()), "CName at byte 0: it has 5 bytes, but is declared with 4");
    unwritable(CName("abc\0".into()), "CName at byte 3: it holds its own terminator");
    unreadable::<CName>(b"a\0 x", "CName at byte 3: the rest of its slot must hold only its `fill`");

    assert_eq!(DirtyName::from_wire(b"a\0\xff\xfe"), Ok(DirtyName("a".into())));
    assert!(CName::EXTENT.is_canonical());
    assert!(!DirtyName::EXTENT.is_canonical());
}

/// The name of a partition in a GPT is UTF-16, and zeros follow it.
#[derive(Wire, Debug, PartialEq)]
struct Label(#[rep(with = Utf16, bytes = 6, fill = 0u8)] String);

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = big)]
struct Spaced(#[rep(bytes = 7, fill = 0x0020u16)] Vec<u16>);

#[test]
fn only_whole_elements_are_stripped() {
    agree(Label("ab".into()), b"a\0b\0\0\0");
    agree(Label("\u{100}".into()), b"\0\x01\0\0\0\0");

    agree(Spaced(vec![0x2000]), b"\x20\0\0\x20\0\x20\0");
    assert!(Spaced::from_wire(b"\0a\0b\0cd").is_err());
}

#[derive(Wire, Debug, PartialEq)]
struct Sector<'a> {
    size: u8,
    used: Implied<u8>,
    #[rep(bytes = size, count = used, fill = 0xffu8)]
    data: &'a [u8],
    #[rep(bytes = 3, fill = 0u8)]
    number: Leb128<u32>,
}

#[test]
fn a_value_that_finds_its_end_may_end_in_fill() {
    let sector =
        |size, number| Sector { size, used: Implied::new(), data: &[0xff], number: Leb128::new(number) };
    agree(sector(3, 0), b"\x03\x01\xff\xff\xff\0\0\0");
    agree(sector(1, 128), b"\x01\x01\xff\x80\x01\0");

    unwritable(sector(0, 0), "Sector.data at byte 2: it has 1 byte, but is declared with 0");
    unwritable(sector(1, 1 << 21), "Sector.number at byte 3: it has 4 bytes, but is declared with 3");
    assert_eq!(Sector::from_wire(b"\x01\x02\xff\xff\0\0\0").unwrap_err().needed(), None);
}
