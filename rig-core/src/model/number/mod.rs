//! Numbers that may be known only once the user's constants are evaluated.

mod codes;
mod digest;
mod opaque;

pub use codes::Codes;
pub(crate) use codes::Planned;
pub(crate) use digest::mix;
pub use opaque::Opaque;

use crate::model::prelude::*;
use crate::shared::arith::{Op, Plan};
use core::fmt;

/// A width, offset, length or tag: a literal, or a [`Symbol`] plus a literal.
#[derive(Clone, Debug)]
pub struct Num {
    /// With its digest, by which numbers are compared.
    symbol: Option<Rc<(u128, Symbol)>>,
    literal: u128,
}

/// The unknown part of a [`Num`].
#[derive(Debug)]
#[non_exhaustive]
pub enum Symbol {
    /// A constant expression of the user's, by its text and the scope it is written in.
    Constant(Opaque),
    /// Something that an opaque leaf publishes.
    Fact(Opaque, Fact),
    #[doc(hidden)]
    Op(Op, Vec<Num>),
    #[doc(hidden)]
    Plan(Plan, Vec<Num>, usize),
    #[doc(hidden)]
    Output(Num, usize),
}

/// What an opaque leaf publishes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fact {
    /// Its width.
    Bits,
    /// 1 if it has any value, or 0.
    Inhabited,
    /// The odd factor of its number of codes.
    CodesOdd,
    /// The exponent of two in its number of codes.
    CodesShift,
    /// How many of its lowest bits are always zero.
    LowZeros,
    /// For an integer, its least value in two's complement.
    Least,
    /// For an integer, its greatest value.
    Greatest,
    /// 1 if [`Rule::Ordered`](crate::model::Rule::Ordered) can number its values, or 0.
    HasOrder,
    /// The odd factor of the number of codes that it then has.
    KeysOdd,
    /// The exponent of two in that number.
    KeysShift,
}

impl Num {
    fn symbolic(symbol: Symbol) -> Self {
        let all = |seed, nums: &[Num]| nums.iter().fold(seed, |digest, num| mix(digest, num.digest()));
        let digest = match &symbol {
            Symbol::Constant(name) => mix(1, name.digest()),
            Symbol::Fact(leaf, fact) => mix(mix(2, *fact as u128), leaf.digest()),
            Symbol::Op(op, args) => all(mix(3, *op as u128), args),
            Symbol::Plan(plan, args, _) => all(mix(4, *plan as u128), args),
            Symbol::Output(plan, index) => mix(mix(5, *index as u128), plan.digest()),
        };
        Self { symbol: Some(Rc::new((digest, symbol))), literal: 0 }
    }

    /// The value of a constant expression that only the compiler can evaluate.
    pub fn constant(name: Opaque) -> Self {
        Self::symbolic(Symbol::Constant(name))
    }

    /// A number that `leaf` publishes.
    pub fn fact(leaf: &Opaque, fact: Fact) -> Self {
        Self::symbolic(Symbol::Fact(leaf.clone(), fact))
    }

    #[doc(hidden)]
    pub fn digest(&self) -> u128 {
        mix(self.symbol_digest().unwrap_or(0), self.literal)
    }

    /// The value, if it is known.
    pub fn known(&self) -> Option<u128> {
        self.symbol.is_none().then_some(self.literal)
    }

    /// Whether the value is known to be `value`.
    pub fn is(&self, value: u128) -> bool {
        self.symbol.is_none() && self.literal == value
    }

    /// The symbol with its digest, and the literal that is added to it, wrapping.
    #[doc(hidden)]
    pub fn parts(&self) -> (Option<&(u128, Symbol)>, u128) {
        (self.symbol.as_deref(), self.literal)
    }

    fn symbol_digest(&self) -> Option<u128> {
        self.symbol.as_deref().map(|(digest, _)| *digest)
    }

    /// The symbol alone.
    fn bare(&self) -> Self {
        Self { symbol: self.symbol.clone(), literal: 0 }
    }

    /// `self + other`. It wraps, so that a negative tag has a successor.
    pub fn plus(&self, other: &Self) -> Self {
        let symbol = match (&self.symbol, &other.symbol) {
            (Some(_), Some(_)) => Self::symbolic(Symbol::Op(Op::Add, vec![self.bare(), other.bare()])).symbol,
            (symbol, None) | (None, symbol) => symbol.clone(),
        };
        Self { symbol, literal: self.literal.wrapping_add(other.literal) }
    }

    /// `self - other`, stopping at zero.
    pub fn minus(&self, other: &Self) -> Self {
        if self.bare() == other.bare() {
            self.literal.saturating_sub(other.literal).into()
        } else if other.is(0) {
            self.clone()
        } else {
            Self::apply(Op::Sub, [self.clone(), other.clone()])
        }
    }

    /// `self * other`.
    pub fn times(&self, other: &Self) -> Self {
        Self::apply(Op::Mul, [self.clone(), other.clone()])
    }

    /// 1 if `self == other`, or 0.
    pub(crate) fn equals(&self, other: &Self) -> Self {
        Self::apply(Op::Equal, [self.clone(), other.clone()])
    }

    /// 1 if `self <= other`, or 0.
    pub(crate) fn at_most(&self, other: &Self) -> Self {
        Self::apply(Op::AtMost, [self.clone(), other.clone()])
    }

    #[doc(hidden)]
    pub fn apply(op: Op, operands: impl IntoIterator<Item = Self>) -> Self {
        let mut args = Vec::new();
        let mut known = Vec::new();
        for operand in operands {
            if operand.symbol.is_none() {
                known.push(operand.literal);
            }
            args.push(operand);
        }
        if known.len() == args.len() { op.of(&known).into() } else { Self::simplified(op, args) }
    }

    /// `op` on operands of which some are unknown, without those that cannot change the result.
    fn simplified(op: Op, mut args: Vec<Self>) -> Self {
        match op {
            Op::Mul if args.iter().any(|arg| arg.is(0)) => return 0.into(),
            Op::Mul => args.retain(|arg| !arg.is(1)),
            Op::Max => {
                args.retain(|arg| !arg.is(0));
                args.dedup();
            }
            Op::Equal | Op::AtMost if args[0].bare() == args[1].bare() => {
                return op.of(&[args[0].literal, args[1].literal]).into();
            }
            Op::AtMost if args[0].is(0) => return 1.into(),
            Op::Bits if args[0].is(1) => return args.swap_remove(1),
            _ => {}
        }
        match op {
            Op::Mul | Op::Max if args.len() == 1 => args.swap_remove(0),
            _ => Self::symbolic(Symbol::Op(op, args)),
        }
    }

    /// The value, given those of constants and facts.
    pub fn evaluate(&self, lookup: &dyn Fn(&Symbol) -> u128) -> u128 {
        let Some((_, symbol)) = self.symbol.as_deref() else { return self.literal };

        let all = |nums: &[Num]| nums.iter().map_to_vec(|num| num.evaluate(lookup));
        let value = match symbol {
            Symbol::Op(op, args) => op.of(&all(args)),
            Symbol::Output(call, index) => match call.symbol.as_deref() {
                Some((_, Symbol::Plan(plan, args, outputs))) => run(*plan, &all(args), *outputs)[*index],
                _ => 0,
            },
            _ => lookup(symbol),
        };
        self.literal.wrapping_add(value)
    }
}

fn run(plan: Plan, input: &[u128], outputs: usize) -> Vec<u128> {
    let mut out = vec![0; outputs];
    plan.fill(input, &mut out);
    out
}

impl From<u128> for Num {
    fn from(literal: u128) -> Self {
        Self { symbol: None, literal }
    }
}

impl PartialEq for Num {
    fn eq(&self, other: &Self) -> bool {
        self.literal == other.literal && self.symbol_digest() == other.symbol_digest()
    }
}

impl Eq for Num {}

impl core::hash::Hash for Num {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        state.write_u128(self.symbol_digest().unwrap_or(0) ^ self.literal);
    }
}

impl fmt::Display for Num {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.symbol.as_deref() {
            None => return write!(f, "{}", self.literal),
            Some((_, Symbol::Constant(name))) => write!(f, "{name}")?,
            Some((_, Symbol::Fact(leaf, Fact::Bits))) => write!(f, "{leaf}::BITS")?,
            Some(_) => return f.write_str("?"),
        }
        if self.literal == 0 { Ok(()) } else { write!(f, " + {}", self.literal) }
    }
}
