//! A hash of what each byte means. Its values are promised, so nothing here may change.

use super::{Derived, Detail, Kind, WireLayout};
use crate::Format;
use crate::arith::Message;
use crate::framing::Part;
use crate::runtime::layout::facts::mix;

const fn text(mut hash: u64, text: &str) -> u64 {
    let mut bytes = text.as_bytes();
    while let [byte, rest @ ..] = bytes {
        (hash, bytes) = (mix(hash, *byte as u64), rest);
    }
    mix(hash, text.len() as u64)
}

const fn format(hash: u64, format: Format) -> u64 {
    mix(hash, format.is_big_endian() as u64 + 2 * format.is_msb_first() as u64)
}

impl WireLayout {
    /// A hash of what each byte means, the same on every platform and in every release. Pin it with
    /// `#[rep(schema = ..)]`.
    ///
    /// It sees the names and order of fields and variants, tags, byte order and the attributes that give sizes.
    /// It does not see the names of types, which kind of sequence holds the elements, or what your own code
    /// does. Of a hand-written type it sees only the least and the greatest size.
    pub const fn schema(&self) -> u64 {
        match self.kind {
            Kind::Fixed(layout) => layout.schema(),
            _ => self.hash(false),
        }
    }

    const fn hash(&self, is_big: bool) -> u64 {
        match self.kind {
            Kind::Fixed(layout) => mix(mix(1, layout.schema()), (is_big && layout.stated.is_none()) as u64),
            Kind::Varint { value, is_padded } => {
                mix(mix(text(2, self.name), value.schema()), is_padded as u64)
            }
            Kind::Sequence { element, is_text } => mix(mix(3, element.hash(is_big)), is_text as u64),
            Kind::Derived(derived) => derived.hash(is_big),
            Kind::Manual => {
                let max = if let Some(max) = self.extent.max { max as u64 } else { u64::MAX };
                mix(
                    mix(mix(5, self.extent.min as u64), max),
                    self.extent.is_delimited as u64 + 2 * is_big as u64,
                )
            }
        }
    }
}

impl Derived {
    const fn hash(&self, is_big: bool) -> u64 {
        let (own, mut arms, mut arm) = (self.plan.format(is_big), 0u64, 0);
        while arm < self.plan.arms.len() {
            let (parts, mut index) = (self.plan.arms[arm].parts, 0);
            let mut hash = text(0, self.plan.arms[arm].name);
            while index < parts.len() {
                hash = mix(hash, part(&parts[index], &self.details[arm][index], own.is_big_endian()));
                index += 1;
            }
            // The tag's hash pairs names with numbers, so the order of the variants does not matter.
            (arms, arm) = (arms.wrapping_add(hash), arm + 1);
        }
        mix(mix(format(4, own), arms), if let Some(tag) = self.tag { tag.schema() } else { 0 })
    }
}

const fn part(part: &Part<'_>, detail: &Detail, is_big: bool) -> u64 {
    let is_big = if let Some(endian) = part.endian { Format::of(endian).is_big_endian() } else { is_big };
    let (mut hash, mut numbers) =
        (text(text(detail.of.hash(is_big), part.name), detail.rule), detail.numbers);
    while let [number, rest @ ..] = numbers {
        (hash, numbers) = (mix(mix(hash, *number as u64), (*number >> 64) as u64), rest);
    }
    hash
}

/// Fails constant evaluation if the schema is another.
#[track_caller]
pub const fn require_schema(layout: &WireLayout, pinned: u128) {
    let found = layout.schema() as u128;
    if found != pinned {
        let rest = "` is {x}, but it is pinned at {x}\nhelp: undo the change, or update `schema` and migrate what was stored";
        let message = Message::new("the schema of `", &[]).and(layout.name);
        panic!("{}", message.and(Message::new(rest, &[found, pinned]).as_str()).as_str());
    }
}
