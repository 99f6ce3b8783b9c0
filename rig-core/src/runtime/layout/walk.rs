//! Judges bits against a layout, slowly and with reasons.
//!
//! It finds the cause of an error, and on a word that is only partly decided it says which bit
//! would settle the matter, which is how variants are proved disjoint in a constant.

use super::Layout;
use super::lens::{Lens, Seen};
use super::node::{Arm, Coding, Digit, Node, Role, Scalar, is_live};
use crate::arith::{bit_len, ones, shl};
use crate::runtime::wire::{Frame, char_of_rank, divide};
use crate::{ErrorKind, Format};

/// What is wrong with some bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    /// The indices of the nodes, arms and elements that lead to it, as a mixed-radix number with
    /// the outermost lowest. Each digit is one more than its index, so zero ends it.
    pub(crate) route: u64,
    pub(crate) found: u64,
    pub(crate) at: u32,
    pub(crate) bits: u8,
    pub(crate) kind: ErrorKind,
    /// Whether the bits only belong to another arm of the choice around them.
    pub(crate) foreign: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Verdict {
    Accept,
    Refuse(Fault),
    /// It depends on this undecided bit.
    Need(usize),
}

/// A part whose own code has a say.
#[derive(Clone, Copy)]
struct Guarded {
    layout: &'static Layout,
    raw: u128,
    format: Format,
}

pub(super) struct Walk {
    /// How many guarded parts to pass before refusing one, if that is wanted. A `const fn` cannot
    /// call a guard, so the caller is told which to call.
    skip: Option<usize>,
    stopped_at: Option<Guarded>,
}

/// The most guards that are asked before the whole value is blamed.
const MAX_GUARDS: usize = 1024;

impl Fault {
    /// The first fault in `bytes` that the layout alone shows.
    pub(crate) const fn in_layout(layout: &'static Layout, bytes: &[u8]) -> Option<Self> {
        let mut walk = Walk::NEW;
        walk.root(layout, bytes)
    }

    /// The first fault in `bytes`, which did not unpack.
    pub(crate) fn find(root: &'static Layout, bytes: &[u8]) -> Self {
        if let Some(fault) = Self::in_layout(root, bytes) {
            return fault;
        }
        let mut untestable = None;
        for skip in 0..MAX_GUARDS {
            let mut walk = Walk { skip: Some(skip), stopped_at: None };
            let (fault, Some(Guarded { layout, raw, format })) = (walk.root(root, bytes), walk.stopped_at)
            else {
                break;
            };
            match (fault, layout.guard) {
                (Some(fault), Some(guard)) if layout.bits <= 128 && !guard(raw, format) => return fault,
                // A guard cannot be asked about so many bits. Of several such, none is singled out.
                (Some(fault), _) if layout.bits > 128 => {
                    untestable = Some(untestable.map_or(fault, |other: Self| Self {
                        kind: if other.kind == fault.kind { fault.kind } else { ErrorKind::Refused },
                        ..Self::whole(root, bytes)
                    }));
                }
                _ => {}
            }
        }
        untestable.unwrap_or(Self::whole(root, bytes))
    }

    /// Blames the whole value.
    pub(crate) const fn whole(layout: &Layout, bytes: &[u8]) -> Self {
        let frame = Frame::stored(layout, true);
        Self::new(ErrorKind::Refused, &Lens::Bytes(bytes, layout.format()), frame).counted_in(frame)
    }

    /// Bit numbers are those of the layout's integer, which starts above any low slack.
    const fn counted_in(self, stored: Frame) -> Self {
        Self { at: self.at.saturating_sub(stored.at as u32), ..self }
    }

    const fn new(kind: ErrorKind, lens: &Lens<'_>, mut frame: Frame) -> Self {
        // Of a wide range, the highest 64 bits that hold anything are reported.
        while frame.bits > 64 {
            let top = frame.abs(frame.bits - 64, 64);
            frame = if lens.get(top).value == 0 { frame.abs(0, frame.bits - 64) } else { top };
        }
        let (at, bits) = lens.locate(frame.at, frame.bits);
        let bits = if bits > u8::MAX as usize { u8::MAX } else { bits as u8 };
        Self { route: 0, found: lens.get(frame).value as u64, at: at as u32, bits, kind, foreign: false }
    }
}

impl Verdict {
    const fn refuse(kind: ErrorKind, lens: &Lens<'_>, frame: Frame) -> Self {
        Self::Refuse(Fault::new(kind, lens, frame))
    }

    const fn foreign(lens: &Lens<'_>, frame: Frame) -> Self {
        Self::Refuse(Fault { foreign: true, ..Fault::new(ErrorKind::Tag, lens, frame) })
    }

    /// Asks for the highest of the `unknown` bits of a frame.
    const fn need(lens: &Lens<'_>, frame: Frame, unknown: u128) -> Self {
        Self::Need(lens.locate(frame.at + bit_len(unknown) - 1, 1).0)
    }

    /// The same verdict, on the `index`th of `count` children.
    const fn within(self, index: usize, count: usize) -> Self {
        let Self::Refuse(mut fault) = self else { return self };
        let (digit, radix) = (index as u64 + 1, count as u64 + 1);
        // A route too long to keep is cut short at this child.
        fault.route =
            if fault.route <= (u64::MAX - digit) / radix { fault.route * radix + digit } else { digit };
        Self::Refuse(fault)
    }

    const fn inside_own_type(self) -> Self {
        match self {
            Self::Refuse(fault) => Self::Refuse(Fault { foreign: false, ..fault }),
            _ => self,
        }
    }
}

/// Joins the verdicts on parts that must all be accepted: the first refusal, or else a need.
macro_rules! all {
    ($index:ident < $count:expr, $verdict:expr) => {{
        let (mut $index, mut result) = (0, Verdict::Accept);
        while $index < $count {
            match $verdict.within($index, $count) {
                refusal @ Verdict::Refuse(_) => return refusal,
                need @ Verdict::Need(_) if matches!(result, Verdict::Accept) => result = need,
                _ => {}
            }
            $index += 1;
        }
        result
    }};
}

/// The bits of a frame, or else returns the need for one of them.
macro_rules! decided {
    ($lens:expr, $frame:expr) => {
        match $lens.get($frame) {
            Seen { value, unknown: 0 } => value,
            Seen { unknown, .. } => return Verdict::need($lens, $frame, unknown),
        }
    };
}

impl Walk {
    pub(super) const NEW: Self = Self { skip: None, stopped_at: None };

    const fn root(&mut self, layout: &'static Layout, bytes: &[u8]) -> Option<Fault> {
        let (lens, frame) = (Lens::Bytes(bytes, layout.format()), Frame::stored(layout, true));
        let verdict = match self.layout(layout, &lens, frame) {
            Verdict::Accept if !layout.ignores_padding => zeros(&lens, layout.slack()),
            verdict => verdict,
        };
        match verdict {
            Verdict::Refuse(fault) => Some(fault.counted_in(frame)),
            _ => None,
        }
    }

    const fn layout(&mut self, layout: &'static Layout, lens: &Lens<'_>, frame: Frame) -> Verdict {
        if !layout.inhabited {
            return Verdict::foreign(lens, frame.abs(0, 0));
        }
        let (own, inner) = lens.pinned(layout.ordered(frame), layout.stated);
        let verdict = self.nodes(layout.nodes, &own, inner).inside_own_type();
        let (Verdict::Accept, Some(_), Some(skip)) = (verdict, layout.guard, self.skip) else {
            return verdict;
        };
        self.skip = skip.checked_sub(1);
        if skip > 0 {
            return verdict;
        }
        let raw = if frame.bits <= 128 { lens.get(frame).value } else { 0 };
        self.stopped_at = Some(Guarded { layout, raw, format: frame.format });
        // Where no `validate` applies, a target's value is refused only for standing for nothing.
        let is_embedding = matches!(layout.embedding, Some(Layout { guard: None, .. }));
        Verdict::refuse(if is_embedding { ErrorKind::Value } else { ErrorKind::Refused }, &own, inner)
    }

    pub(super) const fn nodes(&mut self, nodes: &[Node], lens: &Lens<'_>, frame: Frame) -> Verdict {
        all!(index < nodes.len(), self.node(&nodes[index], lens, frame))
    }

    const fn node(&mut self, node: &Node, lens: &Lens<'_>, frame: Frame) -> Verdict {
        match *node {
            Node::Flag { .. }
            | Node::Live(true)
            | Node::Fixed { role: Role::Ignored, .. }
            | Node::Padding { ignored: true, .. } => Verdict::Accept,
            Node::Live(false) => Verdict::foreign(lens, frame.abs(0, 0)),
            Node::Scalar(scalar) => number(scalar, lens, frame),
            Node::Leaf { at, of, coding, .. } => self.leaf(of, coding, lens, frame.sub(at)),
            Node::Fixed { at, mask, value, role } => fixed(mask, value, role, lens, frame.sub(at)),
            Node::Padding { at, .. } => zeros(lens, frame.sub(at)),
            Node::Choice { arms, .. } => self.choice(arms, lens, frame),
            Node::Array { at, stride, len, nodes, .. } => {
                let frame = frame.sub(at);
                all!(index < len, self.nodes(nodes, lens, frame.sub(at.element(index, stride))))
            }
            Node::Frame { at, format, nodes } => {
                let (lens, frame) = lens.pinned(frame.sub(at), format);
                self.nodes(nodes, &lens, frame)
            }
            Node::Scatter { width, pieces, nodes } => {
                self.nodes(nodes, &Lens::Gather(lens, frame, pieces), frame.fresh(width))
            }
            Node::Number { at, bias, digits } => self.digits(bias, digits, lens, frame, frame.sub(at)),
            Node::Powers { at, ref radix, width, nodes, .. } => {
                let frame = frame.sub(at);
                all!(index < radix.len, {
                    let (origin, limit) = radix.block(frame, index);
                    let block = decided!(lens, origin);
                    if block >= limit {
                        return Verdict::refuse(ErrorKind::Value, lens, origin);
                    }
                    let head = block / radix.radix.pow((index % radix.per_block) as u32) % radix.radix;
                    self.nodes(
                        nodes,
                        &Lens::Digit { outer: lens, low: radix.low(frame, index), head, origin },
                        frame.fresh(width),
                    )
                })
            }
        }
    }

    const fn leaf(&mut self, of: &'static Layout, coding: Coding, lens: &Lens<'_>, frame: Frame) -> Verdict {
        let (low, head) = match coding {
            Coding::Plain => return self.layout(of, lens, frame),
            Coding::Rank if char_of_rank(decided!(lens, frame), true).is_some() => return Verdict::Accept,
            Coding::Rank => return Verdict::refuse(ErrorKind::Value, lens, frame),
            Coding::Code if of.bits > 128 => (frame, 0),
            Coding::Code => match of.codes().decode(decided!(lens, frame), true) {
                Some(raw) => (frame.abs(0, 0), raw),
                None => return Verdict::refuse(ErrorKind::Value, lens, frame),
            },
        };
        self.layout(of, &Lens::Digit { outer: lens, low, head, origin: frame }, Frame::raw(of, true))
    }

    const fn choice(&mut self, arms: &[Arm], lens: &Lens<'_>, frame: Frame) -> Verdict {
        let (mut need, mut blame, mut catch_all, mut index) = (None, None::<Fault>, None, 0);
        while index < arms.len() {
            if arms[index].catch_all && is_live(arms[index].nodes) {
                catch_all = Some(index);
            } else {
                match self.nodes(arms[index].nodes, lens, frame).within(index, arms.len()) {
                    Verdict::Accept => return Verdict::Accept,
                    Verdict::Need(bit) if need.is_none() => need = Some(bit),
                    Verdict::Refuse(fault) if !matches!(blame, Some(best) if rank(&best) >= rank(&fault)) => {
                        blame = Some(fault)
                    }
                    _ => {}
                }
            }
            index += 1;
        }
        match (need, blame, catch_all) {
            (Some(bit), ..) => Verdict::Need(bit),
            (None, Some(fault), Some(index)) if !fault.foreign && !takes_all(&arms[index], frame) => {
                Verdict::Refuse(fault)
            }
            (None, _, Some(index)) => match self.by_reserved_tag(arms, lens, frame) {
                Some(verdict) => verdict,
                None => self.nodes(arms[index].nodes, lens, frame).within(index, arms.len()),
            },
            (None, Some(fault), None) if fault.foreign => {
                Verdict::Refuse(Fault { route: 0, foreign: false, ..fault })
            }
            (None, Some(fault), None) => Verdict::Refuse(fault),
            (None, None, None) => Verdict::refuse(ErrorKind::Tag, lens, frame.abs(0, 0)),
        }
    }

    /// The verdict of the arm whose tag the bits have, if they have one that the catch-all may not.
    const fn by_reserved_tag(&mut self, arms: &[Arm], lens: &Lens<'_>, frame: Frame) -> Option<Verdict> {
        let mut index = 0;
        while index < arms.len() {
            if let Some(&Node::Fixed { at, mask, value, .. }) = arms[index].reserved_tag(arms) {
                match fixed(mask, value, Role::Tag, lens, frame.sub(at)) {
                    Verdict::Refuse(_) => {}
                    Verdict::Accept if !is_live(arms[index].nodes) => {
                        return Some(Verdict::refuse(ErrorKind::Tag, lens, frame.sub(at)));
                    }
                    Verdict::Accept => {
                        return Some(
                            self.nodes(arms[index].nodes, lens, frame)
                                .within(index, arms.len())
                                .inside_own_type(),
                        );
                    }
                    need => return Some(need),
                }
            }
            index += 1;
        }
        None
    }

    const fn digits(
        &mut self,
        bias: u128,
        digits: &[Digit],
        lens: &Lens<'_>,
        frame: Frame,
        origin: Frame,
    ) -> Verdict {
        let mut number = decided!(lens, origin).wrapping_sub(bias);
        all!(index < digits.len(), {
            let digit = &digits[index];
            if number >= digit.limit {
                // A lone digit is an arm's range of codes, which another arm may have.
                return if digits.len() == 1 {
                    Verdict::foreign(lens, origin)
                } else {
                    Verdict::refuse(ErrorKind::Value, lens, origin)
                };
            }
            let (rest, head) = divide(number, digit.radix, digit.limit);
            number = shl(rest, digit.carry.width) | decided!(lens, frame.sub(digit.carry));
            let own = Lens::Digit { outer: lens, low: frame.sub(digit.low), head, origin };
            // A digit may hold the code that tells the arms of a choice around it apart.
            self.nodes(digit.nodes, &own, frame.fresh(digit.width))
        })
    }
}

/// How well a fault explains a choice's refusal. An arm whose tag matched is the one that was meant.
const fn rank(fault: &Fault) -> u16 {
    match (fault.foreign, fault.kind) {
        (true, _) => fault.bits as u16,
        (false, ErrorKind::Tag) => 256,
        (false, ErrorKind::Refused) => 258,
        (false, _) => 257,
    }
}

/// Whether a catch-all holds the whole word, and so takes even a word whose tag is another's.
const fn takes_all(arm: &Arm, frame: Frame) -> bool {
    matches!(arm.nodes, [Node::Leaf { at, .. }] if at.width == frame.bits)
}

const fn fixed(mask: u128, value: u128, role: Role, lens: &Lens<'_>, frame: Frame) -> Verdict {
    let seen = lens.get(frame);
    let wrong = (seen.value ^ value) & mask & !seen.unknown;
    if wrong == 0 {
        return if seen.unknown & mask == 0 {
            Verdict::Accept
        } else {
            Verdict::need(lens, frame, seen.unknown & mask)
        };
    }
    // The run of fixed bits around the lowest wrong one.
    let bit = wrong.trailing_zeros() as usize;
    let start = bit_len(!mask & ones(bit));
    let run = frame.abs(start, (mask >> start).trailing_ones() as usize);
    match role {
        Role::Tag => Verdict::foreign(lens, frame),
        Role::Constant => Verdict::refuse(ErrorKind::Constant, lens, run),
        Role::Padding | Role::Ignored => Verdict::refuse(ErrorKind::Padding, lens, run),
    }
}

const fn zeros(lens: &Lens<'_>, frame: Frame) -> Verdict {
    let (mut result, mut done) = (Verdict::Accept, 0);
    while done < frame.bits {
        let chunk = frame.chunk(done);
        match fixed(ones(chunk.bits), 0, Role::Padding, lens, chunk) {
            Verdict::Accept => {}
            refusal @ Verdict::Refuse(_) => return refusal,
            need => result = need,
        }
        done += chunk.bits;
    }
    result
}

const fn number(scalar: &Scalar, lens: &Lens<'_>, frame: Frame) -> Verdict {
    let Seen { value, unknown } = lens.get(frame);
    // The least and the greatest number that the undecided bits could make.
    let sign = if scalar.is_signed() { unknown & shl(1, frame.bits.saturating_sub(1)) } else { 0 };
    let low = scalar.key(scalar.value(value | sign, frame.bits));
    let high = scalar.key(scalar.value(value | (unknown & !sign), frame.bits));
    let zeros = ones(scalar.step.trailing_zeros() as usize);
    let refused = high < scalar.min || low > scalar.max || value & zeros != 0;
    if refused || (unknown == 0 && !scalar.allows(scalar.value(value, frame.bits))) {
        Verdict::refuse(
            if scalar.min == scalar.max { ErrorKind::Constant } else { ErrorKind::Value },
            lens,
            frame,
        )
    } else if unknown & zeros != 0 {
        Verdict::need(lens, frame, unknown & zeros)
    } else if unknown != 0
        && (low < scalar.min
            || high > scalar.max
            || !scalar.step.is_power_of_two()
            || scalar.has_hole_in(low, high))
    {
        Verdict::need(lens, frame, unknown)
    } else {
        Verdict::Accept
    }
}
