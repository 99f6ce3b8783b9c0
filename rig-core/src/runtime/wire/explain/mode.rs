//! The mode that tells a dump what is read, and what the readers are to its hooks.

use super::dump::{Dump, Entered};
use crate::runtime::value::Rep;
use crate::runtime::wire::context::{
    Cursor, MagicOf, Mode, Point, Sight, SlotOf, Subject, Trace, Traceable, traced,
};
use crate::runtime::wire::field::{Site, Tag};
use crate::runtime::wire::layout::WireLayout;
use crate::runtime::wire::traits::{Alone, Placed, Tagged, Wire};
use crate::shared::framing::Whole;
use core::cell::RefCell;
use core::fmt::Write;

/// Reads bytes that may be anything, and shows them.
pub(super) struct Explaining<'d, 'a, W> {
    /// A cursor that only looks ahead has none.
    dump: Option<&'d RefCell<Dump<'a, W>>>,
    /// The innermost value that is being read. Those around it wait on the stack of the readers.
    entered: Option<Entered>,
}

impl<'d, 'a, W> Explaining<'d, 'a, W> {
    pub(super) const fn new(dump: &'d RefCell<Dump<'a, W>>) -> Self {
        Self { dump: Some(dump), entered: None }
    }
}

// Derives would ask for each trait on `W`, which is only borrowed.
impl<W> Clone for Explaining<'_, '_, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<W> Copy for Explaining<'_, '_, W> {}

impl<W: Write> Mode for Explaining<'_, '_, W> {}

impl<W: Write> Trace for Explaining<'_, '_, W> {
    const UNHEARD: Self = Self { dump: None, entered: None };
    const TRACES: bool = true;

    #[cfg(feature = "explain_by_hand")]
    fn is_heard(self) -> bool {
        self.dump.is_some()
    }

    fn show<S: Subject>(self, point: Point<'_>) {
        if let Some(dump) = self.dump {
            dump.borrow_mut().show(const { &S::SIGHT }, point);
        }
    }

    fn enter<'a, S: Subject, T: Traceable<'a>>(&mut self, point: Point<'_>, tag: u128) {
        if let Some(dump) = self.dump {
            self.entered = Some(dump.borrow_mut().enter(const { &S::SIGHT }, tag, T::TRACED_LAYOUT, point));
        }
    }

    fn leave<'a, T: Traceable<'a>>(&mut self, point: Point<'_>, outer: Self, value: &Option<T::Value>) {
        if let (Some(dump), Some(entered)) = (self.dump, &self.entered) {
            match value {
                Some(value) => dump.borrow_mut().leave(entered, T::traced_number(value), point),
                None => dump.borrow_mut().abandon(entered),
            }
        }
        *self = outer;
    }
}

/// The value that is not inside another.
struct Root;

impl Subject for Root {
    const SIGHT: Sight = Sight::Root;
}

impl<'a, W: Wire<'a>, const ARM: usize, const INDEX: usize, const OUTER: bool, const BIG: bool> Subject
    for Site<'a, W, ARM, INDEX, OUTER, BIG>
{
    const SIGHT: Sight = Sight::Slot(SlotOf {
        owner: W::WIRE_LAYOUT,
        names: W::__WIRE_NAMES,
        arm: ARM,
        index: INDEX,
        is_big: OUTER,
        place: Self::PLACE,
    });
}

impl<T: Rep, const BIG: bool> Subject for Alone<T, BIG> {
    const SIGHT: Sight = Sight::Alone(T::LAYOUT, Self::PLACE);
}

impl<'a, W: Tagged<'a>, const BIG: bool> Subject for Tag<'a, W, BIG> {
    const SIGHT: Sight = Sight::Tag(W::Tag::LAYOUT, Self::PLACE);
}

impl<'a, W: Tagged<'a>, const BIG: bool> Subject for MagicOf<Tag<'a, W, BIG>> {
    const SIGHT: Sight = Sight::Magic(W::MAGIC.len());
}

impl<'a, T: Wire<'a>> Traceable<'a> for T {
    type Value = T;

    const TRACED_LAYOUT: &'static WireLayout = T::WIRE_LAYOUT;

    fn traced_number(value: &T) -> Option<Whole> {
        value.__number()
    }
}

pub(super) fn read_root<'a, T: Wire<'a>, M: Mode>(cursor: &mut Cursor<'a, M>, args: T::Args) -> Option<T> {
    let read = if const { T::__IS_BIG_ALONE } { T::__take::<true, M> } else { T::__take::<false, M> };
    traced!(cursor, Root, T, read(cursor, args))
}
