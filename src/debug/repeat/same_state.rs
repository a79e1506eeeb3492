//! Whether two states of a run are the same but for the names of lifted variables and the addresses of data.
//!
//! `eq?` and mutation tell equal data apart, so the nodes of one state must match those of the other one to one.

use std::collections::VecDeque;
use std::mem::discriminant;
use std::ops::Deref;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::Lookup;
use crate::number::Number;
use crate::reduce::State;
use crate::runtime::Store;
use crate::term::{
    Binding, Context, Env, Flavour, Focus, Frame, Kind, Layer, Name, Order, Record, RecordKind, Shape,
    Template, Term, Value, Variable,
};

/// About what it costs, in steps, to take a step and to find that two states differ.
pub const USUAL_WORK: u64 = 16;
/// States with more parts than this are not found to be alike.
const MOST_PARTS: u64 = 1_000_000;

enum Parts {
    Values(Value, Value),
    Layers(Rc<Layer>, Rc<Layer>),
    Variables(Rc<Variable>, Rc<Variable>),
    Terms(Term, Term),
    Shapes(Shape, Shape),
}

struct Comparison<'a> {
    stores: [&'a Store; 2],
    /// What most often differs is compared first, and the program's text last.
    data: VecDeque<Parts>,
    text: Vec<Parts>,
    /// The address in the other state of each node that has been met, from either side.
    partners: [FxHashMap<usize, usize>; 2],
    terms: FxHashSet<(usize, usize)>,
    /// Shapes made for this comparison. They are kept so that no address is used twice.
    lent: Vec<Shape>,
    work: u64,
}

/// Both states must have found their redexes. What the comparison costs is added to `work`.
pub fn are_alike(a: &State, b: &State, work: &mut u64) -> bool {
    let outline = |state: &State| (state.depth(), state.context.values.height());
    outline(a) == outline(b) && compare(a, b, Reach::Everything, work)
}

/// Likewise, but for the contexts that wait for the redexes.
pub fn have_like_redexes(a: &State, b: &State, work: &mut u64) -> bool {
    compare(a, b, Reach::Redex, work)
}

#[derive(Clone, Copy)]
enum Reach {
    Everything,
    Redex,
}

fn compare(a: &State, b: &State, reach: Reach, work: &mut u64) -> bool {
    let (Focus::Frame(x), Focus::Frame(y)) = (&a.focus, &b.focus) else { return false };
    let plainly_differ = |(x, y): (&Value, &Value)| x.address().is_none() && !x.eqv(y);
    let nearest = match reach {
        Reach::Everything => 8,
        Reach::Redex => x.done.min(8),
    };
    if (a.form_index(), discriminant(&x.term.kind)) != (b.form_index(), discriminant(&y.term.kind))
        || a.context.values.iter().zip(b.context.values.iter()).take(nearest).any(plainly_differ)
        || !a.effects.has_same_input(&b.effects)
        // It is all that a program can ask of the turtle.
        || a.effects.turtle.pixels_across() != b.effects.turtle.pixels_across()
    {
        return false;
    }
    let (data, text, partners, terms, lent) = Default::default();
    let mut comparison = Comparison {
        stores: [&a.effects.store, &b.effects.store],
        data,
        text,
        partners,
        terms,
        lent,
        work: 0,
    };
    let are_alike = comparison.states(a, b, [x, y], reach).is_some();
    *work += comparison.work;
    are_alike
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

fn address<T>(shared: &impl Deref<Target = T>) -> usize {
    std::ptr::from_ref::<T>(shared).addr()
}

/// What `eq?` goes by.
fn identity(value: &Value) -> Option<usize> {
    match value {
        Value::Number(Number::Big(number)) => Some(address(number)),
        Value::Number(Number::Ratio(number)) => Some(address(number)),
        Value::Number(Number::Complex(number)) => Some(address(number)),
        _ => value.address(),
    }
}

/// Each method gives none as soon as it finds a difference.
impl Comparison<'_> {
    fn states(&mut self, a: &State, b: &State, [x, y]: [&Frame; 2], reach: Reach) -> Option<()> {
        // A call whose operands are values no longer shows where it was written, unless the callee can look there.
        let callee = x.done.checked_sub(1).and_then(|newer| a.context.values.iter().nth(newer));
        let is_lexical =
            matches!(callee, Some(Value::Closure(closure)) if closure.lambda.flavour == Flavour::Lexical);
        let is_finished = |frame: &Frame| {
            frame.done == frame.term.operands.len()
                && matches!(frame.term.kind, Kind::Call | Kind::LateCall(_, Order::Applicative, _))
                && (is_lexical || a.program.language.lookup != Lookup::WhenReached)
        };
        if is_finished(x) && is_finished(y) {
            require(x.done == y.done)?
        } else {
            self.frames(x, y)?
        }
        match reach {
            Reach::Everything => self.contexts(&a.context, &b.context)?,
            Reach::Redex => self.each(
                a.context.values.iter().take(x.done),
                b.context.values.iter().take(y.done),
                Self::values,
            )?,
        }
        self.each(a.effects.store.global_values(), b.effects.store.global_values(), Self::optional)?;
        while let Some(parts) = self.data.pop_front().or_else(|| self.text.pop()) {
            match parts {
                Parts::Values(a, b) => self.inside_values(&a, &b),
                Parts::Layers(a, b) => self.inside_layers(&a, &b),
                Parts::Variables(a, b) => {
                    self.optional(self.stores[0].variable(&a), self.stores[1].variable(&b))
                }
                Parts::Terms(a, b) => self.inside_terms(&a, &b),
                Parts::Shapes(a, b) => self.shapes(&a, &b),
            }?;
        }
        Some(())
    }

    fn each<T>(
        &mut self,
        a: impl IntoIterator<Item = T>,
        b: impl IntoIterator<Item = T>,
        compare: impl Fn(&mut Self, T, T) -> Option<()>,
    ) -> Option<()> {
        let mut b = b.into_iter();
        for a in a {
            self.work += 1;
            require(self.work < MOST_PARTS)?;
            compare(self, a, b.next()?)?;
        }
        require(b.next().is_none())
    }

    /// Makes partners of two nodes, unless either has another. Their insides are compared the first time.
    fn pair(&mut self, a: usize, b: usize, inside: impl FnOnce() -> Parts) -> Option<()> {
        self.work += 2;
        match (self.partners[0].insert(a, b), self.partners[1].insert(b, a)) {
            (None, None) => self.data.push_back(inside()),
            known => require(known == (Some(b), Some(a)))?,
        }
        require(self.work < MOST_PARTS)
    }

    fn contexts(&mut self, a: &Context, b: &Context) -> Option<()> {
        self.each(a.values.iter(), b.values.iter(), Self::values)?;
        self.each(a.frames.iter(), b.frames.iter(), Self::frames)
    }

    fn frames(&mut self, a: &Frame, b: &Frame) -> Option<()> {
        require(a.done == b.done)?;
        self.terms(&a.term, &b.term)?;
        self.envs(&a.env, &b.env)
    }

    fn optional(&mut self, a: Option<&Value>, b: Option<&Value>) -> Option<()> {
        self.each(a, b, Self::values)
    }

    fn values(&mut self, a: &Value, b: &Value) -> Option<()> {
        match (identity(a), identity(b)) {
            (Some(x), Some(y)) => self.pair(x, y, || Parts::Values(a.clone(), b.clone())),
            _ => require(a.eqv(b)),
        }
    }

    fn envs(&mut self, a: &Env, b: &Env) -> Option<()> {
        self.each(a.layers().next(), b.layers().next(), |this, a, b| {
            this.pair(address(a), address(b), || Parts::Layers(a.clone(), b.clone()))
        })
    }

    fn variables(&mut self, a: &Rc<Variable>, b: &Rc<Variable>) -> Option<()> {
        require(a.name == b.name)?;
        self.pair(address(a), address(b), || Parts::Variables(a.clone(), b.clone()))
    }

    fn terms(&mut self, a: &Term, b: &Term) -> Option<()> {
        if self.terms.insert((a.address(), b.address())) {
            self.text.push(Parts::Terms(a.clone(), b.clone()));
        }
        Some(())
    }

    fn inside_values(&mut self, a: &Value, b: &Value) -> Option<()> {
        let [left, right] = self.stores;
        match (a, b) {
            (Value::String(a), Value::String(b)) => {
                self.work += left.text(a).length() as u64 / 64;
                require(a.mutability == b.mutability && left.text(a).as_str() == right.text(b).as_str())
            }
            (Value::Pair(a), Value::Pair(b)) => {
                self.each([left.first(a), left.rest(a)], [right.first(b), right.rest(b)], Self::values)
            }
            (Value::Record(a), Value::Record(b)) => {
                let is_forced = |store: &Store, record: &Rc<Record>| {
                    matches!(record.kind, RecordKind::Promise(_) | RecordKind::Thunk(_))
                        && store.forced(record).is_some()
                };
                require(is_forced(left, a) == is_forced(right, b))?;
                match (&a.kind, &b.kind) {
                    (RecordKind::Struct(x), RecordKind::Struct(y)) => require(Rc::ptr_eq(x, y)),
                    (RecordKind::Vector(x), RecordKind::Vector(y)) => require(x == y),
                    (RecordKind::Promise(x), RecordKind::Promise(y))
                    | (RecordKind::Thunk(x), RecordKind::Thunk(y))
                        if left.forced(a).is_none() =>
                    {
                        self.terms(&x.term, &y.term).and(self.envs(&x.env, &y.env))
                    }
                    (x, y) => require(discriminant(x) == discriminant(y)),
                }?;
                self.each(left.fields(a), right.fields(b), Self::values)
            }
            (Value::Table(a), Value::Table(b)) => {
                let (a, b) = (left.table(a), right.table(b));
                require(a.sort() == b.sort())?;
                self.each(a.entries(), b.entries(), |this, a, b| {
                    this.values(&a.0, &b.0).and(this.values(&a.1, &b.1))
                })
            }
            (Value::Closure(a), Value::Closure(b)) => {
                require(Rc::ptr_eq(&a.lambda, &b.lambda))?;
                a.lambda.clauses().try_for_each(|clause| self.terms(&clause.body, &clause.body))?;
                self.shapes(&a.lambda.shape, &b.lambda.shape)?;
                self.each(&a.name, &b.name, |this, a, b| match (a, b) {
                    (Name::Lifted(a), Name::Lifted(b)) => this.variables(a, b),
                    _ => require(a.address() == b.address()),
                })?;
                self.envs(&a.env, &b.env)
            }
            (Value::Continuation(a), Value::Continuation(b)) => self.contexts(a, b),
            _ => require(a.eqv(b)),
        }
    }

    fn inside_layers(&mut self, a: &Rc<Layer>, b: &Rc<Layer>) -> Option<()> {
        let [left, right] = self.stores;
        require(Rc::ptr_eq(&a.scope, &b.scope))?;
        self.each(&a.bindings, &b.bindings, |this, a, b| match (a, b) {
            (Binding::Value(a), Binding::Value(b)) => this.values(a, b),
            (Binding::Lifted(a), Binding::Lifted(b)) => this.variables(a, b),
            (Binding::Suspended(a), Binding::Suspended(b)) => {
                this.terms(&a.term, &b.term).and(this.envs(&a.env, &b.env))
            }
            _ => None,
        })?;
        self.each(left.late_definitions(a), right.late_definitions(b), Self::variables)?;
        self.envs(&a.outer, &b.outer)
    }

    /// Even one and the same term is searched, since a literal in it may have been mutated.
    /// Two terms that rules built are the same if they are shown so.
    fn inside_terms(&mut self, a: &Term, b: &Term) -> Option<()> {
        require(a.written.dropped == b.written.dropped)?;
        match (&a.kind, &b.kind) {
            (Kind::Constant(a), Kind::Constant(b)) => self.values(a, b),
            (Kind::Expand(a), Kind::Expand(b)) => self.terms(a, b),
            // Work in progress holds more than it shows, so it is the same only as itself.
            (Kind::Resume(progress), _) if a.is(b) => {
                let shape = progress.shape(&a.operands);
                self.lent.push(shape.clone());
                self.shapes(&shape, &shape)
            }
            (Kind::Quasiquote(template), _) if a.is(b) => self.constants_in(template),
            (Kind::Call, Kind::Call)
            | (Kind::If(_), Kind::If(_))
            | (Kind::Connective(_), Kind::Connective(_))
            | (Kind::Begin(_), Kind::Begin(_))
            | (Kind::Pending(_), Kind::Pending(_))
            | (Kind::Thunk(_), Kind::Thunk(_))
            | (Kind::Closed(_), Kind::Closed(_)) => Some(()),
            _ => require(a.is(b)),
        }?;
        self.each(&*a.operands, &*b.operands, Self::terms)?;
        self.shapes(&a.written.shape, &b.written.shape)
    }

    fn constants_in(&mut self, template: &Template) -> Option<()> {
        let mut pending = vec![template];
        while let Some(template) = pending.pop() {
            match template {
                Template::Constant(value) => self.values(value, value)?,
                Template::List(items, tail) => pending.extend(items.iter().chain([&**tail])),
                Template::Vector(items) => pending.push(items),
                Template::Hole | Template::Splice => {}
            }
        }
        Some(())
    }

    fn shapes(&mut self, a: &Shape, b: &Shape) -> Option<()> {
        let later = |this: &mut Self, a: &Shape, b: &Shape| {
            this.text.push(Parts::Shapes(a.clone(), b.clone()));
            Some(())
        };
        match (a, b) {
            (Shape::Value(a), Shape::Value(b)) => self.values(a, b),
            (Shape::Part(a), Shape::Part(b)) => self.terms(a, b),
            (Shape::List(a), Shape::List(b)) if !self.terms.insert((address(a), address(b))) => Some(()),
            (Shape::List(a), Shape::List(b)) => self.each(&a.shapes, &b.shapes, later),
            (Shape::Prefixed(x, a), Shape::Prefixed(y, b)) => require(x == y).and(later(self, a, b)),
            (Shape::Under(x, a), Shape::Under(y, b)) => self.envs(x, y).and(later(self, a, b)),
            (Shape::Word(a), Shape::Word(b)) | (Shape::Name(a), Shape::Name(b)) => require(a == b),
            (Shape::Spelled(a), Shape::Spelled(b)) => require(a == b),
            (Shape::Binder(a), Shape::Binder(b)) => require(a.key() == b.key()),
            _ => require(discriminant(a) == discriminant(b)),
        }
    }
}
