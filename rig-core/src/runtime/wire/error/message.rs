//! Each cause in words.

use super::{Cause, Measure};
use crate::runtime::value::ErrorKind;
use crate::runtime::value::error::{decimal, hex};
use core::fmt::{Formatter, Result};

/// Writes `before`, and then a number with its unit.
pub(super) fn counted(f: &mut Formatter<'_>, before: &str, number: u64, unit: &str) -> Result {
    match usize::try_from(number) {
        Ok(number) => decimal(f, before, number)?,
        Err(_) => hex(f, before, number)?,
    }
    f.write_str(unit)?;
    f.write_str(if number == 1 || unit.is_empty() { "" } else { "s" })
}

/// Writes a number of bytes between two texts.
fn bytes(f: &mut Formatter<'_>, before: &str, number: usize, after: &str) -> Result {
    counted(f, before, number as u64, " byte")?;
    f.write_str(after)
}

/// Writes what plain fields say of the data that contradicts them.
fn declared(f: &mut Formatter<'_>, measure: Measure, stated: Option<i64>) -> Result {
    match stated {
        Some(stated @ 0..) if measure == Measure::Tag => hex(f, ", but is declared with ", stated as u64),
        Some(stated @ 0..) => counted(f, ", but is declared with ", stated as u64, ""),
        Some(stated) => counted(f, ", but is declared with -", stated.unsigned_abs(), ""),
        None => f.write_str(", but is declared with far more"),
    }
}

impl Measure {
    /// Writes `before`, and then a number in this measure.
    fn write(self, f: &mut Formatter<'_>, before: &str, number: u64) -> Result {
        match self {
            Self::Bytes => counted(f, before, number, " byte"),
            Self::Count => counted(f, before, number, " element"),
            Self::Tag | Self::Presence => {
                f.write_str(before)?;
                hex(f, "the tag ", number)
            }
        }
    }
}

/// Defines each cause that has no numbers, from its name, its `ErrorKind` and its text.
macro_rules! plain_causes {
    ($($(#[$attribute:meta])* $name:ident $kind:ident $text:literal;)*) => {
        impl Cause {
            $(
                $(#[$attribute])*
                pub(crate) const $name: Self = Self::Plain(&(ErrorKind::$kind, concat!(": ", $text)));
            )*
        }
    };
}

plain_causes! {
    NO_START Tag "no variant begins with these bytes";
    ALIGNMENT Padding "the padding after it must be zero";
    PADDED_VARINT Padding "the number is padded, which only `AnyWidth` accepts";
    LARGE_VARINT Value "the number is too large for its type";
    LIMITED_VARINT Value "the number is outside the limits of its type";
    UTF8 Value "the text is not UTF-8";
    WIDE_CHECKSUM Checksum "the checksum is not that of the bytes";
    FILL Padding "the rest of its slot must hold only its `fill`";
    NO_ALIGNMENT Length "its `align` must come to 1 or more";
    WIDE_UNEQUAL Value "it is not what its `equals` comes to";
    DEPTH Limit "it is nested past the limit on depth, which `max_depth` raises";
    STACK Limit "its levels take more stack than the limit on depth allows, which `max_depth` raises";
    ENDS_IN_FILL Unwritable "it ends in its `fill`, so it would read back shorter";
    UNFIT_EQUALS Unwritable "its type cannot hold what its `equals` comes to";
    TERMINATOR Unwritable "it holds its own terminator";
    EMPTY_SOME Unwritable "it is `Some` but takes no bytes, so it would read back as `None`";
    #[cfg(feature = "alloc")]
    MEMORY Limit "its elements pass the limit on memory, which `max_memory` raises";
}

/// The reason where the user's code gives none.
pub(crate) const REFUSAL: &str = "its `validate` or its `Codec` refuses the value";

impl Cause {
    pub(crate) const REFUSED: Self = Self::Custom(REFUSAL);

    /// Writes what follows the offset.
    pub(super) fn describe(&self, f: &mut Formatter<'_>) -> Result {
        let text = match *self {
            Self::Bits(error) => return error.describe(f),
            Self::Short(needed) => return bytes(f, ": the input ends at least ", needed, " too soon"),
            Self::Overrun(needed) => {
                return bytes(f, ": it runs at least ", needed, " past the end of its region");
            }
            Self::LeftOver(left) => return bytes(f, ": it leaves ", left, " unread"),
            Self::Full(needed) => return bytes(f, ": the buffer is ", needed, " too short"),
            Self::Negative(measure, size) => return measure.write(f, ": its size comes to -", size),
            Self::Absent(measure, size) => return measure.write(f, ": it is absent, but is given ", size),
            Self::Tag(tag) => return hex(f, ": no variant has the tag ", tag),
            Self::Rare(wording, first, second) => return (wording.write)(wording, first, second, f),
            Self::Unfit(measure, size, index) => {
                [": `", index, "`"].into_iter().try_for_each(|text| f.write_str(text))?;
                return measure.write(f, " cannot describe ", size);
            }
            Self::Contradicts(Measure::Presence, 0, _) => ": it is `None`, but its condition holds",
            Self::Contradicts(Measure::Presence, ..) => ": it is `Some`, but its condition does not hold",
            Self::Contradicts(measure, size, stated) => {
                measure.write(f, ": it has ", size)?;
                return declared(f, measure, stated);
            }
            Self::Custom(text) => {
                f.write_str(": ")?;
                text
            }
            Self::Overflow => ": an expression in its attributes overflows or divides by zero",
            #[cfg(feature = "stream")]
            Self::Unended => ": the stream has not ended",
            Self::Plain((_, text)) => text,
        };
        f.write_str(text)
    }
}
