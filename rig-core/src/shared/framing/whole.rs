//! The numbers in expressions.

use crate::shared::arith::ones;

/// A whole number from the least `i128` to the greatest `u128`, so that it holds any of Rust's integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Whole {
    /// Its low 128 bits.
    pub(super) low: i128,
    /// Whether it is past the greatest `i128`. For most types the optimiser knows that it is not.
    pub(super) is_huge: bool,
}

impl Whole {
    pub const ZERO: Self = Self::signed(0);
    pub const ONE: Self = Self::signed(1);

    #[inline(always)]
    pub const fn signed(number: i128) -> Self {
        Self { low: number, is_huge: false }
    }

    #[inline(always)]
    pub const fn unsigned(number: u128) -> Self {
        Self { low: number as i128, is_huge: (number as i128) < 0 }
    }

    /// The number with these low bits, whose sign has been extended if it has one.
    #[inline(always)]
    pub const fn of_bits(bits: u128, is_signed: bool) -> Self {
        if is_signed { Self::signed(bits as i128) } else { Self::unsigned(bits) }
    }

    pub(super) const fn of_magnitude(magnitude: u128, is_negative: bool) -> Option<Self> {
        if !is_negative {
            Some(Self::unsigned(magnitude))
        } else if magnitude <= i128::MIN.unsigned_abs() {
            Some(Self::signed((magnitude as i128).wrapping_neg()))
        } else {
            None
        }
    }

    /// Its low 128 bits, in two's complement.
    #[inline(always)]
    pub const fn bits(self) -> u128 {
        self.low as u128
    }

    #[inline(always)]
    pub const fn is_zero(self) -> bool {
        self.low == 0
    }

    #[inline(always)]
    pub const fn is_negative(self) -> bool {
        self.low < 0 && !self.is_huge
    }

    #[inline(always)]
    pub const fn magnitude(self) -> u128 {
        if self.is_huge { self.bits() } else { self.low.unsigned_abs() }
    }

    #[inline(always)]
    pub const fn to_i128(self) -> Option<i128> {
        if self.is_huge { None } else { Some(self.low) }
    }

    #[inline(always)]
    pub const fn to_isize(self) -> Option<isize> {
        let narrow = self.low as isize;
        if self.is_huge || narrow as i128 != self.low { None } else { Some(narrow) }
    }
}

impl From<i128> for Whole {
    #[inline(always)]
    fn from(number: i128) -> Self {
        Self::signed(number)
    }
}

impl core::fmt::Display for Whole {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        if self.is_huge { self.bits().fmt(f) } else { self.low.fmt(f) }
    }
}

/// The range of an integer type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Width {
    /// At most 128.
    pub bits: usize,
    pub is_signed: bool,
}

impl Width {
    pub const BOOL: Self = Self { bits: 1, is_signed: false };

    /// The number that these bits stand for.
    #[inline(always)]
    pub const fn number(self, bits: u128) -> Whole {
        if self.is_signed {
            Whole::signed(crate::shared::arith::sign_extend(bits, self.bits))
        } else if self.bits < 128 {
            Whole::signed(bits as i128)
        } else {
            Whole::unsigned(bits)
        }
    }

    /// The bits of a number, if it is in the range.
    #[inline(always)]
    pub const fn fit(self, number: Whole) -> Option<u128> {
        let bits = number.bits() & ones(self.bits);
        let back = self.number(bits);
        if back.low == number.low && back.is_huge == number.is_huge { Some(bits) } else { None }
    }

    /// What `!` gives.
    #[inline(always)]
    pub const fn complement(self, number: Whole) -> Option<Whole> {
        match self.fit(number) {
            Some(bits) => Some(self.number(bits ^ ones(self.bits))),
            None => None,
        }
    }

    /// Whether a cast to it refuses a number outside its range. One of 64 bits or more only names a type.
    pub const fn checks_casts(self) -> bool {
        self.bits < 64
    }

    /// What `as` gives, which is never another number.
    #[inline(always)]
    pub const fn cast(self, number: Whole) -> Option<Whole> {
        if self.checks_casts() && self.fit(number).is_none() { None } else { Some(number) }
    }

    /// That of a primitive integer or a `bool`. A `usize` has 64 bits on every target.
    #[cfg(feature = "model")]
    pub fn named(name: &str) -> Option<Self> {
        let (sign, bits) = name.split_at_checked(1)?;
        let bits = match bits {
            "size" => 64,
            "8" | "16" | "32" | "64" | "128" => bits.parse().ok()?,
            _ => return (name == "bool").then_some(Self::BOOL),
        };
        matches!(sign, "u" | "i").then_some(Self { bits, is_signed: sign == "i" })
    }
}
