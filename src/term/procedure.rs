//! Functions as values.

use std::mem::take;
use std::rc::Rc;

use super::{Env, Name, Scope, Shape, StructType, Term, Value};
use crate::dropping::release;
use crate::reader::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arity {
    pub least: usize,
    pub most: Option<usize>,
}

/// The text of a function. Its scope holds the required parameters, the optional ones, then the rest.
pub struct Lambda {
    pub scope: Rc<Scope>,
    pub required: usize,
    pub optional: Vec<OptionalParameter>,
    pub has_rest: bool,
    pub body: Term,
    pub flavour: Flavour,
    /// What error messages call it.
    pub name: Option<Symbol>,
    /// The next clause of a `case-lambda`.
    pub otherwise: Option<Rc<Lambda>>,
    pub spelling: Spelling,
    /// As a `lambda`, however it was spelled.
    pub shape: Shape,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    Lambda,
    /// `(define (name parameter ...) body)`
    Header,
}

/// A parameter that has a default, a keyword or both.
pub struct OptionalParameter {
    pub keyword: Option<Symbol>,
    pub default: Option<Term>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flavour {
    Lexical,
    /// CS 61A's `mu`: free variables are the caller's.
    Dynamic,
    /// CS 61A's `define-macro`: takes and gives program text.
    Macro,
}

/// A `lambda` with the substitutions that have reached it.
pub struct Closure {
    pub lambda: Rc<Lambda>,
    pub env: Env,
    /// The definition whose name stands for this function in a term, where names of functions are values.
    pub name: Option<Name>,
}

pub struct Operation {
    pub name: Name,
    pub kind: Rc<StructType>,
    pub role: Role,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Role {
    Constructor,
    /// R7RS lets a constructor take only some of the fields, in any order.
    PartialConstructor(Rc<[usize]>),
    Predicate,
    Selector(usize),
    Mutator(usize),
}

impl Arity {
    pub const fn exactly(count: usize) -> Arity {
        Arity::between(count, count)
    }

    pub const fn between(least: usize, most: usize) -> Arity {
        Arity { least, most: Some(most) }
    }

    pub const fn at_least(least: usize) -> Arity {
        Arity { least, most: None }
    }

    #[inline]
    pub fn admits(self, count: usize) -> bool {
        count >= self.least && self.most.is_none_or(|most| count <= most)
    }
}

impl Lambda {
    /// A nameless function whose scope holds only required parameters.
    pub fn plain(scope: Rc<Scope>, body: Term, shape: Shape, flavour: Flavour) -> Lambda {
        let (required, spelling) = (scope.size(), Spelling::Lambda);
        let (optional, has_rest, name, otherwise) = Default::default();
        Lambda { scope, required, optional, has_rest, body, flavour, name, otherwise, spelling, shape }
    }

    pub fn arity(&self) -> Arity {
        let positional = self.optional.iter().filter(|parameter| parameter.keyword.is_none()).count();
        Arity { least: self.required, most: (!self.has_rest).then_some(self.required + positional) }
    }

    /// Whether it has `count` parameters, and all are of the plain kind.
    #[inline(always)]
    pub fn takes_just(&self, count: usize) -> bool {
        self.required == count && !self.has_rest && self.optional.is_empty()
    }

    /// This function and the later clauses of its `case-lambda`.
    pub fn clauses(&self) -> impl Iterator<Item = &Lambda> {
        std::iter::successors(Some(self), |lambda| lambda.otherwise.as_deref())
    }
}

impl Closure {
    /// The substitutions for the body's free variables. Those of a `mu` are its caller's.
    #[inline(always)]
    pub fn env_when_called_in<'a>(&'a self, callers: &'a Env) -> &'a Env {
        if self.lambda.flavour == Flavour::Dynamic { callers } else { &self.env }
    }
}

impl Drop for Closure {
    fn drop(&mut self) {
        release(take(&mut self.env));
    }
}

impl Role {
    pub fn argument_count(&self, field_count: usize) -> usize {
        match self {
            Role::Constructor => field_count,
            Role::PartialConstructor(fields) => fields.len(),
            Role::Predicate | Role::Selector(_) => 1,
            Role::Mutator(_) => 2,
        }
    }
}

impl Value {
    /// How many arguments this takes, if it is a function.
    pub fn arity(&self) -> Option<Arity> {
        match self {
            Value::Builtin(builtin) => Some(builtin.arity),
            Value::Closure(closure) => Some(closure.lambda.arity()),
            Value::Operation(operation) => {
                Some(Arity::exactly(operation.role.argument_count(operation.kind.field_count)))
            }
            Value::Continuation(_) => Some(Arity::at_least(0)),
            _ => None,
        }
    }

    pub fn is_procedure(&self) -> bool {
        matches!(self, Value::Builtin(_) | Value::Closure(_) | Value::Operation(_) | Value::Continuation(_))
    }

    /// Whether this is a function that can take `count` arguments.
    pub fn accepts(&self, count: usize) -> bool {
        match self {
            Value::Closure(closure) => closure.lambda.clauses().any(|clause| clause.arity().admits(count)),
            _ => self.arity().is_some_and(|arity| arity.admits(count)),
        }
    }

    /// What error messages call this function.
    pub fn procedure_name(&self) -> Option<&'static str> {
        match self {
            Value::Builtin(builtin) => Some(builtin.name),
            Value::Closure(closure) => closure.lambda.name.map(Symbol::as_str),
            Value::Operation(operation) => Some(operation.name.stem().as_str()),
            _ => None,
        }
    }
}
