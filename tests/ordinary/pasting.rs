//! What `LAYOUT.derivation()` prints can be pasted into `via`, whatever the unused variants of the target
//! hold.

use crate::packs;
use rig_rep::{As, prelude::*};

const N: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Foreign(u8);

impl From<u8> for Foreign {
    fn from(byte: u8) -> Self {
        Self(byte)
    }
}

impl From<Foreign> for u8 {
    fn from(foreign: Foreign) -> Self {
        foreign.0
    }
}

/// Declares a target whose second variant holds the field, and a type that reaches it by `auto` and by the
/// steps.
macro_rules! pastes {
    ($test:ident, ($($field:tt)*), $($steps:tt)*) => {
        #[test]
        fn $test() {
            #[derive(Rep)]
            enum Target { Used(u16), Unused($($field)*) }

            #[derive(Rep, Debug, PartialEq)]
            #[rep(target = Target)]
            enum Found { Used(u16) }

            #[derive(Rep, Debug, PartialEq)]
            #[rep(target = Target, via = $($steps)*)]
            enum Pasted { Used(u16) }

            let unspaced = |text: &str| text.replace([' ', '\n'], "");
            assert_eq!(unspaced(Found::LAYOUT.derivation()), unspaced(stringify!($($steps)*)));
            packs(Found::Used(0x0102), &[0, 2, 1]);
            packs(Pasted::Used(0x0102), &[0, 2, 1]);
        }
    };
}

pastes!(a_named_length, ([u8; N]), regroup(Sum(A) => Sum(A, 0)) >> Sum(refl, absurd([u8; N])));
pastes!(
    a_codec,
    (#[rep(with = As<u8>)] Foreign),
    regroup(Sum(A) => Sum(A, 0)) >> Sum(refl, absurd(opaque(Foreign~As<u8>)))
);
pastes!(
    a_leaf_with_the_name_of_a_term,
    (#[rep(opaque)] Option<u8>),
    regroup(Sum(A) => Sum(A, 0)) >> Sum(refl, absurd(opaque(Option<u8>)))
);
