//! What the world says to an idea that no rule covers, and what people say when asked.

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
    /// Whether it was written for these two, rather than for one of them and anything at all.
    pub is_particular: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Answer {
    /// Whether `using` is asked about, rather than used.
    is_reply: bool,
    using: Term,
    on: Term,
    line: Line,
}

impl Answer {
    pub fn new(text: &AnswerText) -> Self {
        let term =
            |word: Option<&Word>| word.map_or_else(|| Term::of_kind(&ANY_ITEM.into()), Word::term);
        let (using, on) =
            (term(text.using.as_ref().or(text.about.as_ref())), term(text.on.as_ref()));
        Self {
            is_reply: text.about.is_some(),
            line: Line {
                text: text.says.clone(),
                speaker: text.speaker.clone(),
                is_particular: [&using, &on].iter().all(|term| &*term.kind != ANY_ITEM),
            },
            using,
            on,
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
        self.narrowest(false, using, on)
    }

    /// What a person says on being asked about a thing, if that is a topic of theirs.
    pub fn reply(&self, about: &Form, person: &Form) -> Option<Line> {
        self.narrowest(true, about, person)
    }

    fn narrowest(&self, is_reply: bool, using: &Form, on: &Form) -> Option<Line> {
        let turned = Some((on, using)).filter(|_| !is_reply && on.is_carryable(self));
        let fitting =
            self.answers.iter().filter(|answer| answer.is_reply == is_reply).filter_map(|answer| {
                let fits = |(using, on): &(&Form, &Form)| {
                    using.matches(&answer.using, self) && on.matches(&answer.on, self)
                };
                Some((answer, [(using, on)].into_iter().chain(turned).find(fits)?))
            });
        let narrowest = fitting.min_set_by_key(|(answer, _)| answer.breadth(self));
        let turn = crc32fast::hash(format!("{} {}", using.item(), on.item()).as_bytes()) as usize;
        let (answer, (using, on)) = narrowest[turn.checked_rem(narrowest.len())?];
        let mut line = answer.line.clone();
        for (gap, form) in [("{item}", using), ("{target}", on)] {
            let name = form.title_in_a_sentence(self);
            // English puts no article before a name.
            for article in ["the ", "The "].iter().filter(|_| form.has_proper_name(self)) {
                line.text = line.text.replace(&format!("{article}{gap}"), gap);
            }
            line.text = line.text.replace(gap, &name);
        }
        line.speaker = line.speaker.map(|name| self.speaker(&name).into());
        Some(line)
    }

    /// What players see a speaker called: an item's title, or else the very words.
    pub fn speaker<'a>(&'a self, name: &'a str) -> &'a str {
        self.item(&super::name(name)).map_or(name, |item| &item.title)
    }
}
