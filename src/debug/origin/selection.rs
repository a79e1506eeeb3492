//! The values and variables of a shown step that can be asked about.

use std::ops::Range;
use std::rc::Rc;

use super::parts::{Path, descend, part, path_to_item, resembles};
use crate::print::{Doc, Mention, Origin, Role, TokenKind};
use crate::reduce::State;
use crate::runtime::{Place, Store};
use crate::source::Span;
use crate::syntax::Visibility;
use crate::term::{Focus, Moment, Name, Value};
use crate::trace::{Step, View};

/// Parts that lie deeper in a value than this are not offered.
const LONGEST_PATH: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Before,
    After,
    Definitions,
}

pub struct Selectable {
    pub side: Side,
    /// Which of that side's docs shows it, and with which tokens.
    pub doc: usize,
    pub tokens: Range<usize>,
    pub selection: Selection,
}

/// A value, or a part of one, in some place of some state. It is found again in any replay of the run.
#[derive(Clone)]
pub struct Selection {
    pub(super) snapshot: Snapshot,
    pub(super) root: Root,
    pub(super) whole: Value,
    pub(super) path: Path,
}

#[derive(Clone)]
pub(super) struct Snapshot {
    pub state: Rc<State>,
    /// Whether it is before an event, with its redex found, rather than just after one.
    pub is_before: bool,
}

#[derive(Clone)]
pub(super) enum Root {
    Focus,
    /// The finished operand at this height of the context's values.
    Operand(usize),
    /// The substitution with this index that the step at this moment made.
    Binding(Moment, usize),
    Definition(Name),
    /// In the program's text, or in a term that a rule built if the span is empty.
    Literal(Span),
}

/// Each replay makes its own lifted variables, so names are compared as they are written.
pub(super) fn is_same_name(a: &Name, b: &Name) -> bool {
    a.to_string() == b.to_string()
}

impl Snapshot {
    pub fn before(step: &Step) -> Snapshot {
        Snapshot { state: Rc::new(step.before.clone()), is_before: true }
    }

    pub fn after(step: &Step) -> Snapshot {
        Snapshot { state: Rc::new(step.after.clone()), is_before: false }
    }

    pub fn select(&self, root: Root, whole: &Value, path: &[usize]) -> Selection {
        Selection { snapshot: self.clone(), root, whole: whole.clone(), path: path.to_vec() }
    }

    /// Operand `index` of the redex, as the view shows it.
    pub fn operand(&self, index: usize, path: &[usize]) -> Option<Selection> {
        let Focus::Frame(redex) = &self.state.focus else { return None };
        let newer = redex.done.checked_sub(index + 1)?;
        let (values, term) = (&self.state.context.values, &redex.term.operands[index]);
        let root = match term.as_constant() {
            Some(_) => Root::Literal(term.span),
            None => Root::Operand(values.height() - 1 - newer),
        };
        Some(self.select(root, values.iter().nth(newer)?, path))
    }
}

impl Selection {
    pub(super) fn store(&self) -> &Store {
        &self.snapshot.state.effects.store
    }

    pub fn value(&self) -> &Value {
        descend(&self.whole, &self.path, self.store()).last().unwrap_or(&self.whole)
    }

    /// The step that last assigned this variable, or mutated this value or the data that holds it.
    pub fn last_change(&self) -> Option<Moment> {
        let (store, state) = (self.store(), &self.snapshot.state);
        let holders: Vec<&Value> = descend(&self.whole, &self.path, store).collect();
        let mutated = |value: &Value| {
            // A list is shown as one value, whichever of its pairs changed.
            let links =
                std::iter::successors(Some(value), |link| link.as_pair().map(|pair| store.rest(pair)));
            links.take(LONGEST_PATH).filter_map(|link| store.last_change(&Place::Data(link.clone()))).max()
        };
        let holder = || {
            holders.iter().rev().skip(1).find_map(|holder| store.last_change(&Place::Data((*holder).clone())))
        };
        let assigned = match &self.root {
            Root::Definition(name) => store.last_change(&Place::Definition(name.clone())),
            _ => None,
        };
        let change = if self.path.is_empty() {
            mutated(&self.whole).max(assigned)
        } else {
            mutated(self.value()).or_else(holder).or(assigned)
        };
        // What came before the first form that is shown is no part of the trace.
        let first = state.program.forms.iter().position(|form| form.visibility == Visibility::Shown)?;
        change.filter(|change| state.starts.get(first).is_none_or(|start| change >= start))
    }

    /// A top-level definition is dated too, though no step makes it, so this says whether `step` made the change.
    pub fn is_changed_in(&self, step: &Step) -> bool {
        step.after.effects.store.changes_at(step.moment()).iter().any(|place| match (place, &self.root) {
            (Place::Definition(changed), Root::Definition(name)) => is_same_name(changed, name),
            (Place::Definition(_), _) => false,
            (Place::Data(_), _) => self.whole.address().is_some(),
        })
    }

    /// Which of `selectables` is this, or else the least that holds it: a list's tail has no tokens of its own.
    pub fn shown_among(&self, selectables: &[Selectable]) -> Option<usize> {
        let holders = selectables.iter().map(|selectable| &selectable.selection).enumerate();
        holders
            .filter(|(_, holder)| self.path.starts_with(&holder.path) && self.is_in_same_whole(holder))
            .min_by_key(|(_, holder)| self.path.len() - holder.path.len())
            .map(|(index, _)| index)
    }

    fn is_in_same_whole(&self, other: &Selection) -> bool {
        let is_same_root = match (&self.root, &other.root) {
            (Root::Focus, Root::Focus) => true,
            (Root::Operand(a), Root::Operand(b)) => a == b,
            (Root::Binding(a, i), Root::Binding(b, j)) => (a, i) == (b, j),
            (Root::Definition(a), Root::Definition(b)) => is_same_name(a, b),
            (Root::Literal(a), Root::Literal(b)) => {
                a == b && resembles((&self.whole, self.store()), (&other.whole, other.store()))
            }
            _ => false,
        };
        let time = |selection: &Selection| (selection.snapshot.state.moment(), selection.snapshot.is_before);
        is_same_root && time(self) == time(other)
    }
}

/// In reading order: before, after and the definitions, and each value before its parts.
pub fn selectables(step: &Step, view: &View) -> Vec<Selectable> {
    let (before, after) = (Snapshot::before(step), Snapshot::after(step));
    let sides = [
        (Side::Before, &view.before, &before),
        (Side::After, &view.after, &after),
        (Side::Definitions, &view.definitions, &before),
    ];
    let mut all = Vec::new();
    for (side, docs, snapshot) in sides {
        for (index, doc) in docs.iter().enumerate() {
            let mut found = values_in(doc, snapshot);
            found.extend(variables_in(doc, snapshot));
            found.sort_by_key(|(tokens, _)| (tokens.start, std::cmp::Reverse(tokens.end)));
            found.dedup_by(|(later, _), (earlier, _)| later == earlier);
            all.extend(found.into_iter().map(|(tokens, selection)| Selectable {
                side,
                doc: index,
                tokens,
                selection,
            }));
        }
    }
    all
}

type Found = Vec<(Range<usize>, Selection)>;

fn values_in(doc: &Doc, snapshot: &Snapshot) -> Found {
    let (store, ends, mut found) = (&snapshot.state.effects.store, item_ends(doc), Found::new());
    // A function's name says all there is to say of it.
    let is_named = |value: &Value, tokens: &Range<usize>| value.is_procedure() && tokens.len() == 1;
    for shown in doc.values.iter().filter(|shown| !shown.tokens.is_empty()) {
        if is_named(&shown.value, &shown.tokens) && !matches!(shown.origin, Origin::Binding(..)) {
            continue;
        }
        let root = Root::of(&shown.origin);
        let mut pending = vec![(shown.tokens.clone(), &shown.value, Path::new(), false)];
        while let Some((tokens, value, path, is_quoted)) = pending.pop() {
            let (parts, is_quoted) = shown_parts(doc, &ends, tokens.clone(), value, is_quoted);
            for (tokens, turns) in parts.take_while(|(_, turns)| path.len() + turns.len() <= LONGEST_PATH) {
                let inner = turns.iter().try_fold(value, |value, turn| part(value, *turn, store));
                pending.extend(inner.map(|inner| (tokens, inner, [&path[..], &turns].concat(), is_quoted)));
            }
            found.push((tokens, snapshot.select(root.clone(), &shown.value, &path)));
        }
    }
    found
}

impl Root {
    fn of(origin: &Origin) -> Root {
        match origin {
            Origin::Focus => Root::Focus,
            Origin::Operand(height) => Root::Operand(*height),
            Origin::Binding(layer, index) => Root::Binding(layer.born, *index),
            Origin::Definition(name) => Root::Definition(name.clone()),
            Origin::Literal(span) => Root::Literal(*span),
        }
    }
}

fn variables_in(doc: &Doc, snapshot: &Snapshot) -> Found {
    let mut found = Found::new();
    for mention in &doc.mentions {
        let Mention::Name(name) = mention else { continue };
        let value = snapshot.state.effects.store.definition(name);
        let Some(value) = value.filter(|value| value.procedure_name() != Some(name.stem().as_str())) else {
            continue;
        };
        let text = name.to_string();
        let is_it = |index: &usize| {
            doc.tokens[*index].role == Role::Name && doc.text[doc.tokens[*index].range.clone()] == text
        };
        let selection = snapshot.select(Root::Definition(name.clone()), value, &[]);
        found.extend((0..doc.tokens.len()).filter(is_it).map(|index| (index..index + 1, selection.clone())));
    }
    found
}

/// For each token that starts an item, the token after that item.
fn item_ends(doc: &Doc) -> Vec<usize> {
    let (mut ends, mut closers) = (vec![doc.tokens.len(); doc.tokens.len() + 1], Vec::new());
    for (index, token) in doc.tokens.iter().enumerate().rev() {
        ends[index] = match token.kind {
            TokenKind::Open => closers.pop().unwrap_or(doc.tokens.len()),
            TokenKind::Prefix => ends[index + 1],
            TokenKind::Atom | TokenKind::Close => index + 1,
        };
        closers.extend((token.kind == TokenKind::Close).then_some(index + 1));
    }
    ends
}

/// The tokens of each part of `value` with the path to it, and whether the parts are under a quote.
fn shown_parts<'d>(
    doc: &'d Doc,
    ends: &[usize],
    tokens: Range<usize>,
    value: &Value,
    is_quoted: bool,
) -> (impl Iterator<Item = (Range<usize>, Path)> + use<'d>, bool) {
    let text = |index: usize| &doc.text[doc.tokens[index].range.clone()];
    let open = tokens.clone().find(|index| doc.tokens[*index].kind != TokenKind::Prefix);
    let open = open.filter(|open| doc.tokens[*open].kind == TokenKind::Open);
    let is_quoted = is_quoted
        || open
            .is_some_and(|open| text(open) == "#(" || (tokens.start..open).any(|index| text(index) == "'"));
    let starts = std::iter::successors(open.map(|open| open + 1), |start| ends.get(*start).copied());
    let mut items: Vec<Range<usize>> = starts
        .take_while(|start| start + 1 < tokens.end && doc.tokens[*start].role != Role::Ellipsis)
        .map(|start| start..ends[start])
        .collect();
    let head = if is_quoted || items.is_empty() { "" } else { text(items.remove(0).start) };
    let is_list = value.as_pair().is_some() && (is_quoted || head == "list");
    let has_fields = match value {
        Value::Pair(_) => head == "cons",
        Value::Record(record) => {
            items.len() <= record.field_count() && !matches!(head, "shared" | "delay" | "stream-cons")
        }
        _ => false,
    };
    let dot = items.iter().position(|item| text(item.start) == ".");
    let path = move |index: usize| match dot {
        _ if !is_list => has_fields.then(|| vec![index]),
        Some(dot) if index >= dot => (index > dot).then(|| vec![1; dot]),
        _ => Some(path_to_item(index)),
    };
    (items.into_iter().enumerate().filter_map(move |(index, tokens)| Some((tokens, path(index)?))), is_quoted)
}
