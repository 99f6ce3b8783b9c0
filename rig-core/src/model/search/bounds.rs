//! Counts that no derivation can lower. They refuse most hopeless searches before any splitting.

use super::count::{UNKNOWN, log2_sum, log2_values};
use super::form::{integer, is_leaf};
use super::misfit::Misfit;
use super::pairing::{Key, Pairing};
use super::tree::Id;
use super::{Form, Found, Leeway, Search};
use crate::model::light::Map;
use crate::model::prelude::*;
use crate::model::term::Head;

/// For each key, the most sub-terms with that key that one value holds.
pub(super) type Degrees = Map<u128, u128>;

impl Search {
    /// Fails if the unpaired cases of the source cannot all fit, however they are split.
    pub(super) fn within_bounds(&mut self, pairing: &Pairing, homeless: Id, leeway: Leeway) -> Found<()> {
        let [from, to] = pairing.unpaired();
        let rows = pairing.source.forms(&from);
        let columns = pairing.target.forms(&to);
        let nodes: usize = rows.iter().chain(&columns).map(|case| case.term.nodes()).sum();
        let mut needs = |key: Key<'_>| -> Found<()> {
            self.spend(4 * nodes)?;
            let room = degrees(&columns, key);
            for (case, id) in rows.iter().zip(&from) {
                if let Some(lacking) = least_lacking(&degrees_of(case, key), &room) {
                    let leaf = last_leaf(case, &|form| key(form) == Some(lacking));
                    let misfit = leaf.unwrap_or_else(|| Misfit::of(case));
                    return Err(pairing.source.locate(*id, misfit).into());
                }
            }
            Ok(())
        };

        // Each leaf needs one of its type.
        let widens = |form: &Form| integer(&form.term).filter(|_| leeway == Leeway::Widen);
        needs(&|form| (is_leaf(&form.term) && widens(form).is_none()).then_some(form.shape))?;

        // Each integer that may widen needs one that holds its values.
        let mut integers = Vec::new();
        for row in &rows {
            visit(row, &mut |form| integers.push_some(widens(form).filter(|base| !integers.contains(base))));
        }
        for narrow in integers {
            needs(&|form| widens(form).filter(|&wide| narrow == wide || narrow.widens_to(wide)).map(|_| 0))?;
        }

        // Each value needs a value.
        let total = |cases: &[Form]| log2_sum(cases.iter().map_to_vec(|case| log2_values(&case.term)));
        // The margin is far above rounding errors, so no platform refuses what another accepts.
        if total(&rows) > total(&columns) * (1.0 + 1e-9) + 1e-9 {
            return Err(pairing.source.blame(homeless).into());
        }

        match self.hopeless(pairing, homeless, leeway)? {
            Some(misfit) => Err(misfit.into()),
            None => Ok(()),
        }
    }
}

/// The least key of which more are needed than there is room for.
fn least_lacking(needed: &Degrees, room: &Degrees) -> Option<u128> {
    let mut least = None;
    for (key, count) in needed.entries() {
        if room.get(key) < Some(count) && least.is_none_or(|least| *key < least) {
            least = Some(*key);
        }
    }
    least
}

fn visit(form: &Form, each: &mut dyn FnMut(&Form)) {
    each(form);
    for child in &form.children {
        visit(child, each);
    }
}

fn last_leaf(form: &Form, wanted: &dyn Fn(&Form) -> bool) -> Option<Box<Misfit>> {
    if wanted(form) {
        return Some(Misfit::of(form));
    }
    let mut live = form.children.iter().rev().filter(|child| !child.is_zero());
    let misfit = live.find_map(|child| last_leaf(child, wanted))?;
    Some(misfit.within(&form.label))
}

/// The degrees of the sum of `cases`.
pub(super) fn degrees(cases: &[Form], key: Key<'_>) -> Degrees {
    merged(cases, key, u128::max)
}

fn merged(parts: &[Form], key: Key<'_>, combine: fn(u128, u128) -> u128) -> Degrees {
    let mut all = Degrees::new();
    for part in parts {
        for &(key, count) in degrees_of(part, key).entries() {
            let total = all.get_or_insert(key, 0);
            *total = combine(*total, count);
        }
    }
    all
}

fn degrees_of(form: &Form, key: Key<'_>) -> Degrees {
    let mut all = match form.head() {
        _ if form.is_zero() => return Degrees::new(),
        Head::Array(len) if len.is(0) => return Degrees::new(),
        Head::Add | Head::Sum | Head::Tagged(_) | Head::Ranged(_) => degrees(&form.children, key),
        _ => merged(&form.children, key, u128::saturating_add),
    };
    if let Head::Array(len) = form.head() {
        all.change_values(&|count| *count = count.saturating_mul(len.known().unwrap_or(UNKNOWN)));
    }
    if let Some(key) = key(form) {
        let count = all.get_or_insert(key, 0);
        *count = count.saturating_add(1);
    }
    all
}
