//! The product of the variables of a run of ignored bits.
//!
//! It has a factor for each bit, and constant evaluation takes seconds over 64 KiB of them. The
//! factors depend only on where the bits lie in memory, so their running products are tabled.

use super::bit_map::BitMap;
use super::modular::{Salt, over, times, variable};
use crate::runtime::bits::Frame;
use crate::runtime::layout::descent::Inner;

/// The bits between two entries of [`PRODUCTS`].
const BLOCK: usize = 8192;

/// For the `bits` bits from `at` on.
pub(super) const fn run(map: &BitMap<'_>, mut at: usize, bits: usize) -> u64 {
    let end = at + bits;
    let mut product = 1;
    while at < end {
        let left = end - at;
        let (factor, width) = match *map {
            BitMap::Memory if left > BLOCK / 8 => (in_memory(at, end), left),
            BitMap::Memory => (one_by_one(map, at, end), left),
            BitMap::Inner { outer, inner, .. } => match stored_together(inner, at, left) {
                Some(stored) => (run(outer, stored.at, stored.bits), stored.bits),
                None => (one_by_one(map, at, at + 1), 1),
            },
        };
        product = times(product, factor);
        at += width;
    }
    product
}

/// Where the first of `bits` bits from `at` on lies, with as many of the others as are beside it, in any
/// order.
const fn stored_together(inner: &Inner, at: usize, bits: usize) -> Option<Frame> {
    if at % 8 == 0 && bits >= 8 {
        if let Some(bytes) = inner.mirrored(at, at + bits - bits % 8) {
            return Some(bytes);
        }
    }
    match inner.stretch_from(at) {
        Some(stored) if stored.bits > bits => Some(stored.abs(0, bits)),
        stored => stored,
    }
}

const fn one_by_one(map: &BitMap<'_>, mut at: usize, end: usize) -> u64 {
    let mut product = 1;
    while at < end {
        product = times(product, variable(Salt::Ignored, map.variable(at), &[]));
        at += 1;
    }
    product
}

const MEMORY: &BitMap<'_> = &BitMap::Memory;

/// The entry of the table that is nearest to a bit.
const fn nearest(bit: usize) -> usize {
    let entry = bit.saturating_add(BLOCK / 2) / BLOCK;
    if entry < PRODUCTS.len() { entry } else { PRODUCTS.len() - 1 }
}

const fn in_memory(start: usize, end: usize) -> u64 {
    let detour = start.abs_diff(nearest(start) * BLOCK).saturating_add(end.abs_diff(nearest(end) * BLOCK));
    if end - start <= detour { one_by_one(MEMORY, start, end) } else { over(before(end), before(start)) }
}

/// For all the bits before this one.
const fn before(bit: usize) -> u64 {
    let known = nearest(bit) * BLOCK;
    let product = PRODUCTS[nearest(bit)];
    over(times(product, one_by_one(MEMORY, known, bit)), one_by_one(MEMORY, bit, known))
}

/// Entry `n` is the product for the first `n` KiB.
#[rustfmt::skip]
const PRODUCTS: &[u64] = &[
    0x0000000000000001, 0x156484993d6fea23, 0x1cc3680ba4975871, 0x170b39b6de096cc3, 0x05da475bebb6a22e,
    0x0dd9d3bbfa32d9d4, 0x17f4389ffe716eef, 0x02a85430ba8f43d0, 0x036355adfbd8c7e0, 0x1329f9a5e1ba6579,
    0x043075c2f5aed24c, 0x1038595450b34967, 0x19791554c3435a36, 0x0b06f3c846c74973, 0x086ddf8c04c32f5a,
    0x12bdbb986199459a, 0x195b4aad12163a94, 0x10bc30f4e4e5812b, 0x1e23390cb90fdb8b, 0x0a7661fa39c105ad,
    0x05dd2fdee1e93d2e, 0x099f4591834c01d4, 0x147b7d408befce75, 0x0c7f963991ea0a56, 0x0e28587d38f49a1d,
    0x0d63311b51a8d3f8, 0x11642f273bb8a031, 0x08e4a948cbf300cf, 0x122515842d475b21, 0x10a2eac61c825d50,
    0x08577e8ea12ac2b7, 0x12b1a42088f8d272, 0x1dcc446bf1f3a1ba, 0x1437aa15f8f23295, 0x182f61f0c5c7a675,
    0x004055a17df00d1c, 0x1905b9b7eb7de71f, 0x10fd5bc6ca0f2b74, 0x1bd389585079b604, 0x1e37288b356ddd35,
    0x028f58332fe37df1, 0x1fd197bae3d18602, 0x14801dd0d18a4d17, 0x17aa01c05ab4187e, 0x0c46513d86542e62,
    0x1b2f0697175a5ed4, 0x16258e7dd26552d6, 0x07af556920c25e1c, 0x0e0e4ac642ecdf41, 0x128c77e37eab306b,
    0x19b6691b2a72af52, 0x14b302f9ff7dc53b, 0x16937acd05816e7f, 0x03217dcc1b43b776, 0x04460eb87353b105,
    0x1daeedd773618320, 0x19d5e3fab3d5827a, 0x095d3cc2b47eff73, 0x1e65b1da812ea192, 0x1bd6034fbad2ae54,
    0x02f416caddc12a87, 0x18754935ccacaec8, 0x006c42a4549b78ee, 0x0ab845377d6edda6, 0x010de99a71581f60,
    0x08d4ee666e7a23cd, 0x11e38bc39acc4c8a, 0x0695fd101840d70a, 0x1f448b652b4f87ec, 0x04dd7f7df03db255,
    0x17e40fff02fa9d78, 0x0203f7817bd89f7f, 0x07219ccfa6755835, 0x09dd141506acb99c, 0x155d86f1a0a4a8fe,
    0x0b3743c98ecfc162, 0x0abf08f409bd3949, 0x0caa68266b9f37b2, 0x1dad0d85dba035de, 0x0ac90221bf90304c,
    0x1a8922ed6f2eaa5b, 0x03fa203ec0bd2158, 0x008829e9d79ea839, 0x189a0545bfef1aa5, 0x1f660fda0016b55f,
    0x0eee0dd5c3a065c7, 0x144435f50d039076, 0x103406915d1475b4, 0x02761d1637b7d68b, 0x161685d617fd8b91,
    0x0aeb471c9199d42a, 0x1c6b966c524fe1d3, 0x02b20f09b8dbbf0a, 0x13f166e787159e9a, 0x1b0dec7844cfb743,
    0x0e98348da5285511, 0x0460cd76fd150d5c, 0x191836a51d9b30d5, 0x0234ba80e89fa0c1, 0x149e88d09329b0c2,
    0x0678c7982b6fd27d, 0x1965b83cb676c0a5, 0x1487eb6373fdfa2d, 0x113607e65ad93562, 0x1cbfb4f633aa697f,
    0x052d816a28f6e082, 0x12d5998081ca687d, 0x09e6beacb3325074, 0x1d6afbd3d13d983f, 0x1dc8d2be9fa9e6a7,
    0x1b6bfa5c6c5af642, 0x15c6a6a162c5fea6, 0x107e4fe3383beca4, 0x0443e438b8609608, 0x1ff4a3d313a04a2c,
    0x04aba8f128eb6fab, 0x028f192cf2a31f04, 0x0129f4b07b8aa1f8, 0x006668dfc2f6104b, 0x04d2ad981e41b2fc,
    0x0f5a65ea34868dee, 0x16a127909c236a2f, 0x133179d2a29cbcce, 0x0c9fb4c1e03a547c, 0x19b0379d457622d0,
    0x00f08355cde7bdc7, 0x0385595dab97f84f, 0x01c30ec7dba5d691, 0x01f09497f3dfc716, 0x0620a03fda7ded97,
    0x1b91d3a1965883c4, 0x049a80da52c5c92c, 0x1bd44735c77b8862, 0x1991e343d7dbbf2d, 0x12fd1159d8d4cdc4,
    0x01e78c2d1898f15f, 0x183bcb9878873d0d, 0x04ce41184756d6a8, 0x0237c6a569742c7c, 0x1d692c66bd8ac119,
    0x1021931b48f40506, 0x1b9da36e20a706e3, 0x1defc72167839ae4, 0x1e7fd4b9eca9613d, 0x0c7f078622840178,
    0x0843480fc92f810e, 0x07a732389fcdade2, 0x15316770fc364b50, 0x0eab20c188cab936, 0x0b5250be6f6adb66,
    0x049ab536c410cef1, 0x0850cef483bbcd00, 0x1be223bdca2cb6f9, 0x10147f3267da8ad7, 0x01ac3269dc0f76d0,
    0x030dbe378c8a8c8e, 0x14f2e0781fc55d77, 0x1644f090ff2db628, 0x055e5086204498fe, 0x18c5f66fb8609f6b,
    0x0c103b8fdbd86507, 0x1e2639ae9d68fccc, 0x128bfb4741ebff36, 0x012ad25723e5b0a4, 0x0e6b185b4469b0cc,
    0x0b7ef245bd72124a, 0x09161a4caeb7a4a9, 0x0dfae9529fc28fc1, 0x0976d4315b54cce8, 0x10e92ac665f0695b,
    0x02d550aad1f3cc14, 0x076a9a98fdbede74, 0x020f0b60c7d7e24c, 0x01b882e42ba35f27, 0x014e48aa4db004c7,
    0x1589cffa000a2314, 0x1330f58c3db73493, 0x15c3742c8a0d9c98, 0x00d147a65852823b, 0x0795645e0274cc11,
    0x00c90b48c2dbbfb2, 0x170cc50d6be045d6, 0x0dec6265a072d425, 0x17f7825716b11e3a, 0x0c523a596cc75fad,
    0x064b9bba01d81fad, 0x03b69a629c0f49bd, 0x1ccd92a9147f1cbe, 0x0188ddb9fbd84795, 0x1a7122785bb2668a,
    0x05bcf39c4d3ed13f, 0x17a2159e0d3aef49, 0x0eceb5ba94d10a63, 0x06a905b03be3db3c, 0x182d937621f9d5a9,
    0x1725fcf6a3387aa6, 0x0a593c1ca3214a4f, 0x19f47efee522a990, 0x0bf086ce26f3389e, 0x08cbb2999cd8fe35,
    0x05bdcb687b91f45f, 0x15416725c1b6a8d0, 0x14379535f832e3fa, 0x09e0627c2b88f15f, 0x1e52edcd1d397ad7,
    0x103db3090f27c720, 0x0b646a3f15478ae0, 0x1dff97ee60ff510f, 0x0ff432a6032b8aa0, 0x017e665490750c21,
    0x19cc75b5c39f0fa3, 0x11e9eae50c1e8e2a, 0x1884bd66428371c0, 0x093ae29b90c38db8, 0x119db567573e9a24,
    0x038ffe5657bf373b, 0x1a6228317d53a2d1, 0x0ebafd54a36c5c27, 0x1b70f09af68ad9a6, 0x1423ed2fed363a5e,
    0x0c2704acffd7e90b, 0x1200f380ce0007a6, 0x03827a3d1798c3c5, 0x09587767ff668cb3, 0x187bb636a2047d33,
    0x15ff835ed5336425, 0x0ceb573711b1ea6e, 0x1007b7419e2c680a, 0x094225a2d1f1582c, 0x038aa32d9f8206a5,
    0x0534c01dd1af6e81, 0x09da93927f90899a, 0x0444761598797efc, 0x1075a66b55a620e0, 0x0b9aa7b2a0f3c8ac,
    0x0f32c9565b8c7e54, 0x02b19472d7d9ee39, 0x10964cc8426d4f44, 0x156054fa34608f7d, 0x0470fb5a6418240d,
    0x050a4b5ec6357a0a, 0x13a0b7cc651cc7a2, 0x066e7a53e06745f3, 0x0e7141c690b111d8, 0x12af82176fe14db8,
    0x11665b8b8c1b5f2e, 0x0bbd09f35380109d, 0x19d5ada77ff4dc56, 0x0cb1a7e988688129, 0x07716e2bd3514349,
    0x14fe899f8707756b, 0x134b8da7340fda63, 0x11bf76619a8f2407, 0x1fe6f76e64db72e0, 0x1f49fb99ddf3277e,
    0x025617407cfb7d76, 0x1d19b93b86f57997,
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::format::Format;

    #[test]
    fn the_table_has_the_running_products() {
        for (block, pair) in PRODUCTS.windows(2).enumerate() {
            assert_eq!(times(pair[0], one_by_one(MEMORY, block * BLOCK, (block + 1) * BLOCK)), pair[1]);
        }
    }

    #[test]
    fn a_run_is_the_product_of_its_bits() {
        let past = PRODUCTS.len() * BLOCK;
        let bytes = Frame::new(past + 4 * BLOCK, Format::LITTLE).abs(24, past);
        let inner = Inner::framed(&[], bytes, Some(Format::BIG));
        let swapped = MEMORY.enter(&inner, None);
        for (at, bits) in [(24, 5), (27, 1100), (4090, 12_345), (8192, 8192), (past - 20_000, 19_999)] {
            for map in [MEMORY, &swapped] {
                assert_eq!(run(map, at, bits), one_by_one(map, at, at + bits), "{bits} bits from {at}");
            }
        }
    }
}
