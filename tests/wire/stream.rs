//! The reader over `std::io`.

use super::*;
use std::io::{self, ErrorKind, Read};

#[derive(Wire, Debug, PartialEq)]
struct Message(#[rep(bytes = prefix(Leb128<u64>))] String);

/// Gives its bytes a few at a time, with errors between.
struct Trickle<'a> {
    bytes: &'a [u8],
    random: fastrand::Rng,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.random.usize(..8) {
            0 => Err(ErrorKind::WouldBlock.into()),
            1 => Err(ErrorKind::Interrupted.into()),
            some => self.bytes.read(&mut buffer[..some * some]),
        }
    }
}

#[test]
fn short_reads_and_errors_of_the_stream_lose_nothing() {
    let messages: Vec<_> = [0, 1, 127, 128, 20_000, 3].map(|len| Message("x".repeat(len))).into();
    let bytes = messages.to_wire().unwrap();
    for seed in 0..20 {
        let mut reader = WireReader::new(Trickle { bytes: &bytes, random: fastrand::Rng::with_seed(seed) });
        let mut read = Vec::new();
        loop {
            match reader.read::<Message>() {
                Ok(Some(message)) => read.push(message),
                Ok(None) => break,
                Err(error) => assert_eq!(error.kind(), ErrorKind::WouldBlock),
            }
        }
        assert_eq!(read, messages);
    }
}

#[test]
fn an_early_end_keeps_the_bytes_for_when_more_come() {
    let mut reader = WireReader::new(&b"\x01a\x03b"[..]);
    assert_eq!(reader.read().unwrap(), Some(Message("a".into())));
    let error = reader.read::<Message>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnexpectedEof);
    assert_eq!(error.to_string(), "Message at byte 3: the input ends at least 2 bytes too soon");
    *reader.get_mut() = b"cd\x09";
    assert_eq!(reader.read().unwrap(), Some(Message("bcd".into())));
    assert_eq!(reader.into_parts(), (&[][..], vec![9]));
}

#[test]
fn wrong_bytes_stay_until_they_are_skipped() {
    let mut reader = WireReader::new(&b"\x01\xff\x01a"[..]);
    for _ in 0..2 {
        let error = reader.read::<Message>().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidData);
        assert_eq!(error.downcast::<WireError>().unwrap().offset(), 1);
    }
    reader.skip(2);
    assert_eq!(reader.read().unwrap(), Some(Message("a".into())));
}

#[test]
fn a_length_alone_takes_no_memory_and_meets_the_limit() {
    let claim = Leb128::new(1u64 << 30).to_wire().unwrap();
    let mut reader = WireReader::new(&claim[..]);
    assert_eq!(reader.read::<Message>().unwrap_err().kind(), ErrorKind::UnexpectedEof);
    reader.set_limit(1000);
    assert_eq!(reader.read::<Message>().unwrap_err().kind(), ErrorKind::OutOfMemory);
    assert!(reader.into_parts().1.capacity() < 1 << 16);
}

#[test]
fn a_long_value_with_a_length_is_read_only_a_few_times() {
    let bytes = Message("x".repeat(1 << 20)).to_wire().unwrap();
    let (mut reader, mut tries) =
        (WireReader::new(Trickle { bytes: &bytes, random: fastrand::Rng::with_seed(1) }), 0);
    let mut blocked = 0;
    while let Err(error) = reader.read_by(|input| (tries += 1, input.read::<Message>()).1) {
        assert_eq!(error.kind(), ErrorKind::WouldBlock);
        blocked += 1;
    }
    assert!(tries <= blocked + 4, "{tries} tries in {blocked} calls");
}
