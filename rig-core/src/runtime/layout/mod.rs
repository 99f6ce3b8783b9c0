//! A type's layout, as data.
//!
//! A [`Layout`] has [`Variant`]s, and each of those is a row of [`Part`]s. Bits count from the least
//! significant of the whole layout, as in `at` and `pattern`. Nothing here allocates.

// The description itself.
#[doc(hidden)]
mod codes;
pub(crate) mod display;
#[doc(hidden)]
mod keys;
#[doc(hidden)]
mod limits;
#[doc(hidden)]
pub(crate) mod node;
#[doc(hidden)]
mod scalar;
#[doc(hidden)]
mod summary;
#[doc(hidden)]
mod text;

// What is made of it. Each uses only those before it.
pub(crate) mod descent;

pub(crate) mod facts;

mod inspection;

pub(crate) mod pictures;

pub use inspection::{Content, Part, Variant};

use crate::runtime::bits::Frame;
use crate::shared::flags::Flags;
use crate::shared::format::Format;
use node::Node;
use summary::Summary;

/// Where the fields, tags and padding of a type lie: its [`Rep::LAYOUT`](crate::Rep::LAYOUT).
///
/// It prints as a diagram in the style of an RFC, with a row per variant.
///
/// ```
/// use rig_rep::{int::*, prelude::*};
///
/// #[derive(Rep)]
/// #[rep(endian = big)]
/// struct Start { version: u4, words: u4, service: u8 }
///
/// let layout = Start::LAYOUT;
/// assert_eq!((layout.name(), layout.bits()), ("Start", 16));
/// assert_eq!(layout.bits_of("version"), Some(12..16));
/// assert!(layout.to_string().contains("|version| words |    service    |"));
/// ```
#[derive(Clone, Copy)]
pub struct Layout {
    #[doc(hidden)]
    pub name: &'static str,
    #[doc(hidden)]
    pub bits: usize,
    #[doc(hidden)]
    pub flags: Flags,
    /// The format in the flags, which every walk asks for.
    #[doc(hidden)]
    pub stated: Option<Format>,
    /// For a type that is stored as another: itself, laid out as that one's term.
    #[doc(hidden)]
    pub embedding: Option<&'static Layout>,
    /// For a `Lenient`, whose nodes are those of a plain word: the type that gives the word its meaning.
    #[doc(hidden)]
    pub meaning: Option<&'static Layout>,
    /// Whether the user's own code accepts these bits, where it has a say. Only `arbitrary` asks.
    #[doc(hidden)]
    pub guard: Option<fn(u128, Format) -> bool>,
    #[doc(hidden)]
    pub derivation: &'static str,
    #[doc(hidden)]
    pub nodes: &'static [Node],
    /// Only a `nested` layout has one, so no `Rep::LAYOUT` passes it on to another.
    #[doc(hidden)]
    pub summary: &'static Option<Summary>,
}

impl Layout {
    pub(crate) const fn new(name: &'static str, bits: usize, flags: Flags, nodes: &'static [Node]) -> Self {
        let stated = flags.stated();
        Self {
            name,
            bits,
            flags,
            stated,
            embedding: None,
            meaning: None,
            guard: None,
            derivation: "refl",
            nodes,
            summary: &None,
        }
    }

    /// The name of the type, without its path or generic arguments.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The width.
    pub const fn bits(&self) -> usize {
        self.bits
    }

    /// The byte and bit order that the type has when it is packed on its own.
    #[inline(always)]
    pub const fn format(&self) -> Format {
        match self.stated {
            Some(format) => format,
            None if self.flags.0 & Flags::WORD.0 == 0 => Format::LITTLE,
            None => self.flags.format(),
        }
    }

    /// The derivation that `via` or `auto` came to, normalised. Pasted into `via`, it gives the
    /// same bits, where the constants that it names are in scope. A type that has neither gives
    /// `refl`, which says nothing of its layout and is not for pasting.
    ///
    /// ```
    /// use rig_rep::prelude::*;
    ///
    /// #[derive(Rep)]
    /// #[rep(via = prod >> comm_mul)]
    /// struct Swapped(u8, u16);
    ///
    /// assert_eq!(Swapped::LAYOUT.derivation(), "prod >> comm_mul");
    /// ```
    pub const fn derivation(&self) -> &'static str {
        self.derivation
    }

    /// The frame that its parts lie in, given the one that it inherits.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn parts_frame(&self, frame: Frame) -> Frame {
        if self.flags.0 & (Flags::WORD.0 | Flags::KEEPS_ORDER.0) == 0 {
            frame
        } else if self.flags.has(Flags::WORD) {
            frame.formatted(self.format())
        } else {
            frame.formatted(Format { order: self.format().order, ..frame.format })
        }
    }

    /// The bits of the last byte that come after the last field.
    pub(crate) const fn slack(&self) -> Frame {
        Frame::new(self.bits.next_multiple_of(8), self.format()).after(self.bits)
    }
}

impl core::fmt::Debug for Layout {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Layout").field("name", &self.name).field("bits", &self.bits).finish_non_exhaustive()
    }
}

impl Frame {
    /// A layout's own integer.
    pub const fn raw(layout: &Layout) -> Self {
        Self::new(layout.bits, layout.format())
    }
}
