//! Where each value of a RON text begins and ends. `ron` reads the values; it keeps no places.

use std::ops::Range;

use puzzles::text::{Diagnostic, read_ron};
use ron::value::RawValue;

const MAX_DEPTH: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// A number, a boolean or a bare word.
    Word,
    Text,
    /// Round brackets, perhaps after a name.
    Group,
    List,
    Map,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub shape: Shape,
    /// The value, with any name before its bracket.
    pub span: Range<usize>,
    /// The field or the map key before it, unquoted, and where that stands.
    pub key: Option<(String, Range<usize>)>,
    /// The place just after the comma that follows it, if one does.
    pub(super) comma: Option<usize>,
    pub children: Vec<Node>,
}

impl Node {
    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        read_ron::<&RawValue>(text)?;
        let mut scanner = Scanner { text, at: 0 };
        scanner.skip_blanks();
        while scanner.rest().starts_with('#') {
            scanner.at += scanner.rest().find(']').map_or(1, |end| end + 1);
            scanner.skip_blanks();
        }
        let root = scanner.value(0);
        root.ok_or_else(|| {
            let line = text[..scanner.at].matches('\n').count() + 1;
            Diagnostic::new(line, 1, "this cannot be edited here; simplify it in a text editor")
        })
    }

    pub fn name(&self) -> &str {
        self.key.as_ref().map_or("", |(name, _)| name)
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name() == key)
    }

    pub fn at(&self, keys: &[&str]) -> Option<&Self> {
        keys.iter().try_fold(self, |node, key| node.get(key))
    }

    pub fn source<'a>(&self, text: &'a str) -> &'a str {
        &text[self.span.clone()]
    }

    /// What a quoted text says, looking through any `Some(…)`.
    pub fn string(&self, text: &str) -> Option<String> {
        match (self.shape, &self.children[..]) {
            (Shape::Text, _) => ron::from_str(self.source(text)).ok(),
            (Shape::Group, [only]) if self.source(text).starts_with("Some") => only.string(text),
            _ => None,
        }
    }

    /// Where its entry begins, key and all.
    pub fn start(&self) -> usize {
        self.key.as_ref().map_or(self.span.start, |(_, place)| place.start)
    }

    /// The blanks that its first line begins with.
    pub fn indent<'a>(&self, text: &'a str) -> &'a str {
        let line = &text[line_start(text, self.start())..];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// This node and all within it, in the text's order.
    pub fn descendants(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.children.iter().flat_map(Self::descendants)).collect()
    }
}

pub(super) fn line_start(text: &str, at: usize) -> usize {
    text[..at].rfind('\n').map_or(0, |end| end + 1)
}

struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl Scanner<'_> {
    fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    fn advance(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|letter| self.at += letter.len_utf8())
    }

    fn eat(&mut self, expected: &str) -> bool {
        let is_there = self.rest().starts_with(expected);
        self.at += if is_there { expected.len() } else { 0 };
        is_there
    }

    fn skip_blanks(&mut self) {
        let mut depth = 0;
        loop {
            if self.eat("/*") {
                depth += 1;
            } else if depth > 0 && self.eat("*/") {
                depth -= 1;
            } else if depth == 0 && self.eat("//") {
                self.at += self.rest().find('\n').unwrap_or(self.rest().len());
            } else if !(depth > 0 || self.rest().starts_with(char::is_whitespace))
                || self.advance().is_none()
            {
                return;
            }
        }
    }

    fn value(&mut self, depth: usize) -> Option<Node> {
        let start = self.at;
        let is_wordy = |letter: char| letter.is_alphanumeric() || "_+-.#".contains(letter);
        self.at += self.rest().find(|letter| !is_wordy(letter)).unwrap_or(self.rest().len());
        let (word, word_end) = (&self.text[start..self.at], self.at);
        self.skip_blanks();
        let (shape, children) = match self.advance() {
            _ if depth > MAX_DEPTH => return None,
            Some('(') => (Shape::Group, self.children(")", depth)?),
            Some('[') => (Shape::List, self.children("]", depth)?),
            Some('{') => (Shape::Map, self.children("}", depth)?),
            Some('"') if word.contains('r') => {
                let closing = format!("\"{}", word.trim_start_matches(['b', 'r']));
                self.at += self.rest().find(&closing)? + closing.len();
                (Shape::Text, Vec::new())
            }
            Some(quote @ ('"' | '\'')) => {
                while let Some(letter) = Some(self.advance()?).filter(|&letter| letter != quote) {
                    if letter == '\\' {
                        self.advance();
                    }
                }
                (Shape::Text, Vec::new())
            }
            _ if word.is_empty() => return None,
            _ => {
                self.at = word_end;
                (Shape::Word, Vec::new())
            }
        };
        Some(Node { shape, span: start..self.at, key: None, comma: None, children })
    }

    fn children(&mut self, closing: &str, depth: usize) -> Option<Vec<Node>> {
        let mut children = Vec::new();
        loop {
            self.skip_blanks();
            if self.eat(closing) {
                return Some(children);
            }
            let mut child = self.value(depth + 1)?;
            self.skip_blanks();
            if self.eat(":") {
                let name =
                    child.string(self.text).unwrap_or_else(|| child.source(self.text).into());
                self.skip_blanks();
                child = Node { key: Some((name, child.span)), ..self.value(depth + 1)? };
                self.skip_blanks();
            }
            child.comma = self.eat(",").then_some(self.at);
            children.push(child);
        }
    }
}
