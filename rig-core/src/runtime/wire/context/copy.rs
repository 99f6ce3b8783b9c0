//! Copying a few bytes.

/// `copy_from_slice`, for names, options and small payloads, whose lengths are hard to predict. `memcpy`
/// branches on each power of two, and this on every second one. Inlined, each field's branches are predicted
/// apart.
#[inline(always)]
pub(super) fn copy(to: &mut [u8], from: &[u8]) {
    match from.len() {
        len if len != to.len() || len > 64 => to.copy_from_slice(from),
        16.. => copy_in_four::<16>(to, from),
        4.. => copy_in_four::<4>(to, from),
        len @ 1.. => {
            for at in [0, len / 2, len - 1] {
                to[at] = from[at];
            }
        }
        0 => {}
    }
}

/// Copies from `N` to four times `N` bytes, by moves that may overlap.
#[inline(always)]
fn copy_in_four<const N: usize>(to: &mut [u8], from: &[u8]) {
    let last = from.len() - N;
    for at in [0, last.min(N), last.min(2 * N), last] {
        to[at..at + N].copy_from_slice(&from[at..at + N]);
    }
}
