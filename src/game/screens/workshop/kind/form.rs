//! A form for any rule file, made from the file itself, so that a new field needs no code here.

use std::collections::{BTreeMap, HashMap};

use bevy_egui::egui::{self, Id, Ui};
use content::ron_edit::{Node, Shape, quote};
use egui_phosphor::bold as icon;
use puzzles::Difficulty;

use crate::game::presentation::theme::{forms, widgets};

const LABEL_WIDTH: f32 = 144.0;
const ENDS: [&str; 2] = ["least", "most"];
/// The grade with which each entry outside the grades is shown, its key and its label.
const OUTER_ENTRIES: [(u8, &str, &str); 2] =
    [(1, "0", "ratings below 0.5"), (5, "6", "ratings from 5.5")];
/// Choices that belong together, though a file may not show them all.
const FAMILIES: [&[&str]; 5] = [
    &["Plain", "Symmetry", "GoalRoom", "Loop"],
    &[
        "WrongTurn",
        "Backwards",
        "WrongShare",
        "WrongFactor",
        "OnlyTheDenominator",
        "AddsDenominators",
    ],
    &["Required", "Forbidden", "Free"],
    &["X", "Y", "Both"],
    &["Bender", "Splitter", "Combiner", "Expander"],
];

/// The file's new text, and the field that is being changed.
type Edit = Option<(String, Option<Id>)>;

/// What the file and its built-in original have in the same place in any grade.
#[derive(Default)]
struct Peers {
    count: usize,
    /// A sample of each named choice.
    choices: BTreeMap<String, String>,
    /// For each field, how many peers have it, and a sample.
    fields: BTreeMap<String, (usize, String)>,
}

pub(super) struct Form {
    root: Node,
    peers: HashMap<String, Peers>,
    /// What the file's own comments say of a field.
    notes: HashMap<String, String>,
}

fn place_of(parent: &str, text: &str, node: &Node, child: &Node) -> String {
    let key = child.name().trim_matches(|letter: char| letter.is_ascii_digit());
    format!("{parent}{}/{key}", choice_of(text, node))
}

/// The name that a value begins with, if it is one of several choices.
fn choice_of<'a>(text: &'a str, node: &Node) -> &'a str {
    let name = node.source(text).split('(').next().unwrap_or_default().trim();
    if name.starts_with(char::is_uppercase) { name } else { "" }
}

fn survey(peers: &mut HashMap<String, Peers>, place: &str, text: &str, node: &Node) {
    let here = peers.entry(place.into()).or_default();
    here.count += 1;
    here.choices.entry(choice_of(text, node).into()).or_insert_with(|| node.source(text).into());
    for child in
        node.children.iter().filter(|child| node.shape == Shape::Group && child.key.is_some())
    {
        here.fields
            .entry(child.name().into())
            .or_insert_with(|| (0, child.source(text).into()))
            .0 += 1;
    }
    for child in &node.children {
        survey(peers, &place_of(place, text, node, child), text, child);
    }
}

fn is_band(node: &Node, text: &str) -> bool {
    let is_end = |end: &Node| ENDS.contains(&end.name()) && end.shape == Shape::Word;
    node.source(text).starts_with('(') && node.children.iter().all(is_end)
}

/// Whether a value is simple enough to stand on one wrapping row.
fn is_flat(node: &Node) -> bool {
    let is_leaf = |node: &Node| matches!(node.shape, Shape::Word | Shape::Text);
    node.children.iter().all(is_leaf)
}

impl Form {
    pub fn new(text: &str, built_in: &str) -> Option<Self> {
        let (root, mut peers) = (Node::parse(text).ok()?, HashMap::new());
        survey(&mut peers, "", text, &root);
        survey(&mut peers, "", built_in, &Node::parse(built_in).ok()?);
        let note = |line: &str| {
            let (field, note) = line.strip_prefix("//   ")?.split_once("  ")?;
            Some((field.to_owned(), note.trim().to_owned()))
        };
        Some(Self { root, peers, notes: text.lines().filter_map(note).collect() })
    }

    pub fn show(&self, ui: &mut Ui, text: &str, grade: Difficulty) -> Edit {
        let own = self.root.at(&["grades", &grade.to_string()]);
        let mut edit = own
            .and_then(|own| ui.push_id(grade, |ui| self.contents(ui, text, own, "/grades/")).inner);
        let outer = OUTER_ENTRIES.iter().filter(|outer| outer.0 == grade.get());
        for (entry, label) in
            outer.filter_map(|&(_, key, label)| Some((self.root.at(&["grades", key])?, label)))
        {
            edit = self.entry(ui, text, entry, label, "/grades/", None).or(edit);
        }
        forms::subheading(ui, "For all grades");
        for shared in self.root.children.iter().filter(|child| child.name() != "grades") {
            let place = place_of("", text, &self.root, shared);
            edit = self.entry(ui, text, shared, shared.name(), &place, None).or(edit);
        }
        edit
    }

    /// A row for each child, and a way to add one.
    fn contents(&self, ui: &mut Ui, text: &str, node: &Node, place: &str) -> Edit {
        let mut edit = None;
        for (index, child) in node.children.iter().enumerate() {
            let label =
                if child.key.is_some() { child.name().to_owned() } else { (index + 1).to_string() };
            let removal = self.is_optional(node, child, place).then_some((node, index));
            edit = self
                .entry(ui, text, child, &label, &place_of(place, text, node, child), removal)
                .or(edit);
        }
        let lacks_a_field = self.peers[place].fields.keys().any(|field| node.get(field).is_none());
        if node.shape == Shape::List || lacks_a_field || node.children.is_empty() {
            edit = ui.horizontal_wrapped(|ui| self.additions(ui, text, node, place)).inner.or(edit);
        }
        edit
    }

    fn entry(
        &self,
        ui: &mut Ui,
        text: &str,
        node: &Node,
        label: &str,
        place: &str,
        removal: Option<(&Node, usize)>,
    ) -> Edit {
        let remove = |ui: &mut Ui| {
            let (parent, index) =
                removal.filter(|_| forms::toggle(ui, "Remove", icon::TRASH, false))?;
            Some((parent.without(text, index), None))
        };
        let is_choice = !choice_of(text, node).is_empty();
        if is_flat(node) || is_choice {
            let (name, edit) = forms::row(ui, label, LABEL_WIDTH, |ui| {
                self.inline(ui, text, node, label, place).or(remove(ui))
            });
            if let Some(note) = self.notes.get(label) {
                name.clone().on_hover_text(note);
            }
            let payload = |payload: &Node| {
                ui.indent(label, |ui| {
                    self.contents(ui, text, payload, &place_of(place, text, node, payload))
                })
                .inner
            };
            return node.children.first().filter(|_| is_choice).and_then(payload).or(edit);
        }
        let section = egui::CollapsingHeader::new(label.replace('_', " "))
            .default_open(label == "bands" || node.key.is_none())
            .show(ui, |ui| self.contents(ui, text, node, place).or(remove(ui)));
        widgets::record(ui, label, section.header_response.rect);
        section.body_returned.flatten()
    }

    fn inline(&self, ui: &mut Ui, text: &str, node: &Node, name: &str, place: &str) -> Edit {
        let source = node.source(text);
        let replaced = |source: &str, field| Some((node.replaced(text, source), field));
        if let Some(mut string) = node.string(text).filter(|_| node.shape == Shape::Text) {
            let width = 24.0 + 8.0 * string.len().clamp(3, 30) as f32;
            let field = forms::line(ui, name, &mut string, width);
            return field.changed().then(|| replaced(&quote(&string), Some(field.id)))?;
        } else if let Ok(mut flag) = source.parse::<bool>() {
            return forms::flag(ui, if flag { "yes" } else { "no" }, &mut flag)
                .then(|| replaced(&flag.to_string(), None))?;
        } else if let Ok(before) = source.replace('_', "").parse::<f64>() {
            let mut number = before;
            let is_weight = place.starts_with("/model");
            let field = forms::number(
                ui,
                name,
                &mut number,
                if is_weight { -1e3..=1e3 } else { 0.0..=1e9 },
            );
            if field.dragged() && !source.contains('.') && !is_weight {
                number = number.round();
            }
            return (number != before).then(|| replaced(&number.to_string(), Some(field.id)))?;
        } else if let Some(current) = Some(choice_of(text, node)).filter(|name| !name.is_empty()) {
            let mut choices: BTreeMap<&str, &str> = self.peers[place]
                .choices
                .iter()
                .map(|(name, sample)| (&**name, &**sample))
                .collect();
            choices.extend(
                FAMILIES
                    .iter()
                    .filter(|family| family.contains(&current))
                    .flat_map(|family| family.iter().map(|&name| (name, name))),
            );
            // A menu does not wrap by itself.
            if ui.available_size_before_wrap().x < 72.0 + 8.0 * current.len() as f32 {
                ui.end_row();
            }
            let mut chosen = current;
            forms::menu(ui, name, &mut chosen, choices.keys().map(|&name| (name, name)));
            return (chosen != current).then(|| replaced(choices[chosen], None))?;
        }
        let mut edit = None;
        for (index, child) in node.children.iter().enumerate() {
            if child.key.is_some() {
                ui.label(child.name().replace('_', " "));
            }
            let name = format!(
                "{name} {}",
                if child.key.is_some() { child.name().into() } else { (index + 1).to_string() }
            );
            edit =
                self.inline(ui, text, child, &name, &place_of(place, text, node, child)).or(edit);
            if (is_band(node, text) || self.is_optional(node, child, place))
                && forms::toggle(ui, &format!("Remove {name}"), icon::X, false)
            {
                edit = Some((node.without(text, index), None));
            }
        }
        self.additions(ui, text, node, place).or(edit)
    }

    fn is_optional(&self, node: &Node, child: &Node, place: &str) -> bool {
        let peers = &self.peers[place];
        node.shape == Shape::List
            || peers.fields.get(child.name()).is_some_and(|(count, _)| *count < peers.count)
    }

    /// Buttons for a list's next entry, or for the fields that a group lacks and its peers have.
    fn additions(&self, ui: &mut Ui, text: &str, node: &Node, place: &str) -> Edit {
        if node.shape == Shape::List {
            let sample = || {
                self.peers.get(&format!("{place}/"))?.choices.values().next().map(String::as_str)
            };
            let entry = node.children.last().map(|last| last.source(text)).or_else(sample)?;
            return forms::toggle(ui, "Add", icon::PLUS, false)
                .then(|| (node.with_entry(text, entry), None));
        }
        let mut fields: BTreeMap<&str, &str> = self.peers[place]
            .fields
            .iter()
            .map(|(field, (_, sample))| (&**field, &**sample))
            .collect();
        if is_band(node, text) && fields.keys().all(|field| ENDS.contains(field)) {
            fields = ENDS
                .map(|end| (end, node.children.first().map_or("1", |other| other.source(text))))
                .into();
        }
        fields.retain(|field, _| node.get(field).is_none());
        let mut chosen = "";
        match fields.keys().collect::<Vec<_>>()[..] {
            [] => {}
            [_] | [_, _] => {
                for field in fields
                    .keys()
                    .filter(|field| forms::chip(ui, &field.replace('_', " "), icon::PLUS, false))
                {
                    chosen = field;
                }
            }
            ref many => forms::menu(
                ui,
                "Add",
                &mut chosen,
                [("", "add")].into_iter().chain(many.iter().map(|&&field| (field, field))),
            ),
        }
        Some((node.with_field(text, chosen, Some(fields.get(chosen)?)), None))
    }
}
