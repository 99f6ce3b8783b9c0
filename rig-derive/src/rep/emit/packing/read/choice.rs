//! Code that unpacks a sum: it finds the arm, and reads that.

use super::select::{key_of, known_tag, several_tags};
use super::shared::Shared;
use super::{Checks, Goal, Unpacker, blame};
use crate::rep::emit::context::{Word, beside, defined, literal, live_catch_all, nodes_of, variant};
use crate::rep::emit::packing::failure::Reason;
use crate::rep::emit::packing::{Choice, Failure, Forms};
use crate::rep::lower::shape::ShapeKind;
use crate::support::gather::GatherTokens;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rig_rep_core::model::layout::{Node, Place, Role};
use rig_rep_core::model::light::{Gather, Map};
use rig_rep_core::shared::arith::ones;

/// The code for one arm, or for several that are alike.
pub struct Case {
    pub arms: Vec<usize>,
    pub body: TokenStream,
}

/// Some variants of one form.
#[derive(Default)]
pub struct Members {
    /// A tuple with a variable for each field.
    pub vars: TokenStream,
    /// The tuple of those fields, made from what was read for the first variant.
    pub fields: TokenStream,
    /// Each variant, made from the variables.
    pub values: Vec<TokenStream>,
}

impl Unpacker<'_> {
    pub(super) fn choice(&self, choice: Choice<'_>) -> TokenStream {
        let Choice { place, arms, .. } = choice;
        let builds = self.wants(place);
        let others: Vec<Place> =
            beside(place, arms).into_iter().filter(|other| self.wants(other)).collect_vec();
        let stands_alone = builds && others.is_empty();
        if let Some(value) = stands_alone.then(|| self.by_tag_alone(choice)).flatten() {
            let var = self.values.var(place);
            let ty = &choice.shape.ty;
            return quote!(let #var: #ty = #value;);
        }
        let (selection, dispatch) = self.selected(choice, &others);
        let faster =
            stands_alone.then(|| (self.generator.strategies.read)(self, choice, &selection, &dispatch));
        let value = faster.flatten().unwrap_or_else(|| {
            quote! {{
                #selection
                #dispatch
            }}
        });
        let outputs: Vec<&Place> = builds.then_some(place).into_iter().chain(&others).collect_vec();
        let vars = outputs.iter().map(|place| self.values.var(place));
        let types = outputs.iter().map(|place| &self.tree().shape_at(place).ty);
        quote!(let (#(#vars,)*): (#(#types,)*) = #value;)
    }

    /// One `match` from the tag to the value, if that is all there is.
    fn by_tag_alone(&self, choice @ Choice { shape, place, arms, .. }: Choice<'_>) -> Option<TokenStream> {
        let key = key_of(arms)?;
        let width = key.width.known()?;
        let mut tags = Vec::new();
        for arm in arms {
            let [only] = &arm.nodes[..] else { return None };
            let (at, mask, tag) = known_tag(only)?;
            let fills_the_key = at == key && !mask & ones(width as usize) == 0;
            tags.push(fills_the_key.then(|| literal(tag))?);
        }

        // Where every number is a tag, the last arm takes the default case.
        let is_total = width < 32 && tags.len() == 1 << width;
        let check = if is_total {
            tags.pop();
            quote!()
        } else {
            self.check(&quote!(true), &|| self.miss(Choice { direct: true, ..choice }))
        };
        let key = Word::of(&key.width).get(&self.part(key));
        let value = |arm| self.values.build_arm(shape, place, arm, &[], self);
        let values = (0..tags.len()).map(value);
        let last = value(arms.len() - 1);
        Some(quote! {
            match #key {
                #(#tags => #values,)*
                _ => {
                    #check
                    #last
                }
            }
        })
    }

    /// The statements that find arm `__arm`, and the expression that reads it and the `others` beside it.
    fn selected(&self, choice: Choice<'_>, others: &[Place]) -> (TokenStream, TokenStream) {
        let reads_everything = matches!(self.goal, Goal::Value | Goal::Check);
        if let Some(catch_all) = live_catch_all(choice.arms).filter(|_| reads_everything && !choice.direct) {
            return self.selected_or_caught(choice, others, catch_all);
        }
        self.selected_by_table(choice, &|inner| inner.selected_by_tests(choice, others).1)
            .unwrap_or_else(|| self.selected_by_tests(choice, others))
    }

    /// The same, by the tests that the macro makes.
    fn selected_by_tests(&self, choice: Choice<'_>, others: &[Place]) -> (TokenStream, TokenStream) {
        let shared = self.shared(choice, others);
        let groups = self.alike(choice).into_iter();
        let mut cases: Vec<Case> = groups.map_to_vec(|members| self.case(choice, members, others, &shared));
        if matches!(self.goal, Goal::Check) {
            cases = with_idle_arms_last(choice, cases);
        } else if let Some(body) = common(&cases).filter(|_| !self.wants(choice.place)) {
            return (quote!(), quote!({ #body }));
        }

        let mut selection = self.selection(choice);
        let dispatch = self.dispatch(choice, cases);
        selection.extend(self.is_an_arm(choice));
        let ahead = shared.code;
        let dispatch = quote! {{
            #ahead
            #dispatch
        }};
        (selection, dispatch)
    }

    /// The same where no tag marks the catch-all, so that it also takes the words whose fields are refused.
    fn selected_or_caught(
        &self,
        choice: Choice<'_>,
        others: &[Place],
        catch_all: usize,
    ) -> (TokenStream, TokenStream) {
        let at = self.at.validated();
        let failure = Failure::silent(quote!(break '__refused));
        let strict = Self { at, checks: Checks::All, failure, ..self.clone() };
        let shared = strict.shared(choice, others);
        let otherwise = self.case(choice, vec![catch_all], others, &shared).body;
        if matches!(self.goal, Goal::Check) && otherwise.is_empty() {
            return (quote!(), quote!(()));
        }

        let groups = self.alike(choice).into_iter().filter(|members| members[0] != catch_all);
        let cases = groups.map(|members| strict.case(choice, members, others, &shared).into_arm());
        let ahead = &shared.code;
        // A read that succeeds must leave the fault alone, since an array reads on after a bad element.
        let dispatch = quote! {
            '__found: {
                #ahead
                '__refused: {
                    let __e = &mut __rt::Fault::none();
                    break '__found match __arm {
                        #(#cases)*
                        _ => break '__refused
                    };
                }
                #otherwise
            }
        };
        (self.selection(choice), dispatch)
    }

    /// The statement that gives up if `__arm` is no arm, or one that turns out to have no values.
    pub(super) fn is_an_arm(&self, choice @ Choice { arms, .. }: Choice<'_>) -> Option<TokenStream> {
        if self.checks == Checks::None {
            return None;
        }
        // The arms that may have no values, grouped by the number that decides it.
        let mut doubtful = Map::new();
        for (index, arm) in arms.iter().enumerate().filter(|(_, arm)| arm.is_live()) {
            if let [Node::Live(live), ..] = &arm.nodes[..] {
                let (_, members) = doubtful.get_or_insert(self.numbers().index(live), (live, Vec::new()));
                members.push(choice.number(index));
            }
        }

        let mut tests = Vec::new();
        if live_catch_all(arms).is_none() {
            let count = literal(arms.len() as u128);
            tests.push(quote!(__arm >= #count));
        }
        for (_, (live, members)) in doubtful.into_sorted() {
            let live = self.numbers().numeral(live);
            tests.push(quote! {
                <#live as __rt::Numeral>::VALUE == 0 && match __arm {
                    #(#members)|* => true,
                    _ => false
                }
            });
        }
        (!tests.is_empty()).then(|| self.check(&quote!((#(#tests)||*)), &|| self.miss(choice)))
    }

    /// The unpacker for some arms that are alike, which names the one that it is in when it fails.
    pub fn in_arm(&self, Choice { shape, place, .. }: Choice<'_>, members: &[usize]) -> Self {
        let mut failure = self.failure.in_arm(|| self.tree().arm_name(place, members[0]));
        if matches!(&shape.kind, ShapeKind::Adt(adt) if adt.path.is_some()) {
            failure = failure.of_variant((members.len() == 1).then_some(members[0]));
        }
        self.failing(failure)
    }

    /// The statements that read some arms that are alike, and the tuple of what they define.
    fn case(
        &self,
        choice @ Choice { place, arms, .. }: Choice<'_>,
        members: Vec<usize>,
        others: &[Place],
        shared: &Shared<'_>,
    ) -> Case {
        let first = members[0];
        if let Some(body) = shared.bodies.get(&first) {
            return Case { body: body.clone(), arms: members };
        }
        let nodes = &arms[first].nodes;
        let inner = self.in_arm(choice, &members);
        let read = inner.payload(choice, nodes, shared);
        let defined = defined(nodes);
        let found = self.found(Some((place, first)), &defined);

        let mut values = Vec::new();
        if self.wants(place) {
            values.push(inner.build_member(choice, &members, &defined));
        }
        for other in others {
            values.push(inner.build(self.tree().shape_at(other), other, &defined));
        }
        let values = (!values.is_empty()).then(|| quote!((#(#values,)*)));
        let body = quote! {
            #read
            #found
            #values
        };
        Case { body, arms: members }
    }

    /// The statements that read an arm's nodes, but for the tags that selected it.
    pub(super) fn payload(&self, choice: Choice<'_>, nodes: &[Node], shared: &Shared<'_>) -> TokenStream {
        let key = key_of(choice.arms).filter(|_| several_tags(nodes).is_none());
        let read = |node: &Node| match node {
            _ if known_tag(node).is_some_and(|(at, ..)| Some(at) == key) => quote!(),
            Node::Fixed { role: Role::Tags(_), .. } if choice.direct => quote!(),
            _ => self.reuse(shared, node).unwrap_or_else(|| self.read([node])),
        };
        nodes.iter().map_to_tokens(read)
    }

    /// The block for bits that are no arm's.
    pub(super) fn miss(&self, Choice { place, arms, direct, .. }: Choice<'_>) -> TokenStream {
        let marks = nodes_of(arms).into_iter().find_map(|node| match node {
            Node::Fixed { at, .. } | Node::Number { at, .. } if node.selects() => Some(at),
            _ => None,
        });
        let at = key_of(arms).or(marks).map_or_else(|| self.at.clone(), |span| self.part(span));
        let mut exit = self.failure.exit().clone();
        if !direct && self.failure.is_reported() {
            // The arms were tried in turn, and one of them may have a better reason.
            exit = quote! {
                __e.unless(__best);
                #exit
            };
        }
        self.failing(self.failure.leaving_by(exit)).fail(Some(place), &blame(&at, Reason::Tag))
    }

    /// Runs the case of arm `__arm`. The last takes all other numbers, unless a catch-all does.
    pub fn dispatch(&self, choice @ Choice { arms, .. }: Choice<'_>, mut cases: Vec<Case>) -> TokenStream {
        let catch_all = cases.iter().position(|case| arms[case.arms[0]].catch_all);
        let otherwise = match catch_all.or(cases.len().checked_sub(1)) {
            Some(last) => {
                let body = cases.remove(last).body;
                quote!({ #body })
            }
            None => self.miss(choice),
        };
        let reserved = (0u32..).zip(arms).filter(|(_, arm)| arm.is_reserved()).map(|(arm, _)| {
            let miss = self.miss(choice);
            quote!(#arm => #miss)
        });
        let cases = cases.into_iter().map(Case::into_arm);
        quote! {
            match __arm {
                #(#cases)*
                #(#reserved)*
                _ => #otherwise
            }
        }
    }

    /// The forms of the item's variants, if the choice is among those.
    pub(super) fn own_forms(&self, choice: Choice<'_>) -> Option<&Forms<'_>> {
        self.generator.forms.as_ref().filter(|_| choice.is_of_item(self.generator.cx))
    }

    /// The live arms, in groups whose first can stand for the rest.
    pub fn alike(&self, choice: Choice<'_>) -> Vec<Vec<usize>> {
        let (Some(forms), ShapeKind::Adt(adt)) = (self.own_forms(choice), &choice.shape.kind) else {
            return choice.singly();
        };
        let shares_code = !self.wants(choice.place) || (matches!(self.goal, Goal::Value) && forms.are_many());
        let groups = if shares_code { forms.by_names(adt) } else { None };
        groups.unwrap_or_else(|| choice.singly())
    }

    pub fn members(
        &self,
        Choice { shape, place, .. }: Choice<'_>,
        members: &[usize],
        defined: &[Place],
    ) -> Members {
        let ShapeKind::Adt(adt) = &shape.kind else { return Members::default() };
        let first = members[0];
        let mut vars = Vec::new();
        let mut fields = Vec::new();
        for (field, place) in adt.variants[first].places(&place.child(first as u32)) {
            vars.push(format_ident!("__field{}", vars.len()));
            fields.push(self.build(&field.shape, &place, defined));
        }
        let values =
            members.iter().map(|member| variant(adt, *member, &vars.iter().map_to_vec(|var| quote!(#var))));
        Members { values: values.collect_vec(), vars: quote!((#(#vars,)*)), fields: quote!((#(#fields,)*)) }
    }

    /// Whichever of some arms that are alike is arm `__arm`, from the variables of the first.
    fn build_member(&self, choice: Choice<'_>, members: &[usize], defined: &[Place]) -> TokenStream {
        let [_, others @ ..] = members else { return quote!() };
        if others.is_empty() {
            return self.values.build_arm(choice.shape, choice.place, members[0], defined, self);
        }
        let Members { vars, fields, mut values } = self.members(choice, members, defined);
        let first = values.remove(0);
        let others = others.iter().map(|arm| *arm as u32);
        quote! {{
            let #vars = #fields;
            match __arm {
                #(#others => #values,)*
                _ => #first
            }
        }}
    }

    /// Keeps the field that the code is for, if this arm is the innermost one around it.
    pub fn found(&self, arm: Option<(&Place, usize)>, defined: &[Place]) -> Option<TokenStream> {
        let fields = self.values.only.filter(|_| matches!(self.goal, Goal::Field))?;
        let payload = arm.map_or(Place::ROOT, |(place, index)| place.child(index as u32));
        let field = fields.get(fields.partition_point(|field| field.place < payload))?;
        let innermost = field.arm.as_ref().map(|(place, index)| (place, *index));
        if innermost != arm {
            return None;
        }
        let value = field.converted(&self.build(field.shape, &field.place, defined));
        Some(quote!(__found = __rt::Some(#value);))
    }
}

impl Case {
    /// As an arm of a `match` on `__arm`.
    fn into_arm(self) -> TokenStream {
        let arms = self.arms.iter().map(|arm| literal(*arm as u128));
        let body = self.body;
        quote!(#(#arms)|* => { #body })
    }
}

/// The same cases, where the arms that have nothing more to check share the last.
fn with_idle_arms_last(choice: Choice<'_>, cases: Vec<Case>) -> Vec<Case> {
    let mut busy = Vec::new();
    let mut idle = Vec::new();
    for case in cases {
        if case.body.is_empty() && !choice.arms[case.arms[0]].catch_all {
            idle.extend(case.arms);
        } else {
            busy.push(case);
        }
    }
    if !idle.is_empty() {
        busy.push(Case { arms: idle, body: quote!() });
    }
    busy
}

/// The code that every case has, if they all have the same. Then no tag need be read.
pub fn common(cases: &[Case]) -> Option<TokenStream> {
    let (first, others) = cases.split_first()?;
    let text = first.body.to_string();
    others.iter().all(|case| case.body.to_string() == text).then(|| first.body.clone())
}
