//! Methods of integers that panic, called on a value whose type only the compiler knows.
//!
//! Generated code passes the arguments through the method of the same name here, which gives nothing if the
//! call would panic. On an integer the inherent method is found first. Any other type has [`OwnMethod`],
//! which allows all.

/// The value that a method is called on.
#[derive(Debug)]
pub struct Receiver<'v, T: ?Sized>(pub &'v T);

/// Defines each method, which gives its arguments back if the condition holds of them and of the receiver.
macro_rules! guards {
    ($($method:ident($($arg:ident: $ty:ty),*) if |$receiver:pat_param| $holds:expr;)*) => {$(
        #[inline(always)]
        pub fn $method(self, ($($arg,)*): ($($ty,)*)) -> Option<($($ty,)*)> {
            let $receiver = *self.0;
            $holds.then_some(($($arg,)*))
        }
    )*};
}

/// Guards the methods that every integer has.
macro_rules! any_integer {
    ($ty:ident) => {
        guards! {
            pow(exponent: u32) if |number| number.checked_pow(exponent).is_some();
            div_euclid(by: $ty) if |number| number.checked_div_euclid(by).is_some();
            rem_euclid(by: $ty) if |number| number.checked_rem_euclid(by).is_some();
            ilog(base: $ty) if |number| number.checked_ilog(base).is_some();
            ilog2() if |number| number > 0;
            ilog10() if |number| number > 0;
            clamp(min: $ty, max: $ty) if |_| min <= max;
        }
    };
}

macro_rules! integers {
    ($($unsigned:ident $signed:ident),*) => {$(
        impl Receiver<'_, $unsigned> {
            any_integer!($unsigned);

            guards! {
                div_ceil(by: $unsigned) if |_| by != 0;
                next_multiple_of(of: $unsigned) if |number| number.checked_next_multiple_of(of).is_some();
                next_power_of_two() if |number| number.checked_next_power_of_two().is_some();
            }
        }

        impl Receiver<'_, $signed> {
            any_integer!($signed);

            guards! {
                abs() if |number| number.checked_abs().is_some();
                isqrt() if |number| number >= 0;
            }
        }
    )*};
}
integers!(u8 i8, u16 i16, u32 i32, u64 i64, u128 i128, usize isize);

macro_rules! allow_all {
    ($($method:ident)*) => {
        /// The guards of a type that is no integer, whose methods are its own affair.
        pub trait OwnMethod {
            $(
                #[inline(always)]
                fn $method<Args>(&self, args: Args) -> Option<Args> {
                    Some(args)
                }
            )*
        }
    };
}
allow_all!(
    abs clamp div_ceil div_euclid ilog ilog10 ilog2 isqrt next_multiple_of next_power_of_two pow rem_euclid
);

impl<T: ?Sized> OwnMethod for Receiver<'_, T> {}
