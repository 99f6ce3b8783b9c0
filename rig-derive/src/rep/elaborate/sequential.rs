//! Fields that follow each other, and the program that `via` or the target then asks for.

use super::Elaborator;
use crate::rep::lower::spelled;
use proc_macro2::Span;
use rig_rep_core::model::{CheckError, Definitions, Derivation, Prog, Rep, Term, check};

/// How the help ends where `auto` finds no place for a part.
const ADVICE_OF_AUTO: &str = ", or choose the layout with `via`";

impl Elaborator<'_> {
    /// Fields in order, then `via`, then whatever fills the container.
    pub(super) fn sequential(&mut self) -> Option<(Term, Derivation)> {
        let source = self.tagged_source();
        let preparation = self.prepare_fields();
        let prepared = match preparation {
            Derivation::Refl => source.clone(),
            _ => self.ok(check(&source, &preparation), self.item.name.span())?.target().clone(),
        };

        let wanted = self.lowered.target.as_ref().and_then(|(target, span)| Some((target.term()?, *span)));
        let (program, span) = match (&self.lowered.via, &wanted, &self.container) {
            (Some(via), ..) => via.clone(),
            (None, Some((term, span)), _) => (Prog::to(term.clone()), *span),
            (None, None, &Some((_, span))) => {
                self.target_has_one_reading(&prepared, span)?;
                (Prog::tight(), span)
            }
            (None, None, None) => return Some((source, preparation)),
        };
        let rep = self.run(&program, &prepared, span)?;
        if let Some((wanted, _)) = &wanted {
            self.ends_at_the_target(&prepared, rep.target(), wanted, span)?;
        }
        if self.lowered.via.is_some() || wanted.is_some() {
            self.derivation = Some(spelled(&self.ok(rep.check(), span)?.normalised()));
        }

        let fill = self.fill(rep.target());
        Some((source, preparation >> rep.derivation().clone() >> fill))
    }

    fn ends_at_the_target(&mut self, source: &Term, found: &Term, wanted: &Term, span: Span) -> Option<()> {
        if found == wanted {
            return Some(());
        }
        let help = if leads_to(found, wanted) {
            "add the missing steps, or end with `>> auto` to have them found"
        } else {
            way_to_the_target(source, wanted)
        };
        let message = format!("the derivation ends at {found:#}, but the target is {wanted:#}\nhelp: {help}");
        self.report.error(span, message);
        None
    }

    pub(super) fn run(&mut self, program: &Prog, term: &Term, span: Span) -> Option<Rep> {
        let resolved = &self.lowered.resolved;
        let (rep, guesses) = match program.run_guessing(term, &resolved.definitions) {
            Ok(found) => found,
            Err(error) => {
                self.refuse_program(&error, term, span);
                return None;
            }
        };
        self.nothing_is_guessed(&guesses, &rep, span)?;
        Some(rep)
    }

    /// Reports the error of a program that ran on `term`, with what the model cannot know of the item.
    fn refuse_program(&mut self, error: &CheckError, term: &Term, span: Span) {
        let resolved = &self.lowered.resolved;
        let plain = error.to_string();
        let mut message = plain.clone();
        // The item has taken that advice already.
        if let (Some(start), Some(_)) = (plain.strip_suffix(ADVICE_OF_AUTO), &self.lowered.via) {
            message = match &resolved.target {
                Some(wanted) => format!("{start}\nhelp: or {}", way_to_the_target(term, wanted)),
                None => start.into(),
            };
        }
        // The step may be in a `program!` that many types use.
        if resolved.has_calls {
            message += &format!("\nnote: the layout being derived is that of `{}`", self.item.name);
        }
        if message == plain {
            self.report.rejected(error, span);
        } else {
            self.report.error(self.report.span(error.mark(), span), message);
        }
    }
}

/// Whether `auto` finds a way.
fn leads_to(source: &Term, target: &Term) -> bool {
    Prog::to(target.clone()).run_guessing(source, &Definitions::default()).is_ok()
}

/// Advice for a `via` that starts at `source`, and after which `auto` cannot reach the target.
fn way_to_the_target(source: &Term, target: &Term) -> &'static str {
    if leads_to(source, target) {
        "to keep the target, write just `via = auto`; to keep the steps, remove `target` and any `auto`"
    } else {
        "to keep the steps, remove `target` and any `auto`; the type does not fit this target as it is"
    }
}
