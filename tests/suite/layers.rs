//! Imports point one way.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    iter::Peekable,
    path::Path,
};

use proc_macro2::{Delimiter, TokenStream, TokenTree, token_stream::IntoIter};

/// The folders of `src/game`, from the bottom up.
const LAYERS: [&str; 7] =
    ["foundation", "services", "presentation", "play", "screens", "probe", "tests"];

type ModulePath = Vec<String>;

/// Reads the rest of a path, and every path of a `use` tree.
fn read_tree(mut path: ModulePath, tokens: &mut Peekable<IntoIter>, found: &mut Vec<ModulePath>) {
    let is_colon =
        |token: &TokenTree| matches!(token, TokenTree::Punct(mark) if mark.as_char() == ':');
    loop {
        match tokens.next_if(|token| !matches!(token, TokenTree::Punct(_))) {
            Some(TokenTree::Ident(name)) if name == "super" => drop(path.pop()),
            Some(TokenTree::Ident(name)) if name == "crate" => path.clear(),
            Some(TokenTree::Ident(name)) if name == "self" => {}
            Some(TokenTree::Ident(name)) => path.push(name.to_string()),
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
                let mut inner = group.stream().into_iter().peekable();
                while inner.peek().is_some() {
                    read_tree(path.clone(), &mut inner, found);
                    inner.find(|token| token.to_string() == ",");
                }
                return;
            }
            _ => break,
        }
        if tokens.next_if(is_colon).and(tokens.next_if(is_colon)).is_none() {
            break;
        }
    }
    found.push(path);
}

/// Every path that begins with `crate` or `super`, in macros too, from the crate's root.
fn paths_in(code: TokenStream, module: &ModulePath, found: &mut Vec<ModulePath>) {
    let mut tokens = code.into_iter().peekable();
    while let Some(token) = tokens.peek().cloned() {
        match token {
            TokenTree::Ident(name) if name == "crate" || name == "super" => {
                read_tree(module.clone(), &mut tokens, found);
                continue;
            }
            TokenTree::Group(group) => paths_in(group.stream(), module, found),
            _ => {}
        }
        tokens.next();
    }
}

/// For each child of a module, the other children that it imports.
fn imports_within(source: &str, parent: &[&str]) -> BTreeMap<String, BTreeSet<String>> {
    let mut imports = BTreeMap::<_, BTreeSet<_>>::new();
    let files = walkdir::WalkDir::new(Path::new(source).join(parent.join("/"))).into_iter();
    for file in files.map(|entry| entry.unwrap().into_path()) {
        let stem = file.strip_prefix(source).unwrap().with_extension("");
        let names = stem.iter().map(|name| name.to_str().unwrap().to_owned());
        let module: ModulePath = names.filter(|name| !["mod", "lib"].contains(&&**name)).collect();
        let is_rust = file.extension().is_some_and(|extension| extension == "rs");
        let Some(child) = module.get(parent.len()).filter(|_| is_rust) else { continue };
        let (text, mut paths) = (fs::read_to_string(&file).unwrap(), Vec::new());
        let without_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        paths_in(without_tests.parse().unwrap(), &module, &mut paths);
        let inside = paths
            .iter()
            .filter(|path| path.len() > parent.len() && path[..parent.len()] == *parent);
        let others = inside.map(|path| path[parent.len()].clone()).filter(|other| other != child);
        imports.entry(child.clone()).or_default().extend(others);
    }
    imports
}

/// The modules that are in a circle, or that import one.
fn tangled(mut imports: BTreeMap<String, BTreeSet<String>>) -> BTreeMap<String, BTreeSet<String>> {
    let is_clear = |uses: &BTreeSet<String>, left: &BTreeMap<_, _>| {
        uses.iter().all(|other| !left.contains_key(other))
    };
    while let Some((clear, _)) = imports.iter().find(|(_, uses)| is_clear(uses, &imports)) {
        imports.remove(&clear.clone());
    }
    imports
}

#[test]
fn no_layer_of_the_game_imports_from_above_or_holds_a_circle() {
    let imports = imports_within("src", &["game"]);
    assert!(imports["screens"].contains("play"), "the imports were not found");
    for (layer, uses) in &imports {
        let height = LAYERS.iter().position(|known| known == layer).expect("it is in no layer");
        let above: Vec<_> =
            LAYERS[height..].iter().filter(|other| uses.contains(**other)).collect();
        assert!(above.is_empty(), "{layer} imports {above:?}");
    }
    for layer in &LAYERS[..5] {
        assert_eq!(tangled(imports_within("src", &["game", layer])), BTreeMap::new());
    }
}

#[test]
fn the_content_holds_no_circle_and_no_kind_imports_another() {
    assert_eq!(tangled(imports_within("crates/content/src", &[])), BTreeMap::new());
    let library = imports_within("crates/puzzles/src", &[]);
    for module in puzzles::kind_names().into_iter().chain(["search", "story"]) {
        let kinds =
            puzzles::kind_names().into_iter().filter(|kind| library[module].contains(*kind));
        assert_eq!(kinds.collect::<Vec<_>>(), [""; 0], "{module}");
    }
}

#[test]
fn a_circle_is_found_through_nested_imports_and_macros() {
    let folder = tempfile::tempdir().unwrap();
    for (name, code) in [
        ("a.rs", "use crate::{c::{self, C}, b::B as D};"),
        ("b.rs", "pub(super) fn f() { m!(super::a::f()); }"),
        ("c.rs", "// crate::a"),
    ] {
        fs::write(folder.path().join(name), code).unwrap();
    }
    let circle = tangled(imports_within(folder.path().to_str().unwrap(), &[]));
    assert_eq!(circle.into_keys().collect::<Vec<_>>(), ["a", "b"]);
}
