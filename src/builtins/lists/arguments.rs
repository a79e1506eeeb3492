//! The checks that functions on lists share, in each language's words.

use std::rc::Rc;

use crate::print::ordinal;
use crate::runtime::{Call, Store};
use crate::term::{Fault, Pair, Truth, Value, Wording};

/// The items that stand at one position in several lists.
pub type Row = Vec<Value>;

impl Value {
    /// All that the student languages ask of a list before they walk it.
    pub fn starts_like_a_list(&self) -> bool {
        matches!(self, Value::Empty | Value::Pair(_))
    }
}

impl<'a> Call<'a> {
    pub fn procedure(&self, index: usize) -> Result<&'a Value, Fault> {
        let function = &self.arguments[index];
        if function.is_procedure() { Ok(function) } else { Err(self.expects(index, "procedure?")) }
    }

    /// As [`Call::procedure`], where Racket also says which argument it is.
    pub fn procedure_at(&self, index: usize) -> Result<&'a Value, Fault> {
        self.procedure(index).map_err(|_| self.expects_at(index, "procedure?"))
    }

    /// As [`Call::function`], where Racket words the contract with an arrow.
    pub fn mapping(&self, index: usize, count: usize) -> Result<&'a Value, Fault> {
        let function = &self.arguments[index];
        if function.accepts(count) {
            return Ok(function);
        }
        Err(self.expects(index, &format!("({}. -> . any/c)", "any/c ".repeat(count))))
    }

    /// As [`Call::natural`], where Racket also says which argument it is.
    pub fn count_at(&self, index: usize) -> Result<usize, Fault> {
        self.natural(index).map_err(|_| self.expects_at(index, "exact-nonnegative-integer?"))
    }

    /// As [`Call::list`], where Racket also says which argument it is.
    pub fn list_at(&mut self, index: usize) -> Result<Vec<Value>, Fault> {
        self.list(index).map_err(|_| self.expects_at(index, "list?"))
    }

    /// Checks that all the arguments from `first` on are lists.
    pub fn lists_from(&self, first: usize) -> Result<(), Fault> {
        let other =
            (first..self.arguments.len()).find(|index| !self.store().is_list(&self.arguments[*index]));
        other.map_or(Ok(()), |index| Err(self.expects_at(index, "list?")))
    }

    /// A function of one argument, as `racket/list` asks for it.
    pub fn unary_at(&self, index: usize) -> Result<&'a Value, Fault> {
        self.function(index, 1).map_err(|_| self.expects_at(index, "(-> any/c any/c)"))
    }

    /// A proper list, left as it is.
    pub fn whole_list(&self, index: usize) -> Result<&'a Value, Fault> {
        let list = &self.arguments[index];
        if self.store().is_list(list) { Ok(list) } else { Err(self.expects(index, "list?")) }
    }

    /// The complaint about `list`, which is not one, of those functions that tell a cycle from other mistakes.
    #[cold]
    pub fn not_a_list(&self, list: &Value, index: usize) -> Fault {
        match self.dialect.wording {
            Wording::Cs61a(_) => self.rejects(list, "list?", Some(index)),
            _ if self.store().end_of(list).is_none() => {
                self.complains(format!("{} is circular", self.show(list)))
            }
            _ => self.rejects(list, "list?", None),
        }
    }

    /// The first item and the rest of `list`, if it is a pair.
    pub fn split(&self, list: &Value) -> Option<(Value, Value)> {
        list.as_pair().map(|pair| (self.store().first(pair).clone(), self.store().rest(pair).clone()))
    }

    /// Racket's layout for a complaint with details, one to a line.
    #[cold]
    pub fn complains_of(&self, complaint: &str, details: &[(&str, &Value)]) -> Fault {
        let lines = details.iter().map(|(label, value)| format!("\n  {label}: {}", self.show(value)));
        self.complains(format!("{complaint}{}", lines.collect::<String>()))
    }

    /// What `function` may answer a question with.
    pub fn truth_from(&self, function: &Value) -> Truth {
        if self.dialect.needs_booleans {
            Truth::BooleanFrom(self.name, function.clone())
        } else {
            Truth::AnyValue
        }
    }
}

/// The pairs of a chain. On a loop it stops some time after it has been all the way round.
pub fn links<'a>(store: &'a Store, list: &'a Value) -> impl Iterator<Item = &'a Rc<Pair>> {
    let (mut landmark, mut count) = (None, 0usize);
    std::iter::successors(list.as_pair(), |pair| store.rest(pair).as_pair()).take_while(move |pair| {
        let (here, is_new) = (Some(Rc::as_ptr(pair)), landmark != Some(Rc::as_ptr(pair)));
        count += 1;
        if count.is_power_of_two() {
            landmark = here;
        }
        is_new
    })
}

/// The check that the student languages put before `map` and the folds, whose lists start at `first_list`.
pub fn student_traversal(call: &Call, first_list: usize) -> Result<(), Fault> {
    if call.arguments.len() == first_list {
        return Err(call.complains("expects (at least) one list argument, given none"));
    }
    let (function, count) = (&call.arguments[0], call.arguments.len() - 1);
    if !function.accepts(count) {
        let wanted = match count {
            1 => "one argument".into(),
            2 => "two arguments".into(),
            3 => "three arguments".into(),
            _ => format!("{count} arguments"),
        };
        let name = match function {
            Value::Symbol(symbol) => Some(symbol.as_str()),
            Value::Record(record) => record.struct_type().map(|kind| kind.name.as_str()),
            _ => function.procedure_name(),
        };
        let given = name.map_or_else(|| call.show(function), str::to_owned);
        return Err(
            call.complains(format!("first argument must be a function that expects {wanted}, given {given}"))
        );
    }
    match call.arguments.iter().enumerate().skip(first_list).find(|(_, list)| !list.starts_like_a_list()) {
        Some((index, other)) => Err(call.complains(format!(
            "{} argument must be a list, given {}",
            ordinal(index + 1),
            call.show(other)
        ))),
        None => Ok(()),
    }
}

/// The student languages' check of a function that answers questions about `count` values.
pub fn student_question(call: &Call, index: usize, count: usize) -> Result<(), Fault> {
    let function = &call.arguments[index];
    if function.accepts(count) {
        return Ok(());
    }
    let position = if index == 0 { "first" } else { "second" };
    let wanted = if count == 1 { "one argument".into() } else { format!("{count} arguments") };
    let given = call.show(function);
    Err(call
        .complains(format!("{position} argument must be a function that accepts {wanted}, given {given}")))
}

/// The student languages' check of a list whose items a function is asked about.
pub fn student_list(call: &Call, index: usize) -> Result<(), Fault> {
    let list = &call.arguments[index];
    if list.starts_like_a_list() {
        return Ok(());
    }
    // DrRacket does say "2th".
    let position = if index == 0 { "first".into() } else { format!("{}th", index + 1) };
    Err(call.complains(format!("expected a list for the {position} argument, given {}", call.show(list))))
}

/// The items of the arguments from `first` on, side by side. Only Scheme lets them differ in length.
/// `uneven` gets the first one's length, and the index of one that differs.
pub fn side_by_side<'a>(
    call: &mut Call<'a>,
    first: usize,
    items: fn(&mut Call<'a>, usize) -> Result<Vec<Value>, Fault>,
    uneven: impl Fn(&Call, usize, usize) -> Fault,
) -> Result<Vec<Row>, Fault> {
    let mut rows: Vec<Row> = items(call, first)?.into_iter().map(|item| vec![item]).collect();
    for index in first + 1..call.arguments.len() {
        let column = items(call, index)?;
        if column.len() != rows.len() && !call.dialect.stops_at_shortest {
            return Err(uneven(call, rows.len(), index));
        }
        rows.truncate(column.len());
        rows.iter_mut().zip(column).for_each(|(row, item)| row.push(item));
    }
    Ok(rows)
}

/// The lists that follow the first argument, side by side, for `function` to take.
pub fn even_rows(call: &mut Call, function: &Value) -> Result<Vec<Row>, Fault> {
    side_by_side(call, 1, Call::list, |call, length, index| {
        let other = call.store().items(&call.arguments[index]).count();
        call.complains_of(
            "all lists must have same size",
            &[
                ("first list length", &length.into()),
                ("other list length", &other.into()),
                ("procedure", function),
            ],
        )
    })
}

/// The rows that `map` and its kin hand to their function, after Racket's checks.
pub fn mapped_rows(call: &mut Call) -> Result<Vec<Row>, Fault> {
    let function = call.procedure(0)?;
    let rows = even_rows(call, function)?;
    let count = call.arguments.len() - 1;
    if function.accepts(count) || !call.dialect.checks_arity_early {
        return Ok(rows);
    }
    let expected = match function.arity() {
        Some(arity) if arity.most.is_none() => format!("\n  expected: at least {}", arity.least),
        Some(arity) if arity.most == Some(arity.least) => format!("\n  expected: {}", arity.least),
        _ => String::new(),
    };
    let lists: String = call.arguments[1..].iter().map(|list| format!("\n   {}", call.show(list))).collect();
    Err(call.complains(format!(
        "argument mismatch;\n the given procedure's expected number of arguments does not match the given number of \
         lists\n  given procedure: {}{expected}\n  given: {count}\n  argument lists...: {lists}",
        function.procedure_name().map_or_else(|| call.show(function), str::to_owned)
    )))
}
