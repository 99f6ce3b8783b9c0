//! A `via` that misses its target. Each is followed by the declarations that its help leads to, which compile.

use rig_rep::prelude::*;

#[derive(Rep)] struct Pair(u8, u16);

rig_rep::layout! { type Two = u8 * u16; }
rig_rep::program! { small = compact; }

#[derive(Rep)] #[rep(target = Pair, via = compact)] struct Compact(u8, u8); //~ write just `via = auto` // remove `target`
#[derive(Rep)] #[rep(target = Pair, via = dense)] struct Dense(u8, u8); //~ write just `via = auto` // remove `target`
#[derive(Rep)] #[rep(target = Pair, via = small)] struct Called(u8, u8); //~ write just `via = auto`
#[derive(Rep)] #[rep(target = Two, via = compact)] struct Term(u8, u8); //~ write just `via = auto`
#[derive(Rep)] #[rep(target = Pair, via = compact >> auto)] struct Then(u8, u8); //~ finds no way // write just `via = auto`
#[derive(Rep)] #[rep(target = i32, via = compact >> auto)] struct Signed(i8); //~ finds no way // write just `via = auto`
#[derive(Rep)] #[rep(target = Pair, via = auto)] struct KeptTarget(u8, u8);
#[derive(Rep)] #[rep(target = Two, via = auto)] struct KeptTerm(u8, u8);
#[derive(Rep)] #[rep(target = i32, via = auto)] struct KeptSigned(i8);
#[derive(Rep)] #[rep(via = compact)] struct KeptSteps(u8, u8);

#[derive(Rep)] #[rep(target = Pair, via = compact)] struct Large(u32); //~ help: to keep the steps, remove `target`
#[derive(Rep)] #[rep(target = Pair, via = dense >> auto)] struct Larger(u64); //~ help: or to keep the steps, remove `target`
#[derive(Rep)] #[rep(via = dense)] struct Untargeted(u64);

#[derive(Rep)] #[rep(target = Pair, via = prod)] struct Short(u8, u8); //~ end with `>> auto`
#[derive(Rep)] #[rep(target = Pair, via = prod >> auto)] struct Finished(u8, u8);

fn main() {}
