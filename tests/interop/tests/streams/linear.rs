//! How often elements are decoded, when the bytes arrive one at a time.

use super::*;
use crate::counted::{Counted, DECODED};
use std::fmt::Debug;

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

#[test]
fn a_sequence_in_a_bit_stream() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(bit_stream, endian = big)]
    struct Shifted(bool, #[rep(until = 0u8)] Vec<Counted>, ByteBoundary);
    is_linear(|size| Shifted(true, line(size).0, ByteBoundary));
}

#[derive(Wire, Debug, PartialEq)]
enum Tree {
    Leaf(Line),
    Pair(#[rep(recursive)] Box<Tree>, Counted, #[rep(recursive)] Box<Tree>),
}

/// A balanced tree of about `size` bytes, whose leaves take `leaf` each.
fn tree(size: usize, leaf: usize) -> Tree {
    if size < 2 * leaf + 2 {
        return Tree::Leaf(line(size.max(3) - 3));
    }
    Tree::Pair(tree(size / 2 - 1, leaf).into(), Counted(7), tree(size / 2 - 1, leaf).into())
}

/// The same for a recursive type. Each try passes the levels that are open, and those grow with the size.
#[track_caller]
fn is_linear_but_for_depth<T>(build: impl Fn(usize) -> T)
where
    T: for<'a> Wire<'a, Args = ()> + PartialEq + Debug + 'static,
{
    let [std, _, codec] = readers(1 << 16, owned::<T>);
    let embedded: Box<dyn Reader<T>> = Box::new(Embedded::<T, 32>::new(1 << 16, owned::<T>));
    for (name, mut reader) in [std, ("EmbeddedReader", embedded), codec] {
        let small = cost(&mut *reader, &build(2_000));
        let large = cost(&mut *reader, &build(20_000));
        println!("{name}: {small:.1} and {large:.1} decodings for each byte");
        assert!(small > 1.0 && large < 2.0 * small, "{name}: {small} and {large}");
    }
}

#[test]
fn a_tree_of_boxes() {
    is_linear_but_for_depth(|size| tree(size, 8));
    is_linear_but_for_depth(|size| tree(size, size / 5));
}

#[test]
fn a_tree_whose_tags_lie_outside_it() {
    #[derive(Wire, Debug, PartialEq)]
    enum Term {
        Atom(Counted),
        Apply(
            #[rep(recursive, tag = prefix(Leb128<u32>))] Box<Term>,
            #[rep(recursive, tag = prefix(Leb128<u32>))] Box<Term>,
        ),
    }
    fn term(size: usize) -> Term {
        if size < 4 {
            Term::Atom(Counted(7))
        } else {
            Term::Apply(term(size / 2).into(), term(size / 2).into())
        }
    }
    is_linear_but_for_depth(term);
}

#[test]
fn a_tree_of_arrays() {
    #[derive(Wire, Debug, PartialEq)]
    enum Quad {
        Leaf(Counted),
        Split(#[rep(recursive)] Box<Quarters>),
    }
    #[derive(Wire, Debug, PartialEq)]
    struct Quarters([Quad; 4]);
    fn quad(size: usize) -> Quad {
        let quarters = || Quarters(std::array::from_fn(|_| quad(size / 4)));
        if size < 8 { Quad::Leaf(Counted(7)) } else { Quad::Split(quarters().into()) }
    }
    is_linear_but_for_depth(quad);
}

#[test]
fn a_tree_of_sequences() {
    #[derive(Wire, Debug, PartialEq)]
    struct Node(Counted, #[rep(recursive, count = prefix(u8))] Vec<Node>);
    fn node(size: usize) -> Node {
        Node(Counted(7), (0..if size < 10 { 0 } else { 4 }).map(|_| node(size / 4)).collect())
    }
    is_linear_but_for_depth(node);
}

#[test]
fn a_tree_with_parameters_in_regions_and_then_a_sequence() {
    #[derive(Wire, Debug, PartialEq)]
    #[rep(params(is_marked: bool))]
    struct Node {
        #[rep(when = is_marked)]
        mark: Option<Counted>,
        has_children: bool,
        spare: rig_rep::int::u7,
        #[rep(recursive, when = has_children, args(is_marked))]
        left: Option<Box<Node>>,
        #[rep(recursive, when = has_children, bytes = prefix(u16), args(is_marked))]
        right: Option<Box<Node>>,
    }
    #[derive(Wire, Debug, PartialEq)]
    struct File(#[rep(args(true))] Node, Line);

    fn node(size: usize) -> Node {
        let has_children = size >= 8;
        let child = || has_children.then(|| node(size / 2 - 2).into());
        Node {
            mark: Some(Counted(7)),
            has_children,
            spare: Default::default(),
            left: child(),
            right: child(),
        }
    }
    is_linear_but_for_depth(|size| File(node(size / 2), line(size / 2)));
}

/// A skim may put one subtree in the place of another, and leave a buffer empty, only where nothing looks.
#[test]
fn what_an_expression_names_is_as_it_was_sent() {
    #[derive(Wire, Debug, PartialEq)]
    struct Account {
        owed: u8,
        history: History,
    }
    #[derive(Wire, Debug, PartialEq)]
    enum History {
        Opened,
        Renamed {
            #[rep(recursive)]
            former: Box<Account>,
            #[rep(with = convert::CopiedBytes, until = 0u8)]
            name: bytes::Bytes,
            #[rep(count = former.owed + 100 - name.len())]
            paid: Vec<Leb128<u8>>,
        },
    }

    // Any other account in the place of the last but one, or an empty name, would ask for more bytes.
    let mut account = Account { owed: 200, history: History::Opened };
    for owed in [200, 1, 0] {
        let paid = vec![Leb128::new(200); usize::from(account.owed) + 1];
        let history = History::Renamed { former: account.into(), name: vec![b'x'; 99].into(), paid };
        account = Account { owed, history };
    }
    for (_, mut reader) in readers(1 << 16, owned::<Account>) {
        cost(&mut *reader, &account);
    }
}

/// The conversions that we provide have this hidden constant, and cannot be counted themselves.
#[test]
fn a_conversion_that_can_be_left_out_is_not_run_again_for_each_later_byte() {
    struct Tallied;
    impl<'a> convert::Convert<'a, Vec<u8>> for Tallied {
        type Stored = &'a [u8];
        const __HOLLOW: Option<fn() -> Vec<u8>> = Some(Vec::new);

        fn to_stored(bytes: &'a Vec<u8>) -> Result<&'a [u8], &'static str> {
            Ok(bytes)
        }

        fn from_stored(bytes: &'a [u8]) -> Result<Vec<u8>, &'static str> {
            DECODED.set(DECODED.get() + bytes.len());
            Ok(bytes.into())
        }
    }
    #[derive(Wire, Debug, PartialEq)]
    struct Mail(#[rep(with = Tallied, bytes = prefix(u16))] Vec<u8>, Line);
    is_linear(|size| Mail(vec![7; size / 2], line(size / 2)));
}
