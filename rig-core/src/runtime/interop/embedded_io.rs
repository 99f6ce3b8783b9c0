//! Values of varying size, over `embedded-io`.

use crate::runtime::value::ErrorKind;
use crate::runtime::wire::stream::buffer::Buffer;
use crate::runtime::wire::stream::error::StreamError;
use crate::runtime::wire::stream::owned::{Owned, require_delimited};
use crate::runtime::wire::stream::retry::{Retry, Supply};
use crate::runtime::wire::stream::table::Table;
use crate::runtime::wire::{Input, WireError};
use core::fmt;
use embedded_io::{Error, Read};

/// Reads values one after another from an [`embedded_io::Read`], through a buffer of yours. It needs no
/// allocator.
///
/// The buffer is an array or a `&mut [u8]`, and its length is the limit on one value. No error loses a byte,
/// so after a timeout the next call goes on with the same value. It must ask for the same type and
/// parameters.
///
/// Time is linear in the bytes, however they arrive, for a value that has at most `SEQUENCES` long sequences
/// open at once: see [`with_sequences`](Self::with_sequences).
///
/// ```
/// use rig_rep::wire::{EmbeddedReader, Wire};
///
/// #[derive(Wire)]
/// struct Line<'a>(#[rep(until = b"\r\n")] &'a str);
///
/// let uart = &b"OK\r\nERROR\r\n"[..];
/// let mut reader = EmbeddedReader::new(uart, [0; 16]);
/// let mut is_ok = || reader.read_by(|input| Ok(input.read::<Line>()?.0 == "OK"));
/// assert_eq!(is_ok(), Ok(Some(true)));
/// assert_eq!(is_ok(), Ok(Some(false)));
/// assert_eq!(is_ok(), Ok(None));
/// ```
pub struct EmbeddedReader<R, B, const SEQUENCES: usize = 8> {
    supply: Buffered<R, B>,
    retry: Retry<Table<SEQUENCES>>,
}

struct Buffered<R, B> {
    stream: R,
    buffer: Buffer<B>,
}

impl<R: Read, B: AsRef<[u8]> + AsMut<[u8]>> Supply for Buffered<R, B> {
    type Error = R::Error;

    fn waiting(&self) -> &[u8] {
        self.buffer.waiting()
    }

    fn capacity(&self) -> usize {
        self.buffer.memory.as_ref().len()
    }

    fn fill(&mut self) -> Result<usize, R::Error> {
        loop {
            match self.buffer.fill(|room| self.stream.read(room)) {
                Err(error) if error.kind() == embedded_io::ErrorKind::Interrupted => {}
                result => return result,
            }
        }
    }

    fn consume(&mut self, len: usize) {
        self.buffer.consume(len);
    }
}

impl<R: Read, B: AsRef<[u8]> + AsMut<[u8]>> EmbeddedReader<R, B> {
    /// Starts at the stream's current position. What the buffer holds is ignored.
    pub const fn new(stream: R, buffer: B) -> Self {
        let supply = Buffered { stream, buffer: Buffer::new(buffer) };
        Self { supply, retry: Retry::new(Table::new(), usize::MAX) }
    }
}

impl<R: Read, B: AsRef<[u8]> + AsMut<[u8]>, const SEQUENCES: usize> EmbeddedReader<R, B, SEQUENCES> {
    /// The same reader, with room to keep its place in `N` sequences. Each takes 32 bytes on a 32-bit target.
    ///
    /// A sequence needs a place once 64 of its bytes have arrived. It keeps that until the value is whole, or
    /// the element of another sequence that it lies in. A `&[u8]` or a `&str` of a given length needs none.
    /// If there are too few places, the shortest sequences are read again whenever more bytes have come,
    /// which costs only time.
    ///
    /// ```
    /// use rig_rep::wire::EmbeddedReader;
    ///
    /// // No sequence in so small a buffer needs a place.
    /// let mut reader = EmbeddedReader::new(&[7, 0][..], [0; 32]).with_sequences::<0>();
    /// assert_eq!(reader.read::<u16>(), Ok(Some(7)));
    /// ```
    pub fn with_sequences<const N: usize>(self) -> EmbeddedReader<R, B, N> {
        let mut retry = Retry::new(Table::new(), self.retry.limit);
        retry.position = self.retry.position;
        EmbeddedReader { supply: self.supply, retry }
    }

    /// The next value, or `None` if the stream ends between values. `Interrupted` is retried.
    ///
    /// `T` must find its own end, and borrow nothing. For one that borrows, use [`read_by`](Self::read_by).
    ///
    /// # Errors
    ///
    /// If the stream fails, the bytes are wrong, or the value is longer than the buffer. To go on past such
    /// bytes, [`skip`](Self::skip) them.
    pub fn read<T: Owned<()>>(&mut self) -> Result<Option<T>, StreamError<R::Error>> {
        self.read_with(())
    }

    /// The same, for a type with parameters.
    pub fn read_with<T: Owned<A>, A: Copy>(&mut self, args: A) -> Result<Option<T>, StreamError<R::Error>> {
        const { require_delimited::<T, A>() };
        self.read_by(|input| T::read(input, args))
    }

    /// The same, by a function that reads from the buffer and uses what it borrows. It is called again from
    /// the start whenever it fails for lack of bytes, so it should act only once it has read all that it
    /// needs.
    ///
    /// A type that takes all that is left is read once the stream has ended. To find that end, the buffer
    /// must have a byte to spare.
    pub fn read_by<T>(
        &mut self,
        read: impl FnMut(&mut Input<'_>) -> Result<T, WireError>,
    ) -> Result<Option<T>, StreamError<R::Error>> {
        self.retry.read(&mut self.supply, read)
    }

    /// The bytes that have been taken from the stream, but not yet read as a value.
    pub fn buffer(&self) -> &[u8] {
        self.supply.waiting()
    }

    /// Drops the first `len` bytes of the [buffer](Self::buffer), or all of it if it has fewer.
    ///
    /// ```
    /// use rig_rep::{Const, wire::{EmbeddedReader, StreamError}};
    ///
    /// // After noise on the line, this looks for the next byte that starts a frame.
    /// let mut reader = EmbeddedReader::new(&[1, 2, 0x7e, 9][..], [0; 8]);
    /// let frame = loop {
    ///     match reader.read::<(Const<u8, 0x7e>, u8)>() {
    ///         Err(StreamError::Value(_)) => reader.skip(1),
    ///         result => break result,
    ///     }
    /// };
    /// assert_eq!(frame, Ok(Some((Const::new(), 9))));
    /// ```
    pub fn skip(&mut self, len: usize) {
        let len = len.min(self.buffer().len());
        self.supply.consume(len);
        self.retry.restart(len);
    }

    /// The stream, borrowed.
    pub const fn get_ref(&self) -> &R {
        &self.supply.stream
    }

    /// The stream. Reading from it skips what is in the buffer.
    pub const fn get_mut(&mut self) -> &mut R {
        &mut self.supply.stream
    }

    /// The stream, the buffer, and how many bytes at its start have not been read as a value.
    pub fn into_parts(self) -> (R, B, usize) {
        let Buffered { stream, mut buffer } = self.supply;
        buffer.compact();
        let len = buffer.waiting().len();
        (stream, buffer.memory, len)
    }
}

impl<R: fmt::Debug, B, const SEQUENCES: usize> fmt::Debug for EmbeddedReader<R, B, SEQUENCES> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EmbeddedReader")
            .field("stream", &self.supply.stream)
            .field("position", &self.retry.position)
            .finish_non_exhaustive()
    }
}

/// It is `OutOfMemory` for a value that is past a limit, and `InvalidData` for one that is wrong or cut
/// short.
impl<E: Error> Error for StreamError<E> {
    fn kind(&self) -> embedded_io::ErrorKind {
        match self {
            Self::Io(error) => error.kind(),
            Self::Value(error) if error.kind() != ErrorKind::Limit => embedded_io::ErrorKind::InvalidData,
            Self::Value(_) | Self::TooLong { .. } => embedded_io::ErrorKind::OutOfMemory,
        }
    }
}
