//! The buffer that a bit stream is written into, or counted against.

use super::cursor::STEP;
use crate::runtime::wire::context::Out;
use crate::runtime::wire::error::{Cause, Fault};
use core::ops::{Deref, DerefMut};

/// An [`Out`] that may be inside a byte. That byte is the one `at`, and it is in the buffer already, with
/// zeros for the bits to come.
#[derive(Debug)]
pub struct BitOut<'b> {
    bytes: Out<'b>,
    /// The bits that the byte has so far, as a number.
    begun: u8,
    /// How many those are.
    used: u32,
}

impl<'b> Deref for BitOut<'b> {
    type Target = Out<'b>;

    #[inline(always)]
    fn deref(&self) -> &Out<'b> {
        &self.bytes
    }
}

impl DerefMut for BitOut<'_> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.bytes
    }
}

impl BitOut<'_> {
    /// Has `write` add bits to `out`, and fills the last byte with zeros.
    #[inline(always)]
    pub(super) fn lend<const REAL: bool>(
        out: &mut Out<'_>,
        write: impl FnOnce(&mut BitOut<'_>) -> Option<()>,
    ) -> Option<()> {
        let mut bits = BitOut { bytes: Out { bytes: out.bytes, ..*out }, begun: 0, used: 0 };
        let written = write(&mut bits);
        bits.finish_byte::<REAL>();
        out.at = bits.bytes.at;
        out.memory = bits.bytes.memory;
        written
    }

    /// One that counts on from the same place.
    #[inline(always)]
    pub(super) fn counter(&self) -> BitOut<'static> {
        BitOut { bytes: Out { bytes: &mut [], ..self.bytes }, ..*self }
    }

    /// The whole buffer.
    #[inline(always)]
    pub(super) const fn bytes(&self) -> &[u8] {
        self.bytes.bytes
    }

    /// How many bits the byte `at` has so far.
    #[inline(always)]
    pub(super) const fn used(&self) -> u32 {
        self.used
    }

    /// Leaves the rest of the byte as zeros.
    #[inline(always)]
    pub(super) fn finish_byte<const REAL: bool>(&mut self) {
        self.bytes.skip::<REAL>(usize::from(self.used > 0));
        self.begun = 0;
        self.used = 0;
    }

    /// Adds a number that fits in `width` bits, which are at most [`STEP`].
    #[inline(always)]
    pub(super) fn step<const BIG: bool, const REAL: bool>(
        &mut self,
        number: u64,
        width: u32,
        fault: &mut Fault,
    ) -> Option<()> {
        let len = self.used + width;
        if REAL {
            let begun = u64::from(self.begun);
            let bits = if BIG { begun << width | number } else { begun | number << self.used };
            let mut word = if BIG { bits << 1 << (63 - len) } else { bits };
            for byte in self.bytes.next((len as usize + 7) >> 3, fault)? {
                *byte = if BIG { (word >> 56) as u8 } else { word as u8 };
                word = if BIG { word << 8 } else { word >> 8 };
            }
            self.begun = if BIG { bits & !(u64::MAX << (len % 8)) } else { bits >> (len / 8 * 8) } as u8;
        }
        self.bytes.skip::<REAL>(len as usize / 8);
        self.used = len % 8;
        Some(())
    }

    /// The same for up to 128 bits.
    #[inline(always)]
    pub(super) fn push<const BIG: bool, const REAL: bool>(
        &mut self,
        number: u128,
        width: u32,
        fault: &mut Fault,
    ) -> Option<()> {
        if width <= STEP {
            return self.step::<BIG, REAL>(number as u64, width, fault);
        }

        let mut done = 0;
        while done < width {
            let len = STEP.min(width - done);
            let piece = number >> if BIG { width - done - len } else { done };
            self.step::<BIG, REAL>(piece as u64 & !(u64::MAX << len), len, fault)?;
            done += len;
        }
        Some(())
    }

    /// Blames the byte that the next bit goes in.
    #[inline(always)]
    pub(super) fn fail<T>(&self, cause: Cause, fault: &mut Fault) -> Option<T> {
        fault.raise_at(cause, self.bytes.at)
    }

    /// Another for the same buffer and place, which [`join`](Self::join) takes back.
    #[inline(always)]
    pub(super) fn fork(&mut self) -> BitOut<'_> {
        BitOut { bytes: Out { bytes: self.bytes.bytes, ..self.bytes }, ..*self }
    }

    /// Goes to where the [`counter`](Self::counter) of a fork is.
    #[inline(always)]
    pub(super) fn join(&mut self, counter: &BitOut<'_>) {
        self.bytes.at = counter.bytes.at;
        self.bytes.memory = counter.bytes.memory;
        self.begun = counter.begun;
        self.used = counter.used;
    }
}
