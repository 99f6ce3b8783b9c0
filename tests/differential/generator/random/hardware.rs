//! What registers and instruction sets add to a type.

use super::super::Description;
use super::super::feature::{Feature, Features};
use super::super::item::{Item, Spelling, Target, Variant, WrittenTag};
use super::super::support::FORMATS;
use super::super::ty::{Contents, Ty};
use super::{Generator, Scale};
use rig_rep_core::Endian;
use rig_rep_core::model::{Base, Piece, Source};

/// Every word is tried for a type of up to this many bits.
const FEW_BITS: usize = 12;

/// What a type must have to have this feature.
pub(super) fn needs(feature: Feature) -> &'static [Feature] {
    use Feature::*;
    match feature {
        IsWord | Total | Reset | SignedTarget => &[Word],
        Clears => &[Word, Struct],
        Ordered => &[Big],
        WordsTarget => &[Bytes],
        KeepsPadding => &[IgnoresPadding],
        Also | TagRange | ByteTag | Untagged => &[Enum],
        _ => &[],
    }
}

/// Whether any bits are a value of it, at a glance.
fn is_full(ty: &Ty) -> bool {
    match ty {
        Ty::Base(base) => matches!(
            base,
            Base::Unsigned(_) | Base::Signed(_) | Base::F32 | Base::F64 | Base::Char8 | Base::Bool
        ),
        Ty::Leaf(leaf) | Ty::Parameter(leaf, _) => match &leaf.contents {
            Contents::Case(case) => case.features.has(Feature::Total),
            Contents::Like(ty) => {
                ![Feature::Limited, Feature::Const, Feature::OneNan].contains(&leaf.kind) && is_full(ty)
            }
        },
        Ty::Option(_) | Ty::Result(_) | Ty::Inline(_) | Ty::Never => false,
        _ => ty.parts().iter().all(is_full),
    }
}

impl Generator {
    /// Perhaps gives the attributes that leave the bits where they are.
    pub(super) fn equip(&mut self, item: &mut Item) {
        use Feature::*;
        let is_word = matches!(item.target, Some(Target::Word(_)));
        let is_own = !matches!(item.target, Some(Target::Type(_)));
        let marks = [
            (IsWord, is_word, 4),
            (Total, is_word, 30),
            (Reset, is_word, 6),
            (KeepsPadding, item.ignores_padding && is_own, 2),
            (OnlyOrder, item.format.is_some_and(|format| !format.is_big_endian()), 3),
        ];
        let marks = marks.into_iter().filter(|(mark, suits, odds)| *suits && self.gives(*mark, *odds));
        item.marks = marks.map(|(mark, ..)| mark).collect::<Features>().and(item.marks);
        item.spelling = match item.target {
            _ if item.spelling != Spelling::Plain => item.spelling,
            Some(Target::Word(_)) if self.gives(SignedTarget, 8) => Spelling::Signed,
            Some(Target::Bytes(bytes @ 1..)) if self.gives(WordsTarget, 3) => {
                let widths = [16, 32, 64].into_iter().filter(|width| bytes * 8 % width == 0);
                self.rng.choice(Vec::from_iter(widths)).map_or(Spelling::Plain, Spelling::Words)
            }
            _ => Spelling::Plain,
        };
        let can_clear = is_word && !item.is_enum && item.via.is_none();
        for access in [Clears, ReadOnly, WriteOnly] {
            let fields = item.variants.iter_mut().flat_map(|variant| &mut variant.fields);
            let is_flag = |ty: &Ty| can_clear && matches!(ty, Ty::Base(Base::Bool | Base::Unsigned(_)));
            let free =
                fields.filter(|field| field.access.is_none() && (access != Clears || is_flag(&field.ty)));
            if let Some(field) = self.rng.choice(Vec::from_iter(free)).filter(|_| self.gives(access, 12)) {
                field.access = Some(access);
                field.is_cleared_by_zero = self.rng.bool() && self.suite.release.has_flags_that_zero_clears();
            }
        }
        item.inherits = self.one_in(3);
        for field in item.variants.iter_mut().flat_map(|variant| &mut variant.fields) {
            field.inherits = field.ty.traits().undecided && self.one_in(3);
        }
        if self.gives(ByteTag, 4) {
            spell_tags_as_bytes(item);
        }
    }

    pub(super) fn is_total(&mut self, item: &Item, description: &Description) -> bool {
        let bits = description.bits();
        let accepts = |word| description.decode(&item.bytes_of(word, bits)).is_some();
        let is_plain = !item.is_enum && item.fields().all(|field| is_full(&field.ty));
        !description.traits.guarded
            && !description.traits.addressed
            && !description.traits.lossy
            && !description.traits.converted
            && match bits {
                ..=FEW_BITS => (0..1 << bits).all(accepts),
                _ => {
                    // The derive gives up on a wide code, since it would have to try each one.
                    let is_coded = item.via.as_ref().is_some_and(|(via, _)| via != "tight");
                    ((is_plain && !is_coded) || item.takes_words())
                        && (0..bits).map(|bit| 1 << bit).chain([0, u128::MAX >> (128 - bits)]).all(accepts)
                }
            }
    }

    /// The word of some value.
    pub(super) fn reset(&mut self, item: &Item, description: &Description) -> Option<u128> {
        let value = description
            .definition()
            .sample(&mut || self.rng.u128(..))
            .filter(|_| !description.traits.guarded)?;
        let word = item.word_of(&description.encode(&value).ok()?, description.bits());
        // Kept padding is packed from this word, which the reference does not do. One variant's fields would
        // show in another's padding.
        let has_variants = item.is_enum
            || (item.fields().flat_map(|field| field.ty.all()))
                .any(|ty| matches!(ty, Ty::Option(_) | Ty::Result(_) | Ty::Inline(_)));
        (word == 0 || !has_variants || !item.marks.has(Feature::KeepsPadding)).then_some(word)
    }

    /// Perhaps gives some variants further tags, or a range that they hold, among those that `width` bits
    /// have free.
    pub(super) fn add_ranges(&mut self, item: &mut Item, width: usize, is_signed: bool) {
        let half = 1 << (width.min(7) - 1);
        let (least, end) = if is_signed { (-half, half) } else { (0, 2 * half) };
        for kind in [Feature::TagRange, Feature::Also, Feature::Also] {
            let first = self.rng.i128(least..end);
            let is_taken = |tag| {
                item.variants.iter().any(|variant| {
                    variant.own_tag() == Some(tag)
                        || variant.ranges().any(|(first, last)| (first..=last).contains(&tag))
                })
            };
            let free = (first..end).skip_while(|tag| is_taken(*tag)).take_while(|tag| !is_taken(*tag));
            let free: Vec<i128> =
                free.take(self.rng.usize(1..5) + usize::from(kind == Feature::TagRange)).collect();
            let (Some(&first), Some(&last), true) = (free.first(), free.last(), self.gives(kind, 5)) else {
                continue;
            };
            if kind == Feature::Also {
                let plain = item.variants.iter_mut().filter(|variant| !variant.holds_tag());
                self.rng
                    .choice(Vec::from_iter(plain))
                    .into_iter()
                    .for_each(|variant| variant.also.push((first, last)));
            } else if first < last
                && item
                    .variants
                    .iter()
                    .all(|variant| !matches!(variant.written_tag, Some(WrittenTag::Discriminant(_))))
            {
                let base = if is_signed { Base::Signed(width as u8) } else { Base::Unsigned(width as u8) };
                let raw = self.limited_to(base, Some((first, last)), 1, None);
                let is_named = self.rng.bool();
                let payload = self.rng.bool().then(|| self.field_type());
                let fields = raw.into_iter().chain(payload).map(|ty| self.field(is_named, ty)).collect();
                item.variants.push(Variant {
                    range: Some((first, last)),
                    ..Self::variant(item.variants.len(), fields)
                });
            }
        }
    }

    /// An earlier type, and ranges and constants among the words that it leaves free.
    pub(super) fn untagged(&mut self) -> Option<Item> {
        self.allows(Feature::Untagged).then_some(())?;
        self.add_wish(Feature::Untagged);
        self.style.scale = Scale::Tiny;
        let mut types = vec![self.field_type()];
        let first = Item {
            variants: vec![Self::variant(0, vec![self.field(false, types[0].clone())])],
            ..Item::default()
        };
        let total = self.width_of(&types[0]).filter(|bits| (1..=FEW_BITS).contains(bits))?;
        let first = Item { target: Some(Target::Word(total)), ignores_padding: true, ..first };
        // The variants must be apart in any order that they could inherit, and whatever is done with padding.
        let firsts = FORMATS.map(|format| Item { format: Some(format), ..first.clone() });
        let taken: Vec<_> =
            firsts.iter().map(|first| Some((first, self.world().describe(first)?))).collect::<Option<_>>()?;
        // The proof cannot ask what a target type refuses.
        (!taken[0].1.traits.converted).then_some(())?;
        let is_free = |word: &i128| {
            taken.iter().all(|(first, taken)| taken.decode(&first.bytes_of(*word as u128, total)).is_none())
        };
        let free: Vec<i128> = (0..1 << total).filter(is_free).collect();
        for run in free.chunk_by(|a, b| a + 1 == *b).flat_map(|run| run.chunks(5)).step_by(2).take(3) {
            types.extend(self.limited_to(
                Base::Unsigned(total as u8),
                Some((run[0], run[run.len() - 1])),
                1,
                None,
            ));
        }
        let mut item = Item { is_enum: true, target: self.container_of(total), ..Item::default() };
        for (index, ty) in types.into_iter().enumerate() {
            let is_named = self.one_in(3);
            item.variants.push(Self::variant(index, vec![self.field(is_named, ty)]));
        }
        if self.gives(Feature::CatchAll, 3) {
            self.add_catch_all(&mut item, total, false);
        }
        for variant in &mut item.variants {
            let source = Source::Factor { index: 0, from: 0 };
            variant.pieces =
                Some(vec![Piece { at: 0.into(), width: (total as u128).into(), source, mark: None }]);
            variant.pattern = Some(String::new());
        }
        self.decorate(&mut item);
        item.marks = item.marks.and(Features::of(&[Feature::Untagged]));
        Some(item)
    }
}

/// Writes the same tags as strings, if they are whole bytes in a stated order.
fn spell_tags_as_bytes(item: &mut Item) -> Option<()> {
    let width = item.tag_bits.or(item.raw_bits()).filter(|width| width % 8 == 0)?;
    let format = item.format?;
    let is_unsigned =
        item.variants.iter().all(|variant| variant.tag >= 0 && variant.ranges().all(|(first, _)| first >= 0));
    (is_unsigned && !item.marks.has(Feature::OnlyOrder) && !item.has_patterns()).then_some(())?;
    for variant in &mut item.variants {
        if let Some(WrittenTag::Attribute(text)) = &mut variant.written_tag {
            let mut bytes = variant.tag.to_le_bytes()[..width / 8].to_vec();
            if format.endian == Endian::Big {
                bytes.reverse();
            }
            *text = format!("b\"{}\"", bytes.escape_ascii());
        }
    }
    Some(())
}
