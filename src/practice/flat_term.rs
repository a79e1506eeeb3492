//! A term as a list of words, each in one standard spelling. Two ways of writing the same term then compare equal.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::typography::plain;
use crate::number::Notation;
use crate::reader::{Datum, ReadStyle, Reader, Syntax, write_character, write_string, write_symbol};
use crate::source::{Diagnostic, FileId};

const EMPTY: &str = "'()";
/// As long as `…`, and a name to every reader.
pub const ELLIPSIS: &str = "%.%";
const CONTINUATION: &str = "#<continuation";
const DELIMITERS: [char; 12] = [' ', '(', ')', '[', ']', '{', '}', '\'', '`', ',', ';', '|'];
/// The end of a `#<...>` is looked for among this many characters.
const LONGEST_OPAQUE: usize = 1000;

#[derive(Clone, Debug, Default)]
pub struct FlatTerm {
    pub words: Vec<String>,
    /// The bytes of the text that each word came from.
    pub places: Vec<Range<usize>>,
    /// For each of a worksheet's blanks, how many words come before it. A blank is no word itself.
    blanks: Vec<usize>,
}

enum Job<'a> {
    Term(&'a Syntax),
    Quoted(&'a Syntax),
    Quasiquoted(&'a Syntax),
    Word(&'static str, Range<usize>),
}

/// `text`, byte for byte in place, with what terms show and no reader takes turned into names or spaces.
pub fn readable(text: &str) -> String {
    let (mut readable, mut is_in_string) = (String::with_capacity(text.len()), false);
    // How many brackets are open, and how many were at each continuation that is.
    let (mut depth, mut continuations) = (0, Vec::new());
    while let Some(next) = text[readable.len()..].chars().next() {
        let rest = &text[readable.len()..];
        match next {
            '\\' => readable.extend(rest.chars().take(2)),
            _ if is_in_string || next == '"' => {
                // A stray quotation mark misleads only to the end of its line.
                is_in_string = next != '\n' && is_in_string != (next == '"');
                readable.push(next);
            }
            ';' if !readable.ends_with('#') => readable += rest.lines().next().unwrap_or_default(),
            '…' => readable += ELLIPSIS,
            '_' => {
                // What is left of a blank may cling to either end of the word that fills it.
                let after = rest.trim_start_matches('_');
                let is_edge = |c: Option<char>| {
                    c.is_none_or(|c| c.is_whitespace() || c == '"' || DELIMITERS.contains(&c))
                };
                let clings = is_edge(readable.chars().next_back()) != is_edge(after.chars().next());
                readable += &if clings { " " } else { "_" }.repeat(rest.len() - after.len());
            }
            '#' if rest.starts_with(CONTINUATION) => {
                continuations.push(depth);
                readable += "(%";
            }
            '>' if continuations.pop_if(|outside| *outside == depth).is_some() => readable.push(')'),
            '#' if let Some(stand_in) = stand_in(rest) => readable += &stand_in,
            _ => {
                depth += i32::from("([".contains(next)) - i32::from(")]".contains(next));
                readable.push(next);
            }
        }
    }
    readable
}

/// Text of the same length as the `#<...>`, `#1=` or `#1#` that `text` starts with.
fn stand_in(text: &str) -> Option<String> {
    if text.starts_with("#<") {
        let mut characters = text.char_indices().take(LONGEST_OPAQUE);
        let (end, last) = characters.find(|(_, c)| matches!(c, '>' | '\n' | '"'))?;
        return (last == '>').then(|| text[..=end].replacen('#', "%", 1).replace(DELIMITERS, "_"));
    }
    let digits = text[1..].bytes().take_while(u8::is_ascii_digit).count();
    let label = text.get(..digits + 2).filter(|_| digits > 0)?;
    match label.chars().last()? {
        // It says only that two values are the same one.
        '=' => Some(" ".repeat(label.len())),
        '#' => Some(label.replace('#', "%")),
        _ => None,
    }
}

fn is_blank(name: &str) -> bool {
    name.len() > 1 && name.bytes().all(|byte| byte == b'_')
}

pub fn is_literal(word: &str) -> bool {
    let word = usual_name(word).trim_start_matches(['-', '+']);
    word.starts_with(|c: char| c.is_ascii_digit() || "\"#'%".contains(c))
}

fn usual_name(name: &str) -> &str {
    match name {
        "true" => "#true",
        "false" => "#false",
        "empty" | "null" | "nil" => EMPTY,
        "λ" => "lambda",
        _ => name,
    }
}

/// How `inner` is to be taken in `(head inner)`, if `head` is a quote mark that means something in `whole`.
fn requoted<'a>(whole: Job, head: &Syntax, inner: &'a Syntax) -> Option<Job<'a>> {
    match (whole, head.identifier()?.name.as_str()) {
        (Job::Term(_), "quote") => Some(Job::Quoted(inner)),
        (Job::Term(_), "quasiquote") => Some(Job::Quasiquoted(inner)),
        (Job::Quasiquoted(_), "unquote") => Some(Job::Term(inner)),
        _ => None,
    }
}

fn place(syntax: &Syntax) -> Range<usize> {
    syntax.span().start as usize..syntax.span().end as usize
}

/// How many words the two have in common at their start, and how many at their end.
pub fn shared_ends(a: &[String], b: &[String]) -> (usize, usize) {
    let start = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    (start, a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count())
}

impl PartialEq for FlatTerm {
    fn eq(&self, other: &FlatTerm) -> bool {
        self.words == other.words
    }
}

impl FlatTerm {
    pub fn read(text: &str, style: ReadStyle) -> Result<Vec<FlatTerm>, Diagnostic> {
        let legible = readable(text);
        let mut forms: Vec<FlatTerm> = Vec::new();
        for syntax in Reader::new(&legible, 0, FileId::default(), style) {
            let next = FlatTerm::of(&syntax?, text);
            if !forms.last_mut().is_some_and(|last| last.takes_in(&next)) {
                forms.push(next);
            }
        }
        Ok(forms)
    }

    /// A long string is cut as `"abc" …`, which is one term. Says whether `next` was those dots.
    pub fn takes_in(&mut self, next: &FlatTerm) -> bool {
        let is_cut = self.atom().is_some_and(|word| word.starts_with('"')) && next.atom() == Some(ELLIPSIS);
        if is_cut {
            self.push(ELLIPSIS.into(), next.places[0].clone());
        }
        is_cut
    }

    /// A form that the printer wrote. One that cannot be read equals no answer.
    pub fn printed(text: &str, style: ReadStyle) -> FlatTerm {
        FlatTerm::read(text, style).ok().and_then(|mut forms| forms.pop()).unwrap_or_default()
    }

    pub fn word(word: &str, place: Range<usize>) -> FlatTerm {
        FlatTerm { words: vec![word.into()], places: vec![place], blanks: Vec::new() }
    }

    /// Brackets have one shape, numbers one notation, and quoted lists are calls of `list`.
    /// `text` is what was made [`readable`] to give `syntax`.
    pub fn of(syntax: &Syntax, text: &str) -> FlatTerm {
        let (mut words, mut jobs) = (FlatTerm::default(), vec![Job::Term(syntax)]);
        while let Some(job) = jobs.pop() {
            match job {
                Job::Word(word, place) => words.push(word.into(), place),
                Job::Term(syntax) => words.add(syntax, Job::Term, &mut jobs),
                Job::Quoted(syntax) => words.add(syntax, Job::Quoted, &mut jobs),
                Job::Quasiquoted(syntax) => words.add(syntax, Job::Quasiquoted, &mut jobs),
            }
        }
        words.resolve_labels(text, place(syntax));
        words
    }

    /// Puts for each `#1#` the place of the word that `#1=` stands before, since the numbers are arbitrary.
    fn resolve_labels(&mut self, text: &str, bytes: Range<usize>) {
        let number = |word: &str| {
            word.trim_start_matches('\'').strip_prefix('%')?.strip_suffix('%')?.parse::<u32>().ok()
        };
        if self.words.iter().all(|word| number(word).is_none()) {
            return;
        }
        let start =
            text[..bytes.start].trim_end_matches(|c: char| c.is_ascii_digit() || "#=".contains(c)).len();
        let label = |(at, _)| {
            let rest = &text[start + at + 1..];
            let after = rest.trim_start_matches(|c: char| c.is_ascii_digit());
            let number = rest[..rest.len() - after.len()].parse().ok().filter(|_| after.starts_with('='))?;
            let is_head = |index: &usize| self.words[*index] == "(" && self.places[*index].start > start + at;
            let first = self.places.partition_point(|place| place.start < start + at);
            Some((number, (first..self.words.len()).find(is_head)?))
        };
        let labels: FxHashMap<u32, usize> =
            text[start..bytes.end].match_indices('#').filter_map(label).collect();
        for word in &mut self.words {
            if let Some(index) = number(word).and_then(|number| labels.get(&number)) {
                *word = format!("%@{index}");
            }
        }
    }

    /// `item` says how `syntax` and its parts are to be taken.
    fn add<'a>(&mut self, syntax: &'a Syntax, item: fn(&'a Syntax) -> Job<'a>, jobs: &mut Vec<Job<'a>>) {
        let is_quoted = !matches!(item(syntax), Job::Term(_));
        let Range { start, end } = place(syntax);
        let mut group = |head: Option<&'static str>, items: &'a [Syntax], tail: Option<&'a Syntax>| {
            jobs.push(Job::Word(")", end.saturating_sub(1)..end));
            jobs.extend(tail.into_iter().flat_map(|tail| [item(tail), Job::Word(".", place(tail))]));
            jobs.extend(items.iter().rev().map(item));
            jobs.extend(head.map(|head| Job::Word(head, start..start + 1)));
            "(".to_owned()
        };
        let word = match syntax.datum() {
            Datum::List(list) => match (&list.items[..], &list.tail) {
                ([], None) if is_quoted || syntax.spelling().is_some() => EMPTY.into(),
                ([head, inner], None) if let Some(job) = requoted(item(syntax), head, inner) => {
                    return jobs.push(job);
                }
                ([head, inner], None)
                    if matches!(item(syntax), Job::Quasiquoted(_))
                        && head.name() == Some("unquote-splicing") =>
                {
                    return jobs.extend([Job::Term(inner), Job::Word(",@", place(head))]);
                }
                (items, tail) => group(is_quoted.then_some("list"), items, tail.as_ref()),
            },
            Datum::Vector(items) => group(Some("vector"), items, None),
            Datum::Identifier(name) if is_blank(name.name.as_str()) => {
                return self.blanks.push(self.words.len());
            }
            Datum::Identifier(name) if is_quoted => format!("'{}", plain(name.name.as_str())),
            Datum::Identifier(name) => usual_name(&write_symbol(&plain(name.name.as_str()))).into(),
            Datum::Keyword(name) => format!("#:{name}"),
            Datum::Boolean(truth) => format!("#{truth}"),
            Datum::Number(number) => number.to_text(Notation::Racket),
            Datum::Character(character) => write_character(*character),
            Datum::String(text) => write_string(&plain(text)),
            Datum::Pasted(_) => "%<image>".into(),
        };
        let end = if word == "(" { start + 1 } else { end };
        self.push(word, start..end);
    }

    fn push(&mut self, word: String, place: Range<usize>) {
        self.words.push(word);
        self.places.push(place);
    }

    /// The words that came from these bytes.
    pub fn within(&self, bytes: Range<usize>) -> Range<usize> {
        let start = self.places.iter().take_while(|place| place.start < bytes.start).count();
        start..start + self.places[start..].iter().take_while(|place| place.end <= bytes.end).count()
    }

    /// The one word that this is.
    pub fn atom(&self) -> Option<&str> {
        if let [word] = &self.words[..] { Some(word) } else { None }
    }

    /// The word after its opening bracket.
    pub fn head(&self) -> Option<&str> {
        if let [open, head, ..] = &self.words[..]
            && open == "("
        {
            Some(head)
        } else {
            None
        }
    }

    /// The words of those of the `terms` that have brackets.
    pub fn words_inside<'t>(terms: impl Iterator<Item = &'t FlatTerm>) -> FxHashSet<String> {
        terms.filter(|term| term.head().is_some()).flat_map(|term| term.words.iter().cloned()).collect()
    }

    /// Whether it is the number of a step, such as `(3)`.
    pub fn is_numbering(&self) -> bool {
        self.words.len() == 3 && self.head().is_some_and(|head| head.parse::<u32>().is_ok())
    }

    /// Whether it gives names a meaning, and so has no value of its own.
    pub fn is_definition(&self) -> bool {
        self.head()
            .is_some_and(|head| head.starts_with("define") || ["struct", "require", ":"].contains(&head))
    }

    /// The name that this defines, if it is a definition.
    pub fn defined(&self) -> Option<&String> {
        self.words.iter().skip(2).find(|word| *word != "(").filter(|_| self.is_definition())
    }

    /// Whether a worksheet's blank is still in it.
    pub fn has_blank(&self) -> bool {
        !self.blanks.is_empty()
    }

    /// Whether it would be `whole` if its blanks were filled in.
    pub fn leaves_blank(&self, whole: &FlatTerm) -> bool {
        let Some((first, last)) = self.blanks.first().zip(self.blanks.last()) else { return false };
        let (start, end) = shared_ends(&self.words, &whole.words);
        self.words.len() < whole.words.len() && start >= *first && end >= self.words.len() - last
    }

    /// Whether a readable trace has folded a value in it, as to `#<k1>`.
    pub fn has_folded_value(&self) -> bool {
        self.words.iter().any(|word| word.starts_with("%<"))
    }

    /// Whether it is `...` or `…`.
    pub fn is_dots(&self) -> bool {
        matches!(self.atom(), Some("..." | ELLIPSIS))
    }

    /// Without the `(… …)` that stands for far context.
    pub fn uncut(&self) -> &[String] {
        match &self.words[..] {
            [_, first, inside @ .., last, _] if first == ELLIPSIS && last == ELLIPSIS => inside,
            whole => whole,
        }
    }

    pub fn is_abridged(&self) -> bool {
        self.words.iter().any(|word| word.ends_with(ELLIPSIS))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Case;

    fn are_same(a: &str, b: &str) -> bool {
        FlatTerm::read(a, ReadStyle::Student(Case::Kept)).unwrap()
            == FlatTerm::read(b, ReadStyle::Student(Case::Kept)).unwrap()
    }

    #[test]
    fn spelling_does_not_matter() {
        for (a, b) in [
            ("(cond [#t 1/2])", "( cond\n(true 0.5) ) ; a half"),
            ("'(1 (a) ())", "(list 1 (list 'a) empty)"),
            ("`(a ,(f 'b) (2))", "(list 'a (f 'b) (list 2))"),
            ("`(a ,@(f empty 'b))", "`(a ,@(f '() (quote b)))"),
            ("(λ (x) x)", "(lambda [x] x)"),
            ("(f #1=(make-posn 1 2))", "(f (make-posn 1 2))"),
            ("(f #\\\" #1=(g))", "(f #\\\" (g))"),
            ("(f #<image 1x2>)", "(f  #<image 1x2> )"),
        ] {
            assert!(are_same(a, b), "{a} and {b}");
        }
    }

    #[test]
    fn meaning_does() {
        for (a, b) in [
            ("1/2", "#i0.5"),
            ("'a", "a"),
            ("`(,@a)", "`(,a)"),
            ("'true", "#true"),
            ("\"a b\"", "\"a  b\""),
            ("\"#1=\"", "\"#2=\""),
            ("\"#<a b>\"", "\"#<a_b>\""),
            ("\"#1#\"", "\"%1%\""),
            ("#\\a", "\"a\""),
            ("(f (g) 1)", "(f (g 1))"),
            ("(list 1)", "(cons 1 '())"),
            ("#<image 1x2>", "#<image 2x1>"),
        ] {
            assert!(!are_same(a, b), "{a} and {b}");
        }
    }
}
