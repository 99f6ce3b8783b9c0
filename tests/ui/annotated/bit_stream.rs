//! The rules of a bit stream that depend on its fields' types. Each mistake gives one error.

use rig_rep::{Const, int::*, prelude::*, wire::*};

#[derive(Wire)]
struct Bytes(#[rep(count = prefix(u8))] Vec<u8>);

#[derive(Wire)]
#[rep(bit_stream)]
struct Foreign<'a> {
    bytes: Bytes, //~ `Bytes` cannot start at any bit // `#[rep(bit_stream)]`
    varint: Leb128<u32>, //~ cannot start at any bit // `ExpGolomb<T>`
    #[rep(count = 2)]
    borrowed: &'a [u8], //~ cannot start at any bit // use a `Vec`
    #[rep(count = 2)]
    number: u32, //~ `u32` is not a sequence that can start at any bit
    #[rep(tag = prefix(u2))]
    untagged: u16, //~ `u16` is not an enum with tags
}

#[derive(Wire)]
struct NoStream(ExpGolomb<u8>); //~ cannot be read from bytes // `#[rep(bit_stream)]`

#[derive(Wire)]
#[rep(bit_stream, endian = big)]
struct Big(u3);

#[derive(Wire)]
#[rep(bit_stream, endian = little)]
struct Little(#[rep(count = 2)] Vec<Big>); //~ is a bit stream in the other order

#[derive(Wire)]
#[rep(bit_stream)]
struct Unstated([Big; 2]); //~ state `endian = big` on this type too

#[derive(Rep)]
#[rep(endian = little)]
struct Odd(u12);

#[derive(Wire)]
#[rep(bit_stream, endian = big)]
struct OwnOrder(Odd); //~ has a byte order of its own, but its 12 bits are not whole bytes

#[derive(Wire)]
#[rep(bit_stream)]
struct TooWide(#[rep(bits = 9)] u8); //~ is given 9 bits, but its type holds 8

#[derive(Wire)]
#[rep(bit_stream)]
struct Negative(#[rep(bits = 1 - 2)] u8); //~ has a constant width that is negative

#[derive(Wire)]
#[rep(bit_stream)]
struct Float(#[rep(bits = 9)] f32); //~ is no integer, so `bits` cannot give it a width

#[derive(Wire)]
#[rep(bit_stream)]
struct Code(#[rep(bits = 9)] ExpGolomb<u16>); //~ is no integer, so `bits` cannot give it a width

#[derive(Wire)]
#[rep(bit_stream)]
struct NoBits(#[rep(count = 9, bits = 0)] Vec<u8>); //~ has elements of no bits

#[derive(Wire)]
#[rep(bit_stream)]
struct MayBeEmpty(#[rep(count = 9)] Vec<ByteBoundary>); //~ has elements that may take no

type Levels = Vec<u3>;

#[derive(Wire)]
#[rep(bit_stream)]
struct Endless(Levels); //~ is a sequence, but nothing says where it ends

#[derive(Wire)]
#[rep(bit_stream)]
struct LongEnd(#[rep(until = [0u8; 17])] Vec<u3>); //~ ends at a constant of 136 bits

#[derive(Wire)]
#[rep(bit_stream)]
struct WideFlag {
    flag: Implied<ExpGolomb<u8>>, //~ has more values than two
    #[rep(when = flag)]
    value: Option<u3>,
}

#[derive(Wire)]
#[rep(bit_stream, untagged, endian = big)]
enum Overlapping {
    Short(Const<u2, 0b10>),
    Long(Const<u3, 0b101>), //~ variants `Short` and `Long` overlap
}

#[derive(Wire)]
#[rep(bit_stream, untagged, endian = big)]
enum Narrowed {
    Zero(Const<u8, 0>),
    Other(#[rep(bits = 4)] Const<u8, 1>), //~ variants `Zero` and `Other` overlap
}

#[derive(Wire)]
#[rep(bit_stream, endian = big)]
struct FalseEnd {
    #[rep(until = end)]
    items: Vec<u2>, //~ both that and an element can begin with
    end: Const<u3, 0>,
}

fn main() {}
