//! Dates and times.

use std::cmp::Ordering;

use crate::Term;
use crate::vocab::xsd;

/// A date, a time, or a part of one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Moment {
    datatype: Term,
    /// From 1970 on the local clock.
    seconds: i128,
    /// The digits after the point, without trailing zeros.
    fraction: Box<str>,
    zone_minutes: Option<i16>,
}

pub(super) const DAY: i128 = 86_400;
/// Longer numbers could overflow once they are seconds.
pub(super) const MOST_DIGITS: usize = 28;
const WIDEST_ZONE: i128 = 14 * 3_600;
/// XSD puts parts of dates in this leap year.
const SOME_YEAR: i128 = 1972;

impl Moment {
    /// Whole seconds since 1970 began, taking a missing zone as UTC.
    pub fn unix_seconds(&self) -> i128 {
        self.seconds - i128::from(self.zone_minutes.unwrap_or(0)) * 60
    }

    pub(super) fn datatype(&self) -> Term {
        self.datatype
    }

    pub(super) fn has_zone(&self) -> bool {
        self.zone_minutes.is_some()
    }

    /// A time without a zone is before or after one with a zone only if that holds in every zone.
    pub(super) fn compare(&self, other: &Self) -> Option<Ordering> {
        let doubt = if self.has_zone() == other.has_zone() {
            0
        } else {
            WIDEST_ZONE
        };
        let at = |shift| {
            (self.unix_seconds() + shift, &self.fraction)
                .cmp(&(other.unix_seconds(), &other.fraction))
        };
        (self.datatype == other.datatype && at(-doubt) == at(doubt)).then(|| at(0))
    }

    pub(super) fn parse(lexical: &str, datatype: Term) -> Result<Option<Self>, String> {
        let (layout, example) = match datatype {
            xsd::DATE_TIME => ("Y-M-DTh:m:s", "2024-05-31T13:20:00"),
            xsd::DATE_TIME_STAMP => ("Y-M-DTh:m:s", "2024-05-31T13:20:00Z"),
            xsd::DATE => ("Y-M-D", "2024-05-31"),
            xsd::TIME => ("h:m:s", "13:20:00"),
            xsd::G_YEAR => ("Y", "2024"),
            xsd::G_YEAR_MONTH => ("Y-M", "2024-05"),
            xsd::G_MONTH => ("--M", "--05"),
            xsd::G_MONTH_DAY => ("--M-D", "--05-31"),
            _ => ("---D", "---31"),
        };
        let fields =
            Fields::read(lexical, layout).ok_or_else(|| format!("write it like `{example}`"))?;
        fields.check()?;
        if datatype == xsd::DATE_TIME_STAMP && fields.zone.is_none() {
            return Err("it needs a time zone, such as `Z`".into());
        }
        let hour = if datatype == xsd::TIME {
            fields.hour % 24
        } else {
            fields.hour
        };
        let clock =
            i128::from(hour) * 3_600 + i128::from(fields.minute) * 60 + i128::from(fields.second);
        Ok((!fields.is_huge).then(|| Self {
            datatype: if datatype == xsd::DATE_TIME_STAMP {
                xsd::DATE_TIME
            } else {
                datatype
            },
            seconds: days_since_1970(fields.year, fields.month, fields.day) * DAY + clock,
            fraction: fields.fraction.into(),
            zone_minutes: fields
                .zone
                .map(|(sign, hours, minutes)| sign * (i16::from(hours) * 60 + i16::from(minutes))),
        }))
    }
}

pub(super) fn days_since_1970(year: i128, month: u8, day: u8) -> i128 {
    // Counting from March puts the leap day last.
    let (year, month) = if month > 2 {
        (year, month - 3)
    } else {
        (year - 1, month + 9)
    };
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    year * 365 + leap_days + (153 * i128::from(month) + 2) / 5 + i128::from(day) - 719_469
}

/// Cuts the digits off the start of `text`.
pub(super) fn take_digits<'a>(text: &mut &'a str) -> &'a str {
    let digits;
    (digits, *text) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    digits
}

#[derive(Default)]
struct Fields<'a> {
    /// Of a huge year, the last digits, which decide whether it is a leap year.
    year: i128,
    is_huge: bool,
    month: u8,
    day: u8,
    hour: u8,
    minute: u8,
    second: u8,
    fraction: &'a str,
    zone: Option<(i16, u8, u8)>,
}

impl<'a> Fields<'a> {
    fn read(mut text: &'a str, layout: &str) -> Option<Self> {
        let two_digits = |text: &mut &str| {
            Some(take_digits(text))
                .filter(|digits| digits.len() == 2)?
                .parse()
                .ok()
        };
        let mut fields = Fields {
            year: SOME_YEAR,
            month: 1,
            day: 1,
            ..Fields::default()
        };
        for part in layout.chars() {
            match part {
                'Y' => fields.read_year(&mut text)?,
                'M' => fields.month = two_digits(&mut text)?,
                'D' => fields.day = two_digits(&mut text)?,
                'h' => fields.hour = two_digits(&mut text)?,
                'm' => fields.minute = two_digits(&mut text)?,
                's' => {
                    fields.second = two_digits(&mut text)?;
                    if let Some(rest) = text.strip_prefix('.') {
                        text = rest;
                        fields.fraction = Some(take_digits(&mut text))
                            .filter(|d| !d.is_empty())?
                            .trim_end_matches('0');
                    }
                }
                separator => text = text.strip_prefix(separator)?,
            }
        }
        fields.zone = match text {
            "" => None,
            "Z" => Some((1, 0, 0)),
            _ => {
                let (mut hours, mut minutes) = text.strip_prefix(['+', '-'])?.split_once(':')?;
                let zone = (
                    if text.starts_with('-') { -1 } else { 1 },
                    two_digits(&mut hours)?,
                    two_digits(&mut minutes)?,
                );
                Some((hours.is_empty() && minutes.is_empty()).then_some(zone)?)
            }
        };
        Some(fields)
    }

    fn read_year(&mut self, text: &mut &str) -> Option<()> {
        let is_negative = text.starts_with('-');
        *text = &text[usize::from(is_negative)..];
        let digits = Some(take_digits(text))
            .filter(|d| d.len() == 4 || d.len() > 4 && !d.starts_with('0'))?;
        self.is_huge = digits.len() > MOST_DIGITS;
        let year: i128 = digits[digits.len().saturating_sub(MOST_DIGITS)..]
            .parse()
            .ok()?;
        self.year = if is_negative { -year } else { year };
        Some(())
    }

    fn check(&self) -> Result<(), String> {
        const MONTHS: &str =
            "January February March April May June July August September October November December";
        let Self {
            year,
            month,
            day,
            hour,
            minute,
            second,
            ..
        } = *self;
        let name = usize::from(month)
            .checked_sub(1)
            .and_then(|index| MONTHS.split(' ').nth(index));
        let name = name.ok_or_else(|| format!("there is no month {month}"))?;
        let days = days_since_1970(year + i128::from(month / 12), month % 12 + 1, 1)
            - days_since_1970(year, month, 1);
        Err(match self.zone {
            _ if day == 0 || day > 31 => format!("there is no day {day}"),
            _ if day == 29 && days == 28 => "that year is no leap year".into(),
            _ if i128::from(day) > days => format!("{name} has no day {day}"),
            _ if hour > 24 => format!("there is no hour {hour}"),
            _ if hour == 24 && (minute, second, self.fraction) != (0, 0, "") => {
                "a day ends at `24:00:00`".into()
            }
            _ if minute > 59 => format!("there is no minute {minute}"),
            _ if second > 59 => format!("there is no second {second}"),
            Some((_, hours, minutes)) if minutes > 59 || (hours, minutes) > (14, 0) => {
                "time zones run from `-14:00` to `+14:00`".into()
            }
            _ => return Ok(()),
        })
    }
}
