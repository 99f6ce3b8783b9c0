//! Rust code in an expression: finding its operands, among the names that it binds itself.

use super::guards::Guards;
use super::kinds::{bare, name_of};
use super::{Access, Code, Meaning, PREFIX, Root, Translator};
use crate::syntax::{is_punct, text_of};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident};
use rig_rep_core::model::light::{Gather, PushAll};
use rig_rep_core::model::sigma::Expr;
use syn::visit_mut::{self, VisitMut};

impl Translator<'_> {
    /// Code that is left to the compiler.
    pub(super) fn code(&mut self, expr: &syn::Expr) -> syn::Result<Expr> {
        self.code_depth += 1;
        let mut template = expr.clone();
        let mut lifter = Lifter {
            translator: self,
            operands: Vec::new(),
            code: Code::default(),
            is_plain: false,
            error: None,
        };
        lifter.descend(&mut template);
        let Lifter { operands, code, error, .. } = lifter;
        self.code_depth -= 1;
        if let Some(error) = error {
            return Err(error);
        }

        // The text is hashed, so it is taken before the guards are added.
        let text = text_of(&template.to_token_stream());
        Guards.visit_expr_mut(&mut template);
        let name = self.scope.keep_as(&text, Code { tokens: template.into_token_stream(), ..code });
        Ok(Expr::External(name, operands))
    }
}

/// Puts a hole in the place of each operand.
struct Lifter<'p, 'a> {
    translator: &'p mut Translator<'a>,
    operands: Vec<Expr>,
    code: Code,
    /// Whether this is inside braces, a closure or a pattern, where only names are operands.
    is_plain: bool,
    error: Option<syn::Error>,
}

impl Lifter<'_, '_> {
    /// Keeps the first error, since a visitor cannot return one.
    fn fail(&mut self, error: syn::Error) {
        self.error.get_or_insert(error);
    }

    fn lift(&mut self, expr: &mut syn::Expr, operand: syn::Result<Expr>) {
        match operand {
            Ok(operand) => {
                let hole = format_ident!("{}{}", Expr::HOLE, self.operands.len());
                *expr = syn::Expr::Verbatim(hole.into_token_stream());
                self.operands.push(operand);
            }
            Err(error) => self.fail(error),
        }
    }

    /// Visits plain Rust, whose names are forgotten afterwards.
    fn plainly(&mut self, visit: impl FnOnce(&mut Self)) {
        let was_plain = std::mem::replace(&mut self.is_plain, true);
        self.scoped(visit);
        self.is_plain = was_plain;
    }

    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = self.translator.locals.len();
        visit(self);
        self.translator.locals.truncate(outer);
    }

    /// Visits what is inside an expression, each part where Rust has its names in scope.
    fn descend(&mut self, expr: &mut syn::Expr) {
        match expr {
            syn::Expr::Field(_) => self.access(expr),
            // A function or a method of a constant is the user's code, and a field is never a function.
            syn::Expr::Call(call) if matches!(*call.func, syn::Expr::Path(_)) => {
                let is_parameter =
                    name_of(&call.func).is_some_and(|name| self.translator.scope.is_parameter(name));
                self.translator.variables += usize::from(is_parameter);
                call.args.iter_mut().for_each(|argument| self.visit_expr_mut(argument));
            }
            syn::Expr::MethodCall(call) => {
                self.place(&mut call.receiver);
                call.args.iter_mut().for_each(|argument| self.visit_expr_mut(argument));
            }
            syn::Expr::Reference(reference) => self.place(&mut reference.expr),
            syn::Expr::Repeat(array) => self.visit_expr_mut(&mut array.expr),
            syn::Expr::Closure(closure) => self.plainly(|lifter| {
                closure.inputs.iter_mut().for_each(|input| lifter.visit_pat_mut(input));
                lifter.visit_expr_mut(&mut closure.body);
            }),
            syn::Expr::Let(binding) => {
                self.visit_expr_mut(&mut binding.expr);
                self.visit_pat_mut(&mut binding.pat);
            }
            syn::Expr::If(choice) => {
                self.scoped(|lifter| {
                    lifter.visit_expr_mut(&mut choice.cond);
                    lifter.visit_block_mut(&mut choice.then_branch);
                });
                choice.else_branch.iter_mut().for_each(|(_, other)| self.visit_expr_mut(other));
            }
            syn::Expr::While(repeat) => self.scoped(|lifter| visit_mut::visit_expr_while_mut(lifter, repeat)),
            syn::Expr::ForLoop(repeat) => self.scoped(|lifter| {
                lifter.visit_expr_mut(&mut repeat.expr);
                lifter.visit_pat_mut(&mut repeat.pat);
                lifter.visit_block_mut(&mut repeat.body);
            }),
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    /// Visits what is borrowed. A path there may be a `static`, which cannot be moved to be looked at.
    fn place(&mut self, expr: &mut syn::Expr) {
        if matches!(expr, syn::Expr::Path(_)) {
            self.plainly(|lifter| lifter.visit_expr_mut(expr));
        } else {
            self.visit_expr_mut(expr);
        }
    }

    /// Visits a chain of members, and notes it if it begins at a field or a parameter.
    fn access(&mut self, expr: &mut syn::Expr) {
        let mut members = Vec::new();
        let mut base = expr;
        while let syn::Expr::Field(access) = base {
            members.insert(0, access.member.clone());
            base = &mut access.base;
        }

        let name = name_of(bare(base)).filter(|name| !self.translator.locals.contains(name));
        let known = name.and_then(|name| Some((name, self.translator.scope.find(name)?)));
        let root = known.and_then(|(name, known)| match known.meaning {
            Meaning::Binder(_) => Some(Root::Operand(self.operands.len())),
            Meaning::Parameter => Some(Root::Parameter(known.used_as(name))),
            Meaning::Raw => None,
        });
        self.code.accesses.push_some(root.map(|root| Access { root, members }));
        self.visit_expr_mut(base);
    }

    /// Lends a macro the fields that it mentions. Only the compiler knows what it makes of them.
    fn lend(&mut self, tokens: TokenStream) {
        let tokens = tokens.into_iter().collect_vec();
        for (position, token) in tokens.iter().enumerate() {
            let before = &tokens[..position];
            let is_member = is_punct(before.last(), '.') && !is_punct(before.iter().nth_back(1), '.');
            match token {
                TokenTree::Group(group) => self.lend(group.stream()),
                TokenTree::Ident(name) if !is_member => self.lend_one(name),
                _ => {}
            }
        }
    }

    fn lend_one(&mut self, name: &Ident) {
        // The name of any other field may be the macro's own, and is otherwise an error of the compiler's.
        let is_known = self.translator.scope.find(name).is_some_and(|known| known.is_kept);
        let is_lent = self.code.lent.iter().any(|(lent, _)| lent == name);
        if is_lent || !(is_known || name == PREFIX || self.translator.locals.contains(name)) {
            return;
        }
        let path =
            syn::Expr::Path(syn::ExprPath { attrs: Vec::new(), qself: None, path: name.clone().into() });
        let is_field = !self.translator.locals.contains(name) && !self.translator.scope.is_parameter(name);
        match self.translator.variable(&path) {
            Ok(Some(operand)) if is_field => {
                self.code.lent.push((name.clone(), self.operands.len()));
                self.operands.push(operand);
            }
            Ok(_) => {}
            Err(error) => self.fail(error),
        }
    }
}

impl VisitMut for Lifter<'_, '_> {
    fn visit_expr_mut(&mut self, expr: &mut syn::Expr) {
        if name_of(expr).is_some_and(|name| self.translator.locals.contains(name)) {
            return;
        }
        if let Some(variable) = self.translator.variable(expr).transpose() {
            self.lift(expr, variable);
        } else if !self.is_plain && self.translator.is_operand_of_code(expr) {
            let operand = self.translator.number(expr);
            self.lift(expr, operand);
        } else {
            self.descend(expr);
        }
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        self.plainly(|lifter| visit_mut::visit_block_mut(lifter, block));
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        self.plainly(|lifter| visit_mut::visit_arm_mut(lifter, arm));
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        local.init.iter_mut().for_each(|value| self.visit_local_init_mut(value));
        self.visit_pat_mut(&mut local.pat);
    }

    fn visit_pat_mut(&mut self, pattern: &mut syn::Pat) {
        match pattern {
            syn::Pat::Ident(binding) => self.translator.locals.push(binding.ident.clone()),
            syn::Pat::Range(_) | syn::Pat::Macro(_) => return,
            _ => {}
        }
        visit_mut::visit_pat_mut(self, pattern);
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        field.colon_token.get_or_insert_default();
        self.visit_expr_mut(&mut field.expr);
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        self.lend(call.tokens.clone());
    }

    // These cannot name a value that is worked out at run time.
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_type_mut(&mut self, _: &mut syn::Type) {}

    fn visit_generic_argument_mut(&mut self, _: &mut syn::GenericArgument) {}

    fn visit_attribute_mut(&mut self, _: &mut syn::Attribute) {}
}
