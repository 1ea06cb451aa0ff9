//! The names of items, types, properties and areas.

use unicode_normalization::UnicodeNormalization;

/// The name of an item, a type, a property or an area. Saves use names, so they outlive edits.
pub type Name = std::sync::Arc<str>;

/// What terms are built with.
pub(super) const RESERVED: &str = "[ ] , : = < >";

/// Whether a text can be a name: anything in any script, short of what terms are built with.
pub(super) fn is_name(text: &str) -> bool {
    let is_reserved = |letter: char| letter != ' ' && RESERVED.contains(letter);
    !text.is_empty()
        && text.trim() == text
        && !text.contains(|letter: char| letter.is_control() || is_reserved(letter))
}

/// A text as a name. Editors differ on whether `é` is one character or two, and it is one name.
pub fn name(text: &str) -> Name {
    if text.is_ascii() { text.into() } else { text.nfc().collect::<String>().into() }
}

/// `FakeMoustache` becomes `Fake moustache`.
pub(super) fn spaced(name: &str) -> String {
    let mut title = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && title.ends_with(char::is_lowercase) {
            title.extend([' '].into_iter().chain(letter.to_lowercase()));
        } else {
            title.push(if letter == '_' { ' ' } else { letter });
        }
    }
    title
}
