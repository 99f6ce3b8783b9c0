//! The names and the paths of nodes.

/// Part of a longer string. Cutting it out is slow in a constant, and few constants look at it.
#[derive(Clone, Copy, Debug)]
pub struct Text {
    pub(crate) all: &'static [u8],
    pub(crate) start: usize,
    pub(crate) len: usize,
}

impl Text {
    pub const EMPTY: Self = Self::new(b"");

    pub(crate) const fn new(all: &'static [u8]) -> Self {
        Self { all, start: 0, len: all.len() }
    }

    pub(crate) const fn is_empty(self) -> bool {
        self.len == 0
    }

    pub(crate) const fn as_bytes(self) -> &'static [u8] {
        self.all.split_at(self.start).1.split_at(self.len).0
    }

    pub(crate) const fn as_str(self) -> &'static str {
        match core::str::from_utf8(self.as_bytes()) {
            Ok(text) => text,
            Err(_) => "",
        }
    }
}
