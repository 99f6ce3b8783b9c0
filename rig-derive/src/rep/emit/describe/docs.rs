//! The layout as a table on the type's rustdoc page.

use crate::rep::emit::context::{Context, defined};
use crate::rep::lower::shape::ShapeKind;
use crate::rep::lower::{is_inlined, short};
use crate::syntax::text_of;
use proc_macro2::TokenStream;
use quote::quote;
use rig_rep_core::model::Num;
use rig_rep_core::model::layout::{Located, Node, Piece, Place, Role, Share};
use rig_rep_core::model::light::{Gather, sort_by_key};
use rig_rep_core::shared::arith::slice;

/// Something that a layout holds, with its lowest bit and its width where the macro knows them.
struct Row {
    lowest: Option<u128>,
    width: Option<u128>,
    content: String,
}

/// One variant, or all of a struct.
struct Section<'a> {
    cx: &'a Context<'a>,
    /// The variant's name, which the names of its fields leave out. A struct has none.
    name: String,
    /// Which arm of the type's own choice that is.
    arm: usize,
}

pub fn docs(cx: &Context<'_>) -> TokenStream {
    let text = match &cx.item.attributes.target {
        Some(target) if cx.is_converted() => format!("It has the layout of `{}`.", text_of(target)),
        _ if cx.design.inhabited.is(0) => "It has no values.".into(),
        _ if cx.design.bits.is(0) => "It takes no bits.".into(),
        _ => {
            let sections = sections(cx);
            format!("{}\n\n{}", summary(cx, &sections), table(cx, &sections))
        }
    };
    let text = format!("# Layout in bits\n\n{text}");

    // An inherent impl comes near the top of the page, where a trait's would be far down.
    let head = cx.implement_plainly(&cx.item.ty);
    quote! {
        #[doc = #text]
        #head {}
    }
}

/// The name and the rows of each variant that has values.
fn sections(cx: &Context<'_>) -> Vec<(String, Vec<Row>)> {
    let mut count = 1;
    let is_choice = cx.tree.any(|node| match node {
        Node::Choice { place, arms, .. } if *place == Place::ROOT => {
            count = arms.len();
            true
        }
        _ => false,
    });

    let nodes = cx.locator().nodes();
    let mut sections = Vec::new();
    for arm in 0..count {
        let name = if is_choice { cx.tree.arm_name(&Place::ROOT, arm) } else { String::new() };
        let section = Section { cx, name, arm };
        if let Some(mut rows) = section.rows(&nodes) {
            arrange(cx, &mut rows);
            sections.push((section.name, rows));
        }
    }
    sections
}

fn any_row(sections: &[(String, Vec<Row>)], test: &dyn Fn(&Row) -> bool) -> bool {
    sections.iter().any(|(_, rows)| rows.iter().any(test))
}

/// Which bits a row has, by the item's `numbering`, as far as that is known.
fn bits(cx: &Context<'_>, row: &Row) -> Option<String> {
    let lowest = row.lowest?;
    match row.width {
        Some(width) => cx.bit_numbers(lowest, width),
        None => cx.item.attributes.counts_down.is_none().then(|| format!("from {lowest}")),
    }
}

/// The sentences above the table.
fn summary(cx: &Context<'_>, sections: &[(String, Vec<Row>)]) -> String {
    let endian = if cx.format().is_big_endian() { "big" } else { "little" };
    let mut text = match cx.design.bits.known() {
        Some(1) => "It takes 1 bit.".into(),
        Some(bits @ ..=8) => format!("It takes {bits} bits."),
        Some(bits) => format!("It takes {bits} bits, {endian}-endian."),
        None => format!("It is {endian}-endian."),
    };
    if any_row(sections, &|row| bits(cx, row).is_some()) {
        let end = if cx.item.attributes.counts_down.is_some() { "most" } else { "least" };
        text += &format!(" Bit 0 is the {end} significant.");
    }
    if any_row(sections, &|row| row.lowest.is_none() || row.width.is_none()) {
        text += " What is not given depends on other types.";
    }
    text + " Print `LAYOUT` for a diagram."
}

fn table(cx: &Context<'_>, sections: &[(String, Vec<Row>)]) -> String {
    let has_names = sections.iter().any(|(name, _)| !name.is_empty());
    let has_bits = any_row(sections, &|row| bits(cx, row).is_some());
    let mut text = String::new();
    let mut line = |name: &str, bits: &str, width: &str, content: &str| {
        for (cell, is_shown) in [(name, has_names), (bits, has_bits), (width, true), (content, true)] {
            if is_shown {
                text.push_str(&format!("|{cell} "));
            }
        }
        text += "|\n";
    };

    line("variant", "bits", "width", "holds");
    line("-", "-", "-:", "-");
    for (name, rows) in sections {
        for (index, row) in rows.iter().enumerate() {
            let name = if index == 0 { format!("`{name}`") } else { String::new() };
            let bits = bits(cx, row);
            let width = row.width.map(|width| width.to_string());
            line(&name, &bits.unwrap_or_default(), &width.unwrap_or_default(), &row.content);
        }
    }
    text
}

/// Puts rows in the format's order. Each ends where the next starts, which gives widths too.
fn arrange(cx: &Context<'_>, rows: &mut Vec<Row>) {
    rows.retain(|row| row.width != Some(0));
    if rows.iter().any(|row| row.lowest.is_none()) {
        merge_unplaced_padding(rows);
        return;
    }
    sort_by_key(rows, |row| row.lowest);

    let mut end = cx.design.bits.known();
    for row in rows.iter_mut().rev() {
        if let (None, Some(lowest), Some(end)) = (row.width, row.lowest, end) {
            row.width = Some(end.saturating_sub(lowest));
        }
        end = row.lowest;
    }
    if cx.format().is_msb_first() || cx.item.attributes.counts_down.is_some() {
        rows.reverse();
    }
}

/// Joins each row of padding whose place is unknown to the one before it, unless that has exact bits.
fn merge_unplaced_padding(rows: &mut Vec<Row>) {
    for index in (1..rows.len()).rev() {
        let row = &rows[index];
        let previous = &rows[index - 1];
        let are_padding = row.content == previous.content && matches!(&*row.content, "padding" | "ignored");
        let is_previous_exact = previous.lowest.is_some() && previous.width.is_some();
        if are_padding && row.lowest.is_none() && !is_previous_exact {
            rows[index - 1].width = sum(previous.width, row.width);
            rows.remove(index);
        }
    }
}

fn sum(first: Option<u128>, second: Option<u128>) -> Option<u128> {
    Some(first? + second?)
}

impl Section<'_> {
    /// Gives `None` if the nodes describe no value.
    fn rows(&self, nodes: &[Located<'_>]) -> Option<Vec<Row>> {
        let mut rows = Vec::new();
        for located in nodes {
            match located.node {
                Node::Live(live) if live.is(0) => return None,
                Node::Choice { place, arms, .. } if *place == Place::ROOT => {
                    rows.append(&mut self.rows(&located.arm(arms.get(self.arm)?))?);
                }
                // Every arm takes the same bits, so one of them shows where the choice lies.
                Node::Choice { arms, .. } => {
                    let arm = arms.iter().find(|arm| arm.is_live())?;
                    let content = self.fields(std::slice::from_ref(located.node), "");
                    for row in merged(self.rows(&located.arm(arm)).unwrap_or_default()) {
                        rows.push(Row { content: content.clone(), ..row });
                    }
                }
                node => {
                    for (share, run) in located.runs() {
                        let Some(content) = self.content(node, share) else { continue };
                        rows.push(Row { lowest: run.lowest.known(), width: run.width.known(), content });
                    }
                }
            }
        }
        Some(rows)
    }

    /// What a node keeps in one of its runs, unless that is not worth a row.
    fn content(&self, node: &Node, share: Share<'_>) -> Option<String> {
        Some(match (node, share) {
            (_, Share::Carry) => "low bits of a code".into(),
            (_, Share::LowBits(digit)) => {
                let fields = Some(self.fields(&digit.nodes, "")).filter(|fields| !fields.is_empty())?;
                format!("low bits of {fields}")
            }
            (Node::Number { digits, selects, .. }, _) => {
                let mut names = digits.iter().map_to_vec(|digit| self.fields(&digit.nodes, ""));
                names.retain(|name| !name.is_empty());
                let code = if *selects { "the variant's code for" } else { "a code for" };
                if names.is_empty() { "tag".into() } else { format!("{code} {}", names.join(", ")) }
            }
            (Node::Scatter { nodes, .. }, Share::Piece(piece)) => self.fields(nodes, &bit_slice(piece)),
            (Node::Frame { endian: Some(endian), nodes, .. }, _) => {
                let endian = format!("{endian:?}").to_lowercase();
                format!("{}, {endian}-endian", self.fields(nodes, ""))
            }
            (Node::Fixed { value, role, .. }, _) => constant(value, role, share),
            (Node::Flag { place, inverted: true, .. }, _) => self.field(place, "") + ", inverted",
            (Node::Padding { ignored: true, .. }, _) => "ignored".into(),
            _ => node.place().map_or("padding".into(), |place| self.field(place, "")),
        })
    }

    /// What the nodes hold, by name. `bits` says which bits of each.
    fn fields(&self, nodes: &[Node], bits: &str) -> String {
        let names = defined(nodes).iter().map_to_vec(|place| self.field(place, bits));
        names.join(", ")
    }

    fn field(&self, place: &Place, bits: &str) -> String {
        let path = self.cx.tree.name(place);
        let name = path.strip_prefix(&self.name).unwrap_or(&path).trim_start_matches('.');
        let shape = self.cx.tree.shape_at(place);
        let ty = match &shape.kind {
            ShapeKind::Opaque(leaf) => leaf.text.split('~').next().unwrap_or("").into(),
            _ if is_inlined(&shape.ty) => String::new(),
            _ => short(&text_of(&shape.ty)),
        };
        // A bar would end the table's cell.
        let ty = ty.replace(',', ", ").replace(';', "; ").replace('|', "\\|");

        if name.is_empty() && bits.is_empty() && !ty.is_empty() {
            return format!("`{ty}`");
        }
        let name = if name.is_empty() { "value" } else { name };
        if ty.is_empty() { format!("`{name}{bits}`") } else { format!("`{name}{bits}: {ty}`") }
    }
}

/// Which bits of its field a piece has, as a pattern writes them.
fn bit_slice(piece: &Piece) -> String {
    let from = piece.from;
    match piece.at.width.known() {
        Some(1) => format!("[{from}]"),
        Some(width @ 1..) => format!("[{}:{from}]", from as u128 + width - 1),
        _ => format!("[{from}..]"),
    }
}

/// What some fixed bits are for, with their value where that matters and is known.
fn constant(value: &Num, role: &Role, share: Share<'_>) -> String {
    let purpose = match role {
        Role::Tag => "tag",
        Role::Constant => "constant",
        Role::Padding => return "padding".into(),
        Role::Ignored => return "ignored".into(),
        Role::Tags(ranges) => return format!("tag {}", tag_ranges(ranges).unwrap_or_default()),
    };
    let (Share::Constant { from, len }, Some(value)) = (share, value.known()) else { return purpose.into() };
    let bits = slice(value, from as usize, len as usize);
    let columns = len as usize + "0b".len();
    if len > 12 { format!("{purpose} `{bits:#x}`") } else { format!("{purpose} `{bits:#0columns$b}`") }
}

fn tag_ranges(ranges: &[[Num; 2]]) -> Option<String> {
    let mut texts = Vec::new();
    for [first, last] in ranges {
        let first = first.known()?;
        let last = last.known()?;
        texts.push(if first == last { format!("`{first:#x}`") } else { format!("`{first:#x}..={last:#x}`") });
    }
    Some(texts.join(" or "))
}

/// Joins rows that touch, or all of them if it is not known where they lie.
fn merged(mut rows: Vec<Row>) -> Vec<Row> {
    let is_placed = rows.iter().all(|row| row.lowest.is_some() && row.width.is_some());
    sort_by_key(&mut rows, |row| row.lowest);
    rows.dedup_by(|next, row| {
        let touches = !is_placed || sum(row.lowest, row.width) == next.lowest;
        if touches {
            row.width = sum(row.width, next.width);
        }
        touches
    });
    rows
}
