//! Solving an expression for an implied index.

use super::{Expr, Operator, Whole};

/// An expression as `coefficient * x + offset`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Linear {
    /// A constant.
    pub coefficient: Expr,
    /// It does not depend on `x`.
    pub offset: Expr,
}

impl Linear {
    fn scaled(self, operator: Operator, factor: &Expr) -> Self {
        Self {
            coefficient: folded(self.coefficient, operator, factor.clone()),
            offset: folded(self.offset, operator, factor.clone()),
        }
    }
}

/// An operation, worked out as far as literals allow.
fn folded(left: Expr, operator: Operator, right: Expr) -> Expr {
    match (operator, &left, &right) {
        (_, Expr::Literal(a), Expr::Literal(b)) => {
            operator.apply(Some(*a), Some(*b)).map_or_else(|| left.with(operator, right), Expr::Literal)
        }
        (Operator::Add | Operator::Sub, _, Expr::Literal(Whole::ZERO)) => left,
        (Operator::Mul, Expr::Literal(Whole::ZERO), _) => left,
        (Operator::Add, Expr::Literal(Whole::ZERO), _) => right,
        (Operator::Mul, Expr::Literal(Whole::ONE), _) => right,
        _ => left.with(operator, right),
    }
}

impl Expr {
    /// The same expression as a linear function of the binder `x` at `index`, if it is one. A cast around `x`
    /// may refuse a number that the function gives.
    pub fn linear_in(&self, index: usize) -> Option<Linear> {
        if !self.reads(index) {
            return Some(Linear { coefficient: 0.into(), offset: self.clone() });
        }
        match (self, self.operands()) {
            (Self::Field(..), _) => Some(Linear { coefficient: 1.into(), offset: 0.into() }),
            (Self::Cast(operand, _), _) => operand.linear_in(index),
            (Self::Binary(operator @ (Operator::Add | Operator::Sub), _), [left, right]) => {
                let left = left.linear_in(index)?;
                let right = right.linear_in(index)?;
                Some(Linear {
                    coefficient: folded(left.coefficient, *operator, right.coefficient),
                    offset: folded(left.offset, *operator, right.offset),
                })
            }
            (Self::Binary(Operator::Mul, _), [factor, operand]) if factor.is_constant() => {
                Some(operand.linear_in(index)?.scaled(Operator::Mul, factor))
            }
            (Self::Binary(operator @ (Operator::Mul | Operator::Shl), _), [operand, factor])
                if factor.is_constant() =>
            {
                Some(operand.linear_in(index)?.scaled(*operator, factor))
            }
            _ => None,
        }
    }
}
