//! Reads the expressions in attributes.
//!
//! syn parses them. Arithmetic becomes the model's, at any depth outside braces. What is left is Rust
//! code with holes for its operands, which are fields, constants and arithmetic again.

mod code;
mod guards;
mod kinds;
mod numbers;

pub use kinds::{bare, has_type, name_of};

use crate::support::report::{Report, fail};
use crate::syntax::number::parenthesised;
use crate::syntax::verbatim::refilled;
use crate::syntax::{is_punct, text_of};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use rig_rep_core::model::Opaque;
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::sigma::Expr;
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Member, Token};

/// What `prefix(..)` is replaced by, since a type is no expression.
const PREFIX: &str = "__prefix";

/// What a name in an expression stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Binder(usize),
    /// The tag in a catch-all, or in a variant that has a range of them.
    Raw,
    Parameter,
}

/// A field or a parameter.
pub struct Name {
    pub text: String,
    pub meaning: Meaning,
    /// Where it is declared.
    pub span: Span,
    /// Whether it is in a value that has been read, and so may be lent to a macro.
    pub is_kept: bool,
    /// Whether its type is written as a primitive integer, whose methods are therefore known.
    pub is_integer: bool,
}

/// Rust that the model cannot look into.
#[derive(Default)]
pub struct Code {
    /// With a hole for each operand, but those that are lent.
    pub tokens: TokenStream,
    /// The fields that its macros mention, each with its position among the operands.
    pub lent: Vec<(Ident, usize)>,
    pub accesses: Vec<Access>,
}

/// A member of a field or of a parameter, such as `header.flags.more`.
pub struct Access {
    pub root: Root,
    pub members: Vec<Member>,
}

pub enum Root {
    /// A field, by its position among the operands.
    Operand(usize),
    Parameter(Ident),
}

/// The names that one variant's expressions may use, and the code in them.
#[derive(Default)]
pub struct Scope {
    /// The fields in order, and then the parameters.
    pub names: Vec<Name>,
    code: Vec<Code>,
}

/// The code with each `prefix(T)` as one name, and the span and the `T` of each.
pub fn prefixes(code: &TokenStream) -> (TokenStream, Vec<(Span, TokenStream)>) {
    let mut plain: Vec<TokenTree> = Vec::new();
    let mut found = Vec::new();
    for token in code.clone() {
        let TokenTree::Group(group) = &token else {
            plain.push(token);
            continue;
        };
        let is_member = |before: &[TokenTree]| is_punct(before.last(), '.') || is_punct(before.last(), ':');
        match plain.split_last_mut() {
            Some((TokenTree::Ident(name), before))
                if name == "prefix" && group.delimiter() == Delimiter::Parenthesis && !is_member(before) =>
            {
                found.push((name.span(), group.stream()));
                *name = Ident::new(PREFIX, name.span());
            }
            _ => {
                let (inside, more) = prefixes(&group.stream());
                found.extend(more);
                plain.push(refilled(group, inside));
            }
        }
    }
    (plain.into_iter().collect(), found)
}

/// One expression, in which each `macro_rules!` fragment stays one operand.
pub fn parse(code: TokenStream) -> syn::Result<syn::Expr> {
    syn::parse2(parenthesised(code))
}

impl Name {
    /// A use of a parameter, which finds it even if another macro wrote the declaration.
    fn used_as(&self, used: &Ident) -> Ident {
        let mut name = used.clone();
        name.set_span(self.span.located_at(used.span()));
        name
    }
}

impl Scope {
    /// The field with this name, or else the parameter.
    pub fn find(&self, name: &Ident) -> Option<&Name> {
        let name = name.unraw().to_string();
        self.names.iter().find(|known| known.text == name)
    }

    /// The same, for a name that must mean one thing.
    fn resolve(&self, name: &Ident) -> syn::Result<Option<&Name>> {
        let Some(found) = self.find(name) else { return Ok(None) };
        if found.meaning != Meaning::Parameter && self.is_parameter(name) {
            return fail(
                name.span(),
                format!("`{name}` could mean the field or the parameter\nhelp: rename one of the two"),
            );
        }
        Ok(Some(found))
    }

    fn is_parameter(&self, name: &Ident) -> bool {
        self.names.iter().any(|known| known.meaning == Meaning::Parameter && name.unraw() == known.text)
    }

    pub fn code(&self, name: &Opaque) -> &Code {
        &self.code[name.scope as usize]
    }

    /// Gives some tokens a name.
    pub fn keep(&mut self, tokens: TokenStream) -> Opaque {
        self.keep_as(&text_of(&tokens), Code { tokens, ..Code::default() })
    }

    fn keep_as(&mut self, text: &str, code: Code) -> Opaque {
        self.code.push(code);
        Opaque { scope: self.code.len() as u32 - 1, ..Opaque::new(text) }
    }

    /// A length, a count, a tag or a condition, in which `prefix(..)` is the binder `prefix`.
    pub fn number(
        &mut self,
        code: TokenStream,
        prefix: Option<usize>,
        report: &mut Report,
    ) -> syn::Result<Expr> {
        let (plain, _) = prefixes(&code);
        Translator::new(self, prefix, report).number(&parse(plain)?)
    }

    /// A value for the user's code, or for a conversion.
    pub fn value(&mut self, code: TokenStream, report: &mut Report) -> syn::Result<Expr> {
        Translator::new(self, None, report).value(&parse(code)?)
    }

    /// The expressions in `args(..)`.
    pub fn arguments(&mut self, code: TokenStream, report: &mut Report) -> syn::Result<Vec<Expr>> {
        let list = Punctuated::<syn::Expr, Token![,]>::parse_terminated.parse2(parenthesised(code))?;
        list.iter().map(|argument| Translator::new(self, None, report).value(argument)).collect_ok()
    }
}

/// Turns one of syn's expressions into the model's.
struct Translator<'a> {
    scope: &'a mut Scope,
    prefix: Option<usize>,
    report: &'a mut Report,
    /// How many operators lie around the part that is being read.
    depth: usize,
    /// How many pieces of code do.
    code_depth: usize,
    /// The names that patterns around it have bound.
    locals: Vec<Ident>,
    /// How often a field, a parameter or a local has been named.
    variables: usize,
}

impl<'a> Translator<'a> {
    fn new(scope: &'a mut Scope, prefix: Option<usize>, report: &'a mut Report) -> Self {
        Self { scope, prefix, report, depth: 0, code_depth: 0, locals: Vec::new(), variables: 0 }
    }
}
