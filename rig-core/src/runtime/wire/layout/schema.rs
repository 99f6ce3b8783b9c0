//! A hash of what each byte means. Its values are promised, so nothing here may change.

use super::text::{Text, mix_number};
use super::{Derived, Piece, Seen, Structure, WireLayout};
use crate::runtime::layout::facts::mix;
use crate::shared::arith::Message;
use crate::shared::flags::Flags;
use crate::shared::format::Format;
use crate::shared::framing::{Unit, Whole};

impl Text {
    /// Adds the value of a constant, or its spelling if that cannot be seen.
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

    /// Adds a terminator in one spelling, however it was written.
    const fn terminator(self, bytes: &[u8]) -> Self {
        match bytes {
            [byte] => self.decimal(Whole::signed(*byte as i128)).str("u8"),
            _ => self.str("*").byte_string(bytes),
        }
    }

    const fn piece(self, piece: &Piece, terminator_inherits: bool, is_big: bool) -> Self {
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
            // Only a bit stream has one that is not whole bytes.
            Piece::Terminator(seen @ Seen::Integer(_, width), spelling) if width.bits % 8 != 0 => {
                self.piece(&Piece::Typed(*seen, spelling), terminator_inherits, is_big)
            }
            Piece::Terminator(Seen::Integer(number, width), _) => {
                let len = width.bits / 8;
                if is_big {
                    self.terminator(number.bits().to_be_bytes().split_at(16 - len).1)
                } else {
                    self.terminator(number.bits().to_le_bytes().split_at(len).0)
                }
            }
            Piece::Terminator(seen, spelling) => {
                let order = if is_big && terminator_inherits { " big" } else { "" };
                self.constant(seen, spelling).str(order)
            }
        }
    }
}

const fn mix_text(hash: u64, text: &str) -> u64 {
    Text::after(hash).str(text).finish()
}

const fn mix_format(hash: u64, format: Format) -> u64 {
    mix(hash, format.is_big_endian() as u64 + 2 * format.is_msb_first() as u64)
}

/// Mixes in the numbers for which the text of a rule has a `#`.
const fn mix_numbers(mut hash: u64, mut rule: &[Piece]) -> u64 {
    while let [piece, rest @ ..] = rule {
        hash = match piece {
            Piece::Number(Seen::Integer(number, _), _) => mix_number(hash, number.bits()),
            Piece::Number(Seen::Truth(holds), _) => mix_number(hash, *holds as u128),
            _ => hash,
        };
        rule = rest;
    }
    hash
}

/// Mixes in the text of a rule, and then its numbers.
const fn mix_rule(hash: u64, rule: &[Piece], terminator_inherits: bool, is_big: bool) -> u64 {
    let mut text = Text::after(hash);
    let mut pieces = rule;
    while let [piece, rest @ ..] = pieces {
        text = text.piece(piece, terminator_inherits, is_big);
        pieces = rest;
    }
    mix_numbers(text.finish(), rule)
}

/// Callers pass parameters by position, and rules use them by name. One alone has only one position.
const fn mix_parameters(hash: u64, mut parameters: &[&str]) -> u64 {
    if parameters.len() < 2 {
        return hash;
    }

    let mut names = Text::after(hash);
    while let [name, rest @ ..] = parameters {
        names = names.str(name).str(",");
        parameters = rest;
    }
    names.finish()
}

impl WireLayout {
    /// A hash of what each byte means, the same on every platform and in every release. Pin it with
    /// `#[rep(schema = ..)]`.
    ///
    /// It sees the names and order of fields, variants and parameters, tags, byte order, the attributes that
    /// give sizes, and the values of the constants in them. It does not see the names of types, which kind of
    /// sequence holds the elements, or what your own code does. Of a hand-written type it sees only the least
    /// and the greatest size.
    ///
    /// ```
    /// use rig_rep::wire::Wire;
    ///
    /// #[derive(Wire)]
    /// struct Borrowed<'a>(#[rep(bytes = prefix(u8))] &'a str);
    ///
    /// #[derive(Wire)]
    /// struct Owned(#[rep(bytes = prefix(u8))] String);
    ///
    /// #[derive(Wire)]
    /// struct Longer(#[rep(bytes = prefix(u16))] String);
    ///
    /// assert_eq!(Owned::WIRE_LAYOUT.schema(), Borrowed::WIRE_LAYOUT.schema());
    /// assert_ne!(Owned::WIRE_LAYOUT.schema(), Longer::WIRE_LAYOUT.schema());
    /// ```
    pub const fn schema(&self) -> u64 {
        match self.structure {
            Structure::Fixed(layout) => layout.schema(),
            _ => self.hash(false),
        }
    }

    /// Each structure starts from a number of its own.
    const fn hash(&self, is_big: bool) -> u64 {
        match self.structure {
            Structure::Fixed(layout) => {
                let inherits_big = is_big && layout.stated.is_none();
                mix(mix(1, layout.schema()), inherits_big as u64)
            }
            Structure::Varint { value, is_padded } => {
                let hash = mix(mix_text(2, self.name), value.schema());
                mix(hash, is_padded as u64)
            }
            Structure::Sequence { element, len: None, is_text } => {
                mix(mix(3, element.hash(is_big)), is_text as u64)
            }
            Structure::Derived(derived) => derived.hash(is_big),
            Structure::Manual => {
                let max = if let Some(max) = self.extent.max { max as u64 } else { u64::MAX };
                let sizes = mix(mix(5, self.extent.min as u64), max);
                mix(sizes, self.extent.is_delimited as u64 + 2 * is_big as u64)
            }
            Structure::Sequence { element, len: Some(len), .. } => {
                mix(mix(6, element.hash(is_big)), len as u64)
            }
        }
    }

    /// Whether it takes the byte order around it, although its hash does not show that.
    const fn hides_order(&self) -> bool {
        match self.structure {
            Structure::Fixed(layout) => layout.stated.is_some() && layout.flags.has(Flags::WORD),
            Structure::Sequence { element, .. } => element.hides_order(),
            _ => false,
        }
    }
}

impl Derived {
    const fn hash(&self, is_big: bool) -> u64 {
        let is_big = is_big && !self.plan.chooses_order;
        let mut arms = 0u64;
        let mut arm = 0;
        while arm < self.plan.arms.len() {
            let mut hash = mix_text(0, self.plan.arms[arm].name);
            let mut index = 0;
            while index < self.plan.arms[arm].slots.len() {
                hash = mix(hash, self.hash_slot(arm, index, is_big));
                index += 1;
            }
            // The tag's hash pairs names with numbers, so the order of the variants does not matter.
            arms = arms.wrapping_add(hash);
            arm += 1;
        }

        let structure = if let Unit::Bit = self.plan.unit { 0xb175 } else { 4 };
        let format = mix_format(structure, self.plan.format(is_big));
        let tag = if let Some(tag) = self.tag { tag.schema() } else { 0 };
        let mut hash = mix_parameters(mix(mix(format, arms), tag), self.parameters);
        if self.plan.tag_format(is_big).is_big_endian() != self.plan.format(is_big).is_big_endian() {
            hash = mix(hash, 1);
        }
        if let Some(magic) = self.magic {
            hash = mix(hash, magic.schema());
        }
        if self.rule.is_empty() { hash } else { mix_rule(hash, self.rule, false, false) }
    }

    /// Hashes what a slot stores, its name and its rule.
    const fn hash_slot(&self, arm: usize, index: usize, is_big: bool) -> u64 {
        let slot = &self.plan.arms[arm].slots[index];
        let detail = self.detail(arm, index);
        let is_type_big = self.plan.format(is_big).is_big_endian();
        let is_slot_big = self.is_slot_big(arm, index, is_big);

        let mut stored = detail.of.hash(is_slot_big);
        if let Some(word) = detail.word {
            stored = mix(stored, word.schema());
        }
        if is_slot_big != is_type_big && detail.of.hides_order() {
            stored = mix(stored, 1);
        }

        mix_rule(mix_text(stored, slot.name), detail.rule, slot.terminator_inherits(), is_slot_big)
    }
}

/// Fails constant evaluation if the schema is another.
#[track_caller]
pub const fn require_schema(layout: &WireLayout, pinned: u128) {
    if layout.extent.cycle.is_open() {
        let fact = " has a recursive field that leads to another type, which its schema cannot see\n\
                    help: pin the type that the field holds, and mark only one field of their cycle";
        panic!("{}", Message::quoted(layout.name).and(fact).as_str());
    }

    let found = layout.schema() as u128;
    if found != pinned {
        let rest = "` is {x}, but it is pinned at {x}\n\
                    help: undo the change, or update `schema` and migrate what was stored";
        let rest = Message::new(rest, &[found, pinned]);
        let message = Message::new("the schema of `", &[]).and(layout.name).and(rest.as_str());
        panic!("{}", message.as_str());
    }
}
