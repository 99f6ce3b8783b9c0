//! The arithmetic of lengths and conditions.

use super::Whole;

/// An operator on whole numbers. A comparison gives 1 or 0, and any number but 0 counts as true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Operator {
    Mul,
    Div,
    Rem,
    Add,
    Sub,
    Shl,
    Shr,
    BitAnd,
    /// `left & !right`, which needs no width.
    Without,
    BitXor,
    BitOr,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    And,
    Or,
    Min,
    Max,
    Pow,
    DivCeil,
    NextMultipleOf,
    AbsDiff,
}

/// `?`, which a `const fn` cannot use.
macro_rules! some {
    ($option:expr) => {
        match $option {
            Some(value) => value,
            None => return None,
        }
    };
}

impl Operator {
    /// The exact result, unless it has none, or it or an operand that it needs is no [`Whole`].
    #[inline(always)]
    pub const fn apply(self, left: Option<Whole>, right: Option<Whole>) -> Option<Whole> {
        let left = some!(left);
        if let (Self::And, true) | (Self::Or, false) = (self, left.is_zero()) {
            return Some(truth(!left.is_zero()));
        }
        let right = some!(right);
        // The optimiser seldom narrows an `i128` by itself, but it drops the rest where this cannot fail.
        if let (Some(left), Some(right)) = (left.to_isize(), right.to_isize()) {
            if let Some(narrow) = self.on_words(left, right) {
                return Some(Whole::signed(narrow as i128));
            }
        }
        if !left.is_huge && !right.is_huge {
            if let Some(number) = self.on_i128(left.low, right.low) {
                return Some(Whole::signed(number));
            }
        }
        self.on_any(left, right)
    }

    #[inline(always)]
    const fn on_words(self, left: isize, right: isize) -> Option<isize> {
        match self {
            Self::Mul => left.checked_mul(right),
            Self::Div => left.checked_div(right),
            Self::Rem => left.checked_rem(right),
            Self::Add => left.checked_add(right),
            Self::Sub => left.checked_sub(right),
            Self::DivCeil if left >= 0 && right > 0 => {
                Some((left as usize).div_ceil(right as usize) as isize)
            }
            Self::NextMultipleOf if left >= 0 && right > 0 => {
                left.checked_add((right - left % right) % right)
            }
            _ => None,
        }
    }

    #[inline(always)]
    const fn on_i128(self, left: i128, right: i128) -> Option<i128> {
        Some(match self {
            Self::Mul => return left.checked_mul(right),
            Self::Add => return left.checked_add(right),
            Self::Sub => return left.checked_sub(right),
            Self::Shl | Self::Shr if right < 0 || right > 127 => return None,
            Self::Shl if left << right >> right == left => left << right,
            Self::Shr => left >> right,
            Self::BitAnd => left & right,
            Self::Without => left & !right,
            Self::BitXor => left ^ right,
            Self::BitOr => left | right,
            Self::Eq => (left == right) as i128,
            Self::Ne => (left != right) as i128,
            Self::Lt => (left < right) as i128,
            Self::Le => (left <= right) as i128,
            Self::Gt => (left > right) as i128,
            Self::Ge => (left >= right) as i128,
            Self::And | Self::Or => (right != 0) as i128,
            Self::Min if left < right => left,
            Self::Max if left > right => left,
            Self::Min | Self::Max => right,
            _ => return None,
        })
    }

    /// The whole meaning, of which the two above are short cuts. It works on signs and magnitudes.
    #[inline]
    const fn on_any(self, left: Whole, right: Whole) -> Option<Whole> {
        let a = left.magnitude();
        let b = right.magnitude();
        let signs_differ = left.is_negative() != right.is_negative();
        match self {
            Self::Div | Self::Rem | Self::DivCeil if b == 0 => None,
            Self::Shl | Self::Shr | Self::Pow if right.is_negative() => None,
            Self::NextMultipleOf if right.is_negative() || b == 0 => None,

            Self::Mul => Whole::of_magnitude(some!(a.checked_mul(b)), signs_differ),
            Self::Div => Whole::of_magnitude(a / b, signs_differ),
            Self::DivCeil if signs_differ => Whole::of_magnitude(a / b, true),
            Self::DivCeil => Some(Whole::unsigned(a.div_ceil(b))),
            Self::Rem => Whole::of_magnitude(a % b, left.is_negative()),
            Self::NextMultipleOf if left.is_negative() => Whole::of_magnitude(a - a % b, true),
            Self::NextMultipleOf => Some(Whole::unsigned(some!(a.checked_next_multiple_of(b)))),
            Self::Add => sum(left, b, right.is_negative()),
            Self::Sub => sum(left, b, !right.is_negative()),
            Self::AbsDiff if signs_differ => Some(Whole::unsigned(some!(a.checked_add(b)))),
            Self::AbsDiff => Some(Whole::unsigned(a.abs_diff(b))),
            Self::Pow => {
                // A greater power than these overflows, or is of 0 or 1 and goes by whether it is odd.
                let exponent = if b < 128 { b } else { 128 + b % 2 } as u32;
                Whole::of_magnitude(some!(a.checked_pow(exponent)), left.is_negative() && b % 2 == 1)
            }

            Self::Shl if a == 0 => Some(left),
            Self::Shl if b > a.leading_zeros() as u128 => None,
            Self::Shl => Whole::of_magnitude(a << b, left.is_negative()),
            Self::Shr if b > 127 => Some(Whole::signed(-(left.is_negative() as i128))),
            Self::Shr if left.is_negative() => Some(Whole::signed(left.low >> b)),
            Self::Shr => Some(Whole::unsigned(a >> b)),
            Self::BitAnd => of_bits(left.low & right.low, left.is_negative() & right.is_negative()),
            Self::Without => of_bits(left.low & !right.low, left.is_negative() & !right.is_negative()),
            Self::BitXor => of_bits(left.low ^ right.low, signs_differ),
            Self::BitOr => of_bits(left.low | right.low, left.is_negative() | right.is_negative()),

            Self::Eq => Some(truth(!is_less(left, right) && !is_less(right, left))),
            Self::Ne => Some(truth(is_less(left, right) || is_less(right, left))),
            Self::Lt => Some(truth(is_less(left, right))),
            Self::Le => Some(truth(!is_less(right, left))),
            Self::Gt => Some(truth(is_less(right, left))),
            Self::Ge => Some(truth(!is_less(left, right))),
            Self::And | Self::Or => Some(truth(b != 0)),
            Self::Min => Some(if is_less(left, right) { left } else { right }),
            Self::Max => Some(if is_less(left, right) { right } else { left }),
        }
    }
}

#[inline(always)]
const fn truth(holds: bool) -> Whole {
    Whole::signed(holds as i128)
}

const fn is_less(left: Whole, right: Whole) -> bool {
    if left.is_huge == right.is_huge { left.low < right.low } else { right.is_huge }
}

/// `left`, plus the number with this magnitude and sign.
const fn sum(left: Whole, magnitude: u128, is_negative: bool) -> Option<Whole> {
    if left.is_negative() == is_negative {
        Whole::of_magnitude(some!(left.magnitude().checked_add(magnitude)), is_negative)
    } else {
        let is_left_greater = left.magnitude() > magnitude;
        Whole::of_magnitude(left.magnitude().abs_diff(magnitude), is_negative != is_left_greater)
    }
}

/// The number with these low bits, above which all are ones or all are zeros.
const fn of_bits(low: i128, is_negative: bool) -> Option<Whole> {
    if is_negative && low >= 0 { None } else { Some(Whole::of_bits(low as u128, is_negative)) }
}
