//! Where the bytes of one value lie: in an array of its own, or in someone else's buffer.

use super::store_mut::ByteStore;
use crate::runtime::bits::{Array, BYTES, Position, Source, Wide};
use crate::runtime::value::positions::InPlace;
use crate::runtime::value::{Rep, entry};
use core::fmt::Debug;
use core::hash::Hash;

/// `[u8; N]`, for some `N`.
pub trait ByteArray:
    ByteStore + Copy + Ord + Hash + Debug + AsRef<[u8]> + AsMut<[u8]> + Send + Sync + Unpin + 'static
{
    #[doc(hidden)]
    const ZERO: Self;
}

impl<const N: usize> ByteArray for [u8; N] {
    const ZERO: Self = [0; N];
}

/// Somewhere that the bits of one value lie.
pub trait Store {
    /// Where the bits of a `T` are in the source, which are not checked.
    type At<T: Rep>: Position;

    fn source<T: Rep>(&self) -> Source<'_>;

    fn value<T: Rep>(&self) -> Wide<T>;

    /// The leaf at `P` in a `T`.
    #[inline(always)]
    fn field<T: Rep, F: Rep, P: Position>(&self) -> F {
        F::__get::<P>(&self.source::<T>())
    }
}

/// Whether a field is reached as a word of its own. Through a source or a sink, a debug build would check
/// the bounds of each byte.
pub(super) const fn is_extracted<P: Position>() -> bool {
    P::CARRIER == BYTES && P::BITS <= 64
}

/// The length is right already. Saying so makes it a constant, which spares each field a test.
#[inline(always)]
fn source_of<T: Rep>(bytes: &[u8]) -> Source<'_> {
    Source::stored::<InPlace<T>>(if cfg!(debug_assertions) {
        bytes
    } else {
        bytes.get(..T::BYTES).unwrap_or(&[])
    })
}

macro_rules! borrowed {
    ($($ty:ty),*) => {$(
        impl Store for $ty {
            type At<T: Rep> = InPlace<T>;

            #[inline(always)]
            fn source<T: Rep>(&self) -> Source<'_> {
                source_of::<T>(self)
            }

            #[inline(always)]
            fn value<T: Rep>(&self) -> Wide<T> {
                entry::load(&self[..T::BYTES])
            }
        }
    )*};
}
borrowed!(&[u8], &mut [u8]);

impl<const N: usize> Store for [u8; N] {
    type At<T: Rep> = InPlace<T>;

    #[inline(always)]
    fn source<T: Rep>(&self) -> Source<'_> {
        Source::stored::<InPlace<T>>(self)
    }

    #[inline(always)]
    fn value<T: Rep>(&self) -> Wide<T> {
        entry::load(self)
    }

    #[inline(always)]
    fn field<T: Rep, F: Rep, P: Position>(&self) -> F {
        if const { is_extracted::<P>() } {
            return F::__of_extracted::<P>(self.__load::<P>());
        }
        F::__get::<P>(&self.source::<T>())
    }
}
