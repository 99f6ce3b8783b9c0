//! What code needs to choose between variants without a branch.

use crate::runtime::bits::{Carrier, Cursor, Frame, Position, Sink, Source, positions, select_unpredictable};
use crate::runtime::value::Rep;
use crate::shared::format::Format;
use core::marker::PhantomData;

positions! {
    /// A number as wide as it is in memory.
    InMemory<F: Rep> = {
        let bits = size_of::<F>() * 8;
        Cursor::root(Frame::new(bits, Format::LITTLE), Carrier::of(bits), false, false)
    };
}

/// The fields of one variant of `T` where rustc keeps them, so that variants can be chosen between as words.
///
/// What goes in comes out again whatever rustc's layout is, which
/// decides only whether this saves a branch. For a `T` past 16 bytes it does nothing.
#[derive(Debug)]
pub struct Image<T>(u128, PhantomData<T>);

impl<T> Image<T> {
    pub const EMPTY: Self = Self(0, PhantomData);

    /// The offset of a field in a value, which the optimiser sees as a constant.
    #[inline(always)]
    pub fn slot<F>(whole: &T, field: &F) -> usize {
        core::ptr::from_ref(field).addr().wrapping_sub(core::ptr::from_ref(whole).addr())
    }

    /// Puts a field in at its [`slot`](Self::slot).
    #[inline(always)]
    pub fn with<F: Rep>(self, slot: usize, field: &F) -> Self {
        let mut sink = Sink::zero();
        field.__write::<InMemory<F>>(&mut sink);
        Self(self.0 | sink.word.wrapping_shl(slot.wrapping_mul(8) as u32), PhantomData)
    }

    /// `self` if `chosen`, or else `other`. Of the widths tried, only halves stay conditional moves.
    #[inline(always)]
    pub fn or(self, chosen: bool, other: Self) -> Self {
        let half = |at: u32| {
            u128::from(select_unpredictable(chosen, (self.0 >> at) as u64, (other.0 >> at) as u64)) << at
        };
        Self(half(0) | half(64), PhantomData)
    }

    /// The field that was put in as `original`.
    #[inline(always)]
    pub fn field<F: Rep>(&self, slot: usize, original: F, is_checked: bool) -> F {
        // Trusted reads mostly feed a `match` at once, which a branch here merges with.
        if size_of::<T>() > 16 || !is_checked {
            original
        } else {
            let source = Source::word(self.0.wrapping_shr(slot.wrapping_mul(8) as u32));
            F::__get::<InMemory<F>>(&source)
        }
    }
}

/// `bits`, or else zero. The mask comes from a table, since a test of any choice between the two
/// would be turned back into a branch.
#[inline(always)]
pub const fn only_if(applies: bool, bits: u128) -> u128 {
    const MASKS: &[u64; 2] = &[0, u64::MAX];
    ((bits as u64 | (bits >> 64) as u64) & MASKS[applies as usize]) as u128
}

/// Whether a choice between two whole values is a conditional move, and dropping one is nothing.
#[inline(always)]
pub const fn fits_a_register<T>() -> bool {
    size_of::<T>() <= 8 && !core::mem::needs_drop::<T>()
}

/// Whether reading a `T` cannot fail, and runs none of the user's code.
#[inline(always)]
pub const fn is_total<T: Rep>() -> bool {
    const { T::LAYOUT.accepts_every_word() }
}

/// `value` if it is `chosen` or there is no `other`, without a branch.
#[inline(always)]
pub fn prefer<T>(chosen: bool, value: T, other: Option<T>) -> Option<T> {
    Some(match other {
        Some(other) => select_unpredictable(chosen, value, other),
        None => value,
    })
}

/// Calls `read`. A small value then crosses a function's boundary as one word, and stays one where it meets
/// a value that was chosen as a word.
#[inline(always)]
pub fn as_a_whole<T>(read: impl FnOnce() -> T) -> T {
    read()
}
