//! Bit streams in a `WireReader`.

use rig_rep::{int::*, wire::*};
use std::cell::Cell;
use std::io::{self, Read};

thread_local! {
    static READS: Cell<usize> = const { Cell::new(0) };
}

/// A number that counts how often it is read.
#[derive(Clone, Debug, PartialEq)]
struct Watched(u8);

impl<'a> BitWire<'a> for Watched {
    type Args = ();
    const BIT_NAME: &'static str = "Watched";
    const BIT_EXTENT: Extent = ExpGolomb::<u8>::BIT_EXTENT;

    fn decode_bits(input: &mut BitInput<'a>, (): ()) -> Result<Self, WireError> {
        READS.set(READS.get() + 1);
        Ok(Self(input.read::<ExpGolomb<u8>>()?.get()))
    }

    fn encode_bits(&self, output: &mut BitOutput<'_>, (): ()) -> Result<(), WireError> {
        output.write(&ExpGolomb::new(self.0))
    }
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream)]
struct Row(bool, #[rep(until = u3::new(0b010))] Vec<Watched>);

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(bit_stream, endian = big)]
struct Picture {
    #[rep(count = prefix(ExpGolomb<u32>))]
    rows: Vec<Row>,
    #[rep(when = rows.len() > 1)]
    check: Option<u5>,
}

fn picture(rows: usize, columns: usize) -> Picture {
    let row = Row(true, (0..columns).map(|column| Watched(2 + column as u8 % 50)).collect());
    Picture { rows: vec![row; rows], check: (rows > 1).then_some(u5::new(21)) }
}

/// Gives one byte at a time.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

#[test]
fn each_value_starts_on_a_byte() {
    let pictures = [picture(1, 0), picture(3, 100), picture(0, 0), picture(40, 2)];
    let bytes: Vec<_> = pictures.iter().flat_map(|picture| picture.to_wire().unwrap()).collect();

    let mut reader = WireReader::new(Trickle(&bytes));
    for picture in pictures {
        assert_eq!(reader.read().unwrap(), Some(picture));
    }
    assert_eq!(reader.read::<Picture>().unwrap(), None);

    let mut cut = WireReader::new(Trickle(&bytes[1..50]));
    assert_eq!(cut.read::<Picture>().unwrap_err().kind(), io::ErrorKind::UnexpectedEof);
}

#[test]
fn elements_are_read_a_few_times_however_the_bytes_arrive() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Rows(#[rep(count = prefix(u16))] Vec<Row>);

    for (rows, columns) in [(1, 500), (1, 5000), (500, 5), (5000, 5), (10, 500)] {
        let sent = Rows(picture(rows, columns).rows);
        let bytes = sent.to_wire().unwrap();
        READS.set(0);
        assert_eq!(WireReader::new(Trickle(&bytes)).read().unwrap(), Some(sent));
        assert!(READS.get() < 25 * rows * columns, "{} reads of {rows} by {columns}", READS.get());
    }
}
