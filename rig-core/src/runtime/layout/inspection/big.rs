//! A count of values that may be far past 2^128.

use crate::shared::arith::ones;

const LIMBS: usize = 8;

/// `limbs * 2^(64 * shift)`, lowest limb first. What no longer fits is rounded up.
#[derive(Clone, Copy)]
pub(super) struct Big {
    limbs: [u64; LIMBS],
    shift: usize,
}

impl Big {
    pub(super) const ZERO: Self = Self::new(0);
    pub(super) const ONE: Self = Self::new(1);
    pub(super) const TWO: Self = Self::new(2);

    const fn new(value: u128) -> Self {
        let mut limbs = [0; LIMBS];
        limbs[0] = value as u64;
        limbs[1] = (value >> 64) as u64;
        Self { limbs, shift: 0 }
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn up_to(last: u128) -> Self {
        Self::new(last).plus(Self::ONE)
    }

    /// `2^bits - self`, for at most 128 bits.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn left_of(self, bits: usize) -> Self {
        let low = u128::from(self.limbs[0]) | u128::from(self.limbs[1]) << 64;
        ones(bits).checked_sub(low).filter(|_| self.limbs[2] == 0).map_or(Self::ZERO, Self::up_to)
    }

    /// Keeps the highest limbs.
    #[cfg_attr(debug_assertions, inline)]
    fn rounded(wide: &[u64], shift: usize) -> Self {
        let Some(top) = wide.iter().rposition(|limb| *limb != 0) else { return Self::ZERO };
        let (dropped, kept) = wide.split_at((top + 1).saturating_sub(LIMBS));
        let big = Self { limbs: core::array::from_fn(|index| kept[index]), shift: shift + dropped.len() };
        if dropped.iter().all(|limb| *limb == 0) {
            big
        } else {
            big.plus(Self { shift: big.shift, ..Self::ONE })
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn plus(self, other: Self) -> Self {
        let (high, low) = if self.shift >= other.shift { (self, other) } else { (other, self) };
        let (dropped, kept) = low.limbs.split_at((high.shift - low.shift).min(LIMBS));
        let mut wide = [0; LIMBS + 1];
        let mut carry = u128::from(dropped.iter().any(|limb| *limb != 0));
        for (index, limb) in wide.iter_mut().enumerate() {
            for limbs in [&high.limbs, kept] {
                carry += u128::from(*limbs.get(index).unwrap_or(&0));
            }
            *limb = carry as u64;
            carry >>= 64;
        }
        Self::rounded(&wide, high.shift)
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn times(self, other: Self) -> Self {
        let mut wide = [0; 2 * LIMBS];
        for (row, factor) in self.limbs.into_iter().enumerate() {
            let mut carry = 0;
            for (column, limb) in other.limbs.into_iter().enumerate() {
                let sum = u128::from(factor) * u128::from(limb) + u128::from(wide[row + column]) + carry;
                wide[row + column] = sum as u64;
                carry = sum >> 64;
            }
            wide[row + LIMBS] = carry as u64;
        }
        Self::rounded(&wide, self.shift + other.shift)
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn pow(self, exponent: usize) -> Self {
        if exponent == 0 {
            return Self::ONE;
        }
        let half = self.pow(exponent / 2);
        half.times(half).times(if exponent % 2 == 1 { self } else { Self::ONE })
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn log2_ceil(self) -> usize {
        let Some(top) = self.limbs.iter().rposition(|limb| *limb != 0) else { return 0 };
        let is_power = self.limbs.iter().map(|limb| limb.count_ones()).sum::<u32>() == 1;
        64 * (self.shift + top) + self.limbs[top].ilog2() as usize + usize::from(!is_power)
    }
}
