; Builds `rows` lists of mixed values, and then reads each. The benchmark sets `rows`.
(set table (list))
(while (< (len table) rows)
  (set n (len table))
  (push table (list n (/ n 8) "name" nil (* n 3) true (+ n 0.5) "other")))

(set sum 0)
(set index 0)
(while (< index rows)
  (set row (at table index))
  (set sum (+ sum (+ (at row 0) (+ (at row 1) (at row 6)))))
  (if (at row 3) nil (set sum (+ sum (len (at row 7)))))
  (set index (+ index 1)))
(print sum)
