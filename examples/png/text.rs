//! Adds a text chunk.

use super::types::{Body, Chunk, Png, Terminated};
use rig_rep::wire::Wire;

const KEYWORD_RULE: &str =
    "a keyword has 1 to 79 printable Latin-1 characters, with single spaces only between words";

fn latin1(text: &str) -> Option<Vec<u8>> {
    text.chars().map(|character| u8::try_from(character).ok()).collect()
}

fn is_keyword(bytes: &[u8]) -> bool {
    let is_word = |word: &[u8]| !word.is_empty() && word.iter().all(|byte| matches!(byte, 33..=126 | 161..));
    bytes.len() <= 79 && bytes.split(|byte| *byte == b' ').all(is_word)
}

/// The file with one more chunk: `tEXt` if the text is Latin-1, and otherwise `iTXt`.
pub fn add(file: &[u8], keyword: &str, text: &str) -> Result<Vec<u8>, String> {
    let keyword = latin1(keyword).filter(|bytes| is_keyword(bytes)).ok_or(KEYWORD_RULE)?;
    if text.chars().any(|character| character.is_control() && character != '\n') {
        return Err("the text may hold no control character but a line feed".into());
    }

    let keyword = Terminated(&keyword);
    let as_latin1 = latin1(text);
    let body = match &as_latin1 {
        Some(text) => Body::Text { keyword, text },
        None => Body::InternationalText {
            keyword,
            is_compressed: 0,
            method: 0,
            language: Terminated::default(),
            translated_keyword: Terminated::default(),
            text: text.as_bytes(),
        },
    };

    let mut png = Png::from_wire(file).map_err(|error| error.to_string())?;
    // Many readers look for text only before the image data.
    png.chunks.insert(0, Chunk::new(body));
    png.to_wire().map_err(|error| error.to_string())
}
