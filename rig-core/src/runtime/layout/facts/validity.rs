//! Whether a layout accepts a word of which only some bits are decided.
//!
//! The user's own code has no say here, since a constant cannot call it.

use super::partial::{MORE, Partial, Question, Verdict};
use crate::runtime::bits::{Frame, Span, char_of_rank, divide};
use crate::runtime::layout::Layout;
use crate::runtime::layout::descent::{Array, Coded, Inner, Link, Number, Powers, Step, Stretch};
use crate::runtime::layout::node::{Arm, Coding, Node, Role, Scalar, is_live};
use crate::shared::arith::{is_among, ones, shl, shr};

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
    pub(super) const fn nodes(self, mut nodes: &[Node], frame: Frame) -> Verdict {
        let must_be_packed = matches!(self.question, Question::IsPacked);
        let mut all = Verdict::Accept;
        while let ([node, rest @ ..], Verdict::Accept | Verdict::Need { .. }) = (nodes, all) {
            let verdict = match node.step(frame) {
                Step::Live(true) | Step::Flag { .. } => Verdict::Accept,
                Step::Live(false) => Verdict::Refuse,
                Step::Scalar(scalar) => self.scalar(scalar, frame),
                Step::Fixed { role: Role::Ignored, .. } | Step::Padding { ignored: true, .. }
                    if !must_be_packed =>
                {
                    Verdict::Accept
                }
                Step::Fixed { at, mask, value, .. } => self.fixed(mask, value, at),
                Step::Padding { at, .. } => self.fixed(u128::MAX, 0, at),
                Step::Tags { at, written: Some(tag), .. } if must_be_packed => self.fixed(u128::MAX, tag, at),
                Step::Tags { at, ranges, .. } => self.tags(ranges, at),
                Step::Choice(arms) => self.choice(arms, frame),
                Step::Leaf(of, inner) => match self.by_summary(of, inner.at.bits == of.bits) {
                    Some(verdict) => verdict,
                    None => self.inner(&inner, 0),
                },
                Step::Coded(coded) => match self.by_summary(coded.of, false) {
                    Some(verdict) => verdict,
                    None => self.coded(&coded),
                },
                Step::Inner(inner) => self.inner(&inner, 0),
                Step::Array(array) => self.array(&array),
                Step::Number(number) => self.number(&number),
                Step::Powers(powers) => self.powers(&powers),
            };
            all = all.and(verdict);
            nodes = rest;
        }
        all
    }

    const fn fixed(self, mask: u128, value: u128, frame: Frame) -> Verdict {
        let found = self.get(frame);
        match found.unknown & mask {
            _ if found.contradicts(mask, value) => Verdict::Refuse,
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

    /// The verdict on a nested type, where that needs no walk. It `is_its_integer` if it is neither coded nor
    /// widened.
    const fn by_summary(self, of: &Layout, is_its_integer: bool) -> Option<Verdict> {
        match (of.summary, self.question) {
            _ if !of.flags.is_inhabited() => Some(Verdict::Refuse),
            (None, _) | (_, Question::IsPacked) => None,
            (Some(summary), _) if summary.accepts_all && is_its_integer => Some(Verdict::Accept),
            (_, Question::PlainlyUnpacks) => Some(Verdict::Refuse),
            (_, Question::Unpacks) => None,
        }
    }

    const fn coded(self, coded: &Coded) -> Verdict {
        match coded.coding {
            Coding::Rank if char_of_rank(decided!(self, coded.at), true).is_some() => Verdict::Accept,
            Coding::Rank => Verdict::Refuse,
            _ if coded.is_wide() => self.inner(&coded.integer(), 0),
            Coding::Key if coded.of.has_every_key() => Verdict::Accept,
            _ if self.is_worth_opening(coded) => self.inner(&coded.integer(), 0),
            _ => match coded.decode(decided!(self, coded.at)) {
                Some(value) => Self { value, unknown: 0, ..self }.nodes(coded.of.nodes, Frame::raw(coded.of)),
                None => Verdict::Refuse,
            },
        }
    }

    /// Whether the nodes of a coded type can be asked before all of its bits are decided. A summary does
    /// without that, since every type would pay for it.
    const fn is_worth_opening(self, coded: &Coded) -> bool {
        !matches!(self.question, Question::PlainlyUnpacks)
            && self.get(coded.at).unknown != 0
            && coded.is_any_integer()
    }

    /// Puts an inner integer together from its stretches, with `digit` above them, and asks its nodes.
    const fn inner(self, inner: &Inner, digit: u128) -> Verdict {
        if matches!(inner.link, Link::Same) {
            return self.nodes(inner.nodes, inner.frame);
        }
        let mut integer = Self { value: shl(digit, inner.at.bits), unknown: 0, ..self };
        let mut copies_agree = Verdict::Accept;
        let mut seen = 0;
        let mut index = 0;
        while let Some(Stretch { from, to }) = inner.stretch(index) {
            let stored = self.get(to);
            let mask = shl(ones(to.bits), from);
            let value = shl(stored.value, from);
            let unknown = shl(stored.unknown, from);
            if seen & mask == 0 {
                integer.value |= value;
                integer.unknown |= unknown;
            } else if integer.contradicts(mask & !unknown, value) {
                return Verdict::Refuse;
            } else if mask & integer.unknown != 0 {
                copies_agree = Verdict::need(inner.frame, mask & integer.unknown, MORE).outside(inner);
            } else if stored.unknown != 0 {
                copies_agree = Verdict::need(to, stored.unknown, MORE);
            }
            seen |= mask;
            index += 1;
        }
        integer.nodes(inner.nodes, inner.frame).outside(inner).and(copies_agree)
    }

    const fn array(self, array: &Array) -> Verdict {
        let mut all = Verdict::Accept;
        let mut index = 0;
        // Elements of no bits are all alike.
        while index < array.len && (array.stride > 0 || index == 0) {
            all = all.and(self.nodes(array.nodes, array.element(index)));
            index += 1;
        }
        all
    }

    const fn number(self, number: &Number) -> Verdict {
        let mut left = decided!(self, number.at).wrapping_sub(number.bias);
        let mut digits = number.digits;
        let mut all = Verdict::Accept;
        while let ([digit, rest @ ..], Verdict::Accept | Verdict::Need { .. }) = (digits, all) {
            if left >= digit.limit {
                return Verdict::Refuse;
            }
            let (quotient, remainder) = divide(left, digit.radix, digit.limit);
            left = shl(quotient, digit.carry.width) | decided!(self, number.carry(digit));
            all = all.and(self.inner(&number.integer(digit), remainder));
            digits = rest;
        }
        all
    }

    const fn powers(self, powers: &Powers<'_>) -> Verdict {
        let radix = powers.radix;
        let mut all = Verdict::Accept;
        let mut index = 0;
        while index < radix.len {
            let (at, limit) = powers.block(index);
            let block = decided!(self, at);
            if block >= limit {
                return Verdict::Refuse;
            }
            let weight = radix.radix.pow((index % radix.per_block) as u32);
            all = all.and(self.inner(&powers.element(index), block / weight % radix.radix));
            index += 1;
        }
        all
    }

    const fn choice(self, arms: &[Arm], frame: Frame) -> Verdict {
        const ALL: u128 = 1 << 127;
        let word = self.get(frame);
        let catch_all = Arm::catch_all_of(arms);
        let mut otherwise =
            if let Some(arm) = catch_all { self.nodes(arm.nodes, frame) } else { Verdict::Refuse };
        let mut left = arms;
        let mut need = None;
        // The arms share no word, so the shares of the words that they take add up, to at most `ALL`.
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
                }) if (word.value ^ value) & mask & !word.unknown != 0 => continue,
                _ => {}
            }
            let verdict = self.nodes(arm.nodes, frame);
            match verdict {
                Verdict::Accept => return verdict,
                Verdict::Need { bit, constants } => {
                    taken = taken.saturating_add(shr(ALL, constants as usize));
                    need = if need.is_none() { Some(bit) } else { need };
                }
                Verdict::Refuse if catch_all.is_some() && self.is_alias(arm, frame) => return verdict,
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

    /// Whether a word that an arm does not pack to unpacks as that arm all the same, so that no other has it.
    const fn is_alias(self, arm: &Arm, frame: Frame) -> bool {
        matches!(self.question, Question::IsPacked)
            && matches!(Self { question: Question::Unpacks, ..self }.nodes(arm.nodes, frame), Verdict::Accept)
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
        match (self.nodes(core::slice::from_ref(tag), frame), verdict) {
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
