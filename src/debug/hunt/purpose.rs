//! What a function's author says that it should do: the signature and the purpose statement in the comments above it.

use crate::reduce::Program;
use crate::source::Span;
use crate::syntax::Purpose;

const MOST_LINES: usize = 4;

/// The words of a comment, or of a signature that is written as a form.
fn prose(line: &str) -> Option<&str> {
    let line = line.trim();
    let is_signature = line.starts_with("(: ") || line.starts_with("(@signature ");
    let words = line
        .strip_prefix(';')
        .map(|comment| comment.trim_start_matches(';').trim())
        .or(is_signature.then_some(line))?;
    let is_code =
        ["(define", "(check-", "(cond", "(...", "[", "#;"].iter().any(|start| words.starts_with(start));
    let is_heading = words.ends_with(':') && !words.contains(' ');
    (!is_code && !is_heading && words.contains(char::is_alphabetic)).then_some(words)
}

/// `definition` is where the function called `name` is written. Examples may stand between it and its comments.
pub fn purpose(name: &str, definition: Span, program: &Program) -> Vec<String> {
    let source = program.sources.get(definition.file);
    let definitions = program
        .forms
        .iter()
        .filter(|form| form.purpose == Purpose::Definition && form.term.span.file == definition.file);
    let lines_of = |span: Span| (source.position(span.start).line, source.position(span.end).line);
    let (own, _) = lines_of(definition);
    let is_function = |span: Span| {
        program
            .sources
            .text(span)
            .trim_start_matches(|c: char| !c.is_whitespace())
            .trim_start()
            .starts_with('(')
    };
    // Constants for the examples may stand between too, so only a function ends the search.
    let earlier = definitions
        .map(|form| form.term.span)
        .filter(|span| is_function(*span))
        .map(lines_of)
        .filter(|(first, _)| *first < own);
    let first = match earlier.max() {
        Some((_, last)) if last < own => last + 1,
        // A local function has only the comments right above it.
        Some(_) => (1..own).rev().find(|line| prose(source.line(*line)).is_none()).unwrap_or(0) + 1,
        None => source.hidden_lines() + 1,
    };
    let lines: Vec<Option<&str>> = (first..own).map(|line| prose(source.line(line))).collect();
    let blocks: Vec<Vec<&str>> =
        lines.split(Option::is_none).map(|block| block.iter().flatten().copied().collect()).collect();
    let has_arrow = |line: &&str| line.contains("->") || line.contains('→');
    let names_it = |line: &&str| line.split([' ', '(', ')', ':']).find(|word| !word.is_empty()) == Some(name);
    let last_with =
        |wanted: &dyn Fn(&&str) -> bool| blocks.iter().rposition(|block| block.iter().any(wanted));
    let mut chosen: Vec<usize> =
        [last_with(&has_arrow), blocks.iter().position(|block| block.iter().any(names_it))]
            .into_iter()
            .flatten()
            .collect();
    chosen.extend(last_with(&|_| true).filter(|_| chosen.is_empty()));
    chosen.sort_unstable();
    chosen.dedup();
    let from_the_signature = |index: usize| {
        let start = blocks[index].iter().position(|line| has_arrow(line) || names_it(line)).unwrap_or(0);
        blocks[index][start..].iter().map(ToString::to_string)
    };
    chosen.into_iter().flat_map(from_the_signature).take(MOST_LINES).collect()
}
