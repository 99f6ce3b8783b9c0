//! What a picture calls a part, and how much room that takes.

use crate::runtime::layout::{Content, Part, display};
use core::fmt::{self, Display, Write};
use core::ops::Range;

/// A part's name, and if it is `full` all that there is to say about it.
#[derive(Clone, Copy)]
pub(super) struct Label {
    pub(super) part: Part,
    pub(super) full: bool,
}

/// The columns that a text takes and a hash of it, which stands in for a copy.
#[derive(Clone, Copy)]
pub(crate) struct Measure {
    pub(crate) width: usize,
    pub(super) hash: u64,
    first: Option<char>,
}

impl Measure {
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn of(text: &dyn Display) -> Self {
        let mut measure = Self { width: 0, hash: 0, first: None };
        // Neither side of this write can fail.
        let _ = write!(measure, "{text}");
        measure
    }
}

impl Write for Measure {
    #[cfg_attr(debug_assertions, inline)]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.first = self.first.or(text.chars().next());
        for character in text.chars() {
            self.width += match character {
                '\u{300}'..='\u{36f}' => 0,
                '\u{2e80}'..='\u{d7a3}' | '\u{f900}'..='\u{ff60}' | '\u{1f300}'.. => 2,
                _ => 1,
            };
            self.hash =
                (self.hash ^ u64::from(character)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
        }
        Ok(())
    }
}

impl Display for Label {
    #[cfg_attr(debug_assertions, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let part = self.part;
        let content = self.part.content();
        let first = Measure::of(&part.name()).first;
        match content {
            Content::Padding => return f.write_str("padding"),
            Content::Ignored => return f.write_str("ignored"),
            Content::Tag(value) => {
                return write!(f, "{}{}", if self.full { "tag " } else { "" }, number(value));
            }
            Content::Constant(value) if first.is_none() => return write!(f, "{value:#x}"),
            Content::Number { first: low, last } if first.is_none() => {
                return write!(f, "codes {}..={}", number(low), number(last));
            }
            Content::Inverted => f.write_char('!')?,
            _ => {}
        }
        match first {
            // A tuple's field is spelt as in a pattern, since a bare number would pass for a tag.
            Some('0'..='9') => write!(f, "_{}", part.name())?,
            Some(_) => part.name().fmt(f)?,
            None => f.write_str(part.type_name().unwrap_or("value"))?,
        }
        if let Some(slice) = part.slice() {
            write!(f, "[{}]", ends(slice))?;
        }
        match content {
            // The range tells variants apart, so it is never left out.
            Content::Number { first, last } if self.full || first > 0 => {
                write!(f, " (codes {}..={})", number(first), number(last))?
            }
            _ if !self.full => return Ok(()),
            Content::Constant(value) => write!(f, " = {}", number(value))?,
            Content::Array { len }
                if part.slice().is_none() && matches!(part.type_name(), None | Some("array")) =>
            {
                write!(f, " ({len} x {})", plural(part.bits().len() / len, "bit"))?
            }
            Content::Code => f.write_str(" (coded)")?,
            _ => {}
        }
        if part.is_swapped() { f.write_str(" (bytes swapped)") } else { Ok(()) }
    }
}

fn number(value: u128) -> impl Display {
    display::from_fn(move |f| if value < 256 { write!(f, "{value}") } else { write!(f, "{value:#x}") })
}

/// A slice of a field, as a pattern has it.
pub(super) fn ends(slice: Range<usize>) -> impl Display {
    display::from_fn(move |f| match slice.len() {
        1 => write!(f, "{}", slice.start),
        _ => write!(f, "{}:{}", slice.end - 1, slice.start),
    })
}

pub(super) fn plural(count: usize, noun: &str) -> impl Display {
    display::from_fn(move |f| write!(f, "{count} {noun}{}", if count == 1 { "" } else { "s" }))
}
