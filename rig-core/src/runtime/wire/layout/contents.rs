//! What `explain` asks of a layout.

use super::{Detail, Structure, WireLayout};
use crate::runtime::layout::Layout;
use crate::shared::framing::Plan;

/// How a value is shown, where none of its parts has been.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Looks {
    Text,
    Bytes,
    Elements,
    /// By what it read through its `Input`.
    Manual,
    Other,
}

impl WireLayout {
    #[inline]
    pub(crate) const fn name(&self) -> &'static str {
        self.name
    }

    #[inline]
    pub(crate) fn looks(&self) -> Looks {
        match self.structure {
            Structure::Sequence { is_text: true, .. } => Looks::Text,
            Structure::Sequence { element, .. } if element.as_fixed().is_some_and(is_byte) => Looks::Bytes,
            Structure::Sequence { .. } => Looks::Elements,
            Structure::Manual => Looks::Manual,
            _ => Looks::Other,
        }
    }

    /// That of a `Rep`.
    #[inline]
    pub(crate) const fn as_fixed(&self) -> Option<&'static Layout> {
        if let Structure::Fixed(layout) = self.structure { Some(layout) } else { None }
    }

    /// That of the tags of a derived enum.
    #[inline]
    pub(crate) const fn tags(&self) -> Option<&'static Layout> {
        if let Structure::Derived(derived) = self.structure { derived.tag } else { None }
    }

    /// The plan of a derived type, and the details of its slots.
    #[inline]
    pub(crate) const fn slots(&self) -> Option<(&'static Plan<'static>, &'static [Detail])> {
        if let Structure::Derived(derived) = self.structure {
            Some((derived.plan, derived.details))
        } else {
            None
        }
    }
}

/// Whether a row of these is shown as one string.
#[inline]
pub(crate) fn is_byte(layout: &Layout) -> bool {
    layout.bits == 8 && layout.name == "u8"
}
