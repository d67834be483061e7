use std::collections::BTreeSet;

use super::{Pattern, PatternError};

#[test]
fn a_facet_is_read_by_the_grammar_of_xsd() {
    for (pattern, accepted, refused) in [
        (r"[a-z-[aeiou]]+", "xyz", "xaz"),
        (r"[^a-c-[x]]", "y", "x"),
        (r"[^\d-[x]]", "y", "x"),
        (r"[a-z-[a-m-[c]]]+", "cnz", "a"),
        (r"[a--[b]]+", "a-", "b"),
        (r"[\--9]+", "-.5", ","),
        (r"[\]-a]+", "]^a", "-"),
        (r"[\t-\r]+", "\t\n\r", "-"),
        (r"[*-\-]+", "*,-", "."),
        (r"[a-c-e]+", "b-e", "d"),
        (r"[-a][a-][a^][^^]", "--^a", "--^^"),
        (r"[\d-.&&~~]+", "1-.&~", "a"),
        (r"\i\c*", "a-1", "1a"),
        (r"\w\W\s\S", "$_ \u{a0}", "__ a"),
        (r"^\p{IsBasicLatin}$", "^a$", "a"),
        (r"\p{IsThai}", "฿", "a"),
        (r"\p{IsGreek}\P{IsGreek}", "αἀ", "αα"),
        (r"\p{IsGeneralPunctuation}", "–", "-"),
        (r"a|b.", "bc", "b\r"),
    ] {
        let compiled = Pattern::facet(pattern).unwrap();
        assert!(
            compiled.regex().is_match(accepted) && !compiled.regex().is_match(refused),
            "{pattern}"
        );
    }
}

#[test]
fn a_search_has_the_flags_of_xpath_and_the_escapes_that_people_use() {
    for (pattern, flags, accepted, refused) in [
        ("^A b", "ix", "abc", "a b"),
        (r"^a\ s[ ]\p{ Lu }{1, 2}$", "x", "a\t B", "a s B"),
        (r"^\p{Lu}[\p{Lu}x-z]$", "i", "AY", "Ab"),
        (r"^\p{Lu}", "i", "A", "a"),
        (r"^[A-Z-[IO]][^Q]$", "i", "ab", "ib"),
        (r"^[^Q]$", "i", "a", "q"),
        (r"^b.$", "ms", "a\nb\r", "ab\r"),
        ("a.[", "qi", "A.[", "ab["),
        (r"^[\u00e0-\xff]\/\<[^]]\b", "", "é/<a", "e/<a"),
        ("(?i)^[a-c]$", "", "B", "D"),
    ] {
        let compiled = Pattern::search(pattern, flags).unwrap();
        assert!(
            compiled.regex().is_match(accepted) && !compiled.regex().is_match(refused),
            "{pattern}"
        );
    }
}

#[test]
fn a_pattern_that_cannot_run_is_malformed_or_unsupported() {
    for pattern in [
        "(a", "a)|(b", "[a", "[]", "[z-a]", r"[a-\d]", "[a-[b]c]", r"\p{L", r"a\", r"\u12",
    ] {
        assert!(
            matches!(Pattern::facet(pattern), Err(PatternError::Malformed(_))),
            "{pattern}"
        );
    }
    for pattern in [
        r"(a)\1",
        "(?!a)",
        r"\p{IsNoSuchBlock}",
        &"[a-".repeat(100_000),
    ] {
        assert!(
            matches!(
                Pattern::search(pattern, ""),
                Err(PatternError::Unsupported(_))
            ),
            "{pattern:.20}"
        );
    }
}

#[test]
fn a_random_class_matches_the_characters_that_it_was_made_of() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let (pattern, members) = random_class(&mut random, 2);
        let compiled = Pattern::facet(&pattern).unwrap();
        let matched =
            ('\0'..='~').filter(|character| compiled.regex().is_match(&character.to_string()));
        assert_eq!(matched.collect::<BTreeSet<_>>(), members, "{pattern}");
    }
}

/// A class, and its members in ASCII.
fn random_class(random: &mut fastrand::Rng, levels: u32) -> (String, BTreeSet<char>) {
    let spelt = |character| match character {
        '\n' => r"\n".to_owned(),
        '-' | '[' | ']' | '\\' | '^' | '.' => format!("\\{character}"),
        _ => character.to_string(),
    };
    let is_negated = random.bool();
    let mut pattern = String::from(if is_negated { "[^" } else { "[" });
    let mut members = BTreeSet::new();
    for _ in 0..random.usize(1..4) {
        let mut ends = [(); 2].map(|()| {
            random
                .choice(b"\n &-.5:[\\]^a~")
                .map(|&byte| char::from(byte))
                .unwrap()
        });
        ends.sort();
        let (text, range) = match random.u8(..4) {
            0 => (r"\d".to_owned(), '0'..='9'),
            1 => (spelt(ends[0]), ends[0]..=ends[0]),
            _ => (ends.map(spelt).join("-"), ends[0]..=ends[1]),
        };
        pattern += &text;
        members.extend(range);
    }
    if is_negated {
        members = ('\0'..='~')
            .filter(|character| !members.contains(character))
            .collect();
    }
    if levels > 0 && random.bool() {
        let (inner, subtracted) = random_class(random, levels - 1);
        pattern += &format!("-{inner}");
        members = &members - &subtracted;
    }
    (pattern + "]", members)
}

#[test]
fn examples_match_and_say_whether_they_are_all() {
    for (pattern, count, is_all) in [
        ("a(b|c)", 2, true),
        ("[ab]{1,2}", 6, true),
        ("a?a?", 3, true),
        ("[A-Z]{3}-\\d+", 8, false),
        ("a*", 8, false),
        ("a{5000}", 0, false),
    ] {
        let examples = Pattern::examples_of_facet(pattern, 8).unwrap();
        assert_eq!(
            (examples.texts.len(), examples.is_all),
            (count, is_all),
            "{pattern}"
        );
        let compiled = Pattern::facet(pattern).unwrap();
        assert!(
            examples
                .texts
                .iter()
                .all(|it| compiled.regex().is_match(it)),
            "{pattern}"
        );
    }
}
