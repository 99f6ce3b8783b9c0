//! The CBOR example, on items that are put together from the rules of RFC 8949.

use crate::formats::cbor::item::{Head, Item};
use crate::mutate::fuzz;
use crate::run::run;
use rig_rep::ErrorKind;
use rig_rep::wire::{Number, Wire};

/// Each with its diagnostic notation.
const ITEMS: [(&[u8], &str); 9] = [
    (b"\x19\x01\x00", "256"),
    (b"\x1b\0\0\0\0\0\0\0\x05", "5"),
    (b"\x38\xff", "-256"),
    (b"\x78\x02hi", "\"hi\""),
    (b"\x7f\x61a\x60\xff", "(_ \"a\", \"\")"),
    (b"\x5f\xff", "''_"),
    (b"\xbf\x41\xab\x9f\xf5\xf8\x20\xff\xff", "{_ h'ab': [_ true, simple(32)]}"),
    (b"\xd9\xd9\xf7\x82\xf9\x40\x00\xa1\xf6\xf7", "55799([2.0, {null: undefined}])"),
    (b"\x67\x1b[\n\xe2\x80\xae'", "\"\\u001b[\\u000a\\u202e'\""),
];

#[test]
fn it_prints_a_sequence_of_items() {
    let result = run("cbor", &["-"], ITEMS.map(|(bytes, _)| bytes).concat());
    assert_eq!(result.out.lines().collect::<Vec<_>>(), ITEMS.map(|(_, text)| text), "{}", result.err);
}

#[test]
fn it_says_where_a_file_is_wrong() {
    run("cbor", &["-"], b"\x00\xa1\x00\x82\x00\x62\xc3\x28")
        .fails(&["Items[1].Map.1[0].value.Array.1[1].Text.1 at byte 6: the text is not UTF-8"]);
}

/// These break the rules of section 3, one each.
#[test]
fn items_that_are_not_well_formed_are_refused() {
    let wrong: [&[u8]; 9] = [
        b"\x1c",
        b"\x3f",
        b"\xdf\x00",
        b"\xff",
        b"\xf8\x1f",
        b"\x5f\x61a\xff",
        b"\x7f\x7f\xff\xff",
        b"\xbf\x00\xff",
        b"\x82\x00\xff",
    ];
    for bytes in wrong {
        assert_eq!(Item::from_wire(bytes).map_err(|error| error.needed()), Err(None), "{bytes:x?}");
    }
}

#[test]
fn a_new_head_is_the_shortest() {
    let head = |number| Head::<1>::from_number(number).unwrap().to_wire().unwrap();
    assert_eq!([head(23), head(24), head(256)], [&b"\x37"[..], b"\x38\x18", b"\x39\x01\x00"]);
    assert!(Head::<1>::from_number(1 << 64).is_none());
}

#[test]
fn deep_items_are_refused_on_a_small_stack() {
    let check = || {
        for opening in [&b"\x81"[..], b"\xc1", b"\xbf\x00", b"\xa1\x00"] {
            assert_eq!(Item::from_wire(&opening.repeat(1 << 20)).unwrap_err().kind(), ErrorKind::Limit);
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn damaged_items_are_refused_or_write_back() {
    fuzz(ITEMS.map(|(bytes, _)| bytes.to_vec()).into(), |bytes| {
        let Ok((item, rest)) = Item::from_wire_prefix(bytes) else { return false };
        assert_eq!([&item.to_wire().unwrap(), rest].concat(), bytes);
        assert!(!item.to_string().contains(char::is_control));
        true
    });
}
