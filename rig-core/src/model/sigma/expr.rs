//! Lengths, counts, tags, conditions and arguments.
//!
//! An expression has the value that Rust would give it if integers had no bounds. A field stands for its
//! value, however that is stored.
//! [`Operator::apply`] and [`Width`] are the arithmetic, here and in generated code.

use super::{Operator, Whole, Width};
use crate::model::number::Opaque;
use crate::model::prelude::*;
use crate::model::term::Mark;

/// A value that may depend on earlier fields.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expr {
    /// A number of no particular type.
    Literal(Whole),
    /// A constant that only the compiler knows.
    Constant(Opaque),
    /// The binder with this index.
    Field(usize, Option<Mark>),
    /// What the model cannot look into, such as a parameter or a call, with its operands. Its text has
    /// [`HOLE`](Self::HOLE) and a position where one of them stands.
    External(Opaque, Vec<Expr>),
    /// The complement of its operand, in that operand's width.
    Not(Box<Expr>, Option<Mark>),
    /// The same number, as the type with this name.
    Cast(Box<Expr>, Opaque),
    /// An operator on two numbers.
    Binary(Operator, Box<[Expr; 2]>),
}

/// What is known of an expression's type without the compiler.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Typing {
    /// Nothing in it gives it one.
    Untyped,
    /// It is a `bool`.
    Truth,
    /// An operand or a cast gives it one.
    Typed,
}

/// What an expression wants of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Use {
    /// Its number.
    Number,
    /// Its value if Rust has the comparison or the cast for that, and else its number.
    Either,
    /// Its value, or a value that is worked out from it.
    Value,
}

impl Operator {
    /// Whether it compares its operands.
    pub fn is_comparison(self) -> bool {
        matches!(self, Self::Eq | Self::Ne | Self::Lt | Self::Le | Self::Gt | Self::Ge)
    }

    /// Whether its operands are conditions, of which the second counts only if the first leaves it open.
    pub fn is_logical(self) -> bool {
        matches!(self, Self::And | Self::Or)
    }

    /// Whether its right operand may have another type than its result.
    pub fn is_scaling(self) -> bool {
        matches!(self, Self::Shl | Self::Shr | Self::Pow)
    }
}

impl Expr {
    /// What stands for an operand in the text of an [`External`](Self::External).
    pub const HOLE: &str = "__hole";

    /// A binder.
    pub fn field(index: usize) -> Self {
        Self::Field(index, None)
    }

    /// `self`, the operator, and `right`. A `!` beside `&` clears bits, so it needs no width.
    pub fn with(self, operator: Operator, right: Self) -> Self {
        match (operator, self, right) {
            (Operator::BitAnd, kept, Self::Not(cleared, _))
            | (Operator::BitAnd, Self::Not(cleared, _), kept) => kept.without(cleared),
            (operator, left, right) => Self::Binary(operator, Box::new([left, right])),
        }
    }

    /// `self & !cleared`.
    fn without(self, cleared: Box<Self>) -> Self {
        let operands = match self {
            // One that has a width goes first, so that `!3 & !n` has a value as `!n & !3` does.
            Self::Not(other, mark) if other.typing() == Typing::Untyped => [Self::Not(cleared, mark), *other],
            kept => [kept, *cleared],
        };
        Self::Binary(Operator::Without, Box::new(operands))
    }

    /// `self as ty`.
    pub fn cast(self, ty: &str) -> Self {
        Self::Cast(Box::new(self), Opaque::new(ty))
    }

    /// The expressions directly inside it, from the left.
    pub fn operands(&self) -> &[Self] {
        match self {
            Self::Literal(_) | Self::Constant(_) | Self::Field(..) => &[],
            Self::External(_, operands) => operands,
            Self::Not(operand, _) | Self::Cast(operand, _) => core::slice::from_ref(operand),
            Self::Binary(_, operands) => &operands[..],
        }
    }

    /// Calls `visit` on it, and then on everything inside it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        self.operands().iter().for_each(|operand| operand.walk(visit));
    }

    /// Whether `test` holds of it, or of anything inside it.
    pub fn any(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || self.operands().iter().any(|operand| operand.any(test))
    }

    /// The binders that it reads, from the left.
    pub fn uses(&self) -> Vec<(usize, Option<Mark>)> {
        let mut uses = Vec::new();
        self.walk(&mut |part| {
            if let Self::Field(index, mark) = part {
                uses.push((*index, *mark));
            }
        });
        uses
    }

    /// Calls `visit` on each use of a binder, given what is `wanted` of the whole.
    pub(super) fn visit_uses(&self, wanted: Use, visit: &mut dyn FnMut(usize, Option<Mark>, Use)) {
        let inner = match self {
            Self::Field(index, mark) => return visit(*index, *mark, wanted),
            Self::External(..) => Use::Value,
            _ if wanted == Use::Value => Use::Value,
            Self::Cast(..) => Use::Either,
            _ if self.compares_values() => Use::Either,
            _ => Use::Number,
        };
        self.operands().iter().for_each(|operand| operand.visit_uses(inner, visit));
    }

    /// Whether it reads this binder.
    pub fn reads(&self, index: usize) -> bool {
        self.any(&|part| matches!(part, Self::Field(used, _) if *used == index))
    }

    /// Whether it is the same for every value.
    pub fn is_constant(&self) -> bool {
        !self.any(&|part| matches!(part, Self::Field(..) | Self::External(..)))
    }

    /// Whether it compares two values that Rust may have an operator for.
    /// If so, that operator gives its meaning.
    pub fn compares_values(&self) -> bool {
        let is_value =
            |operand: &Self| matches!(operand, Self::Constant(_) | Self::Field(..) | Self::External(..));
        let Self::Binary(operator, operands) = self else { return false };
        operator.is_comparison() && operands.iter().all(is_value)
    }

    /// What is known of its type. As in Rust, an operation has that of its first operand which has one.
    pub fn typing(&self) -> Typing {
        match self {
            Self::Literal(_) => Typing::Untyped,
            Self::Cast(_, ty) if &*ty.name == "bool" => Typing::Truth,
            Self::Constant(_) | Self::Field(..) | Self::External(..) | Self::Cast(..) => Typing::Typed,
            Self::Not(operand, _) => operand.typing(),
            Self::Binary(operator, _) if operator.is_comparison() || operator.is_logical() => Typing::Truth,
            Self::Binary(operator, operands) => match operands[0].typing() {
                Typing::Untyped if !operator.is_scaling() => operands[1].typing(),
                typing => typing,
            },
        }
    }

    /// The value of a constant expression, unless it has none, or that takes more than `constant` knows.
    pub fn evaluate(&self, constant: &dyn Fn(&Opaque) -> Option<Whole>) -> Option<Whole> {
        match self {
            Self::Literal(value) => Some(*value),
            Self::Constant(name) => constant(name),
            Self::Field(..) | Self::External(..) => None,
            Self::Not(operand, _) => operand.width()?.complement(operand.evaluate(constant)?),
            Self::Cast(operand, ty) => Width::named(&ty.name)?.cast(operand.evaluate(constant)?),
            Self::Binary(operator, operands) => {
                operator.apply(operands[0].evaluate(constant), operands[1].evaluate(constant))
            }
        }
    }

    /// That of its type, if its spelling shows it.
    pub fn width(&self) -> Option<Width> {
        match self {
            Self::Cast(_, ty) => Width::named(&ty.name),
            _ if self.typing() == Typing::Truth => Some(Width::BOOL),
            Self::Not(..) | Self::Binary(..) => {
                self.operands().iter().find(|operand| operand.typing() != Typing::Untyped)?.width()
            }
            _ => None,
        }
    }

    /// The binder that it tests, and whether it is true when that is set, if it is `x`, `!x` or `x == 0`.
    pub fn as_flag(&self) -> Option<(usize, bool)> {
        let is_zero = |expr: &Self| expr.evaluate(&|_| None) == Some(Whole::ZERO);
        match (self, self.operands()) {
            (Self::Field(index, _), _) => Some((*index, true)),
            (Self::Not(..), [Self::Field(index, _)]) => Some((*index, false)),
            (Self::Binary(Operator::Eq, _), [Self::Field(index, _), other]) if is_zero(other) => {
                Some((*index, false))
            }
            _ => None,
        }
    }
}

impl From<i128> for Expr {
    fn from(value: i128) -> Self {
        Self::Literal(value.into())
    }
}
