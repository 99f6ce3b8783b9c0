//! `with`, where what is stored varies in size.

use crate::{agree, unreadable, unwritable};
use rig_rep::As;
use rig_rep::wire::convert::{Convert, Utf16};
use rig_rep::wire::*;
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = big)]
struct Texts {
    #[rep(with = Utf16, count = prefix(u8))]
    counted: String,
    #[rep(with = Utf16, until = 0u16, endian = little)]
    ended: String,
    #[rep(with = Utf16, rest, bytes = prefix(u8))]
    maybe: Option<String>,
}

#[test]
fn utf16_has_the_order_of_its_field() {
    // RFC 2781 gives U+12345 as D808 DF45.
    let texts = Texts { counted: "\u{12345}".into(), ended: "=R".into(), maybe: Some("a".into()) };
    agree(texts, b"\x02\xd8\x08\xdf\x45=\0R\0\0\0\x02\0a");
    unreadable::<Texts>(b"\x01\xd8\x08\0\0", "Texts.counted at byte 1: the text is not UTF-16");
}

/// Borrows in both directions.
struct Shared;

impl<'a> Convert<'a, Rc<str>> for Shared {
    type Stored = &'a str;

    fn to_stored(text: &'a Rc<str>) -> Result<&'a str, &'static str> {
        if text.is_empty() { Err("it is empty") } else { Ok(text) }
    }

    fn from_stored(text: &'a str) -> Result<Rc<str>, &'static str> {
        if text.is_empty() { Err("it is empty") } else { Ok(text.into()) }
    }
}

#[derive(Debug, PartialEq)]
struct Word<'a>(&'a str);

impl<'a> Convert<'a, Word<'a>> for Shared {
    type Stored = &'a str;

    fn to_stored(word: &Word<'a>) -> Result<&'a str, &'static str> {
        Ok(word.0)
    }

    fn from_stored(text: &'a str) -> Result<Word<'a>, &'static str> {
        Ok(Word(text))
    }
}

#[derive(Wire, Debug, PartialEq)]
struct Borrowing<'a>(#[rep(with = Shared, until = b' ')] Rc<str>, #[rep(with = Shared, count = 2)] Word<'a>);

#[test]
fn what_is_stored_may_borrow() {
    agree(Borrowing("a".into(), Word("bc")), b"a bc");
    unwritable(Borrowing("".into(), Word("bc")), "Borrowing.0 at byte 0: it is empty");
    unreadable::<Borrowing>(b" bc", "Borrowing.0 at byte 0: it is empty");
}

/// Takes the entries in any order.
struct Entries;

impl<V: rig_rep::Rep + Clone> Convert<'_, BTreeMap<u8, V>> for Entries {
    type Stored = Vec<(u8, V)>;
    const LOSSY: bool = true;

    fn to_stored(map: &BTreeMap<u8, V>) -> Result<Self::Stored, &'static str> {
        Ok(map.clone().into_iter().collect())
    }

    fn from_stored(entries: Self::Stored) -> Result<BTreeMap<u8, V>, &'static str> {
        Ok(entries.into_iter().collect())
    }
}

#[derive(Wire, Debug, PartialEq)]
struct Table<V: rig_rep::Rep + Clone, K> {
    #[rep(with = As<u8>)]
    key: K,
    #[rep(with = Entries, count = prefix(u8))]
    map: BTreeMap<u8, V>,
}

#[test]
fn a_conversion_may_be_generic_and_lossy() {
    agree(Table { key: 7u8, map: [(2, 3u16), (1, 4)].into() }, &[7, 2, 1, 4, 0, 2, 3, 0]);
    assert!(!Table::<u16, u8>::EXTENT.is_canonical());
    assert!(Borrowing::EXTENT.is_canonical());
}

/// A stream is skimmed without its text, which a conversion must not be given.
#[test]
fn a_conversion_in_a_stream_sees_its_data() {
    #[derive(Wire)]
    struct Line(#[rep(with = Shared, until = b' ')] Rc<str>, #[rep(until = b'\n')] Vec<u8>);

    struct Trickle(std::vec::IntoIter<u8>);
    impl std::io::Read for Trickle {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            Ok(self.0.next().map(|byte| buffer[0] = byte).iter().count())
        }
    }

    let bytes = [&b"key "[..], &[b'x'; 500], b"\n"].concat();
    let line = WireReader::new(Trickle(bytes.into_iter())).read::<Line>().unwrap().unwrap();
    assert_eq!((&*line.0, line.1.len()), ("key", 500));
}

/// A number in so many octal digits, as in a header of tar.
struct Octal<const N: usize>;

impl<const N: usize> Convert<'_, u32> for Octal<N> {
    type Stored = [u8; N];

    fn to_stored(number: &u32) -> Result<[u8; N], &'static str> {
        format!("{number:0N$o}").into_bytes().try_into().map_err(|_| "it has too many digits")
    }

    fn from_stored(digits: [u8; N]) -> Result<u32, &'static str> {
        let digit = |byte: &u8| char::from(*byte).to_digit(8).ok_or("it is not octal");
        digits.iter().try_fold(0, |number, byte| Ok(8 * number + digit(byte)?))
    }
}

#[derive(Wire, Debug, PartialEq)]
struct Member<'a> {
    #[rep(with = Octal<2>)]
    size: Implied<u32>,
    #[rep(with = Octal<3>, checksum(|bytes| bytes.iter().map(|byte| u32::from(*byte)).sum(), size))]
    sum: Implied<u32>,
    #[rep(bytes = size)]
    data: &'a [u8],
}

#[test]
fn an_implied_field_counts_as_its_value() {
    let member = |data| Member { size: Implied::new(), sum: Implied::new(), data };
    // The digits "11" add up to 98, which is 142 in octal.
    agree(member(b"nine byte"), b"11142nine byte");

    unreadable::<Member>(b"18000", "Member.size at byte 0: it is not octal");
    unreadable::<Member>(b"00141", "Member.sum at byte 2: the checksum is 0x61, but the bytes come to 0x60");
    unwritable(member(&[0; 64]), "Member.data at byte 0: it has too many digits");
    assert!(Member::EXTENT.is_canonical());
}
