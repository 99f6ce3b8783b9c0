//! What a type's layout takes from the types of its fields, and the checks on them.

use super::Rep;
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Codes, Coding, Keys, Node, Span, Text};
use crate::shared::arith::{MAX_BITS, Message};
use crate::shared::flags::Flags;

/// The node of a field of type `T` that is stored as it is.
pub(crate) const fn leaf<T: Rep>(name: &'static str, path: &'static [u8], at: Span) -> Node {
    let name = Text::new(name.as_bytes());
    let path = Text::new(path);
    Node::Leaf { name, path, at, of: nested::<T>(), coding: Coding::Plain }
}

impl Flags {
    /// These, and what follows from having a field of type `T`.
    pub const fn with<T: Rep>(self) -> Self {
        self.around(T::__FLAGS, T::BITS)
    }
}

/// `T::LAYOUT`. A function's constants are evaluated whenever it is called, so this keeps the nodes from
/// being evaluated on the paths that do not need them.
pub(crate) const fn layout_of<T: Rep>() -> &'static Layout {
    T::LAYOUT
}

// As functions, these three evaluate the nodes only for a type whose fingerprint, codes or keys are used.

pub const fn fingerprint_of<T: Rep>() -> u64 {
    T::LAYOUT.fingerprint()
}

pub const fn codes_of<T: Rep>() -> Codes {
    T::LAYOUT.codes()
}

pub const fn keys_of<T: Rep>() -> Keys {
    T::LAYOUT.keys()
}

/// The layout of a field's type, with its summary if it has one.
pub const fn nested<T: Rep>() -> &'static Layout {
    // The compiler evaluates this once for each type, however many fields have it.
    match const { &Layout { summary: &T::LAYOUT.summarise(), ..*T::LAYOUT } } {
        Layout { summary: None, .. } => T::LAYOUT,
        summarised => summarised,
    }
}

/// Fails constant evaluation if a part of `T` that keeps the other byte order does not lie on whole bytes.
///
/// It also evaluates the layouts of a few types in a deep nest, since the compiler limits how many constants
/// may wait for one another.
#[track_caller]
pub const fn check_nesting<T: Rep>() {
    if T::__FLAGS.has(Flags::PINNED) || T::__FLAGS.is_deepest() {
        layout_of::<T>().assert_aligned();
    }
}

/// The width of a layout, within the limit. Rounded up to bytes, it must fit in a `usize` too.
#[track_caller]
pub const fn width(bits: u128) -> usize {
    let countable = usize::MAX as u128 - 7;
    let limit = if countable < MAX_BITS { countable } else { MAX_BITS };
    if bits > limit {
        let message = "this type takes {} bits, which is past the limit of {}: make its arrays shorter";
        panic!("{}", Message::new(message, &[bits, limit]).as_str());
    }
    bits as usize
}

/// Fails constant evaluation where a field is declared, and not inside its type.
#[track_caller]
pub const fn require_sound(flaw: &Option<Message>) {
    if let Some(flaw) = flaw {
        panic!("{}", flaw.as_str());
    }
}
