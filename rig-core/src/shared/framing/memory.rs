//! How much memory the elements of a value may take.

use super::Whole;

/// The bytes that elements may take beyond those which the size of the input earns them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Allowance(pub u64);

impl Allowance {
    pub const DEFAULT: Self = Self(256 << 20);
    /// What each byte of input earns.
    pub const PER_BYTE: usize = 64;

    /// What `max_memory` comes to.
    ///
    /// # Panics
    ///
    /// If that is no number of bytes.
    #[track_caller]
    pub const fn of(bytes: Option<Whole>) -> Self {
        match bytes {
            Some(bytes) if !bytes.is_negative() && bytes.bits() <= u64::MAX as u128 => {
                Self(bytes.bits() as u64)
            }
            _ => panic!(
                "`max_memory` is negative or too large\nhelp: give a number of bytes, up to `u64::MAX`"
            ),
        }
    }

    /// The limit for an input of `len` bytes.
    #[inline(always)]
    pub const fn limit(self, len: usize) -> usize {
        let base = if self.0 > usize::MAX as u64 { usize::MAX } else { self.0 as usize };
        base.saturating_add(len.saturating_mul(Self::PER_BYTE))
    }

    pub(super) const fn max(self, other: Self) -> Self {
        if self.0 > other.0 { self } else { other }
    }
}
