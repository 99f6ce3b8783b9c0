//! Searches for the attempts that make up a suite.
//!
//! Most attempts are turned down, so the build script searches once, and the tests repeat only the
//! attempts that it kept.

use super::feature::{Feature, Features};
use super::goal::{Goal, go_together};
use super::random::{Attempt, Generator, PARTS, Set};
use super::release::Release;
use super::{Case, MAX_PADDED_BITS};
use fastrand::Rng;
use std::collections::BTreeSet;

/// How many attempts are made at one wish.
const PATIENCE: usize = 24;
/// How many wishes are made for one goal, before it is left for the test to report.
const ROUNDS: usize = 200;

pub struct Planner {
    rng: Rng,
    generator: Generator,
    pub plan: Vec<Attempt>,
}

impl Planner {
    pub fn new(seed: u64, release: Release) -> Self {
        Self { rng: Rng::with_seed(seed), generator: Generator::new(release), plan: Vec::new() }
    }

    /// Adds `count` types at random, of which some are twins of the one before.
    pub fn add_random(&mut self, count: usize) {
        let end = self.plan.len() + count;
        while self.plan.len() < end {
            let is_twin = self.plan.last().is_some_and(|last| !last.is_twin) && self.rng.usize(..3) == 0;
            // Wishing for one feature keeps the kinds of type that are hard to come by from being rare.
            let features = self
                .rng
                .choice(Feature::ALL)
                .filter(|feature| !is_twin && self.generator.suite.release.has(**feature))
                .copied()
                .into_iter()
                .collect();
            self.add(Attempt { features, is_twin, ..Attempt::default() }, &|_| true);
        }
    }

    /// Adds `count` types at random that have a feature.
    pub fn add_with(&mut self, feature: Feature, count: usize) {
        self.add_suiting(&[feature], count, &|case| case.features.has(feature));
    }

    /// Adds `count` types at random that have padding, every bit of which a setter and an `update` must keep.
    pub fn add_with_kept_padding(&mut self, count: usize) {
        let suits = |case: &Case| {
            let has_setter = case.accessors.iter().any(|accessor| accessor.has_setter);
            has_setter
                && case.description.bits() <= MAX_PADDED_BITS
                && case.setters_keep_padding()
                && case.updates_keep_spare_bits()
        };
        self.add_suiting(&[Feature::KeepsPadding, Feature::Padded], count, &suits);
    }

    /// Adds `count` enums that join others, each after its parts.
    pub fn add_joined(&mut self, count: usize) {
        for _ in 0..count {
            assert!((0..ROUNDS).any(|_| self.add_family()), "no enums can be joined");
        }
    }

    fn add_family(&mut self) -> bool {
        let kept = self.plan.len();
        let family = self.rng.u64(..);
        let features = Features::from_iter((self.rng.usize(..3) == 0).then_some(Feature::ConstFn));
        let wish = |set| Attempt { features, set: Some(set), ..Attempt::default() };
        let is_added = (0..PARTS)
            .all(|index| self.add(wish(Set::Part { family, index }), &Case::is_nestable))
            && self.add(wish(Set::Joined), &|_| true);
        if !is_added {
            self.plan.truncate(kept);
            self.generator.truncate(kept);
        }
        is_added
    }

    /// Adds `count` instruction sets that take a tree of tables.
    pub fn add_scattered(&mut self, count: usize) {
        let wish = Attempt { set: Some(Set::Scattered), ..Attempt::default() };
        for _ in 0..count {
            assert!((0..ROUNDS).any(|_| self.add(wish, &|_| true)), "no instruction set is scattered");
        }
    }

    /// Adds `count` types at random that have every bit of an integer, so that a niche must be searched for.
    pub fn add_filling_an_integer(&mut self, count: usize) {
        let fills = |case: &Case| {
            case.item.has_packed_form() && matches!(case.description.bits(), 8 | 16 | 32 | 64 | 128)
        };
        let end = self.plan.len() + count;
        while self.plan.len() < end {
            let features = self.rng.choice(Feature::ALL).copied().into_iter().collect();
            self.add(Attempt { features, ..Attempt::default() }, &fills);
        }
    }

    fn add_suiting(&mut self, features: &[Feature], count: usize, suits: &dyn Fn(&Case) -> bool) {
        let wish = Attempt { features: Features::of(features), ..Attempt::default() };
        for _ in 0..count {
            let is_added = (0..ROUNDS).any(|_| self.add(wish, suits));
            assert!(is_added, "no type has {features:?}");
        }
    }

    /// Adds types until every goal is met.
    pub fn cover(&mut self) {
        let mut missing = Goal::all(self.generator.suite.release);
        let mut goals = Vec::from_iter(missing.iter().copied());
        self.rng.shuffle(&mut goals);
        let mut seen = 0;
        // A goal may need an inner type that only a later goal brings about.
        for &goal in goals.iter().chain(&goals) {
            for case in &self.generator.suite.cases[seen..] {
                missing.retain(|goal| !goal.is_met_by(case));
            }
            seen = self.plan.len();
            if missing.contains(&goal) {
                (0..ROUNDS).any(|round| self.pursue(goal, &missing, round));
            }
        }
    }

    /// Early rounds wish for more than the goal, so that few types meet them all.
    fn pursue(&mut self, goal: Goal, missing: &BTreeSet<Goal>, round: usize) -> bool {
        let kept = self.plan.len();
        let greed = 8usize.saturating_sub(round / 2);
        let mut features = goal.outer;
        let inner = match self.inner_for(goal, missing, round) {
            Some(inner) => inner,
            None => return false,
        };
        for _ in 0..greed {
            features = self.widened(
                features,
                inner.map(|index| self.generator.suite.cases[index].features),
                missing,
            );
        }
        let is_met =
            self.add(Attempt { features, inner, ..Attempt::default() }, &|case| goal.is_met_by(case));
        if !is_met {
            self.plan.truncate(kept);
            self.generator.truncate(kept);
        }
        is_met
    }

    /// The type to put inside, if the goal needs one: an earlier one, or in later rounds a new one.
    fn inner_for(&mut self, goal: Goal, missing: &BTreeSet<Goal>, round: usize) -> Option<Option<usize>> {
        let mut wanted = goal.inner;
        // A type has the fields of its target, and all that is inside a `const_fn` type is one too.
        let is_target = goal.outer.has_any(&[Feature::PlainTarget, Feature::ConvertedTarget]);
        if is_target {
            wanted = wanted.and(goal.outer.iter().filter(|feature| feature.is_of_a_type()).collect());
        } else if wanted == Features::default() && !goal.outer.has_any(&[Feature::Inline, Feature::Nested]) {
            return Some(None);
        }
        if goal.outer.has(Feature::ConstFn) {
            wanted = wanted.and(Features::of(&[Feature::ConstFn]));
        }
        let suits = |case: &Case| {
            case.is_nestable()
                && case.features.has_all(wanted)
                && (!is_target || case.suits_as_target(goal.outer))
        };
        let earlier: Vec<_> = self.generator.nestable().filter(|(_, case)| suits(case)).collect();
        let gain = |(_, case): &(usize, &Case)| {
            let goals = case.features.iter().map(|feature| Goal { inner: Features::of(&[feature]), ..goal });
            goals.filter(|goal| missing.contains(goal)).count()
        };
        let best = (0..4)
            .filter_map(|_| self.rng.choice(&earlier).copied())
            .max_by_key(gain)
            .map(|(index, _)| index);
        if let Some(index) = best.filter(|_| round < 40 || round % 2 == 0) {
            return Some(Some(index));
        }
        self.add(
            Attempt {
                features: wanted,
                is_plain: goal.outer.has(Feature::PlainTarget),
                ..Attempt::default()
            },
            &suits,
        )
        .then(|| Some(self.plan.len() - 1))
    }

    /// One more feature, among those that would meet the most goals.
    fn widened(&mut self, features: Features, inner: Option<Features>, missing: &BTreeSet<Goal>) -> Features {
        let gain = |feature: Feature| {
            let alone = Features::of(&[feature]);
            let beside = features
                .iter()
                .map(|other| Goal { outer: alone.and(Features::of(&[other])), inner: Features::default() });
            let around = inner
                .unwrap_or_default()
                .iter()
                .map(|other| Goal { outer: alone, inner: Features::of(&[other]) });
            beside.chain(around).filter(|goal| missing.contains(goal)).count()
        };
        let fitting = Feature::ALL
            .iter()
            .copied()
            .filter(|feature| self.generator.suite.release.has(*feature))
            .filter(|feature| features.iter().all(|other| go_together(*feature, other)));
        let fitting: Vec<_> = fitting.filter(|feature| !features.has(*feature)).collect();
        let best =
            (0..24).filter_map(|_| self.rng.choice(&fitting).copied()).max_by_key(|feature| gain(*feature));
        features.and(best.filter(|feature| gain(*feature) > 0).into_iter().collect())
    }

    fn add(&mut self, wish: Attempt, suits: &dyn Fn(&Case) -> bool) -> bool {
        (0..PATIENCE).any(|_| {
            let attempt = Attempt { seed: self.rng.u64(..), ..wish };
            let Some(case) = self.generator.attempt(attempt).filter(|case| suits(case)) else { return false };
            self.generator.keep(case);
            self.plan.push(attempt);
            true
        })
    }
}
