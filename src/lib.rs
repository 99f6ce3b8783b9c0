//! Say how a struct or an enum is laid out in bits. The derive checks that the layout loses no
//! bit and leaves none ambiguous, and writes the pack and unpack code.
//!
//! ```
//! use rig_rep::{int::u4, prelude::*};
//!
//! #[derive(Rep, Debug, PartialEq)]
//! #[rep(target = u8, endian = big)]
//! enum Note { Rest, Tone { pitch: u4, sharp: bool } }
//!
//! let note = Note::Tone { pitch: u4::new(9), sharp: true };
//! assert_eq!(note.to_bits(), 0b1_1001_1_00);
//! assert_eq!(Note::unpack(note.pack().as_bytes()), Ok(note));
//! ```
//!
//! Start with the [tutorial](guide::tutorial), and look things up in [`guide::attributes`]. The
//! theory is from Emma Tye, "A Rig of Transformations" (arXiv:2608.12409).

#![no_std]
#![forbid(unsafe_code)]

#[cfg(any(doc, doctest))]
pub mod guide;

#[cfg(feature = "arbitrary")]
pub use rig_rep_core::arbitrary_value;
#[cfg(feature = "alloc")]
pub use rig_rep_core::collections::PackedVec;
pub use rig_rep_core::collections::{self, PackedSlice, PackedSliceMut, SliceError};
#[cfg(feature = "std")]
pub use rig_rep_core::io;
#[doc(inline)]
pub use rig_rep_core::layout;
pub use rig_rep_core::{
    As, AsLossy, Bits, Char8, Codec, Const, Embed, Endian, Error, ErrorKind, Format, Layout, Nichable,
    Niched, OneNan, Order, Pack, Packed, Rep, Unknown, View, ViewMut, int,
};
#[cfg(feature = "bitvec")]
pub use rig_rep_core::{BitSliceError, BitSliceExt};
pub use rig_rep_core::{Counterexample, check_law, pack_slice, unpack_slice};
#[doc(inline)]
pub use rig_rep_core::{atomic, checked, register, tag};
/// Implements [`Rep`](trait@Rep), and [`Pack`], [`Bits`] and [`Embed`] where they apply.
///
/// ```
/// use rig_rep::{int::{u5, u6}, prelude::*};
///
/// #[derive(Rep, Debug, PartialEq)]
/// #[rep(target = u16)]
/// struct Colour { blue: u5, green: u6, red: u5 }
///
/// let red = Colour { blue: u5::new(0), green: u6::new(0), red: u5::new(31) };
/// assert_eq!(red.to_bits(), 0xf800);
/// assert_eq!(Colour::unpack(&[0x00, 0xf8]), Ok(red));
/// ```
///
pub use rig_rep_derive::Rep;

/// Formats of varying size: packets, files and streams of instructions.
///
/// Start with [the page on them](guide::wire), and look things up in [`guide::wire_reference`].
#[cfg(feature = "wire")]
pub mod wire {
    #[cfg(feature = "tokio-util")]
    pub use rig_rep_core::WireCodec;
    #[cfg(feature = "serde")]
    pub use rig_rep_core::list_as_bytes;
    #[doc(inline)]
    pub use rig_rep_core::wire::convert;
    pub use rig_rep_core::wire::{
        AnyWidth, Extent, Implied, Input, LawError, Leb128, List, ListIter, Number, Output, ProtoInt,
        QuicInt, Varint, Vlq, Wire, WireError, WireLayout, ZigZag, check_law, explain, explain_with,
    };
    #[cfg(feature = "bit_stream")]
    pub use rig_rep_core::wire::{BitInput, BitOutput, BitWire, ByteBoundary, ExpGolomb};
    #[cfg(feature = "std")]
    pub use rig_rep_core::wire::{WireReader, write_to, write_to_with};
    #[cfg(feature = "alloc")]
    pub use rig_rep_core::wire::{append_to, append_to_with};
    #[cfg(feature = "embedded-io")]
    pub use rig_rep_core::{EmbeddedReader, wire::StreamError};
    /// Implements [`Wire`](trait@Wire), for a type whose fields may depend on those before them.
    ///
    /// ```
    /// use rig_rep::wire::{Implied, Wire};
    ///
    /// #[derive(Wire, Debug, PartialEq)]
    /// struct Name<'a> {
    ///     len: Implied<u8>,
    ///     #[rep(count = len)] text: &'a [u8],
    /// }
    ///
    /// assert_eq!(Name::from_wire(b"\x02hi")?.text, b"hi");
    /// # Ok::<(), rig_rep::wire::WireError>(())
    /// ```
    ///
    pub use rig_rep_derive::Wire;
}

/// Values that share one word with their pointer: tagged pointers and NaN boxes.
///
/// See [the page on them](guide::thin).
#[cfg(feature = "thin")]
pub mod thin {
    pub use rig_rep_core::thin::{Field, Thin, Thinnable};
    /// Implements [`Thinnable`], and defines the views of a type `Value` as `ValueRef` and `ValueMut`.
    ///
    /// ```
    /// use rig_rep::{int::i63, thin::Thin};
    ///
    /// #[derive(Thin)]
    /// enum Integer { Small(i63), Big(Box<Vec<u64>>) }
    ///
    /// let seven = Thin::new(Integer::Small(i63::new(7)));
    /// assert_eq!(size_of_val(&seven), 8);
    /// assert!(matches!(seven.get(), IntegerRef::Small(small) if small.value() == 7));
    /// ```
    ///
    pub use rig_rep_derive::Thin;
}

/// The derive, the everyday traits, and the packed forms.
pub mod prelude {
    #[cfg(feature = "bitvec")]
    pub use crate::BitSliceExt;
    #[cfg(feature = "alloc")]
    pub use crate::PackedVec;
    pub use crate::{Bits, Codec, Embed, Pack, Packed, Rep};
}

/// Names [terms](guide::derivations), for use as a `target` or in a step.
///
/// ```
/// use rig_rep::prelude::*;
///
/// rig_rep::layout! {
///     pub type Either = u16 + u16;
/// }
///
/// #[derive(Rep)]
/// #[rep(target = Either)]
/// struct Reading { valid: bool, level: u16 }
///
/// assert_eq!(Reading { valid: true, level: 5 }.to_bytes(), [0, 5, 0]);
/// ```
#[macro_export]
macro_rules! layout {
    ($($definitions:tt)*) => { $crate::__private::layout! { [$crate] $($definitions)* } };
}

/// Names [programs](guide::derivations), for use in `via`.
///
/// ```
/// use rig_rep::prelude::*;
///
/// rig_rep::program! {
///     pub roomy = post_map(match { u8 => widen(u16) });
/// }
///
/// #[derive(Rep)]
/// #[rep(via = roomy)]
/// struct Point(u8, u8);
///
/// assert_eq!(Point(1, 2).to_bytes(), [1, 0, 2, 0]);
/// ```
#[macro_export]
macro_rules! program {
    ($($definitions:tt)*) => { $crate::__private::program! { [$crate] $($definitions)* } };
}

/// What generated code names. None of it is promised.
#[doc(hidden)]
pub mod __private {
    pub use rig_rep_core::support::*;
    #[cfg(feature = "thin")]
    pub use rig_rep_core::thin::support as thin;
    #[cfg(feature = "wire")]
    pub use rig_rep_core::wire::__private as wire;
    #[cfg(feature = "bit_stream")]
    pub use rig_rep_core::wire::bit_stream::support as bit_stream;
    pub use rig_rep_derive::{layout, program, resume};
}
