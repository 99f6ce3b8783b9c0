//! The bits that each library program gives. Users have them on disk, so none may ever change.
//!
//! Each expectation is a list of `(value, width)` from bit 0 up, worked out from the program's rules.

use core::num::{NonZeroU8, NonZeroU64};
use rig_rep::int::{Multiple, Ranged, i7, u3, u4, u12};
use rig_rep::prelude::*;
use rig_rep::register::Lenient;
use std::fmt::Debug;

#[track_caller]
fn golden<T: Rep + Debug + PartialEq>(value: T, fields: &[(u128, usize)]) {
    let mut bits = Vec::new();
    for &(number, width) in fields {
        assert!(width >= 128 || number >> width == 0, "{number} does not fit in {width} bits");
        bits.extend((0..width).map(|bit| u8::from(bit < 128 && number >> bit & 1 == 1)));
    }
    let expected: Vec<u8> =
        bits.chunks(8).map(|bits| bits.iter().rfold(0, |byte, bit| 2 * byte + bit)).collect();
    let mut packed = vec![0xa5; T::BYTES];
    value.pack_into(&mut packed).unwrap();
    assert_eq!((T::BITS, &packed), (bits.len(), &expected), "{value:?}");
    assert_eq!(T::unpack(&expected), Ok(value));
}

/// Declares types, each with the attribute in brackets before it.
macro_rules! types {
    ($([$($attribute:tt)*] $item:item)*) => {$(
        #[derive(Rep, Clone, Copy, Debug, PartialEq)]
        #[rep($($attribute)*)]
        $item
    )*};
}

types! {
    // As an opaque leaf it takes 8 bits, and has 6 = 3 * 2 codes.
    [] enum Six { A, B, C, D, E, F }
    [] enum Command { Stop, Move { x: i7, y: i7 }, Paint { colour: u4, blink: bool } }
    [] struct Set1 { flag_a: bool, size: i32, flag_b: bool, payload: f32 }
    [] struct Set2 { payload: f32, size: i64, flag_a: bool }
}

const MOVE: Command = Command::Move { x: i7::new(-2), y: i7::new(5) };
const PAINT: Command = Command::Paint { colour: u4::new(9), blink: true };
const SET1: Set1 = Set1 { flag_a: true, size: -2, flag_b: false, payload: 1.5 };
const SET2: Set2 = Set2 { payload: 1.5, size: 7, flag_a: true };
/// The bits of 1.5 and of -2.
const PAYLOAD: (u128, usize) = (0x3fc0_0000, 32);
const SIZE: (u128, usize) = (0xffff_fffe, 32);
const BIG: u128 = 0x8123_4567_89ab_cdef_0fed_cba9_8765_4321;

type Five = Ranged<u3, 0, 4>;

fn five(value: u8) -> Five {
    Five::new(u3::new(value)).unwrap()
}

/// `None`, `Some(false)`, `Some(true)` and so on. `Some` has more factors of two, so its codes come
/// first and these are 2, 0, 1.
fn answers<const N: usize>() -> ([Option<bool>; N], [u128; N]) {
    use std::array::from_fn;
    (from_fn(|index| [None, Some(false), Some(true)][index % 3]), from_fn(|index| [2, 0, 1][index % 3]))
}

#[test]
fn tight() {
    types! {
        [via = tight] struct Narrow(#[rep(inline)] Command);
        [via = tight] struct Generic<T> { on: bool, value: Option<T>, flags: [bool; 3] }
        [via = tight, endian = big] struct Network { on: bool, value: Option<u8> }
    }
    // Three variants take a 2-bit tag. Fields follow in order, then zeros.
    golden(Narrow(Command::Stop), &[(0, 2), (0, 14)]);
    golden(Narrow(MOVE), &[(1, 2), (128 - 2, 7), (5, 7)]);
    golden(Narrow(PAINT), &[(2, 2), (9, 4), (1, 1), (0, 9)]);
    // An opaque leaf keeps its own width.
    let flags = [true, true, false];
    golden(Generic { on: false, value: Some(Six::F), flags }, &[(0, 1), (1, 1), (5, 8), (0b011, 3)]);
    golden(Generic { on: true, value: Some(BIG), flags }, &[(1, 1), (1, 1), (BIG, 128), (0b011, 3)]);
    golden(Generic { on: true, value: None::<u128>, flags }, &[(1, 1), (0, 129), (0b011, 3)]);
    // From the top: 0, 1, 1010 0111, and six bits of slack.
    assert_eq!(Network { on: false, value: Some(0xa7) }.to_bytes(), [0b0110_1001, 0b1100_0000]);
}

#[test]
fn compact_sums() {
    types! {
        [via = compact] struct Narrow(#[rep(inline)] Command);
        [via = compact] struct Maybe<T>(Option<T>);
        [via = compact] enum Wide { Both(u128, u64), Byte(u8), Neither }
        [via = compact] #[repr(u8)] enum Chosen { Low(Six) = 1, High = 2 }
    }
    // The arm with the most factors of two goes first: Move has 2^14 codes, Paint 2^5 and Stop one.
    golden(Narrow(MOVE), &[(126 + (5 << 7), 15)]);
    golden(Narrow(PAINT), &[((1 << 14) + 9 + (1 << 4), 15)]);
    golden(Narrow(Command::Stop), &[((1 << 14) + (1 << 5), 15)]);
    golden(Maybe(Some(Six::E)), &[(4, 3)]);
    golden(Maybe(None::<Six>), &[(6, 3)]);
    golden(Maybe(Some('€')), &[(0x20ac, 21)]);
    golden(Maybe(None::<char>), &[(0x11_0000, 21)]);
    // Both arms are odd, 1 and 255, so they keep their order: 0, then 1 + (200 - 1).
    golden(Maybe(None::<NonZeroU8>), &[(0, 8)]);
    golden(Maybe(NonZeroU8::new(200)), &[(200, 8)]);
    // Arms are rounded up to the least unit that counts them in 128 bits. With 2^64, `Both` alone
    // has 2^128 units, so the unit is 2^65, and the others are units 2^127 and 2^127 + 1.
    golden(Wide::Both(BIG, 3), &[(BIG, 128), (3, 64), (0, 1)]);
    golden(Wide::Byte(7), &[(7, 65), (1 << 127, 128)]);
    golden(Wide::Neither, &[(0, 65), ((1 << 127) + 1, 128)]);
    // Discriminants stay tags, in the fewest bits.
    golden(Chosen::Low(Six::D), &[(1, 2), (3, 3)]);
    golden(Chosen::High, &[(2, 2), (0, 3)]);
}

#[test]
fn compact_products() {
    types! {
        [via = compact] struct Narrow { five: Five, six: Six, on: bool }
        [via = compact] struct Leaves { signed: Ranged<i8, -3, 4>, step: Multiple<u8, 4>, count: NonZeroU8 }
        [via = compact] struct Generic<T> { maybe: Option<T>, plain: T }
        [via = compact] struct Row<const N: usize>([Option<bool>; N]);
    }
    // 5 of 8 is further below a power of two than 6 of 8, so it goes on top.
    golden(Narrow { five: five(4), six: Six::D, on: true }, &[(3, 3), (1, 1), (4, 3)]);
    // A leaf counts from its lowest value, in steps.
    let signed = Ranged::new(-1).unwrap();
    let step = Multiple::new(44).unwrap();
    golden(Leaves { signed, step, count: NonZeroU8::MAX }, &[(2, 3), (11, 6), (254, 8)]);
    // 6 of 8 is further below than 7 of 8, and is last already.
    golden(Generic { maybe: None, plain: Six::C }, &[(6, 3), (2, 3)]);
    // The option has just over half of 2^129 codes, so it goes on top.
    golden(Generic { maybe: None, plain: BIG }, &[(BIG, 128), (0, 128), (1, 1)]);
    golden(Generic { maybe: Some(9), plain: BIG }, &[(BIG, 128), (9, 129)]);
    golden(Row(answers::<3>().0), &[(2, 2), (0, 2), (1, 2)]);
    let (values, codes) = answers::<70>();
    golden(Row(values), &codes.map(|code| (code, 2)));
}

#[test]
fn dense_products() {
    types! {
        [via = dense] struct Narrow { five: Five, six: Six, on: bool }
        [via = dense] struct Generic<T> { maybe: Option<T>, plain: T }
        [via = dense] struct Wide(NonZeroU64, NonZeroU64, NonZeroU64);
    }
    // Factors of two are bit fields: the low bit of D = 3, then `on`. Above them is 4 + 5 * (3 / 2).
    golden(Narrow { five: five(4), six: Six::D, on: true }, &[(1, 1), (1, 1), (4 + 5, 4)]);
    // F = 5 is a low bit of 1 and a digit of 2. None = 6 is the first digit, in base 7.
    golden(Generic { maybe: None, plain: Six::F }, &[(1, 1), (6 + 7 * 2, 5)]);
    // Three digits in base 2^64 - 1 pass 128 bits, so the last two give up their low 64 first.
    let base = u128::from(u64::MAX);
    let [a, b, c] = [10, u64::MAX, 1 << 40].map(|n| NonZeroU64::new(n).unwrap());
    let later = (base - 1) + base * ((1 << 40) - 1);
    golden(Wide(a, b, c), &[(later % (1 << 64), 64), (9 + base * (later >> 64), 128)]);
}

#[test]
fn dense_sums_and_arrays() {
    types! {
        [via = dense] enum Key { Enter, Plain(char), Ctrl(char) }
        [via = dense] struct Row<const N: usize>([Option<bool>; N]);
        [via = dense] struct Dice<T>([T; 3]);
    }
    // Without the 0x800 surrogates there are 1,112,064 chars, and U+E000 is the 0xd800th.
    golden(Key::Plain('a'), &[(97, 22)]);
    golden(Key::Ctrl('\u{e000}'), &[(1_112_064 + 0xd800, 22)]);
    golden(Key::Enter, &[(2 * 1_112_064, 22)]);
    let base3 = |digits: &[u128]| digits.iter().rfold(0, |number, digit| 3 * number + digit);
    let (values, codes) = answers::<20>();
    golden(Row(values), &[(base3(&codes), 32)]);
    // A block has the most digits that fit in 128 bits: 3^80 = 2^126.8.
    let (values, codes) = answers::<100>();
    golden(Row(values), &[(base3(&codes[..80]), 127), (base3(&codes[80..]), 32)]);
    // The low bits of 5, 0 and 3, then their halves in base 3.
    golden(Dice([Six::F, Six::A, Six::D]), &[(0b101, 3), (base3(&[2, 0, 1]), 5)]);
}

#[test]
fn aligned() {
    types! {
        [via = compact] enum Free { Set1(#[rep(inline)] Set1), Set2(#[rep(inline)] Set2) }
        [via = compact, aligned(payload)]
        enum Compact { Set1(#[rep(inline)] Set1), Set2(#[rep(inline)] Set2) }
        [via = dense, aligned(payload)] enum Dense { Set1(#[rep(inline)] Set1), Set2(#[rep(inline)] Set2) }
        [via = compact, aligned(key)] enum Generic<T> { Full { six: Six, key: T }, Bare { key: T } }
    }
    // Set2 has 2^97 codes and goes first. Set1 has 2^66, from 2^97 on.
    golden(Free::Set1(SET1), &[(1, 1), SIZE, (0, 1), PAYLOAD, (0, 31), (1, 1)]);
    golden(Free::Set2(SET2), &[PAYLOAD, (7, 64), (1, 1), (0, 1)]);
    // The aligned field is a factor, beside the sum of the rest: 2^65 codes and then 2^34.
    let set1 = [PAYLOAD, (1, 1), SIZE, (0, 1), (0, 31), (1, 1)];
    let set2 = [PAYLOAD, (7, 64), (1, 1), (0, 1)];
    golden(Compact::Set1(SET1), &set1);
    golden(Compact::Set2(SET2), &set2);
    golden(Dense::Set1(SET1), &set1);
    golden(Dense::Set2(SET2), &set2);
    golden(Generic::Full { six: Six::C, key: BIG }, &[(BIG, 128), (2, 3)]);
    golden(Generic::Bare { key: BIG }, &[(BIG, 128), (6, 3)]);
    // The key has 5 of 8 codes and the rest 7 of 8, so here the key is on top.
    golden(Generic::Bare { key: five(3) }, &[(6, 3), (3, 3)]);
}

#[test]
fn auto() {
    types! {
        [target = Prod(u16, u8, u8)] struct Reordered { a: u8, b: u8, c: u16 }
        [target = Sum(u8, u8, u8, u8, u8)] struct Flags { a: bool, value: u8, b: bool }
        [target = Prod(u8, u32)] struct Padded(u8);
        [target = Sum(u16, u8, u8)] enum Moved { A(u8), B(u16), C(u8) }
        [target = Sum(Prod(u128, Six), Prod(u128, Six))] struct Wide { six: Six, on: bool, big: u128 }
        [target = Prod(T, u8)] struct Generic<T>(u8, T);
    }
    // Fields of one type pair in order, and so do variants.
    golden(Reordered { a: 1, b: 2, c: 3 }, &[(3, 16), (1, 8), (2, 8)]);
    golden(Moved::A(7), &[(1, 8), (7, 16)]);
    golden(Moved::B(7), &[(0, 8), (7, 16)]);
    golden(Moved::C(7), &[(2, 8), (7, 16)]);
    // `true` comes first, the first flag changes slowest, and the last arm is unused.
    for (tag, (a, b)) in (0..).zip([(true, true), (true, false), (false, true), (false, false)]) {
        golden(Flags { a, value: 7, b }, &[(tag, 8), (7, 8)]);
    }
    golden(Padded(7), &[(7, 8), (0, 32)]);
    golden(Wide { six: Six::E, on: false, big: BIG }, &[(1, 8), (BIG, 128), (4, 8)]);
    golden(Generic(7, BIG), &[(BIG, 128), (7, 8)]);
}

#[test]
fn flatten_sums() {
    types! {
        [via = flatten_sums]
        enum Nest<T> { Maybe(Option<Result<u8, T>>), Six(Six), Pair(u8, Option<Option<u8>>) }
    }
    // One tag for None, Ok, Err, Six and Pair. The opaque `Six` keeps its own.
    golden(Nest::<u8>::Maybe(None), &[(0, 8), (0, 24)]);
    golden(Nest::<u8>::Maybe(Some(Ok(7))), &[(1, 8), (7, 24)]);
    golden(Nest::Maybe(Some(Err(BIG))), &[(2, 8), (BIG, 128)]);
    golden(Nest::<u128>::Six(Six::F), &[(3, 8), (5, 128)]);
    // A nest under a product gets a tag of its own: None, Some(None), Some(Some(_)).
    golden(Nest::<u8>::Pair(9, Some(Some(7))), &[(4, 8), (9, 8), (2, 8), (7, 8)]);
}

#[test]
fn flatten_prods() {
    types! {
        [via = flatten_prods] struct Nest<T> { pair: (u8, (T, bool)), maybe: Option<(u8, (Six, u8))> }
        [via = flatten_prods >> prod >> comm_mul] struct Turned((u8, u8), (u8, u8));
    }
    // Products have no tags, so only a later step can tell that they are flat.
    let maybe = Some((3, (Six::E, 5)));
    golden(
        Nest { pair: (1, (2u16, true)), maybe },
        &[(1, 8), (2, 16), (1, 8), (1, 8), (3, 8), (4, 8), (5, 8)],
    );
    golden(Nest { pair: (1, (BIG, false)), maybe: None }, &[(1, 8), (BIG, 128), (0, 8), (0, 32)]);
    // ((a * b) * c) * d turns into d * ((a * b) * c).
    golden(Turned((1, 2), (3, 4)), &[(4, 8), (1, 8), (2, 8), (3, 8)]);
}

#[test]
fn words_and_registers() {
    types! {
        [target = u12, order = msb_first, word] struct Word(u4, u8);
        [target = u3, order = msb_first] struct Ordered(bool, bool, bool);
        [] struct Record(u3, Word, Ordered, #[rep(skip)] u8, Lenient<Word>);
        [via = dense] struct Coded(Option<Word>);
        [target = u16, padding = keep, reset = 0xa00f] struct Register(#[rep(at = 0)] u4, #[rep(at = 8)] u4);
        [target = i16, numbering = msb0] struct Signed(#[rep(at = 0..=3)] u4, u12);
        [target = [u32; 2]] struct Words(u4, u32, u12, u16);
    }
    let word = Word(u4::new(1), 0x23);
    let ordered = Ordered(true, false, false);
    golden(
        Record(u3::new(5), word, ordered, 0, word.into()),
        &[(5, 3), (0x123, 12), (0b100, 3), (0x123, 12)],
    );
    golden(Coded(Some(word)), &[(0x123, 13)]);
    golden(Coded(None), &[(0x1000, 13)]);
    golden(Register(u4::new(1), u4::new(2)), &[(1, 8), (2, 4), (0xa, 4)]);
    golden(Signed(u4::new(9), u12::new(7)), &[(7, 12), (9, 4)]);
    golden(Words(u4::new(1), 0x8765_4321, u12::new(2), 3), &[(1, 4), (0x8765_4321, 32), (2, 12), (3, 16)]);
}

#[test]
fn tags_and_patterns() {
    types! {
        [target = u8]
        enum Several { #[rep(tag = 5, also(1, 2))] One(u4), #[rep(tag = 8..=9)] Held(Ranged<u4, 8, 9>, u4) }
        [via = compact] enum Compact { #[rep(tag = 1, also(6))] Flag(bool), Empty }
        [endian = little] enum Text { #[rep(tag = b"ab")] Ab }
        [untagged] enum Either { Low(Ranged<u4, 0, 3>), High(Ranged<u4, 4, 9>) }
        [target = u12, pattern(_0, _(0b0110), copy(_0))] struct Twice(u4);
    }
    golden(Several::One(u4::new(3)), &[(5, 4), (3, 4)]);
    golden(Several::Held(Ranged::new(u4::new(9)).unwrap(), u4::new(3)), &[(9, 4), (3, 4)]);
    // The further tag 6 makes the tag three bits wide.
    golden(Compact::Flag(true), &[(1, 3), (1, 1)]);
    golden(Text::Ab, &[(0x61, 8), (0x62, 8)]);
    golden(Either::High(Ranged::new(u4::new(7)).unwrap()), &[(7, 4)]);
    golden(Twice(u4::new(9)), &[(9, 4), (6, 4), (9, 4)]);
}
