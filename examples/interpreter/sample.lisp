; An integer that overflows becomes a float.
(define (factorial n)
  (if (< n 2) 1 (* n (factorial (- n 1)))))
(print (list (factorial 12) (factorial 13)))

(define (mean numbers)
  (set sum 0)
  (set index 0)
  (while (< index (len numbers))
    (set sum (+ sum (at numbers index)))
    (set index (+ index 1)))
  (/ sum (len numbers)))
(print (join "mean: " (mean (list 1 2.5 4))))

; A list is shared until it is changed.
(set before (list "a" nil true))
(set after before)
(push after (list 0.5))
(if (= before after)
  (print "both have changed")
  (do (print before) (print after)))
