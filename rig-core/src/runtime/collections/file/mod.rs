//! Files of packed values, whose header says how many there are and what their bits mean.
//!
//! | to | call |
//! | --- | --- |
//! | Save any collection | `save`, [`save_into`](PackedSlice::save_into) |
//! | Copy a file into a vector | `PackedVec::load`, `PackedVec::load_bytes` |
//! | Read borrowed bytes, such as a memory map | [`PackedSlice::open`] |
//! | Read a few elements of a large one | [`PackedSlice::open_without_checksum`] |
//! | Change borrowed bytes | [`PackedSliceMut::edit`] |
//!
//! The manual's page on collections has an example, and gives the header byte by byte.

mod error;
mod header;
#[cfg(feature = "std")]
mod io;

pub use error::FileError;

use super::shared_methods::for_all;
use super::{PackedSlice, PackedSliceMut, SliceError};
use crate::runtime::value::Rep;
use header::Header;

/// Checks a file's header, length and both checksums, whatever its type. It reads every byte.
///
/// ```
/// use rig_rep::PackedVec;
/// use rig_rep::collections::file::{FileError, verify};
///
/// let mut file = Vec::new();
/// PackedVec::<u16>::from([7, 5, 6]).save(&mut file)?;
/// assert_eq!(verify(&file), Ok(()));
///
/// file[40] ^= 1; // the first byte after the header
/// assert_eq!(verify(&file), Err(FileError::DamagedElements));
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
///
/// If the bytes are not such a file, or are of a newer version, cut short, too long or damaged.
pub fn verify(file: &[u8]) -> Result<(), FileError> {
    let header = Header::read(file)?;
    header.verify(header.body(file)?)
}

for_all!(
    /// The bytes that its [file](crate::collections::file) takes: 40 for the header, and then the stream.
    pub fn saved_len(&self) -> usize {
        Header::BYTES + self.as_slice().stream_len()
    }

    /// Writes its [file](crate::collections::file) over the start of `buffer`, and says how many bytes that
    /// took.
    ///
    /// ```
    /// use rig_rep::PackedVec;
    ///
    /// let mut buffer = [0; 64];
    /// let len = PackedVec::<u16>::from([7, 5, 6]).save_into(&mut buffer)?;
    /// assert_eq!(buffer[40..len], [7, 0, 5, 0, 6, 0]);
    /// # Ok::<(), rig_rep::SliceError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `buffer` is shorter than [`saved_len`](Self::saved_len), or a `Codec` would not decode an element.
    /// `buffer` is then left untouched.
    pub fn save_into(&self, buffer: &mut [u8]) -> Result<usize, SliceError> {
        self.as_slice().require_loadable()?;
        let expected = self.saved_len();
        let found = buffer.len();
        let file = buffer.get_mut(..expected).ok_or(SliceError::Length { expected, found })?;

        let (head, body) = file.split_at_mut(Header::BYTES);
        if let Some(last) = body.last_mut() {
            *last = 0;
        }
        PackedSliceMut::assume(body, self.len()).copy_bits(self.as_slice());
        head.copy_from_slice(&Header::of(PackedSlice::<T>::assume(body, self.len())).to_bytes());
        Ok(expected)
    }
);

impl<'a, T: Rep> PackedSlice<'a, T> {
    /// Verifies a [file](crate::collections::file) and borrows its elements. It reads every byte.
    ///
    /// ```
    /// use rig_rep::{PackedSlice, PackedVec};
    ///
    /// let mut file = Vec::new();
    /// PackedVec::<u16>::from([7, 5, 6]).save(&mut file)?;
    ///
    /// assert!(PackedSlice::<u16>::open(&file)?.iter().eq([7, 5, 6]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the bytes are not such a file, or are of a newer version or another type, cut short, too long or
    /// damaged, or if an element is invalid.
    pub fn open(file: &'a [u8]) -> Result<Self, FileError> {
        let (header, len) = Header::read_as::<T>(file)?;
        check_body(header, header.body(file)?, len)
    }

    /// [`open`](Self::open), but it skips the elements' checksum, so **damage can turn one value into
    /// another**.
    ///
    /// It validates the elements as [`from_bytes`](Self::from_bytes) does, so it takes constant time where
    /// every bit string is a value. That suits a memory map of which little is read.
    ///
    /// # Errors
    ///
    /// As for `open`, except for damage that leaves every element valid.
    pub fn open_without_checksum(file: &'a [u8]) -> Result<Self, FileError> {
        let (header, len) = Header::read_as::<T>(file)?;
        let body = header.body(file)?;
        // Only the checksum tells damage from a value that the type no longer accepts.
        Self::from_bytes(body, len)
            .map_err(|error| header.verify(body).err().unwrap_or(FileError::Invalid(error)))
    }
}

impl<T: Rep> PackedSliceMut<'_, T> {
    /// Changes the elements of a [file](crate::collections::file) in place.
    ///
    /// It verifies the file first, so that damage never gets a good checksum. It writes the new checksum when
    /// `change` returns or panics. Both steps read every byte, so make many changes in one call. If the
    /// program is killed between them, a file that it has changed is reported as damaged.
    ///
    /// ```
    /// use rig_rep::{PackedSlice, PackedSliceMut, PackedVec};
    ///
    /// let mut file = Vec::new();
    /// PackedVec::<u16>::from([7, 5, 6]).save(&mut file)?;
    ///
    /// PackedSliceMut::<u16>::edit(&mut file, |mut numbers| numbers.sort_unstable())?;
    /// assert!(PackedSlice::<u16>::open(&file)?.iter().eq([5, 6, 7]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`PackedSlice::open`]. `change` is then not called. It is also an error if
    /// `change` stores a value that its `Codec` would not decode, and the file then does not open.
    pub fn edit<R>(file: &mut [u8], change: impl FnOnce(PackedSliceMut<'_, T>) -> R) -> Result<R, FileError> {
        let (header, len) = Header::read_as::<T>(file)?;
        check_body::<T>(header, header.body(file)?, len)?;

        let sealing = Sealing { file, header };
        let body = &mut sealing.file[Header::BYTES..];
        let result = change(PackedSliceMut::assume(body, len));
        PackedSlice::<T>::assume(body, len).require_loadable().map_err(FileError::Invalid)?;
        Ok(result)
    }
}

/// Writes a file's new checksum when it is dropped, even by a panic.
struct Sealing<'a> {
    file: &'a mut [u8],
    header: Header,
}

impl Drop for Sealing<'_> {
    fn drop(&mut self) {
        let (head, body) = self.file.split_at_mut(Header::BYTES);
        head.copy_from_slice(&self.header.over(body).to_bytes());
    }
}

#[cfg(feature = "alloc")]
impl<T: Rep> super::PackedVec<T> {
    /// Verifies and copies a [file](crate::collections::file). Ignored padding is cleared.
    ///
    /// # Errors
    ///
    /// As for [`PackedSlice::open`].
    pub fn load_bytes(file: &[u8]) -> Result<Self, FileError> {
        PackedSlice::open(file).map(Self::from)
    }
}

/// The elements of a file, once their checksum and each of them has been checked.
fn check_body<T: Rep>(header: Header, body: &[u8], len: usize) -> Result<PackedSlice<'_, T>, FileError> {
    header.verify(body)?;
    PackedSlice::from_bytes(body, len).map_err(FileError::Invalid)
}
