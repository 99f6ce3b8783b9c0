use rig_rep::prelude::*;

const N: usize = 2;

#[derive(Rep)] struct V2 { timeout: u8, speed: u8 }
#[derive(Rep)] struct Generic<T> { timeout: T, speed: T }
#[derive(Rep)] struct Nested { id: u16, #[rep(inline)] port: V2 }
#[derive(Rep)] struct Baud { baud: u8 }
#[derive(Rep)] struct Three { x: u8, y: u8, z: u8 }
#[derive(Rep)] enum Either { Wait { timeout: u8 }, Run { speed: u8 } }
#[derive(Rep)] enum Modes { Idle { baud: u8, x: u8 }, Open { timeout: u8, speed: u8 } }
#[derive(Rep)] enum Requests { Reset(#[rep(opaque)] Option<u8>), Open { timeout: u8, speeds: [u8; N], speed: u8 } }

// `tests/ordinary/targets.rs` pastes these two derivations.
#[derive(Rep)]
#[rep(target = V2)]
struct V1 {
    baud: u8, //~ `baud` // `timeout` and `speed` // `via = regroup(A => Prod(A, 1)) >> Prod(refl, point(u8))`
}

#[derive(Rep)]
#[rep(target = Requests)]
enum Request {
    Open { baud: u8 }, //~ `via = regroup(Sum(A) => Sum(0, A)) >> Sum(absurd(opaque(Option<u8>)), regroup(A => Prod(A, 1, 1)) >> Prod(refl, point([u8; N]), point(u8)))`
}

#[derive(Rep)]
#[rep(target = Three)]
struct Both {
    a: u8, //~ `a` // `x` and `z` // `via = regroup
    b: u8, //~ `b` // `y` and `z` // the first of these errors
}

#[derive(Rep)]
#[rep(target = Modes)]
enum InOneVariant {
    Idle { baud: u8 },
    Open { baud: u8 }, //~ `timeout` and `speed`
}

#[derive(Rep)]
#[rep(target = Modes)]
enum Numbered {
    #[rep(tag = 0)] Idle { baud: u8 },
    Open { baud: u8 }, //~ `timeout` and `speed`
}

#[derive(Rep)]
#[rep(target = Either)]
struct BetweenVariants {
    baud: u8, //~ `Wait { timeout }` and `Run { speed }`
}

#[derive(Rep)]
#[rep(target = Nested)]
struct Inlined {
    id: u16,
    #[rep(inline)] port: Baud, //~ `port` // `timeout` and `speed`
}

#[derive(Rep)]
#[rep(target = Nested)]
struct Unnamed(
    u16,
    #[rep(inline)] Baud, //~ `baud` // `port.timeout` and `port.speed`
);

#[derive(Rep)]
#[rep(target = Generic<u16>)]
struct Instance {
    baud: u8, //~ `timeout` and `speed`
}

// The derivation is that of the whole `via`, and `attempt` does not skip a guess.
#[derive(Rep)]
#[rep(target = Generic<u32>, via = widen(u16) >> attempt(auto))]
struct Chained {
    baud: u8, //~ `via = widen(u16) >>
}

fn main() {}
