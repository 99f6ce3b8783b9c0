//! Checks the law on a type whose layout is written by hand.

use super::{Error, Rep, entry, scratch};
use core::fmt::{self, Debug};

/// Every bit string of a type up to this many bytes is tried.
const EXHAUSTIVE_BYTES: usize = 2;
/// About how many bytes of strings a wider type is tried on, in all.
const BUDGET: u32 = 1 << 18;
/// The most bytes that a counterexample keeps of a string.
const KEPT: usize = 16;

/// Checks [the law](Rep#the-law) on `values` and on many bit strings. It needs no allocator.
///
/// Each value must unpack from its own bytes, and be equal to what it unpacks as. Each string that
/// unpacks must give such a value, and pack to the same bytes unless the type is not
/// [canonical](Rep::CANONICAL). A value that is not equal to itself, like NaN, goes by its bytes.
///
/// For a type of up to 16 bits the strings are all that there are. For a wider one they are
/// the values' bytes with one bit flipped, and a fixed sequence of random strings, from dense to
/// nearly blank and nearly full. Few of those suit a sparse format, so give a value of each kind.
///
/// ```
/// use rig_rep::{check_law, prelude::*};
///
/// #[derive(Debug, PartialEq)]
/// struct Percent(u8);
///
/// impl Codec for Percent {
///     type Repr = u8;
///
///     fn encode(value: &Self) -> u8 { value.0 }
///     fn decode(byte: u8) -> Option<Self> { (byte <= 100).then_some(Self(byte)) }
/// }
///
/// assert!(check_law([Percent(0), Percent(100)]).is_ok());
/// assert!(check_law([Percent(101)]).is_err());
/// ```
///
/// # Errors
///
/// The first counterexample. `unwrap` prints it in words.
pub fn check_law<T: Rep + PartialEq>(values: impl IntoIterator<Item = T>) -> Result<(), Counterexample<T>> {
    let tries = usize::try_from(BUDGET / T::BYTES.max(1) as u32).unwrap_or(usize::MAX).max(16);
    scratch::zeros::<T, _>(|bytes| {
        for value in values {
            scratch::packed(&value, |packed| bytes.copy_from_slice(packed));
            check_value(value, bytes)?;
            if T::BYTES > EXHAUSTIVE_BYTES {
                check_neighbours(bytes, tries)?;
            }
        }
        if T::BYTES <= EXHAUSTIVE_BYTES { check_every_string() } else { check_random_strings(bytes, tries) }
    })
}

/// Checks about `tries` of the strings that differ from `bytes` in one bit.
fn check_neighbours<T: Rep + PartialEq>(bytes: &mut [u8], tries: usize) -> Result<(), Counterexample<T>> {
    let bits = T::BYTES * 8;
    // An odd step meets every place within a byte.
    for bit in (0..bits).step_by((bits / tries) | 1) {
        bytes[bit / 8] ^= 1 << (bit % 8);
        check_string(bytes)?;
        bytes[bit / 8] ^= 1 << (bit % 8);
    }
    Ok(())
}

fn check_every_string<T: Rep + PartialEq>() -> Result<(), Counterexample<T>> {
    for string in 0..1_u32 << (8 * T::BYTES.min(EXHAUSTIVE_BYTES)) {
        check_string(&string.to_le_bytes()[..T::BYTES])?;
    }
    Ok(())
}

fn check_random_strings<T: Rep + PartialEq>(room: &mut [u8], tries: usize) -> Result<(), Counterexample<T>> {
    let mut random = Random(0);
    for _ in 0..tries {
        random.fill(room);
        check_string(room)?;
    }
    Ok(())
}

/// `bytes` are what `value` packs to.
fn check_value<T: Rep + PartialEq>(value: T, bytes: &[u8]) -> Result<(), Counterexample<T>> {
    let has_equals = PartialEq::eq(&value, &value);
    let breach = match T::unpack(bytes) {
        Ok(back) if back == value || !has_equals && scratch::packed(&back, |again| again == bytes) => {
            return Ok(());
        }
        Ok(back) => Breach::Changed(back),
        Err(error) => Breach::Refused(error),
    };
    Err(Counterexample { value, bytes: Excerpt::new(bytes, 0), breach })
}

fn check_string<T: Rep + PartialEq>(bytes: &[u8]) -> Result<(), Counterexample<T>> {
    let Ok(value) = T::unpack(bytes) else { return Ok(()) };
    scratch::zeros::<T, _>(|again| {
        entry::store(&value, again);
        match bytes.iter().zip(&*again).position(|(before, after)| before != after) {
            Some(at) if T::CANONICAL => {
                let breach = Breach::Repacked(Excerpt::new(again, at));
                Err(Counterexample { value, bytes: Excerpt::new(bytes, at), breach })
            }
            _ => check_value(value, again),
        }
    })
}

/// SplitMix64.
struct Random(u64);

impl Random {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// Random bytes among zeros or ones, since small numbers and edges are where codecs go wrong.
    fn fill(&mut self, bytes: &mut [u8]) {
        let [kind, rarity, width, ..] = self.next().to_le_bytes();
        let background = if kind % 4 == 0 { 0xff } else { 0 };
        let rarity = (1 << (rarity % 6)) - 1;
        let mask = 0xff >> (width % 16).saturating_sub(8);
        for byte in bytes {
            let [value, chance, ..] = self.next().to_le_bytes();
            *byte = if chance & rarity == 0 { background ^ value & mask } else { background };
        }
    }
}

/// A value that breaks the law, from [`check_law`]. It displays and debugs as a sentence.
///
/// ```
/// use rig_rep::{check_law, prelude::*};
///
/// #[derive(Debug, PartialEq)]
/// struct Count(u16);
///
/// impl Codec for Count {
///     type Repr = u8;
///
///     fn encode(value: &Self) -> u8 { value.0 as u8 } // loses the high byte
///     fn decode(byte: u8) -> Option<Self> { Some(Self(byte.into())) }
/// }
///
/// let counterexample = check_law([Count(1), Count(256)]).unwrap_err();
/// assert_eq!(counterexample.value(), &Count(256));
/// ```
#[derive(Clone)]
pub struct Counterexample<T> {
    value: T,
    bytes: Excerpt,
    breach: Breach<T>,
}

#[derive(Clone)]
enum Breach<T> {
    /// The value packs to the bytes, which do not unpack.
    Refused(Error),
    /// The value packs to the bytes, which unpack as this.
    Changed(T),
    /// The bytes unpack as the value, which packs to these.
    Repacked(Excerpt),
}

impl<T> Counterexample<T> {
    /// The value that did not come back, or that two byte strings stand for.
    pub const fn value(&self) -> &T {
        &self.value
    }
}

impl<T: Debug> fmt::Display for Counterexample<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { value, bytes, breach } = self;
        match breach {
            Breach::Refused(error) => write!(f, "{value:?} packs to {bytes}, which does not unpack: {error}"),
            Breach::Changed(back) => write!(f, "{value:?} packs to {bytes}, which unpacks as {back:?}"),
            Breach::Repacked(again) => write!(
                f,
                "{bytes} unpacks as {value:?}, which packs to {again}: refuse the first in `decode`, or set `LOSSY`"
            ),
        }
    }
}

impl<T: Debug> Debug for Counterexample<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<T: Debug> core::error::Error for Counterexample<T> {}

/// The part of a byte string around one byte.
#[derive(Clone)]
struct Excerpt {
    kept: [u8; KEPT],
    start: u32,
    len: u32,
}

impl Excerpt {
    fn new(bytes: &[u8], around: usize) -> Self {
        let start = around - around % KEPT;
        let kept = core::array::from_fn(|index| bytes.get(start + index).copied().unwrap_or(0));
        Self { kept, start: start as u32, len: bytes.len() as u32 }
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = KEPT.min((self.len - self.start) as usize);
        write!(f, "{:02x?}", &self.kept[..count])?;
        if self.len as usize > count {
            write!(f, " (from byte {} of {})", self.start, self.len)?;
        }
        Ok(())
    }
}
