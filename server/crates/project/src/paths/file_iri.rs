//! Paths as `file:` IRIs (RFC 8089), and back.
//!
//! The work is done on text, so that the rules of Windows are tested on every system.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use super::normalise;

const NOT_IN_IRI_PATH: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'%')
    .add(b'<')
    .add(b'>')
    .add(b'?')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');
/// A WebDAV share is named as in `\\server@SSL\share`.
const NOT_IN_HOST: &AsciiSet = &NOT_IN_IRI_PATH.add(b'@').add(b':');

/// The `file:` IRI of an absolute path.
pub fn to_iri(path: &Path) -> String {
    let text = path.to_string_lossy();
    if cfg!(windows) {
        windows_iri(&text)
    } else {
        unix_iri(&text)
    }
}

/// The path that a `file:` IRI names on this machine.
pub fn from_iri(iri: &str) -> Option<PathBuf> {
    let text = if cfg!(windows) {
        windows_path(iri)?
    } else {
        unix_path(iri)?
    };
    Some(normalise(Path::new(&text)))
}

/// Whether a file at `from` may lead to `path`. To open a share is to log in to its server, so a file can name no other
/// server than the one it is on.
pub(crate) fn may_refer(from: Option<&Path>, path: &Path) -> bool {
    is_local_or_on_server_of(&to_iri(path), &from.map(to_iri).unwrap_or_default())
}

fn is_local_or_on_server_of(iri: &str, other: &str) -> bool {
    let host = |iri| {
        host_and_path(iri)
            .map(|(host, _)| host.to_lowercase())
            .unwrap_or_default()
    };
    host(iri).is_empty() || host(iri) == host(other)
}

fn unix_iri(path: &str) -> String {
    let slash = if path.starts_with('/') { "" } else { "/" };
    format!(
        "file://{slash}{}",
        utf8_percent_encode(path, NOT_IN_IRI_PATH)
    )
}

fn windows_iri(path: &str) -> String {
    let path = path.replace('\\', "/");
    let on_share = match path
        .strip_prefix("//?/")
        .or_else(|| path.strip_prefix("//./"))
    {
        Some(verbatim) if starts_with_drive(verbatim) => return unix_iri(verbatim),
        Some(verbatim) if verbatim.starts_with("UNC/") => verbatim.strip_prefix("UNC/"),
        _ => path.strip_prefix("//"),
    };
    let Some(on_share) = on_share else {
        return unix_iri(&path);
    };
    let (host, rest) = on_share.split_once('/').unwrap_or((on_share, ""));
    format!(
        "file://{}/{}",
        utf8_percent_encode(host, NOT_IN_HOST),
        utf8_percent_encode(rest, NOT_IN_IRI_PATH)
    )
}

fn unix_path(iri: &str) -> Option<String> {
    let (host, path) = host_and_path(iri)?;
    // Two slashes would name a share on another machine.
    (is_this_machine(&host) && path.starts_with('/') && !path.starts_with("//")).then_some(path)
}

fn windows_path(iri: &str) -> Option<String> {
    let (host, path) = host_and_path(iri)?;
    let path = path.replace('\\', "/");
    let relative = path.trim_start_matches('/');
    let whole = if is_this_machine(&host) && starts_with_drive(relative) {
        relative.to_owned()
    } else if starts_with_drive(&host) {
        format!("{host}{path}")
    } else if !host.is_empty() {
        format!("//{host}{path}")
    } else if path.starts_with("//") {
        // Java writes the whole UNC path after an empty host.
        format!("//{relative}")
    } else {
        return None;
    };
    let is_device = whole.starts_with("//./") || whole.starts_with("//?/");
    (!is_device).then(|| whole.replace('/', "\\"))
}

/// Both are decoded. The host is empty if there is none.
fn host_and_path(iri: &str) -> Option<(String, String)> {
    let (scheme, rest) = iri.split('#').next()?.split_once(':')?;
    if !scheme.eq_ignore_ascii_case("file") {
        return None;
    }
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/').unwrap_or(rest.len())),
        None => ("", rest),
    };
    let decode = |text| {
        percent_decode_str(text)
            .decode_utf8()
            .ok()
            .map(String::from)
    };
    Some((decode(host)?, decode(path)?))
}

fn is_this_machine(host: &str) -> bool {
    host.is_empty() || host.eq_ignore_ascii_case("localhost")
}

fn starts_with_drive(path: &str) -> bool {
    matches!(path.as_bytes(), [letter, b':'] | [letter, b':', b'/', ..] if letter.is_ascii_alphabetic())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(unix)]
    fn a_path_survives_its_iri() {
        let path = Path::new("/my lib/é#1 100%.ttl");
        assert_eq!(to_iri(path), "file:///my%20lib/%C3%A9%231%20100%25.ttl");
        assert_eq!(from_iri(&to_iri(path)).as_deref(), Some(path));
        assert_eq!(
            from_iri("file:/a/./b/../c.owl").as_deref(),
            Some(Path::new("/a/c.owl"))
        );
        assert_eq!(
            from_iri("FILE://LocalHost/a.owl").as_deref(),
            Some(Path::new("/a.owl"))
        );
        assert_eq!(from_iri("file://elsewhere/a.owl"), None);
    }

    #[test]
    fn a_windows_path_survives_its_iri() {
        for (path, iri) in [
            (r"C:\my lib\a#1.ttl", "file:///C:/my%20lib/a%231.ttl"),
            (r"\\server\share\é.ttl", "file://server/share/%C3%A9.ttl"),
            (r"\\wsl$\Debian\a.ttl", "file://wsl$/Debian/a.ttl"),
            (r"\\localhost\c$\a.ttl", "file://localhost/c$/a.ttl"),
            (r"\\server@SSL\dav\a.ttl", "file://server%40SSL/dav/a.ttl"),
        ] {
            assert_eq!(windows_iri(path), iri);
            assert_eq!(windows_path(iri).as_deref(), Some(path));
        }
    }

    #[test]
    fn other_spellings_on_windows_name_the_same_file() {
        assert_eq!(
            windows_iri(r"\\?\UNC\server\share\a.ttl"),
            "file://server/share/a.ttl"
        );
        assert_eq!(windows_iri(r"\\?\C:\a.ttl"), "file:///C:/a.ttl");
        for iri in [
            "file:////server/share/a.ttl",
            "file://///server/share/a.ttl",
        ] {
            assert_eq!(
                windows_path(iri).as_deref(),
                Some(r"\\server\share\a.ttl"),
                "{iri}"
            );
        }
        for iri in [
            "file:/C:/a.ttl",
            "file:C:/a.ttl",
            "file://C:/a.ttl",
            "file://localhost/C%3A/a.ttl",
        ] {
            assert_eq!(windows_path(iri).as_deref(), Some(r"C:\a.ttl"), "{iri}");
        }
        assert_eq!(windows_path("file://./pipe/a"), None);
    }

    #[test]
    fn a_file_leads_to_no_other_server_than_its_own() {
        assert!(is_local_or_on_server_of(
            "file://server/b/b.ttl",
            "file://SERVER/a/a.ttl"
        ));
        assert!(is_local_or_on_server_of(
            "file:///C:/b.ttl",
            "file://server/a/a.ttl"
        ));
        assert!(!is_local_or_on_server_of(
            "file://other/a/b.ttl",
            "file://server/a/a.ttl"
        ));
        assert!(!is_local_or_on_server_of(
            "file://server/a/b.ttl",
            "file:///C:/a.ttl"
        ));
    }
}
