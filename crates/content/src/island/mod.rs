//! A story with the ground it is played on: its layout, its models and where one can walk.

mod ground;
mod layout;
mod models;
mod walking;

use std::{
    path::{Path, PathBuf},
    time::SystemTime,
};

use puzzles::{
    story::{File, Story},
    text::{Diagnostic, read_ron},
};

use super::{
    assets::AssetFolders,
    source::{Fault, Source},
    story_folder::{StorySources, find_in},
};

pub use self::{
    ground::{BRIDGE_REACH, Ground, WAY_HALF_WIDTH},
    models::{Models, Part, Pigment},
    walking::Walkable,
};

const LAYOUT_FILE: &str = "island.ron";
const MODELS_FILE: &str = "models.ron";
const BUILT_IN_FOLDER: &str = "stories/island";
const BUILT_IN: [&str; 5] = [
    include_str!("../../../../assets/stories/island/items.ron"),
    include_str!("../../../../assets/stories/island/rules.ron"),
    include_str!("../../../../assets/stories/island/areas.ron"),
    include_str!("../../../../assets/stories/island/island.ron"),
    include_str!("../../../../assets/stories/island/models.ron"),
];

/// All the files of a story folder. Only the story's own three must be there.
#[derive(Clone, Debug, PartialEq)]
pub struct IslandSources {
    pub story: StorySources,
    layout: Option<Source>,
    models: Option<Source>,
    /// The length and time of each file that a glTF model may be made of, so that an edit shows.
    model_files: Vec<(PathBuf, u64, Option<SystemTime>)>,
}

/// The names of a story folder's files: the story's own three, the layout and the models.
pub fn file_names() -> impl Iterator<Item = &'static str> {
    File::ALL.map(File::name).into_iter().chain([LAYOUT_FILE, MODELS_FILE])
}

/// The path under `assets/` and the text of each of the Adventure's own files.
pub fn built_in_files() -> impl Iterator<Item = (PathBuf, &'static str)> {
    file_names().map(|name| Path::new(BUILT_IN_FOLDER).join(name)).zip(BUILT_IN)
}

/// Whether a path has the name of one of the two optional files.
pub fn is_island_file(path: &Path) -> bool {
    path.file_name().is_some_and(|name| {
        [LAYOUT_FILE, MODELS_FILE].iter().any(|known| name.eq_ignore_ascii_case(known))
    })
}

impl IslandSources {
    pub fn open(folder: &Path) -> Result<Self, Fault> {
        let optional = |name| {
            Some(find_in(folder, name))
                .filter(|path| path.exists())
                .map(|path| Source::open(&path))
                .transpose()
        };
        Ok(Self::new(StorySources::open(folder)?, optional(LAYOUT_FILE)?, optional(MODELS_FILE)?))
    }

    /// The Adventure's own island, with any files that the asset folders override.
    pub fn built_in(assets: &AssetFolders) -> Result<Self, Fault> {
        let sources = built_in_files().map(|(path, text)| assets.source_at(&path, text));
        sources.collect::<Result<_, _>>().map(Self::of)
    }

    /// From one source for each of [`file_names`]. An optional file that is empty is absent.
    pub fn of(sources: Vec<Source>) -> Self {
        let [items, rules, areas, layout, models] = sources.try_into().expect("five files");
        let optional = |source: Source| (!source.text.is_empty()).then_some(source);
        Self::new(StorySources([items, rules, areas]), optional(layout), optional(models))
    }

    fn new(story: StorySources, layout: Option<Source>, models: Option<Source>) -> Self {
        let model_files =
            models.as_ref().map(|models| model_files(&folder_of(models))).unwrap_or_default();
        Self { story, layout, models, model_files }
    }

    /// Whether there is a layout or any model.
    pub fn is_staged(&self) -> bool {
        self.layout.is_some() || self.models.is_some()
    }

    pub fn read(&self) -> Result<Island, Vec<Fault>> {
        let story = self.story.read()?;
        let models = self
            .models
            .as_ref()
            .map_or(Ok(Models::default()), Models::read)
            .map_err(|fault| vec![fault])?;
        let layout = self
            .layout
            .as_ref()
            .map(|source| {
                read_ron(&source.text).map_err(|diagnostic| vec![source.fault(diagnostic)])
            })
            .transpose()?;
        let blamed = self.layout.as_ref().unwrap_or(&self.story.0[2]);
        let mut complaints = Vec::new();
        let ground = Ground::new(&story, layout.unwrap_or_default(), &models, &mut complaints)
            .map_err(|(word, message)| vec![point_at(blamed, &word, message)])?;
        let mut warnings: Vec<Fault> = complaints
            .into_iter()
            .map(|(word, message)| point_at(blamed, &word, format!("warning: {message}")))
            .collect();
        if self.models.is_some() {
            let plain = story.items().iter().filter(|item| models.get(&item.name).is_none());
            warnings.extend(plain.map(|item| point_at(&self.story.0[0], &item.name, format!("warning: `{}` has no model and gets a placeholder; add one to {MODELS_FILE}", item.name))));
        }
        let folder = self.models.as_ref().map(folder_of).unwrap_or_default();
        Ok(Island { story, ground, models, folder, warnings })
    }
}

fn folder_of(source: &Source) -> PathBuf {
    Path::new(&source.name).parent().map(Path::to_owned).unwrap_or_default()
}

fn model_files(folder: &Path) -> Vec<(PathBuf, u64, Option<SystemTime>)> {
    /// A story may have been left in a folder of much else.
    const MOST_ENTRIES: usize = 20_000;
    const EXTENSIONS: [&str; 6] = ["glb", "gltf", "bin", "png", "jpg", "jpeg"];
    let stamp = |entry: walkdir::DirEntry| {
        let extension = entry.path().extension()?;
        EXTENSIONS.iter().find(|known| extension.eq_ignore_ascii_case(known))?;
        let file = entry.path().metadata().ok()?;
        Some((entry.into_path(), file.len(), file.modified().ok()))
    };
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter();
    entries.take(MOST_ENTRIES).flatten().filter_map(stamp).collect()
}

pub struct Island {
    pub story: Story,
    pub ground: Ground,
    pub models: Models,
    /// Where glTF files are looked for.
    pub folder: PathBuf,
    pub warnings: Vec<Fault>,
}

/// A fault at the first place where a word stands in quotes.
fn point_at(source: &Source, word: &str, message: String) -> Fault {
    let place = (1..)
        .zip(source.text.lines())
        .find_map(|(line, text)| Some((line, text.find(&format!("\"{word}\""))? + 2)));
    let (line, column) = place.unwrap_or((1, 1));
    source.fault(Diagnostic::new(line, column, message))
}

/// A length or an angle that is small enough to build with.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(try_from = "f64")]
pub struct Measure(pub f32);

impl TryFrom<f64> for Measure {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        if number.abs() <= 360.0 {
            Ok(Self(number as f32))
        } else {
            Err(format!("{number} is out of range; use -360 to 360"))
        }
    }
}
