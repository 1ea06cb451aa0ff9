//! Random grammars with every construct, and a brute-force reading of them that knows only their text.

use std::collections::{BTreeSet, HashSet, VecDeque};

use proptest::{collection::vec, option, prelude::*, sample::Index};
use puzzles::story::{Game, Story, ThingId, Value};

/// The last is the player, and the two before it cannot be carried.
const ITEMS: usize = 9;
const PLAYER: usize = 8;
const FIXED: usize = 6;
/// The one item with a count, and the one that is spawned on a table.
const COUNTED: usize = 7;
pub const ON_TABLE: usize = 4;
/// Spawned only after the first area, so that there can be threads.
const LATE: [usize; 2] = [2, 3];
const AREAS: usize = 3;
const MOST_STATES: usize = 300;
const MOST_COUNT: i64 = 12;

/// An item, whether it is asked or made to be `on`, and the least count or the change to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Pattern(usize, Option<bool>, i64);

#[derive(Clone, Debug)]
struct Rule {
    inputs: Vec<Pattern>,
    outputs: Vec<Pattern>,
    once: bool,
    /// Whether its main output goes to the bag.
    to_bag: bool,
}

#[derive(Clone, Debug)]
pub struct Grammar {
    spawnable: Vec<bool>,
    rules: Vec<Rule>,
    /// Each area's goals and scenery. The first opens the other two at once.
    areas: Vec<(Vec<Vec<Pattern>>, Vec<usize>)>,
    is_shared: bool,
    pub tables: usize,
    pub branches: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Object {
    item: usize,
    on: bool,
    count: i64,
    /// A bit for each area that it stands in; 0 if it goes with the player.
    homes: u8,
}

/// Sorted objects, and the rules that are spent.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct World(Vec<Object>, BTreeSet<usize>);

fn rules() -> impl Strategy<Value = Rule> {
    let pattern = || {
        (0..ITEMS, option::weighted(0.3, any::<bool>()), 0..3_i64).prop_map(|(item, on, count)| {
            match item {
                PLAYER => Pattern(item, on.or(Some(count > 0)), 0),
                _ => Pattern(item, on, if item == COUNTED { count } else { 0 }),
            }
        })
    };
    let flag = |chance| prop::bool::weighted(chance);
    (vec((pattern(), any::<bool>()), 1..3), pattern(), flag(0.2), flag(0.1)).prop_map(
        |(mut inputs, main, once, to_bag)| {
            inputs.dedup_by(|(a, _), (b, _)| a.0 == PLAYER && b.0 == PLAYER);
            // A main output that is also an input has to change it.
            let same = inputs.iter().map(|(input, _)| input).find(|input| input.0 == main.0);
            let change = if main.0 == COUNTED { [1, 1, -1][main.2 as usize] } else { 0 };
            let on =
                same.filter(|_| change == 0).map_or(main.1, |input| Some(input.1 != Some(true)));
            let kept =
                inputs.iter().filter(|(input, keep)| *keep && ![main.0, PLAYER].contains(&input.0));
            Rule {
                outputs: [Pattern(main.0, on, change)]
                    .into_iter()
                    .chain(kept.map(|(input, _)| Pattern(input.0, None, 0)))
                    .collect(),
                inputs: inputs.iter().map(|(input, _)| *input).collect(),
                once,
                to_bag: to_bag && main.0 != PLAYER,
            }
        },
    )
}

/// The rules whose products a goal asks for.
type Picks = (Index, Option<Index>);

pub fn grammars() -> impl Strategy<Value = Grammar> {
    let goal = (any::<Index>(), option::weighted(0.25, any::<Index>()));
    let area = (vec(goal, 3), vec(0..PLAYER, 0..3), prop::bool::weighted(0.1));
    let settings = (
        any::<bool>(),
        prop::bool::weighted(0.3),
        1..3_usize,
        prop::sample::select(&[1, 1, 1, 2][..]),
    );
    (vec(prop::bool::weighted(0.7), ITEMS), vec(rules(), 8..16), vec(area, AREAS), settings)
        .prop_map(|(spawnable, rules, areas, (is_shared, has_plants, tables, branches))| {
            let product = |rule: &Index| {
                let Pattern(item, on, change) = rule.get(&rules).outputs[0];
                Pattern(item, on, 2 * change.max(0))
            };
            let area = |(index, (goals, scenery, has_none)): (usize, (Vec<Picks>, _, bool))| {
                let goals = goals.iter().filter(|_| index == 0 || !has_none);
                (
                    goals
                        .map(|(first, second)| {
                            [first].into_iter().chain(second).map(product).collect()
                        })
                        .collect(),
                    scenery,
                )
            };
            let areas = areas.into_iter().enumerate().map(area).collect();
            Grammar { spawnable, areas, rules, is_shared, tables, branches }.planted(has_plants)
        })
}

impl Pattern {
    fn text(&self, is_output: bool) -> String {
        let name = if self.0 == PLAYER { "Player".into() } else { format!("I{}", self.0) };
        let count = match self.2 {
            0 => None,
            ..0 => Some("n -= 1".into()),
            count => Some(format!("n {} {count}", if is_output { "+=" } else { ">=" })),
        };
        let entries: Vec<String> =
            self.1.map(|on| format!("on: {on}")).into_iter().chain(count).collect();
        if entries.is_empty() { name } else { format!("{name}[{}]", entries.join(", ")) }
    }

    fn fits(&self, object: &Object) -> bool {
        object.item == self.0 && self.1.is_none_or(|on| on == object.on) && object.count >= self.2
    }
}

fn goal_text(goal: &[Pattern]) -> String {
    goal.iter().map(|pattern| pattern.text(false)).collect::<Vec<_>>().join(", ")
}

fn number(name: &str) -> usize {
    name[1..].parse().unwrap_or(PLAYER)
}

/// Every way to take a different object for each pattern.
fn choices(
    objects: &[Object],
    patterns: &[Pattern],
    fits: impl Fn(&Object) -> bool + Copy,
) -> Vec<Vec<usize>> {
    let Some((last, rest)) = patterns.split_last() else { return vec![Vec::new()] };
    let longer = |chosen: Vec<usize>| {
        let free = (0..objects.len())
            .filter(|at| !chosen.contains(at) && last.fits(&objects[*at]) && fits(&objects[*at]));
        free.map(|at| [&chosen[..], &[at]].concat()).collect::<Vec<_>>()
    };
    choices(objects, rest, fits).into_iter().flat_map(longer).collect()
}

impl Grammar {
    /// Chance seldom gives a branching puzzle or a thread, so one of each may be put among its rules.
    fn planted(mut self, has_plants: bool) -> Self {
        let [plain, on] = [None, Some(true)].map(|on| move |item| Pattern(item, on, 0));
        if has_plants {
            let plants = [
                (vec![plain(0)], on(0)),
                (vec![plain(1)], on(1)),
                (vec![on(0), on(1)], on(ON_TABLE)),
                (vec![plain(FIXED), plain(LATE[0])], on(5)),
            ];
            self.rules.extend(plants.map(|(inputs, main)| Rule {
                inputs,
                outputs: vec![main],
                once: false,
                to_bag: false,
            }));
            self.spawnable[..=LATE[0]].fill(true);
            self.areas[0].0 = vec![vec![on(ON_TABLE)]];
            self.areas[0].1.push(FIXED);
            self.areas[1].0.push(vec![on(5)]);
        }
        self
    }

    pub fn story(&self) -> Option<Story> {
        let item = |item: usize| {
            let areas: &[&str] = if LATE.contains(&item) { &["A1", "A2"] } else { &[] };
            let (carryable, spawnable, shared) =
                (item < FIXED, self.spawnable[item], self.is_shared && item == FIXED);
            let sort = if item == ON_TABLE { "table" } else { "floor" };
            format!(
                r#"(name: "I{item}", props: {{"on": false, "n": 0}}, carryable: {carryable}, spawnable: {spawnable},
                    shared: {shared}, spawn_on: "{sort}", areas: {areas:?}),"#
            )
        };
        let rule = |(number, Rule { inputs, outputs, once, to_bag }): (usize, &Rule)| {
            let terms = |patterns: &[Pattern], is_output| {
                patterns.iter().map(|pattern| pattern.text(is_output)).collect::<Vec<_>>()
            };
            let to_bag = Vec::from_iter(to_bag.then(|| format!("I{}", outputs[0].0)));
            format!(
                r#"(action: "R{number}", inputs: {:?}, outputs: {:?}, once: {once}, to_bag: {to_bag:?}),"#,
                terms(inputs, false),
                terms(outputs, true)
            )
        };
        let area = |(index, (goals, scenery)): (usize, &(Vec<Vec<Pattern>>, Vec<usize>))| {
            let goals: String =
                goals.iter().map(|goal| format!("(term: {:?}),", goal_text(goal))).collect();
            let scenery: Vec<String> = scenery.iter().map(|item| format!("I{item}")).collect();
            let opening = if index == 0 { r#"start: true, connects: ["A1", "A2"],"# } else { "" };
            format!(
                r#"(name: "A{index}", {opening} goals: [{goals}], max_depth: 3, scenery: {scenery:?}, places: {{"table": {}}}, branches: {}),"#,
                self.tables, self.branches
            )
        };
        let [items, rules, areas]: [String; 3] = [
            (0..PLAYER).map(item).collect::<String>(),
            self.rules.iter().enumerate().map(rule).collect(),
            self.areas.iter().enumerate().map(area).collect(),
        ]
        .map(|list| format!("[{list}]"));
        let files = [
            ("items.ron", &*items),
            ("rules.ron", &rules),
            ("areas.ron", &areas),
            ("story.ron", "(threads: 1)"),
        ];
        Story::read_files(&files).ok()
    }

    /// Every world that one rule can lead to, with the rule and the things that it gave.
    pub fn successors(
        &self,
        World(objects, spent): &World,
        areas: u8,
    ) -> Vec<(World, usize, Vec<Object>)> {
        let mut all = Vec::new();
        for (number, rule) in
            self.rules.iter().enumerate().filter(|(number, _)| !spent.contains(number))
        {
            let mut inputs = rule.inputs.clone();
            let mut outputs = rule.outputs.clone();
            // The player is always there, and always stays.
            match [&inputs, &outputs].map(|side| side.iter().any(|pattern| pattern.0 == PLAYER)) {
                [false, true] => inputs.push(Pattern(PLAYER, None, 0)),
                [true, false] => outputs.push(Pattern(PLAYER, None, 0)),
                _ => {}
            }
            for here in (0..AREAS).map(|area| 1 << area).filter(|here| areas & here != 0) {
                for chosen in choices(objects, &inputs, |object| {
                    object.homes == 0 || object.homes & here != 0
                }) {
                    let mut unpaired: Vec<Object> =
                        chosen.iter().map(|&index| objects[index]).collect();
                    let give = |(index, &Pattern(item, on, change)): (usize, &Pattern)| {
                        let homes = if (FIXED..PLAYER).contains(&item) { here } else { 0 };
                        let was = unpaired
                            .iter()
                            .position(|object| object.item == item)
                            .map(|index| unpaired.remove(index));
                        let was = was.unwrap_or(Object { item, on: false, count: 0, homes });
                        let homes = if rule.to_bag && index == 0 { 0 } else { was.homes };
                        Object { item, on: on.unwrap_or(was.on), count: was.count + change, homes }
                    };
                    let given: Vec<Object> = outputs.iter().enumerate().map(give).collect();
                    let rest = (0..objects.len())
                        .filter(|index| !chosen.contains(index))
                        .map(|index| objects[index]);
                    let mut next = World(
                        rest.chain(given.clone()).collect(),
                        spent.iter().copied().chain(rule.once.then_some(number)).collect(),
                    );
                    next.0.sort_unstable();
                    all.extend(
                        given
                            .iter()
                            .all(|object| (0..=MOST_COUNT).contains(&object.count))
                            .then_some((next, number, given)),
                    );
                }
            }
        }
        all
    }

    /// A game's world within some areas. `used` are the rules that have been used in it.
    pub fn world(&self, story: &Story, game: &Game, areas: u8, used: &[usize]) -> World {
        let object = |(id, thing): (ThingId, &puzzles::story::Thing)| {
            let homes =
                game.whereabouts(id).iter().fold(0, |homes, area| homes | 1 << number(area));
            (homes == 0 || homes & areas != 0).then(|| Object {
                item: number(thing.form.item()),
                on: *thing.form.get("on", story) == Value::Bool(true),
                count: if let Value::Integer(count) = *thing.form.get("n", story) {
                    count
                } else {
                    panic!("an unset number is 0")
                },
                homes: if thing.form.is_carryable(story) { 0 } else { homes & areas },
            })
        };
        let mut objects: Vec<Object> = game.things().filter_map(object).collect();
        objects.sort_unstable();
        World(objects, used.iter().copied().filter(|&rule| self.rules[rule].once).collect())
    }

    pub fn open_goals(&self, story: &Story, game: &Game) -> BTreeSet<Vec<Pattern>> {
        let goal = |(area, puzzle): (&puzzles::story::Name, &puzzles::story::Puzzle)| {
            let index = story.area(area).unwrap().goals.iter().position(|goal| puzzle.is_for(goal));
            self.areas[number(area)].0[index.unwrap()].clone()
        };
        game.puzzles().map(goal).collect()
    }

    /// The fewest steps that meet all the goals, or that there are none. `None` if the search grew
    /// too large to tell. `watch` is told of every rule that could be used on the way.
    pub fn fewest_steps(
        &self,
        world: World,
        areas: u8,
        goals: BTreeSet<Vec<Pattern>>,
        mut watch: impl FnMut(usize),
    ) -> Option<Option<usize>> {
        let (mut queue, mut seen) = (VecDeque::from([(world, goals, 0)]), HashSet::new());
        while let Some((world, goals, steps)) = queue.pop_front() {
            if goals.is_empty() {
                return Some(Some(steps));
            } else if seen.len() > MOST_STATES {
                return None;
            }
            for (next, rule, given) in self.successors(&world, areas) {
                watch(rule);
                let is_met = |goal: &[Pattern]| {
                    !choices(if goal.len() > 1 { &next.0 } else { &given }, goal, |_| true)
                        .is_empty()
                };
                let left: BTreeSet<_> =
                    goals.iter().filter(|goal| !is_met(goal)).cloned().collect();
                queue.extend(seen.insert((next.clone(), left.clone())).then_some((
                    next,
                    left,
                    steps + 1,
                )));
            }
        }
        Some(None)
    }
}

/// A bit for each unlocked area.
pub fn open_areas(game: &Game) -> u8 {
    game.unlocked().fold(0, |areas, area| areas | 1 << number(area))
}
