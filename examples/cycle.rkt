#lang htdp/asl
;; A cyclic graph: two rooms, each of which leads to the other.

(define-struct room (name next))

(define hall (make-room "hall" #false))
(define kitchen (make-room "kitchen" hall))
(set-room-next! hall kitchen)

(room-name (room-next (room-next hall)))
hall
