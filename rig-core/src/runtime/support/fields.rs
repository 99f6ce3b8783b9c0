//! What a derived layout takes from a field that says `word` or `order = inherit`, or that has tags.

use crate::runtime::layout::Layout;
use crate::runtime::layout::node::Tags;
use crate::runtime::value::Rep;
use crate::runtime::value::nested::nested;
use crate::shared::flags::Flags;

impl Flags {
    /// These, and what follows from having a field that stores a `T` as a `word`.
    pub const fn with_word<T: Rep>(self) -> Self {
        self.around(T::__FLAGS.and(Self::WORD, true), T::BITS)
    }

    /// These, and what follows from having a field of type `T` that says `order = inherit`.
    pub const fn with_inheriting<T: Rep>(self) -> Self {
        self.around(T::__FLAGS.decided(), T::BITS)
    }
}

/// The tags of a field's type, unless it states a format, in which its bytes may be reversed.
pub const fn nested_tags<T: Rep>() -> &'static [Tags] {
    if T::__FLAGS.stated().is_none() { T::__TAGS } else { &[] }
}

/// [`nested`], for a field that is stored as a `word`.
pub const fn nested_word<T: Rep>() -> &'static Layout {
    const fn as_word<T: Rep>() -> Layout {
        Layout { flags: T::__FLAGS.and(Flags::WORD, true), stated: None, ..*T::LAYOUT }
    }
    const { &Layout { summary: &as_word::<T>().summarise(), ..as_word::<T>() } }
}

/// [`nested`], for a field that says `order = inherit`.
pub const fn nested_inheriting<T: Rep>() -> &'static Layout {
    const { &nested::<T>().decided() }
}
