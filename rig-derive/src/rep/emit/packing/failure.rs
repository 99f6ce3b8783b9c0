//! How emitted code gives up on bad bits, and what it says of them on the way out.

use super::Generator;
use crate::rep::emit::context::{Context, literal};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use rig_rep_core::model::light::Gather;

#[derive(Clone)]
pub struct Failure {
    /// The statement that leaves.
    exit: TokenStream,
    /// Nothing, where no one will look at the fault.
    path: Option<Path>,
}

/// The way from the type to where the code is.
#[derive(Clone, Default)]
struct Path {
    /// The name of the innermost arm, from the type or the array element around it.
    arm: String,
    /// The item's variant, which has a step of its own so that variants can share their code.
    variant: Option<Variant>,
    /// The statements that name the array elements around it.
    elements: TokenStream,
    /// Whether the code only tests if the bits belong to an arm.
    is_trial: bool,
}

#[derive(Clone)]
struct Variant {
    name: String,
    /// Nothing, where the code is shared and `__root_arm` has the index.
    index: Option<usize>,
}

/// The runtime's `Reason`s that emitted code gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    Tag,
    Constant,
    Padding,
    Default,
    Limit,
    PastCodes,
    Copy,
    Refused,
}

impl ToTokens for Reason {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let name = match self {
            Self::Tag => quote!(TAG),
            Self::Constant => quote!(CONSTANT),
            Self::Padding => quote!(PADDING),
            Self::Default => quote!(DEFAULT),
            Self::Limit => quote!(LIMIT),
            Self::PastCodes => quote!(PAST_CODES),
            Self::Copy => quote!(COPY),
            Self::Refused => quote!(REFUSED),
        };
        tokens.extend(quote!(__rt::Reason::#name));
    }
}

/// A type that a path goes on in.
pub struct Nested<'a> {
    /// The same for the same type.
    pub key: String,
    pub names: &'a dyn Fn() -> TokenStream,
}

impl Failure {
    /// It returns `None`, with the fault in `__e`.
    pub fn reported() -> Self {
        Self { exit: quote!(return __rt::None), path: Some(Path::default()) }
    }

    pub fn silent(exit: TokenStream) -> Self {
        Self { exit, path: None }
    }

    /// For bits that are known to be good.
    pub fn impossible(cx: &Context<'_>) -> Self {
        let never = cx.trusted(&quote!(__rt::None));
        Self::silent(quote!(return #never))
    }

    pub fn is_reported(&self) -> bool {
        self.path.is_some()
    }

    pub fn exit(&self) -> &TokenStream {
        &self.exit
    }

    pub fn leaving_by(&self, exit: TokenStream) -> Self {
        Self { exit, path: self.path.clone() }
    }

    /// For code that only tests if the bits belong to an arm.
    pub fn trial(&self, exit: TokenStream) -> Self {
        Self { exit, path: self.path.clone().map(|path| Path { is_trial: true, ..path }) }
    }

    pub fn is_trial(&self) -> bool {
        self.path.as_ref().is_some_and(|path| path.is_trial)
    }

    /// Inside a closure, whose caller then takes the exit.
    pub fn in_closure(&self) -> Self {
        self.leaving_by(quote!(return __rt::None))
    }

    /// Inside the arm with this name.
    pub fn in_arm(&self, name: impl FnOnce() -> String) -> Self {
        let path = self.path.clone().map(|path| Path { arm: name(), ..path });
        Self { exit: self.exit.clone(), path }
    }

    /// Says that the arm is one of the item's variants.
    pub fn of_variant(mut self, index: Option<usize>) -> Self {
        if let Some(path) = &mut self.path {
            path.variant = Some(Variant { name: path.arm.clone(), index });
        }
        self
    }

    /// Inside an element of an array. `index` is the statement that names the element.
    pub fn in_element(&self, generator: &Generator<'_>, array: Option<String>, index: &TokenStream) -> Self {
        let path = self.path.as_ref().map(|path| {
            let steps = path.steps(generator, &format!("{}[", array.as_ref().unwrap_or(&path.arm)), None);
            Path { elements: quote!(#index #steps), ..Path::default() }
        });
        Self { exit: self.exit.clone(), path }
    }

    /// The block that runs `blame` and leaves, for the part with a name or else for the innermost arm.
    pub fn block(
        &self,
        generator: &Generator<'_>,
        name: Option<&dyn Fn() -> String>,
        nested: Option<Nested<'_>>,
        blame: &TokenStream,
    ) -> TokenStream {
        let exit = &self.exit;
        let Some(path) = &self.path else { return quote!({ #exit }) };
        let steps = path.steps(generator, &name.map_or_else(|| path.arm.clone(), |name| name()), nested);
        quote! {{
            #blame
            #steps
            #exit
        }}
    }
}

impl Path {
    /// The statements that put the way to `name` before a fault's route, innermost first.
    fn steps(&self, generator: &Generator<'_>, name: &str, nested: Option<Nested<'_>>) -> TokenStream {
        let cx = generator.cx;
        let ty = &cx.item.ty;
        let in_variant = self.variant.as_ref().and_then(|variant| Some((variant, variant.rest_of(name)?)));
        let label = match in_variant {
            Some((_, rest)) => rest.into(),
            None if name.is_empty() || name.starts_with('[') => name.into(),
            None => format!(".{name}"),
        };

        let step = match nested {
            Some(Nested { key, names }) => Some(cx.steps.field(label, key, names)),
            None => (!label.is_empty()).then(|| cx.steps.label(label)),
        };
        let mut code = TokenStream::new();
        if let Some(step) = step {
            code.extend(quote!(__e.within::<#ty>(#step);));
        }
        if let Some((variant, _)) = in_variant {
            let step = variant.step(generator);
            code.extend(quote!(__e.within::<#ty>(#step);));
        }
        code.extend(self.elements.clone());
        code
    }
}

impl Variant {
    /// What follows the variant's name in a path that starts with it.
    fn rest_of<'n>(&self, name: &'n str) -> Option<&'n str> {
        let rest = name.strip_prefix(&self.name)?;
        (rest.is_empty() || rest.starts_with(['.', '['])).then_some(rest)
    }

    /// The expression for the step that names it. The item's variants are two steps apart.
    fn step(&self, generator: &Generator<'_>) -> TokenStream {
        let cx = generator.cx;
        let first = *generator.first_variant.get_or_init(|| {
            let label = |arm| format!(".{}", cx.tree.shape.arm_name(arm));
            let labels = (0..cx.item.variants.len()).map_to_vec(label);
            cx.steps.label(labels.join("\n"))
        });
        let step = literal(u128::from(first) + 2 * self.index.unwrap_or(0) as u128);
        if self.index.is_some() { quote!(#step) } else { quote!(#step + 2 * __root_arm) }
    }
}
