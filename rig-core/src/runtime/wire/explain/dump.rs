//! Turns what a reader passes into lines, so that each byte is on one.
//!
//! Bytes that no hook speaks of, such as a terminator, are shown when the reader is next seen past them.

use super::integer::Integer;
use super::line::{Lines, Spot, Value};
use super::parts::{Here, Walk, variant};
use super::path::{Path, Step, Trail};
use super::slot::Held;
use crate::runtime::bits::Frame;
use crate::runtime::wire::context::{Sight, SlotOf};
use crate::runtime::wire::error::WireError;
use crate::runtime::wire::layout::{Looks, WireLayout};
use crate::shared::framing::{Place, Whole};
use core::fmt::{Display, Result, Write};

pub(super) struct Dump<'a, W> {
    input: &'a [u8],
    lines: Lines<'a, W>,
    path: Path,
    /// The offset up to which the bytes have been shown.
    shown: usize,
    /// The field before those bytes in the same value, and the length of its terminator.
    previous: Option<(Step, usize)>,
    /// Whether the reader is inside a string, which is shown as a whole.
    is_in_string: bool,
}

/// A value that is being read.
#[derive(Clone, Copy)]
pub(super) struct Entered {
    sight: &'static Sight,
    layout: &'static WireLayout,
    tag: u128,
    start: usize,
    lines_before: usize,
    /// The step that its own replaced in the path. Inside a string it has none.
    replaced: Option<Step>,
}

impl<'a, W: Write> Dump<'a, W> {
    pub(super) const fn new(out: W, input: &'a [u8], root: &'static str, is_abridged: bool) -> Self {
        let lines = Lines::new(out, input, is_abridged);
        Self { input, lines, path: Path::new(root), shown: 0, previous: None, is_in_string: false }
    }

    /// The offset of an address. One in other bytes, such as converted ones, moves nothing on.
    fn offset(&self, address: usize) -> usize {
        let offset = address.wrapping_sub(self.input.as_ptr().addr());
        if offset <= self.input.len() { offset } else { self.shown }
    }

    /// Shows the bytes from those that have been shown up to an offset, if there are any.
    fn show_up_to(&mut self, end: usize, field: Step, step: Step, value: Value) {
        if end > self.shown {
            let path = Trail { before: &Trail { before: &self.path, step: field }, step };
            self.lines.field(Spot::of_bytes(self.shown..end), &path, value);
            self.shown = end;
        }
    }

    /// Shows what the reader has passed without a word.
    fn catch_up(&mut self, offset: usize) {
        let Some((field, terminator_len)) = self.previous.take() else {
            return self.show_up_to(offset, Step::NONE, Step::Remark("bytes"), Value::Bytes);
        };
        let terminated = offset.min(self.shown + terminator_len);
        self.show_up_to(terminated, field, Step::Remark("terminator"), Value::Nothing);
        self.show_up_to(offset, field, Step::Remark("padding"), Value::Nothing);
    }

    /// Shows a `Rep` in the run that `rest` begins with. It has not been checked, so one that is wrong is
    /// seen.
    pub(super) fn show(&mut self, sight: &Sight, rest: &[u8]) {
        if self.is_in_string {
            return;
        }

        let offset = self.offset(rest.as_ptr().addr());
        self.catch_up(offset);
        match *sight {
            Sight::Magic(len) if len > rest.len() => {}
            Sight::Magic(len) => {
                self.show_up_to(offset + len, Step::NONE, Step::Remark("magic"), Value::Bytes)
            }
            Sight::Slot(slot) => self.show_slot(slot, rest),
            Sight::Tag(layout, place) => {
                _ = self.show_rep(Step::Remark("tag"), Held::Value(layout), place, rest)
            }
            Sight::Alone(layout, place) => _ = self.show_rep(Step::NONE, Held::Value(layout), place, rest),
            Sight::Element | Sight::Root => {}
        }
    }

    /// A reader goes no further in a run that is cut, so the first slot then shows all that are there.
    fn show_slot(&mut self, first: SlotOf, rest: &[u8]) {
        let is_cut = rest.len() < first.place.run;
        let mut next = Some(first);
        while let Some(slot) = next {
            let is_there = slot.held().is_some_and(|held| self.show_rep(slot.step(), held, slot.place, rest));
            self.previous = Some((slot.step(), 0));
            next = slot.next_in_run().filter(|_| is_cut && is_there);
        }
    }

    /// It gives whether the run has the bytes.
    fn show_rep(&mut self, step: Step, held: Held, place: Place, run: &[u8]) -> bool {
        let Some(bytes) = run.get(place.start..place.end()) else { return false };
        let offset = self.offset(run.as_ptr().addr()) + place.start;
        self.shown = self.shown.max(offset + bytes.len());

        let here = Here {
            integer: &Integer::Stored { bytes, offset, is_big: place.format.is_big_endian() },
            frame: Frame { at: place.shift, bits: place.bits, format: place.format },
            path: &Trail { before: &self.path, step },
        };
        let mut report = |spot: Spot, path: &dyn Display, value: Value| self.lines.field(spot, path, value);
        match held {
            _ if place.bits == 0 => {}
            Held::Value(layout) => Walk::new(&mut report).value(layout, here),
            Held::Word(layout) => Walk::new(&mut report).word(layout, here),
            Held::Plain(value) => report(here.integer.spot(here.frame), here.path, value),
        }
        true
    }

    pub(super) fn enter(
        &mut self,
        sight: &'static Sight,
        tag: u128,
        layout: &'static WireLayout,
        address: usize,
    ) -> Entered {
        let start = self.offset(address);
        let mut replaced = None;
        if !self.is_in_string {
            let step = match (sight, self.previous) {
                (Sight::Slot(slot), _) => slot.step(),
                (Sight::Element, Some((Step::Index(index), _))) => Step::Index(index + 1),
                (Sight::Element, _) => Step::Index(0),
                _ => Step::NONE,
            };
            self.catch_up(start);
            replaced = Some(self.path.push(step));
            self.is_in_string = matches!(layout.looks(), Looks::Bytes | Looks::Text);
        }
        Entered { sight, layout, tag, start, lines_before: self.lines.count, replaced }
    }

    /// Ends a value that was read up to an address.
    pub(super) fn leave(&mut self, entered: &Entered, number: Option<Whole>, address: usize) {
        let Some(replaced) = entered.replaced else { return };
        let end = self.offset(address);
        self.show_journal(entered, end);
        if self.lines.count == entered.lines_before {
            self.show_whole(entered, number, end);
        }
        self.catch_up(end);

        let terminator_len = if let Sight::Slot(slot) = entered.sight { slot.terminator_len() } else { 0 };
        self.previous = Some((self.path.pop(replaced), terminator_len));
        self.is_in_string = false;
    }

    /// Ends a value that could not be read.
    pub(super) fn abandon(&mut self, entered: &Entered) {
        let Some(replaced) = entered.replaced else { return };
        self.show_journal(entered, self.input.len());
        self.path.pop(replaced);
        self.previous = None;
        self.is_in_string = false;
    }

    /// Shows a value of which no part was shown.
    fn show_whole(&mut self, entered: &Entered, number: Option<Whole>, end: usize) {
        let has_outer_tag = matches!(entered.sight, Sight::Slot(slot) if slot.has_outer_tag());
        let variant =
            entered.layout.tags().filter(|_| has_outer_tag).and_then(|tags| variant(tags, entered.tag));
        let value = match (number, variant, entered.layout.looks()) {
            (Some(number), ..) => Value::Number(number),
            (_, Some(variant), _) => Value::Words(variant),
            (.., Looks::Text) => Value::Text,
            (.., Looks::Elements) if end == entered.start => Value::Words("[]"),
            (.., Looks::Other) if end == entered.start => Value::Nothing,
            _ => Value::Bytes,
        };
        self.lines.field(Spot::of_bytes(entered.start..end.max(entered.start)), &self.path, value);
        self.shown = self.shown.max(end);
    }

    /// Shows what a hand-written type read before an offset.
    #[cfg(feature = "std")]
    fn show_journal(&mut self, entered: &Entered, end: usize) {
        if entered.layout.looks() != Looks::Manual {
            return;
        }

        let origin = self.input.as_ptr().addr();
        for entry in crate::runtime::wire::context::journal::take() {
            let bytes = entry.start.wrapping_sub(origin)..entry.end.wrapping_sub(origin);
            if bytes.start < self.shown || bytes.end > end {
                continue;
            }
            let step = Step::Remark(if entry.name.is_empty() { "bytes" } else { entry.name });
            self.catch_up(bytes.start);
            self.show_up_to(bytes.end, Step::NONE, step, entry.number.map_or(Value::Bytes, Value::Number));
        }
    }

    #[cfg(not(feature = "std"))]
    fn show_journal(&mut self, _: &Entered, _: usize) {}

    pub(super) fn finish(mut self, error: Option<WireError>) -> Result {
        if self.shown < self.input.len() {
            self.lines.field(Spot::of_bytes(self.shown..self.input.len()), &"(not read)", Value::Bytes);
        }
        if let Some(error) = error {
            self.lines.error(&error);
        }
        self.lines.result
    }
}
