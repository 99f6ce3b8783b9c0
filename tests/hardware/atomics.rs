//! Packed values that threads share.

use rig_rep::{atomic::AtomicPacked, int::*, prelude::*};
use std::sync::atomic::Ordering::{Relaxed, SeqCst};

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(via = compact)]
enum Lock {
    Free,
    Shared { readers: u20 },
    Held { owner: u8 },
}

#[test]
fn it_has_the_operations_of_an_atomic_integer() {
    let lock = AtomicPacked::new(Lock::Free);
    let held = Lock::Held { owner: 7 };
    assert_eq!(size_of_val(&lock), 4);
    assert_eq!(lock.compare_exchange(held, held, SeqCst, SeqCst), Err(Lock::Free));
    assert_eq!(lock.compare_exchange(Lock::Free, held, SeqCst, SeqCst), Ok(Lock::Free));
    assert_eq!(lock.fetch_update(SeqCst, SeqCst, |_| None), Err(held));
    assert_eq!(lock.swap(Lock::Free, SeqCst), held);
    lock.store(held, SeqCst);
    assert_eq!((lock.load(SeqCst), format!("{lock:?}")), (held, "Held { owner: 7 }".into()));
}

#[test]
fn no_update_is_lost() {
    #[derive(Rep, Debug, PartialEq)]
    struct Counts {
        up: u24,
        down: i24,
    }
    static COUNTS: AtomicPacked<Counts> = AtomicPacked::zeroed();

    let step = |Counts { up, down }| Some(Counts { up: up + u24::new(1), down: down - i24::new(1) });
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| (0..5000).for_each(|_| _ = COUNTS.fetch_update(Relaxed, Relaxed, step).unwrap()));
        }
    });
    assert_eq!(COUNTS.load(Relaxed), Counts { up: u24::new(20_000), down: i24::new(-20_000) });
}
