//! Fields of fixed size, and varints.

use super::{Feature as F, Field, Proposer, Ty};
use rig_rep_core::Endian;
use rig_rep_core::model::wire::{Scheme, Varint};

impl Proposer<'_> {
    pub(super) fn named(&mut self, feature: F, name: &str) -> Ty {
        self.features.insert(feature);
        self.world.named(name)
    }

    /// A type of whole bytes that needs no attribute.
    pub(super) fn whole(&mut self) -> Ty {
        match self.rng.usize(..13) {
            7 => self.named(F::Word, "Flags"),
            0 => self.named(F::RepStruct, "Pair"),
            1 => self.named(F::StatedRep, "Port"),
            2 => self.named(F::Newtype, "Offset"),
            3 => {
                let (bits, len) = self.pick(&[(8, 3), (16, 2), (8, 20)]);
                self.features.insert(F::Array);
                self.world.array(bits, len)
            }
            4 => self.world.int(16),
            6 => self.named(F::Char, "char"),
            5 => self.world.ranged(8, 0, 200),
            _ => {
                let bits = self.pick(&[8, 8, 8, 16, 16, 24, 32, 64, 128]);
                self.world.uint(bits)
            }
        }
    }

    /// A type of whole bytes for a field that packs with its neighbours.
    pub(super) fn whole_field(&mut self) -> Field {
        let ty = match self.rng.usize(..10) {
            4 => self.named(F::WordField, "Plain"),
            5 => self.named(F::InheritingField, "Halves"),
            3 => self.named(F::Tuple, "(bool, u7)"),
            0 => self.named(F::Codec, "Even"),
            1 => self.named(F::LossyCodec, "Parity"),
            2 => Ty { attribute: Some("opaque"), ..self.named(F::Opaque, "whole bool") },
            _ => self.whole(),
        };
        let endian = self.endian();
        Field { endian, ..self.field(ty) }
    }

    pub(super) fn endian(&mut self) -> Option<Endian> {
        self.maybe(6, F::FieldEndian).then(|| self.pick(&[Endian::Big, Endian::Little]))
    }

    /// A type of exactly this width.
    fn bit_field(&mut self, bits: usize) -> Ty {
        let (feature, ty) = match (bits, self.rng.usize(..6)) {
            (1, 0..4) => (F::Bool, self.world.named("bool")),
            (2, 0..3) => (F::RepEnum, self.world.named("Mode")),
            (4, 0..3) => (F::Newtype, self.world.named("Nibble")),
            (8, 0..3) => (F::RepStruct, self.world.named("Pair")),
            (11, 0..=2) => (F::Word, self.world.named("Id")),
            (..10, 3) => (F::Bools, self.world.bools(bits)),
            (2.., 4) => (F::FixedOption, self.world.option(bits - 1)),
            (2.., 0) => (F::BitField, self.world.int(bits)),
            _ => (F::BitField, self.world.uint(bits)),
        };
        self.with(feature, ty)
    }

    /// Fields and padding that take this many bits.
    pub(super) fn fillers(&mut self, mut bits: usize) -> Vec<Field> {
        let mut fields = Vec::new();
        while bits > 0 {
            let width = self.pick(&[1, 1, 2, 3, 4, 5, 7, 8, 11, 19, 67]).min(bits);
            let ty = self.bit_field(width);
            let mut field = self.field(ty);
            bits -= width;
            if bits > 0 && self.maybe(8, F::PadBefore) {
                field.pad_before = self.rng.usize(1..=bits);
            } else if bits > 0 && self.maybe(8, F::PadAfter) {
                field.pad_after = self.rng.usize(1..=bits);
            }
            bits -= field.pad_before + field.pad_after;
            fields.push(field);
            if self.maybe(20, F::Skip) {
                let ty = self.world.named("Skipped");
                fields.push(self.field(ty));
            }
        }
        fields
    }

    /// How many more bits make whole bytes of these.
    pub(super) fn slack(&mut self, bits: usize) -> usize {
        bits.next_multiple_of(8) - bits + if bits % 8 != 0 && self.one_in(4) { 8 } else { 0 }
    }

    /// The field, among others that fill its bytes.
    pub(super) fn filled(&mut self, field: Field) -> Vec<Field> {
        let slack = self.slack(field.ty.bits.unwrap_or(0));
        let mut chunk = self.fillers(slack);
        chunk.insert(self.rng.usize(..=chunk.len()), field);
        chunk
    }

    pub(super) fn varint(&mut self) -> Varint {
        let (feature, scheme, bits) = match self.rng.usize(..6) {
            _ if self.maybe(8, F::ZigZag) => (F::ZigZag, Scheme::ZigZag, self.pick(&[8, 32, 64])),
            _ if self.maybe(8, F::ProtoInt) => (F::ProtoInt, Scheme::ProtoInt, self.pick(&[32, 64])),
            0 => (F::Quic, Scheme::Quic, 62),
            1 => (F::Vlq, Scheme::Vlq, self.pick(&[8, 28, 32, 64])),
            2 => (F::SignedLeb128, Scheme::Leb128, self.pick(&[8, 14, 32, 33, 64, 128])),
            _ => (F::Leb128, Scheme::Leb128, self.pick(&[7, 8, 16, 28, 32, 64, 128])),
        };
        let may_be_padded = self.maybe(3, F::AnyWidth);
        let is_signed = matches!(feature, F::SignedLeb128 | F::ZigZag | F::ProtoInt);
        self.with(feature, Varint { scheme, bits, is_signed, may_be_padded })
    }
}
