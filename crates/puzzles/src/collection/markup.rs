//! Takes HTML and forum tags out of a text, and breaks its lines where they would be shown broken.
//!
//! What is pasted is seldom a whole page, and a mistake must be placed in the text as it was typed,
//! so no document is built.

use super::wrappers::{Line, MAX_LINES};

const LONGEST_TAG: usize = 1000;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Inline,
    /// Always ends a line.
    Break,
    /// Stands on lines of its own.
    Row,
    /// Stands between blank lines.
    Block,
    Heading,
    PageTitle,
    /// Its contents are not shown.
    Hidden,
    Comment,
}

fn role_of(name: &str, is_html: bool) -> Option<Role> {
    let among = |names: &str| names.split(' ').any(|known| known.eq_ignore_ascii_case(name));
    Some(match is_html {
        _ if among("b i u font center") => Role::Inline,
        _ if among("pre hr") => Role::Block,
        _ if among("h1 h2 h3 h4 h5 h6") => Role::Heading,
        false if among("code quote spoiler soko xsb noparse") => Role::Block,
        false if among("tt size color url left face") => Role::Inline,
        true if among("br") => Role::Break,
        true if among("p div li tr td th dt dd") => Role::Row,
        true if among("html body head table ul ol dl blockquote section article textarea") => {
            Role::Block
        }
        true if among("header footer main nav figure figcaption details summary") => Role::Block,
        true if among("a code tt span em strong small big sub sup img kbd samp nobr") => {
            Role::Inline
        }
        true if among("meta link tbody thead !doctype ?xml") => Role::Inline,
        true if among("title") => Role::PageTitle,
        true if among("script style") => Role::Hidden,
        _ => return None,
    })
}

struct Tag {
    role: Role,
    closes: bool,
    length: usize,
}

/// The tag with which a text begins. Only known names count, since titles have brackets too.
fn tag_at(text: &str) -> Option<Tag> {
    if text.starts_with("<!--") {
        return Some(Tag { role: Role::Comment, closes: false, length: "<!--".len() });
    }
    let is_html = text.starts_with('<');
    let body = text[1..].strip_prefix('/').unwrap_or(&text[1..]);
    let is_in_name = |letter: char| letter.is_ascii_alphanumeric() || "!?".contains(letter);
    let (name, rest) = body.split_at(body.find(|letter| !is_in_name(letter))?);
    let (role, end) = (role_of(name, is_html)?, if is_html { b'>' } else { b']' });
    let follows: &[char] = if is_html { &['>', '/', ' ', '\n'] } else { &[']', '='] };
    let inside = rest
        .bytes()
        .take(LONGEST_TAG)
        .position(|byte| byte == end || byte == text.as_bytes()[0])?;
    let length = text.len() - rest.len() + inside + 1;
    (rest.starts_with(follows) && rest.as_bytes()[inside] == end).then(|| Tag {
        role,
        closes: text[1..].starts_with('/'),
        length,
    })
}

fn tags(text: &str) -> impl Iterator<Item = (usize, Tag)> {
    text.match_indices(['<', '[']).filter_map(|(at, _)| Some((at, tag_at(&text[at..])?)))
}

/// In a comment or a note, a tag is somebody's text. A lone `[b]` or `<i>` may be a level's name.
fn has_markup(text: &str) -> bool {
    text.lines().any(|line| {
        let is_note = |(key, _): (&str, &str)| key.trim().chars().all(char::is_alphabetic);
        let is_evidence = |(_, tag): (_, Tag)| tag.closes || tag.role != Role::Inline;
        !line.trim_start().starts_with(';')
            && !line.split_once(':').is_some_and(is_note)
            && (line.contains("&nbsp;") || tags(line).any(is_evidence))
    })
}

/// The lines that a text shows, if it has tags.
pub(super) fn lines_of(text: &str) -> Option<Vec<Line>> {
    if !has_markup(text) {
        return None;
    }
    let mut page = Page { number: 1, ..Page::default() };
    let (mut rest, mut is_hidden) = (text, false);
    while page.lines.len() <= MAX_LINES {
        let Some((at, tag)) = tags(rest).next() else {
            page.pass(rest, true);
            break;
        };
        page.pass(&rest[..at], !is_hidden);
        let end = match tag.role {
            Role::Comment => rest[at..].find("-->").map_or(rest.len(), |end| at + end + 3),
            _ => at + tag.length,
        };
        page.pass(&rest[at..end], false);
        rest = &rest[end..];
        match tag.role {
            Role::Inline | Role::Comment => {}
            Role::Hidden => is_hidden = !tag.closes,
            Role::Break => page.end_line(),
            Role::Row | Role::Block | Role::Heading | Role::PageTitle => page.set_apart(&tag),
        }
        page.is_after_break |= !matches!(tag.role, Role::Inline | Role::Hidden | Role::Comment);
    }
    page.end_line();
    Some(page.lines)
}

#[derive(Default)]
struct Page {
    lines: Vec<Line>,
    open: Option<Line>,
    /// The place in the source.
    number: usize,
    column: usize,
    /// Whether a tag has just ended a line, so that the source's own line end adds none.
    is_after_break: bool,
}

impl Page {
    fn pass(&mut self, source: &str, is_shown: bool) {
        for part in source.split_inclusive('\n').take(MAX_LINES + 1) {
            let words = part.trim_end_matches(['\n', '\r']);
            let is_padding = self.is_after_break && words.trim_ascii().is_empty();
            if is_shown && !is_padding {
                self.write(&html_escape::decode_html_entities(words).replace(['\n', '\r'], " "));
            }
            self.column += words.chars().count();
            if part.ends_with('\n') {
                if is_shown && !std::mem::take(&mut self.is_after_break) {
                    self.end_line();
                }
                (self.number, self.column) = (self.number + 1, 0);
            } else if is_shown && is_padding {
                // It may yet be the indentation of a row.
                self.write(words);
            }
        }
    }

    fn write(&mut self, words: &str) {
        if !words.is_empty() {
            let (number, margin) = (self.number, self.column);
            self.open.get_or_insert(Line { text: String::new(), number, margin }).text += words;
            self.is_after_break &= words.trim_ascii().is_empty();
        }
    }

    fn end_line(&mut self) {
        let blank = Line { text: String::new(), number: self.number, margin: 0 };
        self.lines.push(self.open.take().unwrap_or(blank));
    }

    fn set_apart(&mut self, tag: &Tag) {
        self.open.take_if(|line| line.text.trim_ascii().is_empty());
        if self.open.is_some() {
            self.end_line();
        }
        if tag.role != Role::Row && self.lines.last().is_some_and(|line| !line.text.is_empty()) {
            self.end_line();
        }
        match tag.role {
            Role::Heading if !tag.closes => self.write("; ## "),
            Role::PageTitle if !tag.closes => self.write("; Collection: "),
            _ => {}
        }
    }
}
