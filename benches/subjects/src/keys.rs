//! Keys for a database, and hand-written code for the bytes that `ordered` gives them.

use rig_rep::prelude::*;

use crate::{Codec, Tuned, bytes_at};

#[derive(Rep, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[rep(ordered)]
#[cfg_attr(feature = "peers", derive(serde::Serialize, serde::Deserialize))]
pub enum Status {
    Open,
    Paid,
    Shipped,
}

/// The key of an index on five columns.
#[derive(Rep, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[rep(ordered, size = 116)]
#[cfg_attr(feature = "peers", derive(serde::Serialize, serde::Deserialize))]
pub struct Entry {
    pub tenant: u16,
    pub status: Status,
    pub is_gift: bool,
    pub balance: Option<i32>,
    pub time: i64,
}

/// The key of a store that holds several tables.
#[derive(Rep, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[rep(ordered, size = 65)]
#[cfg_attr(feature = "peers", derive(serde::Serialize, serde::Deserialize))]
pub enum Row {
    User(u32),
    Order { user: u32, day: i32 },
    Stock { shop: u16, item: u32, is_held: bool },
}

impl Codec<Entry, 15> for Tuned {
    #[inline]
    fn pack(key: &Entry, out: &mut [u8; 15]) {
        let balance = key.balance.map_or(0, |balance| u64::from(balance as u32 ^ 1 << 31) + 1);
        let high =
            u64::from(key.tenant) << 36 | (key.status as u64) << 34 | u64::from(key.is_gift) << 33 | balance;
        let time = key.time as u64 ^ 1 << 63;
        out[..8].copy_from_slice(&(high << 12 | time >> 52).to_be_bytes());
        out[7..].copy_from_slice(&(time << 4).to_be_bytes());
    }

    #[inline]
    fn unpack(bytes: &[u8; 15]) -> Option<Entry> {
        let first = u64::from_be_bytes(bytes_at(bytes, 0));
        let last = u64::from_be_bytes(bytes_at(bytes, 7));
        let high = first >> 12;
        let balance = first >> 12 & ((1 << 33) - 1);
        let status = *[Status::Open, Status::Paid, Status::Shipped].get(high as usize >> 34 & 3)?;
        (balance <= 1 << 32 && last & 0xf == 0).then(|| Entry {
            tenant: (high >> 36) as u16,
            status,
            is_gift: high >> 33 & 1 == 1,
            balance: (balance != 0).then_some((balance as u32).wrapping_sub(1) as i32 ^ i32::MIN),
            time: (first << 52 | last >> 4) as i64 ^ i64::MIN,
        })
    }
}

const ORDERS: u128 = 1 << 32;
const STOCK: u128 = ORDERS + (1 << 64);

impl Codec<Row, 9> for Tuned {
    #[inline]
    fn pack(key: &Row, out: &mut [u8; 9]) {
        let code = match *key {
            Row::User(user) => user.into(),
            Row::Order { user, day } => ORDERS + (u128::from(user) << 32 | u128::from(day as u32 ^ 1 << 31)),
            Row::Stock { shop, item, is_held } => {
                STOCK + (u128::from(shop) << 33 | u128::from(item) << 1 | u128::from(is_held))
            }
        };
        out[..8].copy_from_slice(&((code >> 1) as u64).to_be_bytes());
        out[8] = (code as u8) << 7;
    }

    #[inline]
    fn unpack(bytes: &[u8; 9]) -> Option<Row> {
        let code = u128::from(u64::from_be_bytes(bytes_at(bytes, 0))) << 1 | u128::from(bytes[8] >> 7);
        let order = code.wrapping_sub(ORDERS) as u64;
        let stock = code.wrapping_sub(STOCK) as u64;
        (bytes[8] & 0x7f == 0 && code < STOCK + (1 << 49)).then_some(match code {
            ..ORDERS => Row::User(code as u32),
            ORDERS..STOCK => Row::Order { user: (order >> 32) as u32, day: order as i32 ^ i32::MIN },
            _ => {
                Row::Stock { shop: (stock >> 33) as u16, item: (stock >> 1) as u32, is_held: stock & 1 == 1 }
            }
        })
    }
}
