//! The types of fields, each with its meaning.

use super::{Case, Suite};
use fastrand::Rng;
use rig_rep_core::Endian;
use rig_rep_core::model::Opaque;
use rig_rep_core::model::bit_stream::{Code, Leaf, Meaning};
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

/// How many derived types may lie one inside another.
const MAX_DEPTH: usize = 3;

#[derive(Clone)]
pub struct Ty {
    /// As Rust spells it, which is its name in the lexicon too.
    pub text: String,
    /// A function from a `&Datum` to an `Option` of it.
    pub build: String,
    pub has_parameter: bool,
}

impl Ty {
    pub fn leaf(&self) -> Opaque {
        Opaque::new(&self.text)
    }
}

/// What is known while one item is made.
pub struct Draft<'a> {
    pub suite: &'a mut Suite,
    pub rng: &'a mut Rng,
    pub features: BTreeSet<&'static str>,
    pub endian: Option<Endian>,
    pub has_parameter: bool,
    pub ignores_padding: bool,
    pub depth: usize,
}

impl Draft<'_> {
    pub fn has(&mut self, feature: &'static str) {
        self.features.insert(feature);
    }

    /// Whether to have a feature, which is so one time in `times`.
    pub fn tries(&mut self, feature: &'static str, times: u32) -> bool {
        let is_chosen = self.rng.u32(..times) == 0;
        self.features.extend(is_chosen.then_some(feature));
        is_chosen
    }

    pub fn define(&mut self, text: &str, meaning: Meaning) -> Opaque {
        self.suite.lexicon.define(Opaque::new(text), meaning);
        Opaque::new(text)
    }

    fn ty(&mut self, text: String, build: &str, meaning: Meaning) -> Ty {
        self.define(&text, meaning);
        Ty { text, build: build.into(), has_parameter: false }
    }

    fn number(&mut self, text: String, leaf: Leaf) -> Ty {
        self.ty(text, "number", Meaning::Leaf(leaf))
    }

    pub fn flag(&mut self) -> Ty {
        self.number("bool".into(), Leaf::integer(1, false))
    }

    pub fn integer(&mut self, width: usize, is_signed: bool) -> Ty {
        if width > 56 {
            self.has("integer of over 56 bits");
        }
        self.number(format!("{}{width}", if is_signed { 'i' } else { 'u' }), Leaf::integer(width, is_signed))
    }

    pub fn ranged(&mut self, width: usize, range: RangeInclusive<i128>) -> Ty {
        let text = format!("Ranged<u{width}, {}, {}>", range.start(), range.end());
        self.number(text, Leaf { range, ..Leaf::integer(width, false) })
    }

    pub fn constant(&mut self, width: usize, number: i128) -> Ty {
        let leaf = Leaf { range: number..=number, ..Leaf::integer(width, false) };
        self.number(format!("Const<u{width}, {number}>"), leaf)
    }

    /// An Exp-Golomb code of any integer of this width, or of those up to a limit.
    fn code(&mut self, width: usize, is_signed: bool) -> Ty {
        self.has(if is_signed { "signed code" } else { "code" });
        let mut leaf = Leaf { code: Code::Golomb, ..Leaf::integer(width, is_signed) };
        let mut inner = format!("{}{width}", if is_signed { 'i' } else { 'u' });
        if width >= 8 && self.rng.u8(..4) == 0 {
            leaf.range = 0..=self.rng.i128(3..20);
            inner = format!("Ranged<{inner}, 0, {}>", leaf.range.end());
        }
        self.number(format!("ExpGolomb<{inner}>"), leaf)
    }

    /// A type for a count, a tag or a width.
    pub fn index(&mut self) -> Ty {
        let width = self.rng.usize(2..6);
        match self.rng.u8(..6) {
            0 | 1 => self.integer(width, false),
            2 => self.ranged(width, 1..=3),
            3 => self.code(width + 1, true),
            _ => self.code([3, 8, 32, 64][width - 2], false),
        }
    }

    /// Any number that takes a bit or more.
    pub fn scalar(&mut self) -> Ty {
        let is_signed = self.rng.bool();
        let most = [4, 9, 33, 126][self.rng.usize(..4)];
        let width = self.rng.usize(2..=most);
        match self.rng.u8(..9) {
            0 => self.flag(),
            1 => self.ranged(width, 1..=(1 << width) - 2),
            2 | 3 => self.code(width.min(64), is_signed),
            4 => {
                self.has("own byte order");
                let text = if is_signed { "Big24" } else { "Little24" };
                self.number(text.into(), Leaf { code: Code::Bytes(3, is_signed), ..Leaf::integer(24, false) })
            }
            _ => self.integer(width, is_signed),
        }
    }

    pub fn boundary(&mut self) -> Ty {
        self.has("boundary");
        self.ty("ByteBoundary".into(), "nothing", Meaning::Boundary)
    }

    pub fn sequence(&mut self, element: &Ty) -> Ty {
        let text = if self.rng.bool() {
            format!("Vec<{}>", element.text)
        } else {
            format!("Box<[{}]>", element.text)
        };
        let build = format!("|datum| list(datum, {})", element.build);
        Ty {
            has_parameter: element.has_parameter,
            ..self.ty(text, &build, Meaning::Sequence(element.leaf()))
        }
    }

    pub fn array(&mut self, element: &Ty, len: usize) -> Ty {
        let build = format!("|datum| array(datum, {})", element.build);
        let ty = self.ty(format!("[{}; {len}]", element.text), &build, Meaning::Array(element.leaf(), len));
        Ty { has_parameter: element.has_parameter, ..ty }
    }

    /// An earlier type that can be in this one, if there is any.
    pub fn nested(&mut self, must_be_tagged: bool) -> Option<Ty> {
        let fits = |case: &&Case| {
            let has_order = case.endian.is_none() || case.endian == self.endian;
            has_order && case.depth < MAX_DEPTH && (case.is_tagged || !must_be_tagged)
        };
        let fitting = Vec::from_iter(self.suite.cases.iter().filter(fits));
        let case = *self.rng.choice(&fitting)?;
        self.depth = self.depth.max(case.depth + 1);
        self.features.insert("nested");
        Some(Ty {
            text: case.name.to_string(),
            build: "Build::build".into(),
            has_parameter: case.has_parameter,
        })
    }
}
