//! An error in words: the path, the bits, what they hold and the rule that this breaks.

use super::text::{decimal, hex};
use super::{Error, Fault, Names, Reason};
#[cfg(feature = "wire")]
use crate::runtime::layout::display::Discard;
use core::fmt;

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.names.name)?;
        let inner = self.names.follow(self.fault.route, f)?;
        self.write_fault(inner, true, f)
    }
}

/// The path and the rest of the message apart, for an error that has more of a path.
#[cfg(feature = "wire")]
impl Error {
    pub(crate) fn write_steps(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.names.follow(self.fault.route, f).map(drop)
    }

    pub(crate) fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inner = self.names.follow(self.fault.route, &mut Discard)?;
        self.write_fault(inner, false, f)
    }
}

impl Error {
    /// Writes what follows the path, which ends in the type `inner`. Inside a `Wire`, bits count within a
    /// field.
    #[inline]
    fn write_fault(&self, inner: &Names, is_outermost: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.names;
        let Fault { found, at, bits, reason, .. } = self.fault;
        let bytes = names.bits.div_ceil(8);
        let first = self.first_bit();
        let bits = usize::from(bits);
        let is_all = !is_outermost && bits == names.bits;

        match reason {
            Reason::LENGTH => {
                decimal(f, " takes ", bytes)?;
                let between =
                    if bytes == 1 { " byte, but the buffer has " } else { " bytes, but the buffer has " };
                return decimal(f, between, found as usize);
            }
            Reason::NO_VALUES => return f.write_str(": the type has no values"),
            Reason::REFUSED if bits == 0 => return f.write_str(": the type's own check refuses the value"),
            Reason::SLACK => {
                hex(f, ": the bits after the last field hold ", found)?;
                return f.write_str(", but must be zero");
            }
            _ if is_all => f.write_str(": it")?,
            _ if bits == 1 => decimal(f, ": bit ", first)?,
            _ => {
                decimal(f, ": bits ", first)?;
                decimal(f, "..", first.wrapping_add(bits))?;
            }
        }

        if !is_outermost && !is_all {
            [" of the `", names.name, "`"].into_iter().try_for_each(|text| f.write_str(text))?;
        } else if is_outermost && bytes > 8 {
            decimal(f, " (from byte ", first_byte(names, bytes, at as usize, bits))?;
            f.write_str(")")?;
        }

        hex(f, if bits == 1 || is_all { " holds " } else { " hold " }, found)?;
        broken_rule(reason, inner).into_iter().try_for_each(|text| f.write_str(text))
    }
}

/// The index of the first of a type's `bytes` that has one of the `bits` bits from `at` on.
#[inline(always)]
fn first_byte(names: &Names, bytes: usize, at: usize, bits: usize) -> usize {
    let low = at.wrapping_add(names.slack_below.into());
    let high = low.wrapping_add(bits.saturating_sub(1));
    if names.is_big_endian { bytes.saturating_sub(high / 8 + 1) } else { low / 8 }
}

/// The end of the message, in pieces. `inner` is the type at the end of the path.
#[inline(always)]
fn broken_rule(reason: Reason, inner: &Names) -> [&'static str; 3] {
    let (before, subject, after) = match reason {
        Reason::TAG => (", which matches no variant", "", ""),
        Reason::CONSTANT => (", which is not the constant that belongs there", "", ""),
        Reason::PADDING => (", but padding must be zero", "", ""),
        Reason::DEFAULT => (", which is not the padding's default value", "", ""),
        Reason::PAST_CODES => (", which is past the last code", "", ""),
        Reason::COPY => (", which differs from the other copy", "", ""),
        Reason::NO_IMAGE => (", which stands for no `", inner.name, "`"),
        Reason::REFUSED => (", which the type's own check refuses", "", ""),
        _ if inner.requirement.is_empty() => (", which this `", inner.name, "` does not allow"),
        _ => (", but must be ", inner.requirement, ""),
    };
    [before, subject, after]
}
