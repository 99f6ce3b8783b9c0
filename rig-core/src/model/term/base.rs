//! The base types: the paper's seven, and Rust's.

use crate::model::number::Codes;
use crate::shared::arith::ones;
use core::fmt;

/// A type that the model knows every value of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Base {
    /// `bool` in the paper's 8 bits.
    Bool,
    /// `bool` in 1 bit.
    Bit,
    /// The paper's 8-bit character.
    Char8,
    /// Rust's `char`, in 32 bits.
    Char,
    /// `f32`, the paper's Float.
    F32,
    /// `f64`.
    F64,
    /// An unsigned integer of 1 to 128 bits.
    Unsigned(u8),
    /// A two's complement integer of 1 to 128 bits.
    Signed(u8),
    /// An unsigned integer other than zero.
    NonZeroUnsigned(u8),
    /// A two's complement integer other than zero.
    NonZeroSigned(u8),
}

impl Base {
    /// The base type with this Rust name.
    pub fn named(name: &str) -> Option<Self> {
        let width = |prefix: &str| {
            let digits = name.strip_prefix(prefix).filter(|digits| !digits.starts_with('0'))?;
            digits.parse::<u8>().ok().filter(|bits| (1..=128).contains(bits))
        };
        let machine = |prefix: &str| width(prefix).filter(|bits| *bits >= 8 && bits.is_power_of_two());
        match name {
            "bool" => Some(Self::Bool),
            "Char8" => Some(Self::Char8),
            "char" => Some(Self::Char),
            "f32" => Some(Self::F32),
            "f64" => Some(Self::F64),
            _ => (width("u").map(Self::Unsigned))
                .or_else(|| width("i").map(Self::Signed))
                .or_else(|| machine("NonZeroU").map(Self::NonZeroUnsigned))
                .or_else(|| machine("NonZeroI").map(Self::NonZeroSigned)),
        }
    }

    /// The width of the representation.
    pub fn bits(self) -> usize {
        match self {
            Self::Bit => 1,
            Self::Bool | Self::Char8 => 8,
            Self::Char | Self::F32 => 32,
            Self::F64 => 64,
            Self::Unsigned(bits)
            | Self::Signed(bits)
            | Self::NonZeroUnsigned(bits)
            | Self::NonZeroSigned(bits) => bits.into(),
        }
    }

    /// The number of bit patterns from the lowest value to the highest.
    pub fn codes(self) -> Codes {
        match self {
            Self::Char => Codes::exactly(0x11_0000),
            _ => self.values(),
        }
    }

    /// The number of values.
    pub fn values(self) -> Codes {
        match self {
            Self::Bool => Codes::exactly(2),
            Self::Char => Codes::exactly(0x11_0000 - 0x800),
            Self::NonZeroUnsigned(_) | Self::NonZeroSigned(_) => Codes::exactly(ones(self.bits())),
            _ => Codes::of_width((self.bits() as u128).into()),
        }
    }

    /// Whether every pattern of its bits is a value.
    pub fn is_full(self) -> bool {
        self.values() == Codes::of_width((self.bits() as u128).into())
    }

    /// The bits of the value that `1 ⊑ self` picks: the paper's zero, `true` and `'a'`, and one
    /// where there is no zero.
    pub fn default_bits(self) -> u128 {
        match self {
            Self::Bool | Self::Bit | Self::NonZeroUnsigned(_) | Self::NonZeroSigned(_) => 1,
            Self::Char | Self::Char8 => 'a' as u128,
            _ => 0,
        }
    }

    /// Whether `wider` is another integer type that holds every value of this one.
    pub fn widens_to(self, wider: Self) -> bool {
        match (self, wider) {
            (Self::Unsigned(a), Self::Unsigned(b) | Self::Signed(b)) | (Self::Signed(a), Self::Signed(b)) => {
                a < b
            }
            _ => false,
        }
    }
}

impl fmt::Display for Base {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool => f.write_str("bool"),
            Self::Bit => f.write_str("bit"),
            Self::Char8 => f.write_str("Char8"),
            Self::Char => f.write_str("char"),
            Self::F32 => f.write_str("f32"),
            Self::F64 => f.write_str("f64"),
            Self::Unsigned(bits) => write!(f, "u{bits}"),
            Self::Signed(bits) => write!(f, "i{bits}"),
            Self::NonZeroUnsigned(bits) => write!(f, "NonZeroU{bits}"),
            Self::NonZeroSigned(bits) => write!(f, "NonZeroI{bits}"),
        }
    }
}
