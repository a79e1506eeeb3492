//! The pairs, vectors, boxes and structures of a state, as a forest with some more pointers.
//!
//! A node goes to whatever has pointed to it longest: a variable, or a field of another node. A new pointer
//! therefore moves no node.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::FxHashMap;

use super::frames::Frame;
use super::{Sides, function_name, words};
use crate::debug::NEVER;
use crate::print::Printer;
use crate::reduce::State;
use crate::runtime::Store;
use crate::term::{Appearance, Focus, Moment, RecordKind, Value};

/// All the variables together get room for so many times what one does.
const MOST_SHARES: usize = 6;
const MOST_OPERANDS: usize = 12;

#[derive(Default)]
pub struct Data {
    pub nodes: Vec<Node>,
    /// The nodes that start a row, each with the name of the variable that it went to, if it went to one.
    pub roots: Vec<(usize, Option<String>)>,
    pub by_address: FxHashMap<usize, usize>,
}

pub struct Node {
    /// A structure's type, or the like. A pair has none.
    pub label: &'static str,
    pub cells: Vec<Cell>,
    /// Whether what its last cell holds goes beside it, and not under it.
    pub is_link: bool,
    /// The variables that hold it, besides the one that starts its row.
    pub names: Vec<String>,
}

pub struct Cell {
    pub content: Content,
    /// What it held before the step, if the step changed it.
    pub was: Option<Content>,
    /// The node that is placed by this cell.
    pub child: Option<usize>,
}

#[derive(Clone)]
pub enum Content {
    Words(String),
    Empty,
    /// A promise that has not been forced.
    Waiting,
    /// With the address of a node, which may have been left out for want of room.
    Pointer(usize),
}

struct Field {
    /// None for a promise that has not been forced.
    value: Option<Value>,
    /// When it got that value, unless it always had it.
    since: Option<Moment>,
}

pub fn is_node(value: &Value, printer: &Printer) -> bool {
    shape(value, printer, 0).is_some()
}

/// The first values that `value` holds.
pub fn inside(value: &Value, store: &Store, most: usize) -> Vec<Value> {
    match value {
        Value::Pair(pair) => vec![store.first(pair).clone(), store.rest(pair).clone()],
        Value::Record(record) => store.fields(record).take(most).cloned().collect(),
        Value::Table(table) => {
            store.table(table).entries().take(most).map(|(_, value)| value.clone()).collect()
        }
        _ => Vec::new(),
    }
}

/// A node's label, and its first fields. A field that is a promise stands for the promise's value.
fn shape(value: &Value, printer: &Printer, most: usize) -> Option<(&'static str, Vec<Field>)> {
    let store = printer.store;
    let label = match value.as_record().map(|record| &record.kind) {
        None => value.as_pair().map(|_| "")?,
        Some(RecordKind::MutablePair | RecordKind::Stream) => "",
        // With no fields there would be no box to draw.
        Some(_) if value.as_record()?.field_count() == 0 => return None,
        Some(RecordKind::Struct(kind))
            if matches!(kind.appearance, Appearance::Transparent | Appearance::Opaque) =>
        {
            kind.name.as_str()
        }
        Some(RecordKind::Vector(_)) => "vector",
        Some(RecordKind::Box) => "box",
        Some(_) => return None,
    };
    let field = |(index, part): (usize, Value)| match part.as_promise() {
        Some(promise) => Field { value: store.forced(promise).cloned(), since: store.mutation_of(&part, 1) },
        None => Field { value: Some(part), since: store.mutation_of(value, index) },
    };
    Some((label, inside(value, store, most).into_iter().enumerate().map(field).collect()))
}

fn content(value: Option<&Value>, printer: &Printer) -> Content {
    match value {
        None => Content::Waiting,
        Some(Value::Empty) => Content::Empty,
        Some(Value::Closure(function)) => {
            let name = function_name(function.lambda.name);
            Content::Words(format!("{name} of {}", printer.frame(function.env.frame())))
        }
        Some(value) if let Some(address) = value.address().filter(|_| is_node(value, printer)) => {
            Content::Pointer(address)
        }
        Some(value) => Content::Words(words(value, printer)),
    }
}

/// Who asks for a node.
enum Claimant {
    Variable(Option<String>),
    Cell { node: usize, index: usize, share: usize },
}

struct Forest<'a> {
    sides: Sides<'a>,
    room: usize,
    data: Data,
    claims: Vec<Option<(Claimant, Value)>>,
    /// The oldest claim comes first.
    queue: BinaryHeap<Reverse<(Moment, usize)>>,
    /// How many more nodes each variable may have.
    shares: Vec<usize>,
}

impl Forest<'_> {
    fn claim(&mut self, since: Moment, claimant: Claimant, value: &Value) {
        if is_node(value, &self.sides.after) {
            self.queue.push(Reverse((since, self.claims.len())));
            self.claims.push(Some((claimant, value.clone())));
        }
    }

    /// Places a value, and then all that its fields have held from the start: first along each row, then under it.
    fn grant(&mut self, claim: (Claimant, Value)) {
        let mut pending = VecDeque::from([claim]);
        while let Some((claimant, value)) = pending.pop_front() {
            let (number, Some(address)) = (self.data.nodes.len(), value.address()) else { continue };
            let share = match claimant {
                Claimant::Variable(name) if let Some(known) = self.data.by_address.get(&address) => {
                    self.data.nodes[*known].names.extend(name);
                    continue;
                }
                _ if self.data.by_address.contains_key(&address) || number >= MOST_SHARES * self.room => {
                    continue;
                }
                Claimant::Variable(name) => {
                    self.data.roots.push((number, name));
                    self.shares.push(self.room);
                    self.shares.len() - 1
                }
                Claimant::Cell { share, .. } if self.shares[share] == 0 => continue,
                Claimant::Cell { node, index, share } => {
                    match &mut self.data.nodes[node].cells[index].child {
                        Some(_) => self.data.roots.push((number, None)),
                        free => *free = Some(number),
                    }
                    share
                }
            };
            self.shares[share] -= 1;
            self.data.by_address.insert(address, number);
            self.add_node(&value, share, &mut pending);
        }
    }

    fn add_node(&mut self, value: &Value, share: usize, pending: &mut VecDeque<(Claimant, Value)>) {
        let (Sides { before, after, .. }, node, most) = (self.sides, self.data.nodes.len(), self.room.max(2));
        let Some(((_, old), (label, new))) = shape(value, &before, most).zip(shape(value, &after, most))
        else {
            return;
        };
        let (count, is_vector) =
            (new.len(), matches!(value.as_record().map(|record| &record.kind), Some(RecordKind::Vector(_))));
        let mut cells = Vec::new();
        for (index, (old, new)) in old.into_iter().zip(new).enumerate() {
            let claimant = || Claimant::Cell { node, index, share };
            let is_changed = old.since != new.since;
            cells.push(Cell {
                content: content(new.value.as_ref(), &after),
                was: is_changed.then(|| content(old.value.as_ref(), &before)),
                child: None,
            });
            // What the field held before the step keeps its place for now.
            for Field { value, since } in std::iter::once(old).chain(is_changed.then_some(new)) {
                match (value.filter(|value| is_node(value, &after)), since) {
                    (None, _) => {}
                    (Some(value), Some(since)) => self.claim(since, claimant(), &value),
                    (Some(value), None) if index + 1 == count && !is_vector => {
                        pending.push_front((claimant(), value))
                    }
                    (Some(value), None) => pending.push_back((claimant(), value)),
                }
            }
        }
        let left_out = value.as_record().map_or(0, |record| record.field_count()).saturating_sub(count);
        cells.extend((left_out > 0).then(|| Cell {
            content: Content::Words(format!("… {left_out} more")),
            was: None,
            child: None,
        }));
        self.data.nodes.push(Node { label, cells, is_link: !is_vector, names: Vec::new() });
    }
}

impl Data {
    pub fn of(sides: Sides, frames: &[Frame], after: &State, room: usize) -> Data {
        let (data, claims, queue, shares) = Default::default();
        let mut forest = Forest { sides, room, data, claims, queue, shares };
        for binding in frames.iter().flat_map(|frame| frame.bindings.iter().chain(&frame.returned)) {
            let name = if binding.name.is_empty() { "result" } else { &binding.name };
            if let Some(value) = &binding.value {
                forest.claim(binding.since, Claimant::Variable(Some(name.into())), value);
            }
        }
        // What a mutation puts in a field was in the term before it, and stays where it was drawn then.
        let is_mutation = !after.effects.store.changes_at(sides.step.moment()).is_empty();
        let state = if is_mutation { &sides.step.before } else { after };
        let operands: Vec<&Value> = state.context.values.iter().take(MOST_OPERANDS).collect();
        let since = if is_mutation { sides.step.moment() } else { NEVER };
        operands.into_iter().rev().for_each(|value| forest.claim(since, Claimant::Variable(None), value));
        if let Focus::Value(result) = &after.focus {
            forest.claim(NEVER, Claimant::Variable(None), result);
        }
        while let Some(Reverse((_, index))) = forest.queue.pop() {
            if let Some(claim) = forest.claims[index].take() {
                forest.grant(claim);
            }
        }
        forest.data
    }
}
