//! The statements that read the fields of one variant.

use super::inspection::is_inspected;
use crate::wire::emit::context::{Var, VariantContext, measure};
use crate::wire::emit::expr::Held;
use crate::wire::emit::slots::ends_with_input;
use crate::wire::stored::Conversion;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use rig_rep_core::model::sigma::{Binder, Expr, Iso, Measure, Presence, Role, Shape};

/// The address to blame for what some expressions come to: that of the first field in them.
fn culprit<'e>(expressions: impl IntoIterator<Item = &'e Expr>) -> TokenStream {
    let first = expressions.into_iter().flat_map(Expr::uses).next();
    first.map_or(quote!(__cursor.here()), |(index, _)| Var::Start.of(index).into_token_stream())
}

/// Emits the statements that read one variant.
pub(super) struct ReadBody<'a> {
    pub(super) variant: VariantContext<'a>,
}

impl ReadBody<'_> {
    pub(super) fn body(&self) -> TokenStream {
        let variant = self.variant;
        let sites = variant.sites();
        let binders = 0..variant.term.binders.len();
        let fields = binders.clone().map(|index| self.field(index));
        let checksums = variant.dropped_by(Iso::Graph).map(|index| self.verify(index));
        let late = binders.filter(|index| self.is_late(*index)).map(|index| {
            let [site, run] = [Var::Site, Var::Run].map(|var| var.of(index));
            let ty = variant.ty(index);
            self.keep(index, &quote!(#site.load::<#ty, _>(#run, __cursor)))
        });
        let path = variant.path();
        let (members, values): (Vec<_>, Vec<_>) = variant.fields().unzip();
        variant.cx.apart(quote! {
            #sites
            let __all = __cursor.rest();
            #(#fields)*
            #(#checksums)*
            #(#late)*
            __rt::Some(#path { #(#members: #values),* })
        })
    }

    /// Whether the type chooses big-endian. The fields that `order` names are read ahead.
    pub(super) fn is_big(&self, order: &Expr) -> TokenStream {
        let variant = self.variant;
        let named = (0..variant.term.binders.len()).filter(|index| order.reads(*index)).map(|index| {
            let [site, start] = [Var::Site, Var::Start].map(|var| var.of(index));
            let site_type = variant.site_type(index);
            let ty = variant.ty(index);
            let peek = self.keep(index, &self.with_args(index, &quote!(#site.peek::<#ty>), &quote!()));
            quote! {
                let #site = <#site_type>::NEW;
                let #start = __cursor.here().wrapping_add(#site.offset());
                #peek
            }
        });
        let choice = variant.choice_of_type_order(order, Held::Values);
        quote! {({
            #(#named)*
            __cursor.evaluated(#choice)?
        })}
    }

    /// Compares a checksum with that of the bytes that it covers.
    fn verify(&self, index: usize) -> TokenStream {
        let [site, found, start] = [Var::Site, Var::Stored, Var::Start].map(|var| var.of(index));
        let computed = self.variant.checksum(index, &|start, end| quote!(#site.between(__all, #start, #end)));
        quote! {
            if __M::VERIFIES {
                #site.verify(&#found, #computed, #start, __cursor)?;
            }
        }
    }

    /// Whether to load a field last. It cannot be wrong and nothing depends on it, and if it were loaded
    /// in its turn, it would wait on the stack while a later field runs a loop.
    fn is_late(&self, index: usize) -> bool {
        let variant = self.variant;
        let binders = &variant.term.binders;
        let is_plain = |index: usize| variant.stored(index).is_total && variant.term.rule(index).is_empty();
        binders[index].role == Role::Kept
            && !variant.cx.is_bit_stream()
            && is_plain(index)
            && !self.is_named(index)
            && !(index..binders.len()).all(is_plain)
    }

    /// Whether some expression reads the binder.
    fn is_named(&self, index: usize) -> bool {
        self.variant.term.binders.iter().flat_map(Binder::expressions).any(|expr| expr.reads(index))
    }

    fn field(&self, index: usize) -> TokenStream {
        let variant = self.variant;
        let [site, start, end, run] = [Var::Site, Var::Start, Var::End, Var::Run].map(|var| var.of(index));
        let (is_first_summed, is_last_summed) = variant.is_summed(index);
        let has_codec = matches!(variant.stored(index).conversion, Conversion::Codec { .. });
        let is_blamed = has_codec || self.is_named(index) || variant.binder(index).equals.is_some();
        let start =
            (is_first_summed || is_blamed).then(|| quote!(let #start = #site.start(__cursor.here());));
        let end = is_last_summed.then(|| quote!(let #end = #site.end(__cursor.here());));

        let read = match variant.shape(index) {
            _ if self.is_late(index) => quote!(let #run = #site.pass(__cursor)?;),
            Shape::Optional(presence, shape) => self.optional(index, presence, shape),
            // The prefix of an `Option` is read with it.
            _ if variant.term.may_be_absent(index) => return quote!(#start),
            shape => self.present(index, shape),
        };
        match is_inspected(variant, index) {
            None => quote! {
                #start
                #read
                #end
            },
            Some(is_inspected) => quote! {
                #start
                let __was_inspected = __cursor.inspect(#is_inspected);
                #read
                __cursor.restore(__was_inspected);
                #end
            },
        }
    }

    fn optional(&self, index: usize, presence: &Presence, shape: &Shape) -> TokenStream {
        let variant = self.variant;
        let [site, value] = [Var::Site, Var::Value].map(|var| var.of(index));
        let may_be_there = match presence {
            Presence::BytesLeft => quote!(true),
            Presence::When(condition) | Presence::Both(condition) => {
                let number = variant.measured(condition, Held::Values);
                let at = culprit([&condition.expr]);
                quote!(!#site.evaluated(#number, #at, __cursor)?.is_zero())
            }
        };
        let ends_with_input = ends_with_input(variant, index, presence);
        let prefix = variant.term.prefix_of(index).map(|prefix| self.present(prefix, variant.shape(prefix)));
        let present = self.present(index, shape);
        let absent = shape.implying(variant.term).into_iter().map(|implying| {
            let measure = measure(implying.iso);
            let number = variant.measured(implying, Held::Values);
            let at = culprit([&implying.expr]);
            quote!(#site.is_nothing((#measure, #number), #at, __may_be_there, __cursor)?;)
        });
        quote! {
            let __may_be_there = #may_be_there;
            let #value = if __may_be_there && !(#ends_with_input && #site.is_at_end(__cursor)) {
                #prefix
                #present
                __rt::Some(#value)
            } else {
                #(#absent)*
                __rt::None
            };
        }
    }

    /// Reads a binder that is there.
    fn present(&self, index: usize, shape: &Shape) -> TokenStream {
        let variant = self.variant;
        let site = Var::Site.of(index);
        let mut read = self.shape(index, shape);
        if variant.binder(index).recursive.is_some() {
            let limit = variant.cx.max_depth();
            read = quote!(#site.take_nested(#limit, __cursor, #[inline(always)] |__cursor| #read));
        }
        self.keep(index, &variant.in_own_order(index, Held::Values, read))
    }

    /// Checks an `Implied` against its `equals`, if it has one.
    fn equality(&self, index: usize) -> Option<TokenStream> {
        let equals = self.variant.binder(index).equals.as_ref()?;
        let [site, number, start] = [Var::Site, Var::Number, Var::Start].map(|var| var.of(index));
        let computed = self.variant.number(&equals.value, Held::Values);
        Some(quote! {
            if __M::CHECKS {
                #site.take_equal(#number, #computed, #start, __cursor)?;
            }
        })
    }

    /// Binds the variables of a binder, whose stored value `read` may give.
    fn keep(&self, index: usize, read: &TokenStream) -> TokenStream {
        let variant = self.variant;
        let [site, stored, number, value, start] =
            [Var::Site, Var::Stored, Var::Number, Var::Value, Var::Start].map(|var| var.of(index));
        let equality = self.equality(index);
        let has_number = variant.binder(index).is_index() && (self.is_named(index) || equality.is_some());
        let number = has_number.then(|| {
            let of_stored = variant.in_own_order(index, Held::Values, quote!(#site.number(&#stored)));
            quote!(let #number = #of_stored;)
        });
        let converted = match &variant.stored(index).conversion {
            Conversion::None => quote!(#stored),
            Conversion::Hidden | Conversion::Magic { .. } => quote!(()),
            Conversion::Implied { keeps: true } => quote!(__w::Implied::__of(&#stored)),
            Conversion::Implied { keeps: false } => quote!(__w::Implied::new()),
            Conversion::Boxed => quote!(#site.boxed(#stored, __cursor)?),
            Conversion::Tight { .. } => quote!(#stored.0),
            Conversion::Array { chooser, .. } => quote!(#chooser::open(#stored)),
            Conversion::Codec { codec, ty } => {
                let codec = variant.codec(codec, ty);
                quote!(#site.decode::<#codec, #ty>(#stored, #start, __cursor)?)
            }
        };
        quote! {
            let #stored = #read?;
            #number
            #equality
            let #value = #converted;
        }
    }

    /// Reads the stored type in a shape, as an `Option`.
    fn shape(&self, index: usize, shape: &Shape) -> TokenStream {
        let variant = self.variant;
        let site = Var::Site.of(index);
        let ty = variant.ty(index);
        let with_culprit = |measure: &Measure| {
            let number = variant.measured(measure, Held::Values);
            let at = culprit([&measure.expr]);
            quote!(#number, #at)
        };
        let [take, take_tagged] = match variant.binder(index).recursive {
            Some(_) => [quote!(take_subtree), quote!(take_tagged_subtree)],
            None => [quote!(take), quote!(take_tagged)],
        };
        match shape {
            Shape::Bare if variant.binder(index).role == Role::Magic => {
                quote!(#site.take_magic::<#ty, _>(__cursor))
            }
            Shape::Bare => self.with_args(index, &quote!(#site.#take::<#ty, _>), &quote!()),
            Shape::Tagged(tag) => {
                let number =
                    variant.respelled(index, tag, Held::Values, variant.stated_tag(tag, Held::Values));
                let at = culprit([&tag.expr]);
                self.with_args(index, &quote!(#site.#take_tagged::<#ty, _>), &quote!((#number, #at),))
            }
            Shape::Counted(count) => {
                let measure = measure(Iso::List);
                let count = with_culprit(count);
                let end = quote!(__w::Count(#site.size(#measure, #count, __cursor)?),);
                self.with_args(index, &quote!(#site.take_until::<#ty, _>), &end)
            }
            Shape::Terminated(name) => {
                let terminator = variant.verbatim(name);
                let is_in_slot = variant.binder(index).fill.is_some();
                let reader = if is_in_slot { quote!(take_in_slot) } else { quote!(take_terminated) };
                self.with_args(index, &quote!(#site.#reader::<#ty, _, _>), &quote!(&const { #terminator },))
            }
            Shape::UpTo(next) => {
                let next_site = Var::Site.of(*next);
                let next_type = variant.ty(*next);
                let end =
                    quote!(__w::Next(#[inline(always)] |__bytes| #next_site.follows::<#next_type>(__bytes)),);
                self.with_args(index, &quote!(#site.take_until::<#ty, _>), &end)
            }
            Shape::Region(size, inner) => {
                let size = with_culprit(size);
                let inner = self.shape(index, inner);
                quote! {{
                    let __after = #site.open(#size, __cursor)?;
                    #site.close(#inner, __after, __cursor)
                }}
            }
            Shape::Filled(size, fill, inner) => {
                let size = with_culprit(size);
                let fill = variant.verbatim(fill);
                let inner = self.shape(index, inner);
                quote! {{
                    let __after = #site.open(#size, __cursor)?;
                    let __slot = #site.strip(&const { #fill }, __cursor);
                    let __content = #site.take_fill(#inner, &const { #fill }, __slot, __cursor);
                    #site.close(__content, __after, __cursor)
                }}
            }
            Shape::Aligned(align, inner) => {
                let at = culprit([align]);
                let align = variant.alignment(align, Held::Values);
                let inner = self.shape(index, inner);
                quote! {{
                    let __start = __cursor.here();
                    let __content = #inner?;
                    #site.take_alignment(#align, #at, __start, __cursor)?;
                    __rt::Some(__content)
                }}
            }
            Shape::Last(inner) => {
                let inner = self.shape(index, inner);
                quote! {{
                    let __footer = #site.hold_back(__cursor)?;
                    let __content = #inner?;
                    #site.is_last(__footer, __cursor)?;
                    __rt::Some(__content)
                }}
            }
            Shape::Optional(_, inner) => self.shape(index, inner),
        }
    }

    /// Calls `reader` with its `first` arguments, the cursor, and the arguments of the binder's type.
    fn with_args(&self, index: usize, reader: &TokenStream, first: &TokenStream) -> TokenStream {
        let binder = self.variant.binder(index);
        let Some(args) = self.variant.args(index, Held::Values) else {
            let none = quote_spanned!(self.variant.cx.span(binder.mark)=> __w::NoArgs::NONE);
            return quote!(#reader(#first __cursor, #none));
        };
        let site = Var::Site.of(index);
        let at = culprit(binder.args.iter().chain(binder.bits.as_ref().map(|bits| &bits.value)));
        quote! {{
            let __args = #site.evaluated(#args, #at, __cursor)?;
            #reader(#first __cursor, __args)
        }}
    }
}
