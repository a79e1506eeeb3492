//! The student languages' rules beyond the core: structures, `shared` and `time`.

use std::rc::Rc;

use crate::headroom::with_stack;
use crate::reduce::Rule;
use crate::reduce::redex::{Outcome, Redex, Reduct};
use crate::runtime::Call;
use crate::term::{
    Builtin, BuiltinKind, Constructor, Fault, FaultKind, Graph, GraphNode, Operation, Pair, Record, Role,
    Shape, Target, Term, Value,
};

impl Redex<'_> {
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
        Rule::Structure.finds(match &operation.role {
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

    /// Starts the clock. The term looks as it did, but now its expression is worked on.
    pub fn time(&mut self, timed: &Term) -> Outcome {
        let start = Value::from(self.effects.now(&self.program.outside)?);
        Rule::Time.leads_to(&self.site().call_shown_as(
            Shape::form("time", [timed.into()]),
            &STOP_CLOCK,
            [start.into(), timed.clone()],
        ))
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
        let is_cons = matches!(call[0], Value::Builtin(own) if own.constructor() == Some(Constructor::Cons));
        if matches!(call[0], Value::Builtin(own) if own.kind == BuiltinKind::Appends)
            && matches!(parts.last(), Some(GraphNode::Name(_)))
        {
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

/// Takes the time at the start and the timed expression's value.
const STOP_CLOCK: Builtin = Builtin::compute("(time _ _)", stop_clock);

fn stop_clock(call: &mut Call) -> Result<Value, Fault> {
    let elapsed = (call.effects.now(call.outside)? - call.number(0)?.to_f64()).round();
    call.effects.ports.write(&format!("cpu time: {elapsed} real time: {elapsed} gc time: 0\n"));
    Ok(call.arguments[1].clone())
}
