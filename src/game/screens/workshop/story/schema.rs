//! The fields of items, rules and areas, and the sort of control that each takes.

use puzzles::story::File;

/// The names that a field can be completed with.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Names {
    Types,
    Terms,
    Items,
    Areas,
    Kinds,
}

#[derive(Clone, Copy)]
pub(super) enum Control {
    /// Text for people. An optional one is left out of the file while it is empty.
    Prose {
        is_optional: bool,
    },
    Flag {
        default: bool,
    },
    Number {
        most: u32,
    },
    Name(Names),
    List(Names),
    Properties,
    /// An optional group of fields, and what a new one holds.
    Group(Fields, &'static str),
    Groups(Fields, &'static str),
}

pub(super) type Fields = &'static [(&'static str, Control)];

const NOTE: Control = Control::Prose { is_optional: true };
const TERM: Control = Control::Name(Names::Terms);
const GRADE: Control = Control::Number { most: 5 };
const STEPS: Control = Control::Number { most: 120 };

const ITEM: Fields = &[
    ("title", NOTE),
    ("description", NOTE),
    ("carryable", Control::Flag { default: false }),
    ("spawnable", Control::Flag { default: true }),
    ("isa", Control::List(Names::Types)),
    ("props", Control::Properties),
    ("contains", Control::Name(Names::Items)),
    ("areas", Control::List(Names::Areas)),
    ("greeting", NOTE),
    (
        "states",
        Control::Groups(&[("when", TERM), ("title", NOTE), ("description", NOTE)], "(when: \"\")"),
    ),
];

const RULE: Fields = &[
    ("action", Control::Prose { is_optional: false }),
    ("inputs", Control::List(Names::Terms)),
    ("outputs", Control::List(Names::Terms)),
    ("want", NOTE),
    ("says", NOTE),
    ("fails", NOTE),
    (
        "lock",
        Control::Group(
            &[("kind", Control::Name(Names::Kinds)), ("difficulty", GRADE)],
            "(kind: \"sokoban\", difficulty: 1)",
        ),
    ),
];

const AREA: Fields = &[
    ("title", NOTE),
    ("start", Control::Flag { default: false }),
    ("goals", Control::Groups(&[("term", TERM), ("hint", NOTE)], "(term: \"\")")),
    ("max_depth", Control::Number { most: 50 }),
    ("steps", Control::Group(&[("least", STEPS), ("most", STEPS)], "(least: 1, most: 8)")),
    ("connects", Control::List(Names::Areas)),
    ("requires", Control::List(Names::Areas)),
    ("scenery", Control::List(Names::Items)),
];

/// All but `name`, which is changed across the files.
pub(super) fn fields(file: File) -> Fields {
    [ITEM, RULE, AREA][file as usize]
}

/// A new entry, with a name that is not `taken`.
pub(super) fn new_entry(file: File, taken: &[String]) -> String {
    match file {
        File::Items => format!("(name: \"{}\", carryable: true)", unused("NewItem", taken)),
        File::Rules => "(action: \"New action\", inputs: [\"\"], outputs: [\"\"])".into(),
        File::Areas => {
            format!("(name: \"{}\", goals: [(term: \"\")], max_depth: 4)", unused("NewArea", taken))
        }
    }
}

pub(super) fn unused(name: &str, taken: &[String]) -> String {
    let mut names =
        [name.to_owned()].into_iter().chain((2_u32..).map(|number| format!("{name}{number}")));
    names.find(|name| !taken.contains(name)).unwrap_or_default()
}
