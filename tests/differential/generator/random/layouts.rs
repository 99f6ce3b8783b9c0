//! Types whose fields follow in order, under each kind of `via` and `target`.

use super::super::Case;
use super::super::describe::prepare;
use super::super::feature::Feature;
use super::super::item::{Field, Item, Spelling, Target};
use super::super::order::ORDERED;
use super::super::support::{checked, derivation, isomorphism, numbered};
use super::super::ty::{Seen, Ty};
use super::{Generator, Scale};
use rig_rep_core::model::{Base, Derivation, Head, Label, Opaque, Prog, Term, check};

/// The same term without names, and with each opaque leaf as `leaf` has it, if `target` can spell it.
fn spelt(term: &Term, leaf: &dyn Fn(&Opaque) -> Opaque) -> Option<Term> {
    let mut parts = term.children().iter().map(|part| spelt(part, leaf)).collect::<Option<Vec<_>>>()?;
    Some(match term.head() {
        Head::Add => parts.remove(0) + parts.remove(0),
        Head::Mul => parts.remove(0) * parts.remove(0),
        Head::Sum => Term::sum(parts),
        Head::Prod => Term::prod(parts),
        Head::Array(len) => parts.remove(0).array(len.clone()),
        Head::Opaque(name) => Term::opaque(leaf(name)),
        Head::Fin(codes) if codes.bits().known().is_none() => return None,
        Head::Zero | Head::One | Head::Base(_) | Head::Fin(_) => term.clone().labelled(Label::default()),
        _ => return None,
    })
}

/// A leaf as a term must name it, where its own name would be read as something else.
fn named(leaf: &Opaque) -> Opaque {
    let is_path = leaf.name.starts_with(char::is_uppercase)
        && !["Option", "Result", "Char8", "NonZero", "Infallible"]
            .iter()
            .any(|word| leaf.name.starts_with(word));
    if is_path { leaf.clone() } else { Opaque::new(&format!("opaque({})", leaf.name)) }
}

/// A derivation as `via`, unless it has steps that only attributes give.
pub(super) fn as_via(steps: Derivation) -> Option<(String, Prog)> {
    let text = steps.to_string();
    (!["pattern", "endian", "Tagged"].iter().any(|word| text.contains(word))).then(|| (text, steps.into()))
}

fn auto(target: &Term) -> (String, Prog) {
    ("auto".into(), Prog::to(target.clone()))
}

/// Whether it is an integer or an array of them, which as a target is a container.
fn is_container(term: &Term) -> bool {
    let word = if matches!(term.head(), Head::Array(_)) { &term.children()[0] } else { term };
    matches!(word.head(), Head::Base(Base::Unsigned(_) | Base::Signed(_)))
}

impl Generator {
    /// An item whose fields follow in order. Its tags and spacing are left alone unless it is `free`.
    pub(super) fn ordinary(&mut self, is_free: bool) -> Option<Item> {
        use Feature::*;
        let mut item = self.bare();
        self.choose_tags(&mut item, is_free);
        if self.wants(Aligned) {
            // These two arrange it. Elsewhere it must come to one offset by itself.
            self.add_common_field(&mut item, self.wish.features.has_any(&[Compact, Dense]))?;
        }
        if (is_free && !self.wish.features.has_any(&[Compact, Dense]))
            || self.wish.features.has_any(&[Padded, FieldEndian])
        {
            self.space_fields(&mut item);
        }
        self.decorate(&mut item);
        Some(item)
    }

    pub(super) fn plain(&mut self) -> Option<Item> {
        self.ordinary(true)
    }

    pub(super) fn plain_target(&mut self) -> Option<Item> {
        let item = Item { format: None, ignores_padding: false, validate: false, ..self.ordinary(false)? };
        item.is_plain().then_some(item)
    }

    pub(super) fn container_of(&mut self, bits: usize) -> Option<Target> {
        match (bits, bits % 8) {
            (1..=128, slack) if slack != 0 || !self.gives(Feature::Bytes, 3) => Some(Target::Word(bits)),
            (_, 0) => Some(Target::Bytes(bits / 8)),
            _ => None,
        }
    }

    /// Gives the item a container with some room to spare.
    fn contain(&mut self, item: &mut Item, spare: usize) -> Option<()> {
        let via = item.via.clone().or(Some((String::new(), Prog::tight())));
        let bits = self.world().describe(&Item { via, ..item.clone() })?.bits() + spare;
        let is_rounded = (bits > 128 && spare > 0) || self.wants(Feature::Bytes);
        item.target = Some(self.container_of(if is_rounded { bits.next_multiple_of(8) } else { bits })?);
        Some(())
    }

    pub(super) fn contained(&mut self) -> Option<Item> {
        let mut item = self.plain()?;
        let spare = if item.is_enum { self.pick(&[0, 0, 1, 3]) } else { 0 };
        self.contain(&mut item, spare)?;
        Some(item)
    }

    pub(super) fn ordered(&mut self) -> Option<Item> {
        self.add_wish(Feature::Ordered);
        if self.one_in(3) && self.allows(Feature::Discriminant) {
            self.add_wish(Feature::Discriminant);
        }
        let mut item = Item { via: Some((ORDERED.into(), Prog::ordered())), ..self.ordinary(false)? };
        if self.wish.features.has_any(&[Feature::Word, Feature::Bytes]) || self.one_in(5) {
            let spare = self.pick(&[0, 0, 1, 3]);
            self.contain(&mut item, spare)?;
        }
        Some(item)
    }

    /// Under a program of the library.
    pub(super) fn numbered(&mut self) -> Option<Item> {
        use Feature::*;
        let kinds = [(6, Compact), (5, Dense), (2, Tight), (3, Steps)];
        let kinds: Vec<_> = kinds.into_iter().filter(|(_, kind)| self.allows(*kind)).collect();
        let kind = self.weighted(Some(&kinds).filter(|kinds| !kinds.is_empty())?);
        self.add_wish(kind);
        if kind != Steps && self.gives(Aligned, 8) {
            self.add_wish(Aligned);
        }
        let is_free = self.one_in(3);
        let mut item = self.ordinary(is_free)?;
        let aligned = Vec::from_iter(item.aligned.as_deref());
        let (name, program) = match (kind, self.rng.u8(..3)) {
            (Compact, _) => ("compact", Prog::compact_aligned(&aligned)),
            (Dense, _) => ("dense", Prog::dense_aligned(&aligned)),
            (Tight, _) => ("tight", Prog::tight()),
            _ if item.aligned.is_some() => ("refl >> tight", Prog::tight()),
            (_, 0) => ("flatten_sums >> tight", Prog::flatten_sums() >> Prog::tight()),
            (_, 1) => ("flatten_prods >> flatten_sums", Prog::flatten_prods() >> Prog::flatten_sums()),
            _ => ("flatten_sums >> compact", Prog::flatten_sums() >> Prog::compact()),
        };
        item.via = Some((name.into(), program));
        if self.wish.features.has_any(&[Word, Bytes]) || self.one_in(5) {
            let spare = self.pick(&[0, 1, 5]);
            self.contain(&mut item, spare)?;
        }
        Some(item)
    }

    /// A random chain of steps from the item's term.
    fn chain(&mut self, item: &Item, with_rules: bool) -> Option<(Derivation, Term)> {
        let source = check(&self.world().tagged(item), &prepare(item)).ok()?.target().clone();
        if self.suite.env.size(&source).ok()? > Some(2000) {
            return None;
        }
        // Steps at random would move an aligned field.
        let steps = if item.aligned.is_some() { 0 } else { self.rng.usize(1..12) };
        let chain = match with_rules {
            true => derivation(&mut self.rng, &self.suite.env, &source, steps.min(5)),
            false => isomorphism(&mut self.rng, &source, steps),
        };
        let target = checked(&source, &chain).target().clone();
        Some((chain, target))
    }

    /// Under a derivation that is written out.
    pub(super) fn derived(&mut self) -> Option<Item> {
        let is_free = self.one_in(5);
        let with_rules = self.rng.bool();
        let mut item = self.ordinary(is_free).filter(|item| item.aligned.is_none())?;
        item.via = Some((String::new(), Prog::refl()));
        let (chain, target) = self.chain(&item, with_rules)?;
        let (text, program) = as_via(chain.clone())?;
        item.via = match self.rng.u8(..6) {
            0 | 1 => Some((text + " >> tight", program >> Prog::tight())),
            2 => Some((text + " >> compact", program >> Prog::compact())),
            3 => as_via(chain >> numbered(&mut self.rng, &target)?),
            _ => Some((text, program)),
        };
        Some(item)
    }

    pub(super) fn with_term_target(&mut self) -> Option<Item> {
        self.add_wish(Feature::TermTarget);
        let mut item = self.ordinary(false)?;
        let with_rules = self.one_in(3);
        // A term has no chosen tags, so `auto` drops them.
        let mut untagged = Item { tag_bits: None, repr: None, ..item.clone() };
        untagged.variants.iter_mut().for_each(|variant| variant.written_tag = None);
        let (chain, target) = self.chain(&untagged, with_rules).filter(|_| self.can_be_named(&item))?;
        let text = spelt(&target, &named)?.to_string();
        let target = spelt(&target, &Opaque::clone)?;
        // As a target, a lone unsigned integer or array of bytes is a container.
        if matches!(target.head(), Head::Base(Base::Unsigned(_)) | Head::Opaque(_))
            || (text.starts_with("[u8;") && matches!(target.head(), Head::Array(_)))
        {
            return None;
        }
        item.via = match self.rng.u8(..4) {
            0 if !item.features().has(Feature::Opaque) => Some(as_via(chain)?),
            choice if choice == 1 || is_container(&target) => Some(auto(&target)),
            _ => None,
        };
        item.target = Some(Target::Term(text, target));
        Some(item)
    }

    /// Integers in a signed target or an array of words: as they are if they fill it, and else by `auto`.
    pub(super) fn of_integers(&mut self) -> Option<Item> {
        let is_signed = self.wants(Feature::Word) || (!self.wants(Feature::Bytes) && self.rng.bool());
        let mut item = Item { is_enum: self.gives(Feature::Enum, 4), ..Item::default() };
        let width = if is_signed { self.pick(&[3, 8, 16, 24]) } else { self.pick(&[16, 32, 64]) };
        let count = if is_signed { 1 } else { self.rng.usize(1..5) };
        item.spelling = if is_signed { Spelling::Signed } else { Spelling::Words(width) };
        item.target = Some(if is_signed { Target::Word(width) } else { Target::Bytes(count * width / 8) });
        let term = item.container_as_term()?;
        let fills = !self.wish.features.has_any(&[Feature::Steps, Feature::TermTarget]) && self.one_in(3);
        let mut fields = Vec::new();
        for _ in 0..if fills { count } else { self.rng.usize(1..=count) } {
            let bits = if fills { width } else { self.rng.usize(2..=width) } as u8;
            let has_sign = is_signed && (usize::from(bits) == width || self.rng.bool());
            fields.push(Field::new(
                None,
                Ty::Base(if has_sign { Base::Signed(bits) } else { Base::Unsigned(bits) }),
            ));
        }
        item.variants.push(Self::variant(0, fields));
        item.via = (!fills).then(|| auto(&term));
        // Every release has it as a term, if nothing asks for its word.
        if !fills && (!self.suite.release.has(Feature::SignedTarget) || self.gives(Feature::TermTarget, 3)) {
            item.spelling = Spelling::Plain;
            item.target = Some(Target::Term(term.to_string(), term));
        }
        self.decorate(&mut item);
        Some(item)
    }

    /// Whether a term can name all of its parts.
    fn can_be_named(&self, item: &Item) -> bool {
        let traits = item.contents();
        !traits.unnameable && (!traits.foreign_length || self.suite.release.is_past_the_first())
    }

    /// An earlier type's parts in another order, with some left out or narrowed.
    pub(super) fn with_type_target(&mut self) -> Option<Item> {
        let pairs_lengths = self.suite.release.is_past_the_first();
        let wish = self.wish.features;
        let suits = |case: &Case| {
            let has_lengths = case.features.has(Feature::NamedLength) || case.item.contents().foreign_length;
            case.item.can_be_opened()
                && !case.item.has_namesakes()
                && (pairs_lengths || !has_lengths)
                && case.suits_as_target(wish)
        };
        let case = match self.wish.inner {
            Some(index) => Some(self.suite.cases[index].clone()).filter(|case| suits(case))?,
            None => self.earlier(suits)?,
        };
        let other = &case.item;
        self.owed.clear();
        self.add_wish(if other.is_plain() { Feature::PlainTarget } else { Feature::ConvertedTarget });
        let mut item = Item { is_enum: other.is_enum, ..Item::default() };
        for variant in &other.variants {
            let mut fields = Vec::new();
            for field in &variant.fields {
                let ty = match field.ty {
                    Ty::Base(_) if self.one_in(5) => continue,
                    Ty::Base(Base::Unsigned(bits @ 2..)) if self.one_in(3) => {
                        Ty::Base(Base::Unsigned(self.rng.u8(1..bits)))
                    }
                    Ty::Base(Base::Signed(bits @ 2..)) if self.one_in(3) => {
                        Ty::Base(Base::Signed(self.rng.u8(1..bits)))
                    }
                    _ => field.ty.instantiated(),
                };
                fields.push(Field::new(field.name.clone(), ty));
            }
            self.rng.shuffle(&mut fields);
            item.variants.push(Self::variant(variant.name[1..].parse().ok()?, fields));
        }
        self.rng.shuffle(&mut item.variants);
        if item.variants.len() > 1 && self.one_in(3) {
            item.variants.pop();
        }
        (0..).zip(&mut item.variants).for_each(|(tag, variant)| variant.tag = tag);
        self.suite.env.size(&item.term(Seen::Own)).ok()??;
        self.choose_tags(&mut item, false);
        self.decorate(&mut item);
        item.format = None;
        item.const_fn = item.const_fn && other.const_fn && other.is_plain();
        if self.wants(Feature::Aligned) {
            // An integer has one offset in a struct, unless a sum beside it is multiplied out.
            let is_integer = |field: &&Field| matches!(field.ty, Ty::Base(Base::Unsigned(_)));
            let name = item.fields().find(is_integer).filter(|_| item.variants.len() == 1)?.name.clone();
            item.aligned = name;
        }
        if self.gives(Feature::Steps, 4) {
            item.via = Some(auto(&other.term(Seen::Inlined)));
        }
        item.target = Some(Target::Type(case));
        Some(item)
    }

    /// An enum past one byte of tag, or near it.
    pub(super) fn with_many_variants(&mut self) -> Option<Item> {
        self.style.scale = Scale::Tiny;
        let count = self.weighted(&[(5, 9), (3, 17), (2, 33), (1, 257)]);
        let ty = self.field_type();
        let variant = |index| {
            Self::variant(
                index,
                (index % 7 == 3 && index < 30).then(|| Field::new(None, ty.clone())).into_iter().collect(),
            )
        };
        let mut item = Item { is_enum: true, variants: (0..count).map(variant).collect(), ..Item::default() };
        self.decorate(&mut item);
        let programs = [
            None,
            Some(("tight", Prog::tight())),
            Some(("compact", Prog::compact())),
            Some(("dense", Prog::dense())),
        ];
        item.via = self.pick(&programs).map(|(name, program)| (name.into(), program));
        Some(item)
    }
}
