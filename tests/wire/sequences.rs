//! The types that hold elements, and how they end.

use super::*;
use std::borrow::Cow;
use std::hash::{BuildHasher, RandomState};

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = big)]
struct All<'a> {
    #[rep(count = prefix(u8))]
    vec: Vec<u16>,
    #[rep(until = 0xffffu16)]
    boxed: Box<[u16]>,
    #[rep(until = b"\r\n")]
    string: String,
    #[rep(count = 2)]
    text: Box<str>,
    #[rep(bytes = 1)]
    bytes: Cow<'a, [u8]>,
    one: Box<Leb128<u8>>,
    #[rep(rest)]
    cow: Cow<'a, str>,
}

#[test]
fn every_kind_of_sequence_reads_and_borrows_where_it_can() {
    let bytes = b"\x01\x01\x02\x00\xff\xff\xffa\r\r\n\xc3\xa9b\x05end";
    let value = All {
        vec: vec![0x0102],
        boxed: [0xff].into(),
        string: "a\r".into(),
        text: "é".into(),
        bytes: b"b".into(),
        one: Box::new(Leb128::new(5)),
        cow: "end".into(),
    };
    agree(value, bytes);
    assert!(matches!(
        All::from_wire(bytes).unwrap(),
        All { bytes: Cow::Borrowed(_), cow: Cow::Borrowed(_), .. }
    ));
    unreadable::<All>(b"\0\xff\xffa\xff\r\n", "All.string at byte 4: the text is not UTF-8");
    assert_eq!(<&str>::from_wire(b"a\xc3").unwrap_err().needed(), Some(1));
}

#[test]
fn data_that_holds_its_terminator_is_not_written() {
    #[derive(Wire, Debug, PartialEq)]
    struct Paragraph<'a>(#[rep(until = b"\n\n")] &'a str);
    agree(Paragraph("a\nb"), b"a\nb\n\n");
    unwritable(Paragraph("a\n"), "Paragraph at byte 1: it holds its own terminator");

    #[derive(Wire, Clone, Debug, PartialEq)]
    struct Word<'a>(#[rep(bytes = prefix(u8))] &'a [u8]);
    #[derive(Wire, Debug, PartialEq)]
    struct Words<'a>(#[rep(until = 0u8)] List<'a, Word<'a>>);
    agree(Words(List::new(&[Word(&[0]), Word(&[1, 0])])), &[1, 0, 2, 1, 0, 0]);
    unwritable(Words(List::new(&[Word(&[1]), Word(&[])])), "Words[1] at byte 2: it holds its own terminator");
    unwritable(Words(List::from_wire(&[0]).unwrap()), "Words[0] at byte 0: it holds its own terminator");
}

#[derive(Wire, Clone, Debug, PartialEq, Hash)]
struct Row<'a>(#[rep(bytes = prefix(u8))] List<'a, u16>);

#[derive(Wire, Debug, PartialEq, Hash)]
#[rep(endian = big)]
struct Table<'a> {
    #[rep(count = prefix(u8))]
    rows: List<'a, Row<'a>>,
}

#[test]
fn a_list_that_was_read_equals_one_that_was_built() {
    let rows = [Row(List::new(&[1, 2])), Row(List::default())];
    let built = Table { rows: (&rows).into() };
    let read = Table::from_wire(&[2, 4, 0, 1, 0, 2, 0]).unwrap();
    let state = RandomState::new();
    assert_eq!((&built, state.hash_one(&built)), (&read, state.hash_one(&read)));
    assert_eq!(format!("{read:?}"), "Table { rows: [Row([1, 2]), Row([])] }");
    assert_eq!(
        (read.rows.len(), read.rows.iter().flat_map(|row| row.0).collect::<Vec<_>>()),
        (2, vec![1, 2])
    );
    assert_ne!(read.rows, List::new(&rows[..1]));
    // It is written afresh in another byte order.
    assert_eq!(read.rows.to_wire().unwrap(), [4, 1, 0, 2, 0, 0]);
}

#[test]
fn a_list_lives_as_briefly_as_a_slice_can() {
    fn shorten<'a>(table: Table<'static>) -> Table<'a> {
        table
    }
    assert!(shorten(Table::from_wire(&[0]).unwrap()).rows.is_empty());
}

#[test]
fn an_error_has_the_index_of_each_element() {
    let message = "Table.rows[1][1] at byte 5: it runs at least 1 byte past the end of its region";
    unreadable::<Table>(&[2, 0, 3, 0, 1, 0], message);
    // The rows that are still to come take a byte each.
    assert_eq!(Table::from_wire(&[9, 0, 2]).unwrap_err().needed(), Some(9));
}

#[test]
fn bytes_of_any_length_are_written_whole_and_alone() {
    let all = Vec::from_iter(1..=130u8);
    for len in 0..=all.len() {
        let data = &all[..len];
        let mut buffer = [0; 140];
        assert_eq!(data.write_wire(&mut buffer[4..]), Ok(len));
        assert_eq!(buffer[..], [&[0; 4], data, &[0; 136][len..]].concat());
    }
}
