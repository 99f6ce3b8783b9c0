//! Why the search found nothing.

use super::count::{is_counted, log2_values, values};
use super::{Form, MAX_CASES};
use crate::model::derivation::Derivation;
use crate::model::prelude::*;
use crate::model::term::{Head, Label, Term};

/// A part of the source that has no place, or a part of the target that nothing fills.
#[derive(Clone)]
pub(super) struct Misfit {
    part: Term,
    /// The labels around the part, from the inside out.
    labels: Vec<Label>,
    unfilled: bool,
    /// The part of the target that a name tied it to.
    namesake: Option<Term>,
}

#[derive(Clone)]
pub(super) enum Stop {
    Misfit(Box<Misfit>),
    /// This ends the whole search, so that no result depends on where the limits are.
    Limit,
}

pub(super) type Found<T = Derivation> = Result<T, Stop>;

/// Tells a misfit, after which there may be another way, from a limit.
pub(super) fn settled<T>(found: Found<T>) -> Found<Result<T, Box<Misfit>>> {
    match found {
        Ok(value) => Ok(Ok(value)),
        Err(Stop::Misfit(misfit)) => Ok(Err(misfit)),
        Err(Stop::Limit) => Err(Stop::Limit),
    }
}

impl From<Box<Misfit>> for Stop {
    fn from(misfit: Box<Misfit>) -> Self {
        Self::Misfit(misfit)
    }
}

impl Misfit {
    pub(super) fn of(part: &Form) -> Box<Self> {
        Box::new(Self { part: part.term.clone(), labels: Vec::new(), unfilled: false, namesake: None })
            .within(&part.label)
    }

    pub(super) fn unfilled(part: &Form) -> Box<Self> {
        Box::new(Self { unfilled: true, ..*Self::of(part) })
    }

    pub(super) fn within(mut self: Box<Self>, label: &Label) -> Box<Self> {
        if *label != Label::default() && !self.unfilled {
            self.labels.push(label.clone());
        }
        self
    }

    pub(super) fn namesake(mut self: Box<Self>, place: &Form) -> Box<Self> {
        self.namesake.get_or_insert_with(|| place.term.clone());
        self
    }

    pub(super) fn is_named(&self) -> bool {
        !self.labels.is_empty()
    }

    pub(super) fn explain(&self, source: &Term, target: &Term) -> String {
        let mut lines = vec![format!("`auto` finds no way from {source:#} to {target:#}: {}", self.fact())];
        if let Some((more, fewer)) = surplus(source, target) {
            lines.push(format!("note: the source has {more} values, but the target has only {fewer}"));
        }
        let help = match (self.part.head(), &self.namesake) {
            _ if self.unfilled => "pad with an integer type, or give the source a field for it",
            (Head::Tagged(_) | Head::Ranged(_), _) => {
                "an enum's discriminants stay its tags, so the target needs the same ones in the same order"
            }
            (_, Some(_)) => "parts of one name are always paired: make room there, or rename one of them",
            _ => "make room for it in the target, or choose the layout with `via`",
        };
        lines.push(format!("help: {help}"));
        lines.join("\n")
    }

    fn fact(&self) -> String {
        let mut names = Vec::new();
        for Label { field, variant } in &self.labels {
            let field = field.iter().map(|name| format!("field `{name}`"));
            for name in field.chain(variant.iter().map(|name| format!("variant `{name}`"))) {
                if !names.contains(&name) {
                    names.push(name);
                }
            }
        }

        let part = &self.part;
        let subject =
            if names.is_empty() { format!("{part:#}") } else { format!("{} ({part:#})", names.join(" of ")) };
        match &self.namesake {
            _ if self.unfilled => {
                format!("nothing fills the target's {subject}, which has no default to pad with")
            }
            Some(place) => format!("{subject} has no place in {place:#}"),
            None => format!("{subject} has no place"),
        }
    }
}

pub(super) fn gave_up(source: &Term, target: &Term) -> String {
    format!(
        "`auto` gave up on the way from {source:#} to {target:#}: the parts that differ are past its limit \
         of {MAX_CASES} cases, or on work\n\
         help: give fields that belong together one name, or go in steps with `to(..)`"
    )
}

/// The two counts of values, if both are known and the source has more.
fn surplus(source: &Term, target: &Term) -> Option<(String, String)> {
    if !is_counted(source) || !is_counted(target) {
        return None;
    }
    let has_more = match (values(source), values(target)) {
        (Some(source), Some(target)) => source > target,
        _ => log2_values(source) > log2_values(target) + 0.01,
    };
    let shown = |term: &Term| match values(term) {
        Some(count) => count.to_string(),
        None => format!("about 2^{:.2}", log2_values(term)),
    };
    has_more.then(|| (shown(source), shown(target)))
}
