//! Nothing recurses on users' data: every kind of container is nested in every other, and then compared, hashed,
//! printed and dropped, on a stack that has no room for that. `DEPTH=100000` nests them deeper.

const SMALL_STACK: usize = 512 << 10;
const USUAL_DEPTH: usize = 1500;

/// Each holds `x`, and whether `equal?` looks inside it.
const CONTAINERS: [(&str, bool); 14] = [
    ("(list x)", true),
    ("(cons 0 x)", true),
    ("(vector x)", true),
    ("(box x)", true),
    ("(mcons x 0)", true),
    ("(clear x)", true),
    ("(set x 0)", true),
    ("(mutable-set x)", true),
    ("(hash x 0)", true),
    ("(make-hash (list (cons 0 x)))", true),
    ("(hasheq x 0)", false),
    ("(let ([p (delay x)]) (force p) p)", false),
    ("(stream-cons x empty-stream)", false),
    ("(lambda () x)", false),
];

fn try_nest((outer, sees_outer): (&str, bool), (inner, sees_inner): (&str, bool), depth: usize) {
    let text = format!(
        "(struct clear (x) #:transparent)
         (define (nest n x) (if (= n 0) x (nest (- n 2) (let ([x {inner}]) {outer}))))
         (define a (nest {depth} 1))
         (list (equal? a (nest {depth} 1)) (equal? a (nest {depth} 2)) (hash-ref (hash a #t) a #f))
         (positive? (string-length (format \"~a ~s ~v\" a a a)))
         (if #t a a)"
    );
    let mut trace = substep::Program::from_text("racket", &text).unwrap().trace();
    trace.seek(u64::MAX);
    let results: Vec<String> = trace.results().into_iter().map(Result::unwrap).collect();
    let compared = if sees_outer && sees_inner { "'(#t #f #t)" } else { "'(#f #f #t)" };
    assert_eq!(
        (&results[..2], results.len()),
        (&[compared.to_owned(), "#t".into()][..], 3),
        "{inner} in {outer}"
    );
}

#[test]
fn every_container_nests_in_every_other() {
    let depth = std::env::var("DEPTH").map_or(USUAL_DEPTH, |depth| depth.parse().unwrap());
    let try_all = move || {
        for (index, outer) in CONTAINERS.into_iter().enumerate() {
            // They alternate, so each pair is tried both ways round at once.
            CONTAINERS[index..].iter().for_each(|inner| try_nest(outer, *inner, depth));
        }
    };
    std::thread::Builder::new().stack_size(SMALL_STACK).spawn(try_all).unwrap().join().unwrap();
}
