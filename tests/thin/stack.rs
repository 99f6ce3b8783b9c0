//! What a `Thin` asks of the stack, also in a debug build.

use rig_rep::thin::Thin;
use std::sync::Arc;
use std::thread;

const KIB: usize = 1024;
const MIB: usize = 1024 * KIB;

fn with_stack<R: Send>(bytes: usize, job: impl FnOnce() -> R + Send) -> R {
    thread::scope(|scope| {
        thread::Builder::new().stack_size(bytes).spawn_scoped(scope, job).unwrap().join().unwrap()
    })
}

#[test]
fn peeking_takes_no_room_for_the_alignment_of_a_pointee() {
    #[derive(PartialEq)]
    #[repr(align(4194304))]
    struct Aligned;

    #[derive(Thin, PartialEq)]
    struct Value(Box<Aligned>);

    let make = || Thin::new(Value(Box::new(Aligned)));
    let values = with_stack(64 * MIB, || [make(), make()]);
    assert!(with_stack(256 * KIB, || values[0] == values[1]));
}

#[test]
fn dropping_a_list_takes_a_few_hundred_bytes_for_each_link() {
    #[derive(Thin)]
    struct List(Option<Box<(Arc<()>, Thin<List>)>>);

    let item = Arc::new(());
    let mut list = Thin::new(List(None));
    for _ in 0..16 * KIB {
        list = Thin::new(List(Some(Box::new((item.clone(), list)))));
    }
    with_stack(8 * MIB, || drop(list));
    assert_eq!(Arc::strong_count(&item), 1);
}
