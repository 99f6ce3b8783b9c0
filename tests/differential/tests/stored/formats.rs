//! Four of serde's formats: two of text, a binary one that describes itself, and one that does not.

use serde::{Serialize, de::DeserializeOwned};
use std::error::Error;

pub type Outcome<T> = Result<T, Box<dyn Error>>;

pub trait Format {
    const NAME: &str;

    fn write<T: Serialize>(value: &T) -> Outcome<Vec<u8>>;

    fn read<T: DeserializeOwned>(bytes: &[u8]) -> Outcome<T>;
}

macro_rules! formats {
    ($($format:ident: |$value:ident| $write:expr, $read:path;)*) => {$(
        pub struct $format;

        impl Format for $format {
            const NAME: &str = stringify!($format);

            fn write<T: Serialize>($value: &T) -> Outcome<Vec<u8>> {
                Ok($write)
            }

            fn read<T: DeserializeOwned>(bytes: &[u8]) -> Outcome<T> {
                Ok($read(bytes)?)
            }
        }
    )*};
}

formats! {
    Json: |value| serde_json::to_vec(value)?, serde_json::from_slice;
    Yaml: |value| serde_norway::to_string(value)?.into_bytes(), serde_norway::from_slice;
    Postcard: |value| postcard::to_allocvec(value)?, postcard::from_bytes;
    Cbor: |value| {
        let mut bytes = Vec::new();
        ciborium::into_writer(value, &mut bytes)?;
        bytes
    }, ciborium::from_reader;
}
