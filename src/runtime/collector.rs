//! Forgets the definitions and mutations that nothing can reach.
//!
//! Reference counts free the nodes themselves. Every cycle passes through the store, so
//! removing its dead entries frees cyclic data too.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Store;
use super::store::Key;
use crate::term::{
    Binding, Context, Env, Focus, Kind, Layer, Name, RecordKind, Shape, Term, Value, Variable,
};

/// A collection waits for at least this many new entries.
const LEAST_PATIENCE: usize = 256;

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
        self.pressure > 16 && self.patience < 4 * LEAST_PATIENCE
    }

    /// Keeps what the top-level definitions and the term can reach.
    pub fn collect(&mut self, context: &Context, focus: &Focus) {
        let mut reach =
            Reach { store: self, pending: Vec::new(), seen: FxHashSet::default(), lent: Vec::new(), work: 0 };
        for entry in self.globals.iter().flat_map(|page| page.iter().flatten()) {
            reach.value(&entry.value);
        }
        reach.context(context);
        match focus {
            Focus::Value(value) => reach.value(value),
            Focus::Frame(frame) => reach.closed(&frame.term, &frame.env),
        }
        reach.finish();
        let Reach { seen, work, .. } = reach;

        let is_live = |key: &Key| seen.contains(&key.0);
        // Removing entries keeps the rest shared with the checkpoints; copying is quicker when few survive.
        if self.overlay.keys().filter(|key| is_live(key)).count() * 2 < self.overlay.len() {
            let live = self.overlay.iter().filter(|(key, _)| is_live(key));
            self.overlay = live.map(|(key, entry)| (*key, entry.clone())).collect();
        } else {
            self.overlay.retain(|key, _| is_live(key));
        }
        self.late.retain(|key, _| is_live(key));
        // The longer a collection took, the later the next one comes. That keeps a step's average cost constant.
        (self.pressure, self.patience) = (0, work / 2);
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

    fn value(&mut self, value: &Value) {
        match value.address() {
            Some(address) if self.is_new(address) => self.pending.push(Item::Value(value.clone())),
            _ => self.work += 1,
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
        if self.is_new(Rc::as_ptr(variable).addr())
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
