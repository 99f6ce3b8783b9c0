//! Types whose bits are given by number: `at`, `tag_at` and `pattern`.

use super::super::describe::tag_width;
use super::super::feature::Feature;
use super::super::item::{Field, Item, Variant, WrittenTag};
use super::super::ty::{Seen, Ty};
use super::{Generator, Scale};
use rig_rep_core::model::{Base, Piece, Source};

pub(super) fn piece(at: usize, width: usize, source: Source) -> Piece {
    Piece { at: (at as u128).into(), width: (width as u128).into(), source, mark: None }
}

/// One bit of a pattern.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bit {
    Free,
    Constant(bool),
    /// Ignored, and written as this.
    Ignored(bool),
    /// A field, and which of its bits.
    Field(usize, usize),
    /// The same bit again.
    Copy(usize, usize),
}

pub(super) fn fix(bits: &mut [Bit], at: usize, width: usize, value: usize) {
    (0..width).for_each(|bit| bits[at + bit] = Bit::Constant(value >> bit & 1 == 1));
}

impl Generator {
    pub(super) fn width_of(&self, ty: &Ty) -> Option<usize> {
        self.world().tight_width(&ty.term(Seen::Own))
    }

    /// Now and then limits an integer to values that leave its top bits zero.
    fn lower_limit(&mut self, field: &mut Field) {
        let Ty::Base(base @ (Base::Unsigned(3..) | Base::Signed(3..))) = field.ty else { return };
        if self.suite.release.can_leave_out_high_zeros() && self.allows(Feature::Limited) && self.one_in(4) {
            let max = self.rng.i128(1..1 << (base.bits() - 2).min(100));
            let min = self.pick(&[0, 0, 1, max / 2]);
            field.ty = self.limited_to(base, Some((min, max)), 1, None).expect("the range is not empty");
        }
    }

    /// How many of a field's top bits get no place.
    fn left_out(&mut self, ty: &Ty) -> usize {
        match ty {
            Ty::Leaf(leaf) if leaf.high_zeros > 0 => self.pick(&[leaf.high_zeros, leaf.high_zeros, 1, 0]),
            _ => 0,
        }
    }

    /// Fields at chosen offsets. Offsets here count from the end that the first field takes.
    pub(super) fn with_offsets(&mut self) -> Option<Item> {
        let mut item = self.bare();
        self.choose_tags(&mut item, true);
        if self.wants(Feature::Aligned) {
            self.add_common_field(&mut item, false)?;
        }
        for variant in &mut item.variants {
            let first = usize::from(variant.holds_tag());
            let is_free = |field: &&mut Field| item.aligned.is_none() || field.name != item.aligned;
            variant.fields[first..].iter_mut().filter(is_free).for_each(|field| self.lower_limit(field));
        }
        self.decorate(&mut item);
        let unit = if self.style.scale == Scale::Bytes { 8 } else { 1 };
        let raw = item.raw_bits();
        let tag_len = if item.is_enum { item.tag_bits.or(raw).unwrap_or(tag_width(&item)) } else { 0 };
        let tag_start = if tag_len > 0 {
            unit * self.pick(&[0, usize::from(self.wants(Feature::TagAt)), 1, 2, 5])
        } else {
            0
        };
        let tag = tag_start..tag_start + tag_len;
        let mut spans = Vec::new();
        let mut total = tag_start + tag_len;
        let collides = |start: usize, width: usize| width > 0 && start < tag.end && tag.start < start + width;
        for variant in &item.variants {
            let mut order = Vec::from_iter(usize::from(variant.holds_tag())..variant.fields.len());
            let mut next = 0;
            let mut field_spans = vec![(tag_start, tag_len); variant.fields.len()];
            // An aligned field comes first, with no gap before it.
            let is_aligned = item.aligned.is_some();
            if self.rng.bool() {
                self.rng.shuffle(&mut order[usize::from(is_aligned)..]);
            }
            for (position, index) in order.into_iter().enumerate() {
                let gap = if is_aligned && position == 0 { 0 } else { unit * self.pick(&[0, 0, 0, 1, 2]) };
                let start = next + gap;
                let ty = &variant.fields[index].ty;
                let width = self.width_of(ty)? - self.left_out(ty);
                field_spans[index] = (if collides(start, width) { tag.end } else { start }, width);
                next = field_spans[index].0 + width;
            }
            total = total.max(next);
            spans.push(field_spans);
        }
        total += unit * self.pick(&[0, 0, 1, 3]);
        total = if total > 128 || self.wants(Feature::Bytes) { total.next_multiple_of(8) } else { total };
        item.target = Some(self.container_of(total)?);
        let counts_down = item.marks.has(Feature::CountsDown);
        let is_msb_first = counts_down || item.format.is_some_and(|format| format.is_msb_first());
        let lowest = |start: usize, width: usize| if is_msb_first { total - start - width } else { start };
        let number = |start: usize, width: usize| if counts_down { start } else { lowest(start, width) };
        let is_named = |tag: &WrittenTag| {
            let (WrittenTag::Attribute(text) | WrittenTag::Discriminant(text)) = tag;
            text.parse::<i128>().is_err()
        };
        if tag_start > 0
            || (tag_len > 0 && item.variants.iter().flat_map(|variant| &variant.written_tag).any(is_named))
        {
            // With `tag_bits`, `tag_at` gives only the lowest bit.
            item.tag_at = Some((number(tag_start, tag_len), tag_len));
        } else if tag_len == 0 {
            item.variants.iter_mut().for_each(|variant| variant.written_tag = None);
        }
        for (variant, spans) in item.variants.iter_mut().zip(spans) {
            let stored_tag = variant.own_tag().map(|tag| (tag as u128).into());
            let ranges = Vec::from_iter(variant.tag_ranges());
            let source = match stored_tag {
                Some(only) if ranges.is_empty() => Source::Tag(only),
                _ => Source::Tags { own: stored_tag, ranges: ranges.into() },
            };
            let own_tag = piece(lowest(tag_start, tag_len), tag_len, source);
            let mut pieces = Vec::from_iter((item.is_enum && !variant.catch_all).then_some(own_tag));
            let mut next = 0;
            for (index, (field, (start, width))) in variant.fields.iter_mut().zip(spans).enumerate() {
                if variant.range.is_none() || index > 0 {
                    pieces.push(piece(lowest(start, width), width, Source::Factor { index, from: 0 }));
                }
                if (variant.catch_all || variant.range.is_some()) && index == 0 {
                    continue;
                }
                if self.width_of(&field.ty)? > width {
                    pieces.push(piece(0, 0, Source::HighZeros { index }));
                    field.at = Some(format!("{0}..{1}", number(start, width), number(start, width) + width));
                    next = start + width;
                    continue;
                }
                let follows = start == if collides(next, width) { tag.end } else { next };
                let is_padded = start > next && !collides(next, start - next + width);
                match (follows, is_padded, self.one_in(3)) {
                    (true, _, false) => {}
                    (_, true, true) => field.pad_before = start - next,
                    _ => field.at = Some(self.range(number(start, width), width)),
                }
                field.endian = self.own_endian();
                next = start + width;
            }
            variant.pieces = Some(pieces);
        }
        (item.tag_at.is_some() || item.fields().any(|field| field.at.is_some())).then_some(item)
    }

    fn range(&mut self, at: usize, width: usize) -> String {
        let low = self.spelt(at as i128, "usize");
        match self.rng.u8(..3) {
            0 if width > 0 => format!("{low}..{}", at + width),
            1 if width > 0 => format!("{low}..={}", at + width - 1),
            _ => low,
        }
    }

    /// An instruction set: an opcode, for some variants further constants, and fields in the rest.
    pub(super) fn with_patterns(&mut self) -> Option<Item> {
        // In a lone variant, any field that is not split is aligned.
        let is_lone = self.wish.features.has_any(&[Feature::Struct, Feature::Aligned]);
        let count = if is_lone { 1 } else { self.weighted(&[(3, 1), (3, 2), (3, 4), (3, 9), (1, 20)]) };
        let total = match self.style.scale {
            Scale::Tiny => self.rng.usize(if count < 8 { 5..11 } else { 9..13 }),
            Scale::Bytes => self.pick(&[16, 32, 32, 48, 64]),
            Scale::Mixed => self.rng.usize(17..65),
            Scale::Wide => self.pick(&[65, 100, 128, 136, 200]),
        };
        let words = self.disjoint_words(count, total, 6);
        self.instruction_set(words)
    }

    /// About `count` words of `total` bits that their constants tell apart. One split in `stray_odds` is
    /// not on the usual bits.
    pub(super) fn disjoint_words(&mut self, count: usize, total: usize, stray_odds: usize) -> Vec<Vec<Bit>> {
        let mut places = [self.rng.usize(1..4), self.rng.usize(1..3), 1]
            .map(|width| (self.rng.usize(..=total - width), width));
        places.sort_by_key(|(_, width)| std::cmp::Reverse(*width));
        let mut words = vec![vec![Bit::Free; total]];
        // Each round splits one word on bits that it leaves free, so all stay disjoint.
        for _ in 0..200 {
            let which = self.rng.usize(..words.len());
            let (at, width) = self.pick(&places);
            let at = if self.one_in(stray_odds) { self.rng.usize(..=total - width) } else { at };
            if words.len() >= count || words[which][at..at + width].iter().any(|bit| *bit != Bit::Free) {
                continue;
            }
            let word = words.swap_remove(which);
            let mut values = Vec::from_iter(0..1 << width);
            self.rng.shuffle(&mut values);
            for value in values.into_iter().take(self.rng.usize(2..=1 << width)) {
                let mut split = word.clone();
                fix(&mut split, at, width, value);
                words.push(split);
            }
        }
        words
    }

    /// A type with a variant for each of these words.
    pub(super) fn instruction_set(&mut self, words: Vec<Vec<Bit>>) -> Option<Item> {
        let total = words.first()?.len();
        let mut item = Item {
            is_enum: words.len() > 1 || !self.allows(Feature::Struct) || self.gives(Feature::Enum, 4),
            ..Item::default()
        };
        let mut known = Vec::new();
        let forms =
            if words.len() > 2 && self.rng.bool() { self.forms(&words, &mut known) } else { Vec::new() };
        for mut word in words {
            if let Some((form, fields)) = self.rng.choice(&forms).filter(|_| !self.one_in(8)) {
                let operands = word.iter_mut().zip(form).filter(|(_, bit)| matches!(bit, Bit::Field(..)));
                operands.for_each(|(slot, bit)| *slot = *bit);
                item.variants.push(self.patterned(item.variants.len(), word, fields.clone()));
                continue;
            }
            let is_named = !self.one_in(4);
            let mut fields = Vec::new();
            if item.is_enum && total <= 128 && self.one_in(5) {
                self.split_by_value(&mut word, &mut fields, is_named, &mut item);
            }
            self.fill(&mut word, &mut fields, is_named, &mut known);
            item.variants.push(self.patterned(item.variants.len(), word, fields));
        }
        if item.is_enum && total <= 128 && self.gives(Feature::CatchAll, 3) {
            self.add_catch_all(&mut item, total, false);
            let arm = item.catch_all()?;
            item.variants[arm].pieces = Some(vec![piece(0, total, Source::Factor { index: 0, from: 0 })]);
        }
        if item.is_enum && (self.gives(Feature::Repr, 8) || self.wants(Feature::Discriminant)) {
            // Among patterns, these are Rust's business alone.
            item.repr = Some(Base::Unsigned(16));
            item.variants[0].written_tag =
                self.gives(Feature::Discriminant, 2).then(|| WrittenTag::Discriminant("7".into()));
        }
        if self.wants(Feature::Aligned) {
            let name = item.fields().find(|field| matches!(field.ty, Ty::Base(_)))?.name.clone();
            item.aligned = name.filter(|_| item.variants.len() == 1);
        }
        item.target = Some(self.container_of(total)?);
        self.decorate(&mut item);
        Some(item)
    }

    /// A few sets of operands that fit in any of the words. Variants of one form share their code.
    fn forms(&mut self, words: &[Vec<Bit>], known: &mut Vec<Field>) -> Vec<(Vec<Bit>, Vec<Field>)> {
        let opcode = |at: usize| words.iter().map(|word| word[at]).find(|bit| *bit != Bit::Free);
        let blank = Vec::from_iter((0..words[0].len()).map(|at| opcode(at).unwrap_or(Bit::Free)));
        let form = |_| {
            let mut word = blank.clone();
            let mut fields = Vec::new();
            let is_named = !self.one_in(4);
            self.fill(&mut word, &mut fields, is_named, known);
            (word, fields)
        };
        (0..1 + words.len() / 4).map(form).collect()
    }

    /// Adds a variant that takes the lowest values of some bits, and leaves `word` the others.
    fn split_by_value(&mut self, word: &mut [Bit], fields: &mut Vec<Field>, is_named: bool, item: &mut Item) {
        let width = self.rng.usize(2..5);
        let Some(at) = word.windows(width).position(|bits| bits.iter().all(|bit| *bit == Bit::Free)) else {
            return;
        };
        let base = Base::Unsigned(width as u8);
        let last = self.pick(&[0, 0, 1, 2]);
        let mut other = word.to_vec();
        let mut place = |word: &mut [Bit], range| {
            (0..width).for_each(|bit| word[at + bit] = Bit::Field(0, bit));
            let ty = self.limited_to(base, Some(range), 1, None).expect("the range is not empty");
            self.field(is_named, ty)
        };
        fields.push(place(word, (last + 1, (1 << width) - 1)));
        let mut others = Vec::from_iter((last > 0).then(|| place(&mut other, (0, last))));
        if last == 0 {
            fix(&mut other, at, width, 0);
        }
        self.fill(&mut other, &mut others, is_named, &mut Vec::new());
        item.variants.push(self.patterned(item.variants.len(), other, others));
    }

    /// Puts fields in the free bits, split where they must be or by chance. `known` are earlier ones.
    fn fill(&mut self, word: &mut [Bit], fields: &mut Vec<Field>, is_named: bool, known: &mut Vec<Field>) {
        for _ in 0..self.rng.usize(1..4).max(self.owed.len()) {
            let again = self
                .rng
                .choice(&*known)
                .filter(|old| is_named && fields.iter().all(|field| field.name != old.name))
                .cloned();
            let mut field = again.filter(|_| known.len() > 4 || self.rng.bool()).unwrap_or_else(|| {
                let ty = self.field_type();
                let mut field = self.field(is_named, ty);
                self.lower_limit(&mut field);
                field
            });
            let skipped = if let Ty::Leaf(leaf) = &field.ty { self.pick(&[0, leaf.low_zeros]) } else { 0 };
            let left_out = if skipped == 0 { self.left_out(&field.ty) } else { 0 };
            let mut free: Vec<usize> = (0..word.len()).filter(|&at| word[at] == Bit::Free).collect();
            let Some(width) = self
                .width_of(&field.ty)
                .map(|width| width - skipped - left_out)
                .filter(|width| *width <= free.len().min(128))
            else {
                continue;
            };
            let run = free.windows(width.max(1)).filter(|run| run[run.len() - 1] - run[0] + 1 == width);
            let run = run.min_by_key(|run| run[0] % 8).map(<[_]>::to_vec).filter(|_| !self.one_in(4));
            field.endian = self.own_endian().filter(|_| {
                left_out == 0 && run.as_ref().is_some_and(|run| run[0] % 8 == 0 && width % 8 == 0)
            });
            let turn = self.rng.usize(..=free.len());
            free.rotate_left(turn);
            for (bit, at) in run.unwrap_or(free).into_iter().take(width).enumerate() {
                word[at] = Bit::Field(fields.len(), skipped + bit);
            }
            known.extend(is_named.then(|| field.clone()));
            fields.push(field);
        }
    }

    /// Stores some bits of an integer again, in bits that are free.
    fn copy_a_field(&mut self, word: &mut [Bit], fields: &[Field]) -> Option<()> {
        let is_integer = |field: &Field| {
            matches!(field.ty, Ty::Base(Base::Unsigned(_) | Base::Signed(_))) && field.endian.is_none()
        };
        let index = fields.iter().position(is_integer)?;
        let width = self.width_of(&fields[index].ty)?;
        let from = if self.rng.bool() { 0 } else { self.rng.usize(..width) };
        let free = word.iter_mut().filter(|bit| **bit == Bit::Free);
        free.zip(from..width).for_each(|(bit, field_bit)| *bit = Bit::Copy(index, field_bit));
        Some(())
    }

    /// The variant for a word, whose free bits become constants or are ignored.
    pub(super) fn patterned(&mut self, index: usize, mut word: Vec<Bit>, fields: Vec<Field>) -> Variant {
        if self.gives(Feature::Copied, 8) {
            self.copy_a_field(&mut word, &fields);
        }
        let has_ones = self.gives(Feature::Ones, 12);
        let is_loose = has_ones || self.one_in(8);
        let is_zero = self.rng.bool();
        let mut names: Vec<_> = (0..)
            .zip(&fields)
            .map(|(index, field)| field.name.clone().unwrap_or_else(|| format!("_{index}")))
            .collect();
        let is_plain = |field: &Field| matches!(field.ty, Ty::Base(_)) && field.endian.is_none();
        let opened = fields
            .windows(2)
            .position(|pair| pair.iter().all(is_plain))
            .filter(|_| self.gives(Feature::Path, 6));
        let mut declared = fields.clone();
        if let Some(index) = opened {
            let pair = Ty::Tuple(vec![fields[index].ty.clone(), fields[index + 1].ty.clone()]);
            declared.splice(index..index + 2, [self.field(fields[index].name.is_some(), pair)]);
            names = (0..)
                .zip(&declared)
                .flat_map(|(at, field)| {
                    let name = field.name.clone().unwrap_or_else(|| format!("_{at}"));
                    if at == index { vec![format!("{name}.0"), format!("{name}.1")] } else { vec![name] }
                })
                .collect();
        }
        for bit in word.iter_mut().filter(|bit| **bit == Bit::Free) {
            *bit = if is_loose && self.rng.bool() {
                Bit::Ignored(has_ones && self.rng.bool())
            } else {
                Bit::Constant(!is_zero && self.rng.bool())
            };
        }
        let continues = |low: &Bit, high: &Bit| match (*low, *high) {
            (Bit::Field(a, from), Bit::Field(b, next)) | (Bit::Copy(a, from), Bit::Copy(b, next)) => {
                a == b && from + 1 == next
            }
            pair => matches!(pair, (Bit::Constant(_), Bit::Constant(_)) | (Bit::Ignored(_), Bit::Ignored(_))),
        };
        let mut parts = Vec::new();
        let mut pieces = Vec::new();
        let mut at = 0;
        for run in word.chunk_by(continues).flat_map(|run| run.chunks(128)) {
            let width = run.len();
            let is_one = |bit: &Bit| matches!(bit, Bit::Constant(true) | Bit::Ignored(true));
            let value = run.iter().rfold(0, |value, bit| value << 1 | u128::from(is_one(bit)));
            let digits = width / 4;
            let constant =
                if width % 4 == 0 { format!("0x{value:0digits$x}") } else { format!("0b{value:0width$b}") };
            let slice = |index: usize, from: usize| {
                let name = &names[index];
                let ty = &fields[index].ty;
                let is_whole = matches!(ty, Ty::Base(_)) && self.width_of(ty) == Some(width);
                if is_whole { name.clone() } else { format!("{name}[{}:{from}]", from + width - 1) }
            };
            let (text, source) = match run[0] {
                Bit::Field(index, from) => (slice(index, from), Source::Factor { index, from }),
                Bit::Copy(index, from) => {
                    (format!("copy({})", slice(index, from)), Source::Copy { index, from })
                }
                Bit::Ignored(_) if value != 0 => (format!("_({constant})"), Source::Preferred(value)),
                Bit::Ignored(_) => {
                    (if width == 1 { "_".into() } else { format!("_[{}:0]", width - 1) }, Source::Ignored)
                }
                Bit::Constant(_) | Bit::Free => (constant, Source::Constant(value)),
            };
            parts.insert(0, text);
            pieces.push(piece(at, width, source));
            at += width;
        }
        for (index, field) in fields.iter().enumerate() {
            let is_top = |bit: &Bit| {
                self.width_of(&field.ty).is_some_and(|width| *bit == Bit::Field(index, width - 1))
            };
            if matches!(&field.ty, Ty::Leaf(leaf) if leaf.high_zeros > 0) && !word.iter().any(is_top) {
                pieces.push(piece(0, 0, Source::HighZeros { index }));
            }
        }
        Variant {
            pattern: Some(parts.join(", ")),
            pieces: Some(pieces),
            opened,
            ..Self::variant(index, declared)
        }
    }
}
