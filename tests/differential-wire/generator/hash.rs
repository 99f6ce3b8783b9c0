//! The checksum that the types and the reference both call.

/// The top `bits` of a hash that depends on each byte, its place, and where the slices part.
pub fn hash(bits: usize, slices: &[&[u8]], salt: u8) -> u128 {
    let mix = |hash: u32, word: u32| (hash.rotate_left(5) ^ word).wrapping_mul(0x9e37_79b9);
    let slice =
        |hash: u32, bytes: &&[u8]| bytes.iter().fold(mix(hash, 256), |hash, byte| mix(hash, (*byte).into()));
    (slices.iter().fold(salt.into(), slice) >> (32 - bits)).into()
}
