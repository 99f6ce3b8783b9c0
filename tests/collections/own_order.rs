//! Sorting and searching `ordered` types whose `Ord` is not that of their bits, against `Vec`.

use fastrand::Rng;
use rig_rep::{int::*, prelude::*};
use std::cell::Cell;
use std::cmp::{Ordering, Reverse};
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// Declares types of one `u11` that compare by a key.
macro_rules! by_key {
    ($($(#[$layout:meta])* $name:ident = |$number:ident| $key:expr;)*) => {$(
        #[derive(Rep, Clone, Debug, PartialEq, Eq)]
        $(#[$layout])*
        struct $name(u11);

        impl Ord for $name {
            fn cmp(&self, other: &Self) -> Ordering {
                let key = |$number: u16| $key;
                key(self.0.value()).cmp(&key(other.0.value()))
            }
        }

        impl PartialOrd for $name {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }
    )*};
}
by_key! {
    #[rep(ordered)] Backwards = |number| Reverse(number);
    // The order of its bits is sorted, but not stably.
    #[rep(ordered)] Coarse = |number| number / 16;
    #[rep(ordered)] ZeroLast = |number| number.wrapping_sub(1);
    #[rep(ordered)] Touchy = |number| burn(number);
    Scattered = |number| number % 7;
}

#[derive(Rep, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[rep(ordered)]
struct Inlined(#[rep(inline)] Scattered);

#[derive(Rep, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[rep(ordered)]
struct Nested<T, const N: usize>(Option<T>, [u8; N]);

fn agrees_with_vec<T: Rep + Ord + Clone + Debug>(make: fn(u11) -> T) {
    let rng = &mut Rng::with_seed(12);
    for (len, kinds) in [(0, 1), (1, 9), (2, 2), (31, 40), (300, 3), (2500, 2048)] {
        let mut plain: Vec<T> = (0..len).map(|_| make(u11::new(rng.u16(..kinds)))).collect();
        let shuffled = PackedVec::from(&plain[..]);
        let sorted_by = |sort: fn(&mut PackedVec<T>)| {
            let mut vec = shuffled.clone();
            sort(&mut vec);
            vec
        };
        let by_bits = sorted_by(PackedVec::sort_packed);
        assert_eq!(shuffled.is_sorted(), plain.is_sorted());
        assert_eq!(by_bits.is_sorted(), Vec::from_iter(&by_bits).is_sorted());

        plain.sort();
        let stable = sorted_by(PackedVec::sort);
        assert!(stable.iter().eq(plain.iter().cloned()), "{len} values");
        assert!(stable.is_sorted());
        for sought in (0..2048).step_by(13).chain(1..4).map(u11::new).map(make) {
            // Either may find any of several equal values.
            let found = stable.binary_search(&sought).map(|index| plain[index].cmp(&sought));
            assert_eq!(found, plain.binary_search(&sought).map(|_| Ordering::Equal), "{sought:?}");
        }

        let mut unstable = sorted_by(PackedVec::sort_unstable);
        assert!(Vec::from_iter(&unstable).is_sorted(), "{len} values");
        unstable.sort_packed();
        assert_eq!(unstable, by_bits);
    }
}

#[test]
fn an_ord_by_hand_is_obeyed() {
    agrees_with_vec(Backwards);
    agrees_with_vec(Coarse);
    agrees_with_vec(ZeroLast);
}

#[test]
fn so_is_that_of_a_field() {
    agrees_with_vec(|number| Inlined(Scattered(number)));
    agrees_with_vec(|number| Nested(Some(Backwards(number)), []));
    agrees_with_vec(|number| Nested(Some(Coarse(number)), [7; 20]));
}

#[test]
fn packed_elements_have_the_order_of_packed() {
    agrees_with_vec(|number| Backwards(number).pack());
    agrees_with_vec(|number| Scattered(number).pack());
    agrees_with_vec(|number| Nested(Some(Backwards(number).pack()), []));
}

#[test]
fn floats_are_sorted_where_a_vec_says_so() {
    #[derive(Rep, Clone, Copy, PartialEq, PartialOrd)]
    #[rep(ordered)]
    struct Reading(f32);

    for pair in [[0.0, -0.0], [1.0, f32::NAN], [1.0, 2.0], [2.0, 1.0]] {
        assert_eq!(PackedVec::from(pair.map(Reading)).is_sorted(), pair.is_sorted(), "{pair:?}");
    }
}

#[test]
fn a_value_that_cannot_be_stored_can_be_sought() {
    #[derive(Rep, Clone, PartialEq, Eq, PartialOrd, Ord)]
    #[rep(ordered, validate = Self::is_even)]
    struct Even(u8, #[rep(skip)] bool);

    impl Even {
        fn is_even(&self) -> bool {
            self.0 & 1 == 0
        }
    }

    let plain = [Even(2, false), Even(4, false)];
    for sought in [Even(3, false), Even(2, true), Even(4, false)] {
        assert_eq!(PackedVec::from(&plain[..]).binary_search(&sought), plain.binary_search(&sought));
    }
}

thread_local! {
    /// How many more keys are given before a panic.
    static FUSE: Cell<usize> = const { Cell::new(usize::MAX) };
}

fn burn(number: u16) -> u16 {
    // This unwinds without printing.
    FUSE.set(FUSE.get().checked_sub(1).unwrap_or_else(|| resume_unwind(Box::new(()))));
    number ^ 32
}

#[test]
fn a_panic_in_ord_loses_no_value() {
    let shuffled: PackedVec<_> = (0..60).map(|number| Touchy(u11::new(number * 37 % 60))).collect();
    for fuse in 0..300 {
        let after_panic = |sort: fn(&mut PackedVec<Touchy>)| {
            let mut vec = shuffled.clone();
            FUSE.set(fuse);
            catch_unwind(AssertUnwindSafe(|| sort(&mut vec))).unwrap_err();
            vec
        };
        assert_eq!(after_panic(PackedVec::sort), shuffled);
        let mut left = after_panic(PackedVec::sort_unstable);
        left.sort_packed();
        assert!(left.iter().map(|value| value.0.value()).eq(0..60), "after {fuse} keys");
    }
}
