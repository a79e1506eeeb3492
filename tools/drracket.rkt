#lang racket/base
;; Asks Racket's own libraries what DrRacket shows for a program.
;;
;;   racket drracket.rkt run   FILE...   what the Run button prints
;;   racket drracket.rkt steps FILE...   what the Step button shows (student languages only)
;;   racket drracket.rkt count FILE...   only the number of steps, for timing
;;
;; Prints one JSON object for each file; `conform` compares it with the product.
;; Programs may read files beside them; they may not write, run commands or use the network.

(require racket/list racket/match racket/port racket/pretty racket/runtime-path racket/string json
         racket/class (only-in racket/draw read-bitmap) mzlib/pconvert wxme (only-in wxme/image image%)
         htdp/bsl/runtime lang/run-teaching-program lang/private/rewrite-error-message
         stepper/private/model stepper/private/model-settings stepper/private/shared-typed
         stepper/private/syntax-hider stepper/private/syntax-property
         test-engine/racket-tests test-engine/test-engine test-engine/test-markup)

(define step-limit (string->number (or (getenv "STEP_LIMIT") "2000")))
(define seconds-limit (string->number (or (getenv "SECONDS_LIMIT") "20")))

;; Languages

(struct level (lang stem abbreviate? function-syntax? lambdas? sharing?))

(define levels
  (list (level "htdp/bsl" "htdp-beginner" #f #f #f #f)
        (level "htdp/bsl+" "htdp-beginner-abbr" #t #f #f #f)
        (level "htdp/isl" "htdp-intermediate" #t #t #f #f)
        (level "htdp/isl+" "htdp-intermediate-lambda" #t #f #t #f)
        (level "htdp/asl" "htdp-advanced" #t #f #t #t)))

;; Consumes the `#lang` line or DrRacket's header. Returns a level, 'racket or 'scheme, and the teachpacks.
(define (read-header! in file)
  (define header #px"^(?:\\s|;[^\n]*\n)*(?:#lang (\\S+)|#reader\\(lib \"([a-z-]+)-reader[.]\\w+\" \"lang\"\\))")
  (match (regexp-try-match header in)
    [(list _ (or #"racket" #"racket/base") #f) (values 'racket '())]
    [(list _ (or #"sicp" #"r5rs") #f) (values 'scheme '())]
    [(list _ lang #f) (values (level-with level-lang lang) '())]
    [(list _ #f stem) (values (level-with level-stem stem) (cadr (assq 'teachpacks (read in))))]
    [#f (if (string-suffix? file ".scm") (values 'scheme '()) (error "no language is named"))]))

(define (level-with field name)
  (or (findf (λ (l) (equal? (field l) (bytes->string/utf-8 name))) levels)
      (error "not a known language:" name)))

(define (level-module l) `(lib ,(format "lang/~a.rkt" (level-stem l))))

(define (configure-level! l)
  (read-decimal-as-inexact #f)
  (read-accept-dot #f)
  (error-print-source-location #f)
  (configure/settings (sl-runtime-settings 'constructor 'repeating-decimal (level-sharing? l) #f #f #f
                                           (level-abbreviate? l) (level-function-syntax? l)))
  (error-value->string-handler (λ (v _) (value->string v))))

(define (value->string v)
  (string-trim (with-output-to-string (λ () (print v)))))

(define (error-text e)
  (if (exn? e) (get-rewriten-error-message e) (format "~a" e)))

(define-runtime-path stand-ins "stand-ins")

(define ((with-stand-ins resolve) name . rest)
  (define stand-in
    (match name
      [(or '2htdp/universe `(lib ,(or "universe.rkt" "universe.ss") "teachpack" "2htdp")) "universe.rkt"]
      ['spd/tags "tags.rkt"]
      [(or 'racket/gui 'racket/gui/base 'mred 'mred/mred) #:when (last rest) (raise "needs a display")]
      [_ #f]))
  (apply resolve (if stand-in (build-path stand-ins stand-in) name) rest))

;; Loaded once and lent to every program, which saves about a second for each.
(define lent-modules
  `(mzlib/pconvert-prop racket/class racket/snip wxme test-engine/racket-tests htdp/bsl/runtime 2htdp/image
                        ,@(map level-module levels)))

;; With QUICK set, the programs of one language share a namespace. That is many times faster,
;; and right for small programs that require no files.
(define namespaces (make-hasheq))
(define (namespace-for language)
  (define (fresh)
    (define namespace (make-base-namespace))
    (for ([m lent-modules]) (namespace-attach-module (current-namespace) m namespace))
    namespace)
  (if (getenv "QUICK") (hash-ref! namespaces language fresh) (fresh)))

;; Calls (use language teachpacks port) in a fresh, fenced namespace.
(define (with-program file use)
  (define raw (open-input-file file))
  (define in (if (is-wxme-stream? raw) (wxme-port->port raw) raw))
  (port-count-lines! in)
  (define-values (language teachpacks) (read-header! in file))
  (parameterize ([current-namespace (namespace-for language)]
                 [current-module-name-resolver (with-stand-ins (current-module-name-resolver))]
                 [current-directory (simplify-path (build-path (path->complete-path file) 'up))]
                 [current-input-port (open-input-string "")]
                 [current-security-guard read-only])
    (initialize-test-object!)
    (use language teachpacks in)))

;; Returns a thunk that gives the expanded program, form by form.
(define (student-forms l teachpacks in)
  (namespace-require 'test-engine/racket-tests)
  (display-test-results-parameter void)
  (configure-level! l)
  (expand-teaching-program in read-syntax/pictures (level-module l) teachpacks))

;; Without a display, a picture pasted into the source is read as its file's bytes.
(define (read-syntax/pictures source in)
  (let decode ([x (read-syntax source in)])
    (cond [(syntax? x) (datum->syntax x (decode (syntax-e x)) x x)]
          [(pair? x) (cons (decode (car x)) (decode (cdr x)))]
          [(not (is-a? x image%)) x]
          [(send x get-data) => (λ (data) (read-bitmap (open-input-bytes data)))]
          [else (raise "a pasted picture needs a display")])))

(define read-only
  (make-security-guard (current-security-guard)
                       (λ (who path modes)
                         (when (ormap (λ (m) (memq m '(write delete execute))) modes)
                           (raise "writes a file or runs a command")))
                       (λ _ (raise "uses the network"))))

;; Run

(define (run file result)
  (define path (path->complete-path file))
  (define out (open-output-string))
  (with-program file
    (λ (language teachpacks in)
      (hash-set! result 'language (if (level? language) "student" (symbol->string language)))
      (parameterize ([current-output-port out] [current-error-port (open-output-nowhere)])
        (with-handlers ([exn:missing-module? raise]
                        [exn:fail? (λ (e)
                                     (hash-set! result 'error ((if (level? language) error-text exn-message) e))
                                     (hash-set! result 'refused (or (exn:fail:syntax? e) (exn:fail:contract:variable? e))))])
          (match language
            ['racket (run-racket path)]
            ['scheme (run-scheme in)]
            [l (run-student l teachpacks in)])))
      (hash-set! result 'tests (length (test-object-tests (current-test-object))))
      (hash-set! result 'failed (length (test-object-failed-checks (current-test-object))))))
  (hash-set! result 'output (get-output-string out)))

(define (run-student l teachpacks in)
  (current-print (λ (v) (unless (void? v) (displayln (value->string v)))))
  (cond [(getenv "QUICK")
         (define name (gensym))
         (configure-level! l)
         (define forms (port->list (λ (in) (read-syntax/pictures (object-name in) in)) in))
         (eval (datum->syntax #f `(,(namespace-module-identifier) ,name ,(quick-language l) ,@forms)))
         (dynamic-wind void (λ () (dynamic-require `',name #f)) run-tests!)]
        [else (for ([form (in-producer (student-forms l teachpacks in) eof)]) (eval form))]))

;; The level without the two submodules that it adds to a program, which take most of the time to compile.
(define (quick-language l)
  (define name (string->symbol (level-stem l)))
  (unless (module-declared? `',name)
    (eval `(module ,name racket/base
             (require (for-syntax racket/base) racket/provide (prefix-in level: ,(level-module l)))
             (provide (rename-out [body-only #%module-begin])
                      (filtered-out (λ (name) (substring name 6))
                                    (except-out (all-from-out ,(level-module l)) level:#%module-begin)))
             (define-syntax (body-only stx)
               (syntax-case ((syntax-local-value #'level:#%module-begin) stx) ()
                 [(plain body . submodules) #'(plain body)])))))
  `',name)

(define (run-racket path)
  (dynamic-require path #f)
  (for ([name '(test main)] #:when (module-declared? `(submod ,path ,name) #t))
    (dynamic-require `(submod ,path ,name) #f)))

(define (run-scheme in)
  (current-namespace (make-base-empty-namespace))
  (namespace-require/copy 'r5rs)
  (namespace-require/copy (build-path stand-ins "sicp.rkt"))
  (print-mpair-curly-braces #f)
  (for ([form (in-port (λ (in) (read-syntax 'program in)) in)])
    (define v (match (syntax->datum form) [(cons '#%provide _) (void)] [_ (eval form)]))
    (unless (void? v) (writeln v))))

;; Steps

;; A form on one line, its highlighted parts between ⟦ and ⟧.
(define (form->string x)
  (cond [(syntax? x)
         (define text (form->string (or (syntax->list x) (syntax-e x))))
         (if (stepper-syntax-property x 'stepper-highlight) (format "⟦~a⟧" text) text)]
        [(and (list? x) (= 2 (length x)) (identifier? (car x)) (assq (syntax-e (car x)) prefixes))
         => (λ (prefix) (string-append (cdr prefix) (form->string (cadr x))))]
        [(list? x) (format "(~a)" (string-join (map form->string x)))]
        [(and (number? x) (exact? x)) (number->string x)]
        [else (string-trim (pretty-format x 'infinity #:mode 'write))]))

(define prefixes '((quote . "'") (quasiquote . "`") (unquote . ",") (unquote-splicing . ",@")))

(define (highlighted forms)
  (filter (λ (text) (string-contains? text "⟦")) (map (λ (f) (form->string (sstx-s f))) forms)))

(define (step->json step)
  (match step
    [(Before-After-Result before after _ _ _) (hash 'before (highlighted before) 'after (highlighted after))]
    [(Before-Error-Result before message _) (hash 'before (highlighted before) 'error message)]
    [(Error-Result message) (hash 'error message)]))

(define (each-step file visit)
  (with-program file
    (λ (l teachpacks in)
      (unless (level? l) (error "DrRacket does not step this language"))
      (define next-form (student-forms l teachpacks in))
      (define (to-sexp v) (or (and (procedure? v) (object-name v)) (print-convert v)))
      (define (expander init iter)
        (init)
        (let loop ()
          (define form (next-form))
          (if (eof-object? form) (iter form void) (iter (expand form) loop))))
      (let/ec stop
        (parameterize ([error-escape-handler (λ () (stop (void)))]
                       [current-output-port (open-output-nowhere)]
                       [current-error-port (open-output-nowhere)])
          ;; The stepper learns of an error only when nothing catches it.
          (call-with-exception-handler
           (uncaught-exception-handler)
           (λ ()
             (go expander void
                 (λ (step) (if (eq? step 'finished-stepping) (stop (void)) (visit step)))
                 (get-render-settings value->string to-sexp #t #t (level-lambdas? l))))))))))

;; Fills `result` as it goes, so that a program stopped for time keeps its first steps.
(define (steps file result)
  (hash-set! result 'steps '())
  (hash-set! result 'cut #t)
  (let/ec enough
    (each-step file (λ (step)
                      (hash-update! result 'steps (λ (seen) (append seen (list (step->json step)))))
                      (when (>= (length (hash-ref result 'steps)) step-limit) (enough (void)))))
    (hash-remove! result 'cut)))

(define (count-steps file result)
  (each-step file (λ (_) (hash-update! result 'count add1 0))))

(module+ main
  (match-define (vector mode files ...) (current-command-line-arguments))
  (define ask (match mode ["run" run] ["steps" steps] ["count" count-steps]))
  (current-namespace (variable-reference->namespace (#%variable-reference)))
  (for ([m lent-modules]) (dynamic-require m #f))
  (for ([file files])
    (define result (make-hasheq `((file . ,file))))
    (define owner (make-custodian))
    (unless (getenv "QUICK") (custodian-limit-memory owner (* 2 1024 1024 1024)))
    (define done? #f)
    (define worker
      (parameterize ([current-custodian owner] [exit-handler (λ (_) (set! done? #t) (kill-thread (current-thread)))])
        (thread (λ ()
                  (with-handlers ([(λ (_) #t) (λ (e) (hash-set! result 'unavailable (error-text e)))])
                    (ask file result))
                  (set! done? #t)))))
    (sync/timeout seconds-limit worker)
    (unless done? (hash-set! result 'unavailable "ran out of time or memory"))
    (custodian-shutdown-all owner)
    (write-json result)
    (newline)
    (flush-output)))
