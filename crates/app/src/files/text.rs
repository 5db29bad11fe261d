//! Makes names and errors fit to show.

use std::io::{self, ErrorKind};
use std::path::Path;

/// Escapes whatever could steer a terminal or turn the text around.
pub(crate) fn printable(text: &str) -> String {
    let is_layout = |letter| matches!(letter, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let mut shown = String::with_capacity(text.len());
    for letter in text.chars() {
        if letter.is_control() || is_layout(letter) {
            shown.extend(letter.escape_default());
        } else {
            shown.push(letter);
        }
    }
    shown
}

pub(crate) fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

/// For the window, where room is short: the home folder is `~`, on systems that call it that.
pub(crate) fn shown_briefly(path: &Path) -> String {
    let home = std::env::home_dir().filter(|home| cfg!(unix) && home.parent().is_some());
    match home.and_then(|home| path.strip_prefix(home).ok()) {
        Some(rest) => format!("~/{}", shown(rest)),
        None => shown(path),
    }
}

/// Why a file operation failed, as the end of a sentence.
pub(crate) fn reason(error: &io::Error) -> String {
    let known = match error.kind() {
        _ if error.get_ref().is_some() => return printable(&error.to_string()),
        ErrorKind::NotFound => "there is no such file or folder",
        ErrorKind::PermissionDenied => "permission is denied",
        ErrorKind::ReadOnlyFilesystem => "the disk is read-only",
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => "the disk is full",
        ErrorKind::IsADirectory => "it is a folder",
        ErrorKind::NotADirectory => "part of the path is not a folder",
        ErrorKind::UnexpectedEof => "it is cut short",
        _ => {
            let message = error.to_string().to_lowercase();
            return printable(message.split(" (os error").next().unwrap_or_default().trim_end_matches('.'));
        }
    };
    known.to_owned()
}

/// Keeps only what is safe in a file name on every platform.
pub(super) fn file_name_part(text: &str) -> String {
    let words = text.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_").chars().take(40).collect()
}

/// A size as people say it: `512 bytes`, `32 KiB`, `8 MiB`.
pub(super) fn size(bytes: u64) -> String {
    match bytes {
        1.. if bytes.is_multiple_of(1 << 20) => format!("{} MiB", bytes >> 20),
        1.. if bytes.is_multiple_of(1 << 10) => format!("{} KiB", bytes >> 10),
        _ => format!("{bytes} bytes"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_escaped_and_other_scripts_kept() {
        assert_eq!(printable("é漢\x1b[2J\n\u{9b}\u{202E}"), "é漢\\u{1b}[2J\\n\\u{9b}\\u{202e}");
    }

    #[test]
    fn a_title_cannot_leave_its_folder() {
        assert_eq!(file_name_part("../A B/..\\c:"), "A_B_c");
    }
}
