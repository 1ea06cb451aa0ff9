//! Whether a clue gives its answer away.

use itertools::Itertools;

use super::{Name, Rule, Story, Term, name::spaced};

const FILLERS: [&str; 4] = ["the", "and", "old", "with"];

/// The words of a text, in small letters.
pub(super) fn words(text: &str) -> Vec<String> {
    let words =
        text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

impl Rule {
    /// The inputs that the player has to think of: all but the first, and the player.
    fn means<'a>(&'a self, story: &'a Story) -> impl Iterator<Item = &'a Term> {
        self.inputs[1..].iter().filter(|input| story.facet_of(input).is_none())
    }

    /// For a rule of several inputs that has a clue: whether that names every one of them.
    pub(super) fn is_given_away(&self, story: &Story) -> Option<bool> {
        let want = self.want.as_deref().filter(|_| self.means(story).next().is_some())?;
        let clue = [want].into_iter().chain(self.lacks.iter().map(|(_, says)| &**says)).join(" ");
        let (said, clue) = (words(&clue), clue.to_lowercase());
        // "Rod" names a fishing rod, and "fishing" a fish. A script without spaces has no words.
        let is_said = |word: &String| match word.is_ascii() {
            true => {
                word.len() > 2
                    && !FILLERS.contains(&&**word)
                    && said.iter().any(|own| own.starts_with(word))
            }
            false => clue.contains(word),
        };
        let is_named = |kind: &Name| {
            let mut titles =
                story.items_of(kind).map(|item| item.title.clone()).chain([spaced(kind)]);
            titles.any(|title| words(&title).iter().any(is_said))
        };
        Some(
            self.means(story)
                .all(|input| is_named(&input.kind) || input.contents().is_some_and(is_named)),
        )
    }
}
