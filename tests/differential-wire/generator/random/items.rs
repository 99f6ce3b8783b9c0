//! Structs and enums.

use super::super::item::{Magic, Variant};
use super::{Draft, Feature as F, Field, PARAMETERS, Proposer};
use rig_rep_core::model::wire::Tags;
use rig_rep_core::{Endian, Format, Order};

impl Proposer<'_> {
    pub(super) fn item(&mut self) {
        self.item.format =
            self.maybe(2, F::TypeEndian).then(|| self.pick(&[Format::BIG, Format::BIG, Format::LITTLE]));
        self.item.ignores_padding = self.one_in(8);
        if self.step.is_none() {
            self.item.parameters = self.pick(&PARAMETERS);
        }
        self.features.extend([None, Some(F::Parameter), Some(F::Parameters)][self.item.parameters]);
        match self.rng.usize(..10) {
            0..3 => self.tagged(),
            3 => self.untagged(),
            _ => self.structure(),
        }
        let is_limited = self.step.as_ref().is_some_and(|step| step.is_marked) && self.maybe(2, F::MaxDepth);
        self.item.max_depth = is_limited.then(|| self.pick(&[1, 2, 3, 6, 7]));
        let fields = || self.item.variants.iter().flat_map(|variant| &variant.fields);
        if self.item.ignores_padding && fields().any(|field| field.pad_before + field.pad_after > 0) {
            self.features.insert(F::IgnoredPadding);
        }
        if self.item.ignores_padding && fields().any(|field| field.align.is_some()) {
            self.features.insert(F::IgnoredAlignment);
        }
        if self.features.is_superset(&[F::Order, F::UntilConstant].into()) {
            self.features.insert(F::UntilConstantBackwards);
        }
        let can_validate = self.item.variants.iter().any(|variant| variant.validated().is_some());
        self.item.validates = can_validate && self.maybe(3, F::Validate);
        self.item.validates_by_closure = self.item.validates && self.maybe(2, F::ValidateClosure);
        self.item.gives_reason = self.item.validates && self.maybe(2, F::Reason);
        // A nested type may have a `validate` that gives no reason.
        self.note(&[(F::OnlyReason, self.item.gives_reason && self.depth == 1 && self.step.is_none())]);
    }

    /// Now and then, has a parameter choose the byte order.
    fn order_type(&mut self, feature: F) {
        let is_free = self.item.format.is_none();
        self.item.order = self.order_by_parameter().filter(|_| is_free && self.maybe(2, feature));
    }

    fn backwards(&mut self) {
        let formats = [(Endian::Big, Order::LsbFirst), (Endian::Little, Order::MsbFirst)];
        let (endian, order) = self.pick(&formats);
        self.item.format = Some(self.with(F::Order, Format { endian, order }));
    }

    fn structure(&mut self) {
        let mut head = Vec::new();
        if self.one_in(6) {
            self.backwards();
        } else if self.item.format.is_none() && self.maybe(4, F::OrderByHead) {
            head = self.order_by_head();
        } else if self.one_in(3) {
            let quarter = self.rng.u32(..4);
            let ty = self.first_byte(quarter);
            self.item.first = Some(64 * quarter..=64 * quarter + 63);
            head.push(self.field(ty));
        }
        if self.item.order.is_none() {
            self.order_type(F::StructOrderByParameter);
        }
        if self.is_forwards() && self.maybe(8, F::StructMagic) {
            let magic = self.magic();
            let quarter = u32::from(magic.bytes[0]) / 64;
            self.item.first = Some(64 * quarter..=64 * quarter + 63);
            self.item.magic = Some(magic);
        }
        let groups = self.rng.usize(1..4);
        self.variant(head, None, groups);
    }

    fn untagged(&mut self) {
        let len = self.rng.u32(2..4);
        let by_bits = self.one_in(3);
        self.item.is_enum = true;
        self.order_type(F::EnumOrder);
        if self.maybe(4, F::UntaggedByMagic) {
            return self.untagged_by_magic(len);
        }
        self.item.magic = self.maybe(4, F::UntaggedEnumMagic).then(|| Magic::of(b"\x7fELF"));
        self.item.first = (!by_bits && self.item.magic.is_none()).then(|| 0..=64 * len - 1);
        self.note(&[(F::UntaggedByBitsInChosenOrder, by_bits && self.item.order.is_some())]);
        let may_nest = self.item.magic.is_none();
        for arm in 0..len {
            let is_mine = |first: &_| *first == (64 * arm..=64 * arm + 63);
            let suits = |case: &super::Case| {
                case.item.first.as_ref().is_some_and(is_mine)
                    && case.extent.is_delimited()
                    && case.item.parameters == 0
            };
            let head = if by_bits {
                let ty = self.world.constant(2, arm);
                let slack = self.slack(2);
                self.features.insert(F::UntaggedByBits);
                [vec![self.field(ty)], self.fillers(slack)].concat()
            } else if let Some(case) = (self.rng.bool() && may_nest).then(|| self.earlier(suits)).flatten() {
                self.features.insert(F::UntaggedByNested);
                vec![self.nested(case)]
            } else {
                let ty = self.first_byte(arm);
                self.features.insert(F::UntaggedByBytes);
                vec![self.field(ty)]
            };
            let groups = self.rng.usize(..2);
            self.variant(head, None, groups);
        }
    }

    /// Variants whose magic begins alike, and has several lengths.
    fn untagged_by_magic(&mut self, len: u32) {
        self.item.first = Some(64..=127);
        for magic in [&b"ab\0"[..], b"ab\x01long", b"c"].into_iter().take(len as usize) {
            let groups = self.rng.usize(..3);
            self.variant(Vec::new(), None, groups).magic = Some(Magic::of(magic));
        }
    }

    fn tagged(&mut self) {
        let (feature, widths) = self.pick::<(F, &[usize])>(&[
            (F::ByteTag, &[8]),
            (F::WideTag, &[16, 24, 32]),
            (F::SignedTag, &[8, 16]),
            (F::SharedTag, &[2, 3, 4, 12]),
            (F::BitTag, &[2, 4, 5]),
            (F::SpelledTag, &[16, 32]),
        ]);
        let width = self.pick(widths);
        let len = self.rng.usize(1..4);
        let mut values = match feature {
            F::SignedTag => vec![0, 1, 2, -100],
            F::SpelledTag => [b"RIFF", b"data", b"fmt ", b"\0\0\0\0"]
                .map(|text| i128::from(u32::from_le_bytes(*text)) % (1 << width))
                .into(),
            _ => vec![0, 1, 2, (1 << width) - 1],
        };
        self.rng.shuffle(&mut values);
        let mut values: Vec<_> = values.into_iter().take(len).map(Some).collect();
        values.extend((feature == F::SignedTag).then_some(Some(-1)));
        let is_signed = feature == F::SignedTag;
        let is_spelled = feature == F::SpelledTag;
        let mut ranges = Vec::new();
        let has_room = width >= 4 && !is_spelled;
        if has_room && self.maybe(3, F::Also) {
            let arm = self.rng.usize(..values.len());
            ranges.extend([(3..=3, arm), (9..=11, arm)]);
        }
        let kept = if is_signed { -5..=-3 } else { 4..=6 };
        let ranged = (has_room && self.maybe(3, F::TagRange)).then_some(values.len());
        ranges.extend(ranged.map(|arm| (kept.clone(), arm)));
        values.extend(ranged.map(|_| None));
        values.extend(self.maybe(2, F::CatchAll).then_some(None));
        if is_spelled && self.maybe(3, F::SpelledInAnyOrder) {
            self.item.format = None;
        } else if is_spelled {
            self.item.format = Some(self.pick(&[Format::BIG, Format::LITTLE]));
        } else if feature != F::SharedTag && self.one_in(8) {
            self.backwards();
        }
        self.order_type(F::EnumOrder);
        if feature != F::BitTag && self.maybe(8, F::MagicBeforeTag) {
            self.item.magic = Some(self.magic());
        }
        self.item.is_enum = true;
        self.item.needs_outer_tag = feature == F::BitTag;
        self.item.tags =
            Some(self.with(feature, Tags { width, is_signed, is_spelled, values: values.clone(), ranges }));

        let integer = format!("{}{width}", if is_signed { 'i' } else { 'u' });
        for (arm, value) in values.iter().enumerate() {
            let slack = if feature == F::SharedTag { self.slack(width) } else { 0 };
            let head = self.fillers(slack);
            let groups = self.rng.usize(..3);
            let raw = match value {
                Some(_) => None,
                None if ranged == Some(arm) => {
                    Some(format!("Ranged<{integer}, {}, {}>", kept.start(), kept.end()))
                }
                None => Some(format!("Unknown<Self, {integer}>")),
            };
            let may_have_magic = feature != F::SharedTag && self.is_forwards();
            let magic = (may_have_magic && self.maybe(12, F::VariantMagic)).then(|| self.magic());
            self.variant(head, raw, groups).magic = magic;
        }
    }

    /// Adds a variant that begins with `head`.
    fn variant(&mut self, head: Vec<Field>, raw: Option<String>, groups: usize) -> &mut Variant {
        let chunks: Vec<_> = (!head.is_empty()).then_some(head).into_iter().collect();
        self.arm = Draft { pinned: chunks.len(), chunks, has_raw: raw.is_some(), ..Draft::default() };
        let mut is_open = false;
        // The first variant of an enum is where its values stop, and the second always goes on.
        let arm = self.item.variants.len();
        let step = self.step.clone().filter(|_| !self.item.is_enum || arm == 1 || arm > 1 && self.rng.bool());
        let groups = groups.max(step.is_some().into());
        let stepping = step.as_ref().map(|_| self.rng.usize(1..=groups));
        for group in 1..=groups {
            if let Some(step) = step.as_ref().filter(|_| stepping == Some(group) || self.one_in(8)) {
                is_open = self.step(step, group == groups, self.item.is_enum);
                continue;
            }
            match self.rng.usize(..7) {
                0 => {
                    let bits = self.pick(&[8, 16, 24, 88]);
                    let chunk = self.fillers(bits);
                    self.arm.chunks.push(chunk);
                }
                1 => {
                    let mut field = self.whole_field();
                    self.order_field(&mut field);
                    self.arm.chunks.push(vec![field]);
                }
                _ => is_open = self.payload(group == groups),
            }
        }
        self.arm.closed = is_open.into();
        while groups > 0 && self.maybe(5, F::Equals) {
            self.equals();
        }
        let takes_rest = self.arm.chunks.last().is_some_and(|chunk| chunk[chunk.len() - 1].rest);
        if takes_rest && self.maybe(2, F::Footer) {
            self.footer();
            self.arm.closed = 0;
        }
        for _ in 0..if groups > 0 { self.pick(&[0, 0, 0, 0, 1, 1, 2]) } else { 0 } {
            self.checksum();
        }
        self.field_magic();
        let fields = self.arm.chunks.concat();
        if let Some(at) = fields.iter().position(|field| field.rest) {
            let has_footer = at + 1 < fields.len() || fields[at].pad_after > 0;
            self.note(&[
                (F::Footer, has_footer),
                (F::FooterAfterOption, has_footer && fields[at].is_optional),
                (F::ChecksumInFooter, fields[at..].iter().any(|field| field.checksum.is_some())),
            ]);
        }
        for field in self.arm.chunks.iter_mut().flatten().filter(|field| field.prefix.is_none()) {
            // The derive refuses an `endian` that the type overrules.
            let Some(stated) = self.world.stated.get(&field.ty.leaf) else { continue };
            field.endian.take_if(|endian| stated.is_none_or(|format| format.endian != *endian));
        }
        let is_tuple = self.maybe(4, F::TupleFields);
        self.item.variants.push(Variant { is_tuple, magic: None, raw, fields: self.arm.chunks.concat() });
        &mut self.item.variants[arm]
    }
}
