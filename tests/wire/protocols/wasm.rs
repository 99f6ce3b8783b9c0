//! WebAssembly modules.

use rig_rep::{Const, Rep, Unknown, int::*, wire::*};

type U32 = AnyWidth<Leb128<u32>>;

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(endian = little)]
struct Module<'a> {
    magic: Const<u32, 0x6d73_6100>,
    version: Const<u32, 1>,
    #[rep(rest)]
    sections: Vec<Section<'a>>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Section<'a> {
    id: Implied<u8>,
    size: Implied<U32>,
    #[rep(tag = id, bytes = size)]
    contents: Contents<'a>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Vector<T> {
    count: Implied<U32>,
    #[rep(count = count)]
    items: Vec<T>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Name<'a> {
    length: Implied<U32>,
    #[rep(bytes = length)]
    text: &'a str,
}

#[derive(Wire, Clone, Debug, PartialEq)]
enum Contents<'a> {
    Custom {
        name: Name<'a>,
        #[rep(rest)]
        data: &'a [u8],
    },
    Type(Vector<FuncType>),
    Import(Vector<Import<'a>>),
    Function(Vector<U32>),
    #[rep(tag = 5)]
    Memory(Vector<Limits>),
    #[rep(tag = 7)]
    Export(Vector<Export<'a>>),
    Start(U32),
    #[rep(tag = 10)]
    Code(Vector<Code>),
    Other(Unknown<Self, u8>, #[rep(rest)] &'a [u8]),
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
enum ValType {
    ExternRef = 0x6f,
    FuncRef,
    V128 = 0x7b,
    F64,
    F32,
    I64,
    I32,
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct FuncType {
    form: Const<u8, 0x60>,
    params: Vector<ValType>,
    results: Vector<ValType>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Limits {
    #[rep(pad_after = 7)]
    has_max: Implied<bool>,
    min: U32,
    #[rep(when = has_max)]
    max: Option<U32>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Import<'a> {
    module: Name<'a>,
    name: Name<'a>,
    what: Imported,
}

#[derive(Wire, Clone, Debug, PartialEq)]
enum Imported {
    Func(U32),
    Table(ValType, Limits),
    Memory(Limits),
    Global {
        ty: ValType,
        #[rep(pad_after = 7)]
        mutable: bool,
    },
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Export<'a> {
    name: Name<'a>,
    what: Exported,
}

#[derive(Wire, Clone, Debug, PartialEq)]
enum Exported {
    Func(U32),
    Table(U32),
    Memory(U32),
    Global(U32),
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Code {
    size: Implied<U32>,
    #[rep(bytes = size)]
    body: Body,
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Body {
    locals: Vector<Locals>,
    #[rep(rest)]
    code: Vec<Instr>,
}

#[derive(Wire, Clone, Debug, PartialEq)]
struct Locals {
    count: U32,
    ty: ValType,
}

/// -64 is no result, another negative number is a value type, and the rest are indices of types.
type BlockType = AnyWidth<Leb128<i33>>;

#[derive(Wire, Clone, Debug, PartialEq)]
struct MemArg {
    align: U32,
    offset: U32,
}

/// Blocks are not nested, since a type cannot contain itself.
#[derive(Wire, Clone, Debug, PartialEq)]
enum Instr {
    Unreachable,
    Nop,
    Block(BlockType),
    Loop(BlockType),
    If(BlockType),
    Else,
    #[rep(tag = 0x0b)]
    End,
    Br(U32),
    BrIf(U32),
    BrTable {
        labels: Vector<U32>,
        default: U32,
    },
    Return,
    Call(U32),
    CallIndirect {
        ty: U32,
        table: U32,
    },
    #[rep(tag = 0x1a)]
    Drop,
    #[rep(tag = 0x20)]
    LocalGet(U32),
    LocalSet(U32),
    #[rep(tag = 0x28)]
    I32Load(MemArg),
    #[rep(tag = 0x36)]
    I32Store(MemArg),
    #[rep(tag = 0x41)]
    I32Const(AnyWidth<Leb128<i32>>),
    I64Const(AnyWidth<Leb128<i64>>),
    F32Const(f32),
    F64Const(f64),
    #[rep(tag = 0x6a)]
    I32Add,
    #[rep(tag = 0xfc)]
    Misc {
        opcode: Implied<U32>,
        #[rep(tag = opcode)]
        op: Misc,
    },
}

#[derive(Wire, Clone, Debug, PartialEq)]
#[rep(tag_bits = 32)]
enum Misc {
    I32TruncSatF32S,
    #[rep(tag = 10)]
    MemoryCopy(Const<u16, 0>),
    MemoryFill(Const<u8, 0>),
}

fn n(value: u32) -> U32 {
    AnyWidth::new(Leb128::new(value))
}

fn vector<T>(items: impl Into<Vec<T>>) -> Vector<T> {
    Vector { count: Implied::new(), items: items.into() }
}

fn name(text: &str) -> Name<'_> {
    Name { length: Implied::new(), text }
}

fn section(contents: Contents<'_>) -> Section<'_> {
    Section { id: Implied::new(), size: Implied::new(), contents }
}

const HEADER: &[u8] = b"\0asm\x01\0\0\0";

fn sections() -> Vec<(&'static [u8], Section<'static>)> {
    use ValType::*;
    let add = FuncType { form: Const::new(), params: vector([I32, I32]), results: vector([I32]) };
    let global =
        Import { module: name("e"), name: name("g"), what: Imported::Global { ty: F64, mutable: true } };
    let limits = |max| Limits { has_max: Implied::new(), min: n(1), max };
    let code = vec![Instr::LocalGet(n(0)), Instr::LocalGet(n(1)), Instr::I32Add, Instr::End];
    let body = Body { locals: vector([Locals { count: n(2), ty: I64 }]), code };
    let all: [(&[u8], _); 8] = [
        (b"\x01\x07\x01\x60\x02\x7f\x7f\x01\x7f", Contents::Type(vector([add]))),
        (b"\x02\x08\x01\x01e\x01g\x03\x7c\x01", Contents::Import(vector([global]))),
        (b"\x03\x02\x01\0", Contents::Function(vector([n(0)]))),
        (
            b"\x05\x07\x02\0\x01\x01\x01\x80\x02",
            Contents::Memory(vector([limits(None), limits(Some(n(256)))])),
        ),
        (
            b"\x07\x07\x01\x03add\0\0",
            Contents::Export(vector([Export { name: name("add"), what: Exported::Func(n(0)) }])),
        ),
        (b"\x0c\x01\0", Contents::Other(Unknown::new(12).unwrap(), &[0])),
        (
            b"\x0a\x0b\x01\x09\x01\x02\x7e\x20\0\x20\x01\x6a\x0b",
            Contents::Code(vector([Code { size: Implied::new(), body }])),
        ),
        (b"\0\x04\x01xhi", Contents::Custom { name: name("x"), data: b"hi" }),
    ];
    all.map(|(bytes, contents)| (bytes, section(contents))).into()
}

#[test]
fn each_section() {
    for (bytes, section) in sections() {
        check!(Section, (), bytes, section);
    }
}

#[test]
fn whole_module() {
    let (parts, sections): (Vec<_>, Vec<_>) = sections().into_iter().unzip();
    let bytes = [HEADER, &parts.concat()].concat();
    let module = Module { magic: Const::new(), version: Const::new(), sections };
    assert_eq!(module.to_wire().unwrap(), bytes);
    assert_eq!(Module::from_wire(&bytes).unwrap(), module);
    check_changes!(Module, (), &bytes);
    assert_eq!(Module::from_wire(&bytes[..bytes.len() - 2]).unwrap_err().needed(), Some(2));
}

#[test]
fn instructions() {
    check!(Instr, (), b"\x02\x40", Instr::Block(AnyWidth::new(Leb128::new(i33::new(-64)))));
    check!(Instr, (), b"\x0e\x02\0\x01\x02", Instr::BrTable { labels: vector([n(0), n(1)]), default: n(2) });
    check!(
        Instr,
        (),
        b"\x10\x81\x80\x80\x80\0",
        Instr::Call(AnyWidth::with_width(Leb128::new(1), 5).unwrap())
    );
    check!(Instr, (), b"\x28\x02\x10", Instr::I32Load(MemArg { align: n(2), offset: n(16) }));
    check!(Instr, (), b"\x41\xc0\xbb\x78", Instr::I32Const(AnyWidth::new(Leb128::new(-123_456))));
    check!(
        Instr,
        (),
        b"\x41\xff\xff\xff\xff\x7f",
        Instr::I32Const(AnyWidth::with_width(Leb128::new(-1), 5).unwrap())
    );
    check!(
        Instr,
        (),
        b"\x42\x80\x80\x80\x80\x80\x80\x80\x80\x80\x7f",
        Instr::I64Const(AnyWidth::new(Leb128::new(i64::MIN)))
    );
    check!(Instr, (), b"\x43\0\0\x80\x3f", Instr::F32Const(1.0));
    check!(
        Instr,
        (),
        b"\xfc\x0b\0",
        Instr::Misc { opcode: Implied::new(), op: Misc::MemoryFill(Const::new()) }
    );
}

#[test]
fn padded_sizes_keep_their_width() {
    let bytes = b"\x03\x82\x80\x80\x80\0\x01\0";
    let mut read = Section::from_wire(bytes).unwrap();
    assert_eq!(read.to_wire().unwrap(), bytes);
    read.contents = Contents::Function(vector([n(0), n(1)]));
    assert_eq!(read.to_wire().unwrap(), b"\x03\x83\x80\x80\x80\0\x02\0\x01");
}

#[test]
fn wrong_input() {
    refuse!(Module, (), b"\0asn\x01\0\0\0", Constant);
    refuse!(Module, (), b"\0asm\x02\0\0\0", Constant);
    refuse!(Section, (), b"\x03\x82\x80\x80\x80\x80\0\x01\0", Value);
    refuse!(Section, (), b"\x03\x82\x80\x80\x80\x10\x01\0", Value);
    refuse!(Section, (), b"\x03\x03\x01\0\0", Length);
    refuse!(Section, (), b"\x03\x05\xff\xff\xff\xff\x0f", Length);
    refuse!(Section, (), b"\x01\x05\x01\x60\x01\x55\0", Tag);
    refuse!(Section, (), b"\x05\x03\x01\x02\0", Padding);
    refuse!(Section, (), b"\x0a\x05\x01\x03\0\xff\x0b", Tag);
    refuse!(Instr, (), b"\x41\xff\xff\xff\xff\x4f", Value);
    refuse!(Instr, (), b"\xfc\x7f", Tag);
}
