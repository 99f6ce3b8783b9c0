//! A limited integer in fewer bits than its integer has, and what to say where that cannot be.

use super::Elaborator;
use super::factors::Factor;
use crate::syntax::unqualified;
use rig_rep_core::model::light::PushAll;
use rig_rep_core::model::{Base, Condition, Fact, Head, Mark, Num, Opaque, Piece, Source};
use rig_rep_core::shared::arith::Op;

/// What the name of a leaf's type tells. Narrowing goes by that, since the code for a field whose bits are
/// all stored must not pay for it.
#[derive(Clone, Copy)]
enum LeafKind {
    /// A `Ranged`, a `Limited` or one of deranged's types, with the width of its integer.
    Limited(u128),
    /// The name tells nothing, so it may be an alias of one of those.
    Unknown,
    /// It is stored through a codec.
    Coded,
    /// A generic parameter, for which the checker's own message will do.
    Parameter,
}

const CHANGE_THE_RANGE: &str = "change the range (`a..b` leaves out `b`, and `[a:b]` includes both)";

impl Elaborator<'_> {
    fn leaf_kind(&self, leaf: &Opaque) -> LeafKind {
        let text = unqualified(&leaf.name);
        if text.contains('~') {
            LeafKind::Coded
        } else if self.item.parameters().any(|parameter| *parameter == text) {
            LeafKind::Parameter
        } else {
            limited_bits(&text).map_or(LeafKind::Unknown, LeafKind::Limited)
        }
    }

    /// Says of each limited integer whose top bits no piece takes that those are zero. The checker proves it.
    pub(super) fn leave_out_high_zeros(&mut self, factors: &[Factor], pieces: &mut Vec<Piece>) {
        for (index, factor) in factors.iter().enumerate() {
            let Head::Opaque(leaf) = factor.term.head() else { continue };
            let Some(top) = TopSlice::of(index, pieces) else { continue };
            let kind = self.leaf_kind(leaf);
            match (kind, top.end.known(), factor.endian) {
                (LeafKind::Limited(bits), Some(placed), None) if placed < bits => {
                    let source = Source::HighZeros { index };
                    pieces.push(Piece { at: 0.into(), width: 0.into(), source, mark: None });
                }
                (LeafKind::Limited(bits), Some(placed), Some(span)) if placed < bits => {
                    self.report.error(span, narrowed_with_endian(&factor.name, bits, placed));
                }
                (.., None) => self.explain_other_width(&factor.name, leaf, kind, &top),
                _ => {}
            }
        }
    }

    /// Requires a factor to end where its slices do, with a fix that suits its type. The checker has the same
    /// test, and of equal tests only the first is emitted.
    fn explain_other_width(&mut self, name: &str, leaf: &Opaque, kind: LeafKind, top: &TopSlice) {
        let fix = match (kind, top.end.known()) {
            (LeafKind::Limited(_), None) => {
                "limit an integer of that width, as in `Ranged<u{}, ..>`\n\
                 help: a `Ranged` may be given fewer bits than its integer has, if the range has literal ends"
            }
            (LeafKind::Unknown, Some(_)) => {
                "use a type of that width, such as one with that `target`\n\
                 help: if its type is an alias of a `Ranged`, write that out, and it may be given fewer bits"
            }
            (LeafKind::Unknown, None) => {
                "use a type of that width, such as one with that `target`\n\
                 help: a `Ranged` may be given fewer bits, if it is not behind an alias and the range has \
                 literal ends"
            }
            (LeafKind::Coded, _) => "use a codec of that width",
            (LeafKind::Limited(_), Some(_)) | (LeafKind::Parameter, _) => return,
        };

        let width = &Num::fact(leaf, Fact::Bits);
        let end = &top.end;
        let condition = if top.is_whole {
            let test = Num::apply(Op::Equal, [end.clone(), width.clone()]);
            // The last number is for a fix that names the width.
            let numbers = &[width, end, end][..2 + fix.matches("{}").count()];
            Condition::decide(test, top.mark, numbers, || {
                format!("`{name}` is {{}} bits wide but is given {{}}: {CHANGE_THE_RANGE}, or {fix}")
            })
        } else {
            let test = Num::apply(Op::AtMost, [width.clone(), end.clone()]);
            Condition::decide(test, top.mark, &[end, width], || {
                format!("bits {{}}..{{}} of `{name}` are not placed: add a slice for them, or {fix}")
            })
        };
        // What fails already is left to the checker.
        self.conditions.push_some(condition.ok().flatten());
    }
}

/// The slice that has the highest of a factor's placed bits.
struct TopSlice {
    /// The bit after those.
    end: Num,
    mark: Option<Mark>,
    /// Whether it is the only slice, and starts at bit 0.
    is_whole: bool,
}

impl TopSlice {
    fn of(factor: usize, pieces: &[Piece]) -> Option<Self> {
        let mut top: Option<(usize, &Piece)> = None;
        let mut count = 0;
        for piece in pieces {
            let Source::Factor { index, from } = piece.source else { continue };
            if index == factor {
                count += 1;
                top = top.filter(|(highest, _)| *highest > from).or(Some((from, piece)));
            }
        }
        let (from, piece) = top?;
        let end = Num::from(from as u128).plus(&piece.width);
        Some(Self { end, mark: piece.mark, is_whole: count == 1 && from == 0 })
    }
}

/// The width of the integer in a `Ranged`, a `Limited` or one of deranged's types.
fn limited_bits(ty: &str) -> Option<u128> {
    let (name, arguments) = ty.strip_suffix('>')?.split_once('<')?;
    let integer = match name {
        "Ranged" | "Limited" => arguments.split(',').next()?.to_string(),
        _ => name.strip_prefix("Ranged")?.to_lowercase(),
    };
    Some(Base::named(&integer)?.bits() as u128)
}

/// The message for an integer of so many `bits` that has a byte order of its own, and fewer bits `placed`.
fn narrowed_with_endian(name: &str, bits: u128, placed: u128) -> String {
    let fix = if placed > 0 && placed % 8 == 0 {
        format!("limit an integer of that width, as in `Ranged<u{placed}, ..>`")
    } else {
        "give it whole bytes and an integer of that width, or remove `endian`".into()
    };
    format!(
        "`{name}` is given {placed} bits, but `endian` orders all {bits} bits of its integer, \
         so none can be left out\n\
         help: {fix}"
    )
}
