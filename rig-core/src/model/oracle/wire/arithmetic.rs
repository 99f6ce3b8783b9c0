//! Unbounded integers, and the limits that the formats put on them.

use crate::model::oracle::{BigInt, BigUint, two_to};
use crate::model::sigma::Operator;

/// The number that `width` bits stand for.
pub(super) fn number(bits: BigUint, width: usize, is_signed: bool) -> BigInt {
    let is_negative = is_signed && width > 0 && bits.bit(width as u64 - 1);
    BigInt::from(bits) - if is_negative { two_to(width).into() } else { BigInt::ZERO }
}

/// The `width` bits that stand for a number, if any do.
pub(super) fn bits(wanted: &BigInt, width: usize, is_signed: bool) -> Option<BigUint> {
    let low = (wanted & BigInt::from(two_to(width) - 1u8)).to_biguint()?;
    (number(low.clone(), width, is_signed) == *wanted).then_some(low)
}

pub(super) fn is_true(number: &BigInt) -> bool {
    *number != BigInt::ZERO
}

/// The exact result. `right` is asked for only where Rust would evaluate it.
pub(super) fn operate(
    operator: Operator,
    a: BigInt,
    right: impl FnOnce() -> Option<BigInt>,
) -> Option<BigInt> {
    if matches!((operator, is_true(&a)), (Operator::And, false) | (Operator::Or, true)) {
        return Some(is_true(&a).into());
    }
    let b = right()?;
    let distance = u8::try_from(&b).ok().filter(|distance| *distance < 128);
    Some(match operator {
        Operator::Div | Operator::Rem if !is_true(&b) => return None,
        Operator::Mul => a * b,
        Operator::Div => a / b,
        Operator::Rem => a % b,
        Operator::Add => a + b,
        Operator::Sub => a - b,
        Operator::Shl => a << distance?,
        Operator::Shr => a >> distance?,
        Operator::BitAnd => a & b,
        Operator::BitXor => a ^ b,
        Operator::BitOr => a | b,
        Operator::Eq => (a == b).into(),
        Operator::Ne => (a != b).into(),
        Operator::Lt => (a < b).into(),
        Operator::Le => (a <= b).into(),
        Operator::Gt => (a > b).into(),
        Operator::Ge => (a >= b).into(),
        Operator::And | Operator::Or => is_true(&b).into(),
    })
}
