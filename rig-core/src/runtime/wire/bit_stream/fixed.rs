//! Every `Rep` in a bit stream, through its own code. Its bits are as if it began on a byte.

use super::cursor::BitCursor;
use super::out::BitOut;
use super::trace::show;
use super::traits::BitWire;
use crate::runtime::bits::{self, Carrier, Frame, Position, Sink, Source};
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Node, ScalarKind};
use crate::runtime::value::int::u1;
use crate::runtime::value::nested::layout_of;
use crate::runtime::value::{Error, Rep, error, scratch};
use crate::runtime::wire::context::{Checked, Cursor, Mode, Silent, Trusted, Window};
use crate::runtime::wire::error::{Cause, Fault, Names};
use crate::runtime::wire::layout::WireLayout;
use crate::runtime::wire::number::Number;
use crate::runtime::wire::traits::{Placed, Start, Wire};
use crate::shared::format::Format;
use crate::shared::framing::{Allowance, Extent, Place, Whole, Width};
use core::marker::PhantomData;

/// Whether a `T` is `bool`, which takes a byte on its own and one bit here.
const fn is_bool<T: Rep>() -> bool {
    T::BITS == 8
        && matches!(T::__NAMES.name.as_bytes(), b"bool")
        && matches!(layout_of::<T>().nodes, [Node::Scalar(scalar)] if matches!(scalar.kind, ScalarKind::Bool))
}

/// The bits that a `T` takes.
pub(super) const fn width_of<T: Rep>() -> usize {
    if is_bool::<T>() { 1 } else { T::BITS }
}

/// The extent of a terminator.
pub const fn extent_of<T: Rep>(_: &T) -> Extent {
    T::BIT_EXTENT
}

/// The place of a `T` in the integer of its bits, or in their bytes, for a reader of the mode `M`.
struct Streamed<T, const BIG: bool, M = Trusted>(PhantomData<(T, M)>);

impl<T: Rep, const BIG: bool, M: Mode> Streamed<T, BIG, M> {
    const FORMAT: Format = if BIG { Format::BIG } else { Format::LITTLE };
}

impl<T: Rep, const BIG: bool, M: Mode> Position for Streamed<T, BIG, M> {
    const CURSOR: bits::Cursor =
        bits::Cursor::root(Frame::new(T::BITS, Self::FORMAT), Carrier::of(T::BITS), M::CHECKS, M::CHECKS);
}

impl<T: Rep, const BIG: bool> Placed for Streamed<T, BIG> {
    const PLACE: Place = Place::first(T::BITS, Self::FORMAT);
}

/// The integer of a value of up to 128 bits.
#[inline(always)]
pub(super) fn number_of<T: Rep, const BIG: bool>(value: &T) -> u128 {
    let mut sink = Sink::zero();
    value.__write::<Streamed<T, BIG>>(&mut sink);
    sink.word
}

/// The widths of the groups in which a wider `T` is copied, each with how far it is shifted in its byte.
#[inline(always)]
fn groups<T: Rep, const BIG: bool>() -> impl Iterator<Item = (u32, u32)> {
    let widths = (0..T::BITS).step_by(8).map(|done| (T::BITS - done).min(8) as u32);
    widths.map(|width| (width, if BIG { 8 - width } else { 0 }))
}

/// Takes the bits of a wider `T`, and has `read` look at a copy of them as bytes.
#[inline(always)]
fn copied<T: Rep, const BIG: bool, M: Mode, R>(
    cursor: &mut BitCursor<'_, M>,
    read: impl FnOnce(&mut Cursor<'_, M>) -> Option<R>,
) -> Option<R> {
    let at = cursor.here();
    cursor.require(T::BITS)?;
    scratch::zeros::<T, _>(|bytes| {
        for (byte, (width, shift)) in bytes.iter_mut().zip(groups::<T, BIG>()) {
            *byte = (cursor.step::<BIG>(width)? as u8) << shift;
        }

        let copy = &mut Cursor::new(Window::new(bytes, Allowance::DEFAULT));
        read(copy).or_else(|| cursor.fail_at(copy.fault.cause(), at + copy.fault.offset_in(bytes)))
    })
}

/// The range of a `T` that `bits` gives this width, if it can have that.
#[inline(always)]
fn narrowed<T: Rep>(width: Whole) -> Option<Width> {
    let most = T::__WIDTH?;
    let bits = usize::try_from(width.to_isize()?).ok().filter(|bits| *bits <= most.bits)?;
    Some(Width { bits, is_signed: most.is_signed && bits > 0 })
}

/// The layout of what is stored for a `T`.
const fn stored_layout<T: Rep>() -> &'static Layout {
    if is_bool::<T>() { u1::LAYOUT } else { T::LAYOUT }
}

#[diagnostic::do_not_recommend]
impl<'a, T: Rep> BitWire<'a> for T {
    type Args = ();

    const BIT_NAME: &'static str = T::__NAMES.name;
    const BIT_EXTENT: Extent = Extent::fixed(width_of::<T>(), T::__FLAGS).in_bits();
    const __BIT_LAYOUT: &'static WireLayout = &WireLayout::fixed(stored_layout::<T>(), Self::BIT_EXTENT);
    const __WIRE_NAMES: &'static Names = <T as Wire>::__WIRE_NAMES;
    const __SOUND: () = T::__CHECK;
    const __NARROWS: bool = T::__IS_NUMBER;

    crate::__wire_by_hidden_bit_methods!('a);

    #[inline(always)]
    fn __take<const BIG: bool, M: Mode>(cursor: &mut BitCursor<'a, M>, (): ()) -> Option<Self> {
        let () = T::__CHECK;
        show!(cursor, T);
        if const { T::BITS > 128 } {
            return copied::<T, BIG, M, _>(cursor, |copy| {
                T::__take_bits::<Streamed<T, BIG>, M>(copy.rest(), copy)
            });
        }

        let at = cursor.here();
        let source = Source::word(cursor.take::<BIG>(const { width_of::<T>() as u32 })?);
        let fault = &mut error::Fault::none();
        match T::__read::<Streamed<T, BIG, M>>(&source, fault) {
            None => cursor.fail_at(Cause::Bits(Error::__new::<T>(fault)), at),
            value => value,
        }
    }

    #[inline]
    fn __number_in_bits(&self) -> Option<Whole> {
        Wire::__number(self)
    }

    #[inline(always)]
    fn __put<const BIG: bool, const REAL: bool>(
        &self,
        out: &mut BitOut<'_>,
        (): (),
        fault: &mut Fault,
    ) -> Option<()> {
        let () = T::__CHECK;
        if REAL && !self.__admits() {
            return out.fail(Cause::REFUSED, fault);
        }
        if const { T::BITS <= 128 } {
            let number = if REAL { number_of::<T, BIG>(self) } else { 0 };
            return out.push::<BIG, REAL>(number, const { width_of::<T>() as u32 }, fault);
        }

        scratch::zeros::<T, _>(|bytes| {
            if REAL {
                self.__put_bits::<Streamed<T, BIG>>(bytes);
            }
            for (byte, (width, shift)) in bytes.iter().zip(groups::<T, BIG>()) {
                out.step::<BIG, REAL>((byte >> shift).into(), width, fault)?;
            }
            Some(())
        })
    }

    #[inline(always)]
    fn __begins<const BIG: bool, M: Mode>(cursor: &mut BitCursor<'a, M>) -> Start {
        let lacking = cursor.lacking(const { width_of::<T>() });
        if lacking > 0 {
            return Start::Short(lacking);
        }

        let ahead = &mut cursor.fork::<Silent>();
        let is_valid = if const { T::BITS > 128 } {
            copied::<T, BIG, _, _>(ahead, |copy| Some(T::__has_bits::<Streamed<T, BIG>, _>(copy)))
                == Some(Start::Yes)
        } else {
            let source = ahead.take::<BIG>(const { width_of::<T>() as u32 }).map(Source::word);
            let fault = &mut error::Fault::none();
            source.and_then(|source| T::__verify::<Streamed<T, BIG, Checked>>(&source, fault)).is_some()
        };
        cursor.noted(if is_valid { Start::Yes } else { Start::No })
    }

    #[inline(always)]
    fn __take_narrow<const BIG: bool, M: Mode>(cursor: &mut BitCursor<'a, M>, width: Whole) -> Option<Self> {
        let at = cursor.here();
        let Some(width) = narrowed::<T>(width) else { return cursor.fail(Cause::WIDTH) };
        let number = width.number(cursor.take::<BIG>(width.bits as u32)?);
        T::__from_whole::<BIG>(number).or_else(|| cursor.fail_at(Cause::LIMITED_VARINT, at))
    }

    #[inline(always)]
    fn __put_narrow<const BIG: bool, const REAL: bool>(
        &self,
        out: &mut BitOut<'_>,
        width: Whole,
        fault: &mut Fault,
    ) -> Option<()> {
        let Some(width) = narrowed::<T>(width) else { return out.fail(Cause::WIDTH, fault) };
        if !REAL {
            return out.push::<BIG, REAL>(0, width.bits as u32, fault);
        }
        if !self.__admits() {
            return out.fail(Cause::REFUSED, fault);
        }
        match self.__to_whole::<BIG>().and_then(|number| width.fit(number)) {
            Some(bits) => out.push::<BIG, REAL>(bits, width.bits as u32, fault),
            None => out.fail(Cause::TOO_WIDE, fault),
        }
    }
}
