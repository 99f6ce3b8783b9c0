//! A Rust type as far as the macro can see into it. It mirrors the type's term.

use crate::syntax::attributes::Permission;
use crate::syntax::unqualified;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use rig_rep_core::model::layout::Place;
use rig_rep_core::model::light::{Gather, Set};
use rig_rep_core::model::{Base, Label, Num, Opaque, Tag, Term};
use std::fmt::Display;
use std::rc::Rc;
use syn::ext::IdentExt;
use syn::{Ident, Member};

/// The width of tags that only order the variants, and are not stored.
pub const RANK_BITS: u128 = 128;

#[derive(Clone)]
pub struct Shape {
    /// How generated code names the type.
    pub ty: TokenStream,
    pub kind: ShapeKind,
}

#[derive(Clone)]
pub enum ShapeKind {
    Unit,
    Phantom,
    /// A field with `skip`, which is its type's default.
    Skipped,
    Never,
    Base(Base),
    Opaque(Rc<Leaf>),
    /// A catch-all's raw value.
    Unknown(Box<Shape>),
    Tuple(Vec<Shape>),
    Array(Box<Shape>, Length),
    Option(Box<Shape>),
    Result(Box<[Shape; 2]>),
    Adt(Rc<Adt>),
}

/// A type that keeps its own layout.
#[derive(Clone)]
pub struct Leaf {
    pub name: Opaque,
    /// The type as it was written.
    pub text: String,
    pub ty: TokenStream,
    /// The `Codec` that `with` names.
    pub codec: Option<TokenStream>,
    /// Whether this field stores it as its integer. The term is the same either way.
    pub is_word: bool,
    pub span: Span,
}

#[derive(Clone)]
pub struct Length {
    pub num: Num,
    pub tokens: TokenStream,
}

/// A struct, as one variant, or an enum.
pub struct Adt {
    /// The path that builds it, if it is the item itself. Otherwise it is reached through `Open`.
    pub path: Option<TokenStream>,
    pub is_enum: bool,
    pub is_validated: bool,
    /// Whether it implements `Blank`.
    pub has_blank: bool,
    /// Whether its term has its discriminants as tags, as that of an enum inlined in an `ordered` type does.
    pub is_ranked: bool,
    pub variants: Vec<Variant>,
    /// How many tuples its `Open` has.
    pub tuples: usize,
}

pub struct Variant {
    pub name: Ident,
    /// Which of the tuples in its type's `Open` holds its fields.
    pub tuple: usize,
    /// Whether its first field holds one of a range of tags.
    pub holds_range: bool,
    /// Its discriminant, as a number that compares as an `i128`, if literals give it.
    pub rank: Option<u128>,
    pub fields: Vec<Field>,
}

pub struct Field {
    pub member: Member,
    pub name: String,
    /// For a field that is not public, which of its struct's visibilities it has.
    pub privacy: Option<usize>,
    pub permission: Permission,
    pub shape: Shape,
}

impl Leaf {
    /// The type whose bits are stored.
    pub fn repr(&self) -> TokenStream {
        let ty = &self.ty;
        self.codec.as_ref().map_or_else(|| ty.clone(), |codec| quote!(<#codec as __rt::Codec<#ty>>::Repr))
    }
}

/// The place of the `index`th of `count` factors. A lone one is its own term.
pub fn factor(place: &Place, index: usize, count: usize) -> Place {
    if count == 1 { place.clone() } else { place.child(index as u32) }
}

/// The term of some factors: `1` for none, and a lone one itself.
pub fn product(mut factors: Vec<Term>) -> Term {
    match factors.len() {
        0 => Term::one(),
        1 => factors.remove(0),
        _ => Term::prod(factors),
    }
}

impl Variant {
    pub fn is_catch_all(&self) -> bool {
        matches!(self.fields.first(), Some(Field { shape: Shape { kind: ShapeKind::Unknown(_), .. }, .. }))
    }

    /// Whether its first field lies where the tag does.
    pub fn holds_tag(&self) -> bool {
        self.holds_range || self.is_catch_all()
    }

    /// Each field with its place, given the place of the whole payload.
    pub fn places(&self, payload: &Place) -> impl Iterator<Item = (&Field, Place)> + use<'_> {
        let count = self.fields.len();
        let holds_tag = self.holds_tag();
        let payload = payload.clone();
        self.fields.iter().enumerate().map(move |(index, field)| match (holds_tag, index) {
            (false, _) => (field, factor(&payload, index, count)),
            (true, 0) => (field, payload.child(0)),
            (true, _) => (field, factor(&payload.child(1), index - 1, count - 1)),
        })
    }

    pub fn field_terms(&self) -> Vec<Term> {
        let labelled = |field: &Field| {
            let term = field.shape.term();
            match field.member {
                Member::Named(_) => {
                    term.labelled(Label { field: Some(field.name.as_str().into()), variant: None })
                }
                Member::Unnamed(_) => term,
            }
        };
        self.fields.iter().map_to_vec(labelled)
    }

    /// The payload. That of a variant which holds its tag is that raw value times the rest.
    pub fn term(&self) -> Term {
        let mut fields = self.field_terms();
        if self.holds_tag() { fields.remove(0) * product(fields) } else { product(fields) }
    }

    pub fn labelled(&self, term: Term) -> Term {
        let label = Label { variant: Some(self.name.unraw().to_string().into()), ..term.label().clone() };
        term.labelled(label)
    }

    /// The same as [`Shape::at`], for `steps` from the payload.
    fn at(&self, steps: &[u32], name: &mut dyn FnMut(&dyn Display)) -> Option<&Shape> {
        let (index, rest) = match (self.holds_tag(), self.fields.len(), steps) {
            (false, 1, _) => (0, steps),
            (false, _, [index, rest @ ..])
            | (true, _, [index @ 0, rest @ ..])
            | (true, 2, [index, rest @ ..]) => (*index, rest),
            (true, _, [_, index, rest @ ..]) => (index + 1, rest),
            _ => return None,
        };
        let field = self.fields.get(index as usize)?;
        match &field.member {
            Member::Named(_) => name(&field.name),
            Member::Unnamed(_) if self.fields.len() > 1 => name(&index),
            Member::Unnamed(_) => {}
        }
        Some(field.shape.at(rest, name))
    }
}

impl Shape {
    /// The term in the paper's representation, with any chosen tags set aside.
    pub fn term(&self) -> Term {
        match &self.kind {
            ShapeKind::Unit | ShapeKind::Phantom | ShapeKind::Skipped => Term::one(),
            ShapeKind::Never => Term::zero(),
            ShapeKind::Base(base) => (*base).into(),
            ShapeKind::Opaque(leaf) => Term::opaque(leaf.name.clone()),
            ShapeKind::Unknown(raw) => raw.term(),
            ShapeKind::Tuple(parts) => product(parts.iter().map_to_vec(Self::term)),
            ShapeKind::Array(element, length) => element.term().array(length.num.clone()),
            ShapeKind::Option(some) => Term::sum([Term::one(), some.term()]),
            ShapeKind::Result(arms) => Term::sum(arms.iter().map(Self::term)),
            ShapeKind::Adt(adt) if !adt.is_enum => adt.variants[0].term(),
            ShapeKind::Adt(adt) if adt.variants.is_empty() => Term::zero(),
            ShapeKind::Adt(adt) if adt.is_ranked => {
                let tag = |variant: &Variant| Tag { value: variant.rank.map(Num::from), mark: None };
                let arms =
                    adt.variants.iter().map(|variant| (tag(variant), variant.labelled(variant.term())));
                Term::tagged(RANK_BITS.into(), true, arms)
            }
            ShapeKind::Adt(adt) => {
                Term::sum(adt.variants.iter().map(|variant| variant.labelled(variant.term())))
            }
        }
    }

    /// For a leaf, the type whose bits are stored.
    pub fn stored(&self) -> TokenStream {
        match &self.kind {
            ShapeKind::Opaque(leaf) => leaf.repr(),
            ShapeKind::Unknown(raw) => raw.ty.clone(),
            _ => self.ty.clone(),
        }
    }

    /// A text that is the same only for the same type. Printing tokens is slow, so it is the last resort.
    pub fn key(&self) -> String {
        match &self.kind {
            ShapeKind::Opaque(leaf) => format!("{}#{}#{}", leaf.name.name, leaf.name.scope, leaf.is_word),
            ShapeKind::Base(base) => format!("{base:?}"),
            ShapeKind::Skipped => format!("skip {}", self.ty),
            _ if self.has_word() => format!("word {}", self.ty),
            _ => self.ty.to_string(),
        }
    }

    /// Calls `visit` on this shape and on every one inside it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        match &self.kind {
            ShapeKind::Unknown(inner) | ShapeKind::Array(inner, _) | ShapeKind::Option(inner) => {
                inner.walk(visit)
            }
            ShapeKind::Tuple(parts) => parts.iter().for_each(|part| part.walk(visit)),
            ShapeKind::Result(arms) => arms.iter().for_each(|arm| arm.walk(visit)),
            ShapeKind::Adt(adt) => adt.fields().for_each(|field| field.shape.walk(visit)),
            ShapeKind::Unit
            | ShapeKind::Phantom
            | ShapeKind::Skipped
            | ShapeKind::Never
            | ShapeKind::Base(_)
            | ShapeKind::Opaque(_) => {}
        }
    }

    /// A constant of the type whose leaves are all zero bits, if there is one.
    pub fn blank(&self) -> Option<TokenStream> {
        let ty = &self.ty;
        match &self.kind {
            ShapeKind::Base(Base::NonZeroUnsigned(_) | Base::NonZeroSigned(_)) => None,
            ShapeKind::Base(_) => Some(quote!(<#ty as __rt::Blank>::BLANK)),
            ShapeKind::Adt(adt) if adt.has_blank => Some(quote!(<#ty as __rt::Blank>::BLANK)),
            ShapeKind::Unit => Some(quote!(())),
            ShapeKind::Tuple(parts) => {
                let parts = parts.iter().map(Self::blank).collect_some()?;
                Some(quote!((#(#parts,)*)))
            }
            _ => None,
        }
    }

    /// The distinct opaque leaves.
    pub fn leaves(&self) -> Vec<&Rc<Leaf>> {
        let mut leaves = Vec::new();
        let mut seen = Set::new();
        self.walk(&mut |shape| match &shape.kind {
            ShapeKind::Opaque(leaf) if seen.insert((&leaf.name, leaf.is_word)) => leaves.push(leaf),
            _ => {}
        });
        leaves
    }

    /// Their names without any paths, as a term spells them.
    pub fn leaf_names(&self) -> Vec<String> {
        self.leaves().iter().map_to_vec(|leaf| unqualified(&leaf.text))
    }

    /// Whether some leaf in it is stored as a `word`.
    pub fn has_word(&self) -> bool {
        let mut found = false;
        self.walk(&mut |shape| found |= matches!(&shape.kind, ShapeKind::Opaque(leaf) if leaf.is_word));
        found
    }

    /// Whether a `validate` applies anywhere in it.
    pub fn is_validated(&self) -> bool {
        let mut validated = false;
        self.walk(&mut |shape| validated |= matches!(&shape.kind, ShapeKind::Adt(adt) if adt.is_validated));
        validated
    }

    /// The leaf, sum or array at `steps` from this shape. `name` is told each name on the way.
    pub fn at(&self, steps: &[u32], name: &mut dyn FnMut(&dyn Display)) -> &Self {
        match (&self.kind, steps) {
            (ShapeKind::Tuple(parts), _) if parts.len() == 1 => parts[0].at(steps, name),
            (ShapeKind::Adt(adt), _) if !adt.is_enum => adt.variants[0].at(steps, name).unwrap_or(self),
            (ShapeKind::Adt(adt), [arm, rest @ ..]) => {
                let variant = &adt.variants[*arm as usize];
                name(&variant.name.unraw());
                variant.at(rest, name).unwrap_or(self)
            }
            (ShapeKind::Tuple(parts), [index, rest @ ..]) => {
                name(index);
                parts[*index as usize].at(rest, name)
            }
            (ShapeKind::Array(element, _), [index, rest @ ..]) => {
                name(&format_args!("[{index}]"));
                element.at(rest, name)
            }
            (ShapeKind::Option(some), [arm, rest @ ..]) => {
                name(&self.arm_name(*arm as usize));
                some.at(rest, name)
            }
            (ShapeKind::Result(arms), [arm, rest @ ..]) => {
                name(&self.arm_name(*arm as usize));
                arms[*arm as usize].at(rest, name)
            }
            _ => self,
        }
    }

    /// The name of an arm of this sum or `bool`.
    pub fn arm_name(&self, arm: usize) -> String {
        match &self.kind {
            ShapeKind::Adt(adt) => adt.variants[arm].name.unraw().to_string(),
            ShapeKind::Option(_) => ["None", "Some"][arm].into(),
            ShapeKind::Result(_) => ["Ok", "Err"][arm].into(),
            _ => (arm == 0).to_string(),
        }
    }
}

impl Adt {
    pub fn has_catch_all(&self) -> bool {
        self.variants.iter().any(Variant::is_catch_all)
    }

    /// The fields of all variants. The box saves compiling a `flat_map` again for each search of them.
    pub fn fields(&self) -> Box<dyn Iterator<Item = &Field> + '_> {
        Box::new(self.variants.iter().flat_map(|variant| &variant.fields))
    }

    /// The place of a variant's payload, given the place of the whole.
    pub fn payload(&self, place: &Place, arm: usize) -> Place {
        if self.is_enum { place.child(arm as u32) } else { place.clone() }
    }
}
