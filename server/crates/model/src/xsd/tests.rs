use std::cmp::Ordering::{Equal, Greater, Less};

use super::*;
use crate::vocab::rdfs;

fn of(lexical: &str, datatype: Term) -> Value {
    parse(lexical, datatype)
        .unwrap_or_else(|reason| panic!("{lexical} as {datatype:?}: {reason:?}"))
}

/// Each datatype with valid and invalid spellings, set apart by `|`.
const SPELLINGS: &[(Term, &str, &str)] = &[
    (
        xsd::INTEGER,
        "0|-0|+007|123456789012345678901234567890123456789012345",
        "|+|1.0|1e3| 1|1_000|٣",
    ),
    (xsd::BYTE, "-128|127", "-129|128"),
    (
        xsd::UNSIGNED_LONG,
        "-0|18446744073709551615",
        "-1|18446744073709551616",
    ),
    (xsd::NEGATIVE_INTEGER, "-1", "0|-0"),
    (xsd::DECIMAL, "1.|.5|-0.0", ".|1e3|1,5|1.2.3|NaN"),
    (owl::RATIONAL, "1/3|-4/2|0/7", "1|1/0|1/-2|1.5/2"),
    (
        xsd::DOUBLE,
        "1|1.e5|.5E-3|INF|+INF|NaN|1e999",
        "inf|Infinity|nan|-NaN|1e|e1|1e1.0|0x1|1f",
    ),
    (xsd::BOOLEAN, "true|0", "True|yes|"),
    (
        xsd::DATE,
        "2024-02-29|2000-02-29Z|-0044-03-15|0000-01-01+14:00|12345-01-01",
        "2023-02-29|1900-02-29|2024-04-31",
    ),
    (
        xsd::DATE,
        "1000000000000000000000000000000000000000000-02-29",
        "2024-1-1|024-01-01|02024-01-01|2024-01-01+14:01",
    ),
    (
        xsd::DATE_TIME,
        "2024-01-01T24:00:00|2024-01-01T00:00:59.999-05:00",
        "2024-01-01|2024-01-01T24:00:01",
    ),
    (
        xsd::DATE_TIME_STAMP,
        "2024-01-01T00:00:00Z",
        "2024-01-01T00:00:00",
    ),
    (
        xsd::TIME,
        "13:20:00",
        "13:20|13:60:00|13:20:60|13:20:00.|13:20:00+0100",
    ),
    (xsd::G_YEAR, "2024|2024-05:00", "24|2024-05"),
    (xsd::G_MONTH_DAY, "--02-29", "--02-30|02-28"),
    (xsd::G_DAY, "---31", "---32|---00"),
    (
        xsd::DURATION,
        "P1Y|-PT0.5S|P1M1DT1M",
        "P|PT|P1YT|P1D1Y|P1.5Y|P1W|1Y|P-1Y|PT1D|P1é|PTS",
    ),
    (xsd::YEAR_MONTH_DURATION, "P13M", "P1D|PT1M"),
    (xsd::DAY_TIME_DURATION, "P1DT1M", "P1M"),
    (xsd::HEX_BINARY, "|0aFF", "0|0g"),
    (
        xsd::BASE64_BINARY,
        "|YQ==|YW Jj|YWI=",
        "YQ|YR==|Y===|YQ==YQ==| YQ==",
    ),
    (xsd::LANGUAGE, "en|de-CH-1996", "|en_GB|1a|toolongtag"),
    (xsd::TOKEN, "|a b", " a|a  b|a\tb"),
    (xsd::NC_NAME, "é1|_a.b", "a:b|1a|"),
    (xsd::NMTOKENS, "1a b:c", "|a,b"),
    (xsd::QNAME, "a:b|a", "a:b:c|:a"),
    (xsd::STRING, "|\u{feff}", "\0|\u{ffff}"),
    (rdf::PLAIN_LITERAL, "a@|a@b@en", "a"),
    (
        rdf::XML_LITERAL,
        "|a<b/>&amp;",
        "<|<a>|</a>|<x:a/>|&nbsp;|</literal><literal>",
    ),
    (rdf::JSON, r#"{"a": [1e999]}"#, "{a}|"),
];

#[test]
fn lexical_spaces() {
    for &(datatype, valid, invalid) in SPELLINGS {
        for lexical in valid.split('|') {
            assert_eq!(
                contains(datatype, &of(lexical, datatype)),
                Some(true),
                "{lexical}"
            );
        }
        for lexical in invalid.split('|') {
            assert!(
                matches!(parse(lexical, datatype), Err(Invalid::Lexical(_))),
                "{lexical} as {datatype:?}"
            );
        }
    }
}

#[test]
fn reasons_name_the_fault() {
    for (lexical, datatype, reason) in [
        ("2024-04-31", xsd::DATE, "April has no day 31"),
        ("300", xsd::UNSIGNED_BYTE, "the greatest value is 255"),
        (" 3 ", xsd::INT, "it has white space around it"),
        ("<b>", rdf::XML_LITERAL, "the element `b` is not closed"),
    ] {
        assert_eq!(
            parse(lexical, datatype),
            Err(Invalid::Lexical(reason.into()))
        );
    }
}

#[test]
fn containment_and_disjointness_agree_with_the_values() {
    let values = SPELLINGS
        .iter()
        .flat_map(|&(datatype, valid, _)| valid.split('|').map(move |text| of(text, datatype)));
    for value in values {
        for own in known_datatypes().filter(|&own| contains(own, &value) == Some(true)) {
            for other in known_datatypes() {
                let found = contains(other, &value);
                assert!(
                    !is_subtype(own, other) || found == Some(true),
                    "{value:?} {own:?} {other:?}"
                );
                assert!(
                    !are_disjoint(own, other) || found == Some(false),
                    "{value:?} {own:?} {other:?}"
                );
            }
        }
    }
    assert!(is_subtype(xsd::UNSIGNED_BYTE, xsd::SHORT) && is_subtype(xsd::INT, owl::REAL));
    assert!(is_subtype(xsd::DATE, rdfs::LITERAL) && !is_subtype(xsd::INTEGER, xsd::LONG));
    assert!(
        are_disjoint(xsd::POSITIVE_INTEGER, xsd::NON_POSITIVE_INTEGER)
            && are_disjoint(xsd::DOUBLE, xsd::DECIMAL)
    );
    assert!(
        are_disjoint(xsd::STRING, rdf::LANG_STRING)
            && !are_disjoint(xsd::STRING, rdf::PLAIN_LITERAL)
    );
}

#[test]
fn identity_is_by_value() {
    assert_eq!(of("010", xsd::BYTE), of("10.00", xsd::DECIMAL));
    assert_eq!(of("-6/16", owl::RATIONAL), of("-.375", xsd::DECIMAL));
    assert_eq!(of("2/6", owl::RATIONAL), of("1/3", owl::RATIONAL));
    assert_eq!(
        of("2023-12-31T24:00:00Z", xsd::DATE_TIME),
        of("2024-01-01T00:00:00.0+00:00", xsd::DATE_TIME_STAMP)
    );
    assert_eq!(
        of("P1Y", xsd::DURATION),
        of("P12M", xsd::YEAR_MONTH_DURATION)
    );
    assert_eq!(
        of("<a x='1' y='2'/>", rdf::XML_LITERAL),
        of(r#"<a y="2" x="1"></a>"#, rdf::XML_LITERAL)
    );
    assert!(of("0", xsd::DOUBLE).differs_from(&of("-0", xsd::DOUBLE)));
    assert!(!of("[1]", rdf::JSON).differs_from(&of("[ 1 ]", rdf::JSON)));
}

#[test]
fn order() {
    for (datatype, left, right, expected) in [
        (xsd::DECIMAL, "-10", "-9.5", Some(Less)),
        (xsd::DECIMAL, "0.001", "0", Some(Greater)),
        (xsd::DECIMAL, "-0.001", "0", Some(Less)),
        (owl::RATIONAL, "1/3", "3333/10000", Some(Greater)),
        (xsd::DOUBLE, "NaN", "NaN", None),
        (
            xsd::DATE_TIME,
            "2024-01-01T12:00:00+01:00",
            "2024-01-01T11:00:00Z",
            Some(Equal),
        ),
        (
            xsd::DATE_TIME,
            "2024-01-01T12:00:00",
            "2024-01-01T11:00:00Z",
            None,
        ),
        (
            xsd::DATE_TIME,
            "2024-01-03T12:00:00",
            "2024-01-01T11:00:00Z",
            Some(Greater),
        ),
        (xsd::DURATION, "P1M", "P30D", None),
        (xsd::DURATION, "-P1M", "-P32D", Some(Greater)),
    ] {
        assert_eq!(
            of(left, datatype).compare(&of(right, datatype)),
            expected,
            "{left} and {right}"
        );
    }
    assert_eq!(
        of("0.1", xsd::FLOAT).compare_promoted(&of("0.1", xsd::DECIMAL)),
        Some(Equal)
    );
}

#[test]
fn facets() {
    let integer = |lexical| of(lexical, xsd::INTEGER);
    assert_eq!(
        satisfies(&integer("17"), xsd::MIN_INCLUSIVE, &integer("18")),
        Some(false)
    );
    assert_eq!(
        satisfies(&of("né", xsd::STRING), xsd::LENGTH, &integer("2")),
        Some(true)
    );
    assert_eq!(
        satisfies(&of("ab", xsd::STRING), xsd::PATTERN, &of("a", xsd::STRING)),
        Some(false)
    );
    let between = [
        (xsd::MIN_EXCLUSIVE, integer("1")),
        (xsd::MAX_EXCLUSIVE, integer("2")),
    ];
    assert!(is_empty(&[xsd::INTEGER], &between) && !is_empty(&[xsd::DECIMAL], &between));
    assert!(is_empty(
        &[xsd::BYTE],
        &[(xsd::MIN_INCLUSIVE, integer("128"))]
    ));
}
