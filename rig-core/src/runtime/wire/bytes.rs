//! A layout in memory. Each field is reached by the narrowest load or store that covers it.

use super::{Frame, Sink, Source, is_zero};
use crate::Format;
use crate::arith::ones;

/// Bytes as one integer.
#[derive(Clone, Copy, Debug)]
pub struct Bytes<'a> {
    bytes: &'a [u8],
    big: bool,
}

/// Bytes as one integer, to write into.
#[derive(Debug)]
pub struct BytesMut<'a> {
    bytes: &'a mut [u8],
    big: bool,
}

/// The bytes that one access takes, and where a field lies in them.
#[derive(Clone, Copy)]
struct Window {
    start: usize,
    size: usize,
    shift: usize,
}

impl Window {
    /// For a field that lies within eight bytes. None if it lies outside the buffer.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn new(len: usize, big: bool, at: usize, bits: usize) -> Option<Self> {
        let (first, spanned) = (at / 8, (at % 8 + bits).div_ceil(8));
        if bits == 0 || first >= len || spanned > len - first {
            return None;
        }
        // Neighbouring bit fields then share one load.
        let word = if big { (len - 1 - first) / 4 * 4 } else { first / 4 * 4 };
        if len > 8 && spanned * 8 != bits && word + 4 <= len {
            let lowest = if big { len - 4 - word } else { word };
            if first + spanned <= lowest + 4 {
                return Some(Self { start: word, size: 4, shift: at - lowest * 8 });
            }
        }
        let size = match (len, spanned) {
            (_, 1 | 2 | 4 | 8) if spanned * 8 == bits => spanned,
            // A register's fields share one word, which can then stay in a machine register.
            (2 | 4 | 8, _) => len,
            (_, 1 | 2) => spanned,
            (4.., 3 | 4) => 4,
            (8.., _) => 8,
            _ => spanned,
        };
        let lowest = if first + size > len { len - size } else { first };
        Some(Self { start: if big { len - lowest - size } else { lowest }, size, shift: at - lowest * 8 })
    }
}

/// Splits a frame that spans more than eight bytes into parts that do not.
macro_rules! in_parts {
    ($frame:ident, |$at:ident, $bits:ident, $done:ident| $body:block) => {{
        let first = if $frame.at % 8 + $frame.bits <= 64 { $frame.bits } else { 64 - $frame.at % 8 };
        let second = if $frame.bits - first > 64 { 64 } else { $frame.bits - first };
        let ($at, $bits, $done) = ($frame.at, first, 0);
        $body
        if second > 0 {
            let ($at, $bits, $done) = ($frame.at.wrapping_add(first), second, first);
            $body
        }
        if $frame.bits > first + second {
            let ($at, $bits, $done) = ($frame.at.wrapping_add(first + second), $frame.bits - first - second, first + second);
            $body
        }
    }};
}

/// Runs `$body` with `$int` as the integer of a window's size, or else `$odd`.
macro_rules! by_size {
    ($size:expr, |$int:ident| $body:block else $odd:block) => {
        match $size {
            1 => {
                type $int = u8;
                $body
            }
            2 => {
                type $int = u16;
                $body
            }
            4 => {
                type $int = u32;
                $body
            }
            8 => {
                type $int = u64;
                $body
            }
            _ => $odd,
        }
    };
}

/// The index of the byte of a window that is `rank` from the least significant.
#[inline(always)]
const fn byte(window: Window, big: bool, rank: usize) -> usize {
    window.start + if big { window.size - 1 - rank } else { rank }
}

/// Where the bytes of a frame of whole bytes start in memory.
#[inline(always)]
const fn start_of(len: usize, big: bool, frame: Frame) -> usize {
    if big { len.saturating_sub(frame.at / 8 + frame.bits / 8) } else { frame.at / 8 }
}

impl<'a> Bytes<'a> {
    #[inline(always)]
    pub const fn new(bytes: &'a [u8], format: Format) -> Self {
        Self { bytes, big: format.is_big_endian() }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn get(&self, frame: Frame) -> u128 {
        let mut value = 0;
        in_parts!(frame, |at, bits, done| {
            value |= (self.part(at, bits) as u128) << done;
        });
        value
    }

    #[inline(always)]
    pub const fn is_zero(&self, frame: Frame) -> bool {
        is_zero!(self, frame)
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[allow(clippy::unnecessary_cast)]
    const fn part(&self, at: usize, bits: usize) -> u64 {
        let Some(window) = Window::new(self.bytes.len(), self.big, at, bits) else { return 0 };
        by_size!(window.size, |Int| {
            let Some(&chunk) = self.bytes.split_at(window.start).1.first_chunk() else { return 0 };
            let word = if self.big { Int::from_be_bytes(chunk) } else { Int::from_le_bytes(chunk) };
            (word >> window.shift & ones(bits) as Int) as u64
        } else {
            let (mut word, mut rank) = (0, 0);
            while rank < window.size {
                word |= (self.bytes[byte(window, self.big, rank)] as u64) << (8 * rank);
                rank += 1;
            }
            word >> window.shift & ones(bits) as u64
        })
    }

    /// [`Swap`](super::Swap) for `const fn`s: the frame's bytes, in their own format. The frame must
    /// lie on whole bytes, as it does within [`Frame::stored`].
    #[inline(always)]
    pub const fn pinned(&self, frame: Frame, format: Format) -> (Self, Frame) {
        if self.big == format.is_big_endian() {
            return (*self, frame.formatted(format));
        }
        let own = match self.bytes.split_at_checked(start_of(self.bytes.len(), self.big, frame)) {
            Some((_, rest)) if rest.len() >= frame.bits / 8 => rest.split_at(frame.bits / 8).0,
            _ => &[],
        };
        (Self::new(own, format), frame.fresh(frame.bits).formatted(format))
    }
}

impl<'a> BytesMut<'a> {
    #[inline(always)]
    pub const fn new(bytes: &'a mut [u8], format: Format) -> Self {
        Self { bytes, big: format.is_big_endian() }
    }

    #[inline(always)]
    pub const fn zeroed(bytes: &'a mut [u8], format: Format) -> Self {
        let mut index = 0;
        while index < bytes.len() {
            bytes[index] = 0;
            index += 1;
        }
        Self::new(bytes, format)
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn merge(&mut self, frame: Frame, clear: u128, set: u128) {
        in_parts!(frame, |at, bits, done| {
            self.part(at, bits, (clear >> done & ones(bits)) as u64, (set >> done & ones(bits)) as u64);
        });
    }

    #[inline(always)]
    pub const fn put(&mut self, frame: Frame, value: u128) {
        self.merge(frame, 0, value);
    }

    #[inline(always)]
    pub const fn set(&mut self, frame: Frame, value: u128) {
        let whole = frame.at.is_multiple_of(8) && matches!(frame.bits, 8 | 16 | 32 | 64 | 128);
        self.merge(frame, if whole { ones(frame.bits) } else { 0 }, value);
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[allow(clippy::unnecessary_cast)]
    const fn part(&mut self, at: usize, bits: usize, clear: u64, set: u64) {
        let Some(window) = Window::new(self.bytes.len(), self.big, at, bits) else { return };
        let (clear, set, big) = (clear << window.shift, set << window.shift, self.big);
        by_size!(window.size, |Int| {
            let Some(chunk) = self.bytes.split_at_mut(window.start).1.first_chunk_mut() else { return };
            let (clear, set) = (clear as Int, set as Int);
            // Swapping the new bits and not the old ones keeps the load out of the way.
            let (clear, set) = if big { (clear.swap_bytes(), set.swap_bytes()) } else { (clear, set) };
            *chunk = (Int::from_le_bytes(*chunk) & !clear | set).to_le_bytes();
        } else {
            let mut rank = 0;
            while rank < window.size {
                let byte = &mut self.bytes[byte(window, big, rank)];
                *byte = *byte & !(clear >> (8 * rank)) as u8 | (set >> (8 * rank)) as u8;
                rank += 1;
            }
        });
    }

    /// [`Swap`](super::Swap) for `const fn`s: the frame's bytes, in their own format. The frame must
    /// lie on whole bytes, as it does within [`Frame::stored`].
    #[inline(always)]
    pub const fn pinned(&mut self, frame: Frame, format: Format) -> (BytesMut<'_>, Frame) {
        if self.big == format.is_big_endian() {
            return (BytesMut::new(self.bytes, format), frame.formatted(format));
        }
        let start = start_of(self.bytes.len(), self.big, frame);
        let own = match self.bytes.split_at_mut_checked(start) {
            Some((_, rest)) if rest.len() >= frame.bits / 8 => rest.split_at_mut(frame.bits / 8).0,
            _ => &mut [],
        };
        (BytesMut::new(own, format), frame.fresh(frame.bits).formatted(format))
    }
}

/// Bytes that hold an integer in `frame`, for a `const fn` to read fields from.
#[inline(always)]
pub const fn bytes_of(word: u128, frame: Frame) -> [u8; 16] {
    let word = word << frame.at;
    if frame.format.is_big_endian() { word.to_be_bytes() } else { word.to_le_bytes() }
}

/// The integer that a `const fn` has written in `frame`.
#[inline(always)]
pub const fn word_of(bytes: [u8; 16], frame: Frame) -> u128 {
    (if frame.format.is_big_endian() { u128::from_be_bytes(bytes) } else { u128::from_le_bytes(bytes) })
        >> frame.at
}

impl Source for Bytes<'_> {
    #[inline(always)]
    fn get(&self, frame: Frame) -> u128 {
        Bytes::get(self, frame)
    }
}

impl Source for BytesMut<'_> {
    #[inline(always)]
    fn get(&self, frame: Frame) -> u128 {
        Bytes { bytes: self.bytes, big: self.big }.get(frame)
    }
}

impl Sink for BytesMut<'_> {
    #[inline(always)]
    fn merge(&mut self, frame: Frame, clear: u128, set: u128) {
        BytesMut::merge(self, frame, clear, set);
    }

    #[inline(always)]
    fn set(&mut self, frame: Frame, value: u128) {
        BytesMut::set(self, frame, value);
    }
}
