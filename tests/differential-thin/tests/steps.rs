//! The things that can be done to a few values, and a table of values that does them.

use crate::holders::{Holder, Plain, Taken};
use crate::ledger::{panic_as_planned, set_fuse};
use crate::subject::{By, Maker, See, Subject};
use rig_rep::thin::Thin;
use rig_rep_core::model::Value;
use std::hash::{DefaultHasher, Hash, Hasher};

pub const SLOTS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub action: Action,
    pub slot: usize,
    /// The slot that a clone goes to, or that the value is compared with. It may be the same one.
    pub other: usize,
    /// How many clones and drops of pointees go well before one panics.
    pub fuse: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    New,
    Clone,
    Use(Use),
    UseWhileViewed(Use),
    GetMut,
    Change,
    Update { edit: Edit, panics: Panics, may_be_refused: bool },
    IntoInner,
    Drop,
    DropOnThread,
}

/// What needs only a shared borrow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Use {
    Get,
    Peek,
    Compare,
    Hash,
    Format,
    CloneAndDrop,
    OnThreads,
}

/// What the closure of an `update` does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    Nothing,
    Field,
    TakePointer,
    /// It drops the old value.
    Assign,
    /// It returns the old value.
    Replace,
}

/// When that closure panics.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Panics {
    Never,
    Before,
    After,
}

/// What a slot holds, as each way in shows it.
#[derive(Debug, PartialEq)]
pub struct Views {
    pub get: Value,
    pub get_mut: Value,
    pub peek: Value,
}

/// Some slots for values of one type. It is a trait so that what drives it is compiled once.
pub trait Table<'a> {
    /// Takes the step, and says what it saw. The slot is not empty, unless the action is `New`.
    fn take(&mut self, step: Step, maker: &mut Maker<'a>) -> String;
    fn is_empty(&self, slot: usize) -> bool;
    fn word(&self, slot: usize) -> Option<u64>;
    fn views(&mut self, slot: usize, by: By) -> Option<Views>;
}

pub struct Tables<'a> {
    pub thin: Box<dyn Table<'a> + 'a>,
    pub plain: Box<dyn Table<'a> + 'a>,
}

impl<'a> Tables<'a> {
    pub fn of<T: Subject<'a>>() -> Self {
        Self {
            thin: Box::new([const { None::<Thin<T>> }; SLOTS]),
            plain: Box::new([const { None::<Plain<T>> }; SLOTS]),
        }
    }
}

const FILLED: &str = "the slot has been filled";

impl<'a, H: Holder<'a>> Table<'a> for [Option<H>; SLOTS] {
    fn take(&mut self, step: Step, maker: &mut Maker<'a>) -> String {
        let Step { action, slot, other, fuse } = step;
        // These two first make a value, which must not set the fuse off.
        if !matches!(action, Action::New | Action::Update { .. }) {
            set_fuse(fuse);
        }

        let mut seen = String::new();
        match action {
            Action::New => {
                let holder = H::new(H::Held::make(maker), maker);
                set_fuse(fuse);
                self[slot] = Some(holder);
            }
            Action::Clone => {
                if let Some(clone) = self[slot].as_ref().expect(FILLED).try_clone() {
                    self[other] = Some(clone);
                }
            }
            Action::Use(usage) => seen = shared(self, step, usage),
            Action::UseWhileViewed(usage) => {
                let holder = self[slot].as_ref().expect(FILLED);
                let views = holder.view_across(&mut || seen = shared(self, step, usage));
                seen += &format!("{views:?}");
            }
            Action::GetMut => seen = show(self[slot].as_mut().expect(FILLED).get_mut(By::Contents)),
            Action::Change => self[slot].as_mut().expect(FILLED).change(maker),
            Action::Update { edit, panics, may_be_refused } => {
                let holder = self[slot].as_mut().expect(FILLED);
                if let Some(taken) = update(holder, maker, Update { edit, panics, may_be_refused, fuse }) {
                    seen = show(taken.see(By::ContentsAndCounts));
                }
            }
            Action::IntoInner => {
                seen = show(self[slot].take().expect(FILLED).into_inner().see(By::ContentsAndCounts));
            }
            Action::Drop => self[slot] = None,
            Action::DropOnThread => H::send(&mut self[slot]),
        }
        seen
    }

    fn is_empty(&self, slot: usize) -> bool {
        self[slot].is_none()
    }

    fn word(&self, slot: usize) -> Option<u64> {
        self[slot].as_ref()?.word()
    }

    fn views(&mut self, slot: usize, by: By) -> Option<Views> {
        let holder = self[slot].as_mut()?;
        let in_views = if by == By::ContentsAndCounts { By::Contents } else { by };
        Some(Views { get: holder.get(in_views), get_mut: holder.get_mut(in_views), peek: holder.peek(by) })
    }
}

fn show(value: Value) -> String {
    format!("{value:?}")
}

fn shared<'a, H: Holder<'a>>(slots: &[Option<H>], step: Step, usage: Use) -> String {
    let holder = slots[step.slot].as_ref().expect(FILLED);
    match usage {
        Use::Get => show(holder.get(By::Contents)),
        Use::Peek => show(holder.peek(By::ContentsAndCounts)),
        Use::Compare => {
            let left = holder.face();
            let right = slots[step.other].as_ref().unwrap_or(holder).face();
            format!("{:?}", (left == right, left.partial_cmp(right), left.cmp(right)))
        }
        Use::Hash => {
            let mut hasher = DefaultHasher::new();
            holder.face().hash(&mut hasher);
            hasher.finish().to_string()
        }
        Use::Format => format!("{0:?} {0:#x?}", holder.face()),
        Use::CloneAndDrop => {
            let clone = holder.try_clone();
            let seen = show(clone.as_ref().unwrap_or(holder).peek(By::ContentsAndCounts));
            // rustc leaks a function's result if a local's destructor then panics.
            drop(clone);
            seen
        }
        Use::OnThreads => holder.share().concat(),
    }
}

struct Update {
    edit: Edit,
    panics: Panics,
    may_be_refused: bool,
    fuse: Option<usize>,
}

/// A whole value that is taken out.
struct Old<T>(T);

impl<'a, T: Subject<'a>> See for Old<T> {
    fn see(&self, by: By) -> Value {
        self.0.see(by)
    }
}

fn update<'a, H: Holder<'a>>(holder: &mut H, maker: &mut Maker<'a>, update: Update) -> Taken<'a> {
    let Update { edit, panics, may_be_refused, fuse } = update;
    let mut new = matches!(edit, Edit::Assign | Edit::Replace).then(|| H::Held::make(maker));
    if maker.has_refused && !may_be_refused {
        return None;
    }

    set_fuse(fuse);
    holder.update(maker, &mut |value, maker| {
        if panics == Panics::Before {
            panic_as_planned();
        }
        let mut taken: Taken<'a> = None;
        match (edit, new.take()) {
            (Edit::Field, _) => value.change(maker, |_| {}),
            (Edit::TakePointer, _) => taken = value.take_pointer(),
            (Edit::Assign, Some(new)) => *value = new,
            (Edit::Replace, Some(new)) => taken = Some(Box::new(Old(std::mem::replace(value, new)))),
            _ => {}
        }
        if panics == Panics::After {
            panic_as_planned();
        }
        taken
    })
}
