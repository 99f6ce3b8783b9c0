//! Types with parameters, and types that hold themselves.

use crate::fits::holds;
use crate::{Eight, WORD};
use rig_rep::thin::{Thin, Thinnable};
use rig_rep::{As, Rep};
use std::fmt::Debug;
use std::marker::PhantomData;
use std::rc::Rc;

#[test]
fn const_parameters_and_defaults() {
    #[derive(Thin, Clone, Debug, PartialEq)]
    enum Small<T = u8, const N: usize = 3> {
        Inline([T; N]),
        Spilled(Box<Vec<T>>),
        Fixed(Box<[Eight; N]>),
    }
    holds::<Small>(8, [Small::Inline([1, 2, 255]), Small::Spilled(Box::new(vec![1; 9]))]);
    holds(8, [Small::Inline([true; 40]), Small::Fixed(Box::new([Eight(1); 40]))]);

    let thin: Thin<Small> = Small::Inline([4, 5, 6]).into();
    let view: SmallRef<'_> = thin.get();
    assert!(matches!(view, SmallRef::Inline([4, 5, 6])));
}

#[test]
fn bounds_where_clauses_and_associated_types() {
    #[derive(Thin)]
    enum Peeked<'a, 'b: 'a, I: Iterator + 'b>
    where
        I::Item: Debug,
        for<'c> &'c I: Sized,
    {
        Item(Option<I::Item>),
        Source(&'a mut I),
        Nested(&'a &'b Eight),
    }
    #[derive(Thin)]
    struct Tuple<T>(Box<T>, bool)
    where
        T: Copy;

    let mut source = [7_u16].iter().copied();
    let mut peeked = Thin::new(Peeked::Source(&mut source));
    let PeekedMut::Source(source) = peeked.get_mut() else { panic!() };
    let item = source.next();
    peeked.update(|peeked| *peeked = Peeked::Item(item));
    assert!(matches!(peeked.get(), PeekedRef::Item(Some(7))));

    peeked.update(|peeked| *peeked = Peeked::Nested(&&Eight(1)));
    assert!(matches!(peeked.get(), PeekedRef::Nested(Eight(1))));
    assert_eq!(Thin::new(Tuple(Box::new(2_u16), true)).get().0, &2);
}

#[test]
fn a_parameter_may_be_unsized_behind_a_second_pointer() {
    #[derive(Thin)]
    struct Erased<'a, T: ?Sized>(Box<&'a T>, bool, PhantomData<&'a T>);
    assert_eq!(*Thin::new(Erased(Box::new("text"), true, PhantomData)).get().0, "text");
    assert_eq!(size_of::<Thin<Erased<'_, dyn Debug>>>(), WORD);

    #[derive(Thin)]
    struct ThinIfSized<T: ?Sized>(Box<T>);
    assert_eq!(Thin::new(ThinIfSized(Box::new(1))).get().0, &1);
}

#[test]
fn a_pointee_may_be_higher_ranked_or_hold_a_trait_object() {
    #[derive(Thin)]
    #[allow(clippy::type_complexity)]
    enum Callback<'a> {
        Function(&'a fn(&str) -> &str),
        Closure(Box<Box<dyn for<'b> Fn(&'b str) -> &'b str + 'a>>),
    }
    let skip = 2;
    let trim: fn(&str) -> &str = str::trim;
    let callbacks = [Callback::Function(&trim), Callback::Closure(Box::new(Box::new(|text| &text[skip..])))];
    let results = callbacks.map(|callback| match Thin::new(callback).get() {
        CallbackRef::Function(function) => function(" abc"),
        CallbackRef::Closure(closure) => closure(" abc"),
    });
    assert_eq!(results, ["abc", "bc"]);
}

#[test]
fn a_generic_field_may_have_a_codec_or_be_inlined() {
    #[derive(Rep, Clone, Debug, PartialEq)]
    struct Pair<T>(T, T);
    #[derive(Thin, Clone, Debug, PartialEq)]
    enum Value<'a, T: Copy + Into<u32> + TryFrom<u32>, U> {
        Coded(#[rep(with = As<u32>)] T),
        Inlined(#[rep(inline)] Pair<U>),
        Other(&'a Eight),
    }
    holds(8, [Value::Coded('é'), Value::Inlined(Pair(true, false)), Value::Other(&Eight(1))]);
}

#[test]
fn self_names_the_type() {
    #[derive(Thin, Clone, Debug, PartialEq)]
    enum List<T> {
        Nil(PhantomData<Self>),
        Cons(Rc<(T, Thin<Self>)>),
        Plain(Option<Box<Self>>),
    }
    let nil = List::Nil(PhantomData);
    holds(WORD, [List::Cons(Rc::new((1, nil.clone().into()))), List::Plain(Some(Box::new(nil)))]);

    #[derive(Thin, Clone, Debug, PartialEq)]
    enum Sized {
        Bytes([u8; Self::LEN]),
        More(Box<Thin<Self>>),
    }
    impl Sized {
        const LEN: usize = 2;
    }
    holds(WORD, [Sized::More(Box::new(Sized::Bytes([1, 2]).into()))]);
}

#[test]
fn two_types_hold_each_other() {
    #[derive(Thin, Clone, Debug, PartialEq)]
    enum Expression<N: Rep> {
        Number(N),
        Block(Box<Vec<Thin<Statement<N>>>>),
    }
    #[derive(Thin, Clone, Debug, PartialEq)]
    enum Statement<N: Rep> {
        Pass,
        Return(Box<Thin<Expression<N>>>),
    }
    let statements = [Statement::Pass, Statement::Return(Box::new(Expression::Number(-1_i32).into()))];
    holds(8, [Expression::Block(Box::new(statements.map(Thin::new).into()))]);
}

#[test]
fn a_pointee_may_ask_for_the_words_size_and_traits() {
    #[derive(Thin)]
    enum Link {
        End(bool),
        Padded(Box<Padded>),
        Locked(Box<Lock<Thin<Link>>>),
    }
    #[repr(align(64))]
    struct Padded(Thin<Link>, [u8; 64 - size_of::<Thin<Link>>()]);
    struct Lock<T: Send>(T);

    let padded = Link::Padded(Box::new(Padded(Link::End(true).into(), [7; 64 - WORD])));
    let link = Thin::new(Link::Locked(Box::new(Lock(padded.into()))));
    let LinkRef::Locked(Lock(link)) = link.get() else { panic!() };
    let LinkRef::Padded(Padded(link, [7, ..])) = link.get() else { panic!() };
    assert!(matches!(link.get(), LinkRef::End(true)));
}

#[test]
fn generic_code_takes_any_thin_type() {
    #[derive(Thin, Default, Debug, PartialEq)]
    struct Slot(Option<Box<Eight>>);
    fn take<T: Thinnable + Default>(thin: &mut Thin<T>) -> T {
        thin.update(std::mem::take)
    }

    let mut slot = Thin::new(Slot(Some(Box::default())));
    assert_eq!(take(&mut slot), Slot(Some(Box::default())));
    assert_eq!(slot.get().0, None);
}
