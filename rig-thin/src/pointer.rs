//! The pointers that a word can hold, to and from their raw form.

#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
use alloc::sync::Arc;
#[cfg(feature = "alloc")]
use alloc::{boxed::Box, rc::Rc};
use core::mem::MaybeUninit;
use core::ptr::{self, NonNull};

pub trait Sealed {}

/// A pointer to a sized type, an `Option` of one, or `()` for an arm that has none.
///
/// A raw pointer is *held* from when `into_raw` gives it until `from_raw` takes it. Meanwhile it has all
/// the rights of the pointer that it was made from. One that is `Copy` is held again by each copy of it,
/// and what `as_ref` gives for it is such a copy, and no borrow.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a pointer that a `Thin` can hold",
    label = "this must be the standard library's `Box`, `Rc`, `Arc` or `NonNull`, a reference, \
             or an `Option` of one",
    note = "`Box`, `Rc` and `Arc` need the feature `alloc`",
    note = "if this is a type of your own that derives `Rep`, put `#[rep(opaque)]` on the field"
)]
pub trait Pointer: Sized + Sealed {
    /// What a shared borrow of the pointer gives.
    type Ref<'a>
    where
        Self: 'a;
    /// What an exclusive borrow of it gives.
    type Mut<'a>
    where
        Self: 'a;

    /// The alignment of what it points to.
    const ALIGN: usize;
    /// Whether every value is a multiple of that.
    const IS_ALIGNED: bool = true;
    /// Whether null is a value.
    const IS_NULLABLE: bool = false;

    /// Gives up the pointer without dropping it.
    fn into_raw(self) -> *mut ();

    /// Takes the pointer back.
    ///
    /// # Safety
    ///
    /// `raw` is held, and no borrow of it is live.
    unsafe fn from_raw(raw: *mut ()) -> Self;

    /// Borrows what it points to.
    ///
    /// # Safety
    ///
    /// For `'a`, `raw` is held and has no exclusive borrow.
    unsafe fn as_ref<'a>(raw: *mut ()) -> Self::Ref<'a>
    where
        Self: 'a;

    /// Borrows what it points to, exclusively if the pointer allows that.
    ///
    /// # Safety
    ///
    /// For `'a`, `raw` is held and has no other borrow.
    unsafe fn as_mut<'a>(raw: *mut ()) -> Self::Mut<'a>
    where
        Self: 'a;

    /// Has `place` move a pointer of this type somewhere, and leaves one there that points where `raw` does.
    /// It returns only if `place` has.
    ///
    /// # Safety
    ///
    /// - `raw` is held and has no exclusive borrow, now and for as long as what is left is used.
    /// - `place` only moves or forgets its argument, even if it panics.
    /// - It gives the address of a `Self` that nothing else refers to, and that this may overwrite. If it
    ///   kept its argument, that is the one. If not, what is left may be the `Self` that was there.
    /// - What is left is only borrowed, shared. It is never dropped or moved as a `Self`, and is not used
    ///   at all after a panic.
    unsafe fn show(raw: *mut (), place: impl FnOnce(Self) -> *mut Self);
}

/// A pointer that is never null, so that an `Option` of it is a pointer too.
pub trait NeverNull: Pointer {
    /// As [`Pointer::show`], for a pointer inside an `Option`.
    ///
    /// # Safety
    ///
    /// As for that.
    #[inline(always)]
    unsafe fn show_some(raw: *mut (), place: impl FnOnce(Option<Self>) -> *mut Option<Self>) {
        let inside = |pointer| {
            let option = place(Some(pointer));
            // SAFETY: `place` gives the address of an `Option` that nothing else refers to.
            ptr::from_mut(unsafe { &mut *option }.as_mut().expect("the pointer was not kept"))
        };
        // SAFETY: `inside` does with its argument what `place` does, and the caller promises the rest.
        unsafe { Self::show(raw, inside) }
    }
}

impl Sealed for () {}

impl Pointer for () {
    type Ref<'a> = ();
    type Mut<'a> = ();

    const ALIGN: usize = 1;
    const IS_NULLABLE: bool = true;

    #[inline(always)]
    fn into_raw(self) -> *mut () {
        ptr::null_mut()
    }

    #[inline(always)]
    unsafe fn from_raw(_: *mut ()) {}

    #[inline(always)]
    unsafe fn as_ref<'a>(_: *mut ()) -> Self::Ref<'a>
    where
        Self: 'a,
    {
    }

    #[inline(always)]
    unsafe fn as_mut<'a>(_: *mut ()) -> Self::Mut<'a>
    where
        Self: 'a,
    {
    }

    #[inline(always)]
    unsafe fn show(_: *mut (), place: impl FnOnce(Self) -> *mut Self) {
        place(());
    }
}

impl<P: NeverNull> Sealed for Option<P> {}

#[diagnostic::do_not_recommend]
impl<P: NeverNull> Pointer for Option<P> {
    type Ref<'a>
        = Option<P::Ref<'a>>
    where
        P: 'a;
    type Mut<'a>
        = Option<P::Mut<'a>>
    where
        P: 'a;

    const ALIGN: usize = P::ALIGN;
    const IS_ALIGNED: bool = P::IS_ALIGNED;
    const IS_NULLABLE: bool = true;

    #[inline(always)]
    fn into_raw(self) -> *mut () {
        self.map_or(ptr::null_mut(), P::into_raw)
    }

    #[inline(always)]
    unsafe fn from_raw(raw: *mut ()) -> Self {
        // SAFETY: Unless it is null it came from a `P`, and the caller promises the rest.
        if raw.is_null() { None } else { Some(unsafe { P::from_raw(raw) }) }
    }

    #[inline(always)]
    unsafe fn as_ref<'a>(raw: *mut ()) -> Self::Ref<'a>
    where
        Self: 'a,
    {
        // SAFETY: As for `from_raw`.
        if raw.is_null() { None } else { Some(unsafe { P::as_ref(raw) }) }
    }

    #[inline(always)]
    unsafe fn as_mut<'a>(raw: *mut ()) -> Self::Mut<'a>
    where
        Self: 'a,
    {
        // SAFETY: As for `from_raw`.
        if raw.is_null() { None } else { Some(unsafe { P::as_mut(raw) }) }
    }

    #[inline(always)]
    unsafe fn show(raw: *mut (), place: impl FnOnce(Self) -> *mut Self) {
        if raw.is_null() {
            place(None);
        } else {
            // SAFETY: As for `from_raw`.
            unsafe { P::show_some(raw, place) }
        }
    }
}

/// The items of a pointer that may have copies.
macro_rules! shared {
    () => {
        #[inline(always)]
        unsafe fn as_mut<'a>(raw: *mut ()) -> Self::Mut<'a>
        where
            Self: 'a,
        {
            // SAFETY: This asks less than the caller promises.
            unsafe { <Self as Pointer>::as_ref(raw) }
        }

        #[inline(always)]
        unsafe fn show(raw: *mut (), place: impl FnOnce(Self) -> *mut Self) {
            // SAFETY: `raw` stays held, which this type's `from_raw` allows: it only computes an address, and
            // a second such pointer takes no right from the first or from its borrows. The second is never
            // dropped, and is used only while the first is held, so it needs no count of its own.
            place(unsafe { <Self as Pointer>::from_raw(raw) });
        }
    };
}

/// The items of a pointer that claims to be the only one, which `Box` and `&mut` do whenever they are moved.
macro_rules! unique {
    () => {
        #[inline(always)]
        unsafe fn as_ref<'a>(raw: *mut ()) -> Self::Ref<'a>
        where
            Self: 'a,
        {
            // SAFETY: It has the rights of a pointer that gives this borrow, and no other borrow conflicts.
            unsafe { &*raw.cast() }
        }

        #[inline(always)]
        unsafe fn as_mut<'a>(raw: *mut ()) -> Self::Mut<'a>
        where
            Self: 'a,
        {
            // SAFETY: As for `as_ref`.
            unsafe { &mut *raw.cast() }
        }

        #[inline(always)]
        unsafe fn show(raw: *mut (), place: impl FnOnce(Self) -> *mut Self) {
            // To move a pointer made from `raw` would revoke the other borrows. So another is moved.
            with_room::<T>(|room| {
                // SAFETY: The room is not held, but this type's `from_raw` only casts. The room is aligned,
                // large enough and ours alone, which is all that a move asks. It holds no `T` and may be on
                // the stack, but this pointer is never followed or dropped. Before the room is gone, it is
                // forgotten or overwritten, or else a panic has abandoned it.
                let stand_in = unsafe { <Self as Pointer>::from_raw(room.cast()) };
                let slot = place(stand_in).cast::<*mut ()>();
                // SAFETY: The slot may be overwritten. This type is laid out as a raw pointer, and `raw` is a
                // valid one. Written as that, and then only borrowed, it never claims to be the only one.
                // The caller takes only shared borrows through it, which `raw` allows.
                unsafe { slot.write(raw) }
            });
        }
    };
}

/// Runs `job` with memory that could hold a `T`. An optimised build has no trace of it.
#[inline(always)]
fn with_room<T>(job: impl FnOnce(*mut T)) {
    // Apart, so that a debug build reserves the stack only if it is called.
    #[inline]
    fn on_stack<T>(job: impl FnOnce(*mut T)) {
        job(MaybeUninit::<T>::uninit().as_mut_ptr());
    }

    // Even a type without a size would have the stack aligned for it.
    if const { size_of::<T>() == 0 } {
        return job(NonNull::dangling().as_ptr());
    }
    #[cfg(feature = "alloc")]
    if const { size_of::<T>() > 4096 } {
        return job(Box::<T>::new_uninit().as_mut_ptr());
    }
    on_stack(job);
}

impl<T> Sealed for NonNull<T> {}

impl<T> NeverNull for NonNull<T> {}

impl<T> Pointer for NonNull<T> {
    type Ref<'a>
        = Self
    where
        T: 'a;
    type Mut<'a>
        = Self
    where
        T: 'a;

    const ALIGN: usize = align_of::<T>();
    const IS_ALIGNED: bool = Self::ALIGN == 1;

    #[inline(always)]
    fn into_raw(self) -> *mut () {
        self.as_ptr().cast()
    }

    #[inline(always)]
    unsafe fn from_raw(raw: *mut ()) -> Self {
        // SAFETY: It came from a `NonNull`.
        unsafe { Self::new_unchecked(raw.cast()) }
    }

    #[inline(always)]
    unsafe fn as_ref<'a>(raw: *mut ()) -> Self::Ref<'a>
    where
        Self: 'a,
    {
        // SAFETY: This is a copy, and gives no access by itself.
        unsafe { Self::from_raw(raw) }
    }

    shared!();
}

impl<T> Sealed for &T {}

impl<T> NeverNull for &T {}

impl<T> Pointer for &T {
    type Ref<'a>
        = Self
    where
        Self: 'a;
    type Mut<'a>
        = Self
    where
        Self: 'a;

    const ALIGN: usize = align_of::<T>();

    #[inline(always)]
    fn into_raw(self) -> *mut () {
        ptr::from_ref(self).cast_mut().cast()
    }

    #[inline(always)]
    unsafe fn from_raw(raw: *mut ()) -> Self {
        // SAFETY: It came from a reference of this type, lifetime included.
        unsafe { &*raw.cast() }
    }

    #[inline(always)]
    unsafe fn as_ref<'a>(raw: *mut ()) -> Self::Ref<'a>
    where
        Self: 'a,
    {
        // SAFETY: A shared reference is `Copy`.
        unsafe { Self::from_raw(raw) }
    }

    shared!();
}

impl<T> Sealed for &mut T {}

impl<T> NeverNull for &mut T {}

impl<T> Pointer for &mut T {
    type Ref<'a>
        = &'a T
    where
        Self: 'a;
    type Mut<'a>
        = &'a mut T
    where
        Self: 'a;

    const ALIGN: usize = align_of::<T>();

    #[inline(always)]
    fn into_raw(self) -> *mut () {
        ptr::from_mut(self).cast()
    }

    #[inline(always)]
    unsafe fn from_raw(raw: *mut ()) -> Self {
        // SAFETY: It came from a reference of this type, lifetime included, and nothing else uses it.
        unsafe { &mut *raw.cast() }
    }

    unique!();
}

#[cfg(feature = "alloc")]
impl<T> Sealed for Box<T> {}

#[cfg(feature = "alloc")]
impl<T> NeverNull for Box<T> {}

#[cfg(feature = "alloc")]
impl<T> Pointer for Box<T> {
    type Ref<'a>
        = &'a T
    where
        T: 'a;
    type Mut<'a>
        = &'a mut T
    where
        T: 'a;

    const ALIGN: usize = align_of::<T>();

    #[inline(always)]
    fn into_raw(self) -> *mut () {
        Box::into_raw(self).cast()
    }

    #[inline(always)]
    unsafe fn from_raw(raw: *mut ()) -> Self {
        // SAFETY: It came from `Box::into_raw`, and nothing else uses it.
        unsafe { Box::from_raw(raw.cast()) }
    }

    unique!();
}

macro_rules! counted {
    ($(#[cfg($exists:meta)] $name:ident)*) => {$(
        #[cfg($exists)]
        impl<T> Sealed for $name<T> {}

        #[cfg($exists)]
        impl<T> NeverNull for $name<T> {}

        #[cfg($exists)]
        impl<T> Pointer for $name<T> {
            type Ref<'a> = &'a T where T: 'a;
            type Mut<'a> = &'a T where T: 'a;

            const ALIGN: usize = align_of::<T>();

            #[inline(always)]
            fn into_raw(self) -> *mut () {
                $name::into_raw(self).cast_mut().cast()
            }

            #[inline(always)]
            unsafe fn from_raw(raw: *mut ()) -> Self {
                // SAFETY: It came from `into_raw` of this type, and still has its count.
                unsafe { $name::from_raw(raw.cast_const().cast()) }
            }

            #[inline(always)]
            unsafe fn as_ref<'a>(raw: *mut ()) -> Self::Ref<'a> where Self: 'a {
                // SAFETY: Its count keeps the value alive, and denies other owners an exclusive borrow.
                unsafe { &*raw.cast() }
            }

            shared!();
        }
    )*};
}
counted! {
    #[cfg(feature = "alloc")] Rc
    #[cfg(all(feature = "alloc", target_has_atomic = "ptr"))] Arc
}
