//! The attributes and the kinds of field that a type can have.

use super::item::{Field, Item, Spelling, Target, WrittenTag};
use super::order::ORDERED;
use super::ty::{Length, Ty};
use rig_rep_core::Format;
use rig_rep_core::model::{Base, Source};

macro_rules! features {
    ($($(#[$doc:meta])* $name:ident),* $(,)?) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Feature { $($(#[$doc])* $name),* }

        impl Feature {
            pub const ALL: &[Self] = &[$(Self::$name),*];
        }
    };
}
features! {
    Struct, Enum,
    /// It is not whole bytes.
    OddWidth,
    // The attributes of a type.
    Word, Bytes, TermTarget,
    /// A Rust type without attributes of its own is the target.
    PlainTarget,
    /// One with some is.
    ConvertedTarget,
    Tight, Compact, Dense,
    /// Any other `via`.
    Steps,
    /// It states no format.
    Inherits,
    Little, Big,
    /// Its `order` is not the one that its `endian` implies.
    Order,
    IgnoresPadding, Validate, Aligned, ConstFn, KeepsBranches, Unpublished, Crate, Size,
    /// `fingerprint` and `schema`.
    Hashes,
    TagBits, TagAt, Repr,
    // Those of a variant.
    Pattern, Tag, Discriminant, CatchAll,
    // Those of a field.
    At, Padded,
    /// An integer of several bytes has a byte order that is not its type's.
    FieldEndian,
    Inline, Opaque, With, Lossy,
    // The types of fields.
    Integer, Bool, Float, Char, NonZero, Limited, Const, Unit, Never, Tuple, Array, Option, Result,
    NamedLength, ConstParameter, TypeParameter, Alias, Codec, Address, Packed, Nested,
    /// Two types whose paths end in one name.
    Namesakes,
    /// A field has `word`.
    WordField,
    Skip, Lenient, OneNan,
    /// A nested type that states a format is not whole bytes on a byte boundary.
    Astride,
    // The attributes for registers and instruction sets.
    IsWord, Total, KeepsPadding, Reset, CountsDown, SignedTarget, WordsTarget,
    /// It states an `order` and no `endian`.
    OnlyOrder,
    ReadOnly, WriteOnly, Clears, Also, TagRange, ByteTag, Untagged,
    // The parts of patterns.
    Copied, Ones, Path,
    Ordered,
}

impl Feature {
    /// Whether it is a matter of a field's type.
    pub fn is_of_a_type(self) -> bool {
        (Self::Inline..=Self::Astride).contains(&self)
    }

    /// Whether it came with registers, instruction sets and keys.
    pub fn is_recent(self) -> bool {
        self >= Self::WordField
    }

    /// Whether it is a way to have another derived type inside.
    pub fn is_nesting(self) -> bool {
        matches!(self, Self::Nested | Self::Inline | Self::PlainTarget | Self::ConvertedTarget)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Features(pub u128);

impl Features {
    pub fn of(features: &[Feature]) -> Self {
        features.iter().copied().collect()
    }

    pub fn has(self, feature: Feature) -> bool {
        self.0 >> feature as u32 & 1 == 1
    }

    pub fn has_any(self, features: &[Feature]) -> bool {
        features.iter().any(|feature| self.has(*feature))
    }

    pub fn has_all(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn iter(self) -> impl Iterator<Item = Feature> + Clone {
        Feature::ALL.iter().copied().filter(move |feature| self.has(*feature))
    }
}

impl FromIterator<Feature> for Features {
    fn from_iter<I: IntoIterator<Item = Feature>>(features: I) -> Self {
        Self(features.into_iter().fold(0, |set, feature| set | 1 << feature as u32))
    }
}

impl Ty {
    fn features(&self) -> Features {
        let (feature, length) = match self {
            Self::Unit | Self::Phantom => (Feature::Unit, None),
            Self::Never => (Feature::Never, None),
            Self::Skipped => (Feature::Skip, None),
            Self::Base(Base::Bool) => (Feature::Bool, None),
            Self::Base(Base::F32 | Base::F64) => (Feature::Float, None),
            Self::Base(Base::Char | Base::Char8) => (Feature::Char, None),
            Self::Base(Base::NonZeroSigned(_) | Base::NonZeroUnsigned(_)) => (Feature::NonZero, None),
            Self::Base(_) => (Feature::Integer, None),
            Self::Tuple(_) => (Feature::Tuple, None),
            Self::Array(_, Length::Literal(_)) => (Feature::Array, None),
            Self::Array(_, Length::Named(_)) => (Feature::Array, Some(Feature::NamedLength)),
            Self::Array(_, Length::Parameter(..)) => (Feature::Array, Some(Feature::ConstParameter)),
            Self::Option(_) => (Feature::Option, None),
            Self::Result(_) => (Feature::Result, None),
            Self::Leaf(leaf) => (leaf.kind, None),
            Self::Parameter(..) => (Feature::TypeParameter, None),
            Self::Inline(_) => (Feature::Inline, None),
        };
        [feature].into_iter().chain(length).collect()
    }
}

impl Item {
    /// All of its own features but for [`Feature::OddWidth`] and [`Feature::Astride`], which need its
    /// description.
    pub fn features(&self) -> Features {
        let target = self.target.as_ref().map(|target| match target {
            Target::Word(_) => Feature::Word,
            Target::Bytes(_) => Feature::Bytes,
            Target::Term(..) => Feature::TermTarget,
            Target::Type(case) if case.item.is_plain() => Feature::PlainTarget,
            Target::Type(_) => Feature::ConvertedTarget,
        });
        let via = self.via.as_ref().map(|(via, _)| match &**via {
            "tight" => Feature::Tight,
            "compact" => Feature::Compact,
            "dense" => Feature::Dense,
            ORDERED => Feature::Ordered,
            _ => Feature::Steps,
        });
        let format = match self.format {
            None => Feature::Inherits,
            Some(Format::LITTLE) => Feature::Little,
            Some(Format::BIG) => Feature::Big,
            Some(_) => Feature::Order,
        };
        let tags = self.variants.iter().flat_map(|variant| &variant.written_tag).map(|tag| match tag {
            WrittenTag::Attribute(text) if text.starts_with("b\"") => Feature::ByteTag,
            WrittenTag::Attribute(_) => Feature::Tag,
            WrittenTag::Discriminant(_) => Feature::Discriminant,
        });
        let is_swapped = |field: &Field| {
            matches!(field.ty, Ty::Base(Base::Unsigned(16..) | Base::Signed(16..)))
                && field.endian.is_some_and(|endian| self.format.is_none_or(|format| format.endian != endian))
        };
        let flags = [
            (Feature::Struct, !self.is_enum),
            (Feature::Enum, self.is_enum),
            (Feature::IgnoresPadding, self.ignores_padding),
            (Feature::Validate, self.validate),
            (Feature::Aligned, self.aligned.is_some()),
            (Feature::ConstFn, self.const_fn),
            (Feature::TagBits, self.tag_bits.is_some()),
            (Feature::TagAt, self.tag_at.is_some()),
            (Feature::Repr, self.repr.is_some()),
            (Feature::Pattern, self.has_patterns() && !self.marks.has(Feature::Untagged)),
            (Feature::Also, self.variants.iter().any(|variant| !variant.also.is_empty())),
            (Feature::TagRange, self.variants.iter().any(|variant| variant.range.is_some())),
            (Feature::Path, self.variants.iter().any(|variant| variant.opened.is_some())),
            (Feature::Copied, self.pieces().any(|piece| matches!(piece.source, Source::Copy { .. }))),
            (Feature::Ones, self.pieces().any(|piece| matches!(piece.source, Source::Preferred(_)))),
            (Feature::SignedTarget, matches!(self.spelling, Spelling::Signed)),
            (Feature::WordsTarget, matches!(self.spelling, Spelling::Words(_))),
            (Feature::CatchAll, self.catch_all().is_some()),
            (Feature::At, self.fields().any(|field| field.at.is_some())),
            (Feature::Padded, self.fields().any(|field| field.pad_before + field.pad_after > 0)),
            (Feature::FieldEndian, self.fields().any(is_swapped)),
        ];
        let flags = flags.into_iter().filter(|(_, is_set)| *is_set).map(|(feature, _)| feature);
        let declared: Features = flags
            .chain(target)
            .chain(via)
            .chain(tags)
            .chain(self.fields().filter_map(|field| field.access))
            .chain([format])
            .collect();
        self.fields()
            .flat_map(|field| field.ty.all())
            .map(Ty::features)
            .fold(declared.and(self.written_marks()), Features::and)
    }
}
