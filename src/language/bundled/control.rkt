#lang racket
;; The binding forms, parameters and exceptions of R7RS and MIT Scheme.

(require (prefix-in racket: racket) (only-in sicp error))

;; The body, during which the variables have other values. They get their own back when it is left.
;; > (define depth 0) (define (report) depth) (list (fluid-let ((depth 1)) (report)) (report))
(define-syntax-rule (fluid-let ((name value) ...) body ...)
  (let ((others (list value ...)))
    (define (swap!)
      (let ((present (list name ...)))
        (begin (set! name (car others)) (set! others (cdr others))) ...
        (set! others present)))
    (dynamic-wind swap! (lambda () body ...) swap!)))

;; A lambda, written with a name that its body cannot use.
;; > ((named-lambda (double n) (* 2 n)) 21)
(define-syntax-rule (named-lambda (name . parameters) body ...) (lambda parameters body ...))

;; The same as define.
;; > (define-integrable (double n) (* 2 n)) (double 21)
(define-syntax-rule (define-integrable header body ...) (define header body ...))

;; The body, with a name for each of the expression's values.
;; > (receive (a b) (values 1 2) (+ a b))
(define-syntax-rule (receive names expression body ...)
  (call-with-values (lambda () expression) (lambda names body ...)))

;; Like let*, but it gives false as soon as a value is false.
;; > (and-let* ((entry (assv 2 '((2 . 3)))) ((odd? (cdr entry)))) (cdr entry))
(define-syntax and-let*
  (syntax-rules ()
    ((_ ()) #t)
    ((_ () body ...) (let () body ...))
    ((_ ((name value))) value)
    ((_ ((test))) test)
    ((_ (name)) name)
    ((_ ((name value) more ...) body ...) (let ((name value)) (and name (and-let* (more ...) body ...))))
    ((_ ((test) more ...) body ...) (and test (and-let* (more ...) body ...)))
    ((_ (name more ...) body ...) (and name (and-let* (more ...) body ...)))))

(struct parameter-state (value convert) #:mutable)
(define parameter-states (make-hasheq))

;; A procedure of no arguments that gives the value, or the one that parameterize has put in its place.
;; > ((make-parameter 10))
(define (make-parameter value [convert values])
  (let* ((state (parameter-state (convert value) convert))
         (parameter (lambda () (parameter-state-value state))))
    (hash-set! parameter-states parameter state)
    parameter))

;; The body, during which the parameters have other values.
;; > (define base (make-parameter 10)) (list (parameterize ((base 2)) (base)) (base))
(define-syntax-rule (parameterize ((parameter value) ...) body ...)
  (call-with-parameters (list parameter ...) (list value ...) (lambda () body ...)))

(define (state-of parameter)
  (hash-ref parameter-states parameter
            (lambda () (error "parameterize: substep can change only what make-parameter made, not" parameter))))

(define (call-with-parameters parameters given body)
  (let* ((states (map state-of parameters))
         (others (map (lambda (state value) ((parameter-state-convert state) value)) states given)))
    (define (swap!)
      (let ((present (map parameter-state-value states)))
        (for-each set-parameter-state-value! states others)
        (set! others present)))
    (dynamic-wind swap! body swap!)))

(define handlers '())

;; Gives the value to the nearest handler, which must not return.
;; > (guard (problem (#t (* 2 problem))) (+ 1 (raise 21)))
(define raise racket:raise)

;; Gives the value to the nearest handler, and goes on with what that returns.
;; > (with-exception-handler (lambda (problem) 10) (lambda () (+ 1 (raise-continuable 'oops))))
(define (raise-continuable value)
  (if (null? handlers)
      (racket:raise value)
      (let ((handler (car handlers)))
        (fluid-let ((handlers (cdr handlers))) (handler value)))))

;; Calls the thunk, with the handler ready for whatever it raises.
;; > (call/cc (lambda (k) (with-exception-handler k (lambda () (raise 'oops)))))
(define (with-exception-handler handler thunk)
  (with-handlers (((lambda (raised) #t)
                   (lambda (raised)
                     (handler raised)
                     (error "with-exception-handler: the handler returned, but the program cannot go on after" raised))))
    (fluid-let ((handlers (cons handler handlers))) (thunk))))

;; The body's value. If it raises something, that gets the name, and the clauses are tried as in cond.
;; > (guard (problem ((symbol? problem) (list 'caught problem))) (raise 'oops))
(define-syntax guard
  (syntax-rules (else)
    ((_ (name clause ... (else answer ...)) body ...)
     (with-handlers (((lambda (name) #t) (lambda (name) (cond clause ... (else answer ...)))))
       (fluid-let ((handlers '())) body ...)))
    ((_ (name clause ...) body ...) (guard (name clause ... (else (raise-continuable name))) body ...))))

;; Whether the value is what an error raises.
;; > (guard (problem (#t (error? problem))) (/ 1 0))
(define (error? value) (exn? value))

;; The same as error?.
;; > (guard (problem (#t (error-object? problem))) (error "too big:" 10))
(define (error-object? value) (exn? value))

;; The first argument of the call of error.
;; > (guard (problem (#t (error-object-message problem))) (error "too big:" 10))
(define (error-object-message problem) (car (error-arguments problem)))

;; The other arguments of the call of error.
;; > (guard (problem (#t (error-object-irritants problem))) (error "too big:" 10))
(define (error-object-irritants problem) (cdr (error-arguments problem)))

;; The whole message of an error.
;; > (guard (problem (#t (condition/report-string problem))) (error "too big:" 10))
(define (condition/report-string problem) (exn-message problem))

;; Stops the program unless the value is true.
;; > (assert (< 1 2))
(define (assert value . notes)
  (unless value (error "Assertion failed")))
