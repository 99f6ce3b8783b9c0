//! Prints the packets of a capture, from Ethernet up to DNS and the TLS ClientHello.

mod dns;
mod file;
#[expect(dead_code, reason = "this example reads no hex")]
#[path = "../input/mod.rs"]
mod input;
mod ip;
mod link;
mod listing;
mod name;
mod options;
mod packet;
mod print;
mod tls;
mod transport;

use rig_rep::wire::Wire;
use std::io::{self, ErrorKind, Read};
use std::{fs::File, process::ExitCode};

const USAGE: &str = "usage: pcap FILE | --layout
Prints the packets of a pcap file, or of standard input for `-`.";

fn layouts() -> String {
    let layouts = [
        file::Start::WIRE_LAYOUT,
        file::Header::WIRE_LAYOUT,
        file::Record::WIRE_LAYOUT,
        link::Ethernet::WIRE_LAYOUT,
        link::Vlan::WIRE_LAYOUT,
        ip::Ipv4::WIRE_LAYOUT,
        ip::Ipv6::WIRE_LAYOUT,
        ip::ExtensionBody::WIRE_LAYOUT,
        transport::Tcp::WIRE_LAYOUT,
        transport::Udp::WIRE_LAYOUT,
        dns::Dns::WIRE_LAYOUT,
        dns::Record::WIRE_LAYOUT,
        tls::ClientHello::WIRE_LAYOUT,
    ];
    layouts.map(ToString::to_string).join("\n\n")
}

fn list(file: impl Read) -> ExitCode {
    let mut code = ExitCode::SUCCESS;
    let mut report = |error: String| {
        eprintln!("error: {error}");
        code = ExitCode::FAILURE;
    };
    match listing::list(file, &mut io::stdout().lock(), &mut report) {
        // A reader such as `head` may leave early.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => return ExitCode::FAILURE,
        Err(error) => report(error.to_string()),
        Ok(()) => {}
    }
    code
}

fn main() -> ExitCode {
    let arguments = input::arguments();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let result = match arguments[..] {
        [] | ["-h" | "--help"] => Ok(USAGE.into()),
        ["--layout"] => Ok(layouts()),
        ["-"] => return list(io::stdin()),
        [path] if !path.starts_with('-') => match File::open(path) {
            Ok(file) => return list(file),
            Err(error) => Err(format!("cannot read {path}: {error}")),
        },
        _ => Err(USAGE.into()),
    };
    input::report(Ok(vec![result]))
}
