//! Collections of [`Forecast`], to set against `PackedVec`.

use crate::types::Forecast;
use crate::{Codec, Ordinary, bytes_at, packed};

const BITS: usize = 22;
const MASK: u64 = (1 << BITS) - 1;

/// A sequence of fixed length. An index past its end gives `None` or a panic, as with a slice.
pub trait Store {
    fn from_values(values: &[Forecast]) -> Self;

    fn get(&self, index: usize) -> Option<Forecast>;

    fn set(&mut self, index: usize, value: Forecast);

    fn values(&self) -> impl Iterator<Item = Forecast>;

    /// The `celsius` of each element.
    #[inline]
    fn temperatures(&self) -> impl Iterator<Item = i8> {
        self.values().map(|value| value.celsius)
    }
}

impl Store for Vec<Forecast> {
    fn from_values(values: &[Forecast]) -> Self {
        values.to_vec()
    }

    #[inline]
    fn get(&self, index: usize) -> Option<Forecast> {
        self.as_slice().get(index).copied()
    }

    #[inline]
    fn set(&mut self, index: usize, value: Forecast) {
        self[index] = value;
    }

    #[inline]
    fn values(&self) -> impl Iterator<Item = Forecast> {
        self.iter().copied()
    }
}

#[inline]
fn code(value: &Forecast) -> u64 {
    let [low, middle, high] = packed::<Ordinary, _, _>(value);
    u64::from(u32::from_le_bytes([low, middle, high, 0]))
}

fn filled<S: Store>(mut store: S, values: &[Forecast]) -> S {
    for (index, &value) in values.iter().enumerate() {
        store.set(index, value);
    }
    store
}

/// The ordinary bit vector: words, and a branch for an element that lies across two.
pub struct Words {
    words: Vec<u64>,
    len: usize,
}

impl Store for Words {
    fn from_values(values: &[Forecast]) -> Self {
        filled(Self { words: vec![0; (values.len() * BITS).div_ceil(64)], len: values.len() }, values)
    }

    #[inline]
    fn get(&self, index: usize) -> Option<Forecast> {
        if index >= self.len {
            return None;
        }
        let at = index * BITS / 64;
        let shift = index * BITS % 64;
        let mut bits = self.words[at] >> shift;
        if shift + BITS > 64 {
            bits |= self.words[at + 1] << (64 - shift);
        }
        Ordinary::unpack(&bytes_at::<3>(&(bits & MASK).to_le_bytes(), 0))
    }

    #[inline]
    fn set(&mut self, index: usize, value: Forecast) {
        assert!(index < self.len);
        let at = index * BITS / 64;
        let shift = index * BITS % 64;
        let code = code(&value);
        self.words[at] = self.words[at] & !(MASK << shift) | code << shift;
        if shift + BITS > 64 {
            self.words[at + 1] = self.words[at + 1] & !(MASK >> (64 - shift)) | code >> (64 - shift);
        }
    }

    #[inline]
    fn values(&self) -> impl Iterator<Item = Forecast> {
        (0..self.len).map_while(|index| self.get(index))
    }
}

/// The tuned bit vector: bytes with a spare tail, so that any element is one unaligned load.
pub struct Bytes {
    bytes: Vec<u8>,
    len: usize,
}

impl Bytes {
    /// The four bytes that hold an element, and where in them it starts.
    #[inline]
    fn place(index: usize) -> (std::ops::Range<usize>, usize) {
        let at = index * BITS / 8;
        (at..at + 4, index * BITS % 8)
    }

    #[inline]
    fn word(bytes: &[u8], index: usize) -> u32 {
        let (place, shift) = Self::place(index);
        u32::from_le_bytes(bytes_at(&bytes[place], 0)) >> shift & MASK as u32
    }

    /// Four elements fill 11 bytes, so within such a group every shift is a constant.
    #[inline]
    fn words(&self) -> impl Iterator<Item = u32> {
        let groups = self.bytes.as_chunks::<11>().0[..self.len / 4].iter().flat_map(|group| {
            let last = u32::from_le_bytes(bytes_at(group, 7)) >> 10;
            [Self::word(group, 0), Self::word(group, 1), Self::word(group, 2), last]
        });
        groups.chain((self.len / 4 * 4..self.len).map(|index| Self::word(&self.bytes, index)))
    }
}

impl Store for Bytes {
    fn from_values(values: &[Forecast]) -> Self {
        filled(Self { bytes: vec![0; values.len() * BITS / 8 + 4], len: values.len() }, values)
    }

    #[inline]
    fn get(&self, index: usize) -> Option<Forecast> {
        if index < self.len { Forecast::look_up(Self::word(&self.bytes, index)) } else { None }
    }

    #[inline]
    fn set(&mut self, index: usize, value: Forecast) {
        assert!(index < self.len);
        let (place, shift) = Self::place(index);
        let bytes = &mut self.bytes[place];
        let others = u32::from_le_bytes(bytes_at(bytes, 0)) & !((MASK as u32) << shift);
        bytes.copy_from_slice(&(others | (code(&value) as u32) << shift).to_le_bytes());
    }

    #[inline]
    fn values(&self) -> impl Iterator<Item = Forecast> {
        self.words().map(|word| Forecast::look_up(word).expect("`set` wrote it"))
    }

    #[inline]
    fn temperatures(&self) -> impl Iterator<Item = i8> {
        self.words().map(|word| (word >> 2) as i8)
    }
}
