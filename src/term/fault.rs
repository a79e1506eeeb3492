//! Why a step could not be taken. `print::message` words these for each language.

use super::{Arity, Need, Truth, Value};
use crate::picture::PictureError;
use crate::reader::Symbol;
use crate::source::{Cause, Diagnostic};

/// One pointer wide, so that the results of rules stay small.
#[derive(Clone)]
pub struct Fault(pub Box<Problem>);

#[derive(Clone)]
pub enum Problem {
    /// `expected` is a Racket contract, such as `number?`. `position` counts from 0.
    Contract {
        who: &'static str,
        expected: String,
        given: Value,
        position: Option<usize>,
    },
    ArgumentCount {
        function: Value,
        expected: Arity,
        given: usize,
    },
    ValueCount {
        expected: usize,
        given: usize,
    },
    NotAFunction(Value),
    NotABoolean(Truth, Value),
    NoTrueClause,
    NoChoice,
    NoMatch(&'static str, Value),
    Undefined(Symbol),
    UsedEarly(Symbol),
    LocalUsedEarly(Symbol),
    AssignedEarly(Symbol),
    Template(Symbol),
    /// A message that is the same in every language that can come to it.
    Message(Exception, String),
    Raised(Value),
    Invalid(Diagnostic),
    /// A rackunit check has failed inside a `test-case`, which ends there.
    FailedCheck,

    // A program cannot catch the rest.
    Unsupported(String),
    Limit(String),
    /// Nothing is wrong, and nothing has changed: the step is tried again once the need is met.
    Waiting(Need),
    Exit,
}

/// The kind of Racket exception that a message travels in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exception {
    Fail,
    Contract,
    DivideByZero,
    Variable,
    User,
    Filesystem,
}

impl Fault {
    /// A broken contract, worded by the caller.
    pub fn contract(message: impl Into<String>) -> Fault {
        Problem::Message(Exception::Contract, message.into()).into()
    }

    pub fn failure(message: impl Into<String>) -> Fault {
        Problem::Message(Exception::Fail, message.into()).into()
    }

    pub fn limit(message: impl Into<String>) -> Fault {
        Problem::Limit(message.into()).into()
    }

    pub fn unsupported(message: impl Into<String>) -> Fault {
        Problem::Unsupported(message.into()).into()
    }

    pub fn is_limit(&self) -> bool {
        match &*self.0 {
            Problem::Invalid(diagnostic) => diagnostic.cause == Cause::Limit,
            problem => matches!(problem, Problem::Limit(_)),
        }
    }

    pub fn can_be_caught(&self) -> bool {
        !self.is_limit() && !matches!(*self.0, Problem::Unsupported(_) | Problem::Waiting(_) | Problem::Exit)
    }
}

impl From<Problem> for Fault {
    #[cold]
    fn from(problem: Problem) -> Fault {
        Fault(Box::new(problem))
    }
}

impl From<PictureError> for Fault {
    fn from(error: PictureError) -> Fault {
        if error.is_limit() { Fault::limit(error.to_string()) } else { Fault::failure(error.to_string()) }
    }
}
