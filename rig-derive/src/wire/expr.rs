//! Reads the expressions in attributes.
//!
//! Operators, literals and the names of fields become the model's. Anything else is left to the compiler.

use crate::report::{Report, fail, suggest};
use crate::syntax::verbatim::refilled;
use crate::syntax::{is_punct, span_of, text_of};
use proc_macro2::{Delimiter, Ident, Spacing, Span, TokenStream, TokenTree};
use rig_rep_core::model::sigma::{Expr, Operator};
use rig_rep_core::model::{Base, Opaque};
use std::collections::HashMap;
use syn::Lit;
use syn::ext::IdentExt;

/// The most operators in one expression. Its tree is walked by recursion.
const MAX_OPERATORS: usize = 256;
/// Casts that change no length, which users of other crates are used to writing.
const WIDE: [&str; 6] = ["usize", "isize", "u64", "i64", "u128", "i128"];

/// What a name in an expression stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Binder(usize),
    /// A catch-all's raw tag.
    Raw,
    Parameter,
}

/// The names that one arm's expressions may use, and the code in them that the model cannot look into.
#[derive(Default)]
pub struct Scope {
    pub names: Vec<(String, Meaning)>,
    pub code: HashMap<Opaque, TokenStream>,
}

/// The type in `prefix(..)`, if the tokens are that call.
fn as_prefix(tokens: &[TokenTree]) -> Option<(Span, TokenStream)> {
    match tokens {
        [TokenTree::Ident(name), TokenTree::Group(ty)]
            if name == "prefix" && ty.delimiter() == Delimiter::Parenthesis =>
        {
            Some((name.span(), ty.stream()))
        }
        _ => None,
    }
}

/// Each `prefix(T)` in an expression.
pub fn prefixes(tokens: &TokenStream) -> Vec<(Span, TokenStream)> {
    let tokens: Vec<_> = tokens.clone().into_iter().collect();
    let at = |index: usize| match (&tokens[index], tokens.get(index..index + 2).and_then(as_prefix)) {
        (_, Some(prefix)) if is_free(&tokens, index) => vec![prefix],
        (TokenTree::Group(group), _) => prefixes(&group.stream()),
        _ => Vec::new(),
    };
    (0..tokens.len()).flat_map(at).collect()
}

/// Whether the name at `index` stands alone: it is no member, no part of a path and no macro.
fn is_free(tokens: &[TokenTree], index: usize) -> bool {
    let before = |back: usize| index.checked_sub(back).and_then(|index| tokens.get(index));
    let is_member = is_punct(before(1), '.') && !is_punct(before(2), '.');
    let is_macro =
        is_punct(tokens.get(index + 1), '!') && matches!(tokens.get(index + 2), Some(TokenTree::Group(_)));
    !(is_member
        || is_macro
        || is_punct(before(1), ':') && is_punct(before(2), ':')
        || is_punct(tokens.get(index + 1), ':'))
}

impl Scope {
    pub fn meaning(&self, name: &Ident) -> Option<Meaning> {
        let name = name.unraw().to_string();
        self.names.iter().find(|(known, _)| *known == name).map(|(_, meaning)| *meaning)
    }

    /// The code, with whatever `replace` gives for each name that has a meaning.
    pub fn replace(
        &self,
        code: TokenStream,
        replace: &mut dyn FnMut(&Ident, Meaning) -> TokenStream,
    ) -> TokenStream {
        let tokens: Vec<_> = code.into_iter().collect();
        let mut replaced = TokenStream::new();
        for (index, token) in tokens.iter().enumerate() {
            replaced.extend(match token {
                TokenTree::Group(group) => refilled(group, self.replace(group.stream(), replace)).into(),
                TokenTree::Ident(name) if is_free(&tokens, index) => {
                    self.meaning(name).map_or_else(|| token.clone().into(), |meaning| replace(name, meaning))
                }
                _ => TokenStream::from(token.clone()),
            });
        }
        replaced
    }

    /// Code that is left to the compiler.
    pub fn external(&mut self, code: TokenStream, report: &mut Report) -> Expr {
        let mut uses = Vec::new();
        self.replace(code.clone(), &mut |name, meaning| {
            if let Meaning::Binder(index) = meaning {
                uses.push((index, Some(report.mark(name.span()))));
            }
            TokenStream::new()
        });
        Expr::External(self.keep(code), uses)
    }

    pub fn keep(&mut self, code: TokenStream) -> Opaque {
        let name = Opaque::new(&text_of(&code));
        self.code.entry(name.clone()).or_insert(code);
        name
    }

    /// An expression, in which `prefix(..)` is the binder `prefix`.
    pub fn parse(
        &mut self,
        code: TokenStream,
        prefix: Option<usize>,
        report: &mut Report,
    ) -> syn::Result<Expr> {
        Parser { scope: self, prefix, report, operators: 0 }.whole(code)
    }
}

struct Parser<'a> {
    scope: &'a mut Scope,
    prefix: Option<usize>,
    report: &'a mut Report,
    operators: usize,
}

/// What is parsed, unless the syntax is not the model's.
type Parsed = syn::Result<Option<Expr>>;

/// The operator that the tokens begin with, and how tightly it binds.
fn operator(tokens: &[TokenTree]) -> Option<(Operator, &'static str, u8)> {
    Operator::ALL.into_iter().find(|(_, sign, _)| {
        sign.chars().enumerate().all(|(index, letter)| {
            matches!(tokens.get(index), Some(TokenTree::Punct(own)) if own.as_char() == letter && (index + 1 == sign.len() || own.spacing() == Spacing::Joint))
        })
    })
}

/// How many tokens the operand at the start takes, with its path, members, calls and indices.
fn operand_len(tokens: &[TokenTree]) -> Option<usize> {
    let (mut len, mut depth, mut wants_name) = (0, 0usize, true);
    while let Some(token) = tokens.get(len) {
        let next = tokens.get(len + 1);
        wants_name = match token {
            TokenTree::Punct(sign) => match sign.as_char() {
                '<' if wants_name || depth > 0 => (depth += 1, true).1,
                '>' if depth > 0 => (depth -= 1, false).1,
                _ if depth > 0 => true,
                ':' if is_punct(next, ':') => (len += 1, true).1,
                '.' if !wants_name && !is_punct(next, '.') => true,
                '!' if !wants_name && matches!(next, Some(TokenTree::Group(_))) => true,
                _ => break,
            },
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => false,
            _ if wants_name || depth > 0 => false,
            _ => break,
        };
        len += 1;
    }
    (!wants_name && depth == 0).then_some(len)
}

impl Parser<'_> {
    fn whole(&mut self, code: TokenStream) -> syn::Result<Expr> {
        let tokens: Vec<_> = code.clone().into_iter().collect();
        let mut rest = &tokens[..];
        match self.binary(&mut rest, 0)? {
            Some(expr) if rest.is_empty() => Ok(expr),
            _ => self.opaque(code),
        }
    }

    fn count_operator(&mut self, at: &TokenTree) -> syn::Result<()> {
        self.operators += 1;
        if self.operators > MAX_OPERATORS {
            return fail(
                at.span(),
                format!("an expression may have {MAX_OPERATORS} operators: move the rest into a function"),
            );
        }
        Ok(())
    }

    fn binary(&mut self, tokens: &mut &[TokenTree], least: u8) -> Parsed {
        let Some(mut left) = self.unary(tokens, least == Operator::BitAnd.syntax().1 + 1)? else {
            return Ok(None);
        };
        while let Some((operator, sign, binding)) = operator(tokens).filter(|(.., binding)| *binding >= least)
        {
            self.count_operator(&tokens[0])?;
            *tokens = &tokens[sign.len()..];
            let Some(right) = self.binary(tokens, binding + 1)? else { return Ok(None) };
            // What is compared may be a variant, or another value that no cast turns into a number.
            let [own, right] = [left, right].map(|operand| match operand {
                Expr::Constant(name) if operator.is_comparison() => Expr::External(name, Vec::new()),
                operand => operand,
            });
            left = own.with(operator, right);
        }
        Ok(Some(left))
    }

    /// Right after `&`, a `!` turns each bit, as in `len & !3`. That is right for a `bool` there too.
    fn unary(&mut self, tokens: &mut &[TokenTree], is_mask: bool) -> Parsed {
        let (sign, rest) = match *tokens {
            [sign, rest @ ..] if is_punct(Some(sign), '-') || is_punct(Some(sign), '!') => (sign, rest),
            _ => return self.cast(tokens),
        };
        self.count_operator(sign)?;
        *tokens = rest;
        Ok(self.unary(tokens, false)?.map(|operand| match operand {
            Expr::Literal(value) if is_punct(Some(sign), '-') => Expr::Literal(value.wrapping_neg()),
            _ if is_punct(Some(sign), '-') => Expr::Literal(0).with(Operator::Sub, operand),
            _ if is_mask => operand.with(Operator::BitXor, Expr::Literal(-1)),
            _ => operand.with(Operator::Eq, Expr::Literal(0)),
        }))
    }

    fn cast(&mut self, tokens: &mut &[TokenTree]) -> Parsed {
        let Some((own, mut rest)) = operand_len(tokens).map(|len| tokens.split_at(len)) else {
            return Ok(None);
        };
        while let [TokenTree::Ident(word), TokenTree::Ident(ty), after @ ..] = rest {
            if word != "as" || !WIDE.iter().any(|wide| ty == wide) {
                break;
            }
            rest = after;
        }
        *tokens = rest;
        // A keyword such as `if` would be taken for a name.
        if rest.is_empty() || operator(rest).is_some() { self.operand(own) } else { Ok(None) }
    }

    fn operand(&mut self, tokens: &[TokenTree]) -> Parsed {
        if let Some((span, _)) = as_prefix(tokens) {
            let Some(index) = self.prefix else {
                return fail(
                    span,
                    "`prefix` gives a field's `bytes`, `count` or `tag`, and means nothing here\nhelp: add an earlier field, and name that",
                );
            };
            return Ok(Some(Expr::Field(index, Some(self.report.mark(span)))));
        }
        Ok(Some(match tokens {
            [TokenTree::Literal(literal)] => Expr::Literal(match Lit::new(literal.clone()) {
                Lit::Int(int) => int.base10_parse()?,
                Lit::Byte(byte) => byte.value().into(),
                Lit::Char(letter) => u32::from(letter.value()).into(),
                _ => return Ok(None),
            }),
            [TokenTree::Group(group)]
                if matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None)
                    && !group.stream().is_empty() =>
            {
                self.whole(group.stream())?
            }
            [TokenTree::Ident(name)] if name == "true" || name == "false" => {
                Expr::Literal((name == "true").into())
            }
            [TokenTree::Ident(name)] => match self.scope.meaning(name) {
                Some(Meaning::Binder(index)) => Expr::Field(index, Some(self.report.mark(name.span()))),
                None if Base::named(&name.to_string()).is_some() => {
                    return fail(
                        name.span(),
                        format!(
                            "`{name}` is a type, and no field\nhelp: for a number of that type just before this field, write `prefix({name})`"
                        ),
                    );
                }
                None if !name.to_string().chars().any(char::is_uppercase) => {
                    let known: Vec<_> = self.scope.names.iter().map(|(name, _)| name.as_str()).collect();
                    let help = suggest(&name.to_string(), &known);
                    return fail(name.span(), format!("there is no field or parameter `{name}`\n{help}"));
                }
                _ => self.opaque(tokens.iter().cloned().collect())?,
            },
            _ => self.opaque(tokens.iter().cloned().collect())?,
        }))
    }

    /// Code that names nothing of the value is a constant.
    fn opaque(&mut self, code: TokenStream) -> syn::Result<Expr> {
        if let Some((span, _)) = prefixes(&code).first() {
            return fail(
                *span,
                "a prefix is worked out from its data, so this expression must be solved for it\nhelp: only add to it, subtract, and multiply it by constants",
            );
        }
        let mut is_constant = span_of(&code).is_some();
        self.scope.replace(code.clone(), &mut |_, _| {
            is_constant = false;
            TokenStream::new()
        });
        Ok(if is_constant {
            Expr::Constant(self.scope.keep(code))
        } else {
            self.scope.external(code, self.report)
        })
    }
}
