;; A tree in blossom, in CS 61A Scheme: substep --lang cs61a turtle.scm
;; Step forward and it grows; step back and it is undrawn.

(define (blossom radius)
  (color "hotpink")
  (begin_fill)
  (circle radius)
  (end_fill))

;; Draws a branch and all that grows from it, and leaves the turtle as it found it.
(define (branch size depth)
  (color "burlywood")
  (pendown)
  (forward size)
  (if (= depth 0)
      (blossom 7)
      (begin (left 28)
             (branch (* size 0.76) (- depth 1))
             (right 50)
             (branch (* size 0.7) (- depth 1))
             (left 22)))
  (penup)
  (backward size))

(bgcolor "midnightblue")
(penup)
(setposition 50 -420)
(branch 230 7)
(hideturtle)
