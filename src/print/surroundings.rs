//! Keeps the text of a context's frames, since from one step to the next nearly all of them stay as they are.

use std::cell::RefCell;
use std::ops::Range;

use super::compose::Job;
use super::doc::Token;
use super::forms::Loaded;
use super::{Doc, Manner, Mark, Printer, Role, TokenKind};
use crate::runtime::Store;
use crate::term::{Frame, Value};

/// A larger form is printed as a whole, which knows when to give up.
const MOST_TOKENS: usize = 1 << 20;
/// No other token is empty.
const HOLE: &str = "";

/// For one printer's settings, and for terms in which no part has a say in how another is written.
/// The forms that it gives have their text, tokens and pictures, but no mentions or values.
#[derive(Default)]
pub struct Surroundings(RefCell<Kept>);

#[derive(Default)]
struct Kept {
    /// What the text was printed with.
    store: Store,
    /// A frame's place is its height in the context, going round.
    frames: Vec<Option<Printed>>,
}

struct Printed {
    frame: Frame,
    values: Vec<Value>,
    doc: Doc,
    hole: usize,
}

impl Printed {
    fn of(loaded: &Loaded, printer: &Printer) -> Option<Printed> {
        let doc = printer.compose_apart(|| loaded.job(Some(Job::atom(HOLE, Role::Name))))?;
        Some(Printed {
            frame: loaded.frame.clone(),
            values: loaded.values.iter().copied().cloned().collect(),
            hole: doc.tokens.iter().position(|token| token.range.is_empty())?,
            doc: Doc { text: doc.text.clone(), tokens: doc.tokens.clone(), values: Vec::new(), ..doc },
        })
    }

    fn shows(&self, Loaded { frame, values, .. }: &Loaded) -> bool {
        self.frame.term.is(&frame.term)
            && self.frame.done == frame.done
            && self.frame.env.is(&frame.env)
            && self.values.iter().zip(values).all(|(old, new)| old.eqv(new))
    }
}

impl Surroundings {
    /// `inner` in the frames `around` it, unless that must be printed as a whole.
    pub(super) fn form(
        &self,
        printer: &Printer,
        around: &[Loaded],
        inner: impl Fn() -> Job,
        is_cut: bool,
    ) -> Option<Doc> {
        let Kept { store, frames } = &mut *self.0.borrow_mut();
        if !printer.store.is_as(store) || frames.len() < around.len() {
            *store = printer.store.clone();
            frames.clear();
            frames.resize_with(around.len().next_power_of_two(), || None);
        }
        let last = frames.len().checked_sub(1)?;
        let inner = printer.compose_apart(inner)?;
        let (mut tokens, mut bytes) = (inner.tokens.len(), inner.text.len());
        for loaded in around {
            let place = &mut frames[loaded.height & last];
            place.take_if(|printed| !printed.shows(loaded));
            let printed = match place {
                Some(printed) => printed,
                None => place.insert(Printed::of(loaded, printer)?),
            };
            (tokens, bytes) = (tokens + printed.doc.tokens.len(), bytes + printed.doc.text.len());
            (tokens.max(bytes) <= MOST_TOKENS).then_some(())?;
        }
        let printed = around.iter().filter_map(|loaded| frames[loaded.height & last].as_ref());
        let mut whole = Doc::with_room(bytes + 16, tokens + 4);
        let cut = |whole: &mut Doc, tokens: [(TokenKind, &str, Role); 2]| {
            for (kind, text, role) in tokens.into_iter().filter(|_| is_cut) {
                whole.push(kind, text, role, Mark::None);
                whole.is_abridged = true;
            }
        };
        cut(&mut whole, [(TokenKind::Open, "(", Role::Bracket), (TokenKind::Atom, "…", Role::Ellipsis)]);
        printed.clone().rev().for_each(|Printed { doc, hole, .. }| whole.append(doc, 0..*hole));
        whole.append(&inner, 0..inner.tokens.len());
        printed.for_each(|Printed { doc, hole, .. }| whole.append(doc, hole + 1..doc.tokens.len()));
        cut(&mut whole, [(TokenKind::Atom, "…", Role::Ellipsis), (TokenKind::Close, ")", Role::Bracket)]);
        Some(whole)
    }
}

impl Printer<'_> {
    /// A part of a form, unless it renames a binder, which the other parts would have to know.
    fn compose_apart(&self, job: impl Fn() -> Job) -> Option<Doc> {
        Some(self.composer(Manner::Code, job)).filter(|done| done.renamed.is_empty()).map(|done| done.doc)
    }
}

impl Doc {
    fn append(&mut self, other: &Doc, tokens: Range<usize>) {
        let (Some(first), bytes) = (other.tokens[tokens.clone()].first(), other.bytes(tokens.clone())) else {
            return;
        };
        self.space_before(first.kind);
        let (text_start, tokens_start) = (self.text.len(), self.tokens.len());
        self.text.push_str(&other.text[bytes.clone()]);
        self.tokens.extend(other.tokens[tokens.clone()].iter().map(|token| {
            let range =
                token.range.start - bytes.start + text_start..token.range.end - bytes.start + text_start;
            Token { range, ..*token }
        }));
        for (token, picture) in other.pictures.iter().filter(|(token, _)| tokens.contains(token)) {
            self.pictures.push((token - tokens.start + tokens_start, picture.clone()));
        }
        self.is_abridged |= other.is_abridged;
    }
}
