//! The ways to run a program.

use super::machine::{self, Guesses};
use super::{Definitions, Prog, Rep};
use crate::model::check::CheckError;
use crate::model::prelude::*;
use crate::model::term::Term;

impl Prog {
    /// Runs the program on `term`.
    ///
    /// # Errors
    ///
    /// The first step that does not fit, the limit that was passed, or the fields whose places
    /// [`to`](Self::to) would have to guess.
    pub fn run(&self, term: &Term, definitions: &Definitions) -> Result<Rep, CheckError> {
        let (rep, guesses) = self.run_guessing(term, definitions)?;
        CheckError::all(guesses.into_iter().map_to_vec(|(_, error)| error))?;
        Ok(rep)
    }

    /// Runs the program on `term`, and lets [`to`](Self::to) guess. Each guess comes back as the
    /// labels that lead to its field, from the outside in, and the error that [`run`](Self::run) gives.
    ///
    /// # Errors
    ///
    /// The first step that does not fit, or the limit that was passed.
    pub fn run_guessing(&self, term: &Term, definitions: &Definitions) -> Result<(Rep, Guesses), CheckError> {
        machine::run(self, term, definitions)
    }

    /// Goes on from the target of `rep`: the paper's `$`.
    ///
    /// # Errors
    ///
    /// Those of [`run`](Self::run).
    pub fn apply(&self, rep: Rep, definitions: &Definitions) -> Result<Rep, CheckError> {
        rep.then(self, definitions)
    }
}

impl Rep {
    /// Goes on from the target with `program`: the paper's `$>`.
    ///
    /// # Errors
    ///
    /// Those of [`Prog::run`].
    pub fn then(mut self, program: &Prog, definitions: &Definitions) -> Result<Self, CheckError> {
        self.append(program.run(self.target(), definitions)?);
        Ok(self)
    }
}
