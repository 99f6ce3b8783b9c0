//! The arithmetic of layouts, as `const fn`s.
//!
//! The macro calls these where it knows the numbers and emits calls to them where it does not,
//! so a layout is the same whether a leaf is known by name or reached through its constants.

mod message;
mod op;
mod plan;
#[cfg(feature = "thin")]
pub mod steal;

pub use message::Message;
pub use op::Op;
pub use plan::Plan;

/// The most bits that a width, offset or length may be, which keeps all arithmetic in range.
pub const MAX_BITS: u128 = 1 << 31;

/// An array up to this wide is hashed as the tuple of its elements, and a longer one by its first
/// two and its length.
pub const UNROLLED_BITS: usize = 512;

/// The lowest `width` bits set.
#[inline(always)]
pub const fn ones(width: usize) -> u128 {
    if width >= 128 { u128::MAX } else { (1 << width) - 1 }
}

/// `value << by`, or zero once every bit is gone.
#[inline(always)]
pub const fn shl(value: u128, by: usize) -> u128 {
    if by >= 128 { 0 } else { value << by }
}

/// `value >> by`, or zero once every bit is gone.
#[inline(always)]
pub const fn shr(value: u128, by: usize) -> u128 {
    if by >= 128 { 0 } else { value >> by }
}

/// `width` bits of `value`, from bit `from` up.
#[inline(always)]
pub const fn slice(value: u128, from: usize, width: usize) -> u128 {
    shr(value, from) & ones(width)
}

/// The bits needed to write `value`.
#[inline(always)]
pub const fn bit_len(value: u128) -> usize {
    (128 - value.leading_zeros()) as usize
}

/// The bits needed to tell `count` things apart.
#[inline(always)]
pub const fn log2_ceil(count: u128) -> usize {
    bit_len(count.saturating_sub(1))
}

/// The width of the tag of a sum whose tags are not chosen: the paper's 8 bits, growing by whole bytes.
pub const fn plain_tag_width(arms: usize) -> usize {
    if arms <= 256 { 8 } else { log2_ceil(arms as u128).next_multiple_of(8) }
}

/// The low `width` bits of `raw`, read as two's complement.
#[inline(always)]
pub const fn sign_extend(raw: u128, width: usize) -> i128 {
    match width {
        0 => 0,
        // Narrow shifts are cheaper, and the optimiser does not always find them.
        1..=32 => ((raw as i32) << (32 - width) >> (32 - width)) as i128,
        33..=64 => ((raw as i64) << (64 - width) >> (64 - width)) as i128,
        65..128 => (raw as i128) << (128 - width) >> (128 - width),
        _ => raw as i128,
    }
}

/// A number of codes, `odd * 2^shift`. It is zero where `odd` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    pub odd: u128,
    pub shift: usize,
}

impl Count {
    pub const ZERO: Self = Self { odd: 0, shift: 0 };

    /// `factor * 2^shift`.
    pub const fn new(factor: u128, shift: usize) -> Self {
        if factor == 0 {
            return Self::ZERO;
        }
        let zeros = factor.trailing_zeros();
        Self { odd: factor >> zeros, shift: shift.saturating_add(zeros as usize) }
    }

    /// `(last + 1) * 2^shift`, which reaches one further than `new` can.
    pub const fn up_to(last: u128, shift: usize) -> Self {
        match last.checked_add(1) {
            Some(factor) => Self::new(factor, shift),
            None => Self::new(1, shift.saturating_add(128)),
        }
    }

    /// The bits that these codes take.
    #[inline(always)]
    pub const fn bits(self) -> usize {
        self.shift.saturating_add(log2_ceil(self.odd))
    }
}

/// Whether a tag of `width` bits is one of `first..=last`, which wraps around where `first` is negative.
#[inline(always)]
pub const fn is_among(tag: u128, first: u128, last: u128, width: usize) -> bool {
    tag.wrapping_sub(first) & ones(width) <= last.wrapping_sub(first) & ones(width)
}
