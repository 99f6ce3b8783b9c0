//! Which fields get accessors, and which parts of a value each stands for.

use super::tree::Tree;
use crate::rep::lower::shape::{Adt, Shape, ShapeKind, factor};
use crate::rep::lower::short;
use crate::syntax::attributes::Permission;
use crate::syntax::item::{Field, Item};
use crate::syntax::text_of;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use rig_rep_core::model::layout::Place;
use rig_rep_core::model::light::{Map, PushAll};
use syn::Member;

/// A field in one variant.
#[derive(Clone)]
pub struct Occurrence<'a> {
    pub place: Place,
    pub shape: &'a Shape,
    /// The innermost sum around it, and its arm there.
    pub arm: Option<(Place, usize)>,
    /// All the sums around it.
    pub arms: Vec<(Place, usize)>,
    /// How many inlined types it lies in.
    depth: usize,
    /// Whether its type is spelt differently from the first occurrence's.
    pub needs_cast: bool,
    /// Whether a setter would get round a `validate`.
    pub is_guarded: bool,
    pub permission: Permission,
    /// Its declaration, if it is one of the item's own.
    pub declared: Option<&'a Field>,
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
    let up_to_place = &occurrences[..occurrences.partition_point(|field| field.place <= *place)];
    up_to_place.last().filter(|field| place.is_in(&field.place))
}

impl<'a> Occurrence<'a> {
    /// Converts between its type and the accessor's, which the accessor's bounds make one.
    pub fn converted(&self, value: &TokenStream) -> TokenStream {
        if self.needs_cast { quote!(__rt::Same::cast(#value)) } else { value.clone() }
    }

    /// Whether no value has both.
    fn excludes(&self, other: &Self) -> bool {
        let mut sums = self.arms.iter().zip(&other.arms);
        sums.any(|((sum, arm), (other_sum, other_arm))| sum == other_sum && arm != other_arm)
    }

    /// A part of it, which lies in `arm` if it is a sum.
    fn part(&self, shape: &'a Shape, place: Place, arm: Option<usize>) -> Self {
        let mut part = Self { shape, place, ..self.clone() };
        part.arms.push_some(arm.map(|arm| (self.place.clone(), arm)));
        part.arm = part.arms.last().cloned();
        part
    }
}

/// Whether a field of this shape holds anything that an accessor could give.
pub fn is_stored(shape: &Shape) -> bool {
    !matches!(shape.kind, ShapeKind::Unit | ShapeKind::Phantom | ShapeKind::Skipped | ShapeKind::Never)
}

/// A type's text as any scope would write it.
fn spelling(shape: &Shape) -> String {
    let mut text = String::new();
    shape.walk(&mut |shape| match &shape.kind {
        ShapeKind::Opaque(leaf) => text += &short(&leaf.text),
        ShapeKind::Array(_, length) => text += &format!("[{}]", length.num),
        ShapeKind::Tuple(parts) => text += &format!("({})", parts.len()),
        ShapeKind::Option(_) => text += "?",
        ShapeKind::Result(_) => text += "!",
        ShapeKind::Adt(adt) => {
            text.extend(adt.variants.iter().map(|variant| format!("{{{}}}", variant.name)))
        }
        _ => text += &short(&text_of(&shape.ty)),
    });
    text
}

/// The fields, through `inline`. Where one name would be two fields of one value, the outer
/// one has it. A name with several types has no accessor.
pub fn named<'a>(item: &'a Item, tree: Tree<'a>) -> Vec<Named<'a>> {
    let root = Occurrence {
        place: Place::ROOT,
        shape: tree.shape,
        arm: None,
        arms: Vec::new(),
        depth: 0,
        needs_cast: false,
        is_guarded: false,
        permission: Permission::ReadWrite,
        declared: None,
        visibility: quote!(pub),
        keys: Vec::new(),
    };
    let mut gatherer = Gatherer { item, fields: Vec::new(), indices: Map::new() };
    gatherer.inside(&root);

    let mut fields = gatherer.fields;
    fields.retain_mut(|field| keep_outermost(&mut field.occurrences) && unify_types(&mut field.occurrences));
    fields
}

/// Removes the occurrences that an outer one hides. It gives `false` if a value could still have two.
fn keep_outermost(occurrences: &mut Vec<Occurrence<'_>>) -> bool {
    if occurrences.iter().all(|occurrence| occurrence.depth <= 1) {
        return true;
    }
    let all = occurrences.clone();
    occurrences.retain(|inner| !all.iter().any(|outer| outer.depth < inner.depth && !outer.excludes(inner)));

    (0..occurrences.len())
        .all(|index| occurrences[..index].iter().all(|earlier| earlier.excludes(&occurrences[index])))
}

/// Marks the occurrences that spell the first's type another way. It gives `false` if one has another type.
fn unify_types(occurrences: &mut [Occurrence<'_>]) -> bool {
    let [first, others @ ..] = occurrences else { return true };
    if others.is_empty() {
        return true;
    }
    let written = first.shape.ty.to_string();
    let meant = spelling(first.shape);
    for other in others {
        other.needs_cast = other.shape.ty.to_string() != written;
        if other.needs_cast && spelling(other.shape) != meant {
            return false;
        }
    }
    true
}

/// A walk that collects the occurrences of each name.
struct Gatherer<'a> {
    item: &'a Item,
    fields: Vec<Named<'a>>,
    /// Where each name is in `fields`.
    indices: Map<&'a str, usize>,
}

impl<'a> Gatherer<'a> {
    fn inside(&mut self, outer: &Occurrence<'a>) {
        let place = &outer.place;
        match &outer.shape.kind {
            ShapeKind::Tuple(parts) => {
                for (index, shape) in parts.iter().enumerate() {
                    self.inside(&outer.part(shape, factor(place, index, parts.len()), None));
                }
            }
            ShapeKind::Option(some) => self.inside(&outer.part(some, place.child(1), Some(1))),
            ShapeKind::Result(arms) => {
                for (arm, shape) in arms.iter().enumerate() {
                    self.inside(&outer.part(shape, place.child(arm as u32), Some(arm)));
                }
            }
            ShapeKind::Adt(adt) => {
                for arm in 0..adt.variants.len() {
                    self.variant(outer, adt, arm);
                }
            }
            _ => {}
        }
    }

    fn variant(&mut self, outer: &Occurrence<'a>, adt: &'a Adt, arm: usize) {
        let is_item = adt.path.is_some();
        let is_items_struct = is_item && !adt.is_enum;
        let payload = adt.payload(&outer.place, arm);
        for (index, (field, place)) in adt.variants[arm].places(&payload).enumerate() {
            let mut inner = outer.part(&field.shape, place, adt.is_enum.then_some(arm));
            inner.depth = outer.depth + 1;
            inner.is_guarded = outer.is_guarded || adt.is_validated;
            inner.declared = is_item.then(|| &self.item.variants[arm].fields[index]);
            if field.permission != Permission::ReadWrite {
                inner.permission = field.permission;
            }
            match (inner.declared, field.privacy) {
                (Some(declared), _) if !adt.is_enum => {
                    inner.visibility = declared.visibility.to_token_stream()
                }
                (None, Some(group)) => inner.keys.push((&outer.shape.ty, group)),
                _ => {}
            }

            let has_name = matches!(field.member, Member::Named(_)) || is_items_struct;
            if has_name && is_stored(&field.shape) {
                self.add(&field.name, &field.member, inner.clone());
            }
            self.inside(&inner);
        }
    }

    fn add(&mut self, name: &'a str, member: &'a Member, occurrence: Occurrence<'a>) {
        let index = *self.indices.get_or_insert(name, self.fields.len());
        if index == self.fields.len() {
            self.fields.push(Named { name, member, occurrences: Vec::new() });
        }
        self.fields[index].occurrences.push(occurrence);
    }
}

/// Whether every value has one of the occurrences. They are in the order of their places.
pub fn is_always_there(tree: Tree<'_>, occurrences: &[Occurrence<'_>]) -> bool {
    covers_every_arm(tree, occurrences, 0)
}

/// The same for occurrences that lie in the same arms of the outermost `depth` sums.
fn covers_every_arm(tree: Tree<'_>, occurrences: &[Occurrence<'_>], depth: usize) -> bool {
    let Some((sum, _)) = occurrences[0].arms.get(depth) else { return true };
    let mut covered = Vec::new();
    for in_one_arm in occurrences.chunk_by(|a, b| a.arms.get(depth) == b.arms.get(depth)) {
        let Some((_, arm)) = in_one_arm[0].arms.get(depth) else { continue };
        if covers_every_arm(tree, in_one_arm, depth + 1) {
            covered.push(*arm);
        }
    }

    let term = tree.shape_at(sum).term();
    let mut arms = term.children().iter().enumerate();
    arms.all(|(arm, payload)| covered.binary_search(&arm).is_ok() || payload.inhabited().is(0))
}
