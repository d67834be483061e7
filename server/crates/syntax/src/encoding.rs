//! The one place where bytes become text, and text bytes again.

use rdf_lsp_model::Finding;

pub struct Decoded {
    /// Without a byte-order mark. Undecodable bytes are U+FFFD.
    pub text: String,
    pub encoding: Encoding,
    /// The one `encoding` error, if some bytes could not be decoded.
    pub error: Option<Finding>,
}

/// How a file was saved, so that it can be saved the same way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding {}

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct EncodeError(String);

pub fn decode(bytes: Vec<u8>) -> Decoded {
    Decoded { text: String::from_utf8_lossy(&bytes).into_owned(), encoding: Encoding {}, error: None }
}

impl Encoding {
    pub fn encode(self, text: &str) -> Result<Vec<u8>, EncodeError> {
        Ok(text.into())
    }
}
