//! The interpreter. It extends one [`Rep`] in place, which keeps chains flat and frames small.

use super::context::{Context, Outcome, Scope};
use super::prog::{Construct, Function};
use super::{DefId, Definitions, Prog, Rep, TermStep, cost, messages};
use crate::model::check::{CheckError, completed};
use crate::model::derivation::{Axiom, Derivation, Operator, Rule};
use crate::model::prelude::*;
use crate::model::search::{self, Failure};
use crate::model::term::{Head, Label, Pattern, Term};

/// Each field whose place was guessed: the labels that lead to it from the outside in, and the error.
pub(super) type Guesses = Vec<(Vec<Label>, CheckError)>;

pub(super) fn run(
    program: &Prog,
    term: &Term,
    definitions: &Definitions,
) -> Result<(Rep, Guesses), CheckError> {
    let mut machine = Machine {
        definitions,
        calls: Vec::new(),
        steps: 0,
        depth: 0,
        placed: false,
        guesses: Vec::new(),
        label: term.label(),
    };
    let scope = Scope { bindings: Vec::new(), arguments: &[], caller: None };
    let context = Context { scope: &scope, mark: None, lenient: false, reversed: false };

    let mut rep = Rep::refl(term.clone());
    context.within_limits(&rep)?;
    machine.run(program, &mut rep, context)?;
    Ok((rep, machine.guesses))
}

struct Machine<'a> {
    definitions: &'a Definitions,
    /// The definitions that are running, outermost first.
    calls: Vec<DefId>,
    steps: usize,
    depth: usize,
    /// Whether the error on its way out already says which definition it is in.
    placed: bool,
    guesses: Guesses,
    /// That of the term at the start, which a step such as `widen` drops.
    label: &'a Label,
}

impl Machine<'_> {
    fn run<'a>(&mut self, mut program: &'a Prog, rep: &mut Rep, mut context: Context<'a>) -> Outcome {
        self.enter(context)?;
        let outcome = loop {
            match &*program.0 {
                // These four only change the context, so they take no frame.
                Construct::Sym(inner) => {
                    context.reversed = !context.reversed;
                    program = inner;
                }
                Construct::At(mark, inner) => {
                    context.mark = Some(*mark);
                    program = inner;
                }
                Construct::Attempt(inner) => {
                    context.lenient = true;
                    program = inner;
                }
                Construct::Param(index) => {
                    match (context.scope.arguments.get(*index), context.scope.caller) {
                        (Some(argument), Some(caller)) => {
                            context.scope = caller;
                            program = argument;
                        }
                        _ => break messages::no_argument(*index, context),
                    }
                }

                Construct::Axiom(axiom) => break self.axiom(axiom, rep, context),
                Construct::Rule(rule) => break self.rule(rule, rep, context),
                Construct::WithTerm(step, term) => break self.with_term(*step, term, rep, context),
                Construct::Chain(steps) => break self.chain(steps, rep, context),
                Construct::Cong { operator, parts, repeat_last } => {
                    break self.congruence(*operator, parts, *repeat_last, rep, context);
                }
                Construct::Repeat(body) => break self.repeat(body, rep, context),
                Construct::PreMap(body) => break self.map(body, true, rep, context),
                Construct::PostMap(body) => break self.map(body, false, rep, context),
                Construct::Match(clauses) => break self.matching(clauses, rep, context),
                Construct::Call(id, arguments) => break self.call(*id, arguments, rep, context),
                Construct::Function(name, function) => break self.function(name, function, rep, context),
            }
            self.steps += 1;
        };
        self.depth -= 1;
        outcome
    }

    fn enter(&mut self, context: Context<'_>) -> Outcome {
        self.steps += 1;
        self.depth += 1;
        if self.steps > Prog::MAX_STEPS || self.depth > Prog::MAX_DEPTH {
            self.placed = true;
            return Err(messages::endless(self.definitions, &self.calls, self.depth, context));
        }
        Ok(())
    }

    fn axiom(&mut self, axiom: &Axiom, rep: &mut Rep, context: Context<'_>) -> Outcome {
        if context.lenient && !cost::may_fit(axiom, context.reversed, rep.target().head()) {
            return Ok(());
        }
        if matches!(axiom, Axiom::Prod(_)) && !context.reversed {
            context.unroll(rep)?;
        }
        let axiom = completed(rep.target(), axiom, context.reversed);
        self.steps += cost::axiom(&axiom, context.reversed, rep.target());
        context.step(rep, axiom.into())
    }

    fn rule(&mut self, rule: &Rule, rep: &mut Rep, context: Context<'_>) -> Outcome {
        self.steps += cost::rule(rule, rep.target());
        context.step(rep, context.marked(rule.clone().into()))
    }

    fn with_term(&mut self, step: TermStep, term: &Pattern, rep: &mut Rep, context: Context<'_>) -> Outcome {
        self.steps += 4 * cost::size(term);
        let term =
            term.build(&context.scope.bindings).ok_or_else(|| messages::no_whole_term(term, context))?;
        let pad = match step {
            TermStep::Absurd => return self.rule(&Rule::Absurd(term), rep, context),
            TermStep::Point => return self.rule(&Rule::Point(term), rep, context),
            TermStep::Absorb => return self.axiom(&Axiom::Absorb(Some(term)), rep, context),
            TermStep::To => return self.search(&term, rep, context),
            TermStep::PadLeft => Derivation::pad_left,
            TermStep::PadRight => Derivation::pad_right,
        };
        // The padding alone comes first, so that a fault is told of it and not of an axiom around it.
        let point = Rule::Point(term.clone());
        self.rule(&point, &mut Rep::refl(Term::one()), context)?;
        self.steps += 3 * cost::rule(&point, rep.target());
        context.step(rep, context.marked(pad(term)))
    }

    fn search(&mut self, target: &Term, rep: &mut Rep, context: Context<'_>) -> Outcome {
        context.forwards("to")?;
        context.within_limits(&Rep::refl(target.clone()))?;
        match search::find(rep.target(), target, self.label, &mut self.steps) {
            Ok((Derivation::Refl, _)) => rep.claim(Derivation::Refl, target.clone()),
            Ok((found, guesses)) => {
                rep.claim(context.marked(found), target.clone());
                for guess in guesses {
                    // To skip this step, as one that does not fit, would give other bytes.
                    let error = context.fault(guess.explain()).limit();
                    self.guesses.push((guess.labels, error));
                }
            }
            Err(Failure::Misfit(_)) if context.lenient => {}
            Err(Failure::Misfit(fact)) => return Err(context.fault(fact)),
            Err(Failure::Limit(fact)) => return Err(context.fault(fact).limit()),
        }
        Ok(())
    }

    fn function(&mut self, name: &str, function: &Function, rep: &mut Rep, context: Context<'_>) -> Outcome {
        context.forwards(name)?;
        self.steps += cost::function(rep.target());
        match function(rep.target()) {
            Ok(next) => rep.append(next.at(context.mark)),
            Err(error) if context.lenient && !error.is_limit() => {}
            Err(error) => return Err(error.or_at(context.mark)),
        }
        context.within_limits(rep)
    }

    fn chain(&mut self, steps: &[Prog], rep: &mut Rep, context: Context<'_>) -> Outcome {
        for done in 0..steps.len() {
            let step = &steps[if context.reversed { steps.len() - 1 - done } else { done }];
            self.run(step, rep, context).map_err(|error| error.after(done))?;
        }
        Ok(())
    }

    fn congruence(
        &mut self,
        operator: Operator,
        programs: &[Prog],
        repeat_last: bool,
        rep: &mut Rep,
        context: Context<'_>,
    ) -> Outcome {
        let Some(mut parts) = open(operator, programs.len(), repeat_last, rep, context)? else {
            return Ok(());
        };
        for (index, part) in parts.iter_mut().enumerate() {
            let program = &programs[index.min(programs.len() - 1)];
            self.run(program, part, context).map_err(|error| error.inside(rep.target(), index))?;
        }
        self.steps += 6 + 3 * parts.len();
        close(parts, rep, context)
    }

    fn repeat(&mut self, body: &Prog, rep: &mut Rep, context: Context<'_>) -> Outcome {
        let context = context.inside("repeat")?;
        loop {
            let before = rep.target().clone();
            self.run(body, rep, context)?;
            if cost::equal(&before, rep.target(), &mut self.steps) {
                return Ok(());
            }
        }
    }

    fn map(&mut self, body: &Prog, before: bool, rep: &mut Rep, context: Context<'_>) -> Outcome {
        let context = context.inside(if before { "pre_map" } else { "post_map" })?;
        self.enter(context)?;
        if before {
            self.run(body, rep, context)?;
        }
        rep.under(&mut |_, child| self.map(body, before, child, context))?;
        context.within_limits(rep)?;
        if !before {
            self.run(body, rep, context)?;
        }
        self.depth -= 1;
        Ok(())
    }

    fn matching(&mut self, clauses: &[(Pattern, Prog)], rep: &mut Rep, context: Context<'_>) -> Outcome {
        context.forwards("match")?;
        for (pattern, body) in clauses {
            self.steps += cost::clause(pattern, rep.target(), &context.scope.bindings);
            let mut scope = Scope { bindings: context.scope.bindings.clone(), ..*context.scope };
            if pattern.bind(rep.target(), &mut scope.bindings) {
                return self.run(body, rep, Context { scope: &scope, ..context });
            }
        }
        if context.lenient { Ok(()) } else { Err(messages::no_clause(clauses, rep.target(), context)) }
    }

    fn call(&mut self, id: DefId, arguments: &[Prog], rep: &mut Rep, context: Context<'_>) -> Outcome {
        let Some(body) = self.definitions.body(id) else {
            return Err(messages::undefined(self.definitions.name(id), context));
        };
        let scope = Scope { bindings: Vec::new(), arguments, caller: Some(context.scope) };
        self.calls.push(id);
        self.run(body, rep, Context { scope: &scope, ..context }).map_err(|error| self.place(error, id))?;
        self.calls.pop();
        Ok(())
    }

    /// Has an error name the innermost definition alone.
    fn place(&mut self, error: CheckError, id: DefId) -> CheckError {
        if self.placed {
            return error;
        }
        self.placed = true;
        messages::in_definition(&error, self.definitions.name(id))
    }
}

/// The children for a congruence to work on, or none if it does not fit and need not.
fn open(
    operator: Operator,
    given: usize,
    repeat_last: bool,
    rep: &mut Rep,
    context: Context<'_>,
) -> Result<Option<Vec<Rep>>, CheckError> {
    if operator == Operator::Prod {
        context.unroll(rep)?;
    }
    let children = rep.target().children();
    let wanted = if repeat_last { children.len().max(given - 1) } else { given };
    if Operator::of(rep.target()) == Some(operator) && wanted == children.len() {
        Ok(Some(children.iter().cloned().map_to_vec(Rep::refl)))
    } else if context.lenient {
        Ok(None)
    } else {
        context.step(rep, Derivation::Cong(operator, vec![Derivation::Refl; wanted])).map(|()| None)
    }
}

fn close(parts: Vec<Rep>, rep: &mut Rep, context: Context<'_>) -> Outcome {
    // Only under these does the checker ask more of a congruence than its form.
    let is_judged = matches!(rep.target().head(), Head::Tagged(_) | Head::Ranged(_) | Head::Endian(_));
    let mark = if is_judged { context.mark } else { None };
    rep.append(Rep::congruence(rep.target(), parts).at(mark));
    context.within_limits(rep)
}
