//! A struct or an enum, with its attributes.

use super::Case;
use super::feature::{Feature, Features};
use super::ty::{Length, Seen, Traits, Ty, product};
use rig_rep_core::model::{Base, Label, Piece, Prog, Term};
use rig_rep_core::{Endian, Format};
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Item {
    pub name: String,
    pub is_enum: bool,
    /// A struct has one.
    pub variants: Vec<Variant>,
    pub target: Option<Target>,
    pub via: Option<(String, Prog)>,
    pub aligned: Option<String>,
    pub format: Option<Format>,
    pub ignores_padding: bool,
    pub validate: bool,
    pub const_fn: bool,
    /// The attributes that change nothing about its bits: pins, `branches`, `opaque` and `crate`.
    pub marks: Features,
    pub repr: Option<Base>,
    pub tag_bits: Option<usize>,
    /// The lowest bit and the width.
    pub tag_at: Option<(usize, usize)>,
    /// The type that this one was made from, by its index in the suite.
    pub kin: Option<(usize, Kinship)>,
}

/// How a type was made from another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kinship {
    /// Its `via` is the other's derivation.
    Pasted,
    Renamed,
    /// Its aliases are written out.
    Unaliased,
    /// One thing about it was changed, which may or may not change its bits.
    Changed,
}

#[derive(Clone)]
pub enum Target {
    Word(usize),
    Bytes(usize),
    /// With its text.
    Term(String, Term),
    Type(Rc<Case>),
}

#[derive(Clone, Default)]
pub struct Variant {
    pub name: String,
    pub fields: Vec<Field>,
    /// Whether the first field is the raw value of an `Unknown`.
    pub catch_all: bool,
    /// The tag, whether written or implied.
    pub tag: i128,
    pub written_tag: Option<WrittenTag>,
    pub pattern: Option<String>,
    /// Where its bits go, if they are given by number.
    pub pieces: Option<Vec<Piece>>,
}

#[derive(Clone)]
pub enum WrittenTag {
    Discriminant(String),
    Attribute(String),
}

#[derive(Clone)]
pub struct Field {
    pub name: Option<String>,
    pub ty: Ty,
    pub endian: Option<Endian>,
    pub pad_before: usize,
    pub pad_after: usize,
    pub at: Option<String>,
}

impl Field {
    pub fn new(name: Option<String>, ty: Ty) -> Self {
        Self { name, ty, endian: None, pad_before: 0, pad_after: 0, at: None }
    }
}

impl Variant {
    pub fn factors(&self, seen: Seen) -> Vec<Term> {
        let term = |field: &Field| match &field.name {
            Some(name) => {
                field.ty.term(seen).labelled(Label { field: Some(name.as_str().into()), variant: None })
            }
            None => field.ty.term(seen),
        };
        self.fields.iter().map(term).collect()
    }

    fn term(&self, seen: Seen) -> Term {
        let mut factors = self.factors(seen);
        if self.catch_all { factors.remove(0) * product(factors) } else { product(factors) }
    }
}

impl Item {
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }

    /// The term, with no regard to chosen tags.
    pub fn term(&self, seen: Seen) -> Term {
        let arm = |variant: &Variant| {
            let term = variant.term(seen);
            let field = term.label().field.clone();
            term.labelled(Label { field, variant: Some(variant.name.as_str().into()) })
        };
        match (self.is_enum, &self.variants[..]) {
            (false, only) => only[0].term(seen),
            (true, []) => Term::zero(),
            (true, variants) => Term::sum(variants.iter().map(arm)),
        }
    }

    /// The traits of its fields and of its `validate`.
    pub fn contents(&self) -> Traits {
        let own = Traits { guarded: self.validate, weight: self.variants.len(), ..Traits::default() };
        self.fields().map(|field| field.ty.traits()).fold(own, Traits::and)
    }

    pub fn catch_all(&self) -> Option<usize> {
        self.variants.iter().position(|variant| variant.catch_all)
    }

    /// The width of the catch-all's raw value, or zero.
    pub fn raw_bits(&self) -> usize {
        match self.catch_all().map(|arm| &self.variants[arm].fields[0].ty) {
            Some(Ty::Base(raw)) => raw.bits(),
            _ => 0,
        }
    }

    pub fn holds_pinned(&self) -> bool {
        self.contents().pinned || self.fields().any(|field| field.endian.is_some())
    }

    pub fn has_patterns(&self) -> bool {
        self.variants.iter().any(|variant| variant.pattern.is_some())
    }

    /// Whether it has a catch-all for whole words.
    pub fn takes_words(&self) -> bool {
        self.catch_all().is_some() && self.has_patterns()
    }

    /// Whether two of its leaves, or of those that it inlines, have one name.
    pub fn has_namesakes(&self) -> bool {
        self.fields().flat_map(|field| field.ty.all()).any(|ty| match ty {
            Ty::Inline(case) => case.item.has_namesakes(),
            ty => matches!(ty, Ty::Leaf(leaf) if leaf.kind == Feature::Namesakes),
        })
    }

    /// Whether another type can inline or target it.
    pub fn can_be_opened(&self) -> bool {
        self.catch_all().is_none() && !self.marks.has(Feature::Unpublished)
    }

    /// Whether its layout is just that of its term, with no `validate`.
    pub fn is_plain(&self) -> bool {
        let is_moved = |field: &Field| field.endian.is_some() || field.pad_before + field.pad_after > 0;
        let is_tagged = self.variants.iter().any(|variant| variant.written_tag.is_some());
        let is_reshaped = self.target.is_some() || self.via.is_some() || self.format.is_some();
        !(is_reshaped || self.ignores_padding || self.fields().any(is_moved))
            && !(is_tagged || self.tag_bits.is_some() || self.repr.is_some() || self.is_validated())
    }

    /// Whether it or a type that it inlines has a `validate`.
    pub fn is_validated(&self) -> bool {
        let mut types = self.fields().flat_map(|field| field.ty.all());
        self.validate || types.any(|ty| matches!(ty, Ty::Inline(case) if case.item.is_validated()))
    }

    /// The format that it or its target states.
    pub fn stored_format(&self) -> Option<Format> {
        if let Some(Target::Type(case)) = &self.target { case.item.stored_format() } else { self.format }
    }

    /// The target, if it is a Rust type whose own `validate` has a say.
    pub fn validated_target(&self) -> Option<&Case> {
        match &self.target {
            Some(Target::Type(case)) if case.item.validate || case.item.validated_target().is_some() => {
                Some(case)
            }
            _ => None,
        }
    }

    pub fn is_placed(&self) -> bool {
        self.variants.iter().any(|variant| variant.pieces.is_some())
    }

    /// The width of an integer or bytes as the target.
    pub fn container(&self) -> Option<usize> {
        match self.target {
            Some(Target::Word(bits)) => Some(bits),
            Some(Target::Bytes(bytes)) => Some(bytes * 8),
            _ => None,
        }
    }

    /// Each generic parameter: its name, whether it is a constant, and its argument.
    pub fn parameters(&self) -> Vec<(String, bool, String)> {
        let parameter = |ty: &Ty| match ty {
            Ty::Parameter(leaf, argument) => Some((leaf.text.clone(), false, argument.to_string())),
            Ty::Array(_, Length::Parameter(name, len)) => Some((name.clone(), true, len.to_string())),
            _ => None,
        };
        let mut all: Vec<_> = self.fields().flat_map(|field| field.ty.all()).filter_map(parameter).collect();
        all.sort();
        all.dedup();
        all
    }

    /// The type, with its arguments.
    pub fn ty(&self) -> String {
        let arguments: Vec<_> = self.parameters().into_iter().map(|(.., argument)| argument).collect();
        if arguments.is_empty() {
            self.name.clone()
        } else {
            format!("{}<{}>", self.name, arguments.join(", "))
        }
    }

    pub fn has_packed_form(&self) -> bool {
        self.parameters().is_empty() || self.container().is_some()
    }
}
