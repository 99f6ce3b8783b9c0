//! An array on its own, and the addresses that are arrays of octets.

use crate::runtime::bits::{Change, Each, Position, Sink, Source, read_array};
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Node, Text, seq};
use crate::runtime::value::error::{Fault, Names};
use crate::runtime::value::nested::{check_nesting, leaf, width};
use crate::runtime::value::packed::holder::NoFields;
use crate::runtime::value::positions::BitsOf;
use crate::runtime::value::{Codec, Pack, Rep};
use crate::shared::flags::Flags;
use core::net::{Ipv4Addr, Ipv6Addr};

/// Reads or verifies one of the `N` elements of the array at `P`.
#[inline(always)]
fn element<T: Rep, const N: usize, P: Position, R>(
    source: &Source<'_>,
    fault: &mut Fault,
    index: usize,
    read: impl FnOnce(&Source<'_>, &mut Fault) -> Option<R>,
) -> Option<R> {
    let offset = Each::<P, BitsOf<T>>::offset(index);
    let Some(value) = read(&source.element::<P, BitsOf<T>>(offset), fault) else {
        fault.within::<[T; N]>(2);
        fault.in_element::<P, BitsOf<T>>(index, N, offset);
        fault.within::<[T; N]>(1);
        return None;
    };
    Some(value)
}

impl<T: Rep, const N: usize> Rep for [T; N] {
    const BITS: usize = if T::__FLAGS.is_inhabited() { width(T::BITS as u128 * N as u128) } else { 0 };
    const LAYOUT: &'static Layout = &Layout::new(
        "array",
        Self::BITS,
        Self::__FLAGS,
        &[Node::Array {
            name: Text::EMPTY,
            path: Text::EMPTY,
            at: seq(0, Self::BITS),
            stride: T::BITS,
            len: N,
            nodes: &[leaf::<T>("", b"", seq(0, T::BITS))],
        }],
    );
    const __FLAGS: Flags = Flags::NONE.with::<T>().and(Flags::EMPTY, N > 0 && !T::__FLAGS.is_inhabited());
    const __CHECK: () = {
        let () = T::__CHECK;
        check_nesting::<Self>();
    };
    const __NAMES: &'static Names =
        &Names { fields: &[("", T::__NAMES)], ..Names::new::<Self>("array", "[\n", 2) };
    type __Fields<B: Copy> = NoFields<B>;
    type __FieldsMut<B> = NoFields<B>;

    #[inline(always)]
    fn __write<P: Position>(&self, sink: &mut Sink<'_>) {
        if T::__write_bytes::<P, N>(self, sink) {
            return;
        }
        for (index, element) in self.iter().enumerate() {
            let offset = Each::<P, BitsOf<T>>::offset(index);
            let mut element_sink = sink.element::<P, BitsOf<T>>(offset);
            element.__write::<Each<P, BitsOf<T>>>(&mut element_sink);
            let word = element_sink.word;
            sink.end_element::<P, BitsOf<T>>(offset, word);
        }
    }

    #[inline(always)]
    fn __read<P: Position>(source: &Source<'_>, fault: &mut Fault) -> Option<Self> {
        if let bytes @ Some(_) = T::__read_bytes::<P, N>(source) {
            return bytes;
        }
        read_array(
            P::IS_CHECKED,
            |index| index,
            #[inline(always)]
            |index| element::<T, N, P, T>(source, fault, index, T::__read::<Each<P, BitsOf<T>>>),
        )
    }

    #[inline(always)]
    fn __verify<P: Position>(source: &Source<'_>, fault: &mut Fault) -> Option<()> {
        (0..N).try_for_each(|index| {
            element::<T, N, P, ()>(source, fault, index, T::__verify::<Each<P, BitsOf<T>>>)
        })
    }

    #[inline(always)]
    fn __clear_parts<P: Position>(change: &Change<'_>, sink: &mut Sink<'_>) {
        for offset in (0..N).map(Each::<P, BitsOf<T>>::offset) {
            let mut element = sink.old_element::<P, BitsOf<T>>(offset);
            change.element::<P, BitsOf<T>>(offset).clear_in::<T, Each<P, BitsOf<T>>>(&mut element);
            let word = element.word;
            sink.end_element::<P, BitsOf<T>>(offset, word);
        }
    }

    #[inline]
    fn __admits(&self) -> bool {
        self.iter().all(T::__admits)
    }
}

impl<const N: usize> Pack for [u8; N] {
    type Bytes = Self;
}

macro_rules! addresses {
    ($($ty:ident $octets:literal)*) => {$(
        /// Its octets, in order.
        impl Codec for $ty {
            type Repr = [u8; $octets];
            const NAME: &'static str = stringify!($ty);
            const __ORDER: Flags = Flags::BY_OCTETS;

            #[inline]
            fn encode(value: &Self) -> Self::Repr {
                value.octets()
            }

            #[inline]
            fn decode(octets: Self::Repr) -> Option<Self> {
                Some(octets.into())
            }
        }
    )*};
}
addresses!(Ipv4Addr 4 Ipv6Addr 16);
