//! What every built-in needs: taking arguments of the right kind, and complaining of the rest.

use std::fmt::Display;

use crate::number::Number;
use crate::print::Printer;
use crate::reader::Symbol;
use crate::runtime::{Call, Store};
use crate::term::{Fault, FaultKind, Value, Wording};

/// The most items that one step may put in a list or vector.
pub const MOST_ITEMS: usize = 10_000_000;
/// The most calls that one step may unfold into. Each takes several times the memory of an item.
const MOST_CALLS: usize = 2_000_000;
/// The most bytes in a string.
pub const MOST_STRING_BYTES: usize = 100_000_000;

impl<'a> Call<'a> {
    pub fn store(&self) -> &Store {
        &self.effects.store
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer::new(&self.effects.store, self.dialect)
    }

    /// `value` as an error message shows it.
    pub fn show(&self, value: &Value) -> String {
        self.printer().brief(value)
    }

    /// The argument at `index` breaks `contract`, such as `number?`. Each language words this its own way.
    #[cold]
    pub fn expects(&self, index: usize, contract: &str) -> Fault {
        // CS 61A always says which argument.
        let position = (matches!(self.dialect.wording, Wording::Cs61a(_))).then_some(index);
        self.rejects(&self.arguments[index], contract, position)
    }

    /// As [`Call::expects`], where Racket also says which argument it is.
    #[cold]
    pub fn expects_at(&self, index: usize, contract: &str) -> Fault {
        self.rejects(&self.arguments[index], contract, Some(index))
    }

    #[cold]
    pub fn rejects(&self, given: &Value, contract: &str, position: Option<usize>) -> Fault {
        FaultKind::Contract { who: self.name, expected: contract.into(), given: given.clone(), position }
            .into()
    }

    /// `name: complaint`, as a broken contract.
    #[cold]
    pub fn complains(&self, complaint: impl Display) -> Fault {
        Fault::contract(format!("{}: {complaint}", self.name))
    }

    /// Racket's complaint about the number of arguments, where a built-in counts them itself.
    #[cold]
    pub fn arity_mismatch(&self, details: impl Display) -> Fault {
        self.complains(format_args!(
            "arity mismatch;\n the expected number of arguments does not match the given number\n  {details}"
        ))
    }

    /// The complaint of a function that has several forms, none of which takes this many arguments.
    #[cold]
    pub fn no_such_form(&self) -> Fault {
        self.arity_mismatch(format_args!("given: {}", self.arguments.len()))
    }

    /// The second argument is no index. DrRacket's rewording leaves in the part that shows the first.
    #[cold]
    pub fn not_an_index(&self) -> Fault {
        let complaint = self.printer().message(&self.expects_at(1, "exact-nonnegative-integer?"));
        Fault::contract(format!("{complaint}\n  first argument...:\n   {}", self.show(&self.arguments[0])))
    }

    pub fn keyword(&self, name: &str) -> Option<&'a Value> {
        self.keywords.iter().find(|(keyword, _)| keyword.as_str() == name).map(|(_, value)| value)
    }

    #[inline]
    pub fn number(&self, index: usize) -> Result<&'a Number, Fault> {
        self.arguments[index].as_number().ok_or_else(|| self.expects(index, "number?"))
    }

    /// A size or a position. One too large to count to becomes `usize::MAX`, which is in no range.
    pub fn natural(&self, index: usize) -> Result<usize, Fault> {
        self.arguments[index].as_natural().ok_or_else(|| self.expects(index, "exact-nonnegative-integer?"))
    }

    pub fn string(&self, index: usize) -> Result<&str, Fault> {
        match &self.arguments[index] {
            Value::String(text) => Ok(self.store().text(text).as_str()),
            _ => Err(self.expects(index, "string?")),
        }
    }

    pub fn symbol(&self, index: usize) -> Result<Symbol, Fault> {
        match &self.arguments[index] {
            Value::Symbol(symbol) => Ok(*symbol),
            _ => Err(self.expects(index, "symbol?")),
        }
    }

    /// The items of a proper list.
    pub fn list(&mut self, index: usize) -> Result<Vec<Value>, Fault> {
        let list = &self.arguments[index];
        if !self.store().is_list(list) {
            return Err(self.expects(index, "list?"));
        }
        let items: Vec<Value> = self.store().items(list).cloned().collect();
        self.spend(items.len());
        Ok(items)
    }

    /// A function that can take `count` arguments.
    pub fn function(&self, index: usize, count: usize) -> Result<&'a Value, Fault> {
        let function = &self.arguments[index];
        if function.accepts(count) {
            Ok(function)
        } else {
            Err(self.expects(index, &format!("(procedure-arity-includes/c {count})")))
        }
    }

    /// Accounts for work that costs about as much as `steps` ordinary steps,
    /// so that a key can interrupt soon after.
    pub fn spend(&mut self, steps: usize) {
        self.effects.fuel = self.effects.fuel.saturating_sub(i64::try_from(steps).unwrap_or(i64::MAX));
    }

    /// Call this before making a list or vector of `items` items.
    pub fn reserve_items(&mut self, items: usize) -> Result<(), Fault> {
        if items > MOST_ITEMS {
            return Err(Fault::limit(format!(
                "{}: the result would have more than {MOST_ITEMS} items",
                self.name
            )));
        }
        self.spend(items);
        self.effects.store.note_allocation(items);
        Ok(())
    }

    /// Call this before unfolding into `calls` calls in one step.
    pub fn reserve_calls(&mut self, calls: usize) -> Result<(), Fault> {
        if calls > MOST_CALLS {
            return Err(Fault::limit(format!(
                "{}: this would unfold into more than {MOST_CALLS} calls at once",
                self.name
            )));
        }
        self.reserve_items(calls)
    }

    /// Call this before making a string of `bytes` bytes.
    pub fn reserve_bytes(&mut self, bytes: usize) -> Result<(), Fault> {
        if bytes > MOST_STRING_BYTES {
            let name = self.name;
            return Err(Fault::limit(format!(
                "{name}: the string would be longer than {MOST_STRING_BYTES} bytes"
            )));
        }
        self.reserve_items(bytes / 64)
    }
}

impl Value {
    pub fn as_real(&self) -> Option<&Number> {
        self.as_number().filter(|number| number.is_real())
    }

    /// A natural number that may be inexact, as the student languages and their teachpacks accept.
    pub fn as_whole_number(&self) -> Option<&Number> {
        self.as_number().filter(|number| number.is_integer() && !number.is_negative())
    }

    /// See [`Call::natural`].
    pub fn as_natural(&self) -> Option<usize> {
        match self.as_number()? {
            Number::Small(small) => usize::try_from(*small).ok(),
            Number::Big(big) if big.sign() == num_bigint::Sign::Plus => Some(usize::MAX),
            _ => None,
        }
    }
}
