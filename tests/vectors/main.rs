//! Real instructions, headers and files, against what independent tools make of them.
//!
//! The files are not in the repository. With `RIG_REP_VECTORS` naming their folder and `pngcheck` installed,
//! run `cargo test --test vectors -- --ignored`.

#[path = "../../examples/dns/types.rs"]
mod dns;
#[path = "../../rig-core/tests/support/floor.rs"]
mod floor;
#[path = "../examples/formats.rs"]
mod formats;
#[path = "../../examples/ipv4/types.rs"]
mod ipv4;
#[path = "../examples/laws.rs"]
mod laws;
#[path = "../examples/mutate.rs"]
mod mutate;

mod captures;
mod cbor;
mod extensions;
mod files;
mod fuzz;
mod h264;
mod headers;
mod instructions;
mod program;
mod registers;
mod table;
