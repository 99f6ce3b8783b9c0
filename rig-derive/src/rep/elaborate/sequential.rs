//! Fields that follow each other, and the program that `via` or the target then asks for.

use super::Elaborator;
use crate::rep::lower::spelled;
use proc_macro2::Span;
use rig_rep_core::model::{CheckError, Definitions, Derivation, Prog, Rep, Term, check};

/// How the help ends where `auto` finds no place for a part.
const ADVICE_OF_AUTO: &str = ", or choose the layout with `via`";

/// Follows advice that spells out what `auto` would have to guess.
const GUESS_NOTE: &str = "note: a field fits in several places of the target, so `auto` will not choose; \
    that `via` takes the first";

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
            self.ends_at_the_target(&program, &rep, wanted, span)?;
        }
        if self.lowered.via.is_some() || wanted.is_some() {
            self.derivation = Some(spelled(&self.ok(rep.check(), span)?.normalised()));
        }

        let fill = self.fill(&rep);
        Some((source, preparation >> rep.derivation().clone() >> fill))
    }

    fn ends_at_the_target(&mut self, program: &Prog, rep: &Rep, wanted: &Term, span: Span) -> Option<()> {
        let found = rep.target();
        if found == wanted {
            return Some(());
        }
        let completed = program.clone() >> Prog::to(wanted.clone());
        let help = match route(&completed, rep.source(), &self.lowered.resolved.definitions) {
            Route::Auto => "add the missing steps, or end with `>> auto` to have them found".into(),
            Route::Guessed(steps) => format!("add the missing steps, as in `via = {steps}`\n{GUESS_NOTE}"),
            Route::None => way_to_the_target(rep.source(), wanted),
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

/// What comes of a program that ends with `auto`.
enum Route {
    Auto,
    /// It would be refused for guessing. These are its steps, with those guesses.
    Guessed(String),
    None,
}

fn route(program: &Prog, source: &Term, definitions: &Definitions) -> Route {
    match program.run_guessing(source, definitions) {
        Ok((_, guesses)) if guesses.is_empty() => Route::Auto,
        Ok((rep, _)) => {
            rep.check().map_or(Route::None, |checked| Route::Guessed(spelled(&checked.normalised())))
        }
        Err(_) => Route::None,
    }
}

/// Advice for a `via` that starts at `source`, and after which `auto` cannot reach the target.
fn way_to_the_target(source: &Term, target: &Term) -> String {
    const KEEP_STEPS: &str = "to keep the steps, remove `target` and any `auto`";
    match route(&Prog::to(target.clone()), source, &Definitions::default()) {
        Route::Auto => format!("to keep the target, write just `via = auto`; {KEEP_STEPS}"),
        Route::Guessed(steps) => {
            format!("to keep the target, write `via = {steps}`; {KEEP_STEPS}\n{GUESS_NOTE}")
        }
        Route::None => format!("{KEEP_STEPS}; the type does not fit this target as it is"),
    }
}
