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

/// The exact result, if it has one in the range of Rust's integers.
/// `right` is asked for only where Rust would evaluate it.
pub fn operate(operator: Operator, a: BigInt, right: impl FnOnce() -> Option<BigInt>) -> Option<BigInt> {
    if matches!((operator, is_true(&a)), (Operator::And, false) | (Operator::Or, true)) {
        return Some(is_true(&a).into());
    }
    let b = right()?;
    // Past this, a shift or a power is out of range, or the same as with one that is as odd.
    let distance = u32::try_from(b.clone().min(BigInt::from(256) + (&b & BigInt::from(1)))).ok();
    Some(match operator {
        Operator::Div | Operator::Rem | Operator::DivCeil if !is_true(&b) => return None,
        Operator::NextMultipleOf if b <= BigInt::ZERO => return None,
        Operator::Mul => a * b,
        Operator::Div => a / b,
        Operator::Rem => a % b,
        Operator::Add => a + b,
        Operator::Sub => a - b,
        Operator::Shl => a << distance?,
        Operator::Shr => a >> distance?,
        Operator::BitAnd => a & b,
        Operator::Without => a & !b,
        Operator::BitXor => a ^ b,
        Operator::BitOr => a | b,
        Operator::Eq => (a == b).into(),
        Operator::Ne => (a != b).into(),
        Operator::Lt => (a < b).into(),
        Operator::Le => (a <= b).into(),
        Operator::Gt => (a > b).into(),
        Operator::Ge => (a >= b).into(),
        Operator::And | Operator::Or => is_true(&b).into(),
        Operator::Min => a.min(b),
        Operator::Max => a.max(b),
        Operator::Pow => a.pow(distance?),
        Operator::DivCeil => ceiling(&a, &b),
        Operator::NextMultipleOf => ceiling(&a, &b) * b,
        Operator::AbsDiff => (a - b).magnitude().clone().into(),
    })
    .filter(is_in_range)
}

/// Whether one of Rust's integers holds it.
fn is_in_range(number: &BigInt) -> bool {
    i128::try_from(number).is_ok() || u128::try_from(number).is_ok()
}

fn ceiling(a: &BigInt, b: &BigInt) -> BigInt {
    let was_rounded_down = is_true(&(a % b)) && a.sign() == b.sign();
    a / b + u8::from(was_rounded_down)
}

/// The width and the sign of a type that a cast names.
pub(super) fn primitive(name: &str) -> Option<(usize, bool)> {
    let width = match name {
        "bool" => 1,
        "usize" | "isize" => 64,
        _ => name.get(1..)?.parse().ok()?,
    };
    Some((width, name.starts_with('i')))
}
