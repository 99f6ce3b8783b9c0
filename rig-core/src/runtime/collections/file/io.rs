//! Files over `std::io`.

use super::header::Header;
use super::{FileError, check_body};
use crate::runtime::collections::PackedVec;
use crate::runtime::collections::shared_methods::for_all;
use crate::runtime::collections::stream::Stream;
use crate::runtime::value::Rep;
use std::io::{self, ErrorKind, Read, Write};
use std::vec::Vec;

for_all!(
    /// Writes its [file](crate::collections::file), and flushes the writer.
    ///
    /// # Errors
    ///
    /// - `InvalidInput` if a `Codec` would not decode an element. Nothing is then written.
    /// - Those of the writer, which may then hold part of the file.
    pub fn save(&self, mut writer: impl Write) -> io::Result<()> {
        self.as_slice().require_loadable().map_err(|error| io::Error::new(ErrorKind::InvalidInput, error))?;
        writer.write_all(&Header::of(self.as_slice()).to_bytes())?;
        self.as_slice().try_for_each_piece(|piece| writer.write_all(piece))?;
        // A buffer that is dropped writes what it holds, and hides the error.
        writer.flush()
    }
);

impl<T: Rep> PackedVec<T> {
    /// Reads and verifies a [file](crate::collections::file). Ignored padding is cleared.
    ///
    /// It reads no further than the last element, so files can follow each other in a stream. Memory is
    /// taken only for bytes that have arrived, whatever length the header claims.
    ///
    /// ```
    /// use rig_rep::PackedVec;
    ///
    /// let numbers = PackedVec::<u16>::from([7, 5, 6]);
    /// let mut file = Vec::new(); // or a `File`
    /// numbers.save(&mut file)?;
    /// assert_eq!(PackedVec::load(&file[..])?, numbers);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of the reader, and otherwise one that holds a [`FileError`], which `downcast` gives back. Its
    /// kind is `UnexpectedEof` for a file that is cut short, and `InvalidData` for the rest.
    pub fn load(mut reader: impl Read) -> io::Result<Self> {
        let (header, len) = Header::read_as::<T>(&read_up_to(&mut reader, Header::BYTES as u64)?)?;
        let body = read_up_to(&mut reader, header.body_len()?)?;
        header.require_body_len(body.len())?;
        let slice = check_body::<T>(header, &body, len)?;
        let mut vec = if Stream::<T>::CANONICAL { Self::of_stream(body, len) } else { Self::from(slice) };
        vec.shrink_to_fit();
        Ok(vec)
    }
}

fn read_up_to(reader: &mut dyn Read, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Its kind is `UnexpectedEof` for a file that is cut short, and `InvalidData` for the rest.
impl From<FileError> for io::Error {
    fn from(error: FileError) -> Self {
        let is_cut_short = matches!(error, FileError::CutShort { .. });
        Self::new(if is_cut_short { ErrorKind::UnexpectedEof } else { ErrorKind::InvalidData }, error)
    }
}
