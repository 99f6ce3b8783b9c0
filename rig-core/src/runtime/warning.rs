//! The derive's warnings. On stable Rust a macro can warn only by using something deprecated.

/// Naming one of its constants gives that warning if it is `DUE`, which may depend on other types.
pub struct Warning<const DUE: bool>;

macro_rules! warnings {
    ($($name:ident = $note:literal;)*) => {
        impl Warning<true> {
            $(#[deprecated = $note] pub const $name: () = ();)*
        }

        impl Warning<false> {
            $(pub const $name: () = ();)*
        }
    };
}
warnings! {
    ORDER_IS_NOT_INHERITED = "this field is or contains an enum of patterns with a catch-all, which does not inherit `msb_first`, so the arrays and structs inside it have their first part lowest
help: state `endian = big` on that enum to have the first part highest; to keep the bytes as they are, put `#[allow(deprecated)]` on this type";
    ENDIAN_IS_IGNORED = "this `endian` has no effect, since the field's type states the other byte order and keeps it
help: remove `endian` and `order` from that type, so that it inherits them; to keep the bytes as they are, remove this attribute";
    TAG_IS_NOT_THE_DISCRIMINANT = "this variant's tag is not its discriminant: Rust counts on from the catch-all before it, but tags skip the catch-all
help: write this variant's number with `= ..`, or move the catch-all to the end; to keep the bytes as they are, give it the tag after that of the variant before the catch-all";
    TAG_IS_ONE_NUMBER = "`|` here is a bitwise or, so this variant has one tag and not several
help: for several tags write `tag = 5, also(6, 7)`; if one number is meant, put it in parentheses";
}

pub const fn share_a_bit(mut numbers: &[u128]) -> bool {
    let mut seen = 0;
    while let [number, rest @ ..] = numbers {
        if seen & *number != 0 {
            return true;
        }
        (seen, numbers) = (seen | *number, rest);
    }
    false
}
