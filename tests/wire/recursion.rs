//! Types that contain themselves.

use crate::{agree, reaches_the_limit, survives, unreadable};
use rig_rep::wire::*;
use rig_rep::{ErrorKind, Unknown};
use std::cell::Cell;

#[derive(Wire, Clone, Debug, PartialEq)]
enum Expr {
    Number(u8),
    Negate(#[rep(recursive)] Box<Self>),
    Sum(#[rep(recursive, until = 0xffu8)] Vec<Expr>),
}

fn negated(levels: usize) -> Expr {
    (0..levels).fold(Expr::Number(7), |inner, _| Expr::Negate(inner.into()))
}

#[test]
fn a_type_may_hold_itself() {
    agree(Expr::Sum(vec![negated(2), Expr::Sum(vec![])]), &[2, 1, 1, 0, 7, 2, 0xff, 0xff]);
    unreadable::<Expr>(
        &[2, 0, 7, 1, 0],
        "Expr.Sum[1].Negate.Number at byte 5: the input ends at least 1 byte too soon",
    );
    assert!(Expr::EXTENT.is_canonical() && Expr::EXTENT.is_delimited());
    assert_eq!((Expr::EXTENT.min(), Expr::EXTENT.max()), (2, None));
}

#[test]
fn depth_is_limited_both_ways() {
    let bytes = |levels| [vec![1; levels], vec![0, 7]].concat();
    assert_eq!(negated(128).to_wire(), Ok(bytes(128)));
    assert_eq!(Expr::from_wire(&bytes(128)), Ok(negated(128)));

    for error in [Expr::from_wire(&bytes(129)).unwrap_err(), negated(129).to_wire().unwrap_err()] {
        assert_eq!((error.kind(), error.offset(), error.needed()), (ErrorKind::Limit, 129, None));
        let text = error.to_string();
        assert!(
            text.starts_with("Expr.Negate.Negate") && text.contains("...") && text.contains("max_depth"),
            "{text}"
        );
    }
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(max_depth = 2)]
struct Chain<T> {
    value: T,
    #[rep(recursive, rest)]
    next: Option<Box<Chain<T>>>,
}

#[test]
fn a_generic_type_may_state_its_depth() {
    assert!(Chain::<u16>::from_wire(&[0; 6]).is_ok());
    assert_eq!(Chain::<u16>::from_wire(&[0; 8]).unwrap_err().kind(), ErrorKind::Limit);
}

#[derive(Wire, Debug, PartialEq)]
enum Labelled<'a, T> {
    Leaf(T, #[rep(bytes = 1)] &'a str),
    Node(#[rep(recursive, count = 1)] Vec<Labelled<'a, T>>),
}

#[derive(Wire, Debug, PartialEq)]
struct Rose<T>(T, #[rep(recursive, count = prefix(u8))] Vec<Rose<T>>);

#[test]
fn a_generic_type_may_hold_a_sequence_of_itself() {
    agree(Labelled::Node(vec![Labelled::Leaf(7u8, "a")]), b"\x01\0\x07a");
    agree(Rose(7u8, vec![Rose(8, vec![])]), &[7, 1, 8, 0]);
}

#[derive(Wire, Debug, PartialEq)]
struct Forest(#[rep(count = prefix(u8))] Vec<Link>);

#[derive(Wire, Debug, PartialEq)]
struct Link(#[rep(recursive)] Box<Forest>);

#[test]
fn a_recursive_box_alone_can_be_an_element() {
    agree(Forest(vec![Link(Forest(vec![]).into())]), &[1, 0]);
}

/// A box of MP4, as ISO/IEC 14496-12 has it.
#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(endian = big)]
struct Atom<'a> {
    size: Implied<u32>,
    kind: Implied<u32>,
    #[rep(tag = kind, bytes = size - 8)]
    body: Body<'a>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(endian = big)]
enum Body<'a> {
    #[rep(tag = b"moov")]
    Movie(#[rep(recursive, rest)] List<'a, Atom<'a>>),
    Other(Unknown<Self, u32>, #[rep(rest)] &'a [u8]),
}

fn movie<'a>(children: List<'a, Atom<'a>>) -> Atom<'a> {
    Atom { size: Implied::new(), kind: Implied::new(), body: Body::Movie(children) }
}

fn movies(levels: u32) -> Vec<u8> {
    (1..=levels).rev().flat_map(|level| [(8 * level).to_be_bytes(), *b"moov"]).flatten().collect()
}

#[test]
fn a_cycle_may_pass_through_several_types() {
    let inner = [movie(List::default())];
    agree(movie(List::new(&inner)), b"\0\0\0\x10moov\0\0\0\x08moov");
    assert!(Atom::EXTENT.is_canonical());
    assert!(!Body::EXTENT.is_canonical());
}

#[test]
#[ignore = "needs the runtime's debug assertions"]
fn a_list_that_was_read_cannot_be_written_too_deep() {
    let bytes = movies(128);
    let deepest = [Atom::from_wire(&bytes).unwrap()];
    assert_eq!(deepest[0].to_wire().unwrap(), bytes);
    assert_eq!(movie(List::new(&deepest)).to_wire().unwrap_err().kind(), ErrorKind::Limit);

    // Its second level has room for one above it.
    let Body::Movie(children) = &deepest[0].body else { panic!() };
    let second = [children.iter().next().unwrap()];
    assert_eq!(movie(List::new(&second)).to_wire().unwrap(), bytes);
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Tree<'a>(#[rep(recursive, count = prefix(u8))] List<'a, Tree<'a>>);

/// Each level copies a large array many times in a debug build.
#[derive(Wire, Clone, Debug, PartialEq)]
struct Heavy {
    more: Implied<bool>,
    spare: rig_rep::int::u7,
    table: [u8; 16_384],
    #[rep(recursive, when = more)]
    next: Option<Box<Heavy>>,
}

#[test]
#[ignore = "needs the runtime's debug assertions"]
fn small_types_nest_as_deep_as_the_limit() {
    reaches_the_limit::<Tree>(|levels| [vec![1; levels - 1], vec![0]].concat());
    reaches_the_limit::<Atom>(|levels| movies(levels as u32));
    reaches_the_limit::<Expr>(|levels| [vec![2; levels], vec![0xff; levels]].concat());
}

#[test]
fn no_input_overflows_the_stack() {
    assert_eq!(survives::<Tree>(vec![1; 1_000_000]), Err(ErrorKind::Limit));
    assert_eq!(survives::<Atom>(movies(100_000)), Err(ErrorKind::Limit));
    assert_eq!(survives::<Heavy>(vec![1; 16_385 * 200]), Err(ErrorKind::Limit));
}

/// A field of Protocol Buffers: number 1 holds a message, and number 2 holds bytes.
#[derive(Wire, Clone, Debug, PartialEq)]
enum Field {
    #[rep(tag = 0x0a)]
    Message(#[rep(recursive, bytes = prefix(Leb128<u32>))] Vec<Field>),
    #[rep(tag = 0x12)]
    Bytes(#[rep(bytes = prefix(Leb128<u32>))] Vec<u8>),
    #[rep(tag = 0x1a)]
    Spy(Spy),
}

fn delimited(tag: u8, body: &[u8]) -> Vec<u8> {
    let mut bytes = vec![tag];
    let mut len = body.len();
    while len > 0x7f {
        bytes.push(len as u8 | 0x80);
        len >>= 7;
    }
    bytes.push(len as u8);
    [bytes, body.to_vec()].concat()
}

#[test]
fn nested_varint_lengths_come_out_right() {
    for (levels, len) in [(3, 200), (4, 120), (5, 127), (40, 0), (100, 16_300), (127, 90)] {
        let sibling = Field::Bytes(vec![9; len]);
        let mut value = sibling.clone();
        let mut bytes = delimited(0x12, &vec![9; len]);
        let sibling_bytes = bytes.clone();
        for level in 0..levels {
            let has_sibling = level % 7 == 3;
            value = Field::Message([value].into_iter().chain(has_sibling.then(|| sibling.clone())).collect());
            bytes = delimited(0x0a, &[&bytes[..], if has_sibling { &sibling_bytes } else { &[] }].concat());
        }

        assert!(value.to_wire().unwrap() == bytes, "{levels} levels");
        assert!(Field::from_wire(&bytes).unwrap() == value);
        let short = &mut vec![0xaa; bytes.len() - 1];
        assert_eq!(value.write_wire(short).unwrap_err().needed(), Some(1));
    }
}

thread_local! {
    /// Where a `Spy` was last written, and how often one was written or counted.
    static SEEN: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
}

/// One byte, which notes where it is put.
#[derive(Clone, Debug, PartialEq)]
struct Spy;

impl<'a> Wire<'a> for Spy {
    type Args = ();
    const WIRE_NAME: &'static str = "Spy";
    const EXTENT: Extent = Extent::new(1, Some(1));

    fn decode_wire(input: &mut Input<'a>, (): ()) -> Result<Self, WireError> {
        input.take(1).map(|_| Self)
    }

    fn encode_wire(&self, output: &mut Output<'_>, (): ()) -> Result<(), WireError> {
        SEEN.set((output.error("").offset(), SEEN.get().1 + 1));
        output.write_bytes(b"?")
    }
}

#[test]
fn deep_data_is_neither_moved_nor_counted_for_each_level() {
    let innermost = Field::Message(vec![Field::Bytes(vec![0; 300]), Field::Spy(Spy)]);
    let value = (0..100).fold(innermost, |inner, _| Field::Message(vec![inner]));
    let buffer = &mut [0; 1000];
    let len = value.write_wire(buffer).unwrap();

    // All 101 lengths take two bytes, and at most the outer four had room for only one.
    let (written_at, visits) = SEEN.get();
    assert!(len - 1 - written_at <= 4, "it was moved by {} bytes", len - 1 - written_at);
    assert_eq!(visits, 2);
}

/// BER's indefinite length, whose contents end in two zeros.
#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(untagged)]
enum Ber {
    #[rep(magic = [0x05, 0x00])]
    Null,
    #[rep(magic = [0x30, 0x80])]
    Sequence(#[rep(recursive, until = 0u16)] Vec<Ber>),
    #[rep(magic = [0x31, 0x80])]
    Set {
        #[rep(recursive, until = end)]
        members: Vec<Ber>,
        #[rep(magic = [0, 0])]
        end: (),
    },
}

#[test]
fn the_ends_of_recursive_sequences_are_proved_from_the_real_elements() {
    let set = Ber::Set { members: vec![Ber::Null], end: () };
    agree(Ber::Sequence(vec![set]), &[0x30, 0x80, 0x31, 0x80, 5, 0, 0, 0, 0, 0]);
}

/// Its leaves count how often one is decoded.
#[derive(Wire, Debug, PartialEq)]
enum Binary {
    Leaf(Tallied, #[rep(until = 0u8)] String),
    Node(#[rep(recursive)] Box<Binary>, #[rep(recursive)] Box<Binary>),
    Many(#[rep(recursive, count = 2)] Vec<Binary>),
}

#[derive(Debug, PartialEq)]
struct Tallied;

impl rig_rep::Codec for Tallied {
    type Repr = u8;

    fn encode(_: &Self) -> u8 {
        0
    }

    fn decode(_: u8) -> Option<Self> {
        SEEN.set((0, SEEN.get().1 + 1));
        Some(Self)
    }
}

/// Gives a hundred bytes at a time.
struct Pieces<'a>(&'a [u8]);

impl std::io::Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..100])
    }
}

#[test]
fn a_tree_in_a_stream_is_not_read_again_for_each_piece() {
    for (tag, text) in [(1, 0), (1, 90), (2, 0), (2, 90)] {
        let decodes_for_each_leaf = |levels: u32| {
            let leaf = [&[0, 0][..], &vec![b'x'; text], &[0]].concat();
            let bytes = (0..levels).fold(leaf, |half, _| [&[tag][..], &half, &half].concat());
            let expected = Binary::from_wire(&bytes).unwrap();
            SEEN.set((0, 0));
            assert!(WireReader::new(Pieces(&bytes)).read::<Binary>().unwrap() == Some(expected));
            SEEN.get().1 >> levels
        };
        let small = decodes_for_each_leaf(9);
        let large = decodes_for_each_leaf(13);
        assert!(large <= 2 * small, "tag {tag}: {small} times, and {large} at 16 times the size");
    }
}

#[test]
fn an_expression_may_measure_the_children() {
    #[derive(Wire, Debug, PartialEq)]
    struct Measured(
        #[rep(recursive, bytes = prefix(Leb128<u32>))] Vec<Measured>,
        #[rep(equals = _0.iter().map(Wire::wire_len).sum::<usize>())] Implied<u8>,
    );

    // If a count worked out the field too, this would take 2 to the power of 60 steps.
    let value =
        (1..60).fold(Measured(vec![], Implied::new()), |inner, _| Measured(vec![inner], Implied::new()));
    let lengths = || (0..60).map(|level| 2 * level);
    let bytes = Vec::from_iter(lengths().rev().chain(lengths()));
    assert_eq!(value.to_wire().unwrap(), bytes);
    assert_eq!(Measured::from_wire(&bytes).unwrap(), value);
}

/// It hides from the types around it that it holds a recursive one.
#[derive(Clone, Debug, PartialEq)]
struct Hidden(Expr);

impl<'a> Wire<'a> for Hidden {
    type Args = ();
    const WIRE_NAME: &'static str = "Hidden";
    const EXTENT: Extent = Extent::new(2, None);

    fn decode_wire(input: &mut Input<'a>, (): ()) -> Result<Self, WireError> {
        input.read().map(Self)
    }

    fn encode_wire(&self, output: &mut Output<'_>, (): ()) -> Result<(), WireError> {
        output.write(&self.0)
    }
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Shelf<'a>(
    #[rep(count = prefix(u8))] List<'a, Hidden>,
    #[rep(recursive, count = prefix(u8))] List<'a, Shelf<'a>>,
);

#[test]
fn a_hand_written_type_in_a_list_keeps_the_depth() {
    let hidden = [Hidden(negated(2))];
    let inner = [Shelf(List::new(&hidden), List::default())];
    agree(Shelf(List::default(), List::new(&inner)), &[0, 1, 1, 1, 1, 0, 7, 0]);

    // These elements are as deep as they may be, so they cannot move down a level.
    let deepest = negated(128).to_wire().unwrap();
    let inner = [Shelf(List::from_wire(&deepest).unwrap(), List::default())];
    assert!(inner[0].to_wire().is_ok());
    assert_eq!(Shelf(List::default(), List::new(&inner)).to_wire().unwrap_err().kind(), ErrorKind::Limit);
}
