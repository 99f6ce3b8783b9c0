//! The examples that derive `Wire`, each without its `main`.

#![allow(dead_code, reason = "each test uses a part")]

#[path = "../../examples/cbor"]
pub mod cbor {
    pub mod item;
    mod print;
}

#[path = "../../examples/midi"]
pub mod midi {
    pub mod events;
    pub mod file;
    pub mod message;
    mod print;
}

#[path = "../../examples/pcap"]
pub mod pcap {
    pub mod capture;
    pub mod dns;
    pub mod file;
    pub mod ip;
    pub mod link;
    pub mod listing;
    pub mod name;
    pub mod options;
    pub mod packet;
    pub mod pcapng;
    mod print;
    pub mod tls;
    pub mod transport;
}

#[path = "../../examples/png"]
pub mod png {
    mod print;
    pub mod text;
    pub mod types;
}

#[path = "../../examples/riscv"]
pub mod riscv {
    pub mod code;
    #[path = "../input/mod.rs"]
    mod input;
    pub mod listing;
    mod print;
    pub mod types;
}
