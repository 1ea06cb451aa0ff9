//! Small rooms for lessons.

use serde::Deserialize;

use super::{Grade, Method, carving, measure};
use crate::{
    Direction,
    bounds::{Band, Span, Within},
    search::{Budget, Random},
    sokoban::Level,
};

/// The bounds of a small room.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sketch {
    floor: Span<4, 40>,
    boxes: Within<1, 5>,
    pushes: Band,
    #[serde(default)]
    seated: Within<0, 4>,
}

impl Sketch {
    pub(in crate::sokoban) fn draft(
        &self,
        random: &mut Random,
        budget: &Budget,
    ) -> Option<(Level, Vec<Direction>)> {
        let room = carving::Settings::small(self.floor, self.seated.0);
        let draft = carving::draft(&room, self.boxes.get(), self.pushes, random, budget).ok()?;
        let grade = Grade {
            method: Method::Carved(room),
            other_methods: Vec::new(),
            boxes: Span { least: 1, most: self.boxes.get() },
            rating: Band::default(),
            pushes: self.pushes,
            box_changes: Band::default(),
            effort: Band::default(),
            idle_floor: Within(3),
            drop_idle_boxes: false,
            candidates: Within(1),
            attempts: Within(1),
        };
        measure::judge(draft, &grade, budget).ok().map(|made| (made.puzzle, made.solution))
    }
}
