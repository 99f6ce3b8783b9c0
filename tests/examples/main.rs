//! The examples: their types, and their behaviour on the command line.

#[path = "../../examples/can/types.rs"]
mod can;
#[path = "../../examples/compact/types.rs"]
mod compact;
#[path = "../../examples/dns/types.rs"]
mod dns;
#[path = "../../examples/ipv4/types.rs"]
mod ipv4;
#[path = "../../examples/register/types.rs"]
mod register;
#[path = "../../examples/settings/types.rs"]
mod settings;

mod bytes;
mod cbor;
mod commands;
#[path = "../../rig-core/tests/support/floor.rs"]
mod floor;
mod formats;
mod fuzz;
mod fuzz_readers;
mod interpreter;
mod laws;
mod midi;
mod mutate;
mod packets;
mod pcap;
mod pcapng;
mod png;
mod run;

use formats::riscv::types as riscv;
