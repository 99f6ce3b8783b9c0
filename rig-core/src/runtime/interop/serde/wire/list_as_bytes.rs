//! For `#[serde(with = ..)]` on a [`List`], which is then stored as its bytes and borrows them back.
//!
//! Reading needs a format that lends its input, such as postcard, just as a `&[u8]` does. It validates the
//! elements. The form is a pair of whether the bytes are big-endian, and a byte string.
//!
//! ```
//! use rig_rep::wire::{List, Wire};
//! use serde::{Deserialize, Serialize};
//!
//! #[derive(Wire, Serialize, Deserialize, Debug, PartialEq)]
//! struct Samples<'a>(
//!     #[rep(rest)]
//!     #[serde(borrow, with = "rig_rep::wire::list_as_bytes")]
//!     List<'a, u16>,
//! );
//!
//! let samples = Samples(List::new(&[7, 256]));
//! let mut buffer = [0; 16];
//! let stored = postcard::to_slice(&samples, &mut buffer)?;
//! assert_eq!(postcard::from_bytes::<Samples>(stored)?, samples);
//! # Ok::<(), postcard::Error>(())
//! ```

use crate::runtime::interop::serde::ByteString;
use crate::runtime::wire::traits::overlap;
use crate::runtime::wire::{Extent, Input, List, Output, Wire, WireError};
use crate::shared::format::Endian;
use serde_core::de::{self, Deserialize, Deserializer};
use serde_core::ser::{self, Serialize, Serializer};

/// The most bytes of a built list that are written on the stack.
const ON_THE_STACK: usize = 256;

/// Stores the bytes that the list was read from. One that was built is written first.
///
/// # Errors
///
/// If a built list cannot be written, or takes over 256 bytes without the feature `alloc`.
pub fn serialize<'a, T, S>(list: &List<'a, T>, serializer: S) -> Result<S::Ok, S::Error>
where
    T: Wire<'a, Args = ()>,
    S: Serializer,
{
    if let Some((bytes, is_big)) = list.source() {
        return (is_big, ByteString(bytes)).serialize(serializer);
    }

    // The elements may be able to overlap in one byte order, and are then only ever used in the other.
    let is_big = const { overlap::<List<'a, T>>(false).is_some() };
    let list = InOrder(*list);
    let room = &mut [0; ON_THE_STACK];
    match list.write_wire_with(room, is_big) {
        Ok(len) => (is_big, ByteString(&room[..len])).serialize(serializer),
        Err(error) if error.needed().is_none() => Err(ser::Error::custom(error)),
        #[cfg(feature = "alloc")]
        Err(_) => {
            let bytes = list.to_wire_with(is_big).map_err(ser::Error::custom)?;
            (is_big, ByteString(&bytes)).serialize(serializer)
        }
        #[cfg(not(feature = "alloc"))]
        Err(_) => Err(ser::Error::custom("a built `List` of over 256 bytes needs the feature `alloc`")),
    }
}

/// Borrows the bytes, and validates them.
///
/// # Errors
///
/// If the format cannot lend them, or they are not whole elements.
pub fn deserialize<'de: 'a, 'a, T, D>(deserializer: D) -> Result<List<'a, T>, D::Error>
where
    T: Wire<'a, Args = ()>,
    D: Deserializer<'de>,
{
    let (is_big, bytes) = <(bool, &[u8])>::deserialize(deserializer)?;
    let InOrder(list) = InOrder::from_wire_with(bytes, is_big).map_err(de::Error::custom)?;
    Ok(list)
}

/// A list whose parameter says whether it is big-endian.
struct InOrder<'a, T>(List<'a, T>);

impl<'a, T: Wire<'a, Args = ()>> Wire<'a> for InOrder<'a, T> {
    type Args = bool;
    const WIRE_NAME: &'static str = "list_as_bytes";
    const EXTENT: Extent = Extent { awaits_proof: false, ..List::<T>::EXTENT };

    fn decode_wire(input: &mut Input<'a>, is_big: bool) -> Result<Self, WireError> {
        input.set_endian(endian_of(is_big));
        input.read().map(Self)
    }

    fn encode_wire(&self, output: &mut Output<'_>, is_big: bool) -> Result<(), WireError> {
        output.set_endian(endian_of(is_big));
        output.write(&self.0)
    }
}

const fn endian_of(is_big: bool) -> Endian {
    if is_big { Endian::Big } else { Endian::Little }
}
