//! What the types must have among them.

use std::collections::BTreeSet;

/// The most low zeros in an address, which is that of a page.
pub const MOST_LOW_ZEROS: u32 = 12;

macro_rules! listed {
    ($($(#[$doc:meta])* $name:ident { $($variant:ident)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum $name { $($variant),* }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }
    )*};
}

listed! {
    /// A kind of pointer.
    Kind { Box Rc Arc Shared Exclusive NonNull }

    /// What a pointer points to. A `Large` one has over 4096 bytes.
    Pointee { Small Empty Large Recursive }

    /// A kind of plain field, or of a part of one, or an attribute on it.
    Field {
        Bool Unsigned Signed OddWidth Char NonZero Unit Phantom Ranged NegativeRange Multiple Except OneNan
        UnitEnum SparseEnum DataEnum Struct Validate Tuple Array Option Result
        Parameter ConstParameter PhantomParameter
        Inline With Opaque Namesake
    }

    /// Something of the whole type.
    Whole {
        TupleStruct NamedStruct Enum UnitVariant TupleVariant NamedVariant MostVariants
        PointerFirst PointerLater PointeeParameter WhereClause GenericAndRecursive NamesSelf
        AddressBits TooFewAddressBits Float SplitField ExactlyFull NoAnchor
        Copy NotClone Send
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    Pointer { kind: Kind, is_optional: bool },
    Pointee(Kind, Pointee),
    LowZeros(u32),
    Field(Field),
    Whole(Whole),
    WordBits(u32),
}

impl Kind {
    pub fn owns(self) -> bool {
        matches!(self, Self::Box | Self::Rc | Self::Arc)
    }

    pub fn is_borrowed(self) -> bool {
        matches!(self, Self::Shared | Self::Exclusive)
    }

    /// What is borrowed is never dropped, so it must own nothing.
    pub fn may_point_to(self, pointee: Pointee) -> bool {
        !self.is_borrowed() || pointee != Pointee::Recursive
    }
}

impl Feature {
    pub fn all(usize_bits: u32) -> BTreeSet<Self> {
        let mut all = BTreeSet::from([Self::WordBits(usize_bits), Self::WordBits(64)]);
        for &kind in Kind::ALL {
            all.extend([false, true].map(|is_optional| Self::Pointer { kind, is_optional }));
            let pointees = Pointee::ALL.iter().filter(|pointee| kind.may_point_to(**pointee));
            all.extend(pointees.map(|&pointee| Self::Pointee(kind, pointee)));
        }
        all.extend((0..=MOST_LOW_ZEROS).map(Self::LowZeros));
        all.extend(Field::ALL.iter().copied().map(Self::Field));
        all.extend(Whole::ALL.iter().copied().map(Self::Whole));
        all
    }
}
