//! The number that marks an enum's variant.

use super::Rep;
use super::int::Integer;

/// An enum whose layout gives each variant a tag in one place. The derive implements it.
///
/// ```
/// use rig_rep::{prelude::*, tag::Tagged};
///
/// #[derive(Rep)]
/// enum Command {
///     #[rep(tag = 0x10)] Reset,
///     #[rep(tag = 0x20)] Seek(u16),
/// }
///
/// assert_eq!(Command::Reset.tag(), 0x10);
/// assert_eq!(Command::Seek(5).tag(), 0x20);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no tag",
    note = "a struct has none, nor has an enum with patterns or `untagged`, or one whose variants share their codes"
)]
pub trait Tagged: Rep {
    /// The narrowest primitive integer that holds a tag. It has a sign if a tag is written with one.
    ///
    /// Where discriminants are named constants under a signed `#[repr]`, it is that integer. Any other
    /// named constant that is negative gives its stored bits.
    type Tag: Integer;

    /// The tag that this value is packed with. For a catch-all or a range of tags, that is its raw value.
    fn tag(&self) -> Self::Tag;
}
