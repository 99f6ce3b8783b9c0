//! The answer to whether some bytes begin a value.

/// Whether some bytes begin as a type does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// They do.
    Yes,
    /// They do not, whatever follows.
    No,
    /// It takes so many more to tell.
    Short(usize),
}

impl Start {
    /// For one slot and the next. One that is wrong settles it, even if another is cut short.
    #[inline(always)]
    pub fn and(self, next: impl FnOnce() -> Self) -> Self {
        if self == Self::No {
            return self;
        }
        match next() {
            Self::Yes => self,
            next => next,
        }
    }
}
