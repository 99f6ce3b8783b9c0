//! `Arbitrary`, derived beside `Wire`.

use crate::floor::Floor;
use arbitrary::{Arbitrary, Unstructured};
use rig_rep::{int::*, wire::*};

#[derive(Arbitrary, Wire, Debug, PartialEq)]
enum Item {
    Empty,
    Signed(Leb128<i20>),
    Padded(AnyWidth<Vlq<u28>>, AnyWidth<QuicInt>),
}

#[derive(Arbitrary, Wire, Debug, PartialEq)]
struct Message<'a> {
    len: Implied<Leb128<u32>>,
    #[rep(count = len)]
    owned: Vec<Item>,
    #[rep(bytes = prefix(u16))]
    borrowed: List<'a, Item>,
    #[rep(rest)]
    text: &'a str,
}

#[test]
fn arbitrary_values_keep_the_law() {
    let mut random = fastrand::Rng::with_seed(1);
    let lists = Floor::new("messages with a list", 10);
    let padded = Floor::new("varints that are padded", 2);
    // Few random numbers are small enough to have a longer form, so this takes many messages.
    for _ in 0..3000 {
        let bytes: Vec<u8> = (0..400).map(|_| random.u8(..)).collect();
        let mut room = vec![0; 8192];
        let message = Message::arbitrary(&mut Unstructured::new(&bytes)).unwrap();
        lists.count(!message.borrowed.is_empty());
        for item in &message.owned {
            if let Item::Padded(_, quic) = item {
                let shortest = AnyWidth::new(QuicInt::new(quic.get()).unwrap());
                padded.count(*quic != shortest);
            }
        }
        check_law(&[message], &mut room).unwrap();
    }
}
