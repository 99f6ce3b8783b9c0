//! `ByteBoundary`, the zeros up to the next byte.

use super::cursor::BitCursor;
use super::out::BitOut;
use super::traits::BitWire;
use crate::runtime::wire::context::Mode;
use crate::runtime::wire::error::Fault;
use crate::shared::framing::Extent;

/// In a bit stream, the zeros that fill the byte which has been begun. The next field starts on a byte.
///
/// ```
/// use rig_rep::wire::{ByteBoundary, Wire, WireError};
///
/// #[derive(Wire, Debug, PartialEq)]
/// #[rep(bit_stream, endian = big)]
/// struct Flagged(bool, ByteBoundary, u8);
///
/// assert_eq!(Flagged(true, ByteBoundary, 7).to_wire()?, [0x80, 7]);
/// assert!(Flagged::from_wire(&[0x81, 7]).is_err());
/// # Ok::<(), WireError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ByteBoundary;

impl<'a> BitWire<'a> for ByteBoundary {
    type Args = ();

    const BIT_NAME: &'static str = "ByteBoundary";
    const BIT_EXTENT: Extent = Extent::new(0, Some(7));

    crate::__wire_by_hidden_bit_methods!('a);

    #[inline(always)]
    fn __take<const BIG: bool, M: Mode>(cursor: &mut BitCursor<'a, M>, (): ()) -> Option<Self> {
        cursor.finish_byte::<BIG>(true).map(|()| Self)
    }

    #[inline(always)]
    fn __put<const BIG: bool, const REAL: bool>(
        &self,
        out: &mut BitOut<'_>,
        (): (),
        _: &mut Fault,
    ) -> Option<()> {
        out.finish_byte::<REAL>();
        Some(())
    }
}
