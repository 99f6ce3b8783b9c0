//! What terms and derivations mean: values, and a plain encoder and decoder to test code against.
//!
//! Nothing here asks a term for its size or calls a plan. Each is worked out again in unbounded
//! arithmetic, so that a fault on either side shows as a disagreement.

mod axioms;
mod base;
mod bits;
mod definition;
mod environment;
mod error;
mod extremes;
mod leaf;
mod limited;
mod morphism;
mod numbering;
mod order;
mod overlap;
mod rep;
mod scatter;
mod shape;
#[cfg(feature = "thin")]
mod steal;
mod value;
mod values;

#[cfg(feature = "wire")]
pub mod bit_stream;
#[cfg(feature = "wire")]
pub mod wire;

pub use definition::Definition;
pub use environment::Environment;
pub use error::OracleError;
pub use limited::Limited;
pub use num_bigint::{BigInt, BigUint};
pub use value::Value;

type Result<T> = core::result::Result<T, OracleError>;

fn two_to(exponent: usize) -> BigUint {
    BigUint::from(1u8) << exponent
}

/// The `width` bits of `number` from bit `at` upwards.
fn field(number: &BigUint, at: usize, width: usize) -> BigUint {
    (number >> at) & (two_to(width) - 1u8)
}

/// The bits that tell `count` things apart.
fn bits_for(count: &BigUint) -> usize {
    if *count == BigUint::ZERO { 0 } else { (count - 1u8).bits() as usize }
}

/// The exponent of two in `count`.
fn twos_in(count: &BigUint) -> usize {
    count.trailing_zeros().unwrap_or(0) as usize
}

/// The low 128 bits.
fn low_word(number: &BigUint) -> u128 {
    number.iter_u64_digits().take(2).rev().fold(0, |word, digit| word << 64 | u128::from(digit))
}
