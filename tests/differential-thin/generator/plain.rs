//! Random fields that are no pointers, each as Rust and as a term. `tests/parts.rs` has the types named here.

use super::dice::Dice;
use super::feature::Field;
use rig_rep_core::model::{
    Base, Definition, Definitions, Derivation, Environment, Limited, Opaque, Prog, Rule, Tag, Term, check,
};

#[derive(Clone)]
pub struct Plain {
    pub attribute: Option<&'static str>,
    /// The type as it is written.
    pub text: String,
    pub term: Term,
    pub features: Vec<Field>,
    pub parameters: Vec<Parameter>,
}

/// A generic parameter of the item.
#[derive(Clone)]
pub struct Parameter {
    pub declaration: String,
    pub name: String,
    pub argument: String,
    /// Whether the item can be thin only if this is a `Rep`.
    pub is_rep: bool,
}

/// What fields are drawn with, and the definitions of their leaves.
pub struct Draw {
    pub dice: Dice,
    pub env: Environment,
    pub may_be_generic: bool,
    names: usize,
}

impl Plain {
    fn new(feature: Field, text: impl Into<String>, term: impl Into<Term>) -> Self {
        Self::around(&[], feature, text.into(), term.into())
    }

    fn around(parts: &[Self], feature: Field, text: String, term: Term) -> Self {
        Self {
            attribute: None,
            text,
            term,
            features: parts.iter().flat_map(|part| part.features.clone()).chain([feature]).collect(),
            parameters: parts.iter().flat_map(|part| part.parameters.clone()).collect(),
        }
    }

    fn with(mut self, feature: Field, attribute: &'static str) -> Self {
        self.features.push(feature);
        Self { attribute: Some(attribute), ..self }
    }

    pub fn has(&self, feature: Field) -> bool {
        self.features.contains(&feature)
    }

    pub fn integer(bits: u32, is_signed: bool) -> Self {
        let base = integer_base(bits, is_signed);
        let mut plain =
            Self::new(if is_signed { Field::Signed } else { Field::Unsigned }, base.to_string(), base);
        plain.features.extend((bits % 8 != 0).then_some(Field::OddWidth));
        plain
    }

    /// The bits of its code.
    pub fn bits(&self, env: &Environment) -> u32 {
        let coded = check(&self.term, &Rule::Code.into()).expect("a field is a leaf");
        env.size(coded.target()).expect("its leaf is defined").expect("it has values") as u32
    }
}

fn integer_base(bits: u32, is_signed: bool) -> Base {
    if is_signed { Base::Signed(bits as u8) } else { Base::Unsigned(bits as u8) }
}

fn unsigned(bits: u8) -> Term {
    Base::Unsigned(bits).into()
}

fn compact(term: &Term) -> Derivation {
    Prog::compact().run(term, &Definitions::default()).expect("it has no chosen tags").derivation().clone()
}

impl Draw {
    pub fn new(seed: u64) -> Self {
        let mut dice = Dice::new(seed);
        Self { may_be_generic: dice.one_in(3), dice, env: Environment::new(), names: 0 }
    }

    pub fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    pub fn limited_leaf(&mut self, limited: Limited) -> Term {
        let name = Opaque::new(&self.name("Limited"));
        self.env.define_limited(name.clone(), limited);
        Term::opaque(name)
    }

    /// A type with the values of `term`, and a layout of its own.
    fn leaf(&mut self, term: &Term, derivation: &Derivation) -> Term {
        let name = Opaque::new(&self.name("Leaf"));
        let checked = check(term, derivation).expect("the derivation holds");
        self.env.define(name.clone(), Definition::new(&checked, &self.env).expect("its leaves are defined"));
        Term::opaque(name)
    }

    /// A whole field, which is a leaf. It may well have more bits than `bits`, which is an aim.
    pub fn field(&mut self, bits: u32) -> Plain {
        let plain = match self.dice.u32(..16) {
            0 => self.inlined(),
            1 => Plain::new(Field::With, "Duration", unsigned(5)).with(Field::With, "with = Seconds"),
            2 => return self.closed(bits).with(Field::Opaque, "opaque"),
            3 => {
                let term = self.leaf(&unsigned(2), &Derivation::Refl);
                Plain::new(Field::Namesake, "namesake::Rc<u2>", term).with(Field::Opaque, "opaque")
            }
            4 if self.may_be_generic => self.marker(),
            5 => self.derived(),
            _ => self.part(bits, 2),
        };
        if plain.term.children().is_empty() {
            return plain;
        }
        Plain { term: self.leaf(&plain.term, &compact(&plain.term)), ..plain }
    }

    pub fn float(&mut self, base: Base) -> Plain {
        Plain::new(Field::OneNan, format!("OneNan<{base}>"), self.limited_leaf(Limited::one_nan(base)))
    }

    /// A type that `compact` does not look into.
    fn closed(&mut self, bits: u32) -> Plain {
        let was_generic = std::mem::replace(&mut self.may_be_generic, false);
        let plain = self.part(bits.min(24), 1);
        self.may_be_generic = was_generic;
        if plain.term.children().is_empty() {
            return plain;
        }
        Plain { term: self.leaf(&plain.term, &Derivation::Refl), ..plain }
    }

    fn part(&mut self, bits: u32, depth: u32) -> Plain {
        match self.dice.u32(..20) {
            0..6 if depth > 0 => self.composite(bits, depth - 1),
            6..10 if self.may_be_generic => self.generic(bits),
            10..14 => self.derived(),
            14..17 => self.limited(bits.max(3)),
            _ => self.scalar(bits.max(1)),
        }
    }

    fn scalar(&mut self, bits: u32) -> Plain {
        match self.dice.u32(..12) {
            0 | 1 => Plain::new(Field::Bool, "bool", Base::Bool),
            2 => Plain::new(Field::Unit, "()", Term::one()),
            3 => Plain::new(Field::Phantom, "PhantomData<u8>", Term::one()),
            4 if bits >= 8 => Plain::new(Field::NonZero, "std::num::NonZeroU8", Base::NonZeroUnsigned(8)),
            5 if bits >= 21 => Plain::new(Field::Char, "char", Base::Char),
            6 | 7 if bits >= 32 => self.float(Base::F32),
            _ => Plain::integer(self.dice.u32(1..=bits), self.dice.bool()),
        }
    }

    fn limited(&mut self, bits: u32) -> Plain {
        let bits = self.dice.u32(3..=bits);
        let is_signed = self.dice.bool();
        let base = integer_base(bits, is_signed);
        let all = Limited::new(base);
        let greatest = (1i128 << (bits - u32::from(is_signed))) - 1;
        let (feature, text, limited) = match self.dice.u32(..4) {
            0 => {
                let step = self.dice.choice(&[2, 3, 4]);
                (Field::Multiple, format!("Multiple<{base}, {step}>"), all.step(step))
            }
            1 => {
                let value = self.dice.choice(&[0, 1, greatest]);
                (Field::Except, format!("Except<{base}, {value}>"), all.excluding(value))
            }
            _ => {
                let min = self.dice.i128(if is_signed { -greatest } else { 0 }..3);
                let max = self.dice.i128(3..greatest + 1);
                let feature = if min < 0 { Field::NegativeRange } else { Field::Ranged };
                (feature, format!("Ranged<{base}, {min}, {max}>"), all.range(min..=max))
            }
        };
        Plain::new(feature, text, self.limited_leaf(limited))
    }

    /// A type that derives `Rep` and can be inlined, with the derivation of its own layout.
    fn openable(&mut self) -> (Plain, Derivation) {
        let flag = || Term::from(Base::Bool);
        match self.dice.u32(..3) {
            0 => (Plain::new(Field::UnitEnum, "Three", Term::sum(vec![Term::one(); 3])), Derivation::Refl),
            1 => (Plain::new(Field::Struct, "Pair", Term::prod([flag(), unsigned(2)])), Derivation::Refl),
            _ => {
                let term = Term::sum([Term::one(), unsigned(3), Term::prod([flag(), flag()])]);
                let derivation = compact(&term);
                (Plain::new(Field::DataEnum, "Reading", term), derivation)
            }
        }
    }

    fn inlined(&mut self) -> Plain {
        let (plain, _) = self.openable();
        if self.dice.bool() { option(plain) } else { plain }.with(Field::Inline, "inline")
    }

    fn derived(&mut self) -> Plain {
        let (plain, derivation) = match self.dice.u32(..6) {
            0 => {
                let arm = |tag: u128| (Tag { value: Some(tag.into()), mark: None }, Term::one());
                let term = Term::tagged(3.into(), true, [2, 3, 6].map(arm));
                (Plain::new(Field::SparseEnum, "Sparse", term), Derivation::Refl)
            }
            1 | 2 => (Plain::new(Field::Validate, "Odd", unsigned(3)), Derivation::Refl),
            _ => self.openable(),
        };
        Plain { term: self.leaf(&plain.term, &derivation), ..plain }
    }

    fn composite(&mut self, bits: u32, depth: u32) -> Plain {
        let len = self.dice.u32(2..=3);
        match self.dice.u32(..4) {
            0 => option(self.part(bits.saturating_sub(1), depth)),
            1 => {
                let arms = [(); 2].map(|()| self.part(bits.saturating_sub(1), depth));
                let text = format!("Result<{}, {}>", arms[0].text, arms[1].text);
                Plain::around(&arms, Field::Result, text, Term::sum(arms.iter().map(|arm| arm.term.clone())))
            }
            2 => {
                let parts: Vec<Plain> = (0..len).map(|_| self.part(bits / len, depth)).collect();
                let texts: Vec<&str> = parts.iter().map(|part| &*part.text).collect();
                let term = Term::prod(parts.iter().map(|part| part.term.clone()));
                Plain::around(&parts, Field::Tuple, format!("({})", texts.join(", ")), term)
            }
            _ => {
                let element = self.part(bits / len, depth);
                let text = format!("[{}; {len}]", element.text);
                let term = element.term.clone().array(u128::from(len).into());
                Plain::around(&[element], Field::Array, text, term)
            }
        }
    }

    fn generic(&mut self, bits: u32) -> Plain {
        if self.dice.one_in(3) {
            let name = self.name("N");
            let len = u128::from(self.dice.u32(1..=3));
            let term = Term::from(Base::Bool).array(len.into());
            let plain = Plain::new(Field::ConstParameter, format!("[bool; {name}]"), term);
            let declaration = format!("const {name}: usize");
            let parameter = Parameter { declaration, name, argument: len.to_string(), is_rep: false };
            return Plain { parameters: vec![parameter], ..plain };
        }
        let name = self.name("F");
        let argument = self.closed(bits);
        let parameter = Parameter { is_rep: true, ..Parameter::of_type(&name, &argument.text) };
        let term = argument.term.clone();
        Plain { parameters: vec![parameter], ..Plain::around(&[argument], Field::Parameter, name, term) }
    }

    fn marker(&mut self) -> Plain {
        let name = self.name("M");
        let plain = Plain::new(Field::PhantomParameter, format!("PhantomData<{name}>"), Term::one());
        Plain { parameters: vec![Parameter::of_type(&name, "u8")], ..plain }
    }
}

impl Parameter {
    pub fn of_type(name: &str, argument: &str) -> Self {
        Self { declaration: name.into(), name: name.into(), argument: argument.into(), is_rep: false }
    }
}

fn option(some: Plain) -> Plain {
    let text = format!("Option<{}>", some.text);
    let term = Term::sum([Term::one(), some.term.clone()]);
    Plain::around(&[some], Field::Option, text, term)
}
