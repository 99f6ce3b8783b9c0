//! Records over streams that are slow, interrupted or cut off.

use crate::types::*;
use fastrand::Rng;
use rig_rep::SliceError;
use rig_rep::io::{Reader, Writer};
use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};

/// Moves a few bytes a call, and is often interrupted.
struct Fitful(VecDeque<u8>, Rng);

impl Fitful {
    fn quota(&mut self, len: usize) -> io::Result<usize> {
        if self.1.bool() { Err(ErrorKind::Interrupted.into()) } else { Ok(self.1.usize(1..6).min(len)) }
    }
}

impl Read for Fitful {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.quota(buffer.len())?;
        self.0.read(&mut buffer[..len])
    }
}

impl Write for Fitful {
    fn write(&mut self, buffer: &[u8]) -> io::Result<usize> {
        let len = self.quota(buffer.len())?;
        self.0.write(&buffer[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn records_survive_short_and_interrupted_calls() {
    let values = samples::<Plain>(&mut Rng::with_seed(6), 3000);
    let mut writer = Writer::new(Fitful(VecDeque::new(), Rng::with_seed(7)));
    writer.write(&values[0]).unwrap();
    writer.write_all(&values[1..]).unwrap();
    writer.flush().unwrap();
    assert_eq!(writer.get_ref().0, values.iter().flat_map(bytes_of).collect::<Vec<_>>());
    assert_eq!(Reader::new(writer.into_inner()).collect::<io::Result<Vec<Plain>>>().unwrap(), values);
}

#[test]
fn a_cut_off_record_is_an_error_and_can_be_resumed() {
    let mut reader = Reader::<u16, _>::new(VecDeque::from([1, 0, 2]));
    assert_eq!(reader.read().unwrap(), Some(1));
    let error = reader.read().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnexpectedEof);
    assert_eq!(error.to_string(), "element 1: the stream ends after 1 of the 2 bytes of u16");
    reader.get_mut().push_back(3);
    assert_eq!((reader.read().unwrap(), reader.read().unwrap()), (Some(0x0302), None));
}

#[test]
fn an_invalid_record_is_named_and_ends_the_iterator() {
    let mut reader = Reader::<bool, _>::new(&[1, 0, 2, 1][..]);
    let items: Vec<_> = reader.by_ref().collect();
    let [Ok(true), Ok(false), Err(error)] = &items[..] else { panic!("{items:?}") };
    assert_eq!(error.kind(), ErrorKind::InvalidData);
    assert_eq!(error.get_ref().and_then(|inner| inner.downcast_ref()).and_then(SliceError::index), Some(2));
    assert_eq!(reader.read().unwrap(), Some(true));
}

#[test]
fn a_reader_takes_no_more_than_its_record() {
    let mut stream = &[1, 2, 3][..];
    assert_eq!(Reader::<u16, _>::new(&mut stream).read().unwrap(), Some(0x0201));
    assert_eq!(stream, [3]);
}

#[test]
fn records_of_no_bytes_are_refused() {
    let kinds: Vec<_> =
        Reader::<(), _>::new(io::empty()).map(|item| item.unwrap_err().kind()).take(5).collect();
    assert_eq!(kinds, [ErrorKind::InvalidInput]);
}

#[test]
fn a_full_stream_is_an_error() {
    let mut room = [0; 3];
    assert_eq!(Writer::new(&mut room[..]).write_all(&[1_u16, 2]).unwrap_err().kind(), ErrorKind::WriteZero);
}

#[test]
fn half_a_record_can_be_taken_back() {
    let mut reader = Reader::<u32, _>::new(&[1, 0, 0, 0, 8, 9][..]);
    assert_eq!((reader.read().unwrap(), reader.buffer()), (Some(1), &[][..]));
    assert_eq!(reader.read().unwrap_err().kind(), io::ErrorKind::UnexpectedEof);
    assert_eq!(reader.buffer(), [8, 9]);
    let (rest, partial) = reader.into_parts();
    assert_eq!((rest, &partial[..]), (&[][..], &[8, 9][..]));
}
