//! The values of definitions, and every mutation. Values never change, so a mutation is an entry in a table here.

use std::rc::{Rc, Weak};

use im::shared_ptr::RcK;
use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use super::overlay::{Entry, Overlay};
use crate::reader::Symbol;
use crate::term::{
    Binding, Env, Fault, FaultKind, Frame, FrameNumber, Global, Kind, LateName, Layer, Moment, Name, Pair,
    Record, Slot, Stack, Table, Text, Value, Variable,
};

/// Something that a step can change.
#[derive(Clone)]
pub enum Place {
    Definition(Name),
    Data(Value),
}

/// The address of a layer, and the number of one of its definitions.
type Key = (usize, usize);

#[derive(Clone, Default)]
pub struct Store {
    pub now: Moment,
    pub(super) globals: Rc<Vec<Rc<GlobalPage>>>,
    pub(super) overlay: Overlay,
    /// The definitions that CS 61A has added to each layer of substitutions, numbered from 0.
    pub(super) late: im::GenericHashMap<Key, (Rc<Variable>, Weak<Layer>), FxBuildHasher, RcK>,
    /// Whether a list may have been cut or tied into a loop since it was made.
    is_relinked: bool,
    may_be_cyclic: bool,
    /// The next suffix for lifted names, and the author's own names that it must not make.
    pub(super) suffix: u64,
    pub(super) avoided: Rc<rustc_hash::FxHashSet<(Symbol, u64)>>,
    /// The newest frame, and how many continuations have been captured.
    pub frame: FrameNumber,
    pub captures: u64,
    /// What the step at this moment changed.
    latest: (Moment, Vec<Place>),
    /// How much may have become garbage since the last collection, and how much justifies the next.
    pub(super) pressure: usize,
    pub(super) patience: usize,
}

/// Top-level definitions are kept in pages, so that changing one does not copy them all.
pub(super) type GlobalPage = [Option<Entry>; PAGE];
const PAGE: usize = 32;

impl Store {
    #[inline]
    fn global_entry(&self, global: &Global) -> Option<&Entry> {
        self.globals.get(global.slot / PAGE)?[global.slot % PAGE].as_ref()
    }

    /// The value that the program has given a top-level name.
    #[inline]
    pub fn global(&self, global: &Global) -> Option<&Value> {
        self.global_entry(global).map(|entry| &entry.value)
    }

    /// The value of every top-level name of every file, by slot.
    pub fn global_values(&self) -> impl Iterator<Item = Option<&Value>> {
        self.globals.iter().flat_map(|page| page.iter()).map(|entry| entry.as_ref().map(|entry| &entry.value))
    }

    #[inline]
    pub fn variable(&self, variable: &Rc<Variable>) -> Option<&Value> {
        self.read(&variable.slot, 0)
    }

    pub fn definition<'a>(&'a self, name: &'a Name) -> Option<&'a Value> {
        match name {
            Name::Global(global) => self.global(global).or(global.initial.as_ref()),
            Name::Lifted(variable) => self.variable(variable),
        }
    }

    pub fn define(&mut self, name: &Name, value: Value) {
        match name {
            Name::Lifted(variable) => self.write(&variable.slot, 0, value),
            Name::Global(global) => {
                let pages = Rc::make_mut(&mut self.globals);
                if pages.len() <= global.slot / PAGE {
                    pages.resize(global.slot / PAGE + 1, Rc::default());
                }
                Rc::make_mut(&mut pages[global.slot / PAGE])[global.slot % PAGE] =
                    Some(Entry { value, changed: self.now });
            }
        }
    }

    /// Defines `name` as part of a step, which then shows the definition.
    pub fn assign(&mut self, name: Name, value: Value) {
        self.define(&name, value);
        self.note(Place::Definition(name));
    }

    #[inline]
    pub fn first<'a>(&'a self, pair: &'a Rc<Pair>) -> &'a Value {
        self.read(&pair.slot, 0).unwrap_or(&pair.initial_first)
    }

    #[inline]
    pub fn rest<'a>(&'a self, pair: &'a Rc<Pair>) -> &'a Value {
        self.read(&pair.slot, 1).unwrap_or(&pair.initial_rest)
    }

    #[inline]
    pub fn field<'a>(&'a self, record: &'a Rc<Record>, index: usize) -> &'a Value {
        self.read(&record.slot, index).unwrap_or(&record.initial_fields[index])
    }

    pub fn fields<'a>(
        &'a self,
        record: &'a Rc<Record>,
    ) -> impl DoubleEndedIterator<Item = &'a Value> + ExactSizeIterator {
        (0..record.field_count()).map(|index| self.field(record, index))
    }

    pub fn text<'a>(&'a self, text: &'a Rc<Text>) -> &'a Text {
        match self.read(&text.slot, 0) {
            Some(Value::String(present)) => present,
            _ => text,
        }
    }

    pub fn table<'a>(&'a self, table: &'a Rc<Table>) -> &'a Table {
        match self.read(&table.slot, 0) {
            Some(Value::Table(present)) => present,
            _ => table,
        }
    }

    /// The value of a promise that has been forced.
    pub fn forced<'a>(&'a self, promise: &'a Rc<Record>) -> Option<&'a Value> {
        self.read(&promise.slot, 0)
    }

    /// Remembers a promise's value. That is no mutation that a reader needs pointing out.
    pub fn fulfil(&mut self, promise: &Rc<Record>, value: Value) {
        self.may_be_cyclic = true;
        self.write(&promise.slot, 0, value);
    }

    /// Notes that work on `thunk` begins, under `depth` frames.
    pub fn begin_forcing(&mut self, thunk: &Rc<Record>, depth: usize) {
        self.write(&thunk.slot, 1, depth.into());
    }

    /// How many of `frames` are inside `thunk`, if it is being worked on. An error may have abandoned that work.
    pub fn frames_inside(&self, thunk: &Rc<Record>, frames: &Stack<Frame>) -> Option<usize> {
        let inside = frames.height().checked_sub(self.field(thunk, 1).as_natural()? + 1)?;
        matches!(&frames.iter().nth(inside)?.term.kind, Kind::Forcing(own) if Rc::ptr_eq(own, thunk))
            .then_some(inside)
    }

    pub fn name_thunk(&mut self, thunk: &Rc<Record>, name: &Name) {
        self.write(&thunk.slot, 2, Value::symbol(&name.to_string()));
    }

    pub fn thunk_name(&self, thunk: &Rc<Record>) -> Option<Symbol> {
        if let Value::Symbol(name) = self.field(thunk, 2) { Some(*name) } else { None }
    }

    pub fn set_first(&mut self, pair: &Rc<Pair>, value: Value) {
        self.mutate(&pair.slot, 0, value, Value::Pair(pair.clone()));
    }

    pub fn set_rest(&mut self, pair: &Rc<Pair>, value: Value) {
        self.is_relinked = true;
        self.mutate(&pair.slot, 1, value, Value::Pair(pair.clone()));
    }

    pub fn set_field(&mut self, record: &Rc<Record>, index: usize, value: Value) {
        self.mutate(&record.slot, index, value, Value::Record(record.clone()));
    }

    pub fn replace_text(&mut self, text: &Rc<Text>, contents: String) {
        self.mutate(&text.slot, 0, contents.into(), Value::String(text.clone()));
    }

    /// `change` gets the contents, which are copied only as far as an earlier state shares them.
    pub fn change_table(&mut self, table: &Rc<Table>, change: impl FnOnce(&mut Table)) {
        if self.read(&table.slot, 0).is_none() {
            self.write(&table.slot, 0, Value::Table(table.clone()));
        }
        if let Some(Entry { value: Value::Table(contents), changed }) = self.overlay.first_field(&table.slot)
        {
            *changed = self.now;
            change(Rc::make_mut(contents));
        }
        self.may_be_cyclic = true;
        self.note(Place::Data(Value::Table(table.clone())));
    }

    /// What `name` means in `layer`, counting what a CS 61A `define` or `set!` has put there.
    pub fn late_binding(&self, layer: &Rc<Layer>, name: Symbol) -> Option<Binding> {
        match self.late_definitions(layer).find(|variable| variable.name == name) {
            Some(variable) => Some(Binding::Lifted(variable.clone())),
            None => layer.bindings.get(layer.scope.position(name.into())?).cloned(),
        }
    }

    /// What a CS 61A name means under `env`, unless it is a top-level name.
    pub fn late_binding_in(&self, env: &Env, name: &LateName) -> Option<Binding> {
        env.layers().find_map(|layer| self.late_binding(layer, name.global.name))
    }

    pub fn late_definitions<'a>(&'a self, layer: &Rc<Layer>) -> impl Iterator<Item = &'a Rc<Variable>> {
        let (address, count) =
            (Rc::as_ptr(layer).addr(), if layer.scope.has_late_definitions.get() { usize::MAX } else { 0 });
        (0..count).map_while(move |index| self.late.get(&(address, index))).map(|(variable, _)| variable)
    }

    pub fn add_late_definition(&mut self, layer: &Rc<Layer>, variable: Rc<Variable>) {
        let index = self.late_definitions(layer).count();
        layer.scope.has_late_definitions.set(true);
        self.late.insert((Rc::as_ptr(layer).addr(), index), (variable, Rc::downgrade(layer)));
    }

    /// Forgets every definition and mutation since `earlier`. Time and the suffixes of lifted names go on.
    pub fn go_back_to(&mut self, earlier: &Store) {
        *self = Store { now: self.now, suffix: self.suffix, frame: self.frame, ..earlier.clone() };
    }

    /// Whether nothing has been defined or mutated since `earlier`.
    pub fn is_as(&self, earlier: &Store) -> bool {
        Rc::ptr_eq(&self.globals, &earlier.globals) && self.overlay.is(&earlier.overlay)
    }

    /// Whether any local variable has been lifted, or any data mutated.
    pub fn has_state(&self) -> bool {
        self.suffix > 0 || self.may_be_cyclic
    }

    /// Only a mutation or a forced promise can close a cycle.
    pub fn may_be_cyclic(&self) -> bool {
        self.may_be_cyclic
    }

    /// What the step at `moment` changed, if it was the latest to change anything.
    pub fn changes_at(&self, moment: Moment) -> &[Place] {
        if self.latest.0 == moment { &self.latest.1 } else { &[] }
    }

    /// When `place` was last defined or mutated.
    pub fn last_change(&self, place: &Place) -> Option<Moment> {
        let (slot, fields) = match place {
            Place::Definition(Name::Global(global)) => {
                return self.global_entry(global).map(|entry| entry.changed);
            }
            Place::Definition(Name::Lifted(variable)) => (&variable.slot, 1),
            Place::Data(Value::Record(record)) => (&record.slot, record.field_count()),
            Place::Data(value) => (value.slot()?, 2),
        };
        (0..fields).filter_map(|field| self.overlay.get(slot, field)).map(|entry| entry.changed).max()
    }

    /// When this field of `node` was last mutated, if it ever was.
    pub fn mutation_of(&self, node: &Value, field: usize) -> Option<Moment> {
        self.overlay.get(node.slot()?, field).map(|entry| entry.changed)
    }

    /// The values that an expression has, if it gave `value`. Only `values` gives other than one.
    pub fn spread(&self, value: &Value) -> SmallVec<[Value; 2]> {
        value
            .as_values()
            .map_or_else(|| smallvec![value.clone()], |values| self.fields(values).cloned().collect())
    }

    /// As [`Store::spread`], where there must be `count` of them.
    pub fn spread_to(&self, count: usize, value: &Value) -> Result<SmallVec<[Value; 2]>, Fault> {
        match value.value_count() {
            given if given == count => Ok(self.spread(value)),
            given => Err(FaultKind::ValueCount { expected: count, given }.into()),
        }
    }

    /// Whether `value` is a chain of pairs that ends in the empty list.
    pub fn is_list(&self, value: &Value) -> bool {
        match value {
            Value::Pair(pair) if !self.is_relinked => pair.was_list,
            _ => matches!(self.end_of(value), Some(Value::Empty)),
        }
    }

    /// What a chain of pairs ends in, unless it is a loop.
    pub fn end_of<'a>(&'a self, value: &'a Value) -> Option<&'a Value> {
        let (mut here, mut landmark) = (value, 0);
        for count in 1usize.. {
            let Value::Pair(pair) = here else { break };
            let address = Rc::as_ptr(pair).addr();
            if address == landmark {
                return None;
            } else if count.is_power_of_two() {
                landmark = address;
            }
            here = self.rest(pair);
        }
        Some(here)
    }

    /// The items of a chain of pairs. On a loop it never ends: ask [`Store::is_list`] first.
    pub fn items<'a>(&'a self, list: &'a Value) -> impl Iterator<Item = &'a Value> {
        std::iter::successors(list.as_pair(), |pair| self.rest(pair).as_pair()).map(|pair| self.first(pair))
    }

    #[inline(always)]
    fn read(&self, slot: &Slot, field: usize) -> Option<&Value> {
        self.overlay.get(slot, field).map(|entry| &entry.value)
    }

    fn write(&mut self, slot: &Slot, field: usize, value: Value) {
        self.pressure += usize::from(self.overlay.set(slot, field, Entry { value, changed: self.now }));
    }

    fn mutate(&mut self, slot: &Slot, field: usize, value: Value, whole: Value) {
        self.may_be_cyclic = true;
        self.write(slot, field, value);
        self.note(Place::Data(whole));
    }

    fn note(&mut self, place: Place) {
        let (moment, places) = &mut self.latest;
        if *moment != self.now {
            *moment = self.now;
            places.clear();
        }
        // Filling a vector is one change, however many fields it has.
        if places.last().is_none_or(|last| last.address() != place.address()) {
            places.push(place);
        }
    }
}

impl Place {
    pub fn address(&self) -> Option<usize> {
        match self {
            Place::Definition(name) => Some(name.address()),
            Place::Data(value) => value.address(),
        }
    }
}
