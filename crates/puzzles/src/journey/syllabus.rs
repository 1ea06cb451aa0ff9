//! The contents of `journey/<kind>.ron`: chapters of ideas, and how each is taught.

use std::ops::Range;

use serde::Deserialize;

use super::Teach;
use crate::{
    bounds::{UpTo, Within},
    search::bits,
    text::{Diagnostic, did_you_mean, read_ron, with_plain_spaces},
};

/// A set of ideas, by their places in the syllabus.
pub(super) type Ideas = u128;
/// What fits under the board on one line.
const LONGEST_LINE: usize = 100;

/// A kind's ideas, in the order in which they are taught.
#[derive(Debug, PartialEq)]
pub struct Syllabus<K: Teach> {
    chapters: Vec<Chapter>,
    ideas: Vec<Idea>,
    /// Each idea's lesson and twist.
    pub(super) stages: Vec<[Stage<K::Sketch>; 2]>,
}

/// Ideas that can be tested out of together.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Chapter {
    /// What the player sees.
    pub title: String,
    /// The rating of its test.
    pub test: f64,
    /// Its part of [`Syllabus::ideas`].
    pub ideas: Range<usize>,
}

/// One thing to learn.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Idea {
    /// What files and saves call it.
    pub name: String,
    /// What the player sees.
    pub title: String,
    /// The words with its lesson.
    pub lesson: String,
    /// The words with its twist.
    pub twist: String,
    /// The places of the ideas that come first.
    pub after: Vec<usize>,
    /// The skill from which it is taught.
    pub level: f64,
    /// How many puzzles of practice follow it.
    pub weight: u32,
    /// A puzzle has the idea if it has all of these features.
    pub needs: Vec<&'static str>,
    /// Whether it is a symbol or a piece, which nobody could work out for themselves.
    pub is_rule: bool,
}

#[derive(Debug, PartialEq)]
pub(super) struct Stage<S> {
    pub sketch: S,
    pub breaks: Option<&'static str>,
    /// Where it is written, for when it cannot be made.
    pub place: Diagnostic,
}

// Names are borrowed from the text, so that each says where it stands.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written<'a, S> {
    #[serde(borrow)]
    chapters: Vec<WrittenChapter<'a, S>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenChapter<'a, S> {
    title: String,
    test: UpTo<6>,
    #[serde(borrow)]
    ideas: Vec<WrittenIdea<'a, S>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenIdea<'a, S> {
    name: &'a str,
    title: String,
    #[serde(default, borrow)]
    needs: Vec<&'a str>,
    #[serde(default, borrow)]
    after: Vec<&'a str>,
    level: UpTo<6>,
    weight: Within<0, 20>,
    #[serde(default)]
    rule: bool,
    #[serde(borrow)]
    lesson: WrittenStage<'a, S>,
    #[serde(borrow)]
    twist: WrittenStage<'a, S>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenStage<'a, S> {
    line: Line,
    #[serde(borrow)]
    breaks: Option<&'a str>,
    from: Option<S>,
}

#[derive(Deserialize)]
#[serde(try_from = "String")]
struct Line(String);

impl TryFrom<String> for Line {
    type Error = String;

    fn try_from(line: String) -> Result<Self, String> {
        match line.chars().count() <= LONGEST_LINE && !line.contains('\n') {
            true => Ok(Self(line)),
            false => Err(format!("use one line of at most {LONGEST_LINE} letters")),
        }
    }
}

fn fault(text: &str, word: &str, message: impl Into<String>) -> Diagnostic {
    Diagnostic::at_offset(text, word.as_ptr().addr() - text.as_ptr().addr() - 1, message)
}

fn look_up(text: &str, word: &str, what: &str, known: &[&str]) -> Result<usize, Diagnostic> {
    known.iter().position(|name| name.eq_ignore_ascii_case(word)).ok_or_else(|| {
        fault(text, word, format!("there is no {what} `{word}`; {}", did_you_mean(word, known)))
    })
}

impl<K: Teach> Syllabus<K> {
    /// Reads the text of a syllabus.
    ///
    /// # Errors
    ///
    /// At the first field that is wrong, or name that is unknown.
    pub fn read(text: &str) -> Result<Self, Diagnostic> {
        let text = &*with_plain_spaces(text);
        let mut syllabus = Self { chapters: Vec::new(), ideas: Vec::new(), stages: Vec::new() };
        let about = |word: &str, message: &str| {
            Diagnostic::at_offset(text, text.find(word).unwrap_or(0), message)
        };
        for WrittenChapter { title, test, ideas } in read_ron::<Written<_>>(text)?.chapters {
            let first = syllabus.ideas.len();
            if ideas.is_empty() || syllabus.chapters.iter().any(|other| other.title == title) {
                let message = "each chapter needs an idea, and a title of its own";
                return Err(about(&format!("\"{title}\""), message));
            }
            for idea in ideas {
                syllabus.add(text, idea)?;
            }
            let ideas = first..syllabus.ideas.len();
            syllabus.chapters.push(Chapter { title, test: test.0, ideas });
        }
        if syllabus.ideas.is_empty() {
            return Err(about("chapters:", "there is no chapter; add one"));
        }
        Ok(syllabus)
    }

    fn add(&mut self, text: &str, idea: WrittenIdea<K::Sketch>) -> Result<(), Diagnostic> {
        let WrittenIdea { name, title, needs, after, level, weight, rule, lesson, twist } = idea;
        let earlier: Vec<&str> = self.ideas.iter().map(|idea| idea.name.as_str()).collect();
        let refuse = |message: String| Err(fault(text, name, message));
        let needs = if needs.is_empty() { vec![name] } else { needs };
        let feature = |word| Ok(K::FEATURES[look_up(text, word, "feature", K::FEATURES)?]);
        let needs = needs.into_iter().map(feature).collect::<Result<_, Diagnostic>>()?;
        let after = after.into_iter().map(|word| look_up(text, word, "earlier idea", &earlier));
        let after = after.collect::<Result<_, _>>()?;
        if earlier.iter().any(|other| other.eq_ignore_ascii_case(name)) {
            return refuse(format!("`{name}` is given twice; rename one"));
        } else if earlier.len() == Ideas::BITS as usize {
            return refuse(format!("there are more than {} ideas", Ideas::BITS));
        } else if twist.breaks.is_none() {
            let cure = did_you_mean("", K::THEORIES);
            return refuse(format!("the twist of `{name}` has no `breaks`; {cure}"));
        }
        let Some(sketch) = lesson.from else {
            return refuse(format!("the lesson of `{name}` has no `from`; add a sketch"));
        };
        let stage = |sketch, breaks: Option<&str>| {
            let theory = breaks.map(|word| look_up(text, word, "theory", K::THEORIES));
            let breaks = theory.transpose()?.map(|place| K::THEORIES[place]);
            Ok::<_, Diagnostic>(Stage { sketch, breaks, place: fault(text, name, "") })
        };
        let second = twist.from.unwrap_or_else(|| sketch.clone());
        self.stages.push([stage(sketch, lesson.breaks)?, stage(second, twist.breaks)?]);
        self.ideas.push(Idea {
            name: name.into(),
            title,
            lesson: lesson.line.0,
            twist: twist.line.0,
            after,
            level: level.0,
            weight: weight.0,
            needs,
            is_rule: rule,
        });
        Ok(())
    }

    /// The syllabus that comes with the kind.
    pub fn built_in() -> Self {
        Self::read(K::SYLLABUS).expect("the built-in syllabuses are tested")
    }

    /// Its chapters.
    pub fn chapters(&self) -> &[Chapter] {
        &self.chapters
    }

    /// Its ideas.
    pub fn ideas(&self) -> &[Idea] {
        &self.ideas
    }

    /// The idea of that name.
    pub fn idea(&self, name: &str) -> Option<&Idea> {
        self.place_of(name).map(|place| &self.ideas[place])
    }

    /// The ideas of a puzzle with these features.
    pub fn ideas_in(&self, features: &[String]) -> impl DoubleEndedIterator<Item = &Idea> {
        self.ideas.iter().filter(move |idea| idea.is_in(features))
    }

    pub(super) fn place_of(&self, name: &str) -> Option<usize> {
        self.ideas.iter().position(|idea| idea.name == name)
    }

    pub(super) fn such(&self, test: impl Fn(usize, &Idea) -> bool) -> Ideas {
        let places = self.ideas.iter().enumerate().filter(|&(place, idea)| test(place, idea));
        places.map(|(place, _)| 1 << place).sum()
    }

    pub(super) fn set_in(&self, features: &[String]) -> Ideas {
        self.such(|_, idea| idea.is_in(features))
    }

    pub(super) fn among(&self, ideas: Ideas) -> impl Iterator<Item = &Idea> {
        bits(ideas).map(|place| &self.ideas[place as usize])
    }

    /// Whether all that comes before an idea is known.
    pub(super) fn can_teach(&self, place: usize, known: Ideas) -> bool {
        self.with_prerequisites(1 << place) & !known & !(1 << place) == 0
    }

    /// The ideas, and all that comes before them.
    pub(super) fn with_prerequisites(&self, mut ideas: Ideas) -> Ideas {
        for (place, idea) in self.ideas.iter().enumerate().rev() {
            if ideas >> place & 1 == 1 {
                ideas = idea.after.iter().fold(ideas, |ideas, before| ideas | 1 << before);
            }
        }
        ideas
    }
}

impl Idea {
    fn is_in(&self, features: &[String]) -> bool {
        self.needs.iter().all(|need| features.iter().any(|feature| feature == need))
    }
}
