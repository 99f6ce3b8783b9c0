//! Hand-written types, which show what they read through their `Input`.

use super::shows;
use rig_rep::wire::*;

/// Numbers up to a zero, and then a string whose length is in a region of its own.
struct Manual;

impl<'a> Wire<'a> for Manual {
    type Args = ();
    const WIRE_NAME: &'static str = "Manual";
    const EXTENT: Extent = Extent::new(2, None);

    fn decode_wire(input: &mut Input<'a>, (): ()) -> Result<Self, WireError> {
        // A copy looks ahead, past all that will be read.
        while { *input }.read::<u8>()? != 0 {
            _ = { *input }.take(input.remaining().len());
            input.read::<Leb128<i32>>()?;
        }
        input.take(1)?;

        let len = input.region(2, |region| region.read::<u16>())?;
        input.take(len.into())?;
        _ = { *input }.read::<u8>();
        Ok(Self)
    }

    fn encode_wire(&self, output: &mut Output<'_>, (): ()) -> Result<(), WireError> {
        output.write_bytes(&[0; 3])
    }
}

#[derive(Wire)]
#[rep(endian = big)]
struct Outer {
    manual: Manual,
    after: u8,
}

const BYTES: &[u8] = b"\x7f\xac\x02\0\0\x02hi\x09";
#[cfg(feature = "explain_by_hand")]
const LINES: [&str; 6] = [
    "0 | 7f | Outer.manual.(Leb128) = -1",
    "1 | ac 02 | Outer.manual.(Leb128) = 300",
    "3 | 00 | Outer.manual.(bytes) = 1 byte",
    "4 | 00 02 | Outer.manual.(u16) = 2",
    "6 | 68 69 | Outer.manual.(bytes) = b\"hi\"",
    "8 | 09 | Outer.after = 9",
];

#[test]
#[cfg(feature = "explain_by_hand")]
fn what_was_read_is_shown_and_what_was_only_looked_at_is_not() {
    shows::<Outer>(BYTES, &LINES);
}

#[test]
#[cfg(feature = "explain_by_hand")]
fn what_was_read_before_an_error_is_shown() {
    let end = [
        "6 | 68 | (not read) = b\"h\"",
        "error: Outer.manual at byte 6: the input ends at least 1 byte too soon",
    ];
    shows::<Outer>(&BYTES[..7], &[&LINES[..4], &end].concat());
}

#[test]
#[cfg(feature = "explain_by_hand")]
fn ordinary_reading_leaves_nothing_for_a_later_dump() {
    assert!(Outer::from_wire(BYTES).is_ok());
    shows::<Outer>(BYTES, &LINES);
    shows::<Outer>(BYTES, &LINES);
}

#[test]
#[cfg(not(feature = "explain_by_hand"))]
fn without_the_feature_it_has_one_line() {
    shows::<Outer>(
        BYTES,
        &["0 | 7f ac 02 00 00 02 68 69 | Outer.manual = 8 bytes", "8 | 09 | Outer.after = 9"],
    );
}
