//! Where RISC-V keeps its operands, for the emulators that work on the bits.

#[inline(always)]
pub fn bits(word: u32, low: u32, width: u32) -> i64 {
    (word >> low & ((1 << width) - 1)).into()
}

/// The bits from `low` up, with their sign.
#[inline(always)]
fn top(word: u32, low: u32) -> i64 {
    (word.cast_signed() >> low).into()
}

#[inline(always)]
pub fn imm_i(word: u32) -> i64 {
    top(word, 20)
}

#[inline(always)]
pub fn imm_s(word: u32) -> i64 {
    top(word, 25) << 5 | bits(word, 7, 5)
}

#[inline(always)]
pub fn imm_b(word: u32) -> i64 {
    top(word, 31) << 12 | bits(word, 7, 1) << 11 | bits(word, 25, 6) << 5 | bits(word, 8, 4) << 1
}

#[inline(always)]
pub fn imm_u(word: u32) -> i64 {
    top(word, 12) << 12
}

#[inline(always)]
pub fn imm_j(word: u32) -> i64 {
    top(word, 31) << 20 | bits(word, 12, 8) << 12 | bits(word, 20, 1) << 11 | bits(word, 21, 10) << 1
}
