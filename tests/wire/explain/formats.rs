//! The attributes of file formats: magic bytes, slots, copies, footers, byte orders and recursion.

use super::{columns, shows};
use rig_rep::wire::convert::Utf16;
use rig_rep::{Endian, prelude::*, wire::*};

#[test]
fn magic_bytes_have_a_line() {
    #[derive(Wire)]
    #[rep(magic = b"RIFF")]
    struct Riff {
        len: u8,
        #[rep(magic = b"\0\xff")]
        form: Form,
    }
    #[derive(Wire)]
    #[rep(magic = b"v1")]
    enum Form {
        #[rep(tag = 7, magic = b"!")]
        Wave(u8),
    }
    let lines = [
        "0 | 52 49 46 46 | Riff.(magic) = b\"RIFF\"",
        "4 | 05 | Riff.len = 5",
        "5 | 00 ff | Riff.(magic before form) = 2 bytes",
        "7 | 76 31 | Riff.form.(magic) = b\"v1\"",
        "9 | 07 | Riff.form.(tag) = Wave",
        "10 | 21 | Riff.form.Wave.(magic) = b\"!\"",
        "11 | 09 | Riff.form.Wave = 9",
    ];
    shows::<Riff>(b"RIFF\x05\0\xffv1\x07!\x09", &lines);

    let wrong = columns(explain::<Riff>(b"RIFX\x05\0\xff"));
    assert_eq!(wrong[0], "0 | 52 49 46 58 | Riff.(magic) = b\"RIFX\"");
    assert!(wrong[2].starts_with("error: Riff.(magic) at byte 0"), "{wrong:?}");
}

#[test]
fn the_fill_of_a_slot_is_apart_from_its_text() {
    #[derive(Wire)]
    struct Names<'a> {
        #[rep(bytes = 4, fill = b' ')]
        spaced: &'a str,
        #[rep(bytes = 4, until = 0u8, fill = 0u8)]
        short: String,
        #[rep(bytes = 2, until = 0u8, fill = 0u8)]
        full: &'a [u8],
        #[rep(bytes = 2, fill = 0u8)]
        empty: &'a str,
    }
    shows::<Names>(
        b"ab  c\0\0\0de\0\0",
        &[
            "0 | 61 62 | Names.spaced = \"ab\"",
            "2 | 20 20 | Names.spaced.(padding)",
            "4 | 63 | Names.short = \"c\"",
            "5 | 00 | Names.short.(terminator)",
            "6 | 00 00 | Names.short.(padding)",
            "8 | 64 65 | Names.full = b\"de\"",
            "10 | Names.empty = \"\"",
            "10 | 00 00 | Names.empty.(padding)",
        ],
    );
}

#[test]
fn copies_footers_and_alignment_from_a_field() {
    #[derive(Wire)]
    struct Block<'a> {
        unit: u8,
        len: Implied<u8>,
        #[rep(bytes = len, align = unit)]
        name: &'a [u8],
        #[rep(rest)]
        words: List<'a, u16>,
        #[rep(equals = len)]
        again: Implied<u8>,
    }
    let lines = [
        "0 | 02 | Block.unit = 2",
        "1 | 01 | Block.len = 1",
        "2 | 78 | Block.name = b\"x\"",
        "3 | 00 | Block.name.(padding)",
        "4 | 07 00 | Block.words[0] = 7",
    ];
    shows::<Block>(b"\x02\x01x\0\x07\0\x01", &[&lines[..], &["6 | 01 | Block.again = 1"]].concat());

    let bytes = b"\x02\x01x\0\x07\0\x03";
    let error = format!("error: {}", Block::from_wire(bytes).err().unwrap());
    shows::<Block>(bytes, &[&lines[..], &["6 | 03 | Block.again = 3", &error]].concat());
}

#[test]
fn a_conversion_shows_what_is_stored() {
    #[derive(Wire)]
    struct Title(#[rep(with = Utf16, until = 0u16)] String);
    shows::<Title>(
        b"h\0i\0\0\0",
        &["0 | 68 00 | Title[0] = 104", "2 | 69 00 | Title[1] = 105", "4 | 00 00 | Title.(terminator)"],
    );
}

#[test]
fn a_tag_in_a_range_is_shown_as_its_variant() {
    #[derive(Wire)]
    enum Item {
        #[rep(tag = 1, also(4..=6))]
        Flag,
        #[rep(tag = 9)]
        Byte(u8),
    }
    #[derive(Wire)]
    struct Outer {
        kind: u8,
        #[rep(tag = kind)]
        item: Item,
    }
    shows::<Item>(&[5], &["0 | 05 | Item.(tag) = Flag"]);
    shows::<Outer>(&[6], &["0 | 06 | Outer.kind = 6", "1 | Outer.item = Flag"]);
}

#[derive(Rep, Clone, Copy)]
#[rep(target = u8)]
enum Order {
    #[rep(tag = b'I')]
    Intel,
    #[rep(tag = b'M')]
    Motorola,
}

impl From<Order> for Endian {
    fn from(order: Order) -> Self {
        if matches!(order, Order::Intel) { Self::Little } else { Self::Big }
    }
}

#[test]
fn numbers_follow_a_byte_order_that_the_data_chooses() {
    #[derive(Wire)]
    #[rep(endian = order)]
    struct Whole {
        before: u16,
        order: Order,
        #[rep(rest)]
        after: Vec<u16>,
    }
    shows::<Whole>(
        b"\x01\0I\x02\0",
        &["0 | 01 00 | Whole.before = 1", "2 | 49 | Whole.order = Intel", "3 | 02 00 | Whole.after[0] = 2"],
    );
    shows::<Whole>(
        b"\x01\0M\x02\0",
        &[
            "0 | 01 00 | Whole.before = 256",
            "2 | 4d | Whole.order = Motorola",
            "3 | 02 00 | Whole.after[0] = 512",
        ],
    );

    #[derive(Wire)]
    struct OneField {
        order: Order,
        #[rep(endian = order)]
        chosen: u16,
        own: u16,
    }
    let lines = [
        "0 | 4d | OneField.order = Motorola",
        "1 | 01 00 | OneField.chosen = 256",
        "3 | 01 00 | OneField.own = 1",
    ];
    shows::<OneField>(b"M\x01\0\x01\0", &lines);
    // In a run that is cut, it is never shown in the wrong order.
    assert!(!explain::<OneField>(b"M\x01\0\x01").to_string().contains("chosen = 1"));
}

#[derive(Wire, Clone)]
enum Tree<'a> {
    Leaf(u8),
    Boxed(#[rep(recursive)] Box<Tree<'a>>),
    Owned(#[rep(recursive, count = prefix(u8))] Vec<Tree<'a>>),
    Borrowed(#[rep(recursive, bytes = prefix(u8))] List<'a, Tree<'a>>),
}

#[test]
fn a_recursive_type_has_its_names_at_every_level() {
    shows::<Tree>(
        &[2, 2, 1, 0, 7, 3, 2, 0, 8],
        &[
            "0 | 02 | Tree.(tag) = Owned",
            "1 | 02 | Tree.Owned.(prefix) = 2",
            "2 | 01 | Tree.Owned[0].(tag) = Boxed",
            "3 | 00 | Tree.Owned[0].Boxed.(tag) = Leaf",
            "4 | 07 | Tree.Owned[0].Boxed.Leaf = 7",
            "5 | 03 | Tree.Owned[1].(tag) = Borrowed",
            "6 | 02 | Tree.Owned[1].Borrowed.(prefix) = 2",
            "7 | 00 | Tree.Owned[1].Borrowed[0].(tag) = Leaf",
            "8 | 08 | Tree.Owned[1].Borrowed[0].Leaf = 8",
        ],
    );
}

#[test]
fn the_deepest_value_is_shown_on_a_small_stack_and_a_deeper_one_up_to_the_limit() {
    let dump = |depth: usize| columns(explain::<Tree>(&[[2, 1].repeat(depth), vec![0, 7]].concat()));
    let run = move || (dump(128), dump(100_000));
    let (deepest, deeper) =
        std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap().join().unwrap();

    assert_eq!(deepest.len(), 2 * 128 + 2);
    assert!(deepest[257].ends_with("Owned[0].Leaf = 7"), "{}", deepest[257]);
    assert!(deeper.last().unwrap().contains("max_depth"), "{:?}", deeper.last());
    assert!(deeper.len() < 300 && deeper.iter().rev().skip(1).all(|line| line.len() < 200));
}
