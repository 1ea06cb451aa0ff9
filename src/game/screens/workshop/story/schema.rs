//! The fields of items, rules, areas, answers and the whole, and the sort of control that each takes.

use puzzles::story::Topic;

/// The names that a field can be completed with.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Names {
    Types,
    Terms,
    Items,
    Areas,
    Kinds,
    Properties,
    /// Of places to spawn on.
    Sorts,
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
    /// Yes, no, or left unsaid.
    Verdict,
    Number {
        least: u32,
        most: u32,
    },
    /// A number that may be left out.
    Setting {
        least: u32,
        most: u32,
    },
    Name {
        names: Names,
        is_optional: bool,
    },
    List(Names),
    /// A list of texts for people.
    Lines,
    /// Names with values, and what a new pair holds.
    Map(Names, &'static str),
    /// An optional group of fields, and what a new one holds.
    Group(Fields, &'static str),
    Groups(Fields, &'static str),
}

pub(super) type Fields = &'static [(&'static str, Control)];

const TEXT: Control = Control::Prose { is_optional: false };
const NOTE: Control = Control::Prose { is_optional: true };
const NO: Control = Control::Flag { default: false };
const TERM: Control = Control::Name { names: Names::Terms, is_optional: false };
const ANY_TERM: Control = Control::Name { names: Names::Terms, is_optional: true };
const AN_ITEM: Control = Control::Name { names: Names::Items, is_optional: true };
const AREAS: Control = Control::List(Names::Areas);
const STEPS: Control = Control::Number { least: 1, most: 120 };
const EXITS: Control = Control::Number { least: 0, most: 24 };
const BRANCHES: Control = Control::Setting { least: 1, most: 8 };

const STATE: Fields = &[("when", TERM), ("title", NOTE), ("description", NOTE), ("greeting", NOTE)];
const ITEM: Fields = &[
    ("title", NOTE),
    ("description", NOTE),
    ("carryable", NO),
    ("spawnable", Control::Flag { default: true }),
    ("isa", Control::List(Names::Types)),
    ("props", Control::Map(Names::Properties, "\"\": true")),
    ("contains", AN_ITEM),
    ("areas", AREAS),
    ("greeting", NOTE),
    ("states", Control::Groups(STATE, "(when: \"\")")),
    ("spawn_on", Control::Name { names: Names::Sorts, is_optional: true }),
    ("shared", Control::Verdict),
    ("player", NO),
];

const LOCK: Fields = &[
    ("kind", Control::Name { names: Names::Kinds, is_optional: false }),
    ("difficulty", Control::Number { least: 1, most: 5 }),
];
const RULE: Fields = &[
    ("action", TEXT),
    ("inputs", Control::List(Names::Terms)),
    ("outputs", Control::List(Names::Terms)),
    ("want", NOTE),
    ("lacks", Control::Groups(&[("term", TERM), ("says", TEXT)], "(term: \"\", says: \"\")")),
    ("says", NOTE),
    ("speaker", AN_ITEM),
    ("hints", Control::Lines),
    ("once", NO),
    ("to_bag", Control::List(Names::Types)),
    ("departs", NO),
    ("fails", NOTE),
    ("lock", Control::Group(LOCK, "(kind: \"sokoban\", difficulty: 1)")),
];

const GOAL: Fields = &[("term", TERM), ("objective", NOTE), ("hint", NOTE), ("speaker", AN_ITEM)];
const AREA: Fields = &[
    ("title", NOTE),
    ("start", NO),
    ("goals", Control::Groups(GOAL, "(term: \"\")")),
    ("max_depth", Control::Number { least: 1, most: 50 }),
    ("steps", Control::Group(&[("least", STEPS), ("most", STEPS)], "(least: 1, most: 8)")),
    ("branches", BRANCHES),
    ("connects", AREAS),
    ("requires", AREAS),
    ("scenery", Control::List(Names::Items)),
    ("places", Control::Map(Names::Sorts, "\"table\": 1")),
    ("optional", NO),
    ("exits", Control::Group(&[("least", EXITS), ("most", EXITS)], "(least: 1, most: 1)")),
    ("needs", AREAS),
    ("excludes", AREAS),
];

const ANSWER: Fields = &[
    ("using", ANY_TERM),
    ("about", ANY_TERM),
    ("on", ANY_TERM),
    ("says", TEXT),
    ("speaker", AN_ITEM),
];

const WHOLE: Fields = &[
    ("areas", Control::Setting { least: 1, most: 24 }),
    ("threads", Control::Setting { least: 0, most: 16 }),
    ("branches", BRANCHES),
];

/// All but `name`, which is changed across the files.
pub(super) fn fields(topic: Topic) -> Fields {
    match topic {
        Topic::Items => ITEM,
        Topic::Rules => RULE,
        Topic::Areas => AREA,
        Topic::Answers => ANSWER,
        _ => WHOLE,
    }
}

/// A new entry, with a name that is not `taken`.
pub(super) fn new_entry(topic: Topic, taken: &[String]) -> String {
    match topic {
        Topic::Items => format!("(name: \"{}\", carryable: true)", unused("NewItem", taken)),
        Topic::Rules => "(action: \"New action\", inputs: [\"\"], outputs: [\"\"])".into(),
        Topic::Areas => {
            format!("(name: \"{}\", goals: [(term: \"\")], max_depth: 4)", unused("NewArea", taken))
        }
        _ => "(says: \"Nothing happens.\")".into(),
    }
}

pub(super) fn unused(name: &str, taken: &[String]) -> String {
    let mut names =
        [name.to_owned()].into_iter().chain((2_u32..).map(|number| format!("{name}{number}")));
    names.find(|name| !taken.contains(name)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use puzzles::story::Story;

    use super::*;

    /// The reader lists the fields that it knows when it meets one that is like none of them.
    #[test]
    fn every_field_that_a_file_can_have_has_a_control() {
        for (path, topic, text) in [
            ("items.ron", Topic::Items, "[(zzzz: 1)]"),
            ("rules.ron", Topic::Rules, "[(zzzz: 1)]"),
            ("areas.ron", Topic::Areas, "[(zzzz: 1)]"),
            ("answers.ron", Topic::Answers, "[(zzzz: 1)]"),
            ("story.ron", Topic::Settings, "(zzzz: 1)"),
        ] {
            has_controls(path, text, fields(topic));
            for &(name, control) in fields(topic) {
                match control {
                    Control::Group(inner, _) => {
                        has_controls(path, &format!("[({name}: (zzzz: 1))]"), inner)
                    }
                    Control::Groups(inner, _) => {
                        has_controls(path, &format!("[({name}: [(zzzz: 1)])]"), inner)
                    }
                    _ => {}
                }
            }
        }
    }

    #[track_caller]
    fn has_controls(path: &str, text: &str, fields: Fields) {
        let message = Story::read_files(&[(path, text)]).unwrap_err().remove(0).diagnostic.message;
        let listed = message.split_once("use one of ").expect(&message).1;
        let mut known: Vec<&str> = listed
            .split(", ")
            .map(|name| name.trim_matches('`'))
            .filter(|&name| name != "name")
            .collect();
        let mut shown: Vec<&str> = fields.iter().map(|(name, _)| *name).collect();
        known.sort_unstable();
        shown.sort_unstable();
        assert_eq!(known, shown, "{path}: {text}");
    }
}
