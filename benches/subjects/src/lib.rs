//! The benchmark's types, and each contestant's code for them.
//!
//! The timed loops are in another crate, as a user's would be.

pub mod boxed;
pub mod keys;
mod operand;
mod ordinary;
pub mod ours;
#[cfg(feature = "peers")]
pub mod peers;
pub mod screen;
pub mod store;
mod tuned;
pub mod types;

use types::Settings;

/// A `match` and shifts, as people write them.
pub struct Ordinary;

/// The fastest safe code found on shuffled data.
pub struct Tuned;

/// One contestant's way between a `T` and its `N` bytes.
pub trait Codec<T, const N: usize> {
    fn pack(value: &T, out: &mut [u8; N]);

    /// Refuses exactly the bytes that `pack` never writes.
    fn unpack(bytes: &[u8; N]) -> Option<T>;

    /// Packs a whole slice into one of the same length.
    #[inline]
    fn pack_all(values: &[T], out: &mut [[u8; N]]) {
        pack_each(values, out, Self::pack);
    }

    /// Unpacks a whole slice into one of the same length, which may hold any values after a refusal.
    #[inline]
    fn unpack_all(bytes: &[[u8; N]], out: &mut [T]) -> Option<()> {
        unpack_each(bytes, out, Self::unpack)
    }
}

/// One contestant's way to reach `payload` in packed [`Settings`].
pub trait Access {
    type Stored: Copy;

    fn store(value: &Settings) -> Self::Stored;

    fn bytes(stored: &Self::Stored) -> &[u8];

    fn payload(stored: &Self::Stored) -> f32;

    fn set_payload(stored: &mut Self::Stored, payload: f32);
}

#[inline]
pub fn pack_each<T, B>(values: &[T], out: &mut [B], pack: impl Fn(&T, &mut B)) {
    for (value, out) in values.iter().zip(out) {
        pack(value, out);
    }
}

#[inline]
pub fn unpack_each<T, B>(bytes: &[B], out: &mut [T], unpack: impl Fn(&B) -> Option<T>) -> Option<()> {
    for (bytes, out) in bytes.iter().zip(out) {
        *out = unpack(bytes)?;
    }
    Some(())
}

/// The bytes of `value`, according to `C`.
#[inline]
pub fn packed<C: Codec<T, N>, T, const N: usize>(value: &T) -> [u8; N] {
    let mut bytes = [0; N];
    C::pack(value, &mut bytes);
    bytes
}

/// The `K` bytes from `at`.
#[inline(always)]
fn bytes_at<const K: usize>(bytes: &[u8], at: usize) -> [u8; K] {
    *bytes[at..].first_chunk().expect("the field is within the bytes")
}
