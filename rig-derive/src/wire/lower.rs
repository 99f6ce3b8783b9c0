//! From an item to its Σ term, and what the term's names stand for in Rust.

use super::expr::{self, Meaning, Name, Scope, has_type, prefixes};
use super::stored::{Conversion, Stored, portable};
use super::tags::{self, Tags, catch_all};
use crate::support::report::{Report, fail, suggest};
use crate::syntax::item::{Field, Item, Variant};
use crate::syntax::meta::Entry;
use crate::syntax::number::{Number, parenthesised};
use crate::syntax::types::{bare, is_sequence, wrapped};
use crate::syntax::verbatim::parse_type;
use crate::syntax::{is_punct, span_of, text_of, ungrouped};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use rig_rep_core::model::Opaque;
use rig_rep_core::model::layout::Padding;
use rig_rep_core::model::sigma::{Binder, Checksum, Choice, Clause, Role, Sigma, Telescope, Until, Width};
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Lit, Token, Type};

/// The clauses whose numbers may be a `prefix`.
const MEASURES: [&str; 3] = ["tag", "count", "bytes"];

pub struct Lowered {
    pub arms: Vec<Arm>,
    pub parameters: Vec<(Ident, Type)>,
    pub tags: Option<Tags>,
    pub validate: Option<TokenStream>,
    /// That of the type's own attributes.
    pub scope: Scope,
}

/// What goes with a telescope.
#[derive(Default)]
pub struct Arm {
    /// For each binder.
    pub slots: Vec<Slot>,
    pub scope: Scope,
    /// The integer of a catch-all's first field.
    pub raw: Option<TokenStream>,
}

pub struct Slot {
    /// The index of the field that it is, or that it belongs to.
    pub field: usize,
    pub stored: Stored,
}

pub fn lower(item: &Item, report: &mut Report) -> (Sigma, Lowered) {
    let entry = |key: &str| item.attributes.wire.iter().find(|entry| entry.key == key);
    let untagged = item.attributes.untagged;
    let parameters = entry("params").and_then(|entry| report.ok(parameters(entry))).unwrap_or_default();
    if let (Some(span), false) = (untagged, item.is_enum) {
        report.error(span, "`untagged` is about variants, which a struct does not have: remove it");
    }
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
    let tags = (item.is_enum && untagged.is_none()).then(|| tags::tags(item));
    if tags.is_none() {
        tags::refuse(item, report);
    }
    let validate =
        entry("validate").and_then(|entry| report.ok(entry.value("Self::is_valid"))).map(parenthesised);
    let mut scope = Scope::default();
    let max_memory = entry("max_memory").and_then(|entry| {
        let bytes = entry.value("1 << 30").and_then(|bytes| scope.number(bytes, None, report));
        report.ok(bytes)
    });
    let mut serial = 0;
    let lowered = item.variants.iter().map(|variant| {
        let arm = Arm { raw: catch_all(item, variant), ..Arm::default() };
        Lowerer { item, variant, report, arm, binders: Vec::new(), serial: &mut serial }.lower(&parameters)
    });
    let (telescopes, arms) = lowered.unzip();
    let choice = if tags.is_some() { Choice::Tagged(Opaque::new("tag")) } else { Choice::Untagged };
    let ignores_padding = item.attributes.padding == Some(Padding::Ignore);
    let term =
        Sigma { format: item.attributes.format(), choice, ignores_padding, max_memory, arms: telescopes };
    (term, Lowered { arms, parameters, tags, validate, scope })
}

fn parameters(entry: &Entry) -> syn::Result<Vec<(Ident, Type)>> {
    let parameter = |input: syn::parse::ParseStream<'_>| {
        Ok((input.parse()?, input.parse::<Token![:]>().and_then(|_| input.parse())?))
    };
    let list = |input: syn::parse::ParseStream<'_>| {
        Punctuated::<_, Token![,]>::parse_terminated_with(input, parameter)
    };
    match list.parse2(entry.list("version: u8")?) {
        Ok(list) => Ok(list.into_iter().collect()),
        Err(_) => fail(entry.span(), "`params` needs names with their types, as in `params(version: u8)`"),
    }
}

fn is_integer(ty: &Type) -> bool {
    Width::named(&text_of(&bare(ty).to_token_stream())).is_some_and(|width| width != Width::BOOL)
}

struct Lowerer<'a> {
    item: &'a Item,
    variant: &'a Variant,
    report: &'a mut Report,
    arm: Arm,
    binders: Vec<Binder>,
    /// Tells apart the helper types of all the arms.
    serial: &'a mut usize,
}

impl Lowerer<'_> {
    fn lower(mut self, parameters: &[(Ident, Type)]) -> (Telescope, Arm) {
        // All the names come first, so that one which is used too early is known for what it is.
        let mut owners = Vec::new();
        for (index, field) in self.variant.fields.iter().enumerate() {
            let binder = if index == 0 && self.arm.raw.is_some() {
                self.raw(field)
            } else {
                self.declare(index, field)
            };
            self.arm.scope.names.push(Name {
                text: field.name.clone(),
                meaning: binder.map_or(Meaning::Raw, Meaning::Binder),
                span: field.span,
                is_kept: binder.is_none(),
                is_integer: is_integer(&field.ty),
            });
            owners.extend(binder.map(|binder| (index, binder, field)));
        }
        self.arm.scope.names.extend(parameters.iter().map(|(name, ty)| Name {
            text: name.unraw().to_string(),
            meaning: Meaning::Parameter,
            span: name.span(),
            is_kept: true,
            is_integer: is_integer(ty),
        }));
        for (position, index, field) in owners {
            for entry in &field.attributes.wire {
                let result = self.clause(index, entry);
                self.report.ok(result);
            }
            let binder = &self.binders[index];
            self.arm.scope.names[position].is_kept = binder.role == Role::Kept && !binder.is_skipped;
        }
        let name = if self.item.is_enum { self.variant.name.unraw().to_string() } else { String::new() };
        (
            Telescope {
                name: name.into(),
                mark: Some(self.report.mark(self.variant.name.span())),
                binders: self.binders,
            },
            self.arm,
        )
    }

    /// A catch-all's raw value is part of the tag, and no binder.
    fn raw(&mut self, field: &Field) -> Option<usize> {
        if field.attributes.place_it() || field.attributes.with.is_some() || !field.attributes.wire.is_empty()
        {
            self.report.error(
                field.span,
                "a catch-all's first field is its tag, and takes no attributes: remove them",
            );
        }
        None
    }

    fn push(&mut self, field: usize, name: &str, role: Role, stored: Stored, span: Span) -> &mut Binder {
        let mut binder = Binder::new(name, role, Opaque::new(&stored.text));
        binder.mark = Some(self.report.mark(span));
        binder.is_sequence = stored.is_sequence;
        binder.endian = self.variant.fields[field]
            .attributes
            .endian
            .map(|endian| endian.value)
            .filter(|_| role != Role::Spare);
        self.arm.slots.push(Slot { field, stored });
        self.binders.push(binder);
        let last = self.binders.len() - 1;
        &mut self.binders[last]
    }

    fn pad(&mut self, field: usize, bits: Option<&Number>) {
        let Some(bits) = bits else { return };
        let wide = bits.widened(None);
        let width = match bits.literal {
            Some(literal) => {
                proc_macro2::Literal::u128_unsuffixed(literal).to_string().parse().unwrap_or_default()
            }
            None if self.item.parameters().any(|name| *name == bits.text()) => bits.tokens.clone(),
            None => quote!({ #wide as __rt::usize }),
        };
        let stored = Stored::padding(width, self.item.attributes.padding == Some(Padding::Ignore), bits.span);
        self.push(field, "padding", Role::Spare, stored, bits.span);
    }

    /// Adds the binders of a field, and gives the index of its own.
    fn declare(&mut self, index: usize, field: &Field) -> Option<usize> {
        let attributes = &field.attributes;
        let entries = &field.attributes.wire;
        let has = |keys: &[&str]| entries.iter().any(|entry| keys.contains(&entry.key.as_str()));
        self.pad(index, attributes.pad_before.as_ref());
        let measures = entries.iter().filter(|entry| MEASURES.contains(&entry.key.as_str()));
        let found = measures.filter_map(|entry| entry.value("").ok()).flat_map(|value| prefixes(&value).1);
        for (nth, (span, ty)) in found.collect::<Vec<_>>().into_iter().enumerate() {
            let ty = parse_type(ty)
                .or_else(|_| fail(span, "`prefix` needs the type of the number, as in `prefix(u16)`"));
            if nth > 0 {
                self.report.error(span, "a field has one prefix\nhelp: for a count inside a region, move the sequence into a struct of its own; for one before, use an `Implied` field");
            } else if let Some(stored) = self.report.ok(ty.and_then(|ty| portable(&ty).map(Stored::prefix))) {
                self.push(index, "prefix", Role::Prefix, stored, span);
            }
        }
        // Without attributes, an `Option` of fixed size has a tag, as it does in a container.
        let is_dependent = |inner: &&Type| {
            has(&["when", "rest"])
                || !attributes.opaque
                    && attributes.with.is_none()
                    && attributes.skip.is_none()
                    && (!entries.is_empty() || is_sequence(inner) || wrapped(inner, "Implied").is_some())
        };
        let inner = wrapped(&field.ty, "Option").filter(is_dependent);
        *self.serial += 1;
        let stored = Stored::new(
            self.item,
            field,
            inner.unwrap_or(&field.ty),
            !has(&["when", "rest", "bytes", "align"]),
            *self.serial,
        );
        let stored = self.report.ok(stored).unwrap_or_else(|| Stored::prefix(&field.ty));
        let role =
            if matches!(stored.conversion, Conversion::Implied { .. }) { Role::Implied } else { Role::Kept };
        let binder = self.push(index, &field.name, role, stored, field.span);
        binder.is_optional = inner.is_some();
        binder.is_skipped = attributes.skip.is_some();
        let position = self.binders.len() - 1;
        self.pad(index, attributes.pad_after.as_ref());
        Some(position)
    }

    fn clause(&mut self, index: usize, entry: &Entry) -> syn::Result<()> {
        let key = entry.key.as_str();
        let mark = Some(self.report.mark(entry.span()));
        let prefix = index
            .checked_sub(1)
            .filter(|before| self.binders[*before].role == Role::Prefix && MEASURES.contains(&key));
        let mut number = |example: &str| {
            self.arm
                .scope
                .number(entry.value(example)?, prefix, self.report)
                .map(|value| Some(Clause { value, mark }))
        };
        match key {
            "count" => self.binders[index].count = number("len")?,
            "bytes" => self.binders[index].bytes = number("len")?,
            "when" => self.binders[index].when = number("flag")?,
            "tag" => self.binders[index].tag = number("kind")?,
            "align" => self.binders[index].align = number("4")?,
            "rest" => self.binders[index].rest = entry.word().map(|_| Some(Clause { value: (), mark }))?,
            "until" => {
                self.binders[index].until = Some(Clause { value: self.until(entry.value("0u8")?)?, mark })
            }
            "checksum" => self.binders[index].checksum = Some(Clause { value: self.checksum(entry)?, mark }),
            _ => self.binders[index].args = self.arm.scope.arguments(entry.list("version")?, self.report)?,
        }
        Ok(())
    }

    fn until(&mut self, value: TokenStream) -> syn::Result<Until> {
        let constant = match &ungrouped(value.clone())[..] {
            [TokenTree::Ident(name)]
                if self.arm.scope.find(name).is_some()
                    || !(name == "true"
                        || name == "false"
                        || name.to_string().chars().any(char::is_uppercase)) =>
            {
                return self.named(name).map(Until::Field);
            }
            [TokenTree::Literal(literal)] => match Lit::new(literal.clone()) {
                Lit::Int(int) if int.suffix().is_empty() => {
                    return fail(
                        int.span(),
                        format!(
                            "this does not say how wide the terminator is: write `{int}u8`, or another type"
                        ),
                    );
                }
                Lit::Str(_) | Lit::Char(_) => {
                    return fail(
                        literal.span(),
                        format!("a terminator is made of bytes: write `b{literal}`"),
                    );
                }
                Lit::ByteStr(_) => quote!(*#literal),
                _ => value,
            },
            _ => value,
        };
        let constant = expr::parse(constant)?;
        if !has_type(&constant) {
            let help = "help: give a number in it a type, as in `1u8 << 7`";
            return fail(
                span_of(&constant.to_token_stream()).unwrap_or_else(Span::call_site),
                format!("this does not say how wide the terminator is\n{help}"),
            );
        }
        let constant = constant.into_token_stream();
        Ok(Until::Constant(self.arm.scope.keep(constant)))
    }

    /// The binder of the field with this name.
    fn named(&self, name: &Ident) -> syn::Result<usize> {
        if let Some(Meaning::Binder(index)) = self.arm.scope.find(name).map(|name| name.meaning) {
            return Ok(index);
        }
        let fields = self.arm.scope.names.iter().filter(|name| matches!(name.meaning, Meaning::Binder(_)));
        let help = suggest(&name.to_string(), &fields.map(|name| name.text.as_str()).collect::<Vec<_>>());
        fail(name.span(), format!("there is no field `{name}`\n{help}"))
    }

    fn checksum(&mut self, entry: &Entry) -> syn::Result<Checksum> {
        const EXAMPLE: &str = "crc32, first..=last";
        let mut tokens: Vec<_> = entry.list(EXAMPLE)?.into_iter().collect();
        if is_punct(tokens.last(), ',') {
            tokens.pop();
        }
        let Some(comma @ 1..) = tokens.iter().rposition(|token| is_punct(Some(token), ',')) else {
            return fail(
                entry.span(),
                format!("`checksum` needs a function and a range of fields, as in `checksum({EXAMPLE})`"),
            );
        };
        let range: TokenStream = tokens[comma + 1..].iter().cloned().collect();
        let (names, signs): (Vec<_>, Vec<_>) =
            ungrouped(range.clone()).into_iter().partition(|token| matches!(token, TokenTree::Ident(_)));
        let signs = text_of(&signs.into_iter().collect());
        let is_open = text_of(&range).starts_with('.');
        let ends =
            names.iter().map(|name| syn::parse2(name.clone().into()).and_then(|name| self.named(&name)));
        let end = self.binders.len() - 1;
        let (first, last) = match (&ends.collect::<syn::Result<Vec<_>>>()?[..], signs.as_str(), is_open) {
            ([only], "", _) => (*only, *only),
            ([first, last], "..=", false) => (*first, *last),
            ([last], "..=", true) => (0, *last),
            ([first], "..", false) => (*first, end),
            ([], "..", _) => (0, end),
            _ => {
                let message =
                    "expected the fields that it covers, as `first..=last`, `first..`, `..=last` or `..`";
                return fail(span_of(&range).unwrap_or(entry.span()), message);
            }
        };
        let has_prefix = first > 0 && self.binders[first - 1].role == Role::Prefix;
        let function = self.arm.scope.keep(parenthesised(tokens[..comma].iter().cloned().collect()));
        Ok(Checksum { function, first: first - usize::from(has_prefix), last })
    }
}
