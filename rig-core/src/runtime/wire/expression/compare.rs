//! `==`, `<` and the like in an expression.

use super::operand::Operand;
use crate::runtime::wire::number::Index;
use crate::shared::framing::{Operator, Whole};

/// Two values to compare. Where Rust has the operator for them, the inherent method is found first. Otherwise
/// [`ByNumber`] compares their numbers.
#[derive(Debug)]
pub struct Pair<'v, A: ?Sized, B: ?Sized>(pub &'v A, pub &'v B);

#[inline(always)]
fn truth(holds: bool) -> Operand<bool> {
    Operand::new(Some(Whole::signed(holds.into())))
}

impl<A: ?Sized + PartialEq<B>, B: ?Sized> Pair<'_, A, B> {
    #[inline(always)]
    pub fn __equate(self, operator: Operator) -> Operand<bool> {
        truth(if operator == Operator::Eq { self.0 == self.1 } else { self.0 != self.1 })
    }
}

impl<A: ?Sized + PartialOrd<B>, B: ?Sized> Pair<'_, A, B> {
    #[inline(always)]
    pub fn __order(self, operator: Operator) -> Operand<bool> {
        truth(match operator {
            Operator::Lt => self.0 < self.1,
            Operator::Le => self.0 <= self.1,
            Operator::Gt => self.0 > self.1,
            _ => self.0 >= self.1,
        })
    }
}

/// Compares two values for which Rust has no operator.
pub trait ByNumber<A: ?Sized, B: ?Sized>: Sized {
    fn __equate(self, operator: Operator) -> Operand<bool>
    where
        A: Index,
        B: Index;

    #[inline(always)]
    fn __order(self, operator: Operator) -> Operand<bool>
    where
        A: Index,
        B: Index,
    {
        self.__equate(operator)
    }
}

impl<A: ?Sized, B: ?Sized> ByNumber<A, B> for Pair<'_, A, B> {
    #[inline(always)]
    fn __equate(self, operator: Operator) -> Operand<bool>
    where
        A: Index,
        B: Index,
    {
        Operand::of(self.0).test(operator, Operand::of(self.1))
    }
}
