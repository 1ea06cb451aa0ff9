//! Renames an item or an area wherever a story's files refer to it, and nowhere in their prose.

use std::ops::Range;

use content::{
    ron_edit::{Node, Shape},
    story_folder::Role,
};
use puzzles::story::{Term, Topic};

/// What stands between the names of a quoted term.
const SIGNS: [char; 8] = ['"', '[', ']', ',', ':', '=', '<', '>'];

/// The new text of each file, given with its path, or why there are none.
pub(super) fn rename(
    files: &[(&str, String)],
    what: Topic,
    old: &str,
    new: &str,
) -> Result<Vec<String>, String> {
    if new.contains(SIGNS)
        || new.contains('\\')
        || !new.parse().is_ok_and(|term: Term| term.kind() == new)
    {
        return Err("A name has no brackets, quotes, commas, colons, = < or >.".into());
    }
    if old.trim().is_empty() {
        return Err("This entry has no name to change. Delete it, or name it in its file.".into());
    }
    let rename_in = |(path, text): &(&str, String)| {
        let mut renamed = text.clone();
        if let Some(role) = Role::of(path).filter(|_| !text.trim().is_empty()) {
            let root = Node::parse(text)
                .map_err(|_| "Every file must be readable before anything is renamed.")?;
            for place in references(role, what, text, &root).into_iter().rev() {
                renamed.replace_range(place.clone(), &replace_name(&text[place], old, new));
            }
        }
        Ok(renamed)
    };
    files.iter().map(rename_in).collect()
}

/// The quoted texts of a file in which such a name may stand, in order.
fn references(file: Role, what: Topic, text: &str, root: &Node) -> Vec<Range<usize>> {
    let fields: &[&str] = match (what, file) {
        (Topic::Areas, Role::Story(Topic::Items)) => &["areas"],
        (Topic::Areas, Role::Story(Topic::Areas)) => {
            &["name", "connects", "requires", "needs", "excludes"]
        }
        (Topic::Areas, _) => &[],
        (_, Role::Story(Topic::Items)) => &["name", "isa", "contains", "props", "when"],
        (_, Role::Story(Topic::Rules)) => &["inputs", "outputs", "to_bag", "term", "speaker"],
        (_, Role::Story(Topic::Areas)) => &["term", "scenery", "speaker"],
        (_, Role::Story(_)) => &["using", "about", "on", "speaker"],
        _ => &["model"],
    };
    let all = root.descendants();
    let mut nodes: Vec<&Node> = all
        .iter()
        .filter(|node| fields.contains(&node.name()))
        .flat_map(|node| node.descendants())
        .collect();
    let keyed = match (what, file) {
        (Topic::Areas, Role::Layout) => root.get("areas"),
        (Topic::Items, Role::Models) => {
            let is_call = |node: &&&Node| {
                ["Use", "When", "Unless"].iter().any(|part| node.source(text).starts_with(part))
            };
            nodes.extend(all.iter().filter(is_call).filter_map(|call| call.children.first()));
            Some(root)
        }
        _ => None,
    };
    let keys = keyed
        .into_iter()
        .flat_map(|map| &map.children)
        .filter_map(|entry| Some(entry.key.as_ref()?.1.clone()));
    let mut places: Vec<_> = nodes
        .iter()
        .filter(|node| node.shape == Shape::Text)
        .map(|node| node.span.clone())
        .chain(keys)
        .collect();
    places.sort_by_key(|place| place.start);
    places.dedup();
    places
}

/// A name before a colon or a comparison is a property, which may be spelt like an item.
fn replace_name(text: &str, old: &str, new: &str) -> String {
    let renamed = |part: &str| {
        let is_it =
            part.trim_end_matches(SIGNS).trim() == old && !part.ends_with([':', '=', '<', '>']);
        if is_it { part.replacen(old, new, 1) } else { part.to_owned() }
    };
    text.split_inclusive(SIGNS).map(renamed).collect()
}

#[cfg(test)]
mod tests {
    use content::{
        assets::AssetFolders,
        island::{BuiltIn, IslandSources},
        source::Source,
        story_folder::StoryFile,
    };

    use super::*;

    #[test]
    fn the_island_is_whole_after_any_renaming_and_its_prose_is_untouched() {
        let paths = BuiltIn::ISLAND.paths(&AssetFolders::default());
        let files =
            |texts: Vec<String>| paths.iter().map(String::as_str).zip(texts).collect::<Vec<_>>();
        let original: Vec<String> =
            paths.iter().map(|path| BuiltIn::ISLAND.file(path).1.into()).collect();
        let (before, new) = (files(original.clone()), "Mr. Zither’s");
        for (what, old) in [
            (Topic::Items, "Bell"),
            (Topic::Items, "Nessa"),
            (Topic::Items, "Rope"),
            (Topic::Areas, "Mine"),
        ] {
            let after = files(rename(&before, what, old, new).unwrap());
            let file = |(path, text): &(&str, String)| StoryFile {
                path: path.to_string(),
                source: Source::new("", text),
            };
            let island = IslandSources::of(after.iter().map(file).collect()).read();
            let island = island.unwrap_or_else(|faults| panic!("{old}: {faults:?}"));
            assert_eq!(island.warnings, [], "{old}");
            assert!(island.story.item(old).is_none() && island.story.area(old).is_none());
            assert!(after.iter().any(|(_, text)| text.contains("The Old Mine")));
            assert_eq!(rename(&after, what, new, old).unwrap(), original);
        }
        assert!(rename(&before, Topic::Items, "", "Zither").is_err());
        assert!(rename(&before, Topic::Items, "Bell", "a \"b").is_err());
        assert_eq!(
            replace_name(r#""Cap[Cap: 1, contains: Cap], Old Cap""#, "Cap", "Hat"),
            r#""Hat[Cap: 1, contains: Hat], Old Cap""#
        );
    }
}
