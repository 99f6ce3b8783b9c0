//! The examples of RFC 8949, against their values in JSON and in diagnostic notation.

use crate::formats::cbor::item::{Bytes, Item};
use crate::table::rows;
use rig_rep::wire::Wire;

fn bytes_of(hex: &str) -> Vec<u8> {
    (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect()
}

/// Diagnostic notation is JSON, but for what shows how an item is encoded.
fn as_json(item: &Item) -> String {
    let magnitude = |bytes: &[u8]| bytes.iter().fold(0, |number, byte| number << 8 | i128::from(*byte));
    match item {
        Item::Tagged(tag, content) => match (tag.get(), &**content) {
            (2, Item::Bytes(Bytes(_, bytes))) => magnitude(bytes).to_string(),
            (3, Item::Bytes(Bytes(_, bytes))) => (-1 - magnitude(bytes)).to_string(),
            _ => panic!("JSON cannot hold {item}"),
        },
        Item::IndefiniteText(_) => item.to_string().replace("\", \"", "").replace("(_ ", "").replace(')', ""),
        _ => item.to_string().replace("_ ", ""),
    }
}

#[test]
#[ignore = "needs RIG_REP_VECTORS"]
fn each_row_prints_as_the_rfc_has_it_and_writes_back() {
    for row in rows("cbor.tsv", 81) {
        let bytes = bytes_of(&row["hex"]);
        let item = Item::from_wire(&bytes).unwrap();
        assert_eq!(item.to_wire().unwrap(), bytes);

        match (&item, &*row["json"]) {
            (_, "-") => assert_eq!(item.to_string(), row["diagnostic"]),
            // An exponent has several spellings.
            (Item::Half(_) | Item::Single(_) | Item::Double(_), json) => {
                let bits = |number: &str| number.parse::<f64>().unwrap().to_bits();
                assert_eq!(bits(&item.to_string()), bits(json), "{json}");
                assert!(item.to_string().contains(['.', 'e']), "{item} looks like an integer");
            }
            (_, json) => assert_eq!(as_json(&item), json),
        }
    }
}
