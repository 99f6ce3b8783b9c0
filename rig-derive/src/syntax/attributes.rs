//! What `#[rep(..)]` says on a type, a variant and a field.

use super::bit_pattern::BitPattern;
use super::dialect::{Dialect, Home};
use super::meta::{Entry, entries};
use super::number::{BitRange, Number};
use super::verbatim::{mask, unmask};
use crate::report::{Report, fail};
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use rig_rep_core::model::layout::Padding;
use rig_rep_core::{Endian, Format, Order};
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Ident, Token};

const ENDIANS: &[(&str, Endian)] = &[("big", Endian::Big), ("little", Endian::Little)];

/// A value with the span of its attribute's name.
#[derive(Clone, Copy)]
pub struct Given<T> {
    pub value: T,
    pub span: Span,
}

/// How code picks among an enum's variants.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Branches {
    #[default]
    Avoid,
    Keep,
}

#[derive(Default)]
pub struct TypeAttributes {
    pub target: Option<TokenStream>,
    pub via: Option<TokenStream>,
    pub endian: Option<Given<Endian>>,
    pub order: Option<Given<Order>>,
    pub padding: Option<Padding>,
    pub pattern: Option<BitPattern>,
    pub tag_bits: Option<Number>,
    pub tag_at: Option<BitRange>,
    pub size: Option<Number>,
    pub fingerprint: Option<Number>,
    pub schema: Option<Number>,
    pub aligned: Vec<Ident>,
    pub validate: Option<TokenStream>,
    pub const_fn: Option<Span>,
    pub branches: Branches,
    pub opaque: bool,
    pub krate: Option<TokenStream>,
    /// Those that only `derive(Wire)` reads.
    pub wire: Vec<Entry>,
}

#[derive(Default)]
pub struct VariantAttributes {
    pub tag: Option<Number>,
    pub pattern: Option<BitPattern>,
    pub wire: Vec<Entry>,
}

#[derive(Default)]
pub struct FieldAttributes {
    pub at: Option<BitRange>,
    pub inline: Option<Span>,
    pub opaque: bool,
    pub with: Option<TokenStream>,
    pub endian: Option<Given<Endian>>,
    pub pad_before: Option<Number>,
    pub pad_after: Option<Number>,
    pub wire: Vec<Entry>,
}

/// Gives `take` the entries that both derives read, and returns those of `Wire` alone.
fn each(
    attributes: &[Attribute],
    (dialect, home): (Dialect, Home),
    report: &mut Report,
    mut take: impl FnMut(&Entry, &mut Report) -> syn::Result<()>,
) -> Vec<Entry> {
    let mut wire = Vec::new();
    for entry in entries(attributes, report) {
        let result = match dialect.admit(&entry, home) {
            Ok(Dialect::Rep) => take(&entry, report),
            Ok(Dialect::Wire) => {
                wire.push(entry);
                Ok(())
            }
            Err(error) => Err(error),
        };
        report.ok(result);
    }
    wire
}

fn given<T: Copy>(entry: &Entry, choices: &[(&str, T)]) -> syn::Result<Option<Given<T>>> {
    Ok(Some(Given { value: entry.choice(choices)?, span: entry.span() }))
}

fn pattern(entry: &Entry, report: &mut Report) -> syn::Result<Option<BitPattern>> {
    Ok(Some(BitPattern::parse(entry.list("imm[11:0], rs1, 0b000")?, entry.span(), report)))
}

fn parsed<T: ToTokens>(
    entry: &Entry,
    parse: fn(ParseStream<'_>) -> syn::Result<T>,
    what: &str,
    example: &str,
) -> syn::Result<Option<TokenStream>> {
    match parse.parse2(mask(entry.value(example)?)) {
        Ok(value) => Ok(Some(unmask(value.into_token_stream()))),
        Err(_) => fail(entry.span(), format!("`{0}` needs {what}, as in `{0} = {example}`", entry.key)),
    }
}

impl TypeAttributes {
    pub fn parse(attributes: &[Attribute], dialect: Dialect, report: &mut Report) -> Self {
        let mut own = Self::default();
        own.wire = each(attributes, (dialect, Home::Type), report, |entry, report| {
            match entry.key.as_str() {
                "target" => own.target = Some(entry.value("u32")?),
                "via" => own.via = Some(entry.value("compact")?),
                "endian" => own.endian = given(entry, ENDIANS)?,
                "order" => {
                    own.order =
                        given(entry, &[("msb_first", Order::MsbFirst), ("lsb_first", Order::LsbFirst)])?
                }
                "padding" => {
                    own.padding =
                        Some(entry.choice(&[("ignore", Padding::Ignore), ("check", Padding::Check)])?)
                }
                "pattern" => own.pattern = pattern(entry, report)?,
                "tag_bits" => own.tag_bits = Some(Number::size(entry.value("4")?)?),
                "tag_at" => own.tag_at = Some(BitRange::parse(entry.value("28..32")?)?),
                "size" => own.size = Some(Number::size(entry.value("104")?)?),
                "fingerprint" => own.fingerprint = Some(Number::parse(entry.value("0x0")?)?),
                "schema" => own.schema = Some(Number::parse(entry.value("0x0")?)?),
                "aligned" => {
                    own.aligned = Punctuated::<Ident, Token![,]>::parse_terminated
                        .parse2(entry.list("field")?)?
                        .into_iter()
                        .collect()
                }
                "validate" => {
                    own.validate =
                        parsed(entry, syn::ExprPath::parse, "the path of a function", "Self::is_valid")?
                }
                "const_fn" => own.const_fn = Some(entry.word()?),
                "branches" => {
                    own.branches = entry.choice(&[("keep", Branches::Keep), ("avoid", Branches::Avoid)])?
                }
                "opaque" => own.opaque = entry.word().map(|_| true)?,
                "crate" => own.krate = parsed(entry, syn::Path::parse_mod_style, "a path", "::my_rig_rep")?,
                _ => {}
            }
            Ok(())
        });
        own
    }

    /// The format that the type states, if it does not inherit one.
    pub fn format(&self) -> Option<Format> {
        let by_endian = Format::of(self.endian.map_or(Endian::Little, |endian| endian.value));
        match self.order {
            Some(order) => Some(Format { order: order.value, ..by_endian }),
            None => self.endian.map(|_| by_endian),
        }
    }

    pub fn is_msb_first(&self) -> bool {
        self.format().is_some_and(Format::is_msb_first)
    }
}

impl VariantAttributes {
    pub fn parse(attributes: &[Attribute], dialect: Dialect, report: &mut Report) -> Self {
        let mut own = Self::default();
        own.wire = each(attributes, (dialect, Home::Variant), report, |entry, report| {
            match entry.key.as_str() {
                "tag" => own.tag = Some(Number::parse(entry.value("3")?)?),
                "pattern" => own.pattern = pattern(entry, report)?,
                _ => {}
            }
            Ok(())
        });
        own
    }
}

impl FieldAttributes {
    pub fn parse(attributes: &[Attribute], dialect: Dialect, report: &mut Report) -> Self {
        let mut own = Self::default();
        own.wire = each(attributes, (dialect, Home::Field), report, |entry, _| {
            match entry.key.as_str() {
                "at" => own.at = Some(BitRange::parse(entry.value("0..3")?)?),
                "inline" => own.inline = Some(entry.word()?),
                "opaque" => own.opaque = entry.word().map(|_| true)?,
                "with" => own.with = parsed(entry, syn::Type::parse, "a type", "MyCodec")?,
                "endian" => own.endian = given(entry, ENDIANS)?,
                "pad_before" => own.pad_before = Some(Number::size(entry.value("4")?)?),
                "pad_after" => own.pad_after = Some(Number::size(entry.value("4")?)?),
                _ => {}
            }
            Ok(())
        });
        if let (Some(span), true) = (own.inline, own.opaque || own.with.is_some()) {
            report.error(
                span,
                "`inline` opens the field's type, but `opaque` and `with` keep it closed: remove one",
            );
        }
        own
    }

    /// Whether any of them moves the field's bits.
    pub fn place_it(&self) -> bool {
        self.at.is_some() || self.endian.is_some() || self.pad_before.is_some() || self.pad_after.is_some()
    }
}
