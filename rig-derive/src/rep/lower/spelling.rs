//! Types and derivations as a user would write them.

use super::length_name;
use crate::generated::gate::ungated;
use crate::resolve::is_built_in_term;
use crate::syntax::unqualified;
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::{Axiom, Derivation, Head, Num, Opaque, Rule, Symbol, Term};

/// The text of a type that code names, as a user might spell it.
pub fn short(text: &str) -> String {
    unqualified(&ungated(text))
}

/// A derivation as text that `via` reads back.
pub fn spelled(derivation: &Derivation) -> String {
    respelled(derivation).to_string()
}

fn respelled(derivation: &Derivation) -> Derivation {
    let all = |parts: &[Derivation]| parts.iter().map_to_vec(respelled);
    match derivation {
        Derivation::Rule(Rule::Point(term)) => Rule::Point(as_written(term)).into(),
        Derivation::Rule(Rule::Absurd(term)) => Rule::Absurd(as_written(term)).into(),
        Derivation::Axiom(Axiom::Absorb(factor)) => Axiom::Absorb(factor.as_ref().map(as_written)).into(),
        Derivation::Sym(inner) => respelled(inner).sym(),
        Derivation::Trans(steps) => Derivation::Trans(all(steps)),
        Derivation::Cong(operator, parts) => Derivation::Cong(*operator, all(parts)),
        step => step.clone(),
    }
}

/// A length's name has its slot in it, and a leaf's may need `opaque(..)`.
fn as_written(term: &Term) -> Term {
    let mut parts = term.children().iter().map_to_vec(as_written);
    match term.head() {
        Head::Opaque(leaf) if !names_a_leaf(&leaf.name) => {
            Term::opaque(Opaque::new(&format!("opaque({leaf})")))
        }
        Head::Array(len) => parts.remove(0).array(match len.parts().0 {
            Some((_, Symbol::Constant(name))) => Num::constant(Opaque::new(length_name(name))),
            _ => len.clone(),
        }),
        Head::Add => parts.remove(0) + parts.remove(0),
        Head::Mul => parts.remove(0) * parts.remove(0),
        Head::Sum => Term::sum(parts),
        Head::Prod => Term::prod(parts),
        _ => term.clone(),
    }
}

/// Whether a term reads the text as a leaf. `Option<u8>` is a sum there, and `T~Codec` is no term at all.
fn names_a_leaf(text: &str) -> bool {
    let path = syn::parse_str::<syn::Path>(text).ok();
    let last = path.as_ref().and_then(|path| path.segments.last());
    last.is_some_and(|last| !is_built_in_term(&last.ident.to_string()))
}
