//! Why a fling is right: what the others would leave behind.

use itertools::Itertools;

use super::{Board, Fling, Throw};
use crate::{
    Aim, Direction, Kind, Verdict,
    explain::{Explain, Explanation, Mark, Spot, unexplained_loss},
    search::Budget,
};

/// The most further flings that a person is asked to foresee.
const FORESIGHT: usize = 2;
const WORK_ON_A_FLING: u64 = 200_000;

type Ball = (u8, u8);

fn spot((x, y): Ball) -> Spot {
    (x.into(), y.into())
}

fn barred(throw: &Throw) -> Mark {
    let ((x, y), (dx, dy)) = (spot((throw.x, throw.y)), throw.way.delta());
    Mark::NoWay((x, y), (x + dx, y + dy))
}

fn outcomes(board: &Board) -> impl Iterator<Item = (Throw, Board)> {
    board.throws().into_iter().filter_map(|throw| Some((throw, board.after(throw).ok()?)))
}

fn is_alone(board: &Board, ball: Ball) -> bool {
    board.balls().all(|other| other == ball || other.0 != ball.0 && other.1 != ball.1)
}

/// The smallest group of balls that can never meet the rest. Flings only draw balls together, so
/// two groups that span no common row or column never will.
fn cut_off(board: &Board) -> Option<Vec<Ball>> {
    let overlap = |one: &[Ball], other: &[Ball]| {
        [|ball: &Ball| ball.0, |ball: &Ball| ball.1].into_iter().any(|along| {
            let [one, other] = [one, other].map(|group| group.iter().map(along));
            one.clone().min() <= other.clone().max() && other.min() <= one.max()
        })
    };
    let mut groups: Vec<Vec<Ball>> = board.balls().map(|ball| vec![ball]).collect();
    while let Some((one, other)) = (0..groups.len())
        .tuple_combinations()
        .find(|&(one, other)| overlap(&groups[one], &groups[other]))
    {
        let joined = groups.swap_remove(other);
        groups[one].extend(joined);
    }
    groups.iter().min_by_key(|group| group.len()).filter(|_| groups.len() > 1).cloned()
}

/// Whether every way on, within so many flings, cuts a ball off or leaves none to make.
fn fails_within(board: &Board, flings: usize) -> bool {
    board.balls().count() > 1
        && (cut_off(board).is_some()
            || outcomes(board).all(|(_, next)| flings > 0 && fails_within(&next, flings - 1)))
}

/// Where the flung ball comes to rest.
fn landing(board: &Board, throw: Throw) -> Ball {
    let path = std::iter::successors(Some((throw.x, throw.y)), |&at| throw.way.step(at));
    let stop = path.tuple_windows().find(|&(_, (x, y))| board.has_ball(x, y));
    stop.map_or((throw.x, throw.y), |(at, _)| at)
}

/// The same two balls, flung the other way round.
fn reverse(board: &Board, throw: Throw) -> Option<Throw> {
    let (x, y) = throw.way.step(landing(board, throw))?;
    Some(Throw { x, y, way: throw.way.opposite() })
}

/// A ball that is in line with no other, if only this fling brings one into line with it.
fn straggler(board: &Board, throw: Throw) -> Option<Explanation<Throw>> {
    let is_reached_by_it_alone = |&ball: &Ball| {
        outcomes(board).all(|(other, next)| (other == throw) != is_alone(&next, ball))
    };
    let ball = board.balls().filter(|&ball| is_alone(board, ball)).find(is_reached_by_it_alone)?;
    let next = board.after(throw).ok()?;
    let partner = next.balls().find(|&at| at != ball && (at.0 == ball.0 || at.1 == ball.1))?;
    let text = "This ball is in line with no other. Only one fling leaves a ball in its row or \
                column, on the ticked square.";
    let step = Explanation::new("straggler", text)
        .looking("Look at the circled ball. What could ever hit it?", [Mark::Ring(spot(ball))]);
    Some(step.showing([Mark::Good(spot(partner))]))
}

fn by_elimination(
    board: &Board,
    throw: Throw,
    losers: &[(Throw, Board)],
) -> Option<Explanation<Throw>> {
    let depth =
        (0..=FORESIGHT).find(|&depth| losers.iter().all(|it| fails_within(&it.1, depth)))?;
    let (technique, look, text) = match (depth, losers) {
        (0, [(only, _)]) if Some(*only) == reverse(board, throw) => (
            "which_end",
            "Look at the circled balls. Where would each stop?",
            "A flung ball stops beside the one that it hits. From the crossed end, it would stop \
             where it strands a ball.",
        ),
        (0, _) => (
            "cut_off",
            "Look at the circled balls. What would each fling leave behind?",
            "Each crossed fling strands a ball, out of reach of the rest.",
        ),
        _ => (
            "look_ahead",
            "Each circled ball could be flung. Think a move or two ahead.",
            [
                "After a crossed fling, any next move strands a ball.",
                "After a crossed fling, a ball is stranded within two more moves.",
            ][depth - 1],
        ),
    };
    let flung = losers.iter().map(|loser| loser.0).chain([throw]).map(|it| (it.x, it.y));
    let focus = flung.sorted().dedup().map(|ball| Mark::Ring(spot(ball)));
    let step = Explanation::new(technique, text).looking(look, focus);
    Some(step.showing(losers.iter().map(|loser| barred(&loser.0))))
}

/// A ball at the edge of the flock that only this fling keeps within reach.
fn outlier(board: &Board, losers: &[(Throw, Board)]) -> Option<Explanation<Throw>> {
    fn is_never_stirred(board: &Board, ball: Ball, work: &mut Budget) -> bool {
        board.has_ball(ball.0, ball.1)
            && work.spend(1).is_ok()
            && (board.balls().count() > 1)
            && outcomes(board).all(|(_, next)| is_never_stirred(&next, ball, work))
    }
    let is_lost = |ball: Ball, (_, next): &(Throw, Board)| {
        fails_within(next, 0)
            || is_never_stirred(
                next,
                ball,
                &mut Budget::unlimited().with_work(WORK_ON_A_FLING / 100),
            )
    };
    let ball = board.balls().find(|&ball| losers.iter().all(|loser| is_lost(ball, loser)))?;
    let text = "Each crossed fling strands this ball or another.";
    let step = Explanation::new("outlier", text)
        .looking("Look at the circled ball. It is the hardest to reach.", [Mark::Ring(spot(ball))]);
    Some(step.showing(losers.iter().map(|loser| barred(&loser.0))))
}

/// A fling that makes the next one possible, where that one reaches a straggler.
fn set_up(board: &Board, plan: &[Throw]) -> Option<Explanation<Throw>> {
    let (next, second) = (board.after(plan[0]).ok()?, *plan.get(1)?);
    let later = next.after(second).ok()?;
    let needs_two = |&ball: &Ball| {
        is_alone(board, ball)
            && outcomes(board).all(|(_, next)| is_alone(&next, ball))
            && !is_alone(&later, ball)
    };
    let ball = board.balls().find(needs_two)?;
    let partner = later.balls().find(|&at| at != ball && (at.0 == ball.0 || at.1 == ball.1))?;
    let text = "No one fling brings a ball into line with this one. Two can leave one on the \
                ticked square.";
    let step = Explanation::new("set_up", text)
        .looking("Look at the circled ball. What could ever hit it?", [Mark::Ring(spot(ball))]);
    Some(step.showing([Mark::Good(spot(partner))]))
}

impl Explain for Fling {
    fn explain(
        _: &Board,
        board: &Board,
        plan: &mut Vec<Throw>,
        budget: &Budget,
    ) -> Explanation<Throw> {
        let throw = plan[0];
        let verdict =
            |next: &Board| Self::solve(next, next, Aim::Any, &mut budget.fork(WORK_ON_A_FLING));
        let others = outcomes(board).filter(|(other, _)| *other != throw);
        let (losers, winners): (Vec<_>, Vec<_>) =
            others.partition(|(_, next)| !matches!(verdict(next), Verdict::Solved(_)));
        let step = match (losers.is_empty(), winners.is_empty()) {
            (true, true) => {
                Some(Explanation::plain("only_fling", "There is only one fling to make."))
            }
            (true, false) => Some(Explanation::plain("any_fling", "Any fling will do here.")),
            _ => straggler(board, throw)
                .or_else(|| by_elimination(board, throw, &losers))
                .or_else(|| set_up(board, plan))
                .or_else(|| outlier(board, &losers)),
        };
        let trial = || {
            let line = board.balls().filter(|&(x, y)| match throw.way {
                Direction::Left | Direction::Right => y == throw.y,
                Direction::Up | Direction::Down => x == throw.x,
            });
            let soon = losers.iter().filter(|(_, next)| fails_within(next, FORESIGHT));
            Explanation::trial()
                .looking("Look along the circled balls.", line.map(|ball| Mark::Ring(spot(ball))))
                .showing(soon.map(|loser| barred(&loser.0)))
        };
        step.unwrap_or_else(trial).of([throw])
    }

    fn explain_loss(_: &Board, board: &Board, moves: &[Throw], _: &Budget) -> Explanation<Throw> {
        let next = crate::explain::after::<Self>(board, board, moves);
        let loss = match cut_off(&next) {
            Some(balls) => {
                let text = match balls.len() {
                    1 => {
                        "It left a ball, at the cross, that no other can ever come into line with."
                    }
                    _ => "It left balls, at the crosses, that can never meet the rest.",
                };
                Explanation::new("cut_off", text)
                    .showing(balls.into_iter().map(|ball| Mark::Bad(spot(ball))))
            }
            None if next.throws().is_empty() => {
                Explanation::new("no_fling", "It left no fling to make.")
            }
            None if fails_within(&next, FORESIGHT) => Explanation::new(
                "look_ahead",
                "After it, a ball is stranded within two more moves.",
            ),
            None => unexplained_loss(),
        };
        loss.showing(moves.first().map(barred)).of(moves)
    }
}
