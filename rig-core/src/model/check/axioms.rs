//! The isomorphisms: the paper's table of axioms, as pairs of patterns.

use super::{CheckError, Checker, Step};
use crate::model::derivation::Axiom;
use crate::model::light::sort;
use crate::model::prelude::*;
use crate::model::term::Pattern::{self, Var};
use crate::model::term::{Base, Head, Term};

/// The longest array that may be written out as a product.
pub(crate) const MAX_UNROLL: u128 = 4096;

impl Checker {
    pub(super) fn axiom(
        &mut self,
        source: &Term,
        axiom: &Axiom,
        reversed: bool,
    ) -> Result<(Term, Step), CheckError> {
        if let Axiom::Absorb(Some(factor)) = axiom {
            self.within_limits(factor)?;
            if reversed {
                self.well_formed(factor)?;
            }
        }

        let axiom = self.complete(source, axiom, reversed)?;
        let mut sides = self.sides(source, &axiom, reversed)?;
        if reversed {
            sides.reverse();
        }

        let [before, after] = &sides;
        let mut bindings = Vec::new();
        let target = if before.bind(source, &mut bindings) { after.build(&bindings) } else { None };
        match target {
            Some(target) => Ok((target, Step::Axiom { axiom, reversed, sides: Rc::new(sides) })),
            None => Err(self.wrong_form(source, &axiom, reversed, &before.to_string())),
        }
    }

    fn sides(&self, source: &Term, axiom: &Axiom, reversed: bool) -> Result<[Pattern; 2], CheckError> {
        let a = || Var(0);
        let b = || Var(1);
        let c = || Var(2);
        let zero = || Pattern::from(Term::zero());
        let one = || Pattern::from(Term::one());
        let vars = |count: &Option<usize>| (0..count.unwrap_or(0)).map(Var);
        Ok(match axiom {
            Axiom::IdAdd => [zero() + a(), a()],
            Axiom::AssocAdd => [(a() + b()) + c(), a() + (b() + c())],
            Axiom::CommAdd => [a() + b(), b() + a()],
            Axiom::IdMul => [one() * a(), a()],
            Axiom::AssocMul => [(a() * b()) * c(), a() * (b() * c())],
            Axiom::CommMul => [a() * b(), b() * a()],
            Axiom::Absorb(factor) => [zero() * factor.clone().map_or_else(a, Pattern::from), zero()],
            Axiom::Distr => [a() * (b() + c()), (a() * b()) + (a() * c())],
            Axiom::Sum(arms) => {
                let nested = vars(arms).reduce(|sum, arm| sum + arm).unwrap_or_else(zero);
                [Pattern::Sum(vars(arms).collect_vec()), nested]
            }
            Axiom::Prod(factors) => {
                let nested = vars(factors).reduce(|product, factor| product * factor).unwrap_or_else(one);
                [Pattern::Prod(vars(factors).collect_vec()), nested]
            }
            Axiom::BoolSum => [Term::from(Base::Bool).into(), one() + one()],
            Axiom::Unroll => self.unrolled(source, reversed)?,
            Axiom::Regroup(sides) if regroups(sides) => (**sides).clone(),
            Axiom::Regroup(sides) => return Err(self.no_regrouping(sides)),
        })
    }

    /// Fills in an axiom's argument from the term. Reversed, `sum` and `prod` take all they can.
    pub(super) fn complete(&self, source: &Term, axiom: &Axiom, reversed: bool) -> Result<Axiom, CheckError> {
        Ok(match (axiom, source.head()) {
            (Axiom::Sum(given), _) => Axiom::Sum(Some(self.arity(source, axiom, reversed, *given)?)),
            (Axiom::Prod(given), _) => Axiom::Prod(Some(self.arity(source, axiom, reversed, *given)?)),
            (Axiom::Absorb(None), Head::Zero) if reversed => {
                let fact = "`sym(absorb)` cannot know the factor to bring back: write `sym(absorb(A))`";
                return Err(self.fault(fact));
            }
            (Axiom::Absorb(None), Head::Mul) => Axiom::Absorb(Some(source.children()[1].clone())),
            _ => axiom.clone(),
        })
    }

    /// How many operands `sum` or `prod` takes.
    fn arity(
        &self,
        source: &Term,
        axiom: &Axiom,
        reversed: bool,
        given: Option<usize>,
    ) -> Result<usize, CheckError> {
        let (head, form) = match (axiom, reversed) {
            (Axiom::Sum(_), false) => (Head::Sum, "Sum(..)"),
            (Axiom::Sum(_), true) => (Head::Add, "A + B"),
            (_, false) => (Head::Prod, "Prod(..)"),
            (_, true) => (Head::Mul, "A * B"),
        };
        let arity = match given {
            Some(arity) => arity,
            None if *source.head() != head => return Err(self.wrong_form(source, axiom, reversed, form)),
            None if reversed => return Ok(chained_operands(source)),
            None => source.children().len(),
        };
        // Each operand becomes a level of the nested term.
        if arity > Term::MAX_DEPTH { Err(self.too_large()) } else { Ok(arity) }
    }

    fn unrolled(&self, source: &Term, reversed: bool) -> Result<[Pattern; 2], CheckError> {
        let len = match source.head() {
            Head::Array(len) if !reversed => len.known(),
            Head::Prod if reversed => Some(source.children().len() as u128),
            _ => None,
        };
        match (len, source.children().first()) {
            (Some(len @ 0..=MAX_UNROLL), Some(element)) => {
                let copies = vec![element.clone(); len as usize];
                Ok([element.clone().array(len.into()).into(), Term::prod(copies).into()])
            }
            _ if reversed => Err(self.wrong_form(source, &Axiom::Unroll, true, "Prod(A, .., A)")),
            _ => {
                let form = format!("[A; n], with a literal n up to {MAX_UNROLL}");
                Err(self.wrong_form(source, &Axiom::Unroll, false, &form))
            }
        }
    }
}

/// Whether both sides are built from one operator and its unit, over the same distinct variables.
fn regroups([left, right]: &[Pattern; 2]) -> bool {
    [true, false].into_iter().any(|additive| {
        let Some(mut before) = left.operands(additive) else { return false };
        let Some(mut after) = right.operands(additive) else { return false };
        sort(&mut before);
        sort(&mut after);
        let are_distinct = before.windows(2).all(|pair| pair[0] != pair[1]);
        before == after && are_distinct && before.last() < Some(&Term::MAX_NODES)
    })
}

/// The number of operands in `(A + ..) + Z`, or in such a chain of `×`.
fn chained_operands(chain: &Term) -> usize {
    let mut count = 1;
    let mut rest = chain;
    while rest.head() == chain.head() {
        count += 1;
        rest = &rest.children()[0];
    }
    count
}
