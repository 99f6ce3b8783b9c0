use core::convert::Infallible;
use rig_rep::{int::*, prelude::*};

#[derive(Rep)] #[rep(target = i16)] struct Narrow(i8); //~ `via = auto` // `via = tight`
#[derive(Rep)] #[rep(target = i16)] enum Signed { Only(i8) } //~ `via = auto` // `via = tight`
#[derive(Rep)] #[rep(target = i16)] enum Unsigned { Only(u8) } //~ `via = auto`
#[derive(Rep)] #[rep(target = i16)] enum Bare { Only } //~ `via = auto`
#[derive(Rep)] #[rep(target = i16)] enum Infallibly { Some(i8), None(Infallible) } //~ `via = auto`
#[derive(Rep)] #[rep(target = i16)] struct Filled(Result<i15, Infallible>); //~ `via = auto`
#[derive(Rep)] #[rep(target = [u32; 3])] struct Few(u32, u32); //~ `via = auto`
#[derive(Rep)] #[rep(target = [u32; 3])] enum Mixed { Only(u8, u16, u32) } //~ one `u32`
#[derive(Rep)] #[rep(target = [u32; 4])] struct Reordered(u32, [[u32; 1]; 2], u32); //~ `via = auto`
#[derive(Rep)] #[rep(target = [u32; N])] enum Any<const N: usize> { Only([u16; N]) } //~ `via = auto`
#[derive(Rep)] #[rep(target = [u32; 18])] struct Long(u32, [u32; 17]); //~ `via = auto` // hashes

fn main() {}
