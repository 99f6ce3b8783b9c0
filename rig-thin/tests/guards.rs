//! Callers that are wrong or odd get a panic or a leak. What must not compile is in `tests/ui`.

#![forbid(unsafe_code)]

use rig_rep_thin::{Here, Layout, Left, Narrow, Owner, Right, Seat, Word, lend};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

type First = Left<Here>;
type Second = Right<Here>;

/// It leaves three free bits, and the count of its `Rc` shows whether it was dropped.
#[repr(align(8))]
struct Token(Rc<()>);

const ADDRESS: u64 = usize::MAX as u64 & !7;

const fn seat(tag_mask: u64, tag: u64, field_mask: u64, address_mask: u64) -> Seat {
    Seat { tag_mask, tag, field_mask, address_mask, least: 0 }
}

macro_rules! layout {
    ($name:ty: $first:ty, $second:ty, $seats:expr, $vacant:expr) => {
        impl Layout for $name {
            type Arms = (($first,), ($second,));
            type Store = Narrow;
            const SEATS: &'static [Seat] = &$seats;
            const VACANT: Option<u64> = $vacant;
        }
    };
}

/// Its vacant word has the tag of the `Box`.
struct Pointers;
layout!(Pointers: Box<Token>, Option<Rc<Token>>, [seat(1, 0, 6, ADDRESS), seat(1, 1, 6, ADDRESS)], Some(8));

fn boxed(count: &Rc<()>) -> Owner<Pointers> {
    Word::new::<First>(Box::new(Token(count.clone())), 0).into()
}

fn tokens(count: &Rc<()>) -> usize {
    Rc::strong_count(count) - 1
}

#[track_caller]
fn panics<R>(wanted: &str, job: impl FnOnce() -> R) {
    let Err(payload) = catch_unwind(AssertUnwindSafe(job)) else { panic!("there was no panic") };
    let message = payload.downcast::<String>().map(|message| *message);
    let message = message.unwrap_or_else(|payload| payload.downcast::<&str>().unwrap().to_string());
    assert!(message.contains(wanted), "the panic was: {message}");
}

struct Holder<P>(u8, P);
type Shared = Option<Rc<Token>>;

#[test]
fn asking_for_the_wrong_arm_panics() {
    let count = Rc::new(());
    let mut word = boxed(&count);
    panics("another arm", || word.find().get::<Second>().is_some());
    panics("another arm", || word.find_mut().get_mut::<Second>().0.is_some());
    panics("another arm", || lend!(word.find(), Second, Holder<Shared>, Holder { 0: 0, }, 1: Shared).0);
    assert!(Rc::ptr_eq(&word.find().get::<First>().0, &count));

    let none = Word::<Pointers>::new::<Second>(None, 0);
    panics("another arm", || none.into_found().into_pointer::<First>());
}

#[test]
fn only_an_owner_drops_its_pointer() {
    let count = Rc::new(());
    let word = Word::from(boxed(&count));
    assert_eq!(tokens(&count), 1);
    drop(Owner::from(word));
    assert_eq!(tokens(&count), 0);
}

#[test]
fn fields_cannot_reach_the_tag_or_the_address() {
    let count = Rc::new(());
    let pointer = Box::new(Token(count.clone()));
    let address = (&raw const *pointer).addr() as u64;
    let mut word = Owner::from(Word::<Pointers>::new::<First>(pointer, u64::MAX));
    assert_eq!(word.bits(), address | 6);

    let (_, fields) = word.find_mut().get_mut::<First>();
    fields.set(!2);
    assert_eq!(fields.get(), 4);
    assert_eq!(word.bits(), address | 4);
}

#[test]
fn an_address_without_room_is_refused_and_dropped() {
    struct Cramped;
    layout!(Cramped: Box<Token>, (), [seat(1, 0, 0, 8), seat(1, 1, 0, 0)], None);
    let count = Rc::new(());
    panics("is wider", || Word::<Cramped>::new::<First>(Box::new(Token(count.clone())), 0));
    assert_eq!(tokens(&count), 0);
}

#[test]
fn an_address_is_not_assumed_to_leave_the_bits_that_its_seat_takes() {
    struct Greedy;
    layout!(Greedy: &'static u8, (), [seat(1, 0, 6, ADDRESS), seat(1, 1, 0, 0)], None);
    static BYTES: [u8; 8] = [0, 1, 2, 3, 4, 5, 6, 7];
    for byte in &BYTES {
        let store = || Word::<Greedy>::new::<First>(byte, 6);
        if (&raw const *byte).addr() % 8 == 0 {
            assert_eq!(store().find().get::<First>(), byte);
        } else {
            panics("a value was not made thin", store);
        }
    }
}

#[test]
fn fields_cannot_take_a_word_out_of_its_arm() {
    /// The second arm has no tag, and only the words from 16 up.
    struct Floor;
    layout!(Floor: (), (), [seat(ADDRESS, 0, 7, 0), Seat { least: 16, ..seat(0, 0, 255, 0) }], None);
    panics("their layout does not have", || Word::<Floor>::new::<Second>((), 7));
    panics("their layout does not have", || Word::<Floor>::new::<First>((), 0));

    let mut high = Word::<Floor>::new::<Second>((), 16);
    panics("their layout does not have", || high.find_mut().get_mut::<Second>().1.set(15));
    assert_eq!((high.bits(), high.find().arm()), (16, 1));

    let mut low = Word::<Floor>::new::<First>((), 7);
    panics("their layout does not have", || low.find_mut().get_mut::<First>().1.set(0));
    assert_eq!((low.bits(), low.find().arm()), (7, 0));
}

#[test]
fn a_vacant_word_is_in_no_arm_even_if_it_has_the_tag_of_one() {
    let count = Rc::new(());
    let mut word = boxed(&count);
    let take = |word: Word<Pointers>| word.into_found().into_pointer::<First>();
    panics("pack", || word.update(take, |_| panic!("pack"), |_| ()));
    assert_eq!((word.bits(), word.find().arm(), tokens(&count)), (8, 2, 0));
    panics("another arm", || word.find().get::<First>().0.clone());
}

#[test]
fn a_value_that_is_stored_as_the_vacant_word_is_lost() {
    struct Careless;
    layout!(Careless: (), (), [seat(1, 0, 6, 0), seat(1, 1, 6, 0)], Some(3));
    assert_eq!([0, 2, 4].map(|fields| Word::<Careless>::new::<Second>((), fields).find().arm()), [1, 2, 1]);
}

#[test]
fn a_word_that_escapes_an_update_has_one_owner() {
    let count = Rc::new(());
    let mut word = boxed(&count);
    let mut escaped = None;
    let unpack = |word| {
        escaped = Some(Owner::from(word));
        panic!("unpack")
    };
    panics("unpack", || word.update(unpack, |()| unreachable!(), |()| ()));
    drop(word);
    assert_eq!(tokens(&count), 1);
    drop(escaped);
    assert_eq!(tokens(&count), 0);
}

#[test]
fn a_word_that_is_only_said_to_be_like_another_has_its_own_arm_and_pointer() {
    let count = Rc::new(());
    let other = Rc::new(());
    let word = boxed(&count);
    let unique = Owner::from(word.find().new_like::<First>(Box::new(Token(other.clone())), 2));
    let shared = Owner::from(word.find().new_like::<Second>(Some(Rc::new(Token(other.clone()))), 0));
    let none = Owner::from(shared.find().new_like::<Second>(None, 0));
    drop(word);
    assert!(Rc::ptr_eq(&unique.find().get::<First>().0, &other));
    assert!(Rc::ptr_eq(&shared.find().get::<Second>().unwrap().0, &other));
    assert!(none.find().get::<Second>().is_none());

    drop((unique, shared, none));
    assert_eq!((tokens(&count), tokens(&other)), (0, 0));
}

#[test]
#[allow(unreachable_code, clippy::diverging_sub_expression)]
fn an_argument_of_lend_may_panic_or_return() {
    let count = Rc::new(());
    let unique = boxed(&count);
    let shared = Owner::from(Word::<Pointers>::new::<Second>(Some(Rc::new(Token(count.clone()))), 0));
    type Unique = Box<Token>;
    panics("field", || {
        lend!(unique.find(), First, Holder<Unique>, Holder { 0: panic!("field"), }, 1: Unique).0
    });
    panics("field", || {
        lend!(shared.find(), Second, Holder<Shared>, Holder { 0: panic!("field"), }, 1: Shared).0
    });

    let none = || Holder(7, None);
    panics("not kept", || {
        lend!(shared.find(), Second, Holder<Shared>, Holder { 0: return none(), }, 1: Shared).0
    });

    enum Either {
        With(u8, Unique),
        Without,
    }
    panics("unreachable", || {
        let lent =
            lend!(unique.find(), First, Either, Either::With { 0: return Either::Without, }, 1: Unique);
        matches!(&*lent, Either::With(0, token) if tokens(&token.0) == 0)
    });

    assert_eq!(tokens(&count), 2);
    drop((unique, shared));
    assert_eq!(tokens(&count), 0);
}

#[test]
#[allow(unreachable_code, clippy::diverging_sub_expression)]
fn a_value_that_an_argument_of_lend_returns_gets_the_words_pointer() {
    struct Borrowed<'a>(std::marker::PhantomData<&'a ()>);
    type Exclusive<'a> = &'a mut usize;
    impl<'a> Layout for Borrowed<'a> {
        type Arms = (Exclusive<'a>,);
        type Store = Narrow;
        const SEATS: &'static [Seat] = &[seat(0, 0, 0, usize::MAX as u64)];
        const VACANT: Option<u64> = None;
    }

    fn lent<'a>(own: Exclusive<'a>, other: Holder<Exclusive<'a>>) -> (u8, usize) {
        let word = Word::<Borrowed<'a>>::new::<Here>(own, 0);
        let lent =
            lend!(word.find(), Here, Holder<Exclusive<'a>>, Holder { 0: return other, }, 1: Exclusive<'a>);
        (lent.0, *lent.1)
    }
    assert_eq!(lent(&mut 1, Holder(7, &mut 2)), (7, 1));
}

#[test]
fn a_subtype_has_a_layout_of_its_own() {
    struct Of<F>(F);
    layout!(Of<fn(&u8)>: Box<Token>, (), [seat(1, 0, 0, ADDRESS), seat(1, 1, 0, 0)], None);
    #[allow(coherence_leak_check)]
    const _: () = {
        layout!(Of<fn(&'static u8)>: (), Box<Token>, [seat(1, 1, 0, 0), seat(1, 0, 0, ADDRESS)], None);
    };
    assert_eq!(Word::<Of<fn(&u8)>>::new::<Second>((), 0).find().arm(), 1);
    assert_eq!(Word::<Of<fn(&'static u8)>>::new::<First>((), 0).find().arm(), 0);
}
