//! Code for an enum that joins other enums, which asks a table for its variant and does not try each in turn.
//!
//! Only the compiler knows those enums' constant bits, so the runtime builds the table.

use super::select::key_of;
use super::{Checks, Goal, Unpacker};
use crate::rep::emit::context::{Position, live_catch_all};
use crate::rep::emit::packing::{Choice, Failure, leaf};
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::layout::{Arm, Node, Place, Span};
use rig_rep_core::shared::disjoint::is_wrapped;

impl Unpacker<'_> {
    /// Whether a span has most of the item's bits, in a word that a table can be asked about.
    fn is_most_of_the_word(&self, at: &Span) -> bool {
        let Some(bits @ ..=64) = self.generator.cx.design.bits.known() else { return false };
        at.width.known().is_some_and(|width| is_wrapped(width as usize, bits as usize))
    }

    /// Whether an arm of the item wraps another type.
    fn has_part(&self, arm: &Arm) -> bool {
        let is_part = |node: &Node| match node {
            Node::Leaf { at, .. } => self.tree().is_nested_type(node) && self.is_most_of_the_word(at),
            _ => false,
        };
        !arm.catch_all && arm.nodes.iter().any(is_part)
    }

    /// Whether a leaf is such a type, is built, and lies in an arm that no tag selects.
    pub(super) fn is_joined_part(&self, place: &Place, at: &Span) -> bool {
        let cx = self.generator.cx;
        let is_built = matches!(self.goal, Goal::Value) && self.checks != Checks::None && self.wants(place);
        is_built
            && self.is_most_of_the_word(at)
            && leaf::is_read_wide(cx, self.tree().shape_at(place))
            && matches!(cx.tree.root_choice(), Some((_, false)))
    }

    /// Checks such a part, and then reads it without checks.
    ///
    /// A reader that can fail merges its value with `None` as one integer, which hides the part's variant
    /// from the user's `match`.
    pub(super) fn joined_part(&self, place: &Place) -> TokenStream {
        let at = &self.at;
        let stored = self.tree().shape_at(place).stored();
        let verified = Position(quote!(__rt::Verified<#at, #stored>));
        let check = Self { goal: Goal::Check, ..self.clone() }.own_layout(place, None);
        let read = self.moved(verified.clone()).own_layout(place, None);
        quote! {
            if <#verified>::SKIPS_CHECKS {
                #check
            }
            #read
        }
    }

    /// The runtime's `Joined` for a choice, if that may have a table.
    fn joined(&self, choice @ Choice { arms, .. }: Choice<'_>) -> Option<TokenStream> {
        let cx = self.generator.cx;
        let is_tried_in_turn = !choice.direct && choice.is_of_item(cx) && self.generator.has_variant_fn();
        if !is_tried_in_turn || cx.is_converted() || self.generator.forms.is_some() {
            return None;
        }
        // An arm does not check the tag that selected it, and the runtime knows only those with fixed places.
        let knows_tags = key_of(arms).is_none_or(|key| key.absolute && key.offset.known().is_some());
        // An arm without values has no code, so the table must not lead to one.
        if !knows_tags || !arms.iter().all(Arm::is_live) || !arms.iter().any(|arm| self.has_part(arm)) {
            return None;
        }

        let ty = &cx.item.ty;
        let count = arms.len();
        let catch_all = live_catch_all(arms).unwrap_or(count);
        Some(quote!(__rt::Joined::<#ty, #count, #catch_all>))
    }

    /// The statement that starts the function for the variant. It returns the table's answer where no error
    /// is wanted: the bits are valid, or the catch-all takes those that the variant refuses.
    pub(in crate::rep::emit::packing) fn shortcut(&self, choice: Choice<'_>) -> Option<TokenStream> {
        let joined = self.joined(choice)?;
        let at = &self.at;
        let (wants_no_error, arm) = match live_catch_all(choice.arms) {
            Some(_) => (quote!(), quote!(#joined::if_tagged::<#at>(__arm, __s))),
            None => (quote!(&&!__P::IS_CHECKED), quote!(__arm)),
        };

        // The part finds its own variant anyway, so to try the likeliest costs its words nothing.
        let silent = self.failing(Failure::silent(quote!()));
        let parts = (0..choice.arms.len()).filter(|arm| self.has_part(&choice.arms[*arm]));
        let likeliest = parts.map(|arm| {
            let is_well_formed = silent.trial(choice, arm);
            let arm = arm as u32;
            quote!(#arm if #is_well_formed => return #arm,)
        });
        Some(quote! {
            if #joined::HAS_SWITCH #wants_no_error {
                match #joined::LIKELIEST {
                    #(#likeliest)*
                    _ => {}
                }
                let __arm = #joined::variant::<#at>(__s);
                if #joined::IS_SURE || __arm != __rt::UNSURE {
                    return #arm;
                }
            }
        })
    }

    /// The statements that find arm `__arm` by the table, and the expression that reads it with `dispatch`.
    ///
    /// If that fails, the arms are tried in turn after all, since another may have the better reason.
    pub(super) fn selected_by_table(
        &self,
        choice: Choice<'_>,
        dispatch: &dyn Fn(&Self) -> TokenStream,
    ) -> Option<(TokenStream, TokenStream)> {
        let joined = self.joined(choice).filter(|_| self.checks != Checks::None)?;
        let at = &self.at;
        let is_checked = self.is_checked();
        let trusting =
            Self { goal: Goal::Value, ..self.moved(Position(quote!(__rt::In<#at, __rt::Trusted>))) };
        let by_table = trusting.selection(choice);
        let in_turn = self.selection(choice);
        let is_an_arm = self.is_an_arm(choice);
        let count = choice.arms.len() as u32;
        let exit = self.failure.exit();
        let dispatch = dispatch(&self.failing(self.failure.leaving_by(quote!(break '__explain))));

        // Where its own tag selects an arm without a trial, only reading that arm gives its reason.
        let unless_missed = key_of(choice.arms).map(|_| quote!(&& (!#is_checked || __arm < #count)));
        let selection = quote! {
            let __arm = if #joined::HAS_SWITCH {
                #by_table
                if #is_checked { #joined::if_tagged::<#at>(__arm, __s) } else { __arm }
            } else {
                #count
            };
            let __arm = if #joined::HAS_SWITCH #unless_missed {
                __arm
            } else {
                #in_turn
                #is_an_arm
                __arm
            };
            let __root_arm = __arm;
        };
        let dispatch = quote! {
            '__joined: {
                '__explain: {
                    if #joined::HAS_SWITCH && #is_checked && __arm >= #count {
                        break '__explain;
                    }
                    break '__joined #dispatch;
                }
                if #joined::HAS_SWITCH {
                    #in_turn
                    #is_an_arm
                }
                #exit
            }
        };
        Some((selection, dispatch))
    }
}
