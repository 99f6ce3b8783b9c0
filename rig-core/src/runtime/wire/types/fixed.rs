//! Every `Rep` as a `Wire`, through its own code.

use crate::runtime::bits;
use crate::runtime::bits::{Carrier, Frame, Position, Sink, Source};
use crate::runtime::value::{Error, Rep, error};
use crate::runtime::wire::context::{Checked, Cursor, Mode, Out, Trusted, show};
use crate::runtime::wire::error::{Cause, Fault, Names};
use crate::runtime::wire::layout::WireLayout;
use crate::runtime::wire::number::Number;
use crate::runtime::wire::traits::{Alone, Placed, Start, Wire, clear};
use crate::shared::flags::Flags;
use crate::shared::framing::{Extent, Place, Whole};
use core::marker::PhantomData;

/// The position of a slot in the bytes that it touches.
struct Within<P, M>(PhantomData<(P, M)>);

impl<P: Placed, M: Mode> Position for Within<P, M> {
    const CURSOR: bits::Cursor = {
        let place @ Place { len, shift, bits, format, .. } = P::PLACE;
        let carrier = if place.is_word() { Carrier::of(bits) } else { Carrier::Bytes(len) };
        bits::Cursor::root(Frame { at: shift, bits, format }, carrier, M::CHECKS, M::CHECKS)
    };
}

/// Blames the first of the bytes that an error's bits lie in.
#[inline(always)]
fn blame<P: Placed, T>(error: Error, bytes: &[u8], fault: &mut Fault) -> Option<T> {
    let len = const { P::PLACE.len };
    let shift = const { P::PLACE.shift };
    let bits = error.bits_from_the_lowest().unwrap_or(0..0);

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

    let is_last = const {
        let format = Alone::<T, BIG>::PLACE.format;
        format.is_big_endian() == format.is_msb_first()
    };
    let slack: u8 = const {
        let used = T::BITS % 8;
        if Alone::<T, BIG>::PLACE.format.is_msb_first() { 0xff >> used } else { 0xff << used }
    };
    let byte = if is_last { bytes.last() } else { bytes.first() };
    byte.is_none_or(|byte| byte & slack == 0)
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
    fn __take<const BIG: bool, M: Mode>(cursor: &mut Cursor<'a, M>, (): ()) -> Option<Self> {
        show!(cursor, Alone<T, BIG>);
        let bytes = cursor.take(T::BYTES)?;
        let value = Self::__take_bits::<Alone<T, BIG>, M>(bytes, cursor)?;
        if M::CHECKS && !has_valid_slack::<T, BIG>(bytes) {
            return cursor.fault.raise(Cause::ALIGNMENT, bytes);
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
                return fault.raise_at(Cause::REFUSED, out.at);
            }
        }
        out.skip::<REAL>(T::BYTES);
        Some(())
    }

    #[inline]
    fn __number(&self) -> Option<Whole> {
        if const { T::__FOLLOWS_ORDER } { None } else { self.__to_whole::<false>() }
    }

    #[inline(always)]
    fn __begins<const BIG: bool, M: Mode>(cursor: &mut Cursor<'a, M>) -> Start {
        Self::__has_bits::<Alone<T, BIG>, M>(cursor)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __take_bits<P: Placed, M: Mode>(run: &[u8], cursor: &mut Cursor<'a, M>) -> Option<Self> {
        let () = T::__CHECK;
        let bytes = run.get(const { P::PLACE.start }..const { P::PLACE.end() })?;
        let fault = &mut error::Fault::none();
        match T::__read::<Within<P, M>>(&Source::stored::<Within<P, M>>(bytes), fault) {
            None => blame::<P, T>(Error::__new::<T>(fault), bytes, &mut cursor.fault),
            value => value,
        }
    }

    #[inline(always)]
    fn __has_bits<P: Placed, M: Mode>(cursor: &mut Cursor<'a, M>) -> Start {
        let end = const { P::PLACE.end() };
        let Some(bytes) = cursor.rest().get(const { P::PLACE.start }..end) else {
            return Start::Short(end - cursor.rest().len());
        };
        let fault = &mut error::Fault::none();
        if T::__verify::<Within<P, Checked>>(&Source::stored::<Within<P, Checked>>(bytes), fault).is_some() {
            return Start::Yes;
        }

        if M::EXPLAINS {
            blame::<P, ()>(Error::__new::<T>(fault), bytes, &mut cursor.fault);
        }
        Start::No
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __put_bits<P: Placed>(&self, bytes: &mut [u8]) -> bool {
        let () = T::__CHECK;
        if !self.__admits() {
            return false;
        }

        let mut sink = Sink::bytes(bytes);
        self.__write::<Within<P, Trusted>>(&mut sink);
        sink.finish::<Within<P, Trusted>>();
        true
    }
}
