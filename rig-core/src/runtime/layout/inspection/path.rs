//! The steps of a path such as `header.flags[2]`.

/// The steps of `path` after those of `prefix`, if it starts with them.
pub(super) const fn after<'a>(mut path: &'a [u8], mut prefix: &[u8]) -> Option<&'a [u8]> {
    if prefix.is_empty() {
        return Some(path);
    }
    while let ([found, path_rest @ ..], [wanted, prefix_rest @ ..]) = (path, prefix) {
        if *found != *wanted {
            return None;
        }
        path = path_rest;
        prefix = prefix_rest;
    }
    match (path, prefix) {
        ([b'.', rest @ ..], []) if !rest.is_empty() => Some(rest),
        ([] | [b'[', ..], []) => Some(path),
        _ => None,
    }
}

/// The index that a path starts with, and the steps after it.
pub(super) const fn index(path: &[u8]) -> Option<(usize, &[u8])> {
    let [b'[', b'0'..=b'9', ..] = path else { return None };
    let mut value = 0usize;
    let mut len = 1;
    while len < path.len() && path[len].is_ascii_digit() {
        value = value.saturating_mul(10).saturating_add((path[len] - b'0') as usize);
        len += 1;
    }
    match after(path.split_at(len).1, b"]") {
        Some(rest) => Some((value, rest)),
        None => None,
    }
}
