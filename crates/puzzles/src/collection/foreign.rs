//! Recognizes the text formats of other programs, so that a refusal can name them.

use crate::text::Diagnostic;

const AS_TEXT: &str = "save the boards as plain text";
const REDRAW: &str = "it cannot be read, so draw the board as text";

/// What a format always has in it, its name, and what to do about it.
const FORMATS: [(&[&str], &str, &str); 12] = [
    (&["{\\rtf"], "a Rich Text document", AS_TEXT),
    (&["%pdf-"], "a PDF document", AS_TEXT),
    (&["objects", "legend", "collisionlayers"], "a PuzzleScript game", REDRAW),
    (&["(define", "(problem"], "a planning problem in PDDL", REDRAW),
    (&["<map", "tilewidth"], "a map from Tiled", REDRAW),
    (&["\"tilewidth\"", "\"layers\""], "a map from Tiled", REDRAW),
    (&["<plist"], "an Apple property list", AS_TEXT),
    (&["pzprv3"], "a puzzle from puzz.link", REDRAW),
    (&["windmill.thefifthmatt.com"], "a link to a panel of The Windmill", REDRAW),
    (&["witnesspuzzles.com"], "a link to a panel of Witness Puzzles", REDRAW),
    (&["\"grid\"", "\"pillar\""], "a panel from Witness Puzzles", REDRAW),
    (&["player(", "stone(", "at("], "a logic program", REDRAW),
];

pub(super) fn recognize(text: &str) -> Option<Diagnostic> {
    let lower = text.to_ascii_lowercase();
    let (_, name, cure) =
        FORMATS.iter().find(|(marks, ..)| marks.iter().all(|mark| lower.contains(mark)))?;
    Some(Diagnostic::new(1, 1, format!("this is {name}; {cure}")))
}

/// Whether any boards in it would be mangled by its own codes.
pub(super) fn is_a_document(text: &str) -> bool {
    text.starts_with("{\\rtf") || text.starts_with("%PDF-")
}
