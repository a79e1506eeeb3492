//! Says where two values differ.

use super::compound::{Compound, Sort};
use super::{Budget, Manner, Printer, ordinal};
use crate::interruption;
use crate::number::Number;
use crate::picture::Picture;
use crate::reader::write_string;
use crate::runtime::{Difference, Failure};
use crate::term::Value;

const SHORT: Budget = Budget { frames: 0, term: 16, value: 16 };
const LONG: Budget = Budget { value: 20_000, ..SHORT };
/// Cyclic data has no bottom, so the search ends here.
const DEEPEST: usize = 200;
const MOST_LEVELS_NAMED: usize = 4;
/// Longer lists are not searched for another order, except the reverse.
const LONGEST_REORDERED: usize = 500;
const MOST_CHANGES: usize = 12;

/// A way down into two values, toward where they differ.
struct Descent<'a> {
    printer: &'a Printer<'a>,
    tolerance: Option<&'a Number>,
    paths: [Vec<usize>; 2],
    /// What each part on the way is called.
    names: Vec<String>,
}

enum Next {
    /// Into the part that has these indices in the two values.
    Into([usize; 2]),
    /// There is no more to say than this, about these parts.
    Stop(String, [usize; 2]),
}

fn counted(count: usize, thing: &str) -> String {
    if count == 1 { format!("one {thing}") } else { format!("{count} {thing}s") }
}

/// Such as `the y of the 3rd item`.
fn place(names: &[String]) -> String {
    let mut named: Vec<String> = names.iter().rev().map(|name| format!("the {name}")).collect();
    if named.len() > MOST_LEVELS_NAMED {
        named.splice(MOST_LEVELS_NAMED - 2..named.len() - 1, ["…".into()]);
    }
    named.join(" of ")
}

impl Printer<'_> {
    pub(super) fn short(&self, value: &Value) -> String {
        self.within(SHORT).value(value, Manner::Code).text
    }

    /// `failure`, with what was expected and where its actual value first differs from that.
    pub fn against(&self, failure: Failure, expected: &Value, tolerance: Option<&Number>) -> Failure {
        let descent = Descent { printer: self, tolerance, paths: Default::default(), names: Vec::new() };
        let difference =
            failure.actual.as_ref().and_then(|actual| descent.follow(actual.clone(), expected.clone()));
        Failure { expected: Some(expected.clone()), difference, ..failure }
    }

    /// The first few parts in which `new` is not as `old` was, such as `the x: 10 → 15`. `earlier` prints `old`.
    pub fn changes(&self, new: &Value, earlier: &Printer, old: &Value) -> Vec<String> {
        let (mut changes, mut pending) = (Vec::new(), vec![(Vec::new(), old.clone(), new.clone())]);
        let text = |printer: &Printer, value: &Value| printer.within(LONG).value(value, Manner::Code).text;
        while let Some((names, old, new)) = pending.pop().filter(|_| changes.len() < MOST_CHANGES) {
            if text(earlier, &old) == text(self, &new) {
                continue;
            }
            let wholes = earlier.compound(&old).zip(self.compound(&new));
            match wholes.filter(|(old, new)| old.is_like(new) && names.len() < MOST_LEVELS_NAMED) {
                Some((old, new)) if old.parts.len() == new.parts.len() => {
                    for (index, (was, is)) in old.parts.iter().zip(&new.parts).enumerate().rev() {
                        pending.push((
                            [&names[..], &[new.name_of(index, self)]].concat(),
                            was.clone(),
                            is.clone(),
                        ));
                    }
                }
                wholes => {
                    let (was, is) = match wholes.filter(|(_, new)| matches!(new.sort, Sort::List)) {
                        Some((old, new)) => {
                            (counted(old.parts.len(), "item"), counted(new.parts.len(), "item"))
                        }
                        None => (earlier.short(&old), self.short(&new)),
                    };
                    let colon = if names.is_empty() { "" } else { ": " };
                    changes.push(format!("{}{colon}{was} → {is}", place(&names)));
                }
            }
        }
        changes
    }
}

impl Descent<'_> {
    fn agree(&self, actual: &Value, expected: &Value) -> bool {
        let is_near = |a: &Value, b: &Value| {
            Ok(a.as_number()
                .zip(b.as_number())
                .zip(self.tolerance)
                .map(|((a, b), within)| a.is_within(b, within)))
        };
        matches!(interruption::forbidden(|| self.printer.store.compare(actual, expected, is_near)), Ok(true))
    }

    fn all_agree<'v>(&self, actual: &[Value], expected: impl IntoIterator<Item = &'v Value>) -> bool {
        actual.iter().zip(expected).all(|(actual, expected)| self.agree(actual, expected))
    }

    /// None if the values are too plain to need it, or differ in nothing that can be shown.
    fn follow(mut self, mut actual: Value, mut expected: Value) -> Option<Difference> {
        let printer = self.printer;
        while let Some((one, other)) = printer.compound(&actual).zip(printer.compound(&expected))
            && one.is_like(&other)
            && self.names.len() < DEEPEST
        {
            let next = self.next(&one, &other)?;
            let (Next::Into(indices) | Next::Stop(_, indices)) = next;
            self.paths.iter_mut().zip(indices).for_each(|(path, index)| path.push(index));
            if let Next::Stop(words, _) = next {
                return Some(self.ending(one.constructor(), &words, None));
            }
            self.names.push(one.name_of(indices[0], printer));
            (actual, expected) = (one.parts[indices[0]].clone(), other.parts[indices[1]].clone());
        }
        match (&actual, &expected) {
            _ if self.agree(&actual, &expected) => None,
            (Value::String(one), Value::String(other)) => {
                Some(self.in_text(printer.store.text(one).as_str(), printer.store.text(other).as_str()))
            }
            (Value::Picture(one), Value::Picture(other)) => {
                Some(self.ending("picture", &of_pictures(one, other), Some([one.clone(), other.clone()])))
            }
            _ if self.names.is_empty() => None,
            _ => Some(self.at(printer.short(&actual), printer.short(&expected))),
        }
    }

    /// `words` are about the part that has been come to, which is called `whole` if it is the whole value.
    fn ending(self, whole: &str, words: &str, pictures: Option<[Picture; 2]>) -> Difference {
        let subject = if self.names.is_empty() { format!("the {whole}") } else { place(&self.names) };
        Difference { words: format!("T{} {words}.", &subject[1..]), paths: self.paths, pictures }
    }

    fn at(self, actual: String, expected: String) -> Difference {
        let words =
            format!("The first difference is {}: {actual} in place of {expected}.", place(&self.names));
        Difference { words, paths: self.paths, pictures: None }
    }

    fn in_text(mut self, actual: &str, expected: &str) -> Difference {
        let index = actual.chars().zip(expected.chars()).take_while(|(one, other)| one == other).count();
        self.paths.iter_mut().for_each(|path| path.push(index));
        let [more, fewer] = [actual, expected].map(|text| text.chars().count() - index);
        match [actual, expected].map(|text| text.chars().nth(index).map(|own| write_string(&own.to_string())))
        {
            [Some(one), Some(other)] => {
                self.names.push(format!("{} character", ordinal(index + 1)));
                self.at(one, other)
            }
            [Some(_), _] => self.ending(
                "string",
                &format!("has {} too many at its end", counted(more, "character")),
                None,
            ),
            _ => self.ending(
                "string",
                &format!("has {} too few at its end", counted(fewer, "character")),
                None,
            ),
        }
    }

    fn next(&self, actual: &Compound, expected: &Compound) -> Option<Next> {
        let (one, other) = (&actual.parts[..], &expected.parts[..]);
        if matches!(actual.sort, Sort::Table) {
            return self.in_table(one, other);
        }
        let index = one.iter().zip(other).take_while(|(one, other)| self.agree(one, other)).count();
        let stop = |words: String| Some(Next::Stop(words, [index; 2]));
        let (one_rest, other_rest, nth) = (&one[index..], &other[index..], ordinal(index + 1));
        let gap = one.len().abs_diff(other.len());
        let (longer, shorter, how) = if one.len() > other.len() {
            (one_rest, other_rest, "many")
        } else {
            (other_rest, one_rest, "few")
        };
        match gap {
            0 if one_rest.is_empty() => None,
            0 if !matches!(actual.sort, Sort::List | Sort::Vector) => Some(Next::Into([index; 2])),
            0 if self.all_agree(one, other.iter().rev()) => {
                stop("has the same items in another order: reversed".into())
            }
            0 if self.is_reordering(one_rest, other_rest) => {
                stop(format!("has the same items in another order, from the {nth} on"))
            }
            0 => Some(Next::Into([index; 2])),
            _ if self.all_agree(shorter, &longer[gap..]) => {
                let (first, from) = (self.printer.short(&longer[0]), if gap == 1 { ":" } else { ", from" });
                stop(format!("has {} too {how}{from} the {nth}, {first}", counted(gap, "item")))
            }
            _ => stop(format!("has {} too {how}, and first differs at the {nth}", counted(gap, "item"))),
        }
    }

    fn is_reordering(&self, actual: &[Value], expected: &[Value]) -> bool {
        let mut unmatched: Vec<&Value> = expected.iter().take(LONGEST_REORDERED + 1).collect();
        actual.len() <= LONGEST_REORDERED
            && actual.iter().all(|item| {
                let partner = unmatched.iter().position(|other| self.agree(item, other));
                partner.map(|index| unmatched.swap_remove(index)).is_some()
            })
    }

    fn in_table(&self, actual: &[Value], expected: &[Value]) -> Option<Next> {
        let find = |parts: &[Value], key: &Value, likely: usize| {
            let mut places = (likely..parts.len()).step_by(2).chain((0..likely.min(parts.len())).step_by(2));
            places.find(|place| self.agree(&parts[*place], key))
        };
        for own in (0..actual.len()).step_by(2) {
            let Some(other) = find(expected, &actual[own], own) else {
                let words =
                    format!("has the key {}, which is not expected", self.printer.short(&actual[own]));
                return Some(Next::Stop(words, [own, expected.len()]));
            };
            if !self.agree(&actual[own + 1], &expected[other + 1]) {
                return Some(Next::Into([own + 1, other + 1]));
            }
        }
        let lacking =
            (0..expected.len()).step_by(2).find(|place| find(actual, &expected[*place], *place).is_none())?;
        Some(Next::Stop(
            format!("lacks the key {}", self.printer.short(&expected[lacking])),
            [actual.len(), lacking],
        ))
    }
}

fn of_pictures(actual: &Picture, expected: &Picture) -> String {
    let [size, wanted] =
        [actual, expected].map(|picture| format!("{}x{}", picture.width(), picture.height()));
    let mismatch = match actual.mismatch(expected) {
        _ if size != wanted => return format!("is {size}, and not {wanted}"),
        Ok(Some(mismatch)) => mismatch,
        Ok(None) => return "differs only in its pinhole".into(),
        Err(_) => return "differs, but is too large to say where".into(),
    };
    let way = |by: i64, [less, more]: [&str; 2]| {
        (by != 0).then(|| {
            format!(
                "{} too {}",
                counted(by.unsigned_abs() as usize, "pixel"),
                if by < 0 { less } else { more }
            )
        })
    };
    let shift = mismatch.shift.map(|(across, down)| {
        let ways: Vec<String> = [way(across, ["far left", "far right"]), way(down, ["high", "low"])]
            .into_iter()
            .flatten()
            .collect();
        format!(". What is there lies {}", ways.join(" and "))
    });
    let (columns, rows) = (mismatch.columns, mismatch.rows);
    format!(
        "differs in {}, with x from {} to {} and y from {} to {}{}",
        counted(mismatch.count, "pixel"),
        columns.start,
        columns.end - 1,
        rows.start,
        rows.end - 1,
        shift.unwrap_or_default()
    )
}
