//! How one macro learns another item's definition.
//!
//! Each item publishes a `macro_rules!` under its own name, so that `use` brings both. The asker
//! calls the first such macro, each appends its definition and calls the next, and the last calls
//! `resume!`, which expands the asker again with the answers. Nothing is kept in the process and
//! no file is read, either of which would break incremental builds.

use crate::support::located;
use crate::support::report::{Report, fail};
use crate::syntax::text_of;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use std::cell::RefCell;
use std::hash::{DefaultHasher, Hash, Hasher};
use syn::parse::{ParseStream, Parser};
use syn::{Ident, LitStr, Token, Visibility};

/// Which macro is being expanded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Request {
    Derive,
    /// `layout!`, which names terms.
    Terms,
    Program,
}

impl Request {
    const ALL: [Self; 3] = [Self::Derive, Self::Terms, Self::Program];

    fn keyword(self) -> &'static str {
        match self {
            Self::Derive => "derive",
            Self::Terms => "layout",
            Self::Program => "program",
        }
    }
}

/// What an item publishes.
pub enum Answer {
    /// A type that derives `Rep`, by its serialised shape.
    Type(String),
    /// One name from a `layout!` or `program!` block, with the answers that the block was given.
    Block { request: Request, name: Ident, block: TokenStream, answers: Answers },
    /// An item with errors, by the message and the span of the first.
    Failed(LitStr),
}

/// The answers so far, and the questions that this expansion still has.
#[derive(Default)]
pub struct Answers {
    known: Vec<Known>,
    open: RefCell<Vec<Question>>,
}

/// A question that has been answered.
struct Known {
    key: String,
    /// The answer as it was published.
    tokens: TokenStream,
    answer: Answer,
}

struct Question {
    /// The text of the path.
    key: String,
    path: TokenStream,
    /// A built-in word that the name may be a misspelling of.
    near: Option<&'static str>,
}

impl Answers {
    /// The answer for `path`. Without one, the question is noted and the caller carries on.
    pub fn get(&self, path: &TokenStream, near: Option<&'static str>) -> Option<&Answer> {
        let key = text_of(path);
        let answer = self.known.iter().find(|known| known.key == key).map(|known| &known.answer);
        let mut open = self.open.borrow_mut();
        if answer.is_none() && open.iter().all(|question| question.key != key) {
            open.push(Question { key, path: path.clone(), near });
        }
        answer
    }

    /// Whether something has been asked for that is not known yet.
    pub fn has_questions(&self) -> bool {
        !self.open.borrow().is_empty()
    }

    /// Repeats the error of each item that was asked about and has one. Cargo shows equal errors
    /// once, so the asker fails without a word of its own.
    pub fn repeat_failures(&self, asker: Span, report: &mut Report) {
        for Known { answer, .. } in &self.known {
            if let Answer::Failed(message) = answer {
                report.error(asker.located_at(message.span()), message.value());
            }
        }
    }

    /// The call that gets the open questions answered, if there are any.
    pub fn ask(&self, krate: &TokenStream, request: Request, input: &TokenStream) -> Option<TokenStream> {
        let open = self.open.borrow();
        let (Question { path: first, .. }, rest) = open.split_first()?;
        let paths = rest.iter().map(|question| &question.path);
        let request = format_ident!("{}", request.keyword());
        let keys = self.known.iter().map(|known| &known.key).chain(open.iter().map(|question| &question.key));
        let known = self.known.iter().map(|known| &known.tokens);

        // If the name is not found, the compiler then suggests the word that was meant.
        let decoys = open.iter().filter_map(|question| question.near).map(|word| format_ident!("{word}"));
        // The chain stops at the first name that is not found, so each suspect is also called alone.
        let suspects = rest.iter().filter(|question| question.near.is_some()).map(|question| &question.path);
        Some(quote! {
            #(
                #[allow(unused_macros)]
                macro_rules! #decoys { () => {} }
            )*
            #(#suspects! { [#krate::__private::resume] () })*
            #first! {
                #([#paths])* [#krate::__private::resume]
                #request { #input }
                (#(#keys)*) #({ #known })*
            }
        })
    }

    /// A call that stands for `tokens` if the names in the first questions are all found.
    pub fn if_found(&self, krate: &TokenStream, tokens: &TokenStream) -> Option<TokenStream> {
        let open = self.open.borrow();
        let (Question { path: first, .. }, rest) = open.split_first().filter(|_| self.known.is_empty())?;
        let paths = rest.iter().map(|question| &question.path);
        Some(quote!(#first! { #([#paths])* [#krate::__private::resume] (#tokens) }))
    }

    /// The answers, in the form that [`Self::parse`] reads.
    pub fn to_tokens(&self) -> TokenStream {
        let keys = self.known.iter().map(|known| &known.key);
        let known = self.known.iter().map(|known| &known.tokens);
        quote!((#(#keys)*) #({ #known })*)
    }

    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let keys;
        syn::parenthesized!(keys in input);
        let mut answers = Self::default();
        while !keys.is_empty() {
            let tokens = braces(input)?;
            let key = keys.parse::<LitStr>()?.value();
            let answer = Answer::parse.parse2(tokens.clone())?;
            answers.known.push(Known { key, tokens, answer });
        }
        Ok(answers)
    }
}

impl Answer {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        if input.parse::<Option<Token![!]>>()?.is_some() {
            return input.parse().map(Self::Failed);
        }
        if input.peek(LitStr) {
            return Ok(Self::Type(input.parse::<LitStr>()?.value()));
        }
        Ok(Self::Block {
            request: request(input)?,
            name: input.parse()?,
            block: braces(input)?,
            answers: Answers::parse(input)?,
        })
    }

    /// What to publish for an item with this error.
    pub fn of_failure(error: &syn::Error) -> TokenStream {
        let message = LitStr::new(&error.to_string(), error.span());
        quote!(! #message)
    }

    /// What to publish for one name of a block.
    pub fn of_block(request: Request, name: &Ident, block: &TokenStream, answers: &Answers) -> TokenStream {
        let request = format_ident!("{}", request.keyword());
        let answers = answers.to_tokens();
        quote!(#request #name { #block } #answers)
    }
}

fn request(input: ParseStream<'_>) -> syn::Result<Request> {
    let word: Ident = input.parse()?;
    match Request::ALL.into_iter().find(|request| word == request.keyword()) {
        Some(request) => Ok(request),
        None => fail(word.span(), "unknown request"),
    }
}

fn braces(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    match input.parse()? {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Ok(group.stream()),
        other => fail(other.span(), "expected braces"),
    }
}

/// What the last published macro passes on.
pub enum Resumed {
    Expand(Request, TokenStream, Answers),
    /// The call was only to find the names, and stands for these tokens.
    Found(TokenStream),
}

pub fn resume(tokens: TokenStream) -> syn::Result<Resumed> {
    if let Some(TokenTree::Group(found)) = tokens.clone().into_iter().next() {
        return Ok(Resumed::Found(found.stream()));
    }
    let read =
        |input: ParseStream<'_>| Ok(Resumed::Expand(request(input)?, braces(input)?, Answers::parse(input)?));
    read.parse2(tokens)
}

/// A number that differs between any two expansions in a build.
pub fn unique(name: &Ident) -> u64 {
    let mut hasher = DefaultHasher::new();
    // The debug form of the call site has the expansion in it, so it differs even between two
    // uses of one `macro_rules!`. The name's own span covers tools whose call sites do not.
    (name.to_string(), format!("{:?}{:?}", Span::call_site(), name.span())).hash(&mut hasher);
    hasher.finish()
}

/// Publishes `answer` under `name`.
pub fn publish(visibility: &Visibility, name: &Ident, answer: &TokenStream) -> TokenStream {
    let hidden = format_ident!("__rig_rep_{:016x}", unique(name));
    let module = format_ident!("{hidden}_module");
    let mut name = name.clone();
    name.set_span(located(name.span()));
    let (export, reach) = match visibility {
        Visibility::Public(_) => (quote!(#[macro_export] #[doc(hidden)]), quote!(pub)),
        _ => (quote!(), quote!(pub(crate))),
    };
    // A glob gives way to a derive of the same name, such as `Error`, where a plain `use` clashes.
    quote! {
        #[doc(hidden)]
        #[allow(non_local_definitions, unused_imports, unused_macros)]
        mod #module {
            #export
            macro_rules! #hidden {
                ([$($next:tt)*] $($state:tt)*) => {
                    $($next)*! { $($state)* { #answer } }
                };
            }
            #[doc(hidden)]
            #reach use #hidden as #name;
        }
        #[doc(hidden)]
        #[allow(unused_imports)]
        #visibility use #module::*;
    }
}
