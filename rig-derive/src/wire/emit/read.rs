//! The code that reads a value.

use super::context::{Context, Var, VariantContext, measure};
use super::describe::ends_with_input;
use super::expr::Held;
use super::order::in_type_order;
use crate::support::gather::GatherTokens;
use crate::wire::expr::Root;
use crate::wire::stored::Conversion;
use crate::wire::tags::never;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use rig_rep_core::model::light::Gather;
use rig_rep_core::model::sigma::{Binder, Expr, Iso, Measure, Presence, Role, Shape, Use};

/// Has `emit` give a body that reads, for each byte order that the type may choose.
pub fn in_order(cx: &Context<'_>, emit: &dyn Fn(&Context<'_>) -> TokenStream) -> TokenStream {
    let is_big =
        |order: &Expr| cx.variants().take(1).map_to_tokens(|variant| ReadBody { variant }.is_big(order));
    in_type_order(cx, &is_big, emit)
}

/// The body that reads the variant of the tag `__tag`.
pub fn tagged(cx: &Context<'_>) -> TokenStream {
    let arms = cx.variants().map(|variant| {
        let name = &variant.syntax.name;
        let body = ReadBody { variant }.body();
        if variant.lowered.raw.is_some() {
            quote! {
                __Tag::#name(__unknown) => {
                    let __unknown = __rt::Unknown::<Self, _>::__assume(__unknown.get());
                    #body
                }
            }
        } else if variant.lowered.holds_tag {
            quote! {
                __Tag::#name(__unknown) => {
                    #body
                }
            }
        } else if never(variant.syntax).is_some() {
            // To name the variant keeps the compiler from warning that it is never built.
            let members = variant.fields().map(|(member, _)| member);
            quote!(__Tag::#name(__never) => __rt::Some(Self::#name { #(#members: match __never {}),* }),)
        } else {
            quote! {
                __Tag::#name => {
                    #body
                }
            }
        }
    });
    let read = quote! {
        match __tag {
            #(#arms)*
        }
    };
    validated(cx, &read)
}

/// The body that reads a struct, or the variant that the input begins with.
pub fn untagged(cx: &Context<'_>) -> TokenStream {
    if let (Some(variant), 1) = (cx.variants().next(), cx.item.variants.len()) {
        return validated(cx, &ReadBody { variant }.body());
    }
    let attempts = cx.variants().map(|variant| {
        let body = ReadBody { variant }.body();
        let begins = heads(variant);
        let begins = cx.apart(quote! {
            let __cursor = &mut __cursor.fork::<__w::Silent>();
            __rt::Some(#begins)
        });
        let by_head = quote! {
            if let __rt::Some(__w::Start::Yes) = ({ #begins }) {
                break '__found { #body };
            }
        };
        if variant.term.binders.len() != 1 {
            return by_head;
        }
        let site = variant.site_type(0);
        quote! {
            if const { <#site>::IS_WHOLE_HEAD && !__M::TRACES } {
                if let __rt::Some(__value) = __w::attempt(__cursor, #[inline(always)] |__cursor| {
                    #body
                }) {
                    break '__found __rt::Some(__value);
                }
            } else {
                #by_head
            }
        }
    });
    let unmatched = cx.apart(if cx.checked.term().order.is_some() {
        let begins = any_of(&cx.variants().map_to_vec(heads));
        quote!(__w::unmatched_by(__cursor, #[inline(always)] |__cursor| #begins))
    } else {
        quote!(__w::unmatched::<Self, __BIG, __M>(__cursor))
    });
    let read = quote! {
        '__found: {
            #(#attempts)*
            #unmatched
        }
    };
    validated(cx, &read)
}

/// Puts the checks of the whole type around `read`.
fn validated(cx: &Context<'_>, read: &TokenStream) -> TokenStream {
    let wire = &cx.wire;
    let sound = quote!(let () = <Self as #wire>::__SOUND;);
    let Some(verdict) = cx.verdict(&quote!(&__value)) else { return quote!(#sound #read) };
    quote! {
        #sound
        let __start = __cursor.here();
        let __value: Self = { #read }?;
        if __M::VERIFIES {
            if let __rt::Err(__reason) = #verdict {
                return __cursor.refuse(__reason, __start);
            }
        }
        __rt::Some(__value)
    }
}

/// Whether the bytes at the cursor begin some variant, in any byte order that the type may have.
pub fn begins(cx: &Context<'_>) -> TokenStream {
    let orders: &[bool] = if cx.checked.term().order.is_some() { &[false, true] } else { &[false] };
    let mut rivals = Vec::new();
    for is_big in orders {
        let cx = &cx.in_order(*is_big);
        let is_big = cx.is_big();
        match cx.lowered.tags {
            Some(_) => rivals.push(quote!(__w::Tag::<Self, #is_big>::begins(__cursor))),
            None => rivals.extend(cx.variants().map(heads)),
        }
    }
    any_of(&rivals)
}

/// Whether any of some tests says that the bytes at the cursor begin a variant.
fn any_of(rivals: &[TokenStream]) -> TokenStream {
    match rivals {
        [only] => only.clone(),
        rivals => quote! {
            __w::Rivals::new(__cursor)
                #(.or(#[inline(always)] |__cursor| #rivals))*
                .start()
        },
    }
}

/// Whether the bytes at the cursor begin a variant, by the fields that are read directly at its start.
fn heads(variant: VariantContext<'_>) -> TokenStream {
    let is_unmeasured = |shape: &Shape| matches!(shape, Shape::Bare | Shape::Aligned(..) | Shape::Last(_));
    let mut heads = Vec::new();
    for index in 0..variant.term.binders.len() {
        if variant.term.may_be_absent(index) || !variant.shape(index).layers().all(is_unmeasured) {
            break;
        }
        let site = variant.site_type(index);
        let ty = variant.ty(index);
        heads.push(quote!(<#site>::NEW.heads::<#ty, _>(__cursor)));
    }
    quote!(__w::Start::Yes #(.and(#[inline(always)] || #heads))*)
}

/// The address to blame for what some expressions come to: that of the first field in them.
fn culprit<'e>(expressions: impl IntoIterator<Item = &'e Expr>) -> TokenStream {
    let first = expressions.into_iter().flat_map(Expr::uses).next();
    first.map_or(quote!(__cursor.here()), |(index, _)| Var::Start.of(index).into_token_stream())
}

/// Emits the statements that read one variant.
struct ReadBody<'a> {
    variant: VariantContext<'a>,
}

impl ReadBody<'_> {
    fn body(&self) -> TokenStream {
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
    fn is_big(&self, order: &Expr) -> TokenStream {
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
        match self.is_inspected(index) {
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

    /// Whether an expression or a conversion looks at a part of the field that a skim may leave out, unless it
    /// surely does not.
    fn is_inspected(&self, index: usize) -> Option<TokenStream> {
        let variant = self.variant;
        let stored = variant.stored(index);
        let field = variant.field(index)?;
        let mut wanted = 0;
        for binder in &variant.term.binders {
            binder.visit_uses(&mut |used, _, how| wanted += usize::from(used == index && how != Use::Number));
        }

        if field.attributes.with.is_some() && variant.binder(index).role == Role::Kept {
            let (Conversion::Codec { codec, ty }, 0) = (&stored.conversion, wanted) else {
                return Some(quote!(true));
            };
            let site = Var::Site.of(index);
            let codec = variant.codec(codec, ty);
            return Some(quote!(#site.must_convert::<#codec, #ty>()));
        }
        if stored.is_total
            || !matches!(stored.conversion, Conversion::None | Conversion::Boxed | Conversion::Array { .. })
        {
            return None;
        }

        let mut members = Vec::new();
        for expr in variant.term.binders.iter().flat_map(Binder::expressions) {
            expr.walk(&mut |part| {
                let Expr::External(name, operands) = part else { return };
                let accesses = variant.lowered.scope.code(name).accesses.iter();
                let of_field = accesses
                    .filter(|access| matches!(access.root, Root::Operand(at) if operands[at].reads(index)));
                members.extend(of_field.map(|access| &access.members[..]));
            });
        }

        // Any other use is of the whole field.
        if members.len() < wanted {
            members = vec![&[]];
        }
        let ty = &field.ty;
        let tests = members
            .iter()
            .map(|members| quote!(__w::may_be_hollow(|__value: &#ty| &(*__value) #(.#members)*)));
        (wanted > 0).then(|| quote!(#(#tests)||*))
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
