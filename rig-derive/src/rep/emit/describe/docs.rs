//! The layout as a table on the type's rustdoc page.

use crate::rep::elaborate::Design;
use crate::rep::emit::context::{Context, Tree, defined, join, runs};
use crate::rep::lower::shape::ShapeKind;
use crate::syntax::item::Item;
use crate::syntax::text_of;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::Num;
use rig_rep_core::model::layout::{Node, Place, Role, Span};
use rig_rep_core::shared::arith::slice;

/// Something that a layout holds, with its lowest bit and its width where the macro knows them.
struct Row {
    at: Option<u128>,
    width: Option<u128>,
    content: String,
}

/// Where a walk is.
#[derive(Clone, Copy)]
struct At<'a> {
    /// The variant's name, which the names of its fields leave out.
    variant: &'a str,
    /// Which arm of the type's own choice that is.
    arm: usize,
    frame: (&'a Num, &'a Num),
}

struct Table<'a> {
    item: &'a Item,
    design: &'a Design,
    tree: Tree<'a>,
}

pub fn docs(cx: &Context<'_>) -> TokenStream {
    let text = match &cx.item.attributes.target {
        Some(target) if cx.is_converted() => {
            format!("It has the layout of `{}`.", text_of(target))
        }
        _ if cx.design.inhabited.is(0) => "It has no values.".into(),
        _ if cx.design.bits.is(0) => "It takes no bits.".into(),
        _ => Table { item: cx.item, design: cx.design, tree: cx.tree }.text(),
    };
    // An inherent impl comes near the top of the page, where a trait's would be far down.
    let text = format!("# Layout in bits\n\n{text}");
    let ty = &cx.item.ty;
    let head = cx.implement_plainly(ty);
    quote!(#[doc = #text] #head {})
}

impl Table<'_> {
    fn text(&self) -> String {
        let variants = self.variants();
        let rows = || variants.iter().flat_map(|(_, rows)| rows);
        let has_names = variants.iter().any(|(name, _)| !name.is_empty());
        let has_bits = rows().any(|row| row.at.is_some());
        let is_big = self.item.attributes.format().is_some_and(|format| format.is_big_endian());
        let mut text = match self.design.bits.known() {
            Some(1) => "It takes 1 bit.".into(),
            Some(bits @ ..=8) => format!("It takes {bits} bits."),
            Some(bits) => format!("It takes {bits} bits, {}-endian.", if is_big { "big" } else { "little" }),
            None => format!("It is {}-endian.", if is_big { "big" } else { "little" }),
        };
        text += match (has_bits, self.item.attributes.counts_down) {
            (true, true) => " Bit 0 is the most significant.",
            (true, false) => " Bit 0 is the least significant.",
            (false, _) => "",
        };
        if rows().any(|row| row.at.is_none() || row.width.is_none()) {
            text += " What is not given depends on other types.";
        }
        text += " Print `LAYOUT` for a diagram.\n\n";
        let mut line = |name: &str, bits: &str, width: &str, content: &str| {
            for (cell, is_shown) in [(name, has_names), (bits, has_bits), (width, true), (content, true)] {
                if is_shown {
                    text.extend(["|", cell, " "]);
                }
            }
            text += "|\n";
        };
        line("variant", "bits", "width", "holds");
        line("-", "-", "-:", "-");
        for (name, rows) in &variants {
            for (index, Row { at, width, content }) in rows.iter().enumerate() {
                let bits = match (at, width) {
                    (Some(at), Some(1)) => at.to_string(),
                    (Some(at), Some(width)) => format!("{at}..{}", at + width),
                    (Some(at), None) => format!("from {at}"),
                    (None, _) => String::new(),
                };
                let name = if index == 0 && has_names { format!("`{name}`") } else { String::new() };
                line(&name, &bits, &width.map_or_else(String::new, |width| width.to_string()), content);
            }
        }
        text
    }

    /// The name and the rows of each variant. A struct is one, without a name.
    fn variants(&self) -> Vec<(String, Vec<Row>)> {
        let mut count = 0;
        let mut is_own = |node: &Node| match node {
            Node::Choice { place, arms, .. } if *place == Place::ROOT => {
                count = arms.len();
                true
            }
            _ => false,
        };
        let is_choice = self.tree.nodes.iter().any(|node| node.any(&mut is_own));
        let variant = |arm| {
            let name = if is_choice {
                join(&self.tree.name(&Place::ROOT), &self.tree.shape_at(&Place::ROOT).arm_name(arm))
            } else {
                String::new()
            };
            let mut rows = Vec::new();
            self.rows(
                self.tree.nodes,
                At { variant: &name, arm, frame: (&0.into(), &self.design.bits) },
                &mut rows,
            )?;
            self.arrange(&mut rows);
            Some((name, rows))
        };
        (0..count.max(1)).filter_map(variant).collect()
    }

    /// Puts rows in the format's order. Each ends where the next starts, which gives widths too.
    fn arrange(&self, rows: &mut Vec<Row>) {
        rows.retain(|row| row.width != Some(0));
        if rows.iter().any(|row| row.at.is_none()) {
            return;
        }
        rows.sort_by_key(|row| row.at);
        let mut end = self.design.bits.known();
        for row in rows.iter_mut().rev() {
            row.width = row.width.or(end.zip(row.at).map(|(end, at)| end.saturating_sub(at)));
            end = row.at;
        }
        if self.item.attributes.counts_down {
            rows.iter_mut().for_each(|row| {
                row.at =
                    row.at.zip(row.width).and_then(|(at, width)| self.design.number_of(self.item, at, width))
            });
        }
        if self.item.attributes.is_msb_first() || self.item.attributes.counts_down {
            rows.reverse();
        }
    }

    /// What the nodes hold, by name. `bits` says which bits of each.
    fn contents(&self, nodes: &[Node], bits: &str, at: At<'_>) -> String {
        let names: Vec<_> = defined(nodes).iter().map(|place| self.field(place, bits, at)).collect();
        names.join(", ")
    }

    fn field(&self, place: &Place, bits: &str, at: At<'_>) -> String {
        let name = self.tree.name(place);
        let shape = self.tree.shape_at(place);
        let name = name.strip_prefix(at.variant).unwrap_or(&name).trim_start_matches('.');
        let ty = match &shape.kind {
            ShapeKind::Opaque(leaf) => leaf.text.split('~').next().unwrap_or("").into(),
            _ if crate::rep::lower::is_inlined(&shape.ty) => String::new(),
            _ => crate::rep::lower::short(&text_of(&shape.ty)),
        };
        // A bar would end the table's cell.
        let ty = ty.replace(',', ", ").replace(';', "; ").replace('|', "\\|");
        match (if name.is_empty() { "value" } else { name }, ty.is_empty()) {
            (name, true) => format!("`{name}{bits}`"),
            (_, false) if name.is_empty() && bits.is_empty() => format!("`{ty}`"),
            (name, false) => format!("`{name}{bits}: {ty}`"),
        }
    }

    /// Gives `None` if the nodes describe no value.
    fn rows(&self, nodes: &[Node], here: At<'_>, rows: &mut Vec<Row>) -> Option<()> {
        let start = |span: &Span| span.lowest_bit(here.frame, self.item.attributes.is_msb_first());
        let row = |span: &Span, content: String| Row {
            at: start(span).known(),
            width: span.width.known(),
            content,
        };
        let run = |span: &Span, low: u32, len: u32, content: String| Row {
            at: start(span).known().map(|at| at + u128::from(low)),
            width: Some(len.into()),
            content,
        };
        for node in nodes {
            match node {
                Node::Live(live) if live.is(0) => return None,
                Node::Live(_) | Node::Fixed { mask: 0, .. } => {}
                Node::Fixed { at, role: Role::Tags(ranges), .. } => {
                    let text = |[first, last]: &[Num; 2]| match (first.known()?, last.known()?) {
                        (first, last) if first == last => Some(format!("`{first:#x}`")),
                        (first, last) => Some(format!("`{first:#x}..={last:#x}`")),
                    };
                    let tags: Option<Vec<_>> = ranges.iter().map(text).collect();
                    rows.push(row(at, format!("tag {}", tags.unwrap_or_default().join(" or "))));
                }
                Node::Padding { at, ignored } => {
                    rows.push(row(at, if *ignored { "ignored" } else { "padding" }.into()))
                }
                Node::Leaf { place, at, .. } => rows.push(row(at, self.field(place, "", here))),
                Node::Flag { place, at, bit, inverted } => {
                    let field = self.field(place, "", here);
                    rows.push(run(at, *bit, 1, if *inverted { field + ", inverted" } else { field }));
                }
                Node::Fixed { at, mask, value, role } => {
                    let what = match role {
                        Role::Tag | Role::Tags(_) => "tag",
                        Role::Constant => "constant",
                        Role::Padding => "padding",
                        Role::Ignored => "ignored",
                    };
                    if at.width.known().is_none() {
                        rows.push(row(at, what.into()));
                        continue;
                    }
                    for (low, len) in runs(*mask) {
                        let bits = value.known().map(|value| slice(value, low as usize, len as usize));
                        let digits = len as usize + 2;
                        let content = match bits.filter(|_| matches!(role, Role::Tag | Role::Constant)) {
                            Some(bits) if len > 12 => format!("{what} `{bits:#x}`"),
                            Some(bits) => format!("{what} `{bits:#0digits$b}`"),
                            None => what.into(),
                        };
                        rows.push(run(at, low, len, content));
                    }
                }
                Node::Choice { place, arms, .. } if *place == Place::ROOT => {
                    self.rows(&arms.get(here.arm)?.nodes, here, rows)?
                }
                // Every arm takes the same bits, so one of them shows where the choice lies.
                Node::Choice { arms, .. } => {
                    let mut inner = Vec::new();
                    self.rows(&arms.iter().find(|arm| arm.is_live())?.nodes, here, &mut inner);
                    let content = self.contents(std::slice::from_ref(node), "", here);
                    rows.extend(merged(inner).into_iter().map(|row| Row { content: content.clone(), ..row }));
                }
                Node::Frame { at, endian: None, nodes } => {
                    self.rows(nodes, At { frame: (&start(at), &at.width), ..here }, rows)?
                }
                Node::Frame { at, endian: Some(endian), nodes } => {
                    let endian = format!(", {endian:?}-endian").to_lowercase();
                    rows.push(row(at, self.contents(nodes, "", here) + &endian));
                }
                Node::Array { place, at, .. } | Node::Powers { place, at, .. } => {
                    rows.push(row(
                        at,
                        place.as_ref().map_or("padding".into(), |place| self.field(place, "", here)),
                    ));
                }
                Node::Scatter { pieces, nodes, .. } => rows.extend(pieces.iter().map(|piece| {
                    let bits = match (piece.from, piece.at.width.known()) {
                        (from, Some(1)) => format!("[{from}]"),
                        (from, Some(width @ 1..)) => format!("[{}:{from}]", from as u128 + width - 1),
                        (from, _) => format!("[{from}..]"),
                    };
                    row(&piece.at, self.contents(nodes, &bits, here))
                })),
                Node::Number { at, digits, selects, .. } => {
                    let mut names = Vec::new();
                    for digit in digits {
                        let name = self.contents(&digit.nodes, "", here);
                        if !name.is_empty() {
                            rows.push(row(&digit.low, format!("low bits of {name}")));
                            names.push(name);
                        }
                        rows.push(row(&digit.carry, "low bits of a code".into()));
                    }
                    let what = if *selects { "the variant's code for" } else { "a code for" };
                    let code =
                        if names.is_empty() { "tag".into() } else { format!("{what} {}", names.join(", ")) };
                    rows.push(row(at, code));
                }
            }
        }
        Some(())
    }
}

/// Joins rows that touch, or all of them if it is not known where they lie.
fn merged(mut rows: Vec<Row>) -> Vec<Row> {
    let is_placed = rows.iter().all(|row| row.at.is_some() && row.width.is_some());
    rows.sort_by_key(|row| row.at);
    rows.dedup_by(|next, row| {
        let touches = !is_placed || row.at.zip(row.width).map(|(at, width)| at + width) == next.at;
        if touches {
            row.width = row.width.zip(next.width).map(|(own, more)| own + more);
        }
        touches
    });
    rows
}

#[cfg(test)]
mod tests {
    use crate::resolve::ask::{Answers, Request};

    #[track_caller]
    fn has_rows(item: &str, rows: &[&str]) {
        let code =
            crate::expand::expand(Request::Derive, item.parse().unwrap(), Answers::default()).to_string();
        assert!(code.contains(&rows.join("\\n")), "{code}");
    }

    #[test]
    fn patterns_give_slices_and_tags() {
        has_rows(
            "#[rep(target = u8)] enum E { #[rep(pattern(x[0|3:1], 0b0110))] A { x: u4 }, #[rep(pattern(0xff))] B }",
            &[
                "|`A` |0..4 |4 |tag `0b0110` |",
                "| |4..7 |3 |`x[3:1]: u4` |",
                "| |7 |1 |`x[0]: u4` |",
                "|`B` |0..8 |8 |tag `0b11111111` |",
            ],
        );
    }

    #[test]
    fn a_nested_choice_is_one_row() {
        has_rows(
            "#[rep(endian = big)] struct S { a: u8, b: Option<u16> }",
            &["|24..32 |8 |`a: u8` |", "|0..24 |24 |`b: Option<u16>` |"],
        );
    }

    #[test]
    fn another_types_width_is_given_only_where_its_neighbours_show_it() {
        has_rows(
            "#[rep(target = u8)] struct S { #[rep(at = 0..=2)] a: Mode }",
            &["|0..3 |3 |`a: Mode` |", "|3..8 |5 |padding |"],
        );
        has_rows("struct S { a: Mode, b: u8 }", &["|from 0 | |`a: Mode` |", "| |8 |`b: u8` |"]);
    }
}
