//! Why bytes were not read, or a value was not written.

mod fault;
mod message;
mod names;
mod rare;

pub(crate) use fault::Cause;
pub use fault::{Fault, Measure};
pub(crate) use message::REFUSAL;
pub use names::{Names, Step};
pub(crate) use rare::{Wording, quoted};

use crate::runtime::layout::display;
use crate::runtime::value::ErrorKind;
use crate::runtime::value::error::decimal;
use core::fmt;
use names::Interior;

/// Bytes that are no value of a [`Wire`](crate::wire::Wire) type, or a value that has no bytes.
///
/// It prints the path to the field, the offset of the byte and what is wrong there.
///
/// ```
/// use rig_rep::ErrorKind;
/// use rig_rep::wire::Wire;
///
/// #[derive(Wire, Debug)]
/// struct Record<'a> {
///     #[rep(bytes = prefix(u8))]
///     name: &'a str,
/// }
///
/// let error = Record::from_wire(b"\x05rig").unwrap_err();
/// assert_eq!(error.to_string(), "Record.name at byte 1: the input ends at least 2 bytes too soon");
/// assert_eq!(error.offset(), 1);
/// assert_eq!(error.kind(), ErrorKind::Incomplete);
/// ```
#[derive(Clone, Copy)]
pub struct WireError {
    names: &'static Names,
    fault: Fault,
    /// What the fault's place is counted from.
    origin: usize,
}

impl WireError {
    #[inline(always)]
    pub(crate) const fn new(names: &'static Names, fault: &Fault, origin: usize) -> Self {
        Self { names, fault: *fault, origin }
    }

    /// The fault of the hand-written type that gave this error. One that lies outside `bounds` was found in
    /// other bytes, such as decompressed ones, and is put at their start.
    #[inline]
    pub(crate) fn into_fault(self, bounds: core::ops::RangeInclusive<usize>) -> Fault {
        let mut fault = self.fault;
        fault.start_afresh(self.names);
        if !bounds.contains(&fault.at) {
            fault.at = *bounds.start();
            fault.close();
        }
        fault
    }

    /// The same error, from inside a region.
    pub(crate) fn closed(mut self) -> Self {
        self.fault.close();
        self
    }

    /// The same error, in bytes that `skipped` others came before.
    #[cfg(feature = "stream")]
    pub(crate) const fn after(self, skipped: usize) -> Self {
        Self { origin: self.origin.wrapping_sub(skipped), ..self }
    }

    /// Whether it waits for the end of a stream.
    #[cfg(feature = "stream")]
    pub(crate) const fn is_unended(&self) -> bool {
        matches!(self.fault.cause, Cause::Unended)
    }

    /// The offset of the byte at fault, from the start of the input or the output. Where the input ends too
    /// soon, it is that of the field which is cut.
    #[inline]
    pub const fn offset(&self) -> usize {
        self.fault.at.wrapping_sub(self.origin)
    }

    /// If the input or the buffer ended too soon, how many more bytes it needs at least. It is `None` where
    /// no more bytes can help.
    ///
    /// ```
    /// use rig_rep::wire::Wire;
    ///
    /// assert_eq!(u32::from_wire(&[1]).unwrap_err().needed(), Some(3));
    /// assert_eq!(bool::from_wire(&[2]).unwrap_err().needed(), None);
    /// ```
    #[inline]
    pub const fn needed(&self) -> Option<usize> {
        match self.fault.cause {
            Cause::Short(needed) | Cause::Full(needed) => Some(needed),
            #[cfg(feature = "stream")]
            Cause::Unended => Some(1),
            _ => None,
        }
    }

    /// What kind of fault it is.
    #[inline]
    pub fn kind(&self) -> ErrorKind {
        match self.fault.cause {
            Cause::Bits(error) => error.kind(),
            Cause::Short(_) => ErrorKind::Incomplete,
            #[cfg(feature = "stream")]
            Cause::Unended => ErrorKind::Incomplete,
            Cause::Overrun(_)
            | Cause::LeftOver(_)
            | Cause::Negative(..)
            | Cause::Overflow
            | Cause::Absent(..)
            | Cause::Full(_) => ErrorKind::Length,
            Cause::Tag(_) => ErrorKind::Tag,
            Cause::Rare(wording, ..) => wording.kind,
            Cause::Custom(_) => ErrorKind::Refused,
            Cause::Unfit(..) | Cause::Contradicts(..) => ErrorKind::Unwritable,
            Cause::Plain((kind, _)) => *kind,
        }
    }

    /// The type and the way to the field at fault, such as `Segment.options[2].Sack.blocks`.
    ///
    /// A very long path has `...` for steps in its middle, and only its last four indices.
    ///
    /// ```
    /// use rig_rep::wire::Wire;
    ///
    /// #[derive(Wire, Debug)]
    /// struct Switches {
    ///     #[rep(rest)]
    ///     states: Vec<bool>,
    /// }
    ///
    /// let error = Switches::from_wire(&[0, 1, 2]).unwrap_err();
    /// assert_eq!(error.path().to_string(), "Switches.states[2]");
    /// ```
    pub fn path(&self) -> impl fmt::Display + use<> {
        let error = *self;
        display::from_fn(move |f| error.write_path(f))
    }

    fn write_path(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fault { cause, route, inner, indices, .. } = &self.fault;
        let (inner_names, inner_route) = inner.unwrap_or((Names::NAMELESS, 0));
        let is_cut = inner_route & Fault::CUT != 0;
        let inner_route = inner_route & !Fault::CUT;

        // The indices are those of the last sequences, so the first ones may lack theirs. None are known
        // before a cut.
        let kept = indices.iter().take_while(|index| **index != 0).count();
        let inner_first = kept.wrapping_sub(inner_names.sequences(inner_route));
        let outer_first =
            if is_cut { indices.len() } else { inner_first.wrapping_sub(self.names.sequences(*route)) };

        f.write_str(self.names.name)?;
        let mut last = self.names.follow(*route, indices, outer_first, f)?;

        if inner.is_some() {
            if is_cut || (last.interior == Interior::Manual && inner_route != 0) {
                f.write_str(if is_cut { "..." } else { "." })?;
                f.write_str(inner_names.name)?;
            }
            last = inner_names.follow(inner_route, indices, inner_first, f)?;
        }

        match cause {
            Cause::Bits(error) if last.interior == Interior::Fixed => error.write_steps(f),
            _ => Ok(()),
        }
    }

    /// Notes how much more room the whole value needs, if the buffer was too short.
    #[inline(always)]
    pub(crate) fn in_buffer(mut self, lacking: usize) -> Self {
        if let Cause::Full(needed) = &mut self.fault.cause {
            *needed = lacking.max(*needed);
        }
        self
    }
}

impl fmt::Display for WireError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_path(f)?;
        let before = if self.names.name.is_empty() { "at byte " } else { " at byte " };
        decimal(f, before, self.offset())?;
        self.fault.cause.describe(f)
    }
}

impl fmt::Debug for WireError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "WireError({:?}: {self})", self.kind())
    }
}

impl PartialEq for WireError {
    fn eq(&self, other: &Self) -> bool {
        let facts = |error: &Self| (error.names.name, error.fault.route, error.offset(), error.fault.cause);
        facts(self) == facts(other)
    }
}

impl Eq for WireError {}

impl core::error::Error for WireError {}
