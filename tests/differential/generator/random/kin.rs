//! Twins: the latest type said another way, or with one thing changed.

use super::super::feature::Feature;
use super::super::item::{Item, Kinship, Target};
use super::super::support::FORMATS;
use super::Generator;
use rig_rep_core::model::Prog;

impl Generator {
    pub(super) fn twin(&mut self) -> Option<Item> {
        let index = self.suite.cases.len().checked_sub(1)?;
        let case = self.suite.cases.last()?.clone();
        let mut item = case.item.clone();
        let has_aliases = item.fields().any(|field| field.ty.all().iter().any(|ty| ty.alias_of().is_some()));
        let is_library =
            item.via.as_ref().is_none_or(|(via, _)| ["tight", "compact", "dense"].contains(&&**via));
        let has_terms = matches!(item.target, Some(Target::Term(..) | Target::Type(_)));
        let mut all = case.nestings().map(|(_, inner)| inner).chain([case.features]);
        let has_marks =
            all.any(|features| features.has_any(&[Feature::With, Feature::Lossy, Feature::NamedLength]));
        let kinship = match (self.rng.u8(..8), &case.description.derivation) {
            _ if item.variants.len() > 20 => return None,
            (0..6, _) if has_aliases && is_library && !has_terms && item.aligned.is_none() => {
                item.variants
                    .iter_mut()
                    .flat_map(|variant| &mut variant.fields)
                    .for_each(|field| field.ty = field.ty.without_aliases());
                Kinship::Unaliased
            }
            // `absurd` lists types, and `via` cannot name a field's codec or another type's length.
            (0..5, Some(derivation)) if !(derivation.contains("absurd") && has_marks) => {
                let original = match (&item.via, &item.target) {
                    (Some((_, program)), _) => program.clone(),
                    _ => Prog::to(case.description.target.clone()),
                };
                // It is described by the program that it was printed from.
                item.via = Some((derivation.clone(), original));
                Kinship::Pasted
            }
            (0 | 5, _) if !has_terms && item.aligned.is_none() && !item.has_patterns() => {
                for variant in &mut item.variants {
                    variant.name.insert(0, 'W');
                    variant.fields.iter_mut().for_each(|field| field.name = None);
                }
                Kinship::Renamed
            }
            _ => {
                self.change(&mut item, is_library)?;
                Kinship::Changed
            }
        };
        Some(Item { kin: Some((index, kinship)), ..item })
    }

    fn change(&mut self, item: &mut Item, is_library: bool) -> Option<()> {
        if item.features().iter().any(Feature::is_recent) {
            return None;
        }
        let is_embedded = matches!(item.target, Some(Target::Type(_)));
        let may_reorder = is_library && !item.is_placed() && !item.validate && item.aligned.is_none();
        match self.rng.u8(..4) {
            0 if !is_embedded => item.ignores_padding ^= true,
            1 if !is_embedded => {
                let order = item.format.map(|format| format.order);
                let format = self.pick(&FORMATS);
                // Fields without `at` follow the order.
                let moves = item.is_placed() && format.order != order.unwrap_or(FORMATS[0].order);
                item.format = Some(Some(format).filter(|_| !moves)?);
            }
            2 if may_reorder && item.variants.len() > 1 && item.catch_all().is_none() => {
                let first = item.variants[0].fields.clone();
                item.variants[0].fields = std::mem::replace(&mut item.variants[1].fields, first);
            }
            _ if may_reorder => {
                let variant = item
                    .variants
                    .iter_mut()
                    .find(|variant| variant.fields.len() > 1 && !variant.catch_all)?;
                variant.fields.swap(0, 1);
            }
            _ => return None,
        }
        Some(())
    }
}
