//! `auto`: finding a derivation from its two ends. [`Prog::to`](crate::model::Prog::to) states the rules,
//! and stored bytes depend on every one of them.
//!
//! `products` pairs factors and `sums` pairs cases, each calling [`Search::find`] on the pairs.
//! Only what neither can pair whole is multiplied out, by `split`, one factor at a time.
//! `guess` then says where the answer chose between named fields.

mod bounds;
mod compare;
mod count;
mod digest;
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

use crate::model::derivation::Derivation;
use crate::model::prelude::*;
use crate::model::term::{Label, Term};
use compare::Search;
use form::{Form, Leeway};
use limits::STEPS_PER_PART;
use misfit::{Found, Stop, settled};

/// Why there is no derivation, as a message.
pub(super) enum Failure {
    Misfit(String),
    Limit(String),
}

/// A derivation from `source` to exactly `target`, and its guesses. The work that it took is added to
/// `steps`. `around` names what `source` is in, which only the guesses take account of.
pub(super) fn find(
    source: &Term,
    target: &Term,
    around: &Label,
    steps: &mut usize,
) -> Result<(Derivation, Vec<Guess>), Failure> {
    let mut search = Search::default();
    let found = search.find(&Form::new(source), &Form::new(target), Leeway::Widen);
    // One long search must leave room for the steps after it.
    let work = search.steps + STEPS_PER_PART * (source.nodes() + target.nodes());
    *steps += work.min(PROGRAM_STEPS / 2);

    match found.and_then(|answer| guess::judge(&search.doubts, answer, around)) {
        Ok(judged) => Ok(judged),
        Err(Stop::Misfit(misfit)) => Err(Failure::Misfit(misfit.explain(source, target))),
        Err(Stop::Limit) => Err(Failure::Limit(misfit::gave_up(source, target))),
    }
}
