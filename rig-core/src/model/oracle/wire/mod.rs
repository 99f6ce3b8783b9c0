//! What [Σ terms](crate::model::sigma) mean: a plain reader and writer to test code against.
//!
//! It takes only the term from the checker. Runs, arithmetic and implied indices are worked out again, so
//! that a fault on either side shows as a disagreement.
//!
//! | type | its [`Value`](super::Value) |
//! | --- | --- |
//! | Σ term | An arm, with a tuple of the tag if it keeps that and the fields, but no prefix or padding |
//! | Implied field | The unit, or for a varint that is padded, its width |
//! | Optional field | Arm 0 with the unit, or arm 1 |
//! | Sequence, text | A tuple of the elements or the bytes |
//! | Varint | Its bits, paired with its width if it may be padded |
//! | Field with a [`Conversion`] | What that makes of the stored value |

mod arithmetic;
mod depth;
mod fixed;
mod footer;
mod frame;
mod glossary;
mod least;
mod order;
mod read;
mod sample;
mod slot;
mod varint;
mod write;

pub use arithmetic::operate;
pub use fixed::{Fixed, Tags};
pub use glossary::{Conversion, Digest, External, Glossary, Meaning, Refusal, Validate};
pub use varint::{Scheme, Varint};

type Result<T> = core::result::Result<T, Refusal>;

fn require(holds: bool, otherwise: Refusal) -> Result<()> {
    if holds { Ok(()) } else { Err(otherwise) }
}

/// Takes `len` bytes off `input`.
fn take_bytes<'a>(input: &mut &'a [u8], len: usize) -> Result<&'a [u8]> {
    let (taken, rest) = input.split_at_checked(len).ok_or(Refusal::Incomplete)?;
    *input = rest;
    Ok(taken)
}
