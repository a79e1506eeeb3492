//! Fits a pattern to values, terms and frames as they stand, without printing them.

use std::cell::Cell;

use smallvec::SmallVec;

use super::pattern::Pattern;
use crate::debug::observer::{is_named, top_level_name};
use crate::reader::Symbol;
use crate::reduce::State;
use crate::runtime::Store;
use crate::term::{Binding, Env, Focus, Frame, Kind, Name, RecordKind, Shape, Term, Value};

/// A frame with more finished operands than this is not looked at on every step inside it.
const MOST_OPERANDS_AROUND: usize = 64;

/// A term, with what steps have made of its operands.
#[derive(Clone, Copy)]
struct Node<'a> {
    term: &'a Term,
    env: &'a Env,
    values: &'a [&'a Value],
    /// What is in the place of the next operand, if this is a frame of the context.
    hole: Option<&'a Node<'a>>,
    is_redex: bool,
}

#[derive(Clone, Copy)]
enum Subject<'a> {
    /// With the term that it came from, if it is an operand.
    Value(&'a Value, Option<&'a Term>),
    Node(Node<'a>),
    /// A part of the node's text.
    Shape(&'a Shape, Node<'a>),
}

struct Fitter<'s> {
    store: &'s Store,
    /// Whether the redex has met a part of the pattern that is no hole.
    has_met_redex: Cell<bool>,
}

impl<'a> Node<'a> {
    fn untouched(term: &'a Term, env: &'a Env) -> Node<'a> {
        Node { term, env, values: &[], hole: None, is_redex: false }
    }

    fn operand(self, index: usize) -> Subject<'a> {
        let term = &self.term.operands[index];
        match (self.values.get(index), self.hole) {
            (Some(value), _) => Subject::Value(value, Some(term)),
            (None, Some(inner)) if index == self.values.len() => Subject::Node(*inner),
            _ => Subject::Node(Node::untouched(term, self.env)),
        }
    }

    fn is_call(self) -> bool {
        matches!(self.term.kind, Kind::Call | Kind::LazyCall | Kind::NeedCall | Kind::LateCall(..))
    }
}

impl Pattern {
    pub fn fits_value(&self, value: &Value, store: &Store) -> bool {
        Fitter { store, has_met_redex: Cell::new(false) }.fits_value(self, value)
    }

    /// Whether this is the focus, one of its operands, or the focus within fewer than `height` frames.
    #[inline]
    pub fn fits_focus(&self, state: &State, height: usize) -> bool {
        let fitter = Fitter { store: &state.effects.store, has_met_redex: Cell::new(false) };
        let redex = match &state.focus {
            Focus::Value(value) => return fitter.fits_value(self, value),
            Focus::Frame(redex) => redex,
        };
        let (mut frames, mut values) = (state.context.frames.iter(), state.context.values.iter());
        state.context.values.iter().take(redex.done).any(|operand| fitter.fits_value(self, operand))
            || height > 0 && fitter.fits_outward(self, redex, None, &mut frames, &mut values, height)
    }
}

impl Fitter<'_> {
    fn fits_outward<'c>(
        &self,
        pattern: &Pattern,
        frame: &Frame,
        hole: Option<&Node>,
        frames: &mut impl Iterator<Item = &'c Frame>,
        values: &mut impl Iterator<Item = &'c Value>,
        height: usize,
    ) -> bool {
        let mut own: SmallVec<[&Value; 4]> = SmallVec::new();
        values.by_ref().take(frame.done).for_each(|value| own.push(value));
        own.reverse();
        let node = Node { term: &frame.term, env: &frame.env, values: &own, hole, is_redex: hole.is_none() };
        self.has_met_redex.set(false);
        self.fits_node(pattern, node) && self.has_met_redex.get()
            || height > 1
                && frames.next().is_some_and(|outer| {
                    outer.done <= MOST_OPERANDS_AROUND
                        && self.fits_outward(pattern, outer, Some(&node), frames, values, height - 1)
                })
    }

    fn fits(&self, pattern: &Pattern, subject: Subject) -> bool {
        match (pattern, subject) {
            (Pattern::Hole | Pattern::More, _) => true,
            (Pattern::Name(name), Subject::Value(_, Some(term))) if is_written_as(term, *name) => true,
            (_, Subject::Value(value, _)) => self.fits_value(pattern, value),
            (_, Subject::Node(node)) => self.fits_node(pattern, node),
            (_, Subject::Shape(shape, node)) => self.fits_shape(pattern, shape, node),
        }
    }

    fn fits_all<'a>(&self, patterns: &[Pattern], mut subjects: impl Iterator<Item = Subject<'a>>) -> bool {
        patterns.iter().all(|pattern| {
            matches!(pattern, Pattern::More)
                || subjects.next().is_some_and(|subject| self.fits(pattern, subject))
        }) && (matches!(patterns.last(), Some(Pattern::More)) || subjects.next().is_none())
    }

    #[inline]
    fn fits_value(&self, pattern: &Pattern, value: &Value) -> bool {
        match (pattern, value) {
            (Pattern::Hole | Pattern::More, _) => true,
            (Pattern::Name(name), _) => is_named(value, *name),
            // `0.1` is exact in some languages and inexact in others.
            (Pattern::Literal(Value::Number(a)), Value::Number(b)) => {
                a.eqv(b) || (!a.is_exact() && a.is_real() && b.is_real() && a.to_f64() == b.to_f64())
            }
            (Pattern::Literal(Value::String(a)), Value::String(b)) => {
                a.as_str() == self.store.text(b).as_str()
            }
            (Pattern::Literal(literal), _) => literal.eqv(value),
            (Pattern::List(items, tail), _) => self.fits_chain(items, tail, Subject::Value(value, None)),
            (Pattern::Form(items), Value::Record(_) | Value::Closure(_)) => {
                self.fits_compound(items, pattern, value)
            }
            (Pattern::Form(_), _) => false,
        }
    }

    fn fits_compound(&self, items: &[Pattern], whole: &Pattern, value: &Value) -> bool {
        match (items, value) {
            ([Pattern::Name(head), fields @ ..], Value::Record(record)) => {
                let is_constructor = match &record.kind {
                    RecordKind::Struct(kind) => kind.constructor == *head,
                    RecordKind::Vector(_) => head.as_str() == "vector",
                    RecordKind::Box => head.as_str() == "box",
                    RecordKind::MutablePair => head.as_str() == "mcons",
                    _ => false,
                };
                is_constructor
                    && self
                        .fits_all(fields, self.store.fields(record).map(|field| Subject::Value(field, None)))
            }
            ([Pattern::Name(head), ..], Value::Closure(closure))
                if matches!(head.as_str(), "lambda" | "λ" | "mu") =>
            {
                self.fits_shape(
                    whole,
                    &closure.lambda.shape,
                    Node::untouched(&closure.lambda.body, &closure.env),
                )
            }
            _ => false,
        }
    }

    /// A list may be a value, or calls of `list` and `cons` that are still being worked on.
    fn fits_chain(&self, items: &[Pattern], tail: &Option<Box<Pattern>>, subject: Subject) -> bool {
        let is_call_of = |node: Node, name| {
            node.is_call() && self.fits(&Pattern::Name(Symbol::new(name)), node.operand(0))
        };
        match (items.split_first(), tail, subject) {
            (None, Some(tail), _) => self.fits(tail, subject),
            (None, None, Subject::Value(value, _)) => matches!(value, Value::Empty),
            (Some((first, rest)), _, Subject::Value(Value::Pair(pair), _)) => {
                self.fits_value(first, self.store.first(pair))
                    && self.fits_chain(rest, tail, Subject::Value(self.store.rest(pair), None))
            }
            (_, _, Subject::Node(node)) if !node.is_call() => {
                self.through_variable(node, |subject| self.fits_chain(items, tail, subject)).unwrap_or(false)
            }
            (Some((first, rest)), _, Subject::Node(node))
                if node.term.operands.len() == 3 && is_call_of(node, "cons") =>
            {
                self.meet(node);
                self.fits(first, node.operand(1)) && self.fits_chain(rest, tail, node.operand(2))
            }
            (_, _, Subject::Node(node)) if is_call_of(node, "list") => {
                self.meet(node);
                let count = node.term.operands.len() - 1;
                let is_open = matches!(tail.as_deref(), Some(Pattern::Hole));
                (is_open || (tail.is_none() && count == items.len()))
                    && self.fits_all(items, (1..=count).take(items.len()).map(|index| node.operand(index)))
            }
            _ => false,
        }
    }

    fn meet(&self, node: Node) {
        self.has_met_redex.set(self.has_met_redex.get() || node.is_redex);
    }

    /// Asks about what a literal or a substituted variable stands for, if the node is one.
    fn through_variable(&self, node: Node, ask: impl FnOnce(Subject) -> bool) -> Option<bool> {
        let binding = match &node.term.kind {
            Kind::Constant(value) | Kind::Predefined(value) => {
                return Some(ask(Subject::Value(value, Some(node.term))));
            }
            Kind::Closed(closed) => Binding::Suspended(closed.clone()),
            Kind::Local(local) => node.env.lookup(local)?.clone(),
            Kind::Late(late) => {
                node.env.layers().find_map(|layer| self.store.late_binding(layer, late.global.name))?
            }
            _ => return None,
        };
        match &binding {
            Binding::Value(value) => Some(ask(Subject::Value(value, None))),
            Binding::Suspended(argument) => {
                Some(ask(Subject::Node(Node::untouched(&argument.term, &argument.env))))
            }
            Binding::Lifted(_) => None,
        }
    }

    fn fits_node(&self, pattern: &Pattern, node: Node) -> bool {
        match pattern {
            Pattern::List(items, tail) => self.fits_chain(items, tail, Subject::Node(node)),
            Pattern::Form(items) if node.is_call() => {
                self.meet(node);
                self.fits_all(items, (0..node.term.operands.len()).map(|index| node.operand(index)))
            }
            _ if let Some(fits) = self.through_variable(node, |subject| self.fits(pattern, subject)) => fits,
            Pattern::Name(name) => match &node.term.kind {
                Kind::Local(local) => match node.env.lookup(local) {
                    Some(Binding::Lifted(variable))
                        if Name::Lifted(variable.clone()).to_string() == name.as_str() =>
                    {
                        true
                    }
                    _ => local.name() == *name,
                },
                Kind::Late(late) => late.global.name == *name,
                _ => is_written_as(node.term, *name),
            },
            Pattern::Form(items) => {
                self.meet(node);
                let (shapes, dropped) = (node.term.written.shape.items(), &node.term.written.dropped);
                if let Kind::Resume(progress) = &node.term.kind {
                    return self.fits_shape(pattern, &progress.shape(&node.term.operands), node);
                }
                let kept = shapes
                    .iter()
                    .take(dropped.start as usize)
                    .chain(shapes.iter().skip(dropped.end as usize));
                !shapes.is_empty() && self.fits_all(items, kept.map(|shape| Subject::Shape(shape, node)))
            }
            _ => false,
        }
    }

    fn fits_shape(&self, pattern: &Pattern, shape: &Shape, node: Node) -> bool {
        match (pattern, shape) {
            (_, Shape::Part(part)) => {
                let begun = node.values.len() + usize::from(node.hole.is_some());
                let index = node.term.operands[..begun].iter().position(|operand| operand.is(part));
                self.fits(
                    pattern,
                    index.map_or(Subject::Node(Node::untouched(part, node.env)), |index| node.operand(index)),
                )
            }
            (_, Shape::Value(value)) => self.fits_value(pattern, value),
            (_, Shape::Under(env, inner)) => self.fits_shape(pattern, inner, Node::untouched(node.term, env)),
            (Pattern::Name(name), Shape::Word(word) | Shape::Name(word)) => name == word,
            (Pattern::Name(name), Shape::Binder(local)) => *name == local.name(),
            (Pattern::Form(items), Shape::List(list)) => {
                self.fits_all(items, list.shapes.iter().map(|shape| Subject::Shape(shape, node)))
            }
            (Pattern::List(items, None), Shape::List(list)) => items.is_empty() && list.shapes.is_empty(),
            _ => false,
        }
    }
}

fn is_written_as(term: &Term, name: Symbol) -> bool {
    top_level_name(term) == Some(name)
        || matches!(term.written.shape, Shape::Name(written) if written == name)
}
