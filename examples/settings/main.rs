//! One enum in three layouts, each reached by a derivation that the compiler checks.

mod types;

use rig_rep::{Error, prelude::*};
use std::fmt::Debug;
use types::{Aligned, Flat, Plain, Set1, Set2, Settings};

fn show<T: Pack + Debug>(values: [T; 2]) -> Result<(), Error> {
    println!("{}\n", T::LAYOUT);
    for value in values {
        let packed = value.pack();
        let bytes = packed.as_bytes();
        println!("{bytes:02x?}\n    unpacks to {:?}", T::unpack(bytes)?);
    }
    println!();
    Ok(())
}

fn main() -> Result<(), Error> {
    let one = Set1 { flag_a: true, size: -2, flag_b: false, payload: 1.5 };
    let two = Set2 { payload: 1.5, size: 0x0102_0304_0506_0708, flag_a: false };
    show([Plain::Set1(one), Plain::Set2(two)])?;
    show([Flat::Set1(one), Flat::Set2(two)])?;
    show([Aligned::Set1(one), Aligned::Set2(two)])?;

    let packed = Settings::Set1(one).pack();
    println!("`via = auto` finds the last layout by itself:\n{:02x?}", packed.as_bytes());
    println!("Its payload is read without a look at the tag: {}", packed.payload());
    if let Err(error) = Settings::unpack(&[6; Settings::BYTES]) {
        println!("Bytes that no value packs to are refused: {error}");
    }
    Ok(())
}
