//! What the names in a term or a program refer to.

use super::block::Block;
use crate::resolve::ask::{Answer, Answers, Request};
use crate::support::report::{Report, fail};
use crate::syntax::number::Number;
use crate::syntax::types::macro_path;
use crate::syntax::verbatim::{mask, unmask};
use crate::syntax::{text_of, unqualified};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use rig_rep_core::model::light::{Gather, Map};
use rig_rep_core::model::{DefId, Definitions, Num, Opaque, Prog, Term};
use syn::Ident;
use syn::parse::{ParseStream, Parser};

/// What reading terms and programs has gathered.
#[derive(Default)]
pub struct Resolved {
    pub definitions: Definitions,
    /// The opaque leaves that were named, and how each was written.
    pub leaves: Vec<(Opaque, TokenStream)>,
    pub lengths: Vec<(Opaque, Number)>,
    /// The leaves of the type at hand, which need no asking about.
    pub known_leaves: Vec<String>,
    /// What `auto` leads to, if there is a target.
    pub target: Option<Term>,
    /// The fields that `compact` and `dense` keep at one offset.
    pub aligned: Vec<String>,
    /// Whether a user's program is called.
    pub has_calls: bool,
    /// The blocks that have been read, by their text, and what each of their names came to.
    blocks: Map<String, Vec<Meaning>>,
}

/// What is known so far of a definition in a block.
#[derive(Clone)]
enum Meaning {
    Unread,
    Reading,
    Term(Term),
    Program(DefId),
}

/// One block, or the attributes of one type, being read.
pub struct Scope<'a> {
    block: Option<&'a Block>,
    meanings: Vec<Meaning>,
    answers: &'a Answers,
    pub(super) resolved: &'a mut Resolved,
    pub(super) report: &'a mut Report,
    pub(super) parameters: Vec<Ident>,
    /// The variables that the clauses around have bound, by number. `_` has no name.
    pub(super) variables: Vec<Option<Ident>>,
    depth: usize,
}

/// How deeply terms and programs may nest, counting through the names that they use.
const MAX_NESTING: usize = 96;

impl<'a> Scope<'a> {
    pub fn new(answers: &'a Answers, resolved: &'a mut Resolved, report: &'a mut Report) -> Self {
        Self {
            block: None,
            meanings: Vec::new(),
            answers,
            resolved,
            report,
            parameters: Vec::new(),
            variables: Vec::new(),
            depth: 0,
        }
    }

    pub fn of_block(
        block: &'a Block,
        answers: &'a Answers,
        resolved: &'a mut Resolved,
        report: &'a mut Report,
    ) -> Self {
        Self {
            block: Some(block),
            meanings: vec![Meaning::Unread; block.entries.len()],
            ..Self::new(answers, resolved, report)
        }
    }

    /// Reads every definition of the block, reporting what is wrong with each.
    pub fn check_all(&mut self) {
        let Some(block) = self.block else { return };
        if block.request == Request::Terms {
            for index in 0..block.entries.len() {
                self.alias(block, index);
            }
            return;
        }

        // All are declared first, since they may call each other.
        let mut ids = Vec::new();
        for entry in &block.entries {
            ids.push(self.resolved.definitions.declare(&entry.name.to_string()));
        }
        self.meanings = ids.iter().copied().map_to_vec(Meaning::Program);
        for (entry, id) in block.entries.iter().zip(ids) {
            self.parameters.clone_from(&entry.parameters);
            let body = entry.body.clone().map_or_else(Prog::refl, |body| self.read_program(body));
            self.resolved.definitions.define(id, body);
        }
    }

    /// The term, or `1` in place of one that is wrong or not yet known.
    pub fn read_term(&mut self, tokens: TokenStream) -> Term {
        let result = parse_all(tokens, |input| self.closed_term(input));
        self.report.ok(result).unwrap_or_else(Term::one)
    }

    /// The program, or `refl` in place of one that is wrong or not yet known.
    pub fn read_program(&mut self, tokens: TokenStream) -> Prog {
        let result = parse_all(tokens, |input| self.whole_program(input));
        self.report.ok(result).unwrap_or_else(Prog::refl)
    }

    pub(super) fn nested<T>(
        &mut self,
        span: Span,
        read: impl FnOnce(&mut Self) -> syn::Result<T>,
    ) -> syn::Result<T> {
        if self.depth >= MAX_NESTING {
            return fail(span, format!("this is nested more than {MAX_NESTING} levels deep: flatten it"));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// The term that a definition in `layout!` names.
    fn alias(&mut self, block: &Block, index: usize) -> Term {
        let entry = &block.entries[index];
        match &self.meanings[index] {
            Meaning::Term(term) => return term.clone(),
            Meaning::Reading => {
                self.report.error(
                    entry.name.span(),
                    format!("`{}` contains itself, but a layout has a fixed size", entry.name),
                );
                return Term::one();
            }
            Meaning::Unread | Meaning::Program(_) => self.meanings[index] = Meaning::Reading,
        }
        let term = entry.body.clone().map_or_else(Term::one, |body| self.read_term(body));
        self.meanings[index] = Meaning::Term(term.clone());
        term
    }

    /// The block's own definition of a name, if it is of this kind.
    fn local(&self, request: Request, path: &TokenStream) -> Option<(&'a Block, usize)> {
        let block = self.block.filter(|block| block.request == request)?;
        let name = text_of(path);
        Some((block, block.entries.iter().position(|entry| entry.name == name)?))
    }

    /// What a name from another block came to, and how many parameters it has.
    fn foreign(
        &mut self,
        request: Request,
        name: &Ident,
        tokens: &TokenStream,
        answers: &Answers,
    ) -> Option<(Meaning, usize)> {
        let block = Block::parse(request, tokens.clone(), self.report);
        let key = format!("{tokens}{}", answers.to_tokens());
        if !self.resolved.blocks.contains_key(&key) {
            let mut scope =
                Scope { depth: self.depth, ..Scope::of_block(&block, answers, self.resolved, self.report) };
            scope.check_all();
            let meanings = scope.meanings;
            self.resolved.blocks.insert(key.clone(), meanings);
        }
        let index = block.entries.iter().position(|entry| entry.name == *name)?;
        Some((self.resolved.blocks.get(&key)?[index].clone(), block.entries[index].parameters.len()))
    }

    /// A name in a term: a layout, or else a type, which is an opaque leaf.
    pub(super) fn named_term(&mut self, path: &syn::Path, span: Span) -> syn::Result<Term> {
        let written = unmask(quote!(#path));
        let name = item_path(path)?;
        if let Some((block, index)) = self.local(Request::Terms, &written) {
            return Ok(self.alias(block, index));
        }
        if self.resolved.known_leaves.contains(&unqualified(&text_of(&written))) {
            return Ok(self.leaf(written));
        }
        match self.answers.get(&name, None) {
            Some(Answer::Block { request: Request::Terms, name, block, answers }) => {
                match self.foreign(Request::Terms, name, block, answers) {
                    Some((Meaning::Term(term), _)) => Ok(term),
                    _ => Ok(Term::one()),
                }
            }
            Some(Answer::Block { name, .. }) => {
                fail(span, format!("`{name}` is a program, but a term belongs here"))
            }
            _ => Ok(self.leaf(written)),
        }
    }

    pub(super) fn leaf(&mut self, written: TokenStream) -> Term {
        let leaf = Opaque::new(&unqualified(&text_of(&written)));
        self.resolved.leaves.push((leaf.clone(), written));
        Term::opaque(leaf)
    }

    /// The rest of the input as a number.
    pub(super) fn length(&mut self, input: ParseStream<'_>) -> syn::Result<Num> {
        let number = Number::size(unmask(input.parse()?))?;
        if let Some(literal) = number.literal {
            return Ok(literal.into());
        }
        let name = Opaque::new(&number.text());
        self.resolved.lengths.push((name.clone(), number));
        Ok(Num::constant(name))
    }

    /// A call of a user's program.
    pub(super) fn call(
        &mut self,
        path: &syn::Path,
        arguments: Vec<Prog>,
        near: Option<&'static str>,
        span: Span,
    ) -> syn::Result<Prog> {
        let path = item_path(path)?;
        self.resolved.has_calls = true;
        let found = match self.local(Request::Program, &path) {
            Some((block, index)) => {
                Some((self.meanings[index].clone(), block.entries[index].parameters.len()))
            }
            None => match self.answers.get(&path, near) {
                Some(Answer::Block { request: Request::Program, name, block, answers }) => {
                    self.foreign(Request::Program, name, block, answers)
                }
                Some(Answer::Failed(_)) | None => None,
                Some(_) => {
                    let name = text_of(&path);
                    return fail(
                        span,
                        format!("`{name}` is a term, but a step belongs here: write `to({name})`"),
                    );
                }
            },
        };
        match found {
            Some((Meaning::Program(id), count)) if count == arguments.len() => Ok(Prog::call(id, arguments)),
            Some((_, count)) => {
                let name = text_of(&path);
                let plural = if count == 1 { "" } else { "s" };
                fail(
                    span,
                    format!("`{name}` takes {count} argument{plural}, but is given {}", arguments.len()),
                )
            }
            None => Ok(Prog::refl()),
        }
    }
}

/// Parses so that an error at the end of the input points at the last token. Expressions are masked.
fn parse_all<T>(
    tokens: TokenStream,
    parse: impl FnOnce(ParseStream<'_>) -> syn::Result<T>,
) -> syn::Result<T> {
    let last = tokens.clone().into_iter().last().map_or_else(Span::call_site, |last| last.span());
    let inside = |input: ParseStream<'_>| {
        let inner;
        syn::parenthesized!(inner in input);
        parse(&inner)
    };
    let tokens = mask(tokens);
    inside.parse2(quote_spanned!(last=> (#tokens)))
}

/// The macro path of a name in a term or a program.
fn item_path(path: &syn::Path) -> syn::Result<TokenStream> {
    match path.segments.iter().find(|segment| segment.ident == "Self") {
        Some(segment) => fail(segment.ident.span(), "`Self` means nothing here: write the name out"),
        None => Ok(macro_path(path)),
    }
}
