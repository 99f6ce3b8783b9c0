//! `Format` for the field types of `wire`, so that it can be derived beside `Wire`.

use super::Listing;
use crate::runtime::wire::number::Index;
use crate::runtime::wire::types::varint::Value;
use crate::runtime::wire::{AnyWidth, Implied, Leb128, List, ProtoInt, QuicInt, Varint, Vlq, Wire, ZigZag};
#[cfg(feature = "bit_stream")]
use crate::runtime::wire::{ByteBoundary, ExpGolomb};
use core::convert::Infallible;
use defmt::{Format, Formatter};

log_as! {
    [T: Value + Format] Leb128<T> = |varint| varint.get();
    [T: Value + Format] Vlq<T> = |varint| varint.get();
    [T: Value + Format] ZigZag<T> = |varint| varint.get();
    [T: Value + Format] ProtoInt<T> = |varint| varint.get();
    #[cfg(feature = "bit_stream")]
    [T: Value + Format] ExpGolomb<T> = |code| code.get();
    [] QuicInt = |varint| varint.get();
    [V: Varint<Value: Format>] AnyWidth<V> = |varint| varint.get();
}

impl<T: Index> Format for Implied<T> {
    fn format(&self, f: Formatter<'_>) {
        defmt::write!(f, "Implied");
    }
}

#[cfg(feature = "bit_stream")]
impl Format for ByteBoundary {
    fn format(&self, f: Formatter<'_>) {
        defmt::write!(f, "ByteBoundary");
    }
}

/// As a list of its elements.
impl<'a, T: Wire<'a, Args = A> + Format, A: Copy> Format for List<'a, T, A> {
    fn format(&self, f: Formatter<'_>) {
        let mut list = Listing::open(f);
        let Ok(()) = self.try_for_each(|element| {
            list.entry(element);
            Ok::<(), Infallible>(())
        });
        list.close();
    }
}

#[cfg(feature = "embedded-io")]
impl<E: Format> Format for crate::runtime::wire::StreamError<E> {
    fn format(&self, f: Formatter<'_>) {
        match self {
            Self::Io(error) => defmt::write!(f, "{}", error),
            Self::Value(error) => defmt::write!(f, "{}", error),
            Self::TooLong { position, least, limit } => defmt::write!(
                f,
                "the value at byte {} needs a buffer of at least {} bytes, but has one of {}",
                position,
                least,
                limit
            ),
        }
    }
}
