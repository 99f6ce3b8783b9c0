//! Each way not to fit in a word of 64 bits. The numbers follow from the manual's rules.

use rig_rep::int::{i51, i63, u3, u4};
use rig_rep::{OneNan, thin::Thin};
use std::ptr::NonNull;
use std::rc::Rc;

#[derive(Thin)]
struct Fields {
    level: u3,
    to: Box<u32>, //~ `Fields` needs 3 bits beside its pointer, 3 for its fields and 0 for a tag // leaves 2
}

#[derive(Thin)]
enum Bytes<'a> {
    Nil,
    Byte(&'a u8), //~ `Bytes::Byte` needs 1 // 0 for its fields and 1 for a tag // leaves 0 // repr(align
}

#[derive(Thin)]
struct Nullable(Option<Rc<u64>>, u3); //~ needs 4 bits // 1 for a tag // leaves 3 // must never be zero

#[derive(Thin)]
enum LeastAligned {
    Long(Box<u64>),
    Short(NonNull<u16>), //~ `LeastAligned::Short` needs 2 bits // leaves 1
    Other(Box<u16>),
}

#[derive(Thin)]
enum Nine {
    A(Box<u64>), //~ `Nine::A` needs 4 bits // 4 for a tag // leaves 3
    B(Box<u64>), C(Box<u64>), D(Box<u64>), E(Box<u64>), F(Box<u64>), G(Box<u64>), H(Box<u64>), I(Box<u64>),
}

#[derive(Thin)]
enum FiveAndAnInteger {
    A(Box<u64>), B(Box<u64>), C(Box<u64>), D(Box<u64>), E(Box<u64>),
    Int(i63), //~ `FiveAndAnInteger::Int` needs 65 bits, 63 for its fields and 2 for a tag // the word has 64
}

#[derive(Thin)]
#[rep(address_bits = 48)]
struct Stamped(Box<u64>, u16, u4); //~ needs 20 bits // leaves 19

#[derive(Thin)]
enum Whole {
    Boxed(Box<u64>),
    Int(u64), //~ `Whole::Int` needs 65 bits, 64 for its fields and 1 for a tag, but the word has 64 // narrow
}

#[derive(Thin)]
enum Sum {
    Boxed(Box<u64>),
    Ints(u128, u128, u128), //~ needs 385 bits, 384 for its fields
}

#[derive(Thin)]
enum Huge {
    Boxed(Box<u64>),
    Bytes([u8; 40]), //~ `[u8; 40]` takes more than 128 bits: put it in a `Box`
}

#[derive(Thin)]
#[rep(address_bits = 48)]
enum EveryNan {
    Boxed(Box<u64>),
    Float(f64), //~ `EveryNan::Float` needs 65 bits // a float fits as a `OneNan<f64>`
}

#[derive(Thin)]
enum NoTop {
    Boxed(Box<u64>),
    Float(OneNan<f64>), //~ `NoTop::Float` needs 65 bits // `#[rep(address_bits = 48)]`
}

#[derive(Thin)]
#[rep(address_bits = 48)]
enum BesideAFloat {
    Boxed(Box<u64>),
    Float(OneNan<f64>),
    Int(i51), //~ `BesideAFloat::Int` needs 65 bits, 51 for its fields
}

#[derive(Thin)]
#[rep(address_bits = 48)]
enum TwoFloats {
    Boxed(Box<u64>),
    Metres(OneNan<f64>),
    Seconds(OneNan<f64>), //~ `TwoFloats::Seconds` needs // 64 for its fields
}

#[derive(Thin)]
#[rep(address_bits = 19)] //~ `address_bits` is the width of an address, from 20 to 64
struct FreeBits(Box<u8>, u64);

#[derive(Thin)]
#[rep(address_bits = 64 + 1)] //~ `address_bits` is the width of an address, from 20 to 64
struct TooMany<T>(Box<T>);

fn main() {
    let _ = Thin::new(Whole::Int(1)).get();
}
