//! Whether bytes are a stream.

use super::SliceError;
use super::element::Slot;
use super::span::Span;
use super::stream::Stream;
use crate::runtime::value::Rep;

/// Checks that `bytes` are exactly `len` elements.
pub(super) fn validate<T: Rep>(bytes: &[u8], len: usize) -> Result<(), SliceError> {
    let bits = len.checked_mul(T::BITS).ok_or(SliceError::Overflow { len })?;
    if bytes.len() != bits.div_ceil(8) {
        return Err(SliceError::Length { expected: bits.div_ceil(8), found: bytes.len() });
    }
    if const { !T::LAYOUT.is_known_total() } {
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

#[cfg(test)]
mod tests {
    use crate::runtime::value::Rep;
    use crate::runtime::value::int::u3;
    use core::convert::Infallible;
    use core::num::NonZeroU8;

    #[test]
    fn only_types_without_invalid_bits_skip_the_check() {
        const fn skips<T: Rep>() -> bool {
            T::LAYOUT.is_known_total()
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
