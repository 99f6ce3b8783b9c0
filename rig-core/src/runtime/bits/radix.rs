//! Where the digits of a dense array lie, and how a digit is divided off a number.

use super::Frame;
use crate::shared::arith::log2_ceil;

/// The blocks of digits of a dense array.
#[derive(Clone, Copy, Debug)]
pub struct Radix {
    pub len: usize,
    /// The low bits of each element, which lie apart from the digits.
    pub spill: usize,
    pub radix: u128,
    pub per_block: usize,
    pub block_bits: usize,
    /// The digits that fit in 64 bits. Peeling such a group off a block at once leaves only cheap divisions.
    pub(crate) per_group: usize,
    /// The count of values of a group.
    pub(crate) group_limit: u128,
    /// The count of values of a full block, and of the last.
    pub(crate) limits: [u128; 2],
}

impl Radix {
    pub const fn new(len: usize, spill: usize, radix: u128, per_block: usize, block_bits: usize) -> Self {
        let mut per_group = 1;
        let mut group_limit = radix;
        while per_group < per_block && group_limit.saturating_mul(radix) <= u64::MAX as u128 {
            per_group += 1;
            group_limit *= radix;
        }

        let in_last_block = len.saturating_sub(1) % per_block + 1;
        let limits = [radix.pow(per_block as u32), radix.pow(in_last_block as u32)];
        Self { len, spill, radix, per_block, block_bits, per_group, group_limit, limits }
    }

    /// Where the low bits of an element lie.
    #[inline(always)]
    pub const fn low(&self, frame: Frame, index: usize) -> Frame {
        frame.abs(index * self.spill, self.spill)
    }

    /// Where the block with an element's digit lies, and its count of values.
    #[inline(always)]
    pub const fn block(&self, frame: Frame, index: usize) -> (Frame, u128) {
        let block = index / self.per_block;
        let limit = self.limits[(block == self.len.saturating_sub(1) / self.per_block) as usize];
        (frame.abs(self.len * self.spill + block * self.block_bits, log2_ceil(limit)), limit)
    }
}

/// The quotient and remainder of a number below `limit`, in the narrowest integer that holds it.
#[inline(always)]
pub const fn divide(number: u128, radix: u128, limit: u128) -> (u128, u128) {
    if limit <= radix || radix == 0 {
        (0, number)
    } else if limit <= 1 << 32 {
        ((number as u32 / radix as u32) as u128, (number as u32 % radix as u32) as u128)
    } else if limit <= 1 << 64 {
        ((number as u64 / radix as u64) as u128, (number as u64 % radix as u64) as u128)
    } else {
        (number / radix, number % radix)
    }
}
