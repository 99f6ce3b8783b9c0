//! What `#[rep(..)]` says on a type, a variant and a field.

use super::bit_pattern::BitPattern;
use super::dialect::{Dialect, Home};
use super::meta::{Entry, entries};
use super::number::{BitRange, Number};
use super::tags::{TagRange, TagReader, WrittenTag};
use super::verbatim::{mask, unmask};
use crate::support::report::{Report, fail};
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use rig_rep_core::model::layout::Padding;
use rig_rep_core::shared::flags::Flags;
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

/// Which accessors a field has.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Permission {
    #[default]
    ReadWrite,
    ReadOnly,
    WriteOnly,
    WriteOneToClear,
    WriteZeroToClear,
}

impl Permission {
    /// Those that have an attribute, with its name.
    const NAMED: [(&str, Self); 4] = [
        ("read_only", Self::ReadOnly),
        ("write_only", Self::WriteOnly),
        ("write_one_to_clear", Self::WriteOneToClear),
        ("write_zero_to_clear", Self::WriteZeroToClear),
    ];

    fn named(name: &str) -> Option<Self> {
        Self::NAMED.into_iter().find_map(|(known, permission)| (known == name).then_some(permission))
    }

    pub fn name(self) -> &'static str {
        Self::NAMED
            .into_iter()
            .find_map(|(name, permission)| (permission == self).then_some(name))
            .unwrap_or("")
    }

    /// Whether writing the field clears it.
    pub fn is_flag(self) -> bool {
        matches!(self, Self::WriteOneToClear | Self::WriteZeroToClear)
    }

    /// What a type with such a field has, if a `Writeback` treats the field apart.
    pub fn flag(self) -> Option<Flags> {
        match self {
            Self::ReadWrite | Self::ReadOnly => None,
            Self::WriteOnly => Some(Flags::WRITE_ONLY),
            Self::WriteOneToClear => Some(Flags::CLEARED_BY_ONE),
            Self::WriteZeroToClear => Some(Flags::CLEARED_BY_ZERO),
        }
    }
}

#[derive(Default)]
pub struct TypeAttributes {
    pub target: Option<TokenStream>,
    pub via: Option<TokenStream>,
    pub ordered: Option<Span>,
    pub endian: Option<Given<Endian>>,
    pub order: Option<Given<Order>>,
    /// `order = inherit`, which states no format.
    pub inherits: Option<Span>,
    pub word: Option<Span>,
    /// `keep` counts as `ignore` here.
    pub padding: Option<Padding>,
    pub keeps_padding: Option<Span>,
    pub total: Option<Span>,
    pub reset: Option<Number>,
    /// `numbering = msb0`.
    pub counts_down: bool,
    pub untagged: Option<Span>,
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
    /// The tags that its first field holds.
    pub range: Option<TagRange>,
    pub also: Vec<TagRange>,
    pub pattern: Option<BitPattern>,
}

#[derive(Default)]
pub struct FieldAttributes {
    pub at: Option<BitRange>,
    pub inline: Option<Span>,
    pub opaque: bool,
    pub with: Option<TokenStream>,
    pub word: Option<Span>,
    pub skip: Option<Span>,
    pub permission: Permission,
    /// The attribute that makes it a flag that writing clears.
    pub flag: Option<Span>,
    pub endian: Option<Given<Endian>>,
    /// `order = inherit`.
    pub inherits: Option<Span>,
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
                "ordered" => own.ordered = Some(entry.word()?),
                "endian" => own.endian = given(entry, ENDIANS)?,
                "order" => {
                    let choices = [
                        ("msb_first", Some(Order::MsbFirst)),
                        ("lsb_first", Some(Order::LsbFirst)),
                        ("inherit", None),
                    ];
                    match entry.choice(&choices)? {
                        Some(value) => own.order = Some(Given { value, span: entry.span() }),
                        None => own.inherits = Some(entry.span()),
                    }
                }
                "word" => own.word = Some(entry.word()?),
                "padding" => {
                    let choices = [
                        ("ignore", (Padding::Ignore, false)),
                        ("check", (Padding::Check, false)),
                        ("keep", (Padding::Ignore, true)),
                    ];
                    let (padding, keeps) = entry.choice(&choices)?;
                    if keeps && dialect == Dialect::Wire {
                        return fail(
                            entry.span(),
                            "a `Wire` has no packed form to keep its padding in\nhelp: give those bits a field, or use `padding = ignore`",
                        );
                    }
                    own.padding = Some(padding);
                    own.keeps_padding = keeps.then(|| entry.span());
                }
                "total" => own.total = Some(entry.word()?),
                "reset" => own.reset = Some(Number::parse(entry.value("0x0")?)?),
                "numbering" => own.counts_down = entry.choice(&[("msb0", true), ("lsb0", false)])?,
                "untagged" => own.untagged = Some(entry.word()?),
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
                _ => return unread(entry),
            }
            Ok(())
        });
        let rivals = [
            (own.endian.is_some(), "endian"),
            (own.word.is_some(), "word"),
            (own.ordered.is_some(), "ordered"),
        ];
        for (_, rival) in rivals.into_iter().filter(|(is_given, _)| *is_given) {
            refuse_inheriting(own.inherits, rival, report);
        }
        own
    }

    /// The first attribute that is about the type's integer, and its name.
    pub fn of_a_word(&self) -> Option<(Span, &'static str)> {
        let reset = self.reset.as_ref().map(|reset| reset.span);
        [(self.word, "word"), (self.total, "total"), (reset, "reset")]
            .into_iter()
            .find_map(|(span, name)| Some((span?, name)))
    }

    /// The format that the type states, if it does not inherit one.
    pub fn format(&self) -> Option<Format> {
        if self.ordered.is_some() {
            return Some(Format::BIG);
        }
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
    pub fn parse(
        attributes: &[Attribute],
        dialect: Dialect,
        tags: &mut TagReader,
        report: &mut Report,
    ) -> Self {
        let mut own = Self::default();
        each(attributes, (dialect, Home::Variant), report, |entry, report| {
            match entry.key.as_str() {
                "tag" => match tags.tag(entry)? {
                    WrittenTag::One(tag) => own.tag = Some(tag),
                    WrittenTag::Range(range) if dialect == Dialect::Rep => own.range = Some(range),
                    WrittenTag::Range(range) => {
                        return fail(
                            range.first.span,
                            "a variant of a `Wire` has one tag\nhelp: leave the range to a catch-all, or make the enum `untagged` and begin this variant with a `Ranged`",
                        );
                    }
                },
                "also" => own.also = tags.also(entry)?,
                "pattern" => own.pattern = pattern(entry, report)?,
                _ => return unread(entry),
            }
            Ok(())
        });
        own
    }

    /// Where it is first given a tag, if it is.
    pub fn tag_span(&self) -> Option<Span> {
        let ranges = self.range.iter().chain(&self.also).map(|range| &range.first);
        self.tag.iter().chain(ranges).next().map(|number| number.span)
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
                "word" => own.word = Some(entry.word()?),
                "skip" => own.skip = Some(entry.word()?),
                "endian" => own.endian = given(entry, ENDIANS)?,
                "order" if entry.value("inherit")?.to_string() == "inherit" => {
                    own.inherits = Some(entry.span())
                }
                "order" => {
                    return fail(
                        entry.span(),
                        "a field can only say `order = inherit`\nhelp: state another `order` on the field's type, or on this one",
                    );
                }
                "pad_before" => own.pad_before = Some(Number::size(entry.value("4")?)?),
                "pad_after" => own.pad_after = Some(Number::size(entry.value("4")?)?),
                key => {
                    let Some(permission) = Permission::named(key) else { return unread(entry) };
                    let span = entry.word()?;
                    if own.permission != Permission::ReadWrite {
                        let first = own.permission.name();
                        return fail(
                            span,
                            format!("a field has one access rule, and this one is `{first}`: remove one"),
                        );
                    }
                    own.permission = permission;
                    own.flag = permission.is_flag().then_some(span);
                }
            }
            Ok(())
        });
        if let (Some(span), true) = (own.inline, own.opaque || own.with.is_some()) {
            report.error(
                span,
                "`inline` opens the field's type, but `opaque` and `with` keep it closed: remove one",
            );
        }
        if let (Some(span), true) = (own.word, own.inline.is_some() || own.with.is_some()) {
            report.error(
                span,
                "`word` stores the type's own integer, which `inline` and `with` set aside: remove one",
            );
        }
        if own.word.is_some() {
            refuse_inheriting(own.inherits, "word", report);
        }
        let is_stored = own.inline.or(own.word).or(own.inherits).or(own.flag).is_some()
            || own.with.is_some()
            || own.at.is_some()
            || own.endian.is_some()
            || !own.wire.is_empty();
        if let (Some(span), true) = (own.skip, is_stored) {
            report.error(
                span,
                "a field with `skip` takes no bits: remove the attributes that say how they are stored",
            );
        }
        own
    }

    /// Whether any of them moves the field's bits.
    pub fn place_it(&self) -> bool {
        self.at.is_some() || self.endian.is_some() || self.pad_before.is_some() || self.pad_after.is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_listed_attribute_is_read() {
        for dialect in [Dialect::Rep, Dialect::Wire] {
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
