//! What holds any number of elements in a bit stream, and the loops that write them.

use super::cursor::BitCursor;
use super::end::{BitEnd, Constant};
use super::out::BitOut;
#[cfg(feature = "alloc")]
use super::trace::traced;
use super::traits::{BitWire, Coding};
use crate::runtime::value::ErrorKind;
#[cfg(feature = "alloc")]
use crate::runtime::wire::context::Element;
use crate::runtime::wire::context::{Cursor, Mode, Silent, Window};
use crate::runtime::wire::error::{Cause, Fault};
use crate::runtime::wire::traits::Start;
use crate::shared::framing::{Allowance, Extent};

/// A type that `count` and `until` can end.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a sequence that can start at any bit",
    label = "`count` and `until` need one",
    note = "use `Vec<T>`, `Box<[T]>` or `String`, since a bit stream has no bytes to borrow"
)]
pub trait Sequence<'a>: BitWire<'a> {
    type Element: BitWire<'a, Args = Self::Args>;
    const ELEMENT: Extent = Self::Element::BIT_EXTENT;

    fn elements(&self) -> &[Self::Element];

    #[inline(always)]
    fn count(&self) -> usize {
        self.elements().len()
    }

    /// Reads the elements, and leaves whatever marks their end.
    fn take_until<C: Coding, const BIG: bool, M: Mode>(
        cursor: &mut BitCursor<'a, M>,
        end: impl BitEnd<'a>,
        args: C::Args<Self::Args>,
    ) -> Option<Self>;
}

impl Cause {
    /// A count alone could make any number of such elements.
    pub(super) const EMPTY_ELEMENT: Self =
        Self::Plain(&(ErrorKind::Length, ": an element has a width of zero"));
}

/// Writes elements one after another.
#[inline(always)]
pub(super) fn put_elements<'a, T: BitWire<'a>, C: Coding, const BIG: bool, const REAL: bool>(
    elements: &[T],
    out: &mut BitOut<'_>,
    args: C::Args<T::Args>,
    fault: &mut Fault,
) -> Option<()> {
    for (index, element) in elements.iter().enumerate() {
        let written = match C::width(args) {
            Some(0) => out.fail(Cause::EMPTY_ELEMENT, fault),
            _ => C::put::<T, BIG, REAL>(element, out, args, fault),
        };
        if written.is_none() {
            return fault.in_element(index);
        }
    }
    Some(())
}

/// Checks that the `written` bytes have the terminator where no element starts. It may span several elements
/// and run on into the real one, so they are counted again from `start` once all is written.
pub(super) fn avoid<'a, T: BitWire<'a>, C: Coding, const BIG: bool>(
    terminator: Constant,
    elements: &[T],
    (written, mut start): (&[u8], BitOut<'_>),
    args: C::Args<T::Args>,
    fault: &mut Fault,
) -> Option<()> {
    for (index, element) in elements.iter().enumerate() {
        let window = Window::new(written.get(start.at..).unwrap_or_default(), Allowance::DEFAULT);
        let cursor = &mut BitCursor::<Silent>::new(Cursor::new(window));
        cursor.step::<BIG>(start.used());

        let counted = match terminator.is_at::<BIG>(cursor, index) {
            Start::Yes => start.fail(Cause::TERMINATOR, fault),
            _ => C::put::<T, BIG, false>(element, &mut start, args, fault),
        };
        if counted.is_none() {
            return fault.in_element(index);
        }
    }
    Some(())
}

/// Reads the element `index`, where the sequence has not been found to end.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(super) fn take_element<'a, T: BitWire<'a>, C: Coding, const BIG: bool, M: Mode>(
    cursor: &mut BitCursor<'a, M>,
    (end, is_end): (&impl BitEnd<'a>, Start),
    index: usize,
    args: C::Args<T::Args>,
) -> Option<T> {
    let at = cursor.here();
    let element = match C::width(args) {
        Some(0) => cursor.fail(Cause::EMPTY_ELEMENT),
        _ => traced!(cursor, Element, T, C::take::<T, BIG, M>(cursor, args)),
    };
    if element.is_some() {
        return element;
    }

    // These bits are no element, but with more they may be the end.
    if is_end != Start::No {
        return cursor.fail_at(Cause::Short(1), at);
    }
    let least = C::width(args).unwrap_or(const { T::BIT_EXTENT.min() });
    cursor.bytes.fault.expect(end.after(index).saturating_mul(least) / 8);
    cursor.bytes.fault.in_element(index)
}
