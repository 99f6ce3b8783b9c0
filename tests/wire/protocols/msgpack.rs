//! All of MessagePack. Each format has a variant, so a value keeps the encoding that it was read in.

use crate::{agree, reaches_the_limit};
use rig_rep::{Const, int::*, wire::*};

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(untagged, endian = big)]
enum Value<'a> {
    PositiveFixInt(Ranged<u8, 0, 127>),
    NegativeFixInt(Ranged<i8, -32, -1>),
    FixMap(Const<u4, 0b1000>, #[rep(recursive, count = prefix(u4))] Vec<Pair<'a>>),
    FixArray(Const<u4, 0b1001>, #[rep(recursive, count = prefix(u4))] Vec<Value<'a>>),
    FixStr(Const<u3, 0b101>, #[rep(bytes = prefix(u5))] &'a str),
    #[rep(magic = [0xc0])]
    Nil,
    Bool(Const<u7, 0b110_0001>, bool),
    #[rep(magic = [0xc4])]
    Bin8(#[rep(bytes = prefix(u8))] &'a [u8]),
    #[rep(magic = [0xc5])]
    Bin16(#[rep(bytes = prefix(u16))] &'a [u8]),
    #[rep(magic = [0xc6])]
    Bin32(#[rep(bytes = prefix(u32))] &'a [u8]),
    #[rep(magic = [0xc7])]
    Ext8(Implied<u8>, i8, #[rep(bytes = _0)] &'a [u8]),
    #[rep(magic = [0xc8])]
    Ext16(Implied<u16>, i8, #[rep(bytes = _0)] &'a [u8]),
    #[rep(magic = [0xc9])]
    Ext32(Implied<u32>, i8, #[rep(bytes = _0)] &'a [u8]),
    #[rep(magic = [0xca])]
    F32(f32),
    #[rep(magic = [0xcb])]
    F64(f64),
    #[rep(magic = [0xcc])]
    U8(u8),
    #[rep(magic = [0xcd])]
    U16(u16),
    #[rep(magic = [0xce])]
    U32(u32),
    #[rep(magic = [0xcf])]
    U64(u64),
    #[rep(magic = [0xd0])]
    I8(i8),
    #[rep(magic = [0xd1])]
    I16(i16),
    #[rep(magic = [0xd2])]
    I32(i32),
    #[rep(magic = [0xd3])]
    I64(i64),
    #[rep(magic = [0xd4])]
    FixExt1(i8, [u8; 1]),
    #[rep(magic = [0xd5])]
    FixExt2(i8, [u8; 2]),
    #[rep(magic = [0xd6])]
    FixExt4(i8, [u8; 4]),
    #[rep(magic = [0xd7])]
    FixExt8(i8, [u8; 8]),
    #[rep(magic = [0xd8])]
    FixExt16(i8, [u8; 16]),
    #[rep(magic = [0xd9])]
    Str8(#[rep(bytes = prefix(u8))] &'a str),
    #[rep(magic = [0xda])]
    Str16(#[rep(bytes = prefix(u16))] &'a str),
    #[rep(magic = [0xdb])]
    Str32(#[rep(bytes = prefix(u32))] &'a str),
    #[rep(magic = [0xdc])]
    Array16(#[rep(recursive, count = prefix(u16))] Vec<Value<'a>>),
    #[rep(magic = [0xdd])]
    Array32(#[rep(recursive, count = prefix(u32))] Vec<Value<'a>>),
    #[rep(magic = [0xde])]
    Map16(#[rep(recursive, count = prefix(u16))] Vec<Pair<'a>>),
    #[rep(magic = [0xdf])]
    Map32(#[rep(recursive, count = prefix(u32))] Vec<Pair<'a>>),
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Pair<'a> {
    key: Value<'a>,
    value: Value<'a>,
}

/// The bytes are those of Python's `msgpack`.
#[test]
fn a_document_has_the_bytes_of_another_tool() {
    let entry = |key, value| Pair { key: Value::FixStr(Const::new(), key), value };
    let elements = vec![
        Value::PositiveFixInt(Ranged::new(1).unwrap()),
        Value::NegativeFixInt(Ranged::new(-1).unwrap()),
        Value::Nil,
        Value::Bool(Const::new(), true),
        Value::U16(300),
        Value::F64(1.5),
        Value::Bin8(b"x"),
    ];
    let entries = vec![
        entry("a", Value::FixArray(Const::new(), elements)),
        entry("b", Value::FixMap(Const::new(), vec![])),
    ];
    let bytes = b"\x82\xa1a\x97\x01\xff\xc0\xc3\xcd\x01\x2c\xcb\x3f\xf8\0\0\0\0\0\0\xc4\x01x\xa1b\x80";
    agree(Value::FixMap(Const::new(), entries), bytes);
}

#[test]
#[ignore = "needs the runtime's debug assertions"]
fn maps_nest_as_deep_as_the_limit() {
    reaches_the_limit::<Value>(|levels| [b"\x81\0".repeat(levels), vec![0]].concat());
}
