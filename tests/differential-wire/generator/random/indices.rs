//! Lengths, counts, conditions, arguments and checksums, with the earlier fields that they need.

use super::super::item::Sum;
use super::{Feature as F, Field, Formula, Proposer, Ty};
use rig_rep_core::Format;
use rig_rep_core::model::sigma::Operator;
use rig_rep_core::model::wire::{Scheme, Tags, Varint};

impl Proposer<'_> {
    pub(super) fn implied(&mut self, ty: Ty) -> Formula {
        let endian = ty.bits.filter(|bits| bits % 8 == 0).and_then(|_| self.endian());
        let is_free = endian.is_none() && ty.text == "u16";
        let order = self.order_by_parameter().filter(|_| is_free && self.maybe(2, F::ImpliedInChosenOrder));
        let field = Field { is_implied: true, endian, order, ..self.field(ty) };
        Formula::Field(self.insert(field))
    }

    pub(super) fn integer(&mut self, widths: &[usize]) -> Ty {
        let bits = self.pick(widths);
        self.world.uint(bits)
    }

    /// A count or a size for `field`, which gets its prefix if it is one.
    pub(super) fn measure(&mut self, field: &mut Field, may_be_prefix: bool) -> Formula {
        let index = match self.rng.usize(..10) {
            0..3 if may_be_prefix && field.prefix.is_none() => self.prefix(field),
            0..7 => self.implied_number(),
            _ => return self.plain_number(),
        };
        let earlier = self.arm.determined.last().copied();
        self.arm.determined.extend(if let Formula::Field(id) = index { Some(id) } else { None });
        let (feature, formula) = match (self.rng.usize(..14), earlier) {
            (0, _) => (F::Linear, index.op("-", 2)),
            (1, _) => (F::Linear, Formula::from(2).op("*", index).op("-", 4)),
            (2, _) => (F::Linear, index.op("+", 1).op("*", Formula::Constant("THREE")).op("-", 3)),
            (3, _) => (F::Linear, Formula::from(9).op("-", index)),
            (4, _) => (F::Linear, index.op("<<", 1)),
            (5, _) => (F::Linear, index.op("-", self.plain_atom())),
            (10, _) => (F::CastIndex, index.cast(self.pick(&["u8", "i8", "usize"])).op("-", 1)),
            (11, _) => (F::CastIndex, index.op("+", 250).cast("u8").op("-", 250)),
            (6..10, Some(earlier)) => {
                (F::ChainedIndex, index.op("-", Formula::from(2).op("*", Formula::Field(earlier))))
            }
            _ => return index,
        };
        self.with(feature, formula)
    }

    fn prefix(&mut self, field: &mut Field) -> Formula {
        let ty = match self.rng.usize(..5) {
            0 | 1 => {
                let varint = self.varint();
                self.features.insert(if varint.may_be_padded { F::AnyWidthPrefix } else { F::VarintPrefix });
                self.world.forgetful(varint)
            }
            2 if !field.is_optional && field.endian.is_none() && field.order.is_none() => {
                self.features.insert(F::BitPrefix);
                self.integer(&[3, 4, 12])
            }
            _ => self.integer(&[8, 8, 16, 24, 32]),
        };
        field.prefix = Some(ty);
        self.with(if field.is_optional { F::OptionalPrefix } else { F::Prefix }, Formula::Prefix)
    }

    fn implied_number(&mut self) -> Formula {
        let (feature, ty) = match self.rng.usize(..10) {
            _ if self.maybe(12, F::ConvertedIndex) => {
                let zigzag =
                    Varint { scheme: Scheme::ZigZag, bits: 32, is_signed: true, may_be_padded: false };
                let stored = self.world.varint(zigzag).spelled("i32");
                (F::ConvertedIndex, Ty { attribute: Some("with = Folded"), ..stored })
            }
            0 => {
                let (bits, min, max) = self.pick(&[(4, 2, 13), (8, 0, 130), (16, 1, 300)]);
                (F::ImpliedRanged, self.world.ranged(bits, min, max))
            }
            1 => {
                let name = self.pick(&["Nibble", "Offset", "Port", "Mode", "Pair"]);
                (F::ImpliedRep, self.world.named(name))
            }
            2..6 => {
                let varint = self.varint();
                (
                    if varint.may_be_padded { F::ImpliedAnyWidth } else { F::ImpliedVarint },
                    self.world.varint(varint),
                )
            }
            6 => (F::ImpliedRep, if self.rng.bool() { self.world.array(8, 2) } else { self.world.int(7) }),
            _ => (F::ImpliedInteger, self.integer(&[3, 4, 7, 8, 8, 13, 16, 32, 64, 128])),
        };
        self.features.insert(feature);
        self.implied(ty)
    }

    pub(super) fn parameter(&mut self) -> Option<Formula> {
        let names = &["p", "q"][..self.item.parameters];
        (!names.is_empty()).then(|| Formula::Parameter(self.pick(names)))
    }

    fn code(&mut self, feature: F, code: &'static str, field: Field) -> Formula {
        let id = self.insert(field);
        self.with(feature, Formula::Code(code, id))
    }

    /// A number that the value holds.
    pub(super) fn plain_atom(&mut self) -> Formula {
        let choice = self.rng.usize(..12);
        let parameter = self.parameter();
        let byte = self.world.uint(8);
        let ty = match (choice, parameter) {
            (0..5, _) if self.arm.has_raw => return self.with(F::RawTagUsed, Formula::Raw),
            (0..6, Some(parameter)) => return self.with(F::ParameterUsed, parameter),
            (6, _) => {
                let pair = self.world.named("Pair");
                let field = self.field(pair);
                return self.code(F::Member, "$.low", field);
            }
            (7, _) => {
                let when =
                    self.parameter().map_or(Formula::Constant("THREE"), |parameter| parameter.op(">", 1));
                let field = Field { is_optional: true, when: Some(when), ..self.field(byte) };
                return self.code(F::Call, "$.unwrap_or(1)", field);
            }
            (8, _) => {
                let varint = self.varint();
                self.world.varint(varint)
            }
            (9, _) => {
                let name = self.pick(&["Nibble", "Offset", "Port", "Mode", "bool"]);
                self.world.named(name)
            }
            _ => self.integer(&[2, 3, 4, 8, 16, 64, 128]),
        };
        self.features.insert(F::PlainField);
        self.plain(ty)
    }

    pub(super) fn arithmetic(&mut self, depth: usize) -> Formula {
        if depth == 0 {
            return self.plain_atom();
        }
        let sign = self.pick(&["*", "/", "%", "+", "+", "-", "<<", ">>", "&", "^", "|"]);
        let left = self.arithmetic(depth - 1);
        let right = if self.one_in(3) { self.plain_atom() } else { self.rng.i128(1..4).into() };
        let formula = if self.rng.bool() { left.op(sign, right) } else { right.op(sign, left) };
        self.features.insert(F::Operators);
        match self.rng.usize(..12) {
            0 => {
                let ty = self.pick(&["u8", "i8", "u32", "u64"]);
                self.with(F::Cast, formula.cast(ty))
            }
            1 => self.with(F::Complement, Formula::Not(formula.cast("u8").into()).op("%", 5)),
            2 => self.with(F::Mask, formula.op("&", Formula::Not(Formula::from(1).into()))),
            3 => {
                let methods =
                    [("min", Operator::Min), ("div_ceil", Operator::DivCeil), ("pow", Operator::Pow)];
                let (name, operator) = self.pick(&methods);
                self.with(F::Method, Formula::Method(formula.into(), name, operator, Formula::from(2).into()))
            }
            _ => formula,
        }
    }

    fn plain_number(&mut self) -> Formula {
        match self.rng.usize(..9) {
            0 => self.rng.i128(0..5).into(),
            1 => self.with(F::Constant, Formula::Constant("THREE")),
            2 => {
                self.item.has_const_generic = true;
                self.with(F::ConstGeneric, Formula::Constant("N"))
            }
            3 => {
                let byte = self.world.uint(8);
                let field = self.field(byte);
                self.code(F::Braces, "{ $.count_ones() }", field)
            }
            choice => self.arithmetic(choice % 3),
        }
    }

    pub(super) fn condition(&mut self) -> Formula {
        let flag = self.world.named("bool");
        match self.rng.usize(..5) {
            0 | 1 => {
                let flag = self.implied(flag);
                self.with(F::ImpliedFlag, flag)
            }
            2 => {
                let flag = Formula::Not(self.implied(flag).into());
                self.with(F::NegatedFlag, flag)
            }
            3 => self.test(),
            _ => {
                let sign = self.pick(&["&&", "||"]);
                self.test().op(sign, self.test())
            }
        }
    }

    fn test(&mut self) -> Formula {
        let flag = self.world.named("bool");
        let mode = self.world.named("Mode");
        match self.rng.usize(..6) {
            0 => self.plain(flag),
            1 => Formula::Not(self.plain(flag).into()),
            2 => self.plain(mode).op("==", Formula::Constant("Mode::Slow")),
            choice => {
                let sign = self.pick(&["==", "!=", "<", "<=", ">", ">="]);
                let test = self.arithmetic(choice % 2).op(sign, self.rng.i128(1..4));
                self.with(F::Comparison, test)
            }
        }
    }

    /// The tag of the enum in `field`, which may have `stated` its byte order.
    pub(super) fn outer_tag(&mut self, field: &mut Field, tags: &Tags, stated: Option<Format>) -> Formula {
        let tag_type = if tags.is_signed { self.world.int(tags.width) } else { self.world.uint(tags.width) };
        self.features.extend((tags.width % 8 != 0).then_some(F::OuterBitTag));
        if tags.is_spelled {
            let spelled: Vec<_> = tags.values.iter().flatten().copied().collect();
            if let Some(parameter) = self.parameter().filter(|_| stated.is_some()) {
                let step = spelled[spelled.len() - 1] - spelled[0];
                return self
                    .with(F::SpelledByParameter, parameter.op("%", 2).op("*", step).op("+", spelled[0]));
            }
            let is_stated = tags.width == 16 && self.maybe(3, F::SpelledInStatedField);
            let tag_type = if is_stated { self.world.named("Port") } else { tag_type };
            let index = if self.one_in(4) { self.plain(tag_type) } else { self.implied(tag_type) };
            return self.with(F::OuterSpelledTag, index);
        }
        let has_ranges = |is_also| tags.ranges.iter().any(|(_, arm)| tags.values[*arm].is_some() == is_also);
        self.note(&[(F::OuterTagRange, has_ranges(false))]);
        match self.rng.usize(..4) {
            0 => self.measure(field, true),
            1 => {
                self.note(&[(F::AlsoInPlainField, has_ranges(true))]);
                self.plain(tag_type)
            }
            _ => self.implied(tag_type),
        }
    }

    pub(super) fn argument(&mut self) -> Formula {
        let parameter = self.parameter().filter(|_| self.rng.bool());
        let byte = self.world.uint(8);
        parameter
            .unwrap_or_else(|| if self.one_in(3) { self.rng.i128(0..4).into() } else { self.plain(byte) })
    }

    /// Adds a checksum of some chunks.
    pub(super) fn checksum(&mut self) {
        let bits = self.pick(&[8, 16, 16, 32, 12]);
        let is_salted = self.item.parameters > 0 && self.rng.bool();
        let ty = self.world.uint(bits);
        let endian = self.endian().filter(|_| bits % 8 == 0);
        let field = Field { is_implied: true, endian, ..self.field(ty) };
        let id = field.id;
        let at = self.rng.usize(self.arm.pinned..=self.arm.chunks.len() - self.arm.closed);
        let chunk = self.filled(field);
        self.arm.chunks.insert(at, chunk);
        let len = self.arm.chunks.len();
        let one = self.rng.usize(..len);
        let other = self.rng.usize(..len);
        let range = one.min(other)..=one.max(other);
        let covered: Vec<_> = self.arm.chunks[range.clone()].concat();
        let is_varint = |ty: &Ty| ty.bits.is_none();
        let features = [
            (F::ChecksumBefore, at < *range.start()),
            (F::ChecksumAfter, at > *range.end()),
            (F::ChecksumAround, range.contains(&at)),
            (F::ChecksumWithParameter, is_salted),
            (F::ChecksumOfChecksum, covered.iter().any(|field| field.checksum.is_some())),
            (
                F::ChecksumOverVarint,
                covered.iter().any(|field| {
                    field.is_implied && is_varint(&field.ty) || field.prefix.as_ref().is_some_and(is_varint)
                }),
            ),
        ];
        self.note(&features);
        let salt = if is_salted { "p" } else { "0" };
        let code = match (range.contains(&at), bits, is_salted) {
            (false, 16, false) => "hash16".into(),
            (false, ..) => format!("|bytes| digest::<u{bits}>(&[bytes], {salt})"),
            (true, ..) => format!("|before, after| digest::<u{bits}>(&[before, after], {salt})"),
        };
        let first = (*range.start() > 0 || !self.maybe(2, F::OpenRange)).then(|| covered[0].id);
        let last =
            (*range.end() < len - 1 || !self.maybe(2, F::OpenRange)).then(|| covered[covered.len() - 1].id);
        let sum = Sum { function: self.world.checksum(bits, is_salted), code, first, last };
        self.arm.chunks[at].iter_mut().find(|field| field.id == id).expect("it was put there").checksum =
            Some(sum);
    }
}
