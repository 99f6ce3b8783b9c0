//! How often elements are decoded, when the bytes arrive one at a time.

use super::*;
use std::cell::Cell;
use std::fmt::Debug;

thread_local! {
    static DECODED: Cell<usize> = const { Cell::new(0) };
}

/// A byte that counts how often one is decoded.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Counted(u8);

impl rig_rep::Codec for Counted {
    type Repr = u8;

    fn encode(value: &Self) -> u8 {
        value.0
    }

    fn decode(byte: u8) -> Option<Self> {
        DECODED.set(DECODED.get() + 1);
        Some(Self(byte))
    }
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Line(#[rep(until = b"\r\n")] Vec<Counted>);

#[derive(Wire, Clone, Debug, PartialEq)]
struct Lines(#[rep(count = prefix(u32))] Vec<Line>);

fn line(len: usize) -> Line {
    Line(vec![Counted(b'x'); len])
}

/// How many decodings each byte costs, if the reader is asked after each one.
fn cost<T>(reader: &mut dyn Reader<T>, value: &T) -> f64
where
    T: for<'a> Wire<'a, Args = ()> + PartialEq + Debug,
{
    let bytes = value.to_wire().unwrap();
    let (last, others) = bytes.split_last().unwrap();
    DECODED.set(0);
    for byte in others {
        reader.arrive(&[*byte]);
        assert_eq!(reader.next(), Outcome::Waiting);
    }
    reader.arrive(&[*last]);
    assert!(matches!(reader.next(), Outcome::Value(read) if read == *value));
    DECODED.get() as f64 / bytes.len() as f64
}

/// Requires that a byte costs about as much at ten times the size. To start afresh would cost ten times more.
#[track_caller]
fn is_linear<T>(build: impl Fn(usize) -> T)
where
    T: for<'a> Wire<'a, Args = ()> + PartialEq + Debug + 'static,
{
    for (name, mut reader) in readers(1 << 16, owned::<T>) {
        let small = cost(&mut *reader, &build(3_000));
        let large = cost(&mut *reader, &build(30_000));
        println!("{name}: {small:.1} and {large:.1} decodings for each byte");
        assert!(small >= 0.9, "{name} counts too little");
        assert!(large < 1.5 * small && large < 12.0, "{name}: {small} and {large}");
    }
}

#[test]
fn one_long_sequence() {
    is_linear(line);
}

#[test]
fn many_sequences_in_one() {
    is_linear(|size| Lines(vec![line(28); size / 30]));
    is_linear(|size| Lines(vec![line(198); size / 200]));
}

/// Those that are past are longer than the one that is open, and must not keep it from a place.
#[test]
fn long_sequences_in_one() {
    is_linear(|size| Lines((10..30).rev().map(|share| line(size * share / 390)).collect()));
}

#[test]
fn sequences_in_regions_options_and_boxes_under_a_checksum() {
    #[derive(Wire, Debug, PartialEq)]
    struct File {
        version: u8,
        title: Line,
        #[rep(bytes = prefix(u32))]
        sized: Vec<Counted>,
        #[rep(when = version > 0)]
        body: Option<Box<Lines>>,
        #[rep(checksum(|bytes: &[u8]| bytes.len() as u32, version..=body))]
        sum: Implied<u32>,
    }
    is_linear(|size| File {
        version: 1,
        title: line(size / 3),
        sized: line(size / 3).0,
        body: Some(Lines(vec![line(98); size / 300]).into()),
        sum: Implied::new(),
    });
}

#[test]
fn as_many_open_sequences_as_an_embedded_reader_has_places() {
    #[derive(Wire, Debug, PartialEq)]
    struct Eight([Line; 8]);
    is_linear(|size| Eight(std::array::from_fn(|_| line(size / 8))));
}

#[test]
fn more_places_keep_more_sequences_linear_and_too_few_cost_only_time() {
    #[derive(Wire, Debug, PartialEq)]
    struct Twelve([Line; 12]);
    let twelve = |size: usize| Twelve(std::array::from_fn(|_| line(size / 12)));

    let roomy = &mut Embedded::<_, 12>::new(1 << 16, owned::<Twelve>);
    assert!(cost(roomy, &twelve(30_000)) < 1.5 * cost(roomy, &twelve(3_000)));

    let cramped = &mut Embedded::<_, 2>::new(1 << 16, owned::<Twelve>);
    assert!(cost(cramped, &twelve(1_200)) > 5.0 * cost(roomy, &twelve(1_200)));
    let bare = &mut Embedded::<_, 0>::new(1 << 16, owned::<Twelve>);
    assert!(cost(bare, &twelve(1_200)) > cost(cramped, &twelve(1_200)));
}

#[test]
fn a_list_that_is_borrowed() {
    #[derive(Wire)]
    struct Borrowed<'a>(#[rep(until = b"\r\n")] List<'a, Counted>);
    let read: Read<Line> = |input, ()| Ok(Line(input.read::<Borrowed>()?.0.iter().collect()));
    for (name, mut reader) in readers(1 << 16, read) {
        assert!(cost(&mut *reader, &line(30_000)) < 1.5 * cost(&mut *reader, &line(3_000)), "{name}");
    }
}
