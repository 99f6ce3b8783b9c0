//! Domain names, which may end in a pointer to the rest of another (RFC 1035, 4.1.4).

use rig_rep::int::{Ranged, u2, u14};
use rig_rep::{Const, wire::*};

const MAX_BYTES: usize = 255;
/// No name has more labels than this, and so none needs more pointers.
const MAX_POINTERS: usize = MAX_BYTES / 2;

/// A pointer stays a pointer, so that the message writes back as it was.
#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(endian = big)]
pub struct Name<'a> {
    #[rep(until = end)]
    pub labels: List<'a, Label<'a>>,
    pub end: End,
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
pub struct Label<'a> {
    pub len: Implied<Ranged<u8, 1, 63>>,
    #[rep(bytes = len)]
    pub text: &'a [u8],
}

#[derive(Wire, Clone, Copy, Debug, PartialEq)]
#[rep(untagged, endian = big)]
pub enum End {
    Root(Const<u8, 0>),
    Pointer(Const<u2, 0b11>, u14),
}

impl<'a> Name<'a> {
    /// The whole name, safe to print. This is by hand, since `Wire` does not follow offsets.
    pub fn spell(mut self, message: &'a [u8]) -> String {
        let mut text = String::new();
        let mut len = 1;
        for _ in 0..=MAX_POINTERS {
            for label in self.labels {
                len += label.wire_len();
                if len > MAX_BYTES {
                    return text + "<too long>";
                }
                text += &label.text.escape_ascii().to_string().replace('.', "\\.");
                text.push('.');
            }

            let End::Pointer(_, offset) = self.end else {
                return text.strip_suffix('.').unwrap_or("<root>").into();
            };

            let target = message.get(offset.value().into()..).unwrap_or_default();
            // The window bounds the work, whatever lies at the offset.
            let window = &target[..target.len().min(MAX_BYTES + 1)];
            match Name::from_wire_prefix(window) {
                Ok((name, _)) => self = name,
                Err(_) => return text + "<bad pointer>",
            }
        }
        text + "<pointer loop>"
    }
}
