//! The bytes that a reader has taken from its stream, and has not yet read as a value.

/// Memory, and the part of it that is in use.
pub(crate) struct Buffer<B> {
    pub(crate) memory: B,
    /// Where the bytes that wait start.
    start: usize,
    /// Where they end.
    end: usize,
}

impl<B> Buffer<B> {
    pub(crate) const fn new(memory: B) -> Self {
        Self { memory, start: 0, end: 0 }
    }
}

impl<B: AsRef<[u8]> + AsMut<[u8]>> Buffer<B> {
    #[inline]
    pub(crate) fn waiting(&self) -> &[u8] {
        &self.memory.as_ref()[self.start..self.end]
    }

    /// Drops the first `len` of the bytes that wait.
    #[inline]
    pub(crate) fn consume(&mut self, len: usize) {
        self.start += len;
    }

    /// Moves the bytes that wait to the front. They are part of one value, so no byte moves twice.
    #[inline]
    pub(crate) fn compact(&mut self) {
        if self.start > 0 {
            self.memory.as_mut().copy_within(self.start..self.end, 0);
            self.end -= self.start;
            self.start = 0;
        }
    }

    /// Lends all the free memory to `read`, which says how many bytes it put there.
    #[inline]
    pub(crate) fn fill<E>(&mut self, read: impl FnOnce(&mut [u8]) -> Result<usize, E>) -> Result<usize, E> {
        self.compact();
        let room = self.memory.as_mut().get_mut(self.end..).unwrap_or_default();
        let count = read(room)?.min(room.len());
        self.end += count;
        Ok(count)
    }
}
