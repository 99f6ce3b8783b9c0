//! Fields of a thin type that only the compiler can judge. Each type is used, which must add no error.

use rig_rep::{Rep, int::Ranged, thin::Thin};
use std::path::Path;

macro_rules! uses {
    ($($ty:ty),*) => {$(
        const _: fn(Thin<$ty>) -> Thin<$ty> = |mut thin| {
            let _ = (thin.get(), thin.peek());
            thin.get_mut();
            thin.update(|_| ());
            Thin::new(thin.into_inner())
        };
    )*};
}

mod own {
    use rig_rep::thin::Thin;
    pub struct Box<T>(T);
    pub struct Option<T>(T);

    #[derive(Thin)]
    pub enum Boxed<T> {
        Once(Box<T>), //~ is not a pointer that a `Thin` can hold // standard library's // `#[rep(opaque)]`
        Again(Box<u64>),
    }

    #[derive(Thin)]
    pub struct Optional<'a>(Option<&'a u64>); //~ is not a pointer that a `Thin` can hold
}

type Shared = std::rc::Rc<u64>;

#[derive(Thin)]
enum Aliased {
    Boxed(Box<u64>),
    Shared(Shared), //~ is not written as a pointer // not by an alias
}

struct Tail(u8, [u8]);
type Object = dyn Send;

#[derive(Thin)]
struct OwnedPath(Box<Path>); //~ `Box<Path>` takes two words // point to a sized type

#[derive(Thin)]
struct Borrowed<'a, T>(Option<&'a Tail>, T); //~ `Option<&'a Tail>` takes two words

#[derive(Thin)]
struct Erased(std::sync::Arc<Object>); //~ takes two words

#[derive(Thin)]
struct MaybeSized<T: ?Sized>(Box<T>);

struct Plain(u8);

#[derive(Thin)]
struct Bare(Box<u64>, Plain); //~ `Plain` has no layout in bits // put it in a `Box`

#[derive(Thin)]
struct Optional(Box<u64>, Option<Plain>); //~ `Plain` has no layout in bits

#[derive(Thin)]
struct Guard<'a>(Box<u64>, std::cell::Ref<'a, u8>); //~ has no layout in bits

#[derive(Thin)]
struct Coded(Box<u64>, #[rep(with = Plain)] bool); //~ `Plain` is no `Codec` for `bool`

#[derive(Thin)]
struct NoValues(Box<u64>, Ranged<u8, 5, 2>); //~ the range from 5 to 2 is empty

#[derive(Rep)]
struct Handle(bool);

impl Drop for Handle {
    fn drop(&mut self) {}
}

#[derive(Thin)]
struct Closing(Box<u64>, Handle); //~ `Handle` has a destructor // put it in a `Box`

#[derive(Thin)]
enum List<T> { //~ conflicting implementations // AThinTypeMustLeaveDropToWhatItPointsTo
    Nil,
    Cons(Box<(T, Self)>),
}

impl<T> Drop for List<T> {
    fn drop(&mut self) {}
}

#[derive(Thin)]
struct Copied(&'static u64); //~ conflicting implementations // AThinTypeMustLeaveDropToWhatItPointsTo

impl Drop for Copied {
    fn drop(&mut self) {}
}

uses!(own::Boxed<u64>, own::Optional<'_>, Aliased, OwnedPath, Borrowed<'_, bool>, Erased, MaybeSized<u8>);
uses!(Bare, Optional, Guard<'_>, Coded, NoValues, Closing, List<u8>, Copied);

mod private {
    #[derive(rig_rep::thin::Thin)]
    pub struct Handle {
        pub number: Box<u64>,
        is_open: bool,
    }

    #[derive(rig_rep::thin::Thin)]
    struct Hidden(Box<u64>);
}

fn views_keep_privacy(mut handle: Thin<private::Handle>) {
    handle.get().is_open; //~ field `is_open` of struct `HandleRef` is private
    handle.get_mut().is_open; //~ field `is_open` of struct `HandleMut` is private
    let _: private::HiddenRef<'_>; //~ struct `HiddenRef` is private
}

fn main() {
    fn thin<T: rig_rep::thin::Thinnable>() {}
    thin::<Plain>(); //~ `Plain` cannot be made thin // add `#[derive(Thin)]`
    thin::<MaybeSized<str>>(); //~ the size for values of type `str`
}
