//! The rules for `do` and the `for` forms, which unroll one turn at a time.

mod text;

use std::rc::Rc;

use crate::builtins::sequences::{self, Turn};
use crate::builtins::set_of;
use crate::reduce::Rule;
use crate::reduce::machine::shortcuts::take_as_bindings;
use crate::reduce::redex::{Outcome, Redex};
use crate::runtime::{Call, Store};
use crate::term::{
    Binding, DoLoop, Env, Equivalence, Fault, FaultKind, ForLoop, Frame, Gather, Kind, LevelKind, Mutability,
    Progress, RecordKind, Shape, Site, Table, Term, Truth, Value,
};

impl Redex<'_> {
    /// `(do ([x v next]) (done? result) command)` → `(if done? result (begin command (do ([x next next]) ...)))`,
    /// with `v` for `x` everywhere but in the inner loop's own text.
    pub fn do_loop(&mut self, form: &Rc<DoLoop>) -> Outcome {
        let (site, Frame { term, env, .. }) = (self.site(), self.frame);
        // From the second turn on, the redex is the inner loop, under the last turn's substitutions.
        let (outer, again) = match env.layers().next().filter(|layer| Rc::ptr_eq(&layer.scope, &form.scope)) {
            Some(last_turn) => (&last_turn.outer, term.clone()),
            None => (env, inner_loop(form, env, site)),
        };
        let bindings = take_as_bindings(self.values);
        let env = self.bind(outer.clone(), &form.scope, bindings);
        let turn = site.begin(form.commands.clone(), again);
        Rule::Loop
            .enters(&site.if_else(Truth::AnyValue, form.is_done.clone(), form.result.clone(), turn), env)
    }

    pub fn for_loop(&mut self, form: &Rc<ForLoop>) -> Outcome {
        let (accumulators, outer) =
            (self.values[..form.accumulators.size()].to_vec(), self.frame.env.clone());
        let gathered = match form.gather {
            Gather::Nothing => Value::Void,
            Gather::Sum => 0i64.into(),
            Gather::Product => 1i64.into(),
            Gather::And => true.into(),
            Gather::Or | Gather::First | Gather::Last => false.into(),
            Gather::Table => Table::new(Equivalence::Equal, Mutability::Immutable).into(),
            Gather::List | Gather::Vector | Gather::Set | Gather::String | Gather::Fold => Value::Empty,
        };
        let first = accumulators.len();
        let looping = Looping {
            form: form.clone(),
            outer: outer.clone(),
            gathered,
            accumulators,
            cursors: Vec::new(),
            level: 0,
            env: outer,
        };
        let mut call = self.builtin_call(form.name, first, &[]);
        let has_sequences =
            matches!(form.levels.first().map(|level| &level.kind), Some(LevelKind::Sequences(..)));
        Rule::Loop.leads_to(&if has_sequences {
            looping.resume(&mut call)?
        } else {
            looping.enter(&mut call)
        })
    }
}

/// `form` with each variable's update as its first value. Only those updates get a turn's substitutions.
fn inner_loop(form: &Rc<DoLoop>, outer: &Env, site: Site) -> Term {
    let apart = |shape: &Shape, part: Shape| {
        shape
            .with_items(shape.items().iter().map(|item| item.clone().under(outer.clone())))
            .with_item(1, part)
    };
    let variables = &form.shape.items()[1];
    let updated =
        variables.items().iter().zip(&form.updates).map(|(variable, update)| apart(variable, update.into()));
    let shape = apart(&form.shape, variables.with_items(updated));
    Term::new(
        Kind::Do(form.clone()),
        form.updates.iter().cloned(),
        shape.with_item(0, form.shape.items()[0].clone()),
        site.0,
    )
}

/// A `for` that waits for a level's sequences or guard, or for its body.
#[derive(Clone)]
struct Looping {
    form: Rc<ForLoop>,
    outer: Env,
    /// What the body's values so far amount to. A list of them is newest first.
    gathered: Value,
    accumulators: Vec<Value>,
    cursors: Vec<Cursor>,
    /// The level that is being entered. Past the last, that is the body.
    level: usize,
    env: Env,
}

/// What is left of one level's sequences.
#[derive(Clone)]
struct Cursor {
    level: usize,
    env: Env,
    sequences: Vec<Value>,
    outlook: Outlook,
}

/// Whether a level has another item. It is found out only where the loop's text depends on it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outlook {
    Unknown,
    More,
    NoMore,
}

fn outlook(sequences: &[Value], call: &Call) -> Outlook {
    let mut outlook = Outlook::More;
    for sequence in sequences {
        match sequences::next(sequence, call) {
            Turn::Next { .. } => {}
            Turn::End => return Outlook::NoMore,
            Turn::Unforced(_) | Turn::NotASequence => outlook = Outlook::Unknown,
        }
    }
    outlook
}

fn rejects(who: &'static str, given: &Value, expected: &str) -> Fault {
    FaultKind::Contract { who, expected: expected.into(), given: given.clone(), position: None }.into()
}

impl Looping {
    fn with_accumulators(&self, env: &Env, call: &mut Call) -> Env {
        let bindings = self.accumulators.iter().cloned().map(Binding::Value).collect();
        call.effects.store.bind(env.clone(), &self.form.accumulators, bindings)
    }

    /// Waits for what the present level needs.
    fn enter(self, call: &mut Call) -> Term {
        let env = self.with_accumulators(&self.env, call);
        let operands: Vec<Term> = match self.form.levels.get(self.level).map(|level| &level.kind) {
            None => vec![self.form.body.closed(env)],
            Some(LevelKind::Sequences(_, sequences)) => {
                sequences.iter().map(|(_, sequence)| sequence.closed(env.clone())).collect()
            }
            Some(LevelKind::When(test) | LevelKind::Unless(test) | LevelKind::Break(test)) => {
                vec![test.closed(env)]
            }
        };
        call.site.resume(self, operands)
    }

    /// Takes the next items of the innermost level that has any.
    fn turn(mut self, call: &mut Call) -> Result<Term, Fault> {
        'levels: while let Some(mut cursor) = self.cursors.pop() {
            let LevelKind::Sequences(scope, clauses) = &self.form.levels[cursor.level].kind else { continue };
            let (mut items, mut rests) = (smallvec::SmallVec::new(), Vec::with_capacity(clauses.len()));
            for (index, ((count, _), sequence)) in clauses.iter().zip(&cursor.sequences).enumerate() {
                let (item, rest) = match sequences::next(sequence, call) {
                    Turn::Next { item, rest } => (item, rest),
                    Turn::End => continue 'levels,
                    Turn::Unforced(forcing) => {
                        let mut operands: Vec<Term> = cursor.sequences.iter().map(Term::from).collect();
                        operands[index] = forcing;
                        (self.level, self.env) = (cursor.level, cursor.env);
                        return Ok(call.site.resume(self, operands));
                    }
                    Turn::NotASequence => return Err(rejects("for", sequence, "sequence?")),
                };
                items.extend(call.store().spread_to(*count, &item)?.into_iter().map(Binding::Value));
                rests.push(rest);
            }
            if matches!(self.form.gather, Gather::And | Gather::Last) {
                cursor.outlook = outlook(&rests, call);
            }
            cursor.sequences = rests;
            (self.level, self.env) =
                (cursor.level + 1, call.effects.store.bind(cursor.env.clone(), scope, items));
            self.cursors.push(cursor);
            return Ok(self.enter(call));
        }
        self.finish(call)
    }

    /// Takes in a value of the body, and says whether the loop goes on.
    fn gather(&mut self, value: &Value, call: &mut Call) -> Result<bool, Fault> {
        let too_large = |_| Fault::limit(format!("{}: the number is too large", call.name));
        self.gathered = match (self.form.gather, &self.gathered, value) {
            (Gather::Nothing, ..) => Value::Void,
            (Gather::List | Gather::Vector | Gather::Set | Gather::String, gathered, _) => {
                Value::cons(value.clone(), gathered.clone())
            }
            (Gather::Sum, Value::Number(total), Value::Number(number)) => {
                total.plus(number).map_err(too_large)?.into()
            }
            (Gather::Product, Value::Number(total), Value::Number(number)) => {
                total.times(number).map_err(too_large)?.into()
            }
            (gather @ (Gather::Sum | Gather::Product), ..) => {
                return Err(rejects(if gather == Gather::Sum { "+" } else { "*" }, value, "number?"));
            }
            (Gather::Table, Value::Table(table), _) => {
                let (mut table, entry) = (Table::clone(table), call.store().spread_to(2, value)?);
                table.insert(entry[0].clone(), entry[1].clone(), call.store())?;
                table.into()
            }
            (Gather::Fold, ..) => {
                self.accumulators = call.store().spread_to(self.accumulators.len(), value)?.into_vec();
                Value::Empty
            }
            _ => value.clone(),
        };
        Ok(match self.form.gather {
            Gather::And => !value.is_false(),
            Gather::Or => value.is_false(),
            gather => gather != Gather::First,
        })
    }

    /// The body's values, oldest first. Their pairs are the loop's own, so nothing has mutated them.
    fn items(&self) -> Vec<Value> {
        let mut items: Vec<Value> = Store::default().items(&self.gathered).cloned().collect();
        items.reverse();
        items
    }

    fn finish(self, call: &mut Call) -> Result<Term, Fault> {
        let letter = |item: &Value| match item {
            Value::Character(letter) => Ok(letter.to_string()),
            Value::String(text) => Ok(call.store().text(text).as_str().to_owned()),
            _ => Err(call.rejects(item, "string?", None)),
        };
        Ok(Term::from(match (self.form.gather, &self.form.result) {
            (Gather::Fold, Some(result)) => {
                return Ok(result.closed(self.with_accumulators(&self.outer, call)));
            }
            (Gather::Fold, None) => Value::values(self.accumulators),
            (Gather::List, _) => Value::list(self.items()),
            (Gather::Vector, _) => Value::record(RecordKind::Vector(Mutability::Mutable), self.items()),
            (Gather::Set, _) => set_of(call, self.items(), Mutability::Immutable)?,
            (Gather::String, _) => self.items().iter().map(letter).collect::<Result<String, _>>()?.into(),
            _ => self.gathered,
        }))
    }
}

impl Progress for Looping {
    fn name(&self) -> &'static str {
        self.form.name
    }

    fn is_loop(&self) -> bool {
        true
    }

    fn shape(&self, operands: &[Term]) -> Shape {
        self.text(operands)
    }

    fn short_shape(&self, operands: &[Term]) -> Shape {
        self.short_text(operands)
    }

    fn resume(&self, call: &mut Call) -> Result<Term, Fault> {
        let (mut next, answer) = (self.clone(), call.arguments.first().cloned().unwrap_or_default());
        let passes = match self.form.levels.get(self.level).map(|level| &level.kind) {
            None => return if next.gather(&answer, call)? { next.turn(call) } else { next.finish(call) },
            Some(LevelKind::Sequences(..)) => {
                next.cursors.push(Cursor {
                    level: self.level,
                    env: self.env.clone(),
                    sequences: call.arguments.to_vec(),
                    outlook: Outlook::Unknown,
                });
                false
            }
            Some(LevelKind::Break(_)) if !answer.is_false() => return next.finish(call),
            Some(LevelKind::When(_)) => !answer.is_false(),
            Some(LevelKind::Unless(_) | LevelKind::Break(_)) => answer.is_false(),
        };
        next.level += 1;
        if passes { Ok(next.enter(call)) } else { next.turn(call) }
    }
}
