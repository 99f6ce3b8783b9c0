//! Whole values to and from their own bytes or integer. This is where the carrier is chosen.

use super::word::{CELL_BITS, Cells};
use super::{Bytes, BytesMut, Frame, Source, Word};
use crate::{Error, Layout, Rep};

/// The result of a read that was not checked. Derived code gives one on every path.
#[inline(always)]
pub fn trusted<T>(value: Option<T>) -> T {
    value.expect("a `Codec` refused to decode what it had encoded")
}

/// Whether the bits after a type's last field are as they should be.
#[inline(always)]
pub const fn slack_is_valid(layout: &Layout, bytes: &[u8]) -> bool {
    layout.ignores_padding || Bytes::new(bytes, layout.format()).get(layout.slack()) == 0
}

/// Writes a type with bit fields through `N` cells.
#[inline(always)]
fn store_cells<T: Rep, const N: usize>(value: &T, bytes: &mut [u8], frame: Frame) {
    let mut cells = Cells([0; N]);
    value.__write(&mut cells, frame);
    cells.store(bytes, frame.format);
}

/// Runs `$body` with `$word` as the narrowest carrier for `T`.
macro_rules! by_width {
    (|$word:ident| $body:expr) => {
        if const { T::BITS <= 32 } {
            type $word = u32;
            $body
        } else if const { T::BITS <= 64 } {
            type $word = u64;
            $body
        } else {
            type $word = u128;
            $body
        }
    };
}

/// Writes `value` over `bytes`, which are `T::BYTES` long.
#[inline(always)]
pub fn store<T: Rep>(value: &T, bytes: &mut [u8]) {
    let () = T::__CHECK;
    let frame = const { Frame::stored(T::LAYOUT, false) };
    if const { T::BITS <= 64 || (T::BITS <= 128 && T::LAYOUT.has_bit_fields) } {
        by_width!(|W| {
            let mut word = Word::<W>(0);
            value.__write(&mut word, frame);
            if frame.format.is_big_endian() {
                bytes.copy_from_slice(&word.0.to_be_bytes()[size_of::<W>() - T::BYTES..]);
            } else {
                bytes.copy_from_slice(&word.0.to_le_bytes()[..T::BYTES]);
            }
        });
    } else if const { T::LAYOUT.has_bit_fields && T::BITS <= 8 * CELL_BITS } {
        store_cells::<T, 8>(value, bytes, frame);
    } else if const { T::LAYOUT.has_bit_fields && T::BITS <= 64 * CELL_BITS } {
        store_cells::<T, 64>(value, bytes, frame);
    } else {
        bytes.fill(0);
        value.__write(&mut BytesMut::new(bytes, frame.format), frame);
    }
}

/// Reads from `bytes`, which are `T::BYTES` long.
#[inline(always)]
pub fn load<T: Rep>(bytes: &[u8], checked: bool) -> Option<T> {
    let frame = Frame { checked, ..const { Frame::stored(T::LAYOUT, false) } };
    if const { T::BITS <= 64 } {
        by_width!(|W| {
            let mut word = [0; size_of::<W>()];
            if frame.format.is_big_endian() {
                word[size_of::<W>() - T::BYTES..].copy_from_slice(bytes);
                load_from(&Word(W::from_be_bytes(word)), frame)
            } else {
                word[..T::BYTES].copy_from_slice(bytes);
                load_from(&Word(W::from_le_bytes(word)), frame)
            }
        })
    } else {
        load_from(&Bytes::new(bytes, frame.format), frame)
    }
}

#[inline(always)]
fn load_from<T: Rep, S: Source>(source: &S, frame: Frame) -> Option<T> {
    let () = T::__CHECK;
    let has_slack = const { !T::BITS.is_multiple_of(8) && !T::LAYOUT.ignores_padding };
    if frame.checked && has_slack && source.get(const { T::LAYOUT.slack() }) != 0 {
        return None;
    }
    T::__read(source, frame)
}

/// Changes the value in `bytes`, which are valid.
#[inline(always)]
pub fn update<T: Rep, R>(bytes: &mut [u8], change: impl FnOnce(&mut T) -> R) -> R {
    let mut value = trusted(load(bytes, false));
    let result = change(&mut value);
    store(&value, bytes);
    result
}

/// The integer of a type of at most 128 bits.
#[inline(always)]
#[allow(clippy::unnecessary_cast)]
pub fn to_raw<T: Rep>(value: &T) -> u128 {
    let () = T::__CHECK;
    by_width!(|W| {
        let mut word = Word::<W>(0);
        value.__write(&mut word, const { Frame::raw(T::LAYOUT, false) });
        word.0 as u128
    })
}

/// Reads from the integer of a type of at most 128 bits. `frame` is its [`Frame::raw`].
#[inline(always)]
#[allow(clippy::unnecessary_cast)]
pub fn from_raw<T: Rep>(raw: u128, frame: Frame) -> Option<T> {
    let () = T::__CHECK;
    by_width!(|W| T::__read(&Word(raw as W), frame))
}

/// Passes a value from one codec to another, through `frame` of `bytes`, which hold zeros.
#[inline(always)]
pub fn convert<T, const N: usize>(
    mut bytes: [u8; N],
    frame: Frame,
    write: impl FnOnce(&mut BytesMut<'_>, Frame),
    read: impl FnOnce(&Bytes<'_>, Frame) -> Option<T>,
    explain: &'static Layout,
) -> Result<T, Error> {
    write(&mut BytesMut::new(&mut bytes, frame.format), frame);
    match read(&Bytes::new(&bytes, frame.format), frame) {
        Some(value) => Ok(value),
        None => Err(Error::diagnose(explain, &bytes)),
    }
}
