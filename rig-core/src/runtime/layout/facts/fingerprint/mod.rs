//! A hash of what a layout means, whichever way it was written down.
//!
//! Give each stored bit a variable, and each fact about a value (this path is that variant, that
//! bit of this number is set) another. A value is then the product of its facts and of the stored
//! bits that it sets, and a layout is the sum of its values. Products of types multiply these
//! polynomials and sums add them, so one can be evaluated without listing the values. The
//! fingerprint is its value at a fixed point, modulo a prime.
//!
//! The point is given by `mix` and `variable`, with the salts in the order of `Salt`, from 1:
//!
//! | what | its value, modulo 2^61 - 1 |
//! | --- | --- |
//! | Bit `b` of byte `n` in memory is set | `mix(Stored, 8n + b)` |
//! | That bit is ignored | `variable(Ignored, the above, [])` |
//! | That bit, `c`, is a copy of the bit `o` | `variable(Copy, c, [o])` |
//! | The tags `a..b` in the bits `q` are read as one variant, which has several | `variable(Tags, q, [b]) / variable(Tags, q, [a])` |
//! | The place of the whole value | 0 |
//! | The place of arm, factor or element `i` of `p` | `variable(Step, p, [i])` |
//! | The sum at `p` is in arm `i`, where `true` is arm 0 | `variable(Variant, p, [i])` |
//! | Bit `i` of the number at `p` is set | `mix(variable(Bit, p, []), i)` |
//! | The number at `p` has these limits | `variable(Values, p, [kind, min, max, step])`, times `variable(Values, p, [first, last])` for each hole |
//!
//! A lone field has the place of what holds it. A number is summed over all patterns of its bits,
//! since its limits are a fact of their own, and one with a single value is only its stored bits.
//! A catch-all takes every raw value here, and beside it a variant without values counts as its tag.
//! The fingerprint is `mix(variable(Size, BITS, []), the sum)`.
//!
//! Three things cannot be multiplied out, and are hashed by the numbers that define them: a digit
//! or a shifted code, an array of more than 512 bits, and an embedding in a type that has a layout
//! of its own. There the same meaning, reached by another program, may have another fingerprint.
//! What `validate` and a `Codec` do is out of sight.
//!
//! The schema is the same sum with four differences. A field or a variant that has a name goes by it: its
//! place is `mix(Name, p)`, mixed with each byte of the name in turn, and an arm's `i` is the place of its
//! name from 0. Ignored bits have no variable. A `Lenient` at `p` is its word times `variable(Meaning, p,
//! [s])`, where `s` is the sum for its type alone, with bit `b` of the word as stored bit `b`. And the result
//! is `mix(variable(Schema, BITS, [big-endian, msb_first, CANONICAL]), the sum)`.
//!
//! Users store both hashes, so nothing here may change.

mod bit_map;
mod ignored;
mod modular;
mod place;
mod sum;

pub(crate) use modular::mix;

use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::descent::Inner;
use crate::shared::flags::Flags;
use crate::shared::format::Format;
use bit_map::BitMap;
use modular::{Salt, times, variable};
use place::Key;
use sum::Walk;

impl Layout {
    /// A hash of what each bit means, for guarding stored data. It is the same on every platform and
    /// in every release.
    ///
    /// Unlike [`FINGERPRINT`](crate::Rep::FINGERPRINT), it knows fields and variants by their names,
    /// and sees the byte and bit order that a `PackedVec` stores the type in. It does not see the
    /// names of types, or what a `Codec` or `validate` does. Call it in a `const`, so that the
    /// compiler works it out.
    ///
    /// ```
    /// use rig_rep::prelude::*;
    ///
    /// #[derive(Rep)]
    /// struct Size { width: u16, height: u16 }
    ///
    /// #[derive(Rep)]
    /// struct Turned { height: u16, width: u16 }
    ///
    /// const SCHEMA: u64 = Size::LAYOUT.schema();
    /// assert_ne!(SCHEMA, Turned::LAYOUT.schema());
    /// assert_eq!(Size::FINGERPRINT, Turned::FINGERPRINT);
    /// ```
    pub const fn schema(&self) -> u64 {
        self.hash(Key::Name)
    }

    /// The schema in the files of releases that did not look inside a `Lenient`.
    #[cfg(feature = "file")]
    pub(crate) const fn former_schema(&self) -> u64 {
        self.hash(Key::NameOutsideLenient)
    }

    pub(crate) const fn fingerprint(&self) -> u64 {
        self.hash(Key::Position)
    }

    const fn hash(&self, key: Key) -> u64 {
        let format = self.format();
        // A swap of the whole stands for big-endian.
        let bytes = Frame::new(self.bits.next_multiple_of(8), Format::LITTLE);
        let integer = Inner::framed(&[], bytes, Some(format));
        let map = BitMap::Memory.enter(&integer, None);

        let values = Walk::new(&map, Frame::raw(self).stored(), key).whole(self);
        let slack = if self.flags.has(Flags::IGNORES_PADDING) {
            Walk::new(&map, self.slack(), key).ignored(u128::MAX)
        } else {
            1
        };

        let bits = self.bits as u64;
        let is_canonical = !self.flags.has(Flags::LOSSY);
        let stream = [format.is_big_endian() as u128, format.is_msb_first() as u128, is_canonical as u128];
        let seed = match key {
            Key::Position => variable(Salt::Size, bits, &[]),
            Key::Name | Key::NameOutsideLenient => variable(Salt::Schema, bits, &stream),
        };
        mix(seed, times(values, slack))
    }
}
