//! Values of varying size, over `std::io`.

use super::buffer::Buffer;
use super::map::Map;
use super::owned::{Owned, require_delimited};
use super::retry::{DEFAULT_LIMIT, Retry, Supply};
use crate::runtime::wire::error::WireError;
use crate::runtime::wire::traits::Input;
use std::fmt;
use std::io::{self, Read};
use std::vec::Vec;

/// The least room that the stream is given to read into.
const CHUNK: usize = 8192;

/// Reads values one after another from a stream, through a buffer of its own.
///
/// No error loses a byte. After `WouldBlock`, a timeout or an early end, the next call goes on with the same
/// value. The buffer grows only as bytes arrive, whatever a length claims.
///
/// Time is linear in the bytes, however they arrive: each sequence goes on from where it got. For that, a
/// call that goes on with a value must ask for the same type and parameters, and only your own code is run
/// again.
///
/// ```
/// use rig_rep::wire::{Leb128, WireReader};
///
/// let mut reader = WireReader::new(&[0x02, 0x80, 0x01][..]);
/// let mut numbers = Vec::new();
/// while let Some(number) = reader.read::<Leb128<u32>>()? {
///     numbers.push(number.get());
/// }
/// assert_eq!(numbers, [2, 128]);
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct WireReader<R> {
    supply: Buffered<R>,
    retry: Retry<Map>,
}

struct Buffered<R> {
    stream: R,
    buffer: Buffer<Vec<u8>>,
}

impl<R: Read> Supply for Buffered<R> {
    type Error = io::Error;

    fn waiting(&self) -> &[u8] {
        self.buffer.waiting()
    }

    /// Reads from the stream once, with room for as many bytes again as are waiting.
    fn fill(&mut self) -> io::Result<usize> {
        let waiting = self.waiting().len();
        if self.buffer.memory.len() - waiting < CHUNK / 2 {
            self.buffer.memory.resize(waiting + waiting.max(CHUNK), 0);
        }
        loop {
            match self.buffer.fill(|room| self.stream.read(room)) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result,
            }
        }
    }

    fn consume(&mut self, len: usize) {
        self.buffer.consume(len);
    }
}

impl<R: Read> WireReader<R> {
    /// Starts at the stream's current position.
    pub const fn new(inner: R) -> Self {
        let supply = Buffered { stream: inner, buffer: Buffer::new(Vec::new()) };
        Self { supply, retry: Retry::new(Map::new(), DEFAULT_LIMIT) }
    }

    /// The next value, or `None` if the stream ends between values. `Interrupted` is retried.
    ///
    /// `T` must find its own end, and borrow nothing. For one that borrows, use [`read_by`](Self::read_by).
    ///
    /// ```
    /// use rig_rep::wire::WireReader;
    /// use std::io::ErrorKind;
    ///
    /// let mut reader = WireReader::new(&[7, 0, 8][..]);
    /// assert_eq!(reader.read::<u16>()?, Some(7));
    /// assert_eq!(reader.read::<u16>().unwrap_err().kind(), ErrorKind::UnexpectedEof);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// - `InvalidData` if the bytes are wrong, and `UnexpectedEof` if the stream ends within a value. Both
    ///   hold a [`WireError`], whose offset counts from where this reader started. To go on past wrong bytes,
    ///   [`skip`](Self::skip) them.
    /// - `InvalidData` too if the value takes no bytes, since it would be read for ever.
    /// - `OutOfMemory` if the value is longer than the [limit](Self::set_limit), or its elements are past
    ///   theirs.
    /// - Any error of the stream itself.
    pub fn read<T: Owned<()>>(&mut self) -> io::Result<Option<T>> {
        self.read_with(())
    }

    /// The same, for a type with parameters.
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read).
    pub fn read_with<T: Owned<A>, A: Copy>(&mut self, args: A) -> io::Result<Option<T>> {
        const { require_delimited::<T, A>() };
        self.read_by(|input| T::read(input, args))
    }

    /// The same, by a function that reads from the buffer and uses what it borrows. It is called again from
    /// the start whenever it fails for lack of bytes, so it should act only once it has read all that it
    /// needs.
    ///
    /// A type that takes all that is left is read once the stream has ended.
    ///
    /// ```
    /// use rig_rep::wire::{Wire, WireReader};
    ///
    /// #[derive(Wire)]
    /// struct Line<'a>(#[rep(until = b"\r\n")] &'a str);
    ///
    /// let mut reader = WireReader::new(&b"quit\r\n"[..]);
    /// let command = reader.read_by(|input| {
    ///     let Line(text) = input.read()?;
    ///     Ok(text.to_uppercase())
    /// })?;
    /// assert_eq!(command.as_deref(), Some("QUIT"));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read).
    pub fn read_by<T>(
        &mut self,
        read: impl FnMut(&mut Input<'_>) -> Result<T, WireError>,
    ) -> io::Result<Option<T>> {
        self.retry.read(&mut self.supply, read).map_err(|error| error.into_io("WireReader"))
    }
}

impl<R> WireReader<R> {
    /// Refuses any value of more than `bytes`, as soon as it is known to be that long. At first the limit is
    /// 64 MiB.
    ///
    /// ```
    /// use rig_rep::wire::WireReader;
    /// use std::io::ErrorKind;
    ///
    /// let mut reader = WireReader::new(&[0; 8][..]);
    /// reader.set_limit(4);
    /// assert_eq!(reader.read::<u64>().unwrap_err().kind(), ErrorKind::OutOfMemory);
    /// ```
    pub const fn set_limit(&mut self, bytes: usize) {
        self.retry.limit = bytes;
    }

    /// The bytes that have been taken from the stream, but not yet read as a value.
    pub fn buffer(&self) -> &[u8] {
        self.supply.buffer.waiting()
    }

    /// Drops the first `len` bytes of the [buffer](Self::buffer), or all of it if it has fewer.
    ///
    /// ```
    /// use rig_rep::wire::WireReader;
    ///
    /// let mut reader = WireReader::new(&[9, 1][..]);
    /// assert!(reader.read::<bool>().is_err());
    /// assert_eq!(reader.buffer(), [9, 1]);
    ///
    /// reader.skip(1);
    /// assert_eq!(reader.read::<bool>()?, Some(true));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn skip(&mut self, len: usize) {
        let len = len.min(self.buffer().len());
        self.supply.buffer.consume(len);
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

    /// The stream, and the bytes of the buffer.
    pub fn into_parts(self) -> (R, Vec<u8>) {
        let Buffered { stream, mut buffer } = self.supply;
        buffer.compact();
        let len = buffer.waiting().len();
        buffer.memory.truncate(len);
        (stream, buffer.memory)
    }
}

impl<R: fmt::Debug> fmt::Debug for WireReader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WireReader")
            .field("inner", &self.supply.stream)
            .field("position", &self.retry.position)
            .finish_non_exhaustive()
    }
}
