//! Random programs from a few templates, which exercise scope and capture.

use crate::runtime::Random;

/// What a random program may use. Each has what those before it do.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    FirstOrder,
    Local,
    Lambda,
    Effects,
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Number,
    Boolean,
    List,
    Point,
}

/// In a template, `N`, `B`, `L` and `P` stand for an expression of that sort,
/// `T` for one of the template's own sort,
/// and `{x}` adds the number `x` to the variables of what follows. `n` and `t` do not see such variables.
const TEMPLATES: &[(Level, Option<Sort>, &str)] = &[
    (Level::FirstOrder, None, "(if B T T)"),
    (Level::FirstOrder, None, "(cond [B T] [B T] [else T])"),
    (Level::FirstOrder, Some(Sort::Number), "(+ N N)"),
    (Level::FirstOrder, Some(Sort::Number), "(* N 1/2)"),
    (Level::FirstOrder, Some(Sort::Number), "(total L)"),
    (Level::FirstOrder, Some(Sort::Number), "(first L)"),
    (Level::FirstOrder, Some(Sort::Number), "(point-x P)"),
    (Level::FirstOrder, Some(Sort::Boolean), "(< N N)"),
    (Level::FirstOrder, Some(Sort::Boolean), "(and B B)"),
    (Level::FirstOrder, Some(Sort::Boolean), "(or B (equal? L L))"),
    (Level::FirstOrder, Some(Sort::List), "(cons N L)"),
    (Level::FirstOrder, Some(Sort::List), "(append L (list N N))"),
    (Level::FirstOrder, Some(Sort::Point), "(make-point N N)"),
    (Level::Local, None, "(let ([x N] [y N]){x}{y} T)"),
    (Level::Local, None, "(let* ([y N]{y} [x N]){x} T)"),
    (Level::Local, None, "(local [(define z 2) (define (f x){x} (+ z N))] (if (zero? (f 1)) t t))"),
    (
        Level::Local,
        Some(Sort::Number),
        "(local [(define-struct cell (v)) (define c (make-cell N))] (+ N (cell-v c)))",
    ),
    (Level::Local, Some(Sort::Number), "(foldr + N L)"),
    (Level::Local, Some(Sort::Number), "(argmax abs (cons N L))"),
    (Level::Local, Some(Sort::List), "(filter positive? (map sub1 L))"),
    (Level::Local, Some(Sort::List), "(sort L <)"),
    (Level::Local, Some(Sort::List), "`(1 ,N ,@L)"),
    (Level::Lambda, Some(Sort::Number), "(((lambda (g) (lambda (y) (g y))) (lambda (x){x} N)) n)"),
    (Level::Lambda, Some(Sort::Number), "((lambda (l) ((lambda (list cons) (total l)) 0 0)) L)"),
    (Level::Lambda, Some(Sort::List), "(build-list 2 (lambda (x){x} N))"),
    (Level::Effects, None, "(begin (set! y N) T)"),
    (Level::Effects, None, "(begin (set-point-x! P N) T)"),
    (Level::Effects, None, "(begin0 T (print L))"),
    (Level::Effects, None, "(force (delay T))"),
    (Level::Effects, Some(Sort::Number), "(+ (tick) (random 100) (modulo (current-milliseconds) 7))"),
    (
        Level::Effects,
        Some(Sort::Number),
        "(let ([v (make-vector 2 P)]) (begin (vector-set! v 0 v) (point-y (vector-ref v 1))))",
    ),
];

struct Generator {
    random: Random,
    level: Level,
}

impl Generator {
    fn choose<'t, T>(&mut self, choices: &'t [T]) -> &'t T {
        &choices[self.random.below(choices.len() as u64) as usize]
    }

    fn expression(&mut self, sort: Sort, depth: usize, variables: &[char]) -> String {
        if depth == 0 {
            let names: Vec<String> = variables
                .iter()
                .map(char::to_string)
                .chain(["1", "-2", "0.5", "y"].map(String::from))
                .collect();
            return match sort {
                Sort::Number => self.choose(&names).clone(),
                Sort::Boolean => (*self.choose(&["true", "#false"])).into(),
                Sort::List => (*self.choose(&["'()", "(list 3 1 2)", "(cons 4 empty)"])).into(),
                Sort::Point => "origin".into(),
            };
        }
        let fits = |(level, own, _): &&(Level, Option<Sort>, &str)| {
            *level <= self.level && own.is_none_or(|own| own == sort)
        };
        let templates: Vec<&str> = TEMPLATES.iter().filter(fits).map(|(.., template)| *template).collect();
        let (mut text, mut inner) = (String::new(), variables.to_vec());
        let template = *self.choose(&templates);
        let mut letters = template.char_indices();
        while let Some((index, letter)) = letters.next() {
            let stands_alone =
                template[..index].ends_with(' ') && template[index + 1..].starts_with([' ', ')']);
            let (part, scope) = match letter {
                'N' => (Sort::Number, &inner[..]),
                'B' => (Sort::Boolean, &inner[..]),
                'L' => (Sort::List, &inner[..]),
                'P' => (Sort::Point, &inner[..]),
                'T' => (sort, &inner[..]),
                'n' if stands_alone => (Sort::Number, variables),
                't' if stands_alone => (sort, variables),
                '{' => {
                    inner.extend(letters.next().map(|(_, name)| name));
                    letters.next();
                    continue;
                }
                _ => {
                    text.push(letter);
                    continue;
                }
            };
            let depth = self.random.below(depth as u64 + 1).min(depth as u64 - 1) as usize;
            text += &self.expression(part, depth, scope);
        }
        text
    }
}

fn random_program(seed: u64, language: &'static str, level: Level) -> (&'static str, String) {
    let mut generator = Generator { random: Random(seed), level };
    let sort = *generator.choose(&[Sort::Number, Sort::Boolean, Sort::List, Sort::Point]);
    let counter = "(define tick (local [(define n 0)] (lambda () (begin (set! n (add1 n)) n))))";
    let definitions = [
        "(define-struct point (x y))",
        "(define y 10)",
        "(define origin (make-point 0 0))",
        "(define (total l) (cond [(empty? l) 0] [else (+ (first l) (total (rest l)))]))",
        if level == Level::Effects { counter } else { "" },
    ];
    (language, format!("{}\n{}", definitions.join("\n"), generator.expression(sort, 4, &[])))
}

/// A language, and a program in it that ends with one expression. It may stop with an error.
pub fn pure_program(seed: u64) -> (&'static str, String) {
    let (language, level) = [
        ("bsl", Level::FirstOrder),
        ("bsl+", Level::FirstOrder),
        ("isl", Level::Local),
        ("isl+", Level::Lambda),
    ][seed as usize % 4];
    random_program(seed, language, level)
}

/// As [`pure_program`], with mutation, output, random numbers and the clock.
pub fn program_with_effects(seed: u64) -> (&'static str, String) {
    random_program(seed, "asl", Level::Effects)
}
