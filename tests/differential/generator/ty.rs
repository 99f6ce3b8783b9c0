//! The types of fields.

use super::feature::Feature;
use super::{Case, Item};
use rig_rep_core::Format;
use rig_rep_core::model::{Base, Num, Opaque, Term, Value};
use std::{fmt, rc::Rc};

#[derive(Clone)]
pub enum Ty {
    Unit,
    Phantom,
    Never,
    /// A field with `skip`.
    Skipped,
    Base(Base),
    Tuple(Vec<Ty>),
    Array(Box<Ty>, Length),
    Option(Box<Ty>),
    Result(Box<[Ty; 2]>),
    /// A type that keeps its own layout.
    Leaf(Rc<Leaf>),
    /// A generic parameter, with its argument.
    Parameter(Rc<Leaf>, Box<Ty>),
    Inline(Rc<Case>),
}

#[derive(Clone)]
pub enum Length {
    Literal(usize),
    Named(String),
    /// A const parameter, with its argument.
    Parameter(String, usize),
}

pub struct Leaf {
    /// The type as it is written.
    pub text: String,
    pub kind: Feature,
    /// What the field needs for it to be a leaf: `opaque`, `word`, or `with = ..`.
    pub attribute: Option<&'static str>,
    pub traits: Traits,
    pub contents: Contents,
    /// The low bits that are zero in every value.
    pub low_zeros: usize,
    /// The high bits that are zero in every value, and that need no place.
    pub high_zeros: usize,
}

/// What a leaf is laid out as.
pub enum Contents {
    Case(Rc<Case>),
    Like(Ty),
}

/// What a type passes on to those that contain it.
#[derive(Clone, Copy, Default)]
pub struct Traits {
    /// Some bits are ignored.
    pub loose: bool,
    /// The user's code has a say in what unpacks.
    pub guarded: bool,
    /// A `Codec` has, so a refused value cannot be read from its packed form.
    pub picky: bool,
    /// A catch-all takes the words that the user's code refuses.
    pub absorbing: bool,
    /// A `Codec` takes several bit strings to one value, which no hash sees.
    pub lossy: bool,
    /// It has a number with only one value, which may take no bits.
    pub settled: bool,
    /// It has a Rust type as its target, or a part of it has.
    pub converted: bool,
    /// It holds an address, which is a `Codec` that never refuses.
    pub addressed: bool,
    /// It keeps its own bytes, or a part of it does.
    pub pinned: bool,
    /// It has an integer target, or a part of it has, and nothing says whether that follows the parent's
    /// order.
    pub undecided: bool,
    /// It may be an enum of patterns with a catch-all, and have parts that `msb_first` would move.
    /// Or a part of it may.
    pub resists_order: bool,
    /// A program rearranges it or a part of it, so that padding need not stay where it is.
    pub rearranged: bool,
    /// A field inside it is `write_only`.
    pub write_only: bool,
    /// It may lie at any bit in a little-endian parent, and in a big-endian one.
    /// A parent does not inherit that.
    pub floats_in: [bool; 2],
    /// Its codes may run past its lowest and highest value.
    pub roomy: bool,
    /// A `const fn` cannot pack it.
    pub needs_traits: bool,
    /// A `target` cannot name all of its parts.
    pub unnameable: bool,
    /// It has an array of a named length that is written in another type.
    pub foreign_length: bool,
    /// About how much code it expands to.
    pub weight: usize,
}

/// Whether a type's definition is seen from itself, or from a type that inlines it.
#[derive(Clone, Copy, PartialEq)]
pub enum Seen {
    Own,
    Inlined,
    /// The same two within an `ordered` type, where an enum has its discriminants as tags.
    OwnRanked,
    InlinedRanked,
}

impl Seen {
    fn is_inlined(self) -> bool {
        matches!(self, Self::Inlined | Self::InlinedRanked)
    }

    pub fn is_ranked(self) -> bool {
        matches!(self, Self::OwnRanked | Self::InlinedRanked)
    }
}

impl Traits {
    /// Whether a value that is refused may panic when it is packed, as its target is built.
    pub fn may_not_pack(self) -> bool {
        self.picky && self.converted
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            loose: self.loose || other.loose,
            guarded: self.guarded || other.guarded,
            picky: self.picky || other.picky,
            absorbing: self.absorbing || other.absorbing,
            lossy: self.lossy || other.lossy,
            settled: self.settled || other.settled,
            converted: self.converted || other.converted,
            addressed: self.addressed || other.addressed,
            pinned: self.pinned || other.pinned,
            undecided: self.undecided || other.undecided,
            resists_order: self.resists_order || other.resists_order,
            rearranged: self.rearranged || other.rearranged,
            write_only: self.write_only || other.write_only,
            floats_in: [false; 2],
            roomy: self.roomy || other.roomy,
            needs_traits: self.needs_traits || other.needs_traits,
            unnameable: self.unnameable || other.unnameable,
            foreign_length: self.foreign_length || other.foreign_length,
            weight: self.weight + other.weight,
        }
    }
}

impl Leaf {
    pub fn new(text: String, kind: Feature, traits: Traits, contents: Contents) -> Self {
        Self { text, kind, attribute: None, traits, contents, low_zeros: 0, high_zeros: 0 }
    }

    pub fn case(&self) -> Option<&Case> {
        if let Contents::Case(case) = &self.contents { Some(case) } else { None }
    }

    /// The format that it states. An alias, a parameter or a codec has that of the type behind it.
    pub fn format(&self) -> Option<Format> {
        match &self.contents {
            Contents::Case(case) => case.item.kept_format(),
            Contents::Like(Ty::Leaf(leaf)) => leaf.format(),
            Contents::Like(_) => None,
        }
    }

    pub fn name(&self) -> Opaque {
        Opaque::new(&self.text.replace(' ', ""))
    }
}

/// `1` for no factors, and a lone one itself.
pub fn product(mut factors: Vec<Term>) -> Term {
    match factors.len() {
        0 => Term::one(),
        1 => factors.remove(0),
        _ => Term::prod(factors),
    }
}

impl Ty {
    pub fn term(&self, seen: Seen) -> Term {
        match self {
            Self::Unit | Self::Phantom | Self::Skipped => Term::one(),
            Self::Never => Term::zero(),
            Self::Base(base) => (*base).into(),
            Self::Tuple(parts) => product(parts.iter().map(|part| part.term(seen)).collect()),
            Self::Array(element, length) => element.term(seen).array(match length {
                Length::Literal(len) => (*len as u128).into(),
                Length::Parameter(_, len) if seen.is_inlined() => (*len as u128).into(),
                Length::Named(name) | Length::Parameter(name, _) => Num::constant(Opaque::new(name)),
            }),
            Self::Option(some) => Term::sum([Term::one(), some.term(seen)]),
            Self::Result(arms) => Term::sum(arms.iter().map(|arm| arm.term(seen))),
            Self::Parameter(_, argument) if seen.is_inlined() => argument.term(seen),
            Self::Leaf(leaf) | Self::Parameter(leaf, _) => Term::opaque(leaf.name()),
            Self::Inline(case) if seen.is_ranked() => case.item.term(Seen::InlinedRanked),
            Self::Inline(case) => case.item.term(Seen::Inlined),
        }
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Tuple(parts) => parts,
            Self::Array(inner, _) | Self::Option(inner) => std::slice::from_ref(inner),
            Self::Result(arms) => &**arms,
            _ => &[],
        }
    }

    /// It and all that is written inside it.
    pub fn all(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.parts().iter().flat_map(Self::all)).collect()
    }

    pub fn traits(&self) -> Traits {
        let outermost = match self {
            Self::Leaf(leaf) | Self::Parameter(leaf, _) => leaf.traits,
            Self::Inline(case) => inlined(&case.item),
            Self::Skipped => Traits { needs_traits: true, ..Traits::default() },
            _ => Traits { weight: 1, ..Traits::default() },
        };
        self.parts().iter().map(Self::traits).fold(outermost, Traits::and)
    }

    /// The value of a `bool` or an unsigned integer whose bits are all set.
    pub fn all_ones(&self) -> Value {
        match self {
            Self::Base(Base::Unsigned(bits)) => Value::Bits(u128::MAX >> (128 - bits)),
            _ => Value::Bits(1),
        }
    }

    pub fn alias_of(&self) -> Option<&Self> {
        let Self::Leaf(leaf) = self else { return None };
        if let (Feature::Alias, Contents::Like(ty)) = (leaf.kind, &leaf.contents) { Some(ty) } else { None }
    }

    /// The same type with `change` made to each of its parts, and then to itself.
    fn map(&self, change: &dyn Fn(Self) -> Self) -> Self {
        change(match self {
            Self::Tuple(parts) => Self::Tuple(parts.iter().map(|part| part.map(change)).collect()),
            Self::Array(element, length) => Self::Array(element.map(change).into(), length.clone()),
            Self::Option(some) => Self::Option(some.map(change).into()),
            Self::Result(arms) => Self::Result(arms.each_ref().map(|arm| arm.map(change)).into()),
            _ => self.clone(),
        })
    }

    /// The same type with each alias written out.
    pub fn without_aliases(&self) -> Self {
        self.map(&|ty| ty.alias_of().unwrap_or(&ty).clone())
    }

    /// The same type with each parameter's argument in its place.
    pub fn instantiated(&self) -> Self {
        self.map(&|ty| match ty {
            Self::Parameter(_, argument) => *argument,
            Self::Array(element, Length::Parameter(_, len)) => Self::Array(element, Length::Literal(len)),
            ty => ty,
        })
    }
}

fn inlined(item: &Item) -> Traits {
    let features = item.features();
    let foreign_length = features.has(Feature::NamedLength);
    let unnameable = features.has(Feature::TypeParameter);
    item.contents().and(Traits {
        needs_traits: !item.const_fn,
        foreign_length,
        unnameable,
        ..Traits::default()
    })
}

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unit => f.write_str("()"),
            Self::Phantom => f.write_str("PhantomData<u8>"),
            Self::Never => f.write_str("Infallible"),
            Self::Skipped => f.write_str("Spare"),
            Self::Base(base) => base.fmt(f),
            Self::Tuple(parts) => {
                write!(f, "({})", parts.iter().map(|part| format!("{part},")).collect::<String>())
            }
            Self::Array(element, Length::Literal(len)) => write!(f, "[{element}; {len}]"),
            Self::Array(element, Length::Named(name) | Length::Parameter(name, _)) => {
                write!(f, "[{element}; {name}]")
            }
            Self::Option(some) => write!(f, "Option<{some}>"),
            Self::Result(arms) => write!(f, "Result<{}, {}>", arms[0], arms[1]),
            Self::Leaf(leaf) | Self::Parameter(leaf, _) => f.write_str(&leaf.text),
            Self::Inline(case) => f.write_str(&case.item.ty()),
        }
    }
}
