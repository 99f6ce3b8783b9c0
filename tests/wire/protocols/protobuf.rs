//! Protocol Buffers: a walker over the fields of any message, and one recursive schema.

use crate::{agree, reaches_the_limit};
use rig_rep::{Unknown, wire::*};

/// Any message.
#[derive(Wire, Clone, Debug, PartialEq)]
struct Message<'a>(#[rep(rest)] List<'a, Field<'a>>);

/// The key is the field's number times eight, plus its wire type.
#[derive(Wire, Clone, Debug, PartialEq)]
struct Field<'a> {
    key: Leb128<u32>,
    #[rep(tag = key & 7)]
    payload: Payload<'a>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
enum Payload<'a> {
    Varint(Leb128<u64>),
    Fixed64(u64),
    Bytes(#[rep(bytes = prefix(Leb128<u32>))] &'a [u8]),
    StartGroup,
    EndGroup,
    Fixed32(u32),
}

/// ```text
/// message Node {
///   string name = 1;  int32 id = 2;  sint64 delta = 3;  repeated Node children = 4;
///   repeated uint32 marks = 5;  double weight = 6;  Node next = 300;
/// }
/// ```
#[derive(Wire, Clone, Debug, PartialEq)]
struct Node<'a>(#[rep(recursive, rest)] Vec<NodeField<'a>>);

#[derive(Wire, Clone, Debug, PartialEq)]
struct NodeField<'a>(#[rep(tag = prefix(Leb128<u32>))] Member<'a>);

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(tag_bits = 32)]
enum Member<'a> {
    #[rep(tag = 1 << 3 | 2)]
    Name(#[rep(bytes = prefix(Leb128<u32>))] &'a str),
    #[rep(tag = 2 << 3)]
    Id(ProtoInt<i32>),
    #[rep(tag = 3 << 3)]
    Delta(ZigZag<i64>),
    #[rep(tag = 4 << 3 | 2)]
    Child(#[rep(bytes = prefix(Leb128<u32>))] Node<'a>),
    #[rep(tag = 5 << 3 | 2)]
    Marks(#[rep(bytes = prefix(Leb128<u32>))] Vec<Leb128<u32>>),
    #[rep(tag = 6 << 3 | 1)]
    Weight(f64),
    #[rep(tag = 300 << 3 | 2)]
    Next(#[rep(bytes = prefix(Leb128<u32>))] Node<'a>),
    /// A field that the schema does not have is kept.
    Other(Unknown<Self, u32>, #[rep(tag = _0.get() & 7)] Payload<'a>),
}

/// The guide to the encoding gives 150 as `96 01`, and the `sint64` -2 as 3.
const NESTED: &[u8] = b"\x0a\x01a\x22\x05\x10\x96\x01\x18\x03\x4d\x07\0\0\0";

#[test]
fn a_message_holds_messages_and_keeps_unknown_fields() {
    let node = |members: Vec<Member<'static>>| Node(members.into_iter().map(NodeField).collect());
    let child = node(vec![Member::Id(ProtoInt::new(150)), Member::Delta(ZigZag::new(-2))]);
    let unknown = Member::Other(Unknown::new(9 << 3 | 5).unwrap(), Payload::Fixed32(7));
    agree(node(vec![Member::Name("a"), Member::Child(child), unknown]), NESTED);
}

#[test]
fn any_message_can_be_walked() {
    let Message(fields) = Message::from_wire(NESTED).unwrap();
    assert_eq!(Vec::from_iter(fields.iter().map(|field| field.key.get() >> 3)), [1, 4, 9]);
}

#[test]
#[ignore = "needs the runtime's debug assertions"]
fn messages_nest_as_deep_as_the_limit() {
    let wrap =
        |inner: Vec<u8>| [vec![0x22], Leb128::new(inner.len() as u32).to_wire().unwrap(), inner].concat();
    reaches_the_limit::<Node>(|levels| (1..levels).fold(Vec::new(), |inner, _| wrap(inner)));
}
