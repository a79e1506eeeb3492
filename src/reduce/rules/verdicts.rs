//! Whether a test passes, and DrRacket's words for why it does not.

use crate::number::Number;
use crate::print::{Manner, Printer};
use crate::reader::Symbol;
use crate::runtime::{Failure, Store};
use crate::term::{Check, Fault, FaultKind, Truth, Value};

/// A complaint about what a test expects: the text before a value, the value, and the text after.
type Objection<'a> = (&'static str, Option<(&'a Value, Manner)>, &'static str);

/// Why no value could meet this expectation. That stops the program, since the test itself is wrong.
pub fn objection(check: Check, expected: &[Value]) -> Option<Objection<'_>> {
    let displayed = |value| Some((value, Manner::Display));
    let is_number = |value: &Value| value.as_number().is_some();
    Some(match (check, expected) {
        (Check::Expect, [inexact @ Value::Number(number)]) if !number.is_exact() => (
            "check-expect: cannot compare inexact numbers, but the second argument is ",
            displayed(inexact),
            ".",
        ),
        (Check::Random, [inexact @ Value::Number(number)]) if !number.is_exact() => (
            "check-random: cannot compare inexact numbers, but the second argument is ",
            displayed(inexact),
            ".",
        ),
        (Check::Expect, [function]) if function.is_procedure() => (
            "check-expect: cannot compare functions, but the second argument ",
            displayed(function),
            " is a function.",
        ),
        (Check::Within, [_, range]) if !is_number(range) => (
            "check-within: expects an inexact number for the range. ",
            Some((range, Manner::Write)),
            " is not inexact.",
        ),
        (Check::Within, [function, _]) if function.is_procedure() => {
            ("check-within cannot compare functions, but the second argument is ", displayed(function), ".")
        }
        (Check::MemberOf, _) if expected.iter().any(Value::is_procedure) => {
            ("check-member-of: cannot compare functions.", None, "")
        }
        (Check::Range, [low, _]) if !is_number(low) => {
            ("check-range: expects a number for the minimum value. Given ", displayed(low), "")
        }
        (Check::Range, [_, high]) if !is_number(high) => {
            ("check-range: expects a number for the maximum value. Given ", displayed(high), "")
        }
        (Check::Error, [message]) if !matches!(message, Value::String(_)) => (
            "check-error: expects a string (the expected error message) for the second argument. Given ",
            Some((message, Manner::Write)),
            "",
        ),
        (Check::Satisfied(None), [predicate]) if !predicate.accepts(1) => {
            (NOT_A_PREDICATE, displayed(predicate), "")
        }
        _ => return None,
    })
}

const NOT_A_PREDICATE: &str = "check-satisfied: expects function of one argument in second position. Given ";

fn predicate_name(name: Option<Symbol>) -> &'static str {
    name.map_or("unknown name", Symbol::as_str)
}

fn failure(message: String, actual: Option<&Value>) -> Option<Failure> {
    Some(Failure::new(message, actual))
}

/// How a test comes out when its expression ends in `fault`.
pub fn caught(check: Check, expected: &[Value], fault: &Fault, printer: &Printer) -> Option<Failure> {
    let error = printer.message(fault);
    let start = match (check, expected) {
        (Check::Error, []) => return None,
        (Check::Error, [message]) => {
            let message = printer.value(message, Manner::Display).text;
            if message == error {
                return None;
            }
            format!("check-error encountered the following error instead of the expected {message}")
        }
        (Check::Satisfied(name) | Check::Satisfying(name), _) => {
            format!("check-satisfied for {} encountered an error.", predicate_name(name))
        }
        (Check::Announced(_), [wanted]) => {
            format!("Expected {}, but there was an error.", printer.brief(wanted))
        }
        (Check::Property, _) => "check-property encountered the following error".into(),
        (Check::Case, _) => "The test case encountered an error.".into(),
        _ => {
            let expected: Vec<String> = expected
                .iter()
                .take(if check == Check::Within { 1 } else { usize::MAX })
                .map(|value| printer.brief(value))
                .collect();
            format!(
                "check-expect encountered the following error instead of the expected value, {}.",
                expected.join(" ")
            )
        }
    };
    failure(format!("{start}\n  :: {error}"), None)
}

/// `equal?`, except that functions cannot be compared, and inexact numbers only within a tolerance.
fn are_alike(
    actual: &Value,
    expected: &Value,
    tolerance: Option<&Number>,
    store: &Store,
    printer: &Printer,
) -> Result<bool, Fault> {
    store.compare(actual, expected, |a, b| {
        if let (Some(tolerance), Value::Number(a)) = (tolerance, a) {
            return Ok(Some(b.as_number().is_some_and(|b| a.is_within(b, tolerance))));
        }
        let is_inexact =
            |part: &Value| tolerance.is_none() && part.as_number().is_some_and(|number| !number.is_exact());
        let sides = [("first", a), ("second", b)];
        let function = sides.iter().find(|(_, part)| part.is_procedure()).map(|side| ("a function", side));
        match function.or_else(|| {
            sides.iter().find(|(_, part)| is_inexact(part)).map(|side| ("an inexact number", side))
        }) {
            Some((what, (which, part))) => Err(Fault::contract(format!(
                "{which} argument of equality cannot be {what}, given {}",
                printer.brief(part)
            ))),
            None => Ok(None),
        }
    })
}

fn is_at_most(a: &Value, b: &Value) -> bool {
    let real = |value: &Value| value.as_number().filter(|number| number.is_real()).cloned();
    real(a).zip(real(b)).and_then(|(a, b)| a.compare(&b)).is_some_and(|order| order.is_le())
}

pub fn verdict(
    check: Check,
    actual: &Value,
    expected: &[Value],
    store: &Store,
    printer: &Printer,
) -> Result<Option<Failure>, Fault> {
    let show = |value| printer.brief(value);
    let is = |expected, tolerance| are_alike(actual, expected, tolerance, store, printer);
    let fails =
        |complaint: String| failure(format!("Actual value {} {complaint}.", show(actual)), Some(actual));
    let against =
        |failure: Option<Failure>, tolerance| Some(printer.against(failure?, &expected[0], tolerance));
    Ok(match (check, expected) {
        (Check::Within, [_, range @ Value::Number(tolerance)])
            if tolerance.compare(&Number::Small(0)).is_none_or(|sign| sign.is_lt()) =>
        {
            return Err(Fault::contract(format!(
                "equal~?: third argument must be of a non-negative-real, given {}",
                show(range)
            )));
        }
        (Check::Within, [wanted, range]) if !is(wanted, range.as_number())? => {
            let complaint = format!("is not within {} of expected value {}", show(range), show(wanted));
            against(fails(complaint), range.as_number())
        }
        (Check::Expect | Check::Random, [wanted]) if !is(wanted, None)? => {
            against(fails(format!("differs from {}, the expected value", show(wanted))), None)
        }
        (Check::MemberOf, _)
            if !expected
                .iter()
                .try_fold(false, |found, member| Ok::<_, Fault>(found || is(member, None)?))? =>
        {
            fails(format!(
                "differs from all given members in {}",
                expected.iter().map(show).collect::<Vec<_>>().join(" ")
            ))
        }
        (Check::Range, [low, high]) if !(is_at_most(low, actual) && is_at_most(actual, high)) => {
            fails(format!("is not between {} and {}, inclusive", show(low), show(high)))
        }
        (Check::Announced(_), [wanted])
            if !store.compare(actual, wanted, |a, b| Ok(a.equals_as_a_number(b)))? =>
        {
            let message = format!("Expected {}, but received {}.", show(wanted), show(actual));
            against(failure(message, Some(actual)), None)
        }
        (Check::Error, []) => failure(
            format!("check-error expected an error, but instead received the value {}.", show(actual)),
            Some(actual),
        ),
        (Check::Error, [message]) => {
            let (value, message) = (show(actual), printer.value(message, Manner::Display).text);
            failure(
                format!(
                    "check-error expected the following error, but instead received the value {value}.\n {message}"
                ),
                Some(actual),
            )
        }
        (Check::Satisfied(name), _) => {
            return Err(Fault::contract(format!("{NOT_A_PREDICATE}{}", predicate_name(name))));
        }
        (Check::Satisfying(name), [tested]) => match actual {
            Value::Boolean(true) => None,
            Value::Boolean(false) => failure(
                format!("Actual value {} does not satisfy {}.", show(tested), predicate_name(name)),
                Some(tested),
            ),
            other => {
                return Err(FaultKind::NotABoolean(Truth::Boolean("check-satisfied"), other.clone()).into());
            }
        },
        (Check::Property, _) if !matches!(actual, Value::Boolean(true)) => {
            failure(printer.value(actual, Manner::Display).text, None)
        }
        _ => None,
    })
}

/// What a test prints by itself, as CS 61A's interpreter words it.
pub fn announcement(
    check: Check,
    expected: &[Value],
    actual: Result<&Value, &Fault>,
    has_passed: bool,
    printer: &Printer,
) -> String {
    let (Check::Announced(text), [wanted]) = (check, expected) else { return String::new() };
    let wanted = printer.brief(wanted);
    let received = match actual {
        _ if has_passed => return format!("scm> {text}; received {wanted}, success\n"),
        Ok(value) => format!("    {}", printer.brief(value)),
        Err(fault) => format!("Error: {}", printer.message(fault)),
    };
    format!("Test failed:\n    scm> {text}\nExpected:\n    {wanted}\nReceived:\n{received}\n")
}
