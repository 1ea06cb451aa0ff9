//! The controls of an entry's form. Each reads the file's text, and answers with a new one.

use bevy_egui::egui::{Id, Response, Ui};
use content::ron_edit::{Node, Shape, quote};
use egui_phosphor::bold as icon;

use super::{
    outline::Outline,
    schema::{Control, Fields, Names},
};
use crate::game::presentation::theme::forms;

const LABEL_WIDTH: f32 = 80.0;
/// What a remove button and its gaps take from a row.
const BUTTON: f32 = forms::ROW + 10.0;

/// The file's new text, and the field that is being typed in.
type Edit = Option<(String, Option<Id>)>;

pub(super) fn show(
    ui: &mut Ui,
    text: &str,
    entry: &Node,
    fields: Fields,
    outline: &Outline,
) -> Edit {
    fields.iter().fold(None, |edit, &(name, control)| {
        let field = Field { text, entry, name, outline };
        match control {
            Control::Group(fields, new) => field.group(ui, fields, new),
            Control::Groups(fields, new) => field.groups(ui, fields, new),
            _ => forms::row(ui, name, LABEL_WIDTH, |ui| field.control(ui, control)).1,
        }
        .or(edit)
    })
}

struct Field<'a> {
    text: &'a str,
    entry: &'a Node,
    name: &'a str,
    outline: &'a Outline,
}

fn typed(field: &Response, text: impl FnOnce() -> String) -> Edit {
    field.changed().then(|| (text(), Some(field.id)))
}

impl Field<'_> {
    fn node(&self) -> Option<&Node> {
        self.entry.get(self.name).filter(|node| node.source(self.text) != "None")
    }

    fn set(&self, source: Option<&str>) -> String {
        self.entry.with_field(self.text, self.name, source)
    }

    fn control(&self, ui: &mut Ui, control: Control) -> Edit {
        let source = self.node().map_or("", |node| node.source(self.text));
        let mut string = self.node().and_then(|node| node.string(self.text)).unwrap_or_default();
        let set_string = |string: &str, is_optional: bool| {
            self.set((!is_optional || !string.is_empty()).then(|| quote(string)).as_deref())
        };
        match control {
            Control::Prose { is_optional } => {
                typed(&forms::prose(ui, self.name, &mut string), || {
                    set_string(&string, is_optional)
                })
            }
            Control::Name { names, is_optional } => {
                let field =
                    self.completing(ui, self.name, &mut string, ui.available_width(), names);
                typed(&field, || set_string(&string, is_optional))
            }
            Control::Flag { default } => {
                let mut flag = source.parse().unwrap_or(default);
                let is_pressed = forms::flag(ui, if flag { "yes" } else { "no" }, &mut flag);
                is_pressed.then(|| {
                    (self.set((flag != default).then(|| flag.to_string()).as_deref()), None)
                })
            }
            Control::Verdict => {
                let (said, mut chosen) = (source.parse::<bool>().ok(), source.parse().ok());
                forms::chips(
                    ui,
                    &mut chosen,
                    &[(None, "unsaid"), (Some(true), "yes"), (Some(false), "no")],
                );
                (chosen != said)
                    .then(|| (self.set(chosen.map(|flag| flag.to_string()).as_deref()), None))
            }
            Control::Number { least, most } => {
                let mut number = source.parse().unwrap_or(least);
                typed(&forms::number(ui, self.name, &mut number, least..=most), || {
                    self.set(Some(&number.to_string()))
                })
            }
            Control::Setting { least, most } => {
                let edit =
                    self.node().and_then(|_| self.control(ui, Control::Number { least, most }));
                self.presence(ui, &least.max(1).to_string()).or(edit)
            }
            Control::List(names) => self.list(ui, names),
            Control::Lines => self.lines(ui),
            Control::Map(keys, new) => self.map(ui, keys, new),
            Control::Group(..) | Control::Groups(..) => None,
        }
    }

    fn completing(
        &self,
        ui: &mut Ui,
        name: &str,
        string: &mut String,
        width: f32,
        names: Names,
    ) -> Response {
        forms::completing(ui, name, string, width, |before| self.outline.completions(names, before))
    }

    fn children(&self) -> impl Iterator<Item = (usize, &Node)> {
        self.node().into_iter().flat_map(|node| node.children.iter().enumerate())
    }

    fn removal(&self, ui: &mut Ui, index: usize) -> Edit {
        let is_pressed =
            forms::toggle(ui, &format!("Remove {} {}", self.name, index + 1), icon::X, false);
        self.node().filter(|_| is_pressed).map(|node| (node.without(self.text, index), None))
    }

    fn addition(&self, ui: &mut Ui, [open, close]: [char; 2], new: &str) -> Edit {
        let added =
            || match self.node().filter(|node| matches!(node.shape, Shape::List | Shape::Map)) {
                Some(node) => node.with_entry(self.text, new),
                None => self.set(Some(&format!("{open}{new}{close}"))),
            };
        forms::toggle(ui, &format!("Add to {}", self.name), icon::PLUS, false)
            .then(|| (added(), None))
    }

    fn list(&self, ui: &mut Ui, names: Names) -> Edit {
        let (mut edit, room) = (None, ui.available_width());
        let width =
            if names == Names::Terms { room - 2.0 * BUTTON } else { room / 2.0 - BUTTON - 4.0 };
        for (index, child) in self.children() {
            let mut string = child.string(self.text).unwrap_or_default();
            if ui.available_size_before_wrap().x < width + BUTTON - 4.0 {
                ui.end_row();
            }
            let field = self.completing(
                ui,
                &format!("{} {}", self.name, index + 1),
                &mut string,
                width,
                names,
            );
            edit = self
                .removal(ui, index)
                .or(typed(&field, || child.replaced(self.text, &quote(&string))))
                .or(edit);
        }
        self.addition(ui, ['[', ']'], "\"\"").or(edit)
    }

    fn lines(&self, ui: &mut Ui) -> Edit {
        let mut edit = None;
        for (index, child) in self.children() {
            let mut string = child.string(self.text).unwrap_or_default();
            let size = bevy_egui::egui::vec2(ui.available_width() - BUTTON, forms::ROW);
            let name = format!("{} {}", self.name, index + 1);
            let field = ui.allocate_ui(size, |ui| forms::prose(ui, &name, &mut string)).inner;
            let retyped = typed(&field, || child.replaced(self.text, &quote(&string)));
            edit = self.removal(ui, index).or(retyped).or(edit);
            ui.end_row();
        }
        self.addition(ui, ['[', ']'], "\"\"").or(edit)
    }

    fn map(&self, ui: &mut Ui, keys: Names, new: &str) -> Edit {
        let (mut edit, width) = (None, (ui.available_width() - 2.0 * BUTTON) / 2.0 - 3.0);
        for (index, child) in self.children() {
            let Some((mut key, place)) = child.key.clone() else { continue };
            if index > 0 {
                ui.end_row();
            }
            let field =
                forms::completing(ui, &format!("property {}", index + 1), &mut key, width, |_| {
                    self.outline.completions(keys, "")
                });
            edit = typed(&field, || {
                [&self.text[..place.start], &quote(&key), &self.text[place.end..]].concat()
            })
            .or(edit);
            let mut value =
                child.string(self.text).unwrap_or_else(|| child.source(self.text).into());
            let field =
                forms::completing(ui, &format!("value {}", index + 1), &mut value, width, |_| {
                    self.outline.completions(Names::Terms, ":")
                });
            let is_bare = value.parse::<bool>().is_ok() || value.parse::<i64>().is_ok();
            let replaced =
                || child.replaced(self.text, &if is_bare { value.clone() } else { quote(&value) });
            edit = self.removal(ui, index).or(typed(&field, replaced)).or(edit);
        }
        self.addition(ui, ['{', '}'], new).or(edit)
    }

    /// The button that adds an optional field, or removes it.
    fn presence(&self, ui: &mut Ui, new: &str) -> Edit {
        let (verb, glyph) =
            if self.node().is_some() { ("Remove", icon::X) } else { ("Add", icon::PLUS) };
        let is_pressed = forms::toggle(ui, &format!("{verb} {}", self.name), glyph, false);
        is_pressed.then(|| (self.set(self.node().is_none().then_some(new)), None))
    }

    fn group(&self, ui: &mut Ui, fields: Fields, new: &str) -> Edit {
        if let (_, Some(edit)) = forms::row(ui, self.name, LABEL_WIDTH, |ui| self.presence(ui, new))
        {
            return Some(edit);
        }
        let node = self.node().map(|node| {
            if node.source(self.text).starts_with("Some") {
                node.children.first().unwrap_or(node)
            } else {
                node
            }
        });
        // A range may be written without its names, and gets them when it is edited.
        if let [least, most] = &node?.children[..]
            && least.key.is_none()
        {
            let text =
                format!("(least: {}, most: {})", least.source(self.text), most.source(self.text));
            let named = Node::parse(&text).ok()?;
            let (edited, field) = Field { text: &text, ..*self }.nested(ui, &named, 0, fields)?;
            return Some((self.set(Some(&edited)), field));
        }
        self.nested(ui, node?, 0, fields)
    }

    fn groups(&self, ui: &mut Ui, fields: Fields, new: &str) -> Edit {
        let mut edit = None;
        for (index, child) in self.children() {
            let removal = forms::row(
                ui,
                &format!("{} {}", self.name.trim_end_matches('s'), index + 1),
                LABEL_WIDTH,
                |ui| self.removal(ui, index),
            )
            .1;
            edit = self.nested(ui, child, index, fields).or(removal).or(edit);
        }
        forms::row(ui, self.name, LABEL_WIDTH, |ui| self.addition(ui, ['[', ']'], new)).1.or(edit)
    }

    fn nested(&self, ui: &mut Ui, node: &Node, index: usize, fields: Fields) -> Edit {
        let is_group = node.shape == Shape::Group;
        is_group.then(|| {
            ui.indent((self.name, index), |ui| show(ui, self.text, node, fields, self.outline))
                .inner
        })?
    }
}
