//! A layout's nodes in the bytes of [`rig_rep_core::shared::encoding`].

use crate::rep::emit::context::{Context, Tree, deferred, join};
use crate::rep::lower::shape::ShapeKind;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use rig_rep_core::Endian;
use rig_rep_core::model::Num;
use rig_rep_core::model::layout::{Coding, Digit, Node, Place, Powers, Role, Span};
use rig_rep_core::model::light::{Map, PushAll};
use rig_rep_core::shared::arith::Op;
use rig_rep_core::shared::encoding::{ENTRY, LONG, coding, endian, kind, role};

/// `Rep::__DESCRIPTION`.
pub fn description(cx: &Context<'_>) -> TokenStream {
    // The nodes of a converted type are not those that it is stored in.
    let validates = cx.tree.shape.is_validated() && !cx.is_converted();
    let mut first = vec![validates.into()];
    first.extend(cx.design.derivation.as_deref().unwrap_or("").as_bytes());

    let mut inheriting = Vec::new();
    for (field, _, place) in cx.own_fields() {
        inheriting.push_some(field.attributes.inherits.map(|_| place));
    }

    let mut encoder = Encoder {
        cx,
        lists: vec![first],
        indices: Map::new(),
        leaves: Vec::new(),
        numbers: Map::new(),
        inheriting,
    };
    let root = encoder.nodes(cx.tree.nodes);
    let name = cx.name();
    let lists = encoder.lists.iter().map(|list| Literal::byte_string(list));
    let leaves = deferred(&encoder.leaves);
    quote! {
        const __DESCRIPTION: __rt::Description = __rt::Description {
            name: #name,
            lists: &[#(#lists),*],
            root: #root,
            leaves: #leaves
        };
    }
}

/// One list as it is being written. Its text comes after all its numbers.
#[derive(Default)]
struct Bytes {
    numbers: Vec<u8>,
    text: Vec<u8>,
}

impl Bytes {
    fn number(&mut self, number: impl Into<u128>) -> &mut Self {
        let number: u128 = number.into();
        if number < LONG.into() {
            self.numbers.push(number as u8);
        } else {
            let bytes = &number.to_be_bytes()[number.leading_zeros() as usize / 8..];
            self.numbers.push(LONG + bytes.len() as u8);
            self.numbers.extend(bytes);
        }
        self
    }

    fn size(&mut self, size: usize) -> &mut Self {
        self.number(size as u128)
    }

    fn text(&mut self, bytes: &[u8]) -> &mut Self {
        self.size(bytes.len()).text.extend(bytes);
        self
    }

    fn nums<const N: usize>(&mut self, cx: &Context<'_>, nums: [&Num; N]) -> &mut Self {
        for num in nums {
            match num.known() {
                Some(known) => self.number(known),
                None => {
                    self.numbers.push(ENTRY);
                    self.size(cx.numbers.index(num))
                }
            };
        }
        self
    }

    fn span(&mut self, cx: &Context<'_>, span: &Span) -> &mut Self {
        self.nums(cx, [&span.offset, &span.width]).number(span.absolute)
    }

    /// A node's kind, its name and its path.
    fn named(&mut self, kind: u8, tree: Tree<'_>, place: Option<&Place>) -> &mut Self {
        let mut path = Vec::new();
        let steps = place.map_or(&[][..], |place| &place.0[Tree::outer_steps(place)..]);
        for mut step in steps.iter().copied() {
            // Seven bits to a byte, the lowest first.
            while step >= 0x80 {
                path.push(step as u8 | 0x80);
                step >>= 7;
            }
            path.push(step as u8);
        }
        let name = place.map_or_else(String::new, |place| tree.name(place));
        self.number(kind).text(name.as_bytes()).text(&path)
    }
}

struct Encoder<'a> {
    cx: &'a Context<'a>,
    lists: Vec<Vec<u8>>,
    /// The index of each list, so that equal ones are decoded once.
    indices: Map<Vec<u8>, usize>,
    leaves: Vec<TokenStream>,
    /// The number of each leaf, by its type and by whether it lies in one of the next.
    numbers: Map<(String, bool), usize>,
    /// The fields that say `order = inherit`.
    inheriting: Vec<Place>,
}

impl Encoder<'_> {
    /// Adds the list of `items`, and gives its index.
    fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut encode: impl FnMut(&mut Self, &mut Bytes, T),
    ) -> usize {
        let mut count = 0;
        let mut body = Bytes::default();
        for item in items {
            encode(self, &mut body, item);
            count += 1;
        }
        self.index_of_list(count, body)
    }

    fn index_of_list(&mut self, count: usize, body: Bytes) -> usize {
        if count == 0 {
            return 0;
        }
        let mut head = Bytes::default();
        head.size(count);
        head.size(body.text.len());
        *self.indices.get_or_make([head.numbers, body.numbers, body.text].concat(), |list| {
            self.lists.push(list.clone());
            self.lists.len() - 1
        })
    }

    fn nodes(&mut self, nodes: &[Node]) -> usize {
        self.list(nodes, Self::node)
    }

    fn node(&mut self, out: &mut Bytes, node: &Node) {
        let cx = self.cx;
        let tree = self.cx.tree;
        match node {
            Node::Leaf { place, at, coding } => {
                let coding = match coding {
                    Coding::Plain => coding::PLAIN,
                    Coding::Code => coding::CODE,
                    Coding::Rank => coding::RANK,
                    Coding::Key => coding::KEY,
                };
                out.named(kind::LEAF, tree, Some(place)).span(cx, at).size(self.leaf(place)).number(coding);
            }
            Node::Flag { place, at, bit, inverted } => {
                out.named(kind::FLAG, tree, Some(place)).span(cx, at).number(*bit).number(*inverted);
            }
            Node::Fixed { at, mask, role: Role::Tags(ranges), .. } => {
                out.number(kind::TAGS).span(cx, at).number(*mask != 0);
                out.size(self.list(ranges.iter(), |_, out, range| _ = out.nums(cx, range.each_ref())));
            }
            Node::Fixed { at, mask, value, role } => {
                let mask = Num::apply(Op::Truncate, [(*mask).into(), at.width.clone()]);
                let role = match role {
                    Role::Tag | Role::Tags(_) => role::TAG,
                    Role::Constant => role::CONSTANT,
                    Role::Padding => role::PADDING,
                    Role::Ignored => role::IGNORED,
                };
                out.number(kind::FIXED).span(cx, at).nums(cx, [&mask, value]).number(role);
            }
            Node::Padding { at, ignored } => _ = out.number(kind::PADDING).span(cx, at).number(*ignored),
            Node::Live(live) => _ = out.number(kind::LIVE).nums(cx, [live]),
            Node::Choice { place, arms, .. } => {
                let outer = tree.name(place);
                let shape = tree.shape_at(place);
                out.named(kind::CHOICE, tree, Some(place));
                out.size(self.list(arms.iter().enumerate(), |encoder, out, (index, arm)| {
                    out.text(join(&outer, &shape.arm_name(index)).as_bytes()).number(arm.catch_all);
                    out.size(encoder.nodes(&arm.nodes));
                }));
            }
            Node::Array { place, at, stride, len, nodes } => {
                out.named(kind::ARRAY, tree, place.as_ref()).span(cx, at).nums(cx, [stride, len]);
                out.size(self.nodes(nodes));
            }
            Node::Frame { at, endian, nodes } => {
                let endian = match endian {
                    None => endian::INHERITED,
                    Some(Endian::Little) => endian::LITTLE,
                    Some(Endian::Big) => endian::BIG,
                };
                out.number(kind::FRAME).span(cx, at).number(endian);
                out.size(self.nodes(nodes));
            }
            Node::Scatter { width, pieces, nodes } => {
                out.number(kind::SCATTER).nums(cx, [width]);
                out.size(self.list(pieces, |_, out, piece| _ = out.size(piece.from).span(cx, &piece.at)));
                out.size(self.nodes(nodes));
            }
            Node::Number { at, bias, digits, .. } => {
                out.number(kind::NUMBER).span(cx, at).nums(cx, [bias]);
                out.size(self.list(digits, |encoder, out, digit| {
                    let Digit { width, low, radix, limit, carry, nodes } = digit;
                    out.nums(cx, [width]).span(cx, low).nums(cx, [radix, limit]).span(cx, carry);
                    out.size(encoder.nodes(nodes));
                }));
            }
            Node::Powers { place, at, powers, nodes } => {
                let Powers { len, spill, radix, per_block, block_bits, width, .. } = &**powers;
                out.named(kind::POWERS, tree, place.as_ref()).span(cx, at);
                out.nums(cx, [len, spill, radix, per_block, block_bits, width]);
                out.size(self.nodes(nodes));
            }
        }
    }

    fn leaf(&mut self, place: &Place) -> usize {
        let shape = self.cx.tree.shape_at(place);
        let inherits = self.inheriting.iter().any(|field| place.is_in(field));
        *self.numbers.get_or_make((shape.key(), inherits), |_| {
            let stored = shape.stored();
            self.leaves.push(match &shape.kind {
                ShapeKind::Opaque(leaf) if leaf.codec.is_some() => {
                    let codec = &leaf.codec;
                    let ty = &leaf.ty;
                    let layout = if inherits { quote!(inheriting_layout) } else { quote!(layout) };
                    quote!(__rt::Adapted::<#codec, #ty>::#layout())
                }
                ShapeKind::Opaque(leaf) if leaf.is_word => quote!(__rt::nested_word::<#stored>()),
                _ if inherits => quote!(__rt::nested_inheriting::<#stored>()),
                _ => quote!(__rt::nested::<#stored>()),
            });
            self.leaves.len() - 1
        })
    }
}
