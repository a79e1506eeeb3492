#lang racket
;; The picture language of SICP's section 2.2.4. A painter is a procedure that draws in the frame that it is given.

(require (prefix-in image: 2htdp/image))

(struct vect (x y) #:transparent)
(struct frame (origin edge1 edge2) #:transparent)
(struct segment (start end) #:transparent)

(provide (struct-out vect) (struct-out frame) (struct-out segment))

;; The vector with these coordinates.
;; > (make-vect 1 2)
(define (make-vect x y) (vect x y))

;; How far across the vector goes.
;; > (vector-xcor (make-vect 1 2))
(define (vector-xcor v) (vect-x v))

;; How far up the vector goes.
;; > (vector-ycor (make-vect 1 2))
(define (vector-ycor v) (vect-y v))

;; The sum of two vectors.
;; > (vector-add (make-vect 1 2) (make-vect 3 4))
(define (vector-add v w) (vect (+ (vect-x v) (vect-x w)) (+ (vect-y v) (vect-y w))))

;; The first vector less the second.
;; > (vector-sub (make-vect 3 4) (make-vect 1 2))
(define (vector-sub v w) (vect (- (vect-x v) (vect-x w)) (- (vect-y v) (vect-y w))))

;; The vector, so many times as long.
;; > (vector-scale 2 (make-vect 1 2))
(define (vector-scale factor v) (vect (* factor (vect-x v)) (* factor (vect-y v))))

;; The vector that goes nowhere.
;; > zero-vector
(define zero-vector (vect 0. 0.))

;; The parallelogram with a corner at the origin and these two edges.
;; > (make-frame zero-vector (make-vect 1 0) (make-vect 0 1))
(define (make-frame origin edge1 edge2) (frame origin edge1 edge2))

;; The line from one point to another.
;; > (make-segment zero-vector (make-vect 1 1))
(define (make-segment start end) (segment start end))

;; The procedure that takes each point of the unit square to its place in the frame.
;; > ((frame-coord-map (make-frame (make-vect 1 1) (make-vect 2 0) (make-vect 0 2))) (make-vect 1/2 1/2))
(define (frame-coord-map f) (lambda (v) (place-in f v)))

(define (place-in f v)
  (vector-add (frame-origin f)
              (vector-add (vector-scale (vect-x v) (frame-edge1 f)) (vector-scale (vect-y v) (frame-edge2 f)))))

;; The procedure that gives the part of a frame that has these three corners.
;; > ((make-relative-frame zero-vector (make-vect 1/2 0) (make-vect 0 1)) (make-frame zero-vector (make-vect 2 0) (make-vect 0 2)))
(define (make-relative-frame origin corner1 corner2) (lambda (f) (part-of f origin corner1 corner2)))

(define (part-of f origin corner1 corner2)
  (let ((start (place-in f origin)))
    (frame start (vector-sub (place-in f corner1) start) (vector-sub (place-in f corner2) start))))

;; The segments that join the points in order.
;; > (vects->segments (list zero-vector (make-vect 1 1)))
(define (vects->segments points)
  (if (< (length points) 2) '() (cons (segment (car points) (cadr points)) (vects->segments (cdr points)))))

(define canvas #f)

;; The picture that the painter draws.
;; > (paint (beside einstein (flip-vert einstein)))
(define (paint painter #:width [width 200] #:height [height 200])
  (set! canvas (image:rectangle width height "solid" "white"))
  (painter (frame (vect 0. 0.) (vect 1. 0.) (vect 0. 1.)))
  (finished-picture))

;; The same as paint.
;; > (paint-hires gray)
(define (paint-hires painter #:width [width 200] #:height [height 200])
  (paint painter #:width width #:height height))

;; The same as paint.
;; > (paint-hi-res gray)
(define (paint-hi-res painter #:width [width 200] #:height [height 200])
  (paint painter #:width width #:height height))

(define (finished-picture) (begin0 canvas (set! canvas #f)))

(define (pixel-of v)
  (unless canvas (error "a painter draws only while paint is calling it: write (paint painter)"))
  (list (* 0.99 (vect-x v) (image:image-width canvas)) (* (- 1 (* 0.99 (vect-y v))) (image:image-height canvas))))

(define (draw-segments segments f)
  (for ((line segments))
    (let ((ends (append (pixel-of (place-in f (segment-start line))) (pixel-of (place-in f (segment-end line))))))
      (set! canvas (apply image:scene+line canvas (append ends '("black")))))))

(define (draw-picture picture f)
  (let ((corners (append-map (lambda (corner) (pixel-of (place-in f corner))) (list (vect 0 1) (vect 1 1) (vect 0 0)))))
    (set! canvas (apply place-skewed picture canvas corners))))

;; The painter that draws these segments, which lie in the unit square.
;; > (paint (segments->painter (list (make-segment zero-vector (make-vect 1 1)))))
(define (segments->painter segments) (lambda (f) (draw-segments segments f)))

;; The painter that joins these points in order.
;; > (paint (vects->painter (list zero-vector (make-vect 1/2 1) (make-vect 1 0))))
(define (vects->painter points) (segments->painter (vects->segments points)))

(define (picture->painter picture) (lambda (f) (draw-picture picture f)))

(define (shade level)
  (let ((byte (exact-floor level))) (image:make-color byte byte byte)))

;; The painter that fills its frame with a grey, from 0 for black to 255 for white.
;; > (paint (number->painter 100))
(define (number->painter level) (picture->painter (image:square 1 "solid" (shade level))))

;; The painter that gives each point x and y of the unit square the grey that the procedure names.
;; > (paint (procedure->painter (lambda (x y) (* 255 x y))))
(define (procedure->painter level-at [size 100])
  (picture->painter
   (image:color-list->bitmap
    (for*/list ((row size) (column size)) (shade (level-at (/ column size 1.) (/ (- size row 1) size 1.))))
    size size)))

;; The painter that draws the picture in a file.
;; > (procedure? load-painter)
(define (load-painter path) (picture->painter (image:bitmap/file path)))

;; The same as load-painter.
;; > (procedure? bitmap->painter)
(define (bitmap->painter path) (load-painter path))

;; The painter that draws as this one does, in the part of its frame that has these three corners.
;; > (paint (transform-painter einstein zero-vector (make-vect 1/2 1/4) (make-vect 1/4 3/4)))
(define (transform-painter painter origin corner1 corner2)
  (lambda (f) (painter (part-of f origin corner1 corner2))))

;; The painter, with left and right exchanged.
;; > (paint (flip-horiz einstein))
(define (flip-horiz painter) (transform-painter painter (vect 1. 0.) (vect 0. 0.) (vect 1. 1.)))

;; The painter, upside down.
;; > (paint (flip-vert einstein))
(define (flip-vert painter) (transform-painter painter (vect 0. 1.) (vect 1. 1.) (vect 0. 0.)))

;; The painter, turned a quarter of the way round against the clock.
;; > (paint (rotate90 einstein))
(define (rotate90 painter) (transform-painter painter (vect 1. 0.) (vect 1. 1.) (vect 0. 0.)))

;; The painter, turned half of the way round.
;; > (paint (rotate180 einstein))
(define (rotate180 painter) (transform-painter painter (vect 1. 1.) (vect 0. 1.) (vect 1. 0.)))

;; The painter, turned a quarter of the way round with the clock.
;; > (paint (rotate270 einstein))
(define (rotate270 painter) (transform-painter painter (vect 0. 1.) (vect 0. 0.) (vect 1. 1.)))

;; The painter that lets each of these draw in its frame, one over another.
;; > (paint (superpose gray mark-of-zorro))
(define (superpose . painters) (lambda (f) (for-each (lambda (painter) (painter f)) painters)))

(define (column painter left right) (transform-painter painter (vect left 0.) (vect right 0.) (vect left 1.)))
(define (row painter bottom top) (transform-painter painter (vect 0. bottom) (vect 1. bottom) (vect 0. top)))
(define (both one other) (lambda (f) (one f) (other f)))

;; The painter that draws the first in the left half of its frame, and the second in the right half.
;; > (paint (beside einstein gray))
(define (beside left right) (both (column left 0. .5) (column right .5 1.)))

;; The painter that draws the first in the lower half of its frame, and the second in the upper half.
;; > (paint (below einstein gray))
(define (below lower upper) (both (row lower 0. .5) (row upper .5 1.)))

;; The painter that draws the three from left to right.
;; > (paint (beside3 black gray einstein))
(define (beside3 left middle right) (superpose (column left 0 1/3) (column middle 1/3 2/3) (column right 2/3 1)))

;; The painter that draws the three from top to bottom.
;; > (paint (above3 black gray einstein))
(define (above3 upper middle lower) (superpose (row upper 2/3 1) (row middle 1/3 2/3) (row lower 0 1/3)))

;; Fills its frame with black.
;; > (paint black)
(define (black f) ((number->painter 0) f))

;; Fills its frame with white.
;; > (paint white)
(define (white f) ((number->painter 255) f))

;; Fills its frame with grey.
;; > (paint gray)
(define (gray f) ((number->painter 150) f))

(define shading (delay (procedure->painter (lambda (x y) (* 100 (+ x y))) 50)))

;; Goes from black in the lower left corner to light grey in the upper right.
;; > (paint diagonal-shading)
(define (diagonal-shading f) (draw-shading f))

(define (draw-shading f) ((force shading) f))

;; Draws a Z.
;; > (paint mark-of-zorro)
(define (mark-of-zorro f)
  (draw-segments (vects->segments (list (vect .1 .9) (vect .8 .9) (vect .1 .2) (vect .9 .3))) f))

(define portrait
  (for/fold ((picture (image:square 180 "solid" (shade 70))))
            ((part '((150 70 0 100 185 25) (34 34 0 98 140 190) (120 70 20 88 56 235) (50 64 30 42 78 235)
                     (40 56 -20 138 66 235) (82 104 8 92 88 205) (22 5 15 74 66 110) (22 5 -5 108 62 110)
                     (9 9 0 72 77 20) (9 9 0 104 73 20) (12 24 -15 85 92 165) (42 14 8 90 110 245)
                     (14 20 8 92 127 110) (40 16 10 100 162 245))))
    (match-let (((list width height angle x y level) part))
      (image:place-image (image:rotate angle (image:ellipse width height "solid" (shade level))) x y picture))))

;; Draws a cartoon of a professor, which looks different whichever way it is turned or flipped.
;; > (paint einstein)
(define einstein (picture->painter (image:freeze portrait)))
