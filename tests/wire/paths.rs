//! The paths of errors that lie deep in a value.

use super::*;

/// Types that each hold the next, and add four bits to a route.
macro_rules! levels {
    ($last:ident) => {};
    ($name:ident $next:ident $($rest:ident)*) => {
        #[derive(Wire, Debug)]
        #[allow(dead_code)]
        struct $name { a: (), b: (), c: (), d: (), e: (), f: (), g: (), next: $next }
        levels!($next $($rest)*);
    };
}
levels!(
    L35 L34 L33 L32 L31 L30 L29 L28 L27 L26 L25 L24 L23 L22 L21 L20 L19 L18
    L17 L16 L15 L14 L13 L12 L11 L10 L9 L8 L7 L6 L5 L4 L3 L2 L1 Leaf
);

#[derive(Wire, Debug)]
#[allow(dead_code)]
struct Leaf {
    id: u8,
    #[rep(bytes = 1)]
    name: String,
}

#[test]
fn a_long_path_is_whole_or_marked_and_ends_at_the_field() {
    let whole = L20::from_wire(&[0, 0xff]).unwrap_err();
    assert_eq!(whole.path().to_string(), format!("L20{}.name", ".next".repeat(20)));

    let cut = L35::from_wire(&[0, 0xff]).unwrap_err();
    assert_eq!(cut.path().to_string(), format!("L35{}...L15{}.name", ".next".repeat(5), ".next".repeat(15)));
}

#[test]
fn the_innermost_indices_are_kept() {
    #[derive(Wire, Debug)]
    struct Many<T>(#[rep(count = prefix(u8))] Vec<T>);
    let bytes = [1, 2, 0, 3, 0, 0, 4, 0, 0, 0, 2, 0, b'a', 0, 0xff];
    let error = Many::<Many<Many<Many<Many<Leaf>>>>>::from_wire(&bytes).unwrap_err();
    assert_eq!(error.path().to_string(), "Many[..][1][2][3][1].name");
}
