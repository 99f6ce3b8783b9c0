//! The names that a type's errors print, as the runtime's `Names` numbers them.
//!
//! Labels have the odd steps, and fields that go on in another type have the even ones.

use super::tokens::deferred;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::light::Map;
use std::cell::RefCell;

/// The steps that emitted code has used so far.
#[derive(Default)]
pub struct Steps(RefCell<Lists>);

#[derive(Default)]
struct Lists {
    /// A line for each.
    labels: String,
    count: u32,
    fields: Vec<TokenStream>,
    /// By the label, and for a field by its type too.
    numbers: Map<(String, Option<String>), u32>,
}

impl Steps {
    /// The step that adds `label` to a path. With several lines, each further one is two steps on.
    pub fn label(&self, label: String) -> u32 {
        let Lists { labels, count, numbers, .. } = &mut *self.0.borrow_mut();
        *numbers.get_or_make((label, None), |(label, _)| {
            let first = 2 * *count + 1;
            labels.push_str(label);
            labels.push('\n');
            *count += label.lines().count() as u32;
            first
        })
    }

    /// The step that adds `label` and goes on in another type, which `key` stands for.
    pub fn field(&self, label: String, key: String, names: impl FnOnce() -> TokenStream) -> u32 {
        let Lists { fields, numbers, .. } = &mut *self.0.borrow_mut();
        *numbers.get_or_make((label, Some(key)), |(label, _)| {
            let names = names();
            fields.push(quote!((#label, #names)));
            2 * fields.len() as u32
        })
    }

    /// `Rep::__NAMES`, unless there are no steps.
    pub fn table(&self, name: &str) -> Option<TokenStream> {
        let Lists { labels, count, fields, numbers } = &*self.0.borrow();
        let last_line = (2 * count).saturating_sub(1);
        let last = last_line.max(numbers.entries().iter().map(|(_, step)| *step).max()?);
        let fields = deferred(fields);
        Some(quote! {
            const __NAMES: &'static __rt::Names = &__rt::Names {
                fields: #fields,
                ..__rt::Names::new::<Self>(#name, #labels, #last)
            };
        })
    }
}
