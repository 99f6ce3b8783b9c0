use std::hint::select_unpredictable as select;

use crate::types::{Cell, Color};
use crate::{Codec, Tuned, bytes_at};

/// Each `match` after a `select` always takes its first arm, so it is never mispredicted.
#[inline(always)]
fn code(color: &Color) -> u32 {
    static BASES: [u32; 3] = [Color::DEFAULT, Color::INDEXED, 0];
    let variant = match color {
        Color::Default => 0,
        Color::Indexed(_) => 1,
        Color::Rgb(..) => 2,
    };
    let indexed = match *select(variant == 1, color, &Color::Indexed(0)) {
        Color::Indexed(index) => u32::from(index),
        _ => 0,
    };
    let rgb = match *select(variant == 2, color, &Color::Rgb(0, 0, 0)) {
        Color::Rgb(r, g, b) => u32::from_le_bytes([r, g, b, 0]),
        _ => 0,
    };
    BASES[variant] | indexed | rgb
}

impl Color {
    /// With the code checked and its bytes read beforehand, only the tag is left to choose.
    #[inline(always)]
    pub(crate) fn from_valid_code(code: u32) -> Color {
        let [r, g, b, _] = code.to_le_bytes();
        if code < Color::INDEXED {
            Color::Rgb(r, g, b)
        } else if code < Color::DEFAULT {
            Color::Indexed(r)
        } else {
            Color::Default
        }
    }
}

impl Codec<Cell, 10> for Tuned {
    #[inline]
    fn pack(value: &Cell, out: &mut [u8; 10]) {
        let fg = code(&value.fg);
        let bg = code(&value.bg);
        let flags = u64::from(value.bold) | u64::from(value.italic) << 1 | u64::from(value.underline) << 2;
        let low = u64::from(value.glyph) | u64::from(fg) << 21 | flags << 46 | u64::from(bg) << 49;
        out[..8].copy_from_slice(&low.to_le_bytes());
        out[8..].copy_from_slice(&((bg >> 15) as u16).to_le_bytes());
    }

    #[inline]
    fn unpack(bytes: &[u8; 10]) -> Option<Cell> {
        let low = u64::from_le_bytes(bytes_at(bytes, 0));
        let fg = (low >> 21) as u32 & 0x1ff_ffff;
        let bg = u32::from_le_bytes(bytes_at(bytes, 6)) >> 1;
        let glyph = char::from_u32(low as u32 & 0x1f_ffff)?;
        if fg > Color::DEFAULT || bg > Color::DEFAULT {
            return None;
        }
        let flag = |at: u32| low >> at & 1 != 0;
        Some(Cell {
            glyph,
            fg: Color::from_valid_code(fg),
            bg: Color::from_valid_code(bg),
            bold: flag(46),
            italic: flag(47),
            underline: flag(48),
        })
    }
}
