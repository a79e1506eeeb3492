//! Terms: the text of a program, parsed.

use std::mem::{replace, take};
use std::ops::Deref;
use std::rc::Rc;

use super::{
    Block, Builtin, BuiltinKind, Case, Check, Choice, Clause, Conditional, Connective, Definition, Depth,
    DoLoop, Fault, ForLoop, Global, Graph, Lambda, LateName, Let, Local, MatchClause, OperatorCheck, Order,
    Record, Shape, Simplicity, Steps, StructDefinition, Suspension, Target, Template, Value, Written,
};
use crate::dropping::release;
use crate::reader::{Symbol, Syntax};
use crate::runtime::Call;
use crate::source::Span;

#[derive(Clone)]
pub struct Term(Rc<Node>);

pub struct Node {
    pub kind: Kind,
    /// The parts that are reduced to values, in this order, before the term itself is a redex.
    pub operands: Box<[Term]>,
    pub written: Written,
    pub span: Span,
    pub simplicity: Simplicity,
}

/// What a term does once its operands are values. Each comment names the operands.
// A tag of its own is quicker to test than one hidden in a variant.
#[repr(u8)]
pub enum Kind {
    Constant(Value),
    /// A name such as `empty` or `pi`, which steps to its value.
    Predefined(Value),
    Local(Local),
    Global(Rc<Global>),
    /// A name that is looked up only when it is reached, as CS 61A's `mu` and `eval` require.
    Late(Rc<LateName>),
    Lambda(Rc<Lambda>),

    /// The function, then the arguments.
    Call,
    /// As `Call`. Each argument has a keyword or none.
    KeywordCall(Box<[Option<Symbol>]>),
    /// As `Call`, but a function that the program wrote gets its arguments unevaluated.
    LazyCall,
    /// Lazy Racket's call. Each argument is a literal, a variable or a `Suspend`, so it may give a thunk.
    NeedCall,
    /// As `Call`, but the function may turn out to be a macro, which gets this text.
    LateCall(Syntax, Order, OperatorCheck),

    /// The question.
    If(Conditional),
    /// The first clause's question, unless that is `else`.
    Cond(Clause),
    /// All the parts, as far as they are needed.
    Connective(Connective),
    /// The value to choose by.
    Case(Box<Case>),
    /// The value to take apart.
    Match(Rc<MatchClause>),
    /// The first expression, whose value is dropped for the rest.
    Begin(Term),
    /// All the expressions; the first one's value is the result.
    Begin0,

    /// The right-hand sides, whose values are substituted.
    Let(Box<Let>),
    /// As `Let`, but the right-hand sides are substituted unevaluated.
    LazyLet(Box<Let>),
    /// Moves definitions to the top level.
    Lift(Box<Block>),
    /// A lifted definition, which stands at the top level while the rest waits.
    Pending(Term),
    /// The `Peek`s of a `letrec`'s earlier variables, then a right-hand side. If a continuation comes back into that,
    /// the variables get those values again.
    Rebind(Vec<Local>),
    /// The value of a lifted variable, without a step.
    Peek(Local),
    /// The right-hand side.
    Define(Box<Definition>),
    /// The right-hand side of a CS 61A `define`, which is an expression.
    DefineLate(Rc<LateName>),
    /// The parent type's predicate, if there is a parent.
    DefineStruct(Box<StructDefinition>),
    /// The new value. The result is the value given here.
    Assign(Target, Value),
    /// The parts of a `shared` that are not constructors or its own names.
    Shared(Box<Graph>),

    /// The unquoted expressions.
    Quasiquote(Template),
    Delay(Term),
    /// The first item. The term is the rest.
    ConsStream(Term),
    /// Racket's `stream-cons`, which delays both parts.
    StreamCons(Term, Term),

    /// Makes a thunk of the term, without a step.
    Suspend(Term),
    /// One copy of a thunk.
    Thunk(Rc<Record>),
    /// The thunk's term, whose value the thunk keeps.
    Forcing(Rc<Record>),
    /// A value whose parts are needed too. It is shown as that value.
    Demand(Depth),
    /// The parts of this pair's chain or this record, which are put together again without a step.
    Rebuild(Value),
    Amb(Rc<Choice>),

    /// The first values of the variables.
    Do(Rc<DoLoop>),
    /// The first values of the accumulators, then the outermost sequences.
    For(Rc<ForLoop>),
    /// Binds the continuation.
    LetCc(Box<Let>),
    /// Each predicate and its handler, then the body.
    Handle,
    /// The two thunks of a `dynamic-wind`, then the body.
    Wind,

    /// What is expected, then the expression under test.
    Check(Check),
    /// Restarts the random numbers, so that both sides of a `check-random` draw the same ones.
    Reseed(Term),
    Time(Term),
    /// A use of a macro, with its expansion.
    Expand(Term),
    /// A term under substitutions of its own.
    Closed(Rc<Suspension>),
    /// Whatever the work needs next.
    Resume(Rc<dyn Progress>),
    /// A template, or a mistake that is reported only when it is reached.
    Fail(Fault),
}

/// Unfinished work, such as a loop between two turns. It is shown as a program that
/// gives the same result, and carries on from where it was.
pub trait Progress {
    /// The built-in or form at work.
    fn name(&self) -> &'static str;

    /// Whether this is a turn of a loop that the program wrote, rather than a built-in's own work.
    fn is_loop(&self) -> bool {
        false
    }

    /// What to say of the step that led to this stage, if there is more to say than that the work goes on.
    fn arrival(&self) -> Option<&'static str> {
        None
    }

    /// Likewise, of a step that ends the work.
    fn ending(&self) -> Option<&'static str> {
        None
    }

    /// How things stand, if this is a world at play.
    fn world(&self) -> Option<WorldState<'_>> {
        None
    }

    /// Must show each operand as a [`Shape::Part`], and every value held, since what is not shown may be freed.
    fn shape(&self, operands: &[Term]) -> Shape;

    /// A shorter way to write it, which a calculation may use too.
    fn short_shape(&self, operands: &[Term]) -> Shape {
        self.shape(operands)
    }

    fn steps(&self) -> Steps {
        Steps::Fixed
    }

    /// The call's arguments are the values of the operands.
    fn resume(&self, call: &mut Call) -> Result<Term, Fault>;
}

pub struct WorldState<'a> {
    pub state: &'a Value,
    /// The event that gave this state, unless it is the first.
    pub cause: Option<String>,
    /// The event whose handler is at work.
    pub handling: Option<String>,
}

impl Term {
    pub fn new(
        kind: Kind,
        operands: impl IntoIterator<Item = Term>,
        written: impl Into<Written>,
        span: Span,
    ) -> Term {
        let operands: Box<[Term]> = operands.into_iter().collect();
        let simplicity = Simplicity::of(&kind, &operands);
        Term(Rc::new(Node { kind, operands, written: written.into(), span, simplicity }))
    }

    pub fn is(&self, other: &Term) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    /// The built-in that this term is written as a call of.
    pub fn called_builtin(&self) -> Option<&'static Builtin> {
        let callee = match &self.operands.first()?.kind {
            _ if !matches!(self.kind, Kind::Call | Kind::LazyCall | Kind::NeedCall | Kind::LateCall(..)) => {
                return None;
            }
            Kind::Constant(callee) => callee,
            Kind::Global(global) => global.initial.as_ref()?,
            Kind::Late(name) => name.global.initial.as_ref()?,
            _ => return None,
        };
        if let Value::Builtin(builtin) = callee { Some(builtin) } else { None }
    }

    /// The name of the rackunit check that this term is a call of.
    pub fn called_check(&self) -> Option<&'static str> {
        let is_check =
            |builtin: &&Builtin| matches!(builtin.kind, BuiltinKind::Checks | BuiltinKind::Compares);
        self.called_builtin().filter(is_check).map(|builtin| builtin.name)
    }

    pub fn as_constant(&self) -> Option<&Value> {
        match &self.kind {
            Kind::Constant(value) => Some(value),
            _ => None,
        }
    }
}

impl Deref for Term {
    type Target = Node;

    #[inline]
    fn deref(&self) -> &Node {
        &self.0
    }
}

impl From<Value> for Term {
    fn from(value: Value) -> Term {
        let kind = value.as_thunk().cloned().map_or_else(|| Kind::Constant(value.clone()), Kind::Thunk);
        Term::new(kind, [], Shape::Value(value), Span::default())
    }
}

impl From<&Value> for Term {
    fn from(value: &Value) -> Term {
        value.clone().into()
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let shape = replace(&mut self.written.shape, Shape::Operands);
        release((replace(&mut self.kind, Kind::Call), take(&mut self.operands), shape));
    }
}
