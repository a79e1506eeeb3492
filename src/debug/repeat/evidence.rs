//! What a long recursion is doing. It may yet end, so this is evidence and no verdict.

use std::fmt;
use std::rc::Rc;

use crate::debug::calls::notation::{SHORT, argument_texts, call_text, function_text};
use crate::debug::observer::{NEVER, Observer, called_function, observe};
use crate::reduce::State;
use crate::source::{Sources, Span};
use crate::term::{Answer, Closure, Focus, Kind, Lambda, Moment, Otherwise, Term, Value, all_terms};

/// How much of the run is read to find the latest calls, and to find the first.
const LATEST_WORK: u64 = 20_000;
const FIRST_WORK: u64 = 300_000;
/// Fewer unfinished calls of one function than this are an ordinary recursion.
const FEWEST_CALLS: usize = 48;
const FIRST_SHOWN: usize = 4;
const LATEST_SHOWN: usize = 2;
const MOST_QUESTIONS: usize = 2;

#[derive(Clone)]
pub struct Runaway {
    /// When and where one of the first recursive calls is made.
    pub moment: Moment,
    pub span: Span,
    function: String,
    latest: Vec<String>,
    /// For each parameter, such as `n: 3, 1, -1`.
    movements: Vec<String>,
    base_case: String,
}

/// Keeps the calls that have not returned, each as the state that makes it.
struct Unreturned {
    calls: Vec<State>,
    of: Option<Rc<Lambda>>,
    most: usize,
}

fn is_call_of(state: &State, function: &Rc<Lambda>) -> bool {
    called_function(state).is_some_and(|own| Rc::ptr_eq(&own.lambda, function))
}

impl Observer for Unreturned {
    fn closed(&mut self, depth: usize, _: Option<&Value>) {
        while self.calls.pop_if(|call| depth <= call.depth()).is_some() {}
    }

    fn before(&mut self, state: &mut State) -> bool {
        let is_wanted =
            self.of.as_ref().map_or(called_function(state).is_some(), |function| is_call_of(state, function));
        self.calls.extend((is_wanted && self.calls.len() < self.most).then(|| state.clone()));
        false
    }
}

impl Runaway {
    /// `start` comes before the recursion, and `now` is in the middle of it.
    pub fn between(start: &State, now: &State) -> Option<Runaway> {
        let (mut scout, mut latest) =
            (now.clone(), Unreturned { calls: Vec::new(), of: None, most: usize::MAX });
        scout.effects.isolate();
        observe(&mut scout, &mut latest, &mut { LATEST_WORK }, NEVER);
        let count = |function: &&Rc<Closure>| {
            latest.calls.iter().filter(|call| is_call_of(call, &function.lambda)).count()
        };
        let candidates = latest.calls.iter().take(FEWEST_CALLS).filter_map(called_function);
        let function = candidates
            .rev()
            .max_by_key(count)
            .filter(|function| count(function) >= FEWEST_CALLS)?
            .lambda
            .clone();
        let latest: Vec<State> =
            latest.calls.into_iter().filter(|call| is_call_of(call, &function)).take(LATEST_SHOWN).collect();
        let mut first = Unreturned { calls: Vec::new(), of: Some(function.clone()), most: FIRST_SHOWN };
        observe(&mut start.clone(), &mut first, &mut { FIRST_WORK }, now.moment());
        first.calls.retain(|call| call.form_index() == now.form_index());

        let texts = |calls: &[State], index: usize| -> Vec<String> {
            calls.iter().filter_map(|call| argument_texts(call, SHORT).into_iter().nth(index)).collect()
        };
        let movement = |(index, name)| match (texts(&first.calls, index), texts(&latest, index)) {
            (early, late)
                if late.first().is_some_and(|one| {
                    !one.contains('…') && early.iter().chain(&late).all(|other| one == other)
                }) =>
            {
                format!("{name}: stays {}", late[0])
            }
            (early, late) if early.is_empty() => format!("{name}: …, {}", late.join(", ")),
            (early, _) => format!("{name}: {}, …", early.join(", ")),
        };
        let recursive = first.calls.get(1).unwrap_or(&latest[0]);
        let Focus::Frame(call) = &recursive.focus else { return None };
        Some(Runaway {
            moment: recursive.moment(),
            span: call.term.span,
            function: function_text(&function.scope),
            latest: latest.iter().map(|call| call_text(call, SHORT)).collect(),
            movements: function.scope.locals().map(|local| local.name()).enumerate().map(movement).collect(),
            base_case: base_case(&function, &now.program.sources),
        })
    }
}

impl fmt::Display for Runaway {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Runaway { function, latest, movements, base_case, .. } = self;
        let gap = if movements.is_empty() { "" } else { ", with " };
        write!(f, "{function} is still calling itself{gap}{}{base_case}.", movements.join("; "))?;
        write!(f, " The latest calls are {}.", latest.join(" and "))
    }
}

/// The end of a sentence on the questions that lead to an answer with no recursive call, if there are any.
pub fn base_case(function: &Lambda, sources: &Sources) -> String {
    let is_own_name = |term: Term| {
        function.name.is_some_and(|name| term.operands.is_empty() && sources.text(term.span) == name.as_str())
    };
    let recurs = |answer: &Term| all_terms(std::iter::once(answer)).any(is_own_name);
    let (mut questions, mut pending) = (Vec::new(), vec![function.body.clone()]);
    while let Some(term) = pending.pop() {
        let answers: Vec<&Term> = match &term.kind {
            Kind::If(arms) => arms.then.iter().chain(&arms.otherwise).collect(),
            Kind::Cond(clause) if let Answer::Term(answer) = &clause.answer => {
                if let Otherwise::Rest(rest) = &clause.otherwise {
                    pending.push(rest.clone());
                }
                vec![answer]
            }
            Kind::Lift(block) => vec![&block.contents],
            Kind::Let(form) => vec![&form.body],
            Kind::Pending(rest) | Kind::Begin(rest) => vec![rest],
            _ => continue,
        };
        let is_choice = matches!(term.kind, Kind::If(_) | Kind::Cond(_));
        if is_choice && !answers.iter().copied().all(recurs) {
            questions.extend(term.operands.first().map(|question| sources.summary(question.span)));
        }
        pending.extend(answers.into_iter().filter(|answer| recurs(answer)).cloned());
    }
    questions.truncate(MOST_QUESTIONS);
    if questions.is_empty() {
        String::new()
    } else {
        format!(", while the base case asks {}", questions.join(" or "))
    }
}
