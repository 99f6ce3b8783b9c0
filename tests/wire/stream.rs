//! The reader over `std::io`.

#[path = "counted.rs"]
mod counted;

use super::*;
use counted::{Counted, DECODED};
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
    let error = reader.read::<Message>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutOfMemory);
    assert!(
        error.to_string().ends_with("the limit is 67108864: `WireReader::set_limit` raises it"),
        "{error}"
    );
    reader.set_limit(2 << 30);
    assert_eq!(reader.read::<Message>().unwrap_err().kind(), ErrorKind::UnexpectedEof);
    assert!(reader.into_parts().1.capacity() < 1 << 16);
}

#[test]
fn a_long_value_with_a_length_is_read_only_a_few_times() {
    let bytes = Message("x".repeat(1 << 20)).to_wire().unwrap();
    let mut reader = WireReader::new(Trickle { bytes: &bytes, random: fastrand::Rng::with_seed(1) });
    let mut tries = 0;
    let mut blocked = 0;
    while let Err(error) = reader.read_by(|input| (tries += 1, input.read::<Message>()).1) {
        assert_eq!(error.kind(), ErrorKind::WouldBlock);
        blocked += 1;
    }
    assert!(tries <= blocked + 4, "{tries} tries in {blocked} calls");
}

#[test]
fn what_takes_the_rest_takes_all_of_the_stream() {
    #[derive(Wire)]
    struct Tail<'a>(u8, #[rep(rest)] &'a [u8]);
    let bytes = vec![7; 20_000];
    let mut reader = WireReader::new(&bytes[..]);
    let mut next = |limit| {
        reader.set_limit(limit);
        reader.read_by(|input| Ok(input.read::<Tail>()?.1.len())).map_err(|error| error.kind())
    };
    assert_eq!(
        [next(19_999), next(20_000), next(20_000)],
        [Err(ErrorKind::OutOfMemory), Ok(Some(19_999)), Ok(None)]
    );
}

#[test]
fn a_value_of_no_bytes_is_an_error() {
    let error = WireReader::new(&[1][..]).read::<()>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidData);
}

/// Gives a hundred bytes at a time, and this between them.
struct Halting<'a> {
    bytes: &'a [u8],
    pause: Option<ErrorKind>,
    has_paused: bool,
}

impl Read for Halting<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.has_paused = !self.has_paused;
        match self.pause.filter(|_| self.has_paused) {
            Some(ErrorKind::UnexpectedEof) => Ok(0),
            Some(kind) => Err(kind.into()),
            None => self.bytes.read(&mut buffer[..100]),
        }
    }
}

/// Requires that each byte is decoded a few times, and not once for each of the hundreds of pieces.
#[track_caller]
fn is_linear<T: for<'a> Wire<'a, Args = ()> + PartialEq>(value: &T) {
    is_linear_with(value, &[None, Some(ErrorKind::WouldBlock), Some(ErrorKind::UnexpectedEof)]);
}

#[track_caller]
fn is_linear_with<T: for<'a> Wire<'a, Args = ()> + PartialEq>(value: &T, pauses: &[Option<ErrorKind>]) {
    let bytes = value.to_wire().unwrap();
    assert!(bytes.len() >= 30_000);
    for &pause in pauses {
        DECODED.set(0);
        let mut reader = WireReader::new(Halting { bytes: &bytes, pause, has_paused: true });
        let read = loop {
            match reader.read::<T>() {
                Err(error) => assert_eq!(Some(error.kind()), pause),
                Ok(read) => break read,
            }
        };
        assert!(read.as_ref() == Some(value));
        assert!(
            DECODED.get() < 12 * bytes.len(),
            "{} times for {} bytes, with {pause:?}",
            DECODED.get(),
            bytes.len()
        );
    }
}

#[test]
fn time_is_linear_however_the_bytes_arrive() {
    #[derive(Wire, Clone, PartialEq)]
    struct Line(#[rep(until = b"\r\n")] Vec<Counted>);
    #[derive(Wire, Clone, PartialEq)]
    struct Lines(#[rep(count = prefix(u32))] Vec<Line>);
    #[derive(Wire, PartialEq)]
    struct Header {
        version: u8,
        title: Line,
    }
    #[derive(Wire, PartialEq)]
    #[rep(validate = |_| true)]
    struct File {
        header: Header,
        #[rep(bytes = prefix(u32))]
        sized: Vec<Counted>,
        #[rep(when = header.version > 0)]
        body: Option<Box<Lines>>,
        #[rep(checksum(crc32fast::hash, header..=body))]
        sum: Implied<u32>,
    }
    let line = |len| Line(vec![Counted(b'\r'); len]);
    is_linear(&line(30_000));
    is_linear(&Lines(vec![line(30); 1000]));
    is_linear(&Lines(vec![line(10_000); 3]));
    is_linear(&File {
        header: Header { version: 1, title: line(10_000) },
        sized: line(10_000).0,
        body: Some(Lines(vec![line(100); 100]).into()),
        sum: Implied::new(),
    });

    #[derive(Wire, PartialEq)]
    struct Parallel(Lines, #[rep(count = _0.0.len())] Vec<Line>);
    let parallel = Parallel(Lines(vec![line(1); 5000]), vec![line(1); 5000]);
    is_linear_with(&parallel, &[None, Some(ErrorKind::WouldBlock)]);
}

#[test]
fn the_limit_on_memory_counts_the_bytes_that_are_still_to_come() {
    #[derive(Wire, Clone, Debug, PartialEq)]
    #[allow(clippy::large_enum_variant)]
    enum Op {
        Nop,
        Page([u8; 1000]),
    }
    #[derive(Wire, Debug, PartialEq)]
    #[rep(max_memory = 0)]
    struct Earned(#[rep(count = prefix(u8))] Vec<Op>, #[rep(bytes = prefix(u16))] Vec<u8>);

    let value = Earned(vec![Op::Nop; 20], vec![1; 400]);
    let bytes = value.to_wire().unwrap();
    let mut reader = WireReader::new(Halting { bytes: &bytes, pause: None, has_paused: true });
    assert_eq!(reader.read().unwrap(), Some(value));

    let unearned = [&[20][..], &[0; 22]].concat();
    let error = WireReader::new(&unearned[..]).read::<Earned>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutOfMemory);
}

#[test]
fn a_field_that_code_looks_at_is_whole_in_every_try() {
    #[derive(Wire, Debug, PartialEq)]
    struct Echo {
        #[rep(until = 0u8)]
        name: String,
        #[rep(until = 0u8)]
        marks: Vec<u8>,
        #[rep(count = 1000 - name.len() - marks.len())]
        filler: Vec<Leb128<u8>>,
    }
    let value = Echo { name: "x".repeat(300), marks: vec![1; 300], filler: vec![Leb128::new(200); 400] };
    let bytes = value.to_wire().unwrap();
    let mut reader = WireReader::new(Halting { bytes: &bytes, pause: None, has_paused: true });
    assert_eq!(reader.read().unwrap(), Some(value));
}

#[derive(Wire, Debug, PartialEq)]
#[rep(endian = big, validate = |record: &Self| record.id != 0)]
struct Record<'a> {
    id: u16,
    #[rep(bytes = prefix(u8))]
    data: &'a [u8],
    #[rep(until = 0u8)]
    name: &'a str,
}

/// One for each stage at which a value can be refused.
fn refused_records() -> [Record<'static>; 3] {
    [
        Record { id: 0, data: &[], name: "" },
        Record { id: 1, data: &[7; 256], name: "" },
        Record { id: 1, data: &[7; 200], name: "a\0b" },
    ]
}

#[derive(Wire)]
#[rep(params(len: u8))]
struct Block<'a>(#[rep(count = len)] &'a [u8]);

#[test]
fn values_are_appended_and_a_refusal_leaves_the_vec_as_it_was() {
    let mut bytes = vec![0xff];
    assert_eq!(append_to(&mut bytes, &Record { id: 0x102, data: &[7], name: "a" }), Ok(6));
    for record in refused_records() {
        assert_eq!(append_to(&mut bytes, &record).unwrap_err(), record.to_wire().unwrap_err());
    }
    assert!(append_to_with(&mut bytes, &Block(&[8, 9]), 3).is_err());
    assert_eq!(append_to_with(&mut bytes, &Block(&[8, 9]), 2), Ok(2));
    assert_eq!(bytes, [0xff, 1, 2, 1, 7, b'a', 0, 8, 9]);
}

#[test]
fn appending_grows_a_vec_by_doubling() {
    let mut bytes = Vec::new();
    let mut capacities = std::collections::BTreeSet::new();
    for number in 0..10_000u32 {
        append_to(&mut bytes, &number).unwrap();
        capacities.insert(bytes.capacity());
    }
    assert!(capacities.len() < 30, "{capacities:?}");
}

#[test]
fn nothing_is_written_of_a_value_that_is_refused() {
    let mut stream = io::Cursor::new(Vec::new());
    assert_eq!(write_to(&mut stream, &Record { id: 0x102, data: &[7], name: "a" }).unwrap(), 6);
    for record in refused_records() {
        let error = write_to(&mut stream, &record).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidInput);
        assert_eq!(error.downcast::<WireError>().unwrap(), record.to_wire().unwrap_err());
    }
    assert!(write_to_with(&mut stream, &Block(&[8, 9]), 3).is_err());
    assert_eq!(write_to_with(&mut stream, &Block(&[8, 9]), 2).unwrap(), 2);
    assert_eq!(stream.into_inner(), [1, 2, 1, 7, b'a', 0, 8, 9]);

    assert_eq!(write_to(&mut [0; 3][..], &7u32).unwrap_err().kind(), ErrorKind::WriteZero);
}

#[test]
fn an_error_converts_to_that_of_io() {
    let table = [
        (Record::from_wire(&[0, 1, 5]).unwrap_err(), ErrorKind::UnexpectedEof),
        (Record::from_wire(&[0, 0, 0, 0]).unwrap_err(), ErrorKind::InvalidData),
        (Record::from_wire(&[0, 1, 0, 0, 0]).unwrap_err(), ErrorKind::InvalidData),
        (refused_records()[1].to_wire().unwrap_err(), ErrorKind::InvalidInput),
        (7u32.write_wire(&mut [0; 3]).unwrap_err(), ErrorKind::WriteZero),
    ];
    for (error, kind) in table {
        let converted = io::Error::from(error);
        assert_eq!(converted.kind(), kind, "{error}");
        assert_eq!(converted.to_string(), error.to_string());
        assert_eq!(converted.downcast::<WireError>().unwrap(), error);
    }
}
