//! Arithmetic on dynamically typed values.

use std::hint::black_box;

use fastrand::Rng;
use rig_rep::Packed;
use subjects::boxed::{ByHand, Dynamic, Matched, Plain, Value};

use crate::data::WINDOW;
use crate::meter::Meter;
use crate::table::{OURS, TUNED, Table};

const REGISTERS: usize = 16;
const TURNS: usize = 1024;

/// An instruction of a register machine: the result's register, then those of the operands.
#[derive(Clone, Copy)]
enum Op {
    Add(u8, u8, u8),
    Sub(u8, u8, u8),
    Mul(u8, u8, u8),
}

/// One step of `z = z * z + c` on complex numbers, and of a counter.
const PROGRAM: [Op; 8] = {
    use Op::*;
    [
        Mul(4, 0, 0),
        Mul(5, 1, 1),
        Mul(1, 0, 1),
        Add(1, 1, 1),
        Add(1, 1, 3),
        Sub(0, 4, 5),
        Add(0, 0, 2),
        Add(6, 6, 7),
    ]
};

pub fn run(meter: &Meter) {
    let mut table = Table::new("Arithmetic on dynamically typed values");
    enter::<ByHand>(&mut table, TUNED);
    enter::<Packed<Value>>(&mut table, OURS);
    enter::<Matched>(&mut table, "rig-rep, `match` on `unpack()`");
    enter::<Plain>(&mut table, "the plain enum");
    table.run(meter);
}

#[inline(never)]
fn interpret<V: Dynamic>(program: &[Op], registers: &mut [V; REGISTERS]) {
    for _ in 0..TURNS {
        for op in program {
            let get = |register: u8| registers[usize::from(register) % REGISTERS];
            let (to, result) = match *op {
                Op::Add(to, a, b) => (to, get(a).apply(get(b), |a, b| a + b, i32::checked_add)),
                Op::Sub(to, a, b) => (to, get(a).apply(get(b), |a, b| a - b, i32::checked_sub)),
                Op::Mul(to, a, b) => (to, get(a).apply(get(b), |a, b| a * b, i32::checked_mul)),
            };
            registers[usize::from(to) % REGISTERS] = result;
        }
    }
}

#[inline(never)]
fn add_arrays<V: Dynamic>(sums: &mut [V], terms: &[V]) {
    for (sum, term) in sums.iter_mut().zip(terms) {
        *sum = sum.apply(*term, |a, b| a + b, i32::checked_add);
    }
}

fn registers<V: Dynamic>() -> [V; REGISTERS] {
    let mut registers = [Plain::Number(0.0); REGISTERS];
    registers[2] = Plain::Number(-0.4);
    registers[3] = Plain::Number(0.3);
    registers[6] = Plain::Int(0);
    registers[7] = Plain::Int(1);
    registers.map(V::from_plain)
}

/// Floats alone, or else as many integers, and a few values that are no numbers.
fn array<V: Dynamic>(seed: usize, is_mixed: bool) -> Vec<V> {
    let mut rng = Rng::with_seed(seed as u64);
    let value = |_| match if is_mixed { rng.u8(..19) } else { 0 } {
        0..8 => Plain::Number(rng.f64()),
        8..16 => Plain::Int(rng.i32(..) >> 2),
        16 => Plain::Object(rng.u64(..1 << 48)),
        17 => Plain::Bool(rng.bool()),
        _ => Plain::Nil,
    };
    (0..WINDOW).map(value).map(V::from_plain).collect()
}

fn results<V: Dynamic>() -> Vec<Plain> {
    let mut registers = registers::<V>();
    let mut sums = array(0, true);
    interpret(&PROGRAM, &mut registers);
    add_arrays(&mut sums, &array(1, true));
    registers.into_iter().chain(sums).map(V::to_plain).collect()
}

fn enter<V: Dynamic>(table: &mut Table<'_>, name: &'static str) {
    assert_eq!(results::<V>(), results::<Plain>(), "{name} gives other results");
    table.row(name, size_of::<V>() as f64);
    table.cell(name, "interpreter", |_, meter| {
        let mut registers = registers::<V>();
        meter.measure(TURNS * PROGRAM.len(), || interpret(black_box(&PROGRAM), black_box(&mut registers)))
    });
    for (column, is_mixed) in [("array of floats", false), ("mixed array", true)] {
        table.cell(name, column, move |pass, meter| {
            let mut sums = array::<V>(2 * pass, is_mixed);
            let terms = array(2 * pass + 1, is_mixed);
            meter.measure(WINDOW, || add_arrays(black_box(&mut sums), &terms))
        });
    }
}
