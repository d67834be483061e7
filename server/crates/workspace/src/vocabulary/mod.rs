//! Built-in vocabularies and well-known prefixes.
