//! Values of varying size, as the frames of `tokio-util`.

use crate::runtime::wire::append::refusal;
use crate::runtime::wire::stream::error::StreamError;
use crate::runtime::wire::stream::map::Map;
use crate::runtime::wire::stream::owned::{Owned, require_delimited};
use crate::runtime::wire::stream::retry::{DEFAULT_LIMIT, Retry, Supply};
use crate::runtime::wire::traits::measure;
use crate::runtime::wire::{Input, Wire, WireError};
use bytes::{Buf, BytesMut};
use std::{fmt, format, io};
use tokio_util::codec::{Decoder, Encoder};

/// A codec for `tokio_util`'s `Framed`. It decodes values of `T`, and encodes any [`Wire`] that takes the
/// same parameters `A`, so requests and replies may be of two types.
///
/// It has the errors, the limits and the linear time of a [`WireReader`](crate::wire::WireReader), and
/// reserves no memory for what a length claims. A value that cannot be written gives `InvalidInput`, and adds
/// nothing to the buffer.
///
/// ```
/// use bytes::BytesMut;
/// use rig_rep::wire::{Wire, WireCodec};
/// use tokio_util::codec::{Decoder, Encoder};
///
/// #[derive(Wire, Debug, PartialEq)]
/// struct Name(#[rep(bytes = prefix(u8))] String);
///
/// let mut codec = WireCodec::<Name>::new();
/// let mut buffer = BytesMut::from(&b"\x03ri"[..]);
/// assert_eq!(codec.decode(&mut buffer)?, None);
/// buffer.extend_from_slice(b"g");
/// assert_eq!(codec.decode(&mut buffer)?, Some(Name("rig".into())));
///
/// codec.encode(Name("rep".into()), &mut buffer)?;
/// assert_eq!(buffer, b"\x03rep"[..]);
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// One codec serves one stream, since it keeps its place in a value that has not all arrived. To go on past
/// wrong bytes, take them out of the buffer after the error.
pub struct WireCodec<T, A = ()> {
    read: fn(&mut Input<'_>, A) -> Result<T, WireError>,
    args: A,
    retry: Retry<Map>,
    /// How many bytes the last call left in the buffer.
    left: usize,
}

/// The buffer that a decoder is lent. Only its owner can add to it.
struct Lent<'a> {
    bytes: &'a mut BytesMut,
    has_ended: bool,
}

/// The decoder must return, for more bytes to come.
struct Pending;

impl Supply for Lent<'_> {
    type Error = Pending;

    #[inline]
    fn waiting(&self) -> &[u8] {
        self.bytes
    }

    #[inline]
    fn fill(&mut self) -> Result<usize, Pending> {
        if self.has_ended { Ok(0) } else { Err(Pending) }
    }

    #[inline]
    fn consume(&mut self, len: usize) {
        self.bytes.advance(len);
    }
}

impl<T: Owned<()>> WireCodec<T> {
    /// A codec for a type that finds its own end, and borrows nothing.
    pub const fn new() -> Self {
        Self::with(())
    }
}

impl<T, A: Copy> WireCodec<T, A> {
    /// The same, for a type with parameters.
    pub const fn with(args: A) -> Self
    where
        T: Owned<A>,
    {
        const { require_delimited::<T, A>() };
        Self::by(args, T::read)
    }

    /// A codec that decodes by a function, which can use what it borrows from the buffer. It is called again
    /// from the start whenever it fails for lack of bytes.
    ///
    /// ```
    /// use bytes::BytesMut;
    /// use rig_rep::wire::{Wire, WireCodec};
    /// use tokio_util::codec::Decoder;
    ///
    /// #[derive(Wire)]
    /// struct Line<'a>(#[rep(until = b"\r\n")] &'a str);
    ///
    /// let mut codec = WireCodec::by((), |input, ()| Ok(input.read::<Line>()?.0.to_uppercase()));
    /// let command = codec.decode(&mut BytesMut::from("quit\r\n"))?;
    /// assert_eq!(command.as_deref(), Some("QUIT"));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub const fn by(args: A, read: fn(&mut Input<'_>, A) -> Result<T, WireError>) -> Self {
        Self { read, args, retry: Retry::new(Map::new(), DEFAULT_LIMIT), left: 0 }
    }

    /// Changes the parameters, as when a handshake has settled the version. It is safe within a value.
    pub fn set_args(&mut self, args: A) {
        self.args = args;
        self.retry.restart(0);
    }

    /// Refuses to decode or to encode any value of more than `bytes`, with `OutOfMemory`. At first the limit
    /// is 64 MiB.
    pub const fn set_limit(&mut self, bytes: usize) {
        self.retry.limit = bytes;
    }

    fn next(&mut self, bytes: &mut BytesMut, has_ended: bool) -> io::Result<Option<T>> {
        // The owner of the buffer has taken bytes out, so another value starts it.
        if bytes.len() < self.left {
            self.retry.restart(self.left - bytes.len());
        }

        let result = self.retry.read(&mut Lent { bytes, has_ended }, |input| (self.read)(input, self.args));
        self.left = bytes.len();
        let error = match result {
            Ok(value) => return Ok(value),
            Err(StreamError::Io(Pending)) => return Ok(None),
            Err(StreamError::Value(error)) => StreamError::Value(error),
            Err(StreamError::TooLong { position, least, limit }) => {
                StreamError::TooLong { position, least, limit }
            }
        };
        self.retry.restart(0);
        Err(error.into_io("WireCodec"))
    }
}

impl<T, A: Copy> Decoder for WireCodec<T, A> {
    type Item = T;
    type Error = io::Error;

    fn decode(&mut self, bytes: &mut BytesMut) -> io::Result<Option<T>> {
        self.next(bytes, false)
    }

    fn decode_eof(&mut self, bytes: &mut BytesMut) -> io::Result<Option<T>> {
        self.next(bytes, true)
    }
}

impl<'a, T, A: Copy, Item: Wire<'a, Args = A>> Encoder<Item> for WireCodec<T, A> {
    type Error = io::Error;

    fn encode(&mut self, value: Item, bytes: &mut BytesMut) -> io::Result<()> {
        let len = measure(&value, self.args).map_err(refusal)?;
        if len > self.retry.limit {
            return Err(too_long(len, self.retry.limit));
        }

        let start = bytes.len();
        bytes.resize(start + len, 0);
        let written = value.write_wire_with(&mut bytes[start..], self.args);
        bytes.truncate(start + written.unwrap_or(0));
        written.map(drop).map_err(refusal)
    }
}

#[cold]
fn too_long(len: usize, limit: usize) -> io::Error {
    let message =
        format!("the value takes {len} bytes, but the limit is {limit}: `WireCodec::set_limit` raises it");
    io::Error::new(io::ErrorKind::OutOfMemory, message)
}

impl<T: Owned<()>> Default for WireCodec<T> {
    fn default() -> Self {
        Self::new()
    }
}

/// The clone has the same parameters and limit, and is at the start of a stream.
impl<T, A: Copy> Clone for WireCodec<T, A> {
    fn clone(&self) -> Self {
        let mut codec = Self::by(self.args, self.read);
        codec.set_limit(self.retry.limit);
        codec
    }
}

impl<T, A: fmt::Debug> fmt::Debug for WireCodec<T, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WireCodec")
            .field("args", &self.args)
            .field("limit", &self.retry.limit)
            .field("position", &self.retry.position)
            .finish_non_exhaustive()
    }
}
