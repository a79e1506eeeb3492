//! The event on show, what has been worked out about it, and the value that the user has selected in it.

use std::cell::OnceCell;

use super::pictures::{Caption, Exhibit, exhibits};
use crate::debug::{Selectable, Selection, Side, selectables, stack};
use crate::print::{Doc, Mark, Role};
use crate::reduce::{Event, Reported, Rule, State};
use crate::source::Span;
use crate::syntax::{Purpose, Visibility};
use crate::term::Kind;
use crate::trace::{Step, View, ViewOptions};

pub struct Cursor {
    pub step: Step,
    options: ViewOptions,
    view: OnceCell<View>,
    exhibits: OnceCell<Vec<Exhibit>>,
    selectables: OnceCell<Vec<Selectable>>,
    pub selection: Option<Selected>,
    /// A place in the source that the last move points to, in place of the redex's.
    pub pointed: Option<Span>,
    /// Some way back in the run, if the diagram is to have the frames that have been made since.
    pub earlier: Option<State>,
}

pub struct Selected {
    /// None once a value has been followed to its source.
    pub value: Option<Selection>,
    /// Which of the selectables shows it, unless it is folded away.
    pub index: Option<usize>,
    /// How it came to be here, once that has been asked.
    pub origin: Option<String>,
}

impl Cursor {
    pub fn on(step: Step, options: ViewOptions) -> Cursor {
        let (view, exhibits, selectables, selection, pointed, earlier) = Default::default();
        Cursor { step, options, view, exhibits, selectables, selection, pointed, earlier }
    }

    pub fn view(&self) -> &View {
        self.view.get_or_init(|| self.step.view(self.options))
    }

    pub fn exhibits(&self) -> &[Exhibit] {
        self.exhibits.get_or_init(|| exhibits(&self.step, self.view()))
    }

    pub fn selectables(&self) -> &[Selectable] {
        self.selectables.get_or_init(|| selectables(&self.step, self.view()))
    }

    /// The place in the source that goes with what is on show.
    pub fn place_in_source(&self) -> Span {
        let step = &self.step;
        self.pointed.unwrap_or_else(|| match (step.event, step.report().map(|report| &report.content)) {
            (_, Some(Reported::Error(error))) => error.span.unwrap_or_default(),
            (Event::End, _) => {
                let last =
                    step.before.program.forms.last().filter(|form| form.visibility == Visibility::Shown);
                Span {
                    file: last.map_or(step.before.program.file, |form| form.term.span.file),
                    ..Span::default()
                }
            }
            (Event::Verdict, _) if !self.is_caught_error() => {
                step.verdicts().next().map_or(step.span(), |verdict| verdict.span)
            }
            _ => step.span(),
        })
    }

    /// Whether some of the term is folded away.
    pub fn is_abridged(&self) -> bool {
        let is_folded = |doc: &Doc| {
            doc.tokens
                .iter()
                .any(|token| token.role == Role::Name && doc.text[token.range.clone()].starts_with("#<"))
        };
        self.view().before.iter().chain(&self.view().after).any(|doc| doc.is_abridged || is_folded(doc))
    }

    pub fn compares_pictures(&self) -> bool {
        self.exhibits().first().is_some_and(|first| first.caption == Caption::Actual)
    }

    /// The program's function that this step calls, or else the one that it is in.
    pub fn function(&self) -> Option<String> {
        let step = &self.step;
        let callee = (step.rule() == Some(Rule::Call)).then(|| step.callee()).filter(|name| name != "lambda");
        callee.or_else(|| Some(stack(&step.before, 1).calls.first()?.function?.to_string()))
    }

    /// Whether this is a test that ends because its expression raised an error.
    pub fn is_caught_error(&self) -> bool {
        self.step.event == Event::Verdict
            && self.step.redex().is_some_and(|redex| !matches!(redex.term.kind, Kind::Check(_)))
    }

    pub fn is_in_a_definition(&self) -> bool {
        self.step.before.form().is_some_and(|form| form.purpose == Purpose::Definition)
    }

    pub fn selected(&self) -> Option<&Selectable> {
        self.selectables().get(self.selection.as_ref()?.index?)
    }

    pub fn select(&mut self, index: usize) {
        let value = self.selectables().get(index).map(|selectable| selectable.selection.clone());
        self.selection = value.map(|value| Selected { value: Some(value), index: Some(index), origin: None });
        self.pointed = None;
    }

    /// Whether a selectable lies in the redex or its result, or is what the step changed.
    pub fn is_marked(&self, selectable: &Selectable) -> bool {
        let docs = match selectable.side {
            Side::Before => &self.view().before,
            Side::After => &self.view().after,
            Side::Definitions => return false,
        };
        docs[selectable.doc].tokens[selectable.tokens.start].mark != Mark::None
    }

    pub fn move_selection(&mut self, by: isize) {
        let count = self.selectables().len() as isize;
        let index = self
            .selection
            .as_ref()
            .and_then(|selected| selected.index)
            .map_or(0, |index| index as isize + by);
        self.select(index.checked_rem_euclid(count).unwrap_or(0) as usize);
    }
}
