//! Whether an answer is the result of a step, and if it is not, what went wrong.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::flat_term::{FlatTerm, shared_ends};
use super::hint::{Elsewhere, Hint};
use super::named_calls::{Functions, keeps_names, lambdas, optional_lookup, spells_out_one_name};
use crate::export::TRACE_BUDGET;
use crate::print::{Budget, Doc, Extent, Loops, Mark, Mention, Telling, Values};
use crate::reduce::{Program, Rule};
use crate::syntax::TopForm;
use crate::term::{Name, Naming};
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
    /// What each of the student's names stands for. Its definition may be copied from row to row.
    variables: im::HashMap<String, Name>,
    functions: Functions,
}

/// How far a right answer has gone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Step,
    /// The step enters a body, and the answer has lifted that body's definitions too, as a readable trace does.
    Lifting,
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
    lifted: FxHashMap<String, Name>,
    program: Rc<Program>,
}

impl Expected {
    pub fn of(doc: &Doc, step: &Step) -> Expected {
        let words = FlatTerm::printed(&doc.text, step.before.program.language.dialect.reading);
        let focus = words.within(doc.bytes(doc.marked(Mark::Focus).unwrap_or_default()));
        let lifted = doc.mentions.iter().filter_map(|mention| match mention {
            Mention::Name(name @ Name::Lifted(_)) => {
                Some((step.printer_of(&step.before).name(name).trim_matches('_').into(), name.clone()))
            }
            _ => None,
        });
        Expected { words, focus, lifted: lifted.collect(), program: step.before.program.clone() }
    }

    /// What comes before the suffix, if `word` is a made-up name such as `x_0` or `y~1`.
    fn stem_of<'w>(&self, word: &'w str) -> Option<&'w str> {
        let is_lifted = self.lifted.contains_key(word);
        let (stem, suffix) = word.rsplit_once(if is_lifted { '_' } else { '~' })?;
        (is_lifted || suffix.parse::<u32>().is_ok()).then_some(stem)
    }

    /// Whether `name` already means something else, in this form or at the top level.
    fn has_another(&self, name: &String) -> bool {
        let is_defined =
            |form: &TopForm| form.term.defined_globals().iter().any(|global| global.name.as_str() == name);
        !self.lifted.contains_key(name)
            && (self.words.words.contains(name) || self.program.forms.iter().any(is_defined))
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

    pub fn all(docs: &[Doc], step: &Step) -> Vec<Expected> {
        docs.iter().map(|doc| Expected::of(doc, step)).collect()
    }

    /// The forms before `step`, and those after it.
    fn sides(step: &Step, options: ViewOptions) -> [Vec<Expected>; 2] {
        let View { before, after, .. } = step.view(options);
        [before, after].map(|side| Expected::all(&side, step))
    }
}

/// The event after `step`, if it is about the same top-level form.
fn event_after(step: &Step) -> Option<Step> {
    Some(Step { telling: step.telling, ..Step::take(&mut step.after.clone()) })
        .filter(|next| next.before.form_index() == step.before.form_index())
}

/// With lifted names as the rules have them, since an answer may have any suffixes.
fn telling(values: Values) -> Telling {
    Telling { values, ..Telling::LITERAL }
}

fn is_told_readably(step: &Step) -> bool {
    step.before.program.usual_telling() != Telling::LITERAL
}

/// Whether a readable trace leaves the step out, because it changes no text.
fn is_left_out(step: &Step) -> bool {
    let is_idle = || Step { telling: telling(Values::Folded), ..step.clone() }.is_idle();
    is_told_readably(step) && !step.lifts_a_body() && is_idle()
}

/// Whether a calculation need not write the step.
pub fn is_optional(step: &Step, view: ViewOptions) -> bool {
    optional_lookup(step).is_some() || is_spelling_only(step, view) || is_left_out(step)
}

/// Whether the step changes only the spelling, as from `empty` to `'()`.
fn is_spelling_only(step: &Step, view: ViewOptions) -> bool {
    let [before, after] = Expected::sides(step, view);
    let is_same = |(a, b): (&Expected, &Expected)| a.words == b.words && !a.words.is_abridged();
    // A call that becomes itself is a step to be written, for as long as the student cares to.
    step.rule() != Some(Rule::Call) && before.len() == after.len() && before.iter().zip(&after).all(is_same)
}

/// Each way in which a trace may have put `step`, if it wrote `answer`.
fn ways_to_put(step: &Step, answer: &[FlatTerm]) -> Vec<(Step, Reach)> {
    let put = |values| Step { telling: telling(values), ..step.clone() };
    let (is_readable, has_folds) = (is_told_readably(step), answer.iter().any(FlatTerm::has_folded_value));
    let has_names = is_readable || step.before.program.language.function_names == Naming::Constant;
    let ways = [
        Some(Values::AsPrograms),
        (is_readable && has_folds).then_some(Values::Folded),
        (has_names && !put(Values::Named).is_idle()).then_some(Values::Named),
    ];
    let mut steps: Vec<_> = ways.iter().flatten().map(|values| (put(*values), Reach::Step)).collect();
    if is_readable && step.enters_a_body() {
        let lifting = |values| (step.clone().told(telling(values)), Reach::Lifting);
        steps.extend([Some(Values::Folded), ways[2]].into_iter().flatten().map(lifting));
    }
    steps
}

impl Default for Judge {
    fn default() -> Judge {
        Judge::new(TRACE_BUDGET)
    }
}

impl Judge {
    pub fn new(abridging: Budget) -> Judge {
        Judge {
            abridging,
            theirs: im::HashMap::new(),
            ours: im::HashMap::new(),
            variables: im::HashMap::new(),
            functions: Functions::default(),
        }
    }

    /// Must be told of each step that is taken.
    pub fn note(&mut self, step: &Step) {
        self.functions.note(step);
    }

    /// The `lambda` that the student's `word` may stand for.
    fn function(&self, word: &String) -> Option<&[String]> {
        self.functions.words(self.ours.get(word).unwrap_or(word))
    }

    /// Enough to print whatever could equal `answer`, which is as a trace prints it if it is abridged.
    pub fn view_for(&self, answer: &[FlatTerm]) -> ViewOptions {
        let spelled_out = |word| self.function(word).unwrap_or(std::slice::from_ref(word));
        let words = answer.iter().flat_map(|form| &form.words).flat_map(spelled_out);
        let size = 64 + 2 * words.map(String::len).sum::<usize>();
        let is_abridged = answer.iter().any(FlatTerm::is_abridged);
        let budget =
            if is_abridged { self.abridging } else { Budget { frames: size, term: size, value: size } };
        ViewOptions { extent: Extent::Waiting, ..ViewOptions::plain(budget) }
    }

    /// Whether `answer` is what `step` gives. If so, the names that it chose hold from now on.
    pub fn accepts(&mut self, step: &Step, answer: &[FlatTerm], demand: Demand) -> Option<Reach> {
        // The name may stand for its `lambda`, but not as the result of looking it up.
        if optional_lookup(step).is_some() && self.is_yet_to_take(step, answer) {
            return None;
        }
        let is_accepted = |(put, reach): &(Step, Reach)| {
            let last = if *reach == Reach::Lifting { event_after(step) } else { Some(step.clone()) };
            let later = std::iter::successors(last.as_ref().and_then(event_after), |next| {
                // A readable trace goes on to the next step that it shows.
                event_after(next).filter(|_| is_left_out(next))
            });
            let next: Vec<Step> =
                later.take(MOST_STEPS_AT_ONCE).map(|next| Step { telling: put.telling, ..next }).collect();
            self.accepts_put(put, &next, answer, demand)
        };
        ways_to_put(step, answer).into_iter().find(is_accepted).map(|(_, reach)| reach)
    }

    /// Whether `answer` has the form that holds the redex, as it is before `step`.
    fn is_yet_to_take(&self, step: &Step, answer: &[FlatTerm]) -> bool {
        answer.iter().any(|written| self.redex_in(step, written).is_some())
    }

    /// The words of `written` that are the redex, if it is the form that holds that.
    pub fn redex_in(&self, step: &Step, written: &FlatTerm) -> Option<Range<usize>> {
        let forms = step.before_side(self.view_for(std::slice::from_ref(written)));
        self.clone().focus_of(&Expected::of(forms.first()?, step), written)
    }

    /// Whether `answer` only looks up a function whose name the row `above` had left standing.
    pub fn is_late_lookup(&self, step: &Step, above: &[FlatTerm], answer: &[FlatTerm]) -> bool {
        above.iter().any(|old| answer.iter().any(|new| spells_out_one_name(old, new)))
            && self.is_yet_to_take(step, answer)
    }

    /// False if `answer` has changed between a name and its `lambda` outside the redex, which is a second step.
    pub fn keeps_names(&self, step: &Step, above: &[FlatTerm], answer: &[FlatTerm]) -> bool {
        let ([above], [answer]) = (above, answer) else { return true };
        // An effect or a jump may change the term anywhere.
        if self.functions.is_empty() || is_told_readably(step) || above.defined() != answer.defined() {
            return true;
        }
        let view = ViewOptions { extent: Extent::Waiting, ..ViewOptions::plain(TRACE_BUDGET) };
        let [before, after] = Expected::sides(step, view);
        let ([before], [after]) = (&before[..], &after[..]) else { return true };
        [above, answer, &before.words, &after.words].into_iter().any(FlatTerm::is_abridged)
            || keeps_names(above, answer, [before, after].map(|side| (&side.words, side.focus.clone())))
    }

    /// `step`, put in the way that the row `above` and the wrong `answer` seem to be.
    pub fn as_written(&self, step: Step, above: &[FlatTerm], answer: &[FlatTerm]) -> Step {
        let has_no_lambda = above.iter().all(|form| lambdas(&form.words) == 0);
        let is_folded = above.iter().chain(answer).any(FlatTerm::has_folded_value)
            || (step.enters_a_body() && answer.len() > 1);
        if !self.functions.is_empty() && has_no_lambda && step.rule() != Some(Rule::Lookup) {
            Step { telling: telling(Values::Named), ..step }
        } else if is_told_readably(&step) && is_folded {
            step.told(telling(Values::Folded))
        } else {
            step
        }
    }

    fn accepts_put(&mut self, step: &Step, next: &[Step], answer: &[FlatTerm], demand: Demand) -> bool {
        let usual = self.view_for(answer);
        let has_loop = answer.iter().flat_map(|form| &form.words).any(|word| word.starts_with("for"));
        let short = has_loop.then_some(ViewOptions { loops: Loops::Short, ..usual });
        let near = (step.after.depth() + 1 >= self.abridging.frames)
            .then_some(ViewOptions { budget: self.abridging, ..usual });
        [Some(usual), short, near].into_iter().flatten().any(|options| {
            let view = step.view(options);
            let mut after = Expected::all(&view.after, step);
            self.accepts_as(&after, &view, step, answer, demand)
                || next.iter().any(|next| {
                    // A trace writes the result as the next step finds it: abridged around that step's redex, and with
                    // whatever was built on the way there spelled as a value.
                    let forms = Expected::all(&next.before_side(options), next);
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
        // Where copies change together, those in definitions need not be written again.
        let changes_copies = step.before.program.language.is_lazy && step.rule() != Some(Rule::Local);
        let is_accepted = (trial.ends_alike(after, answer) || may_wait)
            && (demand == Demand::Term
                || changes_copies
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
            let later = event_after(step).map(|next| next.view(options).definitions).unwrap_or_default();
            let mut standing = Expected::all(&later, step);
            // One that the term needed until now still stands, unless it is among those that changed.
            let is_replaced =
                |old: &Expected| after.iter().any(|new| new.words.words.get(..3) == old.words.words.get(..3));
            standing.extend(
                Expected::all(&step.view(options).definitions, step)
                    .into_iter()
                    .filter(|old| !is_replaced(old)),
            );
            let printer = step.printer_of(&step.after).within(options.budget);
            let copied = others.iter().filter_map(|written| self.variables.get(written.defined()?));
            let copied =
                copied.filter_map(|name| printer.definition(&Mention::Name(name.clone()), Mark::None));
            standing.extend(copied.map(|doc| Expected::of(&doc, step)));
            others.iter().all(|written| standing.iter().any(|form| self.matches(form, written)))
        }
    }

    fn matches(&mut self, expected: &Expected, written: &FlatTerm) -> bool {
        self.focus_of(expected, written).is_some()
    }

    /// The words of `written` that are the focus, if it equals `expected`. A made-up name may have any other suffix,
    /// and a function's name may stand for its `lambda`.
    fn focus_of(&mut self, expected: &Expected, written: &FlatTerm) -> Option<Range<usize>> {
        let (ours, mut theirs, mut trial) =
            (expected.words.uncut(), Vec::from_iter(written.uncut()), self.clone());
        if theirs.iter().any(|word| *word == "_") && ours.iter().all(|word| word != "_") {
            // It is the last of a blank.
            theirs.retain(|word| *word != "_");
        }
        (ours.len() == theirs.len() || (ours.len() > theirs.len() && !self.functions.is_empty()))
            .then_some(())?;
        let (mut at, mut focus) = (0, 0..0);
        for (index, their) in theirs.into_iter().enumerate() {
            focus.start = if at <= expected.focus.start { index } else { focus.start };
            at += match ours.get(at)? {
                our if our == "(" && their != "(" => {
                    trial.function(their).filter(|lambda| ours[at..].starts_with(lambda))?.len()
                }
                our => trial.agrees(our, their, expected).then_some(1)?,
            };
            focus.end = if at <= expected.focus.end { index + 1 } else { focus.end };
        }
        (at == ours.len()).then_some(())?;
        *self = trial;
        Some(focus)
    }

    /// Whether `their` word may stand for `our` word of `expected`. If so, it does from now on.
    fn agrees(&mut self, our: &String, their: &String, expected: &Expected) -> bool {
        let Some(stem) = expected.stem_of(our) else { return our == their };
        if let Some(chosen) = self.theirs.get(our) {
            return chosen == their;
        }
        let is_taken = self.ours.contains_key(their) || (their != our && expected.has_another(their));
        let is_unrenamed = their == stem && expected.program.language.rules.demands_renaming;
        self.variables.extend(expected.lifted.get(our).map(|name| (their.clone(), name.clone())));
        self.theirs.insert(our.clone(), their.clone());
        self.ours.insert(their.clone(), our.clone());
        their.starts_with(stem) && !is_taken && !is_unrenamed
    }

    /// Names the mistake in an answer that is not accepted, and finds the words of its last form that are at fault.
    pub fn diagnose(&self, step: &Step, answer: &[FlatTerm]) -> (Hint, Option<Range<usize>>) {
        let ahead =
            std::iter::successors(event_after(step), |step| step.rule().and_then(|_| event_after(step)));
        let leads_there = |later: &Step| self.clone().accepts(later, answer, Demand::Term).is_some();
        let (Some(written), Some(rule)) = (answer.last(), step.rule()) else { return (Hint::Blank, None) };
        let [before, after] =
            Expected::sides(step, ViewOptions { budget: TRACE_BUDGET, ..self.view_for(answer) });
        if answer.iter().any(|form| after.iter().chain(&before).any(|whole| form.leaves_blank(&whole.words)))
        {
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
