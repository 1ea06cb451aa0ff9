//! How the lines of a drawn panel are told from what stands round it.

use crate::collection::Looks;

pub(super) const BETWEEN_PANELS: &str = "&";
/// Stands before a panel with no width whose first letter could be the start of anything.
pub(super) const HEADER: &str = "witness:";

pub(super) const LOOKS: Looks = Looks {
    is_header,
    is_proof: |line| {
        is_top_row(line) || is_like_corners(line) && line.contains('+') || is_symmetry(line)
    },
    is_part,
    continues,
};

pub(super) fn is_header(line: &str) -> bool {
    line.trim().eq_ignore_ascii_case(HEADER)
}

/// Places joined by dashes; or, for a panel with no width, one place alone.
pub(super) fn is_top_row(line: &str) -> bool {
    let letters: Vec<char> = line.trim().chars().collect();
    let is_joined = letters.iter().skip(1).step_by(2).all(|&letter| letter == '-');
    let has_corners = letters.iter().step_by(4).all(|&letter| "+SE".contains(letter));
    letters.len() % 4 == 1
        && letters[0] != '-'
        && !letters.contains(&'#')
        && (is_joined && letters.len() > 1
            || has_corners && letters.iter().all(|&it| "+SE-ox ".contains(it)))
}

/// With or without a slip.
fn is_like_corners(line: &str) -> bool {
    let strays = line.chars().filter(|&letter| !"+-SEox12 ".contains(letter)).count();
    is_top_row(line)
        || line.contains(['+', 'S', 'E'])
            && line.matches('-').count() > 1
            && 4 * strays <= line.len()
            && !line.contains('#')
            && !(line.starts_with('-') && line.ends_with('-'))
}

fn is_like_cells(line: &str) -> bool {
    let is_spaced = line.split_whitespace().all(|word| word.chars().count() == 1);
    let has_edges = line.starts_with('|') || line.ends_with('|');
    (has_edges || is_spaced && line.contains(['|', 'x', 'o'])) && !line.contains('#')
}

fn is_symmetry(line: &str) -> bool {
    let mut words =
        line.split([' ', ':', '=']).filter(|word| !word.is_empty()).map(str::to_lowercase);
    words.next().is_some_and(|word| word.len() < 12 && strsim::levenshtein(&word, "symmetry") <= 2)
        && words.next().is_some_and(|axes| axes.chars().all(|axis| "xyz,".contains(axis)))
}

/// A line of the key, or the symmetry.
pub(super) fn is_note(line: &str) -> bool {
    let is_a_key = |(letter, meaning): (&str, &str)| {
        letter.trim().chars().count() == 1
            && meaning.split(' ').any(|word| word.matches(char::is_alphabetic).count() > 1)
    };
    is_symmetry(line) || line.split_once('=').is_some_and(is_a_key)
}

fn is_part(line: &str) -> bool {
    line == BETWEEN_PANELS || is_note(line) || is_like_corners(line) || is_like_cells(line)
}

fn continues(board: &[&str], paragraph: &[&str]) -> bool {
    let is_drawn = |line: &&&str| !is_note(line) && !is_header(line) && **line != BETWEEN_PANELS;
    let (last, next) = (board[board.len() - 1], paragraph[0]);
    let is_letter = next.chars().count() == 1 && last.chars().count() == 1;
    if next == BETWEEN_PANELS || last == BETWEEN_PANELS || is_header(last) {
        true
    } else if is_note(next) {
        // A note that touches the top of another panel might be that one's.
        !paragraph.iter().take_while(|line| **line != BETWEEN_PANELS).any(|line| is_top_row(line))
    } else if is_note(last) {
        false
    } else if board.iter().rev().take_while(is_drawn).count() % 2 == 0 || is_like_cells(last) {
        is_like_corners(next) || is_letter
    } else {
        !is_top_row(next) && (is_like_cells(next) || is_letter && next.contains(char::is_lowercase))
    }
}
