//! Hashing text, for the schema. Its values are promised, so nothing here may change.

use crate::runtime::layout::facts::mix;
use crate::shared::framing::Whole;

/// Text that is being hashed.
#[derive(Clone, Copy)]
pub(super) struct Text {
    hash: u64,
    len: u64,
}

impl Text {
    /// No text yet, after whatever has this hash.
    pub(super) const fn after(hash: u64) -> Self {
        Self { hash, len: 0 }
    }

    pub(super) const fn finish(self) -> u64 {
        mix(self.hash, self.len)
    }

    pub(super) const fn word(self, word: u64) -> Self {
        Self { hash: mix(self.hash, word), len: self.len + 1 }
    }

    pub(super) const fn bytes(mut self, mut bytes: &[u8]) -> Self {
        while let [byte, rest @ ..] = bytes {
            self = self.word(*byte as u64);
            bytes = rest;
        }
        self
    }

    pub(super) const fn str(self, text: &str) -> Self {
        self.bytes(text.as_bytes())
    }

    pub(super) const fn decimal(mut self, number: Whole) -> Self {
        if number.is_negative() {
            self = self.str("-");
        }

        let magnitude = number.magnitude();
        let mut unit = match magnitude.checked_ilog10() {
            Some(power) => 10u128.pow(power),
            None => 1,
        };
        while unit > 0 {
            let digit = (magnitude / unit % 10) as u8;
            self = self.bytes(&[b'0' + digit]);
            unit /= 10;
        }
        self
    }

    /// Adds bytes as a literal, such as `b"\r\n"`.
    pub(super) const fn byte_string(mut self, mut bytes: &[u8]) -> Self {
        const HEX: &[u8; 16] = b"0123456789abcdef";
        self = self.str("b\"");
        while let [byte, rest @ ..] = bytes {
            self = match *byte {
                0 => self.str("\\0"),
                b'\t' => self.str("\\t"),
                b'\n' => self.str("\\n"),
                b'\r' => self.str("\\r"),
                b'"' | b'\\' => self.bytes(&[b'\\', *byte]),
                b' '..=b'~' => self.bytes(&[*byte]),
                _ => self.bytes(&[b'\\', b'x', HEX[*byte as usize >> 4], HEX[*byte as usize & 15]]),
            };
            bytes = rest;
        }
        self.str("\"")
    }
}

/// Mixes all 128 bits of a number into a hash.
pub(crate) const fn mix_number(hash: u64, bits: u128) -> u64 {
    mix(mix(hash, bits as u64), (bits >> 64) as u64)
}
