//! What `total`, `reset` and the flags that writing clears promise of a register's words.

use crate::runtime::bits::Position;
use crate::runtime::layout::facts::Question;
use crate::runtime::layout::node::{Node, Role};
use crate::runtime::value::Rep;
use crate::runtime::value::admission::clears_padding;
use crate::runtime::value::nested::layout_of;
use crate::shared::arith::{Message, ones};
use crate::shared::flags::Flags;

/// Fails constant evaluation unless every word is a `T`.
#[track_caller]
pub const fn require_total<T: Rep>() {
    let layout = T::LAYOUT;
    let start = Message::quoted(layout.name).and(" is `total`, but ");
    if layout.flags.has(Flags::GUARD) {
        let fact = start.and("a `validate`, a `Codec` or a `target` type in it may refuse a word\nhelp: ");
        let help = "remove `total`, or store that field as an integer or a `Lenient`";
        panic!("{}", fact.and(help).as_str());
    }

    if let Some((node, word)) = layout.refusal(0, ones(layout.bits), Question::Unpacks) {
        let help = match node {
            Node::Padding { .. } | Node::Fixed { role: Role::Padding, .. } => "add `padding = keep`",
            Node::Leaf { .. } | Node::Scatter { .. } => {
                "make the field a `Lenient<..>`, or give its type a value for each word"
            }
            Node::Choice { .. } => "add a catch-all variant, and `padding = keep` if there is padding",
            _ => "remove `total`, and use `from_bits`",
        };
        let fact = culprit(start, node).and(Message::new(" refuses the word {x}\nhelp: ", &[word]).as_str());
        panic!("{}", fact.and(help).as_str());
    }
}

/// Fails constant evaluation unless a `Packed<T>` can hold this word, which may have its sign extended.
#[track_caller]
pub const fn require_reset<T: Rep>(word: u128, has_const_fns: bool) {
    assert!(
        has_const_fns || !T::__FLAGS.has(Flags::VALIDATES),
        "a `validate` may refuse the word of `reset`, and only a `const fn` can ask it\n\
         help: add `const_fn`, or remove `reset` and call `Packed::from_bits`"
    );

    let bits = word & ones(T::BITS);
    if word != bits && (word as i128) >> (T::BITS - 1) != -1 {
        let message = "`reset` is {x}, which does not fit in the {} bits of the target";
        panic!("{}", Message::new(message, &[word, T::BITS as u128]).as_str());
    }

    let layout = T::LAYOUT;
    let start = Message::new("`reset` is {x}, but ", &[bits]);
    if let Some((node, _)) = layout.refusal(bits, 0, Question::Unpacks) {
        let help = match node {
            Node::Padding { .. } | Node::Fixed { role: Role::Padding, .. } => {
                "add `padding = keep`, since it sets reserved bits"
            }
            _ => "correct the number, or give that part a value for these bits",
        };
        panic!("{}", culprit(start, node).and(" refuses that\nhelp: ").and(help).as_str());
    }

    if clears_padding::<T>() && layout.refusal(bits, 0, Question::IsPacked).is_some() {
        let end = "a `Packed` would clear some ignored bits of that\nhelp: use `padding = keep`";
        panic!("{}", start.and(end).as_str());
    }
}

/// Whether the `reset` of a `T` means anything at `P`, where another bit order may have moved the fields.
const fn has_its_word<T: Rep, P: Position>() -> bool {
    !layout_of::<T>().differs_in(P::CURSOR.frame.format)
}

/// Whether a `T` at `P` is written over its `reset`, which has the padding of the types inside it.
pub const fn starts_from_reset<T: Rep, P: Position>() -> bool {
    T::__FLAGS.has(Flags::RESETS_INSIDE) && !P::IS_CODED && has_its_word::<T, P>()
}

/// Whether `P` seeks the bits of a `reset`, and can have those of `T`.
pub const fn gives_reset<T: Rep, P: Position>() -> bool {
    P::SOUGHT.0 == Flags::HAS_RESET.0 && has_its_word::<T, P>()
}

/// Fails constant evaluation unless `T`, the type of a flag, has a value for the bits that leave the flag
/// alone.
#[track_caller]
pub const fn require_idle<T: Rep>(is_cleared_by_zero: bool) {
    let idle = if is_cleared_by_zero { ones(T::BITS) } else { 0 };
    if T::BITS <= 128 && T::LAYOUT.refusal(idle, 0, Question::Unpacks).is_none() {
        return;
    }
    assert!(
        is_cleared_by_zero,
        "a flag that is `write_one_to_clear` is left alone by writing zero, but this type has no such value: add one"
    );
    panic!(
        "a flag that is `write_zero_to_clear` is left alone by writing ones, but this type has no such value: add one"
    );
}

/// Fails constant evaluation if `T`, which has a `target`, has flags that its setters would write back.
#[track_caller]
pub const fn require_no_nested_flags<T: Rep>(has_flags: bool) {
    assert!(
        !T::__FLAGS.has(Flags::HOLDS_CLEARS) && (has_flags || !T::__FLAGS.has(Flags::CLEARS)),
        "a type inside this register has a flag that writing clears, which writing the register back would \
         clear\n\
         help: move that attribute to a field of the register itself, which may be a struct or an array of \
         flags"
    );
}

/// Adds what a message calls the node that refuses a word.
const fn culprit(message: Message, node: &Node) -> Message {
    match node {
        Node::Leaf { name, .. } | Node::Array { name, .. } | Node::Choice { name, .. }
            if !name.is_empty() =>
        {
            message.and("`").and(name.as_str()).and("`")
        }
        Node::Scatter { nodes: [inner, ..], .. } | Node::Frame { nodes: [inner], .. } => {
            culprit(message, inner)
        }
        Node::Padding { .. } | Node::Fixed { role: Role::Padding, .. } => message.and("its padding"),
        Node::Fixed { role: Role::Constant, .. } => message.and("a constant in it"),
        _ => message.and("its layout"),
    }
}
