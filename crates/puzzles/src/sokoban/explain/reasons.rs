//! The reasons for taking a crate in hand, the most telling first.

use itertools::{Itertools, iproduct};
use rustc_hash::FxHashSet;

use super::{
    goes::{Go, goes},
    ring,
};
use crate::{
    Aim, Direction,
    explain::{Explanation, Mark, Spot, after},
    search::Budget,
    sokoban::{
        Cell, Level, Position, Sokoban, Tile, route_box, route_player,
        solve::{pushes_to, solve},
        stuck_boxes,
    },
};

const WORK_ON_A_PROOF: u64 = 20_000;
const POSITIONS_IN_A_PROOF: usize = 300_000;
/// How many goes ahead a reason may lie.
const FORESIGHT: usize = 4;
const BOTH: &str = "Look at the circled crates. Could one get in the other's way?";

type Reason = Option<Explanation<Direction>>;

struct Study<'a> {
    level: &'a Level,
    position: &'a Position,
    go: &'a Go,
    later: &'a [Go],
    next: Position,
    budget: &'a Budget,
}

pub(super) fn first_go(
    level: &Level,
    position: &Position,
    plan: &[Direction],
    budget: &Budget,
) -> Explanation<Direction> {
    let goes = goes(level, position, plan);
    let Some((go, later)) = goes.split_first() else { return Explanation::trial().of(plan) };
    let next = after::<Sokoban>(level, position, &plan[..go.end]);
    let study = Study { level, position, go, later, next, budget };
    let reasons = [
        Study::goal_order,
        Study::crate_order,
        Study::in_the_way,
        Study::far_ring,
        Study::turn_round,
        Study::only_crate,
        Study::one_side,
        Study::dead_square,
        Study::clear_run,
        Study::only_move,
    ];
    let found = reasons.into_iter().take_while(|_| budget.poll().is_ok()).find_map(|it| it(&study));
    found.unwrap_or_else(|| study.about_the_crate(Explanation::trial())).of(&plan[..go.end])
}

impl Study<'_> {
    fn spot(&self, cell: Cell) -> Spot {
        self.level.coordinates(cell)
    }

    fn about_the_crate(&self, step: Explanation<Direction>) -> Explanation<Direction> {
        step.looking("Look at the circled crate.", [ring(self.level, self.go.from())])
    }

    fn about_both(&self, other: Cell, step: Explanation<Direction>) -> Explanation<Direction> {
        step.looking(
            BOTH,
            [self.go.from(), other].into_iter().sorted().map(|it| ring(self.level, it)),
        )
    }

    /// The ring on which the crate is left for good, if it is.
    fn home(&self) -> Option<Cell> {
        let stays = self.later.iter().all(|later| later.which != self.go.which);
        Some(self.go.to()).filter(|&to| stays && to != self.go.from())
    }

    fn others(&self) -> impl Iterator<Item = Cell> {
        self.position.boxes().iter().copied().filter(|&cell| cell != self.go.from())
    }

    fn empty_rings(&self) -> impl Iterator<Item = Cell> {
        self.level.goals().into_iter().filter(|goal| !self.position.boxes().contains(goal))
    }

    /// The next go of each of the other crates.
    fn coming(&self) -> impl Iterator<Item = &Go> {
        let others = self.later.iter().take(FORESIGHT).filter(|go| go.which != self.go.which);
        others.unique_by(|go| go.which)
    }

    fn is_lost(&self, position: &Position) -> bool {
        solve(self.level, position, Aim::Any, &mut self.budget.fork(WORK_ON_A_PROOF)) == Ok(None)
    }

    /// The position after one push, if the keeper can make it.
    fn pushed(&self, cell: Cell, way: Direction) -> Option<Position> {
        let walk =
            route_player(self.level, self.position, self.level.beside(cell, way.opposite()))?;
        after::<Sokoban>(self.level, self.position, &walk).step(self.level, way).ok()
    }

    fn barred(&self, cell: Cell, way: Direction) -> Mark {
        Mark::NoWay(self.spot(cell), self.spot(self.level.beside(cell, way)))
    }

    fn goal_order(&self) -> Reason {
        let home = self.home()?;
        let walls_it_off = |&other: &Cell| {
            let pushes = pushes_to(&self.level.with_wall_on(other), &[home]);
            other != home
                && self.position.boxes().iter().all(|&at| pushes[usize::from(at)].is_none())
                && self.cannot_follow(other, home)
        };
        let other = self.empty_rings().find(walls_it_off)?;
        let text = "The ticked ring must be filled first: a crate left on the crossed one would wall it off.";
        let step = Explanation::new("goal_order", text).looking(
            "Look at the two circled rings. Which has to be filled first?",
            [home, other].into_iter().sorted().map(|cell| ring(self.level, cell)),
        );
        Some(step.showing([Mark::Good(self.spot(home)), Mark::Bad(self.spot(other))]))
    }

    /// Proves that no crate is ever pushed onto `last` while another is on `first`. It tries each
    /// pair of crates alone, since the rest could only get in the way.
    fn cannot_follow(&self, first: Cell, last: Cell) -> bool {
        let (level, keeper) = (self.level, self.position.player());
        let pairs = self.position.boxes().iter().tuple_combinations();
        let mut open = pairs.map(|(&a, &b)| (keeper, [a.min(b), a.max(b)])).collect_vec();
        let mut seen: FxHashSet<_> = open.iter().copied().collect();
        while let Some((keeper, crates)) = open.pop() {
            for way in Direction::ALL {
                let next = level.beside(keeper, way);
                if !level.is_floor(next) {
                    continue;
                }
                let [a, b] = crates.map(|at| if at == next { level.beside(at, way) } else { at });
                if a == b || !level.is_floor(a) || !level.is_floor(b) {
                    continue;
                }
                let has_followed = crates.contains(&first)
                    && !crates.contains(&last)
                    && [[a, b], [b, a]].contains(&[first, last]);
                if has_followed || seen.len() > POSITIONS_IN_A_PROOF {
                    return false;
                }
                let state = (next, [a.min(b), a.max(b)]);
                open.extend(seen.insert(state).then_some(state));
            }
        }
        true
    }

    fn crate_order(&self) -> Reason {
        let (level, go) = (self.level, self.go);
        let shuts_the_way = |other: &&Go| {
            let route = route_box(level, self.position, other.from(), other.to());
            route.map(|route| after::<Sokoban>(level, self.position, &route)).is_some_and(|early| {
                route_box(level, &early, go.from(), go.to()).is_none() && self.is_lost(&early)
            })
        };
        let other = self.coming().find(shuts_the_way)?;
        let text = "The crossed push comes too soon: it would shut the other crate's way to the tick, \
                    and lose the level.";
        let step = self.about_both(other.from(), Explanation::new("crate_order", text));
        let too_soon = Mark::NoWay(self.spot(other.from()), self.spot(other.to()));
        Some(step.showing([too_soon, Mark::Good(self.spot(go.to()))]))
    }

    fn in_the_way(&self) -> Reason {
        let can = |position, go: &Go| route_box(self.level, position, go.from(), go.to()).is_some();
        let other = self.coming().find(|go| !can(self.position, go) && can(&self.next, go))?;
        let step = match (self.home(), self.level.tile(self.go.from())) {
            (Some(_), _) => Explanation::new(
                "make_way",
                "One crate cannot get to the arrow's tip yet. The way opens once the other is on the ticked ring.",
            ),
            (None, Tile::Goal) => Explanation::new(
                "unseat",
                "One crate cannot get to the arrow's tip yet. The way opens if the other leaves its ring for the tick.",
            ),
            (None, _) => Explanation::new(
                "parking",
                "One crate cannot get to the arrow's tip yet. The way opens if you park the other on the tick.",
            ),
        };
        let trip = Mark::Way(self.spot(other.from()), self.spot(other.to()));
        Some(
            self.about_both(other.from(), step)
                .showing([trip, Mark::Good(self.spot(self.go.to()))]),
        )
    }

    fn far_ring(&self) -> Reason {
        let (home, from) = (self.home()?, usize::from(self.go.from()));
        let distance = pushes_to(self.level, &[home])[from]?;
        let is_nearer =
            |&goal: &Cell| pushes_to(self.level, &[goal])[from].is_some_and(|it| it < distance);
        let (near, other) = self.empty_rings().filter(is_nearer).find_map(|near| {
            let rest = self.level.goals().into_iter().filter(|&goal| goal != near).collect_vec();
            let pushes = pushes_to(self.level, &rest);
            Some((near, self.others().find(|&cell| pushes[usize::from(cell)].is_none())?))
        })?;
        let text = "One crate can reach only this ring, so the other must go further, to the tick.";
        let step = Explanation::new("far_ring", text).looking(
            "Look at the circled ring. Which crate needs it more?",
            [ring(self.level, near)],
        );
        Some(
            step.showing([
                Mark::Way(self.spot(other), self.spot(near)),
                Mark::Good(self.spot(home)),
            ]),
        )
    }

    fn turn_round(&self) -> Reason {
        let (level, go) = (self.level, self.go);
        let pushes = &go.pushes;
        let back = (0..pushes.len()).find(|&at| pushes[..at].contains(&pushes[at].opposite()))?;
        let direct = pushes_to(level, &[self.home()?])[usize::from(go.from())]?;
        let route = route_box(level, self.position, go.from(), go.to())?;
        let fewest = goes(level, self.position, &route).first()?.pushes.len();
        let text = "There is no room to push this crate the short way. Take it to the tick, where you \
                    can get behind it, and bring it back.";
        let step = self.about_the_crate(Explanation::new("turn_round", text));
        (fewest > direct.into()).then(|| step.showing([Mark::Good(self.spot(go.path[back]))]))
    }

    fn only_crate(&self) -> Reason {
        let home = self.home().filter(|_| !self.later.is_empty())?;
        let pushes = pushes_to(self.level, &[home]);
        let step = Explanation::new("only_crate", "Only one crate can ever get to this ring.")
            .looking(
                "Look at the circled ring. Which crates could get there?",
                [ring(self.level, home)],
            )
            .showing([Mark::Way(self.spot(self.go.from()), self.spot(home))]);
        self.others().all(|cell| pushes[usize::from(cell)].is_none()).then_some(step)
    }

    fn one_side(&self) -> Reason {
        let (level, home) =
            (self.level, self.home().filter(|_| !self.go.pushes.iter().all_equal())?);
        let has_room = |way: &Direction| {
            let before = level.beside(home, way.opposite());
            level.is_floor(before) && level.is_floor(level.beside(before, way.opposite()))
        };
        let way = Direction::ALL.into_iter().filter(has_room).exactly_one().ok()?;
        let text = format!(
            "Only a push {} can fill this ring, so the crate has to be brought to the tick first.",
            way.word()
        );
        let step = Explanation::new("one_side", text)
            .looking("Look at the circled ring. From where can it be filled?", [ring(level, home)]);
        Some(step.showing([Mark::Good(self.spot(level.beside(home, way.opposite())))]))
    }

    fn dead_square(&self) -> Reason {
        let from = self.go.from();
        let strands = |&way: &Direction| {
            self.pushed(from, way).is_some_and(|next| !stuck_boxes(self.level, &next).is_empty())
        };
        let fatal = Direction::ALL
            .into_iter()
            .filter(strands)
            .map(|way| self.barred(from, way))
            .collect_vec();
        let text =
            "A crossed push would strand a crate for good. There is a safe way to the ticked ring.";
        let step =
            Explanation::new("dead_square", text).showing([Mark::Good(self.spot(self.home()?))]);
        (!fatal.is_empty()).then(|| self.about_the_crate(step).showing(fatal))
    }

    fn clear_run(&self) -> Reason {
        let home = Mark::Good(self.spot(self.home()?));
        let step = match self.later {
            [] => Explanation::plain("last_crate", "Nothing is in the last crate's way."),
            _ => Explanation::new(
                "clear_run",
                "On the ticked ring this crate is in nobody's way, so it can go there now.",
            ),
        };
        Some(self.about_the_crate(step).showing([home]))
    }

    fn only_move(&self) -> Reason {
        let first = (self.go.from(), self.go.pushes[0]);
        let rivals = iproduct!(self.position.boxes().iter().copied(), Direction::ALL)
            .filter(|&push| push != first)
            .filter_map(|(cell, way)| Some((self.barred(cell, way), self.pushed(cell, way)?)));
        let barred: Option<Vec<Mark>> =
            rivals.map(|(mark, next)| self.is_lost(&next).then_some(mark)).collect();
        let text = "Every other push that you can get to loses the level.";
        Some(self.about_the_crate(Explanation::new("only_move", text)).showing(barred?))
    }
}
