//! Program text as CS 61A prints it: round brackets, and every prefix spelled out.

use super::{Doc, TokenKind};

pub(super) fn spelled_out(doc: &Doc) -> String {
    let mut text = String::new();
    // For each open list, how many spelled-out prefixes close with its next item.
    let mut owed = vec![0];
    for token in &doc.tokens {
        let word = &doc.text[token.range.clone()];
        if token.kind != TokenKind::Close && !text.is_empty() && !text.ends_with('(') {
            text.push(' ');
        }
        let head = match (token.kind, word) {
            (TokenKind::Prefix, "'") => Some("(quote"),
            (TokenKind::Prefix, "`") => Some("(quasiquote"),
            (TokenKind::Prefix, ",") => Some("(unquote"),
            (TokenKind::Prefix, _) => Some("(unquote-splicing"),
            (TokenKind::Atom, ".") => Some("(variadic"),
            _ => None,
        };
        match (head, token.kind) {
            (Some(head), _) => {
                text.push_str(head);
                owed.last_mut().into_iter().for_each(|count| *count += 1);
                continue;
            }
            (None, TokenKind::Open) => {
                text.push('(');
                owed.push(0);
                continue;
            }
            (None, TokenKind::Close) => {
                text.push(')');
                owed.pop();
            }
            (None, _) if let Some(name) = word.strip_prefix('\'') => text.extend(["(quote ", name, ")"]),
            (None, _) => text.push_str(match word {
                "nil" => "()",
                "true" => "#t",
                "false" => "#f",
                word => word,
            }),
        }
        text.push_str(&")".repeat(owed.last_mut().map_or(0, std::mem::take)));
    }
    text
}
