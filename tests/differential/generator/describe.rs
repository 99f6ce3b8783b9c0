//! What an item's attributes mean, by the manual, in the model's terms.

use super::item::{Field, Item, Target, Variant};
use super::ty::{Seen, Traits, Ty};
use super::{Case, Feature};
use rig_rep_core::Endian;
use rig_rep_core::model::layout::{Layout, Padding};
use rig_rep_core::model::{
    Axiom, Base, Checked, Codes, Definition, Definitions, Derivation, Environment, Fact, Head, Num, Opaque,
    Operator, OracleError, Pattern, Piece, Placement, Prog, Proof, Rule, Source, Step, Tag, TagTable, Term,
    Value, check,
};
use std::cmp::Ordering;
use std::collections::HashMap;
use std::rc::Rc;

pub struct Description {
    /// The layout. Where there is a conversion, it is the target type's.
    stored: Definition,
    /// For a Rust type as the target, the embedding in that type.
    pub conversion: Option<Conversion>,
    pub traits: Traits,
    /// Whether a part that states a format is not whole bytes on a byte boundary.
    pub is_astride: bool,
    /// What `via` comes to, normalised.
    pub derivation: Option<String>,
    /// The term that is laid out.
    pub target: Term,
    source: Term,
    steps: Derivation,
    /// The same type as one definition, if it can be.
    pub whole: Option<Definition>,
}

pub struct Conversion {
    /// The type, laid out as the target's term.
    source: Definition,
    /// The target, laid out likewise.
    target: Definition,
    pub case: Rc<Case>,
}

impl Conversion {
    /// Through bytes, since those are what `padding = ignore` is about.
    pub fn project(&self, image: &Value) -> Option<Value> {
        decode(&self.source, &self.target.encode(image).expect("the image is a value of the target"))
    }
}

fn decode(definition: &Definition, bytes: &[u8]) -> Option<Value> {
    match definition.decode(bytes) {
        Err(OracleError::Refused) => None,
        result => Some(result.expect("the reference decodes or refuses")),
    }
}

impl Description {
    pub fn bits(&self) -> usize {
        self.stored.bits()
    }

    /// The definition that has the type's values.
    pub fn definition(&self) -> &Definition {
        self.conversion.as_ref().map_or(&self.stored, |conversion| &conversion.source)
    }

    pub fn encode(&self, value: &Value) -> Result<Vec<u8>, OracleError> {
        match &self.conversion {
            Some(conversion) => conversion.case.description.encode(&conversion.source.embed(value)?),
            None => self.stored.encode(value),
        }
    }

    pub fn decode(&self, bytes: &[u8]) -> Option<Value> {
        match &self.conversion {
            Some(conversion) if !conversion.case.item.is_plain() => {
                conversion.project(&conversion.case.description.decode(bytes)?)
            }
            _ => decode(self.definition(), bytes),
        }
    }
}

/// What is known of the opaque leaves.
#[derive(Clone, Copy)]
pub struct World<'a> {
    pub env: &'a Environment,
    pub traits: &'a HashMap<Opaque, Traits>,
    /// The byte order around them, if they may make use of it.
    /// Without one, each that states a format is whole bytes.
    pub around: Option<Endian>,
}

fn number(value: usize) -> Num {
    (value as u128).into()
}

fn zeros(bits: usize) -> Term {
    Term::fin(Codes::of_width(number(bits)))
}

fn run(program: &Prog, term: &Term) -> Option<rig_rep_core::model::Rep> {
    program.run(term, &Definitions::default()).ok()
}

/// The fewest bits that hold every tag, with a sign if any is negative.
pub fn tag_width(item: &Item) -> usize {
    let ends = || item.variants.iter().flat_map(Variant::ranges).flat_map(|(first, last)| [first, last]);
    let tags = || item.variants.iter().filter_map(Variant::own_tag).chain(ends());
    let signed = tags().any(|tag| tag < 0);
    let fits = |width: &usize| match signed {
        true => *width > 0 && tags().all(|tag| (-1 << (width - 1)..1 << (width - 1)).contains(&tag)),
        false => tags().all(|tag| tag >> width == 0),
    };
    (0..127).find(fits).expect("the generated tags are narrow")
}

impl World<'_> {
    /// The width of a field among numbered bits.
    pub fn tight_width(&self, term: &Term) -> Option<usize> {
        self.env.size(run(&Prog::tight(), term)?.target()).ok()?
    }

    /// Whether an `ordered` type can have this as a field.
    pub fn has_order(&self, term: &Term) -> bool {
        match term.head() {
            Head::Opaque(leaf) => self.env.number(&Num::fact(leaf, Fact::HasOrder)) == Ok(1),
            _ => term.children().iter().all(|child| self.has_order(child)),
        }
    }

    /// None for an item that the derive would be right to refuse.
    pub fn describe(&self, item: &Item) -> Option<Description> {
        Self { around: None, ..*self }.strictly(item).or_else(|| {
            let around = Some(item.format.map_or(Endian::Little, |format| format.endian));
            let is_plain = !matches!(item.target, Some(Target::Type(_)))
                && item.fields().all(|field| field.endian.is_none());
            Self { around, ..*self }.strictly(item).filter(|_| is_plain)
        })
    }

    fn strictly(&self, item: &Item) -> Option<Description> {
        // Among numbered bits, the derive does not take the tag's width from a `Ranged`.
        let is_width_stated = item.tag_bits.is_some() || item.tag_at.is_some() || item.catch_all().is_some();
        let has_range = item.variants.iter().any(|variant| variant.range.is_some());
        // The reference sets apart the field that keeps a tag, which the derive does not do in an opened
        // type.
        let spells_terms = item.features().has_any(&[Feature::Steps, Feature::TermTarget]);
        if self.has_two_readings(item)
            || (spells_terms && item.opens_a_range())
            || (item.is_ordered() && !item.may_be_ordered())
            || item.fields().any(|field| item.may_be_in_doubt(field))
            || (item.is_placed() && has_range && !is_width_stated)
            || item.fields().any(|field| {
                matches!(field.ty, Ty::Skipped) && (field.at.is_some() || field.endian.is_some())
            })
        {
            return None;
        }
        let (source, steps, derivation) =
            if item.is_placed() { self.placed(item)? } else { self.in_order(item)? };
        let checked = check(&source, &steps).ok()?;
        // A sized target keeps its size, where the model gives a type without values none.
        let is_sized = item.container().is_none() || self.env.size(&source).ok()?.is_some();
        if !is_sized || !self.is_predictable(checked.proof()) || !self.is_aligned(checked.target(), 0) {
            return None;
        }
        // An inlined type's leaf is not taken for the item's own where a third type has that name.
        if steps.to_string().contains("sym(unroll)")
            && (item.has_namesakes() || is_rolled_up_and_dense(&checked))
        {
            return None;
        }
        let definition = Definition::new(&checked, self.env).ok()?;
        let definition = definition
            .with_format(item.format)
            .ignoring_padding(item.ignores_padding)
            .with_order(item.is_ordered())
            .with_word(item.marks.has(Feature::IsWord));
        definition.conditions().ok()?;
        let traits = self.traits_of(item, checked.proof(), definition.bits());
        let target = checked.target().clone();
        let Some(Target::Type(case)) = &item.target else {
            // What is astride relies on the byte order around it, which a parent could change.
            let has_any_parent = self.around.is_none() || item.format.is_some();
            let whole = (has_any_parent && can_be_nested(item)).then(|| definition.clone());
            return Some(Description {
                stored: definition,
                conversion: None,
                traits,
                is_astride: self.around.is_some(),
                derivation,
                target,
                source,
                steps,
                whole,
            });
        };
        let other = &case.description;
        let steps = steps >> case.description.steps.clone();
        let is_strict = !other.traits.loose && !item.ignores_padding;
        let can_join = other.source == target && is_strict && other.whole.is_some();
        let joined = check(&source, &steps).ok().filter(|_| can_join);
        let as_term = Definition::new(&check(&target, &Derivation::Refl).ok()?, self.env).ok()?;
        Some(Description {
            whole: joined.and_then(|checked| {
                Some(
                    Definition::new(&checked, self.env)
                        .ok()?
                        .with_format(case.item.stored_format())
                        .with_word(item.is_word()),
                )
            }),
            stored: other.stored.clone(),
            conversion: Some(Conversion { source: definition, target: as_term, case: case.clone() }),
            is_astride: false,
            traits: Traits {
                pinned: (traits.pinned || other.traits.pinned) && !item.is_word(),
                // A plain target lends only its term, so the fields of variants that are not reached do not
                // count.
                loose: traits.loose || (other.traits.loose && !case.item.is_plain()),
                roomy: true,
                converted: true,
                needs_traits: !item.const_fn,
                ..traits.and(other.traits)
            },
            derivation,
            target,
            source,
            steps,
        })
    }

    /// Whether the type also reaches the term that its container names, and says nothing that only a
    /// container has.
    pub fn reaches_term(&self, item: &Item) -> bool {
        let Some(term) = item.container_as_term() else { return false };
        let reached = || {
            let program =
                item.via.as_ref().map_or_else(|| Prog::to(term.clone()), |(_, program)| program.clone());
            let source = self
                .tagged(&Item { target: Some(Target::Term(String::new(), term.clone())), ..item.clone() });
            Some(run(&program, check(&source, &prepare(item)).ok()?.target())?.target().clone())
        };
        let of_containers = [Feature::IsWord, Feature::Total, Feature::Reset, Feature::KeepsPadding];
        !(item.is_placed() || item.is_ordered() || item.marks.has_any(&of_containers))
            && reached().as_ref() == Some(&term)
    }

    /// Whether its target may mean two layouts. It cannot where each field is one word, and none is missing.
    fn has_two_readings(&self, item: &Item) -> bool {
        let word = item.container_as_term().map(|term| term.children().first().cloned().unwrap_or(term));
        let is_words = item.variants.len() == 1
            && item.fields().all(|field| Some(field.ty.term(Seen::Own)) == word)
            && self.tight_width(&item.term(Seen::Own)) == item.container();
        item.via.is_none() && self.reaches_term(item) && !is_words
    }

    fn traits_of(&self, item: &Item, proof: &Proof, bits: usize) -> Traits {
        let contents = item.contents();
        let holds_pinned = item.holds_pinned();
        let is_sliced = item.pieces().any(|piece| {
            matches!(
                piece.source,
                Source::Factor { from: 1.., .. } | Source::Copy { .. } | Source::HighZeros { .. }
            )
        });
        let is_word = matches!(item.target, Some(Target::Word(_)));
        let holds_undecided =
            item.fields().any(|field| field.ty.traits().undecided && !item.has_inheriting(field));
        let has_parts = item.fields().any(|field| !matches!(field.ty, Ty::Base(_)));
        Traits {
            undecided: item.follows_parent() && !item.inherits && (is_word || holds_undecided),
            resists_order: item.follows_parent()
                && (contents.resists_order || (item.takes_words() && has_parts)),
            rearranged: contents.rearranged
                || matches!(item.target, Some(Target::Term(..) | Target::Type(_)))
                || item.via.as_ref().is_some_and(|(via, _)| via != "tight"),
            loose: contents.loose
                || item.ignores_padding
                || item.pieces().any(|piece| matches!(piece.source, Source::Ignored | Source::Preferred(_)))
                || item.variants.iter().any(|variant| !variant.also.is_empty()),
            pinned: (holds_pinned || item.format.is_some()) && !item.is_word(),
            floats_in: [Endian::Little, Endian::Big].map(|around| {
                item.format.is_some_and(|stated| {
                    let lacks_endian = item.marks.has(Feature::OnlyOrder) || item.is_ordered();
                    stated.endian == around || bits <= 8 || (lacks_endian && bits % 8 != 0 && bits <= 128)
                })
            }),
            roomy: contents.roomy
                || holds_pinned
                || is_sliced
                || item.marks.has(Feature::Untagged)
                || item.catch_all().is_some(),
            needs_traits: !item.const_fn,
            absorbing: contents.absorbing
                || (item.takes_words() && item.fields().any(|field| field.ty.traits().guarded)),
            unnameable: false,
            foreign_length: false,
            weight: contents.weight.max(proof.target.nodes() / 2),
            ..contents
        }
    }

    /// The source term of an item whose fields follow in order, with any tags that it chooses.
    pub fn tagged(&self, item: &Item) -> Term {
        let plain = item.term(if item.is_ordered() { Seen::OwnRanked } else { Seen::Own });
        if item.is_ordered() || !item.is_enum || item.variants.is_empty() {
            return plain;
        }
        let is_reshaped = item.via.is_some() || item.target.is_some();
        let is_only_tags =
            item.variants.iter().all(|variant| variant.fields.len() == usize::from(variant.holds_tag()));
        let raw = item.raw_bits();
        let filled = item.container().filter(|bits| is_only_tags && item.via.is_none() && *bits <= 128);
        let fixed =
            item.tag_bits.or(raw).or(filled).or(item.repr.filter(|_| !is_reshaped).map(|repr| repr.bits()));
        if fixed.is_none()
            && item.variants.iter().all(|variant| variant.written_tag.is_none() && variant.also.is_empty())
        {
            return plain;
        }
        let bytes = if item.variants.len() > 256 { 16 } else { 8 };
        let width = fixed.unwrap_or(if is_reshaped { tag_width(item).max(bytes) } else { bytes });
        let tag =
            |variant: &Variant| Tag { value: variant.own_tag().map(|tag| (tag as u128).into()), mark: None };
        let ranges = item
            .variants
            .iter()
            .enumerate()
            .flat_map(|(arm, variant)| variant.tag_ranges().map(move |range| (arm, range)));
        let tags = TagTable {
            width: number(width),
            fixed: fixed.is_some(),
            tags: item.variants.iter().map(tag).collect(),
            ranges: ranges.collect(),
        };
        Term::with_tags(tags, plain.children().to_vec())
    }

    fn in_order(&self, item: &Item) -> Option<(Term, Derivation, Option<String>)> {
        let source = self.tagged(item);
        let prepared = prepare(item);
        let wanted = match &item.target {
            Some(Target::Term(_, term)) => Some(term.clone()),
            Some(Target::Type(case)) => Some(case.item.term(Seen::Inlined)),
            _ => None,
        };
        let program = match (&item.via, &wanted, item.container()) {
            (Some((_, program)), ..) => program.clone(),
            (None, Some(term), _) => Prog::to(term.clone()),
            (None, None, Some(_)) => Prog::tight(),
            (None, None, None) => return Some((source, prepared, None)),
        };
        let rep = run(&program, check(&source, &prepared).ok()?.target())?;
        if wanted.as_ref().is_some_and(|wanted| wanted != rep.target()) {
            return None;
        }
        let is_spelt = (item.via.is_some() && !item.is_ordered()) || wanted.is_some();
        let text = is_spelt.then(|| rep.check().ok()).flatten();
        let mut steps = prepared >> rep.derivation().clone();
        if let Some(width) = item.container() {
            let spare = width.checked_sub(self.env.size(rep.target()).ok()??)?;
            if spare > 0 && !item.is_enum && item.via.is_none() {
                return None;
            }
            steps = if spare > 0 { steps >> Derivation::pad_right(zeros(spare)) } else { steps };
        }
        Some((source, steps, text.map(|checked| checked.normalised().to_string())))
    }

    fn placed(&self, item: &Item) -> Option<(Term, Derivation, Option<String>)> {
        let mut steps = Vec::new();
        let mut placements = Vec::new();
        for variant in &item.variants {
            let placed = variant.placed_fields();
            let mut fields = Vec::new();
            for field in &placed {
                fields.push(
                    run(&Prog::tight(), &field.ty.term(Seen::Own))?.derivation().clone() >> own_endian(field),
                );
            }
            steps.push(as_product(variant) >> Derivation::Cong(Operator::Prod, fields));
            placements.push(Placement { pieces: variant.pieces.clone()?, mark: None });
            let is_pinned = |field: &Field| {
                field.endian.is_some()
                    || (field.ty.traits().pinned
                        && !matches!(&field.ty, Ty::Leaf(leaf) if self.floats(&leaf.name())))
            };
            for piece in variant.pieces.iter().flatten() {
                let Source::Factor { index, from } = piece.source else { continue };
                // What states a format is not split.
                if from > 0 && placed[index].ty.traits().pinned {
                    return None;
                }
                if is_pinned(&placed[index]) {
                    let tight = run(&Prog::tight(), &placed[index].ty.term(Seen::Own))?;
                    let edges =
                        [piece.at.known()? as usize, piece.width.known()? as usize, item.container()?];
                    (from == 0
                        && edges.iter().all(|edge| edge % 8 == 0)
                        && self.is_aligned(tight.target(), 0))
                    .then_some(())?;
                }
            }
        }
        let width = number(item.container()?);
        let steps = if item.is_enum {
            Derivation::Cong(Operator::Sum, steps)
                >> Rule::Join { width, arms: placements.into(), catch_all: item.catch_all() }.into()
        } else {
            steps.remove(0) >> Rule::Place(width, placements.remove(0).into()).into()
        };
        Some((item.term(Seen::Own), steps, None))
    }

    /// Whether each leaf that is stored as a code has just the codes that the reference gives it.
    fn is_predictable(&self, proof: &Proof) -> bool {
        match (&proof.step, proof.source.head()) {
            (Step::Trans(parts) | Step::Cong(_, parts), _) => {
                parts.iter().all(|part| self.is_predictable(part))
            }
            (Step::Rule(Rule::Code | Rule::Rank | Rule::Ordered), Head::Opaque(leaf))
                if self.traits[leaf].roomy =>
            {
                let [odd, shift, bits] = [Fact::CodesOdd, Fact::CodesShift, Fact::Bits]
                    .map(|fact| self.env.number(&Num::fact(leaf, fact)));
                odd == Ok(1) && shift == bits
            }
            _ => true,
        }
    }

    fn floats(&self, leaf: &Opaque) -> bool {
        self.around.is_some_and(|around| self.traits[leaf].floats_in[usize::from(around == Endian::Big)])
    }

    /// Whether all that keeps its own bytes is whole bytes on a byte boundary.
    pub fn is_aligned(&self, term: &Term, mut offset: usize) -> bool {
        let size = |term| self.env.size(term).ok().flatten().unwrap_or(0);
        let is_whole = || offset % 8 == 0 && size(term) % 8 == 0;
        let children = term.children();
        match term.head() {
            Head::Opaque(leaf) => !self.traits[leaf].pinned || self.floats(leaf) || is_whole(),
            Head::Endian(_) => is_whole() && self.is_aligned(&children[0], 0),
            Head::Array(_) => {
                [0, size(&children[0])].iter().all(|step| self.is_aligned(&children[0], offset + step))
            }
            Head::Add | Head::Sum | Head::Tagged(_) | Head::Ranged(_) => (0..children.len()).all(|arm| {
                let holds_tag = match term.head() {
                    Head::Tagged(chosen) => chosen.tags[arm].value.is_none(),
                    Head::Ranged(table) => table.tags[arm].value.is_none(),
                    _ => false,
                };
                let tag = if holds_tag { 0 } else { self.env.number(&term.tag_width()).unwrap_or(0) };
                self.is_aligned(&children[arm], offset + tag as usize)
            }),
            _ => children.iter().all(|child| {
                offset += size(child);
                self.is_aligned(child, offset - size(child))
            }),
        }
    }
}

/// The one derivation that passes the checker and has no layout.
fn is_rolled_up_and_dense(checked: &Checked) -> bool {
    Layout::of(checked, Padding::Check).is_err_and(|error| error.to_string().contains("rolled up"))
}

fn own_endian(field: &Field) -> Derivation {
    field.endian.map_or(Derivation::Refl, |endian| Rule::Endian(endian).into())
}

/// Gives each field its byte order and the padding around it.
pub fn prepare(item: &Item) -> Derivation {
    let field = |field: &Field| {
        let before = (field.pad_before > 0).then(|| Derivation::pad_left(zeros(field.pad_before)));
        let after = (field.pad_after > 0).then(|| Derivation::pad_right(zeros(field.pad_after)));
        before.into_iter().chain(after).fold(own_endian(field), |done, step| done >> step)
    };
    let fields = |fields: &[Field]| match fields {
        [] => Derivation::Refl,
        [only] => field(only),
        _ => Derivation::Cong(Operator::Prod, fields.iter().map(field).collect()),
    };
    let variant = |variant: &Variant| match variant.holds_tag() {
        true => Derivation::Refl * fields(&variant.fields[1..]),
        false => fields(&variant.fields),
    };
    match (item.is_enum, &item.variants[..]) {
        (false, only) => variant(&only[0]),
        (true, []) => Derivation::Refl,
        (true, variants) => Derivation::Cong(Operator::Sum, variants.iter().map(variant).collect()),
    }
}

/// From a variant's term to the `Prod` of its fields.
fn as_product(variant: &Variant) -> Derivation {
    let count = variant.fields.len();
    if let Some(opened) = variant.opened {
        let part = |index: usize| match index.cmp(&opened) {
            Ordering::Less => Pattern::Var(index),
            Ordering::Equal => Pattern::Prod(vec![Pattern::Var(index), Pattern::Var(index + 1)]),
            Ordering::Greater => Pattern::Var(index + 1),
        };
        let nested = if count == 1 { part(0) } else { Pattern::Prod((0..count).map(part).collect()) };
        return Derivation::regroup(nested, Pattern::Prod((0..=count).map(Pattern::Var).collect()));
    }
    let rest = match (variant.holds_tag(), count) {
        (false, 0 | 1) => return Derivation::from(Axiom::Prod(Some(count))).sym(),
        (false, _) => return Derivation::Refl,
        (true, 1) => Term::one().into(),
        (true, 2) => Pattern::Var(1),
        (true, _) => Pattern::Prod((1..count).map(Pattern::Var).collect()),
    };
    Derivation::regroup(Pattern::Var(0) * rest, Pattern::Prod((0..count).map(Pattern::Var).collect()))
}

fn can_be_nested(item: &Item) -> bool {
    let fills = |piece: &Piece| item.container().is_some_and(|bits| piece.width.is(bits as u128));
    let mut variants = item.variants.iter().filter(|variant| !variant.catch_all);
    // The reference does not look for a lone integer inside a pattern.
    let is_lone =
        variants.any(|variant| variant.pieces.iter().flatten().any(fills) && !variant.fields.is_empty());
    let needs_own_endian = item.takes_words() && item.format.is_none() && item.holds_pinned();
    (!is_lone || item.marks.has(Feature::Untagged)) && !needs_own_endian
}
