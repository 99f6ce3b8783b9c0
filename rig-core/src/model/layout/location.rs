//! Where nodes and fields lie in a layout's integer.
//!
//! A span counts within its frame, and perhaps from the top. Here every bit counts from the least significant
//! of the whole, as the runtime's `Layout::bits_of` does.

use super::{Arm, Digit, Layout, Node, Piece, Place, Role, Span};
use crate::Format;
use crate::model::number::Num;
use crate::model::prelude::*;
use core::ops::Range;

/// Neighbouring bits of the layout's integer.
#[derive(Clone, Debug)]
pub struct Run {
    pub lowest: Num,
    pub width: Num,
}

/// What a node keeps in one of its runs.
#[derive(Clone, Copy, Debug)]
pub enum Share<'a> {
    /// All of it, or for a [`Node::Number`] the number.
    Whole,
    /// So many bits of a constant.
    Constant {
        from: u32,
        len: u32,
    },
    Piece(&'a Piece),
    LowBits(&'a Digit),
    Carry,
}

/// A node, with the frame that its spans count in.
#[derive(Clone, Debug)]
pub struct Located<'a> {
    pub node: &'a Node,
    frame: Frame,
}

#[derive(Clone, Debug)]
struct Frame {
    run: Run,
    format: Format,
}

/// Ranges of bits, where all their numbers are known.
type Ranges = Vec<Range<u128>>;

/// Answers where things lie in one layout.
#[derive(Clone, Debug)]
pub struct Locator<'a> {
    nodes: &'a [Node],
    frame: Frame,
}

impl<'a> Locator<'a> {
    /// `bits` is the layout's width, which a `size` or a target may state where the layout has only a symbol.
    pub fn new(layout: &'a Layout, bits: &Num, format: Format) -> Self {
        Self { nodes: layout.nodes(), frame: Frame::new(bits, format) }
    }

    /// The outermost nodes. Frames without a byte order are opened.
    pub fn nodes(&self) -> Vec<Located<'a>> {
        self.frame.locate(self.nodes)
    }

    /// The bits that the part at `place` takes, lowest first. Ranges that touch are one.
    ///
    /// There is no answer if that depends on other types or on the rest of the value, or if the part shares
    /// a number with others.
    pub fn bits_of(&self, place: &Place) -> Option<Vec<Range<u128>>> {
        Search { place, owns_constants: false }.nodes(self.nodes, &self.frame)
    }

    /// The lowest bit of what comes first in the part at `place`, for each way through the choices. That is a
    /// sum's tag, or a pattern's first slice. There is none where the part is a digit of a larger number.
    pub fn starts_of(&self, place: &Place) -> Vec<Option<Num>> {
        let mut starts = Vec::new();
        add_starts(&self.nodes(), place, &mut starts);
        starts
    }
}

impl Run {
    fn known(&self) -> Option<Range<u128>> {
        let lowest = self.lowest.known()?;
        Some(lowest..lowest.checked_add(self.width.known()?)?)
    }

    fn part(&self, from: u32, len: u32) -> Self {
        Self { lowest: self.lowest.plus(&u128::from(from).into()), width: u128::from(len).into() }
    }
}

impl<'a> Located<'a> {
    /// The bits that the node takes. A choice has none but those of its arms.
    pub fn runs(&self) -> Vec<(Share<'a>, Run)> {
        self.frame.runs(self.node)
    }

    /// The nodes of one of a choice's arms.
    pub fn arm(&self, arm: &'a Arm) -> Vec<Self> {
        self.frame.locate(&arm.nodes)
    }
}

impl Frame {
    /// A whole integer of so many bits.
    fn new(width: &Num, format: Format) -> Self {
        Self { run: Run { lowest: 0.into(), width: width.clone() }, format }
    }

    fn run(&self, span: &Span) -> Run {
        let lowest = span.lowest_bit((&self.run.lowest, &self.run.width), self.format.is_msb_first());
        Run { lowest, width: span.width.clone() }
    }

    fn inner(&self, span: &Span) -> Self {
        Self { run: self.run(span), format: self.format }
    }

    fn locate<'a>(&self, nodes: &'a [Node]) -> Vec<Located<'a>> {
        let mut located = Vec::new();
        for node in nodes {
            match node {
                Node::Frame { at, endian: None, nodes } => located.append(&mut self.inner(at).locate(nodes)),
                _ => located.push(Located { node, frame: self.clone() }),
            }
        }
        located
    }

    fn runs<'a>(&self, node: &'a Node) -> Vec<(Share<'a>, Run)> {
        let mut runs = Vec::new();
        match node {
            Node::Live(_) | Node::Choice { .. } | Node::Fixed { mask: 0, .. } => {}
            Node::Fixed { at, mask, role, .. }
                if at.width.known().is_some() && !matches!(role, Role::Tags(_)) =>
            {
                let whole = self.run(at);
                for (from, len) in runs_of_ones(*mask) {
                    runs.push((Share::Constant { from, len }, whole.part(from, len)));
                }
            }
            Node::Flag { at, bit, .. } => runs.push((Share::Whole, self.run(at).part(*bit, 1))),
            Node::Leaf { at, .. }
            | Node::Fixed { at, .. }
            | Node::Padding { at, .. }
            | Node::Array { at, .. }
            | Node::Frame { at, .. }
            | Node::Powers { at, .. } => runs.push((Share::Whole, self.run(at))),
            Node::Scatter { pieces, .. } => {
                for piece in pieces {
                    runs.push((Share::Piece(piece), self.run(&piece.at)));
                }
            }
            Node::Number { at, digits, .. } => {
                for digit in digits {
                    runs.push((Share::LowBits(digit), self.run(&digit.low)));
                    runs.push((Share::Carry, self.run(&digit.carry)));
                }
                runs.push((Share::Whole, self.run(at)));
            }
        }
        runs
    }

    fn ranges(&self, node: &Node) -> Option<Ranges> {
        let mut ranges = Vec::new();
        for (_, run) in self.runs(node) {
            ranges.push(run.known()?);
        }
        Some(ranges)
    }
}

/// The lowest bit and the length of each run of ones.
pub fn runs_of_ones(mut bits: u128) -> Vec<(u32, u32)> {
    let mut runs = Vec::new();
    while bits != 0 {
        let lowest = bits.trailing_zeros();
        runs.push((lowest, (bits >> lowest).trailing_ones()));
        // Adding the lowest one carries through its run.
        bits &= bits.wrapping_add(1 << lowest);
    }
    runs
}

/// Whether a node itself stands for some of the part at `place`.
fn is_part_of(node: &Node, place: &Place) -> bool {
    node.place().is_some_and(|inner| inner.is_in(place))
}

/// Whether it, or a node inside it, does.
fn holds(node: &Node, place: &Place) -> bool {
    match node {
        // This spares a search through every variant of a large enum.
        Node::Choice { place: sum, .. } if place.is_in(sum) => true,
        Node::Leaf { .. } => is_part_of(node, place),
        _ => node.any(&mut |node| is_part_of(node, place)),
    }
}

fn holds_another(node: &Node, place: &Place) -> bool {
    node.any(&mut |node| node.place().is_some_and(|inner| !inner.is_in(place)))
}

/// The arms of the choice at `sum` that may have the part at `place`. A part of a payload is in only one.
fn arms_with<'a>(arms: &'a [Arm], sum: &Place, place: &Place) -> &'a [Arm] {
    match place.0.get(sum.0.len()) {
        Some(&arm) if place.is_in(sum) => arms.get(arm as usize).map_or(arms, core::slice::from_ref),
        _ => arms,
    }
}

fn add_starts(nodes: &[Located<'_>], place: &Place, starts: &mut Vec<Option<Num>>) {
    let Some(first) = nodes.iter().find(|located| holds(located.node, place)) else { return };
    let start = |span: &Span| first.frame.run(span).lowest;
    match first.node {
        Node::Choice { place: sum, arms, .. } if !sum.is_in(place) => {
            for arm in arms_with(arms, sum, place) {
                add_starts(&first.arm(arm), place, starts);
            }
        }
        Node::Choice { arms, .. } => {
            let tag = arms.iter().flat_map(|arm| &arm.nodes).find_map(|node| match node {
                Node::Fixed { at, .. } | Node::Number { at, .. } => Some(at),
                _ => None,
            });
            starts.push(tag.map(start));
        }
        Node::Number { at, .. } => starts.push((!holds_another(first.node, place)).then(|| start(at))),
        _ => starts.push(first.runs().first().map(|(_, run)| run.lowest.clone())),
    }
}

/// A search for the bits of one part.
#[derive(Clone, Copy)]
struct Search<'a> {
    place: &'a Place,
    /// Whether the tags and the padding here are the part's, because it is the sum around them.
    owns_constants: bool,
}

impl Search<'_> {
    fn nodes(self, nodes: &[Node], frame: &Frame) -> Option<Ranges> {
        let mut ranges = Vec::new();
        for node in nodes {
            if holds(node, self.place) || (self.owns_constants && !holds_another(node, self.place)) {
                for range in self.node(node, frame)? {
                    add(&mut ranges, range);
                }
            }
        }
        Some(ranges)
    }

    fn node(self, node: &Node, frame: &Frame) -> Option<Ranges> {
        match node {
            Node::Choice { place, arms, .. } => self.choice(place, arms, frame),
            Node::Frame { at, endian: None, nodes } => self.nodes(nodes, &frame.inner(at)),
            // The part fills these, so its own width need not be known.
            Node::Frame { nodes, .. } | Node::Scatter { nodes, .. } if self.is_all_of(nodes) => {
                frame.ranges(node)
            }
            Node::Frame { at, endian: Some(endian), nodes } => {
                let inside = self.nodes(nodes, &Frame::new(&at.width, Format::of(*endian)))?;
                let to = frame.run(at).known()?;
                let width = to.end - to.start;
                if *endian == frame.format.endian || width % 8 != 0 {
                    return Some(moved(&inside, 0, to));
                }
                Some(mirrored(&inside, to))
            }
            Node::Scatter { width, pieces, nodes } => {
                let inside = self.nodes(nodes, &Frame::new(width, frame.format))?;
                let mut ranges = Vec::new();
                for piece in pieces {
                    ranges.append(&mut moved(&inside, piece.from as u128, frame.run(&piece.at).known()?));
                }
                Some(ranges)
            }
            // Its range of codes is also the tag of a sum around the part.
            Node::Number { selects: true, .. } if !self.owns_constants => None,
            _ if holds_another(node, self.place) => None,
            _ => frame.ranges(node),
        }
    }

    fn is_all_of(self, nodes: &[Node]) -> bool {
        matches!(nodes, [only] | [Node::Live(_), only] if is_part_of(only, self.place))
    }

    /// Every arm that has the part must have it in the same bits.
    fn choice(self, sum: &Place, arms: &[Arm], frame: &Frame) -> Option<Ranges> {
        let search = Self { owns_constants: self.owns_constants || sum.is_in(self.place), ..self };
        let mut found = Vec::new();
        for arm in arms_with(arms, sum, self.place).iter().filter(|arm| arm.is_live()) {
            let ranges = search.nodes(&arm.nodes, frame)?;
            if found.is_empty() {
                found = ranges;
            } else if !ranges.is_empty() && ranges != found {
                return None;
            }
        }
        Some(found)
    }
}

/// Adds a range to some that are in order, and joins those that then touch.
fn add(ranges: &mut Ranges, mut new: Range<u128>) {
    if new.is_empty() {
        return;
    }
    let mut index = 0;
    while index < ranges.len() && ranges[index].end < new.start {
        index += 1;
    }
    while index < ranges.len() && ranges[index].start <= new.end {
        let touching = ranges.remove(index);
        new = new.start.min(touching.start)..new.end.max(touching.end);
    }
    ranges.insert(index, new);
}

/// Where some ranges of an integer lie, of which the bits `from..` are stored at `to`.
fn moved(ranges: &[Range<u128>], from: u128, to: Range<u128>) -> Ranges {
    let clamped = |bit: u128| to.start.saturating_add(bit.saturating_sub(from)).min(to.end);
    let mut moved = Vec::new();
    for range in ranges {
        add(&mut moved, clamped(range.start)..clamped(range.end));
    }
    moved
}

/// The same where all of the integer is stored at `to`, with its bytes the other way round.
fn mirrored(ranges: &[Range<u128>], to: Range<u128>) -> Ranges {
    let mut mirrored = Vec::new();
    for range in ranges {
        let mut start = range.start;
        while start < range.end {
            // Whole bytes stay together, and a part of one stays in its place within it.
            let whole_bytes = if start % 8 == 0 { (range.end - start) / 8 * 8 } else { 0 };
            let end = if whole_bytes > 0 { start + whole_bytes } else { range.end.min(start / 8 * 8 + 8) };
            let lowest = to.end.saturating_sub(end.next_multiple_of(8)) + start % 8;
            add(&mut mirrored, lowest..lowest + (end - start));
            start = end;
        }
    }
    mirrored
}
