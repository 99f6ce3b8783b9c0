//! The interpreter. It extends one [`Rep`] in place, which keeps chains flat and frames small.

use super::prog::{Function, Kind};
use super::{DefId, Definitions, Prog, Rep, TermStep, cost};
use crate::model::check::{completed, target_of};
use crate::model::search::{self, Failure};
use crate::model::{
    Axiom, Bindings, CheckError, Derivation, Head, Label, Mark, Operator, Pattern, Rule, Term, prelude::*,
};

type Outcome = Result<(), CheckError>;

/// Each field whose place was guessed: the labels that lead to it from the outside in, and the error.
type Guesses = Vec<(Vec<Label>, CheckError)>;

impl Prog {
    /// Runs the program on `term`.
    ///
    /// # Errors
    ///
    /// The first step that does not fit, the limit that was passed, or the fields whose places
    /// [`to`](Self::to) would have to guess.
    pub fn run(&self, term: &Term, definitions: &Definitions) -> Result<Rep, CheckError> {
        let (rep, guesses) = self.run_guessing(term, definitions)?;
        CheckError::all(guesses.into_iter().map(|(_, error)| error).collect()).map(|()| rep)
    }

    /// Runs the program on `term`, and lets [`to`](Self::to) guess. Each guess comes back as the
    /// labels that lead to its field, from the outside in, and the error that [`run`](Self::run) gives.
    ///
    /// # Errors
    ///
    /// The first step that does not fit, or the limit that was passed.
    pub fn run_guessing(&self, term: &Term, definitions: &Definitions) -> Result<(Rep, Guesses), CheckError> {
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
        within_limits(&rep, context)?;
        machine.run(self, &mut rep, context)?;
        Ok((rep, machine.guesses))
    }

    /// Goes on from the target of `rep`: the paper's `$`.
    ///
    /// # Errors
    ///
    /// Those of [`run`](Self::run).
    pub fn apply(&self, rep: Rep, definitions: &Definitions) -> Result<Rep, CheckError> {
        rep.then(self, definitions)
    }
}

impl Rep {
    /// Goes on from the target with `program`: the paper's `$>`.
    ///
    /// # Errors
    ///
    /// Those of [`Prog::run`].
    pub fn then(mut self, program: &Prog, definitions: &Definitions) -> Result<Self, CheckError> {
        self.append(program.run(self.target(), definitions)?);
        Ok(self)
    }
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

/// What the variables and parameters of a definition stand for.
struct Scope<'a> {
    bindings: Bindings,
    arguments: &'a [Prog],
    caller: Option<&'a Scope<'a>>,
}

#[derive(Clone, Copy)]
struct Context<'a> {
    scope: &'a Scope<'a>,
    mark: Option<Mark>,
    /// Whether a step that does not fit is `refl`.
    lenient: bool,
    reversed: bool,
}

impl Context<'_> {
    fn fault(self, fact: String) -> CheckError {
        CheckError::new(fact, self.mark)
    }

    /// The mode for the inside of `name`, which is lenient and runs forwards only.
    fn inside(self, name: &str) -> Result<Self, CheckError> {
        self.forwards(name).map(|()| Self { lenient: true, ..self })
    }

    fn forwards(self, name: &str) -> Outcome {
        if !self.reversed {
            return Ok(());
        }
        Err(self.fault(format!(
            "`sym` reverses isomorphisms, but `{name}` chooses its steps by the term and has no inverse\nhelp: write `to(A)` to get back to a term A"
        )))
    }

    /// Has the checker judge one step.
    fn step(self, rep: &mut Rep, step: Derivation) -> Outcome {
        let step = if self.reversed { step.sym() } else { step };
        match Rep::new(rep.target().clone(), step) {
            Ok(next) => rep.append(next),
            Err(error) if self.lenient && error.found().is_some() => {}
            Err(error) => return Err(error.or_at(self.mark)),
        }
        Ok(())
    }

    fn marked(self, step: Derivation) -> Derivation {
        self.mark.into_iter().fold(step, Derivation::at)
    }

    /// Lets `prod` and `Prod(..)` take an array.
    fn unroll(self, rep: &mut Rep) -> Outcome {
        match rep.target().head() {
            Head::Array(len) if len.known().is_some() && !self.lenient => {
                Self { reversed: false, ..self }.step(rep, Axiom::Unroll.into())
            }
            _ => Ok(()),
        }
    }
}

fn within_limits(rep: &Rep, context: Context<'_>) -> Outcome {
    if !rep.target().is_too_large() {
        return Ok(());
    }
    target_of(rep.target(), &context.marked(Derivation::Refl)).map(drop)
}

impl Machine<'_> {
    fn run<'a>(&mut self, mut program: &'a Prog, rep: &mut Rep, mut context: Context<'a>) -> Outcome {
        self.enter(context)?;
        let outcome = loop {
            match &*program.0 {
                Kind::Sym(inner) => (program, context.reversed) = (inner, !context.reversed),
                Kind::At(mark, inner) => (program, context.mark) = (inner, Some(*mark)),
                Kind::Attempt(inner) => (program, context.lenient) = (inner, true),
                Kind::Param(index) => match (context.scope.arguments.get(*index), context.scope.caller) {
                    (Some(argument), Some(caller)) => (program, context.scope) = (argument, caller),
                    _ => break no_argument(*index, context),
                },
                Kind::Axiom(axiom) => break self.axiom(axiom, rep, context),
                Kind::Rule(rule) => break self.rule(rule, rep, context),
                Kind::WithTerm(step, term) => break self.with_term(*step, term, rep, context),
                Kind::Chain(steps) => break self.chain(steps, rep, context),
                Kind::Cong { operator, parts, repeat_last } => {
                    break self.congruence(*operator, parts, *repeat_last, rep, context);
                }
                Kind::Repeat(body) => break self.repeat(body, rep, context),
                Kind::PreMap(body) => break self.map(body, true, rep, context),
                Kind::PostMap(body) => break self.map(body, false, rep, context),
                Kind::Match(clauses) => break self.matching(clauses, rep, context),
                Kind::Call(id, arguments) => break self.call(*id, arguments, rep, context),
                Kind::Function(name, function) => break self.function(name, function, rep, context),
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
            return Err(self.endless(context));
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
        let Some(term) = term.build(&context.scope.bindings) else {
            return Err(context.fault(format!(
                "{term} is not a whole term here\nhelp: use only variables that a match clause binds, and no `..` or `_`"
            )));
        };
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
        within_limits(&Rep::refl(target.clone()), context)?;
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
        within_limits(rep, context)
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
        within_limits(rep, context)?;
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
        if context.lenient { Ok(()) } else { Err(no_clause(clauses, rep.target(), context)) }
    }

    fn call(&mut self, id: DefId, arguments: &[Prog], rep: &mut Rep, context: Context<'_>) -> Outcome {
        let Some((_, Some(body))) = self.definitions.0.get(id.0) else {
            return Err(self.undefined(id, context));
        };
        let scope = Scope { bindings: Vec::new(), arguments, caller: Some(context.scope) };
        self.calls.push(id);
        self.run(body, rep, Context { scope: &scope, ..context }).map_err(|error| self.place(error, id))?;
        self.calls.pop();
        Ok(())
    }

    fn name(&self, id: DefId) -> &str {
        self.definitions.0.get(id.0).map_or("?", |(name, _)| name)
    }

    /// Names the innermost definition. Its steps are then counted in its own chain, not its callers'.
    fn place(&mut self, error: CheckError, id: DefId) -> CheckError {
        if core::mem::replace(&mut self.placed, true) {
            return error;
        }
        let note = format!("{error}\nnote: this is in the program `{}`", self.name(id));
        let placed = CheckError::new(note, error.mark());
        if error.is_limit() { placed.limit() } else { placed }
    }

    fn undefined(&self, id: DefId, context: Context<'_>) -> CheckError {
        context.fault(format!("the program `{}` is declared but not defined", self.name(id)))
    }

    fn endless(&mut self, context: Context<'_>) -> CheckError {
        self.placed = true;
        let mut names = Vec::new();
        for &id in &self.calls {
            let name = format!("`{}`", self.name(id));
            if names.len() < 8 && !names.contains(&name) {
                names.push(name);
            }
        }
        let program = match &names[..] {
            [] => "this program".into(),
            [only] => format!("the program {only}"),
            [first, rest @ ..] => format!("the program {first}, which calls {},", rest.join(" and ")),
        };
        let limit = if self.depth > Prog::MAX_DEPTH {
            format!("{} levels of nesting", Prog::MAX_DEPTH)
        } else {
            format!("{} steps", Prog::MAX_STEPS)
        };
        let help = "recurse only on smaller terms, and `repeat` only what comes to rest";
        context.fault(format!("{program} does not end within {limit}\nhelp: {help}")).limit()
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
        Ok(Some(children.iter().cloned().map(Rep::refl).collect()))
    } else if context.lenient {
        Ok(None)
    } else {
        context.step(rep, Derivation::Cong(operator, vec![Derivation::Refl; wanted])).map(|()| None)
    }
}

fn close(parts: Vec<Rep>, rep: &mut Rep, context: Context<'_>) -> Outcome {
    // Only under these does the checker ask more of a congruence than its form.
    let judged = matches!(rep.target().head(), Head::Tagged(_) | Head::Ranged(_) | Head::Endian(_));
    rep.append(Rep::congruence(rep.target(), parts).at(context.mark.filter(|_| judged)));
    within_limits(rep, context)
}

fn no_argument(index: usize, context: Context<'_>) -> Outcome {
    Err(context.fault(format!("parameter {} has no argument: give one for each parameter", index + 1)))
}

fn no_clause(clauses: &[(Pattern, Prog)], term: &Term, context: Context<'_>) -> CheckError {
    let forms: Vec<_> = clauses.iter().map(|(pattern, _)| format!("{pattern:#}")).collect();
    let wanted = if forms.is_empty() {
        "a clause".into()
    } else {
        format!("a term of the form {}", forms.join(" or "))
    };
    context.fault(format!("`match` needs {wanted}")).about(term, Some("add a last clause `_ => refl`".into()))
}
