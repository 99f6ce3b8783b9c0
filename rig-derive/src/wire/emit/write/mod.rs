//! The code that writes a value, or counts its bytes.

mod indices;

use crate::support::gather::GatherTokens;
use crate::wire::emit::bit_stream;
use crate::wire::emit::context::{Context, Var, VariantContext};
use crate::wire::emit::expr::Held;
use crate::wire::emit::order::in_type_order;
use crate::wire::emit::slots::ends_with_input;
use crate::wire::stored::Conversion;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use rig_rep_core::model::sigma::{Expr, Iso, Measure, Presence, Role, Shape};

/// Has `emit` give a body that writes, for each byte order that the type may choose.
pub fn in_order(cx: &Context<'_>, emit: &dyn Fn(&Context<'_>) -> TokenStream) -> TokenStream {
    let of_variant = |variant: VariantContext<'_>, order: &Expr| {
        let (members, values): (Vec<_>, Vec<_>) = variant.fields().unzip();
        let fields = (!cx.item.is_enum).then(|| quote!(let Self { #(#members: #values),* } = self;));
        let choice = variant.choice_of_type_order(order, Held::References);
        quote! {({
            #fields
            __fault.evaluated(#choice, __out.at)?
        })}
    };
    let is_big = |order: &Expr| cx.variants().take(1).map_to_tokens(|variant| of_variant(variant, order));
    in_type_order(cx, &is_big, emit)
}

/// The body that writes the item.
pub fn body(cx: &Context<'_>) -> TokenStream {
    let arms = cx.variants().map(|variant| {
        let path = variant.path();
        let (members, values): (Vec<_>, Vec<_>) = variant.fields().unzip();
        let body = WriteBody { variant, marks: Vec::new() }.body();
        quote! {
            #path { #(#members: ref #values),* } => {
                #body
            }
        }
    });
    let validation = cx.verdict(&quote!(self)).map(|verdict| {
        quote! {
            if __REAL {
                if let __rt::Err(__reason) = #verdict {
                    return __fault.refuse(__reason, __out.at);
                }
            }
        }
    });
    let wire = &cx.wire;
    quote! {
        let () = <Self as #wire>::__SOUND;
        #validation
        match *self {
            #(#arms)*
        }
    }
}

/// Emits the statements that write one variant.
struct WriteBody<'a> {
    variant: VariantContext<'a>,
    /// The variables so far that hold offsets, each with the last binder that lies before it. When a varint
    /// there turns out longer than its room, they move.
    marks: Vec<(Option<usize>, Ident)>,
}

/// The variable for what was found of a payload, which a clause speaks of.
fn found(iso: Iso) -> Ident {
    format_ident!("__{}", format!("{iso:?}").to_lowercase())
}

/// A length as an `Option<Whole>`.
fn whole(len: &TokenStream) -> TokenStream {
    quote!(__rt::Some(__w::Whole::signed(#len as __rt::i128)))
}

impl<'a> WriteBody<'a> {
    /// Declares a variable for an offset, which lies after the binder `before`.
    fn mark(&mut self, before: Option<usize>, name: Ident, offset: &TokenStream) -> TokenStream {
        self.marks.push((before, name.clone()));
        quote!(let mut #name = #offset;)
    }

    fn body(mut self) -> TokenStream {
        let variant = self.variant;
        let sites = variant.sites();
        let solved = bit_stream::solved(variant);
        let fields = (0..variant.term.binders.len()).map_to_tokens(|index| self.field(index));
        let equals =
            variant.dropped_by(Iso::Equal).filter(|_| solved.is_none()).map(|index| self.equal(index));
        let checksums = variant.dropped_by(Iso::Graph).map(|index| {
            let [site, room] = [Var::Site, Var::Room].map(|var| var.of(index));
            let computed = variant.checksum(index, &|start, end| quote!(__out.between(#start, #end)));
            let patch = quote!(#site.patch::<_, true>(&#computed, #room, __out, __fault));
            let patch = variant.in_own_order(index, Held::References, patch);
            quote! {
                if __REAL {
                    #site.blame(#patch, __fault)?;
                }
            }
        });
        variant.cx.apart(quote! {
            #sites
            #solved
            #fields
            #(#equals)*
            #(#checksums)*
            __rt::Some(())
        })
    }

    fn field(&mut self, index: usize) -> TokenStream {
        let variant = self.variant;
        let [site, value] = [Var::Site, Var::Value].map(|var| var.of(index));
        let (is_first_summed, is_last_summed) = variant.is_summed(index);
        let start = is_first_summed
            .then(|| self.mark(index.checked_sub(1), Var::Start.of(index), &quote!(#site.start(__out.at))));
        let write = match (variant.binder(index).role, variant.shape(index)) {
            (_, Shape::Optional(presence, shape)) => self.optional(index, presence, shape),
            (Role::Kept, shape) => {
                let present = self.present(index, shape);
                quote! {
                    let __stored = #value;
                    #present
                }
            }
            (Role::Spare, _) => {
                let ty = variant.ty(index);
                quote!(#site.put::<#ty, __REAL>(&__w::Zeros, __out, (), __fault)?;)
            }
            (Role::Magic, _) => {
                let ty = variant.ty(index);
                quote!(#site.put::<#ty, __REAL>(&<#ty>::NEW, __out, (), __fault)?;)
            }
            // The prefix of an `Option` is written with it.
            _ if variant.term.may_be_absent(index) => quote!(),
            _ => self.reserve(index),
        };
        let end =
            is_last_summed.then(|| self.mark(Some(index), Var::End.of(index), &quote!(#site.end(__out.at))));
        quote! {
            #start
            #write
            #end
        }
    }

    fn optional(&mut self, index: usize, presence: &'a Presence, shape: &'a Shape) -> TokenStream {
        let variant = self.variant;
        let [site, value] = [Var::Site, Var::Value].map(|var| var.of(index));
        let condition = match presence {
            Presence::BytesLeft => quote!(),
            Presence::When(condition) => self.relate(index, condition),
            // A reader works out the condition even where no bytes are left.
            Presence::Both(condition) => {
                let ends_with_input = ends_with_input(variant, index, presence);
                let agrees = self.relate(index, condition);
                let number = variant.measured(condition, Held::References);
                quote! {
                    if #value.is_some() || !#ends_with_input {
                        #agrees
                    } else if __REAL {
                        #site.given(#number, __out, __fault)?;
                    }
                }
            }
        };

        let outer_marks = self.marks.len();
        let prefix = variant.term.prefix_of(index);
        let from =
            self.mark(prefix.unwrap_or(index).checked_sub(1), format_ident!("__from"), &quote!(__out.at));
        let prefix = prefix.map(|prefix| self.reserve(prefix));
        let present = self.present(index, shape);
        self.marks.truncate(outer_marks);

        let is_seen = matches!(presence, Presence::BytesLeft)
            .then(|| quote!(#site.is_seen::<__REAL>(__from, __out, __fault)?;));
        let absent = shape.implying(variant.term).into_iter().map(|measure| {
            let found = found(measure.iso);
            let settle = self.relate(index, measure);
            quote! {
                let #found = __rt::Some(__w::Whole::ZERO);
                #settle
            }
        });
        let is_there = found(Iso::Option);
        quote! {
            let __at = __out.at;
            let #is_there = __rt::Some(__w::Whole::signed(#value.is_some() as __rt::i128));
            #condition
            if let __rt::Some(__stored) = #value {
                #from
                #prefix
                #present
                #is_seen
            } else {
                #(#absent)*
            }
        }
    }

    /// Writes the value `__stored` of a binder, and then the indices that it determines.
    fn present(&mut self, index: usize, shape: &'a Shape) -> TokenStream {
        let variant = self.variant;
        let site = Var::Site.of(index);
        let converted = match &variant.stored(index).conversion {
            Conversion::Boxed => quote! {
                let __stored = &**__stored;
                __out.spend(::core::mem::size_of_val(__stored));
            },
            Conversion::Tight { name, .. } => quote!(let __stored = &#name(__rt::Clone::clone(__stored));),
            Conversion::Codec { codec, ty } => {
                let codec = variant.codec(codec, ty);
                quote!(let __stored = &#site.encode::<#codec, _, __REAL>(__stored, __out, __fault)?;)
            }
            _ => quote!(),
        };
        let start = (!matches!(shape, Shape::Bare)).then(|| quote!(let __at = __out.at;));
        // An index that grows moves the payload, so all are settled once that is written and measured.
        let mut measures = Vec::new();
        let write = self.shape(index, shape, &mut measures);
        let indices = measures.into_iter().map(|measure| self.relate(index, measure));
        quote! {
            #converted
            #start
            #write
            #(#indices)*
        }
    }

    /// Writes the stored value in a shape, and adds to `measures` the clauses whose variables it binds.
    fn shape(&self, index: usize, shape: &'a Shape, measures: &mut Vec<&'a Measure>) -> TokenStream {
        let variant = self.variant;
        let site = Var::Site.of(index);
        let ty = variant.written_ty(index);
        let put = || match &variant.stored(index).conversion {
            Conversion::Array { element, len, elements, .. } => {
                let element = variant.gated(element);
                self.call(index, "put_array", &quote!(#elements, #element, { #len }), &quote!())
            }
            _ => self.call(index, "put", &ty, &quote!()),
        };

        let (write, measure, number) = match shape {
            Shape::Bare | Shape::UpTo(_) => return put(),
            Shape::Terminated(name) => {
                let terminator = variant.verbatim(name);
                let is_in_slot = variant.binder(index).fill.is_some();
                let slot = if is_in_slot { quote!(__rt::Some(__size)) } else { quote!(__rt::None) };
                let more = quote!(&const { #terminator }, #slot,);
                return self.call(index, "put_terminated", &quote!(#ty, _), &more);
            }
            Shape::Filled(size, fill, inner) => {
                let size = variant.measured(size, Held::References);
                let fill = variant.verbatim(fill);
                let inner = self.shape(index, inner, measures);
                let put = quote!(#site.put_fill::<_, __REAL>(&const { #fill }, __size, __at, __out, __fault));
                let put = variant.in_own_order(index, Held::References, put);
                return quote! {
                    let __size = #site.slot_size(#size, __out, __fault)?;
                    #inner
                    #put?;
                };
            }
            Shape::Last(inner) | Shape::Optional(_, inner) => return self.shape(index, inner, measures),
            Shape::Aligned(align, inner) => {
                let align = variant.alignment(align, Held::References);
                let inner = self.shape(index, inner, measures);
                return quote! {
                    #inner
                    #site.put_alignment::<__REAL>(#align, __at, __out, __fault)?;
                };
            }
            Shape::Tagged(tag) => {
                let write = self.call(index, "put_tagged", &ty, &quote!());
                let number = quote!(__w::Tag::<#ty, false>::number(__stored));
                (write, tag, variant.respelled(index, tag, Held::References, number))
            }
            Shape::Counted(count) => {
                let len = quote!(<#ty as __w::Sequence<'_>>::count(__stored));
                (put(), count, whole(&len))
            }
            Shape::Region(size, inner) => {
                let len = quote!(__out.at.wrapping_sub(__at) as __rt::isize);
                (self.shape(index, inner, measures), size, whole(&len))
            }
        };
        measures.push(measure);
        let found = found(measure.iso);
        quote! {
            #write
            let #found = #number;
        }
    }

    /// Calls a method of the site with the stored value, its `more` arguments, and those of the binder's
    /// type.
    fn call(&self, index: usize, method: &str, generics: &TokenStream, more: &TokenStream) -> TokenStream {
        let variant = self.variant;
        let site = Var::Site.of(index);
        let method = format_ident!("{method}");
        let args = match variant.args(index, Held::References) {
            Some(args) => quote!(#site.given(#args, __out, __fault)?),
            None => quote_spanned!(variant.cx.span(variant.binder(index).mark)=> __w::NoArgs::NONE),
        };
        let arguments = quote!(__stored, #more __out, __args, __fault);
        let call = |is_real: TokenStream| quote!(#site.#method::<#generics, #is_real>(#arguments));

        let mut write = call(quote!(__REAL));
        if variant.binder(index).recursive.is_some() {
            let ty = variant.ty(index);
            let limit = variant.cx.max_depth();
            let count = call(quote!(false));
            write = quote! {{
                let __outside =
                    #site.descend::<#ty, __REAL>(#limit, __out, __fault, |__out, __fault| #count)?;
                #write.map(|()| #site.ascend(__outside, __out))
            }};
        }
        let write = variant.in_own_order(index, Held::References, write);
        quote! {
            let __args = #args;
            #write?;
        }
    }
}
