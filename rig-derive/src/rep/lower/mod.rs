//! From an item to its shape, its target and its `via`, with every name resolved.

mod assertions;
mod container;
pub mod coproduct;
mod inline;
mod lengths;
mod parts;
mod published;
pub mod shape;
mod spelling;
mod types;

pub use assertions::short;
pub use inline::is_inlined;
pub use lengths::length_name;
pub use published::slots;
pub use spelling::spelled;

use crate::resolve::ask::{Answer, Answers};
use crate::resolve::{Resolved, Scope, is_built_in_term};
use crate::support::report::Report;
use crate::syntax::item::Item;
use crate::syntax::number::Number;
use crate::syntax::types::{macro_path, plain_path};
use crate::syntax::verbatim::parse_type;
use crate::syntax::{span_of, text_of, unqualified};
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use rig_rep_core::model::{Opaque, Prog, Term};
use shape::{Adt, Field, Kind, Leaf, Shape, Variant};
use std::collections::{HashMap, HashSet};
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
    pub lengths: HashMap<Opaque, TokenStream>,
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
    shared: HashMap<String, Option<Rc<Leaf>>>,
    /// The array lengths that another stands for.
    shared_lengths: HashMap<Opaque, Opaque>,
    /// The inlined types so far, by their definition and arguments.
    inlined: HashMap<String, Shape>,
    scopes: HashMap<(u32, usize), u32>,
    /// What has been asserted or required already, by its text.
    seen: HashSet<String>,
}

pub fn lower(item: &Item, answers: &Answers, report: &mut Report) -> Lowered {
    let mut lowerer = Lowerer::new(item, answers, report);
    let (mut shape, mut target) = lowerer.both();
    let mut context = lowerer.context;
    let mut resolved = Resolved::default();
    // A term may name the leaves of an inlined type or of the target, so it is read once those are known.
    if answers.has_questions() {
        return Lowered { shape, target: None, via: None, resolved, context };
    }
    resolved.aligned = item.attributes.aligned.iter().map(|name| name.unraw().to_string()).collect();
    resolved.own_leaves = shape.leaves().iter().map(|leaf| unqualified(&leaf.text)).collect();
    let errors = report.count();
    let is_term = target.as_ref().is_none_or(Target::names_a_term_too);
    let written = item.attributes.target.clone().filter(|_| is_term);
    let term = written.map(|tokens| Scope::new(answers, &mut resolved, report).read_term(tokens));
    target = target.or(term.clone().map(Target::Term));
    let target_is_sound = report.count() == errors;
    // `via` may name the leaves of the target too.
    resolved.own_leaves.extend(resolved.leaves.iter().map(|(leaf, _)| leaf.name.to_string()));
    if let Some(Target::Type { shape, .. }) = &target {
        resolved.own_leaves.extend(shape.leaves().iter().map(|leaf| unqualified(&leaf.text)));
    }
    let read_via = |target: &Option<Target>, resolved: &mut Resolved, report: &mut Report| {
        resolved.target = term.clone().or_else(|| target.as_ref()?.term());
        let via = item.attributes.via.as_ref()?;
        Some((Scope::new(answers, resolved, report).read_program(via.clone()), span_of(via)?))
    };
    let mut via = read_via(&target, &mut resolved, report);
    let shared = shared_leaves(&shape, target.as_ref(), &resolved);
    let shared_lengths = lengths::shared_lengths(&shape, &resolved);
    if !(shared.is_empty() && shared_lengths.is_empty()) && report.is_clean() {
        let mut lowerer = Lowerer { shared, shared_lengths, ..Lowerer::new(item, answers, report) };
        let again = lowerer.both();
        shape = again.0;
        target = again.1.or(target);
        context = lowerer.context;
        via = read_via(&target, &mut resolved, report);
    }
    context
        .lengths
        .extend(resolved.lengths.iter().map(|(name, number)| (name.clone(), number.tokens.clone())));
    let target = target.filter(|_| target_is_sound).zip(item.attributes.target.as_ref().and_then(span_of));
    Lowered { shape, target, via, resolved, context }
}

/// Leaves of different inlined types are different generators, even under one name. Those that
/// the target or `aligned` must pair up are made one, and the compiler then checks that they are.
fn shared_leaves(
    shape: &Shape,
    target: Option<&Target>,
    resolved: &Resolved,
) -> HashMap<String, Option<Rc<Leaf>>> {
    let mut names: Vec<String> = resolved.leaves.iter().map(|(leaf, _)| leaf.name.to_string()).collect();
    let mut add = |shape: &Shape| names.extend(shape.leaves().iter().map(|leaf| unqualified(&leaf.text)));
    if let Some(Target::Type { shape, .. }) = target {
        add(shape);
    }
    shape.walk(&mut |shape| {
        if let Kind::Adt(adt) = &shape.kind {
            adt.fields()
                .filter(|field| resolved.aligned.contains(&field.name))
                .for_each(|field| add(&field.shape));
        }
    });
    let leaves = shape.leaves();
    let own = |name: &String| {
        leaves
            .iter()
            .find(|leaf| leaf.name.scope == 0 && unqualified(&leaf.text) == *name)
            .map(|leaf| Rc::new(Leaf { name: Opaque::new(name), is_word: false, ..Leaf::clone(leaf) }))
    };
    names.into_iter().map(|name| (name.clone(), own(&name))).collect()
}

impl Target {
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
            shared: HashMap::new(),
            shared_lengths: HashMap::new(),
            inlined: HashMap::new(),
            scopes: HashMap::new(),
            seen: HashSet::new(),
        }
    }

    /// The item's shape, and its target unless that is a term.
    fn both(&mut self) -> (Shape, Option<Target>) {
        let item = self.item;
        let mut groups = Vec::new();
        let mut variants = Vec::new();
        for (variant, rank) in item.variants.iter().zip(item.discriminants()) {
            let mut fields = Vec::new();
            for (index, field) in variant.fields.iter().enumerate() {
                let privacy =
                    (!item.is_enum && !matches!(field.visibility, Visibility::Public(_))).then(|| {
                        let text = text_of(&field.visibility.to_token_stream());
                        groups.iter().position(|group| *group == text).unwrap_or_else(|| {
                            groups.push(text);
                            groups.len() - 1
                        })
                    });
                let shape = self.field(field, item.is_enum && index == 0);
                let member = field.member.clone();
                let permission = field.attributes.permission;
                fields.push(Field { member, name: field.name.clone(), privacy, permission, shape });
            }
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
            path: Some(self.own_path()),
            is_enum: item.is_enum,
            is_validated: item.attributes.validate.is_some(),
            has_blank,
            tuples: parts::share_tuples(&mut variants),
            variants,
        };
        let shape = Shape { ty: item.ty.clone(), kind: Kind::Adt(adt.into()) };
        let target = item.attributes.target.as_ref().and_then(|tokens| self.target(tokens, &shape));
        (shape, target)
    }

    fn target(&mut self, tokens: &TokenStream, source: &Shape) -> Option<Target> {
        let ty = parse_type(tokens.clone()).ok()?;
        if let Some(container) = container::container(&ty) {
            return self.report.ok(container);
        }
        let path = plain_path(&ty)?;
        let last = path.segments.last()?;
        let text = unqualified(&text_of(tokens));
        let is_term = is_built_in_term(&last.ident.to_string());
        if is_term || source.leaves().iter().any(|leaf| unqualified(&leaf.text) == text) {
            return None;
        }
        let Answer::Type(definition) = self.answers.get(&macro_path(path), None)? else {
            return None;
        };
        let (shape, is_plain) = self.instantiate(definition, &ty, last)?;
        Some(Target::Type { shape, is_plain })
    }
}

impl Lowered {
    /// The distinct opaque leaves of the item and of its target type.
    pub fn leaves(&self) -> Vec<&Rc<Leaf>> {
        let mut leaves = self.shape.leaves();
        if let Some((Target::Type { shape, .. }, _)) = &self.target {
            let others: Vec<_> = shape
                .leaves()
                .into_iter()
                .filter(|leaf| leaves.iter().all(|own| own.name != leaf.name))
                .collect();
            leaves.extend(others);
        }
        leaves
    }
}
