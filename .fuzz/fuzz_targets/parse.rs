//! Balanced forms made of the languages' own words, so that nearly every input reaches the parser.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;

static WORDS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    r#"x y f posn make-x x-y x? 0 1.5 "s" #\c #t #:key #:transparent () empty true nil + cons list map
    . ... .. _ else => -> ' ` , ,@ quote quasiquote unquote unquote-splicing variadic
    define define-struct define-datatype define-values define-record-type struct lambda λ mu case-lambda
    local let let* letrec let-values let/cc recur shared do cond if case match when unless and or
    begin begin0 set! delay cons-stream time with-handlers parameterize for for/list for*/and for/fold
    define-syntax define-syntax-rule syntax-rules define-macro define-type type-case
    check-expect check-within check-error check-random check-satisfied check-member-of check-range
    check-equal? test-case : signature mixed enum require provide module+ only-in prefix-in
    2htdp/image 2htdp/universe 2htdp/abstraction rackunit big-bang on-tick to-draw stop-when"#
        .split_whitespace()
        .collect()
});

fuzz_target!(|bytes: &[u8]| {
    let Some((language, choices)) = bytes.split_first() else { return };
    let (mut text, mut open) = (String::new(), 0);
    for choice in choices {
        match choice {
            ..48 => {
                text.push('(');
                open += 1;
            }
            48..96 if open > 0 => {
                text.push(')');
                open -= 1;
            }
            _ => text.extend([" ", WORDS[usize::from(*choice) % WORDS.len()], " "]),
        }
    }
    substep_fuzz::load(*language, &(text + &")".repeat(open)));
});
