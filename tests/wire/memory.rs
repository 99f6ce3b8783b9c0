//! The limit on the memory that elements take.

use super::*;
use rig_rep::ErrorKind;

#[derive(Wire, Clone, Debug, PartialEq)]
#[allow(clippy::large_enum_variant)]
enum Op {
    Nop,
    Page([u8; 4096]),
}

#[test]
fn a_small_input_cannot_take_gigabytes() {
    const INPUT: usize = 1 << 20;
    let error = Vec::<Op>::from_wire(&vec![0; INPUT]).map(drop).unwrap_err();
    let fitting = ((256 << 20) + 64 * INPUT) / size_of::<Op>();
    let message = "its elements pass the limit on memory, which `max_memory` raises";
    assert_eq!(error.to_string(), format!("Vec[{fitting}] at byte {fitting}: {message}"));
    assert_eq!((error.kind(), error.needed()), (ErrorKind::Limit, None));
}

#[derive(Wire, Debug, PartialEq)]
#[rep(max_memory = 2 * size_of::<Op>())]
struct Two(#[rep(count = prefix(u8))] Vec<Op>);

#[test]
fn what_would_not_be_read_is_not_written() {
    agree(Two(vec![Op::Nop; 2]), &[2, 0, 0]);
    assert_eq!(Two::from_wire(&[3, 0, 0, 0]).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(Two(vec![Op::Nop; 3]).to_wire().unwrap_err().kind(), ErrorKind::Limit);
    let error = WireReader::new(&[3, 0, 0, 0][..]).read::<Two>().unwrap_err();
    assert_eq!(error.kind(), std::io::ErrorKind::OutOfMemory);
}

#[test]
fn a_nested_type_raises_the_limit_and_never_lowers_it() {
    #[derive(Wire)]
    #[rep(max_memory = 300 << 20)]
    struct Roomy(#[rep(rest)] Vec<Op>);
    #[derive(Wire)]
    struct Outer(Two, Roomy);

    let past_the_default = (280 << 20) / size_of::<Op>();
    let outer = Outer::from_wire(&[&[3][..], &vec![0; 3 + past_the_default]].concat()).unwrap();
    assert_eq!((outer.0.0.len(), outer.1.0.len()), (3, past_the_default));
}
