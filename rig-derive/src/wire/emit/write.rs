//! The code that writes a value, or counts its bytes.

use super::context::{Arm, Context, MEASURES, measure, variable};
use crate::wire::stored::Conversion;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rig_rep_core::model::sigma::{Clause, Dropped, Expr, Iso, Role, Until};

pub fn body(cx: &Context<'_>) -> TokenStream {
    let arms = cx.arms().map(|arm| {
        let ((members, values), path): ((Vec<_>, Vec<_>), _) = (arm.fields().unzip(), arm.path());
        let body = Writer { arm, marks: Vec::new() }.body();
        quote!(#path { #(#members: ref #values),* } => { #body })
    });
    let validate = cx.lowered.validate.iter();
    let wire = &cx.wire;
    quote! {
        let () = <Self as #wire>::__SOUND;
        #(if __REAL && !__w::admits(self, #validate) { return __e.refuse(__o.at); })*
        match *self { #(#arms)* }
    }
}

struct Writer<'a> {
    arm: Arm<'a>,
    /// The variables so far that hold offsets, each with the last binder that lies before it. When a varint
    /// there turns out longer than its room, they move.
    marks: Vec<(Option<usize>, Ident)>,
}

/// The variable for what a clause measures.
fn measured(iso: Iso) -> Ident {
    format_ident!("__{}", format!("{iso:?}").to_lowercase())
}

impl Writer<'_> {
    fn number(&self, expr: &Expr) -> TokenStream {
        self.arm.number(expr, &quote!())
    }

    fn mark(&mut self, before: Option<usize>, name: Ident, offset: &TokenStream) -> TokenStream {
        self.marks.push((before, name.clone()));
        quote!(let mut #name = #offset;)
    }

    fn body(mut self) -> TokenStream {
        let (arm, sites) = (self.arm, self.arm.sites());
        let fields: TokenStream = (0..arm.term.binders.len()).map(|index| self.field(index)).collect();
        let checksums = arm.dropped.iter().filter(|dropped| dropped.iso == Iso::Graph).map(|dropped| {
            let (site, room) = (variable('s', dropped.index), variable('m', dropped.index));
            let computed = arm.checksum(dropped.index, &|start, end| quote!(__o.between(#start, #end)));
            quote!(if __REAL { #site.blame(#site.patch::<_, true>(&#computed, #room, __o, __e), __e)?; })
        });
        quote!(#sites #fields #(#checksums)* __rt::Some(()))
    }

    fn field(&mut self, index: usize) -> TokenStream {
        let (arm, site) = (self.arm, variable('s', index));
        let (has_start, has_end) = arm.is_summed(index);
        let start = has_start
            .then(|| self.mark(index.checked_sub(1), variable('a', index), &quote!(#site.start(__o.at))));
        let own = match (arm.binder(index).role, arm.term.may_be_absent(index)) {
            (Role::Prefix, true) => quote!(),
            (Role::Spare, _) => {
                let ty = arm.ty(index);
                quote!(#site.put::<#ty, __REAL>(&__w::Zeros, __o, (), __e)?;)
            }
            (Role::Kept, true) => self.optional(index),
            (Role::Kept, false) => {
                let value = variable('v', index);
                let present = self.present(index);
                quote!(let __x = #value; #present)
            }
            _ => self.reserve(index),
        };
        let end = has_end.then(|| self.mark(Some(index), variable('z', index), &quote!(#site.end(__o.at))));
        quote!(#start #own #end)
    }

    fn reserve(&mut self, index: usize) -> TokenStream {
        let (site, number) = (variable('s', index), variable('n', index));
        let room = self.mark(
            index.checked_sub(1),
            variable('m', index),
            &quote!(#site.reserve::<__REAL>(__o, __e)?),
        );
        quote!(#room let #number: __rt::Option<__rt::i128>;)
    }

    fn optional(&mut self, index: usize) -> TokenStream {
        let (arm, site, value) = (self.arm, variable('s', index), variable('v', index));
        let (is_there, flag) = (measured(Iso::Option), self.relate(index, Iso::Option));
        let ends = arm.ends_with_input(index);
        let is_plain = arm.determined(index, Iso::Option).is_none();
        let flag = match arm.binder(index).when.as_ref().filter(|_| is_plain) {
            // A reader works out the condition even where no bytes are left.
            Some(when) => {
                let condition = self.number(&when.value);
                Some(
                    quote!(if #value.is_some() || !#ends { #flag } else if __REAL { #site.holds(#condition, __at, __e)?; }),
                )
            }
            None => flag,
        };
        let outer_marks = self.marks.len();
        let prefix = arm.term.prefix_of(index);
        let from =
            self.mark(prefix.unwrap_or(index).checked_sub(1), format_ident!("__from"), &quote!(__o.at));
        let prefix = prefix.map(|prefix| self.reserve(prefix));
        let present = self.present(index);
        self.marks.truncate(outer_marks);
        let seen =
            arm.binder(index).when.is_none().then(|| quote!(#site.is_seen::<__REAL>(__from, __o, __e)?;));
        let absent = MEASURES
            .into_iter()
            .filter_map(|iso| arm.determined(index, iso))
            .filter(|dropped| arm.binder(dropped.index).role == Role::Implied);
        let absent = absent.map(|dropped| {
            let (measured, settle) = (measured(dropped.iso), self.settle(dropped));
            quote!(let #measured = __rt::Some(0); #settle)
        });
        quote! {
            let (__at, #is_there) = (__o.at, __rt::Some(#value.is_some() as __rt::i128));
            #flag
            if let __rt::Some(__x) = #value { #from #prefix #present #seen } else { #(#absent)* }
        }
    }

    /// Writes the value `__x` of a binder, and then the indices that it determines.
    fn present(&mut self, index: usize) -> TokenStream {
        let (arm, binder) = (self.arm, self.arm.binder(index));
        let (site, ty, args, lifetime) =
            (variable('s', index), arm.ty(index), arm.args(index, &quote!()), &arm.cx.lifetime);
        let converted = match &arm.stored(index).conversion {
            Conversion::Boxed => quote!(let __x = &**__x;),
            Conversion::Tight { name, .. } => quote!(let __x = &#name(__rt::Clone::clone(__x));),
            Conversion::Codec { codec, ty } => {
                let codec = arm.codec(codec, ty);
                quote!(let __x = &#site.encode::<#codec, __REAL>(__x, __o, __e)?;)
            }
            _ => quote!(),
        };
        let put = match (&binder.tag, &binder.until) {
            (Some(_), _) => quote!(#site.put_tagged::<#ty, __REAL>(__x, __o, #args, __e)?;),
            (_, Some(Clause { value: Until::Constant(name), .. })) => {
                let terminator = arm.verbatim(name);
                quote!(#site.put_terminated::<#ty, _, __REAL>(__x, &const { #terminator }, __o, #args, __e)?;)
            }
            _ => quote!(#site.put::<#ty, __REAL>(__x, __o, #args, __e)?;),
        };
        let (number, is_big) = (variable('n', index), arm.is_big(index));
        let number = arm.is_number(index).then(|| quote!(let #number = __w::number::<#ty, #is_big>(__x);));
        let clauses: Vec<_> = MEASURES.into_iter().filter(|iso| binder.clause(*iso).is_some()).collect();
        let measures = clauses.iter().map(|iso| {
            let (name, is_big) = (measured(*iso), arm.is_tag_big(index));
            match iso {
                Iso::Sum => quote!(let #name = __w::Tag::<#ty, #is_big>::number(__x);),
                Iso::List => quote!(let #name = __rt::Some(<#ty as __w::Sequence<#lifetime>>::count(__x) as __rt::i128);),
                _ => quote!(let #name = __rt::Some(__o.at.wrapping_sub(__at) as __rt::isize as __rt::i128);),
            }
        });
        let start = (!clauses.is_empty() || binder.align.is_some()).then(|| quote!(let __at = __o.at;));
        let zeros = binder.align.as_ref().map(|_| quote!(#site.put_alignment::<__REAL>(__at, __o, __e)?;));
        let indices = clauses.iter().map(|iso| self.relate(index, *iso));
        quote!(#converted #start #put #number #(#measures)* #zeros #(#indices)*)
    }

    /// Settles the index that a clause determines, or else checks the clause.
    fn relate(&self, index: usize, iso: Iso) -> Option<TokenStream> {
        let clause = self.arm.binder(index).clause(iso)?;
        Some(self.arm.determined(index, iso).map(|dropped| self.settle(dropped)).unwrap_or_else(|| {
            let (site, measure, measured, stated) =
                (variable('s', index), measure(iso), measured(iso), self.number(&clause.value));
            quote!(if __REAL { #site.agrees((#measure, #measured), #stated, __at, __e)?; })
        }))
    }

    fn settle(&self, Dropped { index, by, iso, measure: linear, .. }: &Dropped) -> TokenStream {
        let Some(linear) = linear else { return quote!() };
        let [site, number, room, value] = ['s', 'n', 'm', 'v'].map(|letter| variable(letter, *index));
        let (coefficient, offset) = (self.number(&linear.coefficient), self.number(&linear.offset));
        let (data, ty, measure, measured) =
            (variable('s', *by), self.arm.ty(*index), measure(*iso), measured(*iso));
        let implied = match self.arm.stored(*index).conversion {
            Conversion::Implied { keeps: true } => quote!(*#value),
            _ => quote!(__w::Implied::new()),
        };
        let moved = self.marks.iter().filter(|(before, _)| *before >= Some(*index)).map(|(_, mark)| mark);
        quote! {
            #number = #site.solve(#measured, #coefficient, #offset);
            let __g = #data.blame(#site.settle::<#ty, __REAL>((#implied, #number), (#measure, #measured), #room, __o, __e), __e)?;
            #(#moved = #moved.wrapping_add(__g);)*
        }
    }
}
