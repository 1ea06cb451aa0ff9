//! A lower bound on the steps that are left: Helmert and Domshlak's landmark cut.
//!
//! It supposes that nothing is ever used up. Each round finds a set of moves of which every way
//! must use one, counts a step for it, and makes those moves free.

use std::collections::VecDeque;

use super::Net;

const UNREACHED: u32 = u32::MAX;

/// Tables that one estimate leaves for the next to use.
pub(super) struct Estimator<'a> {
    net: &'a Net,
    is_free: Vec<bool>,
    /// For each fact, the longest chain of paid moves that it takes.
    heights: Vec<u32>,
    /// For each move, how many of its needs are not reached, and the highest of them.
    waiting: Vec<(usize, usize)>,
    queue: VecDeque<(usize, u32)>,
    is_in_zone: Vec<bool>,
    zone: Vec<usize>,
    crossing: Vec<usize>,
    /// The tables' size for each round since it was last taken.
    pub work: usize,
}

impl<'a> Estimator<'a> {
    pub fn new(net: &'a Net) -> Self {
        let (facts, moves) = (net.facts.len(), net.moves.len());
        Self {
            net,
            is_free: vec![false; moves],
            heights: vec![UNREACHED; facts],
            waiting: vec![(0, 0); moves],
            queue: VecDeque::new(),
            is_in_zone: vec![false; facts],
            zone: Vec::new(),
            crossing: Vec::new(),
            work: 0,
        }
    }

    /// `None` is a proof that the goals take more than `most` steps, or cannot be met.
    pub fn steps_left(&mut self, counts: &[u8], most: usize) -> Option<usize> {
        for (is_free, step) in self.is_free.iter_mut().zip(&self.net.moves) {
            *is_free = step.deed.is_none();
        }
        self.measure_heights(counts);
        let mut steps = 0;
        loop {
            self.work += self.net.facts.len() + 3 * self.net.moves.len();
            let goal = (0..self.net.goals).max_by_key(|&goal| self.heights[goal])?;
            match self.heights[goal] {
                0 => return Some(steps),
                height if height == UNREACHED || steps + height as usize > most => return None,
                _ => self.cut_before(goal),
            }
            steps += 1;
        }
    }

    fn measure_heights(&mut self, counts: &[u8]) {
        let net = self.net;
        for (waiting, step) in self.waiting.iter_mut().zip(&net.moves) {
            waiting.0 = step.needs.len();
        }
        for (fact, &count) in counts.iter().enumerate() {
            self.heights[fact] = if count > 0 { 0 } else { UNREACHED };
            if count > 0 {
                self.queue.push_back((fact, 0));
            }
        }
        while let Some((fact, height)) = self.queue.pop_front() {
            if height > self.heights[fact] {
                continue;
            }
            for &taker in &net.takers[fact] {
                self.waiting[taker] = (self.waiting[taker].0 - 1, fact);
                if self.waiting[taker].0 > 0 {
                    continue;
                }
                let above = height + u32::from(!self.is_free[taker]);
                for &(gain, _) in &net.moves[taker].gains {
                    if above < self.heights[gain] {
                        self.heights[gain] = above;
                        if above == height {
                            self.queue.push_front((gain, above));
                        } else {
                            self.queue.push_back((gain, above));
                        }
                    }
                }
            }
        }
    }

    /// Frees the moves that lead into the zone from which the goal is already free.
    fn cut_before(&mut self, goal: usize) {
        self.is_in_zone[goal] = true;
        self.zone.push(goal);
        let mut next = 0;
        while let Some(&fact) = self.zone.get(next) {
            next += 1;
            for &giver in &self.net.givers[fact] {
                let (0, from) = self.waiting[giver] else { continue };
                if !self.is_free[giver] {
                    self.crossing.push(giver);
                } else if !std::mem::replace(&mut self.is_in_zone[from], true) {
                    self.zone.push(from);
                }
            }
        }
        self.crossing.retain(|&giver| !self.is_in_zone[self.waiting[giver].1]);
        for fact in self.zone.drain(..) {
            self.is_in_zone[fact] = false;
        }
        while let Some(giver) = self.crossing.pop() {
            self.is_free[giver] = true;
            self.lower_gains(giver);
        }
        // Heights only fall, and only above the cut, so the rest need not be measured again.
        while let Some((fact, _)) = self.queue.pop_front() {
            for &taker in &self.net.takers[fact] {
                if self.waiting[taker] == (0, fact) {
                    self.lower_gains(taker);
                }
            }
        }
    }

    /// Finds a reached move's highest need afresh, and queues the gains that it now brings lower.
    fn lower_gains(&mut self, index: usize) {
        let (step, highest) = (&self.net.moves[index], &mut self.waiting[index].1);
        for &(need, _) in &step.needs {
            if self.heights[need] > self.heights[*highest] {
                *highest = need;
            }
        }
        let above = self.heights[*highest] + u32::from(!self.is_free[index]);
        for &(gain, _) in &step.gains {
            if above < self.heights[gain] {
                self.heights[gain] = above;
                self.queue.push_back((gain, above));
            }
        }
    }
}
