//! Where the bits of a part lie when it keeps the other byte order.

use crate::runtime::bits::Frame;
use crate::shared::format::Format;

/// Whether a part that states this format has the other byte order.
pub(super) const fn swaps(stated: Option<Format>, ambient: Format) -> bool {
    matches!(stated, Some(own) if own.is_big_endian() != ambient.is_big_endian())
}

/// Whether something that keeps `format` has its bytes the other way round from its frame.
pub(crate) const fn is_swapped(frame: Frame, format: Option<Format>) -> bool {
    frame.bits > 8 && frame.bits % 8 == 0 && swaps(format, frame.format)
}

/// Where a run starts once the frame's bytes are reversed, if it stays in one piece.
pub(super) const fn mirrored(frame: Frame, start: usize, end: usize) -> Option<usize> {
    let low = start - frame.at;
    let high = end - frame.at;
    if (low % 8 == 0 && high % 8 == 0) || low / 8 == (high - 1) / 8 {
        Some(frame.at + frame.bits.saturating_sub(high.next_multiple_of(8)) + low % 8)
    } else {
        None
    }
}
