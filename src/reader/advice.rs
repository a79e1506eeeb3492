//! Works out, once reading has failed, where the mistake was probably made.

use super::assemble::{Frame, OpenList};
use super::lexer::Lexer;
use super::problem::{EscapeProblem, Mistake, Problem};
use super::{Bracket, Datum, ReadStyle, Syntax, walk};
use crate::source::{Cause, Diagnostic, Lines, Position, Span};

/// Explains a name with curly quotes in it, which is how a string pasted from a slide reads.
pub fn curly_quote_hint(name: &str) -> Option<&'static str> {
    if name.contains(['“', '”', '„']) {
        Some("curly quotes (“ ”) come from slides and word processors; retype them as straight ones: \"")
    } else if name.contains(['‘', '’']) {
        Some("curly quotes (‘ ’) come from slides and word processors; retype them as straight ones: '")
    } else {
        None
    }
}

/// `open` is what was still open at the mistake, and `recent` the finished forms just before it.
pub fn diagnose(mistake: &Mistake, open: &[Frame], recent: &[Syntax], lexer: &Lexer) -> Diagnostic {
    let &Mistake { problem, span } = mistake;
    let culprit = lexer.text_at(span);
    let mut diagnostic = Diagnostic::new(problem.message(culprit, lexer.style), span);
    if problem.is_limit() {
        return Diagnostic { cause: Cause::Limit, ..diagnostic };
    }
    diagnostic.hint = curly_quote_hint(culprit).or(hint(problem, culprit, lexer.style)).map(String::from);
    let is_unbalanced = match problem {
        Problem::UnclosedList(_) | Problem::UnclosedString => true,
        // CS 61A goes on after these, and a study of the whole text for each would add up.
        Problem::Mismatched { .. } | Problem::Unexpected(_) => !lexer.style.is_cs61a(),
        _ => false,
    };
    if !is_unbalanced {
        return diagnostic;
    }
    let lists = open.iter().filter_map(Frame::list).collect();
    let scene = Scene { lexer, lines: Lines::new(lexer.text), lists, recent, problem, span };
    if !lexer.style.is_cs61a() {
        scene.complete_message(&mut diagnostic.message);
    }
    scene.advise(diagnostic)
}

fn hint(problem: Problem, culprit: &str, style: ReadStyle) -> Option<&'static str> {
    Some(match problem {
        Problem::Escape(_) if style.is_cs61a() => "a string must end, with `\"`, on the line where it starts",
        Problem::BadToken if style.is_cs61a() => return None,
        Problem::UnclosedString => "end the string with `\"`",
        Problem::UnclosedComment => "end the comment with `|#`",
        Problem::UnclosedSymbol('|') => {
            "`|` starts a name that runs to the next `|`; a comment starts with `;`"
        }
        Problem::NothingToCommentOut => "`#;` hides the expression after it; to hide a line, use `;`",
        Problem::Escape(EscapeProblem::Unknown | EscapeProblem::NoDigit) => {
            "to put a backslash in a string, write two: `\\\\`"
        }
        Problem::BadCharacter => "a character is one letter, as in `#\\a`, or a name such as `#\\space`",
        Problem::Dot(_) if style.is_student() => {
            "the student languages have no dotted pairs, and a template's placeholder is `...`"
        }
        Problem::BadToken if culprit.to_ascii_lowercase().starts_with("#t") => {
            "true is written `#true` or `#t`"
        }
        Problem::BadToken if culprit.to_ascii_lowercase().starts_with("#f") => {
            "false is written `#false` or `#f`"
        }
        Problem::BadToken if culprit == "#<" => "`#<...>` is how a value is shown; it cannot be typed in",
        Problem::BadToken => "a comment starts with `;`, not `#`",
        Problem::StrayHeader if culprit == "#reader" => {
            "the three lines that DrRacket writes must come first, unedited"
        }
        Problem::StrayHeader if culprit == "#lang" => "a file names its language once, before any code",
        _ => return None,
    })
}

/// What had been read when brackets or quotes turned out not to balance.
struct Scene<'a> {
    lexer: &'a Lexer<'a>,
    lines: Lines,
    lists: Vec<&'a OpenList>,
    recent: &'a [Syntax],
    problem: Problem,
    span: Span,
}

impl Scene<'_> {
    /// Adds what Racket's own message says about lines and indentation.
    fn complete_message(&self, message: &mut String) {
        let is_about_brackets = !matches!(self.problem, Problem::UnclosedString);
        let Some((list, outer)) = self.lists.split_last().filter(|_| is_about_brackets) else { return };
        let mut starts: Vec<_> = list.items.iter().map(|item| self.place(item.span().start)).collect();
        let opener = self.place(list.opener.end);
        starts.retain(|start| start.line > opener.line);
        starts.dedup_by_key(|start| start.line);
        if let Problem::Mismatched { open, found } = self.problem {
            let verb = if outer.iter().any(|list| list.bracket == found) { "missing" } else { "expected" };
            let which = match starts.as_slice() {
                [] => format!("preceding `{}`", open.opener()),
                _ => format!("`{}` on line {}", open.opener(), opener.line),
            };
            let (wanted, found) = (open.closer(), found.closer());
            *message = format!("read-syntax: {verb} `{wanted}` to close {which}, found instead `{found}`");
        }
        let mut deepest = opener.column + 1;
        if let Some(start) =
            starts.iter().find(|start| start.column < std::mem::replace(&mut deepest, start.column))
        {
            let (closer, line) = (list.bracket.closer(), start.line);
            message.push_str(&format!(
                "\n  possible cause: indentation suggests a missing `{closer}` before line {line}"
            ));
        }
    }

    fn advise(&self, diagnostic: Diagnostic) -> Diagnostic {
        if let Some((span, hint)) = self.curly_quotes() {
            return diagnostic.with_note(span, "a curly quote").with_hint(hint);
        }
        match (self.problem, self.lists.last()) {
            (Problem::UnclosedString, _) => match self.string_over_lines() {
                Some(quote) => diagnostic
                    .with_note(quote, "this string runs on past the end of its line")
                    .with_hint("an earlier string probably lacks its closing `\"`"),
                None => diagnostic,
            },
            (Problem::UnclosedList(_) | Problem::Mismatched { .. }, Some(list)) => {
                self.left_open(diagnostic, list)
            }
            (Problem::Unexpected(found), None) => self.closed_early(diagnostic, found),
            _ => diagnostic,
        }
    }

    fn left_open(&self, diagnostic: Diagnostic, innermost: &OpenList) -> Diagnostic {
        let closer = innermost.bracket.closer();
        match (self.first_outdented(), self.problem) {
            (Some((opener, bracket, next)), _) => {
                let (closer, line) = (bracket.closer(), self.place(next).line);
                // Racket's guess is about the innermost open bracket alone, and is often too late.
                let guess = diagnostic.message.split_once("before line ").map(|(_, guess)| guess);
                let earlier =
                    if guess.is_some_and(|guess| guess != line.to_string()) { " earlier," } else { "" };
                let note = format!("this is still open on line {line}, which is not indented to match");
                diagnostic
                    .with_note(opener, note)
                    .with_hint(format!("a `{closer}` is probably missing{earlier} before line {line}"))
            }
            (None, Problem::Mismatched { found, .. }) => diagnostic
                .with_note(innermost.opener, "this is the bracket to close")
                .with_hint(format!("write `{closer}` in place of this `{}`, or before it", found.closer())),
            (None, _) => diagnostic.with_hint(match self.lists.len() {
                1 => format!("add a `{closer}` where this form should end"),
                count => format!("{count} brackets are still open at the end"),
            }),
        }
    }

    fn closed_early(&self, diagnostic: Diagnostic, found: Bracket) -> Diagnostic {
        match self.recent {
            [first, _, ..] if first.items().is_some() && first.spelling().is_none() => {
                let Span { start, end, .. } = first.span();
                let note = format!("the form that starts on line {} ends here", self.place(start).line);
                diagnostic.with_note(Span { start: end - 1, ..first.span() }, note).with_hint(format!(
                    "if it should go on, there is a `{}` too many up to there",
                    found.closer()
                ))
            }
            _ => diagnostic.with_hint(format!("nothing is open here; remove this `{}`", found.closer())),
        }
    }

    /// The earliest item that starts a line no further right than its list's bracket: that bracket, and the item.
    fn first_outdented(&self) -> Option<(Span, Bracket, u32)> {
        let finished = walk(self.unfinished_items()).filter_map(|syntax| match syntax.datum() {
            Datum::List(list) if syntax.spelling().is_none() => {
                let opener = Span { end: syntax.span().start + 1, ..syntax.span() };
                Some((opener, list.bracket, list.items.as_slice(), None))
            }
            _ => None,
        });
        let unfinished = self.lists.iter().enumerate().map(|(depth, list)| {
            let inner = self.lists.get(depth + 1).map(|inner| inner.opener.start);
            (list.opener, list.bracket, list.items.as_slice(), inner)
        });
        let outdented = finished.chain(unfinished).filter_map(|(opener, bracket, items, inner)| {
            let column = self.place(opener.start).column;
            let mut starts = items.iter().map(|item| item.span().start).chain(inner);
            starts.find(|start| self.place(*start).column <= column).map(|start| (opener, bracket, start))
        });
        outdented.min_by_key(|(_, _, start)| *start)
    }

    /// A curly quote outside any string, or in the first line of the string that never ends.
    fn curly_quotes(&self) -> Option<(Span, &'static str)> {
        let names = walk(self.recent.iter().chain(self.unfinished_items()));
        let mut suspects: Vec<_> =
            names.filter(|syntax| syntax.identifier().is_some()).map(Syntax::span).collect();
        if let Problem::UnclosedString = self.problem {
            let quote = self.string_over_lines().unwrap_or(self.span);
            suspects.push(Span { end: self.lines.start(self.place(quote.start).line + 1), ..quote });
        }
        let line = self.place(self.lists.first().map_or(self.span, |list| list.opener).start).line;
        suspects.retain(|suspect| self.place(suspect.start).line >= line);
        suspects.sort_by_key(|suspect| suspect.start);
        suspects.into_iter().find_map(|suspect| {
            let (offset, quote) = self.lexer.text_at(suspect).match_indices(['“', '”']).next()?;
            let start = suspect.start as usize + offset;
            Some((self.lexer.span(start, start + quote.len()), curly_quote_hint(quote)?))
        })
    }

    /// The opening quote of the first finished string that holds a line break.
    fn string_over_lines(&self) -> Option<Span> {
        let strings =
            walk(self.unfinished_items()).filter(|syntax| matches!(syntax.datum(), Datum::String(_)));
        let spans = strings.map(Syntax::span).filter(|span| self.lexer.text_at(*span).contains('\n'));
        spans.min_by_key(|span| span.start).map(|span| Span { end: span.start + 1, ..span })
    }

    fn unfinished_items(&self) -> impl Iterator<Item = &Syntax> {
        self.lists.iter().flat_map(|list| &list.items)
    }

    /// A position in which each tab that indents the line is eight columns wide.
    fn place(&self, offset: u32) -> Position {
        const MOST_TABS: usize = 64;
        let Position { line, column } = self.lines.position(offset);
        let before = &self.lexer.text[self.lines.start(line) as usize..offset as usize];
        let tabs = before.bytes().take(MOST_TABS).take_while(|byte| *byte == b'\t').count() as u32;
        Position { line, column: column + 7 * tabs }
    }
}
