//! Code that packs a sum: a `match` on the value, with the code of each arm.

use super::Packer;
use crate::rep::emit::context::{Word, any_of_variant, variant};
use crate::rep::emit::packing::{Choice, Form, Forms};
use crate::rep::lower::shape::{Adt, ShapeKind};
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::Num;
use rig_rep_core::model::light::Gather;

impl Packer<'_> {
    pub(super) fn choice(&self, choice @ Choice { shape, place, arms, .. }: Choice<'_>) -> TokenStream {
        if let Some(code) = self.by_form(choice) {
            return code;
        }
        let value = self.values.scrutinee(shape, place);
        let cases = arms.iter().enumerate().map(|(index, arm)| {
            let (pattern, bind) = self.values.arm_pattern(shape, place, index);
            let write = self.write(&arm.nodes);
            quote! {
                #pattern => {
                    #bind
                    #write
                }
            }
        });
        let plain = quote!(match #value { #(#cases)* });
        (self.generator.strategies.write)(self, choice, &plain).unwrap_or(plain)
    }

    /// Variants of one form share their code, and take their tags from a table.
    fn by_form(&self, choice @ Choice { shape, place, arms, .. }: Choice<'_>) -> Option<TokenStream> {
        let ShapeKind::Adt(adt) = &shape.kind else { return None };
        Some(match &self.generator.forms {
            Some(forms) if self.generator.cx.is_item(shape) => self.forms(choice, adt, forms),
            _ => self.forms(choice, adt, &Forms::new(adt, place, arms)?),
        })
    }

    fn forms(&self, choice: Choice<'_>, adt: &Adt, Forms { key, tags, forms }: &Forms<'_>) -> TokenStream {
        let Choice { shape, place, arms, .. } = choice;
        let at = self.part(key);
        let value = self.values.scrutinee(shape, place);
        let word = Word::of(&key.width);
        let tags: Vec<Num> = tags.iter().map_to_vec(|tag| tag.cloned().unwrap_or_else(|| 0.into()));
        let bodies: Vec<TokenStream> = forms.iter().map_to_vec(|form| self.write(form.nodes.iter().copied()));
        if bodies.iter().all(TokenStream::is_empty) {
            // Where the tags are the discriminants, the compiler makes this match a copy.
            let patterns = (0..arms.len()).map(|arm| any_of_variant(adt, arm));
            let tags = tags.iter().map(|tag| word.number(tag, self.numbers()));
            return word.put(&at, &quote!(match #value { #(#patterns => #tags,)* }));
        }

        let cases = forms.iter().zip(bodies).map(|(form, body)| self.form_case(choice, adt, form, &body));
        let put_tag = word.put(&at, &self.tag(choice, word, &tags));
        let plain = quote!(match #value { #(#cases)* });
        let operands = (self.generator.strategies.write_forms)(self, choice, &plain).unwrap_or(plain);
        quote! {
            #put_tag
            #operands
        }
    }

    /// The arm of a `match` that runs `body` for the members of a form. All bind the variables of the first.
    pub fn form_case(
        &self,
        Choice { shape, place, .. }: Choice<'_>,
        adt: &Adt,
        Form { members, .. }: &Form<'_>,
        body: &TokenStream,
    ) -> TokenStream {
        let first = members[0];
        let places = adt.variants[first].places(&place.child(first as u32));
        let vars = places.map_to_vec(|(_, place)| self.values.var(&place));
        let vars = vars.iter().map_to_vec(|var| quote!(#var));
        let patterns = members.iter().map(|member| variant(adt, *member, &vars));
        let (_, bind) = self.values.arm_pattern(shape, place, first);
        quote! {
            #(#patterns)|* => {
                #bind
                #body
            }
        }
    }

    /// Which of `tags` belongs to the arm that the value is. It costs no branch, and a table cannot be
    /// merged into a later `match`.
    pub fn tag(&self, Choice { shape, place, .. }: Choice<'_>, word: Word, tags: &[Num]) -> TokenStream {
        let pattern = |arm| match &shape.kind {
            ShapeKind::Adt(adt) => any_of_variant(adt, arm),
            _ => self.values.arm_pattern(shape, place, arm).0,
        };
        let value = self.values.scrutinee(shape, place);
        let arms = 0..tags.len();
        let patterns = (0..tags.len()).map(pattern);
        let numbers = tags.iter().map(|tag| word.number(tag, self.numbers()));
        if tags.iter().any(|tag| tag.known().is_none()) {
            return quote!((match #value { #(#patterns => #numbers,)* }));
        }
        quote! {({
            let __tags: &[#word] = &[#(#numbers),*];
            __tags[match #value { #(#patterns => #arms,)* }]
        })}
    }
}
