//! The reasons for which an edge is on the line or off it.

/// In the order in which a person is taken to try them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::witness) enum Technique {
    /// The line keeps out of gaps.
    Gap,
    /// It takes every dot.
    Dot,
    /// It passes between unlike squares that touch.
    Separate,
    /// What holds for one line holds for its image.
    Mirror,
    /// It neither forks nor touches itself.
    NoFork,
    /// It does not go where it cannot come out.
    DeadEnd,
    /// It takes the only way on.
    CarryOn,
    /// Every way on wins.
    Choice,
    /// It closes no loop, and does not finish while something is left out.
    NoLoop,
    /// It cannot get to what is cut off.
    Reach,
    /// A triangle has all its edges, or needs all that are left.
    Count,
    /// Joining two patches would mix squares, or bring a third to a pair of stars.
    KeepApart,
    /// A lone star's patch has one way out.
    Partner,
    /// A polyomino has but one or two regions left, and they agree.
    Outline,
    /// A line from rim to rim has every cell on its left or on its right.
    Sides,
    /// All of the few regions that a polyomino has left agree.
    Fit,
    /// The other way fails at once.
    Glance,
    /// The other way fails after a short chain of deductions.
    WhatIf,
    /// No reason is in sight.
    Trial,
}

impl Technique {
    pub const ALL: [Self; 19] = [
        Self::Gap,
        Self::Dot,
        Self::Separate,
        Self::Mirror,
        Self::NoFork,
        Self::DeadEnd,
        Self::CarryOn,
        Self::Choice,
        Self::NoLoop,
        Self::Reach,
        Self::Count,
        Self::KeepApart,
        Self::Partner,
        Self::Outline,
        Self::Sides,
        Self::Fit,
        Self::Glance,
        Self::WhatIf,
        Self::Trial,
    ];

    /// The first grade that needs it.
    pub fn tier(self) -> u8 {
        let firsts = [Self::Gap, Self::NoLoop, Self::Sides, Self::WhatIf, Self::Trial];
        firsts.into_iter().filter(|&first| first <= self).count() as u8
    }

    /// Its name as a feature. Those of the first tier are only the rules, and have none.
    pub fn feature(self) -> Option<&'static str> {
        (self as usize).checked_sub(Self::NoLoop as usize).map(|index| FEATURES[index])
    }
}

pub(in crate::witness) const FEATURES: [&str; 11] = [
    "no_loop",
    "reach",
    "count",
    "keep_apart",
    "partner",
    "outline",
    "sides",
    "fit",
    "glance",
    "what_if",
    "trial",
];
