//! Takes the same random steps on `Thin`s and on plain values, and compares the two after each.

use crate::floors::Floors;
use crate::ledger::{Event, Outcome, catch, take_events};
use crate::steps::{Action, Edit, Panics, SLOTS, Step, Table, Tables, Use};
use crate::subject::{By, Maker};
use bumpalo::Bump;
use fastrand::Rng;
use rig_rep_core::model::{Definition, Value};
use std::collections::BTreeMap;

/// What the build script says of one type.
pub struct Case {
    pub declaration: &'static str,
    pub seed: u64,
    pub is_long: bool,
    pub address_bits: u32,
    /// The oracle's. Without one, an `update` that leaves a refused value aborts.
    pub spare_word: Option<u64>,
    /// By the manual's rule.
    pub word_bytes: usize,
    /// Those of the `Thin` and of an `Option` of it.
    pub sizes: [usize; 2],
    pub tables: for<'a> fn(&'a Bump) -> Tables<'a>,
}

pub struct Sequence<'a> {
    case: &'a Case,
    oracle: Option<&'a Definition>,
    floors: &'a Floors,
    tables: Tables<'a>,
    maker: Maker<'a>,
    /// How many pointees with each number have yet to be dropped.
    live: BTreeMap<u32, usize>,
}

impl<'a> Sequence<'a> {
    /// Takes so many steps, and then drops what is left. With an oracle, it checks each word too.
    pub fn run(case: &Case, oracle: Option<&Definition>, floors: &Floors, rng: &mut Rng, steps: usize) {
        let arena = &Bump::new();
        let maker = Maker {
            rng: rng.fork(),
            arena,
            address_bits: case.address_bits,
            last_id: 0,
            depth: 0,
            wants_refused: false,
            has_refused: false,
        };
        let tables = (case.tables)(arena);
        let mut sequence = Sequence { case, oracle, floors, tables, maker, live: BTreeMap::new() };

        for _ in 0..steps {
            let step = sequence.choose(rng);
            sequence.take(step);
        }
        for slot in 0..SLOTS {
            sequence.take(Step { action: Action::Drop, slot, other: slot, fuse: None });
        }
        assert!(sequence.live.values().all(|count| *count == 0), "some are leaked: {:?}", sequence.live);
    }

    fn choose(&mut self, rng: &mut Rng) -> Step {
        let slot = rng.usize(..SLOTS);
        let mut fuse = (rng.u8(..4) == 0).then(|| rng.choice([0, 0, 0, 1, 2]).unwrap());
        self.maker.wants_refused = rng.u8(..4) == 0;

        let uses =
            [Use::Get, Use::Peek, Use::Compare, Use::Compare, Use::Hash, Use::Format, Use::CloneAndDrop];
        let usage = if rng.u8(..20) == 0 { Use::OnThreads } else { rng.choice(uses).unwrap() };
        let action = match rng.u8(..40) {
            _ if self.tables.plain.is_empty(slot) => Action::New,
            0..4 => Action::New,
            4..8 => Action::Clone,
            8..14 => Action::Use(usage),
            14..18 => Action::UseWhileViewed(usage),
            18 => Action::GetMut,
            19..24 => {
                self.maker.wants_refused = rng.bool();
                Action::Change
            }
            24..35 => {
                let edits = [
                    Edit::Nothing,
                    Edit::Field,
                    Edit::TakePointer,
                    Edit::Assign,
                    Edit::Assign,
                    Edit::Replace,
                ];
                let panics =
                    rng.choice([Panics::Never, Panics::Never, Panics::Before, Panics::After]).unwrap();
                // A refusal aborts if there is no spare word, or if the closure has panicked too.
                let may_be_refused =
                    self.case.spare_word.is_some() && panics != Panics::After && fuse.is_none();
                self.maker.wants_refused &= may_be_refused;
                Action::Update { edit: rng.choice(edits).unwrap(), panics, may_be_refused }
            }
            35..37 => Action::IntoInner,
            37..39 => Action::Drop,
            _ => Action::DropOnThread,
        };

        // A fuse belongs to its thread.
        if usage == Use::OnThreads || action == Action::DropOnThread {
            fuse = None;
        }
        Step { action, slot, other: rng.usize(..SLOTS), fuse }
    }

    fn take(&mut self, step: Step) {
        self.maker.has_refused = false;
        let outcome = |table: &mut dyn Table<'a>, maker: &mut Maker<'a>| {
            let seen = catch(|| table.take(step, maker));
            Outcome { seen, events: take_events() }
        };
        let thin = outcome(&mut *self.tables.thin, &mut self.maker.clone());
        let plain = outcome(&mut *self.tables.plain, &mut self.maker);
        assert_eq!(thin, plain, "the `Thin` is on the left, in {step:?}");

        self.floors.count(step, &plain, self.maker.has_refused);
        self.balance(&thin.events);
        self.compare(step.slot, step);
        if step.action == Action::Clone {
            self.compare(step.other, step);
        }
    }

    /// Both sides hold `Thin`s inside their recursive values, so those need a check of their own.
    fn balance(&mut self, events: &[Event]) {
        for event in events {
            match *event {
                Event::Made(id) | Event::Cloned(id) => *self.live.entry(id).or_default() += 1,
                Event::Lent(id) | Event::Dropped(id) => {
                    let live = self.live.entry(id).or_default();
                    *live =
                        live.checked_sub(1).unwrap_or_else(|| panic!("{id} is dropped twice: {events:?}"));
                }
            }
        }
    }

    fn compare(&mut self, slot: usize, step: Step) {
        let Tables { thin, plain } = &mut self.tables;
        let Ok(wanted) = catch(|| plain.views(slot, By::ContentsAndCounts)) else {
            assert_eq!(thin.word(slot), self.case.spare_word, "slot {slot} has a value, after {step:?}");
            return;
        };
        let views = thin.views(slot, By::ContentsAndCounts);
        assert_eq!(views, wanted, "the `Thin` is on the left, in slot {slot} after {step:?}");
        assert_eq!(take_events(), [], "a look at slot {slot} has effects, after {step:?}");

        let Some(views) = thin.views(slot, By::Address) else { return };
        assert!(views.get == views.peek && views.get_mut == views.peek, "{views:x?}, after {step:?}");
        if let Some(oracle) = self.oracle {
            let word = thin.word(slot).expect("the slot is filled");
            assert_eq!(Ok(Value::fin(word)), oracle.embed(&views.get), "{:x?}, after {step:?}", views.get);
        }
    }
}
