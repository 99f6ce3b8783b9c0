//! The parts of a `Rep`, from its layout and its bits. The bits need not be those of a value.

use super::integer::Integer;
use super::line::{Spot, Value};
use super::path::{Step as PathStep, Trail};
use crate::runtime::bits::{Frame, char_of_rank, divide};
use crate::runtime::layout::Layout;
use crate::runtime::layout::descent::{Array, Coded, Inner, Number, Powers, Step};
use crate::runtime::layout::node::{Arm, Coding, Node, Role, Scalar, ScalarKind, is_live};
use crate::runtime::wire::layout::is_byte;
use crate::shared::arith::{is_among, shl};
use crate::shared::flags::Flags;
use crate::shared::framing::Whole;
use core::fmt::Display;
use core::net::IpAddr;

/// How well some bits suit some nodes, from the worst to the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// They are those of another variant.
    Foreign,
    Invalid,
    Valid,
}

impl Fit {
    #[inline]
    const fn valid_or(self, holds: bool) -> Self {
        if holds { Self::Valid } else { self }
    }
}

/// The bits that a walk has come to, and their path.
#[derive(Clone, Copy)]
pub(super) struct Here<'h> {
    pub(super) integer: &'h Integer<'h>,
    pub(super) frame: Frame,
    pub(super) path: &'h dyn Display,
}

impl<'h> Here<'h> {
    #[inline]
    const fn then(&self, step: PathStep) -> Trail<'h> {
        Trail { before: self.path, step }
    }

    #[inline]
    const fn at(self, frame: Frame) -> Self {
        Self { frame, ..self }
    }
}

/// Goes through the nodes that some bits select.
pub(super) struct Walk<'w, F> {
    /// It is given each part. A walk that only tries an arm has none.
    report: Option<&'w mut F>,
    /// The bits that have told the current arm from the others.
    tags: Spot,
}

impl<'w, F: FnMut(Spot, &dyn Display, Value)> Walk<'w, F> {
    pub(super) const fn new(report: &'w mut F) -> Self {
        Self { report: Some(report), tags: Spot::NOWHERE }
    }

    /// A value of the type `of`, in the format around it.
    pub(super) fn value(&mut self, of: &Layout, here: Here<'_>) {
        self.leaf(of, &Inner::leaf(of, here.frame), here);
    }

    /// The same where the frame holds the type's own integer.
    pub(super) fn word(&mut self, of: &Layout, here: Here<'_>) {
        self.typed(of, here.at(Frame { at: here.frame.at, ..Frame::raw(of) }));
    }

    /// What the nodes would find, and the bits of their tags.
    fn trial(nodes: &[Node], here: Here<'_>) -> (Fit, Spot) {
        let mut walk = Walk::<F> { report: None, tags: Spot::NOWHERE };
        let fit = walk.nodes(nodes, here);
        (fit, walk.tags)
    }

    fn say(&mut self, spot: Spot, path: &dyn Display, value: Value) {
        if let (Some(report), false) = (&mut self.report, spot.is_nowhere()) {
            report(spot, path, value);
        }
    }

    fn say_frame(&mut self, here: Here<'_>, value: Value) {
        if self.report.is_some() {
            self.say(here.integer.spot(here.frame), here.path, value);
        }
    }

    fn nodes(&mut self, nodes: &[Node], here: Here<'_>) -> Fit {
        let mut fit = Fit::Valid;
        for node in nodes {
            fit = fit.min(self.node(node, here));
            if fit == Fit::Foreign && self.report.is_none() {
                break;
            }
        }
        fit
    }

    fn node(&mut self, node: &Node, around: Here<'_>) -> Fit {
        let path = around.then(PathStep::Part(node.name().as_str()));
        let here = Here { path: &path, ..around };
        match node.step(here.frame) {
            Step::Live(is_live) => Fit::Foreign.valid_or(is_live),
            Step::Scalar(scalar) => self.scalar(scalar, here),
            Step::Flag { at, inverted } => {
                self.say_frame(here.at(at), Value::Truth((here.integer.get(at) == 1) != inverted));
                Fit::Valid
            }
            Step::Fixed { at, mask, value, role } => self.fixed(mask, value, role, here.at(at)),
            Step::Tags { at, ranges, .. } => {
                let tag = here.integer.get(at);
                here.integer.mark(at, &mut self.tags);
                Fit::Foreign
                    .valid_or(ranges.iter().any(|[first, last]| is_among(tag, *first, *last, at.bits)))
            }
            Step::Padding { at, ignored } => self.padding(ignored, here.at(at)),
            // The names in an arm begin with that of the choice.
            Step::Choice(arms) => self.choice(arms, &path, around),
            Step::Leaf(of, inner) => self.leaf(of, &inner, here),
            Step::Coded(coded) => self.coded(&coded, here),
            Step::Inner(inner) => self.inner(&inner, None, here),
            Step::Array(array) => self.array(&array, here),
            Step::Number(number) => self.number(&number, here),
            Step::Powers(powers) => self.powers(&powers, here),
        }
    }

    fn scalar(&mut self, scalar: &Scalar, here: Here<'_>) -> Fit {
        let bits = scalar.value(here.integer.get(here.frame), here.frame.bits);
        let value = match (scalar.kind, scalar.bits, char::from_u32(bits as u32)) {
            (ScalarKind::Bool, ..) if bits <= 1 => Value::Truth(bits == 1),
            (ScalarKind::Float, 32, _) => Value::Single(f32::from_bits(bits as u32)),
            (ScalarKind::Float, 64, _) => Value::Double(f64::from_bits(bits as u64)),
            (ScalarKind::Char, _, Some(character)) => Value::Char(character),
            _ => Value::Number(Whole::of_bits(bits, scalar.is_signed())),
        };
        self.say_frame(here, value);
        Fit::Invalid.valid_or(scalar.allows(bits))
    }

    fn fixed(&mut self, mask: u128, value: u128, role: Role, here: Here<'_>) -> Fit {
        let holds = (here.integer.get(here.frame) ^ value) & mask == 0;
        if role == Role::Tag {
            here.integer.mark_masked(here.frame, mask, &mut self.tags);
            return Fit::Foreign.valid_or(holds);
        }

        let mut spot = Spot::NOWHERE;
        here.integer.mark_masked(here.frame, mask, &mut spot);
        let remark = if role == Role::Constant { "constant" } else { "padding" };
        self.say(spot, &here.then(PathStep::Remark(remark)), Value::Nothing);
        Fit::Invalid.valid_or(holds || role == Role::Ignored)
    }

    fn padding(&mut self, is_ignored: bool, here: Here<'_>) -> Fit {
        self.say_frame(Here { path: &here.then(PathStep::Remark("padding")), ..here }, Value::Nothing);
        let is_zero = |done| here.integer.get(here.frame.abs(done, here.frame.bits - done)) == 0;
        Fit::Invalid.valid_or(is_ignored || (0..here.frame.bits).step_by(128).all(is_zero))
    }

    /// The arm that some bits are meant as, even if they are no value of it, and the bits of its tags.
    fn select<'n>(arms: &'n [Arm], here: Here<'_>) -> Option<(&'n Arm, Fit, Spot)> {
        let mut catch_all = None;
        let mut spoilt = None;
        for arm in arms.iter().filter(|arm| is_live(arm.nodes)) {
            let (fit, tags) = Self::trial(arm.nodes, here);
            match fit {
                Fit::Foreign => {}
                _ if arm.catch_all => catch_all = Some((arm, fit, tags)),
                Fit::Valid => return Some((arm, fit, tags)),
                Fit::Invalid if tags.is_nowhere() => {}
                Fit::Invalid => spoilt = Some((arm, fit, tags)),
            }
        }

        let is_left_over = matches!(catch_all, Some((_, Fit::Valid, _)))
            && spoilt.is_none_or(|(arm, ..)| arm.reserved_tag(arms).is_none());
        if is_left_over { catch_all } else { spoilt.or(catch_all) }
    }

    fn choice(&mut self, arms: &[Arm], path: &dyn Display, here: Here<'_>) -> Fit {
        let Some((arm, fit, tags)) = Self::select(arms, here) else {
            self.say_frame(Here { path, ..here }, Value::Words("(no variant)"));
            return Fit::Invalid;
        };

        if self.report.is_some() {
            self.say(tags, path, Value::Words(variant_of(arm)));
            self.nodes(arm.nodes, here);
        }
        fit
    }

    fn leaf(&mut self, of: &Layout, inner: &Inner, here: Here<'_>) -> Fit {
        if of.bits == 0 {
            return Fit::Invalid.valid_or(of.flags.is_inhabited());
        }
        self.typed(of, Here { integer: &here.integer.inside(inner, None), frame: inner.frame, ..here })
    }

    /// A value of another type, in the frame of its nodes. Its tags are not those of the arm around it.
    fn typed(&mut self, of: &Layout, here: Here<'_>) -> Fit {
        if let Some(address) = address(of, here) {
            self.say_frame(here, Value::Address(address));
            return Fit::Valid;
        }

        // A `Lenient` is shown as its word only where that means nothing.
        if let Some(meaning) = of.meaning.filter(|_| self.report.is_some()) {
            let word = here.at(Frame { at: here.frame.at, ..Frame::raw(meaning) });
            if Self::trial(meaning.nodes, word).0 == Fit::Valid {
                return self.typed(meaning, word);
            }
        }

        let tags = self.tags;
        let fit = self.nodes(of.nodes, here);
        self.tags = tags;
        fit.max(Fit::Invalid)
    }

    fn coded(&mut self, coded: &Coded, here: Here<'_>) -> Fit {
        if coded.is_wide() {
            return self.leaf(coded.of, &coded.integer(), here);
        }

        let code = here.integer.get(coded.at);
        let decoded = match coded.coding {
            Coding::Rank => char_of_rank(code, true).map(u128::from),
            _ => coded.decode(code),
        };
        let Some(value) = decoded else {
            self.say_frame(here.at(coded.at), Value::Words("(no value)"));
            return Fit::Invalid;
        };
        let integer = Integer::Decoded { value, at: coded.at, outer: here.integer };
        self.typed(coded.of, Here { integer: &integer, frame: Frame::raw(coded.of), ..here })
    }

    fn inner(&mut self, inner: &Inner, digit: Option<(u128, Frame)>, here: Here<'_>) -> Fit {
        self.nodes(
            inner.nodes,
            Here { integer: &here.integer.inside(inner, digit), frame: inner.frame, ..here },
        )
    }

    fn array(&mut self, array: &Array, here: Here<'_>) -> Fit {
        // Elements of no bits show nothing, however many there are.
        if array.at.bits == 0 {
            return Fit::Valid;
        }

        let is_shown = self.report.is_some();
        if is_shown && is_string(array, here) {
            self.say_frame(here.at(array.at), Value::Bytes);
            return Fit::Valid;
        }

        let mut fit = Fit::Valid;
        for index in 0..array.len {
            let path = here.then(PathStep::Index(index));
            fit = fit.min(self.nodes(array.nodes, Here { frame: array.element(index), path: &path, ..here }));
        }
        fit
    }

    /// Under `compact` and `dense`, the range of the number tells the arm.
    fn number(&mut self, number: &Number, here: Here<'_>) -> Fit {
        here.integer.mark(number.at, &mut self.tags);
        let mut left = here.integer.get(number.at).wrapping_sub(number.bias);
        let mut fit = Fit::Valid;
        for (position, digit) in number.digits.iter().enumerate() {
            if left >= digit.limit {
                self.say_frame(here.at(number.at), Value::Words("(no value)"));
                return if position == 0 { Fit::Foreign } else { Fit::Invalid };
            }
            let (quotient, remainder) = divide(left, digit.radix, digit.limit);
            left = shl(quotient, digit.carry.width) | here.integer.get(number.carry(digit));
            fit = fit.min(self.inner(&number.integer(digit), Some((remainder, number.at)), here));
        }
        fit
    }

    fn powers(&mut self, powers: &Powers<'_>, here: Here<'_>) -> Fit {
        let radix = powers.radix;
        let mut fit = Fit::Valid;
        for index in 0..radix.len {
            let path = here.then(PathStep::Index(index));
            let element = Here { path: &path, ..here };
            let (at, limit) = powers.block(index);
            let block = here.integer.get(at);
            if block >= limit {
                self.say_frame(element.at(at), Value::Words("(no value)"));
                return Fit::Invalid;
            }

            let weight = radix.radix.pow((index % radix.per_block) as u32);
            let digit = block / weight % radix.radix;
            fit = fit.min(self.inner(&powers.element(index), Some((digit, at)), element));
        }
        fit
    }
}

/// The name of the variant that has a tag, given the layout of the tags.
#[inline]
pub(super) fn variant(tags: &Layout, tag: u128) -> Option<&'static str> {
    let mut name = None;
    let mut report = |_: Spot, _: &dyn Display, value: Value| {
        if let Value::Words(variant) = value {
            name = Some(variant);
        }
    };
    let integer = &Integer::Stored { bytes: &tag.to_le_bytes(), offset: 0, is_big: false };
    Walk::new(&mut report).word(tags, Here { integer, frame: Frame::raw(tags), path: &"" });
    name
}

/// The name of an arm, without the way to its choice.
#[inline]
fn variant_of(arm: &Arm) -> &'static str {
    arm.name.as_str().rsplit('.').next().unwrap_or("")
}

/// Whether an array holds bytes that lie in the input as they are, and in their order.
#[inline]
fn is_string(array: &Array, here: Here<'_>) -> bool {
    let [Node::Leaf { of, coding: Coding::Plain, .. }] = array.nodes else { return false };
    if !is_byte(of) || array.stride != 8 {
        return false;
    }

    let all = here.integer.spot(array.at);
    let first = here.integer.spot(array.element(0));
    all.is_whole(array.len) && first.is_whole(1) && first.bytes().start == all.bytes().start
}

/// The value, if the type is an IP address.
#[inline]
fn address(of: &Layout, here: Here<'_>) -> Option<IpAddr> {
    let octet = |index: usize| here.integer.get(here.frame.seq(8 * index, 8)) as u8;
    match of.name {
        _ if !of.flags.has(Flags::BY_OCTETS) => None,
        "Ipv4Addr" => Some(core::array::from_fn::<_, 4, _>(octet).into()),
        "Ipv6Addr" => Some(core::array::from_fn::<_, 16, _>(octet).into()),
        _ => None,
    }
}
