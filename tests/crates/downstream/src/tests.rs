use bits::prelude::*;
use upstream::tour::Range;
use upstream::{Event, RECORD, Ranges, Record};

#[test]
fn a_type_of_another_crate_is_inlined() {
    #[derive(Rep, Debug, PartialEq)]
    #[rep(crate = bits, via = tight)]
    struct Log(#[rep(inline)] Record, #[rep(inline)] Event<bool>);
    let mut packed = Log(RECORD, Event::Data(false)).pack();
    assert_eq!((packed.as_bytes(), packed.r#gen()), (&[1, 2, 0b011][..], true));
    assert_eq!(packed.unpack(), Log(RECORD, Event::Data(false)));
    packed.set_gen(false);
    assert_eq!(packed.as_bytes(), [1, 2, 0b010]);
}

#[test]
fn it_is_inlined_in_a_constant() {
    #[derive(Rep)]
    #[rep(crate = bits, via = tight, const_fn)]
    struct Saved(#[rep(inline)] Ranges, bool);
    assert_eq!(const { Saved(Ranges([Range::High, Range::Low]), true).to_bytes() }, [0b1_1001]);
}

#[test]
fn a_type_of_another_crate_is_the_target() {
    #[derive(Rep)]
    #[rep(crate = bits, target = upstream::Wire)]
    struct Local(u8, u16);
    assert_eq!(Local(1, 0x0203).embed(), upstream::Wire(0x0203, 1));
    assert_eq!(Local(1, 0x0203).to_bytes(), [2, 3, 1]);
}

#[test]
fn terms_and_programs_of_another_crate() {
    bits::layout! { type Longer = Prod(upstream::Either, u8); }
    bits::program! { padded = upstream::swap_then(pad_left(u8)); }
    #[derive(Rep)]
    #[rep(crate = bits, target = Longer)]
    struct Term(Result<(u8, u8), u8>);
    #[derive(Rep)]
    #[rep(crate = bits, via = padded)]
    struct Program(u8, u8);
    assert_eq!(Term(Err(7)).to_bytes(), [1, 7, 0, 0]);
    assert_eq!(Program(1, 2).to_bytes(), [0, 2, 1]);
}

#[test]
fn a_macro_of_another_crate_derives() {
    upstream::flags!(Flags);
    assert_eq!(Flags(false, Event::Data(true)).to_bytes(), [0b110]);
}

#[test]
fn a_thin_type_of_another_crate_is_viewed() {
    use upstream::tour::{Value, ValueRef};
    let mut ticket = upstream::ticket();
    ticket.get_mut().r#gen.set(false);
    assert_eq!(format!("{ticket:?}"), "Ticket { secrets: (Secret(1), 2), gen: false }");

    let value = bits::thin::Thin::new(Value::Borrowed(&7_u8));
    // The wildcard would be a warning, if the view were exhaustive.
    let found = match value.clone().get() {
        ValueRef::Borrowed(found) => Some(found),
        ValueRef::Nil | ValueRef::Small(..) | ValueRef::Boxed { .. } => None,
        _ => unreachable!(),
    };
    assert_eq!(found, Some(&7));
}

#[no_implicit_prelude]
mod bare {
    ::bits::layout! { type Pair = Prod(u16, u8); }
    ::bits::program! { narrow = tight; }

    #[derive(::bits::Rep)]
    #[rep(crate = ::bits, target = Pair, const_fn)]
    pub(super) struct Swapped(pub(super) u8, pub(super) u16);

    #[derive(::bits::Rep)]
    #[rep(crate = ::bits, via = narrow)]
    pub(super) enum Opened {
        Empty,
        Full(#[rep(inline)] ::upstream::Event<[bool; 2]>),
    }

    #[derive(::bits::Rep)]
    #[rep(crate = ::bits, via = dense)]
    pub(super) struct Digits(pub(super) [::core::option::Option<bool>; 5]);

    #[derive(::bits::Rep)]
    #[rep(crate = ::bits, target = ::upstream::Wire)]
    pub(super) struct Converted(pub(super) u16);
}

#[test]
fn no_prelude_is_needed() {
    assert_eq!(bare::Swapped(1, 2).to_bytes(), [2, 0, 1]);
    assert_eq!(bare::Opened::Full(Event::Data([false, true])).to_bytes(), [0b1011]);
    assert_eq!((bare::Digits::BITS, bare::Converted(1).to_bytes()), (8, [0, 1, 0]));
}
