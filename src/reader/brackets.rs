//! The brackets and words of text that may be unfinished, as it is while someone types it.

use std::ops::Range;

use super::ReadStyle;
use super::lexer::{Lexer, Token};
use crate::source::FileId;

/// All places are offsets of bytes. Nothing inside a string or a comment counts, and nothing after a bad token.
#[derive(Default)]
pub struct Brackets {
    /// Each opening bracket and the one that closes it.
    pub pairs: Vec<(usize, usize)>,
    /// Those that are still open at the end, the innermost last.
    pub open: Vec<OpenBracket>,
    pub atoms: Vec<Range<usize>>,
}

pub struct OpenBracket {
    pub at: usize,
    /// The finished items after it.
    pub items: Vec<Range<usize>>,
}

impl Brackets {
    pub fn of(text: &str, style: ReadStyle) -> Brackets {
        let (mut lexer, mut brackets) = (Lexer::new(text, 0, FileId::default(), style), Brackets::default());
        while let Ok(Some((token, span))) = lexer.token() {
            let (start, end) = (span.start as usize, span.end as usize);
            let item = match token {
                Token::Open(_) | Token::OpenVector(_) => {
                    brackets.open.push(OpenBracket { at: end - 1, items: Vec::new() });
                    continue;
                }
                Token::Close(_) if let Some(opening) = brackets.open.pop() => {
                    brackets.pairs.push((opening.at, start));
                    opening.at..end
                }
                Token::Atom(..) => {
                    brackets.atoms.push(start..end);
                    start..end
                }
                _ => continue,
            };
            if let Some(outer) = brackets.open.last_mut() {
                outer.items.push(item);
            }
        }
        brackets
    }
}
