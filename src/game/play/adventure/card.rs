//! What the player is shown of a thing: its words, what came of it, and what can be said to it.

use itertools::Itertools;
use puzzles::story::{Attempt, Form, ThingId};

use super::{Adventure, Deed, state::Note};

/// A card stays up until the player is this far from its thing.
const EARSHOT: f32 = 5.0;

#[derive(Clone, Debug, PartialEq)]
pub enum Words {
    Told(String),
    /// With the speaker, if it is not the card's own thing.
    Spoken(Option<String>, String),
    /// What has come of an area's being solved.
    News(String),
    /// Something new in the bag.
    Gained(Form),
    /// The pieces of a step so far, and how many more it takes.
    SoFar(Vec<Form>, usize),
}

/// It takes no input from the island, so a click elsewhere goes straight there.
#[derive(Clone, Debug)]
pub struct Card {
    /// Absent if it is about the player.
    pub subject: Option<(ThingId, Form)>,
    pub words: Vec<Words>,
    pub choices: Vec<(String, Deed)>,
}

impl Adventure {
    pub fn form(&self, id: ThingId) -> Option<&Form> {
        self.now.game.thing(id).map(|thing| &thing.form)
    }

    /// A thing's name with its article, for the middle of a sentence.
    pub fn the(&self, id: ThingId) -> String {
        let story = &self.island.story;
        let named = |form: &Form| {
            format!(
                "{}{}",
                if form.has_proper_name(story) { "" } else { "the " },
                form.title_in_a_sentence(story)
            )
        };
        self.form(id).map(named).unwrap_or_default()
    }

    /// A line about a thing: its own speech if it is a person, or else that of whoever is named.
    pub(super) fn words(&self, about: Option<&Form>, Note { source, text }: Note) -> Words {
        let story = &self.island.story;
        match about.filter(|form| form.title(story) == source) {
            Some(form) if form.greeting(story).is_some() => Words::Spoken(None, text),
            Some(_) => Words::Told(text),
            None => Words::Spoken(Some(source), text),
        }
    }

    /// What a thing wants, which is then written down.
    pub(super) fn hear(&mut self, id: ThingId) -> Vec<Words> {
        self.unsaved |= self.now.seen.insert(id);
        let wants = self.wants(id);
        for note in &wants {
            self.note(note.clone());
        }
        wants.into_iter().map(|note| self.words(self.form(id), note)).collect()
    }

    pub(super) fn show_card(&mut self, id: ThingId, words: Vec<Words>) {
        let subject = self.form(id).map(|form| (id, form.clone()));
        self.card = Some(Card { subject, words, choices: self.choices(id) });
    }

    /// Looks at a thing, or talks to a person.
    pub(super) fn look(&mut self, id: ThingId) {
        let greeting = self.form(id).and_then(|form| form.greeting(&self.island.story));
        let greeting = greeting.map(|text| Note { source: self.title(id), text: text.into() });
        let mut words = self.hear(id);
        // Once there is business to talk about, a greeting that has been heard would only bury it.
        if let Some(note) =
            greeting.filter(|note| words.is_empty() || !self.now.journal.contains(note))
        {
            words.insert(0, Words::Spoken(None, note.text.clone()));
            self.note(note);
        }
        words.extend(self.assembly_of(id).and_then(|pieces| self.so_far(pieces)));
        self.show_card(id, words);
    }

    pub(super) fn look_at_yourself(&mut self) {
        let words = self
            .now
            .game
            .things()
            .filter_map(|(id, _)| self.condition(id))
            .unique()
            .map(Words::Told)
            .collect();
        self.card = Some(Card { subject: None, words, choices: Vec::new() });
    }

    /// What the story says of a part of the player's state, if anything.
    pub(super) fn condition(&self, id: ThingId) -> Option<String> {
        let (story, form) =
            (&self.island.story, self.form(id).filter(|form| form.facet().is_some())?);
        let (usual, title, description) =
            (story.item(form.item())?, form.title(story), form.description(story));
        let title = Some(title).filter(|title| *title != usual.title);
        (description != usual.description).then(|| description.into()).or(title)
    }

    pub(super) fn ask(&mut self, person: ThingId, about: ThingId) {
        let reply = self
            .form(about)
            .zip(self.form(person))
            .and_then(|(about, person)| self.island.story.reply(about, person));
        let Some(line) = reply else { return };
        let note =
            Note { source: line.speaker.unwrap_or_else(|| self.title(person)), text: line.text };
        self.note(note.clone());
        self.show_card(person, vec![self.words(self.form(person), note)]);
    }

    /// What takes no item, and the topics that the player has learnt of.
    fn choices(&self, id: ThingId) -> Vec<(String, Deed)> {
        let (game, story) = (&self.now.game, &self.island.story);
        let Some(prop) = self.prop(id) else {
            return self
                .held()
                .filter(|(held, _)| *held == id)
                .map(|_| ("Put down".into(), Deed::PutDown(id)))
                .collect();
        };
        let actions = if let Attempt::Complete(actions) = game.attempt(story, &[id], &prop.area) {
            actions
        } else {
            Vec::new()
        };
        let own = actions.into_iter().filter(|action| {
            action.inputs.iter().find(|&&input| !self.is_player(input)) == Some(&id)
        });
        let deeds =
            own.map(|action| (story.rules()[action.rule].action.clone(), Deed::Perform(action)));
        let is_topic = |about: &&ThingId| {
            **about != id
                && self.form(**about).is_some_and(|about| story.reply(about, &prop.form).is_some())
        };
        let topics = self.now.seen.iter().filter(is_topic).map(|&about| {
            (format!("Ask about {}", self.the(about)), Deed::Ask { person: id, about })
        });
        deeds.chain(topics).unique_by(|(label, _)| label.clone()).collect()
    }

    /// Whether a thing is saying something, on the card.
    pub fn is_speaking(&self, id: ThingId) -> bool {
        let is_own = |card: &Card, words: &Words| match words {
            Words::Spoken(None, _) => card.subject.as_ref().is_some_and(|subject| subject.0 == id),
            Words::Spoken(Some(speaker), _) => *speaker == self.title(id),
            _ => false,
        };
        self.card.iter().any(|card| card.words.iter().any(|words| is_own(card, words)))
    }

    pub(super) fn leave_card_behind(&mut self) {
        let prop = self.card.as_ref().and_then(|card| self.prop(card.subject.as_ref()?.0));
        if prop.is_some_and(|prop| prop.at.distance(self.player()) > prop.radius + EARSHOT) {
            self.card = None;
        }
    }
}
