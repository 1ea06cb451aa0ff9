//! The log: warnings go to a file in the data folder, and errors to the terminal as well.

use std::{
    fs,
    io::{self, Write},
    path::Path,
    sync::Mutex,
};

use bevy::{
    log::{
        Level, LogPlugin,
        tracing_subscriber::{Layer, filter::LevelFilter, fmt},
    },
    prelude::*,
};

use crate::game::foundation::folders::Folders;

pub(super) const FILE: &str = "puzzlewright.log";
/// The most that one run writes, and the size past which the next run starts afresh.
const MOST_BYTES: u64 = 1 << 20;

pub(super) fn settings() -> LogPlugin {
    LogPlugin {
        level: Level::WARN,
        custom_layer: |app| {
            let file = LogFile::open(app.world().resource::<Folders>().data.as_deref()?).ok()?;
            Some(fmt::layer().with_ansi(false).with_writer(Mutex::new(file)).boxed())
        },
        fmt_layer: |_| {
            Some(fmt::layer().with_writer(io::stderr).with_filter(LevelFilter::ERROR).boxed())
        },
        ..default()
    }
}

/// Adds to the log directly, since a panic may come before Bevy's logging or from within it.
pub(super) fn append(folder: &Path, text: &str) -> io::Result<()> {
    LogFile::open(folder)?.write_all(text.as_bytes())
}

struct LogFile {
    file: fs::File,
    room: u64,
}

impl LogFile {
    fn open(folder: &Path) -> io::Result<Self> {
        let path = folder.join(FILE);
        fs::create_dir_all(folder)?;
        if path.metadata().is_ok_and(|file| file.len() >= MOST_BYTES) {
            // Windows may refuse while another copy has it open, and then the log goes on.
            let _ = fs::rename(&path, path.with_added_extension("old"));
        }
        Ok(Self {
            file: fs::File::options().create(true).append(true).open(path)?,
            room: MOST_BYTES,
        })
    }
}

impl Write for LogFile {
    /// A warning in every frame must not fill the disk, and a full disk is no reason to complain.
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        if self.room > 0 {
            self.room = self.room.saturating_sub(line.len() as u64);
            let _ = self.file.write_all(line);
        }
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_log_stops_at_its_limit_and_is_then_set_aside() {
        let folder = tempfile::tempdir().unwrap();
        let length = |name: &str| folder.path().join(name).metadata().unwrap().len();
        let mut log = LogFile::open(folder.path()).unwrap();
        for _ in 0..3_000 {
            log.write_all(&[b'x'; 1_024]).unwrap();
        }
        drop(log);
        LogFile::open(folder.path()).unwrap().write_all(b"next").unwrap();
        assert_eq!((length("puzzlewright.log.old"), length(FILE)), (MOST_BYTES, 4));
    }
}
