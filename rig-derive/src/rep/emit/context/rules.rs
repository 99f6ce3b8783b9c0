//! Which parts of a layout have an access rule.

use super::nodes::has_place;
use crate::rep::lower::shape::{Shape, ShapeKind, factor};
use rig_rep_core::model::layout::{Node, Place};
use rig_rep_core::shared::flags::Flags;

/// A field that a `Writeback` does not write as it was read.
pub struct Ruled {
    /// The flag of its access rule.
    pub flag: Flags,
    /// A step of [`Place::EACH`] stands for any element.
    place: Place,
}

impl Ruled {
    /// Whether a node has some of the field, and nothing else.
    pub fn covers(&self, node: &Node) -> bool {
        let is_inside = |place: &Place| {
            let mut steps = self.place.0.iter().zip(&place.0);
            place.0.len() >= self.place.0.len()
                && steps.all(|(step, other)| step == other || *step == Place::EACH)
        };
        has_place(node, &is_inside) && !has_place(node, &|place| !is_inside(place))
    }
}

/// Those fields, through `inline`.
pub fn ruled(shape: &Shape) -> Vec<Ruled> {
    fn gather(shape: &Shape, place: &Place, all: &mut Vec<Ruled>) {
        match &shape.kind {
            ShapeKind::Tuple(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    gather(part, &factor(place, index, parts.len()), all);
                }
            }
            ShapeKind::Array(element, _) => gather(element, &place.child(Place::EACH), all),
            ShapeKind::Option(some) => gather(some, &place.child(1), all),
            ShapeKind::Result(arms) => {
                gather(&arms[0], &place.child(0), all);
                gather(&arms[1], &place.child(1), all);
            }
            ShapeKind::Adt(adt) => {
                for (arm, variant) in adt.variants.iter().enumerate() {
                    for (field, place) in variant.places(&adt.payload(place, arm)) {
                        match field.permission.flag() {
                            Some(flag) => all.push(Ruled { flag, place }),
                            None => gather(&field.shape, &place, all),
                        }
                    }
                }
            }
            _ => {}
        }
    }
    let mut all = Vec::new();
    gather(shape, &Place::ROOT, &mut all);
    all
}
