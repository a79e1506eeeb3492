; Points of the Mandelbrot set, and an integral.
(define (escape-time x y)
  (let loop ((a 0.) (b 0.) (turns 0))
    (if (or (= turns 60) (> (+ (* a a) (* b b)) 4.))
        turns
        (loop (+ (- (* a a) (* b b)) x) (+ (* 2. a b) y) (+ turns 1)))))
(define (sum term from to step total)
  (if (> from to) total (sum term (+ from step) to step (+ total (term from)))))
(define (row y) (sum (lambda (x) (escape-time x y)) -2. 1. .015625 0))
(display (list (sum row -1. 1. .015625 0)
               (exact (round (sum (lambda (x) (* (sin x) (sqrt x))) 0. 3. .00001 0.)))))
