//! The kinds of field that an expression can name. In the code here, `@` is the field.

pub struct FieldKind {
    pub ty: &'static str,
    pub attributes: &'static str,
    /// What an expression names of it.
    pub operand: &'static str,
    /// That operand as a Rust integer, on which `!` works in the same width.
    pub integer: &'static str,
    /// What `as` makes of it, if that is not the integer.
    pub cast: Option<&'static str>,
    /// Constants of the operand's type, which Rust can compare it with.
    pub constants: &'static [&'static str],
}

const fn kind(ty: &'static str, attributes: &'static str, integer: &'static str) -> FieldKind {
    FieldKind { ty, attributes, operand: "@", integer, cast: None, constants: &[] }
}

const FLAGS: &[&str] = &["ON", "OFF"];

pub const KINDS: &[FieldKind] = &[
    FieldKind { constants: &["BYTE"], ..kind("u8", "", "@") },
    kind("u8", "", "@"),
    kind("u16", "", "@"),
    kind("u32", "", "@"),
    kind("u64", "", "@"),
    FieldKind { constants: &["HUGE"], ..kind("u128", "", "@") },
    kind("i8", "", "@"),
    FieldKind { constants: &["MINUS"], ..kind("i16", "", "@") },
    kind("i64", "", "@"),
    kind("i128", "", "@"),
    kind("u4", "pad_after = 4", "@"),
    kind("i7", "pad_before = 1", "@"),
    kind("bool", "pad_after = 7", "@"),
    kind("bool", "opaque", "@"),
    kind("u16", "endian = big", "@"),
    FieldKind { constants: &["MINUS"], ..kind("i16", "endian = little", "@") },
    FieldKind { constants: &["BYTE"], ..kind("u8", "with = PlusOne", "@") },
    kind("Box<u8>", "", "*@"),
    kind("Ranged<u8, 1, 200>", "", "@.get()"),
    kind("Leb128<u32>", "", "@.get()"),
    kind("Leb128<i64>", "", "@.get()"),
    kind("AnyWidth<Vlq<u16>>", "", "@.get()"),
    FieldKind { constants: &["HTTP"], ..kind("Port", "", "@.0") },
    FieldKind { constants: FLAGS, ..kind("Flags", "order = inherit", "@.to_bits()") },
    FieldKind { constants: FLAGS, ..kind("Flags", "word", "@.to_bits()") },
    FieldKind { constants: FLAGS, ..kind("Flags", "endian = big, order = inherit", "@.to_bits()") },
    kind("Celsius", "", "@.to_bits()"),
    kind("Wrapped", "", "@.to_bits()"),
    FieldKind {
        cast: Some("@ as i128"),
        constants: &["Sign::Minus", "Sign::Zero"],
        ..kind("Sign", "", "@.to_bits()")
    },
    FieldKind { cast: Some("@ as i128"), constants: &["Op::B", "LAST"], ..kind("Op", "", "@.to_bits()") },
    FieldKind { operand: "@.level", ..kind("Flags", "word", "@.level") },
    FieldKind { operand: "@[1]", ..kind("[u8; 2]", "", "@[1]") },
    FieldKind { operand: "{ @.count_ones() }", ..kind("u32", "", "@.count_ones()") },
];
