//! The types that fields can have, with their meanings. `tests/parts.rs` has the Rust of the named ones.

use super::hash::hash;
use rig_rep_core::Format;
use rig_rep_core::model::sigma::{Extent, Leaves, Whole};
use rig_rep_core::model::wire::{Conversion, Fixed, Glossary, Meaning, Scheme, Varint};
use rig_rep_core::model::{
    Base, Definition, Derivation, Environment, Limited, Opaque, Tag, Term, Value, check,
};
use rig_rep_core::shared::flags::Flags;
use std::{collections::HashMap, rc::Rc};

const CONSTANTS: [(&str, i128); 3] = [("THREE", 3), ("N", 2), ("Mode::Slow", 1)];

/// A type as Rust writes it, and the name of what is stored for it.
#[derive(Clone)]
pub struct Ty {
    pub text: String,
    pub leaf: Opaque,
    /// Its width, if that is fixed.
    pub bits: Option<usize>,
    /// An attribute that its field needs.
    pub attribute: Option<&'static str>,
}

impl Ty {
    pub fn named(text: &str, bits: Option<usize>) -> Self {
        Self { text: text.into(), leaf: Opaque::new(text), bits, attribute: None }
    }

    /// Another type that is stored in the same way.
    pub fn spelled(self, text: &str) -> Self {
        Self { text: text.into(), ..self }
    }
}

#[derive(Default)]
pub struct World {
    pub glossary: Glossary,
    env: Environment,
    extents: HashMap<Opaque, Extent>,
    /// The extents of a sequence's elements, and of an enum without its tag.
    pub insides: HashMap<Opaque, Extent>,
    /// The format that a type states, or that its elements do. One that is chosen at run time is `None`.
    pub stated: HashMap<Opaque, Option<Format>>,
    /// The elements of the sequences in cycles, which have no extent yet when the sequence is named.
    held: HashMap<Opaque, Opaque>,
    /// The name of the type that is being checked.
    pub checking: String,
}

impl Leaves for World {
    fn extent(&self, leaf: &Opaque) -> Extent {
        self.held.get(leaf).map_or_else(|| self.extents[leaf], |held| self.extents[held].repeated())
    }

    fn untagged_extent(&self, leaf: &Opaque) -> Extent {
        self.insides[leaf]
    }

    fn element(&self, leaf: &Opaque) -> Extent {
        self.held.get(leaf).map_or_else(|| self.insides[leaf], |held| self.extents[held])
    }

    fn name(&self) -> &str {
        &self.checking
    }

    fn held(&self, leaf: &Opaque) -> Opaque {
        self.held.get(leaf).unwrap_or(leaf).clone()
    }

    fn constant(&self, name: &Opaque) -> Option<Whole> {
        CONSTANTS.iter().find(|(constant, _)| **constant == *name.name).map(|(_, number)| (*number).into())
    }
}

pub fn bits_of(value: &Value) -> u128 {
    if let Value::Bits(bits) = value { *bits } else { panic!("{value:?} is no integer") }
}

pub fn parts_of(value: &Value) -> &[Value] {
    if let Value::Tuple(parts) = value { parts } else { panic!("{value:?} is no tuple") }
}

pub fn arm_of(value: &Value) -> (usize, &Value) {
    if let Value::Arm(arm, payload) = value { (*arm, payload) } else { panic!("{value:?} is no arm") }
}

fn unsigned(bits: usize) -> Term {
    Base::Unsigned(bits as u8).into()
}

fn sum(tag_bits: u128, arms: impl IntoIterator<Item = Term>) -> Term {
    let tags = (0u128..).map(|value| Tag { value: Some(value.into()), mark: None });
    Term::tagged(tag_bits.into(), true, tags.zip(arms))
}

fn mark() -> Term {
    sum(8, [Term::one(), Term::one()])
}

impl World {
    pub fn new() -> Self {
        type Code = fn(&[&Value], &[i128]) -> i128;
        let externals: [(&str, Code); 9] = [
            ("p", |_, args| args[0]),
            ("q", |_, args| args[1]),
            ("raw", |_, args| args[args.len() - 1]),
            ("{ order_of(p) }", |_, args| args[0] % 2),
            ("{ order_of($) }", |fields, _| bits_of(fields[0]) as i128 % 2),
            ("$.mark", |fields, _| arm_of(&parts_of(fields[0])[1]).0 as i128),
            ("$.low", |fields, _| bits_of(&parts_of(fields[0])[0]) as i128),
            ("{ $.count_ones() }", |fields, _| bits_of(fields[0]).count_ones().into()),
            ("$.unwrap_or(1)", |fields, _| match arm_of(fields[0]) {
                (0, _) => 1,
                (_, some) => bits_of(some) as i128,
            }),
        ];
        let mut world = Self::default();
        for (name, code) in externals {
            world.glossary.define(Opaque::new(name), Meaning::External(Rc::new(code)));
        }
        for (name, number) in CONSTANTS {
            world.glossary.define(Opaque::new(name), Meaning::Constant(number));
        }
        world
    }

    pub fn define(&mut self, name: &str, meaning: Meaning, extent: Extent) -> Opaque {
        self.glossary.define(Opaque::new(name), meaning);
        self.extents.insert(Opaque::new(name), extent);
        Opaque::new(name)
    }

    fn stored_as(&self, term: &Term) -> (Fixed, usize) {
        let bits = self.env.size(term).ok().flatten().expect("the term has a size");
        (Fixed::new(term, &self.env).expect("its leaves are defined"), bits)
    }

    fn fixed(&mut self, name: &str, term: &Term, flags: Flags) -> Ty {
        let (fixed, bits) = self.stored_as(term);
        self.define(name, Meaning::Fixed(fixed), Extent::fixed(bits, flags));
        Ty::named(name, Some(bits))
    }

    /// A type that states its format or ignores its padding.
    fn derived(&mut self, name: &str, base: Base, stated: Option<Format>, is_lossy: bool) -> Ty {
        let checked = check(&base.into(), &Derivation::Refl).expect("a type is itself");
        let definition = Definition::new(&checked, &self.env).expect("it has no leaves");
        self.env.define(Opaque::new(name), definition.with_format(stated).ignoring_padding(is_lossy));
        self.stated.extend(stated.map(|format| (Opaque::new(name), Some(format))));
        self.fixed(name, &Term::opaque(Opaque::new(name)), Flags::stating(stated).and(Flags::LOSSY, is_lossy))
    }

    fn limited(&mut self, name: &str, limited: Limited) -> Ty {
        self.env.define_limited(Opaque::new(name), limited);
        self.fixed(name, &Term::opaque(Opaque::new(name)), Flags::NONE)
    }

    pub fn uint(&mut self, bits: usize) -> Ty {
        self.fixed(&format!("u{bits}"), &unsigned(bits), Flags::NONE)
    }

    pub fn int(&mut self, bits: usize) -> Ty {
        self.fixed(&format!("i{bits}"), &Base::Signed(bits as u8).into(), Flags::NONE)
    }

    pub fn ranged(&mut self, bits: usize, min: u32, max: u32) -> Ty {
        self.limited(
            &format!("Ranged<u{bits}, {min}, {max}>"),
            Limited::new(Base::Unsigned(bits as u8)).range(min..=max),
        )
    }

    pub fn constant(&mut self, bits: usize, number: u32) -> Ty {
        let ty = self.ranged(bits, number, number);
        ty.spelled(&format!("Const<u{bits}, {number}>"))
    }

    pub fn bools(&mut self, len: usize) -> Ty {
        self.fixed(
            &format!("[bool; {len}]"),
            &Term::from(Base::Bit).array((len as u128).into()),
            Flags::BIT_FIELDS,
        )
    }

    pub fn array(&mut self, bits: usize, len: usize) -> Ty {
        self.fixed(&format!("[u{bits}; {len}]"), &unsigned(bits).array((len as u128).into()), Flags::NONE)
    }

    /// An `Option` without attributes, which has a tag of one bit.
    pub fn option(&mut self, bits: usize) -> Ty {
        self.fixed(&format!("Option<u{bits}>"), &sum(1, [Term::one(), unsigned(bits)]), Flags::BIT_FIELDS)
    }

    /// One of the user's own types, or `bool`.
    pub fn named(&mut self, name: &str) -> Ty {
        let with = |attribute, ty: Ty| Ty { attribute: Some(attribute), ..ty };
        match name {
            "bool" => self.fixed(name, &Base::Bit.into(), Flags::NONE),
            "whole bool" => self.fixed(name, &Base::Bool.into(), Flags::NONE).spelled("bool"),
            "Mode" => self.fixed(name, &sum(2, [Term::one(), Term::one(), Term::one()]), Flags::BIT_FIELDS),
            "Mark" => self.fixed(name, &mark(), Flags::NONE),
            "Stamp" => self.fixed(name, &Term::prod([unsigned(8), mark()]), Flags::NONE),
            "()" => self.fixed(name, &Term::one(), Flags::NONE),
            "char" => self.fixed(name, &Base::Char.into(), Flags::NONE),
            "(bool, u7)" => self.fixed(name, &Term::prod([Base::Bit.into(), unsigned(7)]), Flags::BIT_FIELDS),
            "Nibble" => self.uint(4).spelled(name),
            "Offset" => self.int(8).spelled(name),
            "Pair" => self.fixed(name, &Term::prod([unsigned(3), unsigned(5)]), Flags::BIT_FIELDS),
            "Halves" => with(
                "order = inherit",
                self.fixed(name, &Term::prod([unsigned(3), unsigned(5)]), Flags::BIT_FIELDS),
            ),
            "Port" => self.derived(name, Base::Unsigned(16), Some(Format::BIG), false),

            "Flags" => self.uint(16).spelled(name),
            "Id" => self.uint(11).spelled(name),
            "Plain" => with("word", self.uint(8).spelled(name)),
            "Skipped" => with("skip", self.fixed(name, &Term::one(), Flags::NONE)),
            "Even" => with("with = As<u8>", self.limited(name, Limited::new(Base::Unsigned(8)).step(2))),
            "Parity" => with("with = AsLossy<u8>", self.derived(name, Base::Bool, None, true)),
            _ => panic!("there is no type `{name}`"),
        }
    }

    pub fn padding(&mut self, bits: usize, is_ignored: bool) -> Opaque {
        let extent = Extent::fixed(bits, Flags::NONE).lossy_if(is_ignored).in_any_format();
        self.define(
            &format!("{bits} zeros, {is_ignored}"),
            Meaning::Fixed(Fixed::padding(bits, is_ignored)),
            extent,
        )
    }

    pub fn magic(&mut self, bytes: &[u8]) -> Opaque {
        let extent = Extent::fixed(8 * bytes.len(), Flags::NONE).in_any_format();
        self.define(&format!("magic {bytes:?}"), Meaning::Fixed(Fixed::magic(bytes)), extent)
    }

    pub fn varint(&mut self, varint: Varint) -> Ty {
        let integer = format!("{}{}", if varint.is_signed { 'i' } else { 'u' }, varint.bits);
        let (name, most) = match varint.scheme {
            Scheme::Quic => ("QuicInt".into(), 8),
            Scheme::ProtoInt => (format!("ProtoInt<{integer}>"), 10),
            scheme => (format!("{scheme:?}<{integer}>"), varint.bits.div_ceil(7)),
        };
        let name = if varint.may_be_padded { format!("AnyWidth<{name}>") } else { name };
        self.define(&name, Meaning::Varint(varint), Extent::new(1, Some(most)).in_any_format());
        Ty::named(&name, None)
    }

    /// The same type as a prefix, which has nowhere to keep a varint's width.
    pub fn forgetful(&mut self, varint: Varint) -> Ty {
        let ty = self.varint(varint);
        let extent = self.extents[&ty.leaf].lossy_if(varint.may_be_padded);
        Ty { leaf: self.define(&format!("prefix {}", ty.text), Meaning::Varint(varint), extent), ..ty }
    }

    pub fn sequence(&mut self, text: &str, meaning: Meaning, element: &Ty) -> Ty {
        let extent = self.extents[&element.leaf];
        let leaf = self.define(&format!("{text} of {}", element.leaf), meaning, extent.repeated());
        self.insides.insert(leaf.clone(), extent);
        self.stated.extend(self.stated.get(&element.leaf).map(|format| (leaf.clone(), *format)));
        Ty { leaf, ..Ty::named(text, None) }
    }

    /// A sequence of a type that may not be defined yet.
    pub fn sequence_in_cycle(&mut self, held: &Opaque) -> Opaque {
        let leaf = Opaque::new(&format!("cycle through {held}"));
        self.glossary.define(leaf.clone(), Meaning::Sequence(held.clone()));
        self.held.insert(leaf.clone(), held.clone());
        leaf
    }

    /// A sequence that is stored for another type.
    pub fn converted(&mut self, name: &str, meaning: Meaning, element: &Ty, conversion: Conversion) -> Ty {
        let ty = self.sequence(name, meaning, element);
        self.glossary.convert(ty.leaf.clone(), conversion);
        ty
    }

    pub fn make_lossy(&mut self, leaf: &Opaque) {
        self.extents.insert(leaf.clone(), self.extents[leaf].lossy());
    }

    /// An array of a type that is no `Rep`.
    pub fn array_of(&mut self, element: &Ty, len: usize) -> Ty {
        let text = format!("[{}; {len}]", element.text);
        self.define(&text, Meaning::Array(element.leaf.clone(), len), self.extents[&element.leaf].times(len));
        Ty::named(&text, None)
    }

    pub fn terminator(&mut self, text: &str, term: &Term, value: Value, flags: Flags) -> Opaque {
        let (fixed, bits) = self.stored_as(term);
        self.define(text, Meaning::Terminator(fixed, value), Extent::fixed(bits, flags))
    }

    /// A checksum, which may be salted with the first parameter.
    pub fn checksum(&mut self, bits: usize, is_salted: bool) -> Opaque {
        let name = Opaque::new(&format!("hash of {bits}, {is_salted}"));
        let digest = move |slices: &[&[u8]], args: &[i128]| {
            Value::Bits(hash(bits, slices, if is_salted { args[0] as u8 } else { 0 }))
        };
        self.glossary.define(name.clone(), Meaning::Checksum(Rc::new(digest)));
        name
    }
}
