//! Expressions that are no integer, are too large, or differ where they must agree.

use rig_rep::prelude::*;

const HALF: f32 = 0.5;
const HUGE: usize = 1 << 29;

#[derive(Rep)]
enum Quotient {
    #[rep(tag = 3.0 / 2.0)] //~ this number is an `f64` // is an integer
    A,
}

#[derive(Rep)]
struct Padded(#[rep(pad_after = HALF)] u8); //~ this number is an `f32`

#[derive(Rep)]
enum Garbled {
    #[rep(tag = 1 2)] //~ expected an integer, or a constant expression
    A,
}

#[derive(Rep)]
struct Named([u8; HUGE]); //~ takes 4294967296 bits, which is past the limit of 2147483648

#[derive(Rep)]
#[rep(schema = 0x1)] //~ the schema of `Pinned` is 0x // pinned at 0x1 // update `schema`
struct Pinned(u8);

mod old {
    pub const LEN: usize = 4;

    #[derive(rig_rep::Rep)]
    pub struct Wire(pub [u8; LEN]);
}

const LEN: usize = 8;

#[derive(Rep)]
#[rep(target = old::Wire)] //~ arrays of length `LEN` are paired // use one constant for both
struct Longer([u8; LEN]);

mod v1 {
    #[derive(rig_rep::Rep)]
    #[rep(const_fn)]
    pub enum Mode {
        Off,
        On,
    }
}

mod v2 {
    #[derive(rig_rep::Rep)]
    #[rep(const_fn)]
    pub enum Mode {
        On,
        Off,
    }
}

#[derive(Rep)]
#[rep(const_fn)]
struct Wire {
    mode: v2::Mode,
}

#[derive(Rep)]
#[rep(const_fn, target = Wire)] //~ `v2::Mode` and `v1::Mode` are paired by their name // use one type in both
struct Lamp {
    mode: v1::Mode,
}

fn main() {}
