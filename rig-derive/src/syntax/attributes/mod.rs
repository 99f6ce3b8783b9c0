//! What `#[rep(..)]` says on a type, a variant and a field.

mod on_field;
mod on_type;
mod on_variant;
mod permission;

pub use on_field::FieldAttributes;
pub use on_type::{Branches, TypeAttributes};
pub use on_variant::VariantAttributes;
pub use permission::Permission;

use super::bit_pattern::BitPattern;
use super::dialect::{Dialect, Home};
use super::meta::{Entry, entries};
use super::verbatim::{mask, unmask};
use crate::support::report::{Report, fail};
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use rig_rep_core::Endian;
use syn::Attribute;
use syn::parse::{ParseStream, Parser};

/// A value with the span of its attribute's name.
#[derive(Clone, Copy)]
pub struct Given<T> {
    pub value: T,
    pub span: Span,
}

/// Returns the entries that only a `Wire` has, and gives `read` the others.
fn read_each(
    attributes: &[Attribute],
    dialect: Dialect,
    home: Home,
    report: &mut Report,
    read: &mut dyn FnMut(&Entry, &mut Report) -> syn::Result<()>,
) -> Vec<Entry> {
    let mut wire = Vec::new();
    for entry in entries(attributes, report) {
        match report.ok(dialect.admit(&entry, home)) {
            Some(Dialect::Rep | Dialect::Thin) => {
                let result = read(&entry, report);
                report.ok(result);
            }
            Some(Dialect::Wire) => wire.push(entry),
            None => {}
        }
    }
    wire
}

/// For a name that a [`Dialect`] lists and no parser here reads, which must not pass in silence.
fn unread(entry: &Entry) -> syn::Result<()> {
    fail(
        entry.span(),
        format!("the derive lists `{}` but does not read it: this is a fault in rig-rep", entry.key),
    )
}

/// For `order = inherit` beside an attribute that sets the parent's order aside.
fn refuse_inheriting(inherits: Option<Span>, rival: &str, report: &mut Report) {
    if let Some(span) = inherits {
        report
            .error(span, format!("`order = inherit` follows the parent, but `{rival}` does not: remove one"));
    }
}

fn endian(entry: &Entry) -> syn::Result<Given<Endian>> {
    Ok(Given { value: entry.endian()?, span: entry.span() })
}

fn pattern(entry: &Entry, report: &mut Report) -> syn::Result<BitPattern> {
    Ok(BitPattern::parse(entry.list("imm[11:0], rs1, 0b000")?, entry.span(), report))
}

/// The entry's value, if `parse` takes it. Otherwise the error says `what` it should be.
fn parsed<T: ToTokens>(
    entry: &Entry,
    parse: fn(ParseStream<'_>) -> syn::Result<T>,
    what: &str,
    example: &str,
) -> syn::Result<TokenStream> {
    match parse.parse2(mask(entry.value(example)?)) {
        Ok(value) => Ok(unmask(value.into_token_stream())),
        Err(_) => fail(entry.span(), format!("`{0}` needs {what}, as in `{0} = {example}`", entry.key)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_listed_attribute_is_read() {
        for dialect in [Dialect::Rep, Dialect::Wire, Dialect::Thin] {
            for (home, item) in [
                (Home::Type, "@ struct S;"),
                (Home::Variant, "enum E { @ V }"),
                (Home::Field, "struct S(@ u8);"),
            ] {
                for key in dialect.known(home) {
                    let item = item.replace('@', &format!("#[rep({key})]"));
                    let mut report = Report::default();
                    crate::syntax::item::Item::parse(item.parse().unwrap(), dialect, &mut report).unwrap();
                    assert!(!report.to_tokens().to_string().contains("does not read"), "{item}");
                }
            }
        }
    }
}
