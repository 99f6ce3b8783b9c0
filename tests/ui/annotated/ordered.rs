use rig_rep::{As, Unknown, int::*, prelude::*};

#[derive(Rep)]
struct Id(u16);

type Pair = (u8, u8);

#[derive(Rep)]
#[rep(ordered)]
struct Nested {
    first: u8,
    id: Option<Id>, //~ `Id` does not keep the order // `#[rep(ordered)]` // `#[rep(inline)]`
    pair: Pair, //~ `Pair` does not keep the order // written out
    packed: Packed<u16>, //~ does not keep the order
    lenient: rig_rep::register::Lenient<Nibbles>, //~ does not keep the order
}

#[derive(Rep)]
#[rep(target = u8)]
struct Nibbles(u4, u4);

struct Celsius(u8);

impl Codec for Celsius {
    type Repr = u8;

    fn encode(value: &Self) -> u8 { !value.0 }
    fn decode(byte: u8) -> Option<Self> { Some(Self(!byte)) }
}

#[derive(Rep)]
#[rep(ordered)]
struct ByHand(Celsius); //~ a `Codec` has no order

#[derive(Rep)]
#[rep(ordered)]
struct With(#[rep(with = As<u32>)] char); //~ a `Codec` stores // need not keep its order

#[derive(Rep)]
#[rep(ordered, via = compact)] //~ so `via` cannot
struct Via(u8);

#[derive(Rep)]
#[rep(ordered, target = u8)]
struct At(#[rep(at = 1)] u7); //~ so `at` cannot

#[derive(Rep)]
#[rep(ordered)]
struct Swapped(#[rep(endian = little)] u16); //~ so `endian` cannot

#[derive(Rep)]
#[rep(ordered, endian = little)] //~ is big-endian with its first field highest
struct Little(u16);

#[derive(Rep)]
#[rep(ordered, target = u16, padding = ignore)] //~ equal values must have equal bytes
struct Loose(u8);

#[derive(Rep)]
#[rep(ordered, target = Id)] //~ only a container
struct Converted(u8);

#[derive(Rep)]
#[rep(ordered, target = u8)] //~ takes 9 bits, but the target has only 8 // narrow a field
struct Wide(Option<u8>);

#[derive(Rep)]
#[rep(ordered)]
enum Tagged {
    #[rep(tag = 2)] //~ stores no tags // discriminants
    Last,
    Other(Unknown<Self, u8>), //~ a catch-all has none to hold
}

const HIGH: isize = 9;

#[derive(Rep)]
enum Level { High = HIGH, Low = 0 }

#[derive(Rep)]
#[rep(ordered)]
struct Inlined(#[rep(inline)] Level); //~ the discriminant of `High` is no literal // remove `inline`

#[derive(Rep)]
#[rep(via = compact, size = 64)] //~ takes 65 bits // make it a `OneNan`
enum Boxed { Number(f64), Int(i32), Nil }

fn main() {}
