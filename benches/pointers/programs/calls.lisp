; Calls, and arithmetic on integers.
(define (fibonacci n)
  (if (< n 2) n (+ (fibonacci (- n 1)) (fibonacci (- n 2)))))
(print (fibonacci 18))
