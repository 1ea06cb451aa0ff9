//! The backtracking search for one puzzle.

use std::{collections::BTreeMap, rc::Rc};

use itertools::Itertools;
use rand::seq::SliceRandom;

use super::{
    Draft, Prospects, Setting,
    choices::Choice,
    prospects::{Need, Want},
};
use crate::{
    search::{Budget, Exhausted, Random},
    story::{
        Form, Name, Step, Term, ThingId,
        rule::Origin,
        world::{Effect, Object},
    },
};

/// What one run of the search is after.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    /// Until the puzzle has this many steps, rules come before spawning.
    pub target: usize,
    pub least: usize,
    /// Whether a tool that is to hand rules out getting another.
    pub is_thrifty: bool,
    /// Whether a thing that can be spawned rules out walking to another area for it.
    pub stays_near: bool,
    /// Whether every order of a rule's inputs is tried, without which "none" proves nothing. One
    /// input may have to be had before another is put into the state that it needs.
    pub is_thorough: bool,
}

/// A thing as the puzzle so far would leave it.
pub(super) struct Imagined {
    pub object: Object,
    /// The longest chain of steps behind it.
    pub height: usize,
}

#[derive(Clone)]
pub(super) struct State {
    /// What differs from the setting's world; `None` is destroyed.
    changes: BTreeMap<ThingId, Option<Rc<Imagined>>>,
    pub spawns: Vec<(ThingId, Form)>,
    /// Each with the number of its rule.
    pub steps: Vec<(usize, Rc<Step>)>,
    /// Inputs that stand, waiting for their rules. Until then nothing else may alter them.
    pub standing: Vec<ThingId>,
    /// Steps made or waiting for inputs.
    pub planned: usize,
    next_id: ThingId,
}

/// A list that shares its tail.
pub(super) struct Chain<T>(T, Link<T>);

type Link<T> = Option<Rc<Chain<T>>>;

fn cons<T>(head: T, tail: &Link<T>) -> Link<T> {
    Some(Rc::new(Chain(head, tail.clone())))
}

/// A thing to be got.
pub(super) struct Errand {
    pub want: Want,
    /// How many more rules may be chained below.
    pub depth: usize,
    /// Whether its rule will destroy or change it.
    pub is_altered: bool,
    /// Whether it outlives its rule.
    pub is_kept: bool,
    /// How many inputs of the same rule, or terms of the goal, stand already.
    pub siblings: usize,
    /// The numbers of the rules that must be used in getting it.
    pub owes: Vec<usize>,
    /// The needs that this one serves.
    purposes: Link<Need>,
}

impl Errand {
    pub fn is_goal(&self) -> bool {
        self.purposes.is_none()
    }

    pub fn serves(&self, need: Need) -> bool {
        std::iter::successors(self.purposes.as_deref(), |chain| chain.1.as_deref())
            .any(|chain| chain.0 == need)
    }
}

enum Task {
    Get(Errand),
    /// The rule's inputs stand, in the given order; play it, and its main output must meet the need.
    Play {
        rule: usize,
        order: Vec<usize>,
        meets: Need,
        depth: usize,
    },
}

pub(super) struct Search<'a> {
    pub setting: &'a Setting<'a>,
    pub prospects: Prospects<'a>,
    /// The things of the setting's world, by item.
    usable: BTreeMap<&'a Name, Vec<(ThingId, Rc<Imagined>)>>,
    pub goal: Vec<Term>,
    pub aim: Aim,
    /// The fewest and the most steps of all the puzzles met, long enough or not.
    pub lengths: Option<(usize, usize)>,
}

impl<'a> Search<'a> {
    pub fn new(setting: &'a Setting<'a>) -> Self {
        let mut usable = BTreeMap::<&Name, Vec<_>>::new();
        // Sorted, so that the puzzle does not depend on which of two equal things was used up.
        for (id, object) in setting.later.things.iter().sorted_by_key(|(_, object)| *object) {
            let imagined = Rc::new(Imagined { object: object.clone(), height: 0 });
            usable.entry(object.form.item()).or_default().push((*id, imagined));
        }
        let mut prospects =
            Prospects::new(setting.story, setting.area, setting.later.things.values().cloned());
        prospects.bans = setting.bans();
        let aim =
            Aim { target: 0, least: 0, is_thrifty: false, stays_near: false, is_thorough: false };
        Self { setting, prospects, usable, goal: Vec::new(), aim, lengths: None }
    }

    /// Whether a goal is met already, or will be by an open puzzle.
    pub fn is_foreseen(&self, goal: &[Term]) -> bool {
        let Setting { story, now, later, foreseen, .. } = self.setting;
        match goal {
            [term] => foreseen.iter().any(|form| form.matches(term, story)),
            _ => [now, later].iter().any(|world| world.meeting(story, goal, &[]).is_some()),
        }
    }

    pub fn is_worth_trying(&mut self, goal: &[Term]) -> bool {
        !self.is_foreseen(goal) && self.prospects.can_reach(goal, self.setting.area.max_depth)
    }

    pub fn run(
        &mut self,
        goal: &[Term],
        aim: Aim,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Draft>, Exhausted> {
        (self.goal, self.aim) = (goal.to_vec(), aim);
        let Setting { story, area, later, owed, .. } = self.setting;
        let state = State {
            changes: BTreeMap::new(),
            spawns: Vec::new(),
            steps: Vec::new(),
            standing: Vec::new(),
            planned: 0,
            next_id: later.next_id,
        };
        let wants: Vec<Want> = goal.iter().map(|term| self.prospects.want(term)).collect();
        let owed: Vec<usize> =
            owed.iter().filter_map(|thread| Some(thread.rules(story).next()?.number)).collect();
        let Some(owes) = self.share_out(&owed, &wants, area.max_depth, random) else {
            return Ok(None);
        };
        for order in self.orders(wants.len(), random) {
            let mut agenda = None;
            for (siblings, &term) in order.iter().enumerate().rev() {
                let errand = Errand {
                    want: wants[term],
                    depth: area.max_depth,
                    is_altered: false,
                    is_kept: false,
                    siblings,
                    owes: owes[term].clone(),
                    purposes: None,
                };
                agenda = cons(Task::Get(errand), &agenda);
            }
            if let Some(draft) = self.work(state.clone(), &agenda, random, budget)? {
                return Ok(Some(draft));
            }
        }
        Ok(None)
    }

    fn orders(
        &self,
        count: usize,
        random: &mut Random,
    ) -> impl Iterator<Item = Vec<usize>> + use<> {
        let mut first: Vec<usize> = (0..count).collect();
        first.shuffle(random);
        let others =
            self.aim.is_thorough.then(|| first.clone().into_iter().permutations(count).skip(1));
        [first].into_iter().chain(others.into_iter().flatten())
    }

    fn work(
        &mut self,
        state: State,
        agenda: &Link<Task>,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Draft>, Exhausted> {
        budget.spend(1)?;
        let Some(Chain(task, rest)) = agenda.as_deref() else { return Ok(self.finish(state)) };
        let errand = match task {
            Task::Get(errand) => errand,
            Task::Play { rule, order, meets, depth } => {
                let played = self.play(state, *rule, order, *meets, *depth, rest.is_none());
                return played.map_or(Ok(None), |state| self.work(state, rest, random, budget));
            }
        };
        for choice in self.choices(errand, &state, random) {
            let mut state = state.clone();
            let found = match choice {
                Choice::Reuse(id) => {
                    state.standing.push(id);
                    self.work(state, rest, random, budget)?
                }
                Choice::Spawn(form) => {
                    let id = state.next_id.advance();
                    let object =
                        Object::new(form.clone(), &self.setting.area.name, self.setting.story);
                    state.changes.insert(id, Some(Rc::new(Imagined { object, height: 0 })));
                    state.spawns.push((id, form));
                    state.standing.push(id);
                    self.work(state, rest, random, budget)?
                }
                Choice::Make(meets, way) => {
                    state.planned += 1;
                    let rule = &self.setting.story.rules()[way.rule];
                    let owed: Vec<usize> =
                        errand.owes.iter().copied().filter(|&owed| owed != rule.number).collect();
                    let Some(owes) = self.share_out(&owed, &way.inputs, errand.depth - 1, random)
                    else {
                        continue;
                    };
                    let (purposes, mut found) = (cons(meets, &errand.purposes), None);
                    for order in self.orders(way.inputs.len(), random) {
                        let play = Task::Play {
                            rule: way.rule,
                            order: order.clone(),
                            meets,
                            depth: errand.depth,
                        };
                        let mut agenda = cons(play, rest);
                        for (siblings, &input) in order.iter().enumerate().rev() {
                            let errand = Errand {
                                want: way.inputs[input],
                                depth: errand.depth - 1,
                                is_altered: rule.alters(input),
                                is_kept: rule.fate(input).is_some(),
                                siblings,
                                owes: owes[input].clone(),
                                purposes: purposes.clone(),
                            };
                            agenda = cons(Task::Get(errand), &agenda);
                        }
                        found = self.work(state.clone(), &agenda, random, budget)?;
                        if found.is_some() {
                            break;
                        }
                    }
                    found
                }
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    fn finish(&mut self, state: State) -> Option<Draft> {
        let length = state.steps.len();
        let draft = || Draft {
            goal: self.goal.clone(),
            spawns: state.spawns.clone(),
            steps: state.steps.iter().map(|(_, step)| Step::clone(step)).collect(),
            next_id: state.next_id,
            shortfall: None,
        };
        if self.goal.len() > 1 && !self.setting.ends_rightly(&draft()) {
            return None;
        }
        let mut draft = (length >= self.aim.least).then(draft);
        let (fewest, most) = self.lengths.unwrap_or((length, length));
        self.lengths = Some((fewest.min(length), most.max(length)));
        Step::link(&mut draft.as_mut()?.steps);
        draft
    }

    /// The things of one item as they now stand in the imagined world.
    pub fn things<'s>(
        &'s self,
        item: &'s Name,
        state: &'s State,
    ) -> impl Iterator<Item = (ThingId, &'s Rc<Imagined>)> {
        let real = self.usable.get(item).into_iter().flatten().map(|(id, thing)| (*id, thing));
        let changed = state.changes.iter().filter_map(|(id, thing)| Some((*id, thing.as_ref()?)));
        real.filter(|(id, _)| !state.changes.contains_key(id))
            .chain(changed.filter(move |(_, thing)| thing.object.form.item() == item))
    }

    /// A thing and its height.
    pub fn thing<'s>(&'s self, id: ThingId, state: &'s State) -> Option<(&'s Object, usize)> {
        match state.changes.get(&id) {
            Some(changed) => changed.as_ref().map(|thing| (&thing.object, thing.height)),
            None => self.setting.later.things.get(&id).map(|object| (object, 0)),
        }
    }

    /// Whether a thing must stay as it is: for a rule that waits, or for another area's thread.
    pub fn is_spoken_for(&self, id: ThingId, state: &State) -> bool {
        state.standing.contains(&id)
            || self.setting.reserved.iter().any(|thread| thread.subject == id)
    }

    pub fn is_spent(&self, rule: usize, state: &State) -> bool {
        let rule = &self.setting.story.rules()[rule];
        rule.once
            && (self.setting.later.spent.contains(&rule.key)
                || state.steps.iter().any(|(number, _)| *number == rule.number))
    }

    /// Whether a form would end this puzzle or another before its time.
    pub fn is_spoiler(&self, form: &Form, is_last: bool) -> bool {
        self.setting.meets_another_goal(form)
            || matches!(&self.goal[..], [term] if !is_last && form.matches(term, self.setting.story))
    }

    /// Plays a rule forwards on the inputs that stand. `None` if that goes wrong in any way.
    fn play(
        &self,
        mut state: State,
        index: usize,
        order: &[usize],
        meets: Need,
        depth: usize,
        is_last: bool,
    ) -> Option<State> {
        let (story, rule) = (self.setting.story, &self.setting.story.rules()[index]);
        let stood = state.standing.split_off(state.standing.len() - order.len());
        let mut ids = stood.clone();
        for (&input, id) in order.iter().zip(stood) {
            ids[input] = id;
        }
        let (objects, heights): (Vec<&Object>, Vec<usize>) =
            ids.iter().map(|&id| self.thing(id, &state)).collect::<Option<_>>()?;
        let effect = Effect::of(story, rule, &objects, &self.setting.area.name)?;
        let height = 1 + heights.into_iter().max()?;
        let changes_nothing =
            matches!(rule.origins[0], Origin::Kept(input) if *objects[input] == effect.outputs[0]);
        if changes_nothing
            || (1..ids.len()).any(|input| ids[..input].contains(&ids[input]))
            || height > depth
            || self.is_spent(index, &state)
            || !effect.outputs[0].form.matches(self.prospects.term(meets), story)
            || effect.outputs.iter().any(|output| self.is_spoiler(&output.form, is_last))
            || effect.altered.iter().any(|one| self.is_spoken_for(ids[one.input], &state))
        {
            return None;
        }
        let step = Step::new(rule, ids, &effect, |_| state.next_id.advance());
        state.changes.extend(effect.altered.iter().map(|one| (step.inputs[one.input], None)));
        for (id, object) in step.output_ids().zip(effect.outputs).filter(|(id, _)| step.writes(*id))
        {
            state.changes.insert(id, Some(Rc::new(Imagined { object, height })));
        }
        state.standing.push(step.outputs[0].0);
        state.steps.push((rule.number, Rc::new(step)));
        Some(state)
    }
}
