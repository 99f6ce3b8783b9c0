//! The checker on ranges of tags, held against sets of numbers.

mod support;

use fastrand::Rng;
use rig_rep_core::model::{
    Base, Derivation, Environment, Limited, Opaque, Tag, TagRange, TagTable, Term, Value, check,
};
use std::ops::RangeInclusive;
use support::*;

type Run = RangeInclusive<i128>;

fn sum(arms: Vec<(Tag, Vec<Run>, Term)>) -> Term {
    let mut table = TagTable { width: 4.into(), fixed: true, tags: Vec::new(), ranges: Vec::new() };
    let mut terms = Vec::new();
    for (arm, (tag, runs, term)) in arms.into_iter().enumerate() {
        let ends = runs.iter().map(|run| [run.start(), run.end()].map(|end| (*end as u128).into()));
        table.ranges.extend(ends.map(|[first, last]| (arm, TagRange { first, last, mark: None })));
        table.tags.push(tag);
        terms.push(term);
    }
    Term::with_tags(table, terms)
}

#[test]
fn a_table_is_accepted_exactly_if_no_tag_is_given_twice() {
    let mut rng = Rng::with_seed(1);
    let env = Environment::new();
    let sound = Floor::new("sound tables", 4);
    let unsound = Floor::new("tables that repeat a tag", 40);
    for _ in 0..rounds(2000) {
        let lowest = if rng.bool() { 0 } else { -8 };
        let mut arm = || {
            let first = lowest + rng.i128(0..14);
            (lowest + rng.i128(0..16), first..=first + rng.i128(0..3))
        };
        let arms = [arm(), arm(), arm()];
        let owners = |stored: u8| {
            let tags = |(main_tag, run): &(i128, Run)| run.clone().chain([*main_tag]);
            let all = arms.iter().enumerate().flat_map(|(index, arm)| tags(arm).map(move |tag| (index, tag)));
            all.filter(|(_, tag)| *tag as u8 & 15 == stored).map(|(index, _)| index).collect::<Vec<_>>()
        };
        let term = sum(arms
            .iter()
            .map(|(main_tag, run)| (tag(*main_tag), vec![run.clone()], Term::one()))
            .collect());
        let is_sound = (0..16).all(|stored| owners(stored).len() < 2);
        assert_eq!(check(&term, &Derivation::Refl).is_ok(), is_sound, "{arms:?}");
        for stored in (0..16).filter(|_| is_sound) {
            let found = define(&env, &term, Derivation::Refl).decode(&[stored]).ok();
            let arm =
                found.map(|value| if let Value::Arm(arm, _) = value { arm } else { panic!("{value:?}") });
            assert_eq!(arm, owners(stored).pop(), "{stored} in {arms:?}");
        }
        sound.count(is_sound);
        unsound.count(!is_sound);
    }
}

#[test]
fn a_range_runs_upwards_and_fits() {
    let also = |run| sum(vec![(tag(0), vec![run], Term::one())]);
    fails(&also(Run::new(5, 3)), Derivation::Refl, "the tags 5..=3 run backwards");
    fails(&also(9..=16), Derivation::Refl, "is 16, which does not fit in the 4-bit tag");
    fails(&also(0..=1), Derivation::Refl, "is given the tag 0 twice");
}

#[test]
fn an_arm_without_a_tag_of_its_own_holds_just_its_range() {
    let mut env = Environment::new();
    env.define_limited(Opaque::new("Raw"), Limited::new(Base::Unsigned(4)).range(3..=6));
    let holding = |raw: Term, runs| sum(vec![(catch_all(), runs, raw * Term::one())]);
    let holds = |run| define(&env, &holding(leaf("Raw"), vec![run]), Derivation::Refl).conditions().is_ok();
    assert_eq!([3..=6, 3..=7, 4..=6].map(holds), [true, false, false]);
    fails(&holding(uint(4), vec![3..=6]), Derivation::Refl, "its first field must hold just those");
    fails(&holding(leaf("Raw"), vec![3..=4, 5..=6]), Derivation::Refl, "so it has one range");
}
