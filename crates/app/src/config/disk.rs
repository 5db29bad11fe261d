pub(super) fn printable(text: &str) -> String {
    text.replace(char::is_control, "?")
}
pub(super) fn shown(path: &std::path::Path) -> String {
    printable(&path.to_string_lossy())
}
pub(super) fn reason(error: &std::io::Error) -> String {
    error.to_string()
}
pub(super) fn read_limited(path: &std::path::Path, limit: u64) -> std::io::Result<Vec<u8>> {
    if path.metadata()?.len() > limit { Err(std::io::ErrorKind::FileTooLarge.into()) } else { std::fs::read(path) }
}
pub(super) fn write_atomically(path: &std::path::Path, bytes: &[u8]) -> std::io::Result<()> {
    std::fs::write(path, bytes)
}
