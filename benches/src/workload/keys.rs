//! Encoding and decoding keys that sort as their values do.

use std::hint::black_box;

use fastrand::Rng;
use subjects::keys::{Entry, Row, Status};
use subjects::ours::RigRep;
use subjects::{Codec, Tuned, pack_each, packed, unpack_each};

use crate::data::{Pool, Sample, WINDOW};
use crate::meter::Meter;
use crate::table::{OURS, TUNED, Table};

impl Sample for Entry {
    fn sample(rng: &mut Rng) -> Self {
        let status = [Status::Open, Status::Paid, Status::Shipped][rng.usize(..3)];
        let balance = (rng.u8(..8) > 0).then(|| rng.i32(..));
        Self { tenant: rng.u16(..), status, is_gift: rng.bool(), balance, time: rng.i64(..) }
    }

    fn branches(&self) -> usize {
        2 * self.status as usize + usize::from(self.balance.is_some())
    }
}

impl Sample for Row {
    fn sample(rng: &mut Rng) -> Self {
        match rng.u8(..3) {
            0 => Self::User(rng.u32(..)),
            1 => Self::Order { user: rng.u32(..), day: rng.i32(..) },
            _ => Self::Stock { shop: rng.u16(..), item: rng.u32(..), is_held: rng.bool() },
        }
    }

    fn branches(&self) -> usize {
        match self {
            Self::User(_) => 0,
            Self::Order { .. } => 1,
            Self::Stock { .. } => 2,
        }
    }
}

macro_rules! contest {
    ($title:literal, $key:ty, $len:literal, $meter:ident) => {{
        let pools = Pool::<$key>::both();
        let mut table = Table::new($title);
        enter::<Tuned, $key, $len>(&mut table, TUNED, &pools);
        enter::<RigRep, $key, $len>(&mut table, OURS, &pools);
        #[cfg(feature = "peers")]
        peer::enter(&mut table, &pools);
        table.run($meter);
    }};
}

pub fn run(meter: &Meter) {
    contest!("Ordered keys of five columns", Entry, 15, meter);
    contest!("Ordered keys of three tables", Row, 9, meter);
}

fn enter<'a, C: Codec<T, N>, T: Sample + Ord, const N: usize>(
    table: &mut Table<'a>,
    name: &'static str,
    pools: &'a [Pool<T>],
) where
    Tuned: Codec<T, N>,
{
    let encoded = |keys: &[T]| keys.iter().map(packed::<C, T, N>).collect::<Vec<_>>();
    let keys = pools[0].window(0);
    let bytes = encoded(pools[0].window(0));
    assert!(keys.iter().map(packed::<Tuned, T, N>).eq(bytes.iter().copied()), "{name} gives other bytes");
    assert_sorts_alike(name, keys, &bytes, |bytes| C::unpack(bytes));
    table.row(name, N as f64);
    for pool in pools {
        table.cell(name, &format!("encode, {}", pool.order), move |pass, meter| {
            let keys = pool.window(pass).to_vec();
            let mut out = vec![[0xa5; N]; WINDOW];
            meter.measure(WINDOW, || pack_each(black_box(&keys), black_box(&mut out), C::pack))
        });
        table.cell(name, &format!("decode, {}", pool.order), move |pass, meter| {
            let bytes = encoded(pool.window(pass));
            let mut out = pool.window(0).to_vec();
            meter.measure(WINDOW, || unpack_each(black_box(&bytes), black_box(&mut out), C::unpack))
        });
    }
}

fn assert_sorts_alike<T: Sample + Ord, B: Ord + Clone>(
    name: &str,
    keys: &[T],
    encoded: &[B],
    decode: impl Fn(&B) -> Option<T>,
) {
    let mut keys = keys.to_vec();
    let mut encoded = encoded.to_vec();
    keys.sort();
    encoded.sort();
    assert!(encoded.iter().map(decode).eq(keys.into_iter().map(Some)), "{name} sorts in another order");
}

/// memcomparable, writing into a buffer that is large enough, so that it never allocates.
#[cfg(feature = "peers")]
mod peer {
    use serde::{Serialize, de::DeserializeOwned};

    use super::*;

    const NAME: &str = "memcomparable";
    const LONGEST: usize = 24;

    /// The bytes, with zeros after them, and how many there are.
    type Encoded = ([u8; LONGEST], u8);

    #[inline]
    fn encode<T: Serialize>(key: &T, (bytes, len): &mut Encoded) {
        let mut serializer = memcomparable::Serializer::new(&mut bytes[..]);
        key.serialize(&mut serializer).expect("it takes every type here");
        *len = (LONGEST - serializer.into_inner().len()) as u8;
    }

    #[inline]
    fn decode<T: DeserializeOwned>((bytes, len): &Encoded) -> Option<T> {
        memcomparable::from_slice(&bytes[..usize::from(*len)]).ok()
    }

    pub fn enter<'a, T: Sample + Ord + Serialize + DeserializeOwned>(
        table: &mut Table<'a>,
        pools: &'a [Pool<T>],
    ) {
        let encoded = |keys: &[T]| {
            let mut out = vec![([0; LONGEST], 0); WINDOW];
            pack_each(keys, &mut out, encode);
            out
        };
        let bytes = encoded(pools[0].window(0));
        assert_sorts_alike(NAME, pools[0].window(0), &bytes, decode);
        table.row(NAME, bytes.iter().map(|(_, len)| f64::from(*len)).sum::<f64>() / WINDOW as f64);
        for pool in pools {
            table.cell(NAME, &format!("encode, {}", pool.order), move |pass, meter| {
                let keys = pool.window(pass).to_vec();
                let mut out = vec![([0xa5; LONGEST], 0); WINDOW];
                meter.measure(WINDOW, || pack_each(black_box(&keys), black_box(&mut out), encode))
            });
            table.cell(NAME, &format!("decode, {}", pool.order), move |pass, meter| {
                let bytes = encoded(pool.window(pass));
                let mut out = pool.window(0).to_vec();
                meter.measure(WINDOW, || unpack_each(black_box(&bytes), black_box(&mut out), decode))
            });
        }
    }
}
