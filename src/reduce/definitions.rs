//! The rules for names: looking up, substituting, lifting, defining and assigning.

use std::rc::Rc;

use smallvec::SmallVec;

use super::Rule;
use super::calls::suspended_and_assigned;
use super::redex::{Outcome, Redex};
use crate::language::TopLevel;
use crate::reader::Symbol;
use crate::runtime::Store;
use crate::term::{
    Binding, Block, Closure, Definition, Env, Fault, FaultKind, Frame, Kind, LateName, Layer, Let, Name,
    Naming, Operation, RecordKind, StructDefinition, StructType, Suspension, Target, Value, Variable,
};

/// What a CS 61A name means under `env`, unless it is a top-level name.
pub(super) fn late_binding(name: &LateName, env: &Env, store: &Store) -> Option<Binding> {
    env.layers().find_map(|layer| store.late_binding(layer, name.global.name))
}

/// The definition that `target` stands for. It must be a variable that was not substituted.
fn name_of(target: &Target, env: &Env, store: &Store) -> Name {
    let (binding, global) = match target {
        Target::Global(global) => (None, Some(global)),
        Target::Local(local) => (env.lookup(local).cloned(), None),
        Target::Late(name) => (late_binding(name, env, store), Some(&name.global)),
    };
    match (binding, global, target) {
        (Some(Binding::Lifted(variable)), ..) => Name::Lifted(variable),
        (_, Some(global), _) => Name::Global(global.clone()),
        // The default of an optional parameter, or a loop's first sequence, may name what has no value yet.
        (.., Target::Local(local)) => Name::Lifted(local.lifted(0)),
        (_, None, _) => unreachable!("only a local variable has no top-level meaning"),
    }
}

/// `value`, known by `name` from now on if it is a function.
fn named(value: &Value, name: &Name) -> Value {
    match value {
        Value::Closure(closure) => Value::Closure(Rc::new(Closure {
            lambda: closure.lambda.clone(),
            env: closure.env.clone(),
            name: Some(name.clone()),
        })),
        other => other.clone(),
    }
}

/// The `count` values that `value` stands for.
pub(super) fn spread(value: &Value, count: usize, store: &Store) -> Result<SmallVec<[Value; 2]>, Fault> {
    let values: SmallVec<_> =
        match value.as_record().filter(|record| matches!(record.kind, RecordKind::Values)) {
            Some(values) => store.fields(values).cloned().collect(),
            None => smallvec::smallvec![value.clone()],
        };
    if values.len() == count {
        Ok(values)
    } else {
        Err(FaultKind::ValueCount { expected: count, given: values.len() }.into())
    }
}

/// A definition whose right-hand side is a value is finished, and takes no step.
pub(super) fn define(
    definition: &Definition,
    value: &Value,
    env: &Env,
    store: &mut Store,
) -> Result<(), Fault> {
    for (target, value) in definition.targets.iter().zip(spread(value, definition.targets.len(), store)?) {
        let name = name_of(target, env, store);
        store.define(&name, if definition.naming == Naming::Function { named(&value, &name) } else { value });
    }
    Ok(())
}

fn late_value(frame: &Frame, value: &Value, name: &Name) -> Value {
    if matches!(frame.term.operands[0].kind, Kind::Lambda(_)) { named(value, name) } else { value.clone() }
}

/// CS 61A's `define` gives its name. At the top level it takes no step, like any other.
pub(super) fn define_late_at_top(
    late: &LateName,
    frame: &Frame,
    value: &Value,
    store: &mut Store,
) -> Option<Value> {
    frame.env.layers().next().is_none().then(|| {
        let name = Name::Global(late.global.clone());
        store.define(&name, late_value(frame, value, &name));
        late.global.name.into()
    })
}

pub(super) fn define_struct(
    definition: &StructDefinition,
    frame: &Frame,
    parent: Option<&Value>,
    store: &mut Store,
) -> Value {
    let names: Vec<Name> =
        definition.operations.iter().map(|(target, _)| name_of(target, &frame.env, store)).collect();
    let kind = Rc::new(StructType {
        name: definition.name,
        constructor: Symbol::new(&names[0].to_string()),
        parent: parent.and_then(|predicate| {
            if let Value::Operation(predicate) = predicate { Some(predicate.kind.clone()) } else { None }
        }),
        field_count: definition.field_count,
        appearance: definition.appearance,
        mutability: definition.mutability,
        definition: Some(Suspension { term: frame.term.clone(), env: frame.env.clone() }),
    });
    for (name, (_, role)) in names.into_iter().zip(&definition.operations) {
        store.define(
            &name,
            Value::Operation(Rc::new(Operation {
                name: name.clone(),
                kind: kind.clone(),
                role: role.clone(),
            })),
        );
    }
    Value::Void
}

impl Redex<'_> {
    pub fn name_of(&self, target: &Target) -> Name {
        name_of(target, &self.frame.env, &self.effects.store)
    }

    /// `x` → `v`, where `(define x v)`.
    pub fn look_up(&self, name: &Name) -> Outcome {
        match (self.effects.store.definition(name), name) {
            (Some(value), _) => Rule::Lookup.gives(value.clone()),
            (None, Name::Lifted(variable)) => Err(FaultKind::LocalUsedEarly(variable.name).into()),
            (None, _) if self.program.language.top_level == TopLevel::Module => {
                Err(FaultKind::UsedEarly(name.stem()).into())
            }
            (None, _) => Err(self
                .program
                .names
                .borrow()
                .unsupported_in_program(name.stem())
                .unwrap_or_else(|| FaultKind::Undefined(name.stem()).into())),
        }
    }

    /// `(let ([x v] ...) body)` → `body`, with each `v` for its `x`.
    pub fn substitute(&mut self, form: &Let) -> Outcome {
        let mut bindings = SmallVec::new();
        for (index, value) in self.values.iter().enumerate() {
            let count = form.counts.as_ref().map_or(1, |counts| counts[index]);
            bindings.extend(spread(value, count, &self.effects.store)?.into_iter().map(Binding::Value));
        }
        Rule::Let.enters(&form.body, self.bind(self.frame.env.clone(), &form.scope, bindings))
    }

    pub fn substitute_lazily(&mut self, form: &Let) -> Outcome {
        let bindings: SmallVec<_> =
            self.frame.term.operands.iter().map(|operand| self.suspend(operand)).collect();
        let assigned = suspended_and_assigned(&form.scope, &bindings);
        let (body, env) =
            self.bind_with_definitions(self.frame.env.clone(), &form.scope, bindings, assigned, &form.body);
        Rule::Let.enters(&body, env)
    }

    /// `(local [(define x e) ...] body)` → `(define x_0 e) ... body`, with `x_0` for `x` throughout.
    pub fn lift(&mut self, block: &Block) -> Outcome {
        let store = &mut self.effects.store;
        let suffix = store.next_suffix(&block.scope);
        let bindings = block.scope.locals().map(|local| Binding::Lifted(local.lifted(suffix))).collect();
        Rule::Local
            .enters(&block.contents, self.frame.env.clone().extend(block.scope.clone(), bindings, store.now))
    }

    pub fn wrong_value_count(&self, expected: usize) -> Fault {
        let given = self.values[0]
            .as_record()
            .filter(|record| matches!(record.kind, RecordKind::Values))
            .map_or(1, |values| values.field_count());
        if expected == 1 {
            return FaultKind::ValueCount { expected, given }.into();
        }
        Fault::contract(format!(
            "define-values: result arity mismatch;\n expected number of values not received\n  \
             expected: {expected}\n  received: {given}"
        ))
    }

    /// `(define x v)` → `'x`, inside a CS 61A body. The definition is lifted.
    pub fn define_late(&mut self, late: &LateName) -> Outcome {
        if let Some(layer) = self.frame.env.layers().next() {
            let name = self.lift_late(layer, late.global.name);
            let value = late_value(self.frame, &self.values[0], &name);
            self.effects.store.assign(name, value);
        }
        Rule::Define.gives(late.global.name)
    }

    /// The definition of `name` in `layer`, which is lifted now if it was not before.
    fn lift_late(&mut self, layer: &Rc<Layer>, name: Symbol) -> Name {
        let store = &mut self.effects.store;
        if let Some(Binding::Lifted(variable)) = store.late_binding(layer, name) {
            return Name::Lifted(variable);
        }
        let variable = Rc::new(Variable { name, suffix: store.next_suffix(&layer.scope), ending: 0 });
        store.add_late_definition(layer, variable.clone());
        Name::Lifted(variable)
    }

    /// `(set! x v)` → `(void)`, and the definition of `x` becomes `(define x v)`.
    pub fn assign(&mut self, target: &Target, result: &Value) -> Outcome {
        let store = &self.effects.store;
        let holder = match target {
            Target::Late(late) => self
                .frame
                .env
                .layers()
                .find(|layer| store.late_binding(layer, late.global.name).is_some())
                .map(|layer| (layer, late)),
            _ => None,
        };
        let name = match holder {
            Some((layer, late)) => self.lift_late(layer, late.global.name),
            None => self.name_of(target),
        };
        if holder.is_none() && self.effects.store.definition(&name).is_none() {
            return Err(FaultKind::AssignedEarly(name.stem()).into());
        }
        self.effects.store.assign(name, self.values[0].clone());
        Rule::Assign.gives(result.clone())
    }
}
