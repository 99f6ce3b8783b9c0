//! A fault in a derivation, and where it is.

use crate::model::prelude::*;
use crate::model::term::{Mark, Term};
use core::fmt;

/// Why a derivation does not hold: the fact, the place and, where one is known, the fix.
#[derive(Clone, Debug)]
pub struct CheckError(Box<Details>);

#[derive(Clone, Debug, Default)]
struct Details {
    fact: String,
    /// The sub-term that the step was applied to, where its form is the fault.
    found: Option<Term>,
    help: Option<String>,
    mark: Option<Mark>,
    /// How many steps of the outermost chain held.
    steps: usize,
    /// From the innermost outwards: the index of a child, and its parent.
    position: Vec<(usize, Term)>,
    others: Vec<CheckError>,
    /// Whether a limit was passed, which no program may skip as a step that does not fit.
    limit: bool,
}

impl CheckError {
    pub(crate) fn new(fact: String, mark: Option<Mark>) -> Self {
        Self(Box::new(Details { fact, mark, ..Details::default() }))
    }

    /// Fails with the first of `faults`, if there is one, carrying the rest.
    pub(crate) fn all(mut faults: Vec<Self>) -> Result<(), Self> {
        if faults.is_empty() {
            return Ok(());
        }
        let mut first = faults.remove(0);
        for mut fault in faults {
            let others = core::mem::take(&mut fault.0.others);
            first.0.others.push(fault);
            first.0.others.extend(others);
        }
        Err(first)
    }

    /// Notes that `done` steps of a chain came before the one at fault.
    pub(crate) fn after(mut self, done: usize) -> Self {
        self.0.steps += done;
        self
    }

    /// Notes that the fault is in a child of `parent`.
    pub(crate) fn inside(mut self, parent: &Term, index: usize) -> Self {
        // Steps inside the child do not change the parent that the message shows.
        self.0.steps = 0;
        self.0.position.push((index, parent.clone()));
        self
    }

    /// Notes that the form of `found` is the fault.
    pub(crate) fn about(mut self, found: &Term, help: Option<String>) -> Self {
        self.0.found = Some(found.clone());
        self.0.help = help;
        self
    }

    /// Adds the fix.
    pub(crate) fn help(mut self, help: &str) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Reports the fault at `mark`, unless it has a place already.
    pub(crate) fn or_at(mut self, mark: Option<Mark>) -> Self {
        self.0.mark = self.0.mark.or(mark);
        self
    }

    /// Notes that the fault is a limit that was passed.
    pub(crate) fn limit(mut self) -> Self {
        self.0.limit = true;
        self
    }

    pub(crate) fn is_limit(&self) -> bool {
        self.0.limit
    }

    /// The innermost mark around the step at fault.
    pub fn mark(&self) -> Option<Mark> {
        self.0.mark
    }

    /// The sub-term that did not have the form a step needs, if that is the fault.
    pub fn found(&self) -> Option<&Term> {
        self.0.found.as_ref()
    }

    /// How many steps of the outermost chain held.
    pub fn steps_done(&self) -> usize {
        self.0.steps
    }

    /// The child indices that lead to the sub-term at fault.
    pub fn position(&self) -> Vec<usize> {
        self.0.position.iter().rev().map_to_vec(|(index, _)| *index)
    }

    /// Further faults in other variants of the same step.
    pub fn others(&self) -> &[Self] {
        &self.0.others
    }
}

impl fmt::Display for CheckError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { fact, found, help, steps, position, .. } = &*self.0;
        f.write_str(fact)?;
        if let Some(found) = found {
            let when = if *steps == 0 { "at the start".into() } else { format!("after step {steps}") };
            match position.last() {
                None => write!(f, ", but {when} the term is {found:#}")?,
                Some((index, parent)) => write!(
                    f,
                    ", but here the term is {found:#}\nnote: that is in part {} of {parent:#}, the term {when}",
                    index + 1
                )?,
            }
        }
        if let Some(help) = help {
            write!(f, "\nhelp: {help}")?;
        }
        Ok(())
    }
}

impl core::error::Error for CheckError {}
