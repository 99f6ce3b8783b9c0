//! What has happened to the pointees on this thread, and the panics that the tests cause on purpose.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::thread;

/// Each has the number of its pointee. A clone has that of its original.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    Made(u32),
    /// It is in the arena from here on, which never drops it.
    Lent(u32),
    Cloned(u32),
    Dropped(u32),
}

/// Where a panic came from.
#[derive(Clone, Debug)]
pub enum Panic {
    /// A pointee, or a closure that was given to `update`.
    Planned,
    /// The holder of the value, with this message.
    Holder(String),
}

/// The model of a `Thin` has messages of its own.
impl PartialEq for Panic {
    fn eq(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Planned, Self::Planned) | (Self::Holder(_), Self::Holder(_)))
    }
}

/// What one side did in a step.
#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub seen: Result<String, Panic>,
    pub events: Vec<Event>,
}

struct Planned;

thread_local! {
    static EVENTS: RefCell<Vec<Event>> = const { RefCell::new(Vec::new()) };
    /// How many clones and drops go well before one panics.
    static FUSE: Cell<Option<usize>> = const { Cell::new(None) };
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
}

pub fn record(event: Event) {
    EVENTS.with_borrow_mut(|events| events.push(event));
}

pub fn take_events() -> Vec<Event> {
    EVENTS.take()
}

pub fn set_fuse(fuse: Option<usize>) {
    FUSE.set(fuse);
}

/// Counts a clone or a drop, and panics if the fuse has run out.
pub fn burn_fuse() {
    match FUSE.take() {
        Some(0) if !thread::panicking() => panic_as_planned(),
        fuse => FUSE.set(fuse.and_then(|left| left.checked_sub(1))),
    }
}

pub fn panic_as_planned() -> ! {
    panic::resume_unwind(Box::new(Planned))
}

/// Runs `action`, and prints nothing if it panics.
pub fn catch<R>(action: impl FnOnce() -> R) -> Result<R, Panic> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_CATCHING.get() {
                usual(info);
            }
        }));
    });

    IS_CATCHING.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(action));
    IS_CATCHING.set(false);
    FUSE.set(None);
    result.map_err(|payload| origin(&*payload))
}

fn origin(payload: &dyn Any) -> Panic {
    if payload.is::<Planned>() {
        return Panic::Planned;
    }
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    Panic::Holder(formatted.or(payload.downcast_ref().copied()).unwrap_or_default().into())
}

pub type Job<'a> = Box<dyn FnOnce() -> String + Send + 'a>;

/// Runs the jobs at once, each on a thread. Their events are recorded here, as if they had run in turn.
pub fn on_threads(jobs: Vec<Job<'_>>) -> Vec<String> {
    thread::scope(|scope| {
        let threads: Vec<_> = jobs.into_iter().map(|job| scope.spawn(|| (job(), take_events()))).collect();
        let join = |thread: thread::ScopedJoinHandle<'_, (String, Vec<Event>)>| {
            let (result, events) = thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload));
            events.into_iter().for_each(record);
            result
        };
        threads.into_iter().map(join).collect()
    })
}
