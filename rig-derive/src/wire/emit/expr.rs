//! The code that evaluates an expression, the same for reading, for writing and for the plan.

use super::context::{Var, VariantContext};
use crate::generated::gate::gated;
use crate::support::gather::GatherTokens;
use crate::support::located;
use crate::syntax::verbatim::refilled;
use crate::syntax::{name_hash, span_of};
use crate::wire::expr::{Access, Code, Root, Scope};
use crate::wire::stored::Conversion;
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use rig_rep_core::model::Opaque;
use rig_rep_core::model::light::{Gather, sort};
use rig_rep_core::model::sigma::{Expr, Iso, Measure, Operator, Typing, Whole, Width};

/// What the code around an expression needs of it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    Number,
    /// Whether it holds.
    Truth,
    /// Its number and its width.
    Width,
}

/// What the variables of the fields hold.
#[derive(Clone, Copy)]
pub enum Held {
    Values,
    References,
}

/// An expression that is a constant, as an `Option<Whole>` that is worked out at compile time.
pub fn constant(scope: &Scope, expr: &Expr) -> TokenStream {
    let operand = Evaluator { scope, variant: None }.operand(expr, Need::Number);
    quote!(#operand.0)
}

/// The arguments of `Operand::literal` and `Seen::literal`.
pub fn literal_arguments(number: Whole) -> TokenStream {
    let bits = Literal::u128_unsuffixed(number.bits());
    let is_negative = number.is_negative();
    quote!(#bits, #is_negative)
}

impl<'a> VariantContext<'a> {
    fn evaluator(self) -> Evaluator<'a> {
        Evaluator { scope: &self.lowered.scope, variant: Some(self) }
    }

    /// What a clause comes to, as an `Option<Whole>`.
    pub fn measured(self, measure: &Measure, held: Held) -> TokenStream {
        match (measure.iso, &measure.expr) {
            (Iso::Option, condition) => self.evaluated(condition, Need::Truth, held),
            // A field that is all of a tag stores that, and so its bytes count.
            (Iso::Sum, Expr::Field(holder, _)) if !self.binder(*holder).is_index() => {
                let site = Var::Site.of(*holder);
                let value = self.evaluator().number_of(*holder);
                let names = self.bind(&measure.expr, held);
                quote! {{
                    #names
                    #site.number(#value)
                }}
            }
            (Iso::List | Iso::Region, size) if size.is_constant() => {
                let size = constant(&self.lowered.scope, size);
                quote!(const { #size })
            }
            (_, expr) => self.number(expr, held),
        }
    }

    /// An alignment as an `Option<Whole>`.
    pub fn alignment(self, align: &Expr, held: Held) -> TokenStream {
        if !align.is_constant() {
            return self.number(align, held);
        }
        let align = constant(&self.lowered.scope, align);
        quote!(const { #align })
    }

    /// An expression as an `Option<Whole>`.
    pub fn number(self, expr: &Expr, held: Held) -> TokenStream {
        self.evaluated(expr, Need::Number, held)
    }

    fn evaluated(self, expr: &Expr, need: Need, held: Held) -> TokenStream {
        let names = self.bind(expr, held);
        let operand = self.evaluator().operand(expr, need);
        let number = if expr.any(&|part| matches!(part, Expr::External(..))) {
            quote!(__w::evaluate(#[inline(always)] || #operand.0))
        } else {
            quote!((#operand.0))
        };
        quote! {{
            #names
            #number
        }}
    }

    /// What a binder passes to its type, as an `Option`, if it passes anything.
    pub fn args(self, index: usize, held: Held) -> Option<TokenStream> {
        let binder = self.binder(index);
        if let Some(bits) = &binder.bits {
            return Some(self.number(&bits.value, held));
        }
        let names = binder.args.iter().map(|arg| self.bind(arg, held));
        let values = binder.args.iter().map(|arg| self.evaluator().value(arg));
        let ty = self.ty(index);
        let wire = &self.cx.wire;
        let args = quote_spanned! {self.cx.span(binder.mark)=> {
            #(#names)*
            __w::evaluate(#[inline(always)] || __rt::Some::<<#ty as #wire>::Args>((#(#values),*)))
        }};
        (!binder.args.is_empty()).then_some(args)
    }

    /// Whether an expression chooses big-endian, as an `Option<bool>`.
    pub fn choice_of_order(self, order: &Expr, held: Held) -> TokenStream {
        let names = self.bind(order, held);
        let choice = self.evaluator().choice_of_order(order);
        quote! {{
            #names
            #choice
        }}
    }

    /// The same for that of the whole type. An enum's names only parameters.
    pub fn choice_of_type_order(self, order: &Expr, held: Held) -> TokenStream {
        if !self.cx.item.is_enum {
            return self.choice_of_order(order, held);
        }
        Evaluator { scope: &self.cx.lowered.scope, variant: Some(self) }.choice_of_order(order)
    }

    /// Binds a reference to each field that an expression names, and checks that its members are on the wire.
    fn bind(self, expr: &Expr, held: Held) -> TokenStream {
        let borrow = matches!(held, Held::Values).then(|| quote!(&));
        let mut fields = expr.uses().into_iter().map_to_vec(|(index, _)| index);
        fields.retain(|index| !self.binder(*index).is_index());
        sort(&mut fields);
        fields.dedup();

        let mut names = TokenStream::new();
        for index in fields {
            let name = self.field_name(index);
            let value = Var::Value.of(index);
            names.extend(quote!(let #name = #borrow #value;));
        }
        if self.lowered.holds_tag {
            names.extend(quote!(let __raw = #borrow __unknown;));
        }

        expr.walk(&mut |part| {
            if let Expr::External(name, operands) = part {
                let accesses = &self.lowered.scope.code(name).accesses;
                names.extend(accesses.iter().map(|access| self.evaluator().require_stored(access, operands)));
            }
        });
        names
    }

    fn field_name(self, index: usize) -> Ident {
        format_ident!("__field_{}", &*self.binder(index).name)
    }
}

/// Emits the code for expressions.
#[derive(Clone, Copy)]
struct Evaluator<'a> {
    scope: &'a Scope,
    /// A constant has none, and is evaluated by `const fn`s alone.
    variant: Option<VariantContext<'a>>,
}

fn operator_value(operator: Operator) -> TokenStream {
    let name = format_ident!("{}", format!("{operator:?}"));
    quote!(__w::Operator::#name)
}

impl Evaluator<'_> {
    /// Where errors about an expression point.
    fn span(self, expr: &Expr) -> Span {
        let written = match (expr, self.variant) {
            (Expr::Field(_, mark) | Expr::Not(_, mark), Some(variant)) => return variant.cx.span(*mark),
            (Expr::External(_, operands), _) if !operands.is_empty() => return self.span(&operands[0]),
            (Expr::Constant(name) | Expr::External(name, _), _) => span_of(&self.scope.code(name).tokens),
            _ => {
                let blamed = expr.operands().iter().find(|operand| !matches!(operand, Expr::Literal(_)));
                blamed.map(|operand| self.span(operand))
            }
        };
        written.map_or_else(Span::call_site, located)
    }

    fn choice_of_order(self, order: &Expr) -> TokenStream {
        let value = self.value(order);
        let is_big = quote_spanned!(self.span(order)=> __w::is_big(&#value));
        quote!(__w::evaluate(#[inline(always)] || __rt::Some(#is_big)))
    }

    /// An expression as an `Operand`.
    fn operand(self, expr: &Expr, need: Need) -> TokenStream {
        let span = self.span(expr);
        match (expr, self.variant) {
            (Expr::Literal(number), _) => {
                let arguments = literal_arguments(*number);
                quote!(__w::Operand::literal(#arguments))
            }
            (Expr::Constant(name), None) => {
                let constant = &self.scope.code(name).tokens;
                quote_spanned! {span=> ({
                    let __constant = __w::constant!(#constant);
                    __w::Operand::constant(&__constant, __constant as __rt::u128)
                })}
            }
            (Expr::Field(index, _), Some(variant)) if variant.binder(*index).is_index() => {
                let ty = variant.ty(*index);
                let number = Var::Number.of(*index);
                quote!(__w::Operand::<#ty>::new(#number))
            }
            (Expr::Field(..), _) => {
                // A field that is no number has been reported at its type.
                let operand = gated(&quote!(__w::Operand<_>));
                let value = self.reference(expr);
                quote_spanned!(span=> <#operand>::of(#value))
            }
            (Expr::Not(operand, _), _) if need == Need::Truth => {
                let operand = self.operand(operand, Need::Truth);
                quote_spanned!(span=> #operand.negation())
            }
            (Expr::Not(operand, _), _) => {
                let operand = self.operand(operand, Need::Width);
                quote_spanned!(span=> #operand.complement())
            }
            (Expr::Cast(operand, ty), _) => self.cast(operand, ty, span),
            (Expr::Binary(operator, operands), _) => self.binary(expr, *operator, operands, need),
            _ => {
                let value = self.reference(expr);
                quote_spanned!(span=> __w::Operand::of(#value))
            }
        }
    }

    /// A reference to the value whose number an operand is.
    fn reference(self, expr: &Expr) -> TokenStream {
        let span = self.span(expr);
        match expr {
            Expr::Constant(name) => {
                let constant = &self.scope.code(name).tokens;
                quote_spanned!(span=> &const { __w::constant!(#constant) })
            }
            Expr::Field(index, _) => {
                let value = self.number_of(*index);
                quote_spanned!(span=> &(*#value))
            }
            _ => {
                let value = self.value(expr);
                quote_spanned!(span=> &#value)
            }
        }
    }

    /// The same for a field, which may be in a `Box`.
    fn number_of(self, index: usize) -> TokenStream {
        let Some(variant) = self.variant else { return quote!() };
        let name = variant.field_name(index);
        let is_boxed = matches!(variant.stored(index).conversion, Conversion::Boxed)
            && !variant.binder(index).is_optional;
        if is_boxed { quote!(&**#name) } else { quote!(#name) }
    }

    /// Whether it has a value in Rust, and not only a number.
    fn is_value(self, expr: &Expr) -> bool {
        match (expr, self.variant) {
            (Expr::Field(index, _), Some(variant)) => !variant.binder(*index).is_index(),
            (Expr::Constant(_) | Expr::External(..), Some(_)) => true,
            _ => false,
        }
    }

    fn cast(self, operand: &Expr, ty: &Opaque, span: Span) -> TokenStream {
        let ty = self.cast_type(ty);
        if self.is_value(operand) {
            let value = self.reference(operand);
            return quote_spanned!(span=> __w::Cast(#value).__to::<#ty>());
        }
        let operand = self.operand(operand, Need::Number);
        quote_spanned!(span=> #operand.cast::<#ty>())
    }

    fn cast_type(self, ty: &Opaque) -> TokenStream {
        if Width::named(&ty.name).is_none() {
            return self.scope.code(ty).tokens.clone();
        }
        let name = format_ident!("{}", &*ty.name);
        quote!(__rt::#name)
    }

    fn binary(self, expr: &Expr, operator: Operator, [left, right]: &[Expr; 2], need: Need) -> TokenStream {
        let span = self.span(expr);
        let sign = operator_value(operator);
        if operator.is_logical() {
            let left = self.operand(left, Need::Truth);
            let right = self.operand(right, Need::Truth);
            return quote! {({
                let __left = #left;
                let __right = if __left.leaves_open(#sign) { #right.0 } else { __rt::None };
                __left.test(#sign, __w::Operand::<()>::new(__right))
            })};
        }

        if expr.compares_values() && self.is_value(left) && self.is_value(right) {
            let method = if matches!(operator, Operator::Eq | Operator::Ne) { "__equate" } else { "__order" };
            let method = Ident::new(method, span);
            let left = self.reference(left);
            let right = self.reference(right);
            return quote_spanned!(span=> __w::Pair(#left, #right).#method(#sign));
        }

        let keeps_width = need == Need::Width && !operator.is_comparison();
        let is_typed = |operand: &Expr| operand.typing() != Typing::Untyped;
        let method = match (is_typed(left), is_typed(right) && !operator.is_scaling()) {
            _ if operator.is_comparison() => "test",
            (false, true) => "onto",
            (true, true) if keeps_width => "with_same",
            _ => "with",
        };
        let method = Ident::new(method, span);
        let need_of =
            |has_its_type: bool| if keeps_width && has_its_type { Need::Width } else { Need::Number };
        let left = self.operand(left, need_of(true));
        let right = self.operand(right, need_of(!operator.is_scaling()));
        quote_spanned!(span=> #left.#method(#sign, #right))
    }

    /// An expression as a value for the user's code. Where it has none, `?` leaves the closure around it.
    fn value(self, expr: &Expr) -> TokenStream {
        let span = self.span(expr);
        let known = expr.evaluate(&|_| None).map(|number| {
            let magnitude = Literal::u128_unsuffixed(number.magnitude());
            if number.is_negative() { quote!((-#magnitude)) } else { magnitude.into_token_stream() }
        });
        match (expr, self.variant, known) {
            (Expr::Field(index, _), Some(variant), _) => {
                let mut name = variant.field_name(*index);
                name.set_span(span);
                quote_spanned!(span=> (*#name))
            }
            (Expr::Constant(name), ..) => self.scope.code(name).tokens.clone(),
            (Expr::External(name, operands), ..) => self.code(self.scope.code(name), operands, span),
            (.., Some(number)) if expr.typing() == Typing::Untyped => number,
            _ if expr.typing() == Typing::Untyped => {
                let operand = self.operand(expr, Need::Number);
                quote_spanned!(span=> (#operand.inferred()?))
            }
            _ => {
                let operand = self.operand(expr, Need::Number);
                quote_spanned!(span=> (#operand.value()?))
            }
        }
    }

    /// The user's code, with its operands.
    fn code(self, code: &Code, operands: &[Expr], span: Span) -> TokenStream {
        let filled = self.fill(code.tokens.clone(), operands);
        if code.lent.is_empty() {
            return quote_spanned!(span=> (#filled));
        }
        let lent = code.lent.iter().map(|(name, position)| {
            let value = self.value(&operands[*position]);
            quote!(let #name = __w::Probe::<_>::of(&#value).__copied(&#value);)
        });
        quote_spanned! {span=> ({
            #(#lent)*
            #filled
        })}
    }

    /// The template with the value of an operand in each hole.
    fn fill(self, template: TokenStream, operands: &[Expr]) -> TokenStream {
        let operand =
            |hole: &Ident| operands.get(hole.to_string().strip_prefix(Expr::HOLE)?.parse::<usize>().ok()?);
        let filled = template.into_iter().map(|token| match &token {
            TokenTree::Group(group) => refilled(group, self.fill(group.stream(), operands)).into(),
            TokenTree::Ident(name) => {
                operand(name).map_or_else(|| token.clone().into(), |operand| self.value(operand))
            }
            _ => TokenStream::from(token),
        });
        filled.collect_tokens()
    }

    /// Fails to compile if a member has `skip`.
    fn require_stored(self, access: &Access, operands: &[Expr]) -> TokenStream {
        let mut owner = match &access.root {
            Root::Operand(position) => self.value(&operands[*position]),
            Root::Parameter(name) => name.to_token_stream(),
        };
        let mut checks = TokenStream::new();
        for member in &access.members {
            let hash = name_hash(member);
            let span = span_of(&member.to_token_stream()).map_or_else(Span::call_site, located);
            checks.extend(
                quote_spanned!(span=> __w::require_stored(__w::Probe::<_, #hash>::of(&#owner).__member());),
            );
            owner.extend(quote!(.#member));
        }
        checks
    }
}
