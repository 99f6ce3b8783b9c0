//! The standard traits, each of which is the plain value's.

use crate::{Counted, Drops, Eight, panics};
use rig_rep::thin::Thin;
use std::cell::RefCell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher, RandomState};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;
use std::sync::Arc;

#[test]
fn derived_impls_are_called() {
    #[derive(Thin, Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
    enum Value {
        Text(Rc<String>),
        #[default]
        Nil,
        Int(i16),
        Marked {
            number: Option<Box<Eight>>,
            is_marked: bool,
        },
    }
    let marked = |number: Option<u64>, is_marked| Value::Marked {
        number: number.map(|number| Box::new(Eight(number))),
        is_marked,
    };
    let text = |text: &str| Value::Text(Rc::new(text.into()));
    let values = [
        text("b"),
        text("a"),
        text("a"),
        Value::Nil,
        Value::Int(-1),
        Value::Int(1),
        marked(None, true),
        marked(Some(2), false),
        marked(Some(1), true),
    ];

    let hasher = RandomState::new();
    for value in &values {
        let thin = Thin::from(value.clone());
        assert_eq!(format!("{thin:?} {thin:#x?}"), format!("{value:?} {value:#x?}"));
        assert_eq!(hasher.hash_one(&thin), hasher.hash_one(value));
        assert_eq!(thin.clone().into_inner(), *value);
        for other in &values {
            assert_eq!(thin.cmp(&other.clone().into()), value.cmp(other));
            assert_eq!(thin == other.clone().into(), value == other);
        }
    }
    assert_eq!(Thin::<Value>::default().into_inner(), Value::Nil);
}

#[test]
fn written_impls_are_called() {
    /// It ignores case, has no order, and marks its clones.
    #[derive(Thin)]
    struct Name(Box<String>, bool);

    impl Clone for Name {
        fn clone(&self) -> Self {
            Self(self.0.clone(), true)
        }
    }
    impl PartialEq for Name {
        fn eq(&self, other: &Self) -> bool {
            self.0.eq_ignore_ascii_case(&other.0)
        }
    }
    impl PartialOrd for Name {
        fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
            (self == other).then_some(Ordering::Equal)
        }
    }
    impl Hash for Name {
        fn hash<H: Hasher>(&self, state: &mut H) {
            self.0.to_lowercase().hash(state);
        }
    }
    impl fmt::Display for Name {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.pad(&self.0)
        }
    }

    let [ada, loud, bob] = ["Ada", "ADA", "Bob"].map(|name| Thin::new(Name(Box::new(name.into()), false)));
    let hasher = RandomState::new();
    assert!(ada == loud && ada != bob);
    assert_eq!(ada.partial_cmp(&bob), None);
    assert_eq!(hasher.hash_one(&loud), hasher.hash_one("ada"));
    assert_eq!(format!("{ada:>5}"), "  Ada");
    assert!(ada.clone().get().1 && !ada.get().1);
}

#[test]
fn a_panic_in_an_impl_drops_nothing() {
    #[derive(Thin)]
    struct Unique(Box<Counted>);
    impl Clone for Unique {
        fn clone(&self) -> Self {
            panic!("no clones")
        }
    }

    let drops = Drops::default();
    let unique = Thin::new(Unique(Box::new(drops.counted())));
    panics("no clones", || unique.clone());
    assert_eq!(drops.count(), 0);
    drop(unique);
    assert_eq!(drops.count(), 1);
}

#[test]
fn it_is_copy_and_has_no_destructor_where_the_value_is() {
    #[derive(Thin, Clone, Copy, Debug, PartialEq)]
    enum Term<'a> {
        Variable(u16),
        Constant(&'a Eight),
    }

    // It is declared before what it borrows, which only a type without a destructor allows.
    let mut terms = [Thin::new(Term::Variable(1)); 2];
    let number = Eight(2);
    terms[1] = Thin::new(Term::Constant(&number));
    let copy = terms;
    assert_eq!(copy, terms);
    assert!(!std::mem::needs_drop::<Thin<Term<'_>>>());
}

#[test]
fn it_crosses_threads_where_the_value_does() {
    #[derive(Thin)]
    enum Job {
        Own(Box<Eight>),
        Shared(Arc<Eight>),
    }
    fn has_auto_traits<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(_: &T) {}

    let jobs = [Job::Own(Box::new(Eight(1))), Job::Shared(Arc::new(Eight(2)))].map(Thin::new);
    has_auto_traits(&jobs);
    let number = |job: &Thin<Job>| match job.get() {
        JobRef::Own(number) | JobRef::Shared(number) => number.0,
    };
    std::thread::scope(|scope| {
        let readers = [(); 2].map(|()| scope.spawn(|| jobs.iter().map(number).sum::<u64>()));
        assert_eq!(readers.map(|reader| reader.join().unwrap()), [3, 3]);
    });
    assert_eq!(std::thread::spawn(move || number(&jobs[1])).join().unwrap(), 2);
}

#[test]
fn pointees_are_dropped_in_the_plain_order_even_after_a_panic() {
    struct Logged<'a>(u8, &'a RefCell<Vec<u8>>);
    impl Drop for Logged<'_> {
        fn drop(&mut self) {
            self.1.borrow_mut().push(self.0);
            assert!(self.0 != 2, "two");
        }
    }
    #[derive(Thin)]
    enum List<'a> {
        Nil,
        Cons(Box<(Logged<'a>, Thin<List<'a>>)>),
    }

    let log = RefCell::default();
    let cons = |tail, number| Thin::new(List::Cons(Box::new((Logged(number, &log), tail))));
    let list = (1..=3).fold(Thin::new(List::Nil), cons);
    panics("two", || drop(list));
    assert_eq!(log.take(), [3, 2, 1]);
}

#[test]
fn a_lifetime_is_shortened_by_way_of_the_plain_value() {
    #[derive(Thin)]
    struct Term<'a>(&'a Eight);
    fn shorten<'a>(term: Thin<Term<'static>>) -> Thin<Term<'a>> {
        Thin::new(term.into_inner())
    }

    let local = Eight(2);
    let terms = [shorten(Term(&Eight(1)).into()), Term(&local).into()];
    assert_eq!(terms.map(|term| term.get().0.0), [1, 2]);
}
