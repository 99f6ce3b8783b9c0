//! What tells one enum of the family from another.

#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    Bool,
    U(u32),
    I(u32),
    F32,
    F64,
    OneNan,
    Char,
}

/// How a variant holds its fields.
#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    Tuple,
    Named,
    /// In a struct that is inlined.
    Inlined,
    /// In a struct that keeps its own layout.
    Nested,
}

/// The attributes that decide the layout. A number is the width of the target.
#[derive(Clone, Copy, PartialEq)]
pub enum Scheme {
    Plain,
    Tight,
    Word(u32),
    /// A word with `const_fn`.
    ConstWord(u32),
    Bytes(u32),
    BigEndian(u32),
    /// The tags are in the top byte of a word, and have gaps.
    HighTags(u32),
    /// Each variant has a pattern, with an opcode in its low seven bits.
    Patterns(u32),
    Compact,
    Dense,
    Ordered,
    /// `auto`, into the paper's efficient type for its settings.
    Paper,
}

pub struct Member {
    pub name: String,
    pub scheme: Scheme,
    pub spelling: Spelling,
    pub variants: Vec<Vec<Field>>,
}

impl Field {
    pub fn ty(self) -> String {
        match self {
            Self::Bool => "bool".into(),
            Self::U(bits) => format!("u{bits}"),
            Self::I(bits) => format!("i{bits}"),
            Self::F32 => "f32".into(),
            Self::F64 => "f64".into(),
            Self::OneNan => "OneNan<f64>".into(),
            Self::Char => "char".into(),
        }
    }

    /// The bits that a value needs.
    pub fn bits(self) -> u32 {
        match self {
            Self::Bool => 1,
            Self::U(bits) | Self::I(bits) => bits,
            Self::F32 | Self::Char => 32,
            Self::F64 | Self::OneNan => 64,
        }
    }
}

impl Member {
    pub fn has_word(&self) -> bool {
        use Scheme::*;
        matches!(self.scheme, Word(_) | ConstWord(_) | HighTags(_) | Patterns(_))
    }

    /// Whether to look for a branch on its variant. Fields that can be refused need one, and so do ordered
    /// keys.
    pub fn is_small(&self) -> bool {
        let takes_any_bits = |field: &Field| !matches!(field, Field::Char | Field::OneNan);
        let payloads = self.variants.iter().filter(|fields| !fields.is_empty()).count();
        self.variants.len() <= 4
            && self.variants.iter().flatten().all(takes_any_bits)
            && (self.scheme != Scheme::Ordered || payloads == 1)
    }
}
