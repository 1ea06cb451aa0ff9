//! Renames an item or an area wherever the five files refer to it, and nowhere in their prose.

use std::ops::Range;

use content::ron_edit::{Node, Shape};
use puzzles::story::File;

const LAYOUT: usize = 3;
const MODELS: usize = 4;

/// The new texts, or why there are none.
pub(super) fn rename(
    texts: &[String],
    what: File,
    old: &str,
    new: &str,
) -> Result<Vec<String>, String> {
    if !new.starts_with(char::is_alphabetic) || !new.chars().all(is_wordy) {
        return Err("A name is one word of letters and digits.".into());
    }
    if !old.starts_with(is_wordy) {
        return Err("This entry has no name to change. Delete it, or name it in its file.".into());
    }
    let rename_in = |(file, text): (usize, &String)| {
        let mut renamed = text.clone();
        if !text.trim().is_empty() {
            let root = Node::parse(text)
                .map_err(|_| "Every file must be readable before anything is renamed.")?;
            let mut places = references(file, what, text, &root);
            places.sort_by_key(|place| std::cmp::Reverse(place.start));
            for place in places {
                renamed.replace_range(place.clone(), &replace_word(&text[place], old, new));
            }
        }
        Ok(renamed)
    };
    texts.iter().enumerate().map(rename_in).collect()
}

fn is_wordy(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// The quoted texts of a file in which such a name may stand.
fn references(file: usize, what: File, text: &str, root: &Node) -> Vec<Range<usize>> {
    let fields: &[&str] = match (what, file) {
        (File::Areas, 0) => &["areas"],
        (File::Areas, 2) => &["name", "connects", "requires"],
        (File::Areas, _) => &[],
        (_, 0) => &["name", "isa", "contains", "props", "when"],
        (_, 1) => &["inputs", "outputs"],
        (_, 2) => &["term", "scenery"],
        _ => &["model"],
    };
    let all = root.descendants();
    let mut nodes: Vec<&Node> = all
        .iter()
        .filter(|node| fields.contains(&node.name()))
        .flat_map(|node| node.descendants())
        .collect();
    let keyed = match (what, file) {
        (File::Areas, LAYOUT) => root.get("areas"),
        (File::Items, MODELS) => {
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

/// A word before a colon is a property, which may be spelt like an item.
fn replace_word(text: &str, old: &str, new: &str) -> String {
    let mut replaced = text.to_owned();
    for (at, _) in text.rmatch_indices(old) {
        let after = &text[at + old.len()..];
        if !text[..at].ends_with(is_wordy)
            && !after.starts_with(is_wordy)
            && !after.trim_start().starts_with(':')
        {
            replaced.replace_range(at..at + old.len(), new);
        }
    }
    replaced
}

#[cfg(test)]
mod tests {
    use super::*;
    use content::{
        island::{IslandSources, built_in_files},
        source::Source,
    };

    #[test]
    fn the_island_is_whole_after_any_renaming_and_its_prose_is_untouched() {
        let original: Vec<String> = built_in_files().map(|(_, text)| text.into()).collect();
        for (what, old) in [
            (File::Items, "Bell"),
            (File::Items, "Candle"),
            (File::Items, "Canary"),
            (File::Items, "Palm"),
            (File::Areas, "Mine"),
        ] {
            let renamed = rename(&original, what, old, "Zither").unwrap();
            let sources =
                IslandSources::of(renamed.iter().map(|text| Source::new("", text)).collect());
            let island = sources.read().unwrap_or_else(|faults| panic!("{old}: {faults:?}"));
            assert_eq!(island.warnings, [], "{old}");
            assert!(island.story.item(old).is_none() && island.story.area(old).is_none());
            assert!(renamed[2].contains("The Old Mine"));
            assert_eq!(rename(&renamed, what, "Zither", old).unwrap(), original);
        }
        assert!(rename(&original, File::Items, "", "Zither").is_err());
        assert!(rename(&original, File::Items, "Bell", "a \"b").is_err());
    }
}
