//! Definitions. One whose right-hand side is a value is finished, and takes no step.

use std::rc::Rc;

use crate::language::TopLevel;
use crate::reader::Symbol;
use crate::reduce::redex::Redex;
use crate::term::{
    Binding, Closure, Definition, Fault, FaultKind, Name, Naming, Operation, StructDefinition, StructType,
    Suspension, Target, Value,
};

impl Redex<'_> {
    pub fn define(&mut self, definition: &Definition) -> Value {
        for (index, target) in definition.targets.iter().enumerate() {
            let (name, given) = (self.name_of(target), &self.values[0]);
            let value = given.as_values().map_or(given, |several| self.effects.store.field(several, index));
            let value =
                if definition.naming == Naming::Function { named(value, &name) } else { value.clone() };
            value.as_thunk().into_iter().for_each(|thunk| self.effects.store.name_thunk(thunk, &name));
            self.effects.store.define(&name, value);
        }
        Value::Void
    }

    pub fn define_struct(&mut self, definition: &StructDefinition) -> Value {
        let names: Vec<Name> = definition.operations.iter().map(|(target, _)| self.name_of(target)).collect();
        let kind = Rc::new(StructType {
            name: definition.name,
            constructor: Symbol::new(&names[0].to_string()),
            parent: self.values.first().and_then(|predicate| {
                if let Value::Operation(predicate) = predicate { Some(predicate.kind.clone()) } else { None }
            }),
            field_count: definition.field_count,
            appearance: definition.appearance,
            mutability: definition.mutability,
            definition: Some(Suspension { term: self.frame.term.clone(), env: self.frame.env.clone() }),
        });
        for (name, (_, role)) in names.into_iter().zip(&definition.operations) {
            let operation = Operation { name: name.clone(), kind: kind.clone(), role: role.clone() };
            self.effects.store.define(&name, Value::Operation(Rc::new(operation)));
        }
        Value::Void
    }

    /// The definition that `target` stands for. It must be a variable that was not substituted.
    pub fn name_of(&self, target: &Target) -> Name {
        let (binding, global) = match target {
            Target::Global(global) => (None, Some(global)),
            Target::Local(local) => (self.frame.env.lookup(local).cloned(), None),
            Target::Late(name) => {
                (self.effects.store.late_binding_in(&self.frame.env, name), Some(&name.global))
            }
        };
        match (binding, global, target) {
            (Some(Binding::Lifted(variable)), ..) => Name::Lifted(variable),
            (_, Some(global), _) => Name::Global(global.clone()),
            // The default of an optional parameter, or a loop's first sequence, may name what has no value yet.
            (.., Target::Local(local)) => Name::Lifted(local.lifted(0, self.frame.env.frame())),
            (_, None, _) => unreachable!("only a local variable has no top-level meaning"),
        }
    }

    #[cold]
    pub fn undefined(&self, name: &Name) -> Fault {
        match name {
            Name::Lifted(variable) => FaultKind::LocalUsedEarly(variable.name).into(),
            _ if self.program.language.top_level == TopLevel::Module => {
                FaultKind::UsedEarly(name.stem()).into()
            }
            _ if let Some(fault) = self.program.names.borrow().unsupported_in_program(name.stem()) => fault,
            _ => FaultKind::Undefined(name.stem()).into(),
        }
    }

    pub fn wrong_value_count(&self, expected: usize) -> Fault {
        let given = self.values[0].value_count();
        if expected == 1 {
            return FaultKind::ValueCount { expected, given }.into();
        }
        Fault::contract(format!(
            "define-values: result arity mismatch;\n expected number of values not received\n  \
             expected: {expected}\n  received: {given}"
        ))
    }
}

/// `value`, known by `name` from now on if it is a function.
pub fn named(value: &Value, name: &Name) -> Value {
    match value {
        Value::Closure(closure) => Value::Closure(Rc::new(Closure {
            lambda: closure.lambda.clone(),
            env: closure.env.clone(),
            name: Some(name.clone()),
        })),
        other => other.clone(),
    }
}
