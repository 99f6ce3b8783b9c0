//! A format, as data. Reading and writing never look at it.

mod contents;
mod diagram;
mod doubts;
mod heads;
#[allow(missing_docs)]
mod rule;
mod schema;
mod text;

pub(crate) use contents::{Looks, is_byte};
pub use heads::require_apart;
pub(crate) use heads::require_end_of_cycle;
pub use rule::{Piece, Seen};
pub use schema::require_schema;
pub(crate) use text::mix_number;

use crate::runtime::layout::Layout;
use crate::shared::format::Endian;
use crate::shared::framing::{Extent, Plan};
use core::fmt;

/// The fields of a [`Wire`](crate::wire::Wire) type and the rules for their sizes: its
/// [`WIRE_LAYOUT`](crate::wire::Wire::WIRE_LAYOUT).
///
/// It prints as a diagram in the style of an RFC.
///
/// ```
/// use rig_rep::wire::{Implied, Wire};
///
/// #[derive(Wire)]
/// #[rep(endian = big)]
/// struct Record<'a> {
///     kind: u16,
///     len: Implied<u16>,
///     #[rep(bytes = len)]
///     value: &'a [u8],
/// }
///
/// let diagram = Record::WIRE_LAYOUT.to_string();
/// assert!(diagram.ends_with("
/// +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
/// |             kind              |              len              |
/// +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
/// ~                   value: &[u8], bytes = len                   ~
/// +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+"));
/// ```
#[derive(Clone, Copy)]
pub struct WireLayout {
    name: &'static str,
    extent: Extent,
    structure: Structure,
}

/// What a type is made of.
#[derive(Clone, Copy)]
enum Structure {
    /// A `Rep`.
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
    /// A hand-written type, of which only the extent is known.
    Manual,
}

/// A type that derives `Wire`.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Derived {
    pub plan: &'static Plan<'static>,
    /// That of the bytes before its tag.
    pub magic: Option<&'static Layout>,
    /// That of the enum of its tags.
    pub tag: Option<&'static Layout>,
    /// For each slot, arm after arm.
    pub details: &'static [Detail],
    pub parameters: &'static [&'static str],
    /// What chooses its byte order, as the schema sees that.
    pub rule: &'static [Piece],
}

impl Derived {
    const fn detail(&self, arm: usize, index: usize) -> &'static Detail {
        &self.details[self.plan.arms[arm].slots_before + index]
    }

    /// Whether a slot is big-endian, given whether what is around the type is.
    const fn is_slot_big(&self, arm: usize, index: usize, is_big: bool) -> bool {
        let slot = &self.plan.arms[arm].slots[index];
        match slot.endian {
            Some(endian) => matches!(endian, Endian::Big),
            // Either order would do, but the hash needs one that is not the outer one.
            None if slot.has_chosen_order => false,
            None => self.plan.format(is_big).is_big_endian(),
        }
    }
}

/// What a plan leaves out of a slot.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Detail {
    /// That of what is stored.
    pub(crate) of: &'static WireLayout,
    /// The type whose word that is, under `word`.
    pub(crate) word: Option<&'static Layout>,
    /// That of the constant in `until`.
    pub(crate) terminator: Option<&'static Layout>,
    /// That of the constant in `fill`.
    pub(crate) fill: Option<&'static Layout>,
    /// Whether it says `order = inherit`.
    pub(crate) inherits: bool,
    /// Its type and its attributes, as they were written.
    pub(crate) text: &'static str,
    /// Its attributes, as the schema sees them.
    pub(crate) rule: &'static [Piece],
}

impl WireLayout {
    pub(crate) const fn fixed(layout: &'static Layout, extent: Extent) -> Self {
        Self { name: layout.name, extent, structure: Structure::Fixed(layout) }
    }

    pub(crate) const fn varint(
        name: &'static str,
        extent: Extent,
        value: &'static Layout,
        is_padded: bool,
    ) -> Self {
        Self { name, extent, structure: Structure::Varint { value, is_padded } }
    }

    pub(crate) const fn sequence(
        name: &'static str,
        extent: Extent,
        element: &'static Self,
        is_text: bool,
    ) -> Self {
        Self { name, extent, structure: Structure::Sequence { element, is_text, len: None } }
    }

    pub(crate) const fn array(extent: Extent, element: &'static Self, len: usize) -> Self {
        let structure = Structure::Sequence { element, is_text: false, len: Some(len) };
        Self { name: "array", extent, structure }
    }

    pub(crate) const fn manual(name: &'static str, extent: Extent) -> Self {
        Self { name, extent, structure: Structure::Manual }
    }

    /// That of a bit stream where it is the outermost.
    #[doc(hidden)]
    pub const fn __in_whole_bytes(&self) -> Self {
        Self { extent: self.extent.in_whole_bytes(), ..*self }
    }

    #[doc(hidden)]
    pub const fn __derived(derived: Derived) -> Self {
        Self {
            name: derived.plan.name,
            extent: derived.plan.extent(),
            structure: Structure::Derived(derived),
        }
    }
}

impl fmt::Debug for WireLayout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WireLayout").field("name", &self.name).finish_non_exhaustive()
    }
}
