//! Lengths, counts, tags and conditions.

use super::Operator;
use crate::model::{Mark, Opaque, prelude::*};

/// A whole number that may depend on earlier fields.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expr {
    /// A number.
    Literal(i128),
    /// A constant that only the compiler knows.
    Constant(Opaque),
    /// The number of the binder with this index.
    Field(usize, Option<Mark>),
    /// What the model cannot look into, such as a parameter or a call, with the binders that it reads.
    External(Opaque, Vec<(usize, Option<Mark>)>),
    /// An operator on two numbers.
    Binary(Operator, Box<[Expr; 2]>),
}

/// An expression as `coefficient * x + offset`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Linear {
    /// A constant.
    pub coefficient: Expr,
    /// It does not depend on `x`.
    pub offset: Expr,
}

impl Expr {
    /// The number of a binder.
    pub fn field(index: usize) -> Self {
        Self::Field(index, None)
    }

    /// `self`, the operator, and `right`.
    pub fn with(self, operator: Operator, right: Self) -> Self {
        Self::Binary(operator, Box::new([self, right]))
    }

    /// The same, worked out as far as literals allow.
    fn folded(self, operator: Operator, right: Self) -> Self {
        match (operator, &self, &right) {
            (_, Self::Literal(a), Self::Literal(b)) => {
                operator.apply(Some(*a), Some(*b)).map_or_else(|| self.with(operator, right), Self::Literal)
            }
            (Operator::Add | Operator::Sub, _, Self::Literal(0)) | (Operator::Mul, Self::Literal(0), _) => {
                self
            }
            (Operator::Add, Self::Literal(0), _) | (Operator::Mul, Self::Literal(1), _) => right,
            _ => self.with(operator, right),
        }
    }

    /// Calls `visit` on each operand that is not itself an operation, from the left.
    pub fn atoms<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        match self {
            Self::Binary(_, operands) => operands.iter().for_each(|operand| operand.atoms(visit)),
            atom => visit(atom),
        }
    }

    /// The binders that it reads, from the left.
    pub fn uses(&self) -> Vec<(usize, Option<Mark>)> {
        let mut uses = Vec::new();
        self.atoms(&mut |atom| match atom {
            Self::Field(index, mark) => uses.push((*index, *mark)),
            Self::External(_, own) => uses.extend(own),
            _ => {}
        });
        uses
    }

    /// Whether it is the same for every value.
    pub fn is_constant(&self) -> bool {
        let mut is_constant = true;
        self.atoms(&mut |atom| is_constant &= matches!(atom, Self::Literal(_) | Self::Constant(_)));
        is_constant
    }

    /// The value of a constant expression, unless it overflows or `constant` does not know a name.
    pub fn evaluate(&self, constant: &dyn Fn(&Opaque) -> Option<i128>) -> Option<i128> {
        match self {
            Self::Literal(value) => Some(*value),
            Self::Constant(name) => constant(name),
            Self::Binary(operator, operands) => {
                operator.apply(operands[0].evaluate(constant), operands[1].evaluate(constant))
            }
            Self::Field(..) | Self::External(..) => None,
        }
    }

    /// The same expression as a linear function of the binder `x`, if it is one.
    pub fn linear_in(&self, x: usize) -> Option<Linear> {
        let scaled = |inner: &Self, operator, factor: &Self| {
            let Linear { coefficient, offset } = inner.linear_in(x).filter(|_| factor.is_constant())?;
            let [coefficient, offset] = [coefficient, offset].map(|own| own.folded(operator, factor.clone()));
            Some(Linear { coefficient, offset })
        };
        match self {
            _ if self.uses().iter().all(|(index, _)| *index != x) => {
                Some(Linear { coefficient: Self::Literal(0), offset: self.clone() })
            }
            Self::Field(..) => Some(Linear { coefficient: Self::Literal(1), offset: Self::Literal(0) }),
            Self::Binary(operator, operands) => match (*operator, &**operands) {
                (Operator::Add | Operator::Sub, [left, right]) => {
                    let (left, right) = (left.linear_in(x)?, right.linear_in(x)?);
                    let coefficient = left.coefficient.folded(*operator, right.coefficient);
                    Some(Linear { coefficient, offset: left.offset.folded(*operator, right.offset) })
                }
                (Operator::Mul, [left, right]) if left.is_constant() => scaled(right, Operator::Mul, left),
                (Operator::Mul | Operator::Shl, [left, right]) => scaled(left, *operator, right),
                _ => None,
            },
            _ => None,
        }
    }

    /// The binder that it tests, and whether it is true when that is set, if it is `x` or `x == 0`.
    pub fn as_flag(&self) -> Option<(usize, bool)> {
        match self {
            Self::Field(index, _) => Some((*index, true)),
            Self::Binary(Operator::Eq, operands) => match &**operands {
                [Self::Field(index, _), Self::Literal(0)] => Some((*index, false)),
                _ => None,
            },
            _ => None,
        }
    }

    /// As Rust would write it, with the text that `atom` gives for each operand.
    pub fn text(&self, atom: &mut dyn FnMut(&Self) -> String) -> String {
        let Self::Binary(operator, operands) = self else { return atom(self) };
        let (sign, binding) = operator.syntax();
        let mut operand = |operand: &Self, least: u8| match operand {
            Self::Binary(inner, _) if inner.syntax().1 < least => format!("({})", operand.text(atom)),
            _ => operand.text(atom),
        };
        format!("{} {sign} {}", operand(&operands[0], binding), operand(&operands[1], binding + 1))
    }
}

impl From<i128> for Expr {
    fn from(value: i128) -> Self {
        Self::Literal(value)
    }
}
