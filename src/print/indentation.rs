//! How each kind of form is indented when it does not fit on a line.

use unicode_width::UnicodeWidthStr;

use crate::reader::{Brackets, ReadStyle};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// Arguments line up under the first.
    Call,
    /// So many parts stay beside the keyword, and the body is indented by two.
    Body(u8),
    /// As `Call`, but a long one is broken even where it would fit.
    Clauses,
    /// The items line up under the first, which is no function's name.
    Items,
}

/// `second` tells a named `let` from a plain one.
pub(super) fn style_of(head: &str, second_is_atom: bool) -> Style {
    match head {
        // Operators are the commonest heads, and need not be compared with every keyword.
        _ if head.len() == 1 => Style::Call,
        "cond" => Style::Clauses,
        "let" | "recur" if second_is_atom => Style::Body(2),
        "do" | "for/fold" | "for*/fold" | "type-case" | "struct" | "define-struct" => Style::Body(2),
        "lambda" | "λ" | "mu" | "local" | "let" | "let*" | "letrec" | "letrec*" | "let-values"
        | "let*-values" | "let/cc" | "let/ec" | "shared" | "when" | "unless" | "case" | "match"
        | "with-handlers" | "big-bang" | "syntax-rules" | "test-case" | "test-suite" | "for" | "for*" => {
            Style::Body(1)
        }
        "case-lambda" => Style::Body(0),
        _ if head.starts_with("define") || head.starts_with("for/") || head.starts_with("for*/") => {
            Style::Body(1)
        }
        _ => Style::Call,
    }
}

impl Style {
    /// Past this width a form reads better on several lines, however wide the page.
    pub fn comfortable_width(self, items: usize) -> usize {
        match self {
            Style::Clauses if items > 2 => 32,
            Style::Body(_) => 60,
            _ => usize::MAX,
        }
    }
}

/// How far to indent a line that follows `text`.
pub fn indentation_after(text: &str, reading: ReadStyle) -> usize {
    let Some(bracket) = Brackets::of(text, reading).open.pop() else { return 0 };
    let line_start = |at: usize| text[..at].rfind('\n').map_or(0, |end| end + 1);
    let column = |at: usize| text[line_start(at)..at].width();
    let is_atom = |at: usize| !text[at..].starts_with(['(', '[', '{']);
    let is_clause = text[bracket.at..].starts_with('[');
    let Some(head) = bracket.items.first().filter(|head| is_atom(head.start) && !is_clause) else {
        return column(bracket.at) + 1;
    };
    let second = bracket.items.get(1).map(|item| item.start).filter(|at| line_start(*at) <= head.start);
    match (style_of(&text[head.clone()], second.is_some_and(is_atom)), second) {
        (Style::Body(_), _) | (Style::Clauses, None) => column(bracket.at) + 2,
        (_, Some(second)) => column(second),
        (_, None) => column(bracket.at) + 1,
    }
}
