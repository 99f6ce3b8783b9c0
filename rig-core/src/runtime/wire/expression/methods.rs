//! Methods of integers that panic, where an expression calls them on a value whose type only the compiler knows.
//!
//! Generated code passes the arguments through the method of the same name here, which gives nothing if the call
//! would panic. On an integer the inherent method is found first. Any other type has [`OwnMethod`], which allows all.

/// The value that a method is called on.
#[derive(Debug)]
pub struct Receiver<'v, T: ?Sized>(pub &'v T);

macro_rules! guards {
    ($($method:ident($($arg:ident: $ty:ty),*) if |$this:ident| $holds:expr;)*) => {$(
        #[inline(always)]
        pub fn $method(self, ($($arg,)*): ($($ty,)*)) -> Option<($($ty,)*)> {
            let $this = *self.0;
            $holds.then_some(($($arg,)*))
        }
    )*};
}

macro_rules! integers {
    ($($unsigned:ident $signed:ident)*) => {$(
        integers!($unsigned: {
            div_ceil(by: $unsigned) if |_this| by != 0;
            next_multiple_of(of: $unsigned) if |this| this.checked_next_multiple_of(of).is_some();
            next_power_of_two() if |this| this.checked_next_power_of_two().is_some();
        });
        integers!($signed: {
            abs() if |this| this.checked_abs().is_some();
            isqrt() if |this| this >= 0;
        });
    )*};
    ($ty:ident: { $($particular:tt)* }) => {
        impl Receiver<'_, $ty> {
            guards! {
                $($particular)*
                pow(exponent: u32) if |this| this.checked_pow(exponent).is_some();
                div_euclid(by: $ty) if |this| this.checked_div_euclid(by).is_some();
                rem_euclid(by: $ty) if |this| this.checked_rem_euclid(by).is_some();
                ilog(base: $ty) if |this| this.checked_ilog(base).is_some();
                ilog2() if |this| this > 0;
                ilog10() if |this| this > 0;
                clamp(min: $ty, max: $ty) if |_this| min <= max;
            }
        }
    };
}
integers!(u8 i8 u16 i16 u32 i32 u64 i64 u128 i128 usize isize);

macro_rules! allow_all {
    ($($method:ident)*) => {
        pub trait OwnMethod {$(
            #[inline(always)]
            fn $method<Args>(&self, args: Args) -> Option<Args> {
                Some(args)
            }
        )*}
    };
}
allow_all!(
    abs clamp div_ceil div_euclid ilog ilog10 ilog2 isqrt next_multiple_of next_power_of_two pow rem_euclid
);

impl<T: ?Sized> OwnMethod for Receiver<'_, T> {}
