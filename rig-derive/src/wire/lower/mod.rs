//! From an item to its Σ term, and what the term's names stand for in Rust.

mod clauses;

use super::expr::{Meaning, Name, Scope, prefixes};
use super::magic::Magic;
use super::recursion::Container;
use super::stored::{Conversion, Stored, portable};
use super::tags::{self, Tags, catch_all, ranged};
use crate::support::report::{Report, fail};
use crate::syntax::item::{Field, Item, Variant};
use crate::syntax::meta::{Entry, find};
use crate::syntax::number::{Number, parenthesised};
use crate::syntax::text_of;
use crate::syntax::types::{bare, is_sequence, wrapped};
use crate::syntax::verbatim::parse_type;
use clauses::chosen_order;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};
use rig_rep_core::model::Opaque;
use rig_rep_core::model::layout::Padding;
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::sigma::{Binder, Choice, Clause, Role, Sigma, Telescope, Width};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Token, Type};

/// The clauses whose numbers may be a `prefix`.
const MEASURES: [&str; 3] = ["tag", "count", "bytes"];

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

/// Lowers one variant.
struct Lowerer<'a> {
    item: &'a Item,
    variant: &'a Variant,
    report: &'a mut Report,
    lowered: LoweredVariant,
    binders: Vec<Binder>,
    /// Tells apart the helper types of all the variants.
    serial: &'a mut usize,
}

impl Lowerer<'_> {
    fn lower(mut self, magic: Option<&Entry>, parameters: &[(Ident, Type)]) -> (Telescope, LoweredVariant) {
        self.declare_magic(None, magic);
        self.declare_magic(None, find(&self.variant.attributes.wire, "magic"));

        // All the names come first, so that one which is used too early is known for what it is.
        for (index, field) in self.variant.fields.iter().enumerate() {
            let is_raw = index == 0 && self.lowered.holds_tag;
            let meaning = if is_raw { self.raw(field) } else { Meaning::Binder(self.declare(index, field)) };
            self.lowered.scope.names.push(Name {
                text: field.name.clone(),
                meaning,
                span: field.span,
                is_kept: is_raw,
                is_integer: is_integer(&field.ty),
            });
        }
        name_parameters(parameters, &mut self.lowered.scope);

        for (position, field) in self.variant.fields.iter().enumerate() {
            let Meaning::Binder(index) = self.lowered.scope.names[position].meaning else { continue };
            for entry in &field.attributes.wire {
                let result = self.clause(index, entry);
                self.report.ok(result);
            }
            let binder = &self.binders[index];
            self.lowered.scope.names[position].is_kept = binder.role == Role::Kept && !binder.is_skipped;
        }

        self.refuse_walks();

        let name = if self.item.is_enum { self.variant.name.unraw().to_string() } else { String::new() };
        let mark = Some(self.report.mark(self.variant.name.span()));
        (Telescope { name: name.into(), mark, binders: self.binders }, self.lowered)
    }

    /// To iterate a `List` evaluates its elements' expressions, so one that iterated it would take twice as long
    /// for each level.
    fn refuse_walks(&mut self) {
        let is_walked = |index: usize| {
            let recursion = self.lowered.slots.get(index).and_then(|slot| slot.stored.recursion.as_ref());
            recursion.is_some_and(|recursion| recursion.container == Container::List)
        };
        for binder in &self.binders {
            binder.visit_uses(&mut |used, mark, _| {
                if is_walked(used) {
                    let message = "an expression cannot name a recursive `List`, since the time to read it could \
                        double at each level\nhelp: use a `Vec`, or check the list in `validate`";
                    self.report.error(self.report.span(mark, self.variant.name.span()), message);
                }
            });
        }
    }

    /// A field that holds the tag is no binder.
    fn raw(&mut self, field: &Field) -> Meaning {
        let attributes = &field.attributes;
        if attributes.moves_its_bits() || attributes.with.is_some() || !attributes.wire.is_empty() {
            self.report.error(
                field.span,
                "this variant's first field is its tag, and takes no attributes: remove them",
            );
        }
        Meaning::Raw
    }

    /// Adds a binder that is, or belongs to, the field with this index.
    fn push(
        &mut self,
        field: Option<usize>,
        name: &str,
        role: Role,
        stored: Stored,
        span: Span,
    ) -> &mut Binder {
        let mut binder = Binder::new(name, role, Opaque::new(&stored.text));
        binder.mark = Some(self.report.mark(span));
        binder.is_sequence = stored.is_sequence;
        if let Some(field) = field.filter(|_| !matches!(role, Role::Spare | Role::Magic)) {
            binder.endian = self.variant.fields[field].attributes.endian.map(|endian| endian.value);
        }

        self.lowered.slots.push(Slot { field, stored });
        self.binders.push(binder);
        let last = self.binders.len() - 1;
        &mut self.binders[last]
    }

    fn pad(&mut self, field: usize, bits: Option<&Number>) {
        let Some(bits) = bits else { return };
        let wide = bits.widened(None);
        let width = match bits.literal {
            Some(literal) => Literal::u128_unsuffixed(literal).into_token_stream(),
            None if self.item.parameters().any(|name| *name == bits.text()) => bits.tokens.clone(),
            None => quote!({ #wide as __rt::usize }),
        };
        let stored = Stored::padding(width, self.item.attributes.padding == Some(Padding::Ignore), bits.span);
        self.push(Some(field), "padding", Role::Spare, stored, bits.span);
    }

    fn declare_magic(&mut self, field: Option<usize>, entry: Option<&Entry>) {
        let Some(entry) = entry else { return };
        *self.serial += 1;
        if let Some(magic) = self.report.ok(Magic::new(self.item, entry, *self.serial)) {
            self.push(field, "magic", Role::Magic, Stored::magic(magic), entry.span());
        }
    }

    /// Adds the binders of a field, and gives the index of its own.
    fn declare(&mut self, index: usize, field: &Field) -> usize {
        let attributes = &field.attributes;
        let payload = optional_payload(field);
        let magic = find(&attributes.wire, "magic");
        if let (Some(magic), Some(_)) = (magic, payload) {
            self.report.error(
                magic.span(),
                "this `magic` could always be there, or only where the `Option` is\n\
                 help: for the first, put it on a field of type `()` before this one; \
                 for the second, put it on the type in the `Option`",
            );
        }

        self.declare_magic(Some(index), magic);
        self.pad(index, attributes.pad_before.as_ref());
        self.declare_prefix(index, field);

        let is_packed = !has_any(field, &["when", "rest", "bytes", "align", "endian"]);
        *self.serial += 1;
        let stored = Stored::new(self.item, field, payload.unwrap_or(&field.ty), is_packed, *self.serial);
        let stored = self.report.ok(stored).unwrap_or_else(|| Stored::prefix(&field.ty));
        let role =
            if matches!(stored.conversion, Conversion::Implied { .. }) { Role::Implied } else { Role::Kept };

        let position = self.binders.len();
        let binder = self.push(Some(index), &field.name, role, stored, field.span);
        binder.is_optional = payload.is_some();
        binder.is_skipped = attributes.skip.is_some();
        self.pad(index, attributes.pad_after.as_ref());
        position
    }

    /// Adds the binder for a `prefix(..)` in the field's clauses, if there is one.
    fn declare_prefix(&mut self, index: usize, field: &Field) {
        let mut found = Vec::new();
        for entry in field.attributes.wire.iter().filter(|entry| MEASURES.contains(&entry.key.as_str())) {
            let (_, of_entry) = prefixes(&entry.value("").unwrap_or_default());
            found.extend(of_entry);
        }
        let Some(((span, ty), others)) = found.split_first() else { return };

        let stored = match parse_type(ty.clone()) {
            Ok(ty) => portable(&ty).map(Stored::prefix),
            Err(_) => fail(*span, "`prefix` needs the type of the number, as in `prefix(u16)`"),
        };
        if let Some(stored) = self.report.ok(stored) {
            self.push(Some(index), "prefix", Role::Prefix, stored, *span);
        }
        for (span, _) in others {
            self.report.error(
                *span,
                "a field has one prefix\n\
                 help: for a count inside a region, move the sequence into a struct of its own; \
                 for one before, use an `Implied` field",
            );
        }
    }
}

fn has_any(field: &Field, keys: &[&str]) -> bool {
    field.attributes.wire.iter().any(|entry| keys.contains(&entry.key.as_str()))
}

/// What a field's `Option` holds, if something else says whether it is there. Without attributes, an
/// `Option` of fixed size has a tag, as it does in a container.
fn optional_payload(field: &Field) -> Option<&Type> {
    let payload = wrapped(&field.ty, "Option")?;
    let attributes = &field.attributes;
    let stays_closed = attributes.opaque || attributes.with.is_some() || attributes.skip.is_some();
    let is_measured = attributes.wire.iter().any(|entry| entry.key != "magic" && entry.key != "endian");
    let varies = is_measured || is_sequence(payload) || wrapped(payload, "Implied").is_some();
    (has_any(field, &["when", "rest"]) || (varies && !stays_closed)).then_some(payload)
}
