//! The isomorphisms: the paper's table of axioms, as pairs of patterns.

use super::{CheckError, Checker, Step};
use crate::model::Pattern::Var;
use crate::model::{Axiom, Base, Head, Pattern, Term, prelude::*};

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
        let [left, right] = self.sides(source, &axiom, reversed)?;
        let (before, after) = if reversed { (right, left) } else { (left, right) };
        let mut bindings = Vec::new();
        match before.bind(source, &mut bindings).then(|| after.build(&bindings)).flatten() {
            Some(target) => Ok((target, Step::Axiom { axiom, reversed, sides: Rc::new([before, after]) })),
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
            Axiom::Sum(n) => {
                [Pattern::Sum(vars(n).collect()), vars(n).reduce(|l, r| l + r).unwrap_or_else(zero)]
            }
            Axiom::Prod(n) => {
                [Pattern::Prod(vars(n).collect()), vars(n).reduce(|l, r| l * r).unwrap_or_else(one)]
            }
            Axiom::BoolSum => [Term::from(Base::Bool).into(), one() + one()],
            Axiom::Unroll => self.unrolled(source, reversed)?,
            Axiom::Regroup(sides) if regroups(sides) => (**sides).clone(),
            Axiom::Regroup(sides) => return Err(self.no_regrouping(sides)),
        })
    }

    /// Fills in an axiom's argument from the term. Reversed, `sum` and `prod` take all they can.
    pub(super) fn complete(&self, source: &Term, axiom: &Axiom, reversed: bool) -> Result<Axiom, CheckError> {
        let arity = |given: Option<usize>, flat: Head, binary: Head| {
            let spine = core::iter::successors(Some(source), |term| {
                (*term.head() == binary).then(|| &term.children()[0])
            });
            match given {
                Some(count) if count > Term::MAX_DEPTH => Err(self.too_large()),
                Some(_) => Ok(given),
                None if reversed && *source.head() == binary => Ok(Some(spine.count())),
                None if reversed => Err(self.wrong_form(
                    source,
                    axiom,
                    true,
                    if binary == Head::Add { "A + B" } else { "A * B" },
                )),
                None if *source.head() != flat => {
                    Err(self.wrong_form(source, axiom, false, &format!("{flat:?}(..)")))
                }
                None if source.children().len() > Term::MAX_DEPTH => Err(self.too_large()),
                None => Ok(Some(source.children().len())),
            }
        };
        Ok(match axiom {
            Axiom::Sum(count) => Axiom::Sum(arity(*count, Head::Sum, Head::Add)?),
            Axiom::Prod(count) => Axiom::Prod(arity(*count, Head::Prod, Head::Mul)?),
            Axiom::Absorb(None) if reversed && *source.head() == Head::Zero => {
                return Err(self.fault(
                    "`sym(absorb)` cannot know the factor to bring back: write `sym(absorb(A))`".into(),
                ));
            }
            Axiom::Absorb(None) if *source.head() == Head::Mul => {
                Axiom::Absorb(Some(source.children()[1].clone()))
            }
            _ => axiom.clone(),
        })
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
            _ => Err(self.wrong_form(
                source,
                &Axiom::Unroll,
                false,
                &format!("[A; n], with a literal n up to {MAX_UNROLL}"),
            )),
        }
    }
}

/// Whether both sides are built from one operator and its unit, over the same distinct variables.
fn regroups([left, right]: &[Pattern; 2]) -> bool {
    [true, false].into_iter().any(|additive| {
        let (Some(mut left), Some(mut right)) = (left.operands(additive), right.operands(additive)) else {
            return false;
        };
        left.sort_unstable();
        right.sort_unstable();
        left == right
            && left.windows(2).all(|pair| pair[0] != pair[1])
            && left.last() < Some(&Term::MAX_NODES)
    })
}
