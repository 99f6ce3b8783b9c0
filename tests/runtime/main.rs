//! The runtime, through derived types: errors, special integers, buffers, codes and fingerprints.

mod branches;
mod buffers;
mod codecs;
mod codes;
mod errors;
mod fingerprints;
mod foreign;
mod integers;
mod joined;
mod nesting;
mod overlaps;
mod schemas;
mod sizes;
mod summaries;
mod unaligned;
mod validation;
