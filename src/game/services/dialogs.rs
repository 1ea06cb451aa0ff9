//! The platform's dialogs for opening and saving a file.

use std::{
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use bevy::prelude::*;
use content::{
    files::write_whole,
    source::{EXTENSIONS, Fault},
};
use rfd::FileDialog;

use crate::game::foundation::{
    folders::Folders,
    job::{Job, Jobs},
    notices::Notices,
    opening::{Export, Import},
    schedule::Phase,
};

const TOPIC: &str = "file dialog";
/// A dialog that is missing answers as one that was cancelled does, but sooner than any person.
const QUICKEST_PERSON: Duration = Duration::from_millis(400);

pub fn plugin(app: &mut App) {
    app.add_systems(Update, ask.after(Phase::Input).before(Phase::Open));
}

enum Answer {
    Chosen(PathBuf),
    Cancelled,
    NoDialog,
}

fn answer_of(dialog: impl FnOnce() -> Option<PathBuf>) -> Answer {
    let began = Instant::now();
    match dialog() {
        Some(path) => Answer::Chosen(path),
        None if began.elapsed() < QUICKEST_PERSON => Answer::NoDialog,
        None => Answer::Cancelled,
    }
}

/// One dialog is open at a time. Its job gives the file to open, if any.
fn ask(
    mut imports: ParamSet<(MessageReader<Import>, MessageWriter<Import>)>,
    mut exports: MessageReader<Export>,
    (jobs, folders): (Res<Jobs>, Res<Folders>),
    mut open: Local<Option<Job<Option<PathBuf>>>>,
) {
    let is_wanted =
        imports.p0().read().filter(|import| matches!(import, Import::Dialog)).count() > 0;
    let export = exports.read().last().cloned();
    if let Some(Ok(Some(path))) = Job::finish(&mut open) {
        imports.p1().write(Import::File(path));
    }
    if open.is_none() && (is_wanted || export.is_some()) {
        let (messenger, data) = (jobs.messenger().clone(), folders.data.clone());
        *open = Some(Job::spawn(&jobs, move |_| match export {
            Some(export) => {
                let outcome = save(&export, data.as_deref());
                messenger.post(|notices| report(outcome, notices));
                None
            }
            None => match answer_of(pick) {
                Answer::Chosen(path) => Some(path),
                Answer::Cancelled => None,
                Answer::NoDialog => {
                    let cure = "Install xdg-desktop-portal or zenity. Or copy the file, or its path, and press Ctrl+V.";
                    messenger.post(|notices| {
                        notices.problem(TOPIC, "This desktop has no file dialog", vec![cure.into()])
                    });
                    None
                }
            },
        }));
    }
}

fn pick() -> Option<PathBuf> {
    let known = EXTENSIONS.iter().chain(&["md", "html", "htm"]);
    let in_both_cases: Vec<String> =
        known.flat_map(|it| [it.to_string(), it.to_uppercase()]).collect();
    let dialog = FileDialog::new().set_title("Open levels").add_filter("Levels", &in_both_cases);
    dialog.add_filter("All files", &["*"]).pick_file()
}

/// With no dialog to ask, the file goes to the data folder, under a name that is free.
fn save(export: &Export, data: Option<&Path>) -> Result<Option<PathBuf>, Fault> {
    let name = export
        .name
        .replace(|letter: char| letter.is_control() || r#"/\:*?"<>|"#.contains(letter), " ");
    let name = name.trim_start_matches(['.', '-', ' ']);
    let path = match answer_of(|| {
        FileDialog::new().set_title("Save solutions").set_file_name(name).save_file()
    }) {
        Answer::Chosen(path) => path,
        Answer::Cancelled => return Ok(None),
        Answer::NoDialog => {
            let folder = data
                .ok_or_else(|| Fault::of_file(name, "there is no folder to write this in"))?
                .join("exports");
            std::fs::create_dir_all(&folder).map_err(|error| Fault::unwritable(&folder, &error))?;
            let mut names =
                [name.to_owned()].into_iter().chain((2..).map(|copy| format!("{copy} {name}")));
            folder.join(names.find(|name| !folder.join(name).exists()).unwrap_or_default())
        }
    };
    write_whole(&path, (export.text)().as_bytes())
        .map_err(|error| Fault::unwritable(&path, &error))?;
    Ok(Some(path))
}

fn report(outcome: Result<Option<PathBuf>, Fault>, notices: &mut Notices) {
    match outcome {
        Ok(Some(path)) => notices.inform(format!("Saved as {}", path.display())),
        Ok(None) => {}
        Err(fault) => notices.faults(TOPIC, "This cannot be saved", &[fault]),
    }
}
