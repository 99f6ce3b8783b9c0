//! A format, as data. Reading and writing never look at it.

mod diagram;
mod heads;
mod schema;

pub use heads::require_apart;
pub use schema::require_schema;

use super::Extent;
use crate::Layout;
use crate::framing::Plan;
use core::fmt;

/// The fields of a [`Wire`](super::Wire) type and the rules for their sizes: its
/// [`WIRE_LAYOUT`](super::Wire::WIRE_LAYOUT).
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
    Varint { value: &'static Layout, is_padded: bool },
    Sequence { element: &'static WireLayout, is_text: bool },
    Derived(Derived),
    Manual,
}

#[derive(Clone, Copy)]
struct Derived {
    plan: &'static Plan<'static>,
    tag: Option<&'static Layout>,
    /// For each part of each arm.
    details: &'static [&'static [Detail]],
}

/// What a plan leaves out of a part.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Detail {
    pub of: &'static WireLayout,
    /// Its type and its attributes, as they were written.
    pub text: &'static str,
    /// Its attributes with a `#` for each of the numbers.
    pub rule: &'static str,
    pub numbers: &'static [i128],
}

impl WireLayout {
    pub(super) const fn fixed(layout: &'static Layout, extent: Extent) -> Self {
        Self { name: layout.name, extent, kind: Kind::Fixed(layout) }
    }

    pub(super) const fn varint(
        name: &'static str,
        extent: Extent,
        value: &'static Layout,
        is_padded: bool,
    ) -> Self {
        Self { name, extent, kind: Kind::Varint { value, is_padded } }
    }

    pub(super) const fn sequence(
        name: &'static str,
        extent: Extent,
        element: &'static Self,
        is_text: bool,
    ) -> Self {
        Self { name, extent, kind: Kind::Sequence { element, is_text } }
    }

    pub(super) const fn manual(name: &'static str, extent: Extent) -> Self {
        Self { name, extent, kind: Kind::Manual }
    }

    #[doc(hidden)]
    pub const fn __derived(
        name: &'static str,
        plan: &'static Plan<'static>,
        tag: Option<&'static Layout>,
        details: &'static [&'static [Detail]],
    ) -> Self {
        Self { name, extent: plan.extent(), kind: Kind::Derived(Derived { plan, tag, details }) }
    }
}

impl fmt::Debug for WireLayout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WireLayout").field("name", &self.name).finish_non_exhaustive()
    }
}
