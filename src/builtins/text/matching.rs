//! Searching strings with regular expressions.

use std::rc::Rc;

use regex_lite::{Captures, Regex};

use super::{BYTES_PER_STEP, as_string};
use crate::builtins::arguments::MOST_STRING_BYTES;
use crate::builtins::{Family, MOST_ITEMS};
use crate::runtime::PatternSyntax::{self, Basic, Perl};
use crate::runtime::{Call, Matcher};
use crate::term::{Arity, Builtin, Fault, Library, Value};

const fn function(signature: &'static str, run: fn(&mut Call) -> Result<Value, Fault>) -> Builtin {
    Builtin::compute(signature, run).offered_in(Library::RACKET)
}

pub static FAMILY: Family = &[
    function("(regexp string) -> regexp", |call| Ok(Basic.value(call.string(0)?)?))
        .help("The regular expression that the string spells, as #rx does.", r#"(regexp "a+")"#),
    function("(pregexp string) -> regexp", |call| Ok(Perl.value(call.string(0)?)?))
        .help(r"Like regexp, with \d, \w, \s, \b and counts in braces, as #px does.", r#"(pregexp "a{2}")"#),
    function("(regexp? value) -> boolean", |call| {
        Ok(PatternSyntax::of(&call.arguments[0], call.store()).is_some().into())
    })
    .help("Whether the value is a regular expression.", r#"(regexp? #rx"a+")"#),
    function("(regexp-quote string) -> string", quote)
        .help("A pattern that matches just the string.", r#"(regexp-quote "1+1")"#),
    function("(regexp-match? pattern string) -> boolean", |call| {
        Ok(pattern(call, 2)?.regex.is_match(subject(call)?).into())
    })
    .taking(Arity::between(2, 6))
    .help("Whether the pattern matches somewhere in the string.", r#"(regexp-match? #rx"[0-9]" "route 66")"#),
    function("(regexp-match pattern string) -> list or false", first_match)
        .taking(Arity::between(2, 6))
        .help(
            "The first match, and what each of the pattern's groups matched.",
            r#"(regexp-match #rx"([a-z]+) ([0-9]+)" "route 66")"#,
        ),
    function("(regexp-match* pattern string) -> list", all_matches)
        .taking(Arity::between(2, 6))
        .help("All the matches, from left to right.", r#"(regexp-match* #rx"[0-9]+" "1 and 23")"#),
    function("(regexp-split pattern string) -> list", split)
        .taking(Arity::between(2, 6))
        .help("The pieces of the string between the matches.", r#"(regexp-split #rx", *" "a, b,c")"#),
    function("(regexp-replace pattern string new) -> string", |call| replace(call, 1))
        .taking(Arity::between(3, 6))
        .help(
            "The string with its first match replaced. In the new text & is the match, and \\1 its first \
             group.",
            r#"(regexp-replace #rx"[0-9]+" "1 and 23" "<&>")"#,
        ),
    function("(regexp-replace* pattern string new) -> string", |call| replace(call, usize::MAX))
        .taking(Arity::between(3, 6))
        .help("Like regexp-replace, for every match.", r#"(regexp-replace* #rx"[0-9]+" "1 and 23" "<&>")"#),
];

fn quote(call: &mut Call) -> Result<Value, Fault> {
    call.reserve_bytes(2 * call.string(0)?.len())?;
    let quoted = call
        .string(0)?
        .chars()
        .flat_map(|c| "()*+?[]{}.^$\\|".contains(c).then_some('\\').into_iter().chain([c]));
    Ok(quoted.collect::<String>().into())
}

/// The first argument, in a call that may have `count` of them.
fn pattern(call: &mut Call, count: usize) -> Result<Rc<Matcher>, Fault> {
    if call.arguments.len() > count {
        let name = call.name;
        return Err(Fault::unsupported(format!(
            "{name}: more than {count} arguments are unsupported in substep"
        )));
    }
    let given = &call.arguments[0];
    let (syntax, text) = PatternSyntax::of(given, call.store())
        .or_else(|| Some((Basic, as_string(call, given)?)))
        .ok_or_else(|| call.expects(0, "(or/c regexp? byte-regexp? string? bytes?)"))?;
    let (pattern, size) = (syntax.compile(text)?, text.len());
    call.spend(size.saturating_mul(1 + subject(call)?.len() / BYTES_PER_STEP));
    Ok(pattern)
}

fn subject<'a>(call: &'a Call) -> Result<&'a str, Fault> {
    call.string(1).map_err(|_| call.expects(1, "(or/c string? bytes? path? input-port?)"))
}

/// Racket lets an empty match follow one that is not.
fn matches<'t>(pattern: &Regex, text: &'t str) -> impl Iterator<Item = Captures<'t>> {
    let mut start = Some(0);
    std::iter::from_fn(move || {
        let groups = pattern.captures_at(text, start?)?;
        let whole = groups.get(0)?;
        let skipped =
            if whole.is_empty() { text[whole.end()..].chars().next().map(char::len_utf8) } else { Some(0) };
        start = skipped.map(|skipped| whole.end() + skipped);
        Some(groups)
    })
}

fn span(groups: &Captures) -> std::ops::Range<usize> {
    groups.get(0).map_or(0..0, |whole| whole.range())
}

fn first_match(call: &mut Call) -> Result<Value, Fault> {
    let Some(groups) = pattern(call, 2)?.regex.captures(subject(call)?) else { return Ok(false.into()) };
    let groups: Vec<Value> =
        groups.iter().map(|group| group.map_or(false.into(), |group| group.as_str().into())).collect();
    Ok(Value::list(groups))
}

fn spans(call: &mut Call) -> Result<Vec<std::ops::Range<usize>>, Fault> {
    let pattern = pattern(call, 2)?;
    let found = matches(&pattern.regex, subject(call)?).take(MOST_ITEMS + 1);
    let spans: Vec<_> = found.map(|groups| span(&groups)).collect();
    call.reserve_items(spans.len())?;
    // After an empty match Racket looks for a longer one at the same place, which the matcher cannot.
    if pattern.may_prefer_nothing
        && spans.iter().any(|span| span.is_empty() && span.end < subject(call).map_or(0, str::len))
    {
        let name = call.name;
        return Err(Fault::unsupported(format!(
            "{name}: a pattern that prefers to match nothing is unsupported in substep"
        )));
    }
    Ok(spans)
}

fn all_matches(call: &mut Call) -> Result<Value, Fault> {
    let (spans, text) = (spans(call)?, subject(call)?);
    Ok(Value::list(spans.into_iter().map(|span| text[span].into())))
}

fn split(call: &mut Call) -> Result<Value, Fault> {
    let (spans, text) = (spans(call)?, subject(call)?);
    let starts = std::iter::once(0).chain(spans.iter().map(|span| span.end));
    let ends = spans.iter().map(|span| span.start).chain([text.len()]);
    Ok(Value::list(starts.zip(ends).map(|(start, end)| text[start..end].into()).collect::<Vec<_>>()))
}

fn replace(call: &mut Call, most: usize) -> Result<Value, Fault> {
    let pattern = pattern(call, 3)?;
    if call.arguments[2].is_procedure() {
        let name = call.name;
        return Err(Fault::unsupported(format!("{name}: replacing by a function is unsupported in substep")));
    }
    let (text, new) = (subject(call)?, call.string(2)?);
    let (mut result, mut done) = (String::new(), 0);
    for groups in matches(&pattern.regex, text).take(most) {
        result.push_str(&text[done..span(&groups).start]);
        done = span(&groups).end;
        insert(new, &groups, &mut result);
        if result.len() > MOST_STRING_BYTES {
            break;
        }
    }
    result.push_str(&text[done..]);
    call.reserve_bytes(result.len())?;
    Ok(result.into())
}

/// Adds `new` to `result`, with the groups that it names. It gives up once that is too long to keep.
fn insert(new: &str, groups: &Captures, result: &mut String) {
    let group = |number| groups.get(number).map_or("", |group| group.as_str());
    let mut letters = new.chars().peekable();
    while let Some(letter) = letters.next().filter(|_| result.len() <= MOST_STRING_BYTES) {
        match letter {
            '&' => result.push_str(group(0)),
            '\\' if letters.next_if_eq(&'$').is_some() => {}
            '\\' if let Some(quoted) = letters.next_if(|next| matches!(next, '&' | '\\')) => {
                result.push(quoted)
            }
            '\\' => {
                let digits = std::iter::from_fn(|| letters.next_if(char::is_ascii_digit)?.to_digit(10));
                result.push_str(group(
                    digits.fold(0usize, |number, digit| {
                        number.saturating_mul(10).saturating_add(digit as usize)
                    }),
                ));
            }
            _ => result.push(letter),
        }
    }
}
