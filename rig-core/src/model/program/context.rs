//! What a step of a program inherits from the constructs around it.

use super::{Prog, Rep};
use crate::model::check::{CheckError, target_of};
use crate::model::derivation::{Axiom, Derivation};
use crate::model::prelude::*;
use crate::model::term::{Bindings, Head, Mark};

pub(super) type Outcome = Result<(), CheckError>;

/// What the variables and parameters of a definition stand for.
pub(super) struct Scope<'a> {
    pub(super) bindings: Bindings,
    pub(super) arguments: &'a [Prog],
    pub(super) caller: Option<&'a Scope<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) scope: &'a Scope<'a>,
    pub(super) mark: Option<Mark>,
    /// Whether a step that does not fit is `refl`.
    pub(super) lenient: bool,
    pub(super) reversed: bool,
}

impl Context<'_> {
    pub(super) fn fault(self, fact: String) -> CheckError {
        CheckError::new(fact, self.mark)
    }

    /// The mode for the inside of `name`, which is lenient and runs forwards only.
    pub(super) fn inside(self, name: &str) -> Result<Self, CheckError> {
        self.forwards(name).map(|()| Self { lenient: true, ..self })
    }

    pub(super) fn forwards(self, name: &str) -> Outcome {
        if !self.reversed {
            return Ok(());
        }
        let fact = format!(
            "`sym` reverses isomorphisms, but `{name}` chooses its steps by the term and has no inverse"
        );
        Err(self.fault(fact).help("write `to(A)` to get back to a term A"))
    }

    /// Has the checker judge one step.
    pub(super) fn step(self, rep: &mut Rep, step: Derivation) -> Outcome {
        let step = if self.reversed { step.sym() } else { step };
        match Rep::new(rep.target().clone(), step) {
            Ok(next) => rep.append(next),
            Err(error) if self.lenient && error.found().is_some() => {}
            Err(error) => return Err(error.or_at(self.mark)),
        }
        Ok(())
    }

    pub(super) fn marked(self, step: Derivation) -> Derivation {
        match self.mark {
            Some(mark) => step.at(mark),
            None => step,
        }
    }

    /// Has the checker refuse a target that is too large.
    pub(super) fn within_limits(self, rep: &Rep) -> Outcome {
        if !rep.target().is_too_large() {
            return Ok(());
        }
        target_of(rep.target(), &self.marked(Derivation::Refl)).map(drop)
    }

    /// Lets `prod` and `Prod(..)` take an array.
    pub(super) fn unroll(self, rep: &mut Rep) -> Outcome {
        match rep.target().head() {
            Head::Array(len) if len.known().is_some() && !self.lenient => {
                Self { reversed: false, ..self }.step(rep, Axiom::Unroll.into())
            }
            _ => Ok(()),
        }
    }
}
