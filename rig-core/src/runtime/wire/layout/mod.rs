//! A format, as data. Reading and writing never look at it.

mod diagram;
mod doubts;
mod heads;
#[allow(missing_docs)]
mod rule;
mod schema;
mod text;

pub use heads::require_apart;
pub use rule::{Piece, Seen};
pub use schema::require_schema;
pub(crate) use text::mix_number;

use crate::runtime::layout::Layout;
use crate::shared::framing::{Extent, Plan};
use core::fmt;

/// The fields of a [`Wire`](crate::wire::Wire) type and the rules for their sizes: its
/// [`WIRE_LAYOUT`](crate::wire::Wire::WIRE_LAYOUT).
///
/// It prints as a diagram in the style of an RFC.
#[derive(Clone, Copy)]
pub struct WireLayout {
    name: &'static str,
    extent: Extent,
    kind: Kind,
}

#[derive(Clone, Copy)]
enum Kind {
    Fixed(&'static Layout),
    Varint {
        value: &'static Layout,
        is_padded: bool,
    },
    /// An array has a `len`.
    Sequence {
        element: &'static WireLayout,
        is_text: bool,
        len: Option<usize>,
    },
    Derived(Derived),
    Manual,
}

#[derive(Clone, Copy)]
struct Derived {
    plan: &'static Plan<'static>,
    tag: Option<&'static Layout>,
    /// For each slot, arm after arm.
    details: &'static [Detail],
    parameters: &'static [&'static str],
}

impl Derived {
    const fn detail(&self, arm: usize, index: usize) -> &'static Detail {
        &self.details[self.plan.arms[arm].slots_before + index]
    }
}

/// What a plan leaves out of a slot.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Detail {
    pub(crate) of: &'static WireLayout,
    /// The type whose word that is, under `word`.
    pub(crate) word: Option<&'static Layout>,
    pub(crate) terminator: Option<&'static Layout>,
    /// Whether it says `order = inherit`.
    pub(crate) inherits: bool,
    /// Its type and its attributes, as they were written.
    pub(crate) text: &'static str,
    pub(crate) rule: &'static [Piece],
}

impl WireLayout {
    pub(crate) const fn fixed(layout: &'static Layout, extent: Extent) -> Self {
        Self { name: layout.name, extent, kind: Kind::Fixed(layout) }
    }

    pub(crate) const fn varint(
        name: &'static str,
        extent: Extent,
        value: &'static Layout,
        is_padded: bool,
    ) -> Self {
        Self { name, extent, kind: Kind::Varint { value, is_padded } }
    }

    pub(crate) const fn sequence(
        name: &'static str,
        extent: Extent,
        element: &'static Self,
        is_text: bool,
    ) -> Self {
        Self { name, extent, kind: Kind::Sequence { element, is_text, len: None } }
    }

    pub(crate) const fn array(extent: Extent, element: &'static Self, len: usize) -> Self {
        Self { name: "array", extent, kind: Kind::Sequence { element, is_text: false, len: Some(len) } }
    }

    pub(crate) const fn manual(name: &'static str, extent: Extent) -> Self {
        Self { name, extent, kind: Kind::Manual }
    }

    #[doc(hidden)]
    pub const fn __derived(
        name: &'static str,
        plan: &'static Plan<'static>,
        tag: Option<&'static Layout>,
        details: &'static [Detail],
        parameters: &'static [&'static str],
    ) -> Self {
        Self { name, extent: plan.extent(), kind: Kind::Derived(Derived { plan, tag, details, parameters }) }
    }
}

impl fmt::Debug for WireLayout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WireLayout").field("name", &self.name).finish_non_exhaustive()
    }
}
