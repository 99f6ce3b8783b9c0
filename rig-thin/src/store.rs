//! The memory of a word: a number that is never zero, and the provenance of a pointer.

use core::ptr::NonNull;

pub trait Sealed {}

/// [`Narrow`] or [`Wide`]. It is never followed as a pointer, and owns nothing.
pub trait Store: Copy + Sealed + 'static {
    /// The width of the number.
    const BITS: u32;
    /// Whether the number's top 32 bits are never all zero.
    const IS_SPLIT: bool = false;

    /// Holds `bits`, which fit, unless they are the zero that is left for `Option`.
    fn new(bits: u64, provenance: *mut ()) -> Option<Self>;

    /// The number.
    fn bits(self) -> u64;

    /// A pointer with the provenance, at any address.
    fn provenance(self) -> *mut ();
}

/// As wide as a pointer.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Narrow(NonNull<()>);

// SAFETY: It gives no access. A word is `Send` and `Sync` only where its pointers are.
unsafe impl Send for Narrow {}
// SAFETY: As for `Send`.
unsafe impl Sync for Narrow {}

impl Sealed for Narrow {}

impl Store for Narrow {
    const BITS: u32 = usize::BITS;

    #[inline(always)]
    fn new(bits: u64, provenance: *mut ()) -> Option<Self> {
        // The optimiser can often decide this test of the integer, and not one of the pointer.
        let address = bits as usize;
        if address == 0 {
            return None;
        }
        // SAFETY: Its address is not zero.
        Some(Self(unsafe { NonNull::new_unchecked(provenance.with_addr(address)) }))
    }

    #[inline(always)]
    fn bits(self) -> u64 {
        self.0.as_ptr().addr() as u64
    }

    #[inline(always)]
    fn provenance(self) -> *mut () {
        self.0.as_ptr()
    }
}

/// 64 bits wide.
#[cfg(target_pointer_width = "64")]
pub type Wide = Narrow;

#[cfg(not(target_pointer_width = "64"))]
pub use split::Wide;

#[cfg(not(target_pointer_width = "64"))]
mod split {
    use super::{Sealed, Store};
    use core::num::NonZeroU32;

    /// 64 bits wide.
    #[derive(Clone, Copy)]
    pub struct Wide {
        low: *mut (),
        #[cfg(target_pointer_width = "16")]
        middle: u16,
        high: NonZeroU32,
    }

    // SAFETY: As for `Narrow`.
    unsafe impl Send for Wide {}
    // SAFETY: As for `Narrow`.
    unsafe impl Sync for Wide {}

    impl Sealed for Wide {}

    impl Store for Wide {
        const BITS: u32 = 64;
        const IS_SPLIT: bool = true;

        #[inline(always)]
        fn new(bits: u64, provenance: *mut ()) -> Option<Self> {
            Some(Self {
                low: provenance.with_addr(bits as usize),
                #[cfg(target_pointer_width = "16")]
                middle: (bits >> 16) as u16,
                high: NonZeroU32::new((bits >> 32) as u32)?,
            })
        }

        #[inline(always)]
        fn bits(self) -> u64 {
            let low = self.low.addr() as u64;
            #[cfg(target_pointer_width = "16")]
            let low = u64::from(self.middle) << 16 | low;
            u64::from(self.high.get()) << 32 | low
        }

        #[inline(always)]
        fn provenance(self) -> *mut () {
            self.low
        }
    }
}
