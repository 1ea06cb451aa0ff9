//! Digs rooms and corridors to a genotype's size, ends, least steps and number of open squares.

use rand::{RngExt, seq::SliceRandom};

use crate::{
    Direction,
    dungeon::{Genotype, Level, Square, Tile, level::Damage},
    search::Random,
};

const TRIES: usize = 4;
const ROOM_TRIES: usize = 150;
const LONGEST_LEG: usize = 6;
/// A second way between two squares is dug only if the first is at least this long.
const SHORTEST_LOOP: u16 = 9;
/// More closets than this look like rubble.
const MOST_CLOSETS: usize = 5;

/// A column and a row.
type Place = (i32, i32);

/// A rectangle of squares, ends included.
#[derive(Clone, Copy)]
struct Room {
    left: i32,
    top: i32,
    right: i32,
    bottom: i32,
}

impl Room {
    fn grown(self, by: i32) -> Self {
        Self {
            left: self.left - by,
            top: self.top - by,
            right: self.right + by,
            bottom: self.bottom + by,
        }
    }

    fn places(self) -> impl Iterator<Item = Place> {
        (self.top..=self.bottom).flat_map(move |y| (self.left..=self.right).map(move |x| (x, y)))
    }

    fn area(self) -> usize {
        ((self.right - self.left + 1) * (self.bottom - self.top + 1)) as usize
    }

    fn holds(self, (x, y): Place) -> bool {
        (self.left..=self.right).contains(&x) && (self.top..=self.bottom).contains(&y)
    }

    /// The row or column just outside one side.
    fn strip(self, way: Direction) -> Self {
        match way {
            Direction::Up => Self { top: self.top - 1, bottom: self.top - 1, ..self },
            Direction::Down => Self { top: self.bottom + 1, bottom: self.bottom + 1, ..self },
            Direction::Left => Self { left: self.left - 1, right: self.left - 1, ..self },
            Direction::Right => Self { left: self.right + 1, right: self.right + 1, ..self },
        }
    }
}

struct Site<'a> {
    level: Level,
    inside: Room,
    genotype: &'a Genotype,
    rooms: Vec<Room>,
    open: usize,
}

/// A connected dungeon with nothing in it but its start and finish.
pub(super) fn dig(genotype: &Genotype, damage: Damage, random: &mut Random) -> Option<Level> {
    let (width, height) = (genotype.width as usize, genotype.height as usize);
    let square = |[x, y]: [u32; 2]| (y * genotype.width + x) as Square;
    let rock = Level {
        width,
        tiles: vec![Tile::Wall; width * height],
        health: genotype.health,
        damage,
        start: square(genotype.start),
        finish: square(genotype.finish),
    };
    let inside = Room { left: 1, top: 1, right: width as i32 - 2, bottom: height as i32 - 2 };
    (0..TRIES).find_map(|_| {
        let mut site = Site { level: rock.clone(), inside, genotype, rooms: Vec::new(), open: 0 };
        site.place_rooms(random)?;
        site.connect(random)?;
        site.make_up_the_count(random)?;
        site.level.set(rock.start, Tile::Start);
        site.level.set(rock.finish, Tile::Finish);
        Some(site.level)
    })
}

fn shifted((x, y): Place, way: Direction) -> Place {
    (x + way.delta().0, y + way.delta().1)
}

fn across(way: Direction) -> [Direction; 2] {
    match way {
        Direction::Up | Direction::Down => [Direction::Left, Direction::Right],
        Direction::Left | Direction::Right => [Direction::Up, Direction::Down],
    }
}

impl Site<'_> {
    fn index(&self, (x, y): Place) -> usize {
        y as usize * self.level.width + x as usize
    }

    fn is_open(&self, place: Place) -> bool {
        self.inside.holds(place) && self.level.tiles[self.index(place)] != Tile::Wall
    }

    fn spare(&self) -> usize {
        (self.genotype.open as usize).saturating_sub(self.open)
    }

    fn set(&mut self, places: impl IntoIterator<Item = Place>, tile: Tile) {
        for place in places {
            let index = self.index(place);
            self.open += usize::from(tile != Tile::Wall);
            self.open -=
                usize::from(std::mem::replace(&mut self.level.tiles[index], tile) != Tile::Wall);
        }
    }

    fn fits(&self, room: Room) -> bool {
        self.inside.holds((room.left, room.top)) && self.inside.holds((room.right, room.bottom))
    }

    fn place_rooms(&mut self, random: &mut Random) -> Option<()> {
        let [start, finish] =
            [self.level.start, self.level.finish].map(|end| self.level.coordinates(end));
        // The rest is for corridors.
        let for_rooms = self.genotype.open as usize * 3 / 4;
        for _ in 0..ROOM_TRIES {
            let (width, height) = (random.random_range(2..=4), random.random_range(2..=3));
            let (left, top) = match [start, finish].get(self.rooms.len()) {
                Some((x, y)) => {
                    (x - random.random_range(0..width), y - random.random_range(0..height))
                }
                None => (
                    random.random_range(1..self.inside.right),
                    random.random_range(1..self.inside.bottom),
                ),
            };
            let room = Room { left, top, right: left + width - 1, bottom: top + height - 1 };
            if self.fits(room)
                && self.open + room.area() <= for_rooms
                && !(self.rooms.is_empty() && room.grown(1).holds(finish))
                && !room.grown(1).places().any(|place| self.is_open(place))
            {
                self.set(room.places(), Tile::Floor);
                self.rooms.push(room);
            }
        }
        (self.rooms.len() >= 2).then_some(())
    }

    /// Every open square with rock on one side, and that side, in random order.
    fn faces(&self, random: &mut Random) -> Vec<(Place, Direction)> {
        let open = self.inside.places().filter(|&place| self.is_open(place));
        let mut faces: Vec<_> =
            open.flat_map(|place| Direction::ALL.map(|way| (place, way))).collect();
        faces.retain(|&(place, way)| self.can_tunnel(shifted(place, way), way));
        faces.shuffle(random);
        faces
    }

    fn can_tunnel(&self, place: Place, way: Direction) -> bool {
        self.inside.holds(place)
            && !self.is_open(place)
            && !across(way).iter().any(|&side| self.is_open(shifted(place, side)))
    }

    /// The squares of a corridor that grazes nothing, and the open square at which it comes out.
    fn corridor(
        &self,
        mut place: Place,
        mut way: Direction,
        bend: Option<(usize, usize)>,
    ) -> Option<(Vec<Place>, Place)> {
        let mut squares = Vec::new();
        while squares.len() < LONGEST_LEG + bend.map_or(0, |(after, _)| after) {
            place = shifted(place, way);
            if !self.can_tunnel(place, way) {
                return None;
            }
            squares.push(place);
            if self.is_open(shifted(place, way)) {
                return Some((squares, shifted(place, way)));
            } else if let Some((_, side)) = bend.filter(|(after, _)| *after == squares.len()) {
                way = across(way)[side];
            }
        }
        None
    }

    /// Joins the rooms and adds loops, but never makes the way to the finish too short.
    fn connect(&mut self, random: &mut Random) -> Option<()> {
        let mut distances = vec![None; self.level.tiles.len()];
        // Straight corridors look best, and loops must not use up the squares that joins need.
        for (may_bend, may_loop) in [(false, false), (true, false), (false, true), (true, true)] {
            for (from, way) in self.faces(random) {
                let bend = may_bend
                    .then(|| (random.random_range(2..LONGEST_LEG), random.random_range(0..2)));
                let Some((squares, to)) = self.corridor(from, way, bend) else { continue };
                if squares.len() > self.spare() {
                    continue;
                }
                let apart = self.distance(from, to, &mut distances);
                if apart
                    .is_none_or(|apart| may_loop && apart >= SHORTEST_LOOP + squares.len() as u16)
                {
                    self.set(squares.iter().copied(), Tile::Floor);
                    if self.is_too_short(&mut distances) {
                        self.set(squares, Tile::Wall);
                    }
                }
            }
            if may_bend && !may_loop {
                self.fill_what_is_cut_off()?;
            }
        }
        Some(())
    }

    /// Breadth first over the walled grid, which needs no check of bounds.
    fn distance(&self, from: Place, to: Place, distances: &mut [Option<u16>]) -> Option<u16> {
        let (width, goal) = (self.level.width, self.index(to));
        distances.fill(None);
        distances[self.index(from)] = Some(0);
        let mut queue = std::collections::VecDeque::from([(self.index(from), 0)]);
        while let Some((square, distance)) = queue.pop_front().filter(|_| distances[goal].is_none())
        {
            for near in [square - width, square + width, square - 1, square + 1] {
                if self.level.tiles[near] != Tile::Wall && distances[near].is_none() {
                    distances[near] = Some(distance + 1);
                    queue.push_back((near, distance + 1));
                }
            }
        }
        distances[goal]
    }

    fn is_too_short(&self, distances: &mut [Option<u16>]) -> bool {
        let [start, finish] =
            [self.level.start, self.level.finish].map(|end| self.level.coordinates(end));
        self.distance(start, finish, distances)
            .is_some_and(|steps| u32::from(steps) < self.genotype.steps)
    }

    fn fill_what_is_cut_off(&mut self) -> Option<()> {
        let distances = self.level.distances(self.level.start);
        distances[usize::from(self.level.finish)]?;
        let lost: Vec<_> =
            self.inside.places().filter(|&place| distances[self.index(place)].is_none()).collect();
        self.rooms.retain(|room| !lost.contains(&(room.left, room.top)));
        self.set(lost, Tile::Wall);
        Some(())
    }

    /// Widens rooms and digs closets, neither of which shortens any way.
    fn make_up_the_count(&mut self, random: &mut Random) -> Option<()> {
        let mut sides: Vec<_> =
            (0..self.rooms.len()).flat_map(|room| Direction::ALL.map(|way| (room, way))).collect();
        sides.shuffle(random);
        for (index, way) in sides {
            let (room, strip) = (self.rooms[index], self.rooms[index].strip(way));
            let is_clear =
                strip.grown(1).places().all(|place| room.holds(place) || !self.is_open(place));
            if self.fits(strip) && is_clear && strip.area() <= self.spare() {
                self.set(strip.places(), Tile::Floor);
                self.rooms[index] = Room {
                    left: room.left.min(strip.left),
                    top: room.top.min(strip.top),
                    right: room.right.max(strip.right),
                    bottom: room.bottom.max(strip.bottom),
                };
            }
        }
        let mut closets = 0;
        for (from, way) in self.faces(random) {
            let (before, mut place) = (self.open, shifted(from, way));
            while closets < MOST_CLOSETS
                && self.spare() > 0
                && self.open < before + 3
                && self.can_tunnel(place, way)
                && self.is_dead_end(place, way)
            {
                self.set([place], Tile::Floor);
                place = shifted(place, way);
            }
            closets += usize::from(self.open > before);
        }
        (self.spare() == 0).then_some(())
    }

    fn is_dead_end(&self, place: Place, way: Direction) -> bool {
        let ahead = shifted(place, way);
        !self.is_open(ahead) && !across(way).iter().any(|&side| self.is_open(shifted(ahead, side)))
    }
}
