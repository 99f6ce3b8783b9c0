//! `Arbitrary`, derived beside `Wire`.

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
    let mut lists = 0;
    let mut padded = 0;
    for _ in 0..200 {
        let bytes: Vec<u8> = (0..400).map(|_| random.u8(..)).collect();
        let mut room = vec![0; 8192];
        let message = Message::arbitrary(&mut Unstructured::new(&bytes)).unwrap();
        lists += usize::from(!message.borrowed.is_empty());
        padded += message.owned.iter().filter(|item| matches!(item, Item::Padded(_, quic) if *quic != AnyWidth::new(QuicInt::new(quic.get()).unwrap()))).count();
        check_law(&[message], &mut room).unwrap();
    }
    assert!(lists > 20 && padded > 0, "{lists} lists and {padded} padded varints");
}
