//! The fields of one variant, as Rust and as binders. The field of the binder 3 is `f3`.

use super::types::{Draft, Ty};
use rig_rep_core::model::Opaque;
use rig_rep_core::model::bit_stream::{Code, Leaf, Meaning};
use rig_rep_core::model::sigma::{Binder, Expr, Operator, Role, Until};

/// An expression, as Rust and as a term.
#[derive(Clone)]
struct Formula {
    text: String,
    expr: Expr,
}

impl Formula {
    fn number(number: i128) -> Self {
        Self { text: number.to_string(), expr: number.into() }
    }

    fn field(index: usize) -> Self {
        Self { text: format!("f{index}"), expr: Expr::field(index) }
    }

    fn parameter() -> Self {
        Self { text: "p".into(), expr: Expr::External(Opaque::new("p"), Vec::new()) }
    }

    fn with(self, sign: &str, operator: Operator, right: Self) -> Self {
        Self {
            text: format!("({} {sign} {})", self.text, right.text),
            expr: self.expr.with(operator, right.expr),
        }
    }

    fn complement(self) -> Self {
        Self { text: format!("!{}", self.text), expr: Expr::Not(self.expr.into(), None) }
    }
}

pub struct Field {
    pub name: String,
    pub declaration: String,
    /// A function from a `&Datum` to an `Option` of it.
    pub build: String,
    /// Whether it is a number that is kept, and always there.
    pub is_number: bool,
}

/// The clauses of the field that comes next.
#[derive(Default)]
struct Clauses {
    when: Option<Formula>,
    tag: Option<Formula>,
    count: Option<Formula>,
    bits: Option<Formula>,
    equals: Option<Formula>,
    until: Option<(String, Until)>,
    prefix: Option<Ty>,
    /// Those that are binders of their own.
    others: Vec<String>,
    is_boxed: bool,
}

/// Where a count or a tag comes from.
#[derive(Clone, Copy)]
enum Source {
    Implied,
    Prefix,
    Plain,
}

pub struct Fields<'d, 'a> {
    pub draft: &'d mut Draft<'a>,
    pub binders: Vec<Binder>,
    pub fields: Vec<Field>,
    /// The binders of the implied counts and tags.
    implied: Vec<usize>,
}

impl<'d, 'a> Fields<'d, 'a> {
    pub fn new(draft: &'d mut Draft<'a>) -> Self {
        Self { draft, binders: Vec::new(), fields: Vec::new(), implied: Vec::new() }
    }

    pub fn plain(&mut self, ty: &Ty) -> usize {
        self.push(Role::Kept, ty, Clauses::default())
    }

    /// Adds a field, and gives its binder.
    fn push(&mut self, role: Role, ty: &Ty, clauses: Clauses) -> usize {
        let Clauses { when, tag, count, bits, equals, until, prefix, others, is_boxed } = clauses;
        self.binders.extend(prefix.map(|prefix| Binder::new("prefix", Role::Prefix, prefix.leaf())));
        let index = self.binders.len();
        let name = format!("f{index}");
        let mut binder = Binder::new(&name, role, ty.leaf());
        binder.is_optional = when.is_some();

        let mut attributes = others;
        let mut clause = |key: &str, formula: Option<Formula>| {
            attributes.extend(formula.as_ref().map(|formula| format!("{key} = {}", formula.text)));
            formula.map(|formula| formula.expr.into())
        };
        binder.when = clause("when", when);
        binder.tag = clause("tag", tag);
        binder.count = clause("count", count);
        binder.bits = clause("bits", bits);
        binder.equals = clause("equals", equals);
        if let Some((text, until)) = until {
            attributes.push(format!("until = {text}"));
            binder.until = Some(until.into());
        }
        if ty.has_parameter {
            let argument = self.argument();
            attributes.push(format!("args({})", argument.text));
            binder.args.push(argument.expr);
        }

        let mut text = ty.text.clone();
        let mut build = ty.build.clone();
        let wrappers = [(is_boxed, "Box", "boxed"), (binder.is_optional, "Option", "optional")];
        for (_, wrapper, function) in wrappers.into_iter().filter(|(applies, ..)| *applies) {
            text = format!("{wrapper}<{text}>");
            build = format!("|datum| {function}(datum, {build})");
        }
        if role == Role::Implied {
            text = format!("Implied<{text}>");
            build = "nothing".into();
        }

        let attribute =
            if attributes.is_empty() { "".into() } else { format!("#[rep({})] ", attributes.join(", ")) };
        let declaration = format!("{attribute}{name}: {text}");
        self.fields.push(Field { name, declaration, is_number: build == "number", build });
        self.binders.push(binder);
        index
    }

    fn argument(&mut self) -> Formula {
        self.draft.has("argument");
        if self.draft.has_parameter {
            Formula::parameter()
        } else {
            Formula::number(self.draft.rng.i128(0..5))
        }
    }

    /// A small number that a writer is given: a constant, the parameter or a new plain field.
    fn known(&mut self) -> Formula {
        match self.draft.rng.u8(..5) {
            0 => Formula::number(self.draft.rng.i128(1..4)),
            1 | 2 if self.draft.has_parameter => Formula::parameter(),
            _ => {
                let ty = self.draft.index();
                Formula::field(self.plain(&ty))
            }
        }
    }

    /// A multiple of a number with an offset, or just the number.
    fn line(&mut self, number: Formula) -> Formula {
        match self.draft.rng.u8(..7) {
            0 => number.with("+", Operator::Add, Formula::number(1)),
            1 => number.with("-", Operator::Sub, Formula::number(1)),
            2 => Formula::number(2).with("*", Operator::Mul, number),
            3 => Formula::number(4).with("-", Operator::Sub, number),
            _ => number,
        }
    }

    /// A width of at most `most` bits where it is a constant.
    fn width(&mut self, most: usize) -> Formula {
        let offset = Formula::number(self.draft.rng.i128(0..=most as i128 - 3));
        self.known().with("+", Operator::Add, offset)
    }

    /// Adds an implied count or tag, which may have a width.
    fn implied(&mut self) -> Formula {
        let mut clauses = Clauses::default();
        let ty = if self.draft.tries("width of an index", 5) {
            clauses.bits = Some(self.width(5));
            self.draft.integer(8, false)
        } else {
            self.draft.index()
        };
        let index = self.push(Role::Implied, &ty, clauses);
        self.implied.push(index);
        Formula::field(index)
    }

    /// The expression of a count or a tag. It must be the last that is made for its field.
    fn measure(&mut self, source: Source, clauses: &mut Clauses) -> Formula {
        let number = match source {
            Source::Plain => return self.known(),
            Source::Implied => self.implied(),
            Source::Prefix => {
                let ty = self.draft.index();
                let text = format!("prefix({})", ty.text);
                clauses.prefix = Some(ty);
                Formula { text, expr: Expr::field(self.binders.len()) }
            }
        };
        self.line(number)
    }

    fn source(&mut self, features: [&'static str; 3]) -> Source {
        let choice = self.draft.rng.usize(..3);
        self.draft.has(features[choice]);
        [Source::Implied, Source::Prefix, Source::Plain][choice]
    }

    /// Clauses that make the field an `Option` one time in three.
    fn presence(&mut self) -> Clauses {
        let when = if self.draft.tries("implied flag", 5) {
            let ty = self.draft.flag();
            let flag = Formula::field(self.push(Role::Implied, &ty, Clauses::default()));
            Some(if self.draft.rng.bool() { flag } else { flag.complement() })
        } else if self.draft.tries("plain condition", 6) {
            Some(self.known().with(">", Operator::Gt, Formula::number(1)))
        } else {
            None
        };
        Clauses { when, ..Clauses::default() }
    }

    /// Adds a field of any kind, after those that it depends on.
    pub fn add_any(&mut self) {
        match self.draft.rng.u8(..16) {
            0 => self.add_after_constants(),
            1 => self.add_up_to_next(),
            2 => self.add_equals(),
            3 => {
                let ty = self.draft.boundary();
                self.plain(&ty);
            }
            4..=6 => self.add_tagged(),
            7..=10 => self.add_single(),
            _ => self.add_sequence(),
        }
    }

    fn add_after_constants(&mut self) {
        let mut clauses = Clauses::default();
        if self.draft.tries("padding", 2) {
            let width = self.draft.rng.usize(1..12);
            let code = if self.draft.ignores_padding { Code::Ignored(width) } else { Code::Plain(width) };
            let zeros = Meaning::Leaf(Leaf { code, is_signed: false, range: 0..=0 });
            self.binders.push(Binder::new(
                "padding",
                Role::Spare,
                self.draft.define(&format!("{code:?}"), zeros),
            ));
            clauses.others.push(format!("pad_before = {width}"));
        } else {
            self.draft.has("magic before a field");
            let magic = self.draft.define("magic", Meaning::Magic(b"R\x81".into()));
            self.binders.push(Binder::new("magic", Role::Magic, magic));
            clauses.others.push("magic = b\"R\\x81\"".into());
        }
        let ty = self.draft.scalar();
        self.push(Role::Kept, &ty, clauses);
    }

    fn add_up_to_next(&mut self) {
        self.draft.has("up to the next field");
        let width = self.draft.rng.usize(2..11);
        let element = self.draft.ranged(width, 0..=(1 << width) - 2);
        let sequence = self.draft.sequence(&element);
        let next = self.binders.len() + 1;
        let until = Some((format!("f{next}"), Until::Field(next)));
        self.push(Role::Kept, &sequence, Clauses { until, ..Clauses::default() });

        // Ones are the same in either order, so this may be longer than an element.
        let width = width + self.draft.rng.usize(..3);
        let end = self.draft.constant(width, (1 << width) - 1);
        self.plain(&end);
    }

    fn add_equals(&mut self) {
        self.draft.has("equals");
        let number = self.draft.rng.choice(self.implied.clone()).map_or_else(|| self.known(), Formula::field);
        let equals = Some(self.line(number));
        let ty = self.draft.index();
        self.push(Role::Implied, &ty, Clauses { equals, ..Clauses::default() });
    }

    fn add_tagged(&mut self) {
        let Some(ty) = self.draft.nested(true) else { return self.add_single() };
        let mut clauses = self.presence();
        clauses.is_boxed = self.draft.tries("boxed", 4);
        let source = self.source(["implied tag", "prefix tag", "plain tag"]);
        clauses.tag = Some(self.measure(source, &mut clauses));
        self.push(Role::Kept, &ty, clauses);
    }

    /// An integer with a width.
    fn narrowed(&mut self, clauses: &mut Clauses) -> Ty {
        let most = [5, 8, 16, 64, 100][self.draft.rng.usize(..5)];
        clauses.bits = Some(self.width(most));
        match self.draft.rng.u8(..5) {
            0 => self.draft.ranged(most, 1..=20),
            choice => self.draft.integer(most, choice > 2),
        }
    }

    fn add_single(&mut self) {
        let mut clauses = self.presence();
        let nested = self.draft.rng.bool().then(|| self.draft.nested(false)).flatten();
        let ty = match nested {
            Some(ty) if self.draft.tries("nested array", 3) => self.draft.array(&ty, 2),
            Some(ty) => {
                clauses.is_boxed = self.draft.tries("boxed", 3);
                ty
            }
            None if self.draft.tries("width", 2) => self.narrowed(&mut clauses),
            None if self.draft.tries("array of over 128 bits", 3) => {
                let width = self.draft.rng.usize(7..12);
                let element = self.draft.ranged(width, 0..=(1 << width) - 2);
                self.draft.array(&element, 19)
            }
            None => self.draft.scalar(),
        };
        self.push(Role::Kept, &ty, clauses);
    }

    fn add_sequence(&mut self) {
        let mut clauses = self.presence();
        let nested = (self.draft.rng.u8(..3) == 0).then(|| self.draft.nested(false)).flatten();
        self.draft.features.extend(nested.as_ref().map(|_| "nested elements"));
        let element = match nested {
            Some(ty) => ty,
            None if self.draft.tries("width of elements", 3) => self.narrowed(&mut clauses),
            None => self.draft.scalar(),
        };

        if self.draft.tries("terminator", 3) {
            let width = [1, 2, 3, 5, 7, 9, 70][self.draft.rng.usize(..7)];
            let number = self.draft.rng.i128(0..1 << width.min(3));
            let text = format!("u{width}::new({number})");
            clauses.until = Some((
                text.clone(),
                Until::Constant(self.draft.define(&text, Meaning::Terminator(width, number))),
            ));
        } else {
            clauses.count = Some(self.count(&mut clauses));
        }
        let ty = self.draft.sequence(&element);
        self.push(Role::Kept, &ty, clauses);
    }

    fn count(&mut self, clauses: &mut Clauses) -> Formula {
        let earlier = self.draft.rng.choice(self.implied.clone());
        let source = self.source(["implied count", "prefix count", "plain count"]);
        let count = self.measure(source, clauses);
        let Source::Implied = source else { return count };

        self.draft.features.extend(clauses.when.as_ref().map(|_| "implied count of an option"));
        match earlier {
            Some(earlier) if self.draft.tries("two implied counts", 2) => {
                count.with("-", Operator::Sub, Formula::field(earlier))
            }
            _ => count,
        }
    }
}
