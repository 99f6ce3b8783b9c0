//! Every `Rep` as a `Wire`, through its own code.

use super::error::{Cause, Fault, Names};
use super::out::Out;
use super::traits::Start;
use super::{Extent, Wire, WireLayout};
use crate::arith::{ones, sign_extend};
use crate::flags::Flags;
use crate::framing::Place;
use crate::int::u1;
use crate::runtime::bits::{Carrier, Cursor, Frame, Position, Sink, Source};
use crate::runtime::error::{self, Reason};
use crate::runtime::layout::node::{padding, seq};
use crate::runtime::packed::held::NoFields;
use crate::{Codec, Endian, Error, Format, Layout, Rep};
use core::marker::PhantomData;

/// A [`Place`] as a type.
pub trait Placed {
    const PLACE: Place;
}

/// The place of a `T` that has its bytes to itself.
struct Alone<T, const BIG: bool>(PhantomData<T>);

impl<T: Rep, const BIG: bool> Placed for Alone<T, BIG> {
    const PLACE: Place = Place::first(
        T::BITS,
        match T::__FLAGS.stated() {
            Some(format) => format,
            None => Format::of(if BIG { Endian::Big } else { Endian::Little }),
        },
    );
}

/// The position of a part in the bytes that it touches.
struct Within<P, const CHECK: bool>(PhantomData<P>);

impl<P: Placed, const CHECK: bool> Position for Within<P, CHECK> {
    const CURSOR: Cursor = {
        let place @ Place { len, shift, bits, format, .. } = P::PLACE;
        let carrier = if place.is_word() { Carrier::of(bits) } else { Carrier::Bytes(len) };
        Cursor::root(Frame { at: shift, bits, format }, carrier, CHECK, CHECK)
    };
}

/// Clears the bytes of a run that a part is the first to touch, unless it overwrites them.
#[inline(always)]
pub(super) fn clear<P: Placed>(run: &mut [u8]) {
    let (start, end) = const { P::PLACE.fresh };
    if let (Some(bytes), false) = (run.get_mut(start..end), const { P::PLACE.is_word() }) {
        bytes.fill(0);
    }
}

/// Blames the first of the bytes that an error's bits lie in.
#[inline(always)]
fn blame<P: Placed, T>(error: Error, bytes: &[u8], fault: &mut Fault) -> Option<T> {
    let (len, shift, bits) =
        (const { P::PLACE.len }, const { P::PLACE.shift }, error.bits_from_the_lowest().unwrap_or(0..0));
    let byte = match const { P::PLACE.format.is_big_endian() } {
        _ if bits.is_empty() => 0,
        true => len.saturating_sub(bits.end.saturating_add(shift).div_ceil(8)),
        false => (bits.start.saturating_add(shift) / 8).min(len.saturating_sub(1)),
    };
    fault.raise_at(Cause::Bits(error), bytes.as_ptr().addr().wrapping_add(byte))
}

/// Whether the bits after the last field of a `T` that is [`Alone`] are in order.
#[inline(always)]
fn has_valid_slack<T: Rep, const BIG: bool>(bytes: &[u8]) -> bool {
    if const { T::BITS % 8 == 0 || T::__FLAGS.has(Flags::IGNORES_PADDING) } {
        return true;
    }
    let (is_last, mask) = const {
        let (format, used) = (Alone::<T, BIG>::PLACE.format, T::BITS % 8);
        (
            format.is_big_endian() == format.is_msb_first(),
            if format.is_msb_first() { 0xff >> used } else { 0xff << used },
        )
    };
    let byte: Option<&u8> = if is_last { bytes.last() } else { bytes.first() };
    byte.is_none_or(|byte| byte & mask == 0)
}

#[diagnostic::do_not_recommend]
impl<'a, T: Rep> Wire<'a> for T {
    type Args = ();

    const WIRE_NAME: &'static str = T::__NAMES.name;
    const EXTENT: Extent = Extent::fixed(T::BITS, T::__FLAGS);
    const WIRE_LAYOUT: &'static WireLayout = &WireLayout::fixed(T::LAYOUT, Self::EXTENT);
    const __WIRE_NAMES: &'static Names = &Names::fixed(Self::WIRE_NAME);
    const __SOUND: () = T::__CHECK;
    // A word takes the byte order around it, and with nothing around it has its own.
    const __IS_BIG_ALONE: bool = T::__FLAGS.has(Flags::WORD) && T::__FLAGS.format().is_big_endian();

    crate::__wire_by_hidden_methods!('a);

    #[inline(always)]
    fn __take<const BIG: bool, const CHECK: bool>(
        input: &mut &'a [u8],
        (): (),
        fault: &mut Fault,
    ) -> Option<Self> {
        let bytes = fault.take(input, T::BYTES)?;
        let value = Self::__take_bits::<Alone<T, BIG>, CHECK>(bytes, fault)?;
        if CHECK && !has_valid_slack::<T, BIG>(bytes) {
            return fault.raise(Cause::Alignment, bytes);
        }
        Some(value)
    }

    #[inline(always)]
    fn __put<const BIG: bool, const REAL: bool>(
        &self,
        out: &mut Out<'_>,
        (): (),
        fault: &mut Fault,
    ) -> Option<()> {
        if REAL {
            let bytes = out.next(T::BYTES, fault)?;
            clear::<Alone<T, BIG>>(bytes);
            if !self.__put_bits::<Alone<T, BIG>>(bytes) {
                return fault.raise_at(Cause::Refused, out.at);
            }
        }
        out.skip::<REAL>(T::BYTES);
        Some(())
    }

    #[inline(always)]
    fn __begins<const BIG: bool, const WHY: bool>(bytes: &[u8], fault: &mut Fault) -> Start {
        Self::__has_bits::<Alone<T, BIG>, WHY>(bytes, fault)
    }

    #[inline(always)]
    fn __take_bits<P: Placed, const CHECK: bool>(bytes: &[u8], fault: &mut Fault) -> Option<Self> {
        let () = T::__CHECK;
        let own = &mut error::Fault::none();
        match T::__read::<Within<P, CHECK>>(&Source::stored::<Within<P, CHECK>>(bytes), own) {
            None => blame::<P, T>(Error::__new::<T>(own), bytes, fault),
            value => value,
        }
    }

    #[inline(always)]
    fn __has_bits<P: Placed, const WHY: bool>(run: &[u8], fault: &mut Fault) -> Start {
        let (start, end) = const { (P::PLACE.start, P::PLACE.start + P::PLACE.len) };
        let Some(bytes) = run.get(start..end) else { return Start::Short(end - run.len()) };
        let own = &mut error::Fault::none();
        if T::__verify::<Within<P, true>>(&Source::stored::<Within<P, true>>(bytes), own).is_some() {
            return Start::Yes;
        } else if WHY {
            blame::<P, ()>(Error::__new::<T>(own), bytes, fault);
        }
        Start::No
    }

    #[inline(always)]
    fn __put_bits<P: Placed>(&self, bytes: &mut [u8]) -> bool {
        let () = T::__CHECK;
        if !self.__admits() {
            return false;
        }
        let mut sink = Sink::bytes(bytes);
        self.__write::<Within<P, false>>(&mut sink);
        sink.finish::<Within<P, false>>();
        true
    }
}

/// The width of a terminator.
pub const fn bits_of<T: Rep>(_: &T) -> usize {
    T::BITS
}

/// Lends the bytes of a terminator.
#[inline(always)]
pub(super) fn with_bytes<T: Rep, const BIG: bool, R>(value: &T, work: impl FnOnce(&[u8]) -> R) -> R {
    crate::runtime::scratch::zeros::<T, R>(|bytes| {
        value.__put_bits::<Alone<T, BIG>>(bytes);
        work(bytes)
    })
}

/// Stores a `bool` in one bit.
#[derive(Debug)]
pub struct Bit;

impl Codec<bool> for Bit {
    type Repr = u1;

    #[inline(always)]
    fn encode(value: &bool) -> u1 {
        (*value).into()
    }

    #[inline(always)]
    fn decode(bit: u1) -> Option<bool> {
        Some(bit.into())
    }
}

/// Stores a field as its integer, for `word`.
#[derive(Debug)]
pub struct AsWord;

impl<T: crate::Bits> Codec<T> for AsWord {
    type Repr = T::Word;
    const NAME: &'static str = T::__NAMES.name;
    const LOSSY: bool = !T::CANONICAL;

    #[inline(always)]
    fn encode(value: &T) -> T::Word {
        value.to_bits()
    }

    #[inline(always)]
    fn decode(word: T::Word) -> Option<T> {
        T::from_bits(word).ok()
    }
}

/// Stores nothing of a field, for `skip`.
#[derive(Debug)]
pub struct Skip;

impl<T: Default> Codec<T> for Skip {
    type Repr = ();

    #[inline(always)]
    fn encode(_: &T) {}

    #[inline(always)]
    fn decode((): ()) -> Option<T> {
        Some(T::default())
    }
}

/// The bits of `pad_before` and `pad_after`.
#[derive(Debug)]
pub struct Zeros<const BITS: usize, const IS_IGNORED: bool>;

impl<const BITS: usize, const IS_IGNORED: bool> Rep for Zeros<BITS, IS_IGNORED> {
    const BITS: usize = BITS;
    const __FLAGS: Flags = Flags::NONE.and(Flags::LOSSY, IS_IGNORED);
    const LAYOUT: &'static Layout =
        &Layout::new("padding", BITS, Self::__FLAGS, &[padding(seq(0, BITS), IS_IGNORED)]);
    const __NAMES: &'static error::Names = &error::Names::new::<Self>("padding", "", 0);
    type __Fields<B: Copy> = NoFields<B>;
    type __FieldsMut<B> = NoFields<B>;

    #[inline(always)]
    fn __write<P: Position>(&self, _: &mut Sink<'_>) {}

    #[inline(always)]
    fn __read<P: Position>(source: &Source<'_>, fault: &mut error::Fault) -> Option<Self> {
        if P::IS_CHECKED && !IS_IGNORED && !source.is_zero::<P>() {
            return source.refuse::<P, _>(fault, Reason::PADDING);
        }
        Some(Self)
    }
}

/// The position of a `T` in its own integer, in the format that it would have on the wire.
struct AsNumber<T, const BIG: bool>(PhantomData<T>);

impl<T: Rep, const BIG: bool> Position for AsNumber<T, BIG> {
    const CURSOR: Cursor =
        Cursor::root(Frame::new(T::BITS, Alone::<T, BIG>::PLACE.format), Carrier::of(T::BITS), true, true);
}

#[inline(always)]
pub(super) fn to_raw<T: Rep, const BIG: bool>(value: &T) -> u128 {
    let mut sink = Sink::zero();
    value.__write::<AsNumber<T, BIG>>(&mut sink);
    sink.word
}

#[inline(always)]
pub(super) fn from_raw<T: Rep, const BIG: bool>(raw: u128) -> Option<T> {
    T::__read::<AsNumber<T, BIG>>(&Source::word(raw), &mut error::Fault::none())
}

/// The bits of a number, if it fits in so many.
#[inline(always)]
pub(super) fn fitted(number: i128, bits: usize, is_signed: bool) -> Option<u128> {
    let raw = number as u128 & ones(bits);
    let fits =
        if is_signed { sign_extend(raw, bits) == number } else { number >= 0 && raw == number as u128 };
    fits.then_some(raw)
}
