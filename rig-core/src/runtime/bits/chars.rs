//! The numbers of `char`s: their codes, and their ranks, which leave no gap for the surrogates.

use super::cold_path;

const SURROGATES: core::ops::Range<u32> = 0xd800..0xe000;

/// How many `char`s come before this one.
#[inline(always)]
pub const fn rank_of_char(value: &char) -> u128 {
    let code = *value as u32;
    (if code >= SURROGATES.end { code - (SURROGATES.end - SURROGATES.start) } else { code }) as u128
}

/// The `char` that so many others come before.
#[inline(always)]
pub const fn char_of_rank(rank: u128, is_checked: bool) -> Option<char> {
    let rank = rank as u32;
    let code =
        if rank >= SURROGATES.start { rank.saturating_add(SURROGATES.end - SURROGATES.start) } else { rank };
    char_of_code(code, is_checked)
}

/// Safe code must test even a trusted number. A branch that is never taken costs least.
#[inline(always)]
pub(crate) const fn char_of_code(code: u32, is_checked: bool) -> Option<char> {
    match char::from_u32(code) {
        Some(found) => Some(found),
        None => {
            cold_path();
            if is_checked { None } else { Some('\0') }
        }
    }
}
