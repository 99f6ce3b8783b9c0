//! What every reader does with the fields that it finds.

/// It depends on each field and on their order, and is cheap so that reading is what is measured.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Digest(pub u32);

impl Digest {
    #[inline(always)]
    pub fn add(&mut self, field: impl Into<u32>) -> &mut Self {
        self.0 = self.0.rotate_left(5).wrapping_add(field.into());
        self
    }

    /// The length and the first byte show that the right bytes were found.
    #[inline(always)]
    pub fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.add(bytes.len() as u32).add(bytes.first().copied().unwrap_or(0))
    }
}
