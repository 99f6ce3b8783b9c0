//! From an item to its Σ term, and what the term's names stand for in Rust.

mod clauses;
mod variant;

use super::expr::{Meaning, Name, Scope};
use super::magic::Magic;
use super::stored::Stored;
use super::tags::{self, Tags, catch_all, ranged};
use crate::support::report::{Report, fail};
use crate::syntax::item::Item;
use crate::syntax::meta::{Entry, find};
use crate::syntax::number::parenthesised;
use crate::syntax::text_of;
use crate::syntax::types::bare;
use clauses::chosen_order;
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use rig_rep_core::model::Opaque;
use rig_rep_core::model::layout::Padding;
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::sigma::{Choice, Clause, Sigma, Width};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Token, Type};
use variant::Lowerer;

pub struct Lowered {
    pub variants: Vec<LoweredVariant>,
    pub parameters: Vec<(Ident, Type)>,
    pub tags: Option<Tags>,
    /// What comes before the tag.
    pub magic: Option<Magic>,
    pub validate: Option<TokenStream>,
    /// That of the type's own attributes, but for the byte order of a struct, which may name its fields.
    pub scope: Scope,
}

/// What goes with the telescope of a variant, or of a struct.
#[derive(Default)]
pub struct LoweredVariant {
    /// For each binder.
    pub slots: Vec<Slot>,
    pub scope: Scope,
    /// The integer of a catch-all's first field.
    pub raw: Option<TokenStream>,
    /// Whether its first field is its tag, as in a catch-all or a variant with a range of tags.
    pub holds_tag: bool,
}

pub struct Slot {
    /// The index of the field that it is, or that it belongs to. The `magic` of a type or a variant has none.
    pub field: Option<usize>,
    pub stored: Stored,
}

pub fn lower(item: &Item, report: &mut Report) -> (Sigma, Lowered) {
    let entry = |key: &str| find(&item.attributes.wire, key);
    let parameters = entry("params").and_then(|entry| report.ok(parameters(entry))).unwrap_or_default();
    refuse_unsuited(item, report);
    let tags = (item.is_enum && item.attributes.untagged.is_none()).then(|| tags::tags(item));
    match tags {
        Some(_) => tags::refuse_doubtful_magic(item, report),
        None => tags::refuse(item, report),
    }

    // Without a tag to come before, the type's `magic` is the first binder of each variant.
    let magic = entry("magic").and_then(|entry| report.ok(Magic::new(item, entry, 0)));
    let shared_magic = entry("magic").filter(|_| tags.is_none() && magic.is_some());
    let magic = magic.filter(|_| tags.is_some());

    let mut serial = 0;
    let mut telescopes = Vec::new();
    let mut variants = Vec::new();
    for variant in &item.variants {
        let raw = catch_all(item, variant);
        let holds_tag = raw.is_some() || ranged(variant).is_some();
        let lowered = LoweredVariant { raw, holds_tag, ..LoweredVariant::default() };
        let lowerer = Lowerer { item, variant, report, lowered, binders: Vec::new(), serial: &mut serial };
        let (telescope, lowered) = lowerer.lower(shared_magic, &parameters);
        telescopes.push(telescope);
        variants.push(lowered);
    }

    let mut scope = Scope::default();
    let mut limit = |key: &str, example: &str| {
        let entry = entry(key)?;
        let value = entry.value(example).and_then(|limit| scope.number(limit, None, report));
        Some(Clause { value: report.ok(value)?, mark: Some(report.mark(entry.span())) })
    };
    let max_memory = limit("max_memory", "1 << 30").map(|limit| limit.value);
    let max_depth = limit("max_depth", "256");

    name_parameters(&parameters, &mut scope);
    let scope_of_order = match &mut variants[..] {
        [only] if !item.is_enum => &mut only.scope,
        _ => &mut scope,
    };
    let order = entry("endian").map(|entry| chosen_order(entry, scope_of_order, report));

    let choice = if tags.is_some() { Choice::Tagged(Opaque::new("tag")) } else { Choice::Untagged };
    let term = Sigma {
        format: item.attributes.format(),
        order: order.and_then(|order| report.ok(order)),
        magic: magic.as_ref().map(|magic| Opaque::new(&magic.text)),
        ignores_padding: item.attributes.padding == Some(Padding::Ignore),
        max_memory,
        max_depth,
        ..Sigma::new(choice, telescopes)
    };
    let validate = entry("validate").and_then(|entry| report.ok(entry.value("Self::is_valid")));
    (term, Lowered { variants, parameters, tags, magic, validate: validate.map(parenthesised), scope })
}

fn name_parameters(parameters: &[(Ident, Type)], scope: &mut Scope) {
    for (name, ty) in parameters {
        scope.names.push(Name {
            text: name.unraw().to_string(),
            meaning: Meaning::Parameter,
            span: name.span(),
            is_kept: true,
            is_integer: is_integer(ty),
        });
    }
}

/// Refuses what no `Wire` can be, whatever its fields are.
fn refuse_unsuited(item: &Item, report: &mut Report) {
    item.refuse_untagged_struct(report);
    if let Some(second) = item.generics.lifetimes().nth(1) {
        report.error(
            second.lifetime.span(),
            "a `Wire` borrows from one input, so it has one lifetime: use the first throughout",
        );
    }
    if item.is_packed {
        report.error(
            item.name.span(),
            "the fields of a `#[repr(packed)]` type cannot be borrowed to be written: remove `packed`",
        );
    }
}

fn parameters(entry: &Entry) -> syn::Result<Vec<(Ident, Type)>> {
    let parameter = |input: ParseStream<'_>| {
        let name = input.parse()?;
        input.parse::<Token![:]>()?;
        Ok((name, input.parse()?))
    };
    let list = |input: ParseStream<'_>| Punctuated::<_, Token![,]>::parse_terminated_with(input, parameter);
    match list.parse2(entry.list("version: u8")?) {
        Ok(list) => Ok(list.into_iter().collect_vec()),
        Err(_) => fail(entry.span(), "`params` needs names with their types, as in `params(version: u8)`"),
    }
}

fn is_integer(ty: &Type) -> bool {
    Width::named(&text_of(&bare(ty).to_token_stream())).is_some_and(|width| width != Width::BOOL)
}
