//! How a value came to be an operand, a definition or a result. Constructors, variables and literals
//! take no step, so this reads what happened between two steps from the terms themselves.

use super::parts::through_constructor;
use super::selection::{Root, Selection, Snapshot};
use super::{Arrival, Lead, Trail};
use crate::debug::observer::{frames_outward, is_call};
use crate::debug::replay::{Backward, Closings};
use crate::reader::Symbol;
use crate::reduce::State;
use crate::runtime::Place;
use crate::term::{Binding, Env, Focus, Frame, Kind, Moment, Name, Target, Term};
use crate::trace::{Step, Timeline};

/// The frame that has the operand at `height`, the depth of that frame, and which operand it is.
fn holder(state: &State, height: usize) -> Option<(&Frame, usize, usize)> {
    let mut base = state.context.values.height();
    frames_outward(state).find_map(|(frame, depth)| {
        base -= frame.done;
        Some((frame, depth, height.checked_sub(base)?))
    })
}

fn defines(term: &Term, name: Symbol) -> bool {
    let is_it = |target: &Target| match target {
        Target::Global(global) => global.name == name,
        Target::Local(local) => local.name() == name,
        Target::Late(late) => late.global.name == name,
    };
    match &term.kind {
        Kind::Define(definition) => matches!(&definition.targets[..], [only] if is_it(only)),
        Kind::DefineLate(late) => late.global.name == name,
        _ => false,
    }
}

/// The substitution that `term` stands for, with the step that made it and its index there.
fn substitution(term: &Term, env: &Env, state: &State) -> Option<(Binding, Moment, usize)> {
    match &term.kind {
        Kind::Local(local) => {
            Some((env.lookup(local)?.clone(), env.layer_of(&local.scope)?.born, local.index))
        }
        Kind::Late(late) => env.layers().find_map(|layer| {
            let binding = state.effects.store.late_binding(layer, late.global.name)?;
            Some((binding, layer.born, layer.scope.position(late.global.name.into()).unwrap_or_default()))
        }),
        _ => None,
    }
}

/// The definition that `term` names.
pub(super) fn name_of(term: &Term, env: &Env, state: &State) -> Option<Name> {
    match (substitution(term, env, state), &term.kind) {
        (Some((Binding::Lifted(variable), ..)), _) => Some(Name::Lifted(variable)),
        (None, Kind::Global(global)) => Some(Name::Global(global.clone())),
        (None, Kind::Late(late)) => Some(Name::Global(late.global.clone())),
        _ => None,
    }
}

impl Trail {
    pub(super) fn operand(&mut self, height: usize, selection: Selection, timeline: &mut Timeline) -> Lead {
        let state = &selection.snapshot.state;
        let Some((frame, depth, index)) = holder(state, height) else { return self.lost(state) };
        let term = &frame.term.operands[index];
        let took_no_step = matches!(term.kind, Kind::Constant(_) | Kind::Lambda(_))
            || matches!(substitution(term, &frame.env, state), Some((Binding::Value(_), ..)))
            || selection.snapshot.is_before && Closings::at(state.moment(), timeline).by_value <= depth;
        if took_no_step {
            return self.written(term, &frame.env, &selection.path, &selection.snapshot);
        }
        Lead::Arrival(Backward::from(state.moment(), timeline), Arrival::of(depth, index), selection)
    }

    /// The selected operand got its value between the event at `moment` and the next.
    pub(super) fn arrived(
        &mut self,
        moment: Option<Moment>,
        selection: &Selection,
        timeline: &mut Timeline,
    ) -> Lead {
        let state = &selection.snapshot.state;
        let Root::Operand(height) = selection.root else { return self.lost(state) };
        let Some((frame, depth, index)) = holder(state, height) else { return self.lost(state) };
        let was_waiting = |step: &Step| {
            let then = step
                .after
                .depth()
                .checked_sub(depth + 1)
                .and_then(|newer| step.after.context.frames.iter().nth(newer));
            then.is_some_and(|then| then.term.span == frame.term.span && then.done == index)
        };
        match moment.map(|moment| timeline.step_at(moment)).filter(was_waiting) {
            Some(step) => self.in_hole(&step, depth + 1, &selection.path),
            None => {
                self.written(&frame.term.operands[index], &frame.env, &selection.path, &selection.snapshot)
            }
        }
    }

    /// The selection is the value of a top-level expression.
    pub(super) fn finished(&mut self, selection: &Selection, timeline: &mut Timeline) -> Lead {
        let state = &selection.snapshot.state;
        let is_of_this_form =
            |step: &Step| step.rule().is_some() && step.after.form_index() == state.form_index();
        match (step_before(state.moment(), timeline).filter(is_of_this_form), state.form()) {
            (Some(step), _) => self.in_hole(&step, 0, &selection.path),
            (None, Some(form)) => {
                self.written(&form.term, &Env::default(), &selection.path, &selection.snapshot)
            }
            (None, None) => self.lost(state),
        }
    }

    pub(super) fn defined(&mut self, name: &Name, selection: &Selection, timeline: &mut Timeline) -> Lead {
        let (state, path) = (&selection.snapshot.state, &selection.path);
        let Some(moment) = selection.store().last_change(&Place::Definition(name.clone())) else {
            return self.ends(None, "is built in", state);
        };
        if (timeline.start()..state.moment()).contains(&moment)
            && let Some(lead) = self.assigned(name, &timeline.step_at(moment), path)
        {
            return lead;
        }
        // A definition takes no step of its own: it was finished on the way to the event at that moment.
        let last = step_before(moment, timeline);
        if let Some(step) = &last {
            let after = Snapshot::after(step);
            if let Some(newer) =
                step.after.context.frames.iter().position(|frame| defines(&frame.term, name.stem()))
            {
                return self.in_hole(step, step.after.depth() - newer, path);
            }
            for (frame, _) in frames_outward(&step.after) {
                let mut waiting = std::iter::successors(Some(&frame.term), |term| {
                    if let Kind::Pending(rest) = &term.kind { Some(rest) } else { None }
                });
                if let Some(definition) =
                    waiting.find_map(|term| term.operands.first().filter(|first| defines(first, name.stem())))
                {
                    return self.written(&definition.operands[0], &frame.env, path, &after);
                }
            }
        }
        let forms = &state.program.forms[..state.starts.iter().take_while(|start| **start <= moment).count()];
        match forms.iter().rfind(|form| defines(&form.term, name.stem())).map(|form| &form.term) {
            Some(definition) if moment < timeline.start() => {
                self.ends(Some(definition.span), "is defined", state)
            }
            Some(definition) => {
                self.written(&definition.operands[0], &Env::default(), path, &selection.snapshot)
            }
            None => self.lost(state),
        }
    }

    /// What is in the hole at `depth` after `step` becomes a value with no further step.
    fn in_hole(&mut self, step: &Step, depth: usize, mut path: &[usize]) -> Lead {
        let (after, context) = (Snapshot::after(step), &step.after.context);
        self.moment = step.moment();
        let frames: Vec<&Frame> =
            context.frames.iter().take(step.after.depth().saturating_sub(depth)).collect();
        let mut newer: usize = frames.iter().map(|frame| frame.done).sum();
        for frame in frames.into_iter().rev() {
            if !is_call(&frame.term) && !matches!(frame.term.kind, Kind::ConsStream(_)) {
                return self.written(&frame.term, &frame.env, path, &after);
            }
            let value = |index: usize| context.values.iter().nth(newer - 1 - index);
            let Some((index, rest)) = operand_for(&frame.term, path) else {
                return self.ends(
                    Some(frame.term.span).filter(|span| !span.is_empty()),
                    "was made",
                    &step.after,
                );
            };
            if index < frame.done
                && let Some(value) = value(index)
            {
                let height = context.values.height() - newer + index;
                return Lead::Follow(after.select(Root::Operand(height), value, rest));
            } else if index > frame.done
                && let Some(operand) = frame.term.operands.get(index)
            {
                return self.written(operand, &frame.env, rest, &after);
            }
            (path, newer) = (rest, newer - frame.done);
        }
        match &step.after.focus {
            Focus::Frame(frame) => self.written(&frame.term, &frame.env, path, &after),
            Focus::Value(result) => self.produced(step, after.select(Root::Focus, result, path)),
        }
    }

    /// `term` is a value with no step.
    pub(super) fn written(
        &mut self,
        term: &Term,
        env: &Env,
        mut path: &[usize],
        snapshot: &Snapshot,
    ) -> Lead {
        let (mut term, mut env) = (term.clone(), env.clone());
        loop {
            (term, env) = match (&term.kind, substitution(&term, &env, &snapshot.state)) {
                (Kind::Constant(value), _) => {
                    return Lead::Follow(snapshot.select(Root::Literal(term.span), value, path));
                }
                (_, Some((Binding::Value(value), born, index))) => {
                    return Lead::Follow(snapshot.select(Root::Binding(born, index), &value, path));
                }
                (_, Some((Binding::Suspended(inner), ..))) => (inner.term.clone(), inner.env.clone()),
                (Kind::Closed(inner), _) => (inner.term.clone(), inner.env.clone()),
                (Kind::Pending(inner) | Kind::Reseed(inner), _) => (inner.clone(), env),
                _ if let Some((index, rest)) = operand_for(&term, path)
                    && let Some(operand) = term.operands.get(index) =>
                {
                    path = rest;
                    (operand.clone(), env)
                }
                _ if term.span.start < term.span.end => {
                    let is_as_written = path.is_empty() && term.operands.is_empty();
                    return self.ends(
                        Some(term.span),
                        if is_as_written { "is written" } else { "was made" },
                        &snapshot.state,
                    );
                }
                _ => return self.lost(&snapshot.state),
            };
        }
    }

    pub(super) fn lost(&self, state: &State) -> Lead {
        self.ends(None, "cannot be followed further back", state)
    }
}

/// Which operand of a term that builds data gives the part at `path`, and the path within it.
fn operand_for<'p>(term: &Term, path: &'p [usize]) -> Option<(usize, &'p [usize])> {
    match (&term.kind, path) {
        (Kind::ConsStream(_), [0, rest @ ..]) => Some((0, rest)),
        (Kind::Call | Kind::LazyCall | Kind::NeedCall | Kind::LateCall(..), _) => {
            through_constructor(term.called_builtin(), path)
        }
        _ => None,
    }
}

fn step_before(moment: Moment, timeline: &mut Timeline) -> Option<Step> {
    (moment > timeline.start()).then(|| timeline.step_at(Moment(moment.0 - 1)))
}
