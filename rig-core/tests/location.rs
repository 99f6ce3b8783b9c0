//! Where the model says that a field lies, against the manual's numbers and against a derived type's
//! `LAYOUT`.

mod support;

use arbitrary_int::{i12, u3, u4, u5, u12};
use rig_rep::Rep;
use rig_rep_core::model::layout::{Layout, Locator, Padding, Place, runs_of_ones};
use rig_rep_core::model::{Derivation, Operator, Rule, Term};
use rig_rep_core::{Endian, Format};
use support::{checked, constant, factor, int, leaf, place, uint};

/// The first bit of each range, and the bit after its last.
type Bits = Option<Vec<(u128, u128)>>;

fn layout(source: &Term, derivation: impl Into<Derivation>) -> Layout {
    Layout::of(&checked(source, &derivation.into()), Padding::Check).unwrap()
}

fn bits(layout: &Layout, format: Format, steps: &[u32]) -> Bits {
    let ranges = Locator::new(layout, layout.bits(), format).bits_of(&Place(steps.to_vec()))?;
    Some(ranges.iter().map(|range| (range.start, range.end)).collect())
}

fn at_run_time<T: Rep>(path: &str) -> Bits {
    T::LAYOUT.bits_of(path).map(|range| vec![(range.start as u128, range.end as u128)])
}

#[test]
fn the_first_field_is_lowest_or_highest_as_the_format_says() {
    #[derive(Rep)]
    struct Little(u4, u4, u8, u16);
    #[derive(Rep)]
    #[rep(endian = big)]
    struct Big(u4, u4, u8, u16);

    // The first word of RFC 791, which draws the highest bit first.
    let word = layout(&Term::prod([uint(4), uint(4), uint(8), uint(16)]), Derivation::Refl);
    for (field, (start, end)) in (0..).zip([(0, 4), (4, 8), (8, 16), (16, 32)]) {
        assert_eq!(bits(&word, Format::LITTLE, &[field]), Some(vec![(start, end)]));
        assert_eq!(bits(&word, Format::BIG, &[field]), Some(vec![(32 - end, 32 - start)]));
        assert_eq!(bits(&word, Format::LITTLE, &[field]), at_run_time::<Little>(&field.to_string()));
        assert_eq!(bits(&word, Format::BIG, &[field]), at_run_time::<Big>(&field.to_string()));
    }
}

#[test]
fn a_sum_takes_its_tag_and_its_padding_and_a_payload_only_itself() {
    #[derive(Rep)]
    #[rep(endian = big)]
    struct Holder {
        either: Result<u8, u16>,
        last: u8,
    }

    // From the top: a byte of tag, then the payload, then zeros up to the wider arm's 16 bits.
    let holder = layout(&Term::prod([Term::sum([uint(8), uint(16)]), uint(8)]), Derivation::Refl);
    assert_eq!(bits(&holder, Format::BIG, &[0]), Some(vec![(8, 32)]));
    assert_eq!(bits(&holder, Format::BIG, &[0, 0]), Some(vec![(16, 24)]));
    assert_eq!(bits(&holder, Format::BIG, &[0, 1]), Some(vec![(8, 24)]));
    assert_eq!(bits(&holder, Format::BIG, &[0]), at_run_time::<Holder>("either"));
    assert_eq!(bits(&holder, Format::BIG, &[1]), at_run_time::<Holder>("last"));

    let starts =
        |steps: &[u32]| Locator::new(&holder, holder.bits(), Format::BIG).starts_of(&Place(steps.to_vec()));
    assert_eq!(starts(&[0]), [Some(24.into())]);
    assert_eq!(starts(&[0, 0]), [Some(16.into())]);
}

#[test]
fn a_part_with_the_other_byte_order_has_its_fields_in_mirrored_bytes() {
    #[derive(Rep)]
    struct Mixed {
        first: u8,
        #[rep(endian = big)]
        swapped: (u4, u12, u16),
    }

    // The bytes are `first`, then `aaaabbbb bbbbbbbb cccccccc cccccccc`. Byte `n` is bits `8 * n..` of a
    // little-endian integer, so `b` has the low half of byte 1 and all of byte 2.
    let source = Term::prod([uint(8), Term::prod([uint(4), uint(12), uint(16)])]);
    let swapped = Derivation::Cong(Operator::Prod, vec![Derivation::Refl, Rule::Endian(Endian::Big).into()]);
    let mixed = layout(&source, swapped);
    assert_eq!(bits(&mixed, Format::LITTLE, &[1]), Some(vec![(8, 40)]));
    assert_eq!(bits(&mixed, Format::LITTLE, &[1, 0]), Some(vec![(12, 16)]));
    assert_eq!(bits(&mixed, Format::LITTLE, &[1, 1]), Some(vec![(8, 12), (16, 24)]));
    assert_eq!(bits(&mixed, Format::LITTLE, &[1, 2]), Some(vec![(24, 40)]));
    assert_eq!(bits(&mixed, Format::LITTLE, &[1]), at_run_time::<Mixed>("swapped"));
    assert_eq!(bits(&mixed, Format::LITTLE, &[1, 0]), at_run_time::<Mixed>("swapped.0"));
    assert_eq!(bits(&mixed, Format::LITTLE, &[1, 2]), at_run_time::<Mixed>("swapped.2"));

    // In a big-endian parent nothing is swapped, and `first` is the top byte.
    assert_eq!(bits(&mixed, Format::BIG, &[1, 1]), Some(vec![(16, 28)]));
}

#[test]
fn a_scattered_field_takes_each_of_its_pieces() {
    #[derive(Rep)]
    #[rep(target = u32, pattern(imm[11:5], rs2, rs1, width, imm[4:0], 0b0100011))]
    struct Store {
        imm: i12,
        rs2: u5,
        rs1: u5,
        width: u3,
    }

    // RISC-V's S-type.
    let pieces = [
        factor(25..32, 0, 5),
        factor(20..25, 1, 0),
        factor(15..20, 2, 0),
        factor(12..15, 3, 0),
        factor(7..12, 0, 0),
        constant(0..7, 0b010_0011),
    ];
    let store = layout(&Term::prod([int(12), uint(5), uint(5), uint(3)]), place(32, pieces));
    assert_eq!(bits(&store, Format::LITTLE, &[0]), Some(vec![(7, 12), (25, 32)]));
    assert_eq!(runs_of_ones(rig_rep::Packed::<Store>::mask("imm")), [(7, 5), (25, 7)]);
    for (field, name) in [(1, "rs2"), (2, "rs1"), (3, "width")] {
        assert_eq!(bits(&store, Format::LITTLE, &[field]), at_run_time::<Store>(name));
    }
}

#[test]
fn a_part_of_a_scattered_field_takes_only_its_share_of_the_pieces() {
    // Bits 0 to 4 of the pair lie at 7, and bits 5 to 11 at 25. Its first field is its bits 0 to 3.
    let source = Term::prod([Term::prod([uint(4), uint(8)])]);
    let word = layout(&source, place(32, [factor(25..32, 0, 5), factor(7..12, 0, 0)]));
    assert_eq!(bits(&word, Format::LITTLE, &[0, 0]), Some(vec![(7, 11)]));
    assert_eq!(bits(&word, Format::LITTLE, &[0, 1]), Some(vec![(11, 12), (25, 32)]));
}

#[test]
fn a_field_beside_another_type_is_known_only_if_its_own_end_is() {
    let pair = layout(&Term::prod([uint(8), leaf("Three")]), Derivation::Refl);
    assert_eq!(bits(&pair, Format::LITTLE, &[0]), Some(vec![(0, 8)]));
    assert_eq!(bits(&pair, Format::LITTLE, &[1]), None);
    assert_eq!(bits(&pair, Format::BIG, &[0]), None);

    // A stated size says where the top is.
    let first = Locator::new(&pair, &11.into(), Format::BIG).bits_of(&Place(vec![0])).unwrap();
    assert_eq!((first.len(), first[0].clone()), (1, 3..11));
}

#[test]
fn runs_of_ones_reach_both_ends_of_an_integer() {
    assert_eq!(runs_of_ones(0), []);
    assert_eq!(runs_of_ones(0b1101), [(0, 1), (2, 2)]);
    assert_eq!(runs_of_ones(u128::MAX), [(0, 128)]);
}
