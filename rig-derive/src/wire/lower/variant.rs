//! From the fields of one variant to its binders.

use super::{LoweredVariant, Slot, is_integer, name_parameters};
use crate::support::report::{Report, fail};
use crate::syntax::item::{Field, Item, Variant};
use crate::syntax::meta::{Entry, find};
use crate::syntax::number::Number;
use crate::syntax::types::{is_sequence, wrapped};
use crate::syntax::verbatim::parse_type;
use crate::wire::expr::{Meaning, Name, prefixes};
use crate::wire::magic::Magic;
use crate::wire::recursion::Container;
use crate::wire::stored::{Conversion, Stored, portable};
use proc_macro2::{Ident, Literal, Span};
use quote::{ToTokens, quote};
use rig_rep_core::model::Opaque;
use rig_rep_core::model::layout::Padding;
use rig_rep_core::model::sigma::{Binder, Role, Telescope};
use syn::Type;
use syn::ext::IdentExt;

/// The clauses whose numbers may be a `prefix`.
pub(super) const MEASURES: [&str; 3] = ["tag", "count", "bytes"];

/// Lowers one variant.
pub(super) struct Lowerer<'a> {
    pub(super) item: &'a Item,
    pub(super) variant: &'a Variant,
    pub(super) report: &'a mut Report,
    pub(super) lowered: LoweredVariant,
    pub(super) binders: Vec<Binder>,
    /// Tells apart the helper types of all the variants.
    pub(super) serial: &'a mut usize,
}

impl Lowerer<'_> {
    pub(super) fn lower(
        mut self,
        magic: Option<&Entry>,
        parameters: &[(Ident, Type)],
    ) -> (Telescope, LoweredVariant) {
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

    /// To iterate a `List` evaluates its elements' expressions, so one that iterated it would take twice as
    /// long for each level.
    fn refuse_walks(&mut self) {
        let is_walked = |index: usize| {
            let recursion = self.lowered.slots.get(index).and_then(|slot| slot.stored.recursion.as_ref());
            recursion.is_some_and(|recursion| recursion.container == Container::List)
        };
        for binder in &self.binders {
            binder.visit_uses(&mut |used, mark, _| {
                if is_walked(used) {
                    let message = "an expression cannot name a recursive `List`, \
                        since the time to read it could double at each level\n\
                        help: use a `Vec`, or check the list in `validate`";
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
