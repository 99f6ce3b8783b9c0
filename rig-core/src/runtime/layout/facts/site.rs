//! Where nodes lie in a word of 16 bytes, through any byte swaps on the way.

use crate::runtime::bits::Frame;
use crate::runtime::layout::descent::{Inner, Link};

/// A frame in the word. A part whose bytes are swapped is a plain frame of the word with all its bytes
/// reversed.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub(super) frame: Frame,
    pub(super) is_reversed: bool,
}

impl Site {
    /// The site of some nodes inside this one, if their bits lie in order in the word or in its reverse.
    pub(super) const fn enter(self, inner: &Inner) -> Option<Self> {
        match inner.link {
            Link::Same => Some(Self { frame: inner.frame, ..self }),
            Link::Swapped if inner.at.is_whole_bytes() => {
                let at = 128usize.wrapping_sub(inner.at.at).wrapping_sub(inner.at.bits);
                Some(Self { frame: Frame { at, ..inner.frame }, is_reversed: !self.is_reversed })
            }
            _ => None,
        }
    }

    /// Takes the word to the one that the frame is in, and back.
    pub(super) const fn turned(self, word: u128) -> u128 {
        if self.is_reversed { word.swap_bytes() } else { word }
    }
}
