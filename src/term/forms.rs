//! The parts of the compound forms.

use std::rc::Rc;

use super::{Appearance, Global, Local, Mutability, Role, Scope, Shape, Term, Value};
use crate::reader::Symbol;

/// What may answer a question.
#[derive(Clone)]
pub enum Truth {
    /// Everything but false counts as true.
    AnyValue,
    /// Only a boolean, or the named form complains.
    Boolean(&'static str),
    /// Only a boolean, or the named built-in complains of the function it was given.
    BooleanFrom(&'static str, Value),
}

/// `if`, `when` or `unless`. A missing arm gives void.
pub struct Conditional {
    pub truth: Truth,
    pub then: Option<Term>,
    pub otherwise: Option<Term>,
}

/// The first clause of a `cond`.
pub struct Clause {
    pub truth: Truth,
    pub answer: Answer,
    pub otherwise: Otherwise,
}

#[repr(u8)]
pub enum Answer {
    Term(Term),
    /// `[question]` gives the question's value.
    Question,
    /// `[question => function]`.
    Receiver(Term),
}

/// What happens when a clause does not apply.
pub enum Otherwise {
    /// The same form without that clause.
    Rest(Term),
    Void,
    Complain,
}

#[derive(Clone)]
pub struct Connective {
    pub operator: Logic,
    pub truth: Truth,
    pub passed: Passed,
}

/// What becomes of a part of an `and` or an `or` that does not decide it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passed {
    /// It stays, and the next part is worked on.
    Kept,
    /// A step drops it.
    Dropped,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Logic {
    And,
    Or,
}

impl Block {
    /// Whether these are the definitions at the start of a body, which has no keyword around them.
    pub fn is_implied(&self) -> bool {
        self.keyword.as_str() == "define"
    }
}

pub struct Case {
    pub clauses: Vec<(Vec<Value>, Term)>,
    pub otherwise: Otherwise,
}

/// A clause with any number of operands but one is matched against the list of their values.
pub struct MatchClause {
    /// The form that complains if nothing fits.
    pub who: &'static str,
    pub pattern: Pattern,
    pub scope: Rc<Scope>,
    pub guard: Option<Term>,
    pub body: Term,
    pub otherwise: Otherwise,
}

pub enum Pattern {
    Anything,
    /// The index of a name in the clause's scope.
    Name(usize),
    Equal(Value),
    Pair(Box<Pattern>, Box<Pattern>),
    /// `item ...`, at least so many times, and the pattern for the rest of the list.
    Repeated {
        item: Box<Pattern>,
        names: Vec<usize>,
        least: usize,
        rest: Box<Pattern>,
    },
    /// A pattern for the list of a vector's items.
    Vector(Box<Pattern>),
    Box(Box<Pattern>),
    /// The structure type's predicate, and the fields.
    Struct(Term, Vec<Pattern>),
    Satisfies(Term),
    All(Vec<Pattern>),
    Any(Vec<Pattern>),
    Not(Box<Pattern>),
}

impl Pattern {
    /// The predicates in it.
    pub fn terms(&self) -> Vec<&Term> {
        let (mut terms, mut pending) = (Vec::new(), vec![self]);
        while let Some(pattern) = pending.pop() {
            match pattern {
                Pattern::Anything | Pattern::Name(_) | Pattern::Equal(_) => {}
                Pattern::Pair(first, rest) | Pattern::Repeated { item: first, rest, .. } => {
                    pending.extend([&**first, rest])
                }
                Pattern::Vector(inner) | Pattern::Box(inner) | Pattern::Not(inner) => pending.push(inner),
                Pattern::All(parts) | Pattern::Any(parts) => pending.extend(parts),
                Pattern::Satisfies(term) => terms.push(term),
                Pattern::Struct(term, fields) => {
                    terms.push(term);
                    pending.extend(fields);
                }
            }
        }
        terms
    }
}

/// What is left of an `amb`.
pub struct Choice {
    pub first: Option<Term>,
    /// The same form without the first choice, if it has another.
    pub others: Option<Term>,
    /// Holds the program's open choices. No text can name it.
    pub open: Rc<Global>,
}

pub struct Let {
    pub scope: Rc<Scope>,
    /// For `let-values`, how many of the scope's names each right-hand side binds.
    pub counts: Option<Vec<usize>>,
    pub body: Term,
}

pub struct Block {
    pub keyword: Symbol,
    pub scope: Rc<Scope>,
    /// The definitions, each [`Pending`](super::Kind::Pending) on the next, and last the body.
    pub contents: Term,
}

#[derive(Clone)]
pub enum Target {
    Global(Rc<Global>),
    Local(Local),
    Late(Rc<LateName>),
}

pub struct LateName {
    pub global: Rc<Global>,
    /// The nearest scope that is known to bind the name. Until a step enters it, nothing is substituted.
    pub scope: Option<Rc<Scope>>,
}

pub struct Definition {
    pub targets: Vec<Target>,
    pub naming: Naming,
}

/// What a definition makes of its name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// The name is a value: it stands for the function that it defines.
    Function,
    /// The name steps to its value.
    Constant,
    /// `define-values`: each name steps to one of the values.
    Several,
}

pub struct StructDefinition {
    pub name: Symbol,
    /// Counts the parent's fields too.
    pub field_count: usize,
    pub appearance: Appearance,
    pub mutability: Mutability,
    /// The constructor comes first.
    pub operations: Vec<(Target, Role)>,
}

/// Data to build around holes, which hold the values of a term's operands in order.
pub enum Template {
    Constant(Value),
    Hole,
    List(Vec<Template>, Box<Template>),
    /// Among a list's items: a hole whose own items go in its place.
    Splice,
    Vector(Box<Template>),
}

/// The bindings of a `shared`.
pub struct Graph {
    pub scope: Rc<Scope>,
    pub nodes: Vec<GraphNode>,
    pub body: Term,
}

pub enum GraphNode {
    /// The value of the next operand.
    Operand,
    /// The index of one of the `shared`'s names.
    Name(usize),
    /// A call of the constructor that the next operand gives.
    Built(Vec<GraphNode>),
}

pub struct DoLoop {
    pub scope: Rc<Scope>,
    pub updates: Vec<Term>,
    pub is_done: Term,
    pub result: Term,
    pub commands: Vec<Term>,
    pub shape: Shape,
}

pub struct ForLoop {
    pub name: &'static str,
    pub gather: Gather,
    /// Whether it is a `for*`, in which each sequence runs inside the one before it.
    pub is_nested: bool,
    /// What the language's own `and` and `or` take, which decides how the loop is shown midway.
    pub truth: Truth,
    /// The accumulators of a `for/fold`.
    pub accumulators: Rc<Scope>,
    pub result: Option<Term>,
    /// From the outermost loop inward.
    pub levels: Vec<Level>,
    pub body: Term,
    pub shape: Shape,
}

/// What a `for` makes of its body's values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gather {
    Nothing,
    List,
    Vector,
    Set,
    String,
    Table,
    Sum,
    Product,
    And,
    Or,
    First,
    Last,
    Fold,
}

pub struct Level {
    pub kind: LevelKind,
    /// Where this level starts among the shapes of the loop's clauses.
    pub position: usize,
}

pub enum LevelKind {
    /// Sequences that run side by side, each with the number of names it binds.
    Sequences(Rc<Scope>, Vec<(usize, Term)>),
    When(Term),
    Unless(Term),
    Break(Term),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Check {
    Expect,
    Random,
    Within,
    MemberOf,
    Range,
    Error,
    /// Holds the predicate's name, if it was given by name.
    Satisfied(Option<Symbol>),
    /// A `check-satisfied` that has come to its call of the predicate.
    Satisfying(Option<Symbol>),
    /// `check-property`: its value is true, or the text of a counterexample.
    Property,
    /// CS 61A's `expect`, which prints how it came out. Holds the text of its expression.
    Announced(Symbol),
    /// Rackunit's `test-case`: it ends at the first check that fails.
    Case,
}

/// When a function's arguments are evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    /// Before the call.
    #[default]
    Applicative,
    /// When, and as often as, they are needed.
    Normal,
    /// When they are first needed.
    Lazy,
}

/// When a call finds out that its first part is no function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OperatorCheck {
    BeforeTheOperands,
    AfterTheOperands,
}
