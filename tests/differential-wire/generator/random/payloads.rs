//! Fields whose size varies.

use super::super::item::End;
use super::{Case, Feature as F, Field, Formula, Proposer, Ty};
use rig_rep_core::Format;
use rig_rep_core::model::wire::Meaning;
use rig_rep_core::model::{Base, Term, Value};
use rig_rep_core::shared::flags::Flags;

/// Deeper types are not nested, since their values would take long to try.
pub const MAX_DEPTH: usize = 3;
/// What ends a sequence begins with this byte or a higher one, and its elements with lower ones.
const FIRST_END: u32 = 192;
/// A terminator that data can run on into.
const TWO_ZEROS: &str = r#"b"\0\0""#;

impl<'a> Proposer<'a> {
    /// An earlier type that suits.
    pub(super) fn earlier(&mut self, suits: impl Fn(&Case) -> bool) -> Option<&'a Case> {
        let cases: Vec<_> = self.cases.iter().filter(|case| case.depth < MAX_DEPTH && suits(case)).collect();
        let case = (!cases.is_empty()).then(|| self.pick(&cases))?;
        self.depth = self.depth.max(case.depth + 1);
        let is_big = self.item.format.is_some_and(|format| format.is_big_endian());
        self.features.extend((is_big && case.item.format.is_none()).then_some(F::InheritedBigEndian));
        let inherits = case.item.format.is_none() && case.item.order.is_none();
        self.note(&[
            (F::InheritedChosenOrder, self.item.order.is_some() && inherits),
            (F::NestedCycle, case.features.contains(&F::Cycle)),
        ]);
        Some(self.with(F::Nested, case))
    }

    /// A field of an earlier type, with its arguments.
    pub(super) fn nested(&mut self, case: &Case) -> Field {
        let args = (0..case.item.parameters).map(|_| self.argument()).collect::<Vec<_>>();
        self.features.extend((!args.is_empty()).then_some(F::Args));
        Field { args, ..self.field(case.item.ty()) }
    }

    /// A field that holds one value, and the earlier type that it has, if any.
    fn single(&mut self, suits: impl Fn(&Case) -> bool) -> (Field, Option<&'a Case>) {
        let ty = match self.rng.usize(..8) {
            0 => {
                let varint = self.varint();
                self.world.varint(varint)
            }
            1 | 2 => self.whole(),
            _ => match self.earlier(suits) {
                Some(case) => return (self.nested(case), Some(case)),
                None => self.whole(),
            },
        };
        (self.field(ty), None)
    }

    /// Writes the field's type as `T`, if that is still free.
    fn generalise(&mut self, field: &mut Field) {
        let is_simple = field.args.is_empty() && field.tag.is_none() && !field.ty.text.contains(['\'', '(']);
        // A `List` of the type itself would need a bound on `T`.
        let is_simple = is_simple && !self.features.contains(&F::CycleThroughList);
        if is_simple && self.item.generic.is_none() && self.maybe(6, F::TypeGeneric) {
            self.item.generic = Some(std::mem::replace(&mut field.ty.text, "T".into()));
        }
    }

    /// A field for a sequence of what `element` holds.
    fn sequence_of(&mut self, mut element: Field, case: Option<&Case>) -> Field {
        let choice = self.rng.usize(..5);
        let text = if choice < 2 {
            self.generalise(&mut element);
            let (feature, text) = [(F::Vec, "Vec<$>"), (F::BoxedSlice, "Box<[$]>")][choice];
            self.with(feature, text)
        } else {
            self.features.extend(case.filter(|case| case.features.contains(&F::List)).map(|_| F::NestedList));
            self.features.extend((!element.args.is_empty()).then_some(F::ListArgs));
            let is_passed_on = !element.args.is_empty()
                && element.args.iter().all(|arg| matches!(arg, Formula::Parameter(_)));
            let matters = case.is_some_and(|case| case.features.contains(&F::ParameterUsed));
            self.features.extend((is_passed_on && matters).then_some(F::ListOfOwnParameter));
            if case.is_some_and(Case::can_be_spelled_element) && self.item.format == Some(Format::BIG) {
                self.features.insert(F::ListOfSpelledByParameter);
            }
            self.with(
                F::List,
                ["List<'a, $>", "List<'a, $, u8>", "List<'a, $, (u8, u8)>"][element.args.len()],
            )
        };
        let meaning = Meaning::Sequence(element.ty.leaf.clone());
        let ty = self.world.sequence(&text.replace('$', &element.ty.text), meaning, &element.ty);
        Field { ty, is_sequence: true, ..element }
    }

    pub(super) fn sequence(&mut self) -> (Field, Option<&'a Case>) {
        if self.maybe(12, F::ConvertedText) {
            return (self.converted_text(), None);
        }
        if self.rng.usize(..5) < 3 {
            let (element, case) = self.single(is_element);
            return (self.sequence_of(element, case), case);
        }
        let (feature, text) = self.pick(&[
            (F::Slice, "&'a [u8]"),
            (F::Slice, "&'a [u8]"),
            (F::Str, "&'a str"),
            (F::CowBytes, "Cow<'a, [u8]>"),
            (F::CowStr, "Cow<'a, str>"),
            (F::BoxedBytes, "Vec<u8>"),
            (F::BoxedBytes, "Box<[u8]>"),
            (F::String, "String"),
            (F::BoxedStr, "Box<str>"),
        ]);
        let byte = self.world.uint(8);
        let meaning = if text.contains("u8") { Meaning::Bytes } else { Meaning::Text };
        let ty = self.world.sequence(text, meaning, &byte);
        self.features.insert(feature);
        (Field { is_sequence: true, ..self.field(ty) }, None)
    }

    fn terminator(&mut self) -> End {
        let port = self.world.named("Port");
        let [byte, word] = [8, 16].map(|bits| Term::from(Base::Unsigned(bits)));
        let pair = Term::prod([3, 5].map(|bits| Term::from(Base::Unsigned(bits))));
        let bytes = |text: &[u8]| {
            (
                byte.clone().array((text.len() as u128).into()),
                Value::tuple(text.iter().copied().map(Value::from)),
            )
        };
        let (feature, text, (term, value)) = self.pick(&[
            (F::UntilByte, "0u8", (byte.clone(), 0u8.into())),
            (F::UntilByte, "b'\\n'", (byte.clone(), b'\n'.into())),
            (F::UntilBytes, "b\"\\r\\n\"", bytes(b"\r\n")),
            (F::UntilBytes, TWO_ZEROS, bytes(b"\0\0")),
            (F::UntilRep, "0x0d00u16", (word, 0x0d00u16.into())),
            (F::UntilBitFields, "LAST_PAIR", (pair, Value::tuple([1u8.into(), 0u8.into()]))),
            (F::UntilConstant, "LAST_PORT", (Term::opaque(port.leaf), 0xff00u16.into())),
        ]);
        let flags = match feature {
            F::UntilBitFields => Flags::BIT_FIELDS,
            F::UntilConstant => Flags::stating(Some(Format::BIG)),
            _ => Flags::NONE,
        };
        let name = self.world.terminator(text, &term, value, flags);
        self.with(feature, End::Constant(name))
    }

    /// Gives a sequence a count or a terminator, and says which.
    fn delimit(&mut self, field: &mut Field, may_be_prefix: bool) -> bool {
        let is_counted = self.maybe(2, F::Count);
        if is_counted {
            field.count = Some(self.measure(field, may_be_prefix));
        } else {
            field.until = Some(self.terminator());
            let is_zero = matches!(&field.until, Some(End::Constant(name)) if &*name.name == "0u8");
            self.features
                .extend((is_zero && field.ty.text.contains("Leb128")).then_some(F::UntilAfterVarints));
            let overlaps = matches!(&field.until, Some(End::Constant(name)) if *name.name == *TWO_ZEROS);
            self.features.extend((overlaps && field.ty.text.contains("[u8]")).then_some(F::UntilOverlapping));
        }
        is_counted
    }

    /// Adds a field whose size varies. It may take the rest if it `is_last`, and this says whether it does.
    pub(super) fn payload(&mut self, is_last: bool) -> bool {
        // Backwards, a run begins with its last field, which could be anything.
        if self.one_in(9) && self.is_forwards() {
            return self.until_next(is_last);
        }
        if let Some(case) = self.one_in(16).then(|| self.earlier(is_element)).flatten() {
            return self.array_of(case);
        }
        let has_tags = |case: &Case| {
            case.item.tags.as_ref().is_some_and(|tags| tags.width % 8 == 0 || case.item.needs_outer_tag)
        };
        let tagged = self.one_in(5).then(|| self.earlier(has_tags)).flatten();
        let (mut field, case) = match tagged {
            Some(case) => (self.nested(case), tagged),
            None if self.one_in(12) => (self.whole_field(), None),
            None if self.one_in(3) => self.single(|case| !case.item.needs_outer_tag),
            None => self.sequence(),
        };
        field.endian = self.endian();
        self.order_field(&mut field);
        if self.maybe(4, F::When) {
            field.is_optional = true;
            field.when = Some(self.condition());
            field.rest = is_last && self.maybe(3, F::WhenWithRest);
        } else if is_last && self.maybe(5, F::RestOption) {
            field.is_optional = true;
            field.rest = true;
        }
        if let Some(tags) = tagged.and_then(|case| case.item.tags.as_ref()) {
            field.tag = Some(self.outer_tag(&mut field, tags, tagged.and_then(|case| case.item.format)));
            self.features.insert(F::Tag);
        }
        let is_open = self.size(&mut field, case, is_last);
        let is_placed = field.is_optional || field.bytes.is_some() || field.align.is_some();
        self.note(&[(F::SizedCodec, is_placed && field.ty.attribute.is_some() && !field.is_sequence)]);
        if is_placed && field.ty.text == "bool" {
            // It shares no byte here, so it takes one without being asked.
            field.ty.attribute = self.with(F::WholeBool, None);
        }
        if !field.is_sequence && field.ty.text != "bool" && field.ty.attribute.is_none() {
            self.generalise(&mut field);
            if field.ty.bits.is_none() && self.maybe(5, F::Boxed) {
                field.ty.text = format!("Box<{}>", field.ty.text);
            }
        }
        self.wrap(&mut field);
        self.place(field);
        is_open
    }

    /// Adds a field at the end, with others to fill the bytes of its prefix.
    pub(super) fn place(&mut self, mut field: Field) {
        let slack = self.slack(field.prefix.as_ref().and_then(|prefix| prefix.bits).unwrap_or(0));
        let mut chunk = self.fillers(slack);
        if self.maybe(10, F::PaddedPayload) {
            (field.pad_before, field.pad_after) = self.pick(&[(8, 0), (0, 16), (16, 8)]);
        }
        chunk.push(field);
        self.arm.chunks.push(chunk);
    }

    /// Adds an array of an earlier type, which never takes the rest.
    fn array_of(&mut self, case: &Case) -> bool {
        let element = self.nested(case);
        let ty = self.world.array_of(&element.ty, 2);
        self.arm.chunks.push(vec![Field { ty, ..element }]);
        self.with(F::ArrayOfWires, false)
    }

    /// Says where a field ends, and whether that is with its region.
    pub(super) fn size(&mut self, field: &mut Field, case: Option<&Case>, is_last: bool) -> bool {
        let mut is_open = field.is_sequence || case.is_some_and(|case| !case.extent.is_delimited());
        let mut in_region = field.tag.as_ref().and(Some(F::TagInRegion));
        let has_region = if is_open && !(is_last && self.one_in(3)) {
            !field.is_sequence || self.rng.bool()
        } else {
            self.one_in(4)
        };
        if field.is_sequence && if has_region || is_last { self.one_in(3) } else { true } {
            let is_counted = self.delimit(field, !has_region);
            is_open = false;
            in_region = Some(if is_counted { F::CountInRegion } else { F::UntilInRegion });
        }
        if has_region && self.maybe(3, F::Fill) {
            self.slot(field);
            is_open = false;
        } else if has_region {
            field.bytes = Some(self.measure(field, true));
            self.features.extend(in_region.into_iter().chain([F::Bytes]));
            let has_varints = case.is_some_and(|case| {
                case.features.contains(&F::VarintPrefix) || case.features.contains(&F::ImpliedVarint)
            });
            let is_varint = field.prefix.as_ref().is_some_and(|prefix| prefix.bits.is_none());
            self.features.extend((has_varints && is_varint).then_some(F::NestedVarints));
            is_open = false;
        }
        let is_sized = has_region || field.count.is_some() || field.until.is_some();
        if is_sized && field.is_optional {
            self.features.insert(if field.rest { F::SizedRestOption } else { F::SizedOption });
        }
        let may_be_empty = field.is_sequence && field.rest && !is_sized;
        self.features.extend((may_be_empty && field.ty.text.contains("[u8]")).then_some(F::OptionalBytes));
        if !is_sized && is_last && (field.is_sequence || self.one_in(4)) {
            field.rest = self.with(F::Rest, true);
        }
        if !is_open && !field.rest && self.maybe(6, F::Align) {
            field.align = Some(self.alignment());
            field.is_end_unpadded = self.maybe(4, F::UnpaddedEnd);
        }
        is_open || field.rest
    }

    /// Adds a sequence, and the field that ends it.
    fn until_next(&mut self, is_last: bool) -> bool {
        if self.item.format == Some(Format::BIG) && self.maybe(2, F::UntilBitField) {
            return self.until_bit_field();
        }
        let begins = |case: &Case, is_end: bool| {
            case.item.first.as_ref().is_some_and(|first| {
                if is_end { *first.start() >= FIRST_END } else { *first.end() < FIRST_END }
            })
        };
        let case =
            self.rng.bool().then(|| self.earlier(|case| is_element(case) && begins(case, false))).flatten();
        let low = self.world.ranged(8, 0, FIRST_END - 1);
        let element = if let Some(case) = case { self.nested(case) } else { self.field(low) };
        let sequence = Field { until: Some(End::Next), ..self.sequence_of(element, case) };
        let case =
            self.rng.bool().then(|| self.earlier(|case| is_element(case) && begins(case, true))).flatten();
        let high = self.first_byte(FIRST_END / 64);
        let mut end = if let Some(case) = case { self.nested(case) } else { self.field(high) };
        let is_open = is_last && self.maybe(2, F::UntilOptionalNext);
        end.is_optional = is_open;
        end.rest = is_open;
        self.arm.chunks.push(vec![sequence, end]);
        self.with(F::UntilNext, is_open)
    }

    /// The same, where the top two bits of a big-endian run end it.
    fn until_bit_field(&mut self) -> bool {
        let low = self.world.ranged(8, 0, FIRST_END - 1);
        let top = self.world.constant(2, FIRST_END / 64);
        let slack = self.slack(2);
        let element = self.field(low);
        let end = self.field(top);
        let sequence = Field { until: Some(End::Next), ..self.sequence_of(element, None) };
        let fillers = self.fillers(slack);
        self.arm.chunks.push([vec![sequence, end], fillers].concat());
        false
    }

    /// A byte from one quarter of them.
    pub(super) fn first_byte(&mut self, quarter: u32) -> Ty {
        let min = 64 * quarter;
        let offset = self.rng.u32(..64);
        if self.rng.bool() {
            self.world.constant(8, min + offset)
        } else {
            self.world.ranged(8, min, min + offset)
        }
    }
}

pub fn is_element(case: &Case) -> bool {
    !case.item.needs_outer_tag && case.extent.is_delimited() && case.extent.min() > 0
}
