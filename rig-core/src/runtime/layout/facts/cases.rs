//! The constant bits of a variant, or of each variant of the enum that it wraps.
//!
//! Every word that a variant accepts matches one of its cases. A case may match other words too.

use super::site::Site;
use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::descent::Step;
use crate::runtime::layout::node::{Arm, Node, Role, Tags};
use crate::shared::arith::{ones, shl};
use crate::shared::disjoint::{Case, is_wrapped};

/// A 16-bit target limits the size of an array, even in a constant.
pub(crate) const MAX_CASES: usize = if usize::BITS > 16 { 1 << 12 } else { 640 };

pub(crate) struct Cases<'a> {
    pub(crate) list: &'a mut [Case],
    pub(crate) len: usize,
    /// The places that no variant has a claim to. Once they run out, nested enums stay closed.
    pub(crate) spare: usize,
}

/// How many enums are opened one inside another, given the small stack of a constant.
const LEVELS: usize = 8;

/// What a list of nodes has, outside its choices.
struct Scan {
    case: Case,
    is_live: bool,
    choices: usize,
    widest: Option<(&'static [Arm], Site)>,
}

impl Cases<'_> {
    pub(crate) const fn found(&mut self) -> &mut [Case] {
        self.list.split_at_mut(self.len).0
    }

    pub(super) const fn add(&mut self, variant: usize, nodes: &[Node], frame: Frame) {
        self.open(Case { variant, ..Case::BLANK }, nodes, Site { frame, is_reversed: false }, 0);
    }

    /// Adds the cases of a variant of `outer` that lies from bit `low`, as far as its tags show them.
    pub(crate) const fn add_tags(&mut self, outer: Case, tags: &Tags, low: usize, level: usize) {
        let Tags(mask, value, inner_low, mut inner) = *tags;
        let case = Case { mask: outer.mask | mask << low, value: outer.value | value << low, ..outer };
        if inner.is_empty() || inner.len() > self.spare || level == LEVELS || low + inner_low >= 128 {
            return self.push(case);
        }
        self.spare -= inner.len();
        while let [tags, rest @ ..] = inner {
            self.add_tags(case, tags, low + inner_low, level + 1);
            inner = rest;
        }
    }

    /// Adds the cases of some nodes, and of the arms of their widest choice.
    const fn open(&mut self, case: Case, nodes: &[Node], site: Site, level: usize) {
        let mut scan = Scan { case, is_live: true, choices: 0, widest: None };
        scan.nodes(nodes, site);
        match scan.widest {
            _ if !scan.is_live => {}
            Some((mut arms, inner))
                if (is_wrapped(inner.frame.bits, site.frame.bits) || (level == 0 && scan.choices == 1))
                    && level < LEVELS
                    && arms.len() <= self.spare =>
            {
                self.spare -= arms.len();
                while let [arm, rest @ ..] = arms {
                    self.open(scan.case, arm.nodes, inner, level + 1);
                    arms = rest;
                }
            }
            _ => self.push(scan.case),
        }
    }

    const fn push(&mut self, case: Case) {
        self.list[self.len] = case;
        self.len += 1;
    }
}

impl Scan {
    const fn nodes(&mut self, mut nodes: &[Node], site: Site) {
        while let ([node, rest @ ..], true) = (nodes, self.is_live) {
            nodes = rest;
            match node.step(site.frame) {
                Step::Live(is_live) => self.is_live = is_live,
                Step::Fixed { role: Role::Ignored, .. } => {}
                Step::Fixed { at, mask, value, .. } => self.fix(mask, value, at, site),
                Step::Scalar(scalar) if scalar.is_constant() => {
                    self.fix(u128::MAX, scalar.key(scalar.min), site.frame, site)
                }
                Step::Leaf(of, _) if has_plainly_no_constants(of) => {}
                Step::Leaf(_, inner) | Step::Inner(inner) => {
                    if let Some(site) = site.enter(&inner) {
                        self.nodes(inner.nodes, site);
                    }
                }
                Step::Choice(arms) => {
                    self.choices += 1;
                    if !matches!(self.widest, Some((_, other)) if other.frame.bits >= site.frame.bits) {
                        self.widest = Some((arms, site));
                    }
                }
                _ => {}
            }
        }
    }

    const fn fix(&mut self, mask: u128, value: u128, at: Frame, site: Site) {
        let mask = shl(mask & ones(at.bits), at.at);
        let value = shl(value, at.at) & mask;
        self.case.mask |= site.turned(mask);
        self.case.value |= site.turned(value);
    }
}

const fn has_plainly_no_constants(layout: &Layout) -> bool {
    match (layout.summary, layout.nodes) {
        (Some(summary), _) if summary.accepts_all => true,
        (_, [Node::Scalar(scalar)]) => !scalar.is_constant(),
        _ => false,
    }
}
