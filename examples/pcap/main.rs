//! Prints the packets of a capture, from their link up to DNS and the TLS ClientHello.

mod capture;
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
mod pcapng;
mod print;
mod tls;
mod transport;

use listing::Style;
use rig_rep::wire::Wire;
use std::io::{self, ErrorKind, Read};
use std::{fs::File, process::ExitCode};

const USAGE: &str = "usage: pcap [--explain] FILE | --layout
Prints the packets of a pcap or pcapng file, or of standard input for `-`. `--explain` prints each field.";

fn layouts() -> String {
    let layouts = [
        capture::Start::WIRE_LAYOUT,
        file::Header::WIRE_LAYOUT,
        file::Record::WIRE_LAYOUT,
        pcapng::Section::WIRE_LAYOUT,
        pcapng::Block::WIRE_LAYOUT,
        pcapng::Body::WIRE_LAYOUT,
        pcapng::Stamped::WIRE_LAYOUT,
        link::Ethernet::WIRE_LAYOUT,
        link::Cooked::WIRE_LAYOUT,
        link::Cooked2::WIRE_LAYOUT,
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

fn list(file: impl Read, style: Style) -> ExitCode {
    let mut code = ExitCode::SUCCESS;
    let mut report = |error: String| {
        eprintln!("error: {error}");
        code = ExitCode::FAILURE;
    };
    match listing::list(file, style, &mut io::stdout().lock(), &mut report) {
        // A reader such as `head` may leave early.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => return ExitCode::FAILURE,
        Err(error) => report(error.to_string()),
        Ok(()) => {}
    }
    code
}

fn open(path: &str, style: Style) -> ExitCode {
    if path == "-" {
        return list(io::stdin(), style);
    }
    match File::open(path) {
        Ok(file) => list(file, style),
        Err(error) => {
            eprintln!("error: cannot read {path}: {error}");
            ExitCode::FAILURE
        }
    }
}

fn main() -> ExitCode {
    let arguments = input::arguments();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let result = match arguments[..] {
        [] | ["-h" | "--help"] => Ok(USAGE.into()),
        ["--layout"] => Ok(layouts()),
        ["--explain", path] | [path, "--explain"] => return open(path, Style::Fields),
        [path] if !path.starts_with("--") => return open(path, Style::Layers),
        _ => Err(USAGE.into()),
    };
    input::report(Ok(vec![result]))
}
