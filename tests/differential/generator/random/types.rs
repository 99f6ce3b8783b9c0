//! Random types for fields.

use super::super::support::define;
use super::super::ty::{Contents, Leaf, Length, Seen, Traits, Ty};
use super::super::{Case, Feature};
use super::{Generator, Scale};
use rig_rep_core::model::{Base, Derivation, Limited, Opaque, Term};
use std::rc::Rc;

fn light() -> Traits {
    Traits { weight: 1, ..Traits::default() }
}

/// The traits of what a `Codec` that refuses some values lays out.
fn picky() -> Traits {
    Traits { guarded: true, picky: true, needs_traits: true, ..light() }
}

/// What may appear at the ends of a type.
/// Closed types nest in each other without limit, and the reference has one.
const MAX_CLOSED_BITS: usize = 20_000;

#[derive(Clone, Copy, PartialEq)]
enum Ends {
    /// Anything but an inlined type.
    Opaque,
    /// The same without generic parameters, for a type that is written outside the item.
    Closed,
    /// Only what `inline` can open.
    Inline,
}

impl Generator {
    pub(super) fn field_type(&mut self) -> Ty {
        let owed = self.owed.pop();
        for _ in 0..20 {
            let ty = match owed {
                Some(Some(kind)) => self.of_kind(kind),
                Some(None) => self.inner(),
                None => self.any_type(),
            };
            let traits = ty.traits();
            let is_whole = self.world().tight_width(&ty.term(Seen::Own)).is_none_or(|bits| bits % 8 == 0);
            // Whole bytes leave the fields after them free to have a byte order.
            let is_in_the_way =
                owed.is_none() && self.style.scale == Scale::Bytes && !is_whole && !self.one_in(3);
            let is_refused = (self.wants(Feature::ConstFn) && traits.needs_traits)
                || (self.wants(Feature::TermTarget) && traits.unnameable)
                || (self.wants(Feature::Ordered) && !self.world().has_order(&ty.term(Seen::Own)));
            if !is_in_the_way && !is_refused {
                return ty;
            }
        }
        Ty::Base(self.base())
    }

    fn any_type(&mut self) -> Ty {
        let depth = self.weighted(&[(5, 0), (4, 1), (2, 2)]);
        match self.rng.u8(..34) {
            0..4 => self.compound(depth.min(1), Ends::Inline),
            4 => self.of_kind(Feature::Opaque),
            5 | 6 => self.of_kind(Feature::With),
            7 if self.suite.release.has(Feature::Lossy) => self.of_kind(Feature::Lossy),
            8 if self.allows(Feature::Namesakes) => self.of_kind(Feature::Namesakes),
            9..12 => {
                let kind = self.pick(&[Feature::WordField, Feature::Skip, Feature::Lenient]);
                if self.allows(kind) { self.of_kind(kind) } else { self.compound(depth, Ends::Opaque) }
            }
            _ => self.compound(depth, Ends::Opaque),
        }
    }

    /// The type that is wished for inside, alone or in a compound.
    fn inner(&mut self) -> Ty {
        let case = self.suite.cases[self.wish.inner.expect("it is owed")].clone();
        let is_inlined = (self.gives(Feature::Inline, 5)
            && !(self.wants(Feature::Nested) && self.rng.bool()))
            || (self.wants(Feature::Ordered) && !case.item.is_ordered());
        let ty = if is_inlined && can_be_inlined(&case) { Ty::Inline(case) } else { self.leaf_of(&case) };
        match self.rng.u8(..8) {
            0 => Ty::Option(ty.into()),
            1 => Ty::Array(ty.into(), Length::Literal(2)),
            _ => ty,
        }
    }

    fn of_kind(&mut self, kind: Feature) -> Ty {
        let len = self.rng.usize(1..4);
        let is_wide = self.style.scale == Scale::Wide;
        let is_tiny = self.style.scale == Scale::Tiny;
        let mut part = || self.end(Ends::Opaque);
        match kind {
            Feature::Tuple => Ty::Tuple(vec![part(), part()]),
            Feature::Option => Ty::Option(part().into()),
            Feature::Result => Ty::Result([part(), part()].into()),
            Feature::Array => Ty::Array(part().into(), Length::Literal(len)),
            Feature::NamedLength | Feature::ConstParameter => {
                Ty::Array(part().into(), self.named_length(len, kind == Feature::ConstParameter))
            }
            Feature::Inline | Feature::Nested => self.nested(kind == Feature::Inline),
            Feature::Opaque => self.behind("", "", kind, Some("opaque"), Traits::default()),
            Feature::Codec => self.behind("Checked<", ">", kind, None, picky()),
            Feature::With if is_tiny || len == 1 => {
                self.behind("Foreign<", ">", kind, Some("with = Picky"), picky())
            }
            Feature::With => {
                let leaf =
                    like("Even", kind, Traits { unnameable: true, ..picky() }, Ty::Base(Base::Unsigned(8)));
                self.same_as(Leaf { attribute: Some("with = As<u8>"), ..leaf })
            }
            Feature::Lossy => self.lossy(),
            Feature::Skip => Ty::Skipped,
            Feature::OneNan => self.one_nan(if is_wide { Base::F64 } else { Base::F32 }),
            Feature::WordField | Feature::Lenient => self.by_its_word(kind).unwrap_or(Ty::Unit),
            Feature::Astride => {
                let case = self.earlier(|case| {
                    case.description.traits.floats_in.contains(&true) && case.description.bits() <= 24
                });
                case.map_or(Ty::Unit, |case| self.leaf_of(&case))
            }
            Feature::Address => {
                let octets = Ty::Array(Ty::Base(Base::Unsigned(8)).into(), Length::Literal(4));
                let traits = Traits { needs_traits: true, addressed: true, ..light() };
                self.same_as(like("Ipv4Addr", kind, traits, octets))
            }
            Feature::Packed => self.packed().unwrap_or(Ty::Unit),
            Feature::Namesakes => self.namesakes().unwrap_or(Ty::Unit),
            Feature::FieldEndian => Ty::Base(self.pick(&[Base::Unsigned(16), Base::Signed(24)])),
            Feature::Bool => Ty::Base(Base::Bool),
            Feature::Float => Ty::Base(if is_wide { Base::F64 } else { Base::F32 }),
            Feature::Char => Ty::Base(self.pick(&[Base::Char, Base::Char8])),
            Feature::NonZero => Ty::Base(self.pick(&[Base::NonZeroUnsigned(8), Base::NonZeroSigned(16)])),
            Feature::Limited => self.limited(),
            Feature::Const => self.constant(),
            Feature::Unit => self.pick(&[Ty::Unit, Ty::Phantom]),
            Feature::Never => Ty::Result([part(), Ty::Never].into()),
            Feature::TypeParameter => self.parameter(),
            Feature::Alias => self.alias(),
            _ => Ty::Base(self.integer()),
        }
    }

    fn compound(&mut self, depth: usize, ends: Ends) -> Ty {
        let Some(depth) = depth.checked_sub(1) else { return self.end(ends) };
        let is_tiny = self.style.scale == Scale::Tiny;
        match self.rng.u8(..10) {
            0..3 => Ty::Option(self.compound(depth, ends).into()),
            3 => Ty::Result([(); 2].map(|()| self.compound(depth, ends)).into()),
            4..6 => Ty::Tuple((0..self.pick(&[1, 2, 2, 3])).map(|_| self.compound(depth, ends)).collect()),
            _ => {
                let long = if self.style.scale == Scale::Wide { self.pick(&[7, 20, 45, 90, 200]) } else { 5 };
                let len = self.pick(&[
                    0,
                    1,
                    2,
                    2,
                    3,
                    if is_tiny { 2 } else { long },
                    if is_tiny { 4 } else { long },
                ]);
                Ty::Array(
                    self.compound(if len > 20 { 0 } else { depth }, ends).into(),
                    self.length(len, ends),
                )
            }
        }
    }

    fn length(&mut self, len: usize, ends: Ends) -> Length {
        let is_parameter = self.style.is_generic && ends != Ends::Closed && self.rng.bool();
        if !is_parameter && !self.one_in(4) {
            return Length::Literal(len);
        }
        self.named_length(len, is_parameter)
    }

    fn named_length(&mut self, len: usize, is_parameter: bool) -> Length {
        let name = self.fresh("N");
        self.suite.env.set_constant(Opaque::new(&name), len as u128);
        if is_parameter {
            return Length::Parameter(name, len);
        }
        self.pending += &format!("pub const {name}: usize = {len};\n");
        Length::Named(name)
    }

    fn end(&mut self, ends: Ends) -> Ty {
        match (self.rng.u8(..40), ends) {
            (0, _) => self.pick(&[Ty::Unit, Ty::Phantom]),
            (1, _) => self.pick(&[Ty::Unit, Ty::Never]),
            (2..32, Ends::Inline) => self.nested(true),
            (_, Ends::Inline) => Ty::Base(self.base()),
            (2..12, _) => self.nested(false),
            (12..16, _) => self.limited(),
            (16, _) => self.constant(),
            (17..21, _) => self.alias(),
            (21, _) => self.of_kind(Feature::Codec),
            (34, _) if self.style.scale != Scale::Tiny => self.of_kind(Feature::Address),
            (36, _) if self.style.scale != Scale::Tiny && self.allows(Feature::OneNan) => {
                self.of_kind(Feature::OneNan)
            }
            (35, _) => self.of_kind(Feature::Packed),
            (22..34, Ends::Opaque) if self.style.is_generic => self.parameter(),
            _ => Ty::Base(self.base()),
        }
    }

    pub(super) fn integer(&mut self) -> Base {
        let bits = match self.style.scale {
            Scale::Tiny => self.rng.u8(1..5),
            Scale::Bytes => self.pick(&[8, 8, 16, 16, 24, 32, 40, 64]),
            Scale::Mixed => self.rng.u8(1..34),
            Scale::Wide => {
                let any = self.rng.u8(33..=128);
                self.pick(&[any, any, 63, 64, 65, 127, 128])
            }
        };
        if self.one_in(3) { Base::Signed(bits) } else { Base::Unsigned(bits) }
    }

    fn base(&mut self) -> Base {
        use Base::{Bool, Char, Char8, F32, F64, NonZeroSigned, NonZeroUnsigned};
        match (self.rng.u8(..8), self.style.scale) {
            (0..2, _) => Bool,
            (2..5, Scale::Bytes | Scale::Mixed) => self.pick(&[
                Char,
                Char8,
                F32,
                NonZeroUnsigned(8),
                NonZeroSigned(8),
                NonZeroUnsigned(16),
                NonZeroSigned(32),
            ]),
            (2..6, Scale::Wide) => self.pick(&[
                Char,
                F64,
                NonZeroUnsigned(64),
                NonZeroSigned(64),
                NonZeroUnsigned(128),
                NonZeroSigned(128),
            ]),
            _ => self.integer(),
        }
    }

    /// An earlier type that suits the scale, and for which `suits` holds.
    fn fitting(&mut self, suits: impl Fn(&Case) -> bool) -> Option<Rc<Case>> {
        let scale = self.style.scale;
        let is_const = self.wants(Feature::ConstFn);
        self.earlier(|case| {
            let bits = case.description.bits();
            let fits = match scale {
                Scale::Tiny => bits <= 8,
                Scale::Bytes => bits % 8 == 0 && bits <= 128,
                Scale::Mixed => bits <= 48,
                Scale::Wide => bits > 32,
            };
            fits && suits(case) && (case.item.const_fn || !is_const) && case.description.traits.weight <= 24
        })
    }

    fn nested(&mut self, inline: bool) -> Ty {
        let needs_order = self.wants(Feature::Ordered);
        match self.fitting(
            |case| if inline { can_be_inlined(case) } else { !needs_order || case.item.is_ordered() },
        ) {
            Some(case) if inline => Ty::Inline(case),
            Some(case) => self.leaf_of(&case),
            None => Ty::Base(self.base()),
        }
    }

    fn leaf_of(&mut self, case: &Rc<Case>) -> Ty {
        Ty::Leaf(self.as_leaf(case.item.ty(), Feature::Nested, case))
    }

    /// Makes `text` a leaf with the layout of an earlier type.
    pub(super) fn as_leaf(&mut self, text: String, kind: Feature, case: &Rc<Case>) -> Rc<Leaf> {
        let more = Traits {
            needs_traits: kind == Feature::Packed,
            unnameable: kind == Feature::Namesakes,
            ..Traits::default()
        };
        let leaf = Leaf::new(
            text,
            kind,
            Traits { floats_in: case.description.traits.floats_in, ..case.description.traits.and(more) },
            Contents::Case(case.clone()),
        );
        self.define(leaf, case.description.whole.clone().expect("a nestable type is one definition"))
    }

    fn packed(&mut self) -> Option<Ty> {
        let case = self.fitting(|case| {
            case.item.has_packed_form()
                && !case.description.traits.guarded
                && !case.features.has(Feature::KeepsPadding)
        })?;
        Some(Ty::Leaf(self.as_leaf(format!("Packed<{}>", case.item.ty()), Feature::Packed, &case)))
    }

    /// An earlier type with an integer as its target: a field with `word`, or a `Lenient`.
    fn by_its_word(&mut self, kind: Feature) -> Option<Ty> {
        let case = self.fitting(|case| case.features.has(Feature::Word))?;
        let ty = case.item.ty();
        let bits = case.description.bits() as u8;
        if kind == Feature::Lenient {
            let word = if case.features.has(Feature::SignedTarget) {
                Base::Signed(bits)
            } else {
                Base::Unsigned(bits)
            };
            return Some(self.same_as(like(&format!("Lenient<{ty}>"), kind, light(), Ty::Base(word))));
        }
        // It needs a name of its own, since the reference has one layout for a name.
        let name = self.fresh("W");
        self.pending += &format!("pub type {name} = {ty};\n");
        let traits = Traits {
            pinned: false,
            undecided: false,
            resists_order: false,
            unnameable: true,
            ..case.description.traits
        };
        let leaf =
            Leaf { attribute: Some("word"), ..Leaf::new(name, kind, traits, Contents::Case(case.clone())) };
        Some(Ty::Leaf(self.define(leaf, case.description.whole.clone()?.with_word(true))))
    }

    /// An earlier type, and another one under its name.
    fn namesakes(&mut self) -> Option<Ty> {
        let first = self.fitting(|case| case.item.parameters().is_empty())?;
        let second =
            self.fitting(|case| case.item.parameters().is_empty() && case.item.name != first.item.name)?;
        let module = self.fresh("m");
        let name = &first.item.name;
        self.pending += &format!("pub mod {module} {{ pub type {name} = super::{}; }}\n", second.item.name);
        let parts = [
            self.leaf_of(&first),
            Ty::Leaf(self.as_leaf(format!("{module}::{name}"), Feature::Namesakes, &second)),
        ];
        Some(if self.rng.bool() { Ty::Tuple(parts.into()) } else { Ty::Result(parts.into()) })
    }

    /// A byte of which a `Codec` keeps one bit.
    fn lossy(&mut self) -> Ty {
        let traits =
            Traits { loose: true, lossy: true, roomy: true, needs_traits: true, unnameable: true, ..light() };
        let leaf = like("Parity", Feature::Lossy, traits, Ty::Base(Base::Bool));
        let definition =
            define(&self.suite.env, &Term::from(Base::Bool), Derivation::Refl).ignoring_padding(true);
        let leaf = self.define(Leaf { attribute: Some("with = AsLossy<u8>"), ..leaf }, definition);
        self.suite.env.set_span(&leaf.name(), 0, 0xff).expect("it is defined");
        Ty::Leaf(leaf)
    }

    /// A value of an integer type, often near zero.
    fn value_of(&mut self, base: Base) -> i128 {
        let bits = if self.one_in(3) { self.rng.usize(1..=base.bits()) } else { base.bits() };
        let raw = self.rng.i128(..);
        if matches!(base, Base::Signed(_)) {
            raw >> (128 - bits)
        } else {
            (raw as u128 >> (128 - bits.min(127))) as i128
        }
    }

    fn limited(&mut self) -> Ty {
        let base = self.integer();
        let a = self.value_of(base);
        let b = self.value_of(base);
        let range = self.rng.bool().then_some((a.min(b), a.max(b)));
        let step = if base.bits() > 2 && self.one_in(3) { self.pick(&[2, 2, 3, 4, 6]) } else { 1 };
        let hole = (self.one_in(3) || (range.is_none() && step == 1)).then(|| self.pick(&[0, 0, a]));
        self.limited_to(base, range, step, hole).unwrap_or(Ty::Base(base))
    }

    /// None if the limits leave no value.
    pub(super) fn limited_to(
        &mut self,
        base: Base,
        range: Option<(i128, i128)>,
        step: u128,
        hole: Option<i128>,
    ) -> Option<Ty> {
        let mut model = Limited::new(base).step(step);
        let mut rules = Vec::new();
        if let Some((min, max)) = range {
            model = model.range(min..=max);
            rules.push(format!("Between<{min}, {max}>"));
        }
        if let Some(value) = hole {
            model = model.excluding(value);
            rules.push(format!("Not<{value}>"));
        }
        rules.extend((step > 1).then(|| format!("Step<{step}>")));
        let rules = rules.into_iter().reduce(|first, second| format!("({first}, {second})"))?;
        let high_zeros = match range {
            Some((0.., max)) if self.suite.release.can_leave_out_high_zeros() => {
                base.bits().saturating_sub((max | 1).ilog2() as usize + 1)
            }
            _ => 0,
        };
        let mut leaf = Leaf {
            low_zeros: step.trailing_zeros() as usize,
            high_zeros,
            ..like(&format!("Limited<{base}, {rules}>"), Feature::Limited, light(), Ty::Base(base))
        };
        self.suite.env.define_limited(leaf.name(), model);
        let values = self.suite.env.values(&Term::opaque(leaf.name()), 256).ok()?;
        leaf.traits.settled = values.is_some_and(|values| values.len() == 1);
        let ty = Ty::Leaf(self.register(leaf));
        self.suite.env.size(&ty.term(Seen::Own)).ok()?.map(|_| ty)
    }

    fn one_nan(&mut self, base: Base) -> Ty {
        let leaf = like(&format!("OneNan<{base}>"), Feature::OneNan, light(), Ty::Base(base));
        self.suite.env.define_limited(leaf.name(), Limited::one_nan(base));
        Ty::Leaf(self.register(leaf))
    }

    fn constant(&mut self) -> Ty {
        let base = self.integer();
        let value = self.value_of(base);
        let leaf = like(&format!("Const<{base}, {value}>"), Feature::Const, light(), Ty::Unit);
        self.suite.env.define_fixed(leaf.name(), base, value as u128);
        Ty::Leaf(self.register(leaf))
    }

    /// A type for the runtime's own impls to lay out, with its traits there.
    fn closed(&mut self) -> (Ty, Traits) {
        loop {
            let depth = self.weighted(&[(4, 0), (5, 1), (1, 2)]);
            let ty = self.compound(depth, Ends::Closed);
            let inner = ty.traits();
            let is_compound = !matches!(ty, Ty::Base(_) | Ty::Leaf(_));
            let term = ty.term(Seen::Own);
            let is_small = self.suite.env.size(&term).is_ok_and(|bits| bits <= Some(MAX_CLOSED_BITS));
            if is_small && self.world().is_aligned(&term, 0) {
                let outer = Traits { roomy: inner.pinned, needs_traits: is_compound, ..Traits::default() };
                return (ty, Traits { unnameable: false, ..inner.and(outer) });
            }
        }
    }

    fn define_like(&mut self, leaf: Leaf) -> Rc<Leaf> {
        let Contents::Like(ty) = &leaf.contents else { unreachable!("a case has its own definition") };
        let term = ty.term(Seen::Own);
        let has_order = [Feature::Alias, Feature::Opaque, Feature::TypeParameter].contains(&leaf.kind)
            && ty.parts().is_empty()
            && self.world().has_order(&term);
        let definition = define(&self.suite.env, &term, Derivation::Refl).with_format(leaf.format());
        self.define(leaf, definition.with_order(has_order))
    }

    fn same_as(&mut self, leaf: Leaf) -> Ty {
        Ty::Leaf(self.define_like(leaf))
    }

    fn alias(&mut self) -> Ty {
        let (ty, traits) = self.closed();
        let name = self.fresh("A");
        self.pending += &format!("pub type {name} = {ty};\n");
        self.same_as(like(&name, Feature::Alias, traits, ty))
    }

    /// A type that has the layout of the one written between `open` and `close`.
    fn behind(
        &mut self,
        open: &str,
        close: &str,
        kind: Feature,
        attribute: Option<&'static str>,
        more: Traits,
    ) -> Ty {
        let (ty, traits) = self.closed();
        if open.is_empty() && matches!(ty, Ty::Leaf(_)) {
            return ty;
        }
        let more = Traits { unnameable: kind == Feature::With, ..more };
        self.same_as(Leaf { attribute, ..like(&format!("{open}{ty}{close}"), kind, traits.and(more), ty) })
    }

    fn parameter(&mut self) -> Ty {
        let (argument, traits) = self.closed();
        let name = self.fresh("P");
        let traits = Traits { needs_traits: true, ..traits };
        Ty::Parameter(
            self.define_like(like(&name, Feature::TypeParameter, traits, argument.clone())),
            argument.into(),
        )
    }
}

fn like(text: &str, kind: Feature, traits: Traits, ty: Ty) -> Leaf {
    Leaf::new(text.into(), kind, traits, Contents::Like(ty))
}

/// Inlining sets a target aside, but `Model::is_admitted` cannot tell, so its `validate` would count.
fn can_be_inlined(case: &Case) -> bool {
    case.item.can_be_opened() && case.item.validated_target().is_none()
}
