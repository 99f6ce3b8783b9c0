//! What a hand-written `Wire` writes to.

use super::place::endian_of;
use super::soundness::{OVERLAP, is_sound};
use super::{NoArgs, Wire};
use crate::runtime::wire::context::Out;
use crate::runtime::wire::error::{Cause, Fault, Names, WireError};
use crate::shared::format::Endian;

/// Where [`Wire::encode_wire`] writes.
///
/// ```
/// use rig_rep::wire::{Extent, Input, Output, Wire, WireError};
///
/// /// A label of a domain name: its length, and up to 63 bytes.
/// struct Label<'a>(&'a [u8]);
///
/// impl<'a> Wire<'a> for Label<'a> {
///     fn encode_wire(&self, output: &mut Output<'_>, (): ()) -> Result<(), WireError> {
///         if self.0.len() > 63 {
///             return Err(output.error("it is too long"));
///         }
///         output.write(&(self.0.len() as u8))?;
///         output.write_bytes(self.0)
///     }
///     // ..
/// #     type Args = ();
/// #     const WIRE_NAME: &'static str = "Label";
/// #     const EXTENT: Extent = Extent::new(1, Some(64));
/// #     fn decode_wire(input: &mut Input<'a>, (): ()) -> Result<Self, WireError> {
/// #         let len = input.read::<rig_rep::int::Ranged<u8, 0, 63>>()?;
/// #         input.take(len.get().into()).map(Self)
/// #     }
/// }
///
/// assert_eq!(Label(b"www").to_wire()?, b"\x03www");
/// assert!(Label(&[b'w'; 64]).to_wire().is_err());
/// # Ok::<(), WireError>(())
/// ```
#[derive(Debug)]
pub struct Output<'b> {
    out: Out<'b>,
    endian: Endian,
    /// Whether the bytes are written, and not only counted.
    is_real: bool,
}

impl Output<'_> {
    /// Has a hand-written type write to `out`.
    #[inline(always)]
    pub(crate) fn lend<const BIG: bool, const REAL: bool>(
        out: &mut Out<'_>,
        fault: &mut Fault,
        write: impl FnOnce(&mut Output<'_>) -> Result<(), WireError>,
    ) -> Option<()> {
        let start = out.at;
        let lent = Out { bytes: out.bytes, ..*out };
        let mut output = Output { out: lent, endian: endian_of(BIG), is_real: REAL };
        let result = write(&mut output);

        out.at = output.out.at;
        out.memory = output.out.memory;
        out.next_note = output.out.next_note;
        match result {
            Ok(()) => Some(()),
            Err(error) => {
                *fault = error.into_fault(start..=usize::MAX);
                None
            }
        }
    }

    /// Adds a value.
    ///
    /// # Errors
    ///
    /// If it would not read back, or the output is full.
    #[inline(always)]
    pub fn write<'a, T: Wire<'a, Args: NoArgs>>(&mut self, value: &T) -> Result<(), WireError> {
        self.write_with(value, NoArgs::NONE)
    }

    /// [`write`](Self::write), for a type with parameters.
    #[inline(always)]
    pub fn write_with<'a, T: Wire<'a>>(&mut self, value: &T, args: T::Args) -> Result<(), WireError> {
        if !is_sound::<T>(self.endian) {
            return Err(self.error(OVERLAP));
        }

        let out = &mut self.out;
        let nesting = out.nesting;
        let had_notes = out.next_note.is_some();
        let fault = &mut Fault::none();
        let is_big = const { T::EXTENT.inherits } && self.endian == Endian::Big;
        let written = match (is_big, self.is_real) {
            (true, true) => value.__put::<true, true>(out, args, fault),
            (false, true) => value.__put::<false, true>(out, args, fault),
            (true, false) => value.__put::<true, false>(out, args, fault),
            (false, false) => value.__put::<false, false>(out, args, fault),
        };
        // The caller may go on after a failure, which leaves no recursive field.
        out.nesting = nesting;
        out.next_note = out.next_note.filter(|_| had_notes);
        written.ok_or_else(|| WireError::new(T::__WIRE_NAMES, fault, 0))
    }

    /// Adds bytes as they are.
    ///
    /// # Errors
    ///
    /// If the output is full.
    #[inline]
    pub fn write_bytes(&mut self, bytes: &[u8]) -> Result<(), WireError> {
        self.write(&bytes)
    }

    /// The byte order that values inherit. It starts as that of the field.
    #[inline]
    pub const fn endian(&self) -> Endian {
        self.endian
    }

    /// Changes it, for the rest of this type.
    #[inline]
    pub const fn set_endian(&mut self, endian: Endian) {
        self.endian = endian;
    }

    /// An error that blames the next byte.
    #[cold]
    pub fn error(&self, message: &'static str) -> WireError {
        let fault = &mut Fault::none();
        fault.raise_at::<()>(Cause::Custom(message), self.out.at);
        WireError::new(Names::NAMELESS, fault, 0)
    }
}
