//! Finds, for each implied index, the one isomorphism that drops it.

use super::{Binder, Checksum, Clause, Expr, Linear, Role, Telescope};
use crate::model::check::CheckError;
use crate::model::prelude::*;
use crate::model::term::Mark;

/// A way in which a payload determines its index, so that Σ(i: I). B(i) needs no `i` in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Iso {
    /// Σ(b: bool). (A or 1) ≅ Option A.
    Option,
    /// Σ(t). Aₜ ≅ Sum.
    Sum,
    /// Σ(n). Aⁿ ≅ List A.
    List,
    /// Σ(n). {a: A, in n bytes} ≅ A.
    Region,
    /// Σ(a: A). {c, equal to f(a)} ≅ A.
    Graph,
    /// The same, where f is an expression over the binders before it.
    Equal,
}

/// An index that the value drops.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dropped {
    /// The binder of the index.
    pub index: usize,
    /// The binder whose clause determines it.
    pub by: usize,
    /// How that determines it.
    pub iso: Iso,
    /// What is measured of the payload, as a function of the index. An `Option` measures 1 or 0, and what is
    /// absent from one measures 0. A checksum has none, nor has `equals`.
    pub measure: Option<Linear>,
}

impl Binder {
    /// The clause that relates an index to this binder's value in that way.
    fn clause(&self, iso: Iso) -> Option<&Clause<Expr>> {
        match iso {
            Iso::Option => self.when.as_ref(),
            Iso::Sum => self.tag.as_ref(),
            Iso::List => self.count.as_ref(),
            Iso::Region => self.bytes.as_ref(),
            Iso::Graph | Iso::Equal => None,
        }
    }
}

/// The indices that an arm drops, in an order in which a writer can work them out.
pub(super) fn dropped_indices(arm: &Telescope, faults: &mut Vec<CheckError>) -> Vec<Dropped> {
    let mut dropped = Vec::new();
    let mut is_named = vec![false; arm.binders.len()];
    for (by, binder) in arm.binders.iter().enumerate() {
        for iso in [Iso::Option, Iso::Sum, Iso::List, Iso::Region] {
            let Some(clause) = binder.clause(iso) else { continue };
            match solve(arm, &dropped, by, iso, clause) {
                Ok(found) => dropped.push_some(found),
                Err(fault) => faults.push(fault.or_at(clause.mark).or_at(binder.mark)),
            }
            for (index, _) in clause.value.uses() {
                is_named[index] = true;
            }
        }
    }

    for (index, binder) in arm.binders.iter().enumerate() {
        if binder.equals.is_some() {
            dropped.push(Dropped { index, by: index, iso: Iso::Equal, measure: None });
        } else if binder.is_index() && !is_named[index] && binder.checksum.is_none() {
            let fact = format!("`{}` is implied, but nothing determines it", binder.name);
            let help = "name it in a later field's `bytes`, `count`, `when` or `tag`, give it a \
                `checksum` or an `equals`, or make it a plain field";
            faults.push(CheckError::new(fact, binder.mark).help(help));
        }
    }

    dropped.extend(checksums(arm, faults));
    dropped
}

/// The index that a clause determines, if it names any that is implied.
fn solve(
    arm: &Telescope,
    earlier: &[Dropped],
    by: usize,
    iso: Iso,
    clause: &Clause<Expr>,
) -> Result<Option<Dropped>, CheckError> {
    let Some((index, mark)) = unknown(arm, earlier, by, &clause.value)? else { return Ok(None) };
    let measure =
        measure(&arm.binders[index], index, iso, &clause.value).map_err(|fault| fault.or_at(mark))?;
    Ok(Some(Dropped { index, by, iso, measure: Some(measure) }))
}

/// The use of the one index that is left for an expression of the binder `by` to determine.
fn unknown(
    arm: &Telescope,
    earlier: &[Dropped],
    by: usize,
    expr: &Expr,
) -> Result<Option<(usize, Option<Mark>)>, CheckError> {
    let name = |index: usize| &arm.binders[index].name;
    let twice = |(index, mark): (usize, Option<Mark>), first: &str| {
        let index = name(index);
        let second = name(by);
        let fact =
            format!("`{index}` is determined twice, by {first} and by `{second}`, which could disagree");
        CheckError::new(fact, mark).help("make it a plain field, which writing checks against both")
    };

    let mut implied = expr.uses();
    implied.retain(|(index, _)| arm.binders[*index].is_index());
    let Some(&first_use) = implied.first() else { return Ok(None) };
    if let Some(&used) = implied.iter().find(|(index, _)| arm.binders[*index].checksum.is_some()) {
        return Err(twice(used, "its checksum"));
    }
    if let Some(&used) = implied.iter().find(|(index, _)| arm.binders[*index].equals.is_some()) {
        return Err(twice(used, "its `equals`"));
    }

    let determined = |index: usize| earlier.iter().find(|dropped| dropped.index == index);
    implied.retain(|(index, _)| determined(*index).is_none());
    let Some(&(index, mark)) = implied.first() else {
        let Some(first) = determined(first_use.0) else { return Ok(None) };
        return Err(twice(first_use, &format!("`{}`", name(first.by))));
    };

    if let Some(&(other, mark)) = implied.iter().find(|(other, _)| *other != index) {
        let fact =
            format!("`{}` alone cannot determine both `{}` and `{}`", name(by), name(index), name(other));
        let help = "make one of them a plain field, or have an earlier field determine it";
        return Err(CheckError::new(fact, mark).help(help));
    }
    Ok(Some((index, mark)))
}

/// What `expr` measures, as a function of `binder`, which is at `index`.
fn measure(binder: &Binder, index: usize, iso: Iso, expr: &Expr) -> Result<Linear, CheckError> {
    let name = &binder.name;
    if iso != Iso::Option {
        return expr.linear_in(index).ok_or_else(|| {
            let fact = format!("`{name}` is implied, but this expression cannot be solved for it");
            let help = "only add to it, subtract, and multiply it by constants, or make it a plain field";
            CheckError::new(fact, None).help(help)
        });
    }
    match expr.as_flag().filter(|_| binder.role == Role::Implied) {
        Some((_, true)) => Ok(Linear { coefficient: 1.into(), offset: 0.into() }),
        Some((_, false)) => Ok(Linear { coefficient: (-1).into(), offset: 1.into() }),
        None => {
            let fact = format!("`{name}` is implied, but this condition does not determine it");
            let help = format!(
                "write `when = {name}` or `when = !{name}` for an `Implied<bool>`, or make it a plain field"
            );
            Err(CheckError::new(fact, None).help(&help))
        }
    }
}

/// The checksums, each after those that it covers.
fn checksums(arm: &Telescope, faults: &mut Vec<CheckError>) -> Vec<Dropped> {
    let mut waiting: Vec<(usize, &Clause<Checksum>)> = Vec::new();
    for (index, binder) in arm.binders.iter().enumerate() {
        if let Some(clause) = &binder.checksum {
            waiting.push((index, clause));
        }
    }

    let mut order = Vec::new();
    while let [(first, first_clause), ..] = waiting[..] {
        let is_ready = |(index, clause): &(usize, &Clause<Checksum>)| {
            let covered = clause.value.first..=clause.value.last;
            waiting.iter().all(|(other, _)| other == index || !covered.contains(other))
        };
        let Some(next) = waiting.iter().position(is_ready) else {
            let name = &arm.binders[first].name;
            let fact =
                format!("`{name}` waits for checksums that cover one another, so none can be computed first");
            faults.push(CheckError::new(fact, first_clause.mark).help("leave one out of the other's range"));
            break;
        };
        let (index, _) = waiting.remove(next);
        order.push(Dropped { index, by: index, iso: Iso::Graph, measure: None });
    }
    order
}
