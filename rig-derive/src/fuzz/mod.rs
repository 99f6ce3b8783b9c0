//! Seeded fuzzing of the macros: whatever goes in, Rust without `unsafe` comes out, and soon.
//!
//! Set `RIG_REP_FUZZ` to a number to run that many times more cases.

mod generate;
mod mutate;
#[cfg(feature = "thin")]
mod thin;
#[cfg(feature = "wire")]
mod wire;

use crate::expand::{expand, resume};
use crate::resolve::ask::{Answers, Request};
use crate::syntax::{is_punct, mentions};
use fastrand::Rng;
use generate::{Generator, tokens};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The stack that the compiler runs macros on.
const STACK: usize = 8 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Outcome {
    Accepted,
    Refused,
    /// It asked about a name that nothing has published.
    Unresolved,
}

/// Plays the compiler's part: it keeps what items publish, and answers their questions.
#[derive(Clone, Default)]
struct Compiler {
    published: HashMap<String, TokenStream>,
    /// Whether to leave the generated impls unparsed. Unlike the compiler, `syn` cannot grow its stack.
    skips_impls: bool,
}

impl Compiler {
    fn with_library() -> Self {
        let mut compiler = Self::default();
        for (request, text) in generate::LIBRARY {
            assert_eq!(compiler.compile(*request, text.parse().unwrap()), Outcome::Accepted, "{text}");
        }
        compiler
    }

    fn compile(&mut self, request: Request, input: TokenStream) -> Outcome {
        let input = if request == Request::Derive { input } else { quote!([::rig_rep] #input) };
        let run = AssertUnwindSafe(|| self.follow(expand(request, input.clone(), Answers::default())));
        catch_unwind(run).unwrap_or_else(|_| panic!("the input was: {input}"))
    }

    fn follow(&mut self, output: TokenStream) -> Outcome {
        assert!(!mentions(&output, &|word| word == "unsafe"));
        let mut items = Vec::new();
        for token in output.clone() {
            let is_skipped = self.skips_impls && is_punct(items.last(), '=');
            items.push(if is_skipped { Group::new(Delimiter::Brace, quote!()).into() } else { token });
        }

        let file: syn::File =
            syn::parse2(items.into_iter().collect()).unwrap_or_else(|error| panic!("{error}, in {output}"));
        for item in &file.items {
            match item {
                syn::Item::Mod(module) => self.note(module),
                syn::Item::Macro(call) if is_question(&call.mac) => {
                    return self
                        .answer(&call.mac)
                        .map_or(Outcome::Unresolved, |next| self.follow(resume(next)));
                }
                _ => {}
            }
        }
        if mentions(&output, &|word| word == "compile_error") { Outcome::Refused } else { Outcome::Accepted }
    }

    /// The answer is the last thing in the braces that end a published macro.
    fn note(&mut self, module: &syn::ItemMod) {
        let Some((_, items)) = &module.content else { return };
        let [syn::Item::Macro(rules), syn::Item::Use(syn::ItemUse { tree: syn::UseTree::Rename(name), .. })] =
            &items[..]
        else {
            panic!("a published module is a macro and its name")
        };
        let answer =
            (0..3).fold(rules.mac.tokens.clone(), |tokens, _| groups(tokens).last().unwrap().stream());
        self.published.insert(name.rename.to_string(), answer);
    }

    /// What reaches `resume!` at the end of a chain of calls.
    fn answer(&self, call: &syn::Macro) -> Option<TokenStream> {
        let first = &call.path;
        let mut state = call.tokens.clone().into_iter().peekable();
        let mut names = vec![quote!(#first)];
        while let Some(TokenTree::Group(next)) = state.next_if(|token| matches!(token, TokenTree::Group(_))) {
            names.push(next.stream());
        }
        names.pop();
        let answers =
            names.iter().map(|name| self.published.get(&name.to_string())).collect::<Option<Vec<_>>>()?;
        Some(quote!(#(#state)* #({ #answers })*))
    }
}

/// Whether it is the call that carries the item, in braces.
fn is_question(call: &syn::Macro) -> bool {
    !call.path.is_ident("macro_rules")
        && groups(call.tokens.clone()).any(|group| group.delimiter() == Delimiter::Brace)
}

fn groups(tokens: TokenStream) -> impl Iterator<Item = Group> {
    tokens
        .into_iter()
        .filter_map(|token| if let TokenTree::Group(group) = token { Some(group) } else { None })
}

fn on_a_compilers_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(STACK).spawn(test).unwrap().join().unwrap();
}

fn factor() -> u64 {
    std::env::var("RIG_REP_FUZZ").map_or(1, |factor| factor.parse().unwrap())
}

/// Runs cases, of which some must be accepted and some refused for the run to mean anything.
fn fuzz(cases: u64, case: fn(&mut Rng) -> Vec<(Request, TokenStream)>) {
    on_a_compilers_stack(move || {
        let library = Compiler::with_library();
        let mut outcomes = Vec::new();
        for seed in 0..cases * factor() {
            let mut compiler = library.clone();
            let items = case(&mut Rng::with_seed(seed));
            // The earlier items are there for the last to name.
            let mut last = None;
            for (request, input) in items {
                last = Some(compiler.compile(request, input));
            }
            outcomes.extend(last);
        }
        for wanted in [Outcome::Accepted, Outcome::Refused] {
            let count = outcomes.iter().filter(|outcome| **outcome == wanted).count();
            assert!(count * 40 >= outcomes.len(), "only {count} of {} were {wanted:?}", outcomes.len());
        }
    });
}

#[test]
fn random_items() {
    fuzz(80, |rng| {
        let mut generator = Generator(rng);
        let inner = generator.item("Inner");
        [inner, generator.item("Item")].map(|item| (Request::Derive, tokens(&item))).into()
    });
}

#[test]
fn random_blocks() {
    fuzz(60, |rng| {
        let mut generator = Generator(rng);
        let layout = format!("type Wide = {}; type Narrow = {};", generator.term(2), generator.term(3));
        let program = format!("twice(p) = {}; mirror = {};", generator.program(2), generator.program(3));
        let attribute = generator.pick(&["via = mirror", "via = attempt(twice(mirror))", "target = Narrow"]);
        let item = format!("#[rep({attribute})] struct Item({});", generator.ty(2));
        [(Request::Terms, layout), (Request::Program, program), (Request::Derive, item)]
            .map(|(request, text)| (request, tokens(&text)))
            .into()
    });
}

#[test]
fn mutated_items_and_blocks() {
    fuzz(200, |rng| {
        let (request, text) = rng.choice(generate::LIBRARY).unwrap();
        vec![(*request, mutate::mutate(rng, tokens(text), *request != Request::Derive))]
    });
}

#[test]
fn deep_and_long_input() {
    // Each `@` is the text on its left some number of times, the middle, and the text on its right.
    let frames = [
        (Request::Derive, "struct S(@);", "u8", TYPES),
        (Request::Derive, "#[rep(via = compact)] struct S { #[rep(inline)] a: @ }", "Pair<u8>", TYPES),
        (Request::Derive, "#[rep(target = @)] struct S(u8);", "u8", TYPES),
        (Request::Derive, "#[rep(size = @)] struct S(u8);", "N", NUMBERS),
        (Request::Derive, "struct S([u8; @]);", "1", NUMBERS),
        (Request::Derive, "enum S { A = @ }", "1", NUMBERS),
        (Request::Derive, "#[rep(via = @)] struct S(u8);", "refl", STEPS),
        (Request::Terms, "type T = @;", "u8", TYPES),
        (Request::Program, "p = @;", "refl", STEPS),
    ];
    type Nests = &'static [(&'static str, &'static str)];
    const TYPES: Nests = &[
        ("(", ",)"),
        ("[", "; 1]"),
        ("Option<", ">"),
        ("Result<u8, ", ">"),
        ("&", ""),
        ("*const ", ""),
        ("fn() -> ", ""),
        ("<", " as A>::B"),
        ("Sum(", ")"),
        ("1 + ", ""),
        ("a::", ""),
    ];
    const NUMBERS: Nests = &[
        ("(", ")"),
        ("{", "}"),
        ("-", ""),
        ("* ", ""),
        ("1 + ", ""),
        ("1 >> ", ""),
        ("", " as u8"),
        ("", ".a"),
        ("", "()"),
    ];
    const STEPS: Nests = &[
        ("(", ")"),
        ("sym(", ")"),
        ("match { A => ", "}"),
        ("refl >> ", ""),
        ("refl * ", ""),
        ("pad_left(u8) >> ", ""),
    ];
    let check = |(request, frame, middle, nests): (Request, &str, &str, Nests)| {
        let library = Compiler { skips_impls: true, ..Compiler::with_library() };
        let counts: &[usize] = if factor() > 1 { &[20, 120, 1000, 1900, 5000] } else { &[120, 5000] };
        for ((left, right), count) in
            nests.iter().flat_map(|nest| counts.iter().map(move |&count| (nest, count)))
        {
            let text = frame.replace('@', &format!("{}{middle}{}", left.repeat(count), right.repeat(count)));
            let outcome = library.clone().compile(request, tokens(&text));
            assert!(count < 5000 || outcome == Outcome::Refused, "{frame} with {left}{right}");
        }
    };
    std::thread::scope(|scope| {
        for frame in frames {
            scope.spawn(move || on_a_compilers_stack(move || check(frame)));
        }
    });
}

#[test]
fn names_that_double_reach_a_limit() {
    on_a_compilers_stack(|| {
        let doubling = (1..60).map(|n| format!("type T{n} = T{0} * T{0};", n - 1)).collect::<String>();
        let chain = (1..500).rev().map(|n| format!("type T{n} = T{};", n - 1)).collect::<String>();
        for block in [doubling, chain] {
            let outcome =
                Compiler::default().compile(Request::Terms, tokens(&format!("{block} type T0 = u8;")));
            assert_eq!(outcome, Outcome::Refused);
        }
    });
}
