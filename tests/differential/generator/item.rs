//! A struct or an enum, with its attributes.

use super::Case;
use super::feature::{Feature, Features};
use super::ty::{Contents, Length, Seen, Traits, Ty, product};
use rig_rep_core::model::{Base, Head, Label, Piece, Prog, Tag, TagRange, Term};
use rig_rep_core::{Endian, Format};
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Item {
    pub name: String,
    pub is_enum: bool,
    /// A struct has one.
    pub variants: Vec<Variant>,
    pub target: Option<Target>,
    pub spelling: Spelling,
    pub via: Option<(String, Prog)>,
    pub aligned: Option<String>,
    pub format: Option<Format>,
    /// Whether it says `order = inherit`, where it states no format and is no `word`.
    pub inherits: bool,
    pub ignores_padding: bool,
    pub validate: bool,
    pub const_fn: bool,
    /// Its attributes that are no more than there or not, such as pins, `opaque` and `total`.
    pub marks: Features,
    pub repr: Option<Base>,
    pub tag_bits: Option<usize>,
    /// The lowest bit and the width.
    pub tag_at: Option<(usize, usize)>,
    /// The type that this one was made from, by its index in the suite.
    pub kin: Option<(usize, Kinship)>,
}

/// How a type was made from another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kinship {
    /// Its `via` is the other's derivation.
    Pasted,
    Renamed,
    /// Its aliases are written out.
    Unaliased,
    /// One thing about it was changed, which may or may not change its bits.
    Changed,
}

#[derive(Clone)]
pub enum Target {
    Word(usize),
    Bytes(usize),
    /// With its text.
    Term(String, Term),
    Type(Rc<Case>),
}

/// How a container is written.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Spelling {
    /// As an unsigned integer, or as bytes.
    #[default]
    Plain,
    Signed,
    /// As an array of words of this width.
    Words(usize),
}

#[derive(Clone, Default)]
pub struct Variant {
    pub name: String,
    pub fields: Vec<Field>,
    /// Whether the first field is the raw value of an `Unknown`.
    pub catch_all: bool,
    /// The tag, whether written or implied.
    pub tag: i128,
    pub written_tag: Option<WrittenTag>,
    /// Further tags, from the first of each pair to the last.
    pub also: Vec<(i128, i128)>,
    /// The tags that its first field holds.
    pub range: Option<(i128, i128)>,
    /// A field that is a tuple, and whose parts the pattern names.
    pub opened: Option<usize>,
    pub pattern: Option<String>,
    /// Where its bits go, if they are given by number.
    pub pieces: Option<Vec<Piece>>,
}

#[derive(Clone)]
pub enum WrittenTag {
    Discriminant(String),
    Attribute(String),
}

#[derive(Clone)]
pub struct Field {
    pub name: Option<String>,
    pub ty: Ty,
    pub endian: Option<Endian>,
    pub pad_before: usize,
    pub pad_after: usize,
    pub at: Option<String>,
    /// `ReadOnly`, `WriteOnly` or `Clears`.
    pub access: Option<Feature>,
    /// For a flag, whether it is a zero that clears it.
    pub is_cleared_by_zero: bool,
    /// Whether it says `order = inherit` even where it need not.
    pub inherits: bool,
}

impl Field {
    pub fn new(name: Option<String>, ty: Ty) -> Self {
        Self {
            name,
            ty,
            endian: None,
            pad_before: 0,
            pad_after: 0,
            at: None,
            access: None,
            is_cleared_by_zero: false,
            inherits: false,
        }
    }
}

impl Variant {
    /// Whether its first field lies where the tag does.
    pub fn holds_tag(&self) -> bool {
        self.catch_all || self.range.is_some()
    }

    /// The tag that it is written with, unless a field has that.
    pub fn own_tag(&self) -> Option<i128> {
        (!self.holds_tag()).then_some(self.tag)
    }

    pub fn ranges(&self) -> impl Iterator<Item = (i128, i128)> {
        self.range.into_iter().chain(self.also.iter().copied())
    }

    pub fn tag_ranges(&self) -> impl Iterator<Item = TagRange> {
        self.ranges().map(|(first, last)| TagRange {
            first: (first as u128).into(),
            last: (last as u128).into(),
            mark: None,
        })
    }

    /// The fields that its pieces refer to.
    pub fn placed_fields(&self) -> Vec<Field> {
        let mut fields = self.fields.clone();
        if let Some(index) = self.opened {
            fields.splice(
                index..=index,
                self.fields[index].ty.parts().iter().map(|part| Field::new(None, part.clone())),
            );
        }
        fields
    }

    pub fn factors(&self, seen: Seen) -> Vec<Term> {
        let term = |field: &Field| match &field.name {
            Some(name) => {
                field.ty.term(seen).labelled(Label { field: Some(name.as_str().into()), variant: None })
            }
            None => field.ty.term(seen),
        };
        self.fields.iter().map(term).collect()
    }

    fn term(&self, seen: Seen) -> Term {
        let mut factors = self.factors(seen);
        if self.holds_tag() { factors.remove(0) * product(factors) } else { product(factors) }
    }
}

impl Item {
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }

    pub fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.variants.iter().flat_map(|variant| variant.pieces.iter().flatten())
    }

    /// The term, with no regard to chosen tags.
    pub fn term(&self, seen: Seen) -> Term {
        let arm = |variant: &Variant| {
            let term = variant.term(seen);
            let field = term.label().field.clone();
            term.labelled(Label { field, variant: Some(variant.name.as_str().into()) })
        };
        match (self.is_enum, &self.variants[..]) {
            (false, only) => only[0].term(seen),
            (true, []) => Term::zero(),
            (true, variants) if seen.is_ranked() => {
                let tag = |discriminant: i128| Tag { value: Some((discriminant as u128).into()), mark: None };
                let tags = self.discriminants().into_iter().map(tag);
                Term::tagged(128.into(), true, tags.zip(variants.iter().map(arm)))
            }
            (true, variants) => Term::sum(variants.iter().map(arm)),
        }
    }

    /// The traits of its fields and of its `validate`.
    pub fn contents(&self) -> Traits {
        let write_only = self.fields().any(|field| field.access == Some(Feature::WriteOnly));
        let outermost =
            Traits { guarded: self.validate, write_only, weight: self.variants.len(), ..Traits::default() };
        self.fields().map(|field| field.ty.traits()).fold(outermost, Traits::and)
    }

    pub fn catch_all(&self) -> Option<usize> {
        self.variants.iter().position(|variant| variant.catch_all)
    }

    /// The width of a field that holds the tag or the whole word.
    pub fn raw_bits(&self) -> Option<usize> {
        match &self.variants.iter().find(|variant| variant.holds_tag())?.fields[0].ty {
            Ty::Base(raw) => Some(raw.bits()),
            Ty::Leaf(leaf) => match leaf.contents {
                Contents::Like(Ty::Base(raw)) => Some(raw.bits()),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn holds_pinned(&self) -> bool {
        self.contents().pinned || self.fields().any(|field| field.endian.is_some())
    }

    pub fn has_patterns(&self) -> bool {
        self.variants.iter().any(|variant| variant.pattern.is_some())
    }

    /// Whether it has a catch-all for whole words.
    pub fn takes_words(&self) -> bool {
        self.catch_all().is_some() && self.has_patterns()
    }

    /// Whether two of its leaves, or of those that it inlines, have one name.
    pub fn has_namesakes(&self) -> bool {
        self.fields().flat_map(|field| field.ty.all()).any(|ty| match ty {
            Ty::Inline(case) => case.item.has_namesakes(),
            ty => matches!(ty, Ty::Leaf(leaf) if leaf.kind == Feature::Namesakes),
        })
    }

    /// Whether two of its variants, or of a type that it inlines, have the same fields, with an array among
    /// them.
    pub fn shares_an_array(&self) -> bool {
        fn has_array(term: &Term) -> bool {
            matches!(term.head(), Head::Array(_)) || term.children().iter().any(has_array)
        }
        let arms =
            Vec::from_iter(self.variants.iter().map(|variant| variant.term(Seen::Own)).filter(has_array));
        let mut types = self.fields().flat_map(|field| field.ty.all());
        arms.iter().enumerate().any(|(index, arm)| arms[..index].contains(arm))
            || types.any(|ty| matches!(ty, Ty::Inline(case) if case.item.shares_an_array()))
    }

    /// Whether another type can inline or target it.
    pub fn can_be_opened(&self) -> bool {
        self.catch_all().is_none() && !self.marks.has(Feature::Unpublished)
    }

    /// Whether its layout is just that of its term, with no `validate`.
    pub fn is_plain(&self) -> bool {
        let is_moved = |field: &Field| field.endian.is_some() || field.pad_before + field.pad_after > 0;
        let is_tagged = self
            .variants
            .iter()
            .any(|variant| variant.written_tag.is_some() || variant.ranges().next().is_some());
        let is_reshaped = self.target.is_some() || self.via.is_some() || self.format.is_some();
        !(is_reshaped || self.ignores_padding || self.fields().any(is_moved) || self.holds_word())
            && !(is_tagged || self.tag_bits.is_some() || self.repr.is_some() || self.is_validated())
    }

    /// Whether it or a type that it inlines has a field with `word`.
    fn holds_word(&self) -> bool {
        self.fields().flat_map(|field| field.ty.all()).any(|ty| match ty {
            Ty::Inline(case) => case.item.holds_word(),
            Ty::Leaf(leaf) => leaf.kind == Feature::WordField,
            _ => false,
        })
    }

    /// Whether its target, or a type that either inlines, has a variant for a range of tags.
    pub fn opens_a_range(&self) -> bool {
        let inlined = self.fields().flat_map(|field| field.ty.all());
        let inlined = inlined.filter_map(|ty| if let Ty::Inline(case) = ty { Some(case) } else { None });
        let target = if let Some(Target::Type(case)) = &self.target { Some(case) } else { None };
        inlined.chain(target).any(|case| {
            case.item.variants.iter().any(|variant| variant.range.is_some()) || case.item.opens_a_range()
        })
    }

    /// Whether it or a type that it inlines has a `validate`.
    pub fn is_validated(&self) -> bool {
        let mut types = self.fields().flat_map(|field| field.ty.all());
        self.validate || types.any(|ty| matches!(ty, Ty::Inline(case) if case.item.is_validated()))
    }

    /// The format that it or its target states.
    pub fn stored_format(&self) -> Option<Format> {
        if let Some(Target::Type(case)) = &self.target { case.item.stored_format() } else { self.format }
    }

    /// The target, if it is a Rust type whose own `validate` has a say.
    pub fn validated_target(&self) -> Option<&Case> {
        match &self.target {
            Some(Target::Type(case)) if case.item.validate || case.item.validated_target().is_some() => {
                Some(case)
            }
            _ => None,
        }
    }

    /// The format that it keeps inside another type.
    pub fn kept_format(&self) -> Option<Format> {
        match &self.target {
            Some(Target::Type(case)) => case.item.kept_format(),
            _ => self.format.filter(|_| !self.is_word()),
        }
    }

    /// Whether a parent stores its integer.
    pub fn is_word(&self) -> bool {
        if let Some(Target::Type(case)) = &self.target {
            case.item.is_word()
        } else {
            self.marks.has(Feature::IsWord)
        }
    }

    /// Whether its parts lie in the format of its parent.
    pub fn follows_parent(&self) -> bool {
        self.format.is_none() && !self.marks.has(Feature::IsWord)
    }

    /// The format that it gives a field, if that is not its parent's.
    pub fn format_of(&self, field: &Field) -> Option<Format> {
        field.endian.map(Format::of).or(self.format)
    }

    /// Whether a field says `order = inherit`. It does wherever the derive may ask for that.
    pub fn has_inheriting(&self, field: &Field) -> bool {
        let is_stored = !matches!(field.ty, Ty::Skipped);
        let is_word = matches!(&field.ty, Ty::Leaf(leaf) if leaf.kind == Feature::WordField);
        let is_asked = field.ty.traits().undecided
            && self.format_of(field).is_some_and(|format| format != Format::LITTLE);
        is_stored && !is_word && (field.inherits || is_asked)
    }

    /// Whether a field may have a meaning that the derive refuses, and that `order = inherit` does not
    /// settle.
    pub fn may_be_in_doubt(&self, field: &Field) -> bool {
        let traits = field.ty.traits();
        let agrees = |endian| match &field.ty {
            Ty::Leaf(leaf) => leaf.format().is_some_and(|format| format.endian == endian),
            _ => false,
        };
        let may_be_ignored = field.endian.is_some_and(|endian| traits.pinned && !agrees(endian));
        may_be_ignored || (traits.resists_order && self.format_of(field).is_some_and(Format::is_msb_first))
    }

    pub fn has_flags(&self) -> bool {
        self.fields().any(|field| field.access == Some(Feature::Clears))
    }

    pub fn is_placed(&self) -> bool {
        self.variants.iter().any(|variant| variant.pieces.is_some())
    }

    /// Its marks, but for a `numbering` that could mean two things, which the derive refuses.
    pub fn written_marks(&self) -> Features {
        let is_derived =
            self.via.is_some() || matches!(self.target, Some(Target::Term(..) | Target::Type(_)));
        let is_clear = is_derived
            || self.is_placed()
            || self.format.is_some_and(|format| format.is_msb_first())
            || self.fields().count() + usize::from(self.is_enum) < 2;
        self.marks.iter().filter(|mark| is_clear || *mark != Feature::CountsDown).collect()
    }

    /// The width of an integer or bytes as the target.
    pub fn container(&self) -> Option<usize> {
        match self.target {
            Some(Target::Word(bits)) => Some(bits),
            Some(Target::Bytes(bytes)) => Some(bytes * 8),
            _ => None,
        }
    }

    /// The term that a signed integer or an array of words is to `auto`.
    pub fn container_as_term(&self) -> Option<Term> {
        let bits = self.container()?;
        match self.spelling {
            Spelling::Plain => None,
            Spelling::Signed => Some(Base::Signed(bits as u8).into()),
            Spelling::Words(width) => {
                Some(Term::from(Base::Unsigned(width as u8)).array(((bits / width) as u128).into()))
            }
        }
    }

    /// How far its integer of `bits` bits lies from the lowest bit of its bytes, and whether those are
    /// big-endian.
    fn storage(&self, bits: usize) -> (usize, bool) {
        let format = self.stored_format().unwrap_or(Format::LITTLE);
        (if format.is_msb_first() { bits.next_multiple_of(8) - bits } else { 0 }, format.is_big_endian())
    }

    /// The bytes that store an integer of up to 128 bits.
    pub fn bytes_of(&self, word: u128, bits: usize) -> Vec<u8> {
        let (slack, is_big) = self.storage(bits);
        let bytes = (word << slack).to_le_bytes().into_iter().take(bits.div_ceil(8));
        if is_big { bytes.rev().collect() } else { bytes.collect() }
    }

    pub fn word_of(&self, bytes: &[u8], bits: usize) -> u128 {
        let (slack, is_big) = self.storage(bits);
        let push = |word: u128, byte: &u8| word << 8 | u128::from(*byte);
        (if is_big { bytes.iter().fold(0, push) } else { bytes.iter().rfold(0, push) }) >> slack
    }

    /// Each generic parameter: its name, whether it is a constant, and its argument.
    pub fn parameters(&self) -> Vec<(String, bool, String)> {
        let parameter = |ty: &Ty| match ty {
            Ty::Parameter(leaf, argument) => Some((leaf.text.clone(), false, argument.to_string())),
            Ty::Array(_, Length::Parameter(name, len)) => Some((name.clone(), true, len.to_string())),
            _ => None,
        };
        let mut all: Vec<_> = self.fields().flat_map(|field| field.ty.all()).filter_map(parameter).collect();
        all.sort();
        all.dedup();
        all
    }

    /// The type, with its arguments.
    pub fn ty(&self) -> String {
        let arguments: Vec<_> = self.parameters().into_iter().map(|(.., argument)| argument).collect();
        if arguments.is_empty() {
            self.name.clone()
        } else {
            format!("{}<{}>", self.name, arguments.join(", "))
        }
    }

    pub fn has_packed_form(&self) -> bool {
        self.parameters().is_empty() || self.container().is_some()
    }
}
