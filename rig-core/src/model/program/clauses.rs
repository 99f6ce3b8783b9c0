//! Programs that are written in Rust, by induction on the term.

use super::Rep;
use crate::model::check::CheckError;
use crate::model::term::{Head, Term};

/// The paper's induction principle: one clause for each form of term. A clause that is left out
/// falls to [`otherwise`](Self::otherwise). Each fails as [`Prog::run`](super::Prog::run) does.
///
/// ```
/// use rig_rep_core::model::{Axiom, Base, CheckError, Clauses, Definitions, Prog, Rep, Term};
///
/// struct Mirror;
///
/// impl Clauses for Mirror {
///     fn mul(&self, a: &Term, b: &Term) -> Result<Rep, CheckError> {
///         (self.induct(a)? * self.induct(b)?).then(&Axiom::CommMul.into(), &Definitions::default())
///     }
/// }
///
/// let term = Term::from(Base::Bool) * Base::Char.into() * Base::F32.into();
/// let rep = Prog::induction(Mirror).run(&term, &Definitions::default())?;
/// assert_eq!(rep.target().to_string(), "f32 * (char * bool)");
/// # Ok::<(), CheckError>(())
/// ```
pub trait Clauses {
    /// For leaves, arrays, chosen tags and any form that has no clause. It is `refl` by default.
    fn otherwise(&self, term: &Term) -> Result<Rep, CheckError> {
        Ok(Rep::refl(term.clone()))
    }

    /// For `0`.
    fn zero(&self) -> Result<Rep, CheckError> {
        self.otherwise(&Term::zero())
    }

    /// For `1`.
    fn one(&self) -> Result<Rep, CheckError> {
        self.otherwise(&Term::one())
    }

    /// For `a + b`.
    fn add(&self, a: &Term, b: &Term) -> Result<Rep, CheckError> {
        self.otherwise(&(a.clone() + b.clone()))
    }

    /// For `a * b`.
    fn mul(&self, a: &Term, b: &Term) -> Result<Rep, CheckError> {
        self.otherwise(&(a.clone() * b.clone()))
    }

    /// For `Sum(arms..)`.
    fn sum(&self, arms: &[Term]) -> Result<Rep, CheckError> {
        self.otherwise(&Term::sum(arms.iter().cloned()))
    }

    /// For `Prod(factors..)`.
    fn prod(&self, factors: &[Term]) -> Result<Rep, CheckError> {
        self.otherwise(&Term::prod(factors.iter().cloned()))
    }

    /// Applies the clause for `term`. Clauses call this to recurse.
    fn induct(&self, term: &Term) -> Result<Rep, CheckError> {
        match (term.head(), term.children()) {
            (Head::Zero, _) => self.zero(),
            (Head::One, _) => self.one(),
            (Head::Add, [a, b]) => self.add(a, b),
            (Head::Mul, [a, b]) => self.mul(a, b),
            (Head::Sum, arms) => self.sum(arms),
            (Head::Prod, factors) => self.prod(factors),
            _ => self.otherwise(term),
        }
    }
}

impl Rep {
    /// Goes on from the target with the clause for its form: the paper's `repMatch`.
    ///
    /// # Errors
    ///
    /// The clause's own, or that it represents some other term.
    pub fn matching(mut self, clauses: &impl Clauses) -> Result<Self, CheckError> {
        let next = clauses.induct(self.target())?.of(self.target())?;
        self.append(next);
        Ok(self)
    }
}
