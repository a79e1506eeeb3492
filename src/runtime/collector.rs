//! Forgets the definitions and mutations that nothing can reach.
//!
//! Reference counts free the nodes themselves. Every cycle passes through the store, so
//! removing its dead entries frees cyclic data too.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Store;
use crate::term::{
    Binding, Context, Env, Focus, Kind, Layer, Name, RecordKind, Shape, Slot, Term, Value, Variable,
};

/// A collection waits for at least this many new entries.
const LEAST_PATIENCE: usize = 4096;
/// A collection that looks at fewer nodes than this is quick.
const LITTLE_WORK: usize = 2048;

enum Item {
    Value(Value),
    Layer(Rc<Layer>),
    Term(Term),
    Shape(Shape),
}

/// A search for everything that a state can reach.
struct Reach<'a> {
    store: &'a Store,
    pending: Vec<Item>,
    /// The nodes that have been met: by a bit for its ticket if a node has one, and otherwise by its address.
    live_tickets: Vec<u64>,
    seen: FxHashSet<usize>,
    /// Shapes made for this search. If one were freed, a new node could get an address that is in `seen`.
    lent: Vec<Shape>,
    work: usize,
}

impl Store {
    /// Notes that a step made `cells` of data at once, which a dead definition might keep alive.
    pub fn note_allocation(&mut self, cells: usize) {
        self.pressure += cells / 16;
    }

    #[inline]
    pub fn is_due_for_collection(&self) -> bool {
        self.pressure > LEAST_PATIENCE + self.patience
    }

    /// Whether there may be garbage, and the last collection found little that was live.
    pub fn is_quick_to_collect(&self) -> bool {
        self.pressure > 16 && self.patience < LITTLE_WORK
    }

    /// Keeps what the top-level definitions and the term can reach.
    pub fn collect(&mut self, context: &Context, focus: &Focus) {
        let (pending, live_tickets, seen, lent, work) = Default::default();
        let mut reach = Reach { store: self, pending, live_tickets, seen, lent, work };
        for entry in self.globals.iter().flat_map(|page| page.iter().flatten()) {
            reach.value(&entry.value);
        }
        reach.context(context);
        match focus {
            Focus::Value(value) => reach.value(value),
            Focus::Frame(frame) => reach.closed(&frame.term, &frame.env),
        }
        reach.finish();
        let Reach { live_tickets, seen, work, .. } = reach;
        self.overlay.retain(&|number| {
            live_tickets.get(number / 64).is_some_and(|bits| bits >> (number % 64) & 1 == 1)
        });
        self.late.retain(|(layer, _), _| seen.contains(layer));
        // The longer a collection took, the later the next one comes. That keeps a step's average cost constant.
        (self.pressure, self.patience) = (0, work);
    }
}

impl Reach<'_> {
    fn finish(&mut self) {
        while let Some(item) = self.pending.pop() {
            match item {
                Item::Value(value) => self.inside_value(&value),
                Item::Layer(layer) => self.inside_layer(&layer),
                Item::Term(term) => self.inside_term(&term),
                Item::Shape(shape) => self.shape(&shape),
            }
        }
    }

    fn is_new(&mut self, address: usize) -> bool {
        self.work += 1;
        self.seen.insert(address)
    }

    fn has_new_ticket(&mut self, slot: &Slot) -> Option<bool> {
        let number = slot.ticket()?.number as usize;
        self.live_tickets.resize(self.live_tickets.len().max(number / 64 + 1), 0);
        let (bits, own) = (&mut self.live_tickets[number / 64], 1 << (number % 64));
        Some(std::mem::replace(bits, *bits | own) & own == 0)
    }

    fn value(&mut self, value: &Value) {
        self.work += 1;
        let Some(address) = value.address() else { return };
        if value
            .slot()
            .and_then(|slot| self.has_new_ticket(slot))
            .unwrap_or_else(|| self.seen.insert(address))
        {
            self.pending.push(Item::Value(value.clone()));
        }
    }

    fn env(&mut self, env: &Env) {
        if let Some(layer) = env.layers().next()
            && self.is_new(Rc::as_ptr(layer).addr())
        {
            self.pending.push(Item::Layer(layer.clone()));
        }
    }

    fn term(&mut self, term: &Term) {
        if self.is_new(term.address()) {
            self.pending.push(Item::Term(term.clone()));
        }
    }

    fn closed(&mut self, term: &Term, env: &Env) {
        self.term(term);
        self.env(env);
    }

    fn variable(&mut self, variable: &Rc<Variable>) {
        self.work += 1;
        if self.has_new_ticket(&variable.slot) == Some(true)
            && let Some(value) = self.store.variable(variable)
        {
            self.value(value);
        }
    }

    fn name(&mut self, name: &Name) {
        if let Name::Lifted(variable) = name {
            self.variable(variable);
        }
    }

    fn context(&mut self, context: &Context) {
        context.frames.iter().for_each(|frame| self.closed(&frame.term, &frame.env));
        context.values.iter().for_each(|value| self.value(value));
    }

    fn inside_value(&mut self, value: &Value) {
        let store = self.store;
        match value {
            Value::Pair(pair) => {
                let mut pair = pair;
                // There is no other way to a pair that has one holder, so it need not be remembered.
                while let Value::Pair(next) = store.rest(pair)
                    && Rc::strong_count(next) == 1
                    && next.slot.ticket().is_none()
                {
                    self.value(store.first(std::mem::replace(&mut pair, next)));
                }
                self.value(store.rest(pair));
                self.value(store.first(pair));
            }
            Value::Record(record) => match &record.kind {
                RecordKind::Promise(body) | RecordKind::Thunk(body) if store.forced(record).is_none() => {
                    self.closed(&body.term, &body.env)
                }
                _ => store.fields(record).for_each(|field| self.value(field)),
            },
            Value::Table(table) => {
                for (key, value) in store.table(table).entries() {
                    self.value(key);
                    self.value(value);
                }
            }
            Value::Closure(closure) => {
                self.env(&closure.env);
                closure.lambda.clauses().for_each(|clause| self.term(&clause.body));
                closure.name.iter().for_each(|name| self.name(name));
            }
            Value::Operation(operation) => self.name(&operation.name),
            Value::Continuation(context) => self.context(context),
            _ => {}
        }
    }

    fn inside_layer(&mut self, layer: &Rc<Layer>) {
        self.env(&layer.outer);
        self.store.late_definitions(layer).for_each(|variable| self.variable(variable));
        for binding in &layer.bindings {
            match binding {
                Binding::Value(value) => self.value(value),
                Binding::Lifted(variable) => self.variable(variable),
                Binding::Suspended(suspension) => self.closed(&suspension.term, &suspension.env),
            }
        }
    }

    /// A term's shape shows all its parts, so only what is never shown needs naming here.
    fn inside_term(&mut self, term: &Term) {
        term.operands.iter().for_each(|operand| self.term(operand));
        match &term.kind {
            Kind::Constant(value) => self.value(value),
            Kind::Forcing(thunk) => self.value(&Value::Record(thunk.clone())),
            Kind::Expand(expansion) => self.term(expansion),
            Kind::Resume(progress) => {
                let shape = progress.shape(&term.operands);
                self.shape(&shape);
                self.lent.push(shape);
            }
            _ => {}
        }
        self.shape(&term.written.shape);
    }

    fn shape(&mut self, shape: &Shape) {
        match shape {
            Shape::Value(value) => self.value(value),
            Shape::Part(term) => self.term(term),
            Shape::List(items) if self.is_new(Rc::as_ptr(items).addr()) => {
                self.pending.extend(items.shapes.iter().cloned().map(Item::Shape));
            }
            Shape::Prefixed(_, inner) => self.pending.push(Item::Shape((**inner).clone())),
            Shape::Under(env, inner) => {
                self.env(env);
                self.pending.push(Item::Shape((**inner).clone()));
            }
            _ => {}
        }
    }
}
