//! A type's layout, as data.
//!
//! A [`Layout`] has [`Variant`]s, and each of those is a row of [`Part`]s. Bits count from the least
//! significant of the whole layout, as in `at` and `pattern`. Nothing here allocates.

// The description itself.
mod byte_order;
#[doc(hidden)]
mod codes;
#[doc(hidden)]
pub(crate) mod node;
#[doc(hidden)]
mod scalar;
#[doc(hidden)]
mod summary;

// What is made of it. Each uses only those before it.
mod facts;
mod inspection;
mod pictures;

pub use inspection::{Content, Part, Variant};

use super::bits::Frame;
use crate::Format;
use node::Node;
use summary::Summary;

/// Where the fields, tags and padding of a type lie: its [`Rep::LAYOUT`](crate::Rep::LAYOUT).
///
/// It prints as a diagram in the style of an RFC, with a row per variant.
#[derive(Clone, Copy)]
pub struct Layout {
    #[doc(hidden)]
    pub name: &'static str,
    #[doc(hidden)]
    pub bits: usize,
    /// The format that the type states, if it does not inherit one.
    #[doc(hidden)]
    pub stated: Option<Format>,
    /// Whether anything inside it keeps its own bytes.
    #[doc(hidden)]
    pub has_pinned: bool,
    #[doc(hidden)]
    pub canonical: bool,
    #[doc(hidden)]
    pub ignores_padding: bool,
    #[doc(hidden)]
    pub inhabited: bool,
    /// Whether anything inside it is not whole bytes.
    #[doc(hidden)]
    pub has_bit_fields: bool,
    /// Whether its parts keep its own bit order wherever it is nested. Which words a catch-all may
    /// hold must not depend on the parent.
    #[doc(hidden)]
    pub keeps_order: bool,
    /// Whether anything inside it does that.
    #[doc(hidden)]
    pub has_kept_order: bool,
    /// Whether packing it runs the user's code, which may panic.
    #[doc(hidden)]
    pub has_codec: bool,
    /// Whether the user's code may refuse bits anywhere inside it.
    #[doc(hidden)]
    pub has_guard: bool,
    /// Whether packing it builds a target type through a `Codec`, which panics if that refuses.
    #[doc(hidden)]
    pub has_staged_codec: bool,
    /// For a type that is stored as another: itself, laid out as that one's term.
    #[doc(hidden)]
    pub embedding: Option<&'static Layout>,
    /// Whether the user's own code accepts these bits, where it has a say. Only `arbitrary` asks.
    #[doc(hidden)]
    pub guard: Option<fn(u128, Format) -> bool>,
    #[doc(hidden)]
    pub derivation: &'static str,
    #[doc(hidden)]
    pub nodes: &'static [Node],
    /// Only a [`nested`](node::nested) layout has one, so no `Rep::LAYOUT` passes it on to another.
    #[doc(hidden)]
    pub summary: &'static Option<Summary>,
}

impl Layout {
    #[doc(hidden)]
    pub const NEW: Self = Self {
        name: "",
        bits: 0,
        stated: None,
        has_pinned: false,
        canonical: true,
        ignores_padding: false,
        inhabited: true,
        has_bit_fields: false,
        keeps_order: false,
        has_kept_order: false,
        has_codec: false,
        has_guard: false,
        has_staged_codec: false,
        embedding: None,
        guard: None,
        derivation: "refl",
        nodes: &[],
        summary: &None,
    };

    /// The start of a layout that contains these others.
    #[doc(hidden)]
    pub const fn around(name: &'static str, bits: usize, mut leaves: &[&Self]) -> Self {
        let mut layout = Self { name, bits, ..Self::NEW };
        while let [leaf, rest @ ..] = leaves {
            layout.canonical &= leaf.canonical;
            layout.has_pinned |= leaf.has_pinned || leaf.stated.is_some();
            layout.has_bit_fields |= leaf.has_bit_fields || leaf.bits % 8 != 0;
            layout.has_kept_order |= leaf.has_kept_order || leaf.keeps_order;
            layout.has_codec |= leaf.has_codec;
            layout.has_guard |= leaf.has_guard;
            layout.has_staged_codec |= leaf.has_staged_codec;
            leaves = rest;
        }
        layout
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
            None => Format::LITTLE,
        }
    }

    /// The derivation that `via` or `auto` came to, normalised. Pasted into `via`, it gives the
    /// same bits. It is `refl` for a type that has neither. The exception is an `absurd` that has
    /// to name a field's codec or another type's named length, which `via` cannot do.
    pub const fn derivation(&self) -> &'static str {
        self.derivation
    }

    /// The frame that its parts lie in, given the one that it inherits.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn ordered(&self, frame: Frame) -> Frame {
        if self.keeps_order {
            frame.formatted(Format { order: self.format().order, ..frame.format })
        } else {
            frame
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
