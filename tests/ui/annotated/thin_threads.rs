//! A `Thin`, its views and its peeks have no auto trait that the plain value would deny them.

use rig_rep::thin::Thin;
use std::cell::Cell;
use std::marker::{PhantomData, PhantomPinned};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::ptr::NonNull;
use std::rc::Rc;
use std::sync::{Arc, MutexGuard};

fn send(_: impl Send) {}
fn sync(_: impl Sync) {}
fn unpin(_: impl Unpin) {}
fn unwind_safe(_: impl UnwindSafe) {}
fn ref_unwind_safe(_: impl RefUnwindSafe) {}
fn any<T>() -> T {
    loop {}
}

type OnlySend = Cell<u64>;
type OnlySync = MutexGuard<'static, u64>;

#[derive(Thin)]
enum Boxed<T> { Nil, Some(Option<Box<T>>) }

#[derive(Thin)]
enum Counted { Boxed(Box<u64>), Counted(Rc<u64>) }

#[derive(Thin)]
struct Atomic<T>(Arc<T>);

#[derive(Thin)]
struct Shared<T: 'static>(&'static T);

#[derive(Thin)]
struct Exclusive<T: 'static>(&'static mut T);

#[derive(Thin)]
struct Raw(NonNull<u64>);

#[derive(Thin)]
struct Marked<T>(Box<u64>, PhantomData<T>);

fn pointers() {
    send(any::<Thin<Boxed<OnlySend>>>());
    sync(any::<Thin<Boxed<OnlySend>>>()); //~ cannot be shared between threads
    send(any::<Thin<Boxed<OnlySync>>>()); //~ cannot be sent between threads
    sync(any::<Thin<Boxed<OnlySync>>>());

    send(any::<Thin<Counted>>()); //~ `Rc<u64>` cannot be sent between threads
    sync(any::<Thin<Counted>>()); //~ `Rc<u64>` cannot be shared between threads

    send(any::<Thin<Atomic<OnlySend>>>()); //~ cannot be shared between threads
    send(any::<Thin<Atomic<OnlySync>>>()); //~ cannot be sent between threads
    sync(any::<Thin<Atomic<OnlySync>>>()); //~ cannot be sent between threads

    send(any::<Thin<Shared<OnlySend>>>()); //~ cannot be shared between threads
    send(any::<Thin<Shared<OnlySync>>>());

    send(any::<Thin<Exclusive<OnlySend>>>());
    sync(any::<Thin<Exclusive<OnlySend>>>()); //~ cannot be shared between threads
    send(any::<Thin<Exclusive<OnlySync>>>()); //~ cannot be sent between threads

    send(any::<Thin<Raw>>()); //~ `NonNull<u64>` cannot be sent between threads
    sync(any::<Thin<Raw>>()); //~ `NonNull<u64>` cannot be shared between threads
}

fn plain_fields() {
    sync(any::<Thin<Marked<OnlySend>>>()); //~ cannot be shared between threads
    send(any::<Thin<Marked<OnlySync>>>()); //~ cannot be sent between threads
    unpin(any::<Thin<Marked<PhantomPinned>>>()); //~ cannot be unpinned
    unpin(any::<Thin<Boxed<PhantomPinned>>>());
}

fn views(cell: &mut Thin<Boxed<OnlySend>>, guard: &mut Thin<Boxed<OnlySync>>, marked: &mut Thin<Marked<u8>>) {
    send(cell.get()); //~ cannot be shared between threads
    send(cell.get_mut());
    send(guard.get());
    send(guard.get_mut()); //~ cannot be sent between threads

    // The fields of one word are set through a `&`.
    send(marked.get_mut().1); //~ cannot be shared between threads
    sync(marked.get_mut().1); //~ cannot be shared between threads
}

fn peeks(cell: &Thin<Boxed<OnlySend>>, counted: &Thin<Counted>, number: &Thin<Boxed<u64>>) {
    send(cell.peek()); //~ cannot be shared between threads
    sync(cell.peek()); //~ cannot be shared between threads
    sync(counted.peek()); //~ cannot be shared between threads
    send(number.peek());
}

fn unwinding() {
    unwind_safe(any::<Thin<Exclusive<u64>>>()); //~ may not be safely transferred across an unwind boundary
    unwind_safe(any::<Thin<Boxed<OnlySend>>>());
    ref_unwind_safe(any::<Thin<Boxed<OnlySend>>>()); //~ may contain interior mutability
}

fn main() {}
