//! The tags of an enum and of its packed forms. Only the compiler knows whether some layouts have them, so
//! where there is no `tag`, a method that a call finds later stands in.

use crate::model::integer;
use rig_rep::__private::Wrapper;
use rig_rep::{int::Integer, tag::Tagged};

pub struct NoTag;

/// A call finds the accessor of this name first.
pub trait WithoutTag<B> {
    fn tag(&self) -> NoTag {
        NoTag
    }
}

impl<B, Fields: Wrapper<B>> WithoutTag<B> for Fields {}

pub trait MaybeTag {
    fn number(self) -> Option<u128>;
}

impl MaybeTag for NoTag {
    fn number(self) -> Option<u128> {
        None
    }
}

impl<I: Integer> MaybeTag for I {
    fn number(self) -> Option<u128> {
        Some(integer(self))
    }
}

pub trait PlainTag: Tagged {
    fn plain_tag(&self) -> Option<u128> {
        Tagged::tag(self).number()
    }
}

impl<T: Tagged> PlainTag for T {}

/// A call on a reference finds [`PlainTag`] first.
pub trait NoPlainTag {
    fn plain_tag(&self) -> Option<u128> {
        None
    }
}

impl<T> NoPlainTag for &T {}

/// The tag of a packed form, and that of its value.
macro_rules! tags_of {
    ($packed:ident) => {
        [$packed.tag().number(), (&$packed.unpack()).plain_tag()]
    };
}

pub(crate) use tags_of;
