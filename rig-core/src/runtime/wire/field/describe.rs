//! What the derive says of each field. A type's plan, its names and its layout are all made from these.

use crate::runtime::value::Rep;
use crate::runtime::value::nested::layout_of;
use crate::runtime::wire::error::{Names, Step};
use crate::runtime::wire::layout::{Detail, Piece, WireLayout};
use crate::runtime::wire::traits::{Wire, wire_layout};
use crate::shared::framing::{Extent, Layer, Row, Slot};

/// One field, prefix or padding.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    slot: Slot<'static>,
    step: Step,
    detail: Detail,
}

/// What a field is called.
#[derive(Clone, Copy, Debug)]
pub struct Called {
    /// In a compile error and in the schema.
    pub name: &'static str,
    /// In an error's path.
    pub step: &'static str,
    /// In a diagram: its type and its attributes, as they were written.
    pub text: &'static str,
}

/// Stands for the layouts that were not asked for.
const UNASKED: &WireLayout = &WireLayout::manual("", Extent::new(0, None));

impl Field {
    const EMPTY: Self = Self {
        slot: Slot::new("", Extent::new(0, None), &[]),
        step: ("", Names::NAMELESS),
        detail: Detail {
            of: UNASKED,
            word: None,
            terminator: None,
            fill: None,
            inherits: false,
            text: "",
            rule: &[],
        },
    };

    /// One that stores a `T`. Layouts are slow to evaluate, so it has that of `T` only `with_layout`.
    pub const fn new<'a, T: Wire<'a>>(
        with_layout: bool,
        called: Called,
        of: Extent,
        layers: &[Layer],
        rule: &'static [Piece],
    ) -> Self {
        let layout = if with_layout { wire_layout::<T>() } else { UNASKED };
        Self {
            slot: Slot::new(called.name, of, layers),
            step: (called.step, T::__WIRE_NAMES),
            detail: Detail { of: layout, text: called.text, rule, ..Self::EMPTY.detail },
        }
    }

    /// The same, where it ends at this constant.
    pub const fn ended_by<T: Rep>(mut self, _: &T, with_layout: bool) -> Self {
        if with_layout {
            self.detail.terminator = Some(layout_of::<T>());
        }
        self
    }

    /// The same, where this constant fills its slot.
    pub const fn filled_with<T: Rep>(mut self, _: &T, with_layout: bool) -> Self {
        if with_layout {
            self.detail.fill = Some(layout_of::<T>());
        }
        self
    }

    /// The same, where it was made for a stand-in and stores a `T`.
    pub const fn leading_to<'a, T: Wire<'a>>(mut self) -> Self {
        self.step.1 = const { &Names::later(|| T::__WIRE_NAMES) };
        self
    }

    /// The same, where it says `order = inherit`.
    pub const fn inheriting(mut self) -> Self {
        self.detail.inherits = true;
        self
    }

    /// The same, where what is stored is the word of a `T`.
    pub const fn word_of<T: Rep>(mut self, with_layout: bool) -> Self {
        if with_layout {
            self.detail.word = Some(layout_of::<T>());
        }
        self
    }
}

/// The extent of a field that stores a `T`. A hand-written type may have copied that of a `Rep`, but cannot
/// share bytes as one does.
pub const fn as_field<'a, T: Wire<'a>>(extent: Extent) -> Extent {
    if T::__WIRE_NAMES.is_manual() { Extent { bits: None, is_option: false, ..extent } } else { extent }
}

/// Defines each function, which gives that member of all the fields.
macro_rules! tables {
    ($($table:ident: $member:ident as $ty:ty;)*) => {$(
        pub const fn $table<const N: usize>(fields: &[Field]) -> [$ty; N] {
            let mut table = [Field::EMPTY.$member; N];
            let mut index = 0;
            while index < N {
                table[index] = fields[index].$member;
                index += 1;
            }
            table
        }
    )*};
}
tables! {
    slots: slot as Slot<'static>;
    steps: step as Step;
    details: detail as Detail;
}

/// The arms that have these names and numbers of slots.
pub const fn arms<const N: usize>(
    slots: &'static [Slot<'static>],
    arms: [(&'static str, usize); N],
) -> [Row<'static>; N] {
    let mut table = [Row::new("", &[], 0, 0); N];
    let mut first = 0;
    let mut index = 0;
    while index < N {
        let (name, len) = arms[index];
        table[index] = Row::new(name, slots, first, len);
        first += len;
        index += 1;
    }
    table
}
