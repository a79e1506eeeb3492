#lang lazy
(+ 0 (let loop ([i 0] [total 0]) (if (= i 2) total (loop (+ i 1) (+ total i)))))
