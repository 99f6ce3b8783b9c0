//! The list of options that IPv4 and TCP share. `T` is an enum of the kinds that have a length.

use rig_rep::{Const, int::Ranged, wire::*};

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
pub struct Options<'a, T>
where
    Entry<T>: Wire<'a, Args = ()>,
{
    #[rep(until = end)]
    pub list: List<'a, Entry<T>>,
    #[rep(rest)]
    pub end: Option<End<'a>>,
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(untagged)]
pub enum Entry<T> {
    Nop(Const<u8, 1>),
    Sized {
        kind: Implied<Ranged<u8, 2, 255>>,
        len: Implied<u8>,
        #[rep(tag = kind, bytes = len - 2)]
        value: T,
    },
}

/// What follows the end should be zeros, but is kept as it was found.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
pub struct End<'a> {
    pub kind: Const<u8, 0>,
    #[rep(rest)]
    pub padding: &'a [u8],
}
