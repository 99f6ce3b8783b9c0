//! The docs that the derive writes: the table on a type's page, and the bits of each accessor.

use crate::expand::expand;
use crate::resolve::ask::{Answers, Request};

fn expansion(item: &str) -> String {
    expand(Request::Derive, item.parse().unwrap(), Answers::default()).to_string()
}

#[track_caller]
fn has_rows(item: &str, rows: &[&str]) {
    let code = expansion(item);
    assert!(code.contains(&rows.join("\\n")), "{code}");
}

/// The sentence about bits in the docs of a getter.
fn bits_of_getter(item: &str, name: &str) -> Option<String> {
    let code = expansion(item);
    let (before, _) = code.split_once(&format!("fn {name} (& self)")).expect(&code);
    let attributes = before.rsplit(['{', '}']).next()?;
    let (_, sentence) = attributes.split_once("\\n ")?;
    Some(sentence.split('"').next()?.into())
}

#[track_caller]
fn has_bits(item: &str, fields: &[(&str, &str)]) {
    for (name, sentence) in fields {
        assert_eq!(bits_of_getter(item, name).as_deref(), Some(*sentence), "`{name}`");
    }
}

#[test]
fn patterns_give_slices_and_tags() {
    has_rows(
        "#[rep(target = u8)] enum E { #[rep(pattern(x[0|3:1], 0b0110))] A { x: u4 }, #[rep(pattern(0xff))] B }",
        &[
            "|`A` |0..4 |4 |tag `0b0110` |",
            "| |4..7 |3 |`x[3:1]: u4` |",
            "| |7 |1 |`x[0]: u4` |",
            "|`B` |0..8 |8 |tag `0b11111111` |",
        ],
    );
}

#[test]
fn a_nested_choice_is_one_row() {
    let item = "#[rep(endian = big)] struct S { a: u8, b: Option<u16> }";
    has_rows(item, &["|24..32 |8 |`a: u8` |", "|0..24 |24 |`b: Option<u16>` |"]);
    has_bits(item, &[("a", "Bits 24..32."), ("b", "Bits 0..24.")]);
}

#[test]
fn another_types_width_is_given_only_where_its_neighbours_show_it() {
    has_rows(
        "#[rep(target = u8)] struct S { #[rep(at = 0..=2)] a: Mode }",
        &["|0..3 |3 |`a: Mode` |", "|3..8 |5 |padding |"],
    );
    let item = "struct S { a: Mode, b: u8 }";
    has_rows(item, &["|from 0 | |`a: Mode` |", "| |8 |`b: u8` |"]);
    assert_eq!(bits_of_getter(item, "b"), None);
}

#[test]
fn the_table_and_the_accessors_write_a_range_alike() {
    let item = "#[rep(target = u8)] struct S { on: bool, #[rep(at = 1..=3)] mode: u3 }";
    has_rows(item, &["|0 |1 |`on: bool` |", "|1..4 |3 |`mode: u3` |"]);
    has_bits(item, &[("on", "Bit 0."), ("mode", "Bits 1..4.")]);
}

/// RFC 791 puts the version in the top four bits of the first word, and the total length in the lowest 16.
#[test]
fn a_big_endian_header_starts_at_the_top() {
    let item = "#[rep(endian = big)] struct Ipv4 { version: u4, ihl: u4, service: u8, length: u16 }";
    has_bits(item, &[("version", "Bits 28..32."), ("ihl", "Bits 24..28."), ("length", "Bits 0..16.")]);
}

/// The Power ISA's D-form has its opcode in bits 0 to 5, RT in 6 to 10, RA in 11 to 15 and D in 16 to 31.
#[test]
fn msb0_gives_the_numbers_of_the_manual() {
    let item = "#[rep(target = u32, endian = big, numbering = msb0)]
        struct DForm { #[rep(at = 0..=5)] opcode: u6, rt: u5, ra: u5, d: i16 }";
    has_rows(item, &["|0..6 |6 |`opcode: u6` |", "|6..11 |5 |`rt: u5` |", "|11..16 |5 |`ra: u5` |"]);
    has_bits(item, &[("opcode", "Bits 0..6."), ("ra", "Bits 11..16."), ("d", "Bits 16..32.")]);
}

#[test]
fn msb0_also_numbers_the_rows_beside_one_whose_place_is_not_known() {
    let item = "#[rep(target = u32, numbering = msb0)]
        struct S { #[rep(at = 0..=5)] opcode: u6, mode: Mode }";
    has_rows(item, &["|0..6 |6 |`opcode: u6` |"]);
}

/// RISC-V's S-type has `imm[11:5]` in bits 31 to 25, and `imm[4:0]` in bits 11 to 7.
#[test]
fn a_scattered_field_has_each_of_its_pieces() {
    let item = "#[rep(target = u32)] enum Store {
        #[rep(pattern(imm[11:5], rs2, rs1, 0b000, imm[4:0], 0b0100011))] Sb { rs1: u5, rs2: u5, imm: i12 },
        #[rep(pattern(imm[11:5], rs2, rs1, 0b010, imm[4:0], 0b0100011))] Sw { rs1: u5, rs2: u5, imm: i12 },
    }";
    has_bits(item, &[("imm", "Bits 7..12, 25..32."), ("rs1", "Bits 15..20."), ("rs2", "Bits 20..25.")]);
}

#[test]
fn a_field_that_has_no_bits_to_itself_is_given_none() {
    assert_eq!(bits_of_getter("enum E { A { a: u8, x: u8 }, B { x: u8 } }", "x"), None);
    assert_eq!(bits_of_getter("#[rep(via = dense)] struct S { x: char, y: char }", "x"), None);
}

#[test]
fn the_page_names_the_second_getters_of_a_type_that_has_any() {
    assert!(expansion("struct S { max: u8, most: u8 }").contains("- Read `max` with `max_()`.\""));
    assert!(!expansion("struct S { most: u8 }").contains("# Getters"));
}

#[test]
fn padding_in_unknown_places_is_one_row() {
    for (attribute, content) in [("", "padding"), (", padding = ignore", "ignored")] {
        has_rows(
            &format!("#[rep(target = u16{attribute})] struct S {{ #[rep(at = 4)] a: Mode, b: u4 }}"),
            &["|- |-: |- |", &format!("|from 0 | |{content} |"), "|from 4 | |`a: Mode` |"],
        );
    }
    has_rows(
        "struct S { #[rep(pad_before = 2)] a: Mode, #[rep(pad_after = 3)] b: u4, #[rep(pad_before = 1)] c: u4 }",
        &["|0..2 |2 |padding |", "|from 2 | |`a: Mode` |", "| |4 |`b: u4` |", "| |4 |padding |"],
    );
}
