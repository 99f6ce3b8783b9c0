//! Hashes that stand for structure.

/// Folds a word into a digest. Numbers share their parts, so comparing them by structure could
/// take exponential time.
pub(crate) fn mix(digest: u128, word: u128) -> u128 {
    const ODD: u128 = 0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835;
    let mixed = (digest.rotate_left(37).wrapping_add(ODD) ^ word).wrapping_mul(ODD);
    (mixed ^ (mixed >> 67)).wrapping_mul(ODD)
}
