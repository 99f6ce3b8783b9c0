//! Every register of a microcontroller, with its reset value and its access rules.

use crate::program::{DERIVE, integer, ones, run};
use crate::table::{Row, rows};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

struct Field<'a> {
    row: &'a Row,
    name: String,
    low: u32,
    width: u32,
    can_read: bool,
    can_write: bool,
}

impl<'a> Field<'a> {
    fn new(row: &'a Row) -> Self {
        let [low, width] = ["lsb", "width"].map(|column| row[column].parse().unwrap());
        let can_read = row["access"] != "write-only";
        let can_write = row["access"] != "read-only";
        Self { row, name: row["field"].to_lowercase(), low, width, can_read, can_write }
    }

    /// Its type, and the enum that this needs.
    /// The table gives some numbers two names, and Rust allows a variant one.
    fn ty(&self, register: &str) -> (String, String) {
        let values = self.row["values"].split(',').filter_map(|value| value.split_once('='));
        let values: BTreeMap<_, _> = values.map(|(name, number)| (number, name)).collect();
        let variants: String = values.iter().map(|(number, name)| format!("_{name} = {number}, ")).collect();
        let name = format!("{register}_{}", self.name);
        let declaration =
            format!("{DERIVE} #[rep(target = u{})] #[repr(u32)] enum {name} {{ {variants} }}\n", self.width);
        match values.len() as u64 {
            0 => (integer(self.width), String::new()),
            count if count == 1 << self.width => (name, declaration),
            _ => (format!("Lenient<{name}>"), declaration),
        }
    }

    fn declaration(&self, ty: &str) -> String {
        let access = match (self.can_read, self.can_write) {
            (false, _) => ", write_only",
            (_, false) => ", read_only",
            _ => "",
        };
        format!("#[rep(at = {}..{}{access})] r#{}: {ty}, ", self.low, self.low + self.width, self.name)
    }

    /// Statements that print what the getter gives, and the word after the setter and after `update`.
    /// Where a rule forbids an accessor, they compile only if the one of `Absent` is all that there is.
    fn trial(&self) -> String {
        let name = &self.name;
        let value = format!("of(new >> {})", 32 - self.width);
        let get = match self.can_read {
            true => format!("show(raw(&old.r#{name}()));"),
            false => format!("let Missing = (*old).r#{name}();"),
        };
        let set = match self.can_write {
            true => format!("show(old.with_{name}({value}).to_bits());"),
            false => format!("let Missing = (*old.clone()).set_{name}();"),
        };
        format!("{get} {set} show(updated(old, new, |plain, new| plain.r#{name} = {value}));\n")
    }

    fn expected(&self, old: u32, new: u32) -> impl Iterator<Item = u32> {
        let changed = old & !(ones(self.width) << self.low) | new >> (32 - self.width) << self.low;
        let read = self.can_read.then_some(old >> self.low & ones(self.width));
        read.into_iter().chain(self.can_write.then_some(changed)).chain([changed])
    }
}

const HELPERS: &str = r#"#![allow(non_camel_case_types, non_snake_case, dead_code)]
use rig_rep::{int::*, prelude::*, register::Lenient};

struct Missing;

fn show(word: u32) { println!("{word}") }
fn of<T: Rep>(bits: u32) -> T { T::unpack(&bits.to_le_bytes()[..T::BYTES]).unwrap() }
fn raw<T: Rep>(value: &T) -> u32 {
    let mut bytes = [0; 4];
    value.pack_into(&mut bytes).unwrap();
    u32::from_le_bytes(bytes)
}
fn updated<T: Pack + Bits<Word = u32>>(mut packed: Packed<T>, new: u32, change: fn(&mut T, u32)) -> u32 {
    packed.update(|plain| change(plain, new));
    packed.to_bits()
}
fn main() {
    let words: Vec<u32> = std::io::stdin().lines().map(|line| line.unwrap().parse().unwrap()).collect();
    TRIALS.iter().for_each(|trial| words.chunks(2).for_each(|pair| trial(pair[0], pair[1])));
}
"#;

type Registers<'a> = BTreeMap<String, Vec<Field<'a>>>;

fn source(registers: &Registers) -> String {
    let mut types = String::new();
    let mut trials = String::new();
    for (name, fields) in registers {
        let (field_types, enums): (Vec<_>, String) = fields.iter().map(|field| field.ty(name)).unzip();
        let body: String = fields.iter().zip(field_types).map(|(field, ty)| field.declaration(&ty)).collect();
        let reset = &fields[0].row["reset"];
        writeln!(
            types,
            "{enums}{DERIVE}
            #[rep(target = u32, total, padding = keep, reset = 0x{reset})]
            struct {name} {{ {body} }}"
        )
        .unwrap();
        let steps: String = fields.iter().map(Field::trial).collect();
        writeln!(
            trials,
            "|old, new| {{
                let old = Packed::<{name}>::from_word(old);
                show({name}::RESET.to_bits());
                {steps}
            }},"
        )
        .unwrap();
    }
    let names: BTreeSet<_> = registers.values().flatten().map(|field| &field.name).collect();
    let absent = |name| {
        format!(
            "fn r#{name}(&self) -> Missing {{ Missing }} fn set_{name}(&mut self) -> Missing {{ Missing }}\n"
        )
    };
    let absent: String = names.iter().map(absent).collect();
    format!(
        "{HELPERS}{types}const TRIALS: &[fn(u32, u32)] = &[{trials}];
        trait Absent<H> {{ {absent} }}
        impl<T: rig_rep::__private::Wrapper<H>, H> Absent<H> for T {{}}"
    )
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn changing_a_field_changes_no_other_bit() {
    let table = rows("nrf52-registers.tsv", 437);
    let mut registers = Registers::new();
    for row in &table {
        registers
            .entry(format!("{}_{}", row["peripheral"], row["register"]))
            .or_default()
            .push(Field::new(row));
    }
    assert_eq!(registers.len(), 437);
    let mut rng = fastrand::Rng::with_seed(52);
    let pairs: Vec<[u32; 2]> =
        [[0, !0], [!0, 0]].into_iter().chain((0..30).map(|_| [rng.u32(..), rng.u32(..)])).collect();
    let input: String = pairs.as_flattened().iter().map(|word| format!("{word}\n")).collect();
    let output = run("registers", &source(&registers), &input);
    let mut found = output.lines().map(|line| line.parse::<u32>().unwrap());
    for ((name, fields), &[old, new]) in
        registers.iter().flat_map(|register| pairs.iter().map(move |pair| (register, pair)))
    {
        assert_eq!(
            found.next(),
            u32::from_str_radix(&fields[0].row["reset"], 16).ok(),
            "{name} after a reset"
        );
        for (field, word) in
            fields.iter().flat_map(|field| field.expected(old, new).map(move |word| (field, word)))
        {
            assert_eq!(found.next(), Some(word), "{name}.{} of {old:#x}, given {new:#x}", field.name);
        }
    }
    assert_eq!(found.next(), None);
}
