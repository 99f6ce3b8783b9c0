//! Structs and enums.

use super::super::item::Variant;
use super::{Draft, Feature as F, Field, Proposer};
use rig_rep_core::model::wire::Tags;
use rig_rep_core::{Endian, Format, Order};

impl Proposer<'_> {
    pub(super) fn item(&mut self) {
        self.item.format =
            self.maybe(2, F::TypeEndian).then(|| self.pick(&[Format::BIG, Format::BIG, Format::LITTLE]));
        self.item.ignores_padding = self.one_in(8);
        self.item.parameters = self.pick(&[0, 0, 0, 0, 0, 1, 1, 2]);
        self.features.extend([None, Some(F::Parameter), Some(F::Parameters)][self.item.parameters]);
        match self.rng.usize(..10) {
            0..3 => self.tagged(),
            3 => self.untagged(),
            _ => self.structure(),
        }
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
        } else if self.one_in(3) {
            let quarter = self.rng.u32(..4);
            let ty = self.first_byte(quarter);
            self.item.first = Some(64 * quarter..=64 * quarter + 63);
            head.push(self.field(ty));
        }
        let groups = self.rng.usize(1..4);
        self.variant(head, None, groups);
    }

    fn untagged(&mut self) {
        let len = self.rng.u32(2..4);
        let by_bits = self.one_in(3);
        self.item.is_enum = true;
        self.item.first = (!by_bits).then(|| 0..=64 * len - 1);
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
            } else if let Some(case) = self.rng.bool().then(|| self.earlier(suits)).flatten() {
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
        values.extend(self.maybe(2, F::CatchAll).then_some(None));
        let is_signed = feature == F::SignedTag;
        let is_spelled = feature == F::SpelledTag;
        if is_spelled {
            self.item.format = Some(self.pick(&[Format::BIG, Format::LITTLE]));
        } else if feature != F::SharedTag && self.one_in(8) {
            self.backwards();
        }
        for value in &values {
            let slack = if feature == F::SharedTag { self.slack(width) } else { 0 };
            let head = self.fillers(slack);
            let groups = self.rng.usize(..3);
            let raw = value.is_none().then(|| format!("{}{width}", if is_signed { 'i' } else { 'u' }));
            self.variant(head, raw, groups);
        }
        self.item.is_enum = true;
        self.item.needs_outer_tag = feature == F::BitTag;
        self.item.tags = Some(self.with(feature, Tags { width, is_signed, is_spelled, values }));
    }

    /// Adds a variant that begins with `head`.
    fn variant(&mut self, head: Vec<Field>, raw: Option<String>, groups: usize) {
        let chunks: Vec<_> = (!head.is_empty()).then_some(head).into_iter().collect();
        self.arm = Draft { pinned: chunks.len(), chunks, has_raw: raw.is_some(), ..Draft::default() };
        let mut is_open = false;
        for group in 1..=groups {
            match self.rng.usize(..7) {
                0 => {
                    let bits = self.pick(&[8, 16, 24, 88]);
                    let chunk = self.fillers(bits);
                    self.arm.chunks.push(chunk);
                }
                1 => {
                    let field = self.whole_field();
                    self.arm.chunks.push(vec![field]);
                }
                _ => is_open = self.payload(group == groups),
            }
        }
        for _ in 0..if groups > 0 { self.pick(&[0, 0, 0, 0, 1, 1, 2]) } else { 0 } {
            self.checksum(is_open.into());
        }
        for field in self.arm.chunks.iter_mut().flatten().filter(|field| field.prefix.is_none()) {
            // The derive refuses an `endian` that the type overrules.
            let stated = self.world.stated.get(&field.ty.leaf);
            field.endian.take_if(|endian| stated.is_some_and(|format| format.endian != *endian));
        }
        let is_tuple = self.maybe(4, F::TupleFields);
        self.item.variants.push(Variant { is_tuple, raw, fields: self.arm.chunks.concat() });
    }
}
