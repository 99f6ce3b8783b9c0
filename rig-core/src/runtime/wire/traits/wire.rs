//! The trait `Wire`.

use super::entry::{put, read};
use super::soundness::require_alone;
use super::{Input, Output, Placed, Start};
use crate::runtime::wire::context::{Cursor, Mode, Out};
use crate::runtime::wire::error::{Fault, Names, WireError};
use crate::runtime::wire::layout::WireLayout;
use crate::shared::framing::{Extent, Plan, Whole};
#[cfg(feature = "alloc")]
use alloc::vec::Vec;

/// A type whose values are strings of bytes, of sizes that may vary. It may borrow from an input of lifetime
/// `'a`.
///
/// Derive it, or implement the items without defaults. Every [`Rep`](crate::Rep) has it, and so do the
/// sequences, which on their own take all of the input.
///
/// ```
/// use rig_rep::wire::{Wire, WireError};
///
/// /// A string in MQTT: a length of two bytes, and then UTF-8.
/// #[derive(Wire, Debug, PartialEq)]
/// #[rep(endian = big)]
/// struct Name<'a>(#[rep(bytes = prefix(u16))] &'a str);
///
/// assert_eq!(Name("MQTT").to_wire()?, b"\0\x04MQTT");
/// assert_eq!(Name::from_wire(b"\0\x04MQTT")?, Name("MQTT"));
/// # Ok::<(), WireError>(())
/// ```
///
/// [`Input`] shows a type that implements it by hand.
///
/// # The law
///
/// What was written reads back as the same value. What was read writes back as the same bytes, if the
/// type [is canonical](Extent::is_canonical). Writing fails for a value that would not read back.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from bytes",
    label = "this needs to implement `Wire` or `Rep`",
    note = "if `{Self}` is yours, add `#[derive(Wire)]` to it, or `#[derive(Rep)]` if its size is fixed"
)]
pub trait Wire<'a>: Sized {
    /// The parameters that reading and writing need: `()`, one value, or a tuple.
    type Args: Copy + PartialEq;

    /// What errors and diagrams call the type.
    const WIRE_NAME: &'static str;
    /// How many bytes it takes. The types around it are checked against this.
    const EXTENT: Extent;
    /// Its fields and their rules. It prints as a diagram.
    const WIRE_LAYOUT: &'static WireLayout = &WireLayout::manual(Self::WIRE_NAME, Self::EXTENT);

    /// Reads a value from the start of `input`. This is for hand-written types to implement. It may be called
    /// more than once for the same bytes, and must answer alike.
    ///
    /// # Errors
    ///
    /// If the input does not begin with a value.
    fn decode_wire(input: &mut Input<'a>, args: Self::Args) -> Result<Self, WireError>;

    /// Adds the value to `output`. This is for hand-written types to implement. It is also called to count
    /// the bytes, so it must write the same each time.
    ///
    /// # Errors
    ///
    /// If the value would not read back, or the output is full.
    fn encode_wire(&self, output: &mut Output<'_>, args: Self::Args) -> Result<(), WireError>;

    /// What an error's path is printed from.
    #[doc(hidden)]
    const __WIRE_NAMES: &'static Names = &Names::manual(Self::WIRE_NAME);
    /// The arms and slots of a derived type.
    #[doc(hidden)]
    const __PLAN: &'static Plan<'static> = &Plan::EMPTY;
    /// Whether it is read as big-endian where nothing is around it.
    #[doc(hidden)]
    const __IS_BIG_ALONE: bool = false;
    /// Fails to evaluate where a generic type is given arguments that break its rules.
    #[doc(hidden)]
    const __SOUND: () = ();

    /// Reads a value in the byte order `BIG`.
    #[doc(hidden)]
    #[inline]
    fn __take<const BIG: bool, M: Mode>(cursor: &mut Cursor<'a, M>, args: Self::Args) -> Option<Self> {
        Input::lend::<BIG, M, _>(cursor, const { Self::EXTENT.min() }, |input| Self::decode_wire(input, args))
    }

    /// Writes it. Unless the output is `REAL`, the bytes are only counted.
    #[doc(hidden)]
    #[inline]
    fn __put<const BIG: bool, const REAL: bool>(
        &self,
        out: &mut Out<'_>,
        args: Self::Args,
        fault: &mut Fault,
    ) -> Option<()> {
        Output::lend::<BIG, REAL>(out, fault, |output| self.encode_wire(output, args))
    }

    /// Whether the bytes begin as a value must. The user's code has no say, and the cursor stays.
    #[doc(hidden)]
    #[inline(always)]
    fn __begins<const BIG: bool, M: Mode>(_: &mut Cursor<'a, M>) -> Start {
        Start::Yes
    }

    /// For `explain`, its value if that is one number.
    #[doc(hidden)]
    #[inline]
    fn __number(&self) -> Option<Whole> {
        None
    }

    /// For a `Rep`, reads it from the bytes of its run, which the cursor has passed.
    #[doc(hidden)]
    #[inline(always)]
    fn __take_bits<P: Placed, M: Mode>(_run: &[u8], _: &mut Cursor<'a, M>) -> Option<Self> {
        None
    }

    /// For a `Rep`, whether the run at the cursor has one in its place.
    #[doc(hidden)]
    #[inline(always)]
    fn __has_bits<P: Placed, M: Mode>(_: &mut Cursor<'a, M>) -> Start {
        Start::Yes
    }

    /// For a `Rep`, writes it over zeros, and says whether it will read back.
    #[doc(hidden)]
    #[inline(always)]
    fn __put_bits<P: Placed>(&self, _: &mut [u8]) -> bool {
        false
    }

    /// Reads a value from all of `bytes`.
    ///
    /// ```
    /// use rig_rep::wire::{Leb128, Wire};
    ///
    /// assert_eq!(Leb128::from_wire(&[0xb9, 0x64]), Ok(Leb128::new(12857u32)));
    /// assert!(Leb128::<u32>::from_wire(&[0xb9, 0x64, 0]).is_err()); // A byte is left over.
    /// ```
    ///
    /// # Errors
    ///
    /// If they are not one value.
    #[inline(always)]
    fn from_wire(bytes: &'a [u8]) -> Result<Self, WireError>
    where
        Self::Args: NoArgs,
    {
        Self::from_wire_with(bytes, NoArgs::NONE)
    }

    /// Reads a value from the start of `bytes`, and gives the rest back.
    ///
    /// ```
    /// use rig_rep::wire::{Leb128, Wire, WireError};
    ///
    /// let (number, rest) = Leb128::<u32>::from_wire_prefix(&[0xb9, 0x64, 7])?;
    /// assert_eq!(number.get(), 12857);
    /// assert_eq!(rest, [7]);
    /// # Ok::<(), WireError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If they do not begin with one.
    #[inline(always)]
    fn from_wire_prefix(bytes: &'a [u8]) -> Result<(Self, &'a [u8]), WireError>
    where
        Self::Args: NoArgs,
    {
        Self::from_wire_prefix_with(bytes, NoArgs::NONE)
    }

    /// How many bytes the value takes. For one that cannot be written, the number means little.
    ///
    /// ```
    /// use rig_rep::wire::{Leb128, Wire};
    ///
    /// assert_eq!(Leb128::new(127u32).wire_len(), 1);
    /// assert_eq!(Leb128::new(128u32).wire_len(), 2);
    /// ```
    #[inline]
    fn wire_len(&self) -> usize
    where
        Self::Args: NoArgs,
    {
        self.wire_len_with(NoArgs::NONE)
    }

    /// Writes the value at the start of `buffer`, and gives its length.
    ///
    /// ```
    /// use rig_rep::wire::{Leb128, Wire, WireError};
    ///
    /// let mut buffer = [0; 8];
    /// let len = Leb128::new(12857u32).write_wire(&mut buffer)?;
    /// assert_eq!(buffer[..len], [0xb9, 0x64]);
    /// # Ok::<(), WireError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the buffer is too short, or the value would not read back: some data does not fit its length
    /// field, contradicts a plain field, holds its own terminator or fails a `validate`, or its elements
    /// are past the limit on memory. The buffer may then be partly written.
    #[inline(always)]
    fn write_wire(&self, buffer: &mut [u8]) -> Result<usize, WireError>
    where
        Self::Args: NoArgs,
    {
        self.write_wire_with(buffer, NoArgs::NONE)
    }

    /// The value's bytes.
    ///
    /// ```
    /// use rig_rep::wire::{Wire, WireError};
    ///
    /// #[derive(Wire)]
    /// struct CString<'a>(#[rep(until = 0u8)] &'a str);
    ///
    /// assert_eq!(CString("rig").to_wire()?, b"rig\0");
    /// assert!(CString("r\0g").to_wire().is_err()); // It would read back as "r".
    /// # Ok::<(), WireError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the value would not read back.
    #[cfg(feature = "alloc")]
    #[inline]
    fn to_wire(&self) -> Result<Vec<u8>, WireError>
    where
        Self::Args: NoArgs,
    {
        self.to_wire_with(NoArgs::NONE)
    }

    /// [`from_wire`](Self::from_wire), for a type with parameters.
    ///
    /// ```
    /// use rig_rep::wire::{Wire, WireError};
    ///
    /// #[derive(Wire, Debug, PartialEq)]
    /// #[rep(params(version: u8))]
    /// struct Entry {
    ///     id: u8,
    ///     #[rep(when = version >= 2)]
    ///     flags: Option<u8>,
    /// }
    ///
    /// assert_eq!(Entry::from_wire_with(&[7], 1)?, Entry { id: 7, flags: None });
    /// assert_eq!(Entry::from_wire_with(&[7, 8], 2)?, Entry { id: 7, flags: Some(8) });
    /// # Ok::<(), WireError>(())
    /// ```
    #[inline(always)]
    fn from_wire_with(bytes: &'a [u8], args: Self::Args) -> Result<Self, WireError> {
        read::<Self, true>(bytes, args).map(|(value, _)| value)
    }

    /// [`from_wire_prefix`](Self::from_wire_prefix), for a type with parameters.
    #[inline(always)]
    fn from_wire_prefix_with(bytes: &'a [u8], args: Self::Args) -> Result<(Self, &'a [u8]), WireError> {
        read::<Self, false>(bytes, args)
    }

    /// [`wire_len`](Self::wire_len), for a type with parameters.
    #[inline]
    fn wire_len_with(&self, args: Self::Args) -> usize {
        const { require_alone::<Self>() };
        let out = &mut Out::new(&mut [], 0);
        put::<Self, false>(self, out, args, &mut Fault::none());
        out.at
    }

    /// [`write_wire`](Self::write_wire), for a type with parameters.
    #[inline(always)]
    fn write_wire_with(&self, buffer: &mut [u8], args: Self::Args) -> Result<usize, WireError> {
        let room = buffer.len();
        let fault = &mut Fault::none();
        let out = &mut Out::new(buffer, 0);
        match put::<Self, true>(self, out, args, fault) {
            Some(()) => Ok(out.at),
            None => {
                // Counted whatever the fault is, the length leaves no code where the error is dropped.
                let lacking = self.wire_len_with(args).saturating_sub(room);
                Err(WireError::new(Self::__WIRE_NAMES, fault, 0).in_buffer(lacking))
            }
        }
    }

    /// [`to_wire`](Self::to_wire), for a type with parameters.
    #[cfg(feature = "alloc")]
    fn to_wire_with(&self, args: Self::Args) -> Result<Vec<u8>, WireError> {
        let mut bytes = Vec::new();
        super::append(self, &mut bytes, args)?;
        Ok(bytes)
    }
}

/// The parameters of a type that has none.
#[diagnostic::on_unimplemented(
    message = "this type takes parameters, `{Self}`, but is given none",
    note = "on a field, pass them with `#[rep(args(..))]`",
    note = "in a call, use the method whose name ends in `_with`"
)]
pub trait NoArgs {
    const NONE: Self;
}

#[diagnostic::do_not_recommend]
impl NoArgs for () {
    const NONE: Self = ();
}

/// The public methods of `Wire`, for a type that has the hidden ones.
#[doc(hidden)]
#[macro_export]
macro_rules! __wire_by_hidden_methods {
    ($lifetime:lifetime) => {
        #[inline]
        fn decode_wire(
            __input: &mut $crate::wire::Input<$lifetime>,
            __args: <Self as $crate::wire::Wire<$lifetime>>::Args,
        ) -> ::core::result::Result<Self, $crate::wire::WireError> {
            __input.read_with(__args)
        }

        #[inline]
        fn encode_wire(
            &self,
            __output: &mut $crate::wire::Output<'_>,
            __args: <Self as $crate::wire::Wire<$lifetime>>::Args,
        ) -> ::core::result::Result<(), $crate::wire::WireError> {
            __output.write_with::<Self>(self, __args)
        }
    };
}
