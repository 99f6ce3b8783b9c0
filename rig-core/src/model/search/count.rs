//! How many values a term has.

use crate::model::number::Codes;
use crate::model::prelude::*;
use crate::model::term::{Head, TagTable, Term};

/// Derivations hold whatever opaque leaves and constant lengths stand for, so any guess will do.
pub(super) const UNKNOWN: u128 = 2;

/// The logarithm of a sum, from the logarithms of its arms.
pub(super) fn log2_sum(arms: Vec<f64>) -> f64 {
    let most = arms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    if most.is_finite() {
        most + arms.iter().map(|arm| (arm - most).exp2()).sum::<f64>().log2()
    } else {
        most
    }
}

fn log2_codes(codes: &Codes) -> f64 {
    let (odd, shift) = codes.odd.known().zip(codes.shift.known()).unwrap_or((UNKNOWN, 0));
    (odd as f64).log2() + shift as f64
}

/// The logarithm of the number of values.
pub(super) fn log2_values(term: &Term) -> f64 {
    let parts = term.children().iter().map(log2_values);
    match term.head() {
        Head::Base(base) => log2_codes(&base.values()),
        Head::Fin(codes) => log2_codes(codes),
        Head::Opaque(_) => (UNKNOWN as f64).log2(),
        Head::Zero | Head::Add | Head::Sum | Head::Tagged(_) | Head::Ranged(_) => {
            log2_sum(parts.collect_vec())
        }
        Head::Array(len) if len.is(0) => 0.0,
        Head::Array(len) => parts.sum::<f64>() * len.known().unwrap_or(UNKNOWN) as f64,
        Head::One | Head::Mul | Head::Prod | Head::Endian(_) => parts.sum(),
    }
}

/// Whether the number of values is known, so that the counts here are no guesses.
pub(super) fn is_counted(term: &Term) -> bool {
    let known = match term.head() {
        Head::Opaque(_) => false,
        Head::Fin(codes) => codes.odd.known().and(codes.shift.known()).is_some(),
        Head::Array(len) => len.known().is_some(),
        _ => !term.tags().is_some_and(TagTable::are_held),
    };
    known && term.children().iter().all(is_counted)
}

/// The number of values, if it fits.
pub(super) fn values(term: &Term) -> Option<u128> {
    let count = |codes: &Codes| {
        let shift = u32::try_from(codes.shift.known()?).ok()?;
        codes.odd.known()?.checked_mul(2u128.checked_pow(shift)?)
    };
    let mut parts = term.children().iter().map(values);
    match term.head() {
        Head::Base(base) => count(&base.values()),
        Head::Fin(codes) => count(codes),
        Head::Opaque(_) => None,
        Head::Zero | Head::Add | Head::Sum | Head::Tagged(_) | Head::Ranged(_) => {
            parts.try_fold(0u128, |sum, arm| sum.checked_add(arm?))
        }
        Head::Array(len) => {
            let len = u32::try_from(len.known()?).ok()?;
            values(&term.children()[0])?.checked_pow(len)
        }
        Head::One | Head::Mul | Head::Prod | Head::Endian(_) => {
            parts.try_fold(1u128, |all, part| all.checked_mul(part?))
        }
    }
}
