//! The three readers of streams, which must behave alike, and what each has of its own.

mod alike;
mod codec;
mod embedded;
mod linear;

use bytes::BytesMut;
use rig_rep::wire::*;
use std::collections::VecDeque;
use std::io::{self, ErrorKind};
use tokio_util::codec::Decoder;

#[derive(Wire, Clone, Debug, PartialEq)]
struct Message(#[rep(bytes = prefix(Leb128<u64>))] String);

/// A stream that has only the bytes that a test has put there. Until it is closed, it times out for more.
#[derive(Debug, Default)]
struct Pipe {
    bytes: VecDeque<u8>,
    is_closed: bool,
}

impl io::Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.bytes.is_empty() && !self.is_closed {
            return Err(ErrorKind::TimedOut.into());
        }
        self.bytes.read(buffer)
    }
}

impl embedded_io::ErrorType for Pipe {
    type Error = embedded_io::ErrorKind;
}

impl embedded_io::Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Self::Error> {
        io::Read::read(self, buffer).map_err(|_| embedded_io::ErrorKind::TimedOut)
    }
}

/// What a reader made of the bytes so far.
#[derive(Debug, PartialEq)]
enum Outcome<T> {
    Value(T),
    Waiting,
    Ended,
    TooLong,
    Wrong(String),
}

type Read<T> = fn(&mut Input<'_>, ()) -> Result<T, WireError>;

trait Reader<T> {
    fn arrive(&mut self, bytes: &[u8]);
    fn close(&mut self);
    fn next(&mut self) -> Outcome<T>;
    fn skip(&mut self, len: usize);
}

fn outcome_of<T>(error: io::Error) -> Outcome<T> {
    match error.kind() {
        ErrorKind::TimedOut => Outcome::Waiting,
        ErrorKind::OutOfMemory if error.to_string().contains("set_limit") => Outcome::TooLong,
        _ => Outcome::Wrong(error.downcast::<WireError>().unwrap().to_string()),
    }
}

struct Std<T>(WireReader<Pipe>, Read<T>);

impl<T> Reader<T> for Std<T> {
    fn arrive(&mut self, bytes: &[u8]) {
        self.0.get_mut().bytes.extend(bytes);
    }

    fn close(&mut self) {
        self.0.get_mut().is_closed = true;
    }

    fn next(&mut self) -> Outcome<T> {
        let result = self.0.read_by(|input| self.1(input, ()));
        result.map_or_else(outcome_of, |value| value.map_or(Outcome::Ended, Outcome::Value))
    }

    fn skip(&mut self, len: usize) {
        self.0.skip(len);
    }
}

struct Embedded<T, const SEQUENCES: usize>(EmbeddedReader<Pipe, Vec<u8>, SEQUENCES>, Read<T>);

impl<T, const SEQUENCES: usize> Embedded<T, SEQUENCES> {
    fn new(limit: usize, read: Read<T>) -> Self {
        Self(EmbeddedReader::new(Pipe::default(), vec![0xaa; limit]).with_sequences(), read)
    }
}

impl<T, const SEQUENCES: usize> Reader<T> for Embedded<T, SEQUENCES> {
    fn arrive(&mut self, bytes: &[u8]) {
        self.0.get_mut().bytes.extend(bytes);
    }

    fn close(&mut self) {
        self.0.get_mut().is_closed = true;
    }

    fn next(&mut self) -> Outcome<T> {
        match self.0.read_by(|input| self.1(input, ())) {
            Ok(value) => value.map_or(Outcome::Ended, Outcome::Value),
            Err(StreamError::Io(_)) => Outcome::Waiting,
            Err(StreamError::TooLong { .. }) => Outcome::TooLong,
            Err(error) => Outcome::Wrong(error.to_string()),
        }
    }

    fn skip(&mut self, len: usize) {
        self.0.skip(len);
    }
}

struct Tokio<T> {
    codec: WireCodec<T>,
    buffer: BytesMut,
    is_closed: bool,
}

impl<T> Reader<T> for Tokio<T> {
    fn arrive(&mut self, bytes: &[u8]) {
        self.buffer.extend_from_slice(bytes);
    }

    fn close(&mut self) {
        self.is_closed = true;
    }

    fn next(&mut self) -> Outcome<T> {
        let (result, nothing) = match self.is_closed {
            true => (self.codec.decode_eof(&mut self.buffer), Outcome::Ended),
            false => (self.codec.decode(&mut self.buffer), Outcome::Waiting),
        };
        result.map_or_else(outcome_of, |value| value.map_or(nothing, Outcome::Value))
    }

    fn skip(&mut self, len: usize) {
        bytes::Buf::advance(&mut self.buffer, len);
    }
}

/// Each reader with its name, for values of up to `limit` bytes.
fn readers<T: 'static>(limit: usize, read: Read<T>) -> [(&'static str, Box<dyn Reader<T>>); 3] {
    let mut reader = WireReader::new(Pipe::default());
    reader.set_limit(limit);
    let mut codec = WireCodec::by((), read);
    codec.set_limit(limit);
    [
        ("WireReader", Box::new(Std(reader, read))),
        ("EmbeddedReader", Box::new(Embedded::<T, 8>::new(limit, read))),
        ("WireCodec", Box::new(Tokio { codec, buffer: BytesMut::new(), is_closed: false })),
    ]
}

fn owned<T: for<'a> Wire<'a, Args = ()>>(input: &mut Input<'_>, (): ()) -> Result<T, WireError> {
    input.read()
}
