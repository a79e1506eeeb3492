//! The frames of a state, with their bindings.

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::data::{inside, is_node};
use super::{Sides, function_name, words};
use crate::debug::active_calls;
use crate::print::Printer;
use crate::reduce::{State, Watch};
use crate::runtime::Place;
use crate::term::{self, Env, Focus, FrameNumber, Layer, Moment, Name, RecordKind, ScopeKind, Value};
use crate::trace::Step;

/// No more values than this are searched for the frames that functions keep.
const MOST_SEARCHED: usize = 5000;

pub struct Frame {
    pub number: FrameNumber,
    /// Such as `E1`.
    pub name: String,
    pub parent: Option<(FrameNumber, String)>,
    /// The function or the form that made it.
    pub maker: String,
    pub standing: Standing,
    pub is_new: bool,
    pub bindings: Vec<Binding>,
    /// The value that its call has just given.
    pub returned: Option<Binding>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    Current,
    Reached,
    Unreached,
}

pub struct Binding {
    pub name: String,
    /// What the term adds to the name, if the variable is lifted.
    pub suffix: String,
    /// None while it waits for its definition, or is an expression that has yet to be evaluated.
    pub value: Option<Value>,
    pub content: Content,
    /// When it got that value.
    pub since: Moment,
    pub change: Change,
}

pub enum Content {
    Words(String),
    /// A top-level function under its own name.
    Function(String),
    /// Data that is drawn as a node, with words for it in case it is not.
    Node(String),
}

pub enum Change {
    None,
    Made,
    /// From a value with these words.
    From(String),
}

/// The state after a step, once the definitions that take no step have been made.
pub struct Settled {
    pub state: State,
    /// The values that filled holes on the way, each with its depth.
    fillings: Vec<(usize, Value)>,
}

impl Watch for Vec<(usize, Value)> {
    fn filled(&mut self, depth: usize, value: &Value) {
        self.push((depth, value.clone()));
    }
}

impl Settled {
    pub fn after(step: &Step) -> Settled {
        let (mut state, mut fillings) = (step.after.clone(), Vec::new());
        state.find_redex_watching(&mut fillings);
        Settled { state, fillings }
    }

    /// The calls that `step` ended, each with its value.
    fn returns(&self, step: &Step, most: usize) -> Vec<(Rc<Layer>, Value)> {
        let mut calls = active_calls(
            if matches!(step.after.focus, Focus::Value(_)) { &step.before } else { &step.after },
            most,
        )
        .0;
        calls.dedup_by_key(|call| call.depth);
        let value_at = |depth: usize| {
            self.fillings.iter().find(|(own, _)| *own == depth).map(|(_, value)| value.clone())
        };
        calls.into_iter().filter_map(|call| Some((call.layer, value_at(call.depth)?))).collect()
    }
}

/// The layers that can be reached, by frame, the nearest to the redex first until there are too many.
struct Reach<'a> {
    printer: Printer<'a>,
    layers: BTreeMap<FrameNumber, Vec<Rc<Layer>>>,
    most: usize,
    has_more: bool,
    pending: VecDeque<Value>,
    seen: FxHashSet<usize>,
}

impl Reach<'_> {
    /// A frame comes with all that enclose it, or not at all.
    fn add(&mut self, innermost: &Rc<Layer>) {
        if self.layers.len() >= self.most && !self.layers.contains_key(&innermost.frame) {
            self.has_more = true;
            return;
        }
        for layer in std::iter::once(innermost).chain(innermost.outer.layers()) {
            if !self.seen.insert(Rc::as_ptr(layer).addr()) {
                return;
            }
            self.layers.entry(layer.frame).or_default().push(layer.clone());
            self.pending.extend(
                variables(layer, &self.printer)
                    .into_iter()
                    .filter_map(|(_, binding)| value_of(&binding, &self.printer)),
            );
        }
    }

    fn add_env(&mut self, env: &Env) {
        if let Some(innermost) = env.layers().next() {
            self.add(innermost);
        }
    }

    fn follow_values(&mut self) {
        while let Some(value) = self.pending.pop_front().filter(|_| self.seen.len() < MOST_SEARCHED) {
            if !value.address().is_some_and(|address| self.seen.insert(address)) {
                continue;
            }
            match (&value, value.as_record().map(|record| (record, &record.kind))) {
                (Value::Closure(function), _) => self.add_env(&function.env),
                (Value::Continuation(context), _) => {
                    context.frames.iter().take(self.most).for_each(|frame| self.add_env(&frame.env))
                }
                (_, Some((promise, RecordKind::Promise(body))))
                    if self.printer.store.forced(promise).is_none() =>
                {
                    self.add_env(&body.env)
                }
                _ => self.pending.extend(inside(&value, self.printer.store, MOST_SEARCHED)),
            }
        }
    }
}

/// Each name of a layer, with those that CS 61A has defined in it since.
fn variables(layer: &Rc<Layer>, printer: &Printer) -> Vec<(&'static str, term::Binding)> {
    let late: Vec<_> = printer
        .store
        .late_definitions(layer)
        .map(|variable| (variable.name.as_str(), term::Binding::Lifted(variable.clone())))
        .collect();
    let own = layer.scope.locals().map(|local| local.name().as_str()).zip(layer.bindings.iter().cloned());
    let mut all: Vec<_> = own.collect();
    for (name, binding) in late {
        match all.iter_mut().find(|(own, _)| *own == name) {
            Some(parameter) => parameter.1 = binding,
            None => all.push((name, binding)),
        }
    }
    all
}

fn value_of(binding: &term::Binding, printer: &Printer) -> Option<Value> {
    match binding {
        term::Binding::Value(value) => Some(value.clone()),
        term::Binding::Lifted(variable) => printer.store.variable(variable).cloned(),
        term::Binding::Suspended(_) => None,
    }
}

impl Sides<'_> {
    fn holding(&self, name: &str, value: Option<Value>, since: Moment) -> Binding {
        let content = match &value {
            Some(node) if is_node(node, &self.after) => Content::Node(words(node, &self.after)),
            Some(value) => Content::Words(words(value, &self.after)),
            None => Content::Words("?".into()),
        };
        Binding { name: name.into(), suffix: String::new(), value, content, since, change: Change::None }
    }

    fn definition(&self, name: &Name) -> Binding {
        let [was, is] = [self.before, self.after].map(|printer| match name {
            Name::Global(global) => printer.store.global(global).cloned(),
            Name::Lifted(variable) => printer.store.variable(variable).cloned(),
        });
        let change = match (&was, &is) {
            (None, Some(_)) => Change::Made,
            (Some(was), Some(is)) if !was.eqv(is) => Change::From(words(was, &self.before)),
            _ => Change::None,
        };
        let since = self.after.store.last_change(&Place::Definition(name.clone())).unwrap_or_default();
        let (stem, shown) = (name.stem().as_str(), self.after.name(name));
        let (stem, suffix) = shown.strip_prefix(stem).map_or((&*shown, ""), |suffix| (stem, suffix));
        Binding { suffix: suffix.into(), change, ..self.holding(stem, is, since) }
    }

    fn local(&self, layer: &Rc<Layer>, name: &str, binding: term::Binding) -> Binding {
        match binding {
            term::Binding::Value(value) => self.holding(name, Some(value), layer.born),
            term::Binding::Lifted(variable) => self.definition(&Name::Lifted(variable)),
            term::Binding::Suspended(argument) => {
                let content = Content::Words(self.after.term(&argument.term, &argument.env).text);
                Binding { content, ..self.holding(name, None, layer.born) }
            }
        }
    }

    fn globals(&self) -> Vec<Binding> {
        let globals = self.step.before.program.names.borrow().globals().into_iter();
        let bindings = globals.map(|global| self.definition(&Name::Global(global)));
        let mut bindings: Vec<Binding> =
            bindings.filter(|binding| !matches!(binding.value, None | Some(Value::Operation(_)))).collect();
        for binding in &mut bindings {
            if let (Some(Value::Closure(function)), Content::Words(words)) =
                (&binding.value, &binding.content)
                && function.env.frame() == FrameNumber::default()
                && function.lambda.name.is_some_and(|own| own.as_str() == binding.name)
            {
                binding.content = Content::Function(words.clone());
            }
        }
        bindings.sort_by_key(|binding| !matches!(binding.content, Content::Function(_)));
        bindings
    }
}

/// In the order of their numbers, the top level first. Also says whether some are left out.
pub fn frames(sides: Sides, settled: &Settled, recent: Vec<Rc<Layer>>, room: usize) -> (Vec<Frame>, bool) {
    let (state, printer, most) = (&settled.state, sides.after, 2 * room);
    let (globals, returns) = (sides.globals(), settled.returns(sides.step, most));
    let (layers, pending, seen) = Default::default();
    let mut reach = Reach { printer, layers, most, has_more: false, pending, seen };
    let redex = if let Focus::Frame(redex) = &state.focus { Some(redex) } else { None };
    if let Some(redex) = redex {
        reach.add_env(&redex.env);
    }
    returns.iter().for_each(|(layer, _)| reach.add(layer));
    reach.pending.extend(globals.iter().filter_map(|binding| binding.value.clone()));
    reach.pending.extend(settled.fillings.iter().map(|(_, value)| value.clone()));
    reach.follow_values();
    state.context.frames.iter().take(MOST_SEARCHED).for_each(|frame| reach.add_env(&frame.env));
    reach.pending.extend(state.context.values.iter().take(MOST_SEARCHED).cloned());
    reach.follow_values();
    let reached: FxHashSet<FrameNumber> = reach.layers.keys().copied().collect();
    recent.iter().rev().for_each(|layer| reach.add(layer));

    let current = redex.map(|redex| redex.env.frame()).unwrap_or_default();
    let blank = |number: FrameNumber| Frame {
        number,
        name: printer.frame(number),
        parent: None,
        maker: String::new(),
        standing: match number {
            _ if number == current => Standing::Current,
            _ if number == FrameNumber::default() || reached.contains(&number) => Standing::Reached,
            _ => Standing::Unreached,
        },
        is_new: number > sides.before.store.frame,
        bindings: Vec::new(),
        returned: None,
    };
    let mut frames = vec![Frame { bindings: globals, ..blank(FrameNumber::default()) }];
    for (number, mut layers) in reach.layers {
        layers.sort_by_key(|layer| layer.born);
        let first = &layers[0];
        let maker = match first.scope.kind {
            ScopeKind::Function(name) => function_name(name),
            ScopeKind::Block
                if first.bindings.iter().all(|binding| matches!(binding, term::Binding::Lifted(_)))
                    && !first.scope.has_assigned() =>
            {
                "local"
            }
            ScopeKind::Block => "let",
        };
        let bindings = layers.iter().flat_map(|layer| {
            variables(layer, &printer).into_iter().map(|(name, binding)| sides.local(layer, name, binding))
        });
        let returned = returns.iter().find(|(layer, _)| layer.frame == number);
        frames.push(Frame {
            parent: Some((first.outer.frame(), printer.frame(first.outer.frame()))),
            maker: maker.into(),
            bindings: bindings.collect(),
            returned: returned.map(|(_, value)| sides.holding("", Some(value.clone()), state.moment())),
            ..blank(number)
        });
    }
    (frames, reach.has_more)
}
