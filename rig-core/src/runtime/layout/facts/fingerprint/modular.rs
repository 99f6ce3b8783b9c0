//! The numbers that a hash is worked out in, and the point that it is evaluated at.

pub(super) const PRIME: u64 = (1 << 61) - 1;

/// Keeps the kinds of variable apart.
#[derive(Clone, Copy)]
pub(super) enum Salt {
    Stored = 1,
    Step,
    Variant,
    Bit,
    Values,
    Coding,
    Ignored,
    Array,
    Digit,
    Size,
    Embedding,
    Name,
    Schema,
    Copy,
    Tags,
    Meaning,
}

pub(crate) const fn mix(hash: u64, word: u64) -> u64 {
    let mixed =
        (hash.rotate_left(23) ^ word).wrapping_add(0x9e37_79b9_7f4a_7c15).wrapping_mul(0xd6e8_feb8_6659_fd93);
    let mixed = (mixed ^ (mixed >> 32)).wrapping_mul(0xd6e8_feb8_6659_fd93);
    mixed ^ (mixed >> 32)
}

pub(super) const fn variable(salt: Salt, of: u64, mut numbers: &[u128]) -> u64 {
    let mut hash = mix(salt as u64, of);
    while let [number, rest @ ..] = numbers {
        hash = mix(mix(hash, *number as u64), (*number >> 64) as u64);
        numbers = rest;
    }
    hash % PRIME
}

pub(super) const fn times(a: u64, b: u64) -> u64 {
    (a as u128 * b as u128 % PRIME as u128) as u64
}

pub(super) const fn plus(a: u64, b: u64) -> u64 {
    (a + b) % PRIME
}

/// `a / b`, by Fermat's little theorem.
pub(super) const fn over(mut a: u64, mut b: u64) -> u64 {
    let mut exponent = PRIME - 2;
    while exponent > 0 {
        a = if exponent & 1 == 1 { times(a, b) } else { a };
        b = times(b, b);
        exponent >>= 1;
    }
    a
}
