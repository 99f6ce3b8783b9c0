//! The attributes of a variant.

use super::{pattern, read_each, unread};
use crate::support::report::Report;
use crate::syntax::bit_pattern::BitPattern;
use crate::syntax::dialect::{Dialect, Home};
use crate::syntax::meta::Entry;
use crate::syntax::number::Number;
use crate::syntax::tags::{TagRange, TagReader, WrittenTag};
use proc_macro2::Span;
use syn::Attribute;

#[derive(Default)]
pub struct VariantAttributes {
    pub tag: Option<Number>,
    /// The tags that its first field holds.
    pub range: Option<TagRange>,
    pub also: Vec<TagRange>,
    pub pattern: Option<BitPattern>,
    /// Those that only `derive(Wire)` reads.
    pub wire: Vec<Entry>,
}

impl VariantAttributes {
    pub fn parse(written: &[Attribute], dialect: Dialect, tags: &mut TagReader, report: &mut Report) -> Self {
        let mut attributes = Self::default();
        let read = &mut |entry: &Entry, report: &mut Report| attributes.read(entry, tags, report);
        attributes.wire = read_each(written, dialect, Home::Variant, report, read);
        attributes
    }

    fn read(&mut self, entry: &Entry, tags: &mut TagReader, report: &mut Report) -> syn::Result<()> {
        match entry.key.as_str() {
            "tag" => match tags.tag(entry)? {
                WrittenTag::One(tag) => self.tag = Some(tag),
                WrittenTag::Range(range) => self.range = Some(range),
            },
            "also" => self.also = tags.also(entry)?,
            "pattern" => self.pattern = Some(pattern(entry, report)?),
            _ => return unread(entry),
        }
        Ok(())
    }

    /// Where it is first given a tag, if it is.
    pub fn tag_span(&self) -> Option<Span> {
        let ranges = self.range.iter().chain(&self.also).map(|range| &range.first);
        self.tag.iter().chain(ranges).next().map(|number| number.span)
    }
}
