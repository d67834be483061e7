use std::sync::LazyLock;

use rdf_lsp_model::Term;
use rdf_lsp_model::vocab::xsd;
use rdf_lsp_model::xsd::{Value, parse};
use regex::Regex;

use super::How::{Function, Invertible, Refused};
use crate::values::Values;

const DAY: i64 = 86_400;

super::table! {
    "time#year", "The object is the year of a date and time.", Function(|v, it| field(v, it, 0));
    "time#month", "The object is the month of a date and time, from 1.", Function(|v, it| field(v, it, 1));
    "time#day", "The object is the day of the month of a date and time.", Function(|v, it| field(v, it, 2));
    "time#hour", "The object is the hour of a date and time, on its own clock.", Function(|v, it| field(v, it, 3));
    "time#minute", "The object is the minute of a date and time.", Function(|v, it| field(v, it, 4));
    "time#second", "The object is the whole second of a date and time.", Function(|v, it| field(v, it, 5));
    "time#timeZone", "The object is the offset of a date and time, such as \"-05:00\".",
        Function(|v, it| v.string(Written::of(v, it)?.zone.filter(|&zone| zone != "Z")?));
    "time#dayOfWeek", "The object is the weekday of a date and time: 0 is Sunday.",
        Function(|v, it| Some(v.integer((Written::of(v, it)?.seconds("Z")?.div_euclid(DAY) + 4).rem_euclid(7))));
    "time#inSeconds", "The object is the seconds from the start of 1970 to a date and time.", Invertible(
        |v, it| Written::of(v, it).and_then(|it| it.seconds(it.zone.unwrap_or("Z"))).map(|it| v.integer(it)),
        from_seconds,
    );
    "time#localTime", "The time now. Never run, as it reads the clock.", Refused;
    "time#gmTime", "The time now, in UTC. Never run, as it reads the clock.", Refused;
}

/// A date and time, of which the end may be left off.
struct Written<'a> {
    fields: [Option<&'a str>; 6],
    zone: Option<&'a str>,
}

impl<'a> Written<'a> {
    fn of(values: &Values<'a>, term: Term) -> Option<Self> {
        const FORM: &str = r"^(-?\d{4,9})(?:-(\d\d)(?:-(\d\d)(?:T(\d\d):(\d\d)(?::(\d\d)(?:\.\d+)?)?)?)?)?(Z|[+-]\d\d:\d\d)?$";
        static PATTERN: LazyLock<Option<Regex>> =
            LazyLock::new(|| Regex::new(&FORM.replace(r"\d", "[0-9]")).ok());
        let text = values.terms.as_literal(term)?.lexical;
        values.spend(4 + text.len() / 8)?;
        let groups = PATTERN.as_ref()?.captures(text)?;
        let group = |index| groups.get(index).map(|group| group.as_str());
        let written = Self {
            fields: std::array::from_fn(|index| group(index + 1)),
            zone: group(7),
        };
        written.seconds("Z").map(|_| written)
    }

    fn seconds(&self, zone: &str) -> Option<i64> {
        let [year, month, day, hour, minute, second] = std::array::from_fn(|index| {
            self.fields[index].unwrap_or(if index < 3 { "01" } else { "00" })
        });
        match parse(
            &format!("{year}-{month}-{day}T{hour}:{minute}:{second}{zone}"),
            xsd::DATE_TIME,
        ) {
            Ok(Value::Moment(moment)) => moment.unix_seconds().try_into().ok(),
            _ => None,
        }
    }
}

fn field(values: &Values<'_>, term: Term, index: usize) -> Option<Term> {
    Some(values.integer(Written::of(values, term)?.fields[index]?.parse().ok()?))
}

fn from_seconds(values: &Values<'_>, seconds: Term) -> Option<Term> {
    const DAYS_OF_400_YEARS: i64 = 146_097;
    let seconds = values.number(seconds)?.to_i64()?;
    let days = seconds.div_euclid(DAY);
    let time = seconds.rem_euclid(DAY);
    let mut year = 1970 + 400 * days.div_euclid(DAYS_OF_400_YEARS);
    let mut month = 1;
    let mut day = days.rem_euclid(DAYS_OF_400_YEARS);
    values.spend(50)?;
    loop {
        let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let length = match month {
            2 => 28 + i64::from(is_leap),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        if day < length {
            break;
        }
        day -= length;
        year += i64::from(month == 12);
        month = month % 12 + 1;
    }
    let hour = time / 3600;
    let minute = time / 60 % 60;
    let second = time % 60;
    values.string(&format!(
        "{year:04}-{month:02}-{:02}T{hour:02}:{minute:02}:{second:02}Z",
        day + 1
    ))
}
