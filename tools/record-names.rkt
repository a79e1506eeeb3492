#lang racket
;; Prints the names that Racket's libraries and student languages have, so that substep can say of one that it
;; lacks that it is unsupported.
;;
;;   xvfb-run racket tools/record-names.rkt > src/language/names/libraries.txt

(define libraries
  '(2htdp/image 2htdp/universe 2htdp/batch-io 2htdp/abstraction 2htdp/itunes 2htdp/web-io htdp/dir htdp/testing
    lang/posn racket/list racket/string racket/math racket/set racket/match racket/bool racket/function
    racket/format racket/stream racket/promise racket/vector racket/port racket/pretty racket/local racket/file
    racket/trace racket/mpair scheme/mpair compatibility/mlist rnrs/mutable-pairs-6 rackunit rackunit/text-ui
    test-engine/racket-tests test-engine/scheme-tests r5rs scheme scheme/base
    lang/htdp-beginner lang/htdp-beginner-abbr lang/htdp-intermediate lang/htdp-intermediate-lambda
    lang/htdp-advanced))

(define (exports library)
  (dynamic-require library (void))
  (define-values (variables forms) (module->exports library))
  (sort (for*/list ([all (list variables forms)] [entry (dict-ref all 0 '())]) (car entry)) symbol<?))

(for ([library libraries])
  (define names (if (memq library '(scheme scheme/base)) (remq* (exports 'racket) (exports library)) (exports library)))
  (for/fold ([width +inf.0] #:result (newline)) ([name (map ~a names)])
    (define is-full (> (+ width 1 (string-length name)) 110))
    (when is-full (printf "~a~a" (if (infinite? width) "" "\n") library))
    (printf " ~a" name)
    (+ (if is-full (string-length (~a library)) width) 1 (string-length name))))
