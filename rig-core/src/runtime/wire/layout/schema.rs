//! A hash of what each byte means. Its values are promised, so nothing here may change.

use super::text::{Text, mix_number};
use super::{Derived, Detail, Kind, Piece, Seen, WireLayout};
use crate::runtime::layout::facts::mix;
use crate::shared::arith::Message;
use crate::shared::flags::Flags;
use crate::shared::format::Format;
use crate::shared::framing::{Slot, Whole};

impl Text {
    const fn constant(self, seen: &Seen, spelling: &str) -> Self {
        match seen {
            Seen::Integer(number, _) => self.decimal(*number),
            Seen::Truth(holds) => self.str(if *holds { "true" } else { "false" }),
            Seen::Bytes(bytes, len) => self.byte_string(bytes.split_at(*len).0),
            Seen::Digest(digest, None) => self.word(*digest),
            Seen::Digest(digest, Some(layout)) => self.word(*digest).word(layout.schema()),
            Seen::Hidden => self.str(spelling),
        }
    }

    const fn terminator(self, bytes: &[u8]) -> Self {
        match bytes {
            [byte] => self.decimal(Whole::signed(*byte as i128)).str("u8"),
            _ => self.str("*").byte_string(bytes),
        }
    }

    const fn piece(self, piece: &Piece, slot: &Slot<'_>, is_big: bool) -> Self {
        match piece {
            Piece::Text(text) => self.str(text),
            Piece::Number(Seen::Integer(..) | Seen::Truth(_), _) => self.str("#"),
            Piece::Typed(Seen::Integer(number, width), _) => {
                let sign = if width.is_signed { "i" } else { "u" };
                self.decimal(*number).str(sign).decimal(Whole::signed(width.bits as i128))
            }
            Piece::Number(seen, spelling) | Piece::Typed(seen, spelling) | Piece::Quoted(seen, spelling) => {
                self.constant(seen, spelling)
            }
            Piece::Terminator(Seen::Bytes(bytes, len), _) => self.terminator(bytes.split_at(*len).0),
            Piece::Terminator(Seen::Integer(number, width), _) if is_big => {
                self.terminator(number.bits().to_be_bytes().split_at(16 - width.bits / 8).1)
            }
            Piece::Terminator(Seen::Integer(number, width), _) => {
                self.terminator(number.bits().to_le_bytes().split_at(width.bits / 8).0)
            }
            Piece::Terminator(seen, spelling) => self
                .constant(seen, spelling)
                .str(if is_big && slot.terminator_inherits() { " big" } else { "" }),
        }
    }
}

const fn text(hash: u64, text: &str) -> u64 {
    Text::after(hash).str(text).finish()
}

const fn format(hash: u64, format: Format) -> u64 {
    mix(hash, format.is_big_endian() as u64 + 2 * format.is_msb_first() as u64)
}

impl WireLayout {
    /// A hash of what each byte means, the same on every platform and in every release. Pin it with
    /// `#[rep(schema = ..)]`.
    ///
    /// It sees the names and order of fields, variants and parameters, tags, byte order, the attributes that give
    /// sizes, and the values of the constants in them. It does not see the names of types, which kind of sequence
    /// holds the elements, or what your own code does. Of a hand-written type it sees only the least and the
    /// greatest size.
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
            Kind::Sequence { element, len: Some(len), .. } => mix(mix(6, element.hash(is_big)), len as u64),
            Kind::Sequence { element, is_text, .. } => mix(mix(3, element.hash(is_big)), is_text as u64),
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

    /// Whether it takes the byte order around it, although its hash does not show that.
    const fn hides_order(&self) -> bool {
        match self.kind {
            Kind::Fixed(layout) => layout.stated.is_some() && layout.flags.has(Flags::WORD),
            Kind::Sequence { element, .. } => element.hides_order(),
            _ => false,
        }
    }
}

impl Derived {
    const fn hash(&self, is_big: bool) -> u64 {
        let own_format = self.plan.format(is_big);
        let mut arms = 0u64;
        let mut arm = 0;
        while arm < self.plan.arms.len() {
            let slots = self.plan.arms[arm].slots;
            let mut hash = text(0, self.plan.arms[arm].name);
            let mut index = 0;
            while index < slots.len() {
                hash = mix(hash, slot(&slots[index], self.detail(arm, index), own_format.is_big_endian()));
                index += 1;
            }
            // The tag's hash pairs names with numbers, so the order of the variants does not matter.
            arms = arms.wrapping_add(hash);
            arm += 1;
        }
        let tag = if let Some(tag) = self.tag { tag.schema() } else { 0 };
        let hash = mix(mix(format(4, own_format), arms), tag);
        // Callers pass parameters by position, and rules use them by name. One alone has only one position.
        if self.parameters.len() < 2 {
            return hash;
        }
        let mut names = Text::after(hash);
        let mut parameters = self.parameters;
        while let [name, rest @ ..] = parameters {
            names = names.str(name).str(",");
            parameters = rest;
        }
        names.finish()
    }
}

const fn slot(slot: &Slot<'_>, detail: &Detail, is_outer_big: bool) -> u64 {
    let is_big =
        if let Some(endian) = slot.endian { Format::of(endian).is_big_endian() } else { is_outer_big };
    let mut stored = detail.of.hash(is_big);
    if let Some(word) = detail.word {
        stored = mix(stored, word.schema());
    }
    if is_big != is_outer_big && detail.of.hides_order() {
        stored = mix(stored, 1);
    }
    let mut rule = Text::after(text(stored, slot.name));
    let mut pieces = detail.rule;
    while let [piece, rest @ ..] = pieces {
        rule = rule.piece(piece, slot, is_big);
        pieces = rest;
    }
    let mut hash = rule.finish();
    let mut pieces = detail.rule;
    while let [piece, rest @ ..] = pieces {
        hash = match piece {
            Piece::Number(Seen::Integer(number, _), _) => mix_number(hash, number.bits()),
            Piece::Number(Seen::Truth(holds), _) => mix_number(hash, *holds as u128),
            _ => hash,
        };
        pieces = rest;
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
