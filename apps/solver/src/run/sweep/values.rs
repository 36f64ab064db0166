//! The values that a key takes: a list, in which a range may stand for many.

use std::str::FromStr;

/// No sweep has more members; a slip in the lists should not fill the disk.
pub(super) const MOST_MEMBERS: usize = 100_000;
/// Numbers that agree to this share are the same term of a range.
const ROUNDING: f64 = 1e-9;
const HOW: &str =
    "write a range as 0,0.1,...,0.5 or 1,2,4,...,64, or as linspace(0,1,5) or geomspace(1,100,3)";

/// `KEY=V1,V2,...`, where each value is RON.
#[derive(Clone, Debug)]
pub(crate) struct Variation {
    pub(super) key: String,
    pub(super) values: Vec<String>,
}

impl FromStr for Variation {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (key, list) =
            text.split_once('=').ok_or("write KEY=V1,V2,..., as in fluids.weber=1,2,4")?;
        let (mut items, mut values) = (split(list).into_iter(), Vec::<String>::new());
        while let Some(item) = items.next() {
            let is_colon_range =
                item.contains(':') && item.split(':').all(|part| number(part).is_some());
            match item {
                "" => return Err("a value is empty".into()),
                "..." | "…" => values.extend(continued(&values, items.next())?),
                _ if is_colon_range
                    || item.split_once("..").is_some_and(|(from, _)| number(from).is_some()) =>
                {
                    return Err(HOW.into());
                }
                _ => values.extend(spaced(item)?.unwrap_or_else(|| vec![item.into()])),
            }
        }
        Ok(Self { key: key.trim().into(), values })
    }
}

/// Splits at the commas that are in no brackets or quotes.
fn split(list: &str) -> Vec<&str> {
    let (mut depth, mut is_quoted, mut is_escaped) = (0, false, false);
    let is_separator = |letter: char| {
        match letter {
            _ if std::mem::take(&mut is_escaped) => {}
            '\\' => is_escaped = true,
            '"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            _ => return letter == ',' && depth == 0,
        }
        false
    };
    list.split(is_separator).map(str::trim).collect()
}

fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|value: &f64| value.is_finite())
}

/// How one term of a range leads to the next.
#[derive(Clone, Copy)]
enum Progression {
    Arithmetic,
    Geometric,
}

impl Progression {
    /// Where `value` lies if `first` is at 0 and `second` at 1.
    fn position(self, [first, second]: [f64; 2], value: f64) -> f64 {
        match self {
            Self::Arithmetic => (value - first) / (second - first),
            Self::Geometric => (value / first).ln() / (second / first).ln(),
        }
    }

    /// The terms from `first` to `last` in so many `steps`, as a person would write them: a member's
    /// directory is named after its value.
    fn terms(self, [first, last]: [f64; 2], steps: f64) -> Result<Vec<String>, String> {
        if steps >= MOST_MEMBERS as f64 {
            return Err(format!("the range has over {MOST_MEMBERS} values"));
        }
        let term = |step: usize| {
            let share = step as f64 / steps;
            let value = match self {
                Self::Arithmetic => Some(first + share * (last - first))
                    .filter(|value| value.abs() > ROUNDING * (last - first).abs() / steps),
                Self::Geometric => Some(first * (last / first).powf(share)),
            };
            let rounded = value.and_then(|value| number(&format!("{value:.11e}"))).unwrap_or(0.0);
            format!("{rounded:?}").trim_end_matches(".0").into()
        };
        Ok((0..=steps as usize).map(term).collect())
    }
}

/// What `...` and the `last` item add to the values `before` them: more of their difference or, if the three
/// before have a common ratio and no common difference, of that.
fn continued(before: &[String], last: Option<&str>) -> Result<Vec<String>, String> {
    let mut earlier = before.iter().rev().map_while(|text| number(text));
    let (Some(second), Some(first), Some(last)) =
        (earlier.next(), earlier.next(), last.and_then(number))
    else {
        return Err(format!("`...` needs two numbers before it and one after; {HOW}"));
    };
    let third_last = earlier.next();
    let steps = |progression: &Progression| {
        let position = |value: f64| progression.position([first, second], value);
        let is_whole =
            |position: f64| (position - position.round()).abs() < ROUNDING * position.abs();
        let fits = third_last.is_none_or(|value| (position(value) + 1.0).abs() < ROUNDING);
        Some(position(last)).filter(|&position| fits && is_whole(position) && position > 1.5)
    };
    // `1,10,...,1000` fits both, and would run 112 members where four were meant.
    match [Progression::Arithmetic, Progression::Geometric]
        .map(|progression| (progression, steps(&progression)))
    {
        [(progression, Some(steps)), (_, None)] | [(_, None), (progression, Some(steps))] => {
            Ok(progression.terms([first, last], steps.round())?.split_off(2))
        }
        [(_, None), _] => {
            Err(format!("equal steps or ratios from {first} and {second} do not land on {last}"))
        }
        _ => Err(format!(
            "{first},{second},... may go on by steps or by ratios; give a third number before `...`"
        )),
    }
}

/// The values of `linspace(first, last, count)` or `geomspace(first, last, count)`, if `item` is one.
fn spaced(item: &str) -> Result<Option<Vec<String>>, String> {
    let Some((name, arguments)) = item.strip_suffix(')').and_then(|call| call.split_once('('))
    else {
        return Ok(None);
    };
    let progression = match name.trim() {
        "linspace" => Progression::Arithmetic,
        "geomspace" => Progression::Geometric,
        "logspace" | "range" | "arange" => return Err(HOW.into()),
        _ => return Ok(None),
    };
    match (progression, arguments.split(',').map(number).collect::<Option<Vec<f64>>>().as_deref()) {
        (Progression::Geometric, Some(&[first, last, _]))
            if first.signum() != last.signum() || first * last == 0.0 =>
        {
            Err("the ends of geomspace must have the same sign, and not be 0".into())
        }
        (_, Some(&[first, last, count])) if count >= 2.0 && count.fract() == 0.0 => {
            progression.terms([first, last], count - 1.0).map(Some)
        }
        _ => Err(format!("write {name}(first, last, count), with a count of 2 or more")),
    }
}

#[cfg(test)]
mod tests {
    use super::Variation;

    fn values(list: &str) -> Result<String, String> {
        format!("key={list}").parse::<Variation>().map(|variation| variation.values.join(" "))
    }

    #[test]
    fn a_range_gives_the_values_that_a_person_would_list() {
        for (range, listed) in [
            ("0,0.1,...,0.5", "0 0.1 0.2 0.3 0.4 0.5"),
            ("0.3,0.2,...,-0.1,7", "0.3 0.2 0.1 0 -0.1 7"),
            ("1,2,4,...,32", "1 2 4 8 16 32"),
            ("1,2,...,5", "1 2 3 4 5"),
            ("linspace(-0.3, 0.3, 4)", "-0.3 -0.1 0.1 0.3"),
            ("0,geomspace(1e-9,1e-6,4)", "0 1e-9 1e-8 1e-7 1e-6"),
            ("[8,4],max(1,2),\"a,b\"", "[8,4] max(1,2) \"a,b\""),
        ] {
            assert_eq!(values(range).as_deref(), Ok(listed));
        }
    }

    #[test]
    fn a_range_that_is_in_doubt_is_refused() {
        for (range, cause) in [
            ("0:0.1:1", "write a range as"),
            ("1..5", "write a range as"),
            ("1,10,...,1000", "third number"),
            ("0,0.3,...,1", "do not land"),
            ("1,...,5", "two numbers"),
            ("geomspace(0,1,3)", "not be 0"),
            ("linspace(0,1,0.1)", "count"),
            ("linspace(0,1,1e9)", "over"),
        ] {
            assert!(values(range).unwrap_err().contains(cause), "{range}");
        }
    }
}
