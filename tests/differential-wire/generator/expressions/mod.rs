//! Random expressions, each in an attribute and again as plain Rust on wide integers.
//!
//! The two have the same operators and brackets, so rustc decides how they bind. `tests/expressions` has the
//! wide integers and the types of the fields.

mod fields;
mod terms;

use fastrand::Rng;
use fields::{FieldKind, KINDS};
use terms::{Term, Writer};

const FIELDS: usize = 6;
/// How many expressions a type has. Its first parameter picks one.
pub const PROBES: usize = 9;

/// A field whose attributes show an expression's value, and the check of it.
fn probe(writer: &mut Writer<'_>, index: usize) -> (String, String) {
    let (term, rule, ty, check) = match index % 3 {
        0 => (writer.varying(3), "when = which == #, bytes = @", "&'a [u8]", "size"),
        1 => (writer.varying(3), "when = which == #, args((@) as i128)", "Shown", "number"),
        _ => (writer.condition(3), "when = which == # && (@)", "u8", "condition"),
    };
    let Term { written, plain, .. } = term;
    let rule = rule.replace('#', &index.to_string()).replace('@', &written);
    let field = format!("    #[rep({rule})] r{index}: Option<{ty}>,\n");
    let check = format!("    trial.{check}({index}, |value| value.r{index}, || {plain}, {written:?});\n");
    (field, check)
}

fn case(rng: &mut Rng, name: &str) -> String {
    let kinds: Vec<&FieldKind> = (0..FIELDS).map(|_| &KINDS[rng.usize(..KINDS.len())]).collect();
    let endian = ["", "endian = big, ", "endian = little, "][rng.usize(..3)];
    let mut writer = Writer { rng, kinds: &kinds, fragments: Vec::new() };
    let (probes, checks): (String, String) = (0..PROBES).map(|index| probe(&mut writer, index)).unzip();
    let each = |line: &dyn Fn(usize, &FieldKind) -> String| {
        kinds.iter().enumerate().map(|(index, kind)| line(index, kind)).collect::<String>()
    };
    let fields = each(&|index, kind| format!("    #[rep({})] f{index}: {},\n", kind.attributes, kind.ty));
    let draws = each(&|index, kind| format!("    let f{index}: {} = Drawn::draw(rng);\n", kind.ty));
    let values = each(&|index, _| format!("f{index}: f{index}.clone(), "));
    let absent: String = (0..PROBES).map(|index| format!("r{index}: None, ")).collect();
    let holes: String = (0..writer.fragments.len()).map(|index| format!("$e{index}:expr, ")).collect();
    let fragments: String = writer.fragments.iter().map(|fragment| format!("{fragment}, ")).collect();
    format!(
        "macro_rules! declare {{ ({holes}) => {{
#[derive(Wire, Debug)]
#[rep({endian}params(which: u8, p: u16))]
pub struct {name}<'a> {{
{fields}{probes}}}
}}; }}
declare!({fragments});

fn check_{name}(rng: &mut Rng, floors: &Floors) {{
{draws}    let p: u16 = Drawn::draw(rng);
    let trial = Trial::new({name} {{ {values}{absent}}}, p, floors);
{checks}}}

"
    )
}

/// So many types, and `CHECKS`, which has an entry for each.
pub fn source(seed: u64, count: usize) -> String {
    let mut rng = Rng::with_seed(seed);
    let cases: String = (0..count).map(|index| case(&mut rng, &format!("E{index}"))).collect();
    let checks: String = (0..count).map(|index| format!("check_E{index}, ")).collect();
    format!("{cases}pub const CHECKS: &[fn(&mut Rng, &Floors)] = &[{checks}];\n")
}
