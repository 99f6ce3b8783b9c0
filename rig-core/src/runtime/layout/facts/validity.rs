//! Whether a layout accepts a word of which only some bits are decided.
//!
//! The user's own code has no say here, since a constant cannot call it.

use crate::runtime::bits::{Frame, char_of_rank, divide};
use crate::runtime::layout::Layout;
use crate::runtime::layout::byte_order::{is_swapped, mirrored};
use crate::runtime::layout::node::{Arm, Coding, Digit, Node, Piece, Role, Scalar, Span, is_live};
use crate::shared::arith::{bit_len, is_among, ones, shl, shr, slice};
use crate::shared::format::Format;

/// An integer whose `unknown` bits read as zero, as do all past the 128th.
#[derive(Clone, Copy)]
pub(super) struct Partial {
    pub(super) value: u128,
    pub(super) unknown: u128,
    pub(super) question: Question,
}

/// What is asked of a word.
#[derive(Clone, Copy)]
pub(crate) enum Question {
    Unpacks,
    /// The same, but a nested type that its summary cannot vouch for is refused, and its nodes are not walked.
    PlainlyUnpacks,
    /// Whether packing writes it, so that even its ignored bits count.
    IsPacked,
}

/// The answer for every way to decide the unknown bits.
#[derive(Clone, Copy)]
pub(super) enum Verdict {
    Accept,
    Refuse,
    /// It depends on this bit. If all that is asked is that some unknown bits match constants,
    /// `constants` is how many, and otherwise it is [`MORE`].
    Need {
        bit: usize,
        constants: u8,
    },
}

const MORE: u8 = u8::MAX;

impl Verdict {
    /// Asks for the highest of the `unknown` bits of a frame.
    const fn need(frame: Frame, unknown: u128, constants: u8) -> Self {
        Self::Need { bit: frame.at + bit_len(unknown) - 1, constants }
    }

    /// For parts that share no bit, and must both be accepted.
    const fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Refuse, _) | (_, Self::Accept) => self,
            (Self::Need { bit, constants }, Self::Need { constants: more, .. }) => {
                Self::Need { bit, constants: constants.saturating_add(more) }
            }
            _ => other,
        }
    }

    /// The same verdict, on an integer whose lowest bit lies at `at`.
    const fn shifted(mut self, at: usize) -> Self {
        if let Self::Need { bit, .. } = &mut self {
            *bit += at;
        }
        self
    }
}

/// The bits of a frame, or else returns the need for one of them.
macro_rules! decided {
    ($word:expr, $frame:expr) => {
        match $word.get($frame) {
            Partial { value, unknown: 0, .. } => value,
            Partial { unknown, .. } => return Verdict::need($frame, unknown, MORE),
        }
    };
}

impl Partial {
    /// The same with this bit set, and with it clear.
    pub(super) const fn decided(self, bit: usize) -> [Self; 2] {
        let unknown = self.unknown & !(1 << bit);
        [Self { value: self.value | 1 << bit, unknown, ..self }, Self { unknown, ..self }]
    }

    const fn get(self, Frame { at, bits, .. }: Frame) -> Self {
        Self { value: slice(self.value, at, bits), unknown: slice(self.unknown, at, bits), ..self }
    }

    pub(super) const fn nodes(self, mut nodes: &[Node], frame: Frame) -> Verdict {
        let mut all = Verdict::Accept;
        while let ([node, rest @ ..], Verdict::Accept | Verdict::Need { .. }) = (nodes, all) {
            all = all.and(self.node(node, frame));
            nodes = rest;
        }
        all
    }

    const fn node(self, node: &Node, frame: Frame) -> Verdict {
        match *node {
            Node::Flag { .. } | Node::Live(true) => Verdict::Accept,
            Node::Fixed { role: Role::Ignored, .. } | Node::Padding { ignored: true, .. }
                if !matches!(self.question, Question::IsPacked) =>
            {
                Verdict::Accept
            }
            Node::Tags { at, is_written: true, ranges: &[[own, _], ..] }
                if matches!(self.question, Question::IsPacked) =>
            {
                self.fixed(u128::MAX, own, frame.sub(at))
            }
            Node::Live(false) => Verdict::Refuse,
            Node::Fixed { at, mask, value, .. } => self.fixed(mask, value, frame.sub(at)),
            Node::Padding { at, .. } => self.fixed(u128::MAX, 0, frame.sub(at)),
            Node::Scalar(scalar) => self.scalar(scalar, frame),
            Node::Tags { at, ranges, .. } => self.tags(ranges, frame.sub(at)),
            Node::Leaf { at, of, coding, .. } => self.leaf(of, coding, frame.sub(at)),
            Node::Choice { arms, .. } => self.choice(arms, frame),
            Node::Frame { at, format, nodes } => self.framed(nodes, frame.sub(at), format),
            Node::Scatter { width, pieces, nodes } => self.gathered(nodes, width, pieces, frame),
            Node::Number { at, bias, digits } => self.digits(digits, bias, frame.sub(at), frame),
            Node::Array { at, stride, len, nodes, .. } => {
                let frame = frame.sub(at);
                let mut all = Verdict::Accept;
                let mut index = 0;
                // Elements of no bits are all alike.
                while index < len && (stride > 0 || index == 0) {
                    all = all.and(self.nodes(nodes, frame.sub(at.element(index, stride))));
                    index += 1;
                }
                all
            }
            Node::Powers { at, ref radix, width, nodes, .. } => {
                let frame = frame.sub(at);
                let mut all = Verdict::Accept;
                let mut index = 0;
                while index < radix.len {
                    let (block, limit) = radix.block(frame, index);
                    let block = decided!(self, block);
                    if block >= limit {
                        return Verdict::Refuse;
                    }
                    let head = block / radix.radix.pow((index % radix.per_block) as u32) % radix.radix;
                    all = all.and(self.digit(nodes, frame.fresh(width), radix.low(frame, index), head));
                    index += 1;
                }
                all
            }
        }
    }

    const fn fixed(self, mask: u128, value: u128, frame: Frame) -> Verdict {
        let own = self.get(frame);
        match own.unknown & mask {
            _ if (own.value ^ value) & mask & !own.unknown != 0 => Verdict::Refuse,
            0 => Verdict::Accept,
            unknown => Verdict::need(frame, unknown, unknown.count_ones() as u8),
        }
    }

    const fn tags(self, mut ranges: &[[u128; 2]], frame: Frame) -> Verdict {
        let Self { value: low, unknown, .. } = self.get(frame);
        let mut verdict = Verdict::Refuse;
        while let [[first, last], rest @ ..] = ranges {
            // The unknown bits make a number from `low` to `low + unknown`.
            let into = low.wrapping_sub(*first) & ones(frame.bits);
            let len = last.wrapping_sub(*first) & ones(frame.bits);
            if into <= len && unknown <= len - into {
                return Verdict::Accept;
            } else if into <= len || is_among(*first, low, low | unknown, frame.bits) {
                verdict = Verdict::need(frame, unknown, MORE);
            }
            ranges = rest;
        }
        verdict
    }

    const fn scalar(self, scalar: &Scalar, frame: Frame) -> Verdict {
        let Self { value, unknown, .. } = self.get(frame);
        if unknown == 0 {
            return if scalar.allows(scalar.value(value, frame.bits)) {
                Verdict::Accept
            } else {
                Verdict::Refuse
            };
        }
        // The least and the greatest number that the unknown bits could make.
        let sign = if scalar.is_signed() { unknown & shl(1, frame.bits - 1) } else { 0 };
        let low = scalar.key(scalar.value(value | sign, frame.bits));
        let high = scalar.key(scalar.value(value | (unknown & !sign), frame.bits));
        let zeros = ones(scalar.step.trailing_zeros() as usize);
        if high < scalar.min || low > scalar.max || value & zeros != 0 {
            Verdict::Refuse
        } else if unknown & zeros != 0 {
            Verdict::need(frame, unknown & zeros, MORE)
        } else if low < scalar.min
            || high > scalar.max
            || scalar.step > zeros + 1
            || scalar.has_hole_in(low, high)
        {
            Verdict::need(frame, unknown, MORE)
        } else {
            Verdict::Accept
        }
    }

    const fn leaf(self, of: &Layout, coding: Coding, frame: Frame) -> Verdict {
        match (coding, of.summary) {
            _ if !of.flags.is_inhabited() => Verdict::Refuse,
            (Coding::Plain, Some(summary))
                if summary.accepts_all
                    && frame.bits == of.bits
                    && !matches!(self.question, Question::IsPacked) =>
            {
                Verdict::Accept
            }
            (_, Some(_)) if matches!(self.question, Question::PlainlyUnpacks) => Verdict::Refuse,
            // One call fewer for each level, on the small stack of a constant.
            (Coding::Plain, _) if of.stated.is_none() => self.nodes(of.nodes, of.parts_frame(frame)),
            (Coding::Plain, _) => self.framed(of.nodes, of.parts_frame(frame), of.stated),
            (Coding::Rank, _) if char_of_rank(decided!(self, frame), true).is_some() => Verdict::Accept,
            (Coding::Rank, _) => Verdict::Refuse,
            (Coding::Code | Coding::Key, _) if of.bits > 128 => {
                self.digit(of.nodes, Frame::raw(of), frame, 0)
            }
            (Coding::Key, _) if of.has_every_key() => Verdict::Accept,
            (Coding::Code | Coding::Key, _) => {
                let code = decided!(self, frame);
                let is_key = matches!(coding, Coding::Key);
                match if is_key { of.keys().decode(code, true) } else { of.codes().decode(code, true) } {
                    Some(value) => Self { value, unknown: 0, ..self }.nodes(of.nodes, Frame::raw(of)),
                    None => Verdict::Refuse,
                }
            }
        }
    }

    const fn framed(self, nodes: &[Node], frame: Frame, format: Option<Format>) -> Verdict {
        let Some(own) = format else { return self.nodes(nodes, frame) };
        if !is_swapped(frame, format) {
            return self.nodes(nodes, frame.formatted(own));
        }
        let Self { value, unknown, .. } = self.get(frame);
        let spare = 16usize.saturating_sub(frame.bits.div_ceil(8)) * 8;
        let swapped =
            Self { value: value.swap_bytes() >> spare, unknown: unknown.swap_bytes() >> spare, ..self };
        let mut verdict = swapped.nodes(nodes, frame.fresh(frame.bits).formatted(own));
        if let Verdict::Need { bit, .. } = &mut verdict {
            *bit = mirrored(frame, frame.at + *bit, frame.at + *bit + 1).expect("a bit lies in one byte");
        }
        verdict
    }

    const fn gathered(self, nodes: &[Node], width: usize, pieces: &[Piece], frame: Frame) -> Verdict {
        let mut whole = Self { value: 0, unknown: 0, ..self };
        let mut left = pieces;
        let mut seen = 0;
        let mut copies = Verdict::Accept;
        while let [piece, rest @ ..] = left {
            let own = self.get(frame.sub(piece.at));
            let bits = shl(ones(piece.at.width), piece.from);
            if seen & bits == 0 {
                whole.value |= shl(own.value, piece.from);
                whole.unknown |= shl(own.unknown, piece.from);
            } else if (shl(own.value, piece.from) ^ whole.value)
                & bits
                & !(shl(own.unknown, piece.from) | whole.unknown)
                != 0
            {
                return Verdict::Refuse;
            } else if let Some(bit) = (bits & whole.unknown).checked_ilog2() {
                copies = Self::need_piece(pieces, bit as usize, MORE, frame);
            } else if own.unknown != 0 {
                copies = Verdict::need(frame.sub(piece.at), own.unknown, MORE);
            }
            left = rest;
            seen = seen | bits;
        }
        let verdict = whole.nodes(nodes, frame.fresh(width));
        let Verdict::Need { bit, constants } = verdict else { return verdict.and(copies) };
        Self::need_piece(pieces, bit, constants, frame).and(copies)
    }

    /// Asks for a bit of an integer that lies in pieces.
    const fn need_piece(mut pieces: &[Piece], bit: usize, constants: u8, frame: Frame) -> Verdict {
        while let [piece, rest @ ..] = pieces {
            if bit.wrapping_sub(piece.from) < piece.at.width {
                return Verdict::Need { bit: frame.sub(piece.at).at + bit - piece.from, constants };
            }
            pieces = rest;
        }
        Verdict::Need { bit, constants }
    }

    /// For an integer whose low bits lie at `low`, with `head` above them.
    const fn digit(self, nodes: &[Node], own: Frame, low: Frame, head: u128) -> Verdict {
        let Self { value, unknown, .. } = self.get(low);
        Self { value: value | shl(head, low.bits), unknown, ..self }.nodes(nodes, own).shifted(low.at)
    }

    const fn digits(self, mut digits: &[Digit], bias: u128, at: Frame, frame: Frame) -> Verdict {
        let mut number = decided!(self, at).wrapping_sub(bias);
        let mut all = Verdict::Accept;
        while let ([digit, rest @ ..], Verdict::Accept | Verdict::Need { .. }) = (digits, all) {
            if number >= digit.limit {
                return Verdict::Refuse;
            }
            let (above, head) = divide(number, digit.radix, digit.limit);
            number = shl(above, digit.carry.width) | decided!(self, frame.sub(digit.carry));
            all = all.and(self.digit(digit.nodes, frame.fresh(digit.width), frame.sub(digit.low), head));
            digits = rest;
        }
        all
    }

    const fn choice(self, arms: &[Arm], frame: Frame) -> Verdict {
        const ALL: u128 = 1 << 127;
        let own = self.get(frame);
        let catch_all = Arm::catch_all_of(arms);
        let mut otherwise =
            if let Some(arm) = catch_all { self.nodes(arm.nodes, frame) } else { Verdict::Refuse };
        // The arms share no word, so the parts of the words that they take add up.
        let mut left = arms;
        let mut need = None;
        let mut taken = 0u128;
        while let [arm, rest @ ..] = left {
            left = rest;
            match arm.first() {
                _ if arm.catch_all => continue,
                // Most arms of a large choice end here, without the cost of a call.
                Some(&Node::Fixed {
                    at: Span { offset: 0, absolute: true, .. },
                    mask,
                    value,
                    role: Role::Tag,
                }) if (own.value ^ value) & mask & !own.unknown != 0 => continue,
                _ => {}
            }
            let verdict = self.nodes(arm.nodes, frame);
            match verdict {
                Verdict::Accept => return verdict,
                Verdict::Need { bit, constants } => {
                    taken = taken.saturating_add(shr(ALL, constants as usize));
                    need = if need.is_none() { Some(bit) } else { need };
                }
                Verdict::Refuse => {}
            }
            if let Some(catch_all) = catch_all {
                otherwise = otherwise.and(self.leaves_over(arm, verdict, catch_all, frame));
            }
        }
        match (need, otherwise) {
            (None, _) | (_, Verdict::Accept) => otherwise,
            _ if taken == ALL => Verdict::Accept,
            (Some(bit), _) => Verdict::Need { bit, constants: MORE },
        }
    }

    /// Whether the catch-all may have the words that an arm refuses. If it holds only a tag, it may
    /// not have that of the arm.
    const fn leaves_over(self, arm: &Arm, verdict: Verdict, catch_all: &Arm, frame: Frame) -> Verdict {
        let tag = match arm.first() {
            Some(tag @ (Node::Fixed { role: Role::Tag, .. } | Node::Tags { .. }))
                if is_live(arm.nodes) && !catch_all.holds_word(frame.bits) =>
            {
                tag
            }
            _ => match arm.reserved_tag(core::slice::from_ref(catch_all)) {
                Some(tag) => tag,
                None => return Verdict::Accept,
            },
        };
        match (self.node(tag, frame), verdict) {
            (Verdict::Refuse, _) => Verdict::Accept,
            (Verdict::Accept, _) => Verdict::Refuse,
            // The arm asks for nothing but its tag.
            (Verdict::Need { constants, .. }, Verdict::Need { constants: all, .. })
                if constants == all && all != MORE =>
            {
                Verdict::Accept
            }
            (Verdict::Need { bit, .. }, _) => Verdict::Need { bit, constants: MORE },
        }
    }
}
