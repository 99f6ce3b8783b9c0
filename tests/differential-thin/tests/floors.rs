//! The cases that the random steps must reach, so that the tests cannot pass by missing them.

use crate::floor::Floor;
use crate::ledger::{Event, Outcome, Panic};
use crate::steps::{Action, Edit, Panics, Step, Use};

/// In fewer, a case may be missed by chance.
const ENOUGH_STEPS: usize = 15_000;

/// They count the steps on all the types.
pub struct Floors(Vec<(Floor, Test)>);

type Test = fn(&Done<'_>) -> bool;

struct Done<'a> {
    step: Step,
    outcome: &'a Outcome,
    has_refused: bool,
}

impl Done<'_> {
    fn has_panicked(&self) -> bool {
        self.outcome.seen == Err(Panic::Planned)
    }

    fn is_refused(&self) -> bool {
        self.has_refused && matches!(self.outcome.seen, Err(Panic::Holder(_)))
    }

    fn drops(&self) -> usize {
        self.outcome.events.iter().filter(|event| matches!(event, Event::Dropped(_))).count()
    }

    fn is_update(&self, wanted_edit: Edit, wanted_panics: Panics) -> bool {
        let Action::Update { edit, panics, .. } = self.step.action else { return false };
        edit == wanted_edit && panics == wanted_panics
    }
}

impl Floors {
    pub fn new() -> Self {
        let tests: [(&str, usize, Test); 14] = [
            ("steps that do not panic", 50, |done| done.outcome.seen.is_ok()),
            ("steps that drop a pointee", 3, |done| done.drops() > 0),
            ("steps that drop nested pointees", 0, |done| done.drops() > 1),
            ("clones that panic", 0, |done| done.step.action == Action::Clone && done.has_panicked()),
            ("drops that panic", 0, |done| done.step.action == Action::Drop && done.has_panicked()),
            ("drops that panic in an update", 0, |done| {
                done.is_update(Edit::Assign, Panics::Never) && done.has_panicked()
            }),
            ("pointers that are taken before a panic", 0, |done| {
                done.is_update(Edit::TakePointer, Panics::After) && done.drops() > 0
            }),
            ("variants that change before a panic", 0, |done| {
                done.is_update(Edit::Replace, Panics::After) && done.drops() > 0
            }),
            ("refused values that own a pointee", 0, |done| {
                done.step.action == Action::New && done.is_refused() && done.drops() > 0
            }),
            ("refused fields", 0, |done| done.step.action == Action::Change && done.is_refused()),
            ("refused updates", 0, |done| {
                matches!(done.step.action, Action::Update { .. }) && done.is_refused()
            }),
            ("uses of a `Thin` without a value", 0, |done| {
                !done.has_refused && matches!(done.outcome.seen, Err(Panic::Holder(_)))
            }),
            ("uses on threads", 0, |done| {
                done.step.action == Action::Use(Use::OnThreads) && done.outcome.seen != Ok(String::new())
            }),
            ("drops on another thread", 0, |done| {
                done.step.action == Action::DropOnThread && done.drops() > 0
            }),
        ];
        Self(tests.map(|(what, percent, test)| (Floor::once_drawn(ENOUGH_STEPS, what, percent), test)).into())
    }

    pub fn none() -> Self {
        Self(Vec::new())
    }

    pub fn count(&self, step: Step, outcome: &Outcome, has_refused: bool) {
        for (floor, test) in &self.0 {
            floor.count(test(&Done { step, outcome, has_refused }));
        }
    }
}
