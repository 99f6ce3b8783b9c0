//! Values from a fuzzer's bytes.

use crate::types::*;
use arbitrary::{Arbitrary, Unstructured};
use fastrand::Rng;
use rig_rep::int::*;
use rig_rep::prelude::*;
use rig_rep::{Char8, Const, Niched, OneNan, Unknown, arbitrary_value};
use std::collections::{BTreeSet, HashSet};
use std::convert::Infallible;

/// What `draw` makes of random inputs, each with the bytes that it took.
fn draws<T>(count: usize, draw: impl Fn(&mut Unstructured<'_>) -> arbitrary::Result<T>) -> Vec<(T, usize)> {
    let mut rng = Rng::with_seed(9);
    let mut bytes = [0; 1024];
    let one = |_| {
        rng.fill(&mut bytes);
        let mut input = Unstructured::new(&bytes);
        (draw(&mut input).unwrap(), bytes.len() - input.len())
    };
    (0..count).map(one).collect()
}

fn distinct<T: for<'a> Arbitrary<'a>, K: Ord>(key: impl Fn(T) -> K) -> Vec<K> {
    let keys = draws(600, |input| input.arbitrary()).into_iter().map(|(value, _)| key(value));
    keys.collect::<BTreeSet<_>>().into_iter().collect()
}

#[test]
fn keys_and_floats_with_one_nan_are_drawn_across_their_range() {
    #[derive(Rep)]
    #[rep(ordered)]
    struct Key(Option<NonZero<i2>>, OneNan<f64>);

    let steps = distinct(|key: Packed<Key>| key.unpack().0.map(|step| step.get().value()));
    assert_eq!(steps, [None, Some(-2), Some(-1), Some(1)]);
    assert_eq!(distinct(|key: Packed<Key>| key.unpack().1.get().is_sign_negative()), [false, true]);
    // This input lands among the NaNs, which are too many to step through.
    let nan = arbitrary_value::<OneNan<f64>>(&mut Unstructured::new(&(0x7ff1_u64 << 48).to_be_bytes()));
    assert_eq!(nan, Ok(OneNan::new(f64::NAN)));
    assert_eq!(Unstructured::new(&[0xff; 4]).arbitrary(), Ok(OneNan::new(f32::NAN)));
}

for_each_type!(reaches_every_bit_that_values_use);

fn reaches_every_bit_that_values_use<T: Sample>() {
    let used = |values: &[T]| {
        let or = |all: Vec<u8>, value| all.iter().zip(bytes_of(value)).map(|(a, b)| a | b).collect();
        values.iter().fold(vec![0; T::BYTES], or)
    };
    let drawn: Vec<T> = draws(300, arbitrary_value).into_iter().map(|(value, _)| value).collect();
    assert_eq!(used(&drawn), used(&samples(&mut Rng::with_seed(10), 300)));
    // Spent input gives no second try, so the first must be valid.
    arbitrary_value::<T>(&mut Unstructured::new(&[])).unwrap();
}

#[test]
fn mixed_radix_numbers_are_right_at_the_first_try() {
    #[derive(Rep, Debug)]
    #[rep(via = dense)]
    struct Mixed(Suit, Option<Suit>, Ranged<i8, -2, 2>);
    let drawn = draws(1000, arbitrary_value::<Mixed>);
    assert_eq!(drawn.iter().map(|(value, _)| value.pack()).collect::<HashSet<_>>().len(), 3 * 4 * 5);
    // A byte for each choice.
    assert!(drawn.iter().all(|(_, taken)| *taken <= 4));
    assert!(draws(100, arbitrary_value::<DenseWide>).iter().all(|(_, taken)| *taken <= 90 + 4));
}

#[test]
fn every_variant_of_a_sparse_format_is_reached() {
    #[derive(Rep, Debug)]
    #[rep(target = u32)]
    enum Instr {
        #[rep(pattern(imm[11:5], rs2, rs1, 0b011, imm[4:0], 0b0100011))]
        Sd { rs1: u5, rs2: u5, imm: i12 },
        #[rep(pattern(0x00000073))]
        Ecall,
        #[rep(pattern(0x00100073))]
        Ebreak,
    }
    #[derive(Rep, Debug)]
    #[rep(endian = big)]
    struct Program(Const<u64, 0x0123_4567_89ab_cdef>, [Instr; 20]);
    let kind = |packed: Packed<Program>| match packed.unpack().1[7] {
        Instr::Sd { imm, .. } => u8::from(imm.value() < 0),
        Instr::Ecall => 2,
        Instr::Ebreak => 3,
    };
    assert_eq!(distinct(kind), [0, 1, 2, 3]);
}

#[test]
fn a_refused_part_is_drawn_again_by_itself() {
    #[derive(Rep, Debug)]
    #[rep(validate = Self::is_ordered)]
    struct Span(u8, u8);
    impl Span {
        fn is_ordered(&self) -> bool {
            self.0 < self.1
        }
    }
    // All forty at once would be valid one time in 2^40.
    assert!(
        draws(20, arbitrary_value::<[Span; 40]>).iter().flat_map(|(spans, _)| spans).all(Span::is_ordered)
    );
    assert!(arbitrary_value::<Span>(&mut Unstructured::new(&[])).is_err());
}

#[test]
fn our_own_types_take_exactly_their_values() {
    #[derive(Rep, Debug)]
    #[rep(target = u2)]
    enum Op {
        #[rep(tag = 0)]
        Query,
        #[rep(tag = 2)]
        Status,
        Other(Unknown<Self, u2>),
    }
    assert_eq!(distinct(|value: Limited<i6, (Step<12>, Not<0>)>| value.get().value()), [-24, -12, 12, 24]);
    assert_eq!(distinct(|value: Ranged<u128, 5, 7>| value.get()), [5, 6, 7]);
    assert_eq!(distinct(|value: Unknown<Op, u2>| value.get().value()), [1, 3]);
    assert_eq!(distinct(|value: Packed<Op>| value.as_bytes()[0]), [0, 1, 2, 3]);
    assert_eq!(distinct(Const::<u8, 7>::get), [7]);
    assert_eq!(Char8::arbitrary(&mut Unstructured::new(b"a")), Ok(Char8(b'a')));
    assert_eq!(distinct(|vec: PackedVec<Card>| vec.len().min(3)), [0, 1, 2, 3]);
}

#[test]
fn the_packed_forms_are_drawn_as_their_values_are() {
    #[derive(Rep)]
    #[rep(target = u7, padding = keep)]
    struct Kept(#[rep(at = 0)] bool);

    assert_eq!(distinct(|flag: Niched<Option<bool>>| flag.unpack()), [None, Some(false), Some(true)]);
    assert_eq!(distinct(|kept: Niched<Kept>| kept._0()), [false, true]);
    assert_eq!(distinct(|kept: Packed<Kept>| kept._0()), [false, true]);
}

#[test]
fn what_has_no_values_is_never_drawn() {
    assert!(Packed::<Infallible>::arbitrary(&mut Unstructured::new(&[1; 9])).is_err());
    assert_eq!(distinct(|vec: PackedVec<Infallible>| vec.len()), [0]);
    assert!(draws(50, arbitrary_value::<[Result<Infallible, u8>; 40]>).iter().all(|(_, taken)| *taken <= 40));
}
