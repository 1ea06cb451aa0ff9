//! Using one thing on another. Every attempt gets an answer.

use itertools::Itertools;
use puzzles::story::{Attempt, Name, ThingId};

use super::{
    Adventure,
    card::{Card, Words},
};
use crate::game::foundation::job::Jobs;

const NOT_YET: &str = "That feels like the right idea, but something is not ready for it yet.";

impl Adventure {
    /// The step in the making that a thing is part of.
    pub fn assembly_of(&self, id: ThingId) -> Option<&[ThingId]> {
        self.now.assemblies.iter().find(|pieces| pieces.contains(&id)).map(Vec::as_slice)
    }

    fn scene_for(&self, things: &[ThingId]) -> &Name {
        things.iter().find_map(|&id| self.prop(id)).map_or(self.here(), |prop| &prop.area)
    }

    pub fn attempt(&self, things: &[ThingId]) -> Attempt {
        let (game, story) = (&self.now.game, &self.island.story);
        // What two areas share can be used with the things of either.
        let scenes =
            things.iter().flat_map(|&id| game.whereabouts(id)).chain([self.scene_for(things)]);
        let attempts = scenes.unique().map(|here| game.attempt(story, things, here));
        attempts
            .min_by_key(|attempt| !matches!(attempt, Attempt::Complete(_)))
            .unwrap_or(Attempt::Nothing)
    }

    pub(super) fn so_far(&self, pieces: &[ThingId]) -> Option<Words> {
        let Attempt::Partial { missing } = self.attempt(pieces) else { return None };
        Some(Words::SoFar(
            pieces.iter().filter_map(|&id| self.form(id).cloned()).collect(),
            missing,
        ))
    }

    /// The player is beside `target`, or has it in the bag.
    pub(super) fn use_on(&mut self, item: ThingId, target: ThingId, jobs: &Jobs) {
        let joined = |id, other| {
            // A step that was begun on something that stands elsewhere is finished there.
            let pieces = self.assembly_of(id).filter(|pieces| {
                pieces.iter().all(|&piece| piece == target || self.prop(piece).is_none())
            })?;
            Some(if pieces.contains(&other) {
                pieces.to_vec()
            } else {
                [pieces, &[other]].concat()
            })
        };
        let groups = [joined(target, item), joined(item, target), Some(vec![target, item])];
        let attempts: Vec<(Attempt, Vec<ThingId>)> =
            groups.into_iter().flatten().map(|group| (self.attempt(&group), group)).collect();
        let is_early = attempts.iter().any(|(attempt, _)| *attempt == Attempt::NotYet);
        match attempts
            .into_iter()
            .find(|(attempt, _)| matches!(attempt, Attempt::Complete(_) | Attempt::Partial { .. }))
        {
            Some((Attempt::Complete(actions), _)) => self.perform(actions, false, jobs),
            Some((_, pieces)) => {
                let told = Words::Told("That is a start, but it takes more.".into());
                let words = [told].into_iter().chain(self.so_far(&pieces)).collect();
                self.now.assemblies.retain(|other| other.iter().all(|id| !pieces.contains(id)));
                self.now.assemblies.push(pieces);
                self.unsaved = true;
                self.show_card(target, words);
            }
            None => {
                let words = self.answer(item, target, is_early);
                self.show_card(target, words);
            }
        }
    }

    fn answer(&self, item: ThingId, target: ThingId, is_early: bool) -> Vec<Words> {
        let line = self
            .form(item)
            .zip(self.form(target))
            .and_then(|(item, target)| self.island.story.answer(item, target));
        // A general refusal would talk the player out of an idea that is only early.
        let said =
            line.filter(|line| line.is_particular || !is_early).map(|line| match line.speaker {
                Some(speaker) => Words::Spoken(
                    Some(speaker).filter(|name| *name != self.title(target)),
                    line.text,
                ),
                None => Words::Told(line.text),
            });
        let nothing =
            || format!("Nothing comes of using {} on {}.", self.the(item), self.the(target));
        match said {
            _ if is_early => said.into_iter().chain([Words::Told(NOT_YET.into())]).collect(),
            Some(words) => vec![words],
            None => vec![Words::Told(nothing())],
        }
    }

    pub(super) fn use_on_yourself(&mut self, item: ThingId, jobs: &Jobs) {
        if let Attempt::Complete(actions) = self.attempt(&[item]) {
            return self.perform(actions, false, jobs);
        }
        let (game, story) = (&self.now.game, &self.island.story);
        let mut player =
            game.things().map(|(_, thing)| &thing.form).filter(|form| form.facet().is_some());
        let line = player.find_map(|player| story.answer(self.form(item)?, player));
        let text = line.map_or_else(
            || {
                format!(
                    "You turn {} over in your hands. It does nothing by itself.",
                    self.the(item)
                )
            },
            |line| line.text,
        );
        self.card =
            Some(Card { subject: None, words: vec![Words::Told(text)], choices: Vec::new() });
    }
}
