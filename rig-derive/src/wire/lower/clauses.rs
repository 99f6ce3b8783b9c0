//! A field's attributes, as the clauses of its binder.

use super::variant::{Lowerer, MEASURES};
use crate::support::misspelling::suggest;
use crate::support::report::{Report, fail};
use crate::syntax::meta::Entry;
use crate::syntax::number::parenthesised;
use crate::syntax::{is_punct, span_of, ungrouped};
use crate::wire::expr::{self, Meaning, Scope, bare, has_type, name_of};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use rig_rep_core::model::Opaque;
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::sigma::{Checksum, Clause, Expr, Role, Until};
use syn::{Lit, RangeLimits};

impl Lowerer<'_> {
    pub(super) fn clause(&mut self, index: usize, entry: &Entry) -> syn::Result<()> {
        let key = entry.key.as_str();
        let mark = Some(self.report.mark(entry.span()));
        let prefix = self.prefix_of(index).filter(|_| MEASURES.contains(&key));
        let mut number = |example: &str| {
            let value = self.lowered.scope.number(entry.value(example)?, prefix, self.report)?;
            syn::Result::Ok(Some(Clause { value, mark }))
        };

        match key {
            "count" => self.binders[index].count = number("len")?,
            "bytes" => self.binders[index].bytes = number("len")?,
            "bits" => self.binders[index].bits = number("width")?,
            "when" => self.binders[index].when = number("flag")?,
            "tag" => self.binders[index].tag = number("kind")?,
            "align" => self.binders[index].align = number("4")?,
            "equals" => self.binders[index].equals = number("len")?,
            "rest" => self.binders[index].rest = entry.word().map(|_| Some(Clause { value: (), mark }))?,
            "until" => {
                self.binders[index].until = Some(Clause { value: self.until(entry.value("0u8")?)?, mark })
            }
            "checksum" => self.binders[index].checksum = Some(Clause { value: self.checksum(entry)?, mark }),
            "fill" => {
                let value = self.constant(entry.value("0u8")?, "fill")?;
                self.binders[index].fill = Some(Clause { value, mark });
            }
            "endian" => {
                let order = Some(chosen_order(entry, &mut self.lowered.scope, self.report)?);
                if let Some(prefix) = self.prefix_of(index) {
                    self.binders[prefix].order = order.clone();
                }
                self.binders[index].order = order;
            }
            "unpadded_end" => {
                self.binders[index].unpadded_end = entry.word().map(|_| Some(Clause { value: (), mark }))?
            }
            "recursive" => self.binders[index].recursive = Some(Clause { value: (), mark }),
            // It has a binder of its own.
            "magic" => {}
            _ => {
                self.binders[index].args =
                    self.lowered.scope.arguments(entry.list("version")?, self.report)?
            }
        }
        Ok(())
    }

    fn prefix_of(&self, index: usize) -> Option<usize> {
        index.checked_sub(1).filter(|before| self.binders[*before].role == Role::Prefix)
    }

    fn until(&mut self, value: TokenStream) -> syn::Result<Until> {
        match &ungrouped(value.clone())[..] {
            [TokenTree::Ident(name)] if self.lowered.scope.find(name).is_some() || !may_be_constant(name) => {
                let end = self.named(name)?;
                Ok(Until::Field(self.magic_of(end).unwrap_or(end)))
            }
            _ => self.constant(value, "terminator").map(Until::Constant),
        }
    }

    /// The binder of the `magic` that a field begins with, if it has one.
    fn magic_of(&self, index: usize) -> Option<usize> {
        let slots = &self.lowered.slots;
        let first = slots.iter().position(|slot| slot.field == slots[index].field)?;
        (self.binders[first].role == Role::Magic).then_some(first)
    }

    /// A constant of fixed size, which is a terminator or a fill, as `noun` says.
    fn constant(&mut self, value: TokenStream, noun: &str) -> syn::Result<Opaque> {
        let constant = match &ungrouped(value.clone())[..] {
            [TokenTree::Literal(literal)] => match Lit::new(literal.clone()) {
                Lit::Int(int) if int.suffix().is_empty() => {
                    let message =
                        format!("this does not say how wide the {noun} is: write `{int}u8`, or another type");
                    return fail(int.span(), message);
                }
                Lit::Str(_) | Lit::Char(_) => {
                    return fail(literal.span(), format!("a {noun} is made of bytes: write `b{literal}`"));
                }
                Lit::ByteStr(_) => quote!(*#literal),
                _ => value,
            },
            _ => value,
        };

        let constant = expr::parse(constant)?;
        let tokens = constant.to_token_stream();
        if !has_type(&constant) {
            let span = span_of(&tokens).unwrap_or_else(Span::call_site);
            let help = "help: give a number in it a type, as in `1u8 << 7`";
            return fail(span, format!("this does not say how wide the {noun} is\n{help}"));
        }
        Ok(self.lowered.scope.keep(tokens))
    }

    /// The binder of the field with this name.
    fn named(&self, name: &Ident) -> syn::Result<usize> {
        if let Some(Meaning::Binder(index)) = self.lowered.scope.find(name).map(|name| name.meaning) {
            return Ok(index);
        }
        let fields =
            self.lowered.scope.names.iter().filter(|name| matches!(name.meaning, Meaning::Binder(_)));
        let help = suggest(&name.to_string(), &fields.map_to_vec(|name| name.text.as_str()));
        fail(name.span(), format!("there is no field `{name}`\n{help}"))
    }

    fn checksum(&mut self, entry: &Entry) -> syn::Result<Checksum> {
        const EXAMPLE: &str = "crc32, first..=last";
        let mut tokens = entry.list(EXAMPLE)?.into_iter().collect_vec();
        if is_punct(tokens.last(), ',') {
            tokens.pop();
        }
        let Some(comma @ 1..) = tokens.iter().rposition(|token| is_punct(Some(token), ',')) else {
            return fail(
                entry.span(),
                format!("`checksum` needs a function and a range of fields, as in `checksum({EXAMPLE})`"),
            );
        };
        let function = tokens[..comma].iter().cloned().collect();
        let range = tokens[comma + 1..].iter().cloned().collect();

        let (first, last) = self.covered(range, entry.span())?;
        let function = self.lowered.scope.keep(parenthesised(function));
        Ok(Checksum { function, first: self.prefix_of(first).unwrap_or(first), last })
    }

    /// The binders of the first and the last field in a checksum's range.
    fn covered(&self, range: TokenStream, entry: Span) -> syn::Result<(usize, usize)> {
        let span = span_of(&range).unwrap_or(entry);
        let message = "expected the fields that it covers, as `first..=last`, `first..`, `..=last` or `..`";
        let binder = |end: &syn::Expr| match name_of(bare(end)) {
            Some(name) => self.named(name),
            None => fail(span, message),
        };

        let Ok(written) = expr::parse(range) else { return fail(span, message) };
        let syn::Expr::Range(range) = bare(&written) else {
            let only = binder(&written)?;
            return Ok((only, only));
        };
        let first = range.start.as_deref().map_or(Ok(0), binder)?;
        let last = range.end.as_deref().map_or(Ok(self.binders.len() - 1), binder)?;
        if range.end.is_some() && matches!(range.limits, RangeLimits::HalfOpen(_)) {
            return fail(span, message);
        }
        Ok((first, last))
    }
}

/// The clause of an `endian` that is neither `big` nor `little`.
pub(super) fn chosen_order(
    entry: &Entry,
    scope: &mut Scope,
    report: &mut Report,
) -> syn::Result<Clause<Expr>> {
    let value = entry.value("big")?;
    match &ungrouped(value.clone())[..] {
        [TokenTree::Ident(name)] if scope.find(name).is_some() => {}
        // It is more likely a slip in one of the two words than anything else.
        [TokenTree::Ident(_) | TokenTree::Literal(_)] => entry.endian().map(drop)?,
        _ => {}
    }
    Ok(Clause { value: scope.value(value, report)?, mark: Some(report.mark(entry.span())) })
}

/// Whether a name is written as a constant's is.
fn may_be_constant(name: &Ident) -> bool {
    name == "true" || name == "false" || name.to_string().chars().any(char::is_uppercase)
}
