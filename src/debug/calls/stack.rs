//! The calls that are under way in a state.

use std::rc::Rc;

use super::notation::{BRIEF, application, binding_text, function_text};
use crate::debug::observer::frames_outward;
use crate::reader::Symbol;
use crate::reduce::State;
use crate::term::{Layer, Moment, ScopeKind};

/// A promise or a delayed argument runs under the substitutions of a call that may be over. That shows
/// when a call further out is newer, which is looked for this many calls beyond those wanted.
const LOOKAHEAD: usize = 16;

pub struct Stack {
    /// The innermost first. A call that ended in a tail call is no longer among them.
    pub calls: Vec<Activation>,
    pub has_more: bool,
}

pub struct Activation {
    /// When the call was made.
    pub moment: Moment,
    pub function: Option<Symbol>,
    pub text: String,
    pub arguments: Vec<(Symbol, String)>,
}

pub struct Active {
    pub layer: Rc<Layer>,
    /// The depth at which the call was made.
    pub depth: usize,
}

/// The innermost `most` calls, and whether there are others.
pub fn active_calls(state: &State, most: usize) -> (Vec<Active>, bool) {
    let mut calls: Vec<Active> = Vec::new();
    for (frame, depth) in frames_outward(state) {
        let Some(layer) = frame.env.call() else { continue };
        while calls.pop_if(|inner| inner.layer.born <= layer.born).is_some() {}
        if calls.len() > most.saturating_add(LOOKAHEAD) {
            break;
        }
        calls.push(Active { layer: layer.clone(), depth });
    }
    let has_more = calls.len() > most;
    calls.truncate(most);
    (calls, has_more)
}

/// The innermost `most` calls around the redex of `state`. The cost does not depend on how many others there are.
pub fn stack(state: &State, most: usize) -> Stack {
    let (calls, has_more) = active_calls(state, most);
    let printer = state.screen_printer().within(BRIEF);
    let describe = |Active { layer, .. }| {
        let texts = layer.bindings.iter().map(|binding| binding_text(binding, &printer));
        let arguments: Vec<_> = layer.scope.locals().map(|local| local.name()).zip(texts).collect();
        Activation {
            moment: layer.born,
            function: if let ScopeKind::Function(name) = layer.scope.kind { name } else { None },
            text: application(function_text(&layer.scope), arguments.iter().map(|(_, text)| text.clone())),
            arguments,
        }
    };
    Stack { calls: calls.into_iter().map(describe).collect(), has_more }
}
