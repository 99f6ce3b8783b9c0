//! The syntax of `via`, and of the bodies in `program!`.

use super::keywords::{CALLS, WORDS, built_in_steps};
use super::scope::Scope;
use super::term::{Variables, chain, close};
use crate::support::misspelling::nearest;
use crate::support::report::fail;
use proc_macro2::Span;
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::{Axiom, Derivation, Head, Operator, Prog, Rule, TermStep};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Ident, LitInt, Token, token};

impl Scope<'_> {
    pub(super) fn whole_program(&mut self, input: ParseStream<'_>) -> syn::Result<Prog> {
        let program = self.program(input)?;
        if input.is_empty() {
            Ok(program)
        } else {
            fail(input.span(), "expected `>>`, `+`, `*` or the end of the derivation")
        }
    }

    fn program(&mut self, input: ParseStream<'_>) -> syn::Result<Prog> {
        self.nested(input.span(), |scope| {
            let mut steps = scope.sum(input)?;
            while input.parse::<Option<Token![>>]>>()?.is_some() {
                steps = steps >> scope.sum(input)?;
            }
            Ok(steps)
        })
    }

    fn sum(&mut self, input: ParseStream<'_>) -> syn::Result<Prog> {
        let mark = self.report.mark(input.span());
        let mut product = || {
            let mark = self.report.mark(input.span());
            chain::<Token![*], _>(input, || self.step(input), |left, right| (left * right).at(mark))
        };
        chain::<Token![+], _>(input, &mut product, |left, right| (left + right).at(mark))
    }

    fn step(&mut self, input: ParseStream<'_>) -> syn::Result<Prog> {
        let span = input.span();
        let step = if input.peek(token::Paren) {
            let inner;
            syn::parenthesized!(inner in input);
            return self.whole_program(&inner);
        } else if input.parse::<Option<Token![match]>>()?.is_some() {
            self.clauses(input)?
        } else if input.peek(Ident::peek_any) || input.peek(Token![::]) {
            self.named(&input.call(syn::Path::parse_mod_style)?, input, span)?
        } else {
            return fail(span, "expected a step, such as `distr`, `sym(sum)` or `compact`");
        };
        Ok(step.at(self.report.mark(span)))
    }

    /// A step that begins with a name: a parameter, a built-in step or a user's program.
    fn named(&mut self, path: &syn::Path, input: ParseStream<'_>, span: Span) -> syn::Result<Prog> {
        let has_arguments = input.peek(token::Paren);
        let name = path.get_ident();
        let word = name.map(Ident::to_string).unwrap_or_default();
        let parameter = self.parameters.iter().position(|parameter| Some(parameter) == name);
        let is_word = WORDS.contains(&word.as_str());
        let example = CALLS.iter().find(|(call, _)| *call == word).map(|(_, example)| example);

        match (parameter, example) {
            (Some(index), _) if !has_arguments => Ok(Prog::param(index)),
            (None, _) if is_word && !has_arguments => self.word(&word, span),
            (None, Some(example)) if !has_arguments => {
                fail(span, format!("`{word}` needs an argument, as in `{word}({example})`"))
            }
            (None, Some(_)) => {
                let inner;
                syn::parenthesized!(inner in input);
                self.builtin(&word, &inner, span)
            }
            (None, None) if !is_word => {
                let mut arguments = Vec::new();
                if has_arguments {
                    let inner;
                    syn::parenthesized!(inner in input);
                    (arguments, _) = self.arguments(&inner, false)?;
                }
                let near = name.and_then(|_| nearest(&word, built_in_steps()));
                self.call(path, arguments, near, span)
            }
            _ => fail(span, format!("`{word}` takes no arguments")),
        }
    }

    /// A built-in step that is a word alone.
    fn word(&mut self, word: &str, span: Span) -> syn::Result<Prog> {
        if let Some(step) = axiom_or_rule(word) {
            return Ok(step);
        }
        let aligned: Vec<&str> = self.resolved.aligned.iter().map_to_vec(String::as_str);
        Ok(match word {
            "flatten_sums" => Prog::flatten_sums(),
            "flatten_prods" => Prog::flatten_prods(),
            "tight" => Prog::tight(),
            "compact" => Prog::compact_aligned(&aligned),
            "dense" => Prog::dense_aligned(&aligned),
            "auto" => match &self.resolved.target {
                Some(target) => Prog::to(target.clone()),
                None => {
                    return fail(
                        span,
                        "`auto` finds the way to the `target`, which must be a term or a type: give one, \
                         or use `to(A)` or `compact`",
                    );
                }
            },
            _ => Prog::refl(),
        })
    }

    /// A built-in step whose arguments are `input`.
    fn builtin(&mut self, word: &str, input: ParseStream<'_>, span: Span) -> syn::Result<Prog> {
        let mut with_term = |step| Ok(Prog::with_term(step, self.term(input, Variables::Use)?));
        let count = || input.parse::<LitInt>()?.base10_parse().map(Some);
        match word {
            "absurd" => with_term(TermStep::Absurd),
            "point" => with_term(TermStep::Point),
            "pad_left" => with_term(TermStep::PadLeft),
            "pad_right" => with_term(TermStep::PadRight),
            "to" => with_term(TermStep::To),
            "absorb" => with_term(TermStep::Absorb),
            "sum" => Ok(Axiom::Sum(count()?).into()),
            "prod" => Ok(Axiom::Prod(count()?).into()),
            "retag" => Ok(Rule::Retag(Some(self.length(input)?)).into()),
            "widen" => match close(&self.term(input, Variables::Use)?, span)?.head() {
                Head::Base(base) => Ok(Rule::Widen(*base).into()),
                _ => fail(span, "`widen` needs an integer type, as in `widen(i64)`"),
            },
            "regroup" => self.regroup(input),
            "Sum" | "Prod" => {
                let (parts, repeat_last) = self.arguments(input, true)?;
                let operator = if word == "Sum" { Operator::Sum } else { Operator::Prod };
                Ok(Prog::cong(operator, parts, repeat_last))
            }
            _ => self.whole_program(input).map(|inner| match word {
                "sym" => inner.sym(),
                "attempt" => inner.attempt(),
                "repeat" => inner.repeat(),
                "pre_map" => inner.pre_map(),
                "post_map" => inner.post_map(),
                _ => Prog::cong(Operator::Each, vec![inner], false),
            }),
        }
    }

    /// Its variables are its own, whatever the clauses around it have bound.
    fn regroup(&mut self, input: ParseStream<'_>) -> syn::Result<Prog> {
        let outer = std::mem::take(&mut self.variables);
        let sides = self.term(input, Variables::Bind).and_then(|from| {
            input.parse::<Token![=>]>()?;
            Ok(Derivation::regroup(from, self.term(input, Variables::Bind)?))
        });
        self.variables = outer;
        sides.map(Prog::from)
    }

    /// Programs between commas, and whether dots say that the last one repeats.
    fn arguments(&mut self, input: ParseStream<'_>, may_repeat: bool) -> syn::Result<(Vec<Prog>, bool)> {
        let mut programs = Vec::new();
        while !input.is_empty() {
            if may_repeat && !programs.is_empty() && input.parse::<Option<Token![..]>>()?.is_some() {
                return Ok((programs, true));
            }
            programs.push(self.program(input)?);
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok((programs, false))
    }

    /// The braces of a `match`.
    fn clauses(&mut self, input: ParseStream<'_>) -> syn::Result<Prog> {
        let body;
        syn::braced!(body in input);
        let mut clauses = Vec::new();
        let outer = self.variables.len();
        while !body.is_empty() {
            let clause = self.term(&body, Variables::Bind).and_then(|pattern| {
                body.parse::<Token![=>]>()?;
                Ok((pattern, self.program(&body)?))
            });
            self.variables.truncate(outer);
            clauses.push(clause?);
            if !body.is_empty() {
                body.parse::<Token![,]>()?;
            }
        }
        Ok(Prog::matching(clauses))
    }
}

/// The step of this name, if it needs no argument.
fn axiom_or_rule(word: &str) -> Option<Prog> {
    use Axiom::{Absorb, AssocAdd, AssocMul, BoolSum, CommAdd, CommMul, Distr, IdAdd, IdMul, Unroll};
    let axioms = [
        IdAdd,
        AssocAdd,
        CommAdd,
        IdMul,
        AssocMul,
        CommMul,
        Absorb(None),
        Distr,
        Axiom::Sum(None),
        Axiom::Prod(None),
        BoolSum,
        Unroll,
    ];
    let rules = [
        Rule::Bit,
        Rule::Retag(None),
        Rule::Untag,
        Rule::Code,
        Rule::Rank,
        Rule::AddCodes,
        Rule::ShiftCodes,
        Rule::MulCodes,
    ];
    let axiom = axioms.into_iter().find(|axiom| axiom.name() == word);
    let rule = rules.into_iter().find(|rule| rule.name() == word);
    axiom.map(Prog::from).or(rule.map(Prog::from))
}
