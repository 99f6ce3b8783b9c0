//! Lifetimes, variance and aliasing. Each of these would be undefined behaviour.

use rig_rep::thin::{Field, Thin};
use std::cell::Cell;
use std::ops::Deref;

#[derive(Thin)]
struct Owned(Box<u64>, bool);

#[derive(Thin, Clone, Copy)]
struct Shared<'a>(&'a u64);

#[derive(Thin)]
struct Exclusive<'a, T>(&'a mut T);

#[derive(Thin)]
struct Boxed<T>(Box<T>);

fn a_view_outlives_the_word(thin: Thin<Owned>) -> &'static u64 {
    thin.get().0 //~ cannot return value referencing function parameter `thin`
}

fn a_mutable_view_outlives_the_word(mut thin: Thin<Owned>) -> &'static mut u64 {
    thin.get_mut().0 //~ cannot return value referencing function parameter `thin`
}

fn a_field_outlives_the_word(mut thin: Thin<Owned>) -> Field<'static, bool> {
    thin.get_mut().1 //~ cannot return value referencing function parameter `thin`
}

fn a_peek_outlives_the_word(thin: Thin<Owned>) -> impl Deref<Target = Owned> {
    thin.peek() //~ `thin` does not live long enough
}

fn a_borrow_outlives_the_peek(thin: &Thin<Owned>) -> &Box<u64> {
    &thin.peek().0 //~ cannot return value referencing temporary value
}

fn a_borrow_outlives_the_update(thin: &mut Thin<Owned>) -> &mut u64 {
    thin.update(|owned| &mut *owned.0) //~ lifetime may not live long enough
}

fn a_view_of_a_mut_has_its_whole_lifetime<'a>(thin: &Thin<Exclusive<'a, u64>>) -> &'a u64 {
    thin.get().0 //~ explicit lifetime required
}

fn a_mutable_view_has_it<'a>(thin: &mut Thin<Exclusive<'a, u64>>) -> &'a mut u64 {
    thin.get_mut().0 //~ explicit lifetime required
}

fn the_word_outlives_what_it_borrows() -> Thin<Shared<'static>> {
    let number = 1;
    Thin::new(Shared(&number)) //~ cannot return value referencing local variable `number`
}

fn its_destructor_outlives_what_it_borrows() {
    struct Reader<'a>(&'a u64);
    impl Drop for Reader<'_> {
        fn drop(&mut self) {}
    }
    let _thin;
    let number = 1;
    _thin = Thin::new(Boxed(Box::new(Reader(&number)))); //~ `number` does not live long enough
}

fn a_shorter_borrow_is_stored(thin: &mut Thin<Shared<'static>>) {
    let number = 1;
    let borrowed = Shared(&number); //~ `number` does not live long enough
    thin.update(|shared| *shared = borrowed);
}

fn covariant<'a>(thin: Thin<Shared<'static>>) -> Thin<Shared<'a>> {
    thin //~ lifetime may not live long enough // invariant
}

fn contravariant<'a>(thin: Thin<Boxed<fn(&'a u8)>>) -> Thin<Boxed<fn(&'static u8)>> {
    thin //~ lifetime may not live long enough // invariant
}

fn higher_ranked(thin: Thin<Boxed<fn(&u8)>>) -> Thin<Boxed<fn(&'static u8)>> {
    thin //~ mismatched types // more general
}

fn a_mutable_view_is_covariant<'v, 'a>(view: BoxedMut<'v, &'static u8>) -> BoxedMut<'v, &'a u8> {
    view //~ lifetime may not live long enough // invariant
}

fn a_view_of_a_cell_is<'v, 'a>(view: BoxedRef<'v, Cell<&'static u8>>) -> BoxedRef<'v, Cell<&'a u8>> {
    view //~ lifetime may not live long enough // invariant
}

fn get_mut_beside_get(mut thin: Thin<Owned>) {
    let view = thin.get();
    *thin.get_mut().0 = 1; //~ cannot borrow `thin` as mutable
    let _ = *view.0 + 1;
}

fn get_mut_beside_peek(mut thin: Thin<Owned>) {
    let peeked = thin.peek();
    *thin.get_mut().0 = 1; //~ cannot borrow `thin` as mutable
    let _ = *peeked.0 + 1;
}

fn get_mut_twice(mut thin: Thin<Owned>) {
    let first = thin.get_mut().0;
    *thin.get_mut().0 = 1; //~ cannot borrow `thin` as mutable more than once
    *first = 2;
}

fn update_beside_a_field(mut thin: Thin<Owned>) {
    let field = thin.get_mut().1;
    thin.update(|_| ()); //~ cannot borrow `thin` as mutable more than once
    field.set(true);
}

fn get_inside_update(mut thin: Thin<Owned>) {
    thin.update(|_| thin.get().1); //~ cannot borrow `thin` as mutable
}

fn into_inner_beside_get(thin: Thin<Owned>) {
    let view = thin.get();
    thin.into_inner(); //~ cannot move out of `thin` because it is borrowed
    let _ = *view.0 + 1;
}

fn the_pointee_is_used_beside_the_word(mut number: u64) {
    let thin = Thin::new(Exclusive(&mut number));
    number += 1; //~ cannot use `number` because it was mutably borrowed
    thin.get();
}

fn a_mut_is_copied(thin: Thin<Exclusive<'_, u64>>) {
    let _ = (thin, thin); //~ use of moved value: `thin`
}

fn a_mut_is_cloned(thin: &Thin<Exclusive<'_, u64>>) {
    let _ = Clone::clone(thin); //~ the trait bound // Clone
}

fn a_box_is_copied(thin: Thin<Owned>) {
    let _ = (thin, thin); //~ use of moved value: `thin`
}

fn a_peek_is_changed(thin: &Thin<Owned>) {
    *thin.peek().0 = 1; //~ cannot assign
}

fn a_box_is_taken_from_a_peek(thin: &Thin<Owned>) -> Box<u64> {
    thin.peek().0 //~ cannot move out
}

fn an_rc_is_changed_in_a_view() {
    #[derive(Thin)]
    struct Counted(std::rc::Rc<u64>);
    *Thin::new(Counted(1.into())).get_mut().0 = 2; //~ cannot assign
}

fn main() {}
