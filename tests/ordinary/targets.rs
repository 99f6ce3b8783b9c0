//! A Rust type, or a name from `layout!`, as the target.

use crate::{bytes_of, packs};
use rig_rep::prelude::*;

#[derive(Rep, Debug, PartialEq, Clone, Copy)]
enum Unit {
    Metre,
    Second,
}

mod wire {
    use rig_rep::Rep;

    #[derive(Rep, Debug, PartialEq)]
    pub(super) enum Plain {
        Exact { unit: super::Unit, amount: u16 },
        Rough { unit: super::Unit, amount: u16 },
    }

    #[derive(Rep, Debug, PartialEq)]
    #[rep(endian = big)]
    pub(super) enum Big {
        #[rep(tag = 5)]
        Exact {
            unit: super::Unit,
            amount: u16,
        },
        Rough {
            unit: super::Unit,
            amount: u16,
        },
    }

    rig_rep::layout! {
        /// Comments are allowed, and so is a name before its definition.
        pub type Reading = Sum(Body, Body);
        type Body = Prod(u16, super::Unit);
    }
}

#[test]
fn embed_and_project_go_by_names() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = wire::Plain)]
    struct Reading {
        amount: u8,
        exact: bool,
        unit: Unit,
    }
    let value = Reading { amount: 7, exact: false, unit: Unit::Second };
    let target = wire::Plain::Rough { unit: Unit::Second, amount: 7 };
    assert_eq!(value.embed(), target);
    assert_eq!(Reading::project(&target).as_ref(), Ok(&value));
    assert!(Reading::project(wire::Plain::Exact { unit: Unit::Metre, amount: 256 }).is_err());
    packs(value, &[1, 1, 7, 0]);
}

#[test]
fn the_target_keeps_its_own_layout() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = wire::Big, size = 32)]
    struct Reading {
        amount: u8,
        exact: bool,
        unit: Unit,
    }
    let mut packed = Reading { amount: 7, exact: true, unit: Unit::Second }.pack();
    packed.set_exact(false);
    assert_eq!(bytes_of(&packed.unpack().embed()), [6, 1, 0, 7]);
    packs(packed.unpack(), &[6, 1, 0, 7]);
}

#[test]
fn the_target_may_be_generic_or_have_a_target_itself() {
    #[derive(Rep, Debug, PartialEq)]
    struct Pair<T>(T, u8);
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = Pair<u16>)]
    struct Swapped(u8, u16);
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = Swapped)]
    struct Lone(u16);
    assert_eq!(Swapped(1, 2).embed(), Pair(2, 1));
    assert_eq!(Lone(2).embed(), Swapped(0, 2));
    packs(Lone(0x0102), &[2, 1, 0]);
}

#[test]
fn a_layout_from_another_module_may_name_a_leaf() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(target = wire::Reading)]
    struct Reading(Unit, bool, u16);
    packs(Reading(Unit::Second, false, 0x0102), &[1, 2, 1, 1]);
}

/// Each `via` is the one that `tests/ui/annotated/guesses.rs` is offered. The bytes are those of the
/// release that guessed.
mod offered_derivations {
    use crate::packs;
    use rig_rep::prelude::*;

    #[test]
    fn a_field_stays_where_it_was_guessed_to_go() {
        #[derive(Rep)]
        struct V2 {
            timeout: u8,
            speed: u8,
        }
        #[derive(Rep, Debug, PartialEq)]
        #[rep(target = V2, via = regroup(A => Prod(A, 1)) >> Prod(refl, point(u8)))]
        struct V1 {
            baud: u8,
        }
        packs(V1 { baud: 9 }, &[9, 0]);
    }

    #[test]
    fn the_steps_may_name_the_targets_leaves_and_lengths() {
        const N: usize = 2;
        #[derive(Rep)]
        enum V2 {
            Reset(#[rep(opaque)] Option<u8>),
            Open { timeout: u8, speeds: [u8; N], speed: u8 },
        }
        #[derive(Rep, Debug, PartialEq)]
        #[rep(target = V2, via = regroup(Sum(A) => Sum(0, A)) >> Sum(
            absurd(opaque(Option<u8>)),
            regroup(A => Prod(A, 1, 1)) >> Prod(refl, point([u8; N]), point(u8))
        ))]
        enum V1 {
            Open { baud: u8 },
        }
        packs(V1::Open { baud: 9 }, &[1, 9, 0, 0, 0]);
    }

    #[test]
    fn the_steps_may_name_a_leaf_with_a_codec() {
        #[derive(Rep)]
        enum V2 {
            Letter(#[rep(with = rig_rep::As<u32>)] char),
            Stop,
        }
        #[derive(Rep, Debug, PartialEq)]
        #[rep(target = V2, via = regroup(Sum(A) => Sum(0, A)) >> Sum(absurd(opaque(char~As<u32>)), refl))]
        enum V1 {
            Stop,
        }
        packs(V1::Stop, &[1, 0, 0, 0, 0]);
    }
}

mod named_lengths {
    use crate::packs;
    use rig_rep::prelude::*;

    const N: usize = 3;
    const M: usize = 2;

    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    #[rep(const_fn)]
    struct Wire {
        id: u8,
        data: [u8; N],
        more: [u8; M],
    }

    #[test]
    fn auto_pairs_arrays_whose_length_is_one_constant() {
        #[derive(Rep, Debug, PartialEq)]
        #[rep(target = Wire)]
        struct Same {
            id: u8,
            data: [u8; N],
            more: [u8; M],
        }
        #[derive(Rep, Debug, PartialEq)]
        #[rep(target = Wire, const_fn)]
        struct Moved([u8; self::M], [u8; crate::targets::named_lengths::N], u8);

        let wire = Wire { id: 1, data: [2, 3, 4], more: [5, 6] };
        assert_eq!(Same { id: 1, data: [2, 3, 4], more: [5, 6] }.embed(), wire);
        assert_eq!(Moved::project(wire), Ok(Moved([5, 6], [2, 3, 4], 1)));
        packs(Moved([5, 6], [2, 3, 4], 1), &[1, 2, 3, 4, 5, 6]);
    }

    #[test]
    fn auto_pairs_the_lengths_of_an_inlined_type() {
        #[derive(Rep, Debug, PartialEq)]
        #[rep(target = Prod([u8; M], [u8; N], u8))]
        struct Outer(#[rep(inline)] Wire);
        packs(Outer(Wire { id: 1, data: [2, 3, 4], more: [5, 6] }), &[5, 6, 2, 3, 4, 1]);
    }
}
