//! What every reader in a bit stream is given: the bits that are left.

use crate::runtime::value::ErrorKind;
use crate::runtime::wire::context::{Cursor, Interest, Mode};
use crate::runtime::wire::error::{Cause, Wording};
use crate::runtime::wire::traits::Start;

/// The most bits that one step takes. So many are loaded at a time, unless the input ends.
pub(super) const STEP: u32 = 56;

/// The bits that have been taken from the input and not yet read. They end on a byte boundary.
#[derive(Clone, Copy, Debug)]
pub(super) struct Loaded {
    /// The next bit is the highest in a big-endian stream, and else the lowest. After the loaded bits come
    /// zeros, or the bits that follow in the input.
    pub(super) word: u64,
    /// At most 63.
    pub(super) len: u32,
}

impl Loaded {
    pub(super) const NOTHING: Self = Self { word: 0, len: 0 };

    /// The same with at least [`STEP`] bits, or all that there are, and how many of the bytes that took.
    #[inline(never)]
    fn refilled<const BIG: bool>(self, bytes: &[u8]) -> (u64, usize) {
        let room = (63 - self.len as usize) / 8;
        let chunk = match bytes.first_chunk() {
            Some(chunk) if BIG => u64::from_be_bytes(*chunk),
            Some(chunk) => u64::from_le_bytes(*chunk),
            None if BIG => bytes.iter().rfold(0, |word, byte| word >> 8 | u64::from(*byte) << 56),
            None => bytes.iter().rfold(0, |word, byte| word << 8 | u64::from(*byte)),
        };
        let more = if BIG { chunk >> self.len } else { chunk << self.len };
        (self.word | more, room.min(bytes.len()))
    }

    /// Takes the number in the next `width` bits, which must be loaded.
    #[inline(always)]
    pub(super) const fn take<const BIG: bool>(&mut self, width: u32) -> u64 {
        let word = self.word;
        self.word = if BIG { word << width } else { word >> width };
        self.len -= width;
        if BIG { word >> 1 >> (63 - width) } else { word & !(u64::MAX << width) }
    }

    /// How many zeros come next. The count may run past the loaded bits.
    #[inline(always)]
    pub(super) const fn zeros<const BIG: bool>(self) -> u32 {
        if BIG { (self.word | 1).leading_zeros() } else { (self.word | 1 << 63).trailing_zeros() }
    }
}

/// A place in a bit stream, for a reader of the mode `M`. A reader that gives nothing has set the fault.
#[derive(Debug)]
pub struct BitCursor<'a, M> {
    /// It is at the first byte that is not loaded.
    pub(super) bytes: Cursor<'a, M>,
    pub(super) loaded: Loaded,
}

impl<'a, M: Mode> BitCursor<'a, M> {
    /// One at the first bit of a byte.
    #[inline(always)]
    pub(super) const fn new(bytes: Cursor<'a, M>) -> Self {
        Self { bytes, loaded: Loaded::NOTHING }
    }

    /// Another cursor at the same place, which leaves this one as it is.
    #[inline(always)]
    pub fn fork<N: Mode>(&self) -> BitCursor<'a, N> {
        BitCursor { bytes: self.bytes.fork(), loaded: self.loaded }
    }

    /// Goes to where a fork has got.
    #[inline(always)]
    pub(super) fn join(&mut self, fork: &BitCursor<'a, impl Mode>) {
        self.bytes.window = fork.bytes.window;
        self.loaded = fork.loaded;
    }

    /// The bytes that are not loaded.
    #[inline(always)]
    pub const fn rest(&self) -> &'a [u8] {
        self.bytes.rest()
    }

    /// The address of the byte that has the next bit.
    #[inline(always)]
    pub fn here(&self) -> usize {
        self.bytes.here().wrapping_sub((self.loaded.len as usize + 7) >> 3)
    }

    /// How many bits are left.
    #[inline(always)]
    pub(super) const fn remaining(&self) -> u64 {
        (self.rest().len() as u64).wrapping_mul(8).wrapping_add(self.loaded.len as u64)
    }

    /// How many bits are left of the byte that the cursor is inside.
    #[inline(always)]
    pub(super) const fn slack(&self) -> u32 {
        self.loaded.len % 8
    }

    /// Blames the byte at the address `at`.
    #[inline(always)]
    pub(super) fn fail_at<T>(&mut self, cause: Cause, at: usize) -> Option<T> {
        self.bytes.fault.raise_at(cause, at)
    }

    /// Blames the byte that has the next bit.
    #[inline(always)]
    pub(super) fn fail<T>(&mut self, cause: Cause) -> Option<T> {
        self.fail_at(cause, self.here())
    }

    /// Blames a type's `validate`, for the value that began `at`.
    #[inline(always)]
    pub fn refuse<T>(&mut self, reason: &'static str, at: usize) -> Option<T> {
        self.bytes.refuse(reason, at)
    }

    /// Gives back whether the bits begin a value, with the fault set if they do not.
    #[inline(always)]
    pub(super) fn noted(&mut self, start: Start) -> Start {
        if M::EXPLAINS && start == Start::No {
            self.fail::<()>(Cause::NO_START);
        }
        start
    }

    /// Loads at least [`STEP`] bits, or all that there are.
    #[inline(always)]
    pub(super) fn refill<const BIG: bool>(&mut self) {
        let (word, taken) = self.loaded.refilled::<BIG>(self.rest());
        self.loaded = Loaded { word, len: self.loaded.len + 8 * taken as u32 };
        self.bytes.go_to(self.rest().get(taken..).unwrap_or_default());
    }

    /// How many more bytes the input needs to have `width` bits.
    #[inline(always)]
    pub(super) fn lacking(&self, width: usize) -> usize {
        width.saturating_sub(self.loaded.len as usize).div_ceil(8).saturating_sub(self.rest().len())
    }

    /// Checks that the input has `width` bits.
    #[inline(always)]
    pub(super) fn require(&mut self, width: usize) -> Option<()> {
        match self.lacking(width) {
            0 => Some(()),
            lacking => self.fail(Cause::Short(lacking)),
        }
    }

    /// Takes the number in the next `width` bits, which are at most [`STEP`].
    #[inline(always)]
    pub(super) fn step<const BIG: bool>(&mut self, width: u32) -> Option<u64> {
        if self.loaded.len < width {
            self.refill::<BIG>();
            if self.loaded.len < width {
                return self.fail(Cause::Short((width - self.loaded.len).div_ceil(8) as usize));
            }
        }
        Some(self.loaded.take::<BIG>(width))
    }

    /// The same for up to 128 bits.
    #[inline(always)]
    pub(super) fn take<const BIG: bool>(&mut self, width: u32) -> Option<u128> {
        if width <= STEP {
            return self.step::<BIG>(width).map(u128::from);
        }

        self.require(width as usize)?;
        let mut number = 0;
        let mut done = 0;
        while done < width {
            let len = STEP.min(width - done);
            let piece = u128::from(self.step::<BIG>(len)?);
            number = if BIG { number << len | piece } else { number | piece << done };
            done += len;
        }
        Some(number)
    }

    /// Passes eight bits for each of these bytes, which they must be.
    #[inline(always)]
    pub(super) fn take_magic<const BIG: bool>(&mut self, magic: &'static Wording) -> Option<()> {
        let at = self.here();
        self.require(8 * magic.bytes.len())?;
        for byte in magic.bytes {
            if self.step::<BIG>(8)? != u64::from(*byte) {
                return self.fail_at(Cause::Rare(magic, 0, 0), at);
            }
        }
        Some(())
    }

    /// Passes `width` bits.
    #[inline(always)]
    pub(super) fn skip<const BIG: bool>(&mut self, width: usize) -> Option<()> {
        self.require(width)?;
        let Some(unloaded) = width.checked_sub(self.loaded.len as usize) else {
            self.loaded.take::<BIG>(width as u32);
            return Some(());
        };

        self.loaded = Loaded::NOTHING;
        self.bytes.take(unloaded / 8)?;
        self.step::<BIG>(unloaded as u32 % 8).map(drop)
    }

    /// Passes the rest of the byte that the cursor is inside, which `must_be_zero` or not.
    #[inline(always)]
    pub(super) fn finish_byte<const BIG: bool>(&mut self, must_be_zero: bool) -> Option<()> {
        let at = self.here();
        let padding = self.loaded.take::<BIG>(self.slack());
        if M::CHECKS && must_be_zero && padding != 0 { self.fail_at(Cause::SLACK, at) } else { Some(()) }
    }

    /// Counts memory that is about to be allocated against the limit.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn spend(&mut self, bytes: usize) -> Option<()> {
        self.bytes.spend(bytes).or_else(|| self.fail(Cause::MEMORY))
    }

    /// As for a cursor over bytes.
    #[inline(always)]
    pub const fn inspect(&mut self, is_inspected: bool) -> Interest {
        self.bytes.inspect(is_inspected)
    }

    /// Undoes [`inspect`](Self::inspect).
    #[inline(always)]
    pub const fn restore(&mut self, interest: Interest) {
        self.bytes.restore(interest);
    }
}

impl Cause {
    const SLACK: Self = Self::Plain(&(ErrorKind::Padding, ": the rest of the byte must be zero"));
}
