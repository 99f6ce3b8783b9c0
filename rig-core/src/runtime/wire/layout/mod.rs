//! A format, as data. Reading and writing never look at it.

#[allow(missing_docs)]
mod constants;
mod diagram;
mod heads;
#[allow(missing_docs)]
mod schema;

pub use constants::{Blind, Lens, Seen, Visible, lens};
pub use heads::require_apart;
pub use schema::{Piece, require_schema};

use super::Extent;
use crate::runtime::layout::Layout;
use crate::runtime::layout::facts::Doubt;
use crate::shared::format::Format;
use crate::shared::framing::Plan;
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

    /// The first among the slots that have no `endian` of their own.
    const fn doubt(&self, format: Format, inherits: bool) -> Option<Doubt> {
        let mut arm = 0;
        while arm < self.plan.arms.len() {
            let slots = self.plan.arms[arm].slots;
            let mut index = 0;
            while index < slots.len() {
                let detail = self.detail(arm, index);
                if let (None, Some(doubt)) = (slots[index].endian, detail.doubt(format, inherits)) {
                    return Some(doubt);
                }
                index += 1;
            }
            arm += 1;
        }
        None
    }
}

/// What a plan leaves out of a slot.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Detail {
    pub(super) of: &'static WireLayout,
    /// The type whose word that is, under `word`.
    pub(super) word: Option<&'static Layout>,
    pub(super) terminator: Option<&'static Layout>,
    /// Whether it says `order = inherit`.
    pub(super) inherits: bool,
    /// Its type and its attributes, as they were written.
    pub(super) text: &'static str,
    pub(super) rule: &'static [Piece],
}

impl Detail {
    const fn doubt(&self, format: Format, inherits: bool) -> Option<Doubt> {
        let inherits = inherits || self.inherits;
        match (self.of.doubt(format, inherits), self.terminator) {
            (None, Some(terminator)) => terminator.doubt(format, inherits),
            (doubt, _) => doubt,
        }
    }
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
        Self { name, extent, kind: Kind::Sequence { element, is_text, len: None } }
    }

    pub(super) const fn array(extent: Extent, element: &'static Self, len: usize) -> Self {
        Self { name: "array", extent, kind: Kind::Sequence { element, is_text: false, len: Some(len) } }
    }

    pub(super) const fn manual(name: &'static str, extent: Extent) -> Self {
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

    /// What can be meant in two ways in one of its slots, which has this format.
    pub(super) const fn doubt_in(&self, arm: usize, index: usize, format: Format) -> Option<Doubt> {
        let Kind::Derived(derived) = &self.kind else { return None };
        derived.detail(arm, index).doubt(format, false)
    }

    /// What in it can be meant in two ways in a field of this format. All but a `Rep` take only the byte order.
    const fn doubt(&self, format: Format, inherits: bool) -> Option<Doubt> {
        let inner = Format::of(format.endian);
        match self.kind {
            _ if !self.extent.may_be_in_doubt => None,
            Kind::Fixed(layout) => layout.doubt(format, inherits),
            Kind::Sequence { element, .. } => element.doubt(inner, inherits),
            Kind::Derived(derived @ Derived { plan: Plan { stated: None, .. }, .. }) => {
                derived.doubt(inner, inherits)
            }
            _ => None,
        }
    }

    /// Whether all of it keeps the other byte order, whatever is around it.
    pub(super) const fn overrules_endian(&self, is_big: bool) -> bool {
        match self.kind {
            Kind::Fixed(layout) => layout.overrules_endian(is_big),
            Kind::Sequence { element, .. } => element.overrules_endian(is_big),
            Kind::Derived(Derived { plan: Plan { stated: Some(format), .. }, .. }) => {
                format.is_big_endian() != is_big
            }
            _ => false,
        }
    }
}

impl fmt::Debug for WireLayout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WireLayout").field("name", &self.name).finish_non_exhaustive()
    }
}
