//! A sum in the bits that its pointers leave free: each arm must fit.

use super::{CheckError, Checker};
use crate::model::derivation::stealing::{Pointer, Stealing};
use crate::model::number::{Num, Planned};
use crate::model::prelude::*;
use crate::model::term::Term;
use crate::shared::arith::steal::{MAX_ARMS, MAX_WORD_BITS, Pointing};

const MAY_INLINE: &str = "\nnote: a field of a type of your own may take fewer bits with `#[rep(inline)]`";

impl Checker {
    pub(super) fn steal(
        &mut self,
        sum: &Term,
        stealing: &Stealing,
        planned: &Planned,
    ) -> Result<Term, CheckError> {
        let arms = sum.children();
        if arms.len() > MAX_ARMS {
            let fact =
                format!("there are {} variants, and the limit for a thin value is {MAX_ARMS}", arms.len());
            return Err(self
                .fault(&fact)
                .help("move those without a pointer into an enum that derives `Rep`"));
        }

        let word_bits = &stealing.word_bits;
        self.require(word_bits.at_most(&Num::from(MAX_WORD_BITS as u128)), None, &[word_bits], &|| {
            format!("a word of {{}} bits is past the limit of {MAX_WORD_BITS}")
        })?;
        let address_bits = &Stealing::address_bits(sum);
        let address_room = word_bits.minus(&stealing.is_split.times(&32.into()));
        self.require(address_bits.at_most(&address_room), None, &[address_bits, &address_room], &|| {
            "an address has {} bits, but the word holds only {}".into()
        })?;

        let [guilty, needed, free, _] = planned.whole();
        for (index, arm) in arms.iter().enumerate() {
            let fits = guilty.equals(&Num::from(index as u128 + 1)).equals(&0.into());
            let for_fields = arm.children()[1].width();
            let numbers = [&needed, for_fields, &needed.minus(for_fields), &free];
            let pointing = Pointer::of(arm).map_or(Pointing::Never, |pointer| pointer.pointing);
            let note = if for_fields.is(0) { "" } else { MAY_INLINE };
            let message = || misfit(&sum.variant_name(index), pointing) + note;
            self.require(fits, stealing.marks.get(index).copied(), &numbers, &message)?;
        }
        Ok(Term::fin(planned.total()))
    }
}

/// It has holes for the bits that are needed, those for the fields, those for the tag, and those that are
/// free.
fn misfit(name: &str, pointing: Pointing) -> String {
    if pointing == Pointing::Never {
        return format!(
            "{name} needs {{}} bits, {{}} for its fields and {{}} for a tag, but the word has {{}}\n\
             help: narrow an integer by the bits that are missing, or put it in a `Box`\n\
             help: a float fits as a `OneNan<f64>`, if the type has `#[rep(address_bits = 48)]`"
        );
    }
    let mut message = format!(
        "{name} needs {{}} bits beside its pointer, {{}} for its fields and {{}} for a tag, but the \
         pointer's alignment, with any `address_bits`, leaves {{}}\n\
         help: put `#[repr(align(..))]` on what it points to, or `#[rep(address_bits = 48)]` on this type"
    );
    if pointing == Pointing::Optionally {
        message +=
            "\nnote: a pointer that may be `None` always needs a tag, since the word must never be zero";
    }
    message
}
