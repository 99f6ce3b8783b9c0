//! Which attributes each derive takes, and where.

use super::meta::Entry;
use crate::support::misspelling::suggest;
use crate::support::report::fail;

/// The derive that reads an item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Rep,
    Wire,
    Thin,
}

/// What an attribute is on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Home {
    Type,
    Variant,
    Field,
}

impl Home {
    const ALL: [Self; 3] = [Self::Type, Self::Variant, Self::Field];

    fn noun(self) -> &'static str {
        match self {
            Self::Type => "a type",
            Self::Variant => "a variant",
            Self::Field => "a field",
        }
    }
}

/// Attributes that users of other crates may try, and what to do here.
type Foreign = &'static [(&'static [&'static str], &'static str)];

const OF_BITFIELDS: Foreign = &[
    (&["bits"], "a field is as wide as its type, such as `u3`, and a type is as wide as its `target`"),
    (
        &["default"],
        "`reset = 0x..` on the type gives its word after a reset, \
         and `Default` is an ordinary trait of your type",
    ),
    (
        &["access", "r", "w", "rw"],
        "a field has a getter and setters unless it is `read_only` or `write_only`",
    ),
    (&["fallback"], "a catch-all variant holds `Unknown<Self, u8>`"),
    (&["stride"], "fields that recur at a stride are an array of a struct"),
    (&["from", "into"], "a conversion is a `Codec`, named in `with = ..`"),
];

const OF_PARSERS: Foreign = &[
    (
        &[
            "offset",
            "seek",
            "seek_before",
            "seek_from_start",
            "seek_from_current",
            "seek_from_end",
            "restore_position",
        ],
        "offsets and seeks are not supported: keep the offset in a plain field, \
         and call `from_wire_prefix` on the bytes from there",
    ),
    (&["bits_read"], "a sequence in a type with `bit_stream` ends by `count` or `until`"),
    (&["cond", "if"], "a condition is written `when = ..`"),
    (&["ctx", "import"], "a type declares `params(name: Type)`, and a field passes `args(..)`"),
    (&["map", "try_map", "parse_with", "write_with"], "a conversion is a `Convert`, named in `with = ..`"),
    (&["pad_size_to"], "a value in a slot of fixed size is written `bytes = .., fill = 0u8`"),
    (&["is_big", "is_little"], "a byte order that depends on the data is written `endian = order`"),
    (&["assert", "assert_eq"], "a type has `validate = ..`, and an `Implied` may have `equals = ..`"),
    (
        &["update", "calc", "temp"],
        "a length, count, flag or tag that follows from the data is a field of type `Implied<..>`",
    ),
    (&["read_all"], "all that is left is written `rest`"),
    (&["bytes_read"], "a length in bytes is written `bytes = ..`"),
    (
        &["id", "id_type", "id_pat"],
        "a variant has `tag = ..`, the enum has `tag_bits = ..`, and a catch-all holds `Unknown<Self, u8>`",
    ),
    (&["fingerprint"], "a `Wire` has one hash, which is pinned with `schema = ..`"),
];

impl Dialect {
    /// All its attributes there, in the order in which a message lists them.
    pub(super) fn known(self, home: Home) -> &'static [&'static str] {
        match (self, home) {
            (Self::Rep, Home::Type) => &[
                "target",
                "via",
                "ordered",
                "endian",
                "order",
                "word",
                "padding",
                "total",
                "reset",
                "numbering",
                "pattern",
                "tag_bits",
                "tag_at",
                "untagged",
                "size",
                "fingerprint",
                "schema",
                "aligned",
                "validate",
                "const_fn",
                "branches",
                "opaque",
                "crate",
            ],
            (Self::Rep, Home::Variant) => &["tag", "also", "pattern"],
            (Self::Rep, Home::Field) => &[
                "at",
                "inline",
                "opaque",
                "with",
                "word",
                "skip",
                "endian",
                "order",
                "pad_before",
                "pad_after",
                "read_only",
                "write_only",
                "write_one_to_clear",
                "write_zero_to_clear",
            ],
            (Self::Wire, Home::Type) => &[
                "endian",
                "order",
                "padding",
                "tag_bits",
                "untagged",
                "magic",
                "bit_stream",
                "params",
                "max_memory",
                "max_depth",
                "schema",
                "validate",
                "crate",
            ],
            (Self::Wire, Home::Variant) => &["tag", "also", "magic"],
            (Self::Wire, Home::Field) => &[
                "count",
                "bytes",
                "bits",
                "rest",
                "until",
                "when",
                "tag",
                "align",
                "unpadded_end",
                "fill",
                "magic",
                "equals",
                "checksum",
                "args",
                "recursive",
                "opaque",
                "with",
                "word",
                "skip",
                "endian",
                "order",
                "pad_before",
                "pad_after",
            ],
            (Self::Thin, Home::Type) => &["address_bits", "crate"],
            (Self::Thin, Home::Variant) => &[],
            (Self::Thin, Home::Field) => &["inline", "opaque", "with"],
        }
    }

    /// Which derive's parser reads an entry, if it belongs where it is.
    pub fn admit(self, entry: &Entry, home: Home) -> syn::Result<Self> {
        let key = entry.key.as_str();
        if !self.known(home).contains(&key) {
            return fail(entry.span(), self.refusal(key, home));
        }
        // A `Wire` also takes a closure to validate, and an expression for its byte order.
        let is_wider = key == "validate" || (key == "endian" && entry.endian().is_err());
        let is_shared = Self::Rep.known(home).contains(&key) && !is_wider;
        Ok(if is_shared { Self::Rep } else { self })
    }

    fn home_of(self, key: &str) -> Option<Home> {
        Home::ALL.into_iter().find(|home| self.known(*home).contains(&key))
    }

    /// The message for an attribute that does not belong where it is.
    fn refusal(self, key: &str, home: Home) -> String {
        let here = home.noun();
        let foreign = if self == Self::Rep { OF_BITFIELDS } else { OF_PARSERS };
        let foreign = foreign.iter().find(|(keys, _)| keys.contains(&key));
        match (self, self.home_of(key), foreign) {
            (Self::Wire, ..) if key == "tag" => "`tag` means nothing on a type\n\
                 help: `tag_bits` gives the tag's width; for a varint, \
                 put `tag = prefix(Leb128<u32>)` on a field of this type"
                .into(),
            (_, Some(Home::Type), _) => format!("`{key}` means nothing on {here}: move it to the type"),
            (_, Some(home), _) => format!("`{key}` means nothing on {here}: move it to {}", home.noun()),
            (Self::Thin, ..) => format!(
                "`{key}` is no attribute of a `Thin`, which chooses its own layout\n\
                 help: a type may have `address_bits` and `crate`, and a field `inline`, `opaque` or `with`"
            ),
            (Self::Rep, ..) if Self::Thin.home_of(key).is_some() => format!(
                "`{key}` is for a type that holds a pointer: derive `rig_rep::thin::Thin` in place of `Rep`\n\
                 note: that needs the feature `thin`"
            ),
            (Self::Rep, _, None) if Self::Wire.home_of(key).is_some() => {
                format!(
                    "`{key}` is for formats of varying size: \
                     derive `rig_rep::wire::Wire` in place of `Rep`\n\
                     note: that needs the feature `wire`"
                )
            }
            (Self::Rep, _, Some((_, advice))) => format!("`{key}` is no attribute of {here}\nhelp: {advice}"),
            (Self::Wire, _, Some((_, advice))) => {
                format!("`{key}` is no attribute of a `Wire`\nhelp: {advice}")
            }
            (Self::Wire, ..) if Self::Rep.home_of(key).is_some() => {
                format!(
                    "`{key}` needs a fixed size, which a `Wire` does not have\n\
                     help: move the fields that it is about into a type that derives `Rep`, \
                     and use that as a field"
                )
            }
            _ => format!("`{key}` is no attribute of {here}\n{}", suggest(key, self.known(home))),
        }
    }
}
