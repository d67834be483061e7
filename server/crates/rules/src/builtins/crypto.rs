use rdf_lsp_model::Term;
use sha2::Digest;

use super::How::Function;
use crate::values::Values;

super::table! {
    "crypto#sha", "The object is the SHA-1 hash of a string, in hexadecimal.", Function(hash::<sha1::Sha1>);
    "crypto#sha256", "The object is the SHA-256 hash of a string, in hexadecimal.", Function(hash::<sha2::Sha256>);
    "crypto#sha512", "The object is the SHA-512 hash of a string, in hexadecimal.", Function(hash::<sha2::Sha512>);
}

fn hash<D: Digest>(values: &Values<'_>, text: Term) -> Option<Term> {
    values.string(&hexadecimal::<D>(&values.text(text)?))
}

pub(super) fn hexadecimal<D: Digest>(text: &str) -> String {
    D::digest(text)
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}
