//! `ExpGolomb`, an integer that takes fewer bits when it is small.

use super::cursor::{BitCursor, Loaded, STEP};
use super::out::BitOut;
use super::traits::BitWire;
use crate::runtime::bits::cold_path;
use crate::runtime::value::Rep;
use crate::runtime::value::int::Integer;
use crate::runtime::wire::context::{Checked, Cursor, Mode, Window};
use crate::runtime::wire::error::{Cause, Fault, Names};
use crate::runtime::wire::layout::WireLayout;
use crate::runtime::wire::number::{Number, by_wholes};
use crate::runtime::wire::types::varint::{Value, around_an_integer};
use crate::shared::framing::{Allowance, Extent, Whole, Width};
use core::fmt;

/// An Exp-Golomb code in a bit stream: `ue(v)` in H.264 and H.265, or `se(v)` if `T` is signed.
///
/// It is so many zeros, a one, and a number of as many bits as there were zeros. The codes count 0, 1, 2 and
/// so on, or 0, 1, -1, 2, -2 for a signed `T`. `T` has at most 64 bits, and may be limited, as in
/// `ExpGolomb<Ranged<u8, 0, 31>>`.
///
/// ```
/// use rig_rep::wire::{ExpGolomb, Wire, WireError};
///
/// #[derive(Wire)]
/// #[rep(bit_stream, endian = big)]
/// struct Codes(ExpGolomb<u32>, ExpGolomb<i32>);
///
/// // These are from tables 9-2 and 9-3 of H.264.
/// assert_eq!(Codes(ExpGolomb::new(4), ExpGolomb::new(-1)).to_wire()?, [0b00101_011]);
/// assert_eq!(Codes::from_wire(&[0b1_010_0000])?.1.get(), 1);
/// # Ok::<(), WireError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ExpGolomb<T>(T);

around_an_integer!(ExpGolomb);

impl<T: Value> ExpGolomb<T> {
    const IS_SIGNED: bool = T::Int::__SCALAR.is_signed();
    /// The zeros before the longest code.
    const MOST_ZEROS: u32 = {
        let bits = T::Int::BITS;
        assert!(bits <= 64, "an `ExpGolomb` holds at most 64 bits: use a narrower integer");
        bits as u32
    };
    const RANGE: Width = Width { bits: Self::MOST_ZEROS as usize, is_signed: Self::IS_SIGNED };

    /// The number that the code's one and its last bits make, which is one more than its rank.
    #[inline(always)]
    fn code(self) -> u128 {
        let number = self.0.int().__value();
        match number as i128 {
            _ if !Self::IS_SIGNED => number + 1,
            1.. => 2 * number,
            signed => 2 * signed.unsigned_abs() + 1,
        }
    }

    /// The value of such a number, for the code that began `at`.
    #[inline(always)]
    fn of_code(code: u128, at: usize, cursor: &mut BitCursor<'_, impl Mode>) -> Option<Self> {
        let half = (code / 2) as i128;
        let number = match code % 2 {
            _ if !Self::IS_SIGNED => code as i128 - 1,
            0 => half,
            _ => -half,
        };
        let Some(bits) = Self::RANGE.fit(Whole::signed(number)) else {
            return cursor.fail_at(Cause::LARGE_VARINT, at);
        };
        T::of(Integer::__wrap(bits)).map(Self).or_else(|| cursor.fail_at(Cause::LIMITED_VARINT, at))
    }
}

/// Takes a code, if all of it is loaded.
#[inline(always)]
fn take_loaded<const BIG: bool>(cursor: &mut BitCursor<'_, impl Mode>) -> Option<u64> {
    let loaded = &mut cursor.loaded;
    let zeros = loaded.zeros::<BIG>();
    let len = 2 * zeros + 1;
    if len > loaded.len {
        return None;
    }
    let bits = loaded.take::<BIG>(len);
    Some(if BIG { bits } else { bits >> (zeros + 1) | 1 << zeros })
}

/// Reads a code of more than [`STEP`] bits, or finds why there is none. It takes the cursor in parts, so that
/// the caller's can stay in registers.
#[cold]
#[inline(never)]
fn read_long<const BIG: bool>(word: u64, len: u32, rest: &[u8], most_zeros: u32) -> Result<u128, Cause> {
    let bytes = Cursor::<Checked>::new(Window::new(rest, Allowance::DEFAULT));
    let cursor = &mut BitCursor { bytes, loaded: Loaded { word, len } };

    let mut zeros = 0;
    while cursor.step::<BIG>(1).ok_or(Cause::Short((zeros as usize + 1).div_ceil(8)))? == 0 {
        zeros += 1;
        if zeros > most_zeros {
            return Err(Cause::LARGE_VARINT);
        }
    }
    let last = cursor.take::<BIG>(zeros).ok_or_else(|| cursor.bytes.fault.cause())?;
    Ok(1 << zeros | last)
}

impl<'a, T: Value> BitWire<'a> for ExpGolomb<T> {
    type Args = ();

    const BIT_NAME: &'static str = "ExpGolomb";
    const BIT_EXTENT: Extent = Extent::new(1, Some(2 * Self::MOST_ZEROS as usize + 1));
    const __BIT_LAYOUT: &'static WireLayout =
        &WireLayout::varint(Self::BIT_NAME, Self::BIT_EXTENT, T::LAYOUT, false);
    const __WIRE_NAMES: &'static Names = &Names::new(Self::BIT_NAME, &[]);

    crate::__wire_by_hidden_bit_methods!('a);

    #[inline(always)]
    fn __take<const BIG: bool, M: Mode>(cursor: &mut BitCursor<'a, M>, (): ()) -> Option<Self> {
        let at = cursor.here();
        let mut code = take_loaded::<BIG>(cursor);
        if code.is_none() {
            cursor.refill::<BIG>();
            code = take_loaded::<BIG>(cursor);
        }
        if let Some(code) = code {
            return Self::of_code(code.into(), at, cursor);
        }

        cold_path();
        match read_long::<BIG>(cursor.loaded.word, cursor.loaded.len, cursor.rest(), Self::MOST_ZEROS) {
            Ok(code) if const { 2 * Self::MOST_ZEROS >= STEP } => {
                cursor.skip::<BIG>(2 * code.ilog2() as usize + 1)?;
                Self::of_code(code, at, cursor)
            }
            Ok(_) => cursor.fail(Cause::LARGE_VARINT),
            Err(cause) => cursor.fail(cause),
        }
    }

    #[inline]
    fn __number_in_bits(&self) -> Option<Whole> {
        self.__to_whole::<false>()
    }

    #[inline(always)]
    fn __put<const BIG: bool, const REAL: bool>(
        &self,
        out: &mut BitOut<'_>,
        (): (),
        fault: &mut Fault,
    ) -> Option<()> {
        let code = self.code();
        let zeros = code.checked_ilog2().unwrap_or(0);
        let last = code ^ 1 << zeros;
        if const { 2 * Self::MOST_ZEROS < STEP } || 2 * zeros < STEP {
            let bits = if BIG { code } else { (last << 1 | 1) << zeros };
            return out.step::<BIG, REAL>(bits as u64, 2 * zeros + 1, fault);
        }

        cold_path();
        out.push::<BIG, REAL>(if BIG { 1 } else { 1 << zeros }, zeros + 1, fault)?;
        out.push::<BIG, REAL>(last, zeros, fault)
    }
}
