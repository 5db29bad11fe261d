//! The games played last, kept between runs.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::files::{self, GameInfo};

const MOST_GAMES: usize = 12;
const FILE_LIMIT: u64 = 1 << 20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct RecentGame {
    pub(super) name: String,
    path: StoredPath,
    /// The ROM inside an archive.
    pub(super) entry: Option<String>,
}

/// Readable where it can be, and exact where the name is not Unicode.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum StoredPath {
    Text(String),
    Native(OsString),
}

impl RecentGame {
    pub(crate) fn path(&self) -> PathBuf {
        match &self.path {
            StoredPath::Text(text) => text.into(),
            StoredPath::Native(native) => native.into(),
        }
    }
}

#[derive(Default)]
pub(crate) struct RecentGames {
    file: PathBuf,
    pub(crate) games: Vec<RecentGame>,
}

impl RecentGames {
    /// The list is only a convenience, so one that cannot be read is an empty one.
    pub(crate) fn load(file: PathBuf) -> Self {
        let games = files::read_limited(&file, FILE_LIMIT).ok().and_then(|bytes| ron::de::from_bytes(&bytes).ok());
        Self { file, games: games.unwrap_or_default() }
    }

    pub(crate) fn add(&mut self, info: &GameInfo) {
        let path = std::path::absolute(&info.path).unwrap_or_else(|_| info.path.clone());
        let path = path.into_os_string().into_string().map_or_else(StoredPath::Native, StoredPath::Text);
        let game = RecentGame { name: info.name.clone(), path, entry: info.entry.clone() };
        self.change(|games| {
            games.retain(|other| (&other.path, &other.entry) != (&game.path, &game.entry));
            games.insert(0, game);
            games.truncate(MOST_GAMES);
        });
    }

    pub(crate) fn forget(&mut self, game: &RecentGame) {
        self.change(|games| games.retain(|other| other != game));
    }

    /// Starts from the file, which another window may have added to.
    fn change(&mut self, edit: impl FnOnce(&mut Vec<RecentGame>)) {
        self.games = Self::load(self.file.clone()).games;
        let before = self.games.clone();
        edit(&mut self.games);
        if self.games != before
            && let Err(error) = self.save()
        {
            log::info!("cannot write {}: {error}", files::shown(&self.file));
        }
    }

    fn save(&self) -> io::Result<()> {
        let text = ron::ser::to_string_pretty(&self.games, Default::default()).map_err(io::Error::other)?;
        if let Some(folder) = self.file.parent() {
            std::fs::create_dir_all(folder)?;
        }
        files::write_atomically(&self.file, text.as_bytes())
    }
}
