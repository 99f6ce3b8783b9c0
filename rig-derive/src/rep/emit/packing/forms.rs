//! Enums whose variants come in a few forms, as instructions do. Variants of one form differ only
//! in their tag, so they share their code and no branch need tell them apart.

use crate::rep::lower::shape::Adt;
use rig_rep_core::model::Num;
use rig_rep_core::model::layout::{Arm, Node, Place, Role, Span};
use rig_rep_core::model::light::{Gather, Map, sort_by_key};

/// A whole value is read faster arm by arm, but a function with more of those is slow to compile.
const MAX_SEPARATE: usize = 1024;

/// Variants with the same fields in the same bits.
pub struct Form<'n> {
    pub members: Vec<usize>,
    /// Those of the first member, without its tag.
    pub nodes: Vec<&'n Node>,
}

pub struct Forms<'n> {
    pub key: &'n Span,
    /// The tag of each arm. A catch-all has none.
    pub tags: Vec<Option<&'n Num>>,
    /// The commonest first.
    pub forms: Vec<Form<'n>>,
}

impl<'n> Forms<'n> {
    /// None unless every arm but a catch-all has a tag in one span, and some share a form.
    pub fn new(adt: &Adt, place: &Place, arms: &'n [Arm]) -> Option<Self> {
        let mut key = None;
        let mut tags = Vec::new();
        let mut forms = Vec::<Form<'_>>::new();
        let mut indices = Map::new();
        for (index, (arm, variant)) in arms.iter().zip(&adt.variants).enumerate() {
            let mut nodes: Vec<&Node> = arm.nodes.iter().collect_vec();
            if arm.catch_all && arm.is_live() {
                forms.push(Form { members: vec![index], nodes });
                tags.push(None);
                continue;
            }
            let tag_index = arm.nodes.iter().position(Node::selects).filter(|_| arm.is_live())?;
            let Node::Fixed { at, value, role: Role::Tag, .. } = nodes.remove(tag_index) else { return None };
            if *key.get_or_insert(at) != at {
                return None;
            }
            tags.push(Some(value));

            // Nodes compare equal across variants once they all name the first.
            let mut as_first: Vec<Node> = nodes.iter().map_to_vec(|&node| node.clone());
            as_first.iter_mut().for_each(|node| node.redirect(place, 0));
            let types = variant.fields.iter().map_to_vec(|field| field.shape.key());
            let form = *indices.get_or_insert((types, as_first), forms.len());
            if form == forms.len() {
                forms.push(Form { members: Vec::new(), nodes });
            }
            forms[form].members.push(index);
        }
        sort_by_key(&mut forms, |form| std::cmp::Reverse(form.members.len()));
        (forms.len() < arms.len()).then_some(Self { key: key?, tags, forms })
    }

    pub fn are_tags_known(&self) -> bool {
        self.tags.iter().flatten().all(|tag| tag.known().is_some())
    }

    /// Whether reading a whole value should share code between the variants.
    pub fn are_many(&self) -> bool {
        self.tags.len() > MAX_SEPARATE
    }

    /// The variants in groups that also have the same names for their fields, if selecting one checks its
    /// tag.
    pub fn by_names(&self, adt: &Adt) -> Option<Vec<Vec<usize>>> {
        let mut groups = Map::new();
        for (index, form) in self.forms.iter().enumerate() {
            for &member in &form.members {
                let names: Vec<&str> = adt.variants[member].fields.iter().map_to_vec(|field| &*field.name);
                groups.get_or_insert((index, names), Vec::new()).push(member);
            }
        }
        self.are_tags_known().then(|| groups.into_sorted().into_iter().map_to_vec(|(_, members)| members))
    }
}
