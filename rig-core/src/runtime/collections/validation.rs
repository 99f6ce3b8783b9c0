//! Whether bytes are a stream.

use super::SliceError;
use super::element::Slot;
use super::span::Span;
use super::stream::Stream;
use crate::runtime::layout::Layout;
use crate::runtime::layout::node::{Node, Role};
use crate::runtime::value::Rep;
use crate::shared::flags::Flags;

/// The walk of a wide type gives up past these, so that it stays within the compiler's limits on the
/// steps and the stack of a constant. Its elements are then checked one by one.
const MOST_NODES: usize = 400;
const MOST_LEVELS: usize = 16;

/// Checks that `bytes` are exactly `len` elements.
pub(super) fn validate<T: Rep>(bytes: &[u8], len: usize) -> Result<(), SliceError> {
    let bits = len.checked_mul(T::BITS).ok_or(SliceError::Overflow { len })?;
    if bytes.len() != bits.div_ceil(8) {
        return Err(SliceError::Length { expected: bits.div_ceil(8), found: bytes.len() });
    }
    if const { !is_total(T::LAYOUT) } {
        validate_elements::<T>(bytes, Span::whole(len))?;
    }
    match bytes.get(bits / 8) {
        Some(last) if last & !Stream::<T>::before(bits) != 0 => Err(SliceError::TrailingBits),
        _ => Ok(()),
    }
}

/// Checks each of the elements that `span` has in `bytes`.
pub(super) fn validate_elements<T: Rep>(bytes: &[u8], span: Span<T>) -> Result<(), SliceError> {
    // Elements of no bits are all alike, and a few bytes of input could claim any number.
    let count = if T::BITS == 0 { span.len.min(1) } else { span.len };
    for index in 0..count {
        if let Err(error) = Slot::new(bytes, span.at(index)).validate::<T>() {
            return Err(SliceError::Element { index, error });
        }
    }
    Ok(())
}

/// Whether every bit string of the layout's width is known to be a value.
const fn is_total(layout: &Layout) -> bool {
    let mut budget = MOST_NODES;
    is_total_within(layout, MOST_LEVELS, &mut budget)
}

const fn is_total_within(layout: &Layout, levels: usize, budget: &mut usize) -> bool {
    if layout.bits <= 128 {
        return layout.is_known_total();
    }
    layout.flags.is_inhabited() && !layout.flags.has(Flags::GUARD) && are_total(layout.nodes, levels, budget)
}

/// No word holds a wider type, so it is judged by its fields, which share no bit.
const fn are_total(mut nodes: &[Node], levels: usize, budget: &mut usize) -> bool {
    while let ([node, rest @ ..], 1.., 1..) = (nodes, levels, *budget) {
        *budget -= 1;
        let is_total = match *node {
            // If a type has every bit string, so have its codes.
            Node::Leaf { at, of, .. } => at.width == of.bits && is_total_within(of, levels - 1, budget),
            Node::Array { nodes, .. } | Node::Frame { nodes, .. } => are_total(nodes, levels - 1, budget),
            Node::Fixed { role, .. } => matches!(role, Role::Ignored),
            Node::Padding { at, ignored } => ignored || at.width == 0,
            Node::Flag { .. } | Node::Live(true) => true,
            _ => false,
        };
        if !is_total {
            return false;
        }
        nodes = rest;
    }
    nodes.is_empty()
}

#[cfg(test)]
mod tests {
    use super::is_total;
    use crate::runtime::value::Rep;
    use crate::runtime::value::int::u3;
    use core::convert::Infallible;
    use core::num::NonZeroU8;

    #[test]
    fn only_types_without_invalid_bits_skip_the_check() {
        const fn skips<T: Rep>() -> bool {
            is_total(T::LAYOUT)
        }

        assert!(skips::<u3>());
        assert!(skips::<(f64, u3)>());
        assert!(skips::<[u8; 4000]>());
        assert!(skips::<(u128, [u3; 50])>());

        assert!(!skips::<char>());
        assert!(!skips::<[bool; 40]>());
        assert!(!skips::<(u128, [NonZeroU8; 50])>());
        assert!(!skips::<Option<u128>>());
        assert!(!skips::<(u128, u8, Infallible)>());
    }
}
