//! How each kind of form is indented when it does not fit on a line.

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
