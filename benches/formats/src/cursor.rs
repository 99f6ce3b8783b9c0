//! The cursors of the hand-written code.

use core::mem;

pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn array<const N: usize>(&mut self) -> Option<&'a [u8; N]> {
        let (first, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(first)
    }

    #[inline]
    pub fn take(&mut self, len: usize) -> Option<&'a [u8]> {
        let (first, rest) = self.0.split_at_checked(len)?;
        self.0 = rest;
        Some(first)
    }

    #[inline]
    pub fn u8(&mut self) -> Option<u8> {
        self.array().map(|&[byte]| byte)
    }

    #[inline]
    pub fn u16(&mut self) -> Option<u16> {
        self.array().copied().map(u16::from_be_bytes)
    }

    #[inline]
    pub fn u32(&mut self) -> Option<u32> {
        self.array().copied().map(u32::from_be_bytes)
    }

    /// The bytes after a length of `N` bytes.
    #[inline]
    pub fn prefixed<const N: usize>(&mut self) -> Option<&'a [u8]> {
        let len = self.array::<N>()?.iter().fold(0, |len, &byte| len << 8 | usize::from(byte));
        self.take(len)
    }

    /// The same, where nothing may follow them.
    #[inline]
    pub fn last<const N: usize>(mut self) -> Option<Self> {
        let bytes = self.prefixed::<N>()?;
        self.is_empty().then_some(Self(bytes))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WriteError {
    ShortBuffer,
    /// The value would not read back.
    Invalid,
}

#[inline]
pub fn require(valid: bool) -> Result<(), WriteError> {
    if valid { Ok(()) } else { Err(WriteError::Invalid) }
}

/// The part of a buffer that is still free.
pub struct Writer<'a>(pub &'a mut [u8]);

impl<'a> Writer<'a> {
    #[inline]
    pub fn free(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn reserve<const N: usize>(&mut self) -> Result<&'a mut [u8; N], WriteError> {
        let (first, rest) = mem::take(&mut self.0).split_first_chunk_mut().ok_or(WriteError::ShortBuffer)?;
        self.0 = rest;
        Ok(first)
    }

    #[inline]
    pub fn take(&mut self, len: usize) -> Result<&'a mut [u8], WriteError> {
        let (first, rest) =
            mem::take(&mut self.0).split_at_mut_checked(len).ok_or(WriteError::ShortBuffer)?;
        self.0 = rest;
        Ok(first)
    }

    #[inline]
    pub fn array<const N: usize>(&mut self, bytes: [u8; N]) -> Result<(), WriteError> {
        self.reserve().map(|room| *room = bytes)
    }

    #[inline]
    pub fn bytes(&mut self, bytes: &[u8]) -> Result<(), WriteError> {
        self.take(bytes.len()).map(|room| room.copy_from_slice(bytes))
    }

    /// Writes `body` after its length in `N` bytes, which is filled in afterwards to save a pass.
    #[inline]
    pub fn prefixed<const N: usize>(
        &mut self,
        body: impl FnOnce(&mut Self) -> Result<(), WriteError>,
    ) -> Result<(), WriteError> {
        let prefix = self.reserve::<N>()?;
        let before = self.free();
        body(self)?;
        let len = before - self.free();
        require(len >> (8 * N) == 0)?;
        prefix.copy_from_slice(&(len as u32).to_be_bytes()[4 - N..]);
        Ok(())
    }
}
