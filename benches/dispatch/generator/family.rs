//! The members of the family.

use crate::member::Field::{self, *};
use crate::member::Member;
use crate::member::Scheme::{self, *};
use crate::member::Spelling::{self, *};

/// The payloads of some variants. An enum with more variants starts again at the first.
type Payloads = &'static [&'static [Field]];

const SETTINGS: Payloads = &[&[Bool, I(32), Bool, F32], &[F32, I(64), Bool]];
const EVENT: Payloads = &[&[U(16), Bool], &[I(16), I(16)], &[U(32)]];
const COLOUR: Payloads = &[&[], &[U(8)], &[U(8), U(8), U(8)]];
const SHAPE: Payloads = &[&[U(64)], &[U(8), U(32)], &[U(16), U(16), U(16)], &[F32, Bool]];
const EITHER: Payloads = &[&[U(32)], &[I(16), U(8)]];
const OPTIONAL: Payloads = &[&[], &[I(32)]];
const ODD: Payloads = &[&[U(12), U(5)], &[I(20)], &[Bool, U(7), U(9)], &[]];
const SCALAR: Payloads = &[&[I(64)], &[F64], &[Bool], &[]];
const TOKEN: Payloads = &[&[Char], &[U(16), U(8)], &[]];
const NAN_BOX: Payloads = &[&[OneNan], &[I(32)], &[U(48)], &[Bool], &[]];
const DYNAMIC: Payloads = &[&[I(32)], &[F32], &[U(32)], &[Bool], &[U(16)], &[]];
const REGISTERS: Payloads = &[&[U(8), U(8), U(8)]];
const BYTECODE: Payloads =
    &[&[U(8), U(8), U(8)], &[U(8), I(16)], &[U(24)], &[U(8)], &[], &[U(16), Bool], &[U(8), U(8)], &[I(16)]];
const OPERANDS: Payloads = &[&[U(5), U(5), U(5)], &[U(5), U(5), I(12)], &[U(5), I(20)], &[U(5), Bool], &[]];
const WIDE: Payloads = &[&[U(8), U(32)], &[I(64)], &[U(16), U(16), F32], &[F64], &[U(8), Bool], &[]];

/// The name of the payloads, the payloads, the number of variants, the layout and the spelling.
const FAMILY: &[(&str, Payloads, usize, Scheme, Spelling)] = &[
    ("settings", SETTINGS, 2, Paper, Inlined),
    ("settings", SETTINGS, 2, Paper, Named),
    ("settings", SETTINGS, 2, Plain, Tuple),
    ("settings", SETTINGS, 2, Tight, Nested),
    ("either", EITHER, 2, Word(64), Tuple),
    ("either", EITHER, 2, Compact, Named),
    ("optional", OPTIONAL, 2, Plain, Tuple),
    ("optional", OPTIONAL, 2, Ordered, Tuple),
    ("event", EVENT, 3, Word(64), Named),
    ("event", EVENT, 3, Plain, Tuple),
    ("event", EVENT, 3, Tight, Inlined),
    ("event", EVENT, 3, ConstWord(64), Named),
    ("event", EVENT, 3, BigEndian(40), Named),
    ("event", EVENT, 3, HighTags(64), Tuple),
    ("event", EVENT, 3, Word(64), Nested),
    ("event", EVENT, 3, Compact, Named),
    ("event", EVENT, 3, Ordered, Tuple),
    ("colour", COLOUR, 3, Word(32), Tuple),
    ("colour", COLOUR, 3, Dense, Tuple),
    ("token", TOKEN, 3, Word(64), Tuple),
    ("shape", SHAPE, 4, Plain, Named),
    ("shape", SHAPE, 4, Word(128), Inlined),
    ("odd", ODD, 4, Bytes(24), Named),
    ("odd", ODD, 4, Patterns(32), Named),
    ("scalar", SCALAR, 4, Plain, Tuple),
    ("nan_box", NAN_BOX, 5, Compact, Tuple),
    ("dynamic", DYNAMIC, 6, Word(64), Tuple),
    ("bytecode", BYTECODE, 8, Tight, Inlined),
    ("wide", WIDE, 12, Plain, Named),
    ("registers", REGISTERS, 16, Word(32), Named),
    ("bytecode", BYTECODE, 16, BigEndian(32), Tuple),
    ("bytecode", BYTECODE, 16, Word(32), Nested),
    ("bytecode", BYTECODE, 16, ConstWord(32), Tuple),
    ("operands", OPERANDS, 20, Patterns(32), Named),
    ("operands", OPERANDS, 20, Dense, Named),
    ("bytecode", BYTECODE, 32, Plain, Tuple),
    ("bytecode", BYTECODE, 32, Word(32), Named),
    ("bytecode", BYTECODE, 32, Compact, Tuple),
    ("bytecode", BYTECODE, 48, HighTags(32), Tuple),
];

pub fn members() -> Vec<Member> {
    let member = |&(payloads_name, payloads, count, scheme, spelling): &(&str, Payloads, _, _, _)| {
        let name =
            format!("{payloads_name}{count}_{}_{}", name_of_scheme(scheme), name_of_spelling(spelling));
        let variants = payloads.iter().cycle().take(count).map(|fields| fields.to_vec()).collect();
        Member { name, scheme, spelling, variants }
    };
    FAMILY.iter().map(member).collect()
}

fn name_of_scheme(scheme: Scheme) -> &'static str {
    match scheme {
        Plain => "plain",
        Tight => "tight",
        Word(_) => "word",
        ConstWord(_) => "const",
        Bytes(_) => "bytes",
        BigEndian(_) => "big",
        HighTags(_) => "high",
        Patterns(_) => "patterns",
        Compact => "compact",
        Dense => "dense",
        Ordered => "ordered",
        Paper => "auto",
    }
}

fn name_of_spelling(spelling: Spelling) -> &'static str {
    match spelling {
        Tuple => "tuple",
        Named => "named",
        Inlined => "inlined",
        Nested => "nested",
    }
}
