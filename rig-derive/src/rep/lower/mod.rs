//! From an item to its shape, its target and its `via`, with every name resolved.

mod assertions;
mod container;
pub mod coproduct;
mod inline;
mod pairing;
mod parts;
mod published;
pub mod shape;
mod spelling;
mod types;

pub use inline::is_inlined;
pub use pairing::length_name;
pub use published::slots;
pub use spelling::{short, spelled};

use crate::resolve::ask::{Answer, Answers};
use crate::resolve::{Resolved, Scope, is_built_in_term};
use crate::support::report::Report;
use crate::syntax::item::{self, Item};
use crate::syntax::number::Number;
use crate::syntax::types::{macro_path, plain_path};
use crate::syntax::verbatim::parse_type;
use crate::syntax::{span_of, text_of, unqualified};
use pairing::{shared_leaves, shared_lengths};
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use rig_rep_core::model::light::{Gather, Map, PushAll, Set};
use rig_rep_core::model::{Opaque, Prog, Term};
use shape::{Adt, Field, Leaf, Shape, ShapeKind, Variant};
use std::rc::Rc;
use syn::Visibility;
use syn::ext::IdentExt;

pub struct Lowered {
    pub shape: Shape,
    /// None also where the target has an error.
    pub target: Option<(Target, Span)>,
    pub via: Option<(Prog, Span)>,
    pub resolved: Resolved,
    pub context: Context,
}

#[derive(Clone)]
pub enum Target {
    /// An integer, with its width.
    Word(u8, TokenStream),
    /// `[u8; N]`.
    Bytes(Number),
    /// An array of integers, with their width, their type and their number.
    Words(u8, TokenStream, Number),
    Term(Term),
    /// Another derived type, and whether its layout is just that of its term.
    Type {
        shape: Shape,
        is_plain: bool,
    },
}

/// What generated impls need beside the item's own generics.
#[derive(Default)]
pub struct Context {
    /// Parameters that stand for what inlined types mention.
    pub parameters: Vec<TokenStream>,
    pub predicates: Vec<TokenStream>,
    /// What the item's own parameters need, beside a layout.
    pub bounds: Vec<TokenStream>,
    /// The statements that the gate depends on. Without any there is no gate.
    pub assertions: TokenStream,
    /// The array lengths that are not literals.
    pub lengths: Map<Opaque, TokenStream>,
    /// Each of those that another stands for, with that other. They must be equal.
    pub paired_lengths: Vec<(Opaque, Opaque)>,
    /// Statements that fail to compile if leaves which were made one have different types.
    pub paired_leaves: TokenStream,
}

struct Lowerer<'a> {
    item: &'a Item,
    answers: &'a Answers,
    report: &'a mut Report,
    context: Context,
    /// The leaves that must be one wherever their name appears, once the first has been met.
    shared_leaves: Map<String, Option<Rc<Leaf>>>,
    /// The array lengths that another stands for.
    shared_lengths: Map<Opaque, Opaque>,
    /// The inlined types so far, by their definition and arguments.
    inlined: Map<String, Shape>,
    /// The scope of each inlined leaf, by its type and its slots.
    scopes: Map<(u32, usize), u32>,
    /// What has been asserted or required already, by its text.
    seen: Set<String>,
}

pub fn lower(item: &Item, answers: &Answers, report: &mut Report) -> Lowered {
    let mut lowerer = Lowerer::new(item, answers, report);
    let (shape, target) = lowerer.shape_and_target();
    let context = lowerer.context;
    let mut lowered = Lowered { shape, target: None, via: None, resolved: Resolved::default(), context };
    // A term may name the leaves of an inlined type or of the target, so it is read once those are known.
    if answers.has_questions() {
        return lowered;
    }
    let resolved = &mut lowered.resolved;
    resolved.aligned = item.attributes.aligned.iter().map_to_vec(|name| name.unraw().to_string());
    resolved.known_leaves = lowered.shape.leaf_names();

    let errors = report.count();
    let is_term = target.as_ref().is_none_or(Target::names_a_term_too);
    let written = item.attributes.target.clone().filter(|_| is_term);
    let term = written.map(|tokens| Scope::new(answers, resolved, report).read_term(tokens));
    let mut target = target.or(term.clone().map(Target::Term));
    let is_target_sound = report.count() == errors;

    // `via` may name the leaves of the target too.
    resolved.known_leaves.push_all(resolved.leaves.iter().map(|(leaf, _)| leaf.name.to_string()));
    if let Some(Target::Type { shape, .. }) = &target {
        resolved.known_leaves.extend(shape.leaf_names());
    }
    let read_via = |target: &Option<Target>, resolved: &mut Resolved, report: &mut Report| {
        resolved.target = term.clone().or_else(|| target.as_ref()?.term());
        let via = item.attributes.via.as_ref()?;
        Some((Scope::new(answers, resolved, report).read_program(via.clone()), span_of(via)?))
    };
    lowered.via = read_via(&target, resolved, report);

    // Only now is it known which leaves and lengths must be one, so the item is lowered again with those.
    let shared_leaves = shared_leaves(&lowered.shape, target.as_ref(), resolved);
    let shared_lengths = shared_lengths(&lowered.shape, resolved);
    if !(shared_leaves.is_empty() && shared_lengths.is_empty()) && report.is_clean() {
        let mut lowerer = Lowerer { shared_leaves, shared_lengths, ..Lowerer::new(item, answers, report) };
        let (shape, new_target) = lowerer.shape_and_target();
        target = new_target.or(target);
        lowered.shape = shape;
        lowered.context = lowerer.context;
        lowered.via = read_via(&target, resolved, report);
    }

    for (name, number) in &resolved.lengths {
        lowered.context.lengths.insert(name.clone(), number.tokens.clone());
    }
    let target_span = item.attributes.target.as_ref().and_then(span_of);
    lowered.target = target.filter(|_| is_target_sound).zip(target_span);
    lowered
}

impl Target {
    /// Whether it is an integer or an array of them, whose bits the fields fill.
    pub fn is_container(&self) -> bool {
        matches!(self, Self::Word(..) | Self::Bytes(_) | Self::Words(..))
    }

    /// The term that the derivation must end in, if the target is one.
    pub fn term(&self) -> Option<Term> {
        match self {
            Self::Term(term) => Some(term.clone()),
            Self::Type { shape, .. } => Some(shape.term()),
            Self::Word(..) | Self::Bytes(_) | Self::Words(..) => None,
        }
    }
}

impl<'a> Lowerer<'a> {
    fn new(item: &'a Item, answers: &'a Answers, report: &'a mut Report) -> Self {
        Self {
            item,
            answers,
            report,
            context: Context::default(),
            shared_leaves: Map::new(),
            shared_lengths: Map::new(),
            inlined: Map::new(),
            scopes: Map::new(),
            seen: Set::new(),
        }
    }

    /// The item's shape, and its target unless that is a term.
    fn shape_and_target(&mut self) -> (Shape, Option<Target>) {
        let shape = self.item_shape();
        let target = self.item.attributes.target.as_ref().and_then(|tokens| self.target(tokens, &shape));
        (shape, target)
    }

    fn item_shape(&mut self) -> Shape {
        let item = self.item;
        let mut variants = Vec::new();
        for (variant, rank) in item.variants.iter().zip(item.discriminants()) {
            let fields = self.fields(variant);
            let holds_range = variant.attributes.range.is_some() && !fields.is_empty();
            variants.push(Variant { name: variant.name.clone(), tuple: 0, holds_range, rank, fields });
        }

        // A struct without a layout of its own may well be there to be inlined in an enum.
        let is_part = !item.is_enum
            && item.attributes.target.is_none()
            && item.generics.params.is_empty()
            && item.is_published();
        let has_blank = is_part && variants[0].fields.iter().all(|field| field.shape.blank().is_some());
        let adt = Adt {
            is_ranked: false,
            path: Some(self.item_path()),
            is_enum: item.is_enum,
            is_validated: item.attributes.validate.is_some(),
            has_blank,
            tuples: parts::share_tuples(&mut variants),
            variants,
        };
        Shape { ty: item.ty.clone(), kind: ShapeKind::Adt(adt.into()) }
    }

    fn fields(&mut self, variant: &item::Variant) -> Vec<Field> {
        let is_enum = self.item.is_enum;
        let mut visibilities = Vec::new();
        let mut fields = Vec::new();
        for field in &variant.fields {
            let is_public = is_enum || matches!(field.visibility, Visibility::Public(_));
            let may_catch_all = is_enum && fields.is_empty();
            fields.push(Field {
                member: field.member.clone(),
                name: field.name.clone(),
                privacy: (!is_public).then(|| position_among(&mut visibilities, &field.visibility)),
                permission: field.attributes.permission,
                shape: self.field(field, may_catch_all),
            });
        }
        fields
    }

    /// The target, if it is a container or a derived type.
    fn target(&mut self, tokens: &TokenStream, source: &Shape) -> Option<Target> {
        let ty = parse_type(tokens.clone()).ok()?;
        if let Some(container) = container::container(&ty) {
            return self.report.ok(container);
        }

        let path = plain_path(&ty)?;
        let last = path.segments.last()?;
        let text = unqualified(&text_of(tokens));
        let is_term = is_built_in_term(&last.ident.to_string());
        if is_term || source.leaf_names().contains(&text) {
            return None;
        }

        let Answer::Type(definition) = self.answers.get(&macro_path(path), None)? else {
            return None;
        };
        let (shape, is_plain) = self.instantiate(definition, &ty, last)?;
        Some(Target::Type { shape, is_plain })
    }
}

/// Where a visibility is among those that have been met. A new one is added.
fn position_among(met: &mut Vec<String>, visibility: &Visibility) -> usize {
    let text = text_of(&visibility.to_token_stream());
    met.iter().position(|other| *other == text).unwrap_or_else(|| {
        met.push(text);
        met.len() - 1
    })
}

impl Lowered {
    /// The distinct opaque leaves of the item and of its target type.
    pub fn leaves(&self) -> Vec<&Rc<Leaf>> {
        let mut leaves = self.shape.leaves();
        if let Some((Target::Type { shape, .. }, _)) = &self.target {
            let mut others = shape.leaves();
            others.retain(|other| leaves.iter().all(|leaf| leaf.name != other.name));
            leaves.extend(others);
        }
        leaves
    }
}
