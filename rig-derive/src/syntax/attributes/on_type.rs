//! The attributes of a type.

use super::{Given, endian, parsed, pattern, read_each, refuse_inheriting, unread};
use crate::support::report::{Report, fail};
use crate::syntax::bit_pattern::BitPattern;
use crate::syntax::dialect::{Dialect, Home};
use crate::syntax::meta::Entry;
use crate::syntax::number::Number;
use crate::syntax::range::BitRange;
use proc_macro2::{Span, TokenStream};
use rig_rep_core::model::layout::Padding;
use rig_rep_core::model::light::Gather;
use rig_rep_core::{Endian, Format, Order};
use syn::parse::{Parse, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Ident, Token};

/// How code picks among an enum's variants.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Branches {
    /// They are avoided where that costs a `match` on the value nothing.
    #[default]
    Unstated,
    Avoid,
    Keep,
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
    pub counts_down: Option<Span>,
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
    pub address_bits: Option<Number>,
    pub krate: Option<TokenStream>,
    /// Those that only `derive(Wire)` reads.
    pub wire: Vec<Entry>,
}

impl TypeAttributes {
    pub fn parse(written: &[Attribute], dialect: Dialect, report: &mut Report) -> Self {
        let mut attributes = Self::default();
        let read = &mut |entry: &Entry, report: &mut Report| attributes.read(entry, dialect, report);
        attributes.wire = read_each(written, dialect, Home::Type, report, read);

        if attributes.endian.is_some() {
            refuse_inheriting(attributes.inherits, "endian", report);
        }
        if attributes.word.is_some() {
            refuse_inheriting(attributes.inherits, "word", report);
        }
        if attributes.ordered.is_some() {
            refuse_inheriting(attributes.inherits, "ordered", report);
        }
        attributes
    }

    fn read(&mut self, entry: &Entry, dialect: Dialect, report: &mut Report) -> syn::Result<()> {
        match entry.key.as_str() {
            "target" => self.target = Some(entry.value("u32")?),
            "via" => self.via = Some(entry.value("compact")?),
            "ordered" => self.ordered = Some(entry.word()?),
            "endian" => self.endian = Some(endian(entry)?),
            "order" => self.read_order(entry)?,
            "word" => self.word = Some(entry.word()?),
            "padding" => self.read_padding(entry, dialect)?,
            "total" => self.total = Some(entry.word()?),
            "reset" => self.reset = Some(Number::parse(entry.value("0x0")?)?),
            "numbering" => {
                self.counts_down = entry.choice(&[("msb0", Some(entry.span())), ("lsb0", None)])?
            }
            "untagged" => self.untagged = Some(entry.word()?),
            "pattern" => self.pattern = Some(pattern(entry, report)?),
            "tag_bits" => self.tag_bits = Some(Number::size(entry.value("4")?)?),
            "tag_at" => self.tag_at = Some(BitRange::parse(entry.value("28..32")?)?),
            "size" => self.size = Some(Number::size(entry.value("104")?)?),
            "fingerprint" => self.fingerprint = Some(Number::parse(entry.value("0x0")?)?),
            "schema" => self.schema = Some(Number::parse(entry.value("0x0")?)?),
            "aligned" => {
                let fields = Punctuated::<Ident, Token![,]>::parse_terminated.parse2(entry.list("field")?)?;
                self.aligned = fields.into_iter().collect_vec();
            }
            "validate" => {
                let path = parsed(entry, syn::ExprPath::parse, "the path of a function", "Self::is_valid")?;
                self.validate = Some(path);
            }
            "const_fn" => self.const_fn = Some(entry.word()?),
            "branches" => {
                self.branches = entry.choice(&[("keep", Branches::Keep), ("avoid", Branches::Avoid)])?;
            }
            "opaque" => self.opaque = entry.word().map(|_| true)?,
            "address_bits" => self.address_bits = Some(Number::size(entry.value("48")?)?),
            "crate" => {
                self.krate = Some(parsed(entry, syn::Path::parse_mod_style, "a path", "::my_rig_rep")?)
            }
            _ => return unread(entry),
        }
        Ok(())
    }

    fn read_order(&mut self, entry: &Entry) -> syn::Result<()> {
        let choices =
            [("msb_first", Some(Order::MsbFirst)), ("lsb_first", Some(Order::LsbFirst)), ("inherit", None)];
        match entry.choice(&choices)? {
            Some(value) => self.order = Some(Given { value, span: entry.span() }),
            None => self.inherits = Some(entry.span()),
        }
        Ok(())
    }

    fn read_padding(&mut self, entry: &Entry, dialect: Dialect) -> syn::Result<()> {
        let choices = [
            ("ignore", (Padding::Ignore, false)),
            ("check", (Padding::Check, false)),
            ("keep", (Padding::Ignore, true)),
        ];
        let (padding, keeps) = entry.choice(&choices)?;
        if keeps && dialect == Dialect::Wire {
            return fail(
                entry.span(),
                "a `Wire` has no packed form to keep its padding in\n\
                 help: give those bits a field, or use `padding = ignore`",
            );
        }
        self.padding = Some(padding);
        self.keeps_padding = keeps.then(|| entry.span());
        Ok(())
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
