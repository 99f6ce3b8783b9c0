//! Knowing a pointer by how its type is written. The compiler then confirms that it is one.

use crate::syntax::types::{bare, wrapped};
use syn::Type;

#[derive(Clone, Copy, PartialEq)]
pub enum Ownership {
    /// `Box`.
    Owned,
    /// `Rc` or `Arc`.
    Counted,
    /// `&mut`.
    Exclusive,
    /// `&` or `NonNull`.
    Copied,
}

pub struct Pointer<'a> {
    pub ownership: Ownership,
    pub pointee: &'a Type,
    pub is_optional: bool,
}

impl<'a> Pointer<'a> {
    pub fn of(ty: &'a Type) -> Option<Self> {
        let some = wrapped(ty, "Option");
        let ty = some.unwrap_or(ty);
        let (ownership, pointee) = match bare(ty) {
            Type::Reference(reference) if reference.mutability.is_some() => {
                (Ownership::Exclusive, &*reference.elem)
            }
            Type::Reference(reference) => (Ownership::Copied, &*reference.elem),
            _ => NAMED.iter().find_map(|(name, ownership)| Some((*ownership, wrapped(ty, name)?)))?,
        };
        Some(Self { ownership, pointee, is_optional: some.is_some() })
    }

    pub fn needs_drop(&self) -> bool {
        matches!(self.ownership, Ownership::Owned | Ownership::Counted)
    }
}

const NAMED: [(&str, Ownership); 4] = [
    ("Box", Ownership::Owned),
    ("Rc", Ownership::Counted),
    ("Arc", Ownership::Counted),
    ("NonNull", Ownership::Copied),
];
