//! A `via` that misses its target. Each is followed by the declarations that its help leads to, which compile.

use rig_rep::{int::*, prelude::*};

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

// Where `auto` would have to guess, the help spells out its steps.
#[derive(Rep)] struct V2 { timeout: u8, speed: u8 }
#[derive(Rep)] #[rep(target = V2, via = refl)] struct Stops { baud: u8 } //~ `via = regroup(A => Prod(A, 1)) >> Prod(refl, point(u8))` // takes the first
#[derive(Rep)] #[rep(target = V2, via = compact)] struct Strays { baud: u8 } //~ `via = regroup(A => Prod(A, 1)) >> Prod(refl, point(u8))` // remove `target`
#[derive(Rep)] #[rep(target = V2, via = compact >> auto)] struct StraysFirst { baud: u8 } //~ finds no way // `via = regroup(A => Prod(A, 1)) >> Prod(refl, point(u8))`
#[derive(Rep)] #[rep(target = V2, via = regroup(A => Prod(A, 1)) >> Prod(refl, point(u8)))] struct Pasted { baud: u8 }
#[derive(Rep)] struct Wide { timeout: u32, speed: u32 }
#[derive(Rep)] #[rep(target = Wide, via = widen(u32))] struct Widened { baud: u8 } //~ `via = widen(u32) >> regroup(A => Prod(A, 1)) >> Prod(refl, point(u32))`
#[derive(Rep)] #[rep(target = Wide, via = widen(u32) >> regroup(A => Prod(A, 1)) >> Prod(refl, point(u32)))] struct PastedWide { baud: u8 }

// Five of three values are 243, and six are 729.
#[derive(Rep)] #[rep(target = u8, via = compact)] struct Five([Option<bool>; 5]); //~ or try `via = dense`
#[derive(Rep)] #[rep(target = u8, via = small)] struct FiveCalled([Option<bool>; 5]); //~ or try `via = dense`
#[derive(Rep)] #[rep(target = u8, via = tight)] struct FiveTight([Option<bool>; 5]); //~ or try `via = dense`
#[derive(Rep)] #[rep(target = u8, via = dense)] struct FiveDense([Option<bool>; 5]);
#[derive(Rep)] #[rep(target = u8, via = dense)] struct Six([Option<bool>; 6]); //~ or narrow a field
#[derive(Rep)] #[rep(target = u8, via = compact)] struct SixCompact([Option<bool>; 6]); //~ or narrow a field
#[derive(Rep)] #[rep(target = u8)] enum Codes { A(u7), B, C } //~ or try `via = compact`
#[derive(Rep)] #[rep(target = u8, via = compact)] enum CodesCompact { A(u7), B, C }
#[derive(Rep)] #[rep(target = u1, via = compact)] enum Bare { A, B, C } //~ or use fewer or smaller tags

// Only the compiler knows these sizes.
#[derive(Rep)] #[rep(target = u8, via = tight)] struct NestedTight(Pair); //~ or try `via = compact`
#[derive(Rep)] #[rep(target = u8, via = compact)] struct NestedCompact(Pair); //~ or try `via = dense`
#[derive(Rep)] #[rep(target = u8, via = dense)] struct NestedDense(Pair); //~ or narrow a field
#[derive(Rep)] #[rep(target = u8, via = tight)] struct Swapped(Pair, #[rep(endian = big)] u16); //~ or narrow a field

fn main() {}
