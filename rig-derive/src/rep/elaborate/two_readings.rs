//! `i16` and `[u32; 3]` are containers, but look like terms. Where that matters, `via` must say which is
//! meant.

use super::Elaborator;
use proc_macro2::Span;
use rig_rep_core::model::layout::{Layout, Node, Padding};
use rig_rep_core::model::light::{Gather, sort};
use rig_rep_core::model::{Definitions, Head, Prog, Rep, Term};
use rig_rep_core::shared::arith::UNROLLED_BITS;

impl Elaborator<'_> {
    /// For a type without `via`, whose fields and tags make the term `source`.
    pub(super) fn target_has_one_reading(&mut self, source: &Term, span: Span) -> Option<()> {
        let Some(term) = &self.lowered.resolved.target else { return Some(()) };
        let attributes = &self.item.attributes;
        if attributes.of_a_word().is_some() || attributes.keeps_padding.is_some() {
            return Some(());
        }

        // The tag of an enum without fields fills a container, but not a term.
        let is_bare = self.item.fields().next().is_none() && !self.item.has_chosen_tags();
        let source =
            if is_bare && attributes.tag_bits.is_none() { &self.lowered.shape.term() } else { source };
        let Ok(as_term) = Prog::to(term.clone()).run(source, &Definitions::default()) else {
            return Some(());
        };
        let has_same_bits = fills_with_words(source, term) && keeps_order(&as_term);
        let has_same_hashes = factors(source) == [term] || !has_long_array(source);
        if source.inhabited().is(0) || (has_same_bits && has_same_hashes) {
            return Some(());
        }

        let name = &self.item.name;
        let word = word_of(term);
        let note = if has_same_bits {
            format!(
                "\n\
                 note: they have the same bytes, but their hashes may differ for an array of \
                 over {UNROLLED_BITS} bits"
            )
        } else {
            String::new()
        };
        self.report.error(
            span,
            format!(
                "`{term}` can be a container for the bits of `{name}` or a term for its values, \
                 and those are two layouts{note}\n\
                 help: for the term, in which each integer is one `{word}`, add `via = auto`\n\
                 help: for the container, in which fields keep their widths and zeros follow, \
                 add `via = tight`"
            ),
        );
        None
    }
}

/// The integer that a target is, or is an array of.
fn word_of(term: &Term) -> &Term {
    term.children().first().unwrap_or(term)
}

/// Whether `source` holds as many words as `term` does, and nothing else.
fn fills_with_words(source: &Term, term: &Term) -> bool {
    let parts = factors(source);
    let bits = Term::prod(parts.iter().copied().cloned()).size();
    bits == term.size() && parts.iter().all(|part| is_words(part, word_of(term)))
}

/// The parts of nested products. An enum of one variant has no tag in either reading.
fn factors(term: &Term) -> Vec<&Term> {
    match (term.head(), term.children()) {
        (Head::One | Head::Prod, parts) | (Head::Sum, parts @ [_]) => {
            parts.iter().flat_map(factors).collect_vec()
        }
        _ => vec![term],
    }
}

fn is_words(term: &Term, word: &Term) -> bool {
    match term.head() {
        Head::Array(_) => factors(&term.children()[0]).iter().all(|part| is_words(part, word)),
        _ => term == word,
    }
}

/// Whether the words lie in the order of their declaration. `auto` may place a bare one before one in an
/// array.
fn keeps_order(as_term: &Rep) -> bool {
    let Ok(layout) = as_term.check().and_then(|checked| Layout::of(&checked, Padding::Check)) else {
        return false;
    };
    let mut words = Vec::new();
    for node in layout.nodes() {
        node.any(&mut |node| {
            if let Node::Leaf { place, at, .. } = node {
                words.push((place.clone(), at.offset.known()));
            }
            false
        });
    }
    sort(&mut words);
    words.is_sorted_by(|(_, offset), (_, next)| offset < next)
}

fn has_long_array(term: &Term) -> bool {
    match term.head() {
        Head::Array(_) => {
            term.size().and_then(|bits| bits.known()).is_none_or(|bits| bits > UNROLLED_BITS as u128)
        }
        _ => term.children().iter().any(has_long_array),
    }
}
