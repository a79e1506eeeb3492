//! CS 61A's rules: macros that are values, and `define` as an expression.

use std::rc::Rc;

use super::definitions::named;
use crate::builtins::control::EVAL_HERE;
use crate::reader::{Symbol, Syntax};
use crate::reduce::Rule;
use crate::reduce::redex::{Outcome, Redex};
use crate::runtime::value_of;
use crate::term::{Binding, FaultKind, Flavour, Kind, LateName, Layer, Name, Value, Variable};

impl Redex<'_> {
    /// `(macro operand ...)` → `(eval body)`, with the text of each operand for its parameter.
    pub fn late_call(&mut self, syntax: &Syntax) -> Outcome {
        match &self.values[0] {
            Value::Closure(closure) if closure.lambda.flavour == Flavour::Macro => self.check_depth()?,
            Value::Closure(_) if self.frame.done < self.frame.term.operands.len() => return self.lazy_call(),
            _ => return self.call(),
        }
        let operands = syntax.items().unwrap_or_default()[1..]
            .iter()
            .map(|operand| value_of(operand).map(Binding::Value));
        let operands = operands.collect::<Result<_, _>>().map_err(FaultKind::Invalid)?;
        let (body, env) = self.instantiate(operands, &[])?;
        Rule::Expand.leads_to(&self.site().call(&EVAL_HERE, [body.closed(env)]))
    }

    /// At the top level a `define` takes no step, and gives its name.
    pub fn define_late_at_top(&mut self, late: &LateName) -> Value {
        let name = Name::Global(late.global.clone());
        self.effects.store.define(&name, self.late_value(&name));
        late.global.name.into()
    }

    /// `(define x v)` → `'x`, inside a CS 61A body. The definition is lifted.
    pub fn define_late(&mut self, late: &LateName) -> Outcome {
        if let Some(layer) = self.frame.env.layers().next() {
            let name = self.lift_late(layer, late.global.name);
            let value = self.late_value(&name);
            self.effects.store.assign(name, value);
        }
        Rule::Define.gives(late.global.name)
    }

    fn late_value(&self, name: &Name) -> Value {
        let is_function = matches!(self.frame.term.operands[0].kind, Kind::Lambda(_));
        if is_function { named(&self.values[0], name) } else { self.values[0].clone() }
    }

    /// The definition of `name` in `layer`, which is lifted now if it was not before.
    pub fn lift_late(&mut self, layer: &Rc<Layer>, name: Symbol) -> Name {
        let store = &mut self.effects.store;
        if let Some(Binding::Lifted(variable)) = store.late_binding(layer, name) {
            return Name::Lifted(variable);
        }
        let variable = Rc::new(Variable {
            slot: Default::default(),
            name,
            suffix: store.next_suffix(&layer.scope),
            frame: layer.frame,
            ending: 0,
        });
        store.add_late_definition(layer, variable.clone());
        Name::Lifted(variable)
    }
}
