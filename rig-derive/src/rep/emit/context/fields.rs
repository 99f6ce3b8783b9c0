//! Which fields get accessors, and where each lies.

use super::tree::Tree;
use crate::rep::lower::shape::{Kind, Shape, factor};
use crate::rep::lower::short;
use crate::syntax::attributes::Permission;
use crate::syntax::item::{Field, Item};
use crate::syntax::text_of;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use rig_rep_core::model::layout::Place;
use std::collections::HashMap;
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
    let mut all = Vec::new();
    gather(item, &root, &mut all, &mut HashMap::new());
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
        let Some((first, others)) = occurrences.split_first_mut().filter(|(_, others)| !others.is_empty())
        else {
            return true;
        };
        let ty = first.shape.ty.to_string();
        let spelt = spelling(first.shape);
        others.iter_mut().all(|other| {
            other.needs_cast = other.shape.ty.to_string() != ty;
            !other.needs_cast || spelling(other.shape) == spelt
        })
    });
    all
}

fn gather<'a>(
    item: &'a Item,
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
            gather(item, &part(own, factor(place, index, parts.len()), None), all, indices)
        }),
        Kind::Option(some) => gather(item, &part(some, place.child(1), Some(1)), all, indices),
        Kind::Result(arms) => (0..2).for_each(|arm| {
            gather(item, &part(&arms[arm], place.child(arm as u32), Some(arm)), all, indices)
        }),
        Kind::Adt(adt) => {
            for (arm, variant) in adt.variants.iter().enumerate() {
                for (index, (field, place)) in variant.places(&adt.payload(place, arm)).enumerate() {
                    let mut inner = part(&field.shape, place, adt.is_enum.then_some(arm));
                    inner.depth = outer.depth + 1;
                    inner.is_guarded = outer.is_guarded || adt.is_validated;
                    inner.declared = adt.path.as_ref().map(|_| &item.variants[arm].fields[index]);
                    if field.permission != Permission::ReadWrite {
                        inner.permission = field.permission;
                    }
                    match (&adt.path, field.privacy) {
                        (Some(_), _) if !adt.is_enum => {
                            inner.visibility = item.variants[0].fields[index].visibility.to_token_stream()
                        }
                        (None, Some(group)) => inner.keys.push((&outer.shape.ty, group)),
                        _ => {}
                    }
                    let is_listed =
                        matches!(field.member, Member::Named(_)) || (adt.path.is_some() && !adt.is_enum);
                    if is_listed
                        && !matches!(
                            field.shape.kind,
                            Kind::Unit | Kind::Phantom | Kind::Skipped | Kind::Never
                        )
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
                    gather(item, &inner, all, indices);
                }
            }
        }
        _ => {}
    }
}

/// Whether every value has one of the occurrences. They are in the order of their places.
pub fn is_always_there(tree: Tree<'_>, occurrences: &[Occurrence<'_>], depth: usize) -> bool {
    let Some((sum, _)) = occurrences[0].arms.get(depth) else { return true };
    let term = tree.shape_at(sum).term();
    let mut covered = Vec::new();
    for same in occurrences.chunk_by(|a, b| a.arms.get(depth) == b.arms.get(depth)) {
        covered.extend(
            same[0].arms.get(depth).filter(|_| is_always_there(tree, same, depth + 1)).map(|(_, arm)| *arm),
        );
    }
    term.children()
        .iter()
        .enumerate()
        .all(|(arm, term)| covered.binary_search(&arm).is_ok() || term.inhabited().is(0))
}
