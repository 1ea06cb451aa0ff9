//! The backtracking search for one puzzle.

use std::{collections::BTreeMap, rc::Rc};

use rand::seq::SliceRandom;

use super::Prospects;
use crate::{
    search::{Budget, Exhausted, Random},
    story::{Area, Form, Game, Name, Place, Step, Story, Term, ThingId, rule::Origin},
};

/// A finished puzzle that has not touched the world yet.
pub(in crate::story) struct Draft {
    pub goal: Term,
    pub spawns: Vec<(ThingId, Form)>,
    pub steps: Vec<Step>,
    pub next_id: ThingId,
}

/// A thing as the puzzle so far would leave it.
#[derive(Clone)]
struct Imagined {
    form: Form,
    /// The area it cannot be carried out of.
    fixed_in: Option<Name>,
    /// The longest chain of steps behind it.
    height: usize,
    /// Whether another open puzzle needs it as it is.
    is_shared: bool,
}

#[derive(Clone)]
struct State {
    /// What differs from the real world; `None` is destroyed.
    changes: BTreeMap<ThingId, Option<Rc<Imagined>>>,
    spawns: Vec<(ThingId, Form)>,
    steps: Vec<Rc<Step>>,
    /// Inputs that stand, waiting for their rules. Until then nothing else may alter them.
    standing: Vec<ThingId>,
    /// Steps made or waiting for inputs.
    planned: usize,
    next_id: ThingId,
}

/// A list that shares its tail.
struct Chain<T>(T, Option<Rc<Chain<T>>>);

type Link<T> = Option<Rc<Chain<T>>>;

fn cons<T>(head: T, tail: &Link<T>) -> Link<T> {
    Some(Rc::new(Chain(head, tail.clone())))
}

struct Need {
    term: Term,
    /// How many more rules may be chained below.
    depth: usize,
    /// Whether its rule will destroy or change it.
    is_altered: bool,
    /// How many inputs of the same rule stand already.
    siblings: usize,
    /// The needs that this one serves.
    purposes: Link<Term>,
}

enum Task {
    Meet(Need),
    /// The rule's inputs stand, in the given order; play it, and its main output must meet the term.
    Play {
        rule: usize,
        order: Vec<usize>,
        meets: Term,
        depth: usize,
    },
}

enum Way {
    Reuse(ThingId),
    Make(Term, usize, Vec<Term>),
    Spawn(Form),
}

pub(super) struct Search<'a> {
    story: &'a Story,
    area: &'a Area,
    /// The real things that this puzzle may use, by item.
    usable: BTreeMap<Name, Vec<(ThingId, Rc<Imagined>)>>,
    /// Every form that exists in reach or that an open puzzle will make.
    foreseen: Vec<Form>,
    /// Nothing but the last step may meet one of these: the other open goals, and then this one.
    goals: Vec<Term>,
    prospects: Prospects<'a>,
    first_id: ThingId,
    target: usize,
}

impl<'a> Search<'a> {
    pub fn new(story: &'a Story, game: &Game, area: &'a Area) -> Self {
        let mut usable = BTreeMap::<Name, Vec<_>>::new();
        for (id, thing) in game
            .things_in_reach()
            .filter(|(id, _)| !game.puzzles().any(|(_, puzzle)| puzzle.claims(*id)))
        {
            let fixed_in = match &thing.place {
                Place::In(area) if !thing.form.is_carryable(story) => Some(area.clone()),
                _ => None,
            };
            let is_shared = game.puzzles().any(|(_, puzzle)| puzzle.will_use(id));
            usable.entry(thing.form.item().clone()).or_default().push((
                id,
                Rc::new(Imagined { form: thing.form.clone(), fixed_in, height: 0, is_shared }),
            ));
        }
        let promised = game
            .puzzles()
            .flat_map(|(_, puzzle)| puzzle.remaining())
            .flat_map(|step| step.outputs.iter().map(|(_, form)| form));
        Self {
            story,
            area,
            prospects: Prospects::new(
                story,
                &area.name,
                usable.values().flatten().map(|(_, thing)| thing.form.clone()),
            ),
            usable,
            foreseen: game
                .things_in_reach()
                .map(|(_, thing)| &thing.form)
                .chain(promised)
                .cloned()
                .collect(),
            goals: game.puzzles().map(|(_, puzzle)| puzzle.goal().clone()).collect(),
            first_id: game.next_id(),
            target: 0,
        }
    }

    /// Whether a goal is not met or promised already, and is within the depth limit.
    pub fn is_worth_trying(&mut self, goal: &Term) -> bool {
        !self.foreseen.iter().any(|form| form.matches(goal, self.story))
            && self.prospects.can_have(goal, self.area.max_depth)
    }

    pub fn run(
        &mut self,
        goal: &Term,
        target: usize,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Draft>, Exhausted> {
        self.target = target;
        self.goals.push(goal.clone());
        let state = State {
            changes: BTreeMap::new(),
            spawns: Vec::new(),
            steps: Vec::new(),
            standing: Vec::new(),
            planned: 0,
            next_id: self.first_id,
        };
        let need = Need {
            term: goal.clone(),
            depth: self.area.max_depth,
            is_altered: false,
            siblings: 0,
            purposes: None,
        };
        let found = self.work(state, &cons(Task::Meet(need), &None), random, budget);
        self.goals.pop();
        Ok(found?.map(|state| Draft {
            goal: goal.clone(),
            spawns: state.spawns,
            steps: state.steps.into_iter().map(Rc::unwrap_or_clone).collect(),
            next_id: state.next_id,
        }))
    }

    fn work(
        &mut self,
        state: State,
        agenda: &Link<Task>,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<State>, Exhausted> {
        let Some(Chain(task, rest)) = agenda.as_deref() else {
            return Ok((state.steps.len() >= self.area.step_limits().0).then_some(state));
        };
        budget.spend(1)?;
        let need = match task {
            Task::Meet(need) => need,
            Task::Play { rule, order, meets, depth } => {
                return self
                    .play(state, *rule, order, meets, *depth, rest.is_none())
                    .map_or(Ok(None), |state| self.work(state, rest, random, budget));
            }
        };
        for way in self.ways(need, &state, random) {
            let (mut state, mut agenda) = (state.clone(), rest.clone());
            match way {
                Way::Reuse(id) => state.standing.push(id),
                Way::Spawn(form) => {
                    let id = state.next_id.advance();
                    let fixed_in = (!form.is_carryable(self.story)).then(|| self.area.name.clone());
                    state.changes.insert(
                        id,
                        Some(Rc::new(Imagined {
                            form: form.clone(),
                            fixed_in,
                            height: 0,
                            is_shared: false,
                        })),
                    );
                    state.spawns.push((id, form));
                    state.standing.push(id);
                }
                Way::Make(meets, rule, inputs) => {
                    // One input may have to be had before another is put into the state it needs.
                    let mut order: Vec<usize> = (0..inputs.len()).collect();
                    order.shuffle(random);
                    let purposes = cons(meets.clone(), &need.purposes);
                    agenda = cons(
                        Task::Play { rule, order: order.clone(), meets, depth: need.depth },
                        &agenda,
                    );
                    for (siblings, &input) in order.iter().enumerate().rev() {
                        let is_altered = self.story.rules()[rule].alters(input);
                        agenda = cons(
                            Task::Meet(Need {
                                term: inputs[input].clone(),
                                depth: need.depth - 1,
                                is_altered,
                                siblings,
                                purposes: purposes.clone(),
                            }),
                            &agenda,
                        );
                    }
                    state.planned += 1;
                }
            }
            if let Some(finished) = self.work(state, &agenda, random, budget)? {
                return Ok(Some(finished));
            }
        }
        Ok(None)
    }

    /// The things of one item as they now stand in the imagined world.
    fn things<'s>(
        &'s self,
        item: &'s Name,
        state: &'s State,
    ) -> impl Iterator<Item = (ThingId, &'s Rc<Imagined>)> {
        let real = self
            .usable
            .get(item)
            .into_iter()
            .flatten()
            .filter(|(id, _)| !state.changes.contains_key(id))
            .map(|(id, thing)| (*id, thing));
        real.chain(
            state
                .changes
                .iter()
                .filter_map(|(id, thing)| Some((*id, thing.as_ref()?)))
                .filter(move |(_, thing)| thing.form.item() == item),
        )
    }

    fn thing(&self, id: ThingId, state: &State) -> Option<Rc<Imagined>> {
        let real = || {
            self.usable
                .values()
                .flatten()
                .find(|(other, _)| *other == id)
                .map(|(_, thing)| thing.clone())
        };
        state.changes.get(&id).map_or_else(real, Clone::clone)
    }

    /// How a need might be met, in the order to try: by what exists, by a rule, by spawning.
    /// Once the puzzle is long enough, spawning comes before rules.
    fn ways(&mut self, need: &Need, state: &State, random: &mut Random) -> Vec<Way> {
        let mut bindings: Vec<Term> = self.prospects.bindings(&need.term).collect();
        bindings.shuffle(random);
        bindings.sort_by_key(|binding| !self.prospects.has_any(&binding.kind));
        let (is_goal, siblings) =
            (need.purposes.is_none(), &state.standing[state.standing.len() - need.siblings..]);
        let site = siblings.iter().find_map(|&id| self.thing(id, state)?.fixed_in.clone());
        let (mut reuses, mut makes, mut spawns) = (Vec::new(), Vec::new(), Vec::new());
        for binding in bindings {
            for (id, thing) in self.things(&binding.kind, state).filter(|_| !is_goal) {
                let is_spoken_for = if need.is_altered {
                    thing.is_shared || state.standing.contains(&id)
                } else {
                    siblings.contains(&id)
                };
                let is_elsewhere =
                    thing.fixed_in.is_some() && site.is_some() && thing.fixed_in != site;
                if !is_spoken_for
                    && !is_elsewhere
                    && thing.height <= need.depth
                    && thing.form.matches(&binding, self.story)
                {
                    reuses.push(Way::Reuse(id));
                }
            }
            // To need a thing in order to get that same thing would be no puzzle.
            if std::iter::successors(need.purposes.as_deref(), |chain| chain.1.as_deref())
                .any(|chain| chain.0 == binding)
            {
                continue;
            }
            if state.planned < self.area.step_limits().1 {
                let mut ways = self.prospects.ways_to(&binding, need.depth);
                ways.shuffle(random);
                makes.extend(
                    ways.into_iter().map(|(rule, inputs)| Way::Make(binding.clone(), rule, inputs)),
                );
            }
            spawns.extend(
                self.prospects
                    .spawn(&binding)
                    .filter(|form| !is_goal && !self.meets_a_goal(form))
                    .map(Way::Spawn),
            );
        }
        reuses.shuffle(random);
        let (second, third) =
            if state.planned < self.target { (makes, spawns) } else { (spawns, makes) };
        reuses.into_iter().chain(second).chain(third).collect()
    }

    fn meets_a_goal(&self, form: &Form) -> bool {
        self.goals.iter().any(|goal| form.matches(goal, self.story))
    }

    /// Plays a rule forwards on the inputs that stand. `None` if that goes wrong in any way.
    fn play(
        &self,
        mut state: State,
        index: usize,
        order: &[usize],
        meets: &Term,
        depth: usize,
        is_last: bool,
    ) -> Option<State> {
        let (story, rule) = (self.story, &self.story.rules()[index]);
        let stood = state.standing.split_off(state.standing.len() - order.len());
        let mut ids = stood.clone();
        for (&input, id) in order.iter().zip(stood) {
            ids[input] = id;
        }
        let things: Vec<Rc<Imagined>> =
            ids.iter().map(|&id| self.thing(id, &state)).collect::<Option<_>>()?;
        let forms =
            rule.apply(&things.iter().map(|thing| &thing.form).collect::<Vec<_>>(), story)?;
        let height = 1 + things.iter().map(|thing| thing.height).max()?;

        let mut sites = things.iter().filter_map(|thing| thing.fixed_in.clone());
        let site = sites.next().or_else(|| {
            forms.iter().any(|form| !form.is_carryable(story)).then(|| self.area.name.clone())
        });
        let is_spoiler = |form: &Form| {
            self.goals[..self.goals.len() - usize::from(is_last)]
                .iter()
                .any(|goal| form.matches(goal, story))
        };
        let is_repeated = (1..ids.len()).any(|input| ids[..input].contains(&ids[input]));
        let changes_nothing =
            matches!(rule.origins[0], Origin::Kept(input) if things[input].form == forms[0]);
        if is_repeated
            || changes_nothing
            || height > depth
            || sites.any(|other| Some(other) != site)
            || !forms[0].matches(meets, story)
            || forms.iter().any(is_spoiler)
        {
            return None;
        }

        let alters: Vec<ThingId> = (0..ids.len())
            .filter(|&input| {
                rule.fate(input).is_none_or(|output| forms[output] != things[input].form)
            })
            .map(|input| ids[input])
            .collect();
        if ids.iter().zip(&things).any(|(id, thing)| {
            alters.contains(id) && (thing.is_shared || state.standing.contains(id))
        }) {
            return None;
        }
        state.changes.extend(alters.iter().map(|&id| (id, None)));
        let mut outputs = Vec::new();
        for (form, origin) in forms.into_iter().zip(&rule.origins) {
            let id = if let Origin::Kept(input) = *origin {
                ids[input]
            } else {
                state.next_id.advance()
            };
            if !ids.contains(&id) || alters.contains(&id) {
                let fixed_in = site.clone().filter(|_| !form.is_carryable(story));
                state.changes.insert(
                    id,
                    Some(Rc::new(Imagined {
                        form: form.clone(),
                        fixed_in,
                        height,
                        is_shared: false,
                    })),
                );
            }
            outputs.push((id, form));
        }
        state.standing.push(outputs[0].0);
        let step = Step::new(rule, ids, outputs, alters, site, state.steps.iter().map(Rc::as_ref));
        state.steps.push(Rc::new(step));
        Some(state)
    }
}
