//! Sorting and searching, against `Vec` and a derived `Ord`.

use crate::types::*;
use fastrand::Rng;
use rig_rep::{PackedSliceMut, int::*, prelude::*};
use std::cell::Cell;
use std::cmp::Ordering;

macro_rules! ordered {
    ($($name:ident $ty:ty;)*) => {$(
        #[derive(Rep, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[rep(ordered)]
        pub enum $name {
            Idle,
            Key { code: char, shift: bool },
            Move(i5, $ty),
        }

        impl Sample for $name {
            fn sample(rng: &mut Rng) -> Self {
                match rng.u8(..8) {
                    0 => Self::Idle,
                    1..4 => Self::Key { code: rng.char(..), shift: rng.bool() },
                    _ => Self::Move(i5::new(rng.i8(-1..1)), Sample::sample(rng)),
                }
            }
        }
    )*};
}
ordered! {
    Narrow i32;
    Long u100;
    Huge [u128; 2];
}

fn sort_as_a_vec_does<T: Sample + Ord>() {
    let rng = &mut Rng::with_seed(6);
    // These reach a short sort, one on the stack, and passes in place.
    for (len, kinds) in [(0, 1), (2, 2), (31, 31), (300, 300), (300, 3), (7000, 7000), (2500, 40)] {
        let kinds = samples::<T>(rng, kinds);
        let mut plain: Vec<T> = (0..len + 5).map(|_| kinds[rng.usize(..kinds.len())].clone()).collect();
        let mut bytes = PackedVec::from(&plain[..]).as_bytes().to_vec();
        let part = rng.usize(..6);
        let mut all = PackedSliceMut::<T>::from_bytes(&mut bytes, len + 5).unwrap();
        let part = part..part + len;
        let mut ours = all.slice_mut(part.clone());
        let theirs = &mut plain[part];
        assert_eq!(ours.is_sorted(), theirs.is_sorted());
        ours.sort_unstable();
        theirs.sort_unstable();
        assert!(ours.is_sorted());
        for sought in kinds.iter().take(10).chain(&samples(rng, 10)) {
            let found = ours.binary_search(sought).map(|index| ours.get(index));
            assert_eq!(found, theirs.binary_search(sought).map(|_| Some(sought.clone())));
        }
        assert!(bytes == PackedVec::from(plain).as_bytes(), "{len} values");
    }
}

mod sort_as_a_vec_does {
    use super::*;

    macro_rules! tests {
        ($($name:ident $ty:ty),*) => {$(
            #[test]
            fn $name() {
                sort_as_a_vec_does::<$ty>();
            }
        )*};
    }
    tests! {
        no_bits (), bits_3 u3, bits_24 u24, bits_37 u37, bits_123 u123, signed i32,
        narrow Narrow, long Long, huge Huge
    }
}

#[test]
fn the_stable_sorts_keep_equal_values_in_order() {
    let mut plain = samples::<[u4; 2]>(&mut Rng::with_seed(7), 500);
    let shuffled = PackedVec::from(&plain[..]);
    let sorted_by = |sort: fn(&mut PackedVec<[u4; 2]>)| {
        let mut vec = shuffled.clone();
        sort(&mut vec);
        Vec::from_iter(vec)
    };
    plain.sort_by_key(|pair| pair[0]);
    assert_eq!(sorted_by(|vec| vec.sort_by(|a, b| a[0].cmp(&b[0]))), plain);
    assert_eq!(sorted_by(|vec| vec.sort_by_cached_key(|pair| pair[0])), plain);
    assert!(sorted_by(|vec| vec.sort_unstable_by_key(|pair| pair[0])).is_sorted_by_key(|pair| pair[0]));
    assert!(
        PackedVec::from(&plain[..]).is_sorted_by(|a, b| a[0] <= b[0])
            && !shuffled.is_sorted_by(|a, b| a[0] <= b[0])
    );
    plain.sort();
    assert_eq!(sorted_by(PackedVec::sort), plain);
}

#[test]
fn floats_sort_without_ord() {
    #[derive(Rep)]
    #[rep(ordered)]
    struct Reading(f32, u3);

    let mut plain = [1.5, f32::NAN, -0.0, f32::NEG_INFINITY, 0.0, -2.0, 1e-40];
    let mut packed: PackedVec<_> = plain.iter().map(|level| Reading(*level, u3::new(1))).collect();
    packed.sort_packed();
    plain.sort_by(f32::total_cmp);
    assert!(packed.iter().map(|reading| reading.0.to_bits()).eq(plain.map(f32::to_bits)));
}

#[test]
fn ignored_padding_plays_no_part_in_the_packed_order() {
    // The values are 2, 1 and 3, under padding that would order them otherwise.
    let mut bytes = [0x20, 0x80, 0x10, 0xff, 0x31, 0x00];
    PackedSliceMut::<LooseWhole>::from_bytes(&mut bytes, 3).unwrap().sort_packed();
    assert_eq!(bytes, [0x10, 0xff, 0x20, 0x80, 0x31, 0x00]);
}

#[test]
fn every_sort_moves_padding_with_its_element() {
    #[derive(Rep, PartialEq, Eq, PartialOrd, Ord)]
    #[rep(target = u8, padding = keep)]
    struct Register(#[rep(at = 0..3)] u3);

    type Sort = fn(&mut PackedSliceMut<'_, Register>);
    let stable: [Sort; 4] = [
        |all| all.sort(),
        |all| all.sort_by(Ord::cmp),
        |all| all.sort_by_key(|register| register.0),
        |all| all.sort_by_cached_key(|register| register.0),
    ];
    let unstable: [Sort; 2] = [|all| all.sort_unstable(), |all| all.sort_packed()];
    let shuffled = samples::<u8>(&mut Rng::with_seed(11), 300);
    let sorted_by = |sort: Sort| {
        let mut bytes = shuffled.clone();
        sort(&mut PackedSliceMut::from_bytes(&mut bytes, 300).unwrap());
        bytes
    };
    let mut plain = shuffled.clone();
    plain.sort_by_key(|byte| byte & 7);
    assert!(stable.map(sorted_by).iter().all(|bytes| *bytes == plain));
    plain.sort();
    for mut bytes in unstable.map(sorted_by) {
        assert!(bytes.is_sorted_by_key(|byte| byte & 7));
        bytes.sort();
        assert_eq!(bytes, plain);
    }
}

#[test]
fn a_codec_is_sorted_by_its_own_order() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Inverted(u8);

    impl Codec for Inverted {
        type Repr = u8;
        fn encode(value: &Self) -> u8 {
            !value.0
        }
        fn decode(byte: u8) -> Option<Self> {
            Some(Self(!byte))
        }
    }

    let mut vec = PackedVec::from([2, 1, 3].map(Inverted));
    vec.sort_unstable();
    assert_eq!((vec.is_sorted(), vec.binary_search(&Inverted(3))), (true, Ok(2)));
    assert_eq!(Vec::from_iter(vec), [1, 2, 3].map(Inverted));
}

/// M. D. McIlroy's adversary decides the order only as it is asked, so that each pivot turns out poor.
#[test]
fn no_input_takes_quadratic_time() {
    const LEN: usize = 4096;
    let mut ranks = [usize::MAX; LEN];
    let mut decided = 3;
    let mut candidate = 0;
    let mut comparisons = 0;
    // These three keep the input from being one run.
    ranks[..3].copy_from_slice(&[1, 0, 2]);
    let mut vec: PackedVec<u13> = (0..LEN as u16).map(u13::new).collect();
    vec.sort_unstable_by(|a, b| {
        let [a, b] = [a, b].map(|value| usize::from(value.value()));
        if ranks[a] == usize::MAX && ranks[b] == usize::MAX {
            ranks[if a == candidate { a } else { b }] = decided;
            decided += 1;
        }
        candidate = [a, b].into_iter().find(|item| ranks[*item] == usize::MAX).unwrap_or(candidate);
        comparisons += 1;
        ranks[a].cmp(&ranks[b])
    });
    assert!(vec.is_sorted_by_key(|value| ranks[usize::from(value.value())]));
    assert!((2 * 12 * LEN..5 * 12 * LEN).contains(&comparisons), "{comparisons} comparisons");
}

#[test]
fn an_order_that_is_not_total_loses_no_value() {
    let rng = &mut Rng::with_seed(8);
    let sorted = (0..700).map(u11::new).collect::<PackedVec<_>>();
    for less_in_four in 0..=4 {
        let mut vec = sorted.clone();
        vec.sort_unstable_by(
            |_, _| if rng.u8(..4) < less_in_four { Ordering::Less } else { Ordering::Greater },
        );
        vec.sort();
        assert_eq!(vec, sorted);
    }
}

thread_local! {
    static DROPPED: Cell<usize> = const { Cell::new(0) };
}

/// Each value that is unpacked is dropped later, and so counted.
#[derive(Rep, PartialEq, Eq, PartialOrd, Ord)]
#[rep(ordered)]
struct Counted<const N: usize>(u11, [u8; N]);

impl<const N: usize> Drop for Counted<N> {
    fn drop(&mut self) {
        DROPPED.set(DROPPED.get() + 1);
    }
}

#[test]
fn bulk_moves_and_the_packed_sort_unpack_nothing() {
    fn check<const N: usize>() {
        let value = |number: u16| Counted(u11::new(number * 7 % 2048), [number as u8; N]);
        let mut vec: PackedVec<_> = (0..3000).map(value).collect();
        DROPPED.set(0);

        vec.reverse();
        vec.rotate_left(1001);
        vec.copy_within(3..500, 8);
        vec.extend_from_within(5..900);
        vec.drain(11..400);
        let mut rest = vec.split_off(1003);
        rest.slice_mut(1..100).copy_from_packed(vec.slice(2..101));
        rest.extend_from_packed(vec.slice(3..));
        vec.append(&mut rest);
        vec.sort_packed();
        assert!(PackedVec::from(vec.slice(1..)).as_slice() == vec.slice(1..));
        assert_eq!(DROPPED.get(), 0);

        // Each of these drops only the value that it takes or gives.
        vec.insert(1, value(1));
        vec.resize(6000, value(2));
        vec.slice_mut(3..).fill(value(3));
        vec.remove(1);
        vec.swap_remove(1);
        assert_eq!(DROPPED.get(), 5);
        assert_eq!(
            (vec.iter().count(), vec.iter().filter(|element| element.0 == u11::new(21)).count()),
            (5998, 5997)
        );
        assert_eq!(DROPPED.get(), 5 + 5998);
    }
    check::<1>();
    check::<20>();
}

#[test]
fn a_derived_order_is_confirmed_in_one_pass() {
    fn check<const N: usize>() {
        let value = |number: u16| Counted(u11::new(number * 7 % 2048), [number as u8; N]);
        let shuffled: PackedVec<_> = (0..2000).map(value).collect();
        let sought = value(77);
        for sort in [PackedVec::sort, PackedVec::sort_unstable] {
            let mut vec = shuffled.clone();
            DROPPED.set(0);
            sort(&mut vec);
            // Before the sort, it takes 294 to find one that is out of order.
            assert!(DROPPED.replace(0) <= 294 + 2000);
            assert!(vec.binary_search(&sought).is_ok());
            assert_eq!(DROPPED.get(), 2);
        }
    }
    check::<1>();
    check::<20>();
}
