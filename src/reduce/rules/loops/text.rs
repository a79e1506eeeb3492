//! How a `for` is shown midway: what it has gathered, joined to the present turn and to the loops over what is left.

use super::{Cursor, Looping, Outlook};
use crate::builtins::sketch;
use crate::print::Loops;
use crate::reader::{Bracket, Symbol};
use crate::term::{Env, Gather, LevelKind, Mutability, RecordKind, Shape, Term, Truth, Value};

/// Made-up names, which no name of the author's can be mistaken for.
const SO_FAR: &str = "so-far~1";
const STOP: &str = "stop~1";

/// A loop over a part of what is left.
struct Remainder {
    clauses: Vec<Shape>,
    body: Vec<Shape>,
}

fn values(all: &[Value]) -> Vec<Shape> {
    all.iter().cloned().map(Shape::Value).collect()
}

fn name(text: &str) -> Shape {
    Shape::Name(Symbol::new(text))
}

fn call(head: &str, parts: impl IntoIterator<Item = Shape>) -> Shape {
    Shape::list(std::iter::once(name(head)).chain(parts))
}

fn break_if(test: Shape) -> [Shape; 2] {
    [Shape::Spelled("#:break".into()), test]
}

impl Remainder {
    /// Its body's value, as one expression.
    fn value(&self) -> Shape {
        match &self.body[..] {
            [only] => only.clone(),
            several => Shape::form("let", std::iter::once(Shape::list([])).chain(several.iter().cloned())),
        }
    }
}

impl Looping {
    /// A program that gives what the loop will.
    pub(super) fn text(&self, operands: &[Term]) -> Shape {
        let cursors: Vec<&Cursor> =
            self.cursors.iter().rev().filter(|cursor| cursor.outlook != Outlook::NoMore).collect();
        let entered = (!self.is_in_body()).then_some(self.level);
        let levels: Vec<usize> =
            entered.into_iter().chain(cursors.iter().map(|cursor| cursor.level)).collect();
        // A `#:break` in one remainder must end those after it too.
        let breaks = |level: &usize| {
            self.form.levels[*level..].iter().any(|level| matches!(level.kind, LevelKind::Break(_)))
        };
        let needs_flag = levels.iter().rev().skip(1).any(breaks);
        let remainders = self.remainders(operands, &cursors, needs_flag);
        let turn = self.is_in_body().then(|| Shape::from(&operands[0]));
        let is_last_sure_to_turn = cursors.last().map_or(turn.is_some(), |cursor| {
            cursor.outlook == Outlook::More && cursor.level + 1 == self.form.levels.len()
        });
        let is_strict = !matches!(self.form.truth, Truth::AnyValue);
        let whole = match self.form.gather {
            Gather::And | Gather::Or if is_strict => self.chosen(turn, &remainders),
            Gather::And | Gather::Last if !is_last_sure_to_turn => self.folded(turn, &remainders),
            Gather::Table => self.folded(turn, &remainders),
            Gather::First => self.first(turn, &remainders),
            _ => self.joined(turn, &remainders, Loops::AsPrograms),
        };
        if needs_flag { sketch(&format!("(let ([{STOP} #f]) _)"), [whole]) } else { whole }
    }

    /// The parts side by side. That is shorter, but as a program it does not always give what the loop will.
    pub(super) fn short_text(&self, operands: &[Term]) -> Shape {
        let cursors: Vec<&Cursor> = self.cursors.iter().rev().collect();
        let turn = self.is_in_body().then(|| Shape::from(&operands[0]));
        self.joined(turn, &self.remainders(operands, &cursors, false), Loops::Short)
    }

    fn is_in_body(&self) -> bool {
        self.level == self.form.levels.len()
    }

    fn joined(&self, turn: Option<Shape>, remainders: &[Remainder], way: Loops) -> Shape {
        let alone = |maker| turn.clone().map(|turn| call(maker, [turn]));
        let so_far = || vec![Shape::Value(self.gathered.clone())];
        let (joiner, gathered, turn) = match self.form.gather {
            Gather::Fold => return self.accumulated(turn, remainders, way),
            Gather::List if self.gathered.as_pair().is_none() => ("append", Vec::new(), alone("list")),
            Gather::List => ("append", values(&[Value::list(self.items())]), alone("list")),
            Gather::Vector => {
                let vector = Value::record(RecordKind::Vector(Mutability::Mutable), self.items());
                ("vector-append", values(&[vector]), alone("vector"))
            }
            Gather::Set => ("set-union", vec![call("set", values(&self.items()))], alone("set")),
            Gather::String => ("string-append", values(&self.items()), turn),
            Gather::Table => ("hash-union", so_far(), turn),
            Gather::Sum => ("+", so_far(), turn),
            Gather::Product => ("*", so_far(), turn),
            Gather::And => ("and", so_far(), turn),
            Gather::Or | Gather::First => ("or", Vec::new(), turn),
            Gather::Last => ("begin", so_far(), turn),
            Gather::Nothing => ("begin", Vec::new(), turn),
        };
        call(joiner, gathered.into_iter().chain(turn).chain(remainders.iter().map(|rest| self.again(rest))))
    }

    /// The students' `and` and `or` take only booleans, and their loops take any value.
    fn chosen(&self, turn: Option<Shape>, remainders: &[Remainder]) -> Shape {
        let parts: Vec<Shape> =
            turn.into_iter().chain(remainders.iter().map(|rest| self.again(rest))).collect();
        let text = match self.form.gather {
            _ if parts.len() == 1 => return sketch("(first (list _))", parts),
            Gather::And => "(if (false? _) #false _)".into(),
            _ => format!("(match _ [#false _] [{SO_FAR} {SO_FAR}])"),
        };
        parts.into_iter().rev().reduce(|later, part| sketch(&text, [part, later])).unwrap_or(Shape::list([]))
    }

    /// Each remainder as a `for/fold` that starts from what those before it give.
    fn folded(&self, turn: Option<Shape>, remainders: &[Remainder]) -> Shape {
        let with = |so_far: Shape, value: Shape| match self.form.gather {
            Gather::Table => {
                sketch("(let-values ([(key~1 value~1) _]) (hash-set _ key~1 value~1))", [value, so_far])
            }
            _ => value,
        };
        let gathered = Shape::Value(self.gathered.clone());
        let start = turn.map_or_else(|| gathered.clone(), |turn| with(gathered.clone(), turn));
        remainders.iter().fold(start, |so_far, rest| {
            let stop = (self.form.gather == Gather::And).then(|| break_if(call("not", [name(SO_FAR)])));
            let clauses = stop.iter().flatten().chain(&rest.clauses).chain(stop.iter().flatten()).cloned();
            let keyword = if self.form.is_nested { "for*/fold" } else { "for/fold" };
            let parts = [so_far, Shape::list(clauses), with(name(SO_FAR), rest.value())];
            sketch(&format!("({keyword} ([{SO_FAR} _]) _ _)"), parts)
        })
    }

    /// Each value is wrapped in a list, so that a turn which gives false differs from no turn at all.
    fn first(&self, turn: Option<Shape>, remainders: &[Remainder]) -> Shape {
        let listing = |rest: &Remainder| {
            self.again(&Remainder { clauses: rest.clauses.clone(), body: vec![call("list", [rest.value()])] })
        };
        let none = call("list", [Shape::Value(false.into())]);
        let list = match turn {
            Some(turn) => call("list", [turn]),
            None => Shape::form("or", remainders.iter().map(listing).chain([none])),
        };
        call("first", [list])
    }

    /// Each remainder of a `for/fold` starts from the values of the one before it, and the last gives the `#:result`.
    fn accumulated(&self, turn: Option<Shape>, remainders: &[Remainder], way: Loops) -> Shape {
        let text = self.form.shape.items();
        let (bindings, result) = text[1].items().split_at(self.accumulators.len());
        let names = || self.form.accumulators.locals().map(Shape::Binder).collect::<Vec<_>>();
        let each = |firsts: Vec<Shape>| {
            bindings.iter().zip(firsts).map(|(own, first)| own.with_item(1, first)).collect()
        };
        let starting_from = |bindings: Vec<Shape>, index: usize| {
            let result = result.iter().filter(|_| index + 1 == remainders.len() || way == Loops::Short);
            let header = text[1].with_items(
                bindings.into_iter().chain(result.map(|shape| shape.clone().under(self.outer.clone()))),
            );
            let Remainder { clauses, body } = &remainders[index];
            Shape::list(
                [text[0].clone(), header, text[2].with_items(clauses.clone())]
                    .into_iter()
                    .chain(body.clone()),
            )
        };
        let whole = (0..remainders.len()).fold(turn, |inner, index| {
            Some(match inner {
                None => starting_from(each(values(&self.accumulators)), index),
                Some(inner) if bindings.len() == 1 => starting_from(each(vec![inner]), index),
                Some(inner) if way == Loops::Short => {
                    starting_from(vec![Shape::list([Shape::list(names()), inner])], index)
                }
                Some(inner) => {
                    let binding = Shape::bracketed(Bracket::Square, [Shape::list(names()), inner]);
                    Shape::form("let-values", [Shape::list([binding]), starting_from(each(names()), index)])
                }
            })
        });
        whole.unwrap_or(Shape::list([]))
    }

    /// The loop's own keyword on a remainder.
    fn again(&self, Remainder { clauses, body }: &Remainder) -> Shape {
        let text = self.form.shape.items();
        Shape::list([text[0].clone(), text[1].with_items(clauses.clone())].into_iter().chain(body.clone()))
    }

    /// The level that is being entered, if one is, and then what each cursor has left.
    fn remainders(&self, operands: &[Term], cursors: &[&Cursor], has_flag: bool) -> Vec<Remainder> {
        let entered = (!self.is_in_body()).then(|| {
            self.remainder(self.level, &self.env, operands.iter().map(Shape::from).collect(), has_flag)
        });
        let left = cursors.iter().map(|cursor| {
            let mut rest = self.remainder(cursor.level, &cursor.env, values(&cursor.sequences), has_flag);
            rest.clauses.splice(..0, has_flag.then(|| break_if(name(STOP))).into_iter().flatten());
            rest
        });
        entered.into_iter().chain(left).collect()
    }

    /// The loop's own text from `level` inward, with `fillers` for that level's expressions.
    fn remainder(&self, level: usize, env: &Env, fillers: Vec<Shape>, has_flag: bool) -> Remainder {
        let text = &self.form.shape.items()[1 + usize::from(self.form.gather == Gather::Fold)..];
        let (levels, under) = (&self.form.levels[level..], |shape: &Shape| shape.clone().under(env.clone()));
        let written = &text[0].items()[levels[0].position..];
        let mut clauses: Vec<Shape> = written.iter().map(under).collect();
        for (index, filler) in fillers.into_iter().enumerate() {
            match levels[0].kind {
                LevelKind::Sequences(..) => clauses[index] = written[index].with_item(1, filler),
                _ => clauses[1] = filler,
            }
        }
        for level in levels.iter().filter(|level| has_flag && matches!(level.kind, LevelKind::Break(_))) {
            let test = &mut clauses[level.position - levels[0].position + 1];
            *test = sketch(&format!("(begin (set! {STOP} _) {STOP})"), [test.clone()]);
        }
        Remainder { clauses, body: text[1..].iter().map(under).collect() }
    }
}
