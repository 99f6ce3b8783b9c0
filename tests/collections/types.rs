//! Elements of every kind of width and format, and random values of them.

use fastrand::Rng;
use rig_rep::int::*;
use rig_rep::prelude::*;
use std::fmt::Debug;
use std::hash::{DefaultHasher, Hash, Hasher};

pub trait Sample: Rep + Clone + Debug + PartialEq {
    fn sample(rng: &mut Rng) -> Self;
}

pub fn samples<T: Sample>(rng: &mut Rng, len: usize) -> Vec<T> {
    (0..len).map(|_| T::sample(rng)).collect()
}

pub fn bytes_of<T: Rep>(value: &T) -> Vec<u8> {
    let mut bytes = vec![0; T::BYTES];
    value.pack_into(&mut bytes).unwrap();
    bytes
}

pub fn hash_of(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// A value's integer, lowest bit first, taken from its own packed bytes.
pub fn integer_of<T: Rep>(value: &T) -> Vec<bool> {
    let mut bytes = bytes_of(value);
    let format = T::LAYOUT.format();
    if format.is_big_endian() {
        bytes.reverse();
    }
    let slack = if format.is_msb_first() { T::BYTES * 8 - T::BITS } else { 0 };
    (slack..slack + T::BITS).map(|bit| bytes[bit / 8] >> (bit % 8) & 1 == 1).collect()
}

/// The stream format, a bit at a time.
pub fn stream_of<T: Rep>(values: &[T]) -> Vec<u8> {
    let integers: Vec<_> = values.iter().map(integer_of).collect();
    stream_of_integers(integers.iter().map(Vec::as_slice), T::LAYOUT.format().is_big_endian())
}

pub fn stream_of_integers<'a>(integers: impl Iterator<Item = &'a [bool]>, big: bool) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (index, integer) in integers.enumerate() {
        let bits = integer.len();
        bytes.resize(((index + 1) * bits).div_ceil(8), 0);
        for (rank, &bit) in integer.iter().enumerate() {
            let at = index * bits + if big { bits - 1 - rank } else { rank };
            bytes[at / 8] |= u8::from(bit) << if big { 7 - at % 8 } else { at % 8 };
        }
    }
    bytes
}

macro_rules! sample {
    ($([$($generics:tt)*] $ty:ty = |$rng:pat_param| $value:expr;)*) => {$(
        impl<$($generics)*> Sample for $ty {
            fn sample($rng: &mut Rng) -> Self {
                $value
            }
        }
    )*};
}
sample! {
    [] () = |_| ();
    [] bool = |rng| rng.bool();
    [] u8 = |rng| rng.u8(..);
    [] u16 = |rng| rng.u16(..);
    [] u64 = |rng| rng.u64(..);
    [] u128 = |rng| rng.u128(..);
    [] i32 = |rng| rng.i32(..);
    [] char = |rng| rng.char(..);
    [const N: usize] UInt<u8, N> = |rng| Self::new(rng.u8(..) >> (8 - N));
    [const N: usize] UInt<u16, N> = |rng| Self::new(rng.u16(..) >> (16 - N));
    [const N: usize] UInt<u32, N> = |rng| Self::new(rng.u32(..) >> (32 - N));
    [const N: usize] UInt<u64, N> = |rng| Self::new(rng.u64(..) >> (64 - N));
    [const N: usize] UInt<u128, N> = |rng| Self::new(rng.u128(..) >> (128 - N));
    [] i5 = |rng| i5::new(rng.i8(-16..16));
    [T: Sample] Option<T> = |rng| rng.bool().then(|| T::sample(rng));
    [T: Sample, const N: usize] [T; N] = |rng| std::array::from_fn(|_| T::sample(rng));
    [] Suit = |rng| [Suit::Clubs, Suit::Hearts, Suit::Spades][rng.usize(..3)];
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u2)]
pub enum Suit {
    Clubs,
    Hearts,
    Spades,
}

#[derive(Rep, Clone, Debug, PartialEq)]
pub struct Metres(pub u13);
sample!([] Metres = |rng| Self(Sample::sample(rng)););

macro_rules! records {
    ($(#[$attribute:meta] $name:ident { $($(#[$field_attribute:meta])? $field:ident: $ty:ty),* })*) => {$(
        #[derive(Rep, Clone, Debug, PartialEq)]
        #[$attribute]
        pub struct $name {
            $($(#[$field_attribute])? pub $field: $ty),*
        }

        sample!([] $name = |rng| Self { $($field: Sample::sample(rng)),* };);
    )*};
}
records! {
    #[rep(via = tight)] Card { suit: Suit, rank: i5 }
    #[rep(endian = big)] Big { a: u4, b: u8 }
    #[rep(endian = big)] BigOdd { suit: Suit, b: u9 }
    #[rep(endian = big)] BigWhole { a: u4, b: u20 }
    #[rep(endian = big)] Big77 { a: u64, suit: Suit, b: u11 }
    #[rep(endian = big)] Big127 { a: u125, suit: Suit }
    #[rep(endian = big)] BigWide { a: u3, b: u128, suit: Suit, c: [u13; 5], d: u7 }
    #[rep(endian = big)] Pinned { #[rep(endian = little)] a: u16, b: u3 }
    #[rep(endian = big)] PinnedWide { #[rep(endian = little)] a: u128, b: u3 }
    #[rep(order = msb_first)] MsbFirst { a: u3, b: u8 }
    #[rep(order = msb_first)] MsbFirstWide { a: u3, b: u128, suit: Suit }
    #[rep(endian = big, order = lsb_first)] BigLsbFirst { a: u3, b: u8 }
    #[rep(via = tight)] Wide { a: u3, b: u128, suit: Suit, c: [Option<u13>; 5], d: u8 }
    #[rep(via = dense)] DenseWide { a: [Suit; 90], b: char }
    #[rep(target = u5, padding = ignore)] Loose { #[rep(at = 1..4)] a: u3 }
    #[rep(target = u16, padding = ignore)] LooseWhole { #[rep(at = 4..7)] a: u3 }
    #[rep(via = tight)] LooseWide { a: Loose, b: u128 }
    #[rep(target = u32)] Control {
        #[rep(at = 0..3)] mode: u3,
        #[rep(at = 8)] unlock: bool,
        #[rep(at = 9..11)] suit: Suit
    }
}

macro_rules! events {
    ($($name:ident $($program:ident)?;)*) => {$(
        #[derive(Rep, Clone, Debug, PartialEq)]
        $(#[rep(via = $program)])?
        pub enum $name {
            Key { time: u11, key: char, shift: bool },
            Play { suit: Suit, time: u11, bet: Option<i32> },
            Idle { time: u11 },
        }

        sample!([] $name = |rng| match (rng.u8(..3), u11::sample(rng)) {
            (0, time) => Self::Key { time, key: rng.char(..), shift: rng.bool() },
            (1, time) => Self::Play { suit: Suit::sample(rng), time, bet: Sample::sample(rng) },
            (_, time) => Self::Idle { time },
        };);
    )*};
}
events! {
    Plain;
    FlatSums flatten_sums;
    FlatProds flatten_prods;
    Tight tight;
    Compact compact;
    Dense dense;
}

#[derive(Rep, Clone, Debug, PartialEq)]
#[rep(target = Sum(u16, u16), via = auto)]
pub struct Auto {
    pub flag: bool,
    pub count: u16,
}
sample!([] Auto = |rng| Self { flag: rng.bool(), count: rng.u16(..) };);

/// Makes a test of `$check::<T>()` for each kind of element.
macro_rules! for_each_type {
    ($check:ident) => {
        $crate::types::for_each_type!($check:
            no_bits (), bits_1 u1, bits_2 Suit, bits_4 u4, bits_7 Card, bits_8 bool, bits_12 u12, bits_27 u27,
            bits_57 u57, bits_59 u59, bits_60 u60, bits_64 u64, bits_65 u65, bits_121 u121, bits_123 u123,
            bits_128 u128, array [u16; 11], control Control, wide Wide, dense_wide DenseWide,
            big Big, big_odd BigOdd, big_whole BigWhole, big_77 Big77, big_127 Big127, big_wide BigWide,
            pinned Pinned, pinned_wide PinnedWide, msb_first MsbFirst, msb_first_wide MsbFirstWide,
            big_lsb_first BigLsbFirst, loose Loose, loose_whole LooseWhole, loose_wide LooseWide,
            plain Plain, flatten_sums FlatSums, flatten_prods FlatProds, tight Tight, compact Compact,
            dense Dense, auto Auto);
    };
    ($check:ident: $($name:ident $ty:ty),*) => {
        mod $check {
            use rig_rep::int::*;
            use $crate::types::*;
            $(#[test]
            fn $name() {
                super::$check::<$ty>();
            })*
        }
    };
}
pub(crate) use for_each_type;
