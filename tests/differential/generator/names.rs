//! What `LAYOUT` calls the parts of a value, by the manual.

use super::Case;
use super::item::{Item, Target};
use super::ty::{Contents, Ty};
use rig_rep_core::model::{Base, Value};
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub struct Names {
    /// Each number by its path, with its width.
    pub numbers: HashMap<String, (u128, usize)>,
    /// The variants that the value is in, at any depth.
    pub variants: HashSet<String>,
    /// The variants that start every path, before any field has a name. A part leaves them out.
    pub outermost: Vec<String>,
}

/// Who lays a type out. A tuple of one has a name for its part only in the runtime's own impl.
#[derive(Clone, Copy, PartialEq)]
enum By {
    Derive,
    Runtime,
}

fn join(path: &str, name: &str) -> String {
    if path.is_empty() { name.into() } else { format!("{path}.{name}") }
}

/// The values of `count` factors, of which a lone one is its own product.
fn factors(value: &Value, count: usize) -> &[Value] {
    match value {
        Value::Tuple(parts) if count != 1 => parts,
        _ => std::slice::from_ref(value),
    }
}

impl Names {
    pub fn of(case: &Case, value: &Value) -> Self {
        let mut names = Self::default();
        names.case(case, value, "");
        names
    }

    fn case(&mut self, case: &Case, value: &Value, path: &str) {
        match &case.item.target {
            Some(Target::Type(target)) if !target.item.is_plain() => {
                self.case(target, &case.description.definition().embed(value).unwrap(), path)
            }
            _ => self.item(&case.item, value, path),
        }
    }

    fn variant(&mut self, path: &str, name: &str) -> String {
        self.variants.insert(name.into());
        if path == self.outermost.last().map_or("", |last| last) {
            self.outermost.push(join(path, name));
        }
        join(path, name)
    }

    fn item(&mut self, item: &Item, value: &Value, path: &str) {
        let (variant, payload, path) = match value {
            Value::Arm(arm, payload) if item.is_enum => {
                (&item.variants[*arm], &**payload, self.variant(path, &item.variants[*arm].name))
            }
            _ => (&item.variants[0], value, path.into()),
        };
        let count = variant.fields.len();
        let values = match factors(payload, if variant.holds_tag() { 2 } else { count }) {
            [raw, rest] if variant.holds_tag() => {
                [std::slice::from_ref(raw), factors(rest, count - 1)].concat()
            }
            values => values.to_vec(),
        };
        for (index, (field, value)) in variant.fields.iter().zip(&values).enumerate() {
            let name = field.name.clone().or((count > 1).then(|| index.to_string()));
            self.ty(&field.ty, value, &name.map_or(path.clone(), |name| join(&path, &name)), By::Derive);
        }
    }

    fn ty(&mut self, ty: &Ty, value: &Value, path: &str, by: By) {
        match (ty, value) {
            (Ty::Base(base), Value::Bits(bits)) => {
                self.numbers.insert(path.into(), (*bits, base.bits()));
                if *base == Base::Bool {
                    self.variants.insert((*bits == 1).to_string());
                }
            }
            (Ty::Tuple(parts), _) if parts.len() == 1 && by == By::Derive => {
                self.ty(&parts[0], value, path, by)
            }
            (Ty::Tuple(parts), _) => {
                for (index, (part, value)) in parts.iter().zip(factors(value, parts.len())).enumerate() {
                    self.ty(part, value, &join(path, &index.to_string()), by);
                }
            }
            (Ty::Array(element, _), Value::Tuple(values)) => {
                for (index, value) in values.iter().enumerate() {
                    self.ty(element, value, &format!("{path}[{index}]"), by);
                }
            }
            (Ty::Option(some), Value::Arm(arm, payload)) => {
                let path = self.variant(path, ["None", "Some"][*arm]);
                self.ty([&Ty::Unit, some][*arm], payload, &path, by);
            }
            (Ty::Result(arms), Value::Arm(arm, payload)) => {
                let path = self.variant(path, ["Ok", "Err"][*arm]);
                self.ty(&arms[*arm], payload, &path, by);
            }
            (Ty::Inline(case), _) => self.item(&case.item, value, path),
            (Ty::Leaf(leaf) | Ty::Parameter(leaf, _), _) => match &leaf.contents {
                Contents::Case(case) => self.case(case, value, path),
                Contents::Like(ty) => self.ty(ty, value, path, By::Runtime),
            },
            _ => {}
        }
    }
}
