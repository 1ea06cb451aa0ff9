//! Sorts the lines between boards into titles, authors, remarks and moves.

/// The words that, before a colon, make a line a remark on a level and never its title.
const KEYS: &str = "id,copyright,date,date created,date of last change,created,description,e-mail,\
    email,web site,website,homepage,url,source,license,licence,note,notes,remark,hint,difficulty,\
    grade,seed,size,solver,optimizer,player,time,duration,moves,pushes,boxes,version,日期,难度,备注";
/// What this program prints about a board, and can work out again.
const DERIVED: &str =
    "code,metrics,features,rating,status,solved,solutions,comment-end,comment_end";
const LONGEST_KEY: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Note<'a> {
    Blank,
    /// A rule of dashes, or anything else that says nothing.
    Noise,
    Title(&'a str),
    Collection(&'a str),
    Author(&'a str),
    /// A line behind `#` signs.
    Heading(&'a str),
    Plain(&'a str),
    /// `Word: more`, which is a title only for want of another.
    Labelled(&'a str),
    Remark(&'a str),
    /// It stands over moves, or has the first of them after its colon.
    Caption {
        is_solution: bool,
        moves: &'a str,
    },
    Moves(&'a str),
    /// Moves that have been taken out.
    Game,
}

/// The key in lower case, and the value.
fn keyed(line: &str) -> Option<(String, &str)> {
    let (key, value) = line.split_once([':', '：']).filter(|(key, _)| key.len() <= LONGEST_KEY)?;
    Some((key.trim().to_lowercase(), value.trim()))
}

fn uncommented(line: &str) -> &str {
    line.trim().trim_start_matches(';').trim_start_matches("//").trim()
}

/// Without ornament that stands on both sides, as in `== One ==` and `**One**`.
fn undecorated(line: &str) -> &str {
    let is_round = |mark: &char| "=-*_~".contains(*mark) && line.ends_with(*mark);
    line.chars().next().filter(is_round).map_or(line, |mark| line.trim_matches(mark).trim())
}

/// The words of a line such as `## One` or `### 1 ###`.
pub(crate) fn heading(line: &str) -> Option<&str> {
    let after = line.trim().strip_prefix('#')?.trim_start_matches('#').strip_prefix(' ')?;
    let closed = after.trim_end_matches('#');
    Some(if closed.ends_with(' ') { closed } else { after }.trim())
        .filter(|words| words.contains(char::is_alphanumeric))
}

/// Whether a line is unmistakably about a board, and no part of one.
pub(super) fn is_about_a_board(line: &str) -> bool {
    let is_name = |words: &str| words.contains(char::is_alphabetic) && !words.contains('#');
    match Note::of(line, false) {
        Note::Title(_) | Note::Collection(_) | Note::Author(_) | Note::Remark(_) => true,
        Note::Caption { .. } => true,
        Note::Heading(words) => is_name(words),
        _ => false,
    }
}

/// Whether a line begins as the captions of moves do, and if so whether as a solution's.
pub(super) fn caption(line: &str) -> Option<(bool, String)> {
    let lower = line.chars().take(2 * LONGEST_KEY).collect::<String>().to_lowercase();
    let bare = lower.trim_start_matches("best ").trim_start_matches("optimal ");
    ["solution", "snapshot", "saved game", "savegame", "save game"]
        .into_iter()
        .find_map(|word| Some((word == "solution", bare.strip_prefix(word)?.to_owned())))
}

fn is_moves(line: &str) -> bool {
    /// A count ends a line only where a long one was broken. `D2` is a name.
    const SHORTEST_BROKEN: usize = 20;
    line.contains(char::is_alphabetic)
        && line.chars().all(|letter| "lurdLURD0123456789()[]* ".contains(letter))
        && (line.len() >= SHORTEST_BROKEN || !line.ends_with(|last: char| last.is_ascii_digit()))
}

fn is_copyright(line: &str) -> bool {
    let lower = line.to_lowercase();
    ["copyright", "©", "all rights reserved"].iter().any(|words| lower.contains(words))
        || lower.starts_with("(c)")
        || lower.contains("(c) ") && lower.contains(|letter: char| letter.is_ascii_digit())
}

impl<'a> Note<'a> {
    /// `has_lurd` says whether the kind's moves are letters.
    pub fn of(line: &'a str, has_lurd: bool) -> Self {
        let line = uncommented(line);
        if line.is_empty() {
            return Self::Blank;
        } else if line.starts_with("::") || !line.contains(char::is_alphanumeric) {
            return Self::Noise;
        } else if has_lurd && is_moves(line) {
            return Self::Moves(line);
        }
        let words = undecorated(heading(line).unwrap_or(line));
        if let Some(note) = keyed(words).and_then(|(key, value)| Self::keyed(&key, value, words)) {
            return note;
        }
        let is_count = |rest: &str| {
            !rest.replace("moves", "").replace("pushes", "").contains(char::is_alphabetic)
        };
        let is_label = |(key, _): (String, _)| key.chars().all(char::is_alphabetic);
        match caption(words) {
            Some((is_solution, rest)) if is_count(&rest) => {
                Self::Caption { is_solution, moves: "" }
            }
            _ if is_copyright(words) => Self::Remark(words.trim_end_matches("//").trim_end()),
            _ if heading(line).is_some() => Self::Heading(words),
            _ if keyed(words).is_some_and(is_label) => Self::Labelled(words),
            _ => Self::Plain(words),
        }
    }

    fn keyed(key: &str, value: &'a str, line: &'a str) -> Option<Self> {
        let among = |keys: &str| keys.split(',').any(|known| known == key);
        let note = match key {
            _ if among(DERIVED) => Self::Noise,
            "title" | "标题" | "標題" | "タイトル" | "название" => {
                Self::Title(value)
            }
            "author" | "authors" | "作者" | "автор" => Self::Author(value),
            "collection" | "set" => Self::Collection(value),
            "comment" => Self::Remark(value),
            _ if among(KEYS) => Self::Remark(line),
            _ => {
                return caption(key)
                    .map(|(is_solution, _)| Self::Caption { is_solution, moves: value });
            }
        };
        Some(if value.is_empty() { Self::Noise } else { note })
    }
}

/// For each line from a `Comment:` to its `Comment-End:`, what it is. No board is looked for there.
pub(super) fn comment_blocks<'a>(lines: &[&'a str]) -> Vec<Option<Note<'a>>> {
    let (mut notes, mut start) = (vec![None; lines.len()], None);
    for (index, line) in lines.iter().enumerate() {
        let bare = uncommented(line);
        if !bare.get(..7).is_some_and(|word| word.eq_ignore_ascii_case("comment")) {
            continue;
        }
        let rest = bare[7..].trim_start_matches(['-', '_', ' ']);
        if rest.starts_with([':', '：']) {
            start = Some(index);
        } else if rest.trim_end_matches([':', '：']).eq_ignore_ascii_case("end")
            && let Some(start) = start.take()
        {
            let is_commented = lines[start].trim_start().starts_with(';');
            for (note, &line) in notes[start..index].iter_mut().zip(&lines[start..]).skip(1) {
                let text = line.trim_start().strip_prefix(';').filter(|_| is_commented);
                let text = text.map(|text| text.strip_prefix(' ').unwrap_or(text));
                *note = Some(Note::Remark(text.unwrap_or(line)));
            }
            (notes[start], notes[index]) = (Some(Note::of(lines[start], false)), Some(Note::Noise));
        }
    }
    notes
}
