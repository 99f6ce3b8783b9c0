//! A `List` as the sequence of its elements, which can only be written.

use crate::runtime::wire::{List, Wire};
use core::convert::Infallible;
use serde_core::de::{Deserialize, Deserializer};
use serde_core::ser::{Serialize, SerializeSeq, Serializer};

/// As a `Vec` of its elements is, and so a `Vec` reads it back.
impl<'a, T: Wire<'a, Args = A> + Serialize, A: Copy> Serialize for List<'a, T, A> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut sequence = serializer.serialize_seq(Some(self.len()))?;
        self.try_for_each(|element| sequence.serialize_element(element))?;
        sequence.end()
    }
}

/// Nothing implements it. It is there for its message, which rustc shows only for a bound on the element.
#[diagnostic::on_unimplemented(
    message = "a `List` has nowhere to keep the elements that serde reads",
    label = "this needs `Deserialize`",
    note = "use a `Vec`, which has the same bytes on the wire and the same form under serde",
    note = "or borrow them from a binary format, \
            with `#[serde(borrow, with = \"rig_rep::wire::list_as_bytes\")]`"
)]
pub trait OwnedByList {
    const NEVER: Infallible;
}

#[doc(hidden)]
impl<'de, T: OwnedByList, A> Deserialize<'de> for List<'_, T, A> {
    fn deserialize<D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
        match T::NEVER {}
    }
}
