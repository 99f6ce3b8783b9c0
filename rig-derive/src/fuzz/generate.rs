//! Random text that follows the grammar, and means something only by luck.

use crate::resolve::ask::Request;
use fastrand::Rng;
use proc_macro2::TokenStream;

/// Sound items, for others to name and for mutation to start from.
pub const LIBRARY: &[(Request, &str)] = &[
    (Request::Derive, "struct Inner { a: bool, pub b: [Leaf; LEN], c: PhantomData<u8> }"),
    (Request::Derive, "#[rep(const_fn)] pub enum Leaf { A = 1, B, C = BASE + 2 }"),
    (Request::Derive, "struct Single { a: bool }"),
    (Request::Derive, "#[rep(validate = Self::ok)] struct Pair<T>(T, #[rep(with = As<u8>)] Foreign);"),
    (
        Request::Terms,
        "type Narrow = Prod(i32 * i32, [f32; 2]); pub type Wide = Sum(Narrow, Option<u8>, 1 + Fin(3, 1));",
    ),
    (
        Request::Program,
        "twice(p) = p >> p; pub mirror = match { A * B => mirror * mirror >> comm_mul, Sum(A,
         ..) => Sum(point(A), ..), _ => refl };",
    ),
    (Request::Derive, "#[rep(target = Wide, via = auto, size = 136)] enum A { X(i32, i8), Y(Option<u8>) }"),
    (
        Request::Derive,
        "#[rep(via = compact, aligned(a), fingerprint = 0x1)]
         enum B { X(#[rep(inline)] Inner), Y { a: bool, c: char } }",
    ),
    (
        Request::Derive,
        "#[rep(via = prod >> twice(mirror) >> refl * bool_sum >> distr >> sym(sum(2)) >> retag(4))]
         struct C(u8, bool);",
    ),
    (
        Request::Derive,
        "#[rep(target = u16, endian = big, padding = ignore)] struct D { #[rep(at = 0..3)] a: u3,
         #[rep(at = 8..=9)] b: Leaf, #[rep(pad_before = 1)] c: bool }",
    ),
    (
        Request::Derive,
        "#[rep(target = u16)] enum E { #[rep(pattern(a[7:4|0], _[3:0], 0b0101, a[3:1]))] X { a: i8 },
         #[rep(pattern(_0, 0x00))] Y(u8), Z(Unknown<Self, u16>) }",
    ),
    (
        Request::Derive,
        "#[repr(u8)] #[rep(target = [u8; 3], tag_at = 4..8, order = msb_first)] enum F {
         #[rep(tag = 3)] X(#[rep(at = 8, endian = little)] u16), Y(Unknown<Self, u4>, bool) }",
    ),
    (
        Request::Derive,
        "#[rep(via = dense, branches = keep)]
         struct G<'a, T, const N: usize>([Option<T>; N], [(bool, Leaf); 3],
         PhantomData<&'a T>) where T: Copy;",
    ),
    (Request::Derive, "#[rep(target = Leaf, crate = ::bits)] enum H { A, B }"),
    (
        Request::Derive,
        "#[rep(target = i16, word, total, padding = keep, reset = 0x81, numbering = msb0)] struct I {
         #[rep(at = 0..=2, read_only)] a: u3, #[rep(write_one_to_clear)] b: bool,
         #[rep(word, write_only)] c: Leaf, #[rep(skip)] d: String }",
    ),
    (
        Request::Derive,
        "#[rep(endian = big, tag_bits = 16)] enum J { #[rep(tag = b\"ab\", also(1, 3..=5))] X,
         #[rep(tag = 8..=15)] Y(Ranged<u16, 8, 15>), Z(Unknown<Self, u16>) }",
    ),
    (Request::Derive, "#[rep(target = [u16; 2], untagged)] enum K { X(Leaf), Y { a: Inner } }"),
    (
        Request::Derive,
        "#[rep(target = u16, pattern(a.0, copy(a.0[1:0]), _(0b1), r.a, a.1, 0x0))]
         struct L { a: (u4, u4), r: Single }",
    ),
];

const HUGE: &[&str] = &[
    "127",
    "128",
    "129",
    "255",
    "256",
    "4096",
    "4097",
    "65536",
    "2147483647",
    "2147483648",
    "4294967295",
    "4294967296",
    "18446744073709551615",
    "170141183460469231731687303715884105728",
    "340282366920938463463374607431768211455",
    "340282366920938463463374607431768211456",
    "-1",
];
const BASES: &[&str] =
    &["bool", "bool", "u1", "u3", "u4", "u8", "u8", "i12", "u16", "u64", "i128", "f32", "char", "NonZeroU8"];
const FIELDS: &[&str] = &["a", "b", "c", "r#type"];

pub struct Generator<'a>(pub &'a mut Rng);

impl Generator<'_> {
    pub fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.0.usize(..choices.len())].into()
    }

    pub fn list(&mut self, most: usize, mut part: impl FnMut(&mut Self) -> String) -> String {
        (0..self.0.usize(..=most)).map(|_| part(self) + ",").collect()
    }

    pub fn number(&mut self) -> String {
        match self.0.u8(..8) {
            0 => self.pick(HUGE),
            1 => self.pick(&["LEN", "N", "LEN * 2"]),
            2 | 3 => self.0.u8(..33).to_string(),
            _ => self.0.u8(..4).to_string(),
        }
    }

    pub fn ty(&mut self, depth: u8) -> String {
        match self.0.u8(..if depth == 0 { 6 } else { 11 }) {
            0..4 => self.pick(BASES),
            4 => {
                self.pick(&["()", "Infallible", "PhantomData<T>", "T", "Leaf", "Inner", "Unknown<Self, u4>"])
            }
            5 => self.pick(&["Leaf", "Inner", "Pair<bool>"]),
            6 | 7 => format!("Option<{}>", self.ty(depth - 1)),
            8 => format!("Result<{}, {}>", self.ty(depth - 1), self.ty(depth - 1)),
            9 => format!("({})", self.list(3, |generator| generator.ty(depth - 1))),
            _ => format!("[{}; {}]", self.ty(depth - 1), self.number()),
        }
    }

    pub fn term(&mut self, depth: u8) -> String {
        match self.0.u8(..if depth == 0 { 5 } else { 10 }) {
            0..3 => self.pick(BASES),
            3 => self.pick(&["0", "1", "1", "bit", "Leaf", "Wide", "opaque(Inner)"]),
            4 => format!("Fin({}, {})", self.number(), self.number()),
            5 | 6 => {
                format!("({} {} {})", self.term(depth - 1), self.pick(&["+", "*"]), self.term(depth - 1))
            }
            7 | 8 => {
                format!(
                    "{}({})",
                    self.pick(&["Sum", "Prod"]),
                    self.list(3, |generator| generator.term(depth - 1))
                )
            }
            _ => format!("[{}; {}]", self.term(depth - 1), self.number()),
        }
    }

    pub fn program(&mut self, depth: u8) -> String {
        let inner = |generator: &mut Self| generator.program(depth - 1);
        match self.0.u8(..if depth == 0 { 6 } else { 13 }) {
            0 | 1 => self.pick(&["tight", "compact", "dense", "flatten_sums", "flatten_prods", "refl"]),
            2 => self.pick(&[
                "sum",
                "prod",
                "distr",
                "comm_add",
                "comm_mul",
                "assoc_mul",
                "id_mul",
                "absorb",
                "bool_sum",
            ]),
            3 => self.pick(&[
                "unroll",
                "bit",
                "retag",
                "untag",
                "code",
                "rank",
                "add_codes",
                "mul_codes",
                "shift_codes",
                "auto",
            ]),
            4 => format!(
                "{}({})",
                self.pick(&["pad_left", "pad_right", "point", "absurd", "to", "widen", "absorb"]),
                self.term(1)
            ),
            5 => format!("{}({})", self.pick(&["sum", "prod", "retag"]), self.number()),
            6 | 7 => format!(
                "{}({})",
                self.pick(&["sym", "attempt", "attempt", "pre_map", "post_map", "post_map", "each"]),
                inner(self)
            ),
            8 | 9 => format!("attempt({}) >> {}", inner(self), inner(self)),
            10 => format!("({} {} {})", inner(self), self.pick(&["+", "*"]), inner(self)),
            11 => format!("{}({}, ..)", self.pick(&["Sum", "Prod"]), inner(self)),
            _ => {
                let form = self.pick(&["A * B", "A + A", "Sum(A, ..)", "Prod(..)", "[A; _]", "bool"]);
                format!("match {{ {form} => {}, _ => {} }}", inner(self), inner(self))
            }
        }
    }

    fn range(&mut self) -> String {
        if self.0.bool() {
            self.number()
        } else {
            format!("{} {} {}", self.number(), self.pick(&["..", "..="]), self.number())
        }
    }

    fn pattern(&mut self) -> String {
        let part = |generator: &mut Self| match generator.0.u8(..4) {
            0 => generator.pick(&["0b0", "0b101", "0x3", "0xff", "0o7", "_", "_(0b11)"]),
            1 => format!(
                "{}[{}:{}]",
                generator.pick(&["a", "_0", "_"]),
                generator.number(),
                generator.number()
            ),
            _ => generator.pick(&["a", "b", "_0", "a", "b", "_0", "copy(a)", "copy(_0[1:0])", "a.a", "_0.1"]),
        };
        format!("pattern({})", self.list(4, part))
    }

    fn type_attribute(&mut self) -> String {
        match self.0.u8(..19) {
            0..4 => format!("via = {}", self.program(2)),
            4 | 5 => format!("target = {}", self.pick(&["u1", "u8", "u32", "u128", "Inner", "Leaf"])),
            6 => format!("target = [u8; {}]", self.number()),
            7 => format!("target = {}", self.term(2)),
            8 => format!("{} = {}", self.pick(&["tag_bits", "size", "fingerprint"]), self.number()),
            9 => format!("target = u128, tag_at = {}", self.range()),
            10 => format!("target = u8, {}", self.pattern()),
            11 => format!("target = [u32; {}]", self.number()),
            12 => format!("target = i32, reset = {}", self.number()),
            13 => format!(
                "target = u8, {}",
                self.pick(&["word", "total", "untagged", "padding = keep", "numbering = msb0"])
            ),
            _ => self.pick(&[
                "endian = big",
                "order = msb_first",
                "padding = ignore",
                "const_fn",
                "aligned(a)",
                "validate = ok",
            ]),
        }
    }

    fn field_attribute(&mut self) -> String {
        match self.0.u8(..24) {
            0..6 => "inline".into(),
            6 => format!("at = {}", self.range()),
            7 => format!("{} = {}", self.pick(&["pad_before", "pad_after"]), self.number()),
            8 => self.pick(&["opaque", "with = As<u8>", "endian = big"]),
            9 => self.pick(&[
                "word",
                "skip",
                "read_only",
                "write_only",
                "write_one_to_clear",
                "write_zero_to_clear",
            ]),
            _ => String::new(),
        }
    }

    fn fields(&mut self, is_named: bool) -> String {
        let names = FIELDS[..self.0.usize(..=FIELDS.len())].iter();
        let names = names.map(|name| if is_named { format!("{name}:") } else { String::new() });
        let list: String =
            names.map(|name| format!("#[rep({})] {name} {},", self.field_attribute(), self.ty(2))).collect();
        if is_named { format!("{{ {list} }}") } else { format!("({list})") }
    }

    fn variant(&mut self, index: usize) -> String {
        let (attribute, discriminant) = match self.0.u8(..16) {
            0 => (format!("tag = {}", self.number()), String::new()),
            1 => (String::new(), format!("= {}", self.number())),
            2 => (self.pattern(), String::new()),
            3 => (format!("also({})", self.list(2, Self::range)), String::new()),
            4 => (format!("tag = {}", self.range()), String::new()),
            _ => Default::default(),
        };
        let is_named = self.0.bool();
        format!("#[rep({attribute})] V{index} {} {discriminant},", self.fields(is_named))
    }

    pub fn item(&mut self, name: &str) -> String {
        let head = format!(
            "#[rep({})] {}",
            self.list(2, Self::type_attribute),
            self.pick(&["", "", "pub", "#[repr(i8)]", "#[repr(packed)]"])
        );
        let generics = self.pick(&["", "", "<T>", "<'a, T, const N: usize>"]);
        match self.0.u8(..4) {
            0 => format!("{head} struct {name} {generics} {}", self.fields(true)),
            1 => format!("{head} struct {name} {generics} {};", self.fields(false)),
            _ => {
                let variants: String = (0..self.0.usize(..4)).map(|index| self.variant(index)).collect();
                format!("{head} enum {name} {generics} {{ {variants} }}")
            }
        }
    }
}

pub fn tokens(text: &str) -> TokenStream {
    text.parse().unwrap_or_else(|_| panic!("not tokens: {text}"))
}
