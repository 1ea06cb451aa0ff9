//! A map's measures by queues and arrays: the cross-check of the bitboards, and their baseline.

use std::collections::VecDeque;

pub struct Plain {
    width: usize,
    empty: Vec<bool>,
}

impl Plain {
    pub fn new(rows: &[String]) -> Self {
        Self {
            width: rows[0].len(),
            empty: rows.concat().bytes().map(|tile| tile == b'.').collect(),
        }
    }

    pub fn empty(&self) -> u32 {
        self.empty.iter().filter(|&&empty| empty).count() as u32
    }

    /// Marks all that can be reached, and returns the greatest distance.
    fn search(&self, from: usize, seen: &mut [bool], queue: &mut VecDeque<(usize, u32)>) -> u32 {
        let (width, mut farthest) = (self.width, 0);
        seen[from] = true;
        queue.push_back((from, 0));
        while let Some((tile, distance)) = queue.pop_front() {
            farthest = distance;
            let sides = [
                (tile % width > 0, tile.wrapping_sub(1)),
                (tile % width + 1 < width, tile + 1),
                (tile >= width, tile.wrapping_sub(width)),
                (tile + width < seen.len(), tile + width),
            ];
            for (is_inside, next) in sides {
                if is_inside && self.empty[next] && !std::mem::replace(&mut seen[next], true) {
                    queue.push_back((next, distance + 1));
                }
            }
        }
        farthest
    }

    pub fn path(&self) -> u32 {
        let (mut seen, mut queue) = (vec![false; self.empty.len()], VecDeque::new());
        let from = |tile| {
            seen.fill(false);
            self.search(tile, &mut seen, &mut queue)
        };
        (0..self.empty.len()).filter(|&tile| self.empty[tile]).map(from).max().unwrap_or(0)
    }

    pub fn regions(&self) -> u32 {
        let (mut seen, mut queue, mut regions) =
            (vec![false; self.empty.len()], VecDeque::new(), 0);
        for tile in 0..self.empty.len() {
            if self.empty[tile] && !seen[tile] {
                self.search(tile, &mut seen, &mut queue);
                regions += 1;
            }
        }
        regions
    }
}
