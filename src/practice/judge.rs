//! Whether an answer is the result of a step, and if it is not, what went wrong.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::flat_term::FlatTerm;
use super::hint::{Elsewhere, Hint};
use crate::export::TRACE_BUDGET;
use crate::print::{Budget, Doc, Extent, Loops, Mark, Mention};
use crate::reduce::Rule;
use crate::term::Name;
use crate::trace::{Step, View, ViewOptions};

/// How far ahead a wrong answer is looked for.
const MOST_STEPS_AT_ONCE: usize = 200;
const MOST_DEFINITIONS_RECALLED: usize = 48;

/// Follows one calculation. Every trial is made on a clone, so the maps are persistent.
#[derive(Clone)]
pub struct Judge {
    /// What an abridged term was printed within.
    abridging: Budget,
    /// The student's own name for each lifted one.
    theirs: im::HashMap<String, String>,
    /// The same, the other way round.
    ours: im::HashMap<String, String>,
}

/// How much of a step's result an answer must give.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Demand {
    /// Every form that the step made or changed.
    Changes,
    /// The last form alone.
    Term,
}

/// A printed form, as an answer would have to be.
pub struct Expected {
    pub words: FlatTerm,
    /// The words of the redex, or of its result.
    pub focus: Range<usize>,
    lifted: FxHashSet<String>,
}

impl Expected {
    pub fn of(doc: &Doc, step: &Step) -> Expected {
        let words = FlatTerm::printed(&doc.text, step.before.program.language.dialect.reading);
        let focus = words.within(doc.bytes(doc.marked(Mark::Focus).unwrap_or_default()));
        let lifted = doc.mentions.iter().filter_map(|mention| match mention {
            Mention::Name(name @ Name::Lifted(_)) => Some(name.to_string()),
            _ => None,
        });
        Expected { words, focus, lifted: lifted.collect() }
    }

    /// What comes before the suffix, if `word` is a made-up name such as `x_0` or `y~1`.
    fn stem_of<'w>(&self, word: &'w str) -> Option<&'w str> {
        let is_lifted = self.lifted.contains(word);
        let (stem, suffix) = word.rsplit_once(if is_lifted { '_' } else { '~' })?;
        (is_lifted || suffix.parse::<u32>().is_ok()).then_some(stem)
    }

    /// The words of `other` that stand where the focus does, if all around them is the same.
    pub fn focus_in(&self, other: &FlatTerm) -> Option<Range<usize>> {
        let (before, after) = (&self.words.words[..self.focus.start], &self.words.words[self.focus.end..]);
        let inside = other.words.strip_prefix(before)?.strip_suffix(after)?;
        // One term, and so no other operand slipped in beside it.
        let mut depths = inside.iter().scan(0, |depth, word| {
            *depth += i32::from(word == "(") - i32::from(word == ")");
            Some(*depth)
        });
        (depths.position(|depth| depth <= 0)? + 1 == inside.len())
            .then(|| before.len()..before.len() + inside.len())
    }

    fn all(docs: &[Doc], step: &Step) -> Vec<Expected> {
        docs.iter().map(|doc| Expected::of(doc, step)).collect()
    }
}

/// The event after `step`, if it is about the same top-level form.
pub fn following(step: &Step) -> Option<Step> {
    Some(Step::take(&mut step.after.clone()))
        .filter(|next| next.before.form_index() == step.before.form_index())
}

/// Whether the step changes only the spelling, as from `empty` to `'()`.
pub fn is_spelling_only(step: &Step, view: ViewOptions) -> bool {
    let view = step.view(view);
    let [before, after] = [view.before, view.after].map(|side| Expected::all(&side, step));
    let is_same = |(a, b): (&Expected, &Expected)| a.words == b.words && !a.words.is_abridged();
    // A call that becomes itself is a step to be written, for as long as the student cares to.
    step.rule() != Some(Rule::Call) && before.len() == after.len() && before.iter().zip(&after).all(is_same)
}

fn shared_ends(a: &[String], b: &[String]) -> (usize, usize) {
    let start = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    (start, a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count())
}

impl Default for Judge {
    fn default() -> Judge {
        Judge::new(TRACE_BUDGET)
    }
}

impl Judge {
    pub fn new(abridging: Budget) -> Judge {
        Judge { abridging, theirs: im::HashMap::new(), ours: im::HashMap::new() }
    }

    /// Enough to print whatever could equal `answer`, which is as a trace prints it if it is abridged.
    pub fn view_for(&self, answer: &[FlatTerm]) -> ViewOptions {
        let size = 64 + 2 * answer.iter().flat_map(|form| &form.words).map(String::len).sum::<usize>();
        let is_abridged = answer.iter().any(FlatTerm::is_abridged);
        let budget =
            if is_abridged { self.abridging } else { Budget { frames: size, term: size, value: size } };
        ViewOptions { extent: Extent::Waiting, ..ViewOptions::plain(budget) }
    }

    /// Whether `answer` is what `step` gives. If so, the names that it chose hold from now on.
    pub fn accepts(&mut self, step: &Step, answer: &[FlatTerm], demand: Demand) -> bool {
        let usual = self.view_for(answer);
        let has_loop = answer.iter().flat_map(|form| &form.words).any(|word| word.starts_with("for"));
        let short = has_loop.then_some(ViewOptions { loops: Loops::Short, ..usual });
        let near = (step.after.depth() + 1 >= self.abridging.frames)
            .then_some(ViewOptions { budget: self.abridging, ..usual });
        [Some(usual), short, near].into_iter().flatten().any(|options| {
            let view = step.view(options);
            let mut after = Expected::all(&view.after, step);
            self.accepts_as(&after, &view, step, answer, demand)
                || following(step).is_some_and(|next| {
                    // A trace writes the result as the next step finds it: abridged around that step's redex, and with
                    // whatever was built on the way there spelled as a value.
                    let forms = Expected::all(&next.before_side(options), step);
                    after.splice(after.len().saturating_sub(forms.len()).., forms);
                    self.accepts_as(&after, &view, step, answer, demand)
                })
        })
    }

    fn accepts_as(
        &mut self,
        after: &[Expected],
        view: &View,
        step: &Step,
        answer: &[FlatTerm],
        demand: Demand,
    ) -> bool {
        let (Some(term), mut trial) = (after.last(), self.clone()) else { return false };
        let before = Expected::all(&view.before, step);
        let is_written = |trial: &mut Judge, form| answer.iter().any(|written| trial.matches(form, written));
        let is_unchanged = |form: &Expected| before.iter().any(|earlier| earlier.words == form.words);
        // While a lifted definition is worked on, the forms that wait for it need not be copied.
        let may_wait = demand == Demand::Changes && after.len() > 1 && is_unchanged(term);
        let is_accepted = (trial.ends_alike(after, answer) || may_wait)
            && (demand == Demand::Term
                || after.iter().all(|form| is_written(&mut trial, form) || is_unchanged(form)))
            && trial.are_all_true(answer, after, step);
        if is_accepted {
            *self = trial;
        }
        is_accepted
    }

    fn ends_alike(&mut self, forms: &[Expected], answer: &[FlatTerm]) -> bool {
        forms.last().zip(answer.last()).is_some_and(|(form, written)| self.matches(form, written))
    }

    /// Whether each form of `answer` is among the step's, or is a definition as it stands after the step.
    fn are_all_true(&mut self, answer: &[FlatTerm], after: &[Expected], step: &Step) -> bool {
        let mut others = answer.to_vec();
        others.retain(|written| !after.iter().any(|form| self.matches(form, written)));
        others.is_empty() || {
            let options = ViewOptions { definitions: MOST_DEFINITIONS_RECALLED, ..self.view_for(answer) };
            let later = following(step).map(|next| next.view(options).definitions).unwrap_or_default();
            let mut standing = Expected::all(&later, step);
            // One that the term needed until now still stands, unless it is among those that changed.
            let is_replaced =
                |old: &Expected| after.iter().any(|new| new.words.words.get(..3) == old.words.words.get(..3));
            standing.extend(
                Expected::all(&step.view(options).definitions, step)
                    .into_iter()
                    .filter(|old| !is_replaced(old)),
            );
            others.iter().all(|written| standing.iter().any(|form| self.matches(form, written)))
        }
    }

    /// Equality, except that a made-up name may have any other suffix.
    fn matches(&mut self, expected: &Expected, written: &FlatTerm) -> bool {
        let (ours, theirs, mut trial) = (expected.words.uncut(), written.uncut(), self.clone());
        let is_match = ours.len() == theirs.len()
            && ours.iter().zip(theirs).all(|(our, their)| trial.agrees(our, their, expected));
        if is_match {
            *self = trial;
        }
        is_match
    }

    /// Whether `their` word may stand for `our` word of `expected`. If so, it does from now on.
    fn agrees(&mut self, our: &String, their: &String, expected: &Expected) -> bool {
        let Some(stem) = expected.stem_of(our) else { return our == their };
        if let Some(chosen) = self.theirs.get(our) {
            return chosen == their;
        }
        let is_taken = self.ours.contains_key(their)
            || (their != our && !expected.lifted.contains(their) && expected.words.words.contains(their));
        self.theirs.insert(our.clone(), their.clone());
        self.ours.insert(their.clone(), our.clone());
        their.starts_with(stem) && !is_taken
    }

    /// Names the mistake in an answer that is not accepted, and finds the words of its last form that are at fault.
    pub fn diagnose(&self, step: &Step, answer: &[FlatTerm]) -> (Hint, Option<Range<usize>>) {
        let ahead = std::iter::successors(following(step), |step| step.rule().and_then(|_| following(step)));
        let leads_there = |later: &Step| self.clone().accepts(later, answer, Demand::Term);
        let view = step.view(ViewOptions { budget: TRACE_BUDGET, ..self.view_for(answer) });
        let (Some(written), Some(rule)) = (answer.last(), step.rule()) else { return (Hint::Blank, None) };
        let [before, after] = [&view.before, &view.after].map(|side| Expected::all(side, step));
        if answer.iter().any(FlatTerm::has_blank) {
            return (Hint::Blank, None);
        } else if before.len() == answer.len()
            && before.iter().zip(answer).all(|(form, written)| self.clone().matches(form, written))
        {
            return (Hint::Unchanged, None);
        } else if self.clone().ends_alike(&after, answer) {
            return (Hint::WrongDefinition, None);
        } else if let Some(later) = ahead.take(MOST_STEPS_AT_ONCE).find(leads_there) {
            return (Hint::SeveralSteps(later.number() - step.number() + 1), None);
        }
        match (&before[..], &after[..]) {
            ([before], [.., result]) if answer.len() == after.len() => {
                let theirs = self.in_our_names(written);
                let (start, end) = shared_ends(&result.words.words, &theirs);
                let hint = misplaced(before, result, &theirs).unwrap_or(Hint::WrongValue(rule));
                let fault = start..theirs.len().saturating_sub(end);
                let is_local =
                    matches!(hint, Hint::WrongValue(_) | Hint::ChangedContext) && !fault.is_empty();
                (hint, is_local.then_some(fault))
            }
            _ => (Hint::WrongValue(rule), None),
        }
    }

    fn in_our_names(&self, written: &FlatTerm) -> Vec<String> {
        written.words.iter().map(|their| self.ours.get(their).unwrap_or(their)).cloned().collect()
    }
}

/// The mistake, if `answer` changes `before` somewhere other than in the whole of its redex.
fn misplaced(before: &Expected, after: &Expected, answer: &[String]) -> Option<Hint> {
    let (old, redex) = (&before.words.words, &before.focus);
    let (start, end) = shared_ends(old, answer);
    let outside = old.len() - redex.end;
    if start >= redex.end {
        return Some(Hint::WrongRedex(Elsewhere::After));
    } else if end >= old.len() - redex.start {
        return Some(Hint::WrongRedex(Elsewhere::Before));
    } else if start >= redex.start && end >= outside {
        // The redex still has its head, though the rule takes that away.
        let (kept, _) = shared_ends(old, &after.words.words);
        let works_inside = start >= redex.start + 2 && kept < redex.start + 2;
        return works_inside.then_some(Hint::WrongRedex(Elsewhere::Inside));
    }
    let (right_start, right_end) = shared_ends(&after.words.words, answer);
    if right_start >= after.focus.end || right_end >= after.words.words.len() - after.focus.start {
        return Some(Hint::ChangedContext);
    }
    let still_has_redex = answer.windows(redex.len().max(1)).any(|words| *words == old[redex.clone()]);
    still_has_redex.then_some(Hint::WrongRedex(Elsewhere::Around))
}
