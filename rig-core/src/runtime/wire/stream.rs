//! Values of varying size, over `std::io`.

use crate::runtime::value::ErrorKind;
use crate::runtime::wire::context::{Progress, Window};
use crate::runtime::wire::error::WireError;
use crate::runtime::wire::traits::{Input, Wire};
use crate::shared::framing::Allowance;
use std::io::{self, Read};
use std::vec::Vec;
use std::{fmt, format};

/// The least room that the stream is given to read into.
const CHUNK: usize = 8192;
/// The most bytes in one value, until another limit is set.
const DEFAULT_LIMIT: usize = 64 << 20;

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
    inner: R,
    buffer: Vec<u8>,
    /// Where the bytes that wait in `buffer` start.
    start: usize,
    /// Where they end.
    end: usize,
    /// How many bytes of the stream came before `start`.
    position: u64,
    /// The most bytes in one value.
    limit: usize,
    /// How far the value at `start` has been read.
    progress: Progress,
    /// How many of its bytes had come when it was last read in full.
    read_in_full: usize,
    /// How many it is known to take at least, so that no call tries again with fewer.
    awaited: usize,
}

/// A [`Wire`] that borrows nothing, and takes the parameters `A`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from a stream with the parameters `{A}`",
    note = "a type that borrows is read and used inside the closure of `read_by`",
    note = "a type with `params` is read by `read_with`"
)]
pub trait Owned<A>: Sized {
    #[doc(hidden)]
    const IS_DELIMITED: bool;

    #[doc(hidden)]
    fn read(input: &mut Input<'_>, args: A) -> Result<Self, WireError>;
}

#[diagnostic::do_not_recommend]
impl<A, T: for<'a> Wire<'a, Args = A>> Owned<A> for T {
    const IS_DELIMITED: bool = T::EXTENT.is_delimited();

    fn read(input: &mut Input<'_>, args: A) -> Result<Self, WireError> {
        input.read_with(args)
    }
}

/// The error for a value that no more of the stream will make readable.
fn final_error(error: WireError) -> io::Error {
    let kind = match error.kind() {
        _ if error.needed().is_some() => io::ErrorKind::UnexpectedEof,
        ErrorKind::Limit => io::ErrorKind::OutOfMemory,
        _ => io::ErrorKind::InvalidData,
    };
    io::Error::new(kind, error)
}

impl<R: Read> WireReader<R> {
    /// Starts at the stream's current position.
    pub const fn new(inner: R) -> Self {
        Self {
            inner,
            buffer: Vec::new(),
            start: 0,
            end: 0,
            position: 0,
            limit: DEFAULT_LIMIT,
            progress: Progress::new(),
            read_in_full: 0,
            awaited: 0,
        }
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
        const {
            assert!(
                T::IS_DELIMITED,
                "this type takes all that is left, so a stream cannot tell where it ends: \
                 use `read_to_end` and `from_wire`"
            );
        };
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
        mut read: impl FnMut(&mut Input<'_>) -> Result<T, WireError>,
    ) -> io::Result<Option<T>> {
        if self.start == self.end && self.fill()? == 0 {
            return Ok(None);
        }

        let mut is_open = self.buffer().len() >= self.awaited || self.wait_for(self.awaited)?;
        let mut must_skim = false;
        loop {
            let had = self.buffer().len();
            let skims = must_skim || self.may_skim();
            let mut input = self.input(is_open, skims);
            let result = read(&mut input);
            let len = had.saturating_sub(input.remaining().len());

            let error = match result {
                Ok(_) if len == 0 => input.error("the value takes no bytes, so the stream would never end"),
                Ok(value) => {
                    self.check_limit(len)?;
                    self.skip(len);
                    return Ok(Some(value));
                }
                Err(error) => error,
            };
            let error = error.after(self.position as usize);

            let Some(needed) = error.needed().filter(|_| is_open) else {
                // The bytes that are still to come may earn the memory, and a skim tells if there are any.
                if error.kind() == ErrorKind::Limit && is_open && !skims {
                    must_skim = true;
                    continue;
                }
                return Err(final_error(error));
            };

            let wanted = had.saturating_add(needed.max(1));
            self.check_limit(if error.is_unended() { had } else { wanted })?;
            self.awaited = if had >= Progress::LEAST { wanted } else { 0 };
            is_open = self.wait_for(wanted)?;
        }
    }

    /// Reads until the buffer has `len` bytes or the stream ends, and tells whether any came.
    fn wait_for(&mut self, len: usize) -> io::Result<bool> {
        let had = self.buffer().len();
        while self.buffer().len() < len && self.fill()? > 0 {}
        Ok(self.buffer().len() > had)
    }

    /// A skim does not see all faults, so each time that the buffer has doubled, the value is read in full.
    fn may_skim(&self) -> bool {
        let len = self.buffer().len();
        len >= Progress::LEAST && len / 2 < self.read_in_full
    }

    /// The buffer, for one more try.
    fn input(&mut self, is_open: bool, skims: bool) -> Input<'_> {
        if !skims {
            self.read_in_full = self.buffer().len();
        }
        let window = Window::new(self.buffer(), Allowance::DEFAULT);
        let progress = skims.then_some(&self.progress);
        Input::of_stream(Window { progress, ..window }, is_open)
    }

    /// Refuses a value that takes at least `len` bytes, if that is past the limit.
    fn check_limit(&self, len: usize) -> io::Result<()> {
        if len <= self.limit {
            return Ok(());
        }

        let position = self.position;
        let limit = self.limit;
        let message = format!(
            "the value at byte {position} takes at least {len} bytes, but the limit is {limit}: \
             `WireReader::set_limit` raises it"
        );
        Err(io::Error::new(io::ErrorKind::OutOfMemory, message))
    }

    /// Reads from the stream once, with room for as many bytes again as are waiting.
    fn fill(&mut self) -> io::Result<usize> {
        let waiting = self.end - self.start;
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            self.start = 0;
            self.end = waiting;
        }
        if self.buffer.len() - waiting < CHUNK / 2 {
            self.buffer.resize(waiting + waiting.max(CHUNK), 0);
        }
        loop {
            match self.inner.read(&mut self.buffer[waiting..]) {
                Ok(count) => {
                    self.end += count;
                    return Ok(count);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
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
        self.limit = bytes;
    }

    /// The bytes that have been taken from the stream, but not yet read as a value.
    pub fn buffer(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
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
        let len = len.min(self.end - self.start);
        self.start += len;
        self.position += len as u64;
        self.progress = Progress::new();
        self.read_in_full = 0;
        self.awaited = 0;
    }

    /// The stream, borrowed.
    pub const fn get_ref(&self) -> &R {
        &self.inner
    }

    /// The stream. Reading from it skips what is in the buffer.
    pub const fn get_mut(&mut self) -> &mut R {
        &mut self.inner
    }

    /// The stream, and the bytes of the buffer.
    pub fn into_parts(mut self) -> (R, Vec<u8>) {
        self.buffer.truncate(self.end);
        self.buffer.drain(..self.start);
        (self.inner, self.buffer)
    }
}

impl<R: fmt::Debug> fmt::Debug for WireReader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WireReader")
            .field("inner", &self.inner)
            .field("position", &self.position)
            .finish_non_exhaustive()
    }
}
