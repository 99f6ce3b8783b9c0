//! Checks the law on a type that is written by hand, or has such a type in it.

use crate::runtime::wire::error::WireError;
use crate::runtime::wire::traits::{NoArgs, Wire};
use core::fmt::{self, Debug, Display};

/// Checks [the law](Wire#the-law) on `values`, and on their bytes once cut short or with a bit flipped.
///
/// Each value must read back from its own bytes, within the type's [`EXTENT`](Wire::EXTENT). If the type
/// finds its own end, it must also stop there when more bytes follow, and ask for more when some are missing.
/// Whatever is read from damaged bytes must write back the same, or at least read back the same if the type
/// is lossy. A value that is not equal to itself, like NaN, goes by its bytes.
///
/// The values that it reads borrow from `room`, so it needs no allocator. The more room it has, the more bits
/// it flips: give it some hundred times the bytes of the values.
///
/// ```
/// use rig_rep::wire::{LawError, Leb128, check_law};
///
/// let values = [0, 127, 128, u32::MAX].map(Leb128::new);
/// check_law(&values, &mut [0; 4096])?;
/// # Ok::<(), LawError>(())
/// ```
///
/// # Errors
///
/// The first breach, or too little room for the values themselves. `unwrap` prints it in words.
pub fn check_law<'a, T: Wire<'a, Args: NoArgs> + PartialEq>(
    values: &[T],
    room: &'a mut [u8],
) -> Result<(), LawError> {
    let mut room = Room(room);
    for (index, value) in values.iter().enumerate() {
        let values_left = values.len() - index;
        let mut share = Room(room.split_off(room.0.len() / values_left));
        if let Err((damage, breach)) = check_value(value, &mut share) {
            return Err(LawError { index: index as u32, damage, breach });
        }
    }
    Ok(())
}

/// Bytes that are handed out once each.
struct Room<'a>(&'a mut [u8]);

impl<'a> Room<'a> {
    /// The first `len` bytes, which it must have.
    fn split_off(&mut self, len: usize) -> &'a mut [u8] {
        let (first, rest) = core::mem::take(&mut self.0).split_at_mut(len);
        self.0 = rest;
        first
    }

    fn take(&mut self, len: usize) -> Result<&'a mut [u8], Breach> {
        if len > self.0.len() {
            return Err(Breach::NoRoom);
        }
        Ok(self.split_off(len))
    }

    /// The bytes of a value, and then `spare` more.
    fn write<T: Wire<'a, Args: NoArgs>>(&mut self, value: &T, spare: usize) -> Result<&'a mut [u8], Breach> {
        let counted = value.wire_len();
        let written = value.write_wire(self.0);
        match written {
            Ok(len) if len == counted => self.take(len + spare),
            Ok(_) => Err(Breach::Miscounted),
            Err(error) if error.needed().is_some() => Err(Breach::NoRoom),
            Err(error) => Err(Breach::Failed(error)),
        }
    }

    /// Checks that `bytes` read as `value`.
    fn reads_back<T: Wire<'a, Args: NoArgs> + PartialEq>(
        &mut self,
        value: &T,
        bytes: &'a [u8],
    ) -> Result<(), Breach> {
        let back = T::from_wire(bytes).map_err(Breach::Failed)?;
        let equals_itself = PartialEq::eq(value, value);
        let is_same = back == *value || (!equals_itself && self.write(&back, 0)? == bytes);
        if is_same { Ok(()) } else { Err(Breach::Changed) }
    }
}

fn check_value<'a, T: Wire<'a, Args: NoArgs> + PartialEq>(
    value: &T,
    room: &mut Room<'a>,
) -> Result<(), (Damage, Breach)> {
    let bytes = check_whole(value, room).map_err(|breach| (Damage::None, breach))?;
    if T::EXTENT.is_delimited() {
        check_cuts::<T>(bytes)?;
    }
    check_flips::<T>(bytes, room)
}

/// Checks that a value reads back and keeps to the type's extent, and gives its bytes.
fn check_whole<'a, T: Wire<'a, Args: NoArgs> + PartialEq>(
    value: &T,
    room: &mut Room<'a>,
) -> Result<&'a [u8], Breach> {
    let longer = room.write(value, 1)?;
    let len = longer.len() - 1;
    longer[len] = 0xff;
    let longer: &'a [u8] = longer;

    let bytes = &longer[..len];
    room.reads_back(value, bytes)?;

    if len < T::EXTENT.min() || T::EXTENT.max().is_some_and(|max| len > max) {
        return Err(Breach::Extent);
    }
    // A type that finds its own end must leave the byte after it.
    if T::EXTENT.is_delimited() && !matches!(T::from_wire_prefix(longer), Ok((_, [_]))) {
        return Err(Breach::Extent);
    }
    Ok(bytes)
}

/// Checks that the start of a value's bytes asks for more, and for no more than are missing.
fn check_cuts<'a, T: Wire<'a, Args: NoArgs>>(bytes: &'a [u8]) -> Result<(), (Damage, Breach)> {
    let len = bytes.len();
    for cut in (0..len).step_by(len / 256 + 1) {
        let needed = T::from_wire_prefix(&bytes[..cut]).err().and_then(|error| error.needed());
        if needed.is_none_or(|needed| needed > len - cut) {
            return Err((Damage::Cut(cut as u32), Breach::NotIncomplete));
        }
    }
    Ok(())
}

/// Flips as many of the bits, one at a time, as there is room for.
fn check_flips<'a, T: Wire<'a, Args: NoArgs> + PartialEq>(
    bytes: &[u8],
    room: &mut Room<'a>,
) -> Result<(), (Damage, Breach)> {
    let bits = bytes.len().saturating_mul(8);
    let tries = (room.0.len() / (2 * bytes.len() + 16)).max(1);
    // An odd step meets every place within a byte.
    let step = (bits / tries) | 1;

    for bit in (0..bits).step_by(step) {
        match check_flipped::<T>(bytes, bit, room) {
            Ok(()) => {}
            Err(Breach::NoRoom) => break,
            Err(breach) => return Err((Damage::Flipped(bit as u32), breach)),
        }
    }
    Ok(())
}

/// Checks that whatever is read with this bit flipped writes back.
fn check_flipped<'a, T: Wire<'a, Args: NoArgs> + PartialEq>(
    bytes: &[u8],
    bit: usize,
    room: &mut Room<'a>,
) -> Result<(), Breach> {
    let flipped = room.take(bytes.len())?;
    flipped.copy_from_slice(bytes);
    flipped[bit / 8] ^= 1 << (bit % 8);
    let flipped: &'a [u8] = flipped;

    let Ok((value, rest)) = T::from_wire_prefix(flipped) else { return Ok(()) };
    let read = &flipped[..flipped.len() - rest.len()];
    let again = &*room.write(&value, 0)?;
    if T::EXTENT.is_canonical() && again != read {
        let alike = again.iter().zip(read).take_while(|(written, read)| written == read).count();
        return Err(Breach::Rewritten(alike));
    }
    room.reads_back(&value, again)
}

/// A breach of the law, from [`check_law`]. It displays and debugs as a sentence.
///
/// ```
/// use rig_rep::wire::{Wire, check_law};
///
/// #[derive(Wire, PartialEq)]
/// struct CString<'a>(#[rep(until = 0u8)] &'a str);
///
/// // The second value holds its own terminator, so it cannot be written.
/// let error = check_law(&[CString("rig"), CString("r\0g")], &mut [0; 4096]).unwrap_err();
/// assert_eq!(error.index(), 1);
/// ```
#[derive(Clone)]
pub struct LawError {
    // Narrow numbers keep it under the size that clippy warns of in a `Result`.
    index: u32,
    damage: Damage,
    breach: Breach,
}

/// What was done to a value's bytes.
#[derive(Clone, Copy)]
enum Damage {
    None,
    /// Only so many bytes were kept.
    Cut(u32),
    /// This bit was flipped.
    Flipped(u32),
}

/// What went wrong. `LawError`'s `Display` has each in words.
#[derive(Clone, Copy)]
enum Breach {
    NoRoom,
    Failed(WireError),
    Miscounted,
    Changed,
    Extent,
    NotIncomplete,
    Rewritten(usize),
}

impl LawError {
    /// Which of the values it was found with.
    pub const fn index(&self) -> usize {
        self.index as usize
    }
}

impl Display for LawError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "value {}", self.index)?;
        match self.damage {
            Damage::None => {}
            Damage::Cut(len) => write!(f, ", cut to {len} bytes,")?,
            Damage::Flipped(bit) => {
                write!(f, ", with bit {} of byte {} flipped, reads as a value that", bit % 8, bit / 8)?
            }
        }

        match self.breach {
            Breach::NoRoom => f.write_str(" does not fit in its share of the room: pass a larger buffer"),
            Breach::Failed(error) => write!(f, " cannot be written and read back: {error}"),
            Breach::Miscounted => f.write_str(" writes another number of bytes each time"),
            Breach::Changed => f.write_str(" reads back as another value"),
            Breach::Extent => f.write_str(" does not keep to the type's `EXTENT`"),
            Breach::NotIncomplete => f.write_str(" does not ask for the bytes that are missing"),
            Breach::Rewritten(at) => write!(
                f,
                " writes other bytes from byte {at} on: refuse the first form, or make the `EXTENT` lossy"
            ),
        }
    }
}

impl Debug for LawError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl core::error::Error for LawError {}
