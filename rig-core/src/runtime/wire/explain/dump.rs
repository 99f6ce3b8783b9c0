//! Turns what a reader passes into lines, so that each bit is on one.
//!
//! Bits that no hook speaks of, such as a terminator, are shown when the reader is next seen past them. A
//! position counts the bits from the start of the input.

use super::integer::Integer;
use super::line::{Lines, Spot, Value};
use super::parts::{Here, Walk, variant};
use super::path::{Path, Step, Trail};
use super::slot::Held;
use crate::runtime::bits::Frame;
use crate::runtime::wire::context::{Point, Sight, SlotOf};
use crate::runtime::wire::error::WireError;
use crate::runtime::wire::layout::{Looks, WireLayout};
use crate::shared::format::Format;
use crate::shared::framing::{Place, Whole};
use core::fmt::{Display, Result, Write};
use core::ops::Range;

pub(super) struct Dump<'a, W> {
    input: &'a [u8],
    lines: Lines<'a, W>,
    path: Path,
    /// The position up to which the bits have been shown.
    shown: u64,
    /// The bytes before that which are still to come, in a run whose fields lie from last to first.
    awaited: Range<u64>,
    /// The order of the last bit stream, which alone has positions inside a byte.
    is_big: bool,
    /// The field before those bits in the same value, and the width of its terminator.
    previous: Option<(Step, u64)>,
    /// What the slot of a bit stream that was last entered says of its `Rep`.
    held: Option<Held>,
    /// Whether the reader is inside a string, which is shown as a whole.
    is_in_string: bool,
}

/// A value that is being read.
#[derive(Clone, Copy)]
pub(super) struct Entered {
    sight: &'static Sight,
    layout: &'static WireLayout,
    tag: u128,
    start: u64,
    lines_before: usize,
    /// The step that its own replaced in the path. Inside a string it has none.
    replaced: Option<Step>,
}

/// The position of a byte.
#[inline]
const fn position_of(offset: usize) -> u64 {
    8 * offset as u64
}

impl<'a, W: Write> Dump<'a, W> {
    pub(super) const fn new(out: W, input: &'a [u8], root: &'static str, is_abridged: bool) -> Self {
        Self {
            input,
            lines: Lines::new(out, input, is_abridged),
            path: Path::new(root),
            shown: 0,
            awaited: 0..0,
            is_big: true,
            previous: None,
            held: None,
            is_in_string: false,
        }
    }

    /// The position of the bit at an address, unless it lies in other bytes.
    fn position(&self, address: u128) -> Option<u64> {
        let position = address.checked_sub(Point::of_bytes(self.input).address())?;
        u64::try_from(position).ok().filter(|position| *position <= position_of(self.input.len()))
    }

    /// Notes the order at a cursor, and gives its position.
    fn arrive(&mut self, point: Point<'_>) -> u64 {
        self.is_big = point.is_big.unwrap_or(self.is_big);
        self.position(point.address()).unwrap_or(self.shown)
    }

    /// Shows the bits from those that have been shown up to a position, if there are any.
    fn show_up_to(&mut self, end: u64, field: Step, step: Step, value: Value) {
        if end > self.shown {
            let path = Trail { before: &Trail { before: &self.path, step: field }, step };
            self.lines.field(Spot::of_bits(self.shown..end, self.is_big), &path, value);
            self.shown = end;
        }
    }

    /// Shows what the reader has passed without a word.
    fn catch_up(&mut self, position: u64) {
        let Some((field, terminator_bits)) = self.previous.take() else {
            return self.show_up_to(position, Step::NONE, Step::Remark("bytes"), Value::Bytes);
        };
        let terminated = position.min(self.shown + terminator_bits);
        self.show_up_to(terminated, field, Step::Remark("terminator"), Value::Nothing);
        self.show_up_to(position, field, Step::Remark("padding"), Value::Nothing);
    }

    /// Shows a `Rep` that is at a cursor, or in the run there. It has not been checked, so one that is wrong
    /// is seen.
    pub(super) fn show(&mut self, sight: &Sight, point: Point<'_>) {
        if self.is_in_string {
            return;
        }

        let position = self.arrive(point);
        self.catch_up(position);
        match *sight {
            Sight::Slot(slot) => self.show_slot(slot, point.rest),
            Sight::Magic(len) if len <= point.rest.len() => {
                let end = position + position_of(len);
                self.show_up_to(end, Step::NONE, Step::Remark("magic"), Value::Bytes);
            }
            Sight::Tag(layout, place) => {
                self.show_in_run(Step::Remark("tag"), Held::of(layout), place, point.rest);
            }
            Sight::Alone(layout, place) => {
                self.show_in_run(Step::NONE, Held::of(layout), place, point.rest);
            }
            Sight::Streamed(layout, bits) => {
                let available = position_of(point.rest.len()) + u64::from(point.loaded);
                if bits as u64 <= available {
                    self.show_streamed(self.held.unwrap_or(Held::of(layout)), position, bits);
                }
            }
            _ => {}
        }
    }

    /// A reader goes no further in a run that is cut, so the first slot then shows all that are there.
    fn show_slot(&mut self, first: SlotOf, run: &[u8]) {
        let is_cut = run.len() < first.place.run;
        let mut next = Some(first);
        while let Some(slot) = next {
            let is_there =
                slot.held().is_some_and(|held| self.show_in_run(slot.step(), held, slot.place, run));
            self.previous = Some((slot.step(), 0));
            next = slot.next_in_run().filter(|_| is_cut && is_there);
        }
    }

    /// It gives whether the run has the bytes.
    fn show_in_run(&mut self, step: Step, held: Held, place: Place, run: &[u8]) -> bool {
        let Some(bytes) = run.get(place.start..place.end()) else { return false };
        let Some(start) = self.position(Point::of_bytes(bytes).address()) else { return false };
        self.show_parts(step, held, start, Frame { at: place.shift, bits: place.bits, format: place.format });

        self.awaited =
            if place.opens { self.shown..start } else { self.awaited.start..self.awaited.end.min(start) };
        self.shown = self.shown.max(start + position_of(bytes.len()));
        true
    }

    fn show_streamed(&mut self, held: Held, start: u64, bits: usize) {
        let passed = (start % 8) as usize;
        let format = if self.is_big { Format::BIG } else { Format::LITTLE };
        let bytes = Frame::new((passed + bits).next_multiple_of(8), format);
        self.show_parts(Step::NONE, held, start, bytes.seq(passed, bits));
        self.shown = self.shown.max(start + bits as u64);
    }

    /// Shows a frame of the integer whose first byte has the position `start` in it.
    fn show_parts(&mut self, step: Step, held: Held, start: u64, frame: Frame) {
        let offset = (start / 8) as usize;
        let len = (frame.at + frame.bits).div_ceil(8);
        let Some(bytes) = self.input.get(offset..offset + len).filter(|_| frame.bits > 0) else { return };

        let here = Here {
            integer: &Integer::Stored { bytes, offset, is_big: frame.format.is_big_endian() },
            frame,
            path: &Trail { before: &self.path, step },
        };
        let mut report = |spot: Spot, path: &dyn Display, value: Value| self.lines.field(spot, path, value);
        match held {
            Held::Value(layout) => Walk::new(&mut report).value(layout, here),
            Held::Word(layout) => Walk::new(&mut report).word(layout, here),
            Held::Plain(value) => report(here.integer.spot(frame), here.path, value),
        }
    }

    pub(super) fn enter(
        &mut self,
        sight: &'static Sight,
        tag: u128,
        layout: &'static WireLayout,
        point: Point<'_>,
    ) -> Entered {
        let start = self.arrive(point);
        let mut replaced = None;
        if !self.is_in_string {
            let step = match (sight, self.previous) {
                (Sight::Slot(slot), _) => slot.step(),
                (Sight::Element, Some((Step::Index(index), _))) => Step::Index(index + 1),
                (Sight::Element, _) => Step::Index(0),
                (Sight::Remark(remark), _) => Step::Remark(remark),
                _ => Step::NONE,
            };
            self.catch_up(start);
            replaced = Some(self.path.push(step));

            self.held = if let Sight::Slot(slot) = sight { slot.held() } else { None };
            let has_bytes = start % 8 == 0 && !matches!(sight, Sight::Slot(slot) if slot.is_narrowed());
            self.is_in_string = has_bytes && matches!(layout.looks(), Looks::Bytes | Looks::Text);
        }
        Entered { sight, layout, tag, start, lines_before: self.lines.count, replaced }
    }

    /// Ends a value that was read up to a cursor.
    pub(super) fn leave(&mut self, entered: &Entered, number: Option<Whole>, point: Point<'_>) {
        let Some(replaced) = entered.replaced else { return };
        let end = self.arrive(point);
        self.show_journal(entered, end);
        if self.lines.count == entered.lines_before {
            self.show_whole(entered, number, end);
        }
        self.catch_up(end);

        let terminator_bits = if let Sight::Slot(slot) = entered.sight { slot.terminator_bits() } else { 0 };
        self.previous = Some((self.path.pop(replaced), terminator_bits));
        self.is_in_string = false;
    }

    /// Ends a value that could not be read.
    pub(super) fn abandon(&mut self, entered: &Entered) {
        let Some(replaced) = entered.replaced else { return };
        self.show_journal(entered, u64::MAX);
        self.path.pop(replaced);
        self.previous = None;
        self.is_in_string = false;
    }

    /// Shows a value of which no part was shown.
    fn show_whole(&mut self, entered: &Entered, number: Option<Whole>, end: u64) {
        let has_outer_tag = matches!(entered.sight, Sight::Slot(slot) if slot.has_outer_tag());
        let tags = entered.layout.tags().filter(|_| has_outer_tag);
        let variant = tags.and_then(|tags| variant(tags, entered.tag));
        let is_unit = entered.layout.as_fixed().is_some_and(|layout| layout.bits == 0);
        let is_empty = end <= entered.start;
        let value = match (number, variant, entered.layout.looks()) {
            (_, Some(variant), _) => Value::Words(variant),
            (.., Looks::Text) => Value::Text,
            (.., Looks::Elements) if is_empty => Value::Words("[]"),
            // A bit stream reads magic bytes, and a field with `skip`, as a `Rep` of no bits.
            _ if is_unit && is_empty => return,
            _ if is_unit => Value::Bytes,
            (Some(number), ..) => Value::Number(number),
            (.., Looks::Other | Looks::Manual) if is_empty => Value::Nothing,
            _ => Value::Bytes,
        };
        self.lines.field(Spot::of_bits(entered.start..end, self.is_big), &self.path, value);
        self.shown = self.shown.max(end);
    }

    /// Shows what a hand-written type read before a position.
    #[cfg(feature = "explain_by_hand")]
    fn show_journal(&mut self, entered: &Entered, limit: u64) {
        if entered.layout.looks() != Looks::Manual {
            return;
        }

        for entry in crate::runtime::wire::context::journal::take() {
            let start = self.position(entry.start).filter(|start| *start >= self.shown);
            let end = self.position(entry.end).filter(|end| *end <= limit);
            if let (Some(start), Some(end)) = (start, end) {
                let value = entry.number.map_or(Value::Bytes, Value::Number);
                self.catch_up(start);
                self.show_up_to(end, Step::NONE, Step::Remark(entry.name), value);
            }
        }
    }

    #[cfg(not(feature = "explain_by_hand"))]
    fn show_journal(&mut self, _: &Entered, _: u64) {}

    pub(super) fn finish(mut self, error: Option<WireError>) -> Result {
        for unread in [self.awaited, self.shown..position_of(self.input.len())] {
            if !unread.is_empty() {
                self.lines.field(Spot::of_bits(unread, self.is_big), &"(not read)", Value::Bytes);
            }
        }
        if let Some(error) = error {
            self.lines.error(&error);
        }
        self.lines.result
    }
}
