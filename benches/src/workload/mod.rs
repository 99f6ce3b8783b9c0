//! The workloads, and who takes part in each.

mod access;
mod boxed;
mod codec;
mod keys;
mod scan;
mod screen;
#[cfg(feature = "peers")]
mod serial;
mod store;
mod wire;

use subjects::ours::RigRep;
#[cfg(feature = "peers")]
use subjects::peers;
use subjects::types::{Cell, Control, Dns, Forecast, Instr, Ipv4, Settings, Uart};
use subjects::{Ordinary, Tuned};

use self::codec::{Contest, Input, Loops};
use crate::meter::Meter;
use crate::table::OURS;
use crate::table::{ORDINARY, TUNED};

type Workload = fn(&Meter);

pub const WORKLOADS: &[(&str, Workload)] = &[
    ("settings", settings),
    ("ipv4", ipv4),
    ("register", register),
    ("uart", uart),
    ("dns", dns),
    ("rv64im", rv64im),
    ("compact", compact),
    ("dense", dense),
    ("keys", keys::run),
    ("nan-box", boxed::run),
    ("screen", screen::run),
    ("bulk", bulk),
    ("access", access::run),
    ("packed-vec", store::run),
    ("scan", scan::run),
    ("tcp", wire::tcp::run),
    ("hello", wire::hello::run),
    #[cfg(feature = "peers")]
    ("cbor", wire::cbor::run),
];

/// A contest between the hand-written codecs and rig-rep, with the loops that `$loops` makes.
macro_rules! contest {
    ($title:literal, $input:expr, $loops:ident) => {{
        let contest = Contest::new($title, $input)
            .with(TUNED, Loops::$loops::<Tuned>())
            .with(ORDINARY, Loops::$loops::<Ordinary>());
        let contest = contest.with(OURS, Loops::$loops::<RigRep>());
        contest
    }};
}

/// Adds the crates that can give a layout of fixed bit fields, and the serialisers.
#[cfg(feature = "peers")]
macro_rules! with_peers {
    ($contest:expr) => {
        $contest
            .with("bitfield-struct", Loops::each::<peers::BitfieldStruct>())
            .with("bilge", Loops::each::<peers::Bilge>())
            .with("modular-bitfield", Loops::each::<peers::ModularBitfield>())
            .with("bitbybit", Loops::each::<peers::Bitbybit>())
            .with("packed_struct", Loops::each::<peers::PackedStruct>())
            .with("deku", Loops::each::<peers::Deku>())
            .with_serialisers()
    };
}

fn settings(meter: &Meter) {
    let input = Input::<Settings, 13>::new();
    let contest = contest!("Settings", &input, each);
    let contest = contest.with_type::<subjects::types::BranchingSettings>(
        "rig-rep, `branches = keep`",
        Loops::each::<RigRep>(),
    );
    #[cfg(feature = "peers")]
    let contest = with_peers!(contest);
    contest.table.run(meter);
}

fn ipv4(meter: &Meter) {
    let input = Input::<Ipv4, 20>::new();
    let contest = contest!("IPv4 header", &input, each);
    #[cfg(feature = "peers")]
    let contest = with_peers!(contest);
    contest.table.run(meter);
}

fn register(meter: &Meter) {
    let input = Input::<Control, 4>::new();
    let contest = contest!("Register of nine fields", &input, each);
    #[cfg(feature = "peers")]
    let contest = with_peers!(contest);
    contest.table.run(meter);
}

fn uart(meter: &Meter) {
    let input = Input::<Uart, 4>::new();
    contest!("UART register of enums and newtypes", &input, each).table.run(meter);
}

fn dns(meter: &Meter) {
    let input = Input::<Dns, 12>::new();
    contest!("DNS header of nested types", &input, each).table.run(meter);
}

fn rv64im(meter: &Meter) {
    let input = Input::<Instr, 4>::new();
    let contest = contest!("RV64IM", &input, each);
    #[cfg(feature = "peers")]
    let contest = contest.with_decoder("riscv-decode", |bytes, out| {
        subjects::unpack_each(bytes, out, peers::riscv_decode::unpack)
    });
    #[cfg(feature = "peers")]
    let contest = with_peers!(contest);
    contest.table.run(meter);
}

fn compact(meter: &Meter) {
    let input = Input::<Cell, 10>::new();
    let contest = contest!("Terminal cell under `compact`", &input, each);
    #[cfg(feature = "peers")]
    let contest = contest.with_serialisers();
    contest.table.run(meter);
}

fn dense(meter: &Meter) {
    let input = Input::<Forecast, 3>::new();
    let contest = contest!("Forecast under `dense`", &input, each);
    #[cfg(feature = "peers")]
    let contest = contest.with_serialisers();
    contest.table.run(meter);
}

fn bulk(meter: &Meter) {
    let input = Input::<Settings, 13>::new();
    contest!("Slices of Settings", &input, bulk).table.run(meter);
    let input = Input::<Ipv4, 20>::new();
    contest!("Slices of IPv4 headers", &input, bulk).table.run(meter);
    let input = Input::<Control, 4>::new();
    contest!("Slices of registers", &input, bulk).table.run(meter);
}
