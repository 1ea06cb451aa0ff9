//! What the world says to an idea that no rule covers.

use itertools::Itertools;

use super::{
    Form, Story, Term,
    format::{AnswerText, Word},
    term::ANY_ITEM,
};

/// Something to be said.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// The words.
    pub text: String,
    /// Who says them, if the story names anyone.
    pub speaker: Option<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Answer {
    using: Term,
    on: Term,
    line: Line,
}

impl Answer {
    pub fn new(text: &AnswerText) -> Self {
        let term = |word: &Option<Word>| {
            word.as_ref().map_or_else(|| Term::of_kind(&ANY_ITEM.into()), Word::term)
        };
        Self {
            using: term(&text.using),
            on: term(&text.on),
            line: Line { text: text.says.clone(), speaker: text.speaker.clone() },
        }
    }

    /// Lower for one that fits fewer cases.
    fn breadth(&self, story: &Story) -> impl Ord + use<> {
        let [using, on] = [&self.using, &self.on].map(|term| story.items_of(&term.kind).count());
        let properties = self.using.properties().chain(self.on.properties()).count();
        (using * on, std::cmp::Reverse(properties), on)
    }
}

impl Story {
    /// The story's line for using one thing on another to no purpose.
    ///
    /// It is the one whose types are narrowest. Of two things that can be carried, either may be
    /// the one that is used. Among equals the pair of things decides, so general lines take turns.
    pub fn answer(&self, using: &Form, on: &Form) -> Option<Line> {
        let turned = Some((on, using)).filter(|_| on.is_carryable(self));
        let fitting = self.answers.iter().filter_map(|answer| {
            let fits = |(using, on): &(&Form, &Form)| {
                using.matches(&answer.using, self) && on.matches(&answer.on, self)
            };
            Some((answer, [(using, on)].into_iter().chain(turned).find(fits)?))
        });
        let narrowest = fitting.min_set_by_key(|(answer, _)| answer.breadth(self));
        let turn = crc32fast::hash(format!("{} {}", using.item(), on.item()).as_bytes()) as usize;
        let (answer, (using, on)) = narrowest[turn.checked_rem(narrowest.len())?];
        let text = answer.line.text.replace("{item}", &using.title_in_a_sentence(self));
        Some(Line {
            text: text.replace("{target}", &on.title_in_a_sentence(self)),
            speaker: answer.line.speaker.as_deref().map(|name| self.speaker(name).into()),
        })
    }

    /// What players see a speaker called: an item's title, or else the very words.
    pub fn speaker<'a>(&'a self, name: &'a str) -> &'a str {
        self.item(&super::name(name)).map_or(name, |item| &item.title)
    }
}
