//! What makes a term well formed, and the limits on its size.

use super::{CheckError, Checker};
use crate::model::number::Num;
use crate::model::prelude::*;
use crate::model::term::{Head, Term};
use crate::shared::arith::Op;

/// The most for a size, an offset or a length, so that no sum of them wraps.
const MAX_EXTENT: u128 = 1 << 48;

impl Checker {
    pub(super) fn within_limits(&self, term: &Term) -> Result<(), CheckError> {
        if term.is_too_large() { Err(self.too_large()) } else { Ok(()) }
    }

    pub(super) fn in_range(&self, extent: &Num) -> Result<(), CheckError> {
        if extent.known() <= Some(MAX_EXTENT) {
            return Ok(());
        }
        let fact =
            format!("{extent} is too large for a size, an offset or a length: the most is {MAX_EXTENT}");
        Err(self.fault(&fact))
    }

    pub(super) fn well_formed(&mut self, term: &Term) -> Result<(), CheckError> {
        for child in term.children() {
            self.well_formed(child)?;
        }
        self.well_formed_head(term)
    }

    /// The same, where the children are known to be well formed.
    pub(super) fn well_formed_head(&mut self, term: &Term) -> Result<(), CheckError> {
        if let Some(tags) = term.tags() {
            return self.tags(term, tags);
        }
        match term.head() {
            Head::Endian(_) => self.whole_bytes(term),
            Head::Base(base) if !(1..=128).contains(&base.bits()) => {
                Err(self.fault(&format!("`{base}` is no integer type: widths go from 1 to 128")))
            }
            Head::Fin(codes) if codes.odd.known().is_some_and(|odd| odd != 0 && odd % 2 == 0) => {
                let fix = "move its factors of two to the exponent";
                Err(self.fault(&format!("`{term}` must start with an odd number: {fix}")))
            }
            Head::Fin(codes) => self.in_range(&codes.shift),
            Head::Array(len) => {
                self.in_range(len)?;
                self.in_range(term.width())
            }
            _ => Ok(()),
        }
    }

    /// A byte order means nothing otherwise. Where such a term may lie depends on the format around it, which
    /// no term shows, so that is left to `shared::own_order`.
    fn whole_bytes(&mut self, term: &Term) -> Result<(), CheckError> {
        let width = term.width();
        self.require(Num::apply(Op::WholeBytes, [width.clone()]), None, &[width], &|| {
            let name = term.field_name(0);
            format!("{name} has its own `endian` but is {{}} bits wide: only whole bytes have a byte order")
        })
    }
}
