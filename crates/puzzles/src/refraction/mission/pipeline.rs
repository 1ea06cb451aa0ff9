//! The constructive pipeline of Smith, Andersen, Mateas and Popović.

use num_integer::Integer;
use rand::{RngExt, seq::SliceRandom};

use super::{Brief, Expression, Mission};
use crate::{
    refraction::{Device, Fraction},
    search::Random,
};

#[derive(Default)]
struct Network {
    devices: Vec<Device>,
    beams: Vec<(usize, usize)>,
    /// The outputs that nothing takes and the inputs that nothing feeds, with their sizes.
    offers: Vec<(usize, Fraction)>,
    needs: Vec<(usize, Fraction)>,
}

pub(super) fn build(brief: &Brief, random: &mut Random) -> Option<Mission> {
    let mut network = Network::default();
    for expression in &brief.expressions {
        let root = network.translate(expression);
        network.offers.push((root, expression.value));
    }
    network.combine(random);
    let targets: Vec<usize> = std::mem::take(&mut network.offers)
        .into_iter()
        .map(|(from, power)| network.add_after(from, Device::Target(power)))
        .collect();
    let mut outputs = vec![None; network.devices.len()];
    for target in targets {
        network.expand_up_to(target, brief.like_denominators, &mut outputs)?;
    }
    if network.beams.is_empty() {
        return None;
    }
    for _ in 0..brief.benders {
        network.insert(random.random_range(0..network.beams.len()), Device::Bender);
    }
    Some(Mission::around(network.devices, network.beams, brief, random))
}

impl Network {
    fn add(&mut self, device: Device) -> usize {
        self.devices.push(device);
        self.devices.len() - 1
    }

    fn add_after(&mut self, from: usize, device: Device) -> usize {
        let to = self.add(device);
        self.beams.push((from, to));
        to
    }

    /// Puts a device into a beam, which then starts from that device.
    fn insert(&mut self, beam: usize, device: Device) {
        self.beams[beam].0 = self.add_after(self.beams[beam].0, device);
    }

    /// Adds the devices of an expression, and returns the one that gives its result.
    fn translate(&mut self, expression: &Expression) -> usize {
        let Some(device) = expression.device else {
            return self.add(Device::Source(expression.value));
        };
        let node = self.add(device);
        self.offers.extend((1..device.ports().1).map(|_| (node, expression.value)));
        for operand in &expression.operands {
            if operand.device.is_none() {
                self.needs.push((node, operand.value));
            } else {
                let from = self.translate(operand);
                self.beams.push((from, node));
            }
        }
        node
    }

    /// Feeds what it can from other expressions' outputs, and the rest from new sources.
    fn combine(&mut self, random: &mut Random) {
        self.offers.shuffle(random);
        self.needs.shuffle(random);
        for (to, power) in std::mem::take(&mut self.needs) {
            let fits = |&(from, offered): &(usize, Fraction)| {
                offered.compare(power).is_eq() && !self.feeds(to, from)
            };
            let from = match self.offers.iter().position(fits) {
                Some(offer) => self.offers.remove(offer).0,
                None => self.add(Device::Source(power)),
            };
            self.beams.push((from, to));
        }
    }

    fn feeds(&self, from: usize, to: usize) -> bool {
        from == to || self.beams.iter().any(|beam| beam.0 == from && self.feeds(beam.1, to))
    }

    /// Gives every combiner up to this device like denominators, and returns the device's output.
    fn expand_up_to(
        &mut self,
        node: usize,
        like_denominators: bool,
        outputs: &mut [Option<Fraction>],
    ) -> Option<Fraction> {
        if outputs[node].is_some() {
            return outputs[node];
        }
        let beams: Vec<usize> =
            (0..self.beams.len()).filter(|&beam| self.beams[beam].1 == node).collect();
        let mut inputs = beams
            .iter()
            .map(|&beam| self.expand_up_to(self.beams[beam].0, like_denominators, outputs))
            .collect::<Option<Vec<_>>>()?;
        let common =
            inputs.iter().fold(1_u64, |common, input| common.lcm(&input.denominator().into()));
        for (&beam, input) in beams.iter().zip(&mut inputs).filter(|_| like_denominators) {
            for factor in [2, 3, 5] {
                while (common / u64::from(input.denominator())).is_multiple_of(factor.into()) {
                    self.insert(beam, Device::Expander(factor));
                    *input = input.expanded(factor)?;
                }
            }
        }
        outputs[node] = match self.devices[node] {
            Device::Target(power) => Some(power),
            device => device.emit(&inputs, like_denominators).ok(),
        };
        outputs[node]
    }
}
