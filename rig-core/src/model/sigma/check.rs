//! Finds, for each implied index, the one isomorphism that drops it.

use super::{Binder, Clause, Expr, Linear, Role, Shape, Sigma, Telescope, clauses};
use crate::model::{CheckError, Mark, prelude::*};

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
    /// absent from one measures 0. A checksum has none.
    pub measure: Option<Linear>,
}

/// A [`Sigma`] in which each index comes before its use, and each implied one is determined once.
///
/// What depends on the leaves' types is left to [`extent`](Self::extent), and to the compiler.
#[derive(Clone, Debug)]
pub struct Checked {
    term: Sigma,
    dropped: Vec<Vec<Dropped>>,
    shapes: Vec<Vec<Shape>>,
}

impl Checked {
    /// The term.
    pub fn term(&self) -> &Sigma {
        &self.term
    }

    /// The shape of a binder.
    pub fn shape(&self, arm: usize, index: usize) -> &Shape {
        &self.shapes[arm][index]
    }

    /// The indices that an arm drops, in an order in which a writer can work them out.
    pub fn dropped(&self, arm: usize) -> &[Dropped] {
        &self.dropped[arm]
    }
}

impl Binder {
    /// The clause that relates an index to this binder's value in that way.
    fn clause(&self, iso: Iso) -> Option<&Clause<Expr>> {
        match iso {
            Iso::Option => self.when.as_ref(),
            Iso::Sum => self.tag.as_ref(),
            Iso::List => self.count.as_ref(),
            Iso::Region => self.bytes.as_ref(),
            Iso::Graph => None,
        }
    }
}

/// Checks a term.
///
/// # Errors
///
/// The first fault, which carries the others.
pub fn check(term: &Sigma) -> Result<Checked, CheckError> {
    let faults =
        term.arms.iter().flat_map(|arm| (0..arm.binders.len()).flat_map(|index| clauses::faults(arm, index)));
    CheckError::all(faults.collect())?;
    let mut faults = Vec::new();
    let dropped: Vec<_> = term.arms.iter().map(|arm| dropped(arm, &mut faults)).collect();
    CheckError::all(faults)?;
    let shapes = |(arm, dropped): (&Telescope, &Vec<Dropped>)| {
        (0..arm.binders.len()).map(|index| Shape::of(arm, index, dropped)).collect()
    };
    let shapes = term.arms.iter().zip(&dropped).map(shapes).collect();
    Ok(Checked { term: term.clone(), dropped, shapes })
}

fn dropped(arm: &Telescope, faults: &mut Vec<CheckError>) -> Vec<Dropped> {
    let mut dropped = Vec::new();
    let mut is_named = vec![false; arm.binders.len()];
    for (by, binder) in arm.binders.iter().enumerate() {
        for iso in [Iso::Option, Iso::Sum, Iso::List, Iso::Region] {
            let Some(clause) = binder.clause(iso) else { continue };
            match solve(arm, &dropped, by, iso, clause) {
                Ok(found) => dropped.extend(found),
                Err((mark, fact)) => faults.push(CheckError::new(fact, mark.or(clause.mark).or(binder.mark))),
            }
            clause.value.uses().into_iter().for_each(|(index, _)| is_named[index] = true);
        }
    }
    for (binder, is_named) in arm.binders.iter().zip(is_named) {
        if binder.is_index() && !is_named && binder.checksum.is_none() {
            let name = &binder.name;
            let fact = format!(
                "`{name}` is implied, but nothing determines it\nhelp: name it in a later field's `bytes`, `count`, `when` or `tag`, give it a `checksum`, or make it a plain field"
            );
            faults.push(CheckError::new(fact, binder.mark));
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
) -> Result<Option<Dropped>, (Option<Mark>, String)> {
    let name = |index: usize| &arm.binders[index].name;
    let mut implied = clause.value.uses();
    implied.retain(|(index, _)| arm.binders[*index].is_index());
    let twice = |(index, mark): (usize, _), first: &str| {
        let index = name(index);
        let second = name(by);
        Err((
            mark,
            format!(
                "`{index}` is determined twice, by {first} and by `{second}`, which could disagree\nhelp: make it a plain field, which writing checks against both"
            ),
        ))
    };
    if let Some(used) = implied.iter().find(|(index, _)| arm.binders[*index].checksum.is_some()) {
        return twice(*used, "its checksum");
    }
    let determined = |index: usize| earlier.iter().find(|dropped| dropped.index == index);
    let mut open = implied.iter().filter(|(index, _)| determined(*index).is_none());
    let Some(&(index, mark)) = open.next() else {
        let Some((used, first)) = implied.first().and_then(|used| Some((*used, determined(used.0)?))) else {
            return Ok(None);
        };
        return twice(used, &format!("`{}`", name(first.by)));
    };
    if let Some((other, mark)) = open.find(|(other, _)| *other != index) {
        let index = name(index);
        let other = name(*other);
        let by = name(by);
        return Err((
            *mark,
            format!(
                "`{by}` alone cannot determine both `{index}` and `{other}`\nhelp: make one of them a plain field, or have an earlier field determine it"
            ),
        ));
    }
    let measure = match (iso, clause.value.as_flag()) {
        (Iso::Option, Some((_, is_set))) if arm.binders[index].role == Role::Implied => {
            Linear { coefficient: if is_set { 1 } else { -1 }.into(), offset: i128::from(!is_set).into() }
        }
        (Iso::Option, _) => {
            return Err((mark, format!("`{0}` is implied, but this condition does not determine it\nhelp: write `when = {0}` or `when = !{0}` for an `Implied<bool>`, or make it a plain field", name(index))));
        }
        _ => clause.value.linear_in(index).ok_or_else(|| {
            (mark, format!("`{}` is implied, but this expression cannot be solved for it\nhelp: only add to it, subtract, and multiply it by constants, or make it a plain field", name(index)))
        })?,
    };
    Ok(Some(Dropped { index, by, iso, measure: Some(measure) }))
}

/// The checksums, each after those that it covers.
fn checksums(arm: &Telescope, faults: &mut Vec<CheckError>) -> Vec<Dropped> {
    let all = arm.binders.iter().enumerate();
    let mut left: Vec<_> =
        all.filter_map(|(index, binder)| Some((index, binder.checksum.as_ref()?))).collect();
    let mut order = Vec::new();
    while let [(first, clause), ..] = left[..] {
        let is_ready = |(index, own): &(usize, &Clause<super::Checksum>)| {
            left.iter()
                .all(|(other, _)| other == index || !(own.value.first..=own.value.last).contains(other))
        };
        let Some(next) = left.iter().position(is_ready) else {
            let fact = format!(
                "`{}` waits for checksums that cover one another, so none can be computed first\nhelp: leave one out of the other's range",
                arm.binders[first].name
            );
            faults.push(CheckError::new(fact, clause.mark));
            break;
        };
        let index = left.remove(next).0;
        order.push(Dropped { index, by: index, iso: Iso::Graph, measure: None });
    }
    order
}
