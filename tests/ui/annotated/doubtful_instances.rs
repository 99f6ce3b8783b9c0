//! Generic types whose arguments leave them with two meanings.

use rig_rep::{Unknown, int::*, prelude::*, wire::Wire};

#[derive(Rep)]
#[rep(target = u16)]
struct Flags(bool, u15);

#[derive(Rep)]
#[rep(target = u24)]
enum Open {
    #[rep(pattern(0x01, _0))]
    Pair([u8; 2]),
    Other(Unknown<Self, u24>),
}

#[derive(Rep)]
#[rep(endian = little)]
struct Little(u16);

#[derive(Rep)]
#[rep(endian = big)]
struct Any<T>(T); //~ `Flags` has an integer target //~ cannot inherit `msb_first`

#[derive(Rep)]
struct AnyEndian<T>(#[rep(endian = big)] T); //~ this `endian` has no effect

#[derive(Wire)]
#[rep(endian = big)]
struct AnyWire<T>(T); //~ `Flags` has an integer target

fn main() {
    let _ = Any::<Flags>::unpack(&[]);
    let _ = Any::<Open>::unpack(&[]);
    let _ = Any::<u16>::unpack(&[]);
    let _ = AnyEndian::<Little>::unpack(&[]);
    let _ = AnyWire::<Flags>::from_wire(&[]);
}

