//! `explain`, where fields start at any bit.

use super::{big, little};
use rig_rep::{int::*, prelude::*, wire::*};

/// Compares a dump that has ` | ` between its columns.
#[track_caller]
fn shows<'a, T: Wire<'a, Args = ()>>(bytes: &'a [u8], lines: &[&str]) {
    let join = |line: &str| {
        let cells: Vec<&str> = line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect();
        cells.join(" | ")
    };
    let found: Vec<String> = explain::<T>(bytes).to_string().lines().map(join).collect();
    assert!(found == lines, "wanted:\n{}\nfound:\n{}", lines.join("\n"), found.join("\n"));
}

#[derive(Rep)]
struct Size {
    width: u3,
    height: i3,
}

#[derive(Wire)]
#[rep(bit_stream, endian = big)]
struct Picture {
    has_size: Implied<bool>,
    #[rep(when = has_size)]
    size: Option<Size>,
    depth: ExpGolomb<u8>,
    #[rep(count = prefix(ExpGolomb<u8>), bits = depth)]
    levels: Vec<i8>,
    #[rep(until = u2::new(3))]
    marks: Vec<Ranged<u2, 1, 3>>,
}

const PICTURE: &str = "1 101 110 00100 011 111 010 01 11";
const LINES: [&str; 10] = [
    "0 | 1....... | Picture.has_size = true",
    "0 | .101.... | Picture.size.width = 5",
    "0 | ....110. | Picture.size.height = -2",
    "0 | .......0 0100.... | Picture.depth = 3",
    "1 | ....011. | Picture.levels.(prefix) = 2",
    "1 | .......1 11...... | Picture.levels[0] = -1",
    "2 | ..010... | Picture.levels[1] = 2",
    "2 | .....01. | Picture.marks[0] = 1",
    "2 | .......1 1....... | Picture.marks.(terminator)",
    "3 | .0000000 | Picture.marks.(padding)",
];

#[test]
fn each_field_has_its_own_bits() {
    shows::<Picture>(&big(PICTURE), &LINES);
}

#[test]
fn a_dump_ends_at_the_wrong_bits_or_at_the_cut() {
    let error = |bytes: &[u8]| format!("error: {}", Picture::from_wire(bytes).err().unwrap());
    let wrong = big("1 101 110 00100 011 111 010 00 1");
    let end = ["2 | .....00. | Picture.marks[0] = 0", "2 | .......1 | (not read)", &error(&wrong)];
    shows::<Picture>(&wrong, &[&LINES[..7], &end].concat());

    let cut = &big(PICTURE)[..2];
    shows::<Picture>(cut, &[&LINES[..5], &["1 | .......1 | (not read)", &error(cut)]].concat());
}

#[test]
fn a_little_endian_stream_lies_among_bytes() {
    #[derive(Wire)]
    #[rep(bit_stream, tag_bits = 2)]
    enum Block {
        Empty,
        Stored(u9, ByteBoundary, #[rep(count = 2)] String),
    }
    #[derive(Wire)]
    struct File {
        before: u8,
        block: Block,
        after: u8,
    }
    shows::<File>(
        &[&[7], &little("10 110000001")[..], b"hi\x09"].concat(),
        &[
            "0 | 07 | File.before = 7",
            "1 | ......01 | File.block.(tag) = Stored",
            "1 | 000011.. .....100 | File.block.Stored.0 = 259",
            "2 | 00000... | File.block.Stored.1",
            "3 | 68 69 | File.block.Stored.2 = \"hi\"",
            "5 | 09 | File.after = 9",
        ],
    );
}

#[test]
fn magic_bytes_outer_tags_and_arrays_are_shown() {
    #[derive(Wire)]
    #[rep(bit_stream, tag_bits = 1)]
    enum Choice {
        No,
        Yes,
    }
    #[derive(Wire)]
    #[rep(bit_stream, endian = big, magic = b"ok")]
    struct Stream {
        kind: Implied<u1>,
        #[rep(tag = kind)]
        choice: Choice,
        #[rep(pad_before = 3)]
        codes: [ExpGolomb<i8>; 2],
    }
    shows::<Stream>(
        &[b"ok", &big("1 000 011 1")[..]].concat(),
        &[
            "0 | 6f 6b | Stream.(magic) = b\"ok\"",
            "2 | 1....... | Stream.kind = 1",
            "2 | Stream.choice = Yes",
            "2 | .000.... | Stream.(padding before codes)",
            "2 | ....011. | Stream.codes[0] = -1",
            "2 | .......1 | Stream.codes[1] = 0",
        ],
    );
}

#[test]
#[cfg(feature = "explain_by_hand")]
fn a_hand_written_type_shows_what_it_reads() {
    struct Manual;

    impl<'a> BitWire<'a> for Manual {
        type Args = ();
        const BIT_NAME: &'static str = "Manual";
        const BIT_EXTENT: Extent = Extent::new(1, None);

        fn decode_bits(input: &mut BitInput<'a>, (): ()) -> Result<Self, WireError> {
            let width = input.read::<ExpGolomb<u8>>()?.get();
            input.read_bits(width.into()).map(|_| Self)
        }

        fn encode_bits(&self, output: &mut BitOutput<'_>, (): ()) -> Result<(), WireError> {
            output.write_bits(1, 1)
        }
    }

    #[derive(Wire)]
    #[rep(bit_stream, endian = big)]
    struct Stream(u3, Manual);
    shows::<Stream>(
        &big("001 011 10"),
        &[
            "0 | 001..... | Stream.0 = 1",
            "0 | ...011.. | Stream.1.(ExpGolomb) = 2",
            "0 | ......10 | Stream.1.(bits) = 2",
        ],
    );
}
