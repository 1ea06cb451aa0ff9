//! SLC: Sokoban collections in XML.

use itertools::Itertools;
use roxmltree::{Document, Node, ParsingOptions};

use super::xsb::read_board;
use crate::{
    collection::{Collection, Entry, Notes},
    sokoban::Sokoban,
    text::Diagnostic,
};

const MAX_NESTING: usize = 64;
const MAX_NODES: u32 = 2_000_000;

pub(super) fn read(text: &str) -> Collection<Sokoban> {
    // XML forbids anything before its declaration, but a pasted file often has a blank line there.
    let body = text.trim_start();
    let margin = text.len() - body.len();
    let line_starts: Vec<usize> = text.match_indices('\n').map(|(at, _)| at + 1).collect();
    let line_of =
        |node: Node| line_starts.partition_point(|&start| start <= margin + node.range().start) + 1;
    let options =
        ParsingOptions { allow_dtd: true, nodes_limit: MAX_NODES, ..ParsingOptions::default() };
    let parsed = refuse_unsafe_markup(text).and_then(|()| {
        Document::parse_with_options(body, options).map_err(|error| {
            let (place, start) = (error.pos(), Diagnostic::at_offset(text, margin, ""));
            let cause = error.to_string().replace(&format!(" at {place}"), "");
            Diagnostic::new(place.row as usize, place.col as usize, format!("invalid XML: {cause}"))
                .within(start.line, start.column)
        })
    });
    let document = match parsed {
        Ok(document) => document,
        Err(problem) => return Collection::failed(problem),
    };

    let is =
        |name: &'static str| move |node: &Node| node.tag_name().name().eq_ignore_ascii_case(name);
    let tidy = |title: &str| Some(title.trim().to_owned()).filter(|title| !title.is_empty());
    let child = |node: Node<'_, '_>, name| {
        node.children().find(is(name)).and_then(|node| tidy(node.text()?))
    };
    let attribute = |node: Node<'_, '_>, name: &str| {
        node.attributes()
            .find(|found| found.name().eq_ignore_ascii_case(name))
            .and_then(|found| tidy(found.value()))
    };
    let root = document.root_element();
    let author =
        root.children().find(is("LevelCollection")).and_then(|node| attribute(node, "Copyright"));
    let description = child(root, "Description").map(|text| text.lines().map(str::trim).join("\n"));
    let notes = Notes::new(author.as_deref(), description.as_deref());
    let mut collection = Collection { title: child(root, "Title"), notes, ..Collection::default() };
    let mut cells = 0;
    for level in document.descendants().filter(is("Level")) {
        let (title, notes) =
            (attribute(level, "Id"), Notes::new(attribute(level, "Copyright").as_deref(), None));
        let rows: Vec<Node> = level.children().filter(is("L")).collect();
        let lines: Vec<&str> = rows.iter().map(|row| row.text().unwrap_or_default()).collect();
        let board = read_board(&lines, &mut cells).map_err(|fault| {
            let line = line_of(rows.get(fault.line - 1).copied().unwrap_or(level));
            Diagnostic::new(line, 1, fault.message).about(&collection.name_next(title.as_deref()))
        });
        let entry =
            board.map(|puzzle| Entry { line: line_of(level), notes, ..Entry::new(title, puzzle) });
        if collection.add(entry).is_break() || cells > super::xsb::MAX_CELLS {
            break;
        }
    }
    collection
}

/// The parser recurses into each element and expands entities, and SLC needs little of either.
fn refuse_unsafe_markup(text: &str) -> Result<(), Diagnostic> {
    if let Some(at) = text.find("<!ENTITY") {
        return Err(Diagnostic::at_offset(
            text,
            at,
            "entities are not supported; write their text in place",
        ));
    }
    let (mut depth, mut rest) = (0_usize, text);
    while let Some((_, tag)) = rest.split_once('<') {
        let (closer, quoted) = match tag.as_bytes() {
            [b'!', b'-', b'-', ..] => ("-->", false),
            [b'!', b'[', ..] => ("]]>", false),
            [b'?', ..] => ("?>", false),
            _ => (">", true),
        };
        let end = if quoted { end_of_tag(tag) } else { tag.find(closer) };
        let Some(end) = end else { break };
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with(['!', '?']) && !tag[..end].ends_with('/') {
            depth += 1;
        }
        if depth > MAX_NESTING {
            return Err(Diagnostic::at_offset(
                text,
                text.len() - tag.len(),
                format!("elements nest more than {MAX_NESTING} deep"),
            ));
        }
        rest = &tag[end..];
    }
    Ok(())
}

/// The first `>` that is not within an attribute's quotes.
fn end_of_tag(tag: &str) -> Option<usize> {
    let mut quote = None;
    tag.bytes().position(|byte| {
        match (quote, byte) {
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none() && byte == b'>'
    })
}
