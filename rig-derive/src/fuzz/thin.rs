//! `derive(Thin)`, on random items, on sound items with a token or two changed, and on large ones.

use super::generate::{Generator, tokens};
use super::{factor, mutate::mutate, on_a_compilers_stack};
use crate::syntax::mentions;
use crate::thin::expand;
use fastrand::Rng;
use proc_macro2::TokenStream;
use std::panic::{AssertUnwindSafe, catch_unwind};

const SOUND: &[&str] = &[
    "#[rep(address_bits = 48, crate = ::bits)] #[non_exhaustive] pub enum A { Nil, Int(i32) = 3,
        Float(OneNan<f64>), Text(std::rc::Rc<String>, bool), Pair { both: Box<(Thin<Self>, Thin<Self>)> } }",
    "struct B<'a, 'view, T: ?Sized = u8, const N: usize = 1> where T: 'a { pub to: Option<&'a mut T>,
        #[rep(inline)] style: Style, #[rep(with = As<u8>)] kind: Kind, parts: [(bool, Option<u2>); N] }",
    "#[repr(C)] #[rep(address_bits = BITS + 1)] struct C<T>(Option<NonNull<[T; 2]>>, #[rep(opaque)] Arc<u8>,
        PhantomData<T>, Result<(), T>);",
    "enum D<'a> { A(&'a fn(&'a u8)), B(Arc<Mutex<Box<dyn Fn() + 'a>>>), C(), D {}, E(Infallible) }",
];

/// Whether the derive accepts an item. Either way, Rust without `unsafe` must come out.
fn accepts(item: TokenStream) -> bool {
    let output = catch_unwind(AssertUnwindSafe(|| expand(item.clone())))
        .unwrap_or_else(|_| panic!("the input was: {item}"));
    assert!(!mentions(&output, &|word| word == "unsafe"));
    if let Err(error) = syn::parse2::<syn::File>(output.clone()) {
        panic!("{error}, for {item}");
    }
    !mentions(&output, &|word| word == "compile_error")
}

/// Runs cases, of which some must be accepted and some refused for the run to mean anything.
fn fuzz(cases: u64, case: fn(&mut Rng) -> TokenStream) {
    on_a_compilers_stack(move || {
        let cases = cases * factor();
        let accepted = (0..cases).filter(|seed| accepts(case(&mut Rng::with_seed(*seed)))).count() as u64;
        assert!((cases / 20..cases - cases / 20).contains(&accepted), "{accepted} of {cases} were accepted");
    });
}

fn field(generator: &mut Generator<'_>) -> String {
    let attribute = generator.pick(&["", "", "", "", "", "", "inline", "opaque", "with = As<u8>"]);
    let form = generator.pick(&[
        "@",
        "@",
        "@",
        "Box<@>",
        "Option<Rc<@>>",
        "&'a @",
        "Option<&'a mut @>",
        "NonNull<Thin<Self>>",
        "Arc<[@]>",
        "(Weak<@>, Box<@>)",
    ]);
    format!("#[rep({attribute})] {}", form.replace('@', &generator.ty(2)))
}

#[test]
fn random_items() {
    fuzz(200, |rng| {
        let generator = &mut Generator(rng);
        let attribute =
            if generator.0.bool() { format!("address_bits = {}", generator.number()) } else { "".into() };
        let head = format!("Item {}", generator.pick(&["", "<'a>", "<'a, T, const N: usize>"]));
        let item = if generator.0.bool() {
            format!("struct {head}({});", generator.list(3, field))
        } else {
            let variants =
                (0..generator.0.usize(..4)).map(|index| format!("V{index}({}),", generator.list(2, field)));
            format!("enum {head} {{ {} }}", variants.collect::<String>())
        };
        tokens(&format!("#[rep({attribute})] {item}"))
    });
}

#[test]
fn changed_items() {
    on_a_compilers_stack(|| {
        for item in SOUND {
            assert!(accepts(tokens(item)), "{}", expand(tokens(item)));
        }
    });
    fuzz(300, |rng| {
        let sound = tokens(rng.choice(SOUND).unwrap());
        mutate(rng, sound, false)
    });
}

#[test]
fn large_items_reach_a_limit() {
    on_a_compilers_stack(|| {
        let variants = |count| {
            let variants: String = (1..count).map(|index| format!("V{index},")).collect();
            tokens(&format!("enum Item {{ {variants} Boxed(Box<u64>) }}"))
        };
        assert!(accepts(variants(256)));
        assert!(!accepts(variants(257)));
        assert!(accepts(tokens(&format!("struct Item(Box<u64>, {});", "(),".repeat(300)))));

        for (left, right) in [("Option<", ">"), ("Box<RefCell<", ">>"), ("(", ",)"), ("&", "")] {
            let nested = format!("{}u8{}", left.repeat(5000), right.repeat(5000));
            assert!(!accepts(tokens(&format!("struct Item({nested});"))));
        }
    });
}
