#lang htdp/isl
;; Two fractals, each made of smaller copies of itself.
;; Step through (sierpinski 1) first: every picture on the way is drawn beside the term.
(require 2htdp/image)

(define SEED (triangle 12 "solid" "crimson"))

;; sierpinski : Natural -> Image
;; Three triangles of the level below, one standing on the other two.
(define (sierpinski level)
  (cond [(zero? level) SEED]
        [else (local [(define smaller (sierpinski (- level 1)))]
                (above smaller (beside smaller smaller)))]))

(check-expect (sierpinski 0) SEED)
(check-expect (sierpinski 1) (above SEED (beside SEED SEED)))
(check-expect (image-width (sierpinski 3)) 96)

;; carpet : Number -> Image
;; A square of this size: eight carpets a third as large, around a hole.
(define (carpet size)
  (cond [(<= size 3) (square size "solid" "navy")]
        [else (local [(define tile (carpet (/ size 3)))
                      (define hole (square (/ size 3) "solid" "gold"))
                      (define edge (beside tile tile tile))]
                (above edge (beside tile hole tile) edge))]))

;; Pictures are equal when they look alike, however they were made.
(check-expect (rotate 90 (carpet 27)) (carpet 27))

(sierpinski 1)
(sierpinski 5)
(carpet 243)
