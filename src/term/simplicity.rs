//! What the machine needs to know of a term to take several of its steps at once.

use super::{Builtin, Kind, Passed, Term, Value};

/// A built-in's commonest case, which the machine can work out without calling it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortcut {
    Unary(Unary),
    Binary(Binary),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Add1,
    Sub1,
    IsZero,
    IsEven,
    IsOdd,
    Not,
    IsEmpty,
    IsPair,
    IsSymbol,
    IsNumber,
    First,
    Rest,
    /// As `First` and `Rest`, of a pair that must start a list.
    FirstOfList,
    RestOfList,
    /// From the lowest bit up, the first for a 0 and the rest for a 1. The highest 1 only marks the end.
    Path(u8),
    StringLength,
    VectorLength,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Modulo,
    Equals,
    Less,
    AtMost,
    Greater,
    AtLeast,
    /// What `eq?`, `eqv?` and `equal?` agree on.
    Same,
    VectorRef,
}

#[derive(Clone, Copy)]
pub enum Simplicity {
    /// A literal, a name, or an `and`, an `or` or a shortcut's call made of such. It needs no frame.
    Simple {
        size: u8,
        shortcut: Option<Shortcut>,
    },
    /// A call or a `let` whose operands are simple, or are `lambda`s.
    SimpleOperands,
    /// A call that a rule built, with an operand of very many parts.
    Bulky,
    Other,
}

const MANY_PARTS: usize = 500;

impl Unary {
    /// The path of a name such as `cadr`.
    pub const fn path(name: &str) -> Unary {
        let (letters, mut index, mut bits) = (name.as_bytes(), 1, 1);
        while index + 1 < letters.len() {
            (index, bits) = (index + 1, bits << 1 | (letters[index] == b'd') as u8);
        }
        Unary::Path(bits)
    }
}

impl Builtin {
    pub const fn unary(self, shortcut: Unary) -> Builtin {
        Builtin { shortcut: Some(Shortcut::Unary(shortcut)), ..self }
    }

    pub const fn binary(self, shortcut: Binary) -> Builtin {
        Builtin { shortcut: Some(Shortcut::Binary(shortcut)), ..self }
    }
}

impl Simplicity {
    /// A simple term, or all the simple operands of a term, take no more steps than this.
    pub const MOST_STEPS: u8 = 40;

    pub(super) fn of(kind: &Kind, operands: &[Term]) -> Simplicity {
        let size = |lambda: Option<u8>| {
            operands.iter().try_fold(1, |sum, operand| {
                let own = match operand.simplicity {
                    Simplicity::Simple { size, .. } => size,
                    _ => lambda.filter(|_| matches!(operand.kind, Kind::Lambda(_)))?,
                };
                Some(sum + own).filter(|sum| *sum <= Simplicity::MOST_STEPS)
            })
        };
        let simple = |shortcut| size(None).map(|size| Simplicity::Simple { size, shortcut });
        let found = match kind {
            Kind::Constant(_) | Kind::Predefined(_) | Kind::Local(_) | Kind::Global(_) => simple(None),
            Kind::Connective(connective) if connective.passed == Passed::Kept => simple(None),
            Kind::Call if let Some(builtin) = operands.first().and_then(named_builtin) => {
                match (builtin.shortcut, operands.len()) {
                    (Some(Shortcut::Unary(_)), 2) | (Some(Shortcut::Binary(_)), 3) => {
                        simple(builtin.shortcut)
                    }
                    _ => operands
                        .iter()
                        .any(|operand| operand.operands.len() > MANY_PARTS)
                        .then_some(Simplicity::Bulky),
                }
            }
            Kind::Call | Kind::Let(_) => size(Some(1)).map(|_| Simplicity::SimpleOperands),
            _ => None,
        };
        found.unwrap_or(Simplicity::Other)
    }
}

/// The built-in that `term` is, unless the program has defined its name since.
fn named_builtin(term: &Term) -> Option<&'static Builtin> {
    match &term.kind {
        Kind::Constant(Value::Builtin(builtin)) => Some(builtin),
        Kind::Global(global) if let Some(Value::Builtin(builtin)) = global.initial => Some(builtin),
        _ => None,
    }
}
