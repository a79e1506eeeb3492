//! What a step did with a value: which of its operands it substituted, stored or passed on.

use super::parts::{Path, descend, locate, part, passed_on, resembles};
use super::places::name_of;
use super::selection::{Root, Selection, Snapshot, is_same_name};
use super::{Lead, Trail, search_for_builder, text_of};
use crate::debug::moves::breakpoint::chosen;
use crate::debug::observer::is_call;
use crate::reduce::Rule;
use crate::runtime::Place;
use crate::source::Span;
use crate::term::{BuiltinKind, Focus, Kind, Moment, Name, Value};
use crate::trace::{Step, Timeline};

/// The operand of `step` that its result's part at `path` was, and where in it. None if the step made that part.
fn source_among_operands(step: &Step, path: &[usize]) -> Option<(usize, Path)> {
    let Focus::Value(result) = &step.after.focus else { return None };
    let (operands, store) = (step.operands(), &step.before.effects.store);
    match step.rule()? {
        Rule::Primitive | Rule::Structure | Rule::Unfold if is_call(&step.redex()?.term) => {
            passed_on(&operands, result, path, store)
        }
        Rule::And | Rule::Or | Rule::Leave | Rule::Throw => {
            Some((operands.len().checked_sub(1)?, path.to_vec()))
        }
        Rule::Begin0 => Some((0, path.to_vec())),
        Rule::CondTrue if chosen(step.redex()?, &operands).is_none() => Some((0, path.to_vec())),
        Rule::Quasiquote | Rule::Unfold | Rule::Loop => {
            let wanted = descend(result, path, store).last()?;
            locate(&operands, store, |value| value.eqv(wanted))
        }
        _ => None,
    }
}

/// `value`, which a loop or a built-in kept from an earlier step, out of the term's sight.
fn held(snapshot: &Snapshot, value: &Value, path: &[usize]) -> Selection {
    snapshot.select(Root::Literal(Span::default()), value, path)
}

fn is_resumed(step: &Step) -> bool {
    step.redex().is_some_and(|redex| matches!(redex.term.kind, Kind::Resume(_)))
}

fn is_table_lookup(operands: &[Value]) -> bool {
    matches!(operands, [Value::Builtin(function), Value::Table(_), _, ..] if function.kind == BuiltinKind::LooksUp)
}

impl Trail {
    /// `step` gave the value, which is to be selected in its result.
    pub(super) fn produced(&self, step: &Step, selection: Selection) -> Lead {
        let is_passed_on =
            source_among_operands(step, &selection.path).is_some() || is_table_lookup(&step.operands());
        let did = match step.rule() {
            Some(Rule::Lookup) => format!("looked up {}", step.label()),
            Some(Rule::Primitive | Rule::Structure) if is_passed_on => {
                format!("got {} from {}", self.text, step.callee())
            }
            Some(Rule::Primitive | Rule::Structure) => {
                format!("computed {} with {}", self.text, step.callee())
            }
            Some(Rule::Throw) => format!("threw {} to a continuation", self.text),
            Some(Rule::Unfold | Rule::Loop) => format!("got {} from {}", self.text, step.callee()),
            _ => format!("gave {}", self.text),
        };
        self.lands(step, Some(selection), did)
    }

    /// The selection is in the result of a step.
    pub(super) fn result(&mut self, selection: &Selection, timeline: &mut Timeline) -> Lead {
        let (state, path) = (&selection.snapshot.state, &selection.path);
        let step = timeline.step_at(Moment(state.moment().0.saturating_sub(1)));
        let (before, operands) = (Snapshot::before(&step), step.operands());
        let Some(redex) = step.redex() else { return self.lost(state) };
        self.moment = step.moment();
        if let Some(operand) =
            source_among_operands(&step, path).and_then(|(index, path)| before.operand(index, &path))
        {
            return Lead::Follow(operand);
        } else if is_table_lookup(&operands) {
            return search_for_builder(
                &held(&before, &selection.whole, path),
                Some(operands[2].clone()),
                timeline,
            );
        } else if is_resumed(&step) && !path.is_empty() {
            return Lead::Follow(held(&before, selection.value(), &[]));
        }
        let literal = match (step.rule(), &redex.term.kind, operands.first()) {
            (Some(Rule::Lookup), ..) => {
                let name = name_of(&redex.term, &redex.env, &step.before);
                return match name
                    .as_ref()
                    .and_then(|name| Some((name, step.before.effects.store.definition(name)?)))
                {
                    Some((name, value)) => {
                        Lead::Follow(before.select(Root::Definition(name.clone()), value, path))
                    }
                    None => self.ends(Some(step.span()), "is written", state),
                };
            }
            (Some(Rule::Primitive | Rule::Structure), ..)
                if operands.len() > 1 && selection.value().as_pair().is_none() =>
            {
                // A computed value is followed through the first argument that has a history of its own.
                let has_history = |index: &usize| redex.term.operands[*index].as_constant().is_none();
                let index = (1..operands.len()).find(has_history).unwrap_or(1);
                let Some(argument) = before.operand(index, &[]) else { return self.lost(state) };
                self.text = text_of(&argument);
                return Lead::Follow(argument);
            }
            (Some(Rule::Call), _, Some(Value::Closure(function))) => Some(&function.lambda.body),
            (_, Kind::Let(form), _) => Some(&form.body),
            (_, Kind::Begin(rest), _) => Some(rest),
            (_, Kind::Match(clause), _) => Some(&clause.body),
            _ => chosen(redex, &operands),
        };
        match literal.filter(|literal| literal.as_constant().is_some()) {
            Some(literal) => self.written(literal, &redex.env, path, &before),
            None => self.ends(Some(step.span()), "was made", state),
        }
    }

    /// The selection was substituted for the variable at `index` by the step at `moment`.
    pub(super) fn bound(
        &mut self,
        moment: Moment,
        index: usize,
        selection: &Selection,
        timeline: &mut Timeline,
    ) -> Lead {
        if moment < timeline.start() {
            return self.ends(None, "was given before the first step", &selection.snapshot.state);
        }
        let step = timeline.step_at(moment);
        let (operands, store) = (step.operands(), &step.before.effects.store);
        let place = match (step.redex().map(|redex| &redex.term.kind), operands.first()) {
            (Some(Kind::Call | Kind::LateCall(..)), Some(Value::Closure(function)))
                if index < function.lambda.required =>
            {
                Some((index + 1, Path::new()))
            }
            (Some(Kind::Let(form)), _) if form.counts.is_none() => Some((index, Path::new())),
            _ => None,
        };
        let search =
            |wanted| locate(&operands, store, |value| resembles((value, store), (wanted, selection.store())));
        let whole = place.or_else(|| search(&selection.whole));
        let place = whole.map(|(operand, way)| (operand, [&way[..], &selection.path].concat()));
        // The list of a rest parameter is made by the call, from its arguments.
        let place = place.or_else(|| search(selection.value()));
        let operand = place.and_then(|(operand, path)| Snapshot::before(&step).operand(operand, &path));
        let kept = || held(&Snapshot::before(&step), &selection.whole, &selection.path);
        let operand = operand.or_else(|| is_resumed(&step).then(kept));
        let layer = if let Focus::Frame(body) = &step.after.focus { body.env.layers().next() } else { None };
        let variable =
            layer.filter(|layer| layer.born == moment).and_then(|layer| layer.scope.locals().nth(index));
        let within = if selection.path.is_empty() { "as" } else { "inside" };
        let variable = variable.map(|variable| format!(" {within} {}", variable.name())).unwrap_or_default();
        self.lands(&step, operand, format!("gave {} to {}{variable}", self.text, step.callee()))
    }

    /// The lead, if `step` itself gave `name` its value.
    pub(super) fn assigned(&self, name: &Name, step: &Step, path: &[usize]) -> Option<Lead> {
        let store = &step.after.effects.store;
        let value = store.changes_at(step.moment()).iter().find_map(|place| match place {
            Place::Definition(changed) if is_same_name(changed, name) => store.definition(changed),
            _ => None,
        })?;
        let operand = step.operands().iter().rposition(|operand| operand.eqv(value));
        let operand = operand.and_then(|operand| Snapshot::before(step).operand(operand, path));
        Some(self.lands(step, operand, format!("put {} in {name}", self.text)))
    }

    /// The lead, if the data that holds the selection has been mutated.
    pub(super) fn mutated(&mut self, selection: &Selection, timeline: &mut Timeline) -> Option<Lead> {
        let (store, path) = (selection.store(), &selection.path);
        let holders = descend(&selection.whole, path, store).take(path.len()).enumerate();
        let changes = holders
            .filter_map(|(depth, holder)| Some((depth, store.last_change(&Place::Data(holder.clone()))?)));
        let (depth, moment) = changes.last().filter(|(_, moment)| *moment >= timeline.start())?;
        let step = timeline.step_at(moment);
        let (before, operands, after) = (Snapshot::before(&step), step.operands(), &step.after.effects.store);
        let is_changed = |operand: &Value| {
            operand.address().is_some()
                && after.changes_at(moment).iter().any(|place| place.address() == operand.address())
        };
        let Some(holder) = operands.iter().position(is_changed) else {
            return Some(self.lands(&step, None, format!("put {} in its place", self.text)));
        };
        let [old, new] =
            [&step.before.effects.store, after].map(|store| part(&operands[holder], path[depth], store));
        if old.zip(new).is_some_and(|(old, new)| old.eqv(new)) {
            // Some other field changed, so the search goes on from before this step.
            return before.operand(holder, &path[depth..]).map(Lead::Follow);
        }
        let given = before.operand(operands.len() - 1, &path[depth + 1..]);
        Some(self.lands(&step, given, format!("stored {} with {}", self.text, step.callee())))
    }
}
