//! The check must refuse each of these, or it has stopped seeing that kind of fault.

#[inline(never)]
fn helper(word: u32) -> u32 {
    std::hint::black_box(word).swap_bytes()
}

#[inline(never)]
pub fn call(word: u32) -> u32 {
    if word > 9 { helper(word) + 1 } else { 0 }
}

#[inline(never)]
pub fn tail_call(word: u32) -> u32 {
    if word > 9 { helper(word) } else { 0 }
}

#[inline(never)]
pub fn indirect_call(word: u32, next: fn(u32) -> u32) -> u32 {
    if word > 9 { next(word) } else { 0 }
}

#[inline(never)]
pub fn panic_path(bytes: &[u8]) -> u8 {
    bytes[3]
}

#[inline(never)]
pub fn allocation(word: u32) -> Option<Box<u32>> {
    (word > 9).then(|| Box::new(word))
}
