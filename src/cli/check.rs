//! `check`: validates rule files, the theme, stories and levels.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
};

use content::{
    assets::{AssetFolders, maps_file, rule_file, syllabus_file},
    blame::blame,
    island::{BuiltIn, IslandSources},
    palette::theme_file,
    source::{EXTENSIONS, Fault, Source, is_for_the_game, one_line},
    story_folder::story_of,
};
use puzzles::{
    Difficulty, Kind, Request,
    collection::Collection,
    journey::Teach,
    search::{Budget, Cancel},
    story::validate,
    text::{Diagnostic, did_you_mean},
};
use walkdir::WalkDir;

use super::{Failure, Outcome, output};

#[derive(clap::Args)]
pub struct Check {
    /// A file, a folder, or - for standard input [default: the assets in force]
    path: Option<PathBuf>,
}

/// What a sound file holds, or all that is wrong with it.
type Finding = Result<String, Vec<Fault>>;

impl Check {
    pub fn run(&self, assets: &AssetFolders) -> Outcome {
        let mut passed = true;
        let mut tell = |finding: Finding| match finding {
            Ok(summary) => output::say(one_line(&summary)),
            Err(faults) => {
                content::stderr::report_all(&faults);
                passed = false;
                Ok(())
            }
        };
        let file =
            |source: Result<Source, Fault>| examine(&source.map_err(|fault| vec![fault])?, assets);
        let story = |folder: &Path| {
            examine_story(&folder.display().to_string(), IslandSources::open(folder))
        };
        match &self.path {
            Some(folder) if folder.is_dir() => {
                let files = files_in(folder)?;
                let stories: BTreeSet<&Path> =
                    files.iter().filter_map(|path| story_of(path)).collect();
                stories.iter().try_for_each(|folder| tell(story(folder)))?;
                let is_apart = |path: &&PathBuf| {
                    story_of(path).is_none()
                        && path.parent().is_none_or(|folder| !stories.contains(folder))
                };
                for path in files.iter().filter(is_apart) {
                    tell(file(Source::open(path)))?;
                }
            }
            Some(path) => {
                tell(story_of(path).map_or_else(|| file(Source::open_argument(path)), story))?
            }
            None => {
                tell(file(assets.source(&theme_file())))?;
                puzzles::for_each_kind!(K => tell(file(assets.source(&rule_file::<K>())))?);
                puzzles::for_each_kind!(K => tell(file(assets.source(&syllabus_file::<K>())))?);
                tell(file(assets.source(&maps_file())))?;
                tell(examine_story(
                    "the Adventure",
                    BuiltIn::for_new_games(assets).sources(assets),
                ))?;
            }
        }
        if passed { Ok(()) } else { Err(Failure::Reported) }
    }
}

fn files_in(folder: &Path) -> Result<Vec<PathBuf>, Fault> {
    let name = folder.display().to_string();
    let visible = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.')
    };
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(visible) {
        let path = entry.map_err(|error| Fault::of_file(&name, error.to_string()))?.into_path();
        if is_for_the_game(&path) {
            files.push(path);
        }
    }
    if files.is_empty() {
        return Err(Fault::of_file(
            &name,
            format!("the folder has no file ending in .{}", EXTENSIONS.join(", .")),
        ));
    }
    Ok(files)
}

/// Rule files and the theme are known by their names, as the game knows them; levels by content.
fn examine(source: &Source, assets: &AssetFolders) -> Finding {
    let path = Path::new(&source.name);
    let stem = source.stem().to_lowercase();
    let is_ron = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron"));
    let holds_settings = is_ron && !source.text.contains("levels:");
    if holds_settings && stem == "theme" {
        theme_file().read(source).map_err(|fault| vec![fault])?;
        return Ok(format!("{}: ok, a theme", source.name));
    }
    if holds_settings && stem == "maps" {
        maps_file().read(source).map_err(|fault| vec![fault])?;
        return Ok(format!("{}: ok, the map lab's settings", source.name));
    }
    puzzles::for_each_kind!(K => if holds_settings && stem == K::NAME {
        let is_syllabus = source.text.contains("chapters:") || path.parent().is_some_and(|folder| folder.ends_with("journey"));
        return if is_syllabus { examine_syllabus::<K>(source, assets) } else { examine_rules::<K>(source) };
    });
    if holds_settings && ["grades:", "chapters:"].iter().any(|field| source.text.contains(field)) {
        let cure = did_you_mean(&stem, &puzzles::kind_names());
        return Err(vec![Fault::of_file(
            &source.name,
            format!("a rule file takes its name from its kind, and there is no `{stem}`; {cure}"),
        )]);
    }
    let kind = source.kind();
    puzzles::for_each_kind!(K => if kind == Some(K::NAME) {
        return examine_levels::<K>(source);
    });
    let mut fault = source.why_no_puzzle();
    if fault.diagnostic.message.starts_with("no puzzle") {
        fault.diagnostic.message += "; or theme.ron, or a rule file such as sokoban.ron";
    }
    Err(vec![fault])
}

/// Settings can be well formed and still impossible, so each grade is made once.
fn examine_rules<K: Kind>(source: &Source) -> Finding {
    let settings = rule_file::<K>().read(source).map_err(|fault| vec![fault])?;
    let fail =
        |grade| puzzles::generate::<K>(&settings, &Request::new(grade, 0), &Cancel::new()).err();
    let faults: Vec<Fault> =
        Difficulty::ALL.into_iter().filter_map(fail).map(|error| blame(source, &error)).collect();
    if faults.is_empty() {
        Ok(format!("{}: ok, every grade makes a puzzle", source.name))
    } else {
        Err(faults)
    }
}

/// A lesson can be well formed and still impossible, so each is made once.
fn examine_syllabus<K: Teach>(source: &Source, assets: &AssetFolders) -> Finding {
    let syllabus = syllabus_file::<K>().read(source).map_err(|fault| vec![fault])?;
    let settings = assets.load(&rule_file::<K>()).unwrap_or_else(|_| K::default_settings());
    let (ideas, faults) = (syllabus.ideas().len(), syllabus.rehearse(&settings, 0));
    if !faults.is_empty() {
        return Err(source.faults(faults));
    }
    Ok(format!("{}: ok, each of {ideas} ideas has its lesson and its twist", source.name))
}

fn examine_levels<K: Kind>(source: &Source) -> Finding {
    let Collection { entries, mut problems, .. } = source.levels::<K>();
    for entry in &entries {
        if entry.solution.as_ref().is_some_and(|moves| !puzzles::wins::<K>(&entry.puzzle, moves)) {
            problems.push(Diagnostic::new(
                entry.line,
                1,
                "the solution given does not solve this level; correct or remove it",
            ));
        }
    }
    if !problems.is_empty() {
        return Err(source.faults(problems));
    }
    let plural = if entries.len() == 1 { "" } else { "s" };
    Ok(format!("{}: ok, {} {} level{plural}", source.name, entries.len(), K::NAME))
}

/// Warnings are printed, and do not fail the check.
fn examine_story(name: &str, sources: Result<IslandSources, Fault>) -> Finding {
    let sources = sources.map_err(|fault| vec![fault])?;
    let story = sources.story.read()?;
    let findings = validate(&story, &Budget::unlimited());
    let mut faults = sources.story.faults(&findings);
    if findings.iter().any(|finding| finding.is_error) {
        return Err(faults);
    }
    // A story for the library alone need not fit on an island.
    if sources.is_staged() {
        let island = sources.read()?;
        faults.extend(island.warnings);
        if !island.models.faults.is_empty() {
            return Err([faults, island.models.faults].concat());
        }
    }
    content::stderr::report_all(&faults);
    let rules = story.rules().last().map_or(0, |rule| rule.number + 1);
    Ok(format!(
        "{name}: ok, a story; items {}, rules {rules}, areas {}",
        story.items().len(),
        story.areas().len()
    ))
}
