#lang htdp/asl
;; Two names for one account: a change through either shows through both.

(define-struct account (balance))

(define mine (make-account 100))
(define ours mine)
(define yours (make-account 100))

(set-account-balance! ours 60)
(list (account-balance mine) (account-balance yours))
