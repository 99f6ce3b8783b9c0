//! Proposes types. Most proposals are sound, and `describe` turns down the rest.

mod hardware;
mod items;
mod kin;
mod layouts;
mod positions;
mod sets;
mod types;

pub use sets::{PARTS, Set};

use super::describe::World;
use super::feature::{Feature, Features};
use super::goal::go_together;
use super::release::Release;
use super::ty::{Leaf, Seen, Traits};
use super::{Case, Item, MAX_WEIGHT, Suite};
use fastrand::Rng;
use rig_rep_core::model::{Definition, Environment, Head, Opaque, Term};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// With the types before it, this decides a proposal.
#[derive(Clone, Copy, Debug, Default)]
pub struct Attempt {
    pub seed: u64,
    /// What the type must have.
    pub features: Features,
    /// The earlier type that it should contain or target.
    pub inner: Option<usize>,
    /// Whether it must have no layout attributes, to be another's plain target.
    pub is_plain: bool,
    /// Whether it is made from the type before it.
    pub is_twin: bool,
    /// The special kind of instruction set that it is.
    pub set: Option<Set>,
}

pub struct Generator {
    rng: Rng,
    pub suite: Suite,
    traits: HashMap<Opaque, Traits>,
    wish: Attempt,
    /// The kinds of field that are wished for and not yet given. `None` stands for the inner type.
    owed: Vec<Option<Feature>>,
    names: usize,
    /// Declarations for the item that is being proposed.
    pending: String,
    style: Style,
}

/// What the fields of the item that is being proposed are like.
#[derive(Clone, Copy, Default)]
struct Style {
    scale: Scale,
    is_generic: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Scale {
    /// A few bits each, so that every bit string can be tried.
    #[default]
    Tiny,
    /// Whole bytes, which suits byte orders.
    Bytes,
    Mixed,
    /// Past 128 bits together.
    Wide,
}

type Proposal = fn(&mut Generator) -> Option<Item>;

impl Generator {
    pub fn new(release: Release) -> Self {
        Self {
            rng: Rng::with_seed(0),
            suite: Suite { cases: Vec::new(), env: Environment::new(), release },
            traits: HashMap::new(),
            wish: Attempt::default(),
            owed: Vec::new(),
            names: 0,
            pending: String::new(),
            style: Style::default(),
        }
    }

    /// The kinds of type that can have what is wished for.
    fn proposals(&self) -> Vec<(usize, Proposal)> {
        use Feature::*;
        let kinds: [(usize, Proposal, &[Feature]); 12] = [
            (12, Self::plain, &[]),
            (8, Self::contained, &[Word, Bytes]),
            (26, Self::numbered, &[Word, Bytes, Tight, Compact, Dense, Steps]),
            (14, Self::derived, &[Steps]),
            (8, Self::with_term_target, &[TermTarget, Steps]),
            (if self.owed.is_empty() { 8 } else { 0 }, Self::of_integers, &[Word, Bytes, TermTarget, Steps]),
            (7, Self::with_type_target, &[PlainTarget, ConvertedTarget, Steps]),
            (9, Self::with_offsets, &[Word, Bytes, At, TagAt]),
            (13, Self::with_patterns, &[Word, Bytes, Pattern, Copied, Ones, Path]),
            (2, Self::untagged, &[Word, Bytes, Untagged]),
            (if self.allows(Ordered) { 10 } else { 0 }, Self::ordered, &[Word, Bytes, Ordered]),
            (1, Self::with_many_variants, &[Tight, Compact, Dense]),
        ];
        let special: Features = kinds.iter().flat_map(|(.., can)| *can).copied().collect();
        let needed = Features(self.wish.features.0 & special.0);
        kinds
            .iter()
            .filter(|(weight, _, can)| *weight > 0 && Features::of(can).has_all(needed))
            .map(|kind| (kind.0, kind.1))
            .collect()
    }

    /// A type that has all that is wished for, if this attempt gives one.
    pub fn attempt(&mut self, wish: Attempt) -> Option<Case> {
        let index = self.suite.cases.len();
        self.rng = Rng::with_seed(wish.seed);
        self.wish = wish;
        self.names = index * 1000;
        self.wish.features =
            wish.features.iter().flat_map(hardware::needs).copied().collect::<Features>().and(wish.features);
        self.pending.clear();
        let needs_a_field = |feature: &Feature| feature.is_of_a_type() || *feature == Feature::FieldEndian;
        self.owed = wish.features.iter().filter(needs_a_field).map(Some).collect();
        self.owed.extend(wish.inner.map(|_| None));
        self.rng.shuffle(&mut self.owed);
        let scales = [(9, Scale::Tiny), (5, Scale::Bytes), (4, Scale::Mixed), (3, Scale::Wide)];
        let scale = if self.wish.features.has_any(&[Feature::FieldEndian, Feature::ByteTag]) {
            Scale::Bytes
        } else {
            self.weighted(&scales)
        };
        self.style = Style { scale, is_generic: self.one_in(8) };
        let proposals = Some(self.proposals()).filter(|proposals| !proposals.is_empty())?;
        let propose = match (wish.is_twin, wish.is_plain) {
            _ if wish.set.is_some() => Self::special_set,
            (true, _) => Self::twin,
            (_, true) => Self::plain_target,
            _ => self.weighted(&proposals),
        };
        let mut item = Item { name: format!("T{index}"), ..propose(self)? };
        if !wish.is_twin {
            self.equip(&mut item);
        }
        let of_layout = [Feature::OddWidth, Feature::Astride];
        let declared = item.features();
        if !declared.and(Features::of(&of_layout)).has_all(wish.features)
            || !declared.iter().all(|a| declared.iter().all(|b| !b.is_recent() || go_together(a, b)))
        {
            return None;
        }
        // Beside `tag`, Rust counts on from the last discriminant, and may reach one that is taken.
        let mut taken = HashSet::new();
        let discriminants = item.discriminants();
        if item
            .variants
            .iter()
            .zip(discriminants)
            .any(|(variant, discriminant)| !variant.catch_all && !taken.insert(discriminant))
        {
            return None;
        }
        // The first release cannot read such an array in a `const fn`.
        if item.const_fn
            && !self.suite.release.is_past_the_first()
            && self.has_void_array(&item.term(Seen::Own))
        {
            return None;
        }
        if declared.has(Feature::SignedTarget)
            && !self.suite.release.has_every_signed_word()
            && self.world().reaches_term(&item)
        {
            return None;
        }
        if !self.suite.release.can_share_arrays() && item.shares_an_array() {
            return None;
        }
        let description = self.world().describe(&item)?;
        let found = of_layout.into_iter().zip([description.bits() % 8 != 0, description.is_astride]);
        let features = declared.and(found.filter(|(_, is_so)| *is_so).map(|(feature, _)| feature).collect());
        if !features.iter().all(|feature| self.suite.release.has(feature))
            || !self.suite.release.can_declare(&item)
            || (declared.has(Feature::Total) && !self.is_total(&item, &description))
        {
            return None;
        }
        let reset = if declared.has(Feature::Reset) { Some(self.reset(&item, &description)?) } else { None };
        let is_numbered = item.is_ordered()
            || description
                .derivation
                .as_ref()
                .is_some_and(|text| text.contains("code") || text.contains("rank"));
        // A `const fn` numbers parts of up to 128 bits.
        let is_too_wide = item.const_fn && is_numbered && description.bits().max(self.width(&item)) > 128;
        let is_heavy = description.traits.weight > MAX_WEIGHT.max(4 * item.variants.len());
        let declarations = std::mem::take(&mut self.pending);
        (features.has_all(wish.features) && !is_too_wide && !is_heavy)
            .then(|| Case { accessors: item.accessors(), item, description, features, reset, declarations })
            .filter(|case| case.nestings().all(|(outer, inner)| self.suite.release.can_nest(outer, inner)))
    }

    pub fn keep(&mut self, case: Case) {
        let case = Rc::new(case);
        if case.description.whole.is_some() {
            self.as_leaf(case.item.ty(), Feature::Nested, &case);
        }
        self.suite.cases.push(case);
    }

    pub fn truncate(&mut self, len: usize) {
        self.suite.cases.truncate(len);
    }

    /// The types that later ones may contain, with their indices.
    pub fn nestable(&self) -> impl Iterator<Item = (usize, &Case)> {
        self.suite.cases.iter().map(|case| &**case).enumerate().filter(|(_, case)| case.is_nestable())
    }

    /// A nestable type for which `suits` holds.
    fn earlier(&mut self, suits: impl Fn(&Case) -> bool) -> Option<Rc<Case>> {
        let indices: Vec<_> =
            self.nestable().filter(|(_, case)| suits(case)).map(|(index, _)| index).collect();
        Some(self.suite.cases[self.rng.choice(indices)?].clone())
    }

    /// Makes the rest of the proposal fit a feature that it has been given.
    fn add_wish(&mut self, feature: Feature) {
        self.wish.features = self.wish.features.and(Features::of(&[feature]));
    }

    fn wants(&self, feature: Feature) -> bool {
        self.wish.features.has(feature)
    }

    /// Whether to give the item a feature: if it is wished for, and otherwise now and then.
    fn gives(&mut self, feature: Feature, one_in: usize) -> bool {
        self.wants(feature) || (self.allows(feature) && self.one_in(one_in))
    }

    fn allows(&self, feature: Feature) -> bool {
        self.wish.features.iter().all(|wished| go_together(wished, feature))
            && self.suite.release.has(feature)
    }

    /// The item's width in the paper's representation.
    fn width(&self, item: &Item) -> usize {
        item.fields().filter_map(|field| self.suite.env.size(&field.ty.term(Seen::Own)).ok()?).sum()
    }

    /// Whether it has an array of a type without values.
    fn has_void_array(&self, term: &Term) -> bool {
        let is_void = |part| matches!(term.head(), Head::Array(_)) && self.suite.env.size(part) == Ok(None);
        term.children().iter().any(|part| is_void(part) || self.has_void_array(part))
    }

    fn world(&self) -> World<'_> {
        World { env: &self.suite.env, traits: &self.traits, around: None }
    }

    fn define(&mut self, leaf: Leaf, definition: Definition) -> Rc<Leaf> {
        self.suite.env.define(leaf.name(), definition);
        self.register(leaf)
    }

    fn register(&mut self, leaf: Leaf) -> Rc<Leaf> {
        self.traits.insert(leaf.name(), leaf.traits);
        Rc::new(leaf)
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    /// A number as a literal, or now and then as an expression or a named constant.
    fn spelt(&mut self, value: i128, ty: &str) -> String {
        match (self.rng.u8(..20), self.suite.release.is_past_the_first()) {
            (0..3, _) => {}
            (3, _) => return format!("({} << 1) + {}", value >> 1, value & 1),
            (4, true) => return format!("(if [true][0] {{ {value} }} else {{ 0 }})"),
            _ => return value.to_string(),
        }
        let name = self.fresh("K");
        self.pending += &format!("pub const {name}: {ty} = {value};\n");
        name
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.rng.usize(..count) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    fn weighted<T: Copy>(&mut self, choices: &[(usize, T)]) -> T {
        let all: Vec<T> =
            choices.iter().flat_map(|&(weight, choice)| std::iter::repeat_n(choice, weight)).collect();
        self.pick(&all)
    }
}
