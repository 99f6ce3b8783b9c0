//! A pointer, as Rust and as a term. `tests/pointees.rs` has the types named here.

use super::feature::{Kind, Pointee};
use super::plain::Parameter;
use rig_rep_core::model::{Base, Limited};

#[derive(Clone)]
pub struct Pointer {
    pub kind: Kind,
    pub is_optional: bool,
    pub pointee: Pointee,
    pub low_zeros: u32,
    /// The generic parameter that stands for the pointee, if one does.
    pub parameter: Option<String>,
}

impl Pointer {
    /// `item` is how the type that has this pointer is written.
    pub fn text(&self, item: &str) -> String {
        let pointee = self.parameter.clone().unwrap_or_else(|| self.pointee_text(item));
        let pointer = match self.kind {
            Kind::Shared => format!("&'a {pointee}"),
            Kind::Exclusive => format!("&'a mut {pointee}"),
            kind => format!("{kind:?}<{pointee}>"),
        };
        if self.is_optional { format!("Option<{pointer}>") } else { pointer }
    }

    fn pointee_text(&self, item: &str) -> String {
        let alignment = format!("Align{}", 1 << self.low_zeros);
        match self.pointee {
            Pointee::Small => format!("Counted<{alignment}, ()>"),
            Pointee::Empty => format!("Empty<{alignment}>"),
            Pointee::Large => format!("Counted<{alignment}, Large>"),
            Pointee::Recursive => format!("Counted<{alignment}, Child<{item}>>"),
        }
    }

    pub fn parameter(&self) -> Option<Parameter> {
        Some(Parameter::of_type(self.parameter.as_ref()?, &self.pointee_text("")))
    }

    /// The nonzero multiples of its alignment.
    pub fn addresses(&self, address_bits: u32) -> Limited {
        Limited::new(Base::Unsigned(address_bits as u8)).step(1 << self.low_zeros).excluding(0)
    }
}
