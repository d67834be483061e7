use std::cmp::Ordering;

use super::moment::{DAY, MOST_DIGITS, days_since_1970, take_digits};
use crate::Term;
use crate::vocab::xsd;

/// A number of months and a number of seconds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Duration {
    is_negative: bool,
    months: i128,
    seconds: i128,
    /// The digits after the point, without trailing zeros.
    fraction: Box<str>,
}

impl Duration {
    pub(super) fn has_months(&self) -> bool {
        self.months != 0
    }

    pub(super) fn has_seconds(&self) -> bool {
        self.seconds != 0 || !self.fraction.is_empty()
    }

    /// Months differ in length: the order holds only if it does from each of the four dates that XSD names.
    pub(super) fn compare(&self, other: &Self) -> Option<Ordering> {
        if self.is_negative != other.is_negative {
            return Some(other.is_negative.cmp(&self.is_negative));
        }
        let [first, rest @ ..] = [(1696, 9), (1697, 2), (1903, 3), (1903, 7)].map(|start| {
            (self.length_from(start), &self.fraction)
                .cmp(&(other.length_from(start), &other.fraction))
        });
        rest.iter().all(|&order| order == first).then(|| {
            if self.is_negative {
                first.reverse()
            } else {
                first
            }
        })
    }

    pub(super) fn parse(lexical: &str, datatype: Term) -> Result<Option<Self>, String> {
        let (date_units, time_units, example) = match datatype {
            xsd::YEAR_MONTH_DURATION => ("YM", "", "P1Y6M"),
            xsd::DAY_TIME_DURATION => ("D", "HMS", "P3DT4H30M"),
            _ => ("YMD", "HMS", "P1Y2M3DT4H5M6S"),
        };
        let mut duration = Duration::default();
        let mut is_huge = false;
        let mut read = || {
            let body = lexical
                .strip_prefix('-')
                .unwrap_or(lexical)
                .strip_prefix('P')?;
            let (date, time) = body.split_once('T').unwrap_or((body, ""));
            if body.is_empty() || body.ends_with('T') {
                return None;
            }
            duration.add(date, date_units, &mut is_huge)?;
            duration.add(time, time_units, &mut is_huge)
        };
        read().ok_or_else(|| format!("write it like `{example}`"))?;
        duration.is_negative =
            lexical.starts_with('-') && (duration.has_months() || duration.has_seconds());
        Ok((!is_huge).then_some(duration))
    }

    /// Adds counts of `units`, which must come in this order.
    fn add(&mut self, mut text: &str, mut units: &str, is_huge: &mut bool) -> Option<()> {
        let is_time = units.ends_with('S');
        while !text.is_empty() {
            let digits = take_digits(&mut text);
            let mut fraction = "";
            if let Some(rest) = text.strip_prefix('.') {
                text = rest;
                fraction = take_digits(&mut text);
                if !text.starts_with('S') {
                    return None;
                }
            }
            let unit = text
                .chars()
                .next()
                .filter(|_| digits.len() + fraction.len() > 0)?;
            (units, text) = (units.split_once(unit)?.1, &text[1..]);
            let digits = digits.trim_start_matches('0');
            *is_huge |= digits.len() > MOST_DIGITS;
            let count = if *is_huge {
                0
            } else {
                digits.parse::<i128>().unwrap_or(0)
            };
            match unit {
                'Y' => self.months += count * 12,
                'M' if !is_time => self.months += count,
                'D' => self.seconds += count * DAY,
                'H' => self.seconds += count * 3_600,
                'M' => self.seconds += count * 60,
                _ => {
                    (self.seconds, self.fraction) =
                        (self.seconds + count, fraction.trim_end_matches('0').into())
                }
            }
        }
        Some(())
    }

    fn length_from(&self, (year, month): (i128, u8)) -> i128 {
        let end = year * 12 + i128::from(month) - 1
            + if self.is_negative {
                -self.months
            } else {
                self.months
            };
        let days = days_since_1970(end.div_euclid(12), end.rem_euclid(12) as u8 + 1, 1)
            - days_since_1970(year, month, 1);
        days.abs() * DAY + self.seconds
    }
}
