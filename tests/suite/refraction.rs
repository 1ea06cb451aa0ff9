//! Refraction's rules, and its six tools against brute force and against what they promise.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use puzzles::{
    Aim, Kind, Playthrough, Verdict,
    collection::Collection,
    refraction::*,
    search::{Budget, Random},
};
use serde_json::json;

use crate::support::{make, seeded};

/// Lines are parted by `|`.
fn level(text: &str) -> Level {
    let mut collection = Collection::<Refraction>::read(&text.replace('|', "\n"));
    assert_eq!(collection.problems, []);
    collection.entries.remove(0).puzzle
}

fn powers(level: &Level, layout: &[Cell]) -> Vec<String> {
    let flow = Flow::trace(level, &layout.iter().copied().map(Some).collect());
    flow.beams().iter().map(|beam| beam.power.to_string()).collect()
}

fn ask(level: &Level, edit: impl FnOnce(&mut Query)) -> Option<Layout> {
    let mut query = Query::default();
    edit(&mut query);
    let answer = solve_by_constraints(level, &query, &mut Budget::unlimited()).unwrap();
    assert_eq!(answer.is_some(), solve(level, &query, &mut Budget::unlimited()).unwrap().is_some());
    answer.inspect(|layout| assert!(Flow::trace(level, layout).wins()))
}

#[test]
fn fractions_are_not_reduced_on_the_way() {
    let row = level(
        "refraction|a . . . b|a = source 1/2 >e|b = target 1/6 w>|tray = expander 2 w>e, splitter w>es, splitter w>nes",
    );
    assert_eq!(
        powers(&row, &[(1, 0), (2, 0), (3, 0)]),
        ["1/2", "2/4", "1/4", "1/4", "1/12", "1/12", "1/12"]
    );
    let unreduced = vec![Some((1, 0)), None, Some((3, 0))];
    assert!(Flow::trace(&row, &unreduced).wins(), "2/12 satisfies a target of 1/6");
}

#[test]
fn a_combiner_says_why_it_refuses() {
    let text = "|a . b|. c .|a = source 1/2 >e|b = source 1/4 >w|c = target 3/4 n>|tray = combiner ew>s, combiner new>s";
    let (like, unlike) = (
        level(&format!("refraction{text}")),
        level(&format!("refraction, unlike denominators{text}")),
    );
    let jams = |layout| Flow::trace(&like, &layout).jams().map(|(_, jam)| jam).collect::<Vec<_>>();
    assert_eq!(
        jams(vec![Some((1, 0)), None]),
        [Jam::Unlike("1/4".parse().unwrap(), "1/2".parse().unwrap())]
    );
    assert_eq!(jams(vec![None, Some((1, 0))]), [Jam::DarkInput]);
    assert_eq!((ask(&like, |_| ()), ask(&unlike, |_| ())), (None, Some(vec![Some((1, 0)), None])));
}

#[test]
fn a_loop_carries_nothing() {
    // The sums would balance with 1 coming round the loop.
    let ring = level(
        "refraction|a . . b|X . . X|a = source 1 >e|b = target 1 w>|tray = combiner ws>e, splitter w>es, bender n>w, bender e>n",
    );
    let layout = [(1, 0), (2, 0), (2, 1), (1, 1)];
    assert_eq!(powers(&ring, &layout), ["1"]);
    assert_eq!(ask(&ring, |query| query.placed = layout.map(Some).into()), None);
}

#[test]
fn a_spare_piece_may_be_needed_to_block_a_beam() {
    let glare = level(
        "refraction|a . b . c|a = source 1 >e|b = target 1 ew>|c = source 1/2 >w|tray = bender n>e",
    );
    assert_eq!(ask(&glare, |_| ()), Some(vec![Some((3, 0))]));
    assert_eq!(is_essential(&glare, 0, &mut Budget::unlimited()), Ok(true));
}

#[test]
fn questions_about_pieces_cells_patterns_and_partial_layouts() {
    let steps = level(
        "refraction|a . . X|X . . b|a = source 1 >e|b = target 1 w>|tray = bender w>s, bender n>e, bender n>e",
    );
    assert_eq!(Refraction::count_solutions(&steps, &mut Budget::unlimited()), Ok(2));
    assert_eq!(
        [0, 1].map(|piece| is_essential(&steps, piece, &mut Budget::unlimited())),
        [Ok(true), Ok(false)]
    );
    assert_eq!(ask(&steps, |query| query.avoid_cells = vec![(1, 1)]).unwrap()[0], Some((2, 0)));
    assert_eq!(ask(&steps, |query| query.avoid_cells = vec![(1, 1), (2, 0)]), None);
    assert_eq!(
        ask(&steps, |query| query.placed = vec![None, None, Some((1, 1))]),
        Some(vec![Some((1, 0)), None, Some((1, 1))])
    );
    assert_eq!(ask(&steps, |query| query.placed = vec![Some((1, 1))]), None);
    for (pattern, is_avoidable) in [
        (vec![Class::Bender; 3], true),
        (vec![Class::Bender; 2], false),
        (vec![Class::Bender, Class::Target], false),
        (vec![Class::Source, Class::Target], true),
    ] {
        assert_eq!(ask(&steps, |query| query.avoid_patterns.push(pattern)).is_some(), is_avoidable);
    }
}

#[test]
fn a_hint_keeps_what_is_right_and_takes_away_what_is_not() {
    let made = make::<Refraction>(4, 2);
    let (first, last) = (made.solution[0], made.solution[made.solution.len() - 1]);
    let advice = |puts: &[Put]| {
        let mut play = Playthrough::<Refraction>::new(made.puzzle.clone());
        play.play(puts).unwrap();
        let Verdict::Solved(moves) =
            Refraction::solve(&made.puzzle, play.state(), Aim::Any, &mut Budget::unlimited())
        else {
            panic!()
        };
        play.play(&moves).unwrap();
        assert!(play.is_solved());
        moves
    };
    assert!(
        advice(&[first, last])
            .iter()
            .all(|put| put.to.is_some() && ![first.piece, last.piece].contains(&put.piece))
    );
    let steps = level(
        "refraction|a . . X|X . . b|a = source 1 >e|b = target 1 w>|tray = bender w>s, bender n>e",
    );
    let moves = vec![Put { piece: 0, to: None }, Put { piece: 0, to: Some((2, 0)) }];
    assert_eq!(
        Refraction::solve(
            &steps,
            &vec![Some((1, 1)), Some((2, 1))],
            Aim::Any,
            &mut Budget::unlimited()
        ),
        Verdict::Solved(moves)
    );
}

#[test]
fn no_grade_has_a_shortcut_by_the_other_solver_either() {
    use Class::{Bender, Combiner, Expander, Splitter};
    let concepts: [&[Class]; 5] = [
        &[Bender],
        &[Splitter],
        &[Combiner],
        &[Expander, Combiner],
        &[Bender, Splitter, Combiner, Expander],
    ];
    for (grade, classes) in (1..).zip(concepts) {
        for seed in 0..6 {
            let level = make::<Refraction>(grade, seed).puzzle;
            assert!(ask(&level, |_| ()).is_some());
            for &class in classes {
                assert_eq!(ask(&level, |query| query.avoid_patterns.push(vec![class])), None);
            }
        }
    }
}

fn brief(expressions: &[&str], benders: usize, blockers: usize) -> Brief {
    Brief::new(expressions.iter().map(|text| text.parse().unwrap()).collect(), benders, 3, blockers)
}

fn count(mission: &Mission, class: Class) -> usize {
    mission.devices().iter().filter(|device| device.class() == class).count()
}

/// The level of an embedding, whose own solution must win.
fn proven(embedding: &Embedding, random: &mut Random) -> Level {
    let (level, layout) = embedding.level(random).unwrap();
    assert!(Flow::trace(&level, &layout).wins(), "{}", Refraction::write_text(&level));
    level
}

#[test]
fn the_pipeline_builds_the_papers_example() {
    let (brief, mut embedded) = (brief(&["(1/2)+(1/4)", "(1/4)+(1/4)", "(((1/2)/2)/2)"], 7, 24), 0);
    for mut random in (0..12).map(|seed| Random::new(seed * 2)) {
        let mission = Mission::construct(&brief, &mut random).unwrap();
        assert_eq!(
            [Class::Bender, Class::Splitter, Class::Combiner].map(|class| count(&mission, class)),
            [7, 2, 2]
        );
        if let Ok(Some(embedding)) =
            mission.embed_depth_first(&mut random, &mut Budget::unlimited().with_work(20_000))
        {
            assert_eq!(
                proven(&embedding, &mut random)
                    .fixed()
                    .filter(|(_, piece)| piece.device == Device::Blocker)
                    .count(),
                24
            );
            let level = proven(&embedding, &mut random);
            let found =
                solve(&level, &Query::default(), &mut Budget::unlimited().with_work(3_000_000));
            assert!(matches!(found, Ok(Some(_))), "many distractors must not swamp the solver");
            embedded += 1;
        }
    }
    assert!(embedded >= 8, "{embedded}");
    assert_eq!(Mission::construct(&self::brief(&["(1/7)+(1/2)"], 0, 0), &mut Random::new(0)), None);
    for (text, fault) in [
        ("(1/2", "`)` is missing"),
        ("1/2/4", "by 2 or 3"),
        ("1/0", "out of range"),
        ("1/2*2", "left over"),
        ("1+1+1+1", "three"),
    ] {
        assert!(text.parse::<Expression>().unwrap_err().contains(fault), "{text}");
    }
}

#[test]
fn constrained_missions_keep_their_bounds_patterns_and_waste() {
    let mut seen = BTreeSet::new();
    for seed in 0..8 {
        let (mut random, mut budget, mut bounds) =
            (Random::new(seed * 2), Budget::unlimited(), Bounds::default());
        (bounds.powers, bounds.largest_denominator) = (vec!["1".parse().unwrap()], 8);
        (bounds.sources, bounds.targets, bounds.splitters, bounds.combiners, bounds.expanders) =
            (1..=2, 1..=2, 1..=2, 1..=1, 0..=1);
        (bounds.required, bounds.forbidden) =
            (vec![vec![Class::Splitter, Class::Bender]], vec![vec![Class::Bender; 2]]);
        bounds.wasted_beams = if seed % 2 == 0 { Stance::Required } else { Stance::Forbidden };
        let brief = brief(&["(1/2)+(1/4)"], 2, 5);
        let mission =
            Mission::constrain(&brief, &bounds, &mut random, &mut budget).unwrap().unwrap();
        let class = |node: usize| mission.devices()[node].class();
        let joins =
            |pair| mission.beams().iter().any(|&(from, to)| (class(from), class(to)) == pair);
        assert!(joins((Class::Splitter, Class::Bender)) && !joins((Class::Bender, Class::Bender)));
        assert!(
            count(&mission, Class::Bender) == 2
                && bounds.splitters.contains(&count(&mission, Class::Splitter))
        );
        let wastes = |(node, device): (usize, &Device)| matches!(device, Device::Splitter(ways) if mission.beams().iter().filter(|beam| beam.0 == node).count() < usize::from(*ways));
        assert_eq!(mission.devices().iter().enumerate().any(wastes), seed % 2 == 0);
        if let Some(embedding) =
            mission.embed_in_style(Style::default(), &mut random, &mut budget).unwrap()
        {
            let (level, layout) = embedding.level(&mut random).unwrap();
            let flow = Flow::trace(&level, &layout);
            assert!(flow.wins() && flow.beams().iter().any(|beam| beam.power.to_f64() == 0.75));
            seen.insert(format!("{mission:?}"));
        }
        bounds.combiners = 0..=0;
        assert_eq!(Mission::constrain(&brief, &bounds, &mut random, &mut budget), Ok(None));
    }
    assert!(seen.len() >= 5);
}

#[test]
fn every_mix_of_styles_is_kept() {
    for mix in 0..16 {
        let (mut random, mut style) = (Random::new(mix * 2), Style::default());
        let wanted = [0, 1, 2, 3].map(|bit| mix >> bit & 1 == 1);
        [style.balance, style.symmetric_blockers, style.abutting_pieces, style.crossing_beams] =
            wanted.map(|is| if is { Stance::Required } else { Stance::Forbidden });
        let mission = Mission::construct(&brief(&["((1/2)/2)+(1/2)"], 4, 12), &mut random).unwrap();
        let embedding =
            mission.embed_in_style(style, &mut random, &mut Budget::unlimited()).unwrap().unwrap();
        let (level, cells) = (proven(&embedding, &mut random), embedding.cells());
        let is_even = |axis: fn(&Cell) -> u8| {
            cells.iter().map(|cell| if axis(cell) < 5 { 1 } else { -1_i32 }).sum::<i32>().abs() <= 1
        };
        let blockers: BTreeSet<Cell> = level
            .fixed()
            .filter(|(_, piece)| piece.device == Device::Blocker)
            .map(|(cell, _)| cell)
            .collect();
        let beams = || {
            mission
                .beams()
                .iter()
                .map(|&(from, to)| (cells[from].min(cells[to]), cells[from].max(cells[to])))
        };
        let found = [
            is_even(|cell| cell.0) && is_even(|cell| cell.1),
            blockers.iter().all(|&(x, y)| blockers.contains(&(9 - x, y))),
            beams().any(|(a, b)| b.0 - a.0 + b.1 - a.1 == 1),
            beams().any(|(a, b)| {
                beams().any(|(c, d)| a.0 < c.0 && d.0 < b.0 && c.1 < a.1 && b.1 < d.1)
            }),
        ];
        assert_eq!((found, blockers.len()), (wanted, 12));
    }
}

#[test]
fn a_mission_that_cannot_be_embedded_is_reported() {
    let (mut random, mut budget, mut style) =
        (Random::new(0), Budget::unlimited(), Style::default());
    let crowded = Mission::construct(&brief(&["1"], 1, 98), &mut random).unwrap();
    assert_eq!(crowded.embed_depth_first(&mut random, &mut budget), Ok(None));
    style.crossing_beams = Stance::Required;
    let short = Mission::construct(&brief(&["1"], 2, 0), &mut random).unwrap();
    assert_eq!(short.embed_in_style(style, &mut random, &mut budget), Ok(None));
}

#[test]
fn a_bad_level_names_its_line_and_fault() {
    for (text, line, fault) in [
        ("a b|a = source 1 >e|b = target 1 w>|tray = bender w>e", 5, "right angle"),
        ("a b|a = source 1/0 >e", 3, "out of range"),
        ("a b|a = sorce 1 >e", 3, "did you mean `source`"),
        ("a b|a = source 1 >e", 2, "`b` is not in the key"),
        ("a .|.|a = source 1 >e", 3, "the first has 2"),
        ("a .|a = source 1 >e", 1, "no target"),
    ] {
        let problem =
            Collection::<Refraction>::read(&format!("refraction|{text}").replace('|', "\n"))
                .problems
                .remove(0);
        assert!(problem.line == line && problem.message.contains(fault), "{problem}");
    }
}

/// Every layout of the pieces from `piece` on.
fn layouts(level: &Level, layout: Layout, piece: usize) -> Vec<Layout> {
    if piece == layout.len() {
        return vec![layout];
    }
    let placed = (0..9).filter_map(|at| {
        Refraction::apply(level, &layout, Put { piece, to: Some((at % 3, at / 3)) }).ok()
    });
    placed.chain([layout.clone()]).flat_map(|layout| layouts(level, layout, piece + 1)).collect()
}

fn small_levels() -> impl Strategy<Value = Level> {
    let sides = || Just(vec!["n", "e", "s", "w"]).prop_shuffle();
    let piece = (0..6, sides()).prop_map(|(class, sides)| match class {
        0 => json!({"type": "splitter", "inputs": sides[..1], "outputs": sides[1..3]}),
        1 => json!({"type": "combiner", "inputs": sides[..2], "outputs": sides[2..3]}),
        _ if ["ns", "sn", "ew", "we"].contains(&&*sides[..2].concat()) => {
            json!({"type": "expander", "factor": 2, "inputs": sides[..1], "outputs": sides[1..2]})
        }
        _ => json!({"type": "bender", "inputs": sides[..1], "outputs": sides[1..2]}),
    });
    let cells = Just((0..9).collect::<Vec<u8>>()).prop_shuffle();
    (cells, [sides(), sides(), sides()], 1..5_usize, 1..4_u32, any::<bool>(), prop::collection::vec(piece, 4)).prop_map(|(cells, [a, b, c], inputs, quarters, like, tray)| {
        let mut fixed = [
            json!({"type": "source", "outputs": a[..1], "power": [1, 2]}),
            json!({"type": "source", "outputs": b[..1], "power": [1, 4]}),
            json!({"type": "target", "inputs": c[..inputs], "power": [quarters, 4]}),
        ];
        for (piece, at) in fixed.iter_mut().zip(cells) { (piece["x"], piece["y"]) = ((at % 3).into(), (at / 3).into()); }
        serde_json::from_value(json!({"width": 3, "height": 3, "like_denominators": like, "fixed": fixed, "tray": tray})).unwrap()
    })
}

#[test]
fn a_piece_may_stand_between_two_targets_with_open_ground_behind_one() {
    let level = level(
        "refraction|. b|a .|. c|. .|a = source 1 >e|b = target 1/2 s>|c = target 1/2 n>|tray = splitter w>ns",
    );
    assert_eq!(solve_depth_first(&level, &mut Budget::unlimited()), Ok(Some(vec![Some((1, 1))])));
}

/// Two targets and little room, so that pieces end up wedged between others.
fn crowded_levels() -> impl Strategy<Value = Level> {
    let cells = Just((0..12).collect::<Vec<u8>>()).prop_shuffle();
    let side = || prop::sample::select(vec!["n", "e", "s", "w"]);
    (cells, side(), side(), side()).prop_map(|(cells, a, b, c)| {
        let mut fixed = [
            json!({"type": "source", "outputs": [a], "power": [1, 1]}),
            json!({"type": "target", "inputs": [b], "power": [1, 2]}),
            json!({"type": "target", "inputs": [c], "power": [1, 2]}),
        ];
        for (piece, at) in fixed.iter_mut().zip(cells) { (piece["x"], piece["y"]) = ((at % 3).into(), (at / 3).into()); }
        let tray = ["w>ns", "e>ns", "n>ew", "s>ew", "w>es", "n>e", "s>w", "e>s", "w>n"].map(|sides| {
            let letters = |sides: &str| sides.chars().collect::<Vec<_>>();
            let class = if sides.len() > 3 { "splitter" } else { "bender" };
            json!({"type": class, "inputs": letters(&sides[..1]), "outputs": letters(&sides[2..])})
        });
        serde_json::from_value(json!({"width": 3, "height": 4, "like_denominators": true, "fixed": fixed, "tray": tray})).unwrap()
    })
}

/// The beams that feed the targets, each with the piece that gives it.
fn network(level: &Level, layout: &Layout) -> BTreeSet<(Cell, Piece, Cell)> {
    let placed =
        layout.iter().zip(level.tray()).filter_map(|(cell, &piece)| Some(((*cell)?, piece)));
    let pieces: BTreeMap<Cell, Piece> = level.fixed().chain(placed).collect();
    let end = |beam: &Beam| {
        let ((x, y), (dx, dy), length) = (beam.from, beam.heading.delta(), i32::from(beam.length));
        ((i32::from(x) + dx * length) as u8, (i32::from(y) + dy * length) as u8)
    };
    let flow = Flow::trace(level, layout);
    let (beams, mut network) = (flow.beams(), BTreeSet::new());
    let mut fed: Vec<Cell> = flow.readings().map(|reading| reading.cell).collect();
    while let Some(cell) = fed.pop() {
        for beam in beams.iter().filter(|beam| beam.is_taken && end(beam) == cell) {
            network.insert((beam.from, pieces[&beam.from], cell));
            fed.push(beam.from);
        }
    }
    network
}

/// Holds the count, and what is said of each piece and class, against all the winning layouts.
fn check_against(level: &Level, winners: &[Layout]) {
    let networks: BTreeSet<_> = winners.iter().map(|layout| network(level, layout)).collect();
    let (text, mut budget) = (Refraction::write_text(level), Budget::unlimited());
    assert_eq!(
        Refraction::count_solutions(level, &mut budget),
        Ok(networks.len() as u64),
        "{text}"
    );
    for piece in 0..level.tray().len() {
        let is_needed = winners.iter().all(|layout| layout[piece].is_some());
        assert_eq!(is_essential(level, piece, &mut budget), Ok(is_needed), "{piece} of {text}");
    }
    for class in [Class::Bender, Class::Splitter, Class::Combiner, Class::Expander] {
        let uses = |network: &BTreeSet<(_, Piece, _)>| {
            network.iter().any(|(_, piece, _)| piece.device.class() == class)
        };
        let shortcut = ask(level, |query| query.avoid_patterns.push(vec![class]));
        assert_eq!(shortcut.is_none(), networks.iter().all(uses), "{class:?} of {text}");
    }
}

#[test]
fn counts_and_needed_pieces_match_brute_force_where_beams_fork_meet_and_stray() {
    for text in [
        "a . .|. b .|. . .|a = source 1 >s|b = target 1/2 nesw>|tray = splitter n>es, bender n>e, bender w>n, bender w>n, splitter w>ne",
        "a . .|. . .|. . b|a = source 1 >e|b = target 1 nw>|tray = splitter w>es, bender w>s, bender n>e, combiner nw>s, bender n>e",
        "a . .|. . .|. . b|a = source 1 >e|b = target 1/4 nw>|tray = splitter w>es, splitter n>es, splitter w>es, bender n>e, bender w>s",
        "a . c|. . .|b . .|a = source 1 >s|c = source 1/2 >s|b = target 1/2 ne>|tray = splitter n>es, bender n>w, bender w>s, splitter n>sw, bender n>e",
    ] {
        let level = level(&format!("refraction|{text}"));
        let mut winners = layouts(&level, Refraction::start(&level), 0);
        winners.retain(|layout| Flow::trace(&level, layout).wins());
        assert!(!winners.is_empty(), "{text}");
        check_against(&level, &winners);
    }
}

#[test]
fn the_sat_solver_agrees_on_which_pieces_are_needed() {
    for (grade, seed) in [(2, 0), (3, 0), (3, 1), (4, 0)] {
        let level = make::<Refraction>(grade, seed).puzzle;
        for piece in 0..level.tray().len() {
            let layout = ask(&level, |query| query.avoid_pieces.push(piece));
            assert!(layout.is_none_or(|layout| layout[piece].is_none()));
        }
    }
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn the_depth_first_solver_denies_nothing_that_the_sat_solver_finds(level in crowded_levels()) {
        if solve_depth_first(&level, &mut Budget::unlimited()) == Ok(None) {
            prop_assert_eq!(solve_by_constraints(&level, &Query::default(), &mut Budget::unlimited()), Ok(None));
        }
    }

    #[test]
    fn both_solvers_agree_with_brute_force(level in small_levels()) {
        let start = Refraction::start(&level);
        let mut winners = layouts(&level, start.clone(), 0);
        winners.retain(|layout| Flow::trace(&level, layout).wins());
        check_against(&level, &winners);
        let fewest = winners.iter().map(|layout| layout.iter().flatten().count()).min();
        prop_assert_eq!(ask(&level, |_| ()).is_some(), fewest.is_some());
        if let Ok(found) = solve_depth_first(&level, &mut Budget::unlimited()) {
            prop_assert_eq!(found.is_some(), fewest.is_some());
        }
        match Refraction::solve(&level, &start, Aim::Optimal, &mut Budget::unlimited()) {
            Verdict::Solved(moves) => prop_assert_eq!(Some(moves.len()), fewest),
            verdict => prop_assert_eq!((verdict, fewest), (Verdict::Unsolvable, None)),
        }
    }
}
