//! What `get`, `get_mut`, `update` and `peek` give, and what they leave.

use crate::{Counted, Drops, Eight, panics};
use rig_rep::int::u2;
use rig_rep::thin::{Field, Thin};
use std::cell::Cell;
use std::ptr::{self, NonNull};
use std::rc::Rc;
use std::sync::Arc;

#[derive(Thin)]
enum Any<'a> {
    Boxed(Box<Eight>),
    Exclusive(&'a mut Eight),
    Counted(Rc<Eight>),
    Atomic(Arc<Eight>),
    Shared(&'a Eight),
    Raw(NonNull<Eight>),
    Optional(Option<Box<Eight>>),
    Plain(u8),
}

#[test]
fn the_fields_of_the_views_have_the_types_that_the_manual_lists() {
    fn shared<'view, 'a>(number: &'view Eight, long: &'a Eight) -> [AnyRef<'view, 'a>; 8] {
        [
            AnyRef::Boxed(number),
            AnyRef::Exclusive(number),
            AnyRef::Counted(number),
            AnyRef::Atomic(number),
            AnyRef::Shared(long),
            AnyRef::Raw(NonNull::from(number)),
            AnyRef::Optional(Some(number)),
            AnyRef::Plain(1_u8),
        ]
    }
    fn change(any: AnyMut<'_, '_>) -> u64 {
        match any {
            AnyMut::Boxed(number) | AnyMut::Exclusive(number) | AnyMut::Optional(Some(number)) => {
                number.0 += 1;
                number.0
            }
            AnyMut::Counted(&number) | AnyMut::Atomic(&number) | AnyMut::Shared(&number) => number.0,
            AnyMut::Raw(pointer) => u64::from(pointer == NonNull::dangling()),
            AnyMut::Optional(None) => 0,
            AnyMut::Plain(field) => Field::<u8>::get(&field).into(),
        }
    }

    let mut place = Eight(20);
    let values = [
        Any::Boxed(Box::new(Eight(10))),
        Any::Exclusive(&mut place),
        Any::Counted(Rc::new(Eight(30))),
        Any::Atomic(Arc::new(Eight(40))),
        Any::Shared(&Eight(50)),
        Any::Raw(NonNull::dangling()),
        Any::Optional(Some(Box::new(Eight(70)))),
        Any::Plain(80),
    ];
    let mut values = values.map(Thin::new);
    for (thin, view) in values.iter().zip(shared(&Eight(0), &Eight(0))) {
        assert_eq!(std::mem::discriminant(&thin.get()), std::mem::discriminant(&view));
    }
    assert_eq!(values.each_mut().map(|thin| change(thin.get_mut())), [11, 21, 30, 40, 50, 1, 71, 80]);
    drop(values);
    assert_eq!(place, Eight(21));
}

#[test]
fn a_shared_reference_outlives_the_word() {
    let number = Eight(1);
    let found = match Thin::new(Any::Shared(&number)).get() {
        AnyRef::Shared(found) => found,
        _ => panic!(),
    };
    assert!(ptr::eq(found, &number));
}

#[test]
fn each_field_is_set_alone_while_the_pointee_is_borrowed() {
    #[derive(Thin, Debug, PartialEq)]
    struct Cached {
        is_dirty: bool,
        number: Box<Eight>,
        level: u2,
    }

    let mut cached = Thin::new(Cached { is_dirty: false, number: Box::default(), level: u2::new(1) });
    let CachedMut { is_dirty, number, level } = cached.get_mut();
    number.0 += 1;
    is_dirty.set(true);
    assert_eq!(format!("{is_dirty:?} {level:?}"), "true 1");
    level.set(u2::new(2));
    number.0 += 1;
    assert_eq!(cached.into_inner(), Cached { is_dirty: true, number: Box::new(Eight(2)), level: u2::new(2) });
}

#[test]
fn views_and_peeks_of_one_word_are_used_in_turn() {
    #[derive(Thin)]
    enum Counter<'a> {
        Owned(Option<Box<Cell<usize>>>),
        Borrowed(&'a mut Cell<usize>),
    }
    fn cell<'a>(counter: &'a Counter<'_>) -> &'a Cell<usize> {
        match counter {
            Counter::Owned(cell) => cell.as_ref().unwrap(),
            Counter::Borrowed(cell) => cell,
        }
    }

    for counter in [Counter::Owned(Some(Box::default())), Counter::Borrowed(&mut Cell::new(0))] {
        let counter = Thin::new(counter);
        let (CounterRef::Owned(Some(viewed)) | CounterRef::Borrowed(viewed)) = counter.get() else {
            panic!()
        };
        let first = counter.peek();
        let moved = Box::new(counter.peek());
        for cell in [viewed, cell(&first), cell(&moved), viewed, cell(&first)] {
            cell.set(cell.get() + 1);
        }
        assert_eq!(cell(&moved).get(), 5);
    }
}

#[test]
fn peek_reaches_an_rc_without_counting_it() {
    let number = Rc::new(Eight(1));
    let thin = Thin::new(Any::Counted(number.clone()));
    let peeked = thin.peek();
    let Any::Counted(held) = &*peeked else { panic!() };
    assert_eq!(Rc::strong_count(held), 2);

    let clone = held.clone();
    drop(peeked);
    drop(thin);
    assert!(Rc::ptr_eq(&clone, &number));
    assert_eq!(Rc::strong_count(&number), 2);
}

#[test]
fn update_reaches_make_mut() {
    let number = Rc::new(Eight(1));
    let mut thin = Thin::new(Any::Counted(number.clone()));
    thin.update(|any| {
        if let Any::Counted(number) = any {
            Rc::make_mut(number).0 = 2;
        }
    });
    assert!(matches!(thin.get(), AnyRef::Counted(Eight(2))));
    assert_eq!(Rc::try_unwrap(number), Ok(Eight(1)));
}

#[derive(Thin)]
enum Slot {
    Empty,
    Boxed(Box<Counted>),
    Shared(Option<Rc<Counted>>),
}

#[test]
fn update_holds_what_a_panic_leaves() {
    let drops = Drops::default();
    let mut slot = Thin::new(Slot::Boxed(Box::new(drops.counted())));
    panics("stop", || {
        slot.update(|slot| {
            *slot = Slot::Shared(Some(Rc::new(drops.counted())));
            panic!("stop");
        })
    });
    assert!(matches!(slot.get(), SlotRef::Shared(Some(_))));
    assert_eq!(drops.count(), 1);

    slot.update(|slot| *slot = Slot::Empty);
    assert_eq!(drops.count(), 2);
}

#[test]
fn forgetting_a_view_or_a_peek_changes_nothing() {
    let drops = Drops::default();
    let mut slot = Thin::new(Slot::Boxed(Box::new(drops.counted())));
    let _ = std::mem::ManuallyDrop::new(slot.get_mut());
    std::mem::forget(slot.peek());
    assert_eq!(drops.count(), 0);
    drop(slot);
    assert_eq!(drops.count(), 1);
}
