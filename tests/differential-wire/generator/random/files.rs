//! What files need: magic, slots, computed fields, footers, chosen byte orders and conversions.

use super::super::conversions::{FUSSY, UTF16};
use super::super::item::Magic;
use super::{Case, Feature as F, Field, Formula, Proposer, Ty};
use rig_rep_core::model::sigma::Operator;
use rig_rep_core::model::wire::Meaning;
use rig_rep_core::model::{Base, Term};
use rig_rep_core::shared::flags::Flags;
use rig_rep_core::{Endian, Format};

impl Proposer<'_> {
    /// Magic in one of its spellings.
    pub(super) fn magic(&mut self) -> Magic {
        let (text, bytes) = match self.rng.usize(..6) {
            0 => self.with(F::MagicConstant, ("SIGNATURE", &b"SIG"[..])),
            1 => self.with(F::MagicConstant, ("BORROWED_SIGNATURE", &b"\xfe\0"[..])),
            2 => self.with(F::MagicArray, ("[0x89, b'P']", &b"\x89P"[..])),
            _ => {
                return Magic::of(self.pick::<&[u8]>(&[
                    b"\0",
                    b"RIFF",
                    b"\xca\xfe",
                    b"!longer than 16 bytes",
                ]));
            }
        };
        Magic { text: text.into(), bytes: bytes.into() }
    }

    /// Puts magic before some of the variant's chunks. An `Option` needs a field to bear it.
    pub(super) fn field_magic(&mut self) {
        for at in self.arm.pinned..self.arm.chunks.len() {
            if !self.is_forwards() || !self.maybe(12, F::FieldMagic) {
                continue;
            }
            let first = &self.arm.chunks[at][0];
            let is_led = first.prefix.is_some() || first.pad_before > 0;
            if first.is_optional || self.one_in(4) {
                let unit = self.named(F::MagicOnUnit, "()");
                let unit = self.field(unit);
                self.arm.chunks[at].insert(0, unit);
            } else if is_led {
                self.features.insert(F::MagicBeforePrefix);
            }
            self.arm.chunks[at][0].magic = Some(self.magic());
        }
    }

    /// A number that is never so large that a slot or an alignment of it would exhaust the memory.
    fn small_number(&mut self) -> Formula {
        match self.parameter().filter(|_| self.rng.bool()) {
            Some(parameter) => self.with(F::ParameterUsed, parameter),
            None => {
                let ty = self.integer(&[2, 4, 8]);
                self.plain(ty)
            }
        }
    }

    pub(super) fn alignment(&mut self) -> Formula {
        if !self.maybe(2, F::AlignByField) {
            return self.pick(&[2.into(), 4.into(), 8.into(), Formula::Constant("THREE")]);
        }
        let unit = self.small_number();
        match self.rng.usize(..4) {
            0 => Formula::Method(unit.op("+", 0).into(), "max", Operator::Max, Formula::from(1).into()),
            1 => unit.op("-", 1),
            _ => unit,
        }
    }

    /// Gives a field a slot and its fill.
    pub(super) fn slot(&mut self, field: &mut Field) {
        field.bytes = Some(if self.maybe(2, F::SlotByField) {
            self.small_number().op("+", self.pick(&[0, 0, 4, 16]))
        } else {
            self.pick(&[1, 4, 5, 8, 24]).into()
        });
        let [byte, word] = [8, 16].map(|bits| Term::from(Base::Unsigned(bits)));
        let (text, term, value) = if self.maybe(3, F::WideFill) {
            ("0x0d00u16", word, 0x0d00u16.into())
        } else {
            // The last is how a `€` ends.
            let (text, number) = self.pick(&[("0u8", 0), ("0u8", 0), ("b'a'", b'a'), ("0xacu8", 0xac)]);
            (text, byte, number.into())
        };
        field.fill = Some(self.world.terminator(text, &term, value, Flags::NONE));

        let is_stripped = field.is_sequence && field.until.is_none() && field.count.is_none();
        self.note(&[
            (F::FillAfterTerminator, field.until.is_some()),
            (F::FillAfterCount, field.count.is_some()),
            (F::FillAfterValue, !field.is_sequence),
            (F::StrippedBytes, is_stripped && field.ty.text.contains("[u8]")),
            (F::StrippedList, is_stripped && field.ty.text.starts_with("List")),
            (F::IgnoredFill, !is_stripped && self.item.ignores_padding),
            (F::OptionalSlot, field.is_optional),
        ]);
    }

    /// Adds a field that is computed from earlier ones, anywhere after those.
    pub(super) fn equals(&mut self) {
        let implied = self.arm.chunks.iter().flatten().filter(|field| field.is_implied);
        let implied: Vec<_> = implied.cloned().collect();
        let source = (!implied.is_empty() && !self.one_in(4)).then(|| self.pick(&implied));
        let (formula, ty) = match (source, self.rng.usize(..4)) {
            (None, _) => (self.arithmetic(1).op("%", 200), self.computed_type()),
            (Some(Field { id, ty, .. }), 0 | 1) if ty.text == "u8" || ty.text == "u16" => {
                self.with(F::EqualsComplement, (Formula::Not(Formula::Field(id).into()), ty))
            }
            (Some(source), choice) => {
                self.note(&[
                    (F::EqualsImplied, true),
                    (F::EqualsImpliedVarint, source.ty.bits.is_none()),
                    (F::EqualsEquals, source.equals.is_some()),
                ]);
                let number = Formula::Field(source.id);
                match choice {
                    0 => (number.op("*", 50).op("+", self.plain_atom().op("%", 3)), self.computed_type()),
                    1 => (number.op("%", 2).op("==", 1), self.world.named("bool")),
                    _ => (number, self.computed_type()),
                }
            }
        };
        let is_used = |chunk: &Vec<Field>| chunk.iter().any(|field| formula.names(field.id));
        let earliest = self.arm.chunks.iter().rposition(is_used).map_or(0, |at| at + 1).max(self.arm.pinned);
        let latest = self.arm.chunks.len() - self.arm.closed;
        let at = self.rng.usize(earliest..=latest.max(earliest));
        let field = Field { is_implied: true, equals: Some(formula), ..self.field(ty) };
        let chunk = self.filled(field);
        self.arm.chunks.insert(at, chunk);
    }

    fn computed_type(&mut self) -> Ty {
        if !self.maybe(3, F::EqualsInVarint) {
            return self.integer(&[5, 8, 16, 32]);
        }
        let varint = self.varint();
        self.world.varint(varint)
    }

    /// Adds fields that always have the same size.
    pub(super) fn footer(&mut self) {
        let is_exact = |case: &Case| super::is_element(case) && case.extent.max() == Some(case.extent.min());
        let chunk = match self.rng.usize(..5) {
            0 => self.fillers(16),
            1 => {
                let (field, _) = self.sequence();
                vec![self.with(F::SequenceInFooter, Field { bytes: Some(2.into()), ..field })]
            }
            // Its arguments would be put among the other chunks.
            2 => match self.earlier(|case| is_exact(case) && case.item.parameters == 0) {
                Some(case) => vec![self.nested(case)],
                None => self.fillers(8),
            },
            _ => vec![self.whole_field()],
        };
        self.arm.chunks.push(chunk);
    }

    pub(super) fn order_by_parameter(&mut self) -> Option<Formula> {
        (self.item.parameters > 0).then_some(Formula::Parameter("{ order_of(p) }"))
    }

    /// A field that chooses a byte order, and the expression for that.
    fn chooser(&mut self) -> (Field, Formula) {
        let (ty, code) = match self.rng.usize(..3) {
            0 => (self.named(F::OrderByMark, "Mark"), None),
            1 => (self.named(F::OrderByMember, "Stamp"), Some("$.mark")),
            _ => (self.world.uint(8), self.with(F::OrderByBraces, Some("{ order_of($) }"))),
        };
        let endian = (ty.bits > Some(8)).then(|| self.pick(&[Endian::Big, Endian::Little]));
        let field = Field { endian, ..self.field(ty) };
        let order = code.map_or(Formula::Field(field.id), |code| Formula::Code(code, field.id));
        (field, order)
    }

    /// Has the struct's order chosen by one of the fields that this gives, which must begin it.
    pub(super) fn order_by_head(&mut self) -> Vec<Field> {
        let mut head = if self.maybe(2, F::OrderChosenLate) { self.fillers(24) } else { Vec::new() };
        let (chooser, order) = self.chooser();
        self.item.order = Some(order);
        head.push(chooser);
        head
    }

    /// Now and then, has the order of a field chosen by a parameter or by a new field before it.
    pub(super) fn order_field(&mut self, field: &mut Field) {
        let is_free = field.endian.is_none() && !self.world.stated.contains_key(&field.ty.leaf);
        if !is_free || !self.maybe(8, F::FieldOrder) {
            return;
        }
        field.order = self.order_by_parameter().filter(|_| self.rng.bool()).or_else(|| {
            let (chooser, order) = self.chooser();
            self.insert(chooser);
            Some(order)
        });
        let is_list = field.ty.text.starts_with("List");
        self.note(&[(F::ListInChosenOrder, is_list), (F::FixedInChosenOrder, field.ty.bits > Some(8))]);
    }

    /// A field of text that is stored as another sequence.
    pub(super) fn converted_text(&mut self) -> Field {
        let (attribute, ty) = if self.maybe(2, F::Utf16) {
            let unit = self.world.uint(16);
            (
                "with = Utf16",
                self.world.converted("Utf16", Meaning::Sequence(unit.leaf.clone()), &unit, UTF16),
            )
        } else {
            let byte = self.world.uint(8);
            let ty = self.world.converted("Fussy", Meaning::Text, &byte, FUSSY);
            self.world.make_lossy(&ty.leaf);
            self.with(F::LossyConversion, ("with = Fussy", ty))
        };
        let ty = Ty { attribute: Some(attribute), ..ty.spelled("String") };
        Field { is_sequence: true, ..self.field(ty) }
    }

    /// Now and then, hides the type of a field behind a conversion.
    pub(super) fn wrap(&mut self, field: &mut Field) {
        let is_owned = !field.ty.text.contains('\'') && self.item.generic.is_none();
        let is_free = field.ty.bits.is_none() && field.ty.attribute.is_none();
        // A `Box` of one value can be a field, but is no `Wire`.
        let is_wire = field.is_sequence || !field.ty.text.starts_with("Box");
        if is_owned && is_free && is_wire && self.maybe(6, F::Conversion) {
            field.ty.text = format!("Wrapped<{}>", field.ty.text);
            field.ty.attribute = Some("with = Wrap");
            self.note(&[
                (F::ConversionWithArgs, !field.args.is_empty()),
                (F::ConversionWithTag, field.tag.is_some()),
                (F::OptionalConversion, field.is_optional),
            ]);
        }
    }

    /// Whether the fields of a run lie in the order of their bytes.
    pub(super) fn is_forwards(&self) -> bool {
        matches!(self.item.format, None | Some(Format::BIG | Format::LITTLE))
    }
}
