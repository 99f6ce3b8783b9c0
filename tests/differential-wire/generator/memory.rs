//! Random nestings of what allocates, under random limits. `tests/memory.rs` has their parts.

use fastrand::Rng;

fn nesting(rng: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        return ["Sparse", "Padded", "u16"][rng.usize(..3)].into();
    }
    let inner = nesting(rng, depth - 1);
    match rng.usize(..6) {
        0 => format!("Boxed<{inner}>"),
        1 => format!("Listed<'static, {inner}>"),
        2 => format!("Both<{inner}, {}>", nesting(rng, depth - 1)),
        3 => format!("ByHand<{inner}>"),
        _ => format!("Many<{inner}>"),
    }
}

/// `CHECKS`, with so many entries.
pub fn source(seed: u64, count: usize) -> String {
    let mut rng = Rng::with_seed(seed);
    let check = |_| format!("    check::<Many<{}>, {}>,\n", nesting(&mut rng, 2), rng.u64(..6000));
    format!("const CHECKS: &[fn(&mut Rng, &Floors)] = &[\n{}];\n", (0..count).map(check).collect::<String>())
}
