//! Two words that compilers pack by hand, against the bits that their sources document.

use rig_rep::int::{Ranged, u14, u15, u24};
use rig_rep::{Niched, prelude::*};

/// What defines a value in Cranelift, whose `ValueDataPacked` is `tag:2 | type:14 | x:24 | y:24` in a `u64`.
#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u64)]
enum ValueData {
    #[rep(pattern(0b00, ty, 0x00, num, inst))]
    Inst { ty: u14, num: u16, inst: u24 },
    #[rep(pattern(0b01, ty, 0x00, num, block))]
    Param { ty: u14, num: u16, block: u24 },
    #[rep(pattern(0b10, ty, 0x000000, original))]
    Alias { ty: u14, original: u24 },
    #[rep(pattern(0b11, ty, x, y))]
    Union { ty: u14, x: u24, y: u24 },
}

#[test]
fn cranelifts_value_data() {
    assert_eq!(size_of::<ValueData>(), 12);
    assert_eq!(size_of::<Option<Niched<ValueData>>>(), size_of::<u64>());
    assert_eq!(size_of::<(Option<Niched<ValueData>>, u64)>(), 16);

    let by_hand = |tag: u64, ty: u64, x: u64, y: u64| tag << 62 | ty << 48 | x << 24 | y;
    for (ty, num, index) in [(0, 0, 0), (0x79, 2, 1234), (0x3fff, 0xffff, 0xff_ffff)] {
        let word = |tag, x| by_hand(tag, ty.into(), x, index.into());
        let ty = u14::new(ty);
        let index = u24::new(index);
        for (data, word) in [
            (ValueData::Inst { ty, num, inst: index }, word(0, num.into())),
            (ValueData::Param { ty, num, block: index }, word(1, num.into())),
            (ValueData::Alias { ty, original: index }, word(2, 0)),
            (ValueData::Union { ty, x: index, y: index }, word(3, index.into())),
        ] {
            let mut niched = Niched::new(&data);
            assert_eq!(niched.to_bits(), word);
            assert_eq!(niched.unpack(), data);
            assert_eq!(niched.ty(), ty);

            niched.set_ty(u14::new(0x2a));
            assert_eq!(niched.to_bits(), word & !(0x3fff << 48) | 0x2a << 48);
        }
    }
}

/// A length, a context or a parent. All ones would be a marker.
type Short = Ranged<u15, 0, 0x7ffe>;

/// The `Span` of rustc, which is a `u32` and two `u16`s. Their top bits and markers tell four formats apart.
#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u64)]
enum Span {
    #[rep(pattern(0b0, context[14:0], 0b0, len[14:0], start))]
    InlineContext { start: u32, len: Short, context: Short },
    #[rep(pattern(0b0, parent[14:0], 0b1, len[14:0], start))]
    InlineParent { start: u32, len: Short, parent: Short },
    #[rep(pattern(0b0, context[14:0], 0xffff, index))]
    PartlyInterned { index: u32, context: Short },
    #[rep(pattern(0xffff, 0xffff, _0))]
    Interned(u32),
}

#[test]
fn rustcs_span() {
    assert_eq!(size_of::<Option<Niched<Span>>>(), size_of::<(u32, u16, u16)>());

    let by_hand =
        |low: u32, len: u16, context: u16| u64::from(low) | u64::from(len) << 32 | u64::from(context) << 48;
    for (low, raw_len, raw_context) in [(0, 0, 0), (1000, 12, 3), (u32::MAX, 0x7ffe, 0x7ffe)] {
        let len = Short::new(u15::new(raw_len)).unwrap();
        let context = Short::new(u15::new(raw_context)).unwrap();
        for (span, word) in [
            (Span::InlineContext { start: low, len, context }, by_hand(low, raw_len, raw_context)),
            (
                Span::InlineParent { start: low, len, parent: context },
                by_hand(low, 0x8000 | raw_len, raw_context),
            ),
            (Span::PartlyInterned { index: low, context }, by_hand(low, 0xffff, raw_context)),
            (Span::Interned(low), by_hand(low, 0xffff, 0xffff)),
        ] {
            let niched = Niched::new(&span);
            assert_eq!(niched.to_bits(), word);
            assert_eq!(Niched::<Span>::from_bits(word).map(|niched| niched.unpack()), Ok(span));
            assert_eq!(niched.start(), (word >> 32 & 0xffff != 0xffff).then_some(low));
        }
    }
}
