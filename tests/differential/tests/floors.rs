//! How often each check must have something to check, among the types that it is for.

use crate::generator::Floor;

/// Fewer draws than these say nothing of a share.
const ENOUGH_TYPES: usize = 12;
const ENOUGH_CHANGES: usize = 16 * ENOUGH_TYPES;
const ENOUGH_STRINGS: usize = 200 * ENOUGH_TYPES;

/// Each counts types unless it says otherwise, since the values of one type tend to hit or miss together.
pub struct Floors {
    pub runnable: Floor,
    pub admitted: Floor,
    pub derivations: Floor,
    pub codes: Floor,
    pub layouts: Floor,
    pub collections: Floor,
    pub orders: Floor,
    pub setters: Floor,
    pub refusals: Floor,
    pub projections: Floor,
    pub catch_alls: Floor,
    pub twins: Floor,
    pub writebacks: Floor,
    pub spare_bits: Floor,
    pub kept_bits: Floor,
    pub searched_niches: Floor,
    pub exact_niches: Floor,
    pub strings_read: Floor,
    pub strings_refused: Floor,
    pub kept_padding: Floor,
}

impl Floors {
    pub fn new() -> Self {
        Self {
            runnable: Floor::once_drawn(ENOUGH_TYPES, "types that the library can be tried on", 25),
            admitted: Floor::once_drawn(ENOUGH_TYPES, "types with an admitted value", 50),
            derivations: Floor::once_drawn(ENOUGH_TYPES, "types whose derivation is compared", 25),
            codes: Floor::once_drawn(4 * ENOUGH_TYPES, "types whose codes are compared", 5),
            layouts: Floor::once_drawn(ENOUGH_TYPES, "types whose LAYOUT is probed", 50),
            collections: Floor::once_drawn(ENOUGH_TYPES, "collections with two values", 40),
            orders: Floor::once_drawn(ENOUGH_TYPES, "ordered types with two values", 40),
            setters: Floor::once_drawn(ENOUGH_TYPES, "types whose setters all store a value", 40),
            refusals: Floor::once_drawn(2 * ENOUGH_TYPES, "guarded types with a refused value", 10),
            projections: Floor::once_drawn(ENOUGH_TYPES, "converted types with an image that projects", 25),
            catch_alls: Floor::once_drawn(ENOUGH_TYPES, "catch-alls that are drawn", 20),
            twins: Floor::once_drawn(ENOUGH_TYPES, "twins that must have one fingerprint", 20),
            writebacks: Floor::once_drawn(ENOUGH_TYPES, "registers that are written back", 25),
            spare_bits: Floor::once_drawn(ENOUGH_TYPES, "loose types that are updated with spare bits", 10),
            kept_bits: Floor::once_drawn(ENOUGH_TYPES / 2, "loose types whose spare bits are compared", 2),
            searched_niches: Floor::once_drawn(2 * ENOUGH_TYPES, "narrow types that fill their integer", 10),
            exact_niches: Floor::once_drawn(ENOUGH_TYPES, "narrow types whose every niche must be seen", 30),
            strings_read: Floor::once_drawn(ENOUGH_STRINGS, "damaged strings that decode", 15),
            strings_refused: Floor::once_drawn(ENOUGH_STRINGS, "damaged strings that are refused", 15),
            kept_padding: Floor::once_drawn(ENOUGH_CHANGES, "changes whose padding is compared", 3),
        }
    }
}
