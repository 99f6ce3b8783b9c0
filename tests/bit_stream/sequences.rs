//! Sequences of elements that are not whole bytes, and their limits.

use crate::{agrees, big, refusal};
use rig_rep::{ErrorKind, int::*, wire::*};

#[test]
fn a_bool_is_one_bit_as_an_element_too() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Flags(#[rep(count = prefix(u3))] Box<[bool]>);

    agrees(Flags([true, false, true, true].into()), &big("100 1011"));
}

#[test]
fn a_terminator_may_be_longer_than_an_element() {
    // Like the changes to a list of references in H.264, it ends at the code for 3.
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Changes(#[rep(until = u5::new(0b00100))] Vec<ExpGolomb<u8>>);

    let changes = |numbers: &[u8]| Changes(numbers.iter().copied().map(ExpGolomb::new).collect());
    agrees(changes(&[0, 2, 4, 0]), &big("1 011 00101 1 00100"));
    assert_eq!(
        changes(&[4, 4, 3]).to_wire().unwrap_err().to_string(),
        "Changes[2] at byte 1: it holds its own terminator"
    );
}

#[test]
fn a_terminator_that_spans_elements_is_refused() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Bits(#[rep(until = u3::new(0b101))] Vec<bool>);

    agrees(Bits(vec![false, true, true]), &big("011 101"));
    assert_eq!(Bits(vec![true, false, true]).to_wire().unwrap_err().path().to_string(), "Bits[0]");
    // These two and the first bit of the real terminator make another.
    assert_eq!(Bits(vec![false, true, false]).to_wire().unwrap_err().path().to_string(), "Bits[1]");
}

#[test]
fn one_index_helps_to_determine_another() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Split {
        total: Implied<ExpGolomb<u16>>,
        head_len: Implied<ExpGolomb<u16>>,
        has_tail: bool,
        #[rep(count = head_len)]
        head: Vec<u2>,
        #[rep(when = has_tail, count = total - head_len)]
        tail: Option<Vec<u1>>,
    }

    let split = |tail: Option<Vec<u1>>| Split {
        total: Implied::new(),
        head_len: Implied::new(),
        has_tail: tail.is_some(),
        head: vec![u2::new(2)],
        tail,
    };
    agrees(split(Some(vec![u1::new(1); 2])), &big("00100 010 1 10 11"));
    agrees(split(None), &big("010 010 0 10"));
    assert_eq!(
        refusal::<Split>(&big("011 010 0 10")),
        "Split.tail at byte 0: it is absent, but is given 1 element"
    );
}

#[derive(Wire, Debug, PartialEq)]
#[rep(bit_stream, endian = big)]
struct Samples {
    width: u8,
    #[rep(count = prefix(u32), bits = width)]
    samples: Vec<u8>,
}

#[test]
fn a_huge_count_fails_where_the_input_ends() {
    let error = Samples::from_wire(&[4, 0, 0xff, 0xff, 0xfe, 0x12]).unwrap_err();
    assert_eq!(error.path().to_string(), "Samples.samples[2]");
    assert_eq!(error.offset(), 6);
    assert!(error.needed().is_some_and(|needed| (0x7f_fffd..=0x7f_fffe).contains(&needed)));
}

#[test]
fn elements_of_no_bits_are_refused() {
    let refused = "Samples.samples[0] at byte 5: an element has a width of zero";
    assert_eq!(refusal::<Samples>(&[0, 0, 0xff, 0xff, 0xff]), refused);
    assert_eq!(Samples { width: 0, samples: vec![0] }.to_wire().unwrap_err().to_string(), refused);
    agrees(Samples { width: 0, samples: vec![] }, &[0; 5]);
}

#[test]
fn the_limit_on_memory_holds_both_ways() {
    #[derive(Wire, Clone, Debug, PartialEq)]
    #[rep(bit_stream)]
    struct Sparse(Implied<bool>, #[rep(when = _0)] Option<[u8; 99]>);

    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, max_memory = 1000)]
    struct Table(#[rep(count = prefix(u8))] Vec<Sparse>);

    // Each takes one bit and 100 bytes. Three bytes of input earn 192 more.
    let table = |len| Table(vec![Sparse(Implied::new(), None); len]);
    assert_eq!(Table::from_wire(&table(11).to_wire().unwrap()), Ok(table(11)));
    assert_eq!(table(12).to_wire().unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(Table::from_wire(&[12, 0, 0]).unwrap_err().kind(), ErrorKind::Limit);
}
