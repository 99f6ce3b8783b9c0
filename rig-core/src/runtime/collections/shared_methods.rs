//! Gives several collections a method that is written once.
//!
//! `Deref` cannot do that as it does for `Vec`, since a run of bits is not a place that a reference can
//! point to. The methods reach the elements through `as_slice` and `as_mut_slice`.

/// Methods of `PackedSliceMut` and `PackedVec`.
macro_rules! for_mutable {
    ($($method:item)*) => {
        impl<T: $crate::runtime::value::Rep> $crate::runtime::collections::PackedSliceMut<'_, T> {
            $($method)*
        }

        #[cfg(feature = "alloc")]
        impl<T: $crate::runtime::value::Rep> $crate::runtime::collections::PackedVec<T> {
            $($method)*
        }
    };
}

/// Methods of those and of `PackedSlice`.
macro_rules! for_all {
    ($($method:item)*) => {
        impl<T: $crate::runtime::value::Rep> $crate::runtime::collections::PackedSlice<'_, T> {
            $($method)*
        }

        $crate::runtime::collections::shared_methods::for_mutable!($($method)*);
    };
}

/// `for_all`, for methods that lend elements. `$methods` is a macro that takes the lifetime of the loan,
/// which for a `PackedSlice` is that of its buffer.
macro_rules! for_all_lending {
    ($methods:ident) => {
        impl<'a, T: $crate::runtime::value::Rep> $crate::runtime::collections::PackedSlice<'a, T> {
            $methods!('a);
        }

        $crate::runtime::collections::shared_methods::for_mutable!($methods!('_););
    };
}

pub(super) use {for_all, for_all_lending, for_mutable};
