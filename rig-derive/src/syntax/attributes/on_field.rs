//! The attributes of a field.

use super::{Given, Permission, endian, parsed, read_each, refuse_inheriting, unread};
use crate::support::report::{Report, fail};
use crate::syntax::dialect::{Dialect, Home};
use crate::syntax::meta::Entry;
use crate::syntax::number::Number;
use crate::syntax::range::BitRange;
use proc_macro2::{Span, TokenStream};
use rig_rep_core::Endian;
use syn::Attribute;
use syn::parse::Parse;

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
    /// Those that only `derive(Wire)` reads.
    pub wire: Vec<Entry>,
}

impl FieldAttributes {
    pub fn parse(written: &[Attribute], dialect: Dialect, report: &mut Report) -> Self {
        let mut attributes = Self::default();
        attributes.wire =
            read_each(written, dialect, Home::Field, report, &mut |entry, _| attributes.read(entry));
        attributes.refuse_conflicts(report);
        attributes
    }

    fn read(&mut self, entry: &Entry) -> syn::Result<()> {
        match entry.key.as_str() {
            "at" => self.at = Some(BitRange::parse(entry.value("0..3")?)?),
            "inline" => self.inline = Some(entry.word()?),
            "opaque" => self.opaque = entry.word().map(|_| true)?,
            "with" => self.with = Some(parsed(entry, syn::Type::parse, "a type", "MyCodec")?),
            "word" => self.word = Some(entry.word()?),
            "skip" => self.skip = Some(entry.word()?),
            "endian" => self.endian = Some(endian(entry)?),
            "order" => self.read_order(entry)?,
            "pad_before" => self.pad_before = Some(Number::size(entry.value("4")?)?),
            "pad_after" => self.pad_after = Some(Number::size(entry.value("4")?)?),
            _ => self.read_permission(entry)?,
        }
        Ok(())
    }

    fn read_order(&mut self, entry: &Entry) -> syn::Result<()> {
        if entry.value("inherit")?.to_string() != "inherit" {
            return fail(
                entry.span(),
                "a field can only say `order = inherit`\n\
                 help: state another `order` on the field's type, or on this one",
            );
        }
        self.inherits = Some(entry.span());
        Ok(())
    }

    fn read_permission(&mut self, entry: &Entry) -> syn::Result<()> {
        let Some(permission) = Permission::named(&entry.key) else { return unread(entry) };
        let span = entry.word()?;
        if self.permission != Permission::ReadWrite {
            let first = self.permission.name();
            return fail(span, format!("a field has one access rule, and this one is `{first}`: remove one"));
        }
        self.permission = permission;
        self.flag = permission.is_flag().then_some(span);
        Ok(())
    }

    fn refuse_conflicts(&self, report: &mut Report) {
        if let Some(span) = self.inline.filter(|_| self.opaque || self.with.is_some()) {
            report.error(
                span,
                "`inline` opens the field's type, but `opaque` and `with` keep it closed: remove one",
            );
        }
        if let Some(span) = self.word.filter(|_| self.inline.is_some() || self.with.is_some()) {
            report.error(
                span,
                "`word` stores the type's own integer, which `inline` and `with` set aside: remove one",
            );
        }
        if self.word.is_some() {
            refuse_inheriting(self.inherits, "word", report);
        }
        if let Some(span) = self.skip.filter(|_| self.says_how_it_is_stored()) {
            report.error(
                span,
                "a field with `skip` takes no bits: remove the attributes that say how they are stored",
            );
        }
    }

    fn says_how_it_is_stored(&self) -> bool {
        self.inline.is_some()
            || self.word.is_some()
            || self.inherits.is_some()
            || self.flag.is_some()
            || self.with.is_some()
            || self.at.is_some()
            || self.endian.is_some()
            || !self.wire.is_empty()
    }

    /// Whether any of them moves the field's bits.
    pub fn moves_its_bits(&self) -> bool {
        self.at.is_some() || self.endian.is_some() || self.pad_before.is_some() || self.pad_after.is_some()
    }
}
