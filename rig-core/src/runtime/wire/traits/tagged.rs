//! The trait of an enum whose tag can lie outside it.

use super::Wire;
use crate::runtime::value::Rep;
use crate::runtime::wire::context::{Cursor, Mode, Out};
use crate::runtime::wire::error::Fault;
use crate::shared::framing::Extent;

/// An enum whose tag can be an earlier field.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an enum with tags that derives `Wire`",
    label = "`tag` chooses one of its variants",
    note = "an enum that derives `Rep` always stores its own tag: derive `Wire` in its place"
)]
pub trait Tagged<'a>: Wire<'a> {
    /// An enum of the same variants that holds only their tags.
    type Tag: Rep;
    /// What it takes without the tag.
    const BODY: Extent;
    /// Whether a tag is negative.
    const IS_SIGNED: bool;
    /// Whether its tags are strings of bytes.
    const IS_SPELLED: bool;
    /// The bytes that come before its tag.
    const MAGIC: &'static [u8] = &[];

    /// The tag of its variant.
    fn tag(&self) -> Self::Tag;

    /// Reads the fields of the variant that has this tag.
    fn take_body<const BIG: bool, M: Mode>(
        tag: Self::Tag,
        cursor: &mut Cursor<'a, M>,
        args: Self::Args,
    ) -> Option<Self>;

    /// Writes the fields of its variant, and no tag.
    fn put_body<const BIG: bool, const REAL: bool>(
        &self,
        out: &mut Out<'_>,
        args: Self::Args,
        fault: &mut Fault,
    ) -> Option<()>;
}
