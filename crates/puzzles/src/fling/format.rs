//! Fling! boards as text and as share-code bits, and its moves as JSON.

use serde::Deserialize;
use serde_json::Value;

use super::{Board, Fling, Throw, letters};
use crate::{
    Direction,
    code::{BitReader, BitWriter},
    collection::{Collection, TitleLine, read_boards},
};

const SIDE_BITS: u32 = 4;

pub(super) const TEXT_FORM: &str = "rows such as `o..o`, with o for a ball and . for a free cell";

pub(super) fn read(text: &str) -> Collection<Fling> {
    read_boards(text, TitleLine::Last, letters::find_boards, |rows| Some(Board::from_rows(rows)))
}

pub(super) fn read_moves(value: &Value) -> Result<Vec<Throw>, String> {
    const FORM: &str = "moves are a list such as [[0, 3, \"R\"]], with U, D, L or R";
    let throw = |(x, y, letter)| Some(Throw { x, y, way: Direction::from_letter(letter)? });
    let moves = Vec::<(u8, u8, char)>::deserialize(value)
        .ok()
        .and_then(|moves| moves.into_iter().map(throw).collect());
    moves.ok_or(FORM.into())
}

pub(super) fn pack(board: &Board, bits: &mut BitWriter) {
    bits.number(board.width().into(), SIDE_BITS);
    bits.number(board.height().into(), SIDE_BITS);
    for letter in board.rows().concat().chars() {
        bits.flag(letter == 'o');
    }
}

pub(super) fn unpack(bits: &mut BitReader) -> Result<Board, String> {
    let (width, height) = (bits.number(SIDE_BITS)?, bits.number(SIDE_BITS)?);
    let mut row =
        || (0..width).map(|_| bits.flag().map(|ball| if ball { 'o' } else { '.' })).collect();
    let rows: Vec<String> = (0..height).map(|_| row()).collect::<Result<_, String>>()?;
    Board::from_rows(&rows).map_err(|fault| fault.message)
}
