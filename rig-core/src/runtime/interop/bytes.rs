//! The buffers of `bytes`, as fields of a `Wire`.

use crate::runtime::wire::convert::{Convert, CopiedBytes};
use bytes::{Bytes, BytesMut};

impl<'a> Convert<'a, Bytes> for CopiedBytes {
    type Stored = &'a [u8];

    const __HOLLOW: Option<fn() -> Bytes> = Some(Bytes::new);

    #[inline]
    fn to_stored(bytes: &'a Bytes) -> Result<&'a [u8], &'static str> {
        Ok(bytes)
    }

    #[inline]
    fn from_stored(stored: &'a [u8]) -> Result<Bytes, &'static str> {
        Ok(Bytes::copy_from_slice(stored))
    }
}

impl<'a> Convert<'a, BytesMut> for CopiedBytes {
    type Stored = &'a [u8];

    const __HOLLOW: Option<fn() -> BytesMut> = Some(BytesMut::new);

    #[inline]
    fn to_stored(bytes: &'a BytesMut) -> Result<&'a [u8], &'static str> {
        Ok(bytes)
    }

    #[inline]
    fn from_stored(stored: &'a [u8]) -> Result<BytesMut, &'static str> {
        Ok(stored.into())
    }
}
