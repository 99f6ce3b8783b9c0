//! The constant bits of a variant, or of each variant of the enum that it wraps.
//!
//! Every word that a variant accepts matches one of its cases. A case may match other words too.

use crate::runtime::bits::Frame;
use crate::runtime::layout::byte_order::is_swapped;
use crate::runtime::layout::node::{Arm, Coding, Node, Role, Tags};
use crate::runtime::layout::summary::Summary;
use crate::shared::arith::{ones, shl};
use crate::shared::format::Format;

/// The words whose bits `mask` hold `value`, and the variant that they may belong to.
#[derive(Clone, Copy)]
pub(super) struct Case {
    pub(super) mask: u128,
    pub(super) value: u128,
    pub(super) variant: usize,
}

impl Case {
    pub(super) const BLANK: Self = Self { mask: 0, value: 0, variant: 0 };
}

pub(super) struct Cases<'a> {
    pub(super) list: &'a mut [Case],
    pub(super) len: usize,
    /// The places that no variant has a claim to. Once they run out, nested enums stay closed.
    pub(super) spare: usize,
}

/// How many enums are opened one inside another, given the small stack of a constant.
const LEVELS: usize = 8;

/// Where some nodes lie.
#[derive(Clone, Copy)]
struct Site {
    frame: Frame,
    /// Whether `frame` is in the word with its 16 bytes reversed.
    reversed: bool,
}

/// What a list of nodes has, outside its choices.
struct Scan {
    case: Case,
    is_live: bool,
    choices: usize,
    widest: Option<(&'static [Arm], Site)>,
}

impl Cases<'_> {
    pub(super) const fn add(&mut self, variant: usize, nodes: &[Node], frame: Frame) {
        self.open(Case { variant, ..Case::BLANK }, nodes, Site { frame, reversed: false }, 0);
    }

    /// Adds the cases of a variant of `outer` that lies from bit `low`, as far as its tags show them.
    pub(super) const fn add_tags(&mut self, outer: Case, tags: &Tags, low: usize, level: usize) {
        let Tags(mask, value, inner_low, mut inner) = *tags;
        let case = Case { mask: outer.mask | mask << low, value: outer.value | value << low, ..outer };
        if inner.is_empty() || inner.len() > self.spare || level == LEVELS || low + inner_low >= 128 {
            (self.list[self.len], self.len) = (case, self.len + 1);
            return;
        }
        self.spare -= inner.len();
        while let [tags, rest @ ..] = inner {
            self.add_tags(case, tags, low + inner_low, level + 1);
            inner = rest;
        }
    }

    const fn open(&mut self, case: Case, nodes: &[Node], site: Site, level: usize) {
        let mut scan = Scan { case, is_live: true, choices: 0, widest: None };
        scan.nodes(nodes, site);
        match scan.widest {
            _ if !scan.is_live => {}
            // To open an operand would multiply the cases, and seldom tell them apart.
            Some((mut arms, inner))
                if (2 * inner.frame.bits >= site.frame.bits || (level == 0 && scan.choices == 1))
                    && level < LEVELS
                    && arms.len() <= self.spare =>
            {
                self.spare -= arms.len();
                while let [arm, rest @ ..] = arms {
                    self.open(scan.case, arm.nodes, inner, level + 1);
                    arms = rest;
                }
            }
            _ => (self.list[self.len], self.len) = (scan.case, self.len + 1),
        }
    }
}

impl Scan {
    const fn nodes(&mut self, mut nodes: &[Node], site: Site) {
        while let ([node, rest @ ..], true) = (nodes, self.is_live) {
            nodes = rest;
            match *node {
                Node::Live(is_live) => self.is_live = is_live,
                Node::Fixed { role: Role::Ignored, .. } => {}
                Node::Fixed { at, mask, value, .. } => self.fix(mask, value, site.frame.sub(at), site),
                Node::Scalar(scalar) if scalar.min == scalar.max => {
                    self.fix(u128::MAX, scalar.key(scalar.min), site.frame, site)
                }
                Node::Leaf { at, of, coding: Coding::Plain, .. } => match (of.summary, of.nodes) {
                    (Some(Summary { accepts_all: true, .. }), _) => {}
                    (_, [Node::Scalar(scalar)]) if scalar.min < scalar.max => {}
                    _ => self.framed(of.nodes, of.parts_frame(site.frame.sub(at)), of.stated, site.reversed),
                },
                Node::Frame { at, format, nodes } => {
                    self.framed(nodes, site.frame.sub(at), format, site.reversed)
                }
                Node::Choice { arms, .. } => {
                    self.choices += 1;
                    if !matches!(self.widest, Some((_, other)) if other.frame.bits >= site.frame.bits) {
                        self.widest = Some((arms, site));
                    }
                }
                _ => {}
            }
        }
    }

    const fn fix(&mut self, mask: u128, value: u128, frame: Frame, site: Site) {
        let mask = shl(mask & ones(frame.bits), frame.at);
        let value = shl(value, frame.at) & mask;
        self.case.mask |= if site.reversed { mask.swap_bytes() } else { mask };
        self.case.value |= if site.reversed { value.swap_bytes() } else { value };
    }

    const fn framed(&mut self, nodes: &[Node], frame: Frame, format: Option<Format>, reversed: bool) {
        let own = if let Some(own) = format { frame.formatted(own) } else { frame };
        if !is_swapped(frame, format) {
            self.nodes(nodes, Site { frame: own, reversed });
        } else if matches!((frame.at % 8, frame.bits % 8), (0, 0)) {
            let at = 128usize.wrapping_sub(frame.at).wrapping_sub(frame.bits);
            self.nodes(nodes, Site { frame: Frame { at, ..own }, reversed: !reversed });
        }
    }
}
