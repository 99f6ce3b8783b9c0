//! What the conversions mean. `tests/files.rs` has the Rust of those that are not the library's.

use super::world::{bits_of, parts_of};
use rig_rep_core::model::Value;
use rig_rep_core::model::wire::Conversion;

fn text_of(value: &Value) -> Option<String> {
    String::from_utf8(parts_of(value).iter().map(|byte| bits_of(byte) as u8).collect()).ok()
}

fn value_of(text: &str) -> Value {
    Value::tuple(text.bytes().map(Value::from))
}

pub const UTF16: Conversion = Conversion {
    to_stored: |text| Some(Value::tuple(text_of(text)?.encode_utf16().map(Value::from))),
    from_stored: |units| {
        let letters = char::decode_utf16(parts_of(units).iter().map(|unit| bits_of(unit) as u16));
        Some(value_of(&letters.collect::<Result<String, _>>().ok()?))
    },
};

/// It cannot write a `€` or read a `z`, and it reads a `b` as an `a`.
pub const FUSSY: Conversion = Conversion {
    to_stored: |text| (!text_of(text)?.contains('€')).then(|| text.clone()),
    from_stored: |text| Some(value_of(&text_of(text).filter(|text| !text.contains('z'))?.replace('b', "a"))),
};
