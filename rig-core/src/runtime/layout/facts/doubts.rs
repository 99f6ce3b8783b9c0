//! Nested types that can be meant in two ways under their parent's format.

use super::inheritance::Counted;
use crate::runtime::bits::Frame;
use crate::runtime::layout::Layout;
use crate::runtime::layout::descent::Step;
use crate::runtime::layout::node::Node;
use crate::shared::arith::Message;
use crate::shared::flags::Flags;
use crate::shared::format::Format;

/// Why a nested type can be meant in two ways under its parent's format.
#[derive(Clone, Copy)]
pub(crate) enum Doubt {
    /// The type of this name would not be stored as its `to_bits()`.
    Word(&'static str),
    /// An enum of patterns with a catch-all would not take the parent's bit order.
    CatchAll,
}

impl Doubt {
    /// Fails constant evaluation with the fact, and the spelling of each meaning.
    #[track_caller]
    pub(crate) const fn report(self) -> ! {
        match self {
            Self::Word(name) => panic!(
                "{}",
                Message::quoted(name)
                    .and(
                        " has an integer target, but this parent's order would store it \
                    as another number than its `to_bits()`\n\
                    help: to store its `to_bits()`, put `word` on that type or on its field\n\
                    help: to lay out its parts in the parent's order, put `order = inherit` there"
                    )
                    .as_str()
            ),
            Self::CatchAll => panic!(
                "this field is or contains an enum of patterns with a catch-all, which cannot inherit \
                 `msb_first`, and there are arrays or structs inside it\n\
                 help: to have their first part highest, state `endian = big` on that enum\n\
                 help: to have it lowest, put `word` on that enum, or state `order = lsb_first` and its \
                 parent's `endian`"
            ),
        }
    }
}

/// Fails constant evaluation if a field's `endian` has no effect.
#[track_caller]
pub const fn require_endian_heeded(is_overruled: bool) {
    assert!(
        !is_overruled,
        "this `endian` has no effect, since the field's type states the other byte order and keeps it\n\
         help: for this byte order, remove `endian` and `order` from that type; for the type's, remove \
         this attribute"
    );
}

impl Layout {
    pub(crate) const fn doubt(&self, format: Format, inherits: bool) -> Option<Doubt> {
        if format.is_msb_first() && self.follows_order(self.bits, Counted::KeptFields) {
            return Some(Doubt::CatchAll);
        }
        if inherits { None } else { self.undecided_word(format) }
    }

    const fn undecided_word(&self, format: Format) -> Option<Doubt> {
        if !self.flags.has(Flags::UNDECIDED) || !self.differs_in(format) {
            None
        } else if self.flags.has(Flags::HAS_WORD) {
            Some(Doubt::Word(self.name))
        } else {
            undecided_word(self.nodes, self.parts_frame(Frame::new(self.bits, format)))
        }
    }
}

const fn undecided_word(mut nodes: &[Node], frame: Frame) -> Option<Doubt> {
    while let [node, rest @ ..] = nodes {
        let found = match node.step(frame) {
            Step::Live(false) => return None,
            Step::Leaf(of, _) => of.undecided_word(frame.format),
            Step::Inner(inner) if inner.stated.is_none() => undecided_word(inner.nodes, inner.frame),
            Step::Array(array) if array.len > 0 => undecided_word(array.nodes, array.element(0)),
            Step::Choice(mut arms) => loop {
                let [arm, others @ ..] = arms else { break None };
                if let Some(doubt) = undecided_word(arm.nodes, frame) {
                    break Some(doubt);
                }
                arms = others;
            },
            _ => None,
        };
        if found.is_some() {
            return found;
        }
        nodes = rest;
    }
    None
}
