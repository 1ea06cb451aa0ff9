//! Performs an action in the background, where the engine may take a while to vouch for it.

use itertools::Itertools;
use puzzles::{
    Difficulty,
    story::{self, Denial, Game, Outcome, Refusal, ThingId},
};

use super::{
    Adventure, Services,
    card::{Card, Words},
    ceremony::Triumph,
    state::{Caption, Moment, Note},
};
use crate::game::{
    foundation::{
        job::{Job, Jobs},
        navigation::Overlay,
        opening::{LockBoard, Opening},
    },
    services::sound::Cue,
};

/// The game's difficulty at which locks have the grades that the story gives them.
const NEUTRAL_DIFFICULTY: i64 = 3;

/// The action that was settled on, and the game after it.
pub(super) struct Acted(story::Action, Result<(Game, Outcome), Denial>);

impl Adventure {
    /// Starts on the first of some actions that the game does not decline.
    pub(super) fn perform(&mut self, actions: Vec<story::Action>, is_unlocked: bool, jobs: &Jobs) {
        let scene = |action: story::Action| Some((self.scene_of(&action)?, action));
        let (island, before) = (self.island.clone(), self.now.game.clone());
        let actions: Vec<_> = actions.into_iter().filter_map(scene).collect();
        if actions.is_empty() {
            return;
        }
        self.acting = Some(Job::spawn(jobs, move |_| {
            let tries = actions.into_iter().map(|(here, action)| {
                let mut game = before.clone();
                let perform = if is_unlocked { Game::perform_unlocked } else { Game::perform };
                let outcome = perform(&mut game, &island.story, &action, &here);
                Acted(action, outcome.map(|outcome| (game, outcome)))
            });
            let is_declined = |Acted(_, result): &Acted| matches!(result, Err(Denial::Declined(_)));
            tries.find_or_first(|acted| !is_declined(acted)).expect("there is an action")
        }));
    }

    /// The area in which all of an action's things are to hand.
    fn scene_of(&self, action: &story::Action) -> Option<story::Name> {
        let game = &self.now.game;
        let has_all = |area: &&story::Name| {
            action
                .inputs
                .iter()
                .all(|&id| game.whereabouts(id).is_empty() || game.whereabouts(id).contains(area))
        };
        [self.here()].into_iter().chain(game.unlocked()).find(has_all).cloned()
    }

    /// Takes in what came of an action. Returns the board that must be solved first, if any.
    pub(super) fn conclude(
        &mut self,
        Acted(action, result): Acted,
        services: &mut Services,
    ) -> Option<Opening> {
        match result {
            Ok((game, outcome)) => self.show_outcome(&action, game, &outcome, services),
            Err(Denial::Locked(lock)) => return self.open_lock(&action, &lock),
            Err(Denial::Declined(refusal)) => {
                let subject = action.inputs.iter().find(|&&id| !self.is_player(id))?;
                self.show_card(*subject, vec![Words::Told(self.second_thoughts(&action, refusal))]);
            }
            Err(_) => {}
        }
        None
    }

    fn second_thoughts(&self, action: &story::Action, refusal: Refusal) -> String {
        let story = &self.island.story;
        match (refusal, &story.rules()[action.rule].fails) {
            (_, Some(fate)) => format!("You picture it. {fate} Perhaps not."),
            (Refusal::Needed(id), _) if self.is_player(id) => "That would work, but there is something to be done first, while you are as you are.".into(),
            (Refusal::Needed(id), _) => format!("That would work, but you are going to need {} for something else.", self.the(id)),
            (Refusal::TooSoon, _) => "That would work, but its time has not come.".into(),
            _ => "That might work, but you cannot see where it would leave you.".into(),
        }
    }

    fn show_outcome(
        &mut self,
        action: &story::Action,
        game: Game,
        outcome: &Outcome,
        services: &mut Services,
    ) {
        let (island, before, subject) = (self.island.clone(), self.now.clone(), action.inputs[0]);
        let rule = &island.story.rules()[action.rule];
        let (source, site) = (self.voice(rule, subject), self.prop(subject).map(|prop| prop.at));
        let objective = outcome.solved.first().and_then(|area| self.objective(area));
        let used = action.inputs.iter().rfind(|&&id| !self.is_player(id));
        self.handle(*used.unwrap_or(&subject), Cue::Use, services);
        self.now.game = game;
        let is_new = |id: &ThingId| before.game.thing(*id).is_none();
        // What replaces a thing, as a stump does a tree, stands where it stood.
        let mut vacated = site.filter(|_| self.now.game.thing(subject).is_none());
        for &id in outcome.outputs.iter().filter(|&&id| before.game.whereabouts(id).is_empty()) {
            if !self.now.game.whereabouts(id).is_empty() {
                let spot = vacated.take().unwrap_or_else(|| self.vacant_spot());
                self.now.spots.insert(id, spot.into());
            }
        }
        self.now.assemblies.retain(|pieces| pieces.iter().all(|id| !action.inputs.contains(id)));
        let gained = self
            .held()
            .map(|(id, _)| id)
            .filter(|id| outcome.outputs.first() == Some(id) || is_new(id));
        let gained: Vec<ThingId> = gained.collect();
        self.refresh(&services.jobs);
        self.record_recipe(&before, action, &gained);
        let said = rule.says.clone().map(|text| Note { source, text });
        if let Some(note) = &said {
            self.note(note.clone());
        }
        if self.is_guided() {
            self.caption = Some(self.caption_for(said, &gained));
        } else {
            self.show_result(&before, action, said, &gained);
        }
        self.remember(before);
        if let Some(area) = outcome.solved.first() {
            services.cues.write(Cue::Unlock);
            let (at, opener) =
                (site.unwrap_or(self.player()), self.opener(area, action, objective));
            self.triumph = (!self.is_won()).then_some(Triumph { at, opener });
        }
        let news = outcome.solved.first().map(|area| self.news_of(area, &outcome.unlocked));
        match (news, self.is_won(), &mut self.card) {
            (_, true, _) => *services.overlay = Overlay::Ending,
            // A notice would lie over the card.
            (Some(news), _, Some(card)) => card.words.push(Words::News(news)),
            (Some(news), _, None) => services.notices.inform(news),
            (None, ..) => {}
        }
    }

    fn caption_for(&self, said: Option<Note>, gained: &[ThingId]) -> Caption {
        let titles = gained.iter().map(|&id| self.title(id)).join(", ");
        let gained = (!gained.is_empty()).then(|| format!("In your bag: {titles}."));
        match said {
            Some(Note { source, text }) => Caption::Said(Note {
                source,
                text: format!("{text}  {}", gained.unwrap_or_default()),
            }),
            None => Caption::Plain(gained.unwrap_or("Done.".into())),
        }
    }

    /// The card of the thing that was acted on: what was said, what was got, and what it wants next.
    fn show_result(
        &mut self,
        before: &Moment,
        action: &story::Action,
        said: Option<Note>,
        gained: &[ThingId],
    ) {
        let subject = action.inputs[0];
        let was = before.game.thing(subject).map(|thing| thing.form.clone());
        let mut words = Vec::from_iter(said.map(|note| self.words(was.as_ref(), note)));
        let changed =
            action.inputs.iter().filter(|&&id| before.game.thing(id) != self.now.game.thing(id));
        words.extend(changed.filter_map(|&id| self.condition(id)).map(Words::Told));
        let shown = [subject]
            .into_iter()
            .chain(gained.iter().copied())
            .find(|&id| self.form(id).is_some() && !self.is_player(id));
        let Some(shown) = shown else {
            self.card = Some(Card { subject: None, words, choices: Vec::new() });
            return;
        };
        let wants = self.hear(shown);
        for &id in gained.iter().filter(|&&id| id != shown) {
            words.extend(self.form(id).cloned().map(Words::Gained));
            self.now.seen.insert(id);
        }
        words.extend(wants);
        self.show_card(shown, words);
    }

    fn record_recipe(&mut self, before: &Moment, action: &story::Action, gained: &[ThingId]) {
        let story = &self.island.story;
        let things = action
            .inputs
            .iter()
            .filter_map(|&id| before.game.thing(id))
            .filter(|thing| thing.form.facet().is_none());
        let mut text = things.map(|thing| thing.form.title(story)).join(" + ");
        if !gained.is_empty() {
            text = format!("{text} = {}", gained.iter().map(|&id| self.title(id)).join(" + "));
        }
        let recipe = Note { source: story.rules()[action.rule].action.clone(), text };
        if !self.now.recipes.contains(&recipe) {
            self.now.recipes.push(recipe);
        }
    }

    fn open_lock(&mut self, action: &story::Action, lock: &story::Lock) -> Option<Opening> {
        let (game, rule) = (&self.now.game, &self.island.story.rules()[action.rule]);
        let grade = i64::from(lock.difficulty.get()) + i64::from(game.difficulty().get())
            - NEUTRAL_DIFFICULTY;
        let board = LockBoard {
            title: rule.action.clone(),
            difficulty: Difficulty::try_from(grade.clamp(1, 5)).ok()?,
            // The same step of the same game is the same board, so the player can leave and return.
            seed: u64::from(crc32fast::hash(
                format!("{} {rule} {:?}", game.seed(), action.inputs).as_bytes(),
            )) % 1_000_000,
        };
        self.unlocking = Some(action.clone());
        Some(Opening::Lock {
            kind: puzzles::kind_names().into_iter().find(|kind| *kind == lock.kind)?,
            board,
        })
    }
}
