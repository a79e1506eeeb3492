#lang htdp/isl
;; map, filter and foldr, unfolded in plain view.

(foldr + 0 (map sqr (filter odd? (list 1 2 3))))
