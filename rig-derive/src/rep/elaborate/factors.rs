//! A variant as the factors that `at` or a `pattern` places.

use super::Elaborator;
use crate::rep::lower::shape::{self, Shape, ShapeKind};
use crate::syntax::bit_pattern::BitPattern;
use crate::syntax::item::{Field, Variant};
use proc_macro2::Span;
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::{Base, Definitions, Derivation, Head, Num, Operator, Pattern, Prog, Rule, Term};

/// A field, or a part of one that the pattern names by its path.
pub(super) struct Factor {
    pub(super) name: String,
    pub(super) width: Num,
    pub(super) term: Term,
    /// Where its field has `endian`.
    pub(super) endian: Option<Span>,
}

/// The pattern of some factors: `1` for none, and a lone one itself.
fn product(mut factors: Vec<Pattern>) -> Pattern {
    match factors.len() {
        0 => Term::one().into(),
        1 => factors.remove(0),
        _ => Pattern::Prod(factors),
    }
}

/// Adds the factors of a field or a part, and gives the form in which its term has them.
fn open(
    name: String,
    shape: &Shape,
    term: Term,
    pattern: Option<&BitPattern>,
    found: &mut Vec<(String, Term)>,
) -> Pattern {
    let parts: Vec<(String, &Shape, Term)> = match &shape.kind {
        _ if !pattern.is_some_and(|pattern| pattern.opens(&name)) => Vec::new(),
        ShapeKind::Tuple(parts) => {
            (0..).zip(parts).map_to_vec(|(index, part)| (format!("_{index}"), part, part.term()))
        }
        ShapeKind::Adt(adt) if !adt.is_enum => {
            let terms = adt.variants[0].field_terms();
            adt.fields().zip(terms).map_to_vec(|(field, term)| (field.name.clone(), &field.shape, term))
        }
        _ => Vec::new(),
    };
    if parts.is_empty() {
        found.push((name, term));
        return Pattern::Var(found.len() - 1);
    }
    let part = |(member, shape, term)| open(format!("{name}.{member}"), shape, term, pattern, found);
    product(parts.into_iter().map_to_vec(part))
}

impl Elaborator<'_> {
    /// Makes a variant a `Prod` of its factors, each as narrow as `tight` makes it.
    pub(super) fn as_tight_product(
        &mut self,
        variant: &Variant,
        lowered: &shape::Variant,
    ) -> Option<(Derivation, Vec<Factor>)> {
        let mut forms = Vec::new();
        let mut steps = Vec::new();
        let mut factors = Vec::new();
        let mut found = Vec::new();
        let pattern = variant.attributes.pattern.as_ref();
        for (index, term) in lowered.field_terms().into_iter().enumerate() {
            let field = &variant.fields[index];
            forms.push(open(field.name.clone(), &lowered.fields[index].shape, term, pattern, &mut found));
            for (name, term) in &found[factors.len()..] {
                let (step, width) = self.tightened(field, term)?;
                steps.push(step);
                let endian = field.attributes.endian.map(|endian| endian.span);
                factors.push(Factor { name: name.clone(), width, term: term.clone(), endian });
            }
        }

        let form = if lowered.holds_tag() { forms.remove(0) * product(forms) } else { product(forms) };
        let flat = Pattern::Prod((0..factors.len()).map_to_vec(Pattern::Var));
        let regroup = if form == flat { Derivation::Refl } else { Derivation::regroup(form, flat) };
        let narrow = if steps.iter().all(|step| matches!(step, Derivation::Refl)) {
            Derivation::Refl
        } else {
            Derivation::Cong(Operator::Prod, steps)
        };
        Some((regroup >> narrow, factors))
    }

    /// The step that makes a factor as narrow as it can be, and its width then.
    fn tightened(&mut self, field: &Field, term: &Term) -> Option<(Derivation, Num)> {
        let (step, term) = match term.head() {
            Head::Base(Base::Bool) => (Rule::Bit.into(), Base::Bit.into()),
            Head::Base(_) | Head::Opaque(_) => (Derivation::Refl, term.clone()),
            _ => {
                let tight = self.ok(Prog::tight().run(term, &Definitions::default()), field.span)?;
                (tight.derivation().clone(), tight.target().clone())
            }
        };
        Some((step >> self.field_endian(field), term.size().unwrap_or_else(|| 0.into())))
    }
}
