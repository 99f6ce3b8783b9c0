//! Hand-written pieces with state, inside derived bit streams.

use crate::{agrees, big, little, refusal};
use rig_rep::{int::*, wire::*};

/// Numbers that rise. Each is stored as its distance from the one before, in a width that grows to that of
/// the largest distance so far, and one bit more.
#[derive(Debug, PartialEq)]
struct Rising(Vec<u8>);

fn next_width(width: u32, step: u8) -> u32 {
    width.max(u8::BITS - step.leading_zeros() + 1)
}

impl<'a> BitWire<'a> for Rising {
    type Args = u8;
    const BIT_NAME: &'static str = "Rising";
    const BIT_EXTENT: Extent = Extent::new(1, None);

    fn decode_bits(input: &mut BitInput<'a>, mut last: u8) -> Result<Self, WireError> {
        let mut numbers = Vec::new();
        let mut width = 2;
        for _ in 0..input.read::<ExpGolomb<u8>>()?.get() {
            let before = *input;
            let too_large = || before.error("the number is too large");
            let step = u8::try_from(input.read_bits(width)?).map_err(|_| too_large())?;
            last = last.checked_add(step).ok_or_else(too_large)?;
            width = next_width(width, step);
            numbers.push(last);
        }
        Ok(Self(numbers))
    }

    fn encode_bits(&self, output: &mut BitOutput<'_>, mut last: u8) -> Result<(), WireError> {
        let len = u8::try_from(self.0.len()).map_err(|_| output.error("there are too many"))?;
        output.write(&ExpGolomb::new(len))?;
        let mut width = 2;
        for &next in &self.0 {
            let step = next.checked_sub(last).ok_or_else(|| output.error("the numbers must rise"))?;
            output.write_bits(step.into(), width)?;
            width = next_width(width, step);
            last = next;
        }
        Ok(())
    }
}

#[derive(Wire, Debug, PartialEq)]
#[rep(bit_stream)]
struct Index {
    first: u8,
    flag: bool,
    #[rep(args(first))]
    numbers: Rising,
    last: u2,
}

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = big)]
struct Big(Index);

fn index(first: u8, numbers: &[u8]) -> Index {
    Index { first, flag: true, numbers: Rising(numbers.to_vec()), last: u2::new(1) }
}

#[test]
fn a_piece_starts_and_ends_at_any_bit_in_the_order_around_it() {
    agrees(Big(index(10, &[12, 18])), &big("00001010 1 011 10 110 01"));
    agrees(index(10, &[12, 18]), &little("01010000 1 011 01 011 10"));
}

#[test]
fn its_errors_have_the_path_and_the_offset() {
    let unwritable = |numbers| Big(index(10, numbers)).to_wire().unwrap_err().to_string();
    assert_eq!(unwritable(&[12, 11]), "Big.numbers at byte 1: the numbers must rise");
    assert_eq!(unwritable(&[14]), "Big.numbers at byte 1: the number does not fit in its width");
    assert_eq!(
        refusal::<Big>(&big("11111100 1 00100 11 001")),
        "Big.numbers at byte 2: the number is too large"
    );
}

/// A piece that reads a `T`, and claims to take a bit.
#[derive(Debug, PartialEq)]
struct Wrapped<T>(T);

impl<'a, T: BitWire<'a, Args = ()>> BitWire<'a> for Wrapped<T> {
    type Args = ();
    const BIT_NAME: &'static str = "Wrapped";
    const BIT_EXTENT: Extent = Extent::new(1, None);

    fn decode_bits(input: &mut BitInput<'a>, (): ()) -> Result<Self, WireError> {
        input.read().map(Self)
    }

    fn encode_bits(&self, output: &mut BitOutput<'_>, (): ()) -> Result<(), WireError> {
        output.write(&self.0)
    }
}

#[derive(Wire, Debug, PartialEq)]
#[rep(bit_stream, endian = big)]
struct Many<T>(#[rep(count = prefix(u32))] Vec<Wrapped<T>>);

#[test]
fn a_piece_that_takes_nothing_cannot_hang_a_loop() {
    assert_eq!(
        refusal::<Many<()>>(&[0, 0xff, 0xff, 0xff]),
        "Many[0] at byte 4: it takes fewer bits than its `BIT_EXTENT` says"
    );
}

#[test]
fn a_piece_cannot_change_the_order_of_the_stream() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = little)]
    struct Little(u3);

    let refused = "Many[0] at byte 4: it holds a bit stream in the other order";
    assert_eq!(refusal::<Many<Little>>(&[0, 0, 0, 1, 0]), refused);
    assert_eq!(Many(vec![Wrapped(Little(u3::new(1)))]).to_wire().unwrap_err().to_string(), refused);
}
