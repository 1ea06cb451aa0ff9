//! A story with the ground it is played on: its layout, its models and where one can walk.

mod arrange;
mod built_in;
mod ground;
mod layout;
mod model_file;
mod models;
mod motion;
mod walking;

use std::{
    path::{Path, PathBuf},
    time::SystemTime,
};

use itertools::Itertools;
use puzzles::{
    story::{Map, Story, Topic},
    text::Diagnostic,
};

use self::layout::Layout;
use super::{
    source::{Fault, Source},
    story_folder::{Role, StoryFile, StorySources},
};

pub use self::{
    built_in::BuiltIn,
    ground::{BRIDGE_REACH, Ground, Site, WAY_HALF_WIDTH, Way},
    model_file::ModelFile,
    models::{Interior, Models, Part, Pigment},
    motion::{Activity, Ambience, Material, Seconds},
    walking::Walkable,
};

/// A story whose games differ in their ground is checked on this many.
const TRIAL_GROUNDS: u64 = 12;

/// The most that an island's things and decor may have, with every copy counted.
const MAX_TRIANGLES: usize = 5_000_000;

/// All the files of a story folder.
#[derive(Clone, Debug, PartialEq)]
pub struct IslandSources {
    pub story: StorySources,
    /// Where glTF files are looked for.
    folder: PathBuf,
    /// The length and time of each file that a glTF model may be made of, so that an edit shows.
    model_files: Vec<(PathBuf, u64, Option<SystemTime>)>,
}

impl IslandSources {
    pub fn open(folder: &Path) -> Result<Self, Fault> {
        StorySources::open_some(folder, |_| true).map(|story| Self::of(story.0))
    }

    pub fn of(files: Vec<StoryFile>) -> Self {
        let story = StorySources(files);
        let folder_of = |file: &StoryFile| {
            Some(
                Path::new(&file.source.name)
                    .ancestors()
                    .nth(file.path.split('/').count())?
                    .to_owned(),
            )
        };
        // Of the built-in island's files, only one that is overridden is in a folder.
        let folders: Vec<PathBuf> = story.with_role(Role::Models).filter_map(folder_of).collect();
        let folder = folders.iter().find(|folder| folder.is_dir()).or(folders.first());
        let model_files = folder.map(|folder| model_files(folder)).unwrap_or_default();
        Self { story, folder: folder.cloned().unwrap_or_default(), model_files }
    }

    fn sources(&self, role: Role) -> Vec<&Source> {
        self.story.with_role(role).map(|file| &file.source).collect()
    }

    /// Whether there is a layout or any model.
    pub fn is_staged(&self) -> bool {
        [Role::Layout, Role::Models].iter().any(|&role| !self.sources(role).is_empty())
    }

    /// The island of the first seed, with the warnings of others too.
    pub fn read(&self) -> Result<Island, Vec<Fault>> {
        let mut island = self.read_for(|story| (0, Map::draw(story, 0)))?;
        let layout = Layout::read(&self.sources(Role::Layout))?;
        let mut unseen: Vec<_> = island
            .story
            .areas()
            .iter()
            .filter(|area| island.ground.site(&area.name).is_none())
            .collect();
        for seed in 1..TRIAL_GROUNDS * unseen.len() as u64 {
            let map = Map::draw(&island.story, seed);
            if unseen.extract_if(.., |area| map.has(&area.name)).count() > 0 {
                let mut warnings = Vec::new();
                self.lay_out(&island.story, (seed, &map), &layout, &island.models, &mut warnings)?;
                warnings.retain(|warning| !island.warnings.contains(warning));
                island.warnings.extend(warnings);
            }
        }
        Ok(island)
    }

    /// The island of one game. `game` gives its seed and its map.
    pub fn read_for(&self, game: impl FnOnce(&Story) -> (u64, Map)) -> Result<Island, Vec<Fault>> {
        let story = self.story.read()?;
        let mut models =
            Models::read(&self.sources(Role::Models), &self.folder).map_err(|fault| vec![fault])?;
        let layout = Layout::read(&self.sources(Role::Layout))?;
        let ((seed, map), mut warnings) = (game(&story), Vec::new());
        let mut ground = self.lay_out(&story, (seed, &map), &layout, &models, &mut warnings)?;
        self.cap_triangles(&story, &mut ground, &mut models);
        if !self.sources(Role::Models).is_empty() {
            let items = self.sources(Role::Story(Topic::Items));
            for item in story
                .items()
                .iter()
                .filter(|item| !item.is_player && models.get(&item.name).is_none())
            {
                let message = format!(
                    "warning: `{}` has no model and gets a placeholder; add one to models.ron",
                    item.name
                );
                warnings.push(point_at(&items, &item.name, message));
            }
        }
        Ok(Island { story, ground, models, warnings })
    }

    /// An island that is too heavy loses its glTF models, and then as much decor as it must.
    fn cap_triangles(&self, story: &Story, ground: &mut Ground, models: &mut Models) {
        let scenery = ground.sites.iter().flat_map(|site| site.scenery.iter().chain(&site.decor));
        let mut copies = scenery.map(|placed| placed.model.as_str()).counts();
        for item in story.items() {
            copies.entry(&*item.name).or_insert(1);
        }
        let weights = copies
            .into_iter()
            .map(|(name, copies)| (copies * models.triangles(name), name))
            .collect_vec();
        let total: usize = weights.iter().map(|weight| weight.0).sum();
        let Some((own, name)) = weights.into_iter().max().filter(|_| total > MAX_TRIANGLES) else {
            return;
        };
        let message = format!(
            "the island has {total} triangles, and the limit is {MAX_TRIANGLES}; the copies of `{name}` have {own}, so simplify it or place fewer"
        );
        models.faults.push(point_at(&self.sources(Role::Models), name, message));
        models.drop_files();
        let mut total = 0;
        for site in &mut ground.sites {
            site.decor.retain(|placed| {
                total += models.triangles(&placed.model);
                total <= MAX_TRIANGLES
            });
        }
    }

    fn lay_out(
        &self,
        story: &Story,
        game: (u64, &Map),
        layout: &Layout,
        models: &Models,
        warnings: &mut Vec<Fault>,
    ) -> Result<Ground, Vec<Fault>> {
        let blamed = [self.sources(Role::Layout), vec![self.story.areas()]].concat();
        let mut complaints = Vec::new();
        let ground = Ground::new(story, game, layout, models, &mut complaints);
        warnings.extend(
            complaints
                .into_iter()
                .map(|(word, message)| point_at(&blamed, &word, format!("warning: {message}"))),
        );
        ground.map_err(|(word, message)| vec![point_at(&blamed, &word, message)])
    }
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
    pub warnings: Vec<Fault>,
}

/// A fault at the first place in some files where a word stands in quotes.
fn point_at(sources: &[&Source], word: &str, message: String) -> Fault {
    let place = |&source: &&Source| {
        let mut lines = (1..).zip(source.text.lines());
        lines
            .find_map(|(line, text)| Some((line, text.find(&format!("\"{word}\""))? + 2)))
            .map(|(line, column)| source.fault(Diagnostic::new(line, column, &message)))
    };
    sources
        .iter()
        .find_map(place)
        .unwrap_or_else(|| sources[0].fault(Diagnostic::new(1, 1, &message)))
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
