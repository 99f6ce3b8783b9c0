//! The names that an error prints. They are all that an error links of a type.

use super::fault::INDEX_WIDTH;
use super::text::decimal;
use crate::runtime::bits::Frame;
use crate::runtime::layout::node::{Node, Scalar, ScalarKind};
use crate::runtime::value::Rep;
use crate::shared::arith::{Message, bit_len};
use crate::shared::flags::Flags;
use core::{fmt, marker::PhantomData};

/// A type's name, and the steps that lead to its parts that can be at fault.
///
/// Step `2 * k + 1` is line `k` of `labels`. If that ends in `[`, the index of an element follows it.
/// Step `2 * k + 2` is `fields[k]`, and the steps after it are those of that field's type.
#[derive(Debug)]
pub struct Names {
    pub name: &'static str,
    pub labels: &'static str,
    pub fields: &'static [(&'static str, &'static Names)],
    /// For an integer, what its values must be.
    pub requirement: &'static str,
    pub bits: usize,
    pub is_big_endian: bool,
    /// Whether bit 0 is the most significant.
    pub counts_down: bool,
    /// The bits of its first byte that come below its integer.
    pub slack_below: u8,
    pub step_width: u8,
}

impl Names {
    /// Those of a `T` whose highest step is `last`, still without its fields.
    pub const fn new<T: Rep>(name: &'static str, labels: &'static str, last: u32) -> Self {
        Self {
            name,
            labels,
            fields: &[],
            requirement: "",
            bits: T::BITS,
            is_big_endian: T::__FLAGS.format().is_big_endian(),
            counts_down: T::__FLAGS.has(Flags::COUNTS_DOWN),
            slack_below: Frame::of::<T>().stored().at as u8,
            step_width: bit_len(last as u128) as u8,
        }
    }

    /// `T::__NAMES`, which a constant that calls this does not evaluate unasked.
    pub const fn of<T: Rep>() -> &'static Self {
        T::__NAMES
    }

    /// For a type that is one number.
    pub(crate) const fn of_scalar<T: Rep>() -> Self {
        Self { requirement: Requirement::<T>::TEXT, ..Self::new::<T>(T::LAYOUT.name, "", 0) }
    }

    pub(crate) const fn step_width(&self) -> u32 {
        self.step_width as u32
    }

    /// Writes the steps that a route stands for, and gives the innermost type on it.
    pub(super) fn follow(
        &'static self,
        mut route: u64,
        out: &mut dyn fmt::Write,
    ) -> Result<&'static Self, fmt::Error> {
        let mut take = |width: u32| {
            let taken = route as u32 & !u32::MAX.wrapping_shl(width);
            route >>= width;
            taken as usize
        };

        let mut names = self;
        while let Some(step) = take(names.step_width()).checked_sub(1) {
            if let (1, Some((label, inner))) = (step % 2, names.fields.get(step / 2)) {
                out.write_str(label)?;
                names = inner;
                continue;
            }
            let label = names.label(step / 2);
            match (label.as_bytes().last(), label.get(..label.len().wrapping_sub(1))) {
                (Some(b'['), Some(array)) => match take(INDEX_WIDTH) {
                    0 => out.write_str(array)?,
                    width => {
                        decimal(out, label, take(width as u32))?;
                        out.write_str("]")?;
                    }
                },
                _ => out.write_str(label)?,
            }
        }
        Ok(names)
    }

    /// Line `index` of the labels. It goes by bytes, since `str::split` is large on a microcontroller.
    fn label(&self, mut index: usize) -> &'static str {
        let mut start = 0;
        for (end, _) in self.labels.bytes().enumerate().filter(|(_, byte)| *byte == b'\n') {
            if index == 0 {
                return self.labels.get(start..end).unwrap_or("");
            }
            index -= 1;
            start = end + 1;
        }
        ""
    }
}

/// What the values of an integer type must be. It is put in words at compile time, since printing
/// 128-bit numbers takes more code than all the rest of an error.
struct Requirement<T>(PhantomData<T>);

impl<T: Rep> Requirement<T> {
    const MESSAGE: Message = match T::LAYOUT.nodes {
        [Node::Scalar(scalar @ Scalar { kind: ScalarKind::Unsigned | ScalarKind::Signed, .. })] => {
            in_words(scalar)
        }
        _ => Message::new("", &[]),
    };

    /// Only the array that is chosen is linked.
    const TEXT: &'static str = {
        let len = Self::MESSAGE.as_str().len();
        let room: &[u8] = if len <= 24 {
            &const { Self::MESSAGE.prefix::<24>() }
        } else {
            &const { Self::MESSAGE.prefix::<352>() }
        };
        match core::str::from_utf8(room.split_at(len).0) {
            Ok(text) => text,
            Err(_) => "",
        }
    };
}

const fn in_words(scalar: &Scalar) -> Message {
    const fn and(message: Message, text: &str, scalar: &Scalar, key: u128) -> Message {
        let number = Message::new(if scalar.is_signed() { "{i}" } else { "{}" }, &[scalar.key(key)]);
        message.and(text).and(number.as_str())
    }

    if scalar.is_constant() {
        return Message::new("{x}", &[scalar.raw_bounds().0]);
    }
    let step = Message::new(if scalar.step > 1 { "a multiple of {} " } else { "" }, &[scalar.step]);
    let mut message = and(step, "from ", scalar, scalar.min);
    message = and(message, " to ", scalar, scalar.max);

    let mut holes = scalar.holes.as_slice();
    while let [hole, rest @ ..] = holes {
        if let Some((key, _)) = hole {
            message = and(message, ", and not ", scalar, *key);
        }
        holes = rest;
    }
    message
}
