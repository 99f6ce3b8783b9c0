//! Safe code that uses the hidden items, and would break what the `unsafe` code relies on.

use rig_rep::__private::thin::*;
use std::cell::Cell;
use std::marker::PhantomData;
use std::rc::Rc;

/// One arm, whose pointer is a `P`.
struct One<P>(PhantomData<P>);

impl<P: Pointer> Layout for One<P> {
    type Arms = (P,);
    type Store = Narrow;
    const SEATS: &'static [Seat] = &[Seat { tag_mask: 0, tag: 0, field_mask: 0, address_mask: !0, least: 0 }];
    const VACANT: Option<u64> = None;
}

#[derive(Clone, Copy)]
struct Mine;

mod seals {
    use super::*;
    struct Unsized([u8]);

    impl At<Mine> for (Box<u64>,) { //~ Leads<Mine>
        type Pointer = Rc<u64>;
        const NUMBER: usize = 0;
    }

    impl At<&Mine> for (Rc<u64>,) { //~ Leads<&Mine>
        type Pointer = Box<u64>;
        const NUMBER: usize = 0;
    }

    impl Store for Mine { //~ store::Sealed
        const BITS: u32 = 64;
        fn new(_: u64, _: *mut ()) -> Option<Self> { None }
        fn bits(self) -> u64 { 0 }
        fn provenance(self) -> *mut () { std::ptr::null_mut() }
    }

    impl Store for &'static Mine {} //~ store::Sealed //~ not all trait items
    impl Arms for Box<Mine> {} //~ arms::Sealed //~ not all trait items
    impl Arms for &Mine {} //~ arms::Sealed //~ not all trait items
    impl Pointer for Mine {} //~ pointer::Sealed //~ not all trait items
    impl Pointer for Box<Unsized> {} //~ cannot be known at compilation time //~ not all trait items
}

mod words {
    use super::*;
    fn send(_: impl Send) {}
    fn sync(_: impl Sync) {}

    fn a_box_is_copied(word: Word<One<Box<u64>>>) {
        let _ = (word, word); //~ use of moved value
    }

    fn a_mut_is_copied(found: Found<Word<One<&mut u64>>>) {
        let _ = (found, found); //~ use of moved value
    }

    fn a_mutable_borrow_is_copied(found: Found<&mut Word<One<Box<u64>>>>) {
        let _ = (found.get_mut::<Here>(), found.get_mut::<Here>()); //~ use of moved value
    }

    fn threads(word: Word<One<Rc<u64>>>, owner: Owner<One<Box<Cell<u64>>>>) {
        send(word); //~ cannot be sent between threads
        sync(owner); //~ cannot be shared between threads
    }

    /// A subtype may have another impl of `Layout`.
    fn subtyping(word: Word<One<Box<fn(&u8)>>>) -> Word<One<Box<fn(&'static u8)>>> {
        word //~ mismatched types // more general
    }

    fn a_longer_borrow(word: &Word<One<Box<u64>>>) -> &'static u64 {
        word.find().get::<Here>() //~ lifetime may not live long enough
    }

    fn no_such_arm(word: &Word<One<Box<u64>>>) {
        word.find().get::<Left<Here>>(); //~ At<
    }

    fn forged(store: Narrow, mut word: Word<One<Box<u64>>>) {
        word.store = store; //~ is private
    }

    fn raw(pointer: *mut ()) -> Box<u64> {
        <Box<u64> as Pointer>::from_raw(pointer) //~ call to unsafe function
    }
}

mod thinnable {
    use super::*;
    use rig_rep::thin::Thin;

    /// It is `Send` and `Copy`, but its word is neither.
    impl Thinnable for Mine { //~ not all trait items
        type __Word = Owner<One<Rc<u64>>>;
    }

    fn send(_: impl Send) {}

    fn threads(thin: Thin<Mine>) {
        send(thin); //~ cannot be sent between threads
    }

    fn copied(thin: Thin<Mine>) {
        let _ = (thin, thin); //~ use of moved value
    }
}

mod lending {
    use super::*;
    type Lender<'a, P = Box<u64>> = Found<&'a Word<One<P>>>;
    struct Holder<T>(u8, T);

    fn into_a_cell(word: Lender<'_>) {
        lend!(word, Here, Cell<Box<u64>>, Cell {}, value: Box<u64>); //~ mismatched types //~ mismatched types
    }

    fn into_a_union(word: Lender<'_, &'static u64>) {
        union Either { pointer: &'static u64, int: u64 }
        lend!(word, Here, Either, Either {}, pointer: &'static u64); //~ `..` cannot be used in union patterns
    }

    fn into_an_unaligned_field(word: Lender<'_>) {
        #[repr(packed)]
        struct Packed(u8, Box<u64>);
        lend!(word, Here, Packed, Packed { 0: 1, }, 1: Box<u64>); //~ unaligned
    }

    fn as_another_pointer(word: Lender<'_>) {
        lend!(word, Here, Holder<Rc<u64>>, Holder { 0: 1, }, 1: Rc<u64>); //~ type mismatch //~ expected
    }

    fn by_unsizing(word: Lender<'_>) {
        type Erased = Holder<Box<dyn Send>>;
        lend!(word, Here, Erased, Holder { 0: 1, }, 1: Box<u64>); //~ mismatched types //~ mismatched types
    }

    fn by_dereferencing(word: Lender<'_, &'static mut Box<u64>>) {
        type Outer = &'static mut Box<u64>;
        type Inner = Holder<&'static mut u64>;
        lend!(word, Here, Inner, Holder { 0: 1, }, 1: Outer); //~ mismatched types //~ mismatched types
    }

    fn with_the_pointer_named(word: Lender<'_>) {
        lend!(word, Here, Holder<Box<u64>>, Holder { 0: **__pointer as u8, }, 1: Box<u64>); //~ cannot find
    }

    fn with_the_field_twice(word: Lender<'_>) {
        lend!(word, Here, Holder<Box<u64>>, Holder { 0: 1, 1: 2.into(), }, 1: Box<u64>); //~ more than once
    }

    fn with_unsafe_arguments(word: *const Lender<'_>) {
        lend!(*word, Here, Holder<Box<u64>>, Holder { 0: 1, }, 1: Box<u64>); //~ dereference of raw pointer
    }

    fn with_an_unsafe_field(word: Lender<'_>, byte: *const u8) {
        lend!(word, Here, Holder<Box<u64>>, Holder { 0: *byte, }, 1: Box<u64>); //~ dereference of raw pointer
    }

    fn for_longer(word: Lender<'_>) -> Lent<'static, Holder<Box<u64>>> {
        lend!(word, Here, Holder<Box<u64>>, Holder { 0: 1, }, 1: Box<u64>) //~ may not live long enough
    }
}

fn main() {}
