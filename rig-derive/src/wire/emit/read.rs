//! The code that reads a value.

use super::context::{Arm, Context, MEASURES, measure, variable};
use crate::wire::stored::Conversion;
use crate::wire::tags::never;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use rig_rep_core::model::sigma::{Binder, Expr, Iso, Role, Until};

/// The body that reads the variant of the tag `__t`.
pub fn tagged(cx: &Context<'_>) -> TokenStream {
    let arms = cx.arms().map(|arm| {
        let (name, body) = (&arm.variant.name, Reader { arm, check: quote!(__CHECK) }.body());
        match arm.lowered.raw {
            Some(_) => quote!(__Tag::#name(__u) => { let __u = __rt::Unknown::<Self, _>::__assume(__u.get()); #body }),
            // To name the variant keeps the compiler from warning that it is never built.
None if never(arm.variant).is_some() => {
let members = arm.fields().map(|(member, _)| member);
quote!(__Tag::#name(__u) => __rt::Some(Self::#name { #(#members: match __u {}),* }),)
}
            None => quote!(__Tag::#name => { #body }),
        }
    });
    validated(cx, &quote!(match __t { #(#arms)* }))
}

/// The body that reads a struct, or the variant that the input begins with.
pub fn untagged(cx: &Context<'_>) -> TokenStream {
    if let (Some(arm), 1) = (cx.arms().next(), cx.item.variants.len()) {
        return validated(cx, &Reader { arm, check: quote!(__CHECK) }.body());
    }
    let attempts = cx.arms().map(|arm| {
        let (is_whole_head, check) = match arm.term.binders.len() {
            1 => (arm.site(0).into_iter().chain(quote!(.is_whole_head())).collect(), quote!(true)),
            _ => (quote!(false), quote!(__CHECK)),
        };
        let (body, begins) = (Reader { arm, check }.body(), heads(arm, &quote!(false)));
        quote! {
            if let __rt::Some(__x) = __w::attempt(__i, __e, #is_whole_head, #[inline(always)] |__b, __e| #begins, #[inline(always)] |__i, __e| { #body }) {
                break '__found __x;
            }
        }
    });
    validated(cx, &quote!('__found: { #(#attempts)* __w::unmatched::<Self, __BIG, _>(__i, __e) }))
}

fn validated(cx: &Context<'_>, value: &TokenStream) -> TokenStream {
    let wire = &cx.wire;
    let sound = quote!(let () = <Self as #wire>::__SOUND;);
    let Some(validate) = &cx.lowered.validate else { return quote!(#sound #value) };
    quote! {
        #sound
        let __at = __i.as_ptr().addr();
        let __x: Self = { #value }?;
        if __CHECK && !__w::admits(&__x, #validate) { __e.refuse(__at) } else { __rt::Some(__x) }
    }
}

/// Whether the bytes `__b` begin some arm.
pub fn begins(cx: &Context<'_>) -> TokenStream {
    let arms: Vec<_> = cx.arms().map(|arm| heads(arm, &quote!(__WHY))).collect();
    match &arms[..] {
        [only] => only.clone(),
        _ => {
            quote!(__w::Rivals::<__WHY>::new(__b, __e) #(.or(__e, #[inline(always)] |__b, __e| #arms))* .start())
        }
    }
}

fn heads(arm: Arm<'_>, why: &TokenStream) -> TokenStream {
    let is_direct = |index: &usize| {
        let binder = arm.binder(*index);
        !arm.term.may_be_absent(*index)
            && binder.until.is_none()
            && MEASURES.iter().all(|iso| binder.clause(*iso).is_none())
    };
    let heads = (0..arm.term.binders.len()).take_while(is_direct).map(|index| {
        let (site, ty) = (arm.site(index), arm.ty(index));
        quote!(#site.heads::<#ty, #why>(__b, __e))
    });
    quote!(__w::Start::Yes #(.and(#[inline(always)] || #heads))*)
}

struct Reader<'a> {
    arm: Arm<'a>,
    /// Whether to check the bytes, as a const argument.
    check: TokenStream,
}

impl Reader<'_> {
    fn number(&self, expr: &Expr) -> TokenStream {
        self.arm.number(expr, &quote!(&))
    }

    /// The address to blame for what an expression comes to: that of the first field in it.
    fn culprit(expr: &Expr) -> TokenStream {
        expr.uses()
            .first()
            .map_or(quote!(__i.as_ptr().addr()), |(index, _)| variable('a', *index).into_token_stream())
    }

    fn body(&self) -> TokenStream {
        let arm = self.arm;
        let (sites, path) = (arm.sites(), arm.path());
        let fields = (0..arm.term.binders.len()).map(|index| self.field(index));
        let late = (0..arm.term.binders.len()).filter(|index| self.is_late(*index)).map(|index| {
            let (run, present) = (variable('r', index), self.present(index));
            quote!(let __i = &mut { #run }; #present)
        });
        let checksums = arm.dropped.iter().filter(|dropped| dropped.iso == Iso::Graph).map(|dropped| {
            let [site, found, at] = ['s', 'x', 'a'].map(|letter| variable(letter, dropped.index));
            let (computed, check) = (
                arm.checksum(dropped.index, &|start, end| quote!(#site.between(__all, #start, #end))),
                &self.check,
            );
            quote!(if #check { #site.verify(&#found, #computed, #at, __e)?; })
        });
        let (members, values): (Vec<_>, Vec<_>) = arm.fields().unzip();
        quote!(#sites let __all = *__i; #(#fields)* #(#checksums)* #(#late)* __rt::Some(#path { #(#members: #values),* }))
    }

    /// Whether to load a field last. It cannot be wrong and nothing depends on it, and if it were loaded in its turn,
    /// it would wait on the stack while a later field runs a loop.
    fn is_late(&self, index: usize) -> bool {
        let (arm, binders) = (self.arm, &self.arm.term.binders);
        let is_plain =
            |index: usize| arm.stored(index).is_total && arm.term.written_clauses(index).is_empty();
        let reads_it = |binder: &Binder| {
            binder.expressions().any(|expr| expr.uses().iter().any(|(used, _)| *used == index))
        };
        binders[index].role == Role::Kept
            && is_plain(index)
            && !binders.iter().any(reads_it)
            && !(index..binders.len()).all(is_plain)
    }

    /// Notes where a binder starts, if anything asks.
    fn start(&self, index: usize) -> Option<TokenStream> {
        let arm = self.arm;
        let mut expressions = arm.term.binders.iter().flat_map(Binder::expressions);
        let is_blamed = expressions.any(|expr| expr.uses().first().is_some_and(|(used, _)| *used == index));
        let (site, start) = (variable('s', index), variable('a', index));
        (is_blamed
            || arm.is_summed(index).0
            || matches!(arm.stored(index).conversion, Conversion::Codec { .. }))
        .then(|| quote!(let #start = #site.start(__i.as_ptr().addr());))
    }

    fn field(&self, index: usize) -> TokenStream {
        let (arm, binder) = (self.arm, self.arm.binder(index));
        let [site, value, end] = ['s', 'v', 'z'].map(|letter| variable(letter, index));
        let (start, end) = (
            self.start(index),
            arm.is_summed(index).1.then(|| quote!(let #end = #site.end(__i.as_ptr().addr());)),
        );
        if self.is_late(index) {
            let run = variable('r', index);
            return quote!(#start let #run = #site.pass(__i, __e)?; #end);
        } else if !arm.term.may_be_absent(index) {
            let present = self.present(index);
            return quote!(#start #present #end);
        } else if binder.role == Role::Prefix {
            return quote!(#start);
        }
        let prefix = arm.term.prefix_of(index).map(|prefix| self.present(prefix));
        let condition = binder.when.as_ref().map_or(quote!(true), |when| {
            let (number, at) = (self.number(&when.value), Self::culprit(&when.value));
            quote!(#site.holds(#number, #at, __e)?)
        });
        let absent = MEASURES.into_iter().filter_map(|iso| {
            arm.determined(index, iso).filter(|dropped| arm.binder(dropped.index).role == Role::Implied)?;
            let expr = &binder.clause(iso)?.value;
            let (measure, number, at) = (measure(iso), self.number(expr), Self::culprit(expr));
            Some(quote!(#site.is_nothing((#measure, #number), #at, __c.then_some(*__i), __e)?;))
        });
        let (present, ends) = (self.present(index), arm.ends_with_input(index));
        quote!(#start let __c = #condition; let #value = if __c && !(#ends && __i.is_empty()) { #prefix #present __rt::Some(#value) } else { #(#absent)* __rt::None }; #end)
    }

    /// Reads a binder that is there.
    fn present(&self, index: usize) -> TokenStream {
        let (arm, binder, check) = (self.arm, self.arm.binder(index), &self.check);
        let [site, stored, number, value, start] =
            ['s', 'x', 'n', 'v', 'a'].map(|letter| variable(letter, index));
        let count = binder.count.as_ref().map(|count| {
            let (number, at) = (self.number(&count.value), Self::culprit(&count.value));
            quote!(let __c = #site.size(__w::Measure::Count, #number, #at, __e)?;)
        });
        let read = match &binder.bytes {
            Some(bytes) => {
                let (len, at) = (self.number(&bytes.value), Self::culprit(&bytes.value));
                let content = self.content(index, &quote!(__r));
                quote!({ let __at = #at; let __r = &mut #site.region(__i, #len, __at, __e)?; #site.close::<_, #check>(#content, __r, __e) })
            }
            None => self.content(index, &quote!(__i)),
        };
        let (before, zeros) = binder
            .align
            .as_ref()
            .map(|_| (quote!(let __b = *__i;), quote!(#site.take_alignment::<#check>(__i, __b, __e)?;)))
            .unzip();
        let last = binder.rest.as_ref().map(|_| quote!(#site.is_last::<#check>(__i, __e)?;));
        let is_big = arm.is_big(index);
        let number = arm.is_number(index).then(|| quote!(let #number = __w::number::<_, #is_big>(&#stored);));
        let converted = match &arm.stored(index).conversion {
            Conversion::None => quote!(#stored),
            Conversion::Hidden => quote!(()),
            Conversion::Implied { keeps: true } => quote!(__w::Implied::__of(&#stored)),
            Conversion::Implied { keeps: false } => quote!(__w::Implied::new()),
            Conversion::Boxed => quote!(__w::Box::new(#stored)),
            Conversion::Tight { .. } => quote!(#stored.0),
            Conversion::Codec { codec, ty } => {
                let codec = arm.codec(codec, ty);
                quote!(#site.decode::<#codec>(#stored, #start, __e)?)
            }
        };
        quote!(#count #before let #stored = #read?; #zeros #last #number let #value = #converted;)
    }

    /// Reads the stored type from `input`, as an `Option`.
    fn content(&self, index: usize, input: &TokenStream) -> TokenStream {
        let (arm, binder, check) = (self.arm, self.arm.binder(index), &self.check);
        let (site, ty, args) = (variable('s', index), arm.ty(index), arm.args(index, &quote!(&)));
        match (&binder.tag, &binder.count, binder.until.as_ref().map(|until| &until.value)) {
            (Some(tag), ..) => {
                let (number, at, is_big) =
                    (self.number(&tag.value), Self::culprit(&tag.value), arm.is_tag_big(index));
                quote!({ let __t = (#number, #at); #site.take_tagged::<#ty, #is_big, #check>(#input, __t, #args, __e) })
            }
            (_, Some(_), _) => quote!(#site.take_until::<#ty, #check>(#input, __w::Count(__c), #args, __e)),
            (.., Some(Until::Constant(name))) => {
                let terminator = arm.verbatim(name);
                quote!(#site.take_terminated::<#ty, _, #check>(#input, &const { #terminator }, #args, __e))
            }
            (.., Some(Until::Field(next))) => {
                let (next, end) = (variable('s', *next), arm.ty(*next));
                quote!(#site.take_until::<#ty, #check>(#input, __w::Next(#[inline(always)] |__b: &[__rt::u8]| #next.follows::<#end>(__b)), #args, __e))
            }
            _ => quote!(#site.take::<#ty, #check>(#input, #args, __e)),
        }
    }
}
