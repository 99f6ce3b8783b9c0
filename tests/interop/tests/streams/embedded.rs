//! What only the reader over `embedded-io` has.

use super::*;
use embedded_io::{Error, ErrorKind};

/// Fails in these ways, and then gives its bytes.
struct Faulty(Vec<ErrorKind>, &'static [u8]);

impl embedded_io::ErrorType for Faulty {
    type Error = ErrorKind;
}

impl embedded_io::Read for Faulty {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        assert!(!buffer.is_empty(), "an empty read would pass for the end of the stream");
        self.0.pop().map_or_else(|| Ok(self.1.read(buffer).unwrap()), Err)
    }
}

#[test]
fn an_interruption_is_retried_and_other_errors_are_the_streams_own() {
    let stream = Faulty(vec![ErrorKind::Interrupted, ErrorKind::BrokenPipe, ErrorKind::Interrupted], &[7, 1]);
    let mut reader = EmbeddedReader::new(stream, [0; 2]);
    let error = reader.read::<u16>().unwrap_err();
    assert_eq!(error, StreamError::Io(ErrorKind::BrokenPipe));
    assert_eq!(error.kind(), ErrorKind::BrokenPipe);
    assert_eq!(reader.read::<u16>(), Ok(Some(0x107)));
    assert_eq!(reader.read::<u16>(), Ok(None));
}

#[test]
fn the_buffer_is_the_limit() {
    let mut memory = [0; 4];
    let mut reader = EmbeddedReader::new(Faulty(vec![], b"\x01a\x03bcd\x04efgh"), &mut memory[..]);
    assert_eq!(reader.read(), Ok(Some(Message("a".into()))));
    assert_eq!(reader.read(), Ok(Some(Message("bcd".into()))));

    let error = reader.read::<Message>().unwrap_err();
    assert_eq!(error.to_string(), "the value at byte 6 needs a buffer of at least 5 bytes, but has one of 4");
    assert_eq!(error.kind(), ErrorKind::OutOfMemory);
    assert_eq!(reader.buffer(), b"\x04efg");
}

#[test]
fn a_full_or_an_empty_buffer_is_not_the_end_of_the_stream() {
    let mut reader = EmbeddedReader::new(Faulty(vec![], b"abcd"), [0; 0]);
    assert_eq!(reader.read::<u8>(), Err(StreamError::TooLong { position: 0, least: 1, limit: 0 }));

    let mut reader = EmbeddedReader::new(Faulty(vec![], b"abcde"), [0; 4]);
    let rest = reader.read_by(|input| Ok(input.read::<&[u8]>()?.len()));
    assert_eq!(rest, Err(StreamError::TooLong { position: 0, least: 5, limit: 4 }));
}

#[test]
fn parameters_are_passed_and_what_was_not_read_is_given_back() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(params(is_wide: bool))]
    struct Id(u8, #[rep(when = is_wide)] Option<u8>);

    let mut reader = EmbeddedReader::new(&[1, 2, 3, 4, 5, 6, 7][..], [0; 6]);
    assert_eq!(reader.read_with(true), Ok(Some(Id(1, Some(2)))));
    let mut reader = reader.with_sequences::<1>();
    assert_eq!(reader.read_with(false), Ok(Some(Id(3, None))));

    let error = reader.read::<bool>().unwrap_err();
    assert!(matches!(error, StreamError::Value(error) if error.offset() == 3));
    assert_eq!(error.kind(), ErrorKind::InvalidData);

    let (stream, buffer, len) = reader.into_parts();
    assert_eq!(buffer[..len], [4, 5, 6]);
    assert_eq!(stream, [7]);
}
