//! Error messages with numbers in them, where `format!` is not to be had.

const CAPACITY: usize = 768;

/// A template with its holes filled: `{}` in decimal, `{i}` signed and `{x}` in hex.
pub struct Message {
    bytes: [u8; CAPACITY],
    len: usize,
}

impl Message {
    pub const fn new(template: &str, mut numbers: &[u128]) -> Self {
        let mut message = Self { bytes: [0; CAPACITY], len: 0 };
        let mut template = template.as_bytes();
        loop {
            (template, numbers) = match (template, numbers) {
                ([b'{', b'}', rest @ ..], [number, others @ ..]) => {
                    message.digits(*number, 10);
                    (rest, others)
                }
                ([b'{', b'i', b'}', rest @ ..], [number, others @ ..]) => {
                    if (*number as i128) < 0 {
                        message.push(b'-');
                    }
                    message.digits((*number as i128).unsigned_abs(), 10);
                    (rest, others)
                }
                ([b'{', b'x', b'}', rest @ ..], [number, others @ ..]) => {
                    message.push(b'0');
                    message.push(b'x');
                    message.digits(*number, 16);
                    (rest, others)
                }
                ([byte, rest @ ..], _) => {
                    message.push(*byte);
                    (rest, numbers)
                }
                ([], _) => return message,
            };
        }
    }

    /// A message that begins with this name in backticks.
    pub const fn quoted(name: &str) -> Self {
        Self::new("`", &[]).and(name).and("`")
    }

    /// Appends text.
    pub const fn and(mut self, text: &str) -> Self {
        let mut text = text.as_bytes();
        while let [byte, rest @ ..] = text {
            self.push(*byte);
            text = rest;
        }
        self
    }

    pub const fn as_str(&self) -> &str {
        let mut len = self.len;
        loop {
            // A message cut at the capacity may end inside a character.
            match core::str::from_utf8(self.bytes.split_at(len).0) {
                Ok(text) => return text,
                Err(error) => len = error.valid_up_to(),
            }
        }
    }

    /// Its first `N` bytes, with zeros after its end.
    pub const fn prefix<const N: usize>(&self) -> [u8; N] {
        *self.bytes.first_chunk().expect("a message has that much room")
    }

    const fn push(&mut self, byte: u8) {
        if self.len < CAPACITY {
            self.bytes[self.len] = byte;
            self.len += 1;
        }
    }

    const fn digits(&mut self, number: u128, base: u128) {
        if number >= base {
            self.digits(number / base, base);
        }
        self.push(b"0123456789abcdef"[(number % base) as usize]);
    }
}
