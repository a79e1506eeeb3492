#lang htdp/bsl
;; A small game: move the paddle with the arrow keys, and catch the falling ball.
(require 2htdp/image)
(require 2htdp/universe)

(define WIDTH 160)
(define HEIGHT 120)
(define FLOOR 110)
(define REACH 20)
(define BALL (circle 5 "solid" "crimson"))
(define PADDLE (rectangle (* 2 REACH) 6 "solid" "navy"))

(define-struct game (paddle ball score))
;; A Game is (make-game Number Posn Natural):
;; the middle of the paddle, the place of the ball, and the catches so far.

;; Game -> Game
;; The ball falls, or is caught and starts again somewhere else.
(check-expect (fall (make-game 80 (make-posn 30 0) 0)) (make-game 80 (make-posn 30 2) 0))
(check-expect (fall (make-game 40 (make-posn 30 FLOOR) 0)) (make-game 40 (make-posn 100 0) 1))
(define (fall g)
  (if (caught? g)
      (make-game (game-paddle g)
                 (make-posn (modulo (+ (posn-x (game-ball g)) 70) WIDTH) 0)
                 (+ (game-score g) 1))
      (make-game (game-paddle g)
                 (make-posn (posn-x (game-ball g)) (+ (posn-y (game-ball g)) 2))
                 (game-score g))))

;; Game -> Boolean
(define (caught? g)
  (and (= (posn-y (game-ball g)) FLOOR)
       (<= (abs (- (posn-x (game-ball g)) (game-paddle g))) REACH)))

;; Game KeyEvent -> Game
(check-expect (game-paddle (steer (make-game 80 (make-posn 0 0) 0) "left")) 70)
(check-expect (game-paddle (steer (make-game WIDTH (make-posn 0 0) 0) "right")) WIDTH)
(define (steer g key)
  (cond [(key=? key "left") (make-game (max 0 (- (game-paddle g) 10)) (game-ball g) (game-score g))]
        [(key=? key "right") (make-game (min WIDTH (+ (game-paddle g) 10)) (game-ball g) (game-score g))]
        [else g]))

;; Game -> Boolean
(check-expect (missed? (make-game 80 (make-posn 0 HEIGHT) 0)) #true)
(define (missed? g)
  (>= (posn-y (game-ball g)) HEIGHT))

;; Game -> Image
(define (show g)
  (place-image BALL (posn-x (game-ball g)) (posn-y (game-ball g))
               (place-image PADDLE (game-paddle g) (+ FLOOR 5)
                            (place-image (text (number->string (game-score g)) 16 "gray") 12 12
                                         (empty-scene WIDTH HEIGHT)))))

(game-score
 (big-bang (make-game 80 (make-posn 30 0) 0)
   [on-tick fall]
   [on-key steer]
   [stop-when missed?]
   [to-draw show]))
