//! Fingerprints against their definition: a sum over every value, worked out here from the bytes.

use rig_rep::int::{Ranged, i3, u2, u3, u4, u5};
use rig_rep::{Const, prelude::*};

const PRIME: u128 = (1 << 61) - 1;

#[derive(Clone, Copy)]
enum Salt {
    Stored = 1,
    Step = 2,
    Variant = 3,
    Bit = 4,
    Values = 5,
    Coding = 6,
    Ignored = 7,
    Array = 8,
    Digit = 9,
    Size = 10,
    Embedding = 11,
    Name = 12,
    Schema = 13,
}

fn mix(hash: u64, word: u64) -> u64 {
    let round = |state: u64| {
        let product = state.wrapping_mul(0xd6e8_feb8_6659_fd93);
        product ^ product >> 32
    };
    round(round((hash.rotate_left(23) ^ word).wrapping_add(0x9e37_79b9_7f4a_7c15)))
}

fn reduced(hash: u64) -> u64 {
    (u128::from(hash) % PRIME) as u64
}

fn variable(salt: Salt, of: u64, numbers: &[u128]) -> u64 {
    let halves = numbers.iter().flat_map(|number| [*number as u64, (number >> 64) as u64]);
    reduced(halves.fold(mix(salt as u64, of), mix))
}

fn place(path: &[u128]) -> u64 {
    path.iter().fold(0, |outer, index| variable(Salt::Step, outer, &[*index]))
}

fn stored(bit: u64) -> u64 {
    reduced(mix(Salt::Stored as u64, bit))
}

fn arm(path: &[u128], index: u128) -> Vec<u64> {
    vec![variable(Salt::Variant, place(path), &[index])]
}

fn flag(path: &[u128], value: bool) -> Vec<u64> {
    arm(path, u128::from(!value))
}

/// `limits` are the kind, the least and greatest key, and the step.
fn number(path: &[u128], limits: [u128; 4], bits: u16) -> Vec<u64> {
    let salt = variable(Salt::Bit, place(path), &[]);
    let set = (0..16).filter(|bit| bits >> bit & 1 == 1).map(|bit| reduced(mix(salt, bit)));
    set.chain([variable(Salt::Values, place(path), &limits)]).collect()
}

fn unsigned(path: &[u128], max: u128, value: impl Into<u16>) -> Vec<u64> {
    number(path, [1, 0, max, 1], value.into())
}

/// The fingerprint of a type of up to two bytes, from the facts about each of its values.
fn by_definition<T: Rep>(facts: impl Fn(&T) -> Vec<u64>) -> u64 {
    mix(variable(Salt::Size, T::BITS as u64, &[]), sum_of_values(facts))
}

fn sum_of_values<T: Rep>(facts: impl Fn(&T) -> Vec<u64>) -> u64 {
    let mut sum = 0;
    for string in 0..1u32 << (8 * T::BYTES) {
        let bytes = &string.to_le_bytes()[..T::BYTES];
        let mut again = vec![0; T::BYTES];
        let Ok(value) = T::unpack(bytes) else { continue };
        value.pack_into(&mut again).unwrap();
        if again == bytes {
            let set = (0..16).filter(|bit| string >> bit & 1 == 1).map(stored);
            sum += facts(&value)
                .into_iter()
                .chain(set)
                .fold(1, |product, next| product * u128::from(next) % PRIME);
        }
    }
    (sum % PRIME) as u64
}

#[derive(Rep)]
#[rep(target = u16, endian = big)]
struct Header {
    version: Const<u4, 4>,
    urgent: bool,
    delta: i3,
    pair: [u4; 2],
}

#[derive(Rep)]
#[rep(target = u8)]
enum Instr {
    #[rep(pattern(0b01, _0[1:0], 0b0, _0[4:2]))]
    Jump(u5),
    #[rep(pattern(0b1, a, b, _[1:0], 0b1))]
    Set { a: bool, b: u3 },
}

#[derive(Rep)]
#[rep(via = compact)]
enum Cell {
    Empty,
    Full(u2, bool),
}

#[test]
fn a_struct_is_the_sum_of_its_values() {
    let expected = by_definition(|header: &Header| {
        let delta = number(&[2], [2, (1 << 127) - 4, (1 << 127) + 3, 1], header.delta.value() as u16 & 7);
        let [first, second] = [0, 1].map(|at| unsigned(&[3, at], 15, header.pair[at as usize].value()));
        [flag(&[1], header.urgent), delta, first, second].concat()
    });
    assert_eq!(Header::FINGERPRINT, expected);
}

#[test]
fn patterns_are_the_sum_of_their_values() {
    let expected = by_definition(|instr: &Instr| match instr {
        Instr::Jump(target) => [arm(&[], 0), unsigned(&[0], 31, target.value())].concat(),
        Instr::Set { a, b } => {
            let ignored = [1, 2].map(|bit| variable(Salt::Ignored, stored(bit), &[])).to_vec();
            [arm(&[], 1), flag(&[1, 0], *a), unsigned(&[1, 1], 7, b.value()), ignored].concat()
        }
    });
    assert_eq!(Instr::FINGERPRINT, expected);
}

#[test]
fn codes_that_are_bit_fields_are_the_sum_of_their_values() {
    let expected = by_definition(|cell: &Cell| match cell {
        Cell::Empty => arm(&[], 0),
        Cell::Full(a, b) => [arm(&[], 1), unsigned(&[1, 0], 3, a.value()), flag(&[1, 1], *b)].concat(),
    });
    assert_eq!(Cell::FINGERPRINT, expected);
}

#[test]
fn the_runtimes_own_types_are_the_sum_of_their_values() {
    let expected = by_definition(|option: &Option<(u3, u5)>| match option {
        None => arm(&[], 0),
        Some((a, b)) => {
            [arm(&[], 1), unsigned(&[1, 0], 7, a.value()), unsigned(&[1, 1], 31, b.value())].concat()
        }
    });
    assert_eq!(<Option<(u3, u5)>>::FINGERPRINT, expected);
    // A limit is a fact of its own, beside every pattern of the bits.
    assert_eq!(
        <Ranged<u4, 2, 9>>::FINGERPRINT,
        by_definition(|raw: &u4| number(&[], [1, 2, 9, 1], raw.value().into()))
    );
}

#[test]
fn an_embedding_in_a_type_with_its_own_layout_counts() {
    #[derive(Rep)]
    #[rep(via = tight)]
    struct Wire {
        a: u4,
        b: u4,
    }

    #[derive(Rep)]
    #[rep(target = Wire)]
    struct Straight {
        a: u4,
        b: u4,
    }

    #[derive(Rep)]
    #[rep(target = Wire)]
    struct Crossed {
        b: u4,
        a: u4,
    }

    assert_ne!(Straight::FINGERPRINT, Crossed::FINGERPRINT);
}

#[test]
fn the_order_of_the_middle_bits_of_a_code_counts() {
    #[derive(Rep)]
    #[rep(via = dense)]
    struct Digits(Ranged<u2, 0, 2>, Ranged<u3, 0, 4>);

    #[derive(Rep)]
    #[rep(target = u4, pattern(_0[3], _0[1], _0[2], _0[0]))]
    struct Shuffled(Digits);

    #[derive(Rep)]
    #[rep(target = u4, pattern(_0[3], _0[2], _0[1], _0[0]))]
    struct InOrder(Digits);

    assert_eq!(InOrder::FINGERPRINT, Digits::FINGERPRINT);
    assert_ne!(Shuffled::FINGERPRINT, Digits::FINGERPRINT);
}

#[test]
fn a_dense_array_is_the_same_whether_or_not_its_numbers_are_known() {
    #[derive(Rep)]
    #[rep(via = dense)]
    struct Known([u3; 4], [Option<bool>; 0]);

    #[derive(Rep)]
    #[rep(via = dense)]
    struct Generic<T, const N: usize>([T; 4], [Option<bool>; N]);

    assert_eq!(Known::FINGERPRINT, <Generic<u3, 0>>::FINGERPRINT);
}

/// What cannot be multiplied out, from the numbers that define it.
mod by_their_numbers {
    use super::*;

    fn product(factors: impl IntoIterator<Item = u64>) -> u64 {
        factors.into_iter().fold(1, |product, next| product * u128::from(next) % PRIME) as u64
    }

    fn fingerprint(bits: u64, factors: impl IntoIterator<Item = u64>) -> u64 {
        mix(variable(Salt::Size, bits, &[]), product(factors))
    }

    /// The sum over all values of an unsigned number whose bits have these variables.
    fn sum_over(path: &[u128], [min, max]: [u128; 2], bits: impl Iterator<Item = u64>) -> u64 {
        let salt = variable(Salt::Bit, place(path), &[]);
        let bits = (0..).zip(bits).map(|(index, bit)| reduced(1 + product([reduced(mix(salt, index)), bit])));
        product(bits.chain([variable(Salt::Values, place(path), &[1, min, max, 1])]))
    }

    fn positions(bits: std::ops::Range<u64>) -> u64 {
        bits.clone().map(stored).fold(bits.end - bits.start, mix)
    }

    fn digit_bits(salt: u64, count: u128) -> impl Iterator<Item = u64> {
        (0..count).map(move |bit| variable(Salt::Digit, salt, &[bit]))
    }

    #[test]
    fn a_long_array_is_its_length_and_its_first_two_elements() {
        let element = |at: u64| sum_over(&[at.into()], [0, 255], (8 * at..8 * at + 8).map(stored));
        assert_eq!(
            <[u8; 100]>::FINGERPRINT,
            fingerprint(800, [variable(Salt::Array, 0, &[100]), element(0), element(1)])
        );
    }

    #[test]
    fn a_shifted_code_is_salted_by_where_it_lies() {
        #[derive(Rep)]
        #[rep(via = compact)]
        struct Month(Ranged<u4, 1, 12>);

        let salt = variable(Salt::Coding, positions(0..4), &[1]);
        assert_eq!(Month::FINGERPRINT, fingerprint(4, [sum_over(&[], [1, 12], digit_bits(salt, 4))]));
    }

    #[test]
    fn a_key_has_a_salt_of_its_own() {
        #[derive(Rep)]
        #[rep(ordered)]
        struct Month(Ranged<u4, 1, 12>);

        let salt = variable(Salt::Coding, positions(4..8), &[3]);
        assert_eq!(Month::FINGERPRINT, fingerprint(4, [sum_over(&[], [1, 12], digit_bits(salt, 4))]));
    }

    #[test]
    fn each_digit_is_salted_by_the_radices_up_to_its_own() {
        #[derive(Rep)]
        #[rep(via = dense)]
        struct Digits(Ranged<u2, 0, 2>, Ranged<u3, 0, 4>);

        let first = variable(Salt::Digit, variable(Salt::Digit, positions(0..4), &[0]), &[3, 0]);
        let second = variable(Salt::Digit, first, &[5, 0]);
        let digits =
            [sum_over(&[0], [0, 2], digit_bits(first, 2)), sum_over(&[1], [0, 4], digit_bits(second, 3))];
        assert_eq!(Digits::FINGERPRINT, fingerprint(4, [first, second].into_iter().chain(digits)));
    }

    #[test]
    fn a_dense_array_is_its_length_its_radix_and_its_first_element() {
        #[derive(Rep)]
        #[rep(via = dense)]
        struct Trits([Ranged<u2, 0, 2>; 5]);

        let salt = variable(Salt::Array, 0, &[5, 3, positions(0..8).into()]);
        assert_eq!(Trits::FINGERPRINT, fingerprint(8, [salt, sum_over(&[0], [0, 2], digit_bits(salt, 2))]));
    }

    #[test]
    fn an_embedding_is_the_targets_sum_times_the_fingerprint_as_its_term() {
        #[derive(Rep)]
        #[rep(endian = big)]
        struct Wire(u4, u4);

        #[derive(Rep)]
        #[rep(target = Wire)]
        struct Pair(u4, u4);

        let nibble = |field: u128, at: u64| sum_over(&[field], [0, 15], (at..at + 4).map(stored));
        let embedding = variable(Salt::Embedding, 0, &[fingerprint(8, [nibble(0, 0), nibble(1, 4)]).into()]);
        assert_eq!(Pair::FINGERPRINT, fingerprint(8, [embedding, nibble(0, 4), nibble(1, 0)]));
    }
}

#[test]
fn a_schema_is_the_same_sum_by_names() {
    #[derive(Rep)]
    #[rep(target = u8, endian = big, padding = ignore)]
    enum Lamp {
        Off,
        On { steady: bool, pair: (bool, bool) },
    }
    let named = |outer: u64, name: &str| {
        reduced(name.bytes().map(u64::from).fold(mix(Salt::Name as u64, outer), mix))
    };
    let arm = |place: u64, name: &str| variable(Salt::Variant, place, &[named(0, name).into()]);
    let flag = |place: u64, value: bool| arm(place, &value.to_string());
    let sum = sum_of_values(|lamp: &Lamp| match *lamp {
        Lamp::Off => vec![arm(0, "Off")],
        Lamp::On { steady, pair } => {
            let [first, second] =
                [0, 1].map(|index| variable(Salt::Step, named(named(0, "On"), "pair"), &[index]));
            vec![
                arm(0, "On"),
                flag(named(named(0, "On"), "steady"), steady),
                flag(first, pair.0),
                flag(second, pair.1),
            ]
        }
    });
    assert_eq!(Lamp::LAYOUT.schema(), mix(variable(Salt::Schema, 8, &[1, 1, 0]), sum));
}

#[test]
fn long_ignored_padding_has_a_factor_for_each_bit() {
    const BITS: u64 = 8 * 65_536;

    #[derive(Rep)]
    #[rep(padding = ignore)]
    enum Little {
        Empty,
        Full(#[rep(pad_before = BITS - 8)] Const<u8, 0>),
    }
    #[derive(Rep)]
    #[rep(padding = ignore, endian = big)]
    enum Big {
        Empty,
        Full(#[rep(pad_before = BITS - 8)] Const<u8, 0>),
    }
    let ignored = |bits: u64| (8..8 + bits).map(|bit| variable(Salt::Ignored, stored(bit), &[]));
    let product =
        |factors: Vec<u64>| factors.into_iter().fold(1, |product, next| product * u128::from(next) % PRIME);
    let empty = product(arm(&[], 0).into_iter().chain(ignored(BITS)).collect());
    let full = product(arm(&[], 1).into_iter().chain([stored(0)]).chain(ignored(BITS - 8)).collect());
    let expected = mix(variable(Salt::Size, 8 + BITS, &[]), ((empty + full) % PRIME) as u64);
    assert_eq!((Little::FINGERPRINT, Big::FINGERPRINT), (expected, expected));
}

#[test]
fn a_fingerprint_may_take_longer_than_the_compiler_allows_by_default() {
    #[derive(Rep)]
    #[rep(opaque)]
    struct Leaf(Option<u8>, Result<u16, bool>);

    macro_rules! doubling {
        ($inner:ident $outer:ident $($rest:ident)*) => {
            #[derive(Rep)]
            #[rep(opaque)]
            struct $outer($inner, $inner);
            doubling!($outer $($rest)*);
        };
        ($outermost:ident) => {};
    }
    doubling!(Leaf T1 T2 T3 T4 T5 T6 T7 T8 T9 T10);
    // The first release gives this once that limit is lifted.
    assert_eq!(T10::FINGERPRINT, 6_343_863_332_711_389_365);
}
