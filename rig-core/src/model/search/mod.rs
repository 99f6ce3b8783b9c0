//! `auto`: finding a derivation from its two ends. [`Prog::to`](super::Prog::to) states the rules,
//! and stored bytes depend on every one of them.
//!
//! `products` pairs factors and `sums` pairs cases, each calling [`Search::find`] on the pairs.
//! Only what neither can pair whole is multiplied out, by `split`, one factor at a time.
//! `guess` then says where the answer chose between named fields.

mod bounds;
mod compare;
mod count;
mod doubts;
mod form;
mod guess;
mod limits;
mod matching;
mod misfit;
mod pairing;
mod products;
mod split;
mod sums;
mod tree;
mod wrappers;
mod zero;

pub(super) use guess::Guess;
pub(super) use limits::{MAX_CASES, PROGRAM_STEPS};

use super::{Derivation, Label, Term, prelude::*};
use compare::Search;
use form::{Form, Leeway};
use limits::STEPS_PER_PART;
use misfit::{Found, Stop, settled};

/// Why there is no derivation, as a message.
pub(super) enum Failure {
    Misfit(String),
    Limit(String),
}

/// A derivation from `source` to exactly `target`, and its guesses. The work that it took is added to `steps`.
/// `around` names what `source` is in, which only the guesses take account of.
pub(super) fn find(
    source: &Term,
    target: &Term,
    around: &Label,
    steps: &mut usize,
) -> Result<(Derivation, Vec<Guess>), Failure> {
    let mut search = Search::default();
    let found = search.find(&Form::new(source), &Form::new(target), Leeway::Widen);
    // One long search must leave room for the steps after it.
    *steps += (search.steps + STEPS_PER_PART * (source.nodes() + target.nodes())).min(PROGRAM_STEPS / 2);
    found.and_then(|answer| guess::judge(&search.doubts, answer, around)).map_err(|stop| match stop {
        Stop::Misfit(misfit) => Failure::Misfit(misfit.explain(source, target)),
        Stop::Limit => Failure::Limit(misfit::gave_up(source, target)),
    })
}
