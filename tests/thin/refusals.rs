//! Values that cannot be stored, and codecs that misbehave. Nothing is leaked or dropped twice.

use crate::{Counted, Drops, Eight, panics};
use rig_rep::checked::TryPack;
use rig_rep::int::u2;
use rig_rep::thin::Thin;
use rig_rep::{Codec, Rep};
use std::env;
use std::process::Command;
use std::ptr::{NonNull, without_provenance_mut};

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
#[rep(target = u2, validate = is_level)]
struct Level(u2);

fn is_level(level: &Level) -> bool {
    level.0.value() != 3
}

const GOOD: Level = Level(u2::new(2));
const BAD: Level = Level(u2::new(3));

#[derive(Thin, Clone, Debug)]
struct Levelled(Box<Counted>, Level);

fn at<T>(address: usize) -> NonNull<T> {
    NonNull::new(without_provenance_mut(address)).unwrap()
}

#[test]
fn new_drops_a_value_that_validate_refuses() {
    let drops = Drops::default();
    assert!(BAD.try_pack().is_err());
    panics("check refuses", || Thin::new(Levelled(Box::new(drops.counted()), BAD)));
    assert_eq!(drops.count(), 1);
}

#[test]
fn new_drops_a_value_whose_address_is_too_wide() {
    #[derive(Thin)]
    #[rep(address_bits = 20)]
    enum Low {
        Owned(Box<Counted>),
        Raw(NonNull<Eight>),
    }

    let highest = at((1 << 20) - 8);
    assert!(matches!(Thin::new(Low::Raw(highest)).get(), LowRef::Raw(found) if found == highest));
    panics("0x100000 is wider than its `address_bits`", || Thin::new(Low::Raw(at(1 << 20))));

    let drops = Drops::default();
    panics("is wider than its `address_bits`", || Thin::new(Low::Owned(Box::new(drops.counted()))));
    assert_eq!(drops.count(), 1);
}

#[test]
fn new_refuses_a_non_null_that_is_not_aligned() {
    #[derive(Thin)]
    struct Raw(Option<NonNull<Eight>>, bool);
    for address in [1, 10, 20] {
        panics("is not aligned to 8 bytes", || Thin::new(Raw(Some(at(address)), false)));
    }
    assert_eq!(Thin::new(Raw(Some(at(usize::MAX - 7)), false)).get().0, Some(at(usize::MAX - 7)));
}

#[test]
fn set_leaves_the_old_value() {
    let drops = Drops::default();
    let mut thin = Thin::new(Levelled(Box::new(drops.counted()), GOOD));
    panics("check refuses", || thin.get_mut().1.set(BAD));
    assert_eq!(thin.get().1, GOOD);
    assert_eq!(drops.count(), 0);
}

#[test]
fn update_leaves_no_value() {
    let drops = Drops::default();
    let fresh = || Thin::new(Levelled(Box::new(drops.counted()), GOOD));
    let mut thin = fresh();
    panics("check refuses", || thin.update(|levelled| levelled.1 = BAD));
    assert_eq!(drops.count(), 1);

    panics("has no value", || thin.get().1);
    panics("has no value", || thin.get_mut().1.get());
    panics("has no value", || thin.peek().1);
    panics("has no value", || thin.clone());
    panics("has no value", || thin.update(|_| ()));
    thin = fresh();
    assert_eq!(thin.get().1, GOOD);
    assert_eq!(drops.count(), 1);

    panics("check refuses", || thin.update(|levelled| levelled.1 = BAD));
    panics("has no value", || thin.into_inner());
    assert_eq!(drops.count(), 2);
}

/// Its codec panics when it packs a 1, and when it unpacks a 2.
#[derive(Clone, Debug)]
struct Fickle(u8);

impl Codec for Fickle {
    type Repr = u2;

    fn encode(fickle: &Self) -> u2 {
        assert!(fickle.0 != 1, "encode");
        u2::new(fickle.0)
    }

    fn decode(code: u2) -> Option<Self> {
        assert!(code.value() != 2, "decode");
        Some(Self(code.value()))
    }
}

#[test]
fn a_codec_may_panic_anywhere() {
    #[derive(Thin, Clone, Debug)]
    struct Value(Box<Counted>, Fickle);
    let drops = Drops::default();
    let thin = |code| Thin::new(Value(Box::new(drops.counted()), Fickle(code)));

    panics("encode", || thin(1));
    panics("encode", || thin(0).update(|value| value.1.0 = 1));
    panics("encode", || thin(0).get_mut().1.set(Fickle(1)));
    assert_eq!(drops.count(), 3);

    panics("decode", || thin(2).get().1);
    panics("decode", || thin(2).peek().1.0);
    panics("decode", || thin(2).update(|_| ()));
    panics("decode", || thin(2).into_inner());
    assert_eq!(drops.count(), 7);
}

#[test]
fn a_codec_that_refuses_its_own_code_only_panics() {
    struct Liar;
    impl Codec for Liar {
        type Repr = bool;

        fn encode(_: &Self) -> bool {
            true
        }

        fn decode(code: bool) -> Option<Self> {
            (!code).then_some(Self)
        }
    }
    #[derive(Thin)]
    struct Value(Box<Counted>, Liar);

    let drops = Drops::default();
    panics("", || Thin::new(Value(Box::new(drops.counted()), Liar)).into_inner());
    assert_eq!(drops.count(), 1);
}

/// Requires that `job` aborts a process of its own, after printing `wanted`. `test` is the caller's name.
#[cfg(unix)]
#[track_caller]
fn aborts(test: &str, wanted: &str, job: impl FnOnce()) {
    use std::os::unix::process::ExitStatusExt;
    const SIGABRT: i32 = 6;
    const IS_CHILD: &str = "RIG_REP_CHILD";
    if env::var_os(IS_CHILD).is_some() {
        return job();
    }

    // An emulator must run the child too.
    let runner = format!("CARGO_TARGET_{}_UNKNOWN_LINUX_GNU_RUNNER", env::consts::ARCH.to_uppercase());
    let runner = env::var(runner).unwrap_or_default();
    let output = Command::new("sh")
        .args(["-c", &format!("ulimit -c 0; exec {runner} \"$@\""), "sh"])
        .arg(env::current_exe().unwrap())
        .args(["--exact", "--nocapture", &format!("refusals::{test}")])
        .env(IS_CHILD, "1")
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.signal(), Some(SIGABRT), "{printed}");
    assert!(printed.contains(wanted), "{printed}");
}

#[cfg(unix)]
#[test]
fn update_aborts_if_the_closure_has_panicked_too() {
    aborts("update_aborts_if_the_closure_has_panicked_too", "check refuses", || {
        let mut thin = Thin::new(Levelled(Box::new(Drops::default().counted()), GOOD));
        thin.update(|levelled| {
            levelled.1 = BAD;
            panic!("stop");
        });
    });
}

#[cfg(unix)]
#[test]
fn update_aborts_if_no_word_is_spare() {
    /// Each address but zero is a value.
    #[derive(Thin)]
    struct Raw(NonNull<u8>, Refused);
    #[derive(Rep)]
    #[rep(validate = is_allowed)]
    struct Refused;
    thread_local!(static IS_ALLOWED: std::cell::Cell<bool> = const { std::cell::Cell::new(true) });
    fn is_allowed(_: &Refused) -> bool {
        IS_ALLOWED.get()
    }

    aborts("update_aborts_if_no_word_is_spare", "has no spare word", || {
        Thin::new(Raw(at(1), Refused)).update(|_| IS_ALLOWED.set(false));
    });
}
