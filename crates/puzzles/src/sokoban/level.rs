//! A level, and the checks that make it one.

use serde::{Deserialize, Serialize};

use super::Position;
use crate::{
    Direction,
    text::{Diagnostic, Rows},
};

/// The most cells across or down.
pub(super) const MAX_SIDE: usize = 256;
const MAX_BOXES: usize = 4000;

/// A place in a level: `y * width + x`.
pub type Cell = u16;

/// What lies in a cell, under any box or player.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tile {
    /// No part of the room, whatever decoration the file draws there.
    Outside,
    /// A wall.
    Wall,
    /// Plain floor.
    Floor,
    /// Floor that must end up under a box.
    Goal,
}

/// A walled room with one player and as many boxes as goals.
///
/// It serializes as `{"rows": […]}` in XSB letters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Rows", into = "Rows")]
pub struct Level {
    width: usize,
    /// The XSB letter of every cell, which keeps the decoration that `tiles` leaves out.
    letters: Vec<u8>,
    tiles: Vec<Tile>,
    start: Position,
}

impl TryFrom<Rows> for Level {
    type Error = String;

    fn try_from(Rows { rows }: Rows) -> Result<Self, String> {
        Self::from_rows(&rows).map_err(Diagnostic::in_rows)
    }
}

impl From<Level> for Rows {
    fn from(level: Level) -> Self {
        Self { rows: level.rows() }
    }
}

/// The standard XSB letter for any of its spellings.
pub(super) fn standard_letter(letter: char) -> Option<u8> {
    Some(match letter {
        '#' | '@' | '+' | '$' | '*' | '.' => letter as u8,
        ' ' | '-' | '_' | '\u{a0}' => b' ',
        'p' => b'@',
        'P' => b'+',
        'b' => b'$',
        'B' => b'*',
        _ => return None,
    })
}

/// Whether rows are in the dialect of `&` for the player and `B` for a box. Its `B` means something
/// else in XSB, so it is not believed beside any of XSB's own letters for boxes.
fn is_lettered(rows: &[impl AsRef<str>]) -> bool {
    let has = |letters: &[char]| rows.iter().any(|row| row.as_ref().contains(letters));
    !has(&['$', '*', 'b']) && has(&['B', 'X']) && (has(&['&', '%']) || has(&['B']) && has(&['X']))
}

fn from_lettered(letter: char) -> char {
    match letter {
        '&' => '@',
        '%' => '+',
        'B' => '$',
        'X' => '*',
        other => other,
    }
}

pub(super) fn has_player(letter: u8) -> bool {
    matches!(letter, b'@' | b'+')
}

pub(super) fn has_box(letter: u8) -> bool {
    matches!(letter, b'$' | b'*')
}

pub(super) fn has_goal(letter: u8) -> bool {
    matches!(letter, b'.' | b'*' | b'+')
}

/// The XSB letter of a cell that is not a wall.
pub(super) fn floor_letter(goal: bool, crated: bool, player: bool) -> char {
    match (goal, crated, player) {
        (false, _, true) => '@',
        (true, _, true) => '+',
        (false, true, _) => '$',
        (true, true, _) => '*',
        (true, false, _) => '.',
        (false, false, _) => ' ',
    }
}

impl Level {
    /// Reads rows of XSB letters. A diagnostic's line and column count within `rows`.
    ///
    /// # Errors
    ///
    /// If the rows are no valid level, or pass a limit.
    pub fn from_rows(rows: &[impl AsRef<str>]) -> Result<Self, Diagnostic> {
        let sketch = Sketch::new(rows)?;
        let (player, mut room) = sketch.players_room()?;
        let count = |room: &[bool], has: fn(u8) -> bool| {
            sketch
                .letters
                .iter()
                .zip(room)
                .filter(|(letter, inside)| **inside && has(**letter))
                .count()
        };

        // Things in sealed chambers belong to the level if the numbers then add up, though the
        // player cannot reach them. Otherwise they are decoration, like all that is in the open.
        let outdoors = sketch.flood((0..room.len()).filter(|&cell| sketch.on_edge(cell)));
        let furnished = (0..room.len()).filter(|&cell| {
            room[cell]
                || !outdoors[cell]
                    && (has_box(sketch.letters[cell]) || has_goal(sketch.letters[cell]))
        });
        let with_chambers = sketch.flood(furnished);
        if count(&with_chambers, has_box) == count(&with_chambers, has_goal) {
            room = with_chambers;
        }
        let (boxes, goals) = (count(&room, has_box), count(&room, has_goal));
        let whole = |message: String| Err(sketch.fault(0, message));
        if boxes != goals {
            let cure = match rows.iter().any(|row| row.as_ref().contains('B')) && !is_lettered(rows)
            {
                true => "`B` was read as a box on a goal, so write $ or b for a box",
                false => "make them equal",
            };
            return whole(format!(
                "the numbers of boxes ({boxes}) and goals ({goals}) differ; {cure}"
            ));
        } else if boxes == 0 {
            return whole("there is no box; add a box ($) and a goal (.)".into());
        } else if boxes > MAX_BOXES {
            return whole(format!("there are {boxes} boxes; the limit is {MAX_BOXES}"));
        }

        let Sketch { width, letters, .. } = sketch;
        let tile = |(&letter, &inside): (&u8, &bool)| match letter {
            b'#' => Tile::Wall,
            _ if !inside => Tile::Outside,
            _ if has_goal(letter) => Tile::Goal,
            _ => Tile::Floor,
        };
        let tiles = letters.iter().zip(&room).map(tile).collect();
        let boxes = (0..room.len())
            .filter(|&cell| room[cell] && has_box(letters[cell]))
            .map(|cell| cell as Cell);
        let start = Position::new(player as Cell, boxes);
        Ok(Self { width, letters, tiles, start })
    }

    /// The rows in standard XSB letters, without trailing spaces.
    pub fn rows(&self) -> Vec<String> {
        let row = |letters: &[u8]| String::from_utf8_lossy(letters).trim_end().to_owned();
        self.letters.chunks(self.width).map(row).collect()
    }

    /// Cells across.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Cells down.
    pub fn height(&self) -> usize {
        self.tiles.len() / self.width
    }

    /// What lies in a cell.
    pub fn tile(&self, cell: Cell) -> Tile {
        self.tiles.get(usize::from(cell)).copied().unwrap_or(Tile::Outside)
    }

    /// The cell at `x` and `y`, if that is within the level's rectangle.
    pub fn cell_at(&self, x: i32, y: i32) -> Option<Cell> {
        let (x, y) = (usize::try_from(x).ok()?, usize::try_from(y).ok()?);
        (x < self.width && y < self.height()).then(|| (y * self.width + x) as Cell)
    }

    /// The `x` and `y` of a cell.
    pub fn coordinates(&self, cell: Cell) -> (i32, i32) {
        (i32::from(cell) % self.width as i32, i32::from(cell) / self.width as i32)
    }

    /// Every cell, row by row, but for the last corner of a level of 256 by 256, which is never floor.
    pub fn cells(&self) -> std::ops::Range<Cell> {
        0..Cell::try_from(self.tiles.len()).unwrap_or(Cell::MAX)
    }

    /// Whether a player or a box can stand in a cell.
    pub fn is_floor(&self, cell: Cell) -> bool {
        matches!(self.tile(cell), Tile::Floor | Tile::Goal)
    }

    /// The cell next to a floor cell. Walls surround the floor, so there always is one.
    pub fn beside(&self, cell: Cell, way: Direction) -> Cell {
        let (x, y) = way.delta();
        cell.wrapping_add_signed((y * self.width as i32 + x) as i16)
    }

    pub(super) fn goals(&self) -> Vec<Cell> {
        self.cells().filter(|&cell| self.tile(cell) == Tile::Goal).collect()
    }

    /// For asking what if. It need no longer have a goal for each box.
    pub(super) fn with_wall_on(&self, cell: Cell) -> Self {
        let mut level = self.clone();
        level.tiles[usize::from(cell)] = Tile::Wall;
        level
    }

    pub(super) fn start(&self) -> &Position {
        &self.start
    }

    pub(super) fn letters(&self) -> &[u8] {
        &self.letters
    }
}

/// A rectangle of standard letters without blank margins, not yet known to be a level.
struct Sketch {
    width: usize,
    letters: Vec<u8>,
    /// The margins that were cut off, to place faults in the original rows.
    left: usize,
    top: usize,
}

impl Sketch {
    fn new(rows: &[impl AsRef<str>]) -> Result<Self, Diagnostic> {
        let (mut marks, is_lettered) = (Vec::new(), is_lettered(rows));
        for (y, row) in rows.iter().enumerate() {
            for (x, letter) in row.as_ref().chars().enumerate() {
                let fault = |message| Diagnostic::new(y + 1, x + 1, message);
                let standard =
                    standard_letter(if is_lettered { from_lettered(letter) } else { letter })
                        .ok_or_else(|| {
                            fault(format!(
                                "{letter:?} is not a Sokoban letter; use # @ + $ * . or a space"
                            ))
                        })?;
                if standard != b' ' {
                    marks.push((x, y, standard));
                }
                if marks.len() > MAX_SIDE * MAX_SIDE {
                    return Err(too_large(y + 1));
                }
            }
        }
        let extent = |of: fn(&(usize, usize, u8)) -> usize| {
            let least = marks.iter().map(of).min()?;
            Some((least, marks.iter().map(of).max()? - least + 1))
        };
        let ((left, width), (top, height)) = extent(|mark| mark.0)
            .zip(extent(|mark| mark.1))
            .ok_or_else(|| Diagnostic::new(1, 1, "the board is empty; draw its walls with #"))?;
        if width > MAX_SIDE || height > MAX_SIDE {
            return Err(too_large(top + 1));
        }
        let mut letters = vec![b' '; width * height];
        for (x, y, letter) in marks {
            letters[(y - top) * width + x - left] = letter;
        }
        Ok(Self { width, letters, left, top })
    }

    fn fault(&self, cell: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(
            self.top + cell / self.width + 1,
            self.left + cell % self.width + 1,
            message,
        )
    }

    fn on_edge(&self, cell: usize) -> bool {
        let x = cell % self.width;
        x == 0
            || x + 1 == self.width
            || cell < self.width
            || cell + self.width >= self.letters.len()
    }

    /// Cells connected to the seeds without crossing a wall, nearest first.
    fn reach(&self, seeds: impl IntoIterator<Item = usize>) -> (Vec<usize>, Vec<bool>) {
        let (mut order, mut seen) = (Vec::new(), vec![false; self.letters.len()]);
        let mut visit = |cell: usize, order: &mut Vec<usize>| {
            if self.letters.get(cell).is_some_and(|&letter| letter != b'#') && !seen[cell] {
                seen[cell] = true;
                order.push(cell);
            }
        };
        for cell in seeds {
            visit(cell, &mut order);
        }
        let mut next = 0;
        while let Some(&cell) = order.get(next) {
            next += 1;
            // Stepping off one side comes in at the other, which joins only cells on the edge.
            for beside in
                [cell + 1, cell.wrapping_sub(1), cell + self.width, cell.wrapping_sub(self.width)]
            {
                visit(beside, &mut order);
            }
        }
        (order, seen)
    }

    fn flood(&self, seeds: impl IntoIterator<Item = usize>) -> Vec<bool> {
        self.reach(seeds).1
    }

    /// The player's cell and the closed room around it. A player drawn outside is decoration.
    fn players_room(&self) -> Result<(usize, Vec<bool>), Diagnostic> {
        let cells = || 0..self.letters.len();
        let outdoors = self.flood(cells().filter(|&cell| self.on_edge(cell)));
        let players = || cells().filter(|&cell| has_player(self.letters[cell]));
        let mut indoors = players().filter(|&cell| !outdoors[cell]);
        match (indoors.next(), indoors.next(), players().next()) {
            (Some(player), None, _) => Ok((player, self.flood([player]))),
            (_, Some(second), _) => Err(self.fault(
                second,
                "there is more than one player; keep one @, or put a title between two boards",
            )),
            (None, _, Some(player)) => {
                let exit = self.reach([player]).0.into_iter().find(|&cell| self.on_edge(cell));
                Err(self.fault(
                    exit.unwrap_or(player),
                    "the wall is open, so the player can walk out here; close it with #",
                ))
            }
            (None, _, None) => Err(self.fault(0, "there is no player; add an @")),
        }
    }
}

pub(super) fn too_large(line: usize) -> Diagnostic {
    Diagnostic::new(
        line,
        1,
        format!("the board is too large; the limit is {MAX_SIDE} by {MAX_SIDE} cells"),
    )
}
