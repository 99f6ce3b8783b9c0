//! What each instruction does, which all the emulators share.

const MEMORY: usize = 0x1_0000;

/// All that a program can change. Its code lies apart.
#[derive(Clone, PartialEq)]
pub struct State {
    pub registers: [u64; 32],
    /// Addresses wrap, and the last bytes take what hangs over the end.
    memory: [u8; MEMORY + 7],
    /// A digest of the instructions outside RV64IM, with their operands.
    others: u64,
}

impl State {
    pub const ZERO: Self = Self { registers: [0; 32], memory: [0; _], others: 0 };
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    Call,
    Break,
    Illegal,
    OutsideCode,
}

pub type Step = Result<(), Stop>;

/// Why a run stopped, where, and after how many instructions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct End {
    pub stop: Stop,
    pub pc: u64,
    pub retired: usize,
}

pub struct Hart<'a> {
    state: &'a mut State,
    pc: u64,
    next: u64,
}

/// Fetches words from address 0 on, and has `step` decode and execute each.
#[inline(always)]
pub fn run(code: &[u32], state: &mut State, step: impl Fn(&mut Hart<'_>, u32) -> Step) -> End {
    let mut hart = Hart { state, pc: 0, next: 0 };
    let mut retired = 0;
    let stop = loop {
        hart.pc = hart.next;
        hart.next += 4;
        let Some(word) = code.get(hart.pc as usize / 4) else { break Stop::OutsideCode };
        if let Err(stop) = step(&mut hart, *word) {
            break stop;
        }
        retired += 1;
    };
    End { stop, pc: hart.pc, retired }
}

/// Instructions that compute a register from two others, and those that take an immediate for the second.
macro_rules! arithmetic {
    ($($name:ident $(, $with_immediate:ident)? = $operation:expr;)*) => {$(
        arithmetic!(@ $name $(, $with_immediate)? = $operation);
    )*};
    (@ $name:ident = $operation:expr) => {
        #[inline(always)]
        pub fn $name(&mut self, rd: i64, rs1: i64, rs2: i64) -> Step {
            self.set(rd, $operation(self.get(rs1) as _, self.get(rs2) as _) as u64)
        }
    };
    (@ $name:ident, $with_immediate:ident = $operation:expr) => {
        arithmetic!(@ $name = $operation);

        #[inline(always)]
        pub fn $with_immediate(&mut self, rd: i64, rs1: i64, imm: i64) -> Step {
            self.set(rd, $operation(self.get(rs1) as _, imm as _) as u64)
        }
    };
}

macro_rules! loads {
    ($($name:ident $int:ident),*) => {$(
        #[inline(always)]
        pub fn $name(&mut self, rd: i64, rs1: i64, imm: i64) -> Step {
            let value = $int::from_le_bytes(*self.bytes(rs1, imm));
            self.set(rd, value as u64)
        }
    )*};
}

macro_rules! stores {
    ($($name:ident $int:ident),*) => {$(
        #[inline(always)]
        pub fn $name(&mut self, rs1: i64, rs2: i64, imm: i64) -> Step {
            *self.bytes(rs1, imm) = (self.get(rs2) as $int).to_le_bytes();
            Ok(())
        }
    )*};
}

macro_rules! branches {
    ($($name:ident $test:path),*) => {$(
        #[inline(always)]
        pub fn $name(&mut self, rs1: i64, rs2: i64, imm: i64) -> Step {
            if $test(&(self.get(rs1) as _), &(self.get(rs2) as _)) {
                self.next = self.pc.wrapping_add_signed(imm);
            }
            Ok(())
        }
    )*};
}

/// Each instruction takes its operands as numbers: the registers, and then the immediate.
impl Hart<'_> {
    #[inline(always)]
    fn get(&self, register: i64) -> u64 {
        self.state.registers[register as usize % 32]
    }

    #[inline(always)]
    fn set(&mut self, register: i64, value: u64) -> Step {
        self.state.registers[register as usize % 32] = value;
        self.state.registers[0] = 0;
        Ok(())
    }

    #[inline(always)]
    fn bytes<const N: usize>(&mut self, base: i64, offset: i64) -> &mut [u8; N] {
        let address = self.get(base).wrapping_add_signed(offset) as usize % MEMORY;
        self.state.memory[address..].first_chunk_mut().expect("the memory has room past its last address")
    }

    arithmetic! {
        add, addi = u64::wrapping_add;
        sub = u64::wrapping_sub;
        sll, slli = u64::wrapping_shl;
        srl, srli = u64::wrapping_shr;
        sra, srai = i64::wrapping_shr;
        slt, slti = |left: i64, right: i64| left < right;
        sltu, sltiu = |left: u64, right: u64| left < right;
        xor, xori = |left: u64, right: u64| left ^ right;
        or, ori = |left: u64, right: u64| left | right;
        and, andi = |left: u64, right: u64| left & right;
        addw, addiw = i32::wrapping_add;
        subw = i32::wrapping_sub;
        sllw, slliw = i32::wrapping_shl;
        srlw, srliw = |left: u32, right: u32| left.wrapping_shr(right) as i32;
        sraw, sraiw = i32::wrapping_shr;

        mul = u64::wrapping_mul;
        mulh = |left: i64, right: i64| (i128::from(left) * i128::from(right)) >> 64;
        mulhsu = |left: i64, right: u64| (i128::from(left) * i128::from(right)) >> 64;
        mulhu = |left: u64, right: u64| (u128::from(left) * u128::from(right)) >> 64;
        div = |left: i64, right: i64| if right == 0 { -1 } else { left.wrapping_div(right) };
        divu = |left: u64, right: u64| left.checked_div(right).unwrap_or(u64::MAX);
        rem = |left: i64, right: i64| if right == 0 { left } else { left.wrapping_rem(right) };
        remu = |left: u64, right: u64| left.checked_rem(right).unwrap_or(left);
        mulw = i32::wrapping_mul;
        divw = |left: i32, right: i32| if right == 0 { -1 } else { left.wrapping_div(right) };
        divuw = |left: u32, right: u32| left.checked_div(right).unwrap_or(u32::MAX) as i32;
        remw = |left: i32, right: i32| if right == 0 { left } else { left.wrapping_rem(right) };
        remuw = |left: u32, right: u32| left.checked_rem(right).unwrap_or(left) as i32;
    }

    loads!(lb i8, lh i16, lw i32, ld i64, lbu u8, lhu u16, lwu u32);
    stores!(sb u8, sh u16, sw u32, sd u64);
    branches!(beq u64::eq, bne u64::ne, blt i64::lt, bge i64::ge, bltu u64::lt, bgeu u64::ge);

    #[inline(always)]
    pub fn lui(&mut self, rd: i64, imm: i64) -> Step {
        self.set(rd, imm as u64)
    }

    #[inline(always)]
    pub fn auipc(&mut self, rd: i64, imm: i64) -> Step {
        self.set(rd, self.pc.wrapping_add_signed(imm))
    }

    #[inline(always)]
    pub fn jal(&mut self, rd: i64, imm: i64) -> Step {
        self.next = self.pc.wrapping_add_signed(imm);
        self.set(rd, self.pc + 4)
    }

    #[inline(always)]
    pub fn jalr(&mut self, rd: i64, rs1: i64, imm: i64) -> Step {
        self.next = self.get(rs1).wrapping_add_signed(imm) & !1;
        self.set(rd, self.pc + 4)
    }

    #[inline(always)]
    pub fn ecall(&mut self) -> Step {
        Err(Stop::Call)
    }

    #[inline(always)]
    pub fn ebreak(&mut self) -> Step {
        Err(Stop::Break)
    }

    /// Stands for an instruction of another extension. Each has its own `salt`, and so its own code.
    #[inline(always)]
    #[cfg(has_vectors)]
    pub fn other<const N: usize>(&mut self, salt: u64, operands: [i64; N]) -> Step {
        let digest = operands.iter().fold(salt, |digest, operand| digest.rotate_left(7) ^ *operand as u64);
        self.state.others = self.state.others.rotate_left(5).wrapping_add(digest);
        Ok(())
    }
}
