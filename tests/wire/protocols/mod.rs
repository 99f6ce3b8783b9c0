//! Whole formats, declared from their specifications, and the checks that they share.

/// The bytes read as the value, the value writes as the bytes, and every cut asks for more, but not too much.
macro_rules! check {
    ($type:ty, $args:expr, $bytes:expr, $value:expr) => {{
        let bytes: &[u8] = $bytes;
        let value: $type = $value;
        let read = <$type>::from_wire_with(bytes, $args).unwrap();
        assert_eq!(read, value);
        assert_eq!(read.to_wire_with($args).unwrap(), bytes);
        assert_eq!(value.to_wire_with($args).unwrap(), bytes);
        for cut in (0..bytes.len()).take(300) {
            let error = <$type>::from_wire_with(&bytes[..cut], $args).unwrap_err();
            assert!(error.needed().is_some_and(|n| (1..=bytes.len() - cut).contains(&n)), "{cut}: {error}");
        }
        check_changes!($type, $args, bytes);
    }};
}

/// With any one of the first bytes changed, the input is refused or writes back as it is.
macro_rules! check_changes {
    ($type:ty, $args:expr, $bytes:expr) => {{
        let bytes: &[u8] = $bytes;
        // One byte in 256 is the original, so the share says little.
        let accepted = $crate::floor::Floor::new("changed inputs that are accepted", 0);
        for at in 0..bytes.len().min(if bytes.len() > 1000 { 10 } else { 200 }) {
            let mut changed = bytes.to_vec();
            for byte in 0..=255 {
                changed[at] = byte;
                if let Some(read) = accepted.keep(<$type>::from_wire_with(&changed, $args).ok()) {
                    assert_eq!(read.to_wire_with($args).unwrap(), changed);
                }
            }
        }
    }};
}

/// The bytes are wrong, so that no more input could help, and the fault is of this kind.
macro_rules! refuse {
    ($type:ty, $args:expr, $bytes:expr, $kind:ident) => {{
        let error = <$type>::from_wire_with($bytes, $args).unwrap_err();
        assert_eq!((error.kind(), error.needed()), (rig_rep::ErrorKind::$kind, None), "{error}");
    }};
}

mod mqtt;
mod msgpack;
mod protobuf;
mod stun;
mod tar;
mod wasm;
mod wav;
mod websocket;
