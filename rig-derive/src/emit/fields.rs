//! Which fields get accessors, and where each lies.

use super::Emitter;
use crate::lower::shape::{Kind, Shape, factor};
use crate::lower::short;
use crate::report::{Report, suggest};
use crate::syntax::text_of;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use rig_rep_core::arith::Op;
use rig_rep_core::model::layout::{Node, Place, Span};
use rig_rep_core::model::{Condition, Num};
use std::collections::HashMap;
use syn::Member;
use syn::ext::IdentExt;

/// A field in one variant.
#[derive(Clone)]
pub struct Occurrence<'a> {
    pub place: Place,
    pub shape: &'a Shape,
    /// The innermost sum around it, and its arm there.
    pub arm: Option<(Place, usize)>,
    /// All the sums around it.
    arms: Vec<(Place, usize)>,
    /// How many inlined types it lies in.
    depth: usize,
    /// Whether its type is spelt differently from the first occurrence's.
    pub needs_cast: bool,
    /// Whether a setter would get round a `validate`.
    pub is_guarded: bool,
    /// That of the item's own field that it lies in.
    pub visibility: TokenStream,
    /// The inlined types and groups of private fields that a caller must be able to see.
    pub keys: Vec<(&'a TokenStream, usize)>,
}

/// The occurrences of one name, of which a value has at most one.
pub struct Named<'a> {
    pub name: &'a str,
    pub member: &'a Member,
    pub occurrences: Vec<Occurrence<'a>>,
}

/// The occurrence that `place` lies in. They are in the order of their places.
pub fn around<'o, 'a>(occurrences: &'o [Occurrence<'a>], place: &Place) -> Option<&'o Occurrence<'a>> {
    occurrences[..occurrences.partition_point(|field| field.place <= *place)]
        .last()
        .filter(|field| place.is_in(&field.place))
}

impl Occurrence<'_> {
    /// Converts between its type and the accessor's, which the accessor's bounds make one.
    pub fn converted(&self, value: &TokenStream) -> TokenStream {
        if self.needs_cast { quote!(__rt::Same::cast(#value)) } else { value.clone() }
    }

    fn excludes(&self, other: &Self) -> bool {
        self.arms.iter().zip(&other.arms).any(|(own, other)| own.0 == other.0 && own.1 != other.1)
    }
}

/// A type's text as any scope would write it.
fn spelling(shape: &Shape) -> String {
    let mut text = String::new();
    shape.walk(&mut |shape| match &shape.kind {
        Kind::Opaque(leaf) => text += &short(&leaf.text),
        Kind::Array(_, length) => text += &format!("[{}]", length.num),
        Kind::Tuple(parts) => text += &format!("({})", parts.len()),
        Kind::Option(_) => text += "?",
        Kind::Result(_) => text += "!",
        Kind::Adt(adt) => text.extend(adt.variants.iter().map(|variant| format!("{{{}}}", variant.name))),
        _ => text += &short(&text_of(&shape.ty)),
    });
    text
}

impl<'a> Emitter<'a> {
    /// The fields, through `inline`. Where one name would be two fields of one value, the outer
    /// one has it. A name with several types has no accessor.
    pub(super) fn fields(&self) -> Vec<Named<'a>> {
        let root = Occurrence {
            place: Place::ROOT,
            shape: self.shape,
            arm: None,
            arms: Vec::new(),
            depth: 0,
            needs_cast: false,
            is_guarded: false,
            visibility: quote!(pub),
            keys: Vec::new(),
        };
        let mut all = Vec::new();
        self.gather(&root, &mut all, &mut HashMap::new());
        all.retain_mut(|Named { occurrences, .. }| {
            if occurrences.iter().any(|occurrence| occurrence.depth > 1) {
                let others = occurrences.clone();
                occurrences
                    .retain(|own| others.iter().all(|other| other.depth >= own.depth || other.excludes(own)));
                let coexist = |(index, own): (usize, &Occurrence<'_>)| {
                    occurrences[..index].iter().any(|other| !other.excludes(own))
                };
                if occurrences.iter().enumerate().any(coexist) {
                    return false;
                }
            }
            let Some((first, others)) =
                occurrences.split_first_mut().filter(|(_, others)| !others.is_empty())
            else {
                return true;
            };
            let (ty, spelt) = (first.shape.ty.to_string(), spelling(first.shape));
            others.iter_mut().all(|other| {
                other.needs_cast = other.shape.ty.to_string() != ty;
                !other.needs_cast || spelling(other.shape) == spelt
            })
        });
        all
    }

    fn gather(
        &self,
        outer: &Occurrence<'a>,
        all: &mut Vec<Named<'a>>,
        indices: &mut HashMap<&'a str, usize>,
    ) {
        let part = |shape: &'a Shape, place: Place, arm: Option<usize>| {
            let mut inner = Occurrence { shape, place, ..outer.clone() };
            inner.arms.extend(arm.map(|arm| (outer.place.clone(), arm)));
            inner.arm = inner.arms.last().cloned();
            inner
        };
        let place = &outer.place;
        match &outer.shape.kind {
            Kind::Tuple(parts) => parts.iter().enumerate().for_each(|(index, own)| {
                self.gather(&part(own, factor(place, index, parts.len()), None), all, indices)
            }),
            Kind::Option(some) => self.gather(&part(some, place.child(1), Some(1)), all, indices),
            Kind::Result(arms) => (0..2).for_each(|arm| {
                self.gather(&part(&arms[arm], place.child(arm as u32), Some(arm)), all, indices)
            }),
            Kind::Adt(adt) => {
                for (arm, variant) in adt.variants.iter().enumerate() {
                    for (index, (field, place)) in variant.places(&adt.payload(place, arm)).enumerate() {
                        let mut inner = part(&field.shape, place, adt.is_enum.then_some(arm));
                        (inner.depth, inner.is_guarded) =
                            (outer.depth + 1, outer.is_guarded || adt.is_validated);
                        match (&adt.path, field.privacy) {
                            (Some(_), _) if !adt.is_enum => {
                                inner.visibility =
                                    self.item.variants[0].fields[index].visibility.to_token_stream()
                            }
                            (None, Some(group)) => inner.keys.push((&outer.shape.ty, group)),
                            _ => {}
                        }
                        let is_listed =
                            matches!(field.member, Member::Named(_)) || (adt.path.is_some() && !adt.is_enum);
                        if is_listed && !matches!(field.shape.kind, Kind::Unit | Kind::Phantom | Kind::Never)
                        {
                            let at = *indices.entry(&field.name).or_insert(all.len());
                            if at == all.len() {
                                all.push(Named {
                                    name: &field.name,
                                    member: &field.member,
                                    occurrences: Vec::new(),
                                });
                            }
                            all[at].occurrences.push(inner.clone());
                        }
                        self.gather(&inner, all, indices);
                    }
                }
            }
            _ => {}
        }
    }

    /// Whether every value has one of the occurrences. They are in the order of their places.
    pub(super) fn is_always_there(&self, occurrences: &[Occurrence<'_>], depth: usize) -> bool {
        let Some((sum, _)) = occurrences[0].arms.get(depth) else { return true };
        let (term, mut covered) = (self.shape_at(sum).term(), Vec::new());
        for same in occurrences.chunk_by(|a, b| a.arms.get(depth) == b.arms.get(depth)) {
            covered.extend(
                same[0]
                    .arms
                    .get(depth)
                    .filter(|_| self.is_always_there(same, depth + 1))
                    .map(|(_, arm)| *arm),
            );
        }
        term.children()
            .iter()
            .enumerate()
            .all(|(arm, term)| covered.binary_search(&arm).is_ok() || term.inhabited().is(0))
    }

    /// The lowest bit of a span of the frame `(at, bits)`, in the type's own format.
    pub(super) fn lowest_bit(span: &Span, (at, bits): (&Num, &Num), msb_first: bool) -> Num {
        at.plus(&if span.absolute || !msb_first {
            span.offset.clone()
        } else {
            bits.minus(&span.offset.plus(&span.width))
        })
    }

    /// Every bit that the field at `place` may start at, or none where it is part of a number.
    fn starts(&self, nodes: &[Node], place: &Place, frame: (&Num, &Num), found: &mut Vec<Option<Num>>) {
        let holds = |node: &Node| node.place().is_some_and(|own| own.is_in(place));
        let Some(node) = nodes.iter().find(|node| node.any(&mut |node| holds(node))) else { return };
        let start = |span| Self::lowest_bit(span, frame, self.item.attributes.is_msb_first());
        match node {
            Node::Choice { arms, .. } if !holds(node) => {
                arms.iter().for_each(|arm| self.starts(&arm.nodes, place, frame, found))
            }
            Node::Choice { arms, .. } => {
                let tag = arms.iter().flat_map(|arm| &arm.nodes).find_map(|node| match node {
                    Node::Fixed { at, .. } | Node::Number { at, .. } => Some(start(at)),
                    _ => None,
                });
                found.push(tag);
            }
            Node::Frame { at, endian: None, nodes } => {
                self.starts(nodes, place, (&start(at), &at.width), found)
            }
            Node::Flag { at, bit, .. } => found.push(Some(start(at).plus(&u128::from(*bit).into()))),
            Node::Leaf { at, .. }
            | Node::Array { at, .. }
            | Node::Frame { at, .. }
            | Node::Powers { at, .. } => found.push(Some(start(at))),
            Node::Scatter { pieces, .. } => found.push(pieces.first().map(|piece| start(&piece.at))),
            Node::Number { at, .. } => {
                found.push((!node.any(&mut |node| node.place().is_some() && !holds(node))).then(|| start(at)))
            }
            _ => {}
        }
    }

    /// Keeps the promise of `aligned`: each of those fields is at one offset in every variant.
    pub(super) fn aligned(&self, conditions: &mut Vec<Condition>, report: &mut Report) {
        if self.item.attributes.aligned.is_empty() {
            return;
        }
        let fields = self.fields();
        for name in &self.item.attributes.aligned {
            match fields.iter().find(|field| name.unraw() == field.name) {
                Some(field) if self.is_always_there(&field.occurrences, 0) => {
                    self.aligned_field(name, field, conditions, report)
                }
                Some(_) => report.error(
                    name.span(),
                    format!("`{name}` is not in every variant, so it cannot be read without the tag"),
                ),
                None => {
                    let help = suggest(
                        &name.to_string(),
                        &fields.iter().map(|field| field.name).collect::<Vec<_>>(),
                    );
                    report.error(
                        name.span(),
                        format!("there is no field `{name}` with one type in every variant\n{help}"),
                    );
                }
            }
        }
    }

    fn aligned_field(
        &self,
        name: &Ident,
        field: &Named<'_>,
        conditions: &mut Vec<Condition>,
        report: &mut Report,
    ) {
        let (mut offsets, mut places) = (Vec::new(), Vec::new());
        for occurrence in &field.occurrences {
            let (mut starts, variant) =
                (Vec::new(), occurrence.arms.first().map(|(sum, arm)| self.shape_at(sum).arm_name(*arm)));
            self.starts(self.nodes, &occurrence.place, (&0.into(), &self.design.bits), &mut starts);
            let variant = variant.unwrap_or_else(|| self.item.name.to_string());
            for start in starts {
                let Some(start) = start else {
                    return report.error(name.span(), format!("in `{variant}`, `{name}` is a digit of a larger number and has no offset\nhelp: use `via = compact`"));
                };
                offsets.push(start);
                places.push(format!("bit {{}} in `{variant}`"));
            }
        }
        let same = Num::apply(
            Op::Mul,
            offsets.iter().map(|offset| Num::apply(Op::Equal, [offset.clone(), offsets[0].clone()])),
        );
        let message = || {
            format!(
                "`{name}` is not at one offset: it starts at {}\nhelp: reorder or pad the fields before it, or use `via = compact`, which aligns it",
                places.join(", ")
            )
        };
        conditions.extend(report.require(same, &offsets.iter().collect::<Vec<_>>(), name.span(), message));
    }
}
