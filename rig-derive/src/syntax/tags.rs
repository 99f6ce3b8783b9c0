//! The tags that a variant's attributes give: numbers, strings of bytes and ranges of either.

use super::meta::{Entry, split};
use super::number::Number;
use super::range::split_range;
use super::ungrouped;
use crate::support::report::fail;
use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use rig_rep_core::Endian;
use rig_rep_core::model::light::Gather;
use syn::Lit;

/// `first..=last`, or one tag as both.
pub struct TagRange {
    pub first: Number,
    pub last: Number,
}

/// What `tag = ..` says.
pub enum WrittenTag {
    One(Number),
    Range(TagRange),
}

/// Reads the tags of one enum.
pub struct TagReader {
    pub endian: Option<Endian>,
    /// The width of the tags, once it is stated or a string of bytes has shown it.
    pub width: Option<usize>,
    /// Whether some tag was a string of bytes.
    pub is_spelled: bool,
}

impl TagReader {
    pub fn tag(&mut self, entry: &Entry) -> syn::Result<WrittenTag> {
        self.read(entry.value("3")?)
    }

    pub fn also(&mut self, entry: &Entry) -> syn::Result<Vec<TagRange>> {
        let parts = split(entry.list("6, 8..=11")?);
        if parts.is_empty() {
            return fail(entry.span(), "`also` needs some tags, as in `also(6, 8..=11)`");
        }
        let range = |tokens: Vec<TokenTree>| {
            Ok(match self.read(tokens.into_iter().collect())? {
                WrittenTag::One(tag) => TagRange { first: tag.clone(), last: tag },
                WrittenTag::Range(range) => range,
            })
        };
        parts.into_iter().map(range).collect_ok()
    }

    fn read(&mut self, tokens: TokenStream) -> syn::Result<WrittenTag> {
        match split_range(tokens.clone(), "a range of tags needs both ends, as in `8..=11`")? {
            None => self.number(tokens).map(WrittenTag::One),
            Some((first, last, true)) => {
                Ok(WrittenTag::Range(TagRange { first: self.number(first)?, last: self.number(last)? }))
            }
            Some((_, end, false)) => {
                fail(Number::new(end).span, "a range of tags includes its last: write `first..=last`")
            }
        }
    }

    fn number(&mut self, tokens: TokenStream) -> syn::Result<Number> {
        let [TokenTree::Literal(literal)] = &ungrouped(tokens.clone())[..] else {
            return Number::parse(tokens);
        };
        match Lit::new(literal.clone()) {
            Lit::ByteStr(bytes) => self.number_of_bytes(bytes.value(), bytes.span()),
            Lit::Str(text) => {
                fail(text.span(), format!("a tag is a number or a string of bytes: write `b{literal}`"))
            }
            _ => Number::parse(tokens),
        }
    }

    /// The tag that is stored as these bytes.
    fn number_of_bytes(&mut self, mut bytes: Vec<u8>, span: Span) -> syn::Result<Number> {
        match self.endian {
            _ if !(1..=16).contains(&bytes.len()) => return fail(span, "a tag has from 1 to 16 bytes"),
            None => {
                return fail(
                    span,
                    "these bytes are a different number in each byte order\nhelp: state `endian` on the enum",
                );
            }
            Some(Endian::Little) => bytes.reverse(),
            Some(Endian::Big) => {}
        }

        let bits = 8 * bytes.len();
        let width = *self.width.get_or_insert(bits);
        self.is_spelled = true;
        if width != bits {
            return fail(
                span,
                format!(
                    "this tag takes {bits} bits, but the enum's tags take {width}\n\
                     help: give every tag the same number of bytes"
                ),
            );
        }

        let number = bytes.iter().fold(0, |number, byte| number << 8 | u128::from(*byte));
        let mut literal = Literal::u128_unsuffixed(number);
        literal.set_span(span);
        Ok(Number::new(TokenTree::from(literal).into()))
    }
}
