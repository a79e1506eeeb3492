//! Puts tokens together into one form, with its own stack of what is still open.

use std::rc::Rc;

use super::lexer::{Lexer, Prefix, Token};
use super::problem::{DotProblem, Mistake, Problem};
use super::{Bracket, DEEPEST_NESTING, Datum, Edition, List, ReadStyle, Syntax};
use crate::source::Span;

pub struct Assembler {
    style: ReadStyle,
    /// Outermost first. An error leaves it as it was, for the advice.
    pub open: Vec<Frame>,
}

pub enum Frame {
    List(OpenList),
    Prefix(&'static Prefix, Span),
    Comment(Span),
}

pub struct OpenList {
    pub bracket: Bracket,
    pub opener: Span,
    pub items: Vec<Syntax>,
    is_vector: bool,
    dots: Dots,
}

/// How far a list has come through `(a . b)` or the infix `(a . op . b)`. Spans are the first dot's.
#[derive(Clone, Copy)]
enum Dots {
    None,
    AwaitingTail(Span),
    /// The last item is the tail.
    AfterTail(Span),
    AwaitingOperand(Span),
    AfterInfix,
}

impl Assembler {
    pub fn new(style: ReadStyle) -> Assembler {
        Assembler { style, open: Vec::new() }
    }

    /// The next form, or none at the end of the text.
    pub fn form(&mut self, lexer: &mut Lexer) -> Result<Option<Syntax>, Mistake> {
        while let Some((token, span)) = lexer.token()? {
            let datum = match token {
                Token::Atom(datum, spelling) => Some(Syntax::spelled(datum, span, spelling)),
                Token::Close(bracket) => Some(self.close(bracket, span)?),
                Token::Dot => self.dot(span).map(|()| None)?,
                Token::Open(bracket) => self.enter(OpenList::frame(bracket, span, false), span)?,
                Token::OpenVector(bracket) => self.enter(OpenList::frame(bracket, span, true), span)?,
                Token::Prefix(prefix) => self.enter(Frame::Prefix(prefix, span), span)?,
                Token::CommentOut => self.enter(Frame::Comment(span), span)?,
            };
            if let Some(datum) = datum
                && let Some(form) = self.deliver(datum)?
            {
                return Ok(Some(form));
            }
        }
        self.open.last().map_or(Ok(None), |innermost| Err(innermost.unfinished()))
    }

    fn enter(&mut self, frame: Frame, span: Span) -> Result<Option<Syntax>, Mistake> {
        if self.open.len() == DEEPEST_NESTING {
            return Err(Problem::TooDeep.at(span));
        }
        if let Some(Frame::List(list)) = self.open.last()
            && !matches!(frame, Frame::Comment(_))
        {
            list.ensure_room()?;
        }
        self.open.push(frame);
        Ok(None)
    }

    /// Hands a finished datum to whatever awaits one. With nothing open it is the whole form.
    fn deliver(&mut self, mut datum: Syntax) -> Result<Option<Syntax>, Mistake> {
        loop {
            match self.open.last_mut() {
                None => return Ok(Some(datum)),
                Some(Frame::List(list)) => return list.push(datum).map(|()| None),
                Some(Frame::Comment(_)) => {
                    self.open.pop();
                    return Ok(None);
                }
                Some(&mut Frame::Prefix(prefix, span)) => {
                    self.open.pop();
                    let whole = span.to(datum.span());
                    let items = vec![Syntax::word(prefix.head, span), datum];
                    let list = Datum::List(List { bracket: Bracket::Round, items, tail: None });
                    datum = Syntax::spelled(list, whole, Some(Rc::from(prefix.spelling)));
                }
            }
        }
    }

    fn dot(&mut self, span: Span) -> Result<(), Mistake> {
        let refuse = |problem| Err(Problem::Dot(problem).at(span));
        let Some(Frame::List(list)) = self.open.last_mut() else { return refuse(DotProblem::Misplaced) };
        list.dots = match list.dots {
            _ if list.is_vector || self.style.is_student() => return refuse(DotProblem::Misplaced),
            Dots::None if list.items.is_empty() => return refuse(DotProblem::First),
            Dots::None => Dots::AwaitingTail(span),
            Dots::AfterTail(_) if self.style.is_cs61a() => return refuse(DotProblem::NotOneAfter),
            Dots::AfterTail(dot) => {
                list.items.rotate_right(1);
                Dots::AwaitingOperand(dot)
            }
            _ => return refuse(DotProblem::Misplaced),
        };
        Ok(())
    }

    fn close(&mut self, found: Bracket, span: Span) -> Result<Syntax, Mistake> {
        let innermost = self.open.iter().rev().find_map(Frame::list);
        match innermost.map(|list| (list.bracket, list.dots)) {
            Some((open, Dots::AfterTail(dot))) if open != found && !self.style.is_cs61a() => {
                return Err(Problem::Dot(DotProblem::NotOneAfter).at(dot));
            }
            Some((open, _)) if open != found => return Err(Problem::Mismatched { open, found }.at(span)),
            Some((_, Dots::AwaitingOperand(dot))) => return Err(Problem::Dot(DotProblem::Misplaced).at(dot)),
            _ => {}
        }
        let is_complete = |list: &OpenList| !matches!(list.dots, Dots::AwaitingTail(_));
        match self.open.pop_if(|frame| frame.list().is_some_and(is_complete)) {
            Some(Frame::List(list)) => Ok(list.finish(span, self.style)),
            _ => Err(Problem::Unexpected(found).at(span)),
        }
    }
}

impl Frame {
    pub fn list(&self) -> Option<&OpenList> {
        match self {
            Frame::List(list) => Some(list),
            _ => None,
        }
    }

    fn unfinished(&self) -> Mistake {
        match self {
            Frame::List(list) => Problem::UnclosedList(list.bracket).at(list.opener),
            Frame::Prefix(prefix, span) => Problem::NothingAfter(prefix).at(*span),
            Frame::Comment(span) => Problem::NothingToCommentOut.at(*span),
        }
    }
}

impl OpenList {
    fn frame(bracket: Bracket, opener: Span, is_vector: bool) -> Frame {
        Frame::List(OpenList { bracket, opener, items: Vec::new(), is_vector, dots: Dots::None })
    }

    fn ensure_room(&self) -> Result<(), Mistake> {
        match self.dots {
            Dots::AfterTail(dot) => Err(Problem::Dot(DotProblem::NotOneAfter).at(dot)),
            _ => Ok(()),
        }
    }

    fn push(&mut self, item: Syntax) -> Result<(), Mistake> {
        self.ensure_room()?;
        self.dots = match self.dots {
            Dots::AwaitingTail(dot) => Dots::AfterTail(dot),
            Dots::AwaitingOperand(_) => Dots::AfterInfix,
            dots => dots,
        };
        self.items.push(item);
        Ok(())
    }

    fn finish(self, closer: Span, style: ReadStyle) -> Syntax {
        let OpenList { bracket, opener, mut items, is_vector, dots } = self;
        let mut tail = None;
        if let Dots::AfterTail(dot) = dots
            && let Some(last) = items.pop()
        {
            match last.datum() {
                _ if style == ReadStyle::Cs61a(Edition::Of2020) => {
                    let span = dot.to(last.span());
                    items.push(Syntax::list(vec![Syntax::word("variadic", dot), last], span));
                }
                Datum::List(rest) => {
                    items.extend_from_slice(&rest.items);
                    tail.clone_from(&rest.tail);
                }
                _ => tail = Some(last),
            }
        }
        let datum = if is_vector { Datum::Vector(items) } else { Datum::List(List { bracket, items, tail }) };
        Syntax::new(datum, opener.to(closer))
    }
}
