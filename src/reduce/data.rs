//! The rules for data: constructors, a structure's functions, quasiquote and `shared`.

use std::rc::Rc;

use super::redex::{Outcome, Redex, Reduct};
use super::{Program, Rule};
use crate::builtins::MOST_ITEMS;
use crate::headroom::with_stack;
use crate::print::Printer;
use crate::runtime::Effects;
use crate::term::{
    Behaviour, Builtin, Constructor, Fault, FaultKind, Frame, Graph, GraphNode, Kind, Mutability, Operation,
    Pair, Record, RecordKind, Role, Stack, Target, Template, Tradition, Value,
};

/// The value that a call is without any step, if it is the notation for some data.
#[inline(always)]
pub(super) fn construct(
    frame: &Frame,
    values: &mut [Value],
    frames: &Stack<Frame>,
    effects: &mut Effects,
    program: &Program,
) -> Option<Value> {
    match &values[0] {
        Value::Builtin(builtin) if matches!(builtin.behaviour, Behaviour::Construct(..)) => {
            let builtin = *builtin;
            Redex { frame, values, frames, effects, program }.built_in_notation(builtin)
        }
        Value::Operation(operation)
            if operation.role == Role::Constructor && values.len() == operation.kind.field_count + 1 =>
        {
            Some(operation.kind.instance(values[1..].iter().cloned()))
        }
        _ => None,
    }
}

/// Whether a frame can do anything with several values.
fn takes_values(frame: &Frame) -> bool {
    match &frame.term.kind {
        // The calls that finish a built-in's unfolding pass their last argument along.
        Kind::Call => frame.term.operands[0]
            .as_constant()
            .is_some_and(|callee| matches!(callee, Value::Builtin(own) if own.libraries.is_empty())),
        Kind::LazyCall
        | Kind::KeywordCall(_)
        | Kind::If(_)
        | Kind::Cond(_)
        | Kind::Connective(_)
        | Kind::Assign(..) => false,
        _ => true,
    }
}

impl Redex<'_> {
    /// Refuses several values where one is expected.
    pub fn check_receiver(&self, result: &Record) -> Result<(), Fault> {
        if matches!(result.kind, RecordKind::Values) && !self.frames.iter().next().is_none_or(takes_values) {
            return Err(FaultKind::ValueCount { expected: 1, given: result.field_count() }.into());
        }
        Ok(())
    }

    fn built_in_notation(&mut self, builtin: &'static Builtin) -> Option<Value> {
        let count = self.values.len() - 1;
        let Behaviour::Construct(constructor, build) = builtin.behaviour else { return None };
        if !constructor.is_notation(&self.program.language.dialect, count) || !builtin.arity.admits(count) {
            return None;
        }
        let value = build(&mut self.builtin_call(builtin.name, 1, &[])).ok()?;
        let is_as_written = match (constructor, value.as_record()) {
            (Constructor::Record, Some(record)) => {
                record.field_count() == count
                    && self
                        .effects
                        .store
                        .fields(record)
                        .zip(&self.values[1..])
                        .all(|(field, given)| field.eqv(given))
            }
            (Constructor::Composition, _) => value.arity().is_some_and(|arity| arity.most.is_none()),
            (Constructor::Values, Some(values)) => self.check_receiver(values).is_ok(),
            _ => true,
        };
        is_as_written.then_some(value)
    }

    /// `(posn-x (make-posn x y))` → `x`, and likewise for the other functions of a structure type.
    pub fn operate(&mut self, operation: &Rc<Operation>) -> Outcome {
        let (kind, arguments) = (&operation.kind, &self.values[1..]);
        let instance = || {
            arguments[0].as_instance_of(kind).ok_or_else(|| {
                let (who, expected) = (operation.name.stem().as_str(), format!("{}?", kind.name));
                Fault::from(FaultKind::Contract {
                    who,
                    expected,
                    given: arguments[0].clone(),
                    position: None,
                })
            })
        };
        Rule::Structure.gives(match &operation.role {
            Role::Constructor => kind.instance(arguments.iter().cloned()),
            Role::PartialConstructor(taken) => {
                let field = |index| {
                    taken
                        .iter()
                        .position(|field| *field == index)
                        .map_or(false.into(), |position| arguments[position].clone())
                };
                kind.instance((0..kind.field_count).map(field))
            }
            Role::Predicate => arguments[0].as_instance_of(kind).is_some().into(),
            Role::Selector(index) => self.effects.store.field(instance()?, *index).clone(),
            Role::Mutator(index) => {
                self.effects.store.set_field(instance()?, *index, arguments[1].clone());
                Value::Void
            }
        })
    }

    /// `` `(a ,v ,@l) `` → the list.
    pub fn quasiquote(&self, template: &Template) -> Outcome {
        Rule::Quasiquote.gives(self.fill(template, &mut self.values.iter())?)
    }

    fn fill(&self, template: &Template, holes: &mut std::slice::Iter<Value>) -> Result<Value, Fault> {
        let store = &self.effects.store;
        with_stack(|| match template {
            Template::Constant(value) => Ok(value.clone()),
            Template::Hole | Template::Splice => Ok(holes.next().cloned().unwrap_or_default()),
            Template::Vector(items) => {
                let items = self.fill(items, holes)?;
                Ok(Value::record(RecordKind::Vector(Mutability::Mutable), store.items(&items).cloned()))
            }
            Template::List(parts, tail) => {
                let mut items = Vec::new();
                for part in parts {
                    match (part, self.fill(part, holes)?) {
                        (Template::Splice, list) if store.is_list(&list) => {
                            items.extend(store.items(&list).cloned())
                        }
                        (Template::Splice, other) => return Err(self.not_a_list_to_splice(other)),
                        (_, item) => items.push(item),
                    }
                }
                if items.len() > MOST_ITEMS {
                    return Err(Fault::limit(format!(
                        "quasiquote: the result would have more than {} items",
                        MOST_ITEMS
                    )));
                }
                Ok(Value::list_onto(items, self.fill(tail, holes)?))
            }
        })
    }

    fn not_a_list_to_splice(&self, given: Value) -> Fault {
        let dialect = &self.program.language.dialect;
        let who = match dialect.tradition {
            Tradition::Student => "append",
            Tradition::Cs61a => {
                let given = Printer::new(&self.effects.store, dialect).brief(&given);
                return Fault::contract(format!("unquote-splicing used on non-list: {given}"));
            }
            _ => "unquote-splicing",
        };
        FaultKind::Contract { who, expected: "list?".into(), given, position: None }.into()
    }

    /// `(shared ([x data] ...) body)` → `body`, and each `x` is defined as its data, which may hold any of them.
    pub fn shared(&mut self, graph: &Graph) -> Outcome {
        let values = self.values.to_vec();
        let (mut operands, mut links) = (values.into_iter(), Vec::new());
        let built = graph
            .nodes
            .iter()
            .map(|node| self.build(node, &mut operands, &mut links))
            .collect::<Result<Vec<_>, _>>()?;
        let resolve = |start: usize| {
            let mut chain = std::iter::successors(Some(start), |index| {
                if let GraphNode::Name(next) = graph.nodes[*index] { Some(next) } else { None }
            });
            let last = chain.by_ref().take(built.len()).last().filter(|_| chain.next().is_none());
            last.map(|index| built[index].clone())
                .ok_or_else(|| Fault::contract("shared: a name is defined as nothing but itself"))
        };
        let values = (0..built.len()).map(resolve).collect::<Result<Vec<_>, _>>()?;
        for (link, index) in links {
            let (store, value) = (&mut self.effects.store, values[index].clone());
            match link {
                Link::First(pair) => store.set_first(&pair, value),
                Link::Rest(pair) => store.set_rest(&pair, value),
                Link::Field(record, field) => store.set_field(&record, field, value),
            }
        }
        for (local, value) in graph.scope.locals().zip(values) {
            let name = self.name_of(&Target::Local(local));
            self.effects.store.assign(name, value);
        }
        Rule::Shared.leads_to(&graph.body)
    }

    /// Builds the data with the empty list in the place of each name, and notes those places in `links`.
    fn build(
        &mut self,
        node: &GraphNode,
        operands: &mut std::vec::IntoIter<Value>,
        links: &mut Vec<(Link, usize)>,
    ) -> Result<Value, Fault> {
        let parts = match node {
            GraphNode::Name(_) => return Ok(Value::Empty),
            GraphNode::Operand => return Ok(operands.next().unwrap_or_default()),
            GraphNode::Built(parts) => parts,
        };
        let mut call = vec![operands.next().unwrap_or_default()];
        for part in parts {
            call.push(with_stack(|| self.build(part, operands, links))?);
        }
        let is_cons = call[0].procedure_name() == Some("cons");
        if call[0].procedure_name() == Some("append") && matches!(parts.last(), Some(GraphNode::Name(_))) {
            return Err(Fault::unsupported(
                "shared: one of its names straight after a ,@ is unsupported in substep",
            ));
        }
        let Reduct::Value(value) = Redex { values: &mut call, effects: self.effects, ..*self }.call()?.reduct
        else {
            return Err(Fault::contract("shared: expected a constructor"));
        };
        let mut cell = Some(&value);
        for (position, part) in parts.iter().enumerate() {
            let link = match (&value, cell.and_then(Value::as_pair)) {
                (Value::Record(record), _) => Some(Link::Field(record.clone(), position)),
                (Value::Pair(pair), _) if is_cons && position == 1 => Some(Link::Rest(pair.clone())),
                (_, pair) => pair.map(|pair| Link::First(pair.clone())),
            };
            cell = cell.and_then(Value::as_pair).map(|pair| self.effects.store.rest(pair));
            if let (Some(link), GraphNode::Name(index)) = (link, part) {
                links.push((link, *index));
            }
        }
        Ok(value)
    }
}

/// A place in new data that is to hold one of a `shared`'s values.
enum Link {
    First(Rc<Pair>),
    Rest(Rc<Pair>),
    Field(Rc<Record>, usize),
}
