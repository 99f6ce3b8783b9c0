//! Random structs and enums, and the attributes that any layout may have.

use super::super::describe::tag_width;
use super::super::feature::{Feature, Features};
use super::super::item::{Field, Item, Variant, WrittenTag};
use super::super::support::FORMATS;
use super::super::ty::{Seen, Ty};
use super::{Generator, Scale};
use rig_rep_core::Endian;
use rig_rep_core::model::Base;

impl Generator {
    /// A struct or an enum with no attributes.
    pub(super) fn bare(&mut self) -> Item {
        let is_enum = self.gives(Feature::Enum, 2) || !self.allows(Feature::Struct);
        let count =
            if is_enum { self.weighted(&[(1, 0), (3, 1), (12, 2), (12, 3), (6, 4), (3, 6)]) } else { 1 };
        let mut shared = Vec::<Field>::new();
        let has_payloads = !is_enum || !self.one_in(5);
        let mut variants = Vec::<Variant>::new();
        for index in 0..count {
            if let Some(earlier) = self.rng.choice(&variants).filter(|_| self.one_in(6)) {
                variants.push(Self::variant(index, earlier.fields.clone()));
                continue;
            }
            let sizes = if is_enum { [0, 1, 1, 1, 2, 2, 3] } else { [self.rng.usize(..2), 1, 2, 2, 3, 3, 4] };
            let size = if has_payloads { self.pick(&sizes) } else { 0 };
            let is_named = !self.one_in(3);
            let mut fields: Vec<Field> = Vec::new();
            for _ in 0..size {
                let again = self
                    .rng
                    .choice(&shared)
                    .filter(|old| fields.iter().all(|field| field.name != old.name))
                    .cloned();
                fields.push(again.filter(|_| is_named && !self.one_in(3)).unwrap_or_else(|| {
                    let ty = self.field_type();
                    self.field(is_named, ty)
                }));
            }
            shared.extend(fields.iter().filter(|field| field.name.is_some()).cloned());
            variants.push(Self::variant(index, fields));
        }
        while !self.owed.is_empty() && !variants.is_empty() {
            let arm = self.rng.usize(..variants.len());
            let ty = self.field_type();
            let fields = &mut variants[arm].fields;
            let at = self.rng.usize(..=fields.len());
            let is_named = fields.first().is_none_or(|field| field.name.is_some());
            fields.insert(at, self.field(is_named, ty));
        }
        Item { is_enum, variants, ..Item::default() }
    }

    pub(super) fn field(&mut self, is_named: bool, ty: Ty) -> Field {
        Field::new(is_named.then(|| self.fresh("f")), ty)
    }

    pub(super) fn variant(index: usize, fields: Vec<Field>) -> Variant {
        Variant { name: format!("V{index}"), fields, tag: index as i128, ..Variant::default() }
    }

    /// Perhaps states a format, and gives the attributes that go with any layout.
    pub(super) fn decorate(&mut self, item: &mut Item) {
        use Feature::*;
        let formats = [Little, Big, Order, Order].into_iter().zip(FORMATS);
        let formats: Vec<_> =
            formats.filter(|(feature, _)| self.allows(*feature)).map(|(_, format)| format).collect();
        let is_stated =
            !self.allows(Inherits) || self.one_in(if self.style.scale == Scale::Bytes { 2 } else { 4 });
        item.format = self.rng.choice(formats).filter(|_| is_stated);
        item.ignores_padding = self.gives(IgnoresPadding, 7);
        item.const_fn = !item.contents().needs_traits && self.gives(ConstFn, 3);
        item.validate = self.gives(Validate, 10);
        let marks =
            [(KeepsBranches, 6), (Unpublished, 20), (Crate, 4), (Size, 4), (Hashes, 12), (CountsDown, 8)];
        item.marks = Features::from_iter(
            marks.into_iter().filter(|(mark, odds)| self.gives(*mark, *odds)).map(|(mark, _)| mark),
        );
    }

    pub(super) fn own_endian(&mut self) -> Option<Endian> {
        let odds = if self.wants(Feature::FieldEndian) { 2 } else { 4 };
        (self.style.scale == Scale::Bytes && self.allows(Feature::FieldEndian) && self.one_in(odds))
            .then(|| self.pick(&[Endian::Little, Endian::Big]))
    }

    /// Perhaps gives some fields their own byte order, or padding.
    pub(super) fn space_fields(&mut self, item: &mut Item) {
        let unit = if self.style.scale == Scale::Bytes { 8 } else { 1 };
        let odds = if self.wants(Feature::Padded) { 3 } else { 10 };
        for variant in &mut item.variants {
            let first = usize::from(variant.holds_tag());
            let movable = variant.fields[first..].iter_mut();
            for field in movable.filter(|field| field.name.is_none() || field.name != item.aligned) {
                field.endian = self.own_endian();
                [field.pad_before, field.pad_after] =
                    [(); 2].map(|()| if self.one_in(odds) { unit * self.rng.usize(1..4) } else { 0 });
            }
        }
    }

    /// Perhaps chooses the tags of an enum, their width, and a catch-all. Unless it `is_free`,
    /// that is only where one of them is wished for.
    pub(super) fn choose_tags(&mut self, item: &mut Item, is_free: bool) {
        use Feature::*;
        let is_wanted = self.wish.features.has_any(&[
            Tag,
            Discriminant,
            Repr,
            TagBits,
            CatchAll,
            Also,
            TagRange,
            ByteTag,
        ]);
        if !item.is_enum || item.variants.is_empty() || !(is_wanted || (is_free && self.rng.bool())) {
            return;
        }
        let is_signed = self.one_in(4);
        let by_discriminant = self.wants(Discriminant)
            || (!self.wish.features.has_any(&[Tag, TagRange, ByteTag]) && self.rng.bool());
        let has_catch_all = self.gives(CatchAll, 3);
        let has_fields = has_catch_all || item.fields().next().is_some() || self.wants(Aligned);
        if (by_discriminant && has_fields) || self.gives(Repr, 4) {
            let bits = self.pick(&[8, 8, 16, 32]);
            item.repr = Some(if is_signed { Base::Signed(bits) } else { Base::Unsigned(bits) });
        }
        let ty = item
            .repr
            .map_or(if by_discriminant { "isize".into() } else { "i64".into() }, |repr| repr.to_string());
        let spread = if self.style.scale == Scale::Tiny { 8 } else { 100 };
        let mut next = 0;
        for variant in &mut item.variants {
            if !self.one_in(3) {
                next = self.rng.i128(if is_signed { -spread / 2..spread / 2 } else { 0..spread });
                // `auto` drops only the tags that it can see are a plain sum's.
                let is_searched = self.wish.features.has_any(&[TermTarget, PlainTarget, ConvertedTarget]);
                let text = if is_searched { next.to_string() } else { self.spelt(next, &ty) };
                variant.written_tag = Some(if by_discriminant && !(self.wants(Tag) && self.rng.bool()) {
                    WrittenTag::Discriminant(text)
                } else {
                    WrittenTag::Attribute(text)
                });
            }
            variant.tag = next;
            next += 1;
        }
        let needed = tag_width(item).max(1) + self.rng.usize(..2);
        let width = if self.style.scale == Scale::Bytes { self.pick(&[8, 16]) } else { needed };
        self.add_ranges(item, width, item.variants.iter().any(|variant| variant.tag < 0));
        if has_catch_all {
            self.add_catch_all(item, width, true);
        }
        if self.gives(TagBits, 3) || (self.wants(ByteTag) && !has_catch_all) {
            item.tag_bits = Some(width);
        }
    }

    pub(super) fn add_catch_all(&mut self, item: &mut Item, width: usize, may_have_payload: bool) {
        let is_named = self.rng.bool();
        let raw = Ty::Base(Base::Unsigned(width as u8));
        let mut fields = vec![self.field(is_named, raw)];
        for _ in 0..if may_have_payload { self.pick(&[0, 0, 1, 2]) } else { 0 } {
            let ty = self.field_type();
            fields.push(self.field(is_named, ty));
        }
        let mut variant = Variant { catch_all: true, ..Self::variant(item.variants.len(), fields) };
        // Rust counts it among the discriminants, so there it comes last, and is given a free one.
        let has_discriminants = item
            .variants
            .iter()
            .any(|variant| matches!(variant.written_tag, Some(WrittenTag::Discriminant(_))));
        variant.written_tag = has_discriminants.then(|| WrittenTag::Discriminant("120".into()));
        let at = if has_discriminants { item.variants.len() } else { self.rng.usize(..=item.variants.len()) };
        item.variants.insert(at, variant);
    }

    /// Gives every variant one more field, which is to be `aligned`. It comes first unless `anywhere`.
    pub(super) fn add_common_field(&mut self, item: &mut Item, anywhere: bool) -> Option<()> {
        let ty = match self.wants(Feature::Dense) {
            // Any other type may be a digit, which has no offset.
            true => Ty::Base(self.integer()),
            false => (0..9).map(|_| self.field_type()).find(|ty| matches!(ty, Ty::Base(_) | Ty::Leaf(_)))?,
        };
        let common = self.field(true, ty);
        for variant in &mut item.variants {
            variant
                .fields
                .iter_mut()
                .for_each(|field| field.name = field.name.take().or_else(|| Some(self.fresh("f"))));
            let first = usize::from(variant.holds_tag());
            variant.fields.insert(
                if anywhere { self.rng.usize(first..=variant.fields.len()) } else { first },
                common.clone(),
            );
        }
        self.suite.env.size(&item.term(Seen::Own)).ok()??;
        self.suite.env.size(&common.ty.term(Seen::Own)).ok()?.filter(|bits| *bits > 0)?;
        item.aligned = common.name;
        Some(())
    }
}
