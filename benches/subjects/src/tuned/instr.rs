//! Mispredicted branches cost more than all the shifts, so the common shapes share one path.

use std::hint::select_unpredictable as select;

use arbitrary_int::{i12, i13, u5, u6, u20};

use crate::operand::*;
use crate::types::{Instr, Multiple};
use crate::{Codec, Tuned, rv64im};

/// The bits that tell any two instructions apart.
const KEY_BITS: u32 = 0x4210_707c;

/// A multiplier found by search. Building `INDEXES` proves that no two variants collide.
#[inline(always)]
const fn slot(word: u32) -> usize {
    ((word & KEY_BITS).wrapping_mul(0x9008_8002) >> 22) as usize
}

static ENCODINGS: [(u32, u32); 64] = Instr::ENCODINGS;

/// Per slot, the only variant that a word there can be.
static INDEXES: [Index; 1024] = {
    let mut table = [Index::Add; _];
    let mut taken = [false; 1024];
    let mut variant = 0;
    while variant < 64 {
        let (mask, bits) = ENCODINGS[variant];
        let free = KEY_BITS & !mask;
        let mut subset = free;
        loop {
            let at = slot(bits | subset);
            assert!(!taken[at] || table[at] as usize == variant);
            table[at] = Index::ALL[variant];
            taken[at] = true;
            if subset == 0 {
                break;
            }
            subset = (subset - 1) & free;
        }
        variant += 1;
    }
    table
};

/// Variants whose fields fit one list of types, so that they differ in memory by the tag alone.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Class {
    Common,
    Shift,
    Branch,
    Upper,
    Jump,
}

/// How to build a variant. Only the member that `class` names matters, but all can be built.
#[derive(Clone, Copy)]
struct Recipe {
    class: Class,
    common: Common,
    shift: Shift,
    branch: Branch,
    upper: Upper,
    lacks_rd: bool,
}

macro_rules! by_shape {
    (
        register { $($r:ident $_r:tt)* }
        immediate { $($i:ident $_i:tt)* }
        shift { $($h:ident $_h:tt)* }
        shift_word { $($w:ident $_w:tt)* }
        store { $($s:ident $_s:tt)* }
        branch { $($b:ident $_b:tt)* }
        upper { $($u:ident $_u:tt)* }
        jump { $j:ident $_j:tt }
        system { $($e:ident $_e:tt)* }
    ) => {
        #[derive(Clone, Copy)]
        enum Index { $($r,)* $($i,)* $($h,)* $($w,)* $($s,)* $($b,)* $($u,)* $j, $($e,)* }

        impl Index {
            const ALL: [Self; 64] = [
                $(Self::$r,)* $(Self::$i,)* $(Self::$h,)* $(Self::$w,)* $(Self::$s,)*
                $(Self::$b,)* $(Self::$u,)* Self::$j, $(Self::$e,)*
            ];

            #[inline(always)]
            fn of(value: &Instr) -> Self {
                match value {
                    $(Instr::$r { .. } => Self::$r,)*
                    $(Instr::$i { .. } => Self::$i,)*
                    $(Instr::$h { .. } => Self::$h,)*
                    $(Instr::$w { .. } => Self::$w,)*
                    $(Instr::$s { .. } => Self::$s,)*
                    $(Instr::$b { .. } => Self::$b,)*
                    $(Instr::$u { .. } => Self::$u,)*
                    Instr::$j { .. } => Self::$j,
                    $(Instr::$e => Self::$e,)*
                }
            }
        }

        // These have `Instr`'s discriminants, so an exhaustive `match` on one is a copy of the tag.
        #[derive(Clone, Copy)]
        enum Common {
            $($r,)* $($i,)* $($w = Index::$w as isize,)* $($s,)* $($e = Index::$e as isize,)*
        }
        #[derive(Clone, Copy)]
        enum Shift { $($h = Index::$h as isize,)* }
        #[derive(Clone, Copy)]
        enum Branch { $($b = Index::$b as isize,)* }
        #[derive(Clone, Copy)]
        enum Upper { $($u = Index::$u as isize,)* }

        static RECIPES: [Recipe; 64] = {
            let any = Recipe {
                class: Class::Common,
                common: Common::Add,
                shift: Shift::Slli,
                branch: Branch::Beq,
                upper: Upper::Lui,
                lacks_rd: false,
            };
            [
                $(Recipe { common: Common::$r, ..any },)*
                $(Recipe { common: Common::$i, ..any },)*
                $(Recipe { class: Class::Shift, shift: Shift::$h, ..any },)*
                $(Recipe { common: Common::$w, ..any },)*
                $(Recipe { common: Common::$s, lacks_rd: true, ..any },)*
                $(Recipe { class: Class::Branch, branch: Branch::$b, lacks_rd: true, ..any },)*
                $(Recipe { class: Class::Upper, upper: Upper::$u, ..any },)*
                Recipe { class: Class::Jump, ..any },
                $(Recipe { common: Common::$e, ..any },)*
            ]
        };

        #[inline]
        fn common(variant: Common, first: u5, second: u5, third: u5, imm: i12) -> Instr {
            match variant {
                $(Common::$r => Instr::$r { rd: first, rs1: second, rs2: third },)*
                $(Common::$i => Instr::$i { rd: first, rs1: second, imm },)*
                $(Common::$w => Instr::$w { rd: first, rs1: second, shamt: third },)*
                $(Common::$s => Instr::$s { rs1: first, rs2: second, imm },)*
                $(Common::$e => Instr::$e,)*
            }
        }

        #[inline]
        fn shift(variant: Shift, rd: u5, rs1: u5, shamt: u6) -> Instr {
            match variant { $(Shift::$h => Instr::$h { rd, rs1, shamt },)* }
        }

        #[inline]
        fn branch(variant: Branch, rs1: u5, rs2: u5, imm: Multiple<i13, 2>) -> Instr {
            match variant { $(Branch::$b => Instr::$b { rs1, rs2, imm },)* }
        }

        #[inline]
        fn upper(variant: Upper, rd: u5, imm: u20) -> Instr {
            match variant { $(Upper::$u => Instr::$u { rd, imm },)* }
        }

        #[inline(always)]
        fn operands(value: &Instr, index: usize) -> u32 {
            const X0: u5 = u5::new(0);
            static BLANK_R: Instr = Instr::Add { rd: X0, rs1: X0, rs2: X0 };
            static BLANK_I: Instr = Instr::Addi { rd: X0, rs1: X0, imm: i12::new(0) };
            if index < Index::Slli as usize {
                // Each `match` always takes its first arm, after one compare: its variants are adjacent.
                let is_register = index < Index::Addi as usize;
                let register = match *select(is_register, value, &BLANK_R) {
                    $(Instr::$r { rd, rs1, rs2 })|* => r_type(rd, rs1, rs2.value()),
                    _ => 0,
                };
                let immediate = match *select(is_register, &BLANK_I, value) {
                    $(Instr::$i { rd, rs1, imm })|* => i_type(rd, rs1, imm),
                    _ => 0,
                };
                return register | immediate;
            }
            match *value {
                $(Instr::$h { rd, rs1, shamt })|* => r_type(rd, rs1, shamt.value()),
                $(Instr::$w { rd, rs1, shamt })|* => r_type(rd, rs1, shamt.value()),
                $(Instr::$s { rs1, rs2, imm })|* => s_type(rs1, rs2, imm),
                $(Instr::$b { rs1, rs2, imm })|* => b_type(rs1, rs2, imm),
                $(Instr::$u { rd, imm })|* => u_type(rd, imm),
                Instr::$j { rd, imm } => j_type(rd, imm),
                _ => 0,
            }
        }
    };
}

rv64im!(by_shape);

impl Codec<Instr, 4> for Tuned {
    #[inline]
    fn pack(value: &Instr, out: &mut [u8; 4]) {
        let index = Index::of(value) as usize;
        *out = (ENCODINGS[index].1 | operands(value, index)).to_le_bytes();
    }

    #[inline(always)]
    fn unpack(bytes: &[u8; 4]) -> Option<Instr> {
        let word = u32::from_le_bytes(*bytes);
        let index = INDEXES[slot(word)] as usize;
        let (mask, bits) = ENCODINGS[index];
        if word & mask != bits {
            return None;
        }
        let recipe = &RECIPES[index];
        let first = select(recipe.lacks_rd, rs1(word), rd(word));
        let second = select(recipe.lacks_rd, rs2(word), rs1(word));
        // An `Instr` fits a register, so `select` on whole values is a conditional move.
        Some(if recipe.class <= Class::Shift {
            let imm = select(recipe.lacks_rd, imm_s(word), imm_i(word));
            select(
                recipe.class == Class::Shift,
                shift(recipe.shift, first, second, shamt(word)),
                common(recipe.common, first, second, rs2(word), imm),
            )
        } else {
            let jump = Instr::Jal { rd: first, imm: imm_j(word) };
            let wide = select(recipe.class == Class::Upper, upper(recipe.upper, first, imm_u(word)), jump);
            select(recipe.class == Class::Branch, branch(recipe.branch, first, second, imm_b(word)), wide)
        })
    }
}
