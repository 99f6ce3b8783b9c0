//! The arithmetic of lengths and conditions.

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
}

impl Operator {
    /// The result, unless it or an operand that it needs is no `i128`.
    #[inline(always)]
    pub const fn apply(self, left: Option<i128>, right: Option<i128>) -> Option<i128> {
        let (a, b) = match (self, left, right) {
            (Self::And, Some(0), _) => return Some(0),
            (Self::Or, Some(a), _) if a != 0 => return Some(1),
            (_, Some(a), Some(b)) => (a, b),
            _ => return None,
        };
        // The optimiser seldom narrows an `i128` by itself, but it drops the rest where this cannot fail.
        let (narrow_a, narrow_b) = (a as isize, b as isize);
        let narrow = match self {
            _ if narrow_a as i128 != a || narrow_b as i128 != b => None,
            Self::Mul => narrow_a.checked_mul(narrow_b),
            Self::Div => narrow_a.checked_div(narrow_b),
            Self::Rem => narrow_a.checked_rem(narrow_b),
            Self::Add => narrow_a.checked_add(narrow_b),
            Self::Sub => narrow_a.checked_sub(narrow_b),
            _ => None,
        };
        if let Some(narrow) = narrow {
            return Some(narrow as i128);
        }
        Some(match self {
            Self::Mul => return a.checked_mul(b),
            Self::Div => return a.checked_div(b),
            Self::Rem => return a.checked_rem(b),
            Self::Add => return a.checked_add(b),
            Self::Sub => return a.checked_sub(b),
            Self::Shl | Self::Shr if b < 0 || b > 127 => return None,
            Self::Shl if a << b >> b != a => return None,
            Self::Shl => a << b,
            Self::Shr => a >> b,
            Self::BitAnd => a & b,
            Self::BitXor => a ^ b,
            Self::BitOr => a | b,
            Self::Eq => (a == b) as i128,
            Self::Ne => (a != b) as i128,
            Self::Lt => (a < b) as i128,
            Self::Le => (a <= b) as i128,
            Self::Gt => (a > b) as i128,
            Self::Ge => (a >= b) as i128,
            Self::And | Self::Or => (b != 0) as i128,
        })
    }
}

#[cfg(feature = "model")]
impl Operator {
    /// Each with its sign in Rust, and how tightly it binds there. Longer signs come first.
    pub const ALL: [(Self, &str, u8); 18] = [
        (Self::Shl, "<<", 7),
        (Self::Shr, ">>", 7),
        (Self::Eq, "==", 3),
        (Self::Ne, "!=", 3),
        (Self::Le, "<=", 3),
        (Self::Ge, ">=", 3),
        (Self::And, "&&", 2),
        (Self::Or, "||", 1),
        (Self::Mul, "*", 9),
        (Self::Div, "/", 9),
        (Self::Rem, "%", 9),
        (Self::Add, "+", 8),
        (Self::Sub, "-", 8),
        (Self::BitAnd, "&", 6),
        (Self::BitXor, "^", 5),
        (Self::BitOr, "|", 4),
        (Self::Lt, "<", 3),
        (Self::Gt, ">", 3),
    ];

    /// Its sign, and how tightly it binds.
    pub fn syntax(self) -> (&'static str, u8) {
        Self::ALL
            .iter()
            .find(|(operator, ..)| *operator == self)
            .map_or(("?", 0), |(_, sign, binding)| (sign, *binding))
    }

    /// Whether it compares its operands.
    pub fn is_comparison(self) -> bool {
        self.syntax().1 == Self::Eq.syntax().1
    }
}
