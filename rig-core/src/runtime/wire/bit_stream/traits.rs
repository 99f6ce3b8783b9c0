//! The traits of what can be in a bit stream.

use super::by_hand::{BitInput, BitOutput};
use super::cursor::BitCursor;
use super::out::BitOut;
use crate::runtime::value::{ErrorKind, Rep};
use crate::runtime::wire::context::Mode;
use crate::runtime::wire::error::{Cause, Fault, Names, WireError};
use crate::runtime::wire::layout::WireLayout;
use crate::runtime::wire::traits::Start;
use crate::shared::framing::{Extent, Plan, Whole};

/// A type that can be a field of a bit stream, where it starts at any bit.
///
/// Every [`Rep`](crate::Rep) has it, and so does a type that derives `Wire` with `bit_stream`. Implement it
/// yourself for a code that has state. The compiler trusts your `BIT_EXTENT`, so put the type in a derived
/// bit stream and test that with [`check_law`](crate::wire::check_law).
///
/// ```
/// use rig_rep::wire::{BitInput, BitOutput, BitWire, Extent, Wire, WireError};
///
/// /// So many ones, and then a zero.
/// #[derive(Debug, PartialEq)]
/// struct Unary(u8);
///
/// impl<'a> BitWire<'a> for Unary {
///     type Args = ();
///     const BIT_NAME: &'static str = "Unary";
///     const BIT_EXTENT: Extent = Extent::new(1, Some(256));
///
///     fn decode_bits(input: &mut BitInput<'a>, (): ()) -> Result<Self, WireError> {
///         let mut ones = 0u8;
///         while input.read::<bool>()? {
///             ones = ones.checked_add(1).ok_or_else(|| input.error("it has too many ones"))?;
///         }
///         Ok(Self(ones))
///     }
///
///     fn encode_bits(&self, output: &mut BitOutput<'_>, (): ()) -> Result<(), WireError> {
///         (0..=self.0).try_for_each(|index| output.write(&(index < self.0)))
///     }
/// }
///
/// #[derive(Wire, Debug, PartialEq)]
/// #[rep(bit_stream, endian = big)]
/// struct Pair(Unary, Unary);
///
/// assert_eq!(Pair(Unary(2), Unary(3)).to_wire()?, [0b110_1110_0]);
/// assert_eq!(Pair::from_wire(&[0b0_10_00000])?, Pair(Unary(0), Unary(1)));
/// # Ok::<(), WireError>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot start at any bit",
    label = "this needs to implement `BitWire` or `Rep`",
    note = "if `{Self}` derives `Wire`, put `#[rep(bit_stream)]` on it"
)]
pub trait BitWire<'a>: Sized {
    /// The parameters that reading and writing need: `()`, one value, or a tuple.
    type Args: Copy + PartialEq;

    /// What errors call the type.
    const BIT_NAME: &'static str;
    /// How many bits it takes. Where the methods of [`Extent`] speak of bytes, these are bits.
    const BIT_EXTENT: Extent;

    /// Reads a value from the start of `input`. It may be called more than once for the same bits, and must
    /// answer alike.
    ///
    /// # Errors
    ///
    /// If the input does not begin with a value.
    fn decode_bits(input: &mut BitInput<'a>, args: Self::Args) -> Result<Self, WireError>;

    /// Adds the value to `output`. It is also called to count the bits, so it must write the same each time.
    ///
    /// # Errors
    ///
    /// If the value would not read back, or the output is full.
    fn encode_bits(&self, output: &mut BitOutput<'_>, args: Self::Args) -> Result<(), WireError>;

    // These are as in `Wire`, with extents in bits.
    #[doc(hidden)]
    const __BIT_LAYOUT: &'static WireLayout = &WireLayout::manual(Self::BIT_NAME, Self::BIT_EXTENT);
    #[doc(hidden)]
    const __WIRE_NAMES: &'static Names = &Names::manual(Self::BIT_NAME);
    #[doc(hidden)]
    const __PLAN: &'static Plan<'static> = &Plan::EMPTY;
    #[doc(hidden)]
    const __SOUND: () = ();
    /// Whether it must be told where it ends.
    #[doc(hidden)]
    const __IS_SEQUENCE: bool = false;
    /// Whether `bits` can give a width to it, or to its elements.
    #[doc(hidden)]
    const __NARROWS: bool = false;

    #[doc(hidden)]
    #[inline]
    fn __take<const BIG: bool, M: Mode>(cursor: &mut BitCursor<'a, M>, args: Self::Args) -> Option<Self> {
        let least = const { Self::BIT_EXTENT.min() };
        BitInput::lend::<BIG, M, _>(cursor, least, |input| Self::decode_bits(input, args))
    }

    #[doc(hidden)]
    #[inline]
    fn __put<const BIG: bool, const REAL: bool>(
        &self,
        out: &mut BitOut<'_>,
        args: Self::Args,
        fault: &mut Fault,
    ) -> Option<()> {
        BitOutput::lend::<BIG, REAL>(out, fault, |output| self.encode_bits(output, args))
    }

    #[doc(hidden)]
    #[inline]
    fn __number_in_bits(&self) -> Option<Whole> {
        None
    }

    #[doc(hidden)]
    #[inline(always)]
    fn __begins<const BIG: bool, M: Mode>(_: &mut BitCursor<'a, M>) -> Start {
        Start::Yes
    }

    /// Reads a number of the width that `bits` gives.
    #[doc(hidden)]
    #[inline(always)]
    fn __take_narrow<const BIG: bool, M: Mode>(cursor: &mut BitCursor<'a, M>, _width: Whole) -> Option<Self> {
        cursor.fail(Cause::WIDTH)
    }

    /// Writes it, or its elements, in that width.
    #[doc(hidden)]
    #[inline(always)]
    fn __put_narrow<const BIG: bool, const REAL: bool>(
        &self,
        out: &mut BitOut<'_>,
        _width: Whole,
        fault: &mut Fault,
    ) -> Option<()> {
        out.fail(Cause::WIDTH, fault)
    }
}

impl Cause {
    pub(super) const WIDTH: Self =
        Self::Plain(&(ErrorKind::Length, ": its width is negative, or more than its type holds"));
    pub(super) const TOO_WIDE: Self =
        Self::Plain(&(ErrorKind::Unwritable, ": the number does not fit in its width"));
}

/// An enum in a bit stream whose tag can be an earlier field. Its items are as in `Tagged`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an enum with tags that derives `Wire` with `bit_stream`",
    label = "`tag` chooses one of its variants",
    note = "an enum that derives `Rep` always stores its own tag: derive `Wire` in its place"
)]
pub trait BitTagged<'a>: BitWire<'a> {
    type Tag: Rep;
    const BODY: Extent;
    const IS_SIGNED: bool;
    const IS_SPELLED: bool;
    const MAGIC: &'static [u8] = &[];

    fn tag(&self) -> Self::Tag;

    fn take_body<const BIG: bool, M: Mode>(
        tag: Self::Tag,
        cursor: &mut BitCursor<'a, M>,
        args: Self::Args,
    ) -> Option<Self>;

    fn put_body<const BIG: bool, const REAL: bool>(
        &self,
        out: &mut BitOut<'_>,
        args: Self::Args,
        fault: &mut Fault,
    ) -> Option<()>;
}

/// How the values of a field are stored: as their type says, or in the width that `bits` gives.
pub trait Coding {
    /// What it is given, for a type whose parameters are `A`.
    type Args<A: Copy>: Copy;

    fn take<'a, T: BitWire<'a>, const BIG: bool, M: Mode>(
        cursor: &mut BitCursor<'a, M>,
        args: Self::Args<T::Args>,
    ) -> Option<T>;

    fn put<'a, T: BitWire<'a>, const BIG: bool, const REAL: bool>(
        value: &T,
        out: &mut BitOut<'_>,
        args: Self::Args<T::Args>,
        fault: &mut Fault,
    ) -> Option<()>;

    /// The bits that `bits` gives each value, unless there is no such number.
    fn width<A: Copy>(args: Self::Args<A>) -> Option<usize>;
}

/// As their type says.
#[derive(Debug)]
pub struct Own;

impl Coding for Own {
    type Args<A: Copy> = A;

    #[inline(always)]
    fn take<'a, T: BitWire<'a>, const BIG: bool, M: Mode>(
        cursor: &mut BitCursor<'a, M>,
        args: T::Args,
    ) -> Option<T> {
        T::__take::<BIG, M>(cursor, args)
    }

    #[inline(always)]
    fn put<'a, T: BitWire<'a>, const BIG: bool, const REAL: bool>(
        value: &T,
        out: &mut BitOut<'_>,
        args: T::Args,
        fault: &mut Fault,
    ) -> Option<()> {
        value.__put::<BIG, REAL>(out, args, fault)
    }

    #[inline(always)]
    fn width<A: Copy>(_: A) -> Option<usize> {
        None
    }
}

/// In the width that `bits` gives.
#[derive(Debug)]
pub struct Narrow;

impl Coding for Narrow {
    type Args<A: Copy> = Whole;

    #[inline(always)]
    fn take<'a, T: BitWire<'a>, const BIG: bool, M: Mode>(
        cursor: &mut BitCursor<'a, M>,
        width: Whole,
    ) -> Option<T> {
        T::__take_narrow::<BIG, M>(cursor, width)
    }

    #[inline(always)]
    fn put<'a, T: BitWire<'a>, const BIG: bool, const REAL: bool>(
        value: &T,
        out: &mut BitOut<'_>,
        width: Whole,
        fault: &mut Fault,
    ) -> Option<()> {
        value.__put_narrow::<BIG, REAL>(out, width, fault)
    }

    #[inline(always)]
    fn width<A: Copy>(width: Whole) -> Option<usize> {
        width.to_isize()?.try_into().ok()
    }
}

/// The public methods of `BitWire`, for a type that has the hidden ones.
#[doc(hidden)]
#[macro_export]
macro_rules! __wire_by_hidden_bit_methods {
    ($lifetime:lifetime) => {
        #[inline]
        fn decode_bits(
            __input: &mut $crate::wire::BitInput<$lifetime>,
            __args: <Self as $crate::wire::BitWire<$lifetime>>::Args,
        ) -> ::core::result::Result<Self, $crate::wire::WireError> {
            __input.read_with(__args)
        }

        #[inline]
        fn encode_bits(
            &self,
            __output: &mut $crate::wire::BitOutput<'_>,
            __args: <Self as $crate::wire::BitWire<$lifetime>>::Args,
        ) -> ::core::result::Result<(), $crate::wire::WireError> {
            __output.write_with::<Self>(self, __args)
        }
    };
}
