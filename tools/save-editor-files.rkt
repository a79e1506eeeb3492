#lang racket/gui
;; Saves the programs under tests/editor with Racket's own editor classes: one for each kind of element that
;; DrRacket can insert, in code, in a comment and behind `#;`.
;;
;;   xvfb-run racket tools/save-editor-files.rkt tests/editor

(require framework (only-in mrlib/cache-image-snip argb->cache-image-snip make-argb) (only-in pict/snip pict-snip%)
         (only-in pict disk) (only-in 2htdp/image rectangle)
         (only-in xml/xml-snipclass xml-snip% [snip-class xml-class])
         (only-in xml/scheme-snipclass scheme-snip% [snip-class racket-class])
         (only-in xml/text-snipclass text-box%))

(define (holding snip . parts)
  (for ([part parts]) (send (send snip get-editor) insert part))
  snip)

(define (bitmap resolution)
  (make-object image-snip% (make-bitmap 20 10 #:backing-scale resolution)))

(define (collapsed . parts)
  (define (snip part) (if (string? part) (make-object string-snip% part) part))
  (new racket:sexp-snip% [left-bracket #\(] [right-bracket #\)] [saved-snips (map snip parts)]))

(define (box-of class snip text)
  (send snip set-snipclass class)
  (holding snip text))

(define (xml-box) (box-of xml-class (new xml-snip% [eliminate-whitespace-in-empty-tags? #t]) "<p>text</p>"))
(define (fraction) (number-snip:make-fraction-snip 1/4 #f))

(define elements
  `(["comment-box" ,(λ () (holding (new comment-box:snip%) "a note\n" (xml-box) (bitmap 1.0)))]
    ["fraction" ,fraction]
    ["bitmap" ,(λ () (bitmap 1.0))]
    ["fine-bitmap" ,(λ () (bitmap 2.0))]
    ["image" ,(λ () (rectangle 20 10 "solid" "red"))]
    ["collapsed" ,(λ () (collapsed "(+ " (fraction) " " (collapsed "(* 2 3)") ")"))]
    ["collapsed-box" ,(λ () (collapsed "(list " (xml-box) ")"))]
    ["xml-box" ,xml-box]
    ["racket-box" ,(λ () (box-of racket-class (new scheme-snip% [splice? #f]) "1"))]
    ["splice-box" ,(λ () (box-of racket-class (new scheme-snip% [splice? #t]) "'(1)"))]
    ["text-box" ,(λ () (holding (new text-box%) "text"))]
    ["nested-editor" ,(λ () (holding (new editor-snip% [editor (new text%)]) "text"))]
    ["pict" ,(λ () (new pict-snip% [pict (disk 5)]))]
    ["old-image" ,(λ () (argb->cache-image-snip (make-argb (make-vector 16 0) 2 2) 0 0))]))

;; The text before and after the element. A comment box is no datum, so `#;` takes the number after it.
(define (places name)
  `(["code" "" ""] ["comment" "; " ""] ["datum-comment" "#;" ,(if (equal? name "comment-box") " 0" "")]))

(for* ([element elements] [place (places (first element))])
  (define text (new text%))
  (for ([part (list "#lang htdp/isl\n(+ 1 2)\n" (second place) ((second element)) (third place) "\n(+ 3 4)\n")])
    (send text insert part (send text last-position)))
  (define name (format "~a-in-~a.rkt" (first element) (first place)))
  (send text save-file (build-path (vector-ref (current-command-line-arguments) 0) name) 'standard))

;; A calculation in a comment box, beside a pasted picture.
(let ([text (new text%)])
  (for ([part (list "#lang htdp/bsl\n(define DOT " (bitmap 1.0) ")\n(define (cube x) (* x x x))\n\n"
                    (holding (new comment-box:snip%) "Problem 1: show each step.\n\n(cube 2)\n=> (* 2 2 2)\n=> 8"))])
    (send text insert part (send text last-position)))
  (send text save-file (build-path (vector-ref (current-command-line-arguments) 0) "../papers/comment-box.rkt") 'standard))
