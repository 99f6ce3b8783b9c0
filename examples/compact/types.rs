//! Everyday shapes that rustc stores with room to spare.

use core::num::NonZeroU64;
use rig_rep::prelude::*;

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
pub enum Edge {
    Between(NonZeroU64, NonZeroU64),
    Entry,
    Exit,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
pub enum Side {
    White,
    Black,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
pub enum Piece {
    Pawn,
    Knight,
    Bishop,
    Rook,
    Queen,
    King,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
pub struct Board(pub [Option<(Side, Piece)>; 64]);

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
pub enum Colour {
    Default,
    Indexed(u8),
    Rgb(u8, u8, u8),
}

/// A character on a terminal's screen.
#[derive(Rep, Clone, Copy, Debug, PartialEq)]
pub struct Cell {
    pub symbol: char,
    #[rep(inline)]
    pub foreground: Colour,
    #[rep(inline)]
    pub background: Colour,
    pub bold: bool,
    pub italic: bool,
    pub underline: bool,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
pub enum Key {
    Plain(char),
    Ctrl(char),
    Alt(char),
    Meta(char),
    Enter,
    Escape,
}

#[derive(Rep, Clone, Copy, Debug, PartialEq)]
pub struct Answers(pub [Option<bool>; 20]);

// `via` can go on the type itself. These wrappers let the example show two layouts of each type.

#[derive(Rep)]
#[rep(via = compact)]
pub struct CompactEdge(#[rep(inline)] pub Edge);

#[derive(Rep)]
#[rep(via = dense)]
pub struct DenseEdge(#[rep(inline)] pub Edge);

#[derive(Rep)]
#[rep(via = compact)]
pub struct CompactBoard(#[rep(inline)] pub Board);

#[derive(Rep)]
#[rep(via = dense)]
pub struct DenseBoard(#[rep(inline)] pub Board);

#[derive(Rep)]
#[rep(via = compact)]
pub struct CompactCell(#[rep(inline)] pub Cell);

#[derive(Rep)]
#[rep(via = dense)]
pub struct DenseCell(#[rep(inline)] pub Cell);

#[derive(Rep)]
#[rep(via = compact)]
pub struct CompactKey(#[rep(inline)] pub Key);

#[derive(Rep)]
#[rep(via = dense)]
pub struct DenseKey(#[rep(inline)] pub Key);

#[derive(Rep)]
#[rep(via = compact)]
pub struct CompactAnswers(#[rep(inline)] pub Answers);

#[derive(Rep)]
#[rep(via = dense)]
pub struct DenseAnswers(#[rep(inline)] pub Answers);
