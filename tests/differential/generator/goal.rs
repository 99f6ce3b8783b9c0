//! The combinations that a full suite must have: every pair of features that a type may have, and
//! every feature of an outer type with every one of a type inside it.

use super::Case;
use super::feature::Feature::{self, *};
use super::feature::Features;
use super::release::Release;
use std::collections::BTreeSet;
use std::fmt;

/// A type with all of `outer`, which contains or targets one with all of `inner`, if there are any.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Goal {
    pub outer: Features,
    pub inner: Features,
}

const TYPE_TARGETS: &[Feature] = &[PlainTarget, ConvertedTarget];
const OTHER_TARGETS: &[Feature] = &[TermTarget, PlainTarget, ConvertedTarget];
const VIAS: &[Feature] = &[Tight, Compact, Dense, Steps, Ordered];
const FORMATS: &[Feature] = &[Little, Big, Order];
const OF_TAGS: &[Feature] =
    &[TagBits, TagAt, Repr, Tag, Discriminant, CatchAll, Also, TagRange, ByteTag, Untagged];
const OF_PATTERNS: &[Feature] = &[Pattern, Copied, Ones, Path];
const OF_WORDS: &[Feature] = &[IsWord, Total, Reset, SignedTarget, Clears];
/// A recent feature is paired with these and with its like, and with other kinds of field by chance.
const SHAPING: &[Feature] = &[
    Struct,
    Enum,
    OddWidth,
    Bytes,
    ConvertedTarget,
    Compact,
    Dense,
    Big,
    Order,
    ConstFn,
    Pattern,
    CatchAll,
    At,
    Inline,
    Nested,
    Array,
];
/// What a `const fn` cannot pack.
const NOT_CONST: &[Feature] = &[Skip, With, Lossy, Codec, Address, Packed, TypeParameter, ConvertedTarget];
/// What keeps a target type from being plain.
const NOT_PLAIN: &[Feature] = &[
    IsWord,
    Total,
    Reset,
    SignedTarget,
    WordsTarget,
    Clears,
    KeepsPadding,
    OnlyOrder,
    Also,
    TagRange,
    ByteTag,
    Untagged,
    Copied,
    Ones,
    Path,
    WordField,
    Word,
    Bytes,
    TermTarget,
    PlainTarget,
    ConvertedTarget,
    Tight,
    Compact,
    Dense,
    Steps,
    Little,
    Big,
    Order,
    IgnoresPadding,
    Validate,
    TagBits,
    TagAt,
    Repr,
    Pattern,
    Tag,
    Discriminant,
    At,
    Padded,
    FieldEndian,
    Ordered,
];

/// What an `ordered` type cannot have.
/// The reference has no order for an address, which `tests/ordered` covers.
const NOT_ORDERED: &[Feature] = &[
    TermTarget,
    PlainTarget,
    ConvertedTarget,
    Inherits,
    Little,
    Order,
    OnlyOrder,
    IgnoresPadding,
    KeepsPadding,
    Aligned,
    TagBits,
    Tag,
    CatchAll,
    Also,
    TagRange,
    ByteTag,
    Untagged,
    Copied,
    Ones,
    Path,
    Padded,
    FieldEndian,
    Clears,
    Astride,
    With,
    Lossy,
    Codec,
    Lenient,
    Address,
];

/// A type has at most one of each of these.
const CHOICES: &[&[Feature]] = &[
    &[Struct, Enum],
    &[Word, Bytes, TermTarget, PlainTarget, ConvertedTarget],
    VIAS,
    &[Inherits, Little, Big, Order],
];

/// The derive refuses a type that has a feature from the left with one from the right.
const REFUSED: &[(&[Feature], &[Feature])] = &[
    (&[Struct], OF_TAGS),
    (&[Bytes], &[OddWidth]),
    // Numbered bits need a container, and leave `via` nothing to decide.
    (&[Pattern, At, TagAt], OTHER_TARGETS),
    (&[Pattern, At, TagAt], VIAS),
    (&[Pattern], &[TagBits, TagAt, Tag, At, Padded]),
    // These three end where they end, and not in a given term.
    (&[Tight, Compact, Dense], OTHER_TARGETS),
    (&[Compact, Dense], &[FieldEndian]),
    (TYPE_TARGETS, FORMATS),
    (&[ConstFn], NOT_CONST),
    // A target pairs leaves by the last name in their paths. `namesakes.rs` tests the refusal.
    (OTHER_TARGETS, &[Namesakes]),
    // No term has a catch-all or a byte order, and no Rust type has padding among its values.
    (OTHER_TARGETS, &[CatchAll, FieldEndian]),
    (TYPE_TARGETS, &[Padded]),
    // A term cannot name a field's codec, and a Rust type needs a size that no parameter changes.
    (&[TermTarget], &[With, Lossy]),
    (TYPE_TARGETS, &[TypeParameter, ConstParameter]),
    (OF_WORDS, &[Bytes, WordsTarget, TermTarget, PlainTarget, ConvertedTarget]),
    (&[WordsTarget], &[Word, OddWidth, TermTarget, PlainTarget, ConvertedTarget]),
    (&[Clears], &[Enum, Tight, Compact, Dense, Steps]),
    (&[Clears], OF_TAGS),
    (&[OnlyOrder], &[Inherits, Big, ByteTag]),
    (&[ByteTag], &[Inherits]),
    (TYPE_TARGETS, &[KeepsPadding, OnlyOrder, WordField]),
    (&[Also, TagRange, ByteTag, Untagged, Copied, Ones, Path], OTHER_TARGETS),
    (
        &[Untagged, Copied, Ones, Path],
        &[Tight, Compact, Dense, Steps, TagBits, TagAt, Tag, At, Padded, Also, TagRange, ByteTag],
    ),
    (OF_PATTERNS, &[Also, TagRange, ByteTag, Untagged]),
    // The variants of an untagged enum are one field each, and are narrow enough here to try all their words.
    (&[Untagged], &[Skip, WordsTarget]),
    // A code has no place within a byte, and a target type has its own.
    (&[Astride], &[Compact, Dense, ConvertedTarget]),
    (&[Ordered], NOT_ORDERED),
    // The narrowest is too wide to try all the words of.
    (&[OneNan], &[Total, Untagged]),
];

/// No type with a feature from the left holds one with a feature from the right.
const REFUSED_INSIDE: &[(&[Feature], &[Feature])] = &[
    (&[ConstFn], NOT_CONST),
    // These cannot be opened.
    (&[Inline, PlainTarget, ConvertedTarget], &[CatchAll, Unpublished]),
    (&[PlainTarget], NOT_PLAIN),
    (&[Untagged], &[OneNan]),
    // What is inside an `ordered` type is inlined, or is `ordered` too.
    (&[Ordered], &[CatchAll, Untagged, Astride, Lenient]),
    (TYPE_TARGETS, &[Namesakes]),
    // A register with flags lies in no other.
    (Feature::ALL, &[Clears]),
];

/// Combinations of more than two that have gone wrong: a choice from each list for the outer type,
/// and then for the inner one.
type Combination = &'static [&'static [Feature]];
const COMBINATIONS: &[(Combination, Combination)] = &[
    // A code is an integer of its own, in which swapped bytes need not start on a byte.
    (&[&[ConstFn], &[Compact, Dense], &[Nested]], &[&[FieldEndian], &[OddWidth], &[Big, Order]]),
    // A catch-all for whole words keeps the order of what is inside, and takes what is refused.
    (&[&[Order], &[Nested]], &[&[Pattern], &[CatchAll], &[Inherits], &[Array, Tuple, Address]]),
    (&[&[Pattern], &[CatchAll]], &[&[Validate]]),
    (&[&[Struct, Enum], &[Nested]], &[&[ConvertedTarget], &[Validate]]),
];

fn is_listed(rules: &[(&[Feature], &[Feature])], a: Feature, b: Feature) -> bool {
    rules.iter().any(|(left, right)| left.contains(&a) && right.contains(&b))
}

/// Whether one type can have both.
pub fn go_together(a: Feature, b: Feature) -> bool {
    let is_choice = a != b && CHOICES.iter().any(|choice| choice.contains(&a) && choice.contains(&b));
    !is_choice && !is_listed(REFUSED, a, b) && !is_listed(REFUSED, b, a)
}

fn is_wanted(a: Feature, b: Feature) -> bool {
    a.is_recent() == b.is_recent() || SHAPING.contains(&a) || SHAPING.contains(&b)
}

fn choices(lists: Combination) -> Vec<Features> {
    lists.iter().fold(vec![Features::default()], |sets, list| {
        sets.iter().flat_map(|set| list.iter().map(|feature| set.and(Features::of(&[*feature])))).collect()
    })
}

impl Goal {
    fn pair(a: Feature, b: Feature) -> Self {
        Self { outer: Features::of(&[a, b]), inner: Features::default() }
    }

    fn nested(outer: Feature, inner: Feature) -> Self {
        Self { outer: Features::of(&[outer]), inner: Features::of(&[inner]) }
    }

    fn combinations() -> impl Iterator<Item = Self> {
        let goals = |(outer, inner): &(Combination, Combination)| {
            let inner = choices(inner);
            choices(outer)
                .into_iter()
                .flat_map(move |outer| inner.clone().into_iter().map(move |inner| Self { outer, inner }))
        };
        COMBINATIONS.iter().flat_map(goals)
    }

    pub fn all(release: Release) -> BTreeSet<Self> {
        let known = || Feature::ALL.iter().copied().filter(|feature| release.has(*feature));
        let pairs = || known().flat_map(|a| known().map(move |b| (a, b))).filter(|(a, b)| is_wanted(*a, *b));
        // Every kind of field has an order of its own.
        let ordered = known().filter(|_| release.has(Ordered)).map(|other| (other, Ordered));
        let beside = pairs()
            .chain(ordered)
            .filter(|(a, b)| a < b && go_together(*a, *b))
            .map(|(a, b)| Self::pair(a, b));
        let nested =
            pairs().filter(|(a, b)| !is_listed(REFUSED_INSIDE, *a, *b)).map(|(a, b)| Self::nested(a, b));
        let is_possible = |goal: &Self| release.can_nest(goal.outer, goal.inner);
        beside.chain(nested).chain(Self::combinations()).filter(is_possible).collect()
    }

    pub fn is_met_by(self, case: &Case) -> bool {
        if self.inner == Features::default() {
            return case.features.has_all(self.outer);
        }
        case.nestings().any(|(outer, inner)| outer.has_all(self.outer) && inner.has_all(self.inner))
    }
}

impl fmt::Debug for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [outer, inner] = [self.outer, self.inner].map(|set| set.iter().collect::<Vec<_>>());
        if inner.is_empty() { write!(f, "{outer:?}") } else { write!(f, "{outer:?} around {inner:?}") }
    }
}
