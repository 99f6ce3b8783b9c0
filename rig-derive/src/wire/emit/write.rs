//! The code that writes a value, or counts its bytes.

use super::context::{Context, Var, VariantContext, measure};
use super::expr::Held;
use crate::support::gather::GatherTokens;
use crate::wire::stored::Conversion;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use rig_rep_core::model::sigma::{Expr, Iso, Linear, Measure, Presence, Role, Shape, Width};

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
    let validation = cx.lowered.validate.as_ref().map(|validate| {
        quote! {
            if __REAL && !__w::admits(self, #validate) {
                return __fault.refuse(__out.at);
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
        let fields = (0..variant.term.binders.len()).map_to_tokens(|index| self.field(index));
        let checksums = variant.checksums().map(|index| {
            let [site, room] = [Var::Site, Var::Room].map(|var| var.of(index));
            let computed = variant.checksum(index, &|start, end| quote!(__out.between(#start, #end)));
            quote! {
                if __REAL {
                    #site.blame(#site.patch::<_, true>(&#computed, #room, __out, __fault), __fault)?;
                }
            }
        });
        quote! {
            #sites
            #fields
            #(#checksums)*
            __rt::Some(())
        }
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

    /// Leaves room for an index, whose number is known only once its data is written.
    fn reserve(&mut self, index: usize) -> TokenStream {
        let [site, number, room] = [Var::Site, Var::Number, Var::Room].map(|var| var.of(index));
        let room = self.mark(index.checked_sub(1), room, &quote!(#site.reserve::<__REAL>(__out, __fault)?));
        quote! {
            #room
            let #number: __rt::Option<__w::Whole>;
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
                let ends_with_input = variant.ends_with_input(index, presence);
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
                quote!(let __stored = &#site.encode::<#codec, __REAL>(__stored, __out, __fault)?;)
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
        let ty = variant.ty(index);
        let put = || match &variant.stored(index).conversion {
            Conversion::Array { element, len, elements, .. } => {
                let element = variant.gated(element);
                self.with_args(index, &quote!(put_array::<#elements, #element, { #len }, __REAL>), &quote!())
            }
            _ => self.with_args(index, &quote!(put::<#ty, __REAL>), &quote!()),
        };

        let (write, measure, number) = match shape {
            Shape::Bare | Shape::UpTo(_) => return put(),
            Shape::Terminated(name) => {
                let terminator = variant.verbatim(name);
                return self.with_args(
                    index,
                    &quote!(put_terminated::<#ty, _, __REAL>),
                    &quote!(&const { #terminator },),
                );
            }
            Shape::Last(inner) | Shape::Optional(_, inner) => return self.shape(index, inner, measures),
            Shape::Aligned(_, inner) => {
                let inner = self.shape(index, inner, measures);
                return quote! {
                    #inner
                    #site.put_alignment::<__REAL>(__at, __out, __fault)?;
                };
            }
            Shape::Tagged(tag) => {
                let write = self.with_args(index, &quote!(put_tagged::<#ty, __REAL>), &quote!());
                (write, tag, variant.respelled(index, tag, quote!(__w::Tag::<#ty, false>::number(__stored))))
            }
            Shape::Counted(count) => {
                let lifetime = &variant.cx.lifetime;
                let len = quote!(<#ty as __w::Sequence<#lifetime>>::count(__stored));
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

    /// Calls the site's `method` with the stored value, its `more` arguments, and those of the binder's type.
    fn with_args(&self, index: usize, method: &TokenStream, more: &TokenStream) -> TokenStream {
        let site = Var::Site.of(index);
        let Some(args) = self.variant.args(index, Held::References) else {
            let none =
                quote_spanned!(self.variant.cx.span(self.variant.binder(index).mark)=> __w::NoArgs::NONE);
            return quote!(#site.#method(__stored, #more __out, #none, __fault)?;);
        };
        quote! {
            let __args = #site.given(#args, __out, __fault)?;
            #site.#method(__stored, #more __out, __args, __fault)?;
        }
    }

    /// Settles the index that a clause of the binder determines, or else checks the clause.
    fn relate(&self, binder: usize, clause: &Measure) -> TokenStream {
        let site = Var::Site.of(binder);
        let measure = measure(clause.iso);
        let found = found(clause.iso);
        let stated = self.variant.measured(clause, Held::References);
        let agrees = quote! {
            if __REAL {
                #site.agrees((#measure, #found), #stated, __at, __fault)?;
            }
        };
        let Some((index, linear)) = &clause.solves else { return agrees };

        // Solving ignores a cast of the index, which a reader may refuse.
        let may_refuse = |part: &Expr| match part {
            Expr::Cast(operand, ty) => {
                operand.reads(*index) && Width::named(&ty.name).is_none_or(Width::checks_casts)
            }
            _ => false,
        };
        let settle = self.settle(*index, linear, binder, clause.iso);
        let check = clause.expr.any(&may_refuse).then_some(agrees);
        quote! {
            #settle
            #check
        }
    }

    /// Solves for an index from what was found of the `payload`, and writes it in its room.
    fn settle(&self, index: usize, linear: &Linear, payload: usize, iso: Iso) -> TokenStream {
        let variant = self.variant;
        let [site, number, room, value] =
            [Var::Site, Var::Number, Var::Room, Var::Value].map(|var| var.of(index));
        let coefficient = variant.number(&linear.coefficient, Held::References);
        let offset = variant.number(&linear.offset, Held::References);
        let payload_site = Var::Site.of(payload);
        let ty = variant.ty(index);
        let measure = measure(iso);
        let found = found(iso);
        let implied = match variant.stored(index).conversion {
            Conversion::Implied { keeps: true } => quote!(*#value),
            _ => quote!(__w::Implied::new()),
        };
        let moved = self.marks.iter().filter(|(before, _)| *before >= Some(index)).map(|(_, mark)| mark);
        quote! {
            #number = #site.solve(#found, #coefficient, #offset);
            let __growth = #site.settle::<#ty, __REAL>(
                (#implied, #number), (#measure, #found), #room, __out, __fault
            );
            let __growth = #payload_site.blame(__growth, __fault)?;
            #(#moved = #moved.wrapping_add(__growth);)*
        }
    }
}
