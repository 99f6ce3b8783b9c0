//! Records of [`BYTES`](Rep::BYTES) bytes each, over `std::io`.
//!
//! Neither end keeps bytes back between records, so records of several types can share a stream. Give them a
//! `BufReader` or a `BufWriter` where each call to the stream is costly.

use crate::runtime::collections::SliceError;
use crate::runtime::collections::bulk::{admit_all, store_all};
use crate::runtime::value::{Rep, scratch};
use core::{fmt, iter::FusedIterator, marker::PhantomData, slice};
use std::io::{self, ErrorKind, Read, Write};
use std::{format, vec, vec::Vec};

/// About how many bytes [`Writer::write_all`] hands over at once.
const BATCH: usize = 8192;

/// Reads values of `T` until the stream ends.
///
/// As an iterator it stops after the first error. [`read`](Self::read) can go on.
///
/// ```
/// use rig_rep::io::Reader;
///
/// let file: &[u8] = &[1, 0, 2, 0];
/// let numbers: Vec<u16> = Reader::new(file).collect::<Result<_, _>>()?;
/// assert_eq!(numbers, [1, 2]);
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Reader<T, R> {
    inner: R,
    record: Vec<u8>,
    filled: usize,
    index: usize,
    is_done: bool,
    of: PhantomData<fn() -> T>,
}

impl<T: Rep, R: Read> Reader<T, R> {
    /// Starts at the stream's current position, with record 0.
    pub fn new(inner: R) -> Self {
        Self { inner, record: vec![0; T::BYTES], filled: 0, index: 0, is_done: false, of: PhantomData }
    }

    /// The next value, or `None` if the stream ends between records. `Interrupted` is retried.
    ///
    /// ```
    /// use rig_rep::io::Reader;
    /// use std::io::ErrorKind;
    ///
    /// let mut reader = Reader::<bool, &[u8]>::new(&[9, 1]);
    /// assert_eq!(reader.read().unwrap_err().kind(), ErrorKind::InvalidData);
    /// assert_eq!(reader.read()?, Some(true));
    /// assert_eq!(reader.read()?, None);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// - `InvalidData`, holding a [`SliceError`] with the record's index, if the record is invalid.
    ///   The next call reads the record after it.
    /// - `UnexpectedEof` if the stream ends within a record, and any error of the stream itself,
    ///   such as `WouldBlock`. The next call goes on with the same record.
    /// - `InvalidInput` if `T` takes no bytes, since no stream can say how many of those it holds.
    #[inline]
    pub fn read(&mut self) -> io::Result<Option<T>> {
        if T::BYTES == 0 {
            let message =
                format!("{} takes no bytes, so a stream cannot say how many it holds", T::__NAMES.name);
            return Err(io::Error::new(ErrorKind::InvalidInput, message));
        }

        while self.filled < T::BYTES {
            match self.inner.read(&mut self.record[self.filled..T::BYTES]) {
                Ok(0) if self.filled == 0 => return Ok(None),
                Ok(0) => return Err(self.cut_off()),
                Ok(count) => self.filled += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }

        let index = self.index;
        self.filled = 0;
        self.index = index.saturating_add(1);
        match T::unpack(&self.record) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(io::Error::new(ErrorKind::InvalidData, SliceError::Element { index, error })),
        }
    }

    /// The bytes of a record that is only partly read. There are none between records.
    pub fn buffer(&self) -> &[u8] {
        &self.record[..self.filled]
    }

    /// The stream, and the bytes that were taken from it for a record that is only partly read.
    ///
    /// ```
    /// use rig_rep::io::Reader;
    ///
    /// let mut reader = Reader::<u16, &[u8]>::new(&[1, 0, 2]);
    /// assert_eq!(reader.read()?, Some(1));
    /// assert!(reader.read().is_err());
    ///
    /// let (_stream, unfinished) = reader.into_parts();
    /// assert_eq!(unfinished, [2]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn into_parts(mut self) -> (R, Vec<u8>) {
        self.record.truncate(self.filled);
        (self.inner, self.record)
    }

    #[cold]
    fn cut_off(&self) -> io::Error {
        let index = self.index;
        let filled = self.filled;
        let name = T::__NAMES.name;
        let message =
            format!("element {index}: the stream ends after {filled} of the {} bytes of {name}", T::BYTES);
        io::Error::new(ErrorKind::UnexpectedEof, message)
    }
}

impl<T: Rep, R: Read> Iterator for Reader<T, R> {
    type Item = io::Result<T>;

    #[inline]
    fn next(&mut self) -> Option<io::Result<T>> {
        if self.is_done {
            return None;
        }
        let item = self.read().transpose();
        self.is_done = !matches!(item, Some(Ok(_)));
        item
    }
}

impl<T: Rep, R: Read> FusedIterator for Reader<T, R> {}

#[cold]
fn refusal(error: SliceError) -> io::Error {
    io::Error::new(ErrorKind::InvalidInput, error)
}

/// Writes values of `T`, one after another.
///
/// Over a stream that buffers, end with [`flush`](Self::flush), since a `BufWriter` cannot report errors when
/// it is dropped.
///
/// ```
/// use rig_rep::io::Writer;
///
/// let mut writer = Writer::<u16, _>::new(Vec::new());
/// writer.write(&1)?;
/// writer.write_all(&[2, 3])?;
/// writer.flush()?;
/// assert_eq!(writer.into_inner(), [1, 0, 2, 0, 3, 0]);
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Writer<T, W> {
    inner: W,
    of: PhantomData<fn(&T)>,
}

impl<T: Rep, W: Write> Writer<T, W> {
    /// Starts at the stream's current position.
    pub const fn new(inner: W) -> Self {
        Self { inner, of: PhantomData }
    }

    /// Writes one value. `Interrupted` is retried.
    ///
    /// # Errors
    ///
    /// - `InvalidInput`, holding a [`SliceError`], if a `validate` refuses the value. Nothing is then
    ///   written.
    /// - Those of the stream. Part of the record may have been written.
    #[inline]
    pub fn write(&mut self, value: &T) -> io::Result<()> {
        admit_all(slice::from_ref(value)).map_err(refusal)?;
        scratch::packed(value, |bytes| self.inner.write_all(bytes))
    }

    /// Writes all of `values`, several kilobytes to a call.
    ///
    /// # Errors
    ///
    /// - `InvalidInput`, holding a [`SliceError`] with its index, if a `validate` refuses a value. Nothing is
    ///   then written.
    /// - Those of the stream. Any prefix of the bytes may have been written.
    pub fn write_all(&mut self, values: &[T]) -> io::Result<()> {
        admit_all(values).map_err(refusal)?;
        let count = BATCH.div_ceil(T::BYTES.max(1));
        let mut buffer = vec![0; count.min(values.len()) * T::BYTES];
        for batch in values.chunks(count) {
            store_all(batch, &mut buffer);
            self.inner.write_all(&buffer[..batch.len() * T::BYTES])?;
        }
        Ok(())
    }

    /// Flushes the stream.
    ///
    /// # Errors
    ///
    /// Those of the stream.
    pub fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

macro_rules! around_a_stream {
    ($($name:ident)*) => {$(
        impl<T, S> $name<T, S> {
            /// The stream, borrowed.
            pub const fn get_ref(&self) -> &S {
                &self.inner
            }

            /// The stream, to use between records.
            pub const fn get_mut(&mut self) -> &mut S {
                &mut self.inner
            }

            /// The stream. After an error, a [`Reader`] may hold part of a record, which this drops
            /// and [`Reader::into_parts`] keeps.
            pub fn into_inner(self) -> S {
                self.inner
            }
        }

        impl<T, S: fmt::Debug> fmt::Debug for $name<T, S> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).field("inner", &self.inner).finish_non_exhaustive()
            }
        }
    )*};
}
around_a_stream!(Reader Writer);
