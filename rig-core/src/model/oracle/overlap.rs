//! The search for a word that two arms of a `Join` both accept.

use super::bits::{Context, Padding};
use super::scatter::{Factor, Join, Word};
use super::{BigUint, OracleError, Result, Value};
use crate::Format;
use crate::model::prelude::*;

/// The search tries at most `2^MAX_FREE` settings of one group of bits.
const MAX_FREE: usize = 16;

impl Join {
    pub(super) fn overlap(&self, context: Context) -> Result<Option<BigUint>> {
        // The checker has compared their tags.
        for (index, later) in self.others().filter(|(_, arm)| !arm.has_tag()) {
            for (_, earlier) in self.others().take_while(|(other, _)| *other < index) {
                if let Some(word) = common_word([earlier, later], self.format(context), context.padding)? {
                    return Ok(Some(word));
                }
            }
        }
        Ok(None)
    }
}

fn common_word(arms: [&Word; 2], format: Format, padding: Padding) -> Result<Option<BigUint>> {
    let mut word = &arms[0].constants | &arms[1].constants;
    let mut fixed = BigUint::ZERO;
    for arm in arms {
        let checked = if padding == Padding::Checked { &arm.fixed | &arm.gaps } else { arm.fixed.clone() };
        if &word & &checked != arm.constants {
            return Ok(None);
        }
        fixed |= checked;
    }

    let mut gave_up = false;
    for (free, factors) in groups(arms, &fixed) {
        let accepts = |word: &BigUint| {
            factors.iter().all(|factor| factor.read(word, format, padding).and_then(Value::settled).is_ok())
        };
        let places: Vec<u64> = (0..free.bits()).filter(|&bit| free.bit(bit)).collect();
        let with = |setting: u32| {
            let mut word = word.clone();
            for (index, bit) in places.iter().take(MAX_FREE).enumerate() {
                word.set_bit(*bit, setting >> index & 1 == 1);
            }
            word
        };
        match (0..1 << places.len().min(MAX_FREE)).map(with).find(accepts) {
            Some(found) => word = found,
            None if places.len() <= MAX_FREE => return Ok(None),
            None => gave_up = true,
        }
    }
    if gave_up { Err(OracleError::TooLarge) } else { Ok(Some(word)) }
}

/// The factors that can refuse a word, in groups that share no free bit, each with its free bits.
fn groups<'a>(arms: [&'a Word; 2], fixed: &BigUint) -> Vec<(BigUint, Vec<&'a Factor>)> {
    let mut groups: Vec<(BigUint, Vec<&Factor>)> = Vec::new();
    for factor in arms.iter().flat_map(|arm| &arm.factors).filter(|factor| !factor.is_full()) {
        let unfixed = &factor.mask ^ (&factor.mask & fixed);
        let mut free = unfixed.clone();
        let mut members = vec![factor];
        let touched: Vec<_>;
        (touched, groups) = groups.into_iter().partition(|(bits, _)| bits & &unfixed != BigUint::ZERO);
        for (bits, others) in touched {
            free |= bits;
            members.extend(others);
        }
        groups.push((free, members));
    }
    groups
}
