//! A hand-tuned collection of terminal cells, to set against `PackedVec`.

use crate::types::{Cell, Color};
use crate::{Tuned, bytes_at, packed};

const BITS: usize = 74;
/// Four cells fill this many bytes, so within such a group every shift is a constant.
const GROUP: usize = 4 * BITS / 8;

pub struct Screen(Vec<[u8; GROUP]>);

impl Screen {
    /// It takes whole groups.
    pub fn new(cells: &[Cell]) -> Self {
        let group = |cells: &[Cell; 4]| {
            let mut group = [0; GROUP];
            for (index, cell) in cells.iter().enumerate() {
                let mut wide = [0; 16];
                wide[..10].copy_from_slice(&packed::<Tuned, _, 10>(cell));
                let shifted = (u128::from_le_bytes(wide) << (2 * index)).to_le_bytes();
                group[9 * index..].iter_mut().zip(&shifted[..10]).for_each(|(byte, bits)| *byte |= bits);
            }
            group
        };
        Self(cells.as_chunks().0.iter().map(group).collect())
    }

    /// The bits are trusted, since only `new` writes them.
    #[inline(always)]
    fn cell(group: &[u8; GROUP], index: usize) -> Cell {
        let low = u64::from_le_bytes(bytes_at(group, 9 * index)) >> (2 * index);
        let high = u32::from_le_bytes(bytes_at(group, 9 * index + 6)) >> (2 * index + 1);
        let flag = |at: u32| low >> at & 1 != 0;
        Cell {
            glyph: char::from_u32(low as u32 & 0x1f_ffff).unwrap_or('\0'),
            fg: Color::from_valid_code((low >> 21) as u32 & 0x1ff_ffff),
            bg: Color::from_valid_code(high & 0x1ff_ffff),
            bold: flag(46),
            italic: flag(47),
            underline: flag(48),
        }
    }

    #[inline]
    pub fn fold<A>(&self, first: A, mut step: impl FnMut(A, Cell) -> A) -> A {
        self.0
            .iter()
            .fold(first, |sum, group| (0..4).fold(sum, |sum, index| step(sum, Self::cell(group, index))))
    }
}
