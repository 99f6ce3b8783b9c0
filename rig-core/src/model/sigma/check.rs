//! The checker of Σ terms, and what it gives.

use super::implied::dropped_indices;
use super::{Dropped, Shape, Sigma, Unit, bit_stream, clauses, whole_type};
use crate::model::check::CheckError;
use crate::model::prelude::*;

/// A [`Sigma`] in which each index comes before its use, and each implied one is determined once.
///
/// What depends on the leaves' types is left to [`extent`](Self::extent), and to the compiler.
#[derive(Clone, Debug)]
pub struct Checked {
    term: Sigma,
    unit: Unit,
    dropped: Vec<Vec<Dropped>>,
    shapes: Vec<Vec<Shape>>,
}

impl Checked {
    /// The term.
    pub fn term(&self) -> &Sigma {
        &self.term
    }

    /// What its fields are counted in.
    pub fn unit(&self) -> Unit {
        self.unit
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

/// Checks a term.
///
/// # Errors
///
/// The first fault, which carries the others.
pub fn check(term: &Sigma) -> Result<Checked, CheckError> {
    check_in(term, Unit::Byte)
}

/// The same for a term over bytes or over bits.
///
/// # Errors
///
/// As [`check`].
pub fn check_in(term: &Sigma, unit: Unit) -> Result<Checked, CheckError> {
    CheckError::all(bit_stream::faults(term, unit))?;

    let mut faults = whole_type::faults(term);
    for arm in &term.arms {
        for index in 0..arm.binders.len() {
            faults.append(&mut clauses::faults(arm, index));
        }
    }
    CheckError::all(faults)?;

    let mut faults = Vec::new();
    let dropped = term.arms.iter().map_to_vec(|arm| dropped_indices(arm, &mut faults));
    CheckError::all(faults)?;

    let mut shapes = Vec::new();
    for (arm, dropped) in term.arms.iter().zip(&dropped) {
        shapes.push((0..arm.binders.len()).map_to_vec(|index| Shape::of(arm, index, dropped)));
    }
    Ok(Checked { term: term.clone(), unit, dropped, shapes })
}
